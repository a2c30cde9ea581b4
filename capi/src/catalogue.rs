//! Posting the constraints that go by a name.

use crate::arguments::array;
use crate::handle::{Solver, call};
use crate::ids::{Id, IntegerId, Literal, id_array};
use crate::relation::relation_of;
use crate::status::Status;

/// Requires that the integer `count` is the number of different values among `integers`. Call it before
/// sealing.
///
/// `integers` has `length` items. It may leave values that no solution has. Its memory grows with the square
/// of the number of integers.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn secateur_nvalue(
    solver: *mut Solver,
    integers: *const IntegerId,
    length: usize,
    count: IntegerId,
) -> Status {
    // SAFETY: the header's contract.
    unsafe {
        call(solver, "secateur_nvalue", |core| {
            Ok(core.nvalue(id_array(integers, length, "integers")?, count.get("count")?)?)
        })
    }
}

/// Requires that some two of `integers` differ. Call it before sealing.
///
/// `integers` has `length` items. With fewer than two there is no solution. It is arc consistent, if no
/// integer is listed twice.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn secateur_not_all_equal(
    solver: *mut Solver,
    integers: *const IntegerId,
    length: usize,
) -> Status {
    // SAFETY: the header's contract.
    unsafe {
        call(solver, "secateur_not_all_equal", |core| {
            Ok(core.not_all_equal(id_array(integers, length, "integers")?)?)
        })
    }
}

/// Requires that `integers` could be made all different by changing at most `cost` of them, to any values.
/// Call it before sealing.
///
/// `integers` has `length` items. The integer `cost` may be larger than needed. It may leave values that no
/// solution has. Its memory grows with the square of the number of integers.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn secateur_soft_alldifferent_var(
    solver: *mut Solver,
    integers: *const IntegerId,
    length: usize,
    cost: IntegerId,
) -> Status {
    // SAFETY: the header's contract.
    unsafe {
        call(solver, "secateur_soft_alldifferent_var", |core| {
            Ok(core.soft_alldifferent_var(id_array(integers, length, "integers")?, cost.get("cost")?)?)
        })
    }
}

/// Requires that at most `cost` pairs among `integers` are equal. Call it before sealing.
///
/// `integers` has `length` items. The integer `cost` may be larger than needed. It may leave values that no
/// solution has. Its memory grows with the square of the number of integers.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn secateur_soft_alldifferent_ctr(
    solver: *mut Solver,
    integers: *const IntegerId,
    length: usize,
    cost: IntegerId,
) -> Status {
    // SAFETY: the header's contract.
    unsafe {
        call(solver, "secateur_soft_alldifferent_ctr", |core| {
            Ok(core.soft_alldifferent_ctr(id_array(integers, length, "integers")?, cost.get("cost")?)?)
        })
    }
}

/// Requires that the integer `count` is the number of places i at which `integers[i]` has the relation to
/// `integers[i + 1]`. Call it before sealing.
///
/// `integers` has `length` items. `relation` is one of the SECATEUR_RELATION_ constants. It may leave values
/// that no solution has.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn secateur_change(
    solver: *mut Solver,
    integers: *const IntegerId,
    length: usize,
    relation: i32,
    count: IntegerId,
) -> Status {
    // SAFETY: the header's contract.
    unsafe {
        call(solver, "secateur_change", |core| {
            let integers = id_array(integers, length, "integers")?;
            Ok(core.change(integers, relation_of(relation)?, count.get("count")?)?)
        })
    }
}

/// Requires that the integer `count` is the number of `integers` that equal one of `others`, and
/// `other_count` the number of `others` that equal one of `integers`. Call it before sealing.
///
/// The lists have `length` and `other_length` items. Its memory grows with the product of their lengths. It
/// may leave values that no solution has.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn secateur_common(
    solver: *mut Solver,
    integers: *const IntegerId,
    length: usize,
    others: *const IntegerId,
    other_length: usize,
    count: IntegerId,
    other_count: IntegerId,
) -> Status {
    // SAFETY: the header's contract.
    unsafe {
        call(solver, "secateur_common", |core| {
            let integers = id_array(integers, length, "integers")?;
            let others = id_array(others, other_length, "others")?;
            Ok(core.common(integers, others, count.get("count")?, other_count.get("other_count")?)?)
        })
    }
}

