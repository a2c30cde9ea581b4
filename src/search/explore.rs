//! The search's main loop, and what it does at a solution.

use super::failure::Retreat;
use super::scheduler::Turn;
use super::{BASE, Outcome, Search, Settings, Stage, Task};
use crate::arena::OutOfMemory;
use crate::engine::{Effort, Engine, Progress};
use crate::store::Halt;
use crate::structure::Structure;

/// What comes after one pass through the loop.
enum Next {
    Continue,
    /// Nothing is left to search.
    Conclude,
    Return(Outcome),
}

impl Next {
    const STOP: Self = Self::Return(Outcome::Stopped);

    fn continue_if(goes_on: bool) -> Self {
        if goes_on { Self::Continue } else { Self::Conclude }
    }
}

impl<'a> Search<'a> {
    /// Searches on, until an answer, the end of a budget, or a yes from `stop`.
    pub fn resume(
        &mut self,
        (engine, model): (&mut Engine<'a>, &dyn Structure<'a>),
        settings: &Settings,
        stop: &mut dyn FnMut(u64) -> bool,
    ) -> Result<Outcome, OutOfMemory> {
        let result = match self.leave_solution(engine) {
            Some(outcome) => Ok(outcome),
            None => self.explore(engine, model, settings, stop),
        };
        if !matches!(result, Ok(Outcome::Stopped)) && !self.is_at_solution() {
            self.stage = Stage::Finished;
        }
        result
    }

    /// Moves on from the solution at which it has paused, if it has. Gives the outcome if the call ends with that.
    fn leave_solution(&mut self, engine: &mut Engine<'a>) -> Option<Outcome> {
        if !self.is_at_solution() {
            return None;
        }
        if !self.is_gap_closed() && self.prepare_backtrack(engine).is_err() {
            return Some(Outcome::Stopped);
        }
        if self.objective().is_some() {
            self.stage = Stage::Branching;
            if !self.pass_solution(engine) {
                return Some(self.conclude(0));
            }
        } else if self.candidate.is_some() {
            self.restart(engine);
            self.stage = Stage::Retracing;
        } else if !self.backtrack(engine) {
            self.stage = Stage::Branching;
            return Some(Outcome::Infeasible);
        }
        None
    }

    fn explore(
        &mut self,
        engine: &mut Engine<'a>,
        model: &dyn Structure<'a>,
        settings: &Settings,
        stop: &mut dyn FnMut(u64) -> bool,
    ) -> Result<Outcome, OutOfMemory> {
        let most_failures = self.counts.failures.saturating_add(settings.failures);
        let most_decisions = self.counts.decisions.saturating_add(settings.decisions);
        let given = if self.task == Task::Find { self.counts.solutions } else { 0 };
        while self.counts.failures < most_failures {
            let next = match self.interrupt(engine, model, stop)? {
                Some(next) => next,
                None => self.advance(engine, model, most_decisions, stop)?,
            };
            match next {
                Next::Continue => {}
                Next::Conclude => return Ok(self.conclude(given)),
                Next::Return(outcome) => return Ok(outcome),
            }
        }
        Ok(Outcome::Stopped)
    }

    /// Does what is due before propagation: a retreat, the hint, or a slice. With `None`, propagation comes next.
    fn interrupt(
        &mut self,
        engine: &mut Engine<'a>,
        model: &dyn Structure<'a>,
        stop: &mut dyn FnMut(u64) -> bool,
    ) -> Result<Option<Next>, OutOfMemory> {
        if self.retreat.is_some() && engine.prepare_pop(BASE).is_err() {
            return Ok(Some(Next::STOP));
        }
        match self.retreat.take() {
            Some(Retreat::Restart) => self.restart(engine),
            Some(Retreat::BreakOff) => self.break_off(engine)?,
            Some(Retreat::Offer) => self.offer(engine)?,
            Some(Retreat::Hint) => self.offer_hint(engine)?,
            None => {}
        }
        if self.is_gap_closed() {
            return Ok(Some(Next::Conclude));
        }
        self.try_hint(engine);
        if self.turn_to_hint(engine) {
            return Ok(Some(Next::Continue));
        }
        if !self.is_propagating && engine.store.work >= self.slice_due() && engine.halt().is_none() {
            self.raise_bound(engine);
            // `stop` is asked after the slice, so that each call gets further.
            let is_stopped = engine.store.stop.is_asked()
                || self.run_slice(engine, model).is_err()
                || stop(engine.store.work);
            return Ok(Some(if is_stopped { Next::STOP } else { Next::Continue }));
        }
        Ok(None)
    }

