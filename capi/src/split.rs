//! Sharing one search among several solvers.

use crate::arguments::{array, array_mut, output, output_array, recast};
use crate::facts::{Fact, fact_array};
use crate::handle::{Solver, call, call_alone};
use crate::ids::{IntegerId, id_array};
use crate::refusal::Result;
use crate::status::Status;
use crate::stop::call_stoppable;

/// One part of a split search. secateur_part_facts() gives the assumptions that select it.
///
/// Part 0 begins as the whole. Each later one is cut from an earlier one, which keeps the rest.
#[derive(Clone, Copy)]
#[repr(C)]
pub struct Part {
    /// What holds here, and not in the rest. It means nothing in part 0.
    pub fact: Fact,
    /// The part that this one was cut from.
    pub parent: u32,
    /// A guess at its size: the open Booleans and the open bits of integers. With 0, it has one solution at
    /// most.
    pub size: u32,
}

impl Part {
    fn get(&self) -> Result<'static, secateur::Part> {
        let mut part = secateur::Part::default();
        (part.fact, part.parent, part.size) = (self.fact.get()?, self.parent, self.size);
        Ok(part)
    }
}

/// Splits the search under the assumptions into parts, so that each solution is in exactly one. It writes them
/// to `parts`, and sets `*part_count` to their number. To search one, here or in a copy, add its
/// secateur_part_facts() to the assumptions. `capacity` is 1 or more.
///
///     SECATEUR_OK          There are `capacity` parts. They are fewer only if none has two solutions.
///     SECATEUR_STOPPED     The parts so far cover the search all the same. Of the budgets, only
///                          "budget.work" binds it.
///     SECATEUR_INFEASIBLE  There are none, since it has found that there is no solution.
///
/// It cuts by the search's own decisions, and only where propagation refutes neither side. A part may still
/// turn out to have no solution. If the parts will be minimised, point `objective` to that integer and assume
/// the best limit on it that you know; otherwise give NULL. The solver must be sealed and at level 0, and a
/// search in progress is ended. After an error, `parts` may hold anything.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn secateur_split(
    solver: *mut Solver,
    objective: *const IntegerId,
    assumptions: *const Fact,
    count: usize,
    parts: *mut Part,
    capacity: usize,
    part_count: *mut usize,
) -> Status {
    // SAFETY: the header's contract. The parts are recast back.
    unsafe {
        call_stoppable(solver, "secateur_split", |core| {
            let objective = id_array(objective, usize::from(!objective.is_null()), "objective")?.next();
            let assumptions = fact_array(assumptions, count, "assumptions")?;
            let part_count = output(part_count, "part_count")?;
            let parts = recast(array_mut(parts, capacity, "parts")?, |_| secateur::Part::default());
            let answer =
                core.split(objective, assumptions, parts).map(|(outcome, made)| (outcome, made.len()));
            recast(parts, |part| Part { fact: part.fact.into(), parent: part.parent, size: part.size });
            let (outcome, len) = answer?;
            part_count.set(len).map(|()| outcome)
        })
    }
}

/// Writes the assumptions of the part at `index` to `facts`, and sets `*count` to their number. `parts` and
/// `part_count` are as secateur_split() has set them. It needs no solver, and any thread may call it.
///
/// They come on top of those that the split was made under, and are fewer than `part_count`. If they are more
/// than `capacity`, the status is SECATEUR_ERROR_SHORT_ARRAY and `*count` is still set. An index that is not
/// below `part_count` is SECATEUR_ERROR_BAD_HANDLE.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn secateur_part_facts(
    parts: *const Part,
    part_count: usize,
    index: usize,
    facts: *mut Fact,
    capacity: usize,
    count: *mut usize,
) -> Status {
    // SAFETY: the header's contract.
    call_alone(|| unsafe {
        let (parts, mut facts) =
            (array(parts, part_count, "parts")?, output_array(facts, capacity, count, "facts")?);
        parts.iter().try_for_each(|part| part.get().map(drop))?;
        let parts = parts.iter().map(|part| part.get().unwrap_or_default());
        secateur::Part::facts(parts, index)?.for_each(|fact| facts.push(fact.into()));
        facts.finish()
    })
}

/// Tells a secateur_minimize() that is stopped to look only for an objective up to `limit` when it is
/// resumed, say because another solver has found `limit + 1`. That holds from its next failure on. It then ends
/// with SECATEUR_OPTIMAL if it has a solution up to `limit + 1`, and otherwise with SECATEUR_INFEASIBLE.
/// A solution that it had stays readable. To secateur_maximize() it applies the other way round.
///
/// With no such search in progress, the status is SECATEUR_ERROR_WRONG_PHASE.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn secateur_cut_off(solver: *mut Solver, limit: i64) -> Status {
    // SAFETY: the header's contract.
    unsafe { call(solver, "secateur_cut_off", |core| Ok(core.cut_off(limit)?)) }
}
