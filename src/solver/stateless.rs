//! Calls that leave the solver as it was, for hosts that copy their state instead of trailing it.

use super::error::{ErrorKind, Result};
use super::{Solver, State};
use crate::engine::Effort;
use crate::search::Outcome;
use crate::store::{Fact, Integer, Literal};

impl State<'_> {
    fn judge(&mut self) -> Result<Outcome> {
        let last = self.begin_call();
        // The cheap effort judges a full assignment, and mostly completes one.
        let mut outcome = self.propagate(Effort::Cheap, last)?;
        if outcome == Outcome::Consistent && self.all_decided().is_err() {
            outcome = self.propagate(Effort::Full, last)?;
        }
        match outcome {
            Outcome::Consistent => self.all_decided().map(|()| Outcome::Feasible),
            _ => Ok(outcome),
        }
    }

    fn all_decided(&self) -> Result {
        let store = &self.sealed()?.engine.store;
        let boolean =
            ErrorKind::BadArgument.because("the assignment is not full: it leaves open the literal");
        let integer =
            ErrorKind::BadArgument.because("the assignment is not full: it leaves open the integer");
        (0..store.booleans())
            .try_for_each(|index| boolean.at(index + 1).unless(!store.is_open(Literal::new(index, true))))?;
        (0..store.integers()).try_for_each(|index| integer.at(index).unless(store.is_fixed(Integer(index))))
    }
}

impl Solver<'_> {
    /// Runs `body` on a level of its own, where the facts hold.
    fn under(
        &mut self,
        facts: impl Iterator<Item = Fact> + Clone,
        body: impl FnOnce(&mut Self) -> Result<Outcome>,
    ) -> Result<Outcome> {
        self.model(|model| model.facts(facts.clone()))?;
        let level = self.level();
        self.push()?;
        let outcome = self.assign(facts).and_then(|()| body(self));
        self.pop_to(level).and(outcome)
    }

    /// Narrows the domains that `facts` describe, shows them to `read`, and takes it all back. Returns what
    /// [`propagate`](Self::propagate) does, and after `Infeasible` has not called `read`.
    ///
    /// It works on top of the current level and needs room for one more. Like [`push`](Self::push), it ends a search
    /// in progress. Propagate once beforehand, or each call repeats that work.
    pub fn narrow(
        &mut self,
        effort: Effort,
        facts: impl IntoIterator<Item = Fact, IntoIter: Clone>,
        read: impl FnOnce(&Self),
    ) -> Result<Outcome> {
        self.under(facts.into_iter(), |solver| {
            let outcome = solver.propagate(effort)?;
            if outcome != Outcome::Infeasible {
                read(solver);
            }
            Ok(outcome)
        })
    }

    /// Tells whether `facts`, with those of the current level, make a solution: `Feasible`, `Infeasible` or `Stopped`.
    /// It leaves the solver as [`narrow`](Self::narrow) does.
    ///
    /// Variables that follow from the others may be left out, such as a total or those that a constraint has made for
    /// itself. If one stays open and there is no conflict, the error names it.
    pub fn check(&mut self, facts: impl IntoIterator<Item = Fact, IntoIter: Clone>) -> Result<Outcome> {
        self.under(facts.into_iter(), |solver| solver.write(|state| state.judge()))
    }
}
