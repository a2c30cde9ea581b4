//! Splitting a search into parts that other solvers can take.

use core::borrow::Borrow;

use super::Solver;
use super::error::{ErrorKind, Result};
use super::host::breakdown;
use super::seal::Sealed;
use crate::search::{Break, Outcome, Part, split};
use crate::store::{Fact, Integer, Objective};

impl Part {
    /// The assumptions of the part at `index`, among all the `parts` of a split. They are fewer than the parts, and come
    /// on top of those that the split was made under. An index past the parts is a [`BadHandle`](ErrorKind::BadHandle).
    pub fn facts(
        parts: impl IntoIterator<Item: Borrow<Self>, IntoIter: DoubleEndedIterator + ExactSizeIterator + Clone>,
        index: usize,
    ) -> Result<impl Iterator<Item = Fact> + Clone> {
        let parts = parts.into_iter();
        ErrorKind::BadHandle.because("no such part").at(index).unless(index < parts.len())?;
        Ok(Self::selection(parts, index))
    }
}

impl Solver<'_> {
    /// Splits the search under `assumptions` into parts, so that each solution is in exactly one. It fills `parts` from
    /// the front, and returns those filled. To search one, here or in a [copy](Self::copy_into), add its
    /// [`facts`](Part::facts) to the assumptions.
    ///
    /// | Outcome | Parts |
    /// | --- | --- |
    /// | `Consistent` | As many as there is room for. They are fewer only if none has two solutions |
    /// | `Stopped` | Those so far, which cover the search all the same. Only `budget.work` and the stop callback bind it |
    /// | `Infeasible` | None, since it has found that there is no solution |
    ///
    /// It cuts by the search's own decisions, and only where propagation refutes neither side. A part may still turn out
    /// to have no solution. Give the `objective` if the parts will be minimised, and assume the best limit on it that you
    /// know. Like a search, it starts at level 0, ends any search in progress, and repeats for the same calls and seed.
    ///
    /// ```
    /// use secateur::{Part, Solver};
    ///
    /// let mut solver = Solver::with_allocator(&std::alloc::System, usize::MAX);
    /// solver.integer(1, 100)?;
    /// solver.seal()?;
    /// let mut room = [Part::default(); 4];
    /// let (_, parts) = solver.split(None, [], &mut room)?;
    /// for index in 0..parts.len() {
    ///     solver.count(Part::facts(parts, index)?)?;
    ///     assert_eq!(solver.statistic("solutions")?, 25);
    /// }
    /// # Ok::<(), secateur::Error>(())
    /// ```
    pub fn split<'p>(
        &mut self,
        objective: Option<Integer>,
        assumptions: impl IntoIterator<Item = Fact, IntoIter: Clone>,
        parts: &'p mut [Part],
    ) -> Result<(Outcome, &'p [Part])> {
        self.write(|state| {
            let (assumptions, room) = (assumptions.into_iter(), parts.len().min(u32::MAX as usize));
            state.model.facts(assumptions.clone())?;
            ErrorKind::BadArgument.because("a split needs room for one part at least").unless(room > 0)?;
            let (seed, mut stop) = (state.options.search.seed, state.stopper(state.begin_call()));
            let goal = state.goal(objective.map(Objective::least))?;
            let Sealed { engine, search, .. } = state.at_root()?;

            let (end, len) = split(
                (engine, &mut search.portfolio),
                (goal, seed),
                assumptions,
                &mut parts[..room],
                &mut stop,
            );
            let answer = match end {
                Ok(()) => Ok((Outcome::Consistent, &parts[..len])),
                Err(Break::Stopped) => Ok((Outcome::Stopped, &parts[..len])),
                Err(Break::Refuted) => Ok((Outcome::Infeasible, &parts[..0])),
                Err(Break::OutOfMemory) => Err(breakdown(engine)),
            };
            engine.pop_to(0, drop);
            engine.drop_aim();
            answer
        })
    }
}
