//! Posting `alldifferent` and `cardinality`, and narrowing intervals without a model.

use core::ffi::c_void;

use secateur::{Consistency, Outcome, alldifferent_bounds};

use crate::arguments::{array, in_out_array, optional_output};
use crate::handle::{Solver, call, call_in_workspace};
use crate::ids::{IntegerId, id_array};
use crate::refusal::Refusal;
use crate::status::Status;

/// A consistency: reason on the least and the greatest value of each integer.
pub const SECATEUR_CONSISTENCY_BOUNDS: i32 = 0;
/// A consistency: reason on all the values of each integer.
pub const SECATEUR_CONSISTENCY_DOMAIN: i32 = 1;

/// Requires that `integers` all differ. Call it before sealing. If one is listed twice, there is no solution.
///
/// `integers` has `length` items. With SECATEUR_CONSISTENCY_BOUNDS it takes any integers, and is bounds
/// consistent, in O(n log n) whatever their ranges. With SECATEUR_CONSISTENCY_DOMAIN it is arc consistent.
/// Each integer then needs a literal for each value, as from secateur_integer_with_values() or
/// secateur_successor(), and one from secateur_integer() is SECATEUR_ERROR_BAD_ARGUMENT.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn secateur_alldifferent(
    solver: *mut Solver,
    integers: *const IntegerId,
    length: usize,
    consistency: i32,
) -> Status {
    // SAFETY: the header's contract.
    unsafe {
        call(solver, "secateur_alldifferent", |core| {
            let consistency = match consistency {
                SECATEUR_CONSISTENCY_BOUNDS => Consistency::Bounds,
                SECATEUR_CONSISTENCY_DOMAIN => Consistency::Domain,
                _ => return Err(Refusal::UnknownConstant("consistency", consistency)),
            };
            Ok(core.alldifferent(id_array(integers, length, "integers")?, consistency)?)
        })
    }
}

/// Requires that the integer `counts[i]` is the number of `integers` that equal `values[i]`. Call it before
/// sealing.
///
/// `integers` has `length` items, and `values` and `counts` have `value_count`. No value may be listed twice.
/// A value that is not listed may be taken any number of times. For fixed limits on a value, give a new
/// integer with that range.
///
/// A count may be any integer. Each of `integers` needs a literal for each value, as from
/// secateur_integer_with_values() or secateur_successor(), or the status is SECATEUR_ERROR_BAD_ARGUMENT. They
/// are arc consistent with the bounds of the counts, if none is listed twice or is a count.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn secateur_cardinality(
    solver: *mut Solver,
    integers: *const IntegerId,
    length: usize,
    values: *const i64,
    counts: *const IntegerId,
    value_count: usize,
) -> Status {
    // SAFETY: the header's contract.
    unsafe {
        call(solver, "secateur_cardinality", |core| {
            let integers = id_array(integers, length, "integers")?;
            let values = array(values, value_count, "values")?.iter().copied();
            Ok(core.cardinality(integers, values.zip(id_array(counts, value_count, "counts")?))?)
        })
    }
}

/// Narrows `length` intervals, each from `min[i]` to `max[i]`, to the least and the greatest value that it
/// can take while all differ. It needs no solver, and takes O(n log n) for any 64-bit ends.
///
/// Returns SECATEUR_OK, or SECATEUR_INFEASIBLE if they cannot all differ. Then the arrays are unchanged, and
/// `*overfull_min` and `*overfull_max` are set to the ends of an interval that has more of the intervals
/// within it than it has values. Either pointer may be NULL. A maximum below its minimum is
/// SECATEUR_ERROR_BAD_ARGUMENT.
///
/// The call overwrites the `size` bytes of `workspace`, which may have any alignment. They suffice if
/// secateur_buffer_size() gave `size` for `length` as "alldifferent_bounds.intervals". With too few, the
/// status is SECATEUR_ERROR_OUT_OF_MEMORY. No two arguments may overlap.
/// After an error, the workspace holds its text as a string, cut to fit.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn secateur_alldifferent_bounds(
    workspace: *mut c_void,
    size: usize,
    min: *mut i64,
    max: *mut i64,
    length: usize,
    overfull_min: *mut i64,
    overfull_max: *mut i64,
) -> Status {
    // SAFETY: the header's contract.
    unsafe {
        call_in_workspace((workspace, size), "secateur_alldifferent_bounds", |workspace| {
            let (min, max) = (in_out_array(min, length, "min")?, in_out_array(max, length, "max")?);
            let ends = [
                optional_output(overfull_min, "overfull_min")?,
                optional_output(overfull_max, "overfull_max")?,
            ];
            let Err(overfull) = alldifferent_bounds(workspace, min, max)? else {
                return Ok(Outcome::Consistent);
            };
            for (end, value) in ends.iter().zip([overfull.min, overfull.max]) {
                end.iter().try_for_each(|end| end.set(value))?;
            }
            Ok(Outcome::Infeasible)
        })
    }
}
