//! The driver for a host solver, which makes the decisions itself.

use secateur::Effort;

use crate::arguments::{output, output_array};
use crate::facts::{Fact, fact_array};
use crate::handle::{Solver, call, read};
use crate::ids::{Id, IntegerId, Literal};
use crate::refusal::{Refusal, Result};
use crate::status::Status;
use crate::stop::call_stoppable;

/// An effort: every rule, to the strength that each constraint documents.
pub const SECATEUR_EFFORT_FULL: i32 = 0;
/// An effort: the incremental rules alone. They still reject a wrong full assignment.
pub const SECATEUR_EFFORT_CHEAP: i32 = 1;
/// An effort: the incremental rules, and each whole-graph pass as often as it has been paying.
pub const SECATEUR_EFFORT_ADAPTIVE: i32 = 2;

/// A state: the literal is false.
pub const SECATEUR_STATE_FALSE: i32 = -1;
/// A state: the literal is neither true nor false yet.
pub const SECATEUR_STATE_OPEN: i32 = 0;
/// A state: the literal is true.
pub const SECATEUR_STATE_TRUE: i32 = 1;

pub(crate) fn effort_of(effort: i32) -> Result<'static, Effort> {
    match effort {
        SECATEUR_EFFORT_FULL => Ok(Effort::Full),
        SECATEUR_EFFORT_CHEAP => Ok(Effort::Cheap),
        SECATEUR_EFFORT_ADAPTIVE => Ok(Effort::Adaptive),
        _ => Err(Refusal::UnknownConstant("effort", effort)),
    }
}

pub(crate) fn truth_of(state: i32, name: &str) -> Result<'_, Option<bool>> {
    match state {
        SECATEUR_STATE_TRUE => Ok(Some(true)),
        SECATEUR_STATE_FALSE => Ok(Some(false)),
        SECATEUR_STATE_OPEN => Ok(None),
        _ => Err(Refusal::UnknownConstant(name, state)),
    }
}

pub(crate) fn state_of(value: Option<bool>) -> i32 {
    match value {
        Some(true) => SECATEUR_STATE_TRUE,
        Some(false) => SECATEUR_STATE_FALSE,
        None => SECATEUR_STATE_OPEN,
    }
}

/// Sets `*state` to SECATEUR_STATE_TRUE, SECATEUR_STATE_FALSE or SECATEUR_STATE_OPEN: what is known of a
/// literal at the current level. A search does not show here; for its solution, see secateur_is_true().
#[unsafe(no_mangle)]
pub unsafe extern "C" fn secateur_state(solver: *mut Solver, literal: Literal, state: *mut i32) -> Status {
    // SAFETY: the header's contract.
    unsafe {
        read(solver, "secateur_state", |core| {
            output(state, "state")?.set(state_of(core.state(literal.get("literal")?)?))
        })
    }
}

/// Sets `*min` and `*max` to the least and the greatest value of an integer at the current level. A search
/// does not show here; for its solution, see secateur_value().
#[unsafe(no_mangle)]
pub unsafe extern "C" fn secateur_bounds(
    solver: *mut Solver,
    integer: IntegerId,
    min: *mut i64,
    max: *mut i64,
) -> Status {
    // SAFETY: the header's contract.
    unsafe {
        read(solver, "secateur_bounds", |core| {
            let (min, max, bounds) =
                (output(min, "min")?, output(max, "max")?, core.bounds(integer.get("integer")?)?);
            min.set(bounds.0)?;
            max.set(bounds.1)
        })
    }
}

/// Sets `*level` to the number of levels that have been pushed and not popped.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn secateur_level(solver: *mut Solver, level: *mut u32) -> Status {
    // SAFETY: the header's contract.
    unsafe { read(solver, "secateur_level", |core| output(level, "level")?.set(core.level())) }
}

/// Opens a level, after sealing. What is assigned or deduced from here on is undone when it is popped.
/// If the reserve for levels is full and cannot grow, the status is SECATEUR_ERROR_OUT_OF_MEMORY.
///
/// This call ends a search in progress, as do those that pop, assign, propagate, read deductions or explain
/// a fact. Its solution stays readable.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn secateur_push(solver: *mut Solver) -> Status {
    // SAFETY: the header's contract.
    unsafe { call(solver, "secateur_push", |core| Ok(core.push()?)) }
}

/// Undoes all levels above `level`, and a conflict that arose in them. The solver is sealed, and `level` is
/// at most the current one.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn secateur_pop_to(solver: *mut Solver, level: u32) -> Status {
    // SAFETY: the header's contract.
    unsafe { call(solver, "secateur_pop_to", |core| Ok(core.pop_to(level)?)) }
}

/// Makes facts hold at the current level, after sealing. At level 0 that is for good.
///
/// Nothing is deduced until secateur_propagate(). That also reports the conflict if a fact is false, and the
/// error if a reserve is full.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn secateur_assign(solver: *mut Solver, facts: *const Fact, count: usize) -> Status {
    // SAFETY: the header's contract.
    unsafe { call(solver, "secateur_assign", |core| Ok(core.assign(fact_array(facts, count, "facts")?)?)) }
}

