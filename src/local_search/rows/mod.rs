//! The model's clauses, sums and limited weights, as soft rows over the Booleans of the parts.

mod loading;

pub use loading::Cursor;

use super::{Penalty, excess, max};
use crate::arena::{Carver, Stack};
use crate::graph::{NONE, Random};
use crate::store::{Integer, Literal, Run, each};

/// A longer row is a *budget*, and no choice among a few Booleans.
const SHORT: u32 = 32;
/// So many rows are remembered for [`Rows::relieve`].
const TOUCHED: usize = 64;

/// `first + gap <= second`, which is left to the part that knows these integers.
#[derive(Clone, Copy)]
pub struct Lag {
    pub first: Integer,
    pub second: Integer,
    pub gap: i64,
}

/// The part that changes a Boolean.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Owner {
    /// It is *free*, and is flipped wherever that pays.
    Nobody,
    Arc(u16),
    Node(u16),
}

#[derive(Clone, Copy)]
struct Variable {
    first_term: u32,
    owner: Owner,
    is_true: bool,
}

#[derive(Clone, Copy)]
struct Term {
    /// That of the positive literal.
    coefficient: f64,
    boolean: u32,
    row: u32,
    /// The next term of the same Boolean.
    next: u32,
}

#[derive(Clone, Copy)]
struct Row {
    sum: f64,
    limits: [f64; 2],
    rent: f64,
    penalty: Penalty,
    /// The mean size of a coefficient.
    unit: f64,
    terms: [u32; 2],
    has_free: bool,
    /// The number of its side constraint, if its limits are to be read anew, and what fixed Booleans add there.
    side: u32,
    constant: f64,
    /// Whether each limit has moved since.
    has_moved: [bool; 2],
}

impl Row {
    #[inline]
    fn excess(&self, sum: f64) -> f64 {
        excess(sum, self.limits)
    }

    #[inline]
    fn charge(&self, sum: f64) -> f64 {
        self.penalty.weight * (self.excess(sum) + self.rent * sum)
    }

    #[inline]
    fn price(&self, amount: f64) -> f64 {
        self.charge(self.sum + amount) - self.charge(self.sum)
    }

    fn is_broken(&self) -> bool {
        self.excess(self.sum) > 0.0
    }

    fn is_short(&self) -> bool {
        self.terms[1] - self.terms[0] <= SHORT
    }
}

/// A *change* is a literal that was false and becomes true.
pub struct Rows<'a> {
    rows: Stack<'a, Row>,
    /// The rows that are a graph's weights, which need no terms.
    weights: Stack<'a, (u32, Run, &'a [i64])>,
    terms: Stack<'a, Term>,
    /// It is empty where the model has no terms.
    variables: Stack<'a, Variable>,
    /// They are sorted by their first integer.
    pub lags: Stack<'a, Lag>,
    /// Whether it must know the value of a Boolean that has no term.
    pub(super) tracks_all: bool,
    /// What all rows charge, and how many are broken.
    pub charge: f64,
    broken: u32,
    /// Those with a free Boolean whose sum has changed.
    touched: Stack<'a, u32>,
    /// The side constraints that it has been shown.
    shown: u32,
    /// The row whose penalty fell last.
    eased: usize,
}

#[inline]
fn signed(change: Literal, amount: f64) -> f64 {
    if change.is_positive() { amount } else { -amount }
}

#[inline]
fn weight_of(run: Run, weights: &[i64], change: Literal) -> f64 {
    run.index_of(change).map_or(0.0, |index| signed(change, each(weights, index) as f64))
}

impl<'a> Rows<'a> {
    pub fn new(carver: &mut Carver<'a>, booleans: usize, sums: usize, rows: usize, terms: usize) -> Self {
        Self {
            rows: carver.stack(rows),
            weights: carver.stack(sums),
            terms: carver.stack(terms),
            variables: carver.stack(if terms > 0 { booleans } else { 0 }),
            lags: carver.stack(sums.saturating_mul(2)),
            tracks_all: false,
            charge: 0.0,
            broken: 0,
            touched: carver.stack(rows.min(TOUCHED)),
            shown: 0,
            eased: 0,
        }
    }

