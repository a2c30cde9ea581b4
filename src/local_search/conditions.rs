//! The clauses and sums that speak of quantities, such as times of arrival.
//!
//! One change moves many quantities, so these are not priced for each place as rows are. They are worked out after each step.
//! Each term takes the best value that its part allows, whatever the others take.

use super::rows::Owner;
use super::{Penalty, Quantity, Rows, Score, max, min};
use crate::arena::{Carver, Stack};
use crate::store::{Fact, Integer, Literal, Past, View};

#[derive(Clone, Copy)]
enum Source {
    Literal(Literal),
    /// A part, and its number for the quantity.
    Quantity(u16, u32),
}

#[derive(Clone, Copy)]
struct Term {
    source: Source,
    coefficient: f64,
    /// In a clause, the term holds if it is no more than this.
    limit: f64,
}

#[derive(Clone, Copy)]
struct Condition {
    /// Its terms follow those of the one before.
    end: u32,
    /// A clause has none.
    limits: Option<[f64; 2]>,
    unit: f64,
    penalty: Penalty,
    is_broken: bool,
}

pub struct Conditions<'a> {
    all: Stack<'a, Condition>,
    terms: Stack<'a, Term>,
    /// The one whose penalty fell last.
    eased: usize,
}

pub type Locate<'l> = &'l dyn Fn(Integer) -> Option<(u16, Quantity)>;

impl<'a> Conditions<'a> {
    pub fn new(carver: &mut Carver<'a>, conditions: usize, terms: usize) -> Self {
        Self { all: carver.stack(conditions), terms: carver.stack(terms), eased: 0 }
    }

    pub fn clear(&mut self) {
        self.all.clear();
        self.terms.clear();
        self.eased = 0;
    }

    pub fn size(&self) -> u64 {
        self.terms.len() as u64
    }

    fn push(&mut self, source: Source, coefficient: f64, limit: f64) -> Option<()> {
        (self.terms.spare() > 0).then(|| self.terms.push(Term { source, coefficient, limit }))
    }

    /// Ends a condition whose quantities typically change by `unit`, or drops its terms if it has none or is `None`.
    fn close(&mut self, unit: Option<f64>, limits: Option<[f64; 2]>, typical: f64, rows: &mut Rows) {
        let first = self.all.last().map_or(0, |last| last.end as usize);
        let Some(unit) = unit.filter(|&unit| unit > 0.0 && self.all.spare() > 0) else {
            return self.terms.truncate(first);
        };
        rows.tracks_all |= self.terms[first..].iter().any(|term| matches!(term.source, Source::Literal(_)));
        let (end, penalty) = (self.terms.len() as u32, Penalty::new(typical / unit));
        self.all.push(Condition { end, limits, unit, penalty, is_broken: false });
    }

    /// Takes a clause in, unless one of its facts is out of the parts' hands and may hold.
    pub fn add_clause(
        &mut self,
        facts: &mut dyn Iterator<Item = Fact>,
        view: &Past,
        locate: Locate,
        typical: f64,
        rows: &mut Rows,
    ) {
        let mut facts = facts.filter(|fact| !fact.negated().is_some_and(|fact| view.holds(fact)));
        let unit = facts.try_fold(0.0, |unit, fact| match fact {
            _ if view.holds(fact) => None,
            Fact::Literal(literal) if rows.owner(literal) == Owner::Nobody => None,
            Fact::Literal(literal) => self.push(Source::Literal(literal), -1.0, -1.0).map(|()| unit),
            Fact::AtMost(integer, limit) | Fact::AtLeast(integer, limit) => {
                let ((part, quantity), sign) =
                    (locate(integer)?, if let Fact::AtMost(..) = fact { 1.0 } else { -1.0 });
                self.push(Source::Quantity(part, quantity.index), sign, sign * limit as f64)?;
                Some(max(unit, quantity.unit))
            }
        });
        self.close(unit, None, typical, rows);
    }

    /// Takes a sum in. What is out of the parts' hands takes whichever bound helps.
    pub fn add_sum(&mut self, sum: super::Sum, view: &Past, locate: Locate, typical: f64, rows: &mut Rows) {
        let mut limits = sum.limits.map(|limit| limit as f64);
        let mut relax = |[low, high]: [i64; 2], weight: i64| {
            let [a, b] = [low, high].map(|end| end as f64 * weight as f64);
            limits = [limits[0] - max(a, b), limits[1] - min(a, b)];
        };
        let mut unit = Some(0.0);
        for &(integer, weight) in sum.integers {
            match locate(integer) {
                Some((part, quantity)) => {
                    let pushed = self.push(Source::Quantity(part, quantity.index), weight as f64, 0.0);
                    unit = pushed.and(unit).map(|unit| max(unit, quantity.unit * (weight as f64).abs()));
                }
                None => relax(view.bounds(integer).into(), weight),
            }
        }
        for &(literal, weight) in sum.literals.iter().take_while(move |_| unit > Some(0.0)) {
            if view.is_open(literal) && rows.owner(literal) != Owner::Nobody {
                unit = self.push(Source::Literal(literal), weight as f64, 0.0).and(unit);
            } else {
                relax([view.is_true(literal).into(), (!view.is_false(literal)).into()], weight);
            }
        }
        self.close(unit, Some(limits), typical, rows);
    }

    /// Adds their penalties to a score. `span` gives the least and the greatest value of a quantity.
    pub fn add_to(&mut self, score: &mut Score, rows: &Rows, span: impl Fn(u16, u32) -> [f64; 2]) {
        let mut first = 0;
        for condition in self.all.iter_mut() {
            let terms = self.terms[core::mem::replace(&mut first, condition.end as usize)..first].iter();
            let ends = terms.map(|term| {
                let [low, high] = match term.source {
                    Source::Literal(literal) => [rows.holds(literal).into(); 2],
                    Source::Quantity(part, index) => span(part, index),
                };
                let (a, b) = (term.coefficient * low, term.coefficient * high);
                (term, min(a, b), max(a, b))
            });
            let excess = match condition.limits {
                Some([low, high]) => {
                    let (least, most) = ends.fold((0.0, 0.0), |sum, end| (sum.0 + end.1, sum.1 + end.2));
                    max(least - high, low - most)
                }
                None => ends.fold(f64::MAX, |excess, (term, least, _)| {
                    let unit = if let Source::Literal(_) = term.source { condition.unit } else { 1.0 };
                    min(excess, unit * (least - term.limit))
                }),
            };
            condition.is_broken = excess >= 0.5;
            score.penalty += condition.penalty.weight * max(excess, 0.0);
            score.is_feasible &= !condition.is_broken;
        }
    }

    /// Adapts the penalties, as the rows do theirs. It goes by the latest [`add_to`](Self::add_to).
    pub fn reweigh(&mut self, is_feasible: bool) {
        self.eased = (self.eased + 1) % self.all.len().max(1);
        for (index, condition) in self.all.iter_mut().enumerate() {
            condition.penalty.adapt(condition.is_broken, is_feasible && index == self.eased);
        }
    }
}
