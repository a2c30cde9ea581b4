//! The search's questions to the guides. One that is given up goes on, when it is put again, with the same guide.

use super::{Engine, Hint, Propagator, Request};
use crate::arena::Carver;
use crate::graph::stop::Stoppable;
use crate::store::{Cause, Fact, Objective, Purpose, Store};

impl Engine<'_> {
    pub fn guides(&self) -> u32 {
        self.propagators.guides.len() as u32
    }

    /// The propagator of a guide, counting from the first to be asked.
    fn guide(&self, guide: usize) -> u32 {
        self.propagators.guides[self.propagators.guides.len() - 1 - guide]
    }

    fn ask<T>(
        &mut self,
        propagator: u32,
        request: &mut Request,
        question: impl FnOnce(&mut dyn Propagator, &mut Store, &mut Carver, &mut Request) -> T,
    ) -> Stoppable<T> {
        let random = *request.random;
        self.attempt(propagator, |propagator, store, scratch| question(propagator, store, scratch, request))
            .inspect_err(|_| *request.random = random)
    }

    /// Makes `objective` the one that propagators bound, and wakes those that can. Returns whether there are any.
    pub fn aim_at(&mut self, objective: Option<Objective>, purpose: Purpose) -> bool {
        let super::Propagators { all, guides, schedule, .. } = &mut self.propagators;
        (self.store.objective, self.store.purpose, self.answered) = (objective, purpose, 0);
        let bounds = guides
            .iter()
            .filter(|&&guide| objective.is_some_and(|objective| all[guide as usize].bounds(objective)));
        bounds.map(|&guide| schedule.wake(guide)).count() > 0
    }

    pub fn guide_bounds(&self, guide: usize) -> bool {
        self.store
            .objective
            .is_some_and(|objective| self.propagators.all[self.guide(guide) as usize].bounds(objective))
    }

    /// Lets the guides look ahead, until one deduces something or has a hint. That comes with its guide's number.
    pub fn look_ahead(&mut self, request: &mut Request) -> Stoppable<Option<(usize, Hint)>> {
        let before = self.store.progress();
        for guide in core::mem::take(&mut self.answered)..self.propagators.guides.len() {
            let propagator = self.guide(guide);
            self.store.cause = Cause { propagator, payload: 0 };
            let step = self
                .ask(propagator, request, |propagator, store, scratch, request| {
                    propagator.look_ahead(store, scratch, request)
                })
                .inspect_err(|_| self.answered = guide)?;
            self.note(step.map(drop));
            if step.is_err() || self.store.progress() > before {
                self.propagators.schedule.wake(propagator);
                return Ok(None);
            }
            if let Ok(Some(hint)) = step {
                return Ok(Some((guide, hint)));
            }
        }
        Ok(None)
    }

    /// The first advice that any guide has. They are asked in a circle, after skipping `skip` of them.
    pub fn advice(&mut self, skip: u32, request: &mut Request) -> Stoppable<Option<Fact>> {
        let count = self.propagators.guides.len();
        for turn in core::mem::take(&mut self.answered)..count {
            let guide = skip as usize + turn;
            let propagator = self.guide(if guide < count { guide } else { guide - count });
            let advice = self
                .ask(propagator, request, |propagator, store, scratch, request| {
                    propagator.advise(store, scratch, request)
                })
                .inspect_err(|_| self.answered = turn)?;
            if advice.is_some() {
                return Ok(advice);
            }
        }
        Ok(None)
    }

    /// Lets one guide assign its proposal at the current level.
    pub fn propose(&mut self, guide: usize, request: &mut Request, budget: u64) -> Stoppable {
        self.store.cause = Cause::GIVEN;
        self.ask(self.guide(guide), request, |propagator, store, scratch, request| {
            propagator.propose(store, scratch, request, budget)
        })?
    }
}
