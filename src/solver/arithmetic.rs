//! Posting the functions of integers, and tasks on a resource.

use super::Solver;
use super::copy::record;
use super::error::{ErrorKind, Result};
use super::model::{IntegerRecord, keep};
use super::size::sample::{Args, INTEGER, On, PASSED, Sample};
use crate::propagators::integers::arithmetic::{Arithmetic, Operation};
use crate::propagators::integers::cumulative::Cumulative;
use crate::propagators::integers::extremum::Extremum;
use crate::store::{Fact, Integer};

record!(Arithmetic { 0, 1 });
record!(Extremum<'a> { integers, result, is_least });
record!(Cumulative<'a> { tasks, capacity });

impl Solver<'_> {
    /// Returns an integer that is `factor` times `integer` plus `offset`. It shares the integer's value literals, if that has
    /// any. All its values must fit in 64 bits.
    pub fn affine(&mut self, integer: Integer, factor: i64, offset: i64) -> Result<Integer> {
        let (image, mut view) = (|value: i64| value.checked_mul(factor)?.checked_add(offset), integer);
        self.whole([integer], |solver| {
            view = solver.build(|model, arena| {
                let (&IntegerRecord { min, max, .. }, domain) =
                    (model.integer(integer)?, model.domain(integer)?);
                let ends = image(min).zip(image(max)).filter(|_| (i64::MIN + 1..i64::MAX).contains(&offset));
                let (a, b) = ends.ok_or(ErrorKind::TooLarge.because("a value of the view passes 64 bits"))?;
                if domain.values.is_empty() {
                    return model.add_integer(arena, IntegerRecord::between(a.min(b), a.max(b)));
                }
                let values = domain.values.iter().map(|&(value, literal)| (value * factor + offset, literal));
                let values = keep(arena, values)?;
                values.sort_unstable();
                model.add_view(arena, values)
            })?;
            let terms = [(view, 1), (integer, factor.saturating_neg())];
            solver.sum([].into_iter(), terms.into_iter(), [offset; 2], None)
        })?;
        Ok(view)
    }

    /// Requires that `result` is the least of `integers`. With none there is no solution. Bounds consistent.
    pub fn minimum(
        &mut self,
        integers: impl IntoIterator<Item = Integer, IntoIter: Clone>,
        result: Integer,
    ) -> Result {
        self.extremum(integers.into_iter(), result, true)
    }

    /// Requires that `result` is the greatest of `integers`. With none there is no solution. Bounds consistent.
    pub fn maximum(
        &mut self,
        integers: impl IntoIterator<Item = Integer, IntoIter: Clone>,
        result: Integer,
    ) -> Result {
        self.extremum(integers.into_iter(), result, false)
    }

    /// Requires that `result` is the absolute value of `integer`.
    pub fn absolute(&mut self, integer: Integer, result: Integer) -> Result {
        self.operation(Operation::Absolute, [integer, integer, result])
    }

    /// Requires that `result` is `left` times `right`. Like the other operations, it reasons on bounds, and never overflows.
    pub fn product(&mut self, left: Integer, right: Integer, result: Integer) -> Result {
        self.operation(Operation::Product, [left, right, result])
    }

    /// Requires that `divisor` is not 0, and that `result` is the quotient rounded towards 0.
    pub fn quotient(&mut self, dividend: Integer, divisor: Integer, result: Integer) -> Result {
        self.operation(Operation::Quotient, [dividend, divisor, result])
    }

    /// Requires that `divisor` is not 0, and that `result` is what that quotient leaves, which has the sign of `dividend`.
    pub fn remainder(&mut self, dividend: Integer, divisor: Integer, result: Integer) -> Result {
        self.operation(Operation::Remainder, [dividend, divisor, result])
    }

    /// Requires that the demands of the tasks that run at any one time add up to `capacity` at most.
    ///
    /// Each task is a start, a duration and a demand, and it no longer runs at its start plus its duration. No duration or
    /// demand is negative, nor the capacity. It reasons on the times at which tasks surely run, and on their energy.
    pub fn cumulative(
        &mut self,
        tasks: impl IntoIterator<Item = [Integer; 3], IntoIter: Clone>,
        capacity: Integer,
    ) -> Result {
        let tasks = tasks.into_iter();
        self.whole([capacity], |solver| {
            let mut amounts =
                tasks.clone().flat_map(|[_, duration, demand]| [duration, demand]).chain([capacity]);
            amounts.try_for_each(|amount| solver.clause([Fact::AtLeast(amount, 0)]))?;
            solver.build(|model, arena| {
                model.check_integers(tasks.clone().map(|[start, ..]| start))?;
                let tasks = keep(arena, tasks)?;
                model.post(arena, Cumulative { tasks, capacity }).map(drop)
            })
        })
    }

    fn extremum(
        &mut self,
        integers: impl Iterator<Item = Integer> + Clone,
        result: Integer,
        is_least: bool,
    ) -> Result {
        self.build(|model, arena| {
            model.check_integers(integers.clone().chain([result]))?;
            let integers = keep(arena, integers)?;
            model.post(arena, Extremum { integers, result, is_least }).map(drop)
        })
    }

    fn operation(&mut self, operation: Operation, integers: [Integer; 3]) -> Result {
        self.build(|model, arena| {
            model.check_integers(integers)?;
            model.post(arena, Arithmetic(operation, integers)).map(drop)
        })
    }
}

const OPERATION: fn(&mut Solver, &Args) -> Result = |solver, _| solver.product(INTEGER, INTEGER, INTEGER);

pub const SAMPLES: &[Sample] = &[
    Sample(On::Nothing, "affine passed_values", |solver, _| solver.affine(PASSED, 1, 0).map(drop)),
    Sample(On::Nothing, "minimum minimum.variables", |solver, a| {
        solver.minimum(a.integers("minimum.variables"), INTEGER)
    }),
    Sample(On::Nothing, "maximum maximum.variables", |solver, a| {
        solver.maximum(a.integers("maximum.variables"), INTEGER)
    }),
    Sample(On::Nothing, "absolute", OPERATION),
    Sample(On::Nothing, "product", OPERATION),
    Sample(On::Nothing, "quotient", OPERATION),
    Sample(On::Nothing, "remainder", OPERATION),
    Sample(On::Nothing, "cumulative cumulative.tasks", |solver, a| {
        solver.cumulative(a.integers("cumulative.tasks").map(|it| [it; 3]), INTEGER)
    }),
];
