//! The built-in search, and reading its solution.

use core::ffi::c_void;

use crate::arguments::{output, output_array};
use crate::facts::{Fact, fact_array};
use crate::handle::{SolutionCallback, Solver, call, call_with_handle, read};
use crate::ids::{GraphId, Id, IntegerId, Literal};
use crate::status::Status;
use crate::stop::{call_stoppable, call_stoppable_with_handle};

/// Looks for a solution in which the assumptions hold. Returns SECATEUR_FEASIBLE, SECATEUR_INFEASIBLE,
/// SECATEUR_STOPPED or an error. For no assumptions, give NULL and 0.
///
/// The solver must be sealed and at level 0. A search ends any that is in progress, and leaves the model
/// as it was. If a reserve runs out, it ends with SECATEUR_ERROR_OUT_OF_MEMORY. Read the solution with
/// secateur_is_true(), secateur_value() and secateur_chosen_arcs().
#[unsafe(no_mangle)]
pub unsafe extern "C" fn secateur_solve(
    solver: *mut Solver,
    assumptions: *const Fact,
    count: usize,
) -> Status {
    // SAFETY: the header's contract.
    unsafe {
        call_stoppable(solver, "secateur_solve", |core| {
            Ok(core.solve(fact_array(assumptions, count, "assumptions")?)?)
        })
    }
}

/// After a solution of secateur_solve(), looks for one that has not been given yet. Returns
/// SECATEUR_FEASIBLE, SECATEUR_INFEASIBLE when none is left, SECATEUR_STOPPED or an error.
///
/// Solutions differ when any Boolean or integer does. Once the search has ended, the status is
/// SECATEUR_ERROR_WRONG_PHASE.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn secateur_next_solution(solver: *mut Solver) -> Status {
    // SAFETY: the header's contract.
    unsafe { call_stoppable(solver, "secateur_next_solution", |core| Ok(core.next_solution()?)) }
}

/// Counts the solutions in which the assumptions hold, and keeps none. Read the number with
/// secateur_statistic() and the key "solutions".
///
/// Returns SECATEUR_FEASIBLE, SECATEUR_INFEASIBLE when there are none, SECATEUR_STOPPED when the number is
/// only those so far, or an error. The solver must be sealed and at level 0. For no assumptions, give NULL
/// and 0.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn secateur_count(
    solver: *mut Solver,
    assumptions: *const Fact,
    count: usize,
) -> Status {
    // SAFETY: the header's contract.
    unsafe {
        call_stoppable(solver, "secateur_count", |core| {
            Ok(core.count(fact_array(assumptions, count, "assumptions")?)?)
        })
    }
}

/// Looks for a solution in which the assumptions hold and `objective` is least. Returns SECATEUR_OPTIMAL,
/// SECATEUR_INFEASIBLE, SECATEUR_STOPPED or an error. The solver must be sealed and at level 0. For no
/// assumptions, give NULL and 0.
///
/// When it is stopped, or a reserve runs out, secateur_has_solution() tells whether there is a best solution
/// so far, and secateur_lower_bound() how much better one could be.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn secateur_minimize(
    solver: *mut Solver,
    objective: IntegerId,
    assumptions: *const Fact,
    count: usize,
) -> Status {
    // SAFETY: the header's contract.
    unsafe {
        call_stoppable_with_handle(solver, "secateur_minimize", |handle, core| {
            let assumptions = fact_array(assumptions, count, "assumptions")?;
            Ok(core.minimize_with(objective.get("objective")?, assumptions, |core| handle.report(core))?)
        })
    }
}

/// secateur_minimize() for the greatest `objective`. Returns SECATEUR_OPTIMAL, SECATEUR_INFEASIBLE,
/// SECATEUR_STOPPED or an error. secateur_upper_bound() tells how much better a solution could be.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn secateur_maximize(
    solver: *mut Solver,
    objective: IntegerId,
    assumptions: *const Fact,
    count: usize,
) -> Status {
    // SAFETY: the header's contract.
    unsafe {
        call_stoppable_with_handle(solver, "secateur_maximize", |handle, core| {
            let assumptions = fact_array(assumptions, count, "assumptions")?;
            Ok(core.maximize_with(objective.get("objective")?, assumptions, |core| handle.report(core))?)
        })
    }
}

/// Goes on with a search that returned SECATEUR_STOPPED, exactly where it was, with new budgets and a new
/// time limit. Returns what the call that began the search returns: SECATEUR_FEASIBLE, SECATEUR_OPTIMAL,
/// SECATEUR_INFEASIBLE, SECATEUR_STOPPED or an error.
///
/// With no search in progress, the status is SECATEUR_ERROR_WRONG_PHASE.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn secateur_resume(solver: *mut Solver) -> Status {
    // SAFETY: the header's contract.
    unsafe {
        call_stoppable_with_handle(solver, "secateur_resume", |handle, core| {
            Ok(core.resume_with(|core| handle.report(core))?)
        })
    }
}

