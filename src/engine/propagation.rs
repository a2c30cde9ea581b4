//! The loop that runs the propagators to their fixpoint, and the steps that it takes.

use super::removals::Batch;
use super::schedule::Yield;
use super::{Effort, Engine};
use crate::arena::Carver;
use crate::graph::stop::Stoppable;
use crate::store::{Cause, Halt, Step, Store};

/// Asks whether to stop after this much work, a few hundred microseconds.
const POLL_INTERVAL: u64 = 1 << 14;

/// Whether propagation came to its end.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Progress {
    Fixpoint,
    Stopped,
}

impl Engine<'_> {
    /// Propagates until nothing changes or `stop`, given the work so far, says to. After a stop,
    /// the next call goes on exactly where this one ended.
    pub fn propagate(&mut self, effort: Effort, stop: &mut dyn FnMut(u64) -> bool) -> Step<Progress> {
        let mut batch = Batch::new();
        while self.halt.is_none() {
            if self.store.stop.is_asked() {
                return Ok(Progress::Stopped);
            }
            if self.store.work >= self.next_poll {
                self.next_poll = self.store.work + POLL_INTERVAL;
                if stop(self.store.work) {
                    return Ok(Progress::Stopped);
                }
            }
            let step = if let Some(side) = self.store.waves.suspect.take() {
                self.curb(side)
            } else if self.gather(&mut batch, self.store.dispatched()..self.store.now()) {
                self.dispatch_batch(&batch)
            } else if let Some((event, cause)) = self.store.dispatch() {
                self.dispatch(event, cause)
            } else if let Some(propagator) = self.propagators.schedule.next_cheap() {
                self.run(propagator)
            } else if let Some(propagator) =
                self.propagators.schedule.next_pass(effort, self.store.work, !self.store.has_open_booleans())
            {
                self.follow(propagator, effort).unwrap_or_else(|| self.run_pass(propagator))
            } else {
                self.store.waves.begin(self.store.work);
                return Ok(Progress::Fixpoint);
            };
            if step == Err(Halt::Stopped) {
                return Ok(Progress::Stopped);
            }
            self.note(step);
        }
        Err(self.halt.unwrap_or(Halt::Conflict))
    }

    /// Takes a step. If it gives up, its work, cells and changes are taken back, so that another try does
    /// the same. Only deductions at the root and merged ones stay, since they cannot be undone.
    #[inline]
    pub(super) fn attempt<T>(&mut self, step: impl FnOnce(&mut Self) -> T) -> Stoppable<T> {
        let (work, before, merged) = (self.store.work, self.store.now(), self.store.merged);
        self.store.cells.begin_step();
        let result = step(self);
        self.store.stop.end_step().map(|()| result).inspect_err(|_| {
            self.store.work = work;
            self.store.cells.take_back_step();
            if self.store.level > 0 && self.store.merged == merged {
                self.store.undo_to(before, self.store.dispatched(), false);
            }
        })
    }

    /// Has a brancher or a heuristic take a step, with the scratch space. What it assigns has this `cause`.
    pub fn consult<T>(&mut self, cause: Cause, step: impl FnOnce(&mut Store, Carver) -> T) -> Stoppable<T> {
        self.store.cause = cause;
        self.attempt(|Self { store, scratch, .. }| step(store, Carver::over(scratch)))
    }

    /// Takes in what a leading brancher has deduced for a propagator.
    pub fn take_deductions(&mut self, propagator: u32, step: Step) {
        self.note(step);
        if (propagator as usize) < self.propagators.all.len() {
            self.propagators.schedule.wake(propagator);
        }
    }

    fn run(&mut self, propagator: u32) -> Step {
        self.store.cause = Cause { propagator, payload: 0 };
        let step = self.attempt(|Self { propagators, store, scratch, .. }| {
            store.work += 1;
            propagators.all[propagator as usize].propagate(store, &mut Carver::over(scratch))
        });
        step.inspect_err(|_| self.propagators.schedule.put_back(propagator))?
    }

    fn run_pass(&mut self, propagator: u32) -> Step {
        let (start, before) = (self.store.work, self.store.progress());
        let step = self.run(propagator);
        let result = match step {
            Err(Halt::Stopped) => return step,
            Err(_) => Yield::Conflict,
            Ok(()) if self.store.progress() != before => Yield::Deductions,
            Ok(()) => Yield::Nothing,
        };
        if let Some(cursor) = self.propagators.schedule.cursor().filter(|_| step.is_ok()) {
            cursor.renew(&self.store, &self.fixpoint, self.store.work - start);
        }
        let pace = self.propagators.all[propagator as usize].pace();
        self.propagators.schedule.ran(self.store.level, [start, self.store.work], result, pace);
        step
    }

    /// Has the adaptive effort run every pass at its next chance.
    pub fn lose_patience(&mut self) {
        self.propagators.schedule.lose_patience();
    }
}