    /// Propagates, and acts on the result.
    fn advance(
        &mut self,
        engine: &mut Engine<'a>,
        model: &dyn Structure<'a>,
        most_decisions: u64,
        stop: &mut dyn FnMut(u64) -> bool,
    ) -> Result<Next, OutOfMemory> {
        let is_cheap = self.scheduler.is_plain() && self.learning.spares_passes(&self.scheduler.learning);
        let effort =
            if self.stage == Stage::Branching && !is_cheap { Effort::Adaptive } else { Effort::Cheap };
        // A full assignment is always checked.
        let is_timed = self.stage == Stage::Branching && engine.store.has_open_booleans();
        let deadline = if is_timed { self.scheduler.deadline } else { u64::MAX };
        let (mut is_late, pause) = (false, deadline.min(self.slice_due()));
        let progress = match self.question {
            Some(_) => Ok(Progress::Fixpoint),
            None => engine.propagate(effort, &mut |work| {
                is_late = work >= pause;
                is_late || stop(work)
            }),
        };
        self.is_propagating = !is_late && matches!(progress, Ok(Progress::Stopped) | Err(Halt::Stopped));
        match progress {
            Err(Halt::OutOfMemory) => Err(OutOfMemory),
            Err(Halt::Conflict) => Ok(self.fail(engine).map_or(Next::STOP, Next::continue_if)),
            Ok(Progress::Stopped) if is_late => {
                self.raise_bound(engine);
                self.retreat = (engine.store.work >= deadline).then_some(Retreat::BreakOff);
                Ok(Next::Continue)
            }
            Ok(Progress::Stopped) | Err(Halt::Stopped) => {
                self.raise_bound(engine);
                Ok(Next::STOP)
            }
            Ok(Progress::Fixpoint) => {
                self.raise_bound(engine);
                if self.first_open.is_done(&engine.store) {
                    Ok(self.reach_solution(engine))
                } else if engine.store.work >= self.slice_due() {
                    // The slice would come first after a stop here.
                    Ok(Next::Continue)
                } else if self.counts.decisions >= most_decisions {
                    Ok(Next::STOP)
                } else {
                    match self.descend(engine, model) {
                        Ok(()) => Ok(Next::Continue),
                        Err(Halt::Stopped) => Ok(Next::STOP),
                        Err(_) => Err(OutOfMemory),
                    }
                }
            }
        }
    }

    fn reach_solution(&mut self, engine: &mut Engine<'a>) -> Next {
        if self.objective().is_none() {
            self.floor = engine.level();
        }
        if self.stage == Stage::Retracing {
            return Next::continue_if(self.backtrack(engine));
        }
        self.record(engine);
        if self.is_at_solution() {
            Next::Return(Outcome::Feasible)
        } else {
            Next::continue_if(self.pass_solution(engine))
        }
    }

    fn is_gap_closed(&self) -> bool {
        self.best().is_some() && self.best() == self.bound
    }

    /// The answer of a complete search, which had `given` out so many solutions before this call.
    fn conclude(&mut self, given: u64) -> Outcome {
        let is_cut_off =
            self.best().zip(self.limit).is_some_and(|(best, limit)| best.saturating_sub(1) > limit);
        self.bound = if is_cut_off { self.limit.map(|limit| limit + 1) } else { self.best() };
        match self.task {
            _ if self.counts.solutions == given || is_cut_off => Outcome::Infeasible,
            Task::Optimize(_) => Outcome::Optimal,
            _ => Outcome::Feasible,
        }
    }

    /// What is left to search lies above the base, and is better than the best so far.
    pub(super) fn raise_bound(&mut self, engine: &Engine) {
        if engine.level() == BASE {
            self.bound = self.bound.max(self.objective().map(|objective| objective.costs(&engine.store).0));
        }
    }

    fn record(&mut self, engine: &mut Engine<'a>) {
        (self.counts.solutions, self.first_open.polarity) = (self.counts.solutions + 1, false);
        if self.task != Task::Count {
            self.solution.copy(&mut engine.store);
            self.stage = Stage::AtSolution;
            let is_offer = self.scheduler.turn == Turn::Offer;
            let is_stale = !is_offer || self.hint.is_offered;
            self.portfolio.tables.local.iter_mut().for_each(|local| local.set_stale(is_stale));
            if is_offer && self.hint.is_offered {
                self.scheduler.adopt(self.best());
            }
        }
        // `pass_solution` ends the search at the least 64-bit number, which is its own bound.
        self.best().into_iter().for_each(|best| self.cut_off(best.saturating_sub(1)));
    }

    /// Moves on from a solution. Returns false when the search is complete.
    fn pass_solution(&mut self, engine: &mut Engine<'a>) -> bool {
        if self.best() == Some(self.bound.unwrap_or(i64::MIN)) {
            return false;
        }
        match self.candidate {
            // A neighbourhood may hold a better one yet.
            Some(level) if level == engine.level() || self.scheduler.turn != Turn::Neighbourhood => {
                self.withdraw(engine, level)
            }
            None if self.allows_heuristics
                && self.scheduler.turn == Turn::Restarts
                && self.best().is_some_and(|best| self.leaps.note(best)) =>
            {
                self.restart(engine)
            }
            _ => return self.backtrack(engine),
        }
        true
    }
}
