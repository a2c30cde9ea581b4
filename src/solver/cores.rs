//! What a search has learnt: its clauses, and the assumptions that are to blame for having no solution.

use super::Solver;
use super::error::{ErrorKind, Result};
use super::seal::Sealed;
use crate::search::Outcome;
use crate::store::Fact;

impl Solver<'_> {
    /// Gives a *core*: some of the latest search's assumptions that cannot all hold. With none, the model itself has
    /// no solution. [`minimal_core`](Self::minimal_core) finds one that has nothing to spare.
    ///
    /// That search has just answered `Infeasible`, and had no solution before.
    pub fn core(&mut self, mut member: impl FnMut(Fact)) -> Result {
        self.write(|state| {
            let Sealed { engine, search, .. } = state.sealed_mut()?;
            ErrorKind::WrongPhase
                .because("a core needs a search that has just found no solution at all")
                .unless(search.is_refuted(engine))?;
            search.core(engine, &mut member);
            Ok(())
        })
    }

    /// Moves those of `facts` that are in the core to the front, in their order, and returns how many they are and how
    /// many of them were among the first `kept`.
    fn gather_core(&mut self, facts: &mut [Fact], kept: usize) -> Result<[usize; 2]> {
        // The core comes in the opposite order, so each is moved behind those that may still come.
        let (mut end, mut first, mut still_kept) = (facts.len(), facts.len(), 0);
        self.core(|member| {
            let place = facts[..end].iter().rposition(|&fact| fact == member).expect("an assumption");
            first -= 1;
            facts.swap(place, first);
            (end, still_kept) = (place, still_kept + usize::from(place < kept));
        })?;
        facts.rotate_left(first);
        Ok([facts.len() - first, still_kept])
    }

    /// Solves under `assumptions`. If they cannot all hold, it moves a core to their front from which none can be left
    /// out, and returns `Infeasible` with its length. That takes more searches: for each fact of the core, about
    /// twice the logarithm of the assumptions' number at most.
    ///
    /// Otherwise it returns `Feasible` or `Stopped`. The length is then that of the smallest core found so far, or
    /// `None` if there is none. Budgets hold for each search by itself.
    ///
    /// ```
    /// use secateur::{Fact, Outcome, Solver};
    ///
    /// let mut solver = Solver::with_allocator(&std::alloc::System, usize::MAX);
    /// let (x, y) = (solver.integer(0, 9)?, solver.integer(0, 9)?);
    /// solver.seal()?;
    ///
    /// let mut wishes = [Fact::AtLeast(y, 1), Fact::AtLeast(x, 5), Fact::AtMost(x, 4)];
    /// assert_eq!(solver.minimal_core(&mut wishes)?, (Outcome::Infeasible, Some(2)));
    /// assert_eq!(wishes[2], Fact::AtLeast(y, 1));
    /// # Ok::<(), secateur::Error>(())
    /// ```
    pub fn minimal_core(&mut self, assumptions: &mut [Fact]) -> Result<(Outcome, Option<usize>)> {
        let outcome = self.solve(assumptions.iter().copied())?;
        if outcome != Outcome::Infeasible {
            return Ok((outcome, None));
        }
        // The first `needed` are in every core of the first `len`.
        let [mut len, mut needed] = self.gather_core(assumptions, 0)?;
        // Half the others are dropped at first. After a needed one it starts from one, since the next may be near.
        let mut stride = len.div_ceil(2);
        // So many of the last are known to hold a needed one, or else this is 0.
        let mut suspects = 0;
        while needed < len {
            suspects = suspects.min(len - needed);
            if suspects == 1 {
                assumptions[needed..len].rotate_right(1);
                (needed, stride, suspects) = (needed + 1, 1, 0);
                continue;
            }
            let dropped = if suspects > 0 { suspects / 2 } else { stride.min(len - needed) };
            let rest = &mut assumptions[..len - dropped];
            match self.solve(rest.iter().copied())? {
                Outcome::Infeasible => {
                    [len, needed] = self.gather_core(rest, needed)?;
                    (stride, suspects) = (2 * dropped, suspects.saturating_sub(dropped));
                }
                Outcome::Stopped => return Ok((Outcome::Stopped, Some(len))),
                _ => suspects = dropped,
            }
        }
        Ok((Outcome::Infeasible, Some(len)))
    }

    /// The clauses that searches have learnt and not forgotten. Each follows from the model and the facts of level 0,
    /// so it may be added to a copy.
    pub fn learnt_clauses(&self) -> Result<impl Iterator<Item = impl Iterator<Item = Fact> + Clone>> {
        self.read(|state| Ok(state.sealed()?.engine.learnt_clauses()))
    }

    /// Tells a [`minimize`](Self::minimize) that is stopped to look only for an objective up to `limit` when it is
    /// resumed, say because another solver has found `limit + 1`. That holds from its next failure on. It then
    /// ends with `Optimal` if it has a solution up to `limit + 1`, and otherwise with `Infeasible`. To a
    /// [`maximize`](Self::maximize) it applies the other way round.
    pub fn cut_off(&mut self, limit: i64) -> Result {
        self.write(|state| {
            let search = &mut state.sealed_mut()?.search;
            let error = ErrorKind::WrongPhase
                .because("a cut-off needs a search that minimises or maximises, and has not ended");
            search.cut_off(search.objective().filter(|_| search.can_resume()).ok_or(error)?.convert(limit));
            Ok(())
        })
    }
}
