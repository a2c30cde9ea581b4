//! Posting the general constraints on integers.

use crate::arguments::{array, output};
use crate::handle::{Solver, call};
use crate::ids::{Id, IntegerId, Literal, id_array, terms};
use crate::relation::relation_of;
use crate::status::Status;

/// Requires that exactly one of `literals` is true, and sets `*integer` to a new integer that is the value
/// beside it. Call it before sealing.
///
/// `values` and `literals` have `count` items. A value may have several literals, and a literal may stand
/// beside its negation. They are the integer's value literals, so it takes no Boolean. From those of another
/// integer, it makes any function of that.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn secateur_integer_with_literals(
    solver: *mut Solver,
    values: *const i64,
    literals: *const Literal,
    count: usize,
    integer: *mut IntegerId,
) -> Status {
    // SAFETY: the header's contract.
    unsafe {
        call(solver, "secateur_integer_with_literals", |core| {
            let (values, literals) =
                (array(values, count, "values")?, id_array(literals, count, "literals")?);
            output(integer, "integer")?
                .set(core.integer_with_literals(values.iter().copied().zip(literals))?.into())
        })
    }
}

/// Sets `*literal` to a literal that is true exactly when `integer` equals `value`. Call it before sealing.
///
/// That is the fact for =, and its negation the one for !=. It is the integer's own if secateur_equals() has
/// one, and otherwise a new one at each call.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn secateur_equality(
    solver: *mut Solver,
    integer: IntegerId,
    value: i64,
    literal: *mut Literal,
) -> Status {
    // SAFETY: the header's contract.
    unsafe {
        call(solver, "secateur_equality", |core| {
            output(literal, "literal")?.set(core.equality(integer.get("integer")?, value)?.into())
        })
    }
}

/// Sets `*view` to a new integer that is `factor` times `integer` plus `offset`. Call it before sealing.
///
/// It shares the integer's value literals, if that has any. All its values must fit in 64 bits, or the status
/// is SECATEUR_ERROR_TOO_LARGE.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn secateur_affine(
    solver: *mut Solver,
    integer: IntegerId,
    factor: i64,
    offset: i64,
    view: *mut IntegerId,
) -> Status {
    // SAFETY: the header's contract.
    unsafe {
        call(solver, "secateur_affine", |core| {
            output(view, "view")?.set(core.affine(integer.get("integer")?, factor, offset)?.into())
        })
    }
}

/// Requires that the integer `left` has the relation to the integer `right`. Call it before sealing.
///
/// `relation` is one of the SECATEUR_RELATION_ constants. It is arc consistent, also on the values that have
/// literals.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn secateur_compare(
    solver: *mut Solver,
    left: IntegerId,
    relation: i32,
    right: IntegerId,
) -> Status {
    // SAFETY: the header's contract.
    unsafe {
        call(solver, "secateur_compare", |core| {
            Ok(core.compare(left.get("left")?, relation_of(relation)?, right.get("right")?)?)
        })
    }
}

/// Requires that the integer `left` has the relation to the integer `right` if `condition` is true. Where it
/// cannot, the condition becomes false. Call it before sealing.
///
/// `relation` is one of the SECATEUR_RELATION_ constants. It is arc consistent, also on the values that have
/// literals.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn secateur_compare_if(
    solver: *mut Solver,
    condition: Literal,
    left: IntegerId,
    relation: i32,
    right: IntegerId,
) -> Status {
    // SAFETY: the header's contract.
    unsafe {
        call(solver, "secateur_compare_if", |core| {
            Ok(core.compare_if(
                condition.get("condition")?,
                left.get("left")?,
                relation_of(relation)?,
                right.get("right")?,
            )?)
        })
    }
}

