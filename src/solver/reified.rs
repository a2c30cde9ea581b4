//! Posting comparisons and sums that a literal stands for.

use super::Solver;
use super::copy::record;
use super::error::Result;
use super::model::check_range;
use super::size::sample::{Args, INTEGER, On, Sample};
use crate::propagators::integers::comparison::{Comparison, Relation};
use crate::propagators::integers::linear::ReifiedSum;
use crate::propagators::integers::reified::{ReifiedComparison, Reifier};
use crate::store::{Fact, Integer, Literal};

record!(ReifiedComparison<'a> { 0, 1 });
record!(ReifiedSum<'a> { reifier, literals, integers, limits });

impl Solver<'_> {
    /// Returns a literal that is true exactly when `integer` equals `value`. So that is the fact for =, and its negation the one
    /// for ≠. It is the integer's own if [`equals`](Self::equals) has one, and otherwise a new one at each call.
    pub fn equality(&mut self, integer: Integer, value: i64) -> Result<Literal> {
        let mut literal = self.equals(integer, value);
        self.whole([integer], |solver| {
            if literal.is_ok() {
                return Ok(());
            }
            let (new, bounds) =
                (solver.boolean()?, [Fact::AtLeast(integer, value), Fact::AtMost(integer, value)]);
            bounds.into_iter().try_for_each(|bound| solver.clause([(!new).into(), bound]))?;
            literal = Ok(new);
            if solver.model(|model| {
                model.domain(integer).map(|it| !it.values.is_empty() && it.span(value, value).is_empty())
            })? {
                return solver.clause([(!new).into()]);
            }
            solver.clause(bounds.into_iter().filter_map(Fact::negated).chain([new.into()]))
        })?;
        literal
    }

    /// Requires that `left` has the `relation` to `right`. Arc consistent, also on the values that have literals.
    pub fn compare(&mut self, left: Integer, relation: Relation, right: Integer) -> Result {
        self.build(|model, arena| model.compare(arena, left, relation, right))
    }

    /// The same if `condition` is true. Where the two cannot have the relation, it becomes false.
    pub fn compare_if(
        &mut self,
        condition: Literal,
        left: Integer,
        relation: Relation,
        right: Integer,
    ) -> Result {
        self.reify_comparison(Reifier { literal: condition, is_full: false }, left, relation, right)
    }

    /// Requires that `condition` is true exactly when `left` has the `relation` to `right`.
    pub fn compare_iff(
        &mut self,
        condition: Literal,
        left: Integer,
        relation: Relation,
        right: Integer,
    ) -> Result {
        self.reify_comparison(Reifier { literal: condition, is_full: true }, left, relation, right)
    }

    /// Requires a [`linear`](Self::linear) sum to lie from `min` to `max` if `condition` is true. Where the bounds of the terms do not
    /// allow that, it becomes false. No bound on a cost prices it in.
    pub fn linear_if(
        &mut self,
        condition: Literal,
        literals: impl IntoIterator<Item = (Literal, i64), IntoIter: Clone>,
        integers: impl IntoIterator<Item = (Integer, i64), IntoIter: Clone>,
        min: i64,
        max: i64,
    ) -> Result {
        let reifier = Reifier { literal: condition, is_full: false };
        self.reify_sum(reifier, literals.into_iter(), integers.into_iter(), [min, max])
    }

    /// Requires that `condition` is true exactly when a [`linear`](Self::linear) sum lies from `min` to `max`. With a false
    /// condition and equal limits, that is ≠.
    pub fn linear_iff(
        &mut self,
        condition: Literal,
        literals: impl IntoIterator<Item = (Literal, i64), IntoIter: Clone>,
        integers: impl IntoIterator<Item = (Integer, i64), IntoIter: Clone>,
        min: i64,
        max: i64,
    ) -> Result {
        let reifier = Reifier { literal: condition, is_full: true };
        self.reify_sum(reifier, literals.into_iter(), integers.into_iter(), [min, max])
    }

    fn reify_comparison(
        &mut self,
        reifier: Reifier,
        left: Integer,
        relation: Relation,
        right: Integer,
    ) -> Result {
        self.build(|model, arena| {
            model.literal(reifier.literal)?;
            let comparison = Comparison { left: model.domain(left)?, relation, right: model.domain(right)? };
            model.post(arena, ReifiedComparison(reifier, comparison)).map(drop)
        })
    }

    fn reify_sum(
        &mut self,
        reifier: Reifier,
        literals: impl Iterator<Item = (Literal, i64)> + Clone,
        integers: impl Iterator<Item = (Integer, i64)> + Clone,
        limits: [i64; 2],
    ) -> Result {
        self.build(|model, arena| {
            model.literal(reifier.literal)?;
            check_range(limits[0], limits[1])?;
            let (literals, integers) = model.keep_terms(arena, literals, integers)?;
            model.post(arena, ReifiedSum { reifier, literals, integers, limits }).map(drop)
        })
    }
}

const COMPARISON: fn(&mut Solver, &Args) -> Result =
    |solver, _| solver.compare_iff(Literal(0), INTEGER, Relation::Equal, INTEGER);

const SUM: fn(&mut Solver, &Args) -> Result = |solver, a| {
    solver.linear_iff(Literal(0), a.literals("reified_terms").map(|it| (it, 1)), [(INTEGER, 1)], 0, 0)
};

pub const SAMPLES: &[Sample] = &[
    Sample(On::Nothing, "equality", |solver, _| solver.equality(INTEGER, 0).map(drop)),
    Sample(On::Nothing, "compare", |solver, _| solver.compare(INTEGER, Relation::Equal, INTEGER)),
    Sample(On::Nothing, "compare_if", COMPARISON),
    Sample(On::Nothing, "compare_iff", COMPARISON),
    Sample(On::Nothing, "linear_if reified_terms", SUM),
    Sample(On::Nothing, "linear_iff reified_terms", SUM),
];