/// Sets a callback that secateur_minimize() and secateur_maximize(), also when resumed, call at each solution
/// that is better than those before. NULL removes it. It is passed `context`.
///
/// It may use the functions that only read, such as secateur_value(), secateur_chosen_arcs(),
/// secateur_lower_bound() and secateur_statistic(). Any other is SECATEUR_ERROR_WRONG_PHASE. If it stops the
/// search, that returns SECATEUR_STOPPED and can be resumed. Budgets and the time limit span the whole call.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn secateur_set_solution_callback(
    solver: *mut Solver,
    callback: SolutionCallback,
    context: *mut c_void,
) -> Status {
    // SAFETY: the header's contract.
    unsafe {
        call_with_handle(solver, "secateur_set_solution_callback", |handle, _| {
            handle.on_solution.set((callback, context));
            Ok(())
        })
    }
}

/// Sets facts that each later secateur_solve() or optimisation tries first, in place of those set
/// before. The solver must be sealed. For no hint, give NULL and 0.
///
/// They may be partial or wrong, and no solution is lost. If they fix a solution in which the assumptions hold,
/// that is the first one found. An optimisation that is in progress tries them too, soon after it is resumed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn secateur_set_hint(solver: *mut Solver, facts: *const Fact, count: usize) -> Status {
    // SAFETY: the header's contract.
    unsafe {
        call(solver, "secateur_set_hint", |core| Ok(core.set_hint(fact_array(facts, count, "facts")?)?))
    }
}

/// Sets `*has_solution` to 1 if the latest search has a solution to read, or secateur_timetable() has written
/// a timetable, or secateur_tour() has a trip, and otherwise to 0.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn secateur_has_solution(solver: *mut Solver, has_solution: *mut i32) -> Status {
    // SAFETY: the header's contract.
    unsafe {
        read(solver, "secateur_has_solution", |core| {
            output(has_solution, "has_solution")?.set(core.has_solution().into())
        })
    }
}

/// Sets `*is_true` to 1 if a literal is true in the latest search's solution, and otherwise to 0. Without a
/// solution, the status is SECATEUR_ERROR_WRONG_PHASE.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn secateur_is_true(
    solver: *mut Solver,
    literal: Literal,
    is_true: *mut i32,
) -> Status {
    // SAFETY: the header's contract.
    unsafe {
        read(solver, "secateur_is_true", |core| {
            output(is_true, "is_true")?.set(core.is_true(literal.get("literal")?)?.into())
        })
    }
}

/// Sets `*value` to the value of an integer in the latest search's solution. Without a solution, the status
/// is SECATEUR_ERROR_WRONG_PHASE.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn secateur_value(solver: *mut Solver, integer: IntegerId, value: *mut i64) -> Status {
    // SAFETY: the header's contract.
    unsafe {
        read(solver, "secateur_value", |core| {
            output(value, "value")?.set(core.value(integer.get("integer")?)?)
        })
    }
}

/// Gives the arcs that the latest search's solution chooses, in rising order. It writes them to `arcs`, and
/// sets `*count` to their number. Without a solution, the status is SECATEUR_ERROR_WRONG_PHASE.
///
/// If they are more than `capacity`, the status is SECATEUR_ERROR_SHORT_ARRAY and `*count` is still set.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn secateur_chosen_arcs(
    solver: *mut Solver,
    graph: GraphId,
    arcs: *mut u32,
    capacity: usize,
    count: *mut usize,
) -> Status {
    // SAFETY: the header's contract.
    unsafe {
        read(solver, "secateur_chosen_arcs", |core| {
            let mut arcs = output_array(arcs, capacity, count, "arcs")?;
            core.chosen_arcs(graph.get("graph")?)?.for_each(|arc| arcs.push(arc));
            arcs.finish()
        })
    }
}

/// Sets `*bound` to what the latest search, if it was secateur_minimize(), has proved: no solution has an
/// objective below this. After secateur_timetable(), no timetable has fewer hours, and after secateur_tour()
/// no trip is shorter.
///
/// It is INT64_MIN when no bound is known: after other searches, before the first bound is found, and after
/// SECATEUR_INFEASIBLE.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn secateur_lower_bound(solver: *mut Solver, bound: *mut i64) -> Status {
    // SAFETY: the header's contract.
    unsafe {
        read(solver, "secateur_lower_bound", |core| {
            output(bound, "bound")?.set(core.lower_bound().unwrap_or(i64::MIN))
        })
    }
}

/// Sets `*bound` to what the latest search, if it was secateur_maximize(), has proved: no solution has an
/// objective above this. It is INT64_MAX when no bound is known.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn secateur_upper_bound(solver: *mut Solver, bound: *mut i64) -> Status {
    // SAFETY: the header's contract.
    unsafe {
        read(solver, "secateur_upper_bound", |core| {
            output(bound, "bound")?.set(core.upper_bound().unwrap_or(i64::MAX))
        })
    }
}