    pub(super) fn owner(&self, literal: Literal) -> Owner {
        self.variables.get(literal.boolean() as usize).map_or(Owner::Nobody, |variable| variable.owner)
    }

    /// How far the sums are past the upper or the lower limits that have moved, at most. Where the objective is the greatest
    /// or the least of some sums, that is what it lacks to its own limit.
    pub(super) fn overshoot(&self, is_upper: bool) -> f64 {
        let rows = self.rows.iter().filter(|row| row.has_moved[usize::from(is_upper)]);
        rows.map(|row| if is_upper { row.sum - row.limits[1] } else { row.limits[0] - row.sum })
            .reduce(max)
            .unwrap_or(0.0)
    }

    pub(super) fn recount(&mut self) {
        self.charge = self.rows.iter().map(|row| row.charge(row.sum)).sum();
        self.broken = self.rows.iter().filter(|row| row.is_broken()).count() as u32;
    }

    pub fn len(&self) -> usize {
        self.rows.len()
    }

    pub fn is_empty(&self) -> bool {
        self.rows.is_empty() && !self.tracks_all
    }

    pub(super) fn holds(&self, literal: Literal) -> bool {
        self.variables[literal.boolean() as usize].is_true == literal.is_positive()
    }

    pub fn are_kept(&self) -> bool {
        self.broken == 0
    }

    /// Whether a Boolean is in any row.
    pub fn has(&self, literal: Literal) -> bool {
        self.first_term(literal) != NONE || self.weights.iter().any(|it| it.1.index_of(literal).is_some())
    }

    #[inline]
    fn first_term(&self, literal: Literal) -> u32 {
        if self.terms.is_empty() { NONE } else { self.variables[literal.boolean() as usize].first_term }
    }

    /// Visits the rows in which a Boolean has a term, each with what the change adds to its sum.
    #[inline]
    fn each_term(&mut self, change: Literal, mut visit: impl FnMut(&mut Self, u32, f64)) {
        let mut index = self.first_term(change);
        while let Some(&Term { coefficient, row, next, .. }) = self.terms.get(index as usize) {
            visit(self, row, signed(change, coefficient));
            index = next;
        }
    }

    /// What some changes would add to the charge.
    #[inline]
    pub fn price(&mut self, changes: &[Literal]) -> f64 {
        let mut price = 0.0;
        for &(row, run, weights) in self.weights.iter() {
            let amount = changes.iter().fold(0.0, |sum, &change| sum + weight_of(run, weights, change));
            price += self.rows[row as usize].price(amount);
        }
        if changes.iter().any(|&change| self.first_term(change) != NONE) {
            price += self.price_terms(changes);
        }
        price
    }

    fn price_terms(&mut self, changes: &[Literal]) -> f64 {
        let mut price = 0.0;
        for &change in changes {
            self.each_term(change, |this, row, amount| {
                let row = &mut this.rows[row as usize];
                price += row.price(amount);
                row.sum += amount;
            });
        }
        for &change in changes {
            self.each_term(change, |this, row, amount| this.rows[row as usize].sum -= amount);
        }
        price
    }

    fn shift(&mut self, index: u32, amount: f64) {
        let row = &mut self.rows[index as usize];
        self.charge += row.price(amount);
        // The count is right only after `recount`, and sums past 53 bits leave a residue.
        self.broken = self.broken.saturating_sub(row.is_broken().into());
        row.sum += amount;
        self.broken += u32::from(row.is_broken());
        if row.has_free && row.is_short() && self.touched.spare() > 0 {
            self.touched.push(index);
        }
    }

    /// Makes a change.
    #[inline]
    pub fn set(&mut self, change: Literal) {
        for index in 0..self.weights.len() {
            let (row, run, weights) = self.weights[index];
            self.shift(row, weight_of(run, weights, change));
        }
        if self.tracks_all || self.first_term(change) != NONE {
            let was_true = core::mem::replace(
                &mut self.variables[change.boolean() as usize].is_true,
                change.is_positive(),
            );
            debug_assert!(
                was_true != change.is_positive() || self.first_term(change) == NONE,
                "a change changes its Boolean"
            );
            self.each_term(change, Self::shift);
        }
    }