/// Deduces what follows from the facts so far, after sealing. `effort` is one of the SECATEUR_EFFORT_
/// constants. Returns SECATEUR_OK, SECATEUR_INFEASIBLE for a conflict, SECATEUR_STOPPED or an error.
///
/// SECATEUR_OK does not promise that a solution exists. After SECATEUR_STOPPED, call it again to go on.
/// After a conflict, or SECATEUR_ERROR_OUT_OF_MEMORY for a full reserve, it answers the same until the level
/// where that happened is popped.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn secateur_propagate(solver: *mut Solver, effort: i32) -> Status {
    // SAFETY: the header's contract.
    unsafe { call_stoppable(solver, "secateur_propagate", |core| Ok(core.propagate(effort_of(effort)?)?)) }
}

/// Writes up to `capacity` deductions that have not been read to `facts`, in the order made, and sets
/// `*count` to their number. The rest wait for the next call: all are read once `*count` is below `capacity`.
///
/// The solver is sealed. Each deduction is given once while it stands, and your own assignments are not among
/// them. Unread ones of lower levels, level 0 included, come first. A bound may be skipped for a later,
/// tighter one.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn secateur_deductions(
    solver: *mut Solver,
    facts: *mut Fact,
    capacity: usize,
    count: *mut usize,
) -> Status {
    // SAFETY: the header's contract.
    unsafe {
        call(solver, "secateur_deductions", |core| {
            let mut facts = output_array(facts, capacity, count, "facts")?;
            core.deductions()?.take(capacity).for_each(|fact| facts.push(fact.into()));
            facts.finish()
        })
    }
}

/// Sets `*literal` to an open literal that the constraints' own branching would try next, for you to decide on.
///
/// The solver is sealed, and is propagated with SECATEUR_EFFORT_CHEAP first. The literal is 0 after a conflict or at
/// the end of a budget, and if the constraints have no preference among the literals.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn secateur_suggest(solver: *mut Solver, literal: *mut Literal) -> Status {
    // SAFETY: the header's contract.
    unsafe {
        call(solver, "secateur_suggest", |core| {
            output(literal, "literal")?.set(core.suggest()?.map_or(Literal(0), Literal::from))
        })
    }
}

/// Gives the reason for `fact`: facts that held before it and, with the model, imply it. It writes them to
/// `reason`, and sets `*count` to their number. The solver is sealed, and a fact that does not hold is
/// SECATEUR_ERROR_BAD_ARGUMENT.
///
/// Facts of level 0 are left out, so one of those has an empty reason. A fact that you assigned has that
/// assignment as its reason. If the reason is longer than `capacity`, the status is
/// SECATEUR_ERROR_SHORT_ARRAY and `*count` is still set.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn secateur_explain(
    solver: *mut Solver,
    fact: Fact,
    reason: *mut Fact,
    capacity: usize,
    count: *mut usize,
) -> Status {
    // SAFETY: the header's contract.
    unsafe {
        call(solver, "secateur_explain", |core| {
            let mut reason = output_array(reason, capacity, count, "reason")?;
            core.explain(fact.get()?, |premise| reason.push(premise.into()))?;
            reason.finish()
        })
    }
}

/// Gives the reason for the conflict that secateur_propagate() found: facts that, with the model, cannot all
/// hold. It writes them to `reason`, and sets `*count` to their number. Without a conflict, the status is
/// SECATEUR_ERROR_WRONG_PHASE.
///
/// Each fact holds or was just assigned, and those of level 0 are left out. If the reason is longer than
/// `capacity`, the status is SECATEUR_ERROR_SHORT_ARRAY and `*count` is still set.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn secateur_explain_conflict(
    solver: *mut Solver,
    reason: *mut Fact,
    capacity: usize,
    count: *mut usize,
) -> Status {
    // SAFETY: the header's contract.
    unsafe {
        call(solver, "secateur_explain_conflict", |core| {
            let mut reason = output_array(reason, capacity, count, "reason")?;
            core.explain_conflict(|premise| reason.push(premise.into()))?;
            reason.finish()
        })
    }
}

/// Gives the reason for `fact` in your own assignments alone: that of secateur_explain(), with each deduction in it
/// replaced by its own reason. It writes them to `reason`, and sets `*count` to their number.
///
/// A deduced literal counts as yours once you have assigned it too, before your next secateur_push(). So if you take
/// deductions over in their order, you get the nearest reason among the literals that you have. If the reason is longer
/// than `capacity`, the status is SECATEUR_ERROR_SHORT_ARRAY and `*count` is still set.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn secateur_trace(
    solver: *mut Solver,
    fact: Fact,
    reason: *mut Fact,
    capacity: usize,
    count: *mut usize,
) -> Status {
    // SAFETY: the header's contract.
    unsafe {
        call(solver, "secateur_trace", |core| {
            let mut reason = output_array(reason, capacity, count, "reason")?;
            core.trace(fact.get()?, |premise| reason.push(premise.into()))?;
            reason.finish()
        })
    }
}

/// Gives the reason of secateur_explain_conflict() in your own assignments alone, as secateur_trace() does for a fact.
/// It writes them to `reason`, and sets `*count` to their number. If the reason is longer than `capacity`, the status is
/// SECATEUR_ERROR_SHORT_ARRAY and `*count` is still set.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn secateur_trace_conflict(
    solver: *mut Solver,
    reason: *mut Fact,
    capacity: usize,
    count: *mut usize,
) -> Status {
    // SAFETY: the header's contract.
    unsafe {
        call(solver, "secateur_trace_conflict", |core| {
            let mut reason = output_array(reason, capacity, count, "reason")?;
            core.trace_conflict(|premise| reason.push(premise.into()))?;
            reason.finish()
        })
    }
}
