//! Calls that leave the solver as it was.

use core::cell::Cell;

use secateur::Fact::{AtLeast, AtMost};

use crate::arguments::in_out_array;
use crate::facts::{Fact, fact_array};
use crate::handle::Solver;
use crate::host::{SECATEUR_STATE_OPEN, SECATEUR_STATE_TRUE, effort_of, state_of, truth_of};
use crate::ids::{IntegerId, Literal, id_array};
use crate::status::Status;
use crate::stop::call_stoppable;

/// Narrows domains in place, and leaves the solver as it was. It suits a host that copies its state.
///
/// `states[i]` is the SECATEUR_STATE_ constant of `literals[i]`, and `integers[i]` lies from `min[i]` to
/// `max[i]`. Variables that are not listed are as at the current level. No two arrays may overlap. Returns
/// what secateur_propagate() does with `effort`, and writes only with SECATEUR_OK and SECATEUR_STOPPED.
///
/// The solver is sealed, and has room for one more level. A search in progress ends. Call
/// secateur_propagate() once beforehand, or each call repeats that work.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn secateur_narrow(
    solver: *mut Solver,
    effort: i32,
    literals: *const Literal,
    states: *mut i32,
    literal_count: usize,
    integers: *const IntegerId,
    min: *mut i64,
    max: *mut i64,
    integer_count: usize,
) -> Status {
    fn cells<T>(items: &mut [T]) -> &[Cell<T>] {
        Cell::from_mut(items).as_slice_of_cells()
    }
    // SAFETY: the header's contract.
    unsafe {
        call_stoppable(solver, "secateur_narrow", |core| {
            let literals = id_array(literals, literal_count, "literals")?;
            let booleans = literals.zip(cells(in_out_array(states, literal_count, "states")?));
            let integers = id_array(integers, integer_count, "integers")?;
            let (min, max) =
                (in_out_array(min, integer_count, "min")?, in_out_array(max, integer_count, "max")?);
            let integers = integers.zip(cells(min).iter().zip(cells(max)));
            for (literal, state) in booleans.clone() {
                core.state(literal)?;
                truth_of(state.get(), "states")?;
            }
            let decided = booleans.clone().filter(|(_, state)| state.get() != SECATEUR_STATE_OPEN);
            let decided = decided.map(|(literal, state)| {
                if state.get() == SECATEUR_STATE_TRUE { literal } else { !literal }.into()
            });
            let bounds =
                integers.clone().flat_map(|(x, (min, max))| [AtLeast(x, min.get()), AtMost(x, max.get())]);
            Ok(core.narrow(effort_of(effort)?, decided.chain(bounds), |core| {
                booleans
                    .for_each(|(literal, state)| state.set(state_of(core.state(literal).expect("checked"))));
                for (integer, (min, max)) in integers {
                    let bounds = core.bounds(integer).expect("checked");
                    min.set(bounds.0);
                    max.set(bounds.1);
                }
            })?)
        })
    }
}

/// Tells whether the facts, with those of the current level, make a solution. Returns SECATEUR_FEASIBLE,
/// SECATEUR_INFEASIBLE, SECATEUR_STOPPED or an error, and leaves the solver as secateur_narrow() does.
///
/// Variables that follow from the others may be left out, such as a total or those that a constraint has made
/// for itself. If one stays open and there is no conflict, the status is SECATEUR_ERROR_BAD_ARGUMENT, and its
/// text names the variable.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn secateur_check(solver: *mut Solver, facts: *const Fact, count: usize) -> Status {
    // SAFETY: the header's contract.
    unsafe {
        call_stoppable(solver, "secateur_check", |core| Ok(core.check(fact_array(facts, count, "facts")?)?))
    }
}