/// Requires that `condition` is true exactly when the integer `left` has the relation to the integer `right`.
/// Call it before sealing.
///
/// `relation` is one of the SECATEUR_RELATION_ constants. It is arc consistent, also on the values that have
/// literals.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn secateur_compare_iff(
    solver: *mut Solver,
    condition: Literal,
    left: IntegerId,
    relation: i32,
    right: IntegerId,
) -> Status {
    // SAFETY: the header's contract.
    unsafe {
        call(solver, "secateur_compare_iff", |core| {
            Ok(core.compare_iff(
                condition.get("condition")?,
                left.get("left")?,
                relation_of(relation)?,
                right.get("right")?,
            )?)
        })
    }
}

/// Requires that a sum lies from `min` to `max` if `condition` is true. Where the bounds of the terms do not
/// allow that, the condition becomes false. Call it before sealing.
///
/// The sum and its limits are given as for secateur_linear(). No bound on a cost prices it in.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn secateur_linear_if(
    solver: *mut Solver,
    condition: Literal,
    literals: *const Literal,
    literal_weights: *const i64,
    literal_count: usize,
    integers: *const IntegerId,
    integer_weights: *const i64,
    integer_count: usize,
    min: i64,
    max: i64,
) -> Status {
    // SAFETY: the header's contract.
    unsafe {
        call(solver, "secateur_linear_if", |core| {
            let literals = terms(literals, literal_weights, literal_count, ["literals", "literal_weights"])?;
            let integers = terms(integers, integer_weights, integer_count, ["integers", "integer_weights"])?;
            Ok(core.linear_if(condition.get("condition")?, literals, integers, min, max)?)
        })
    }
}

/// Requires that `condition` is true exactly when a sum lies from `min` to `max`. With a false condition and
/// equal limits, that is !=. Call it before sealing.
///
/// The sum and its limits are given as for secateur_linear(). No bound on a cost prices it in.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn secateur_linear_iff(
    solver: *mut Solver,
    condition: Literal,
    literals: *const Literal,
    literal_weights: *const i64,
    literal_count: usize,
    integers: *const IntegerId,
    integer_weights: *const i64,
    integer_count: usize,
    min: i64,
    max: i64,
) -> Status {
    // SAFETY: the header's contract.
    unsafe {
        call(solver, "secateur_linear_iff", |core| {
            let literals = terms(literals, literal_weights, literal_count, ["literals", "literal_weights"])?;
            let integers = terms(integers, integer_weights, integer_count, ["integers", "integer_weights"])?;
            Ok(core.linear_iff(condition.get("condition")?, literals, integers, min, max)?)
        })
    }
}

/// Requires that the integer `index` is a place in `table`, from 0, and that the integer `value` equals
/// `table[index]`. Call it before sealing.
///
/// `table` has `length` integers. For constants, give integers of one value. It is arc consistent, if no
/// integer is given twice.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn secateur_element(
    solver: *mut Solver,
    index: IntegerId,
    table: *const IntegerId,
    length: usize,
    value: IntegerId,
) -> Status {
    // SAFETY: the header's contract.
    unsafe {
        call(solver, "secateur_element", |core| {
            Ok(core.element(index.get("index")?, id_array(table, length, "table")?, value.get("value")?)?)
        })
    }
}

/// Requires that `integers` have the values of one row of a table. Call it before sealing.
///
/// `integers` has `length` items. `cells` has `cell_count`, and holds the rows one after another. It is arc
/// consistent, if no integer is given twice.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn secateur_table(
    solver: *mut Solver,
    integers: *const IntegerId,
    length: usize,
    cells: *const i64,
    cell_count: usize,
) -> Status {
    // SAFETY: the header's contract.
    unsafe {
        call(solver, "secateur_table", |core| {
            Ok(core.table(id_array(integers, length, "integers")?, array(cells, cell_count, "cells")?)?)
        })
    }
}

