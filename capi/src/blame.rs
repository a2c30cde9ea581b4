//! What a search has learnt: cores and clauses.

use crate::arguments::{in_out_array, output, output_array, recast};
use crate::facts::{Fact, fact_array};
use crate::handle::{Solver, call, read};
use crate::status::Status;
use crate::stop::call_stoppable;

/// Gives a core: some of the latest search's assumptions that cannot all hold. It writes them to `facts`, and
/// sets `*count` to their number. With none, the model itself has no solution. secateur_minimal_core() finds
/// one that has nothing to spare.
///
/// That search has just returned SECATEUR_INFEASIBLE, without a solution before and without a cut-off. At any
/// other time the status is SECATEUR_ERROR_WRONG_PHASE. A `capacity` for all its assumptions suffices. If the
/// core is longer than `capacity`, the status is SECATEUR_ERROR_SHORT_ARRAY and `*count` is still set.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn secateur_core(
    solver: *mut Solver,
    facts: *mut Fact,
    capacity: usize,
    count: *mut usize,
) -> Status {
    // SAFETY: the header's contract.
    unsafe {
        call(solver, "secateur_core", |core| {
            let mut facts = output_array(facts, capacity, count, "facts")?;
            core.core(|fact| facts.push(fact.into()))?;
            facts.finish()
        })
    }
}

/// Solves under the assumptions. If they cannot all hold, it moves a core to their front from which none can
/// be left out, sets `*length` to its length, and returns SECATEUR_INFEASIBLE. That takes more searches: for
/// each fact of the core, about twice the logarithm of `count` at most.
///
/// Otherwise it returns SECATEUR_FEASIBLE, SECATEUR_STOPPED or an error. With the first two, `*length` is that
/// of the smallest core found so far, or SIZE_MAX if there is none. Budgets hold for each search by itself,
/// and the time limit for the whole call.
///
/// The solver must be sealed and at level 0. The array is only ever reordered, but no callback may read it
/// during the call.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn secateur_minimal_core(
    solver: *mut Solver,
    assumptions: *mut Fact,
    count: usize,
    length: *mut usize,
) -> Status {
    // SAFETY: the header's contract. The facts are checked before they are recast, and are recast back.
    unsafe {
        call_stoppable(solver, "secateur_minimal_core", |core| {
            let length = output(length, "length")?;
            drop(fact_array(assumptions, count, "assumptions")?);
            let given = in_out_array(assumptions, count, "assumptions")?;
            let facts = recast(given, |fact| fact.get().ok().expect("a checked fact"));
            let answer = core.minimal_core(facts);
            recast(facts, Fact::from);
            let (outcome, len) = answer?;
            length.set(len.unwrap_or(usize::MAX)).map(|()| outcome)
        })
    }
}

/// Writes the clauses that searches have learnt and not forgotten to `facts`, and sets `*count` to the items
/// written. Each clause is followed by an item whose `kind` is 0. The solver is sealed.
///
/// Each follows from the model and the facts of level 0, so it may be added to a copy. If the items are more
/// than `capacity`, the status is SECATEUR_ERROR_SHORT_ARRAY and `*count` is still set.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn secateur_learnt_clauses(
    solver: *mut Solver,
    facts: *mut Fact,
    capacity: usize,
    count: *mut usize,
) -> Status {
    // SAFETY: the header's contract.
    unsafe {
        read(solver, "secateur_learnt_clauses", |core| {
            let mut facts = output_array(facts, capacity, count, "facts")?;
            for clause in core.learnt_clauses()? {
                clause.for_each(|fact| facts.push(fact.into()));
                facts.push(Fact::NONE);
            }
            facts.finish()
        })
    }
}