    /// The change that flips a term's Boolean.
    fn flip_of(&self, term: u32) -> Literal {
        let boolean = self.terms[term as usize].boolean;
        Literal::new(boolean, !self.variables[boolean as usize].is_true)
    }

    fn terms_of(&self, literal: Literal) -> impl Iterator<Item = &Term> {
        let term = |index: u32| self.terms.get(index as usize);
        core::iter::successors(term(self.first_term(literal)), move |earlier| term(earlier.next))
    }

    /// Whether a short row gives a node to exactly one of several parts.
    pub fn is_shared(&self, node: Literal) -> bool {
        let rows = self.terms_of(node).map(|term| &self.rows[term.row as usize]);
        rows.filter(|row| row.is_short() && row.limits == [1.0; 2]).any(|row| {
            let terms = self.terms[row.terms[0] as usize..row.terms[1] as usize].iter();
            let mut rivals = terms.filter(|term| term.boolean != node.boolean());
            rivals.all(|term| {
                let owner = self.variables[term.boolean as usize].owner;
                term.coefficient == 1.0 && matches!(owner, Owner::Node(_)) && owner != self.owner(node)
            })
        })
    }

    /// The nodes that are left out, of which one would bring up a short row that is below its limit for want of `node`.
    pub fn stand_ins(&self, node: Literal) -> impl Iterator<Item = Literal> {
        let lacks = |row: &Row, coefficient: f64| {
            if coefficient > 0.0 { row.sum < row.limits[0] } else { row.sum > row.limits[1] }
        };
        let mut rows = self.terms_of(node).map(|term| (&self.rows[term.row as usize], term.coefficient));
        let row = rows.find(|&(row, coefficient)| row.is_short() && lacks(row, coefficient)).map(|it| it.0);
        row.into_iter().flat_map(move |row| {
            let helpful = (row.terms[0]..row.terms[1])
                .filter(move |&term| lacks(row, self.terms[term as usize].coefficient));
            let flips = helpful.map(|term| self.flip_of(term));
            flips.filter(|&flip| flip.is_positive() && matches!(self.owner(flip), Owner::Node(_)))
        })
    }

    /// Flips the free Booleans of the rows that have changed, where that pays. `accepts` is given each such change with its
    /// price, and may add a cost of its own.
    pub(super) fn relieve(&mut self, mut accepts: impl FnMut(Literal, f64) -> bool) {
        while let Some(row) = self.touched.pop() {
            let [first, end] = self.rows[row as usize].terms;
            for term in first..end {
                let flip = self.flip_of(term);
                if self.owner(flip) == Owner::Nobody && accepts(flip, self.price_terms(&[flip])) {
                    self.set(flip);
                }
            }
        }
    }

    /// Has the next [`relieve`](Self::relieve) look at a row.
    pub(super) fn touch(&mut self, row: u32) {
        self.shift(row, 0.0);
    }

    /// Adapts the penalties. Returns a Boolean of some broken row, which is a good place for the next step.
    pub(super) fn reweigh(&mut self, is_feasible: bool, random: &mut Random) -> Option<Literal> {
        let (chosen, mut seen, mut focus) = (random.below(self.broken), 0, None);
        // Were all short rows to fall at once, too many would be broken for any solution to be feasible.
        self.eased = (self.eased + 1) % self.rows.len().max(1);
        for (index, row) in self.rows.iter_mut().enumerate() {
            let is_broken = row.is_broken();
            row.penalty
                .adapt(is_broken, is_feasible && (row.rent != 0.0 || !row.is_short() || index == self.eased));
            focus = if is_broken && seen == chosen { Some(row.terms) } else { focus };
            seen += u32::from(is_broken);
        }
        self.recount();
        let [first, end] = focus.filter(|[first, end]| first < end)?;
        Some(self.flip_of(first + random.below(end - first)))
    }
}