/// Requires that none of `integers` equals one of `others`. Call it before sealing.
///
/// The lists have `length` and `other_length` items. Its memory grows with the product of their lengths. The
/// value of a fixed integer leaves the other list.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn secateur_disjoint(
    solver: *mut Solver,
    integers: *const IntegerId,
    length: usize,
    others: *const IntegerId,
    other_length: usize,
) -> Status {
    // SAFETY: the header's contract.
    unsafe {
        call(solver, "secateur_disjoint", |core| {
            let integers = id_array(integers, length, "integers")?;
            let others = id_array(others, other_length, "others")?;
            Ok(core.disjoint(integers, others)?)
        })
    }
}

/// Requires that two lists of n integers are permutations of 0 to n - 1, and that `successors[i]` is j
/// exactly when `predecessors[j]` is i. Call it before sealing.
///
/// `length` is n. At full effort it is arc consistent, if no integer is listed twice. Its memory grows with
/// the square of n.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn secateur_inverse(
    solver: *mut Solver,
    successors: *const IntegerId,
    predecessors: *const IntegerId,
    length: usize,
) -> Status {
    // SAFETY: the header's contract.
    unsafe {
        call(solver, "secateur_inverse", |core| {
            let successors = id_array(successors, length, "successors")?;
            Ok(core.inverse(successors, id_array(predecessors, length, "predecessors")?)?)
        })
    }
}

/// Requires that the integer `count` is the number of true literals among `members`, and `runs` the number
/// of unbroken stretches that they form. Call it before sealing.
///
/// `members` has `length` items. A lone member is a stretch, and the list does not wrap round. It may leave
/// values that no solution has.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn secateur_group(
    solver: *mut Solver,
    members: *const Literal,
    length: usize,
    runs: IntegerId,
    count: IntegerId,
) -> Status {
    // SAFETY: the header's contract.
    unsafe {
        call(solver, "secateur_group", |core| {
            Ok(core.group(id_array(members, length, "members")?, runs.get("runs")?, count.get("count")?)?)
        })
    }
}

/// Requires that a directed graph has no cycle among its kept nodes, and that the integer `count` is the
/// number of the others. Call it before sealing.
///
/// `kept[i]` is the literal of node i, which is true if it is kept. It has `nodes` items. Arc i leads from
/// `tails[i]` to `heads[i]`. Both arrays have `arcs` items. A loop is a cycle, so its node is not kept. It
/// may leave values that no solution has.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn secateur_cutset(
    solver: *mut Solver,
    kept: *const Literal,
    nodes: usize,
    tails: *const u32,
    heads: *const u32,
    arcs: usize,
    count: IntegerId,
) -> Status {
    // SAFETY: the header's contract.
    unsafe {
        call(solver, "secateur_cutset", |core| {
            let (tails, heads) = (array(tails, arcs, "tails")?, array(heads, arcs, "heads")?);
            Ok(core.cutset(id_array(kept, nodes, "kept")?, tails, heads, count.get("count")?)?)
        })
    }
}

/// Requires that the n `successors` are a permutation of 0 to n - 1, and that the integer `count` is the
/// number of its cycles. Call it before sealing.
///
/// `length` is n. A number that is its own successor is a cycle. It may leave values that no solution has,
/// and its memory grows with the square of n. For one cycle, secateur_circuit() is stronger.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn secateur_cycle(
    solver: *mut Solver,
    successors: *const IntegerId,
    length: usize,
    count: IntegerId,
) -> Status {
    // SAFETY: the header's contract.
    unsafe {
        call(solver, "secateur_cycle", |core| {
            Ok(core.cycle(id_array(successors, length, "successors")?, count.get("count")?)?)
        })
    }
}
