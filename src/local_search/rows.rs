//! The model's clauses, sums and limited weights, as soft rows over the Booleans of the parts.

use super::{Penalty, Side, Sum, max};
use crate::arena::{Carver, Stack};
use crate::graph::{NONE, Random};
use crate::store::{Fact, Integer, Literal, Past, Run, View};

/// A longer row is a *budget*, and no choice among a few Booleans.
const SHORT: u32 = 32;
/// A budget charges this part of its penalty for each unit that is used, so that it is not wasted while it lasts.
const RENT: f64 = 0.5;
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
        max(max(sum - self.limits[1], self.limits[0] - sum), 0.0)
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
    run.index_of(change)
        .map_or(0.0, |index| signed(change, weights[(index as usize).min(weights.len() - 1)] as f64))
}

/// The limits on a sum's literals, with its integers at whichever bounds help.
fn relaxed(sum: Sum, view: &Past) -> [i128; 2] {
    sum.integers.iter().fold(sum.limits, |[low, high], &(integer, weight)| {
        let [a, b] = [view.min(integer), view.max(integer)].map(|end| i128::from(end) * i128::from(weight));
        [low.saturating_sub(a.max(b)), high.saturating_sub(a.min(b))]
    })
}

impl<'a> Rows<'a> {
    pub fn new(carver: &mut Carver<'a>, [booleans, sums, rows, terms]: [usize; 4]) -> Self {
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

    /// Forgets all rows and owners.
    pub(super) fn clear(&mut self) {
        let booleans = self.variables.len() + self.variables.spare();
        self.variables.refill(booleans, Variable { first_term: NONE, owner: Owner::Nobody, is_true: false });
        self.rows.clear();
        self.weights.clear();
        self.terms.clear();
        self.lags.clear();
        self.touched.clear();
        (self.shown, self.eased, self.tracks_all) = (0, 0, false);
    }

    pub(super) fn own(&mut self, run: Run, owner: Owner) {
        let variables = self.variables.iter_mut().skip(run.first as usize).take(run.len as usize);
        variables.for_each(|variable| variable.owner = owner);
    }

    pub(super) fn owner(&self, literal: Literal) -> Owner {
        self.variables.get(literal.boolean() as usize).map_or(Owner::Nobody, |variable| variable.owner)
    }

    /// Takes a constraint in, with all Booleans false, unless nothing that a part does can break it, now or if it
    /// `may_narrow`. It returns the work.
    pub(super) fn add(&mut self, side: Side<'_, 'a>, view: &Past, may_narrow: bool) -> u64 {
        let (first, mut range, mut count) = (self.terms.len(), [0; 2], 0);
        let mut tally = |weight: i64| {
            range[usize::from(weight > 0)] += i128::from(weight);
            count += 1;
        };
        self.shown += 1;
        let (weights, limits, constant, may_narrow) = match side {
            _ if self.rows.spare() == 0 => return 1,
            Side::Weights(run, weights, limits) => {
                (0..run.len).for_each(|index| tally(weights[(index as usize).min(weights.len() - 1)]));
                (Some((self.rows.len() as u32, run, weights)), limits, Some(0), may_narrow)
            }
            Side::Sum(sum) if sum.has_objective && !may_narrow => return 1,
            Side::Sum(sum) => {
                self.add_lags(sum);
                let constant = self.append(&mut sum.literals.iter().copied(), view, tally);
                (None, relaxed(sum, view), constant, may_narrow && !sum.integers.is_empty())
            }
            Side::Clause(facts) => {
                let mut has_bound = false;
                let mut literals = facts.filter_map(|fact| {
                    has_bound |=
                        fact.integer().is_some() && !fact.negated().is_some_and(|fact| view.holds(fact));
                    if let Fact::Literal(literal) = fact { Some((literal, 1)) } else { None }
                });
                let constant = self.append(&mut literals, view, tally);
                (None, [1, i128::MAX], constant.filter(|_| !has_bound), false)
            }
        };
        let limits = limits.map(|limit| limit.saturating_sub(constant.unwrap_or(0)));
        let is_free = |term: &Term| self.variables[term.boolean as usize].owner == Owner::Nobody;
        let (terms, binds) = (&self.terms[first..], [limits[0] > range[0], limits[1] < range[1]]);
        if constant.is_none()
            || binds == [false; 2] && !may_narrow
            || weights.is_none() && terms.iter().all(is_free)
        {
            self.terms.truncate(first);
            return count;
        }
        let unit = max((range[1] - range[0]) as f64 / count as f64, 1.0);
        let is_budget = count > SHORT.into() && binds != [true; 2];
        let rent = if is_budget { RENT * if binds[0] { -1.0 } else { 1.0 } } else { 0.0 };
        self.rows.push(Row {
            sum: 0.0,
            limits: limits.map(|limit| limit as f64),
            rent,
            penalty: Penalty::new(1.0 / unit),
            unit,
            terms: [first as u32, self.terms.len() as u32],
            has_free: terms.iter().any(is_free),
            side: if may_narrow { self.shown } else { NONE },
            constant: constant.unwrap_or(0) as f64,
            has_moved: [false; 2],
        });
        self.weights.extend(weights);
        for (index, term) in (0..).zip(self.terms.iter_mut()).skip(first) {
            term.next = core::mem::replace(&mut self.variables[term.boolean as usize].first_term, index);
        }
        count
    }

    /// Reads the limits of a side constraint anew, and returns whether they have moved. All are shown in the same order, and
    /// `cursor` counts them and the rows.
    pub(super) fn narrow(&mut self, side: Side, view: &Past, [shown, next]: &mut [u32; 2]) -> bool {
        *shown += 1;
        *next += self.rows[*next as usize..]
            .iter()
            .take_while(|row| row.side == NONE || row.side < *shown)
            .count() as u32;
        let Some(row) = self.rows.get_mut(*next as usize).filter(|row| row.side == *shown) else {
            return false;
        };
        let limits = match side {
            Side::Weights(_, _, limits) => limits,
            Side::Sum(sum) => relaxed(sum, view),
            Side::Clause(_) => return false,
        };
        let limits = limits.map(|limit| limit as f64 - row.constant);
        row.has_moved = [0, 1].map(|end| row.has_moved[end] || row.limits[end] != limits[end]);
        core::mem::replace(&mut row.limits, limits) != limits
    }

    /// How far the sums are past the upper or the lower limits that have moved, at most. Where the objective is the greatest
    /// or the least of some sums, that is what it lacks to its own limit.
    pub(super) fn overshoot(&self, is_upper: bool) -> f64 {
        let rows = self.rows.iter().filter(|row| row.has_moved[usize::from(is_upper)]);
        rows.map(|row| if is_upper { row.sum - row.limits[1] } else { row.limits[0] - row.sum })
            .reduce(max)
            .unwrap_or(0.0)
    }

    fn add_lags(&mut self, Sum { literals, integers, limits: [low, high], .. }: Sum) {
        if let ([], &[(plus, 1), (minus, -1)] | &[(minus, -1), (plus, 1)]) = (literals, integers) {
            for (first, second, gap) in [(minus, plus, low), (plus, minus, -high)] {
                let gap = i64::try_from(gap).ok().filter(|_| self.lags.spare() > 0);
                self.lags.extend(gap.map(|gap| Lag { first, second, gap }));
            }
        }
    }

    /// Appends the open terms of the next row. Returns the constant that is left over, unless they do not fit.
    fn append(
        &mut self,
        terms: &mut dyn Iterator<Item = (Literal, i64)>,
        view: &Past,
        mut tally: impl FnMut(i64),
    ) -> Option<i128> {
        let (row, mut constant) = (self.rows.len() as u32, 0);
        for (literal, weight) in terms.filter(|term| term.1 != 0 && !view.is_false(term.0)) {
            if view.is_true(literal) || !literal.is_positive() {
                constant += i128::from(weight);
            }
            if view.is_open(literal) {
                (self.terms.spare() > 0).then_some(())?;
                let weight = if literal.is_positive() { weight } else { -weight };
                self.terms.push(Term {
                    coefficient: weight as f64,
                    boolean: literal.boolean(),
                    row,
                    next: NONE,
                });
                tally(weight);
            }
        }
        Some(constant)
    }

    /// Sets the penalties for nodes that typically cost so much.
    pub(super) fn scale(&mut self, typical: f64) {
        for index in 0..self.rows.len() {
            // A shared node has to go somewhere, and would follow the lowest rent.
            let Row { terms: [first, end], rent, .. } = self.rows[index];
            if rent != 0.0 && first < end && self.is_shared(self.flip_of(first + (end - first) / 2)) {
                self.rows[index].rent = 0.0;
            }
        }
        self.rows.iter_mut().for_each(|row| row.penalty = Penalty::new(typical / row.unit));
        self.recount();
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