/// Requires that the integer `result` is the least of `integers`. Call it before sealing.
///
/// `integers` has `length` items. With none there is no solution. It is bounds consistent.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn secateur_minimum(
    solver: *mut Solver,
    integers: *const IntegerId,
    length: usize,
    result: IntegerId,
) -> Status {
    // SAFETY: the header's contract.
    unsafe {
        call(solver, "secateur_minimum", |core| {
            Ok(core.minimum(id_array(integers, length, "integers")?, result.get("result")?)?)
        })
    }
}

/// Requires that the integer `result` is the greatest of `integers`. Call it before sealing.
///
/// `integers` has `length` items. With none there is no solution. It is bounds consistent.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn secateur_maximum(
    solver: *mut Solver,
    integers: *const IntegerId,
    length: usize,
    result: IntegerId,
) -> Status {
    // SAFETY: the header's contract.
    unsafe {
        call(solver, "secateur_maximum", |core| {
            Ok(core.maximum(id_array(integers, length, "integers")?, result.get("result")?)?)
        })
    }
}

/// Requires that the integer `result` is the absolute value of `integer`. Call it before sealing.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn secateur_absolute(
    solver: *mut Solver,
    integer: IntegerId,
    result: IntegerId,
) -> Status {
    // SAFETY: the header's contract.
    unsafe {
        call(solver, "secateur_absolute", |core| {
            Ok(core.absolute(integer.get("integer")?, result.get("result")?)?)
        })
    }
}

/// Requires that the integer `result` is `left` times `right`. It reasons on bounds, and never overflows.
/// Call it before sealing.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn secateur_product(
    solver: *mut Solver,
    left: IntegerId,
    right: IntegerId,
    result: IntegerId,
) -> Status {
    // SAFETY: the header's contract.
    unsafe {
        call(solver, "secateur_product", |core| {
            Ok(core.product(left.get("left")?, right.get("right")?, result.get("result")?)?)
        })
    }
}

/// Requires that the integer `divisor` is not 0, and that `result` is `dividend` over it, rounded towards 0.
/// Call it before sealing.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn secateur_quotient(
    solver: *mut Solver,
    dividend: IntegerId,
    divisor: IntegerId,
    result: IntegerId,
) -> Status {
    // SAFETY: the header's contract.
    unsafe {
        call(solver, "secateur_quotient", |core| {
            Ok(core.quotient(dividend.get("dividend")?, divisor.get("divisor")?, result.get("result")?)?)
        })
    }
}

/// Requires that the integer `divisor` is not 0, and that `result` is what secateur_quotient() leaves, which
/// has the sign of `dividend`. Call it before sealing.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn secateur_remainder(
    solver: *mut Solver,
    dividend: IntegerId,
    divisor: IntegerId,
    result: IntegerId,
) -> Status {
    // SAFETY: the header's contract.
    unsafe {
        call(solver, "secateur_remainder", |core| {
            Ok(core.remainder(dividend.get("dividend")?, divisor.get("divisor")?, result.get("result")?)?)
        })
    }
}

/// Requires that the demands of the tasks that run at any one time add up to the integer `capacity` at most.
/// Call it before sealing.
///
/// `starts`, `durations` and `demands` have `count` items. A task no longer runs at its start plus its
/// duration. No duration or demand is negative, nor the capacity. It reasons on the times at which tasks
/// surely run, and on their energy.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn secateur_cumulative(
    solver: *mut Solver,
    starts: *const IntegerId,
    durations: *const IntegerId,
    demands: *const IntegerId,
    count: usize,
    capacity: IntegerId,
) -> Status {
    // SAFETY: the header's contract.
    unsafe {
        call(solver, "secateur_cumulative", |core| {
            let times = id_array(starts, count, "starts")?.zip(id_array(durations, count, "durations")?);
            let tasks = times
                .zip(id_array(demands, count, "demands")?)
                .map(|((start, duration), demand)| [start, duration, demand]);
            Ok(core.cumulative(tasks, capacity.get("capacity")?)?)
        })
    }
}
