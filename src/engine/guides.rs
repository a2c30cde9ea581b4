//! The search's questions to the guides. One that is given up goes on, when it is put again, with the same guide.

use super::{Engine, Filter, Hint, Request};
use crate::arena::Carver;
use crate::graph::stop::Stoppable;
use crate::store::{Cause, Fact, Objective, Purpose, Store};

impl Engine<'_> {
    pub fn guides(&self) -> u32 {
        self.filters.guides.len() as u32
    }

    /// The filter of a guide, counting from the first to be asked.
    fn guide(&self, guide: usize) -> u32 {
        self.filters.guides[self.filters.guides.len() - 1 - guide]
    }

    fn ask<T>(
        &mut self,
        filter: u32,
        request: &mut Request,
        question: impl FnOnce(&mut dyn Filter, &mut Store, &mut Carver, &mut Request) -> T,
    ) -> Stoppable<T> {
        let random = *request.random;
        self.attempt(filter, |filter, store, scratch| question(filter, store, scratch, request))
            .inspect_err(|_| *request.random = random)
    }

    /// Makes `objective` the one that filters bound, and wakes those that can. Returns whether there are any.
    pub fn aim_at(&mut self, objective: Option<Objective>, purpose: Purpose) -> bool {
        let super::Filters { all, guides, schedule, .. } = &mut self.filters;
        (self.store.objective, self.store.purpose, self.answered) = (objective, purpose, 0);
        let bounds = guides
            .iter()
            .filter(|&&guide| objective.is_some_and(|objective| all[guide as usize].bounds(objective)));
        bounds.map(|&guide| schedule.wake(guide)).count() > 0
    }

    pub fn guide_bounds(&self, guide: usize) -> bool {
        self.store
            .objective
            .is_some_and(|objective| self.filters.all[self.guide(guide) as usize].bounds(objective))
    }

    /// Lets the guides look ahead, until one deduces something or has a hint. That comes with its guide's number.
    pub fn look_ahead(&mut self, request: &mut Request) -> Stoppable<Option<(usize, Hint)>> {
        let before = self.store.progress();
        for guide in core::mem::take(&mut self.answered)..self.filters.guides.len() {
            let filter = self.guide(guide);
            self.store.cause = Cause { filter, payload: 0 };
            let step = self
                .ask(filter, request, |filter, store, scratch, request| {
                    filter.look_ahead(store, scratch, request)
                })
                .inspect_err(|_| self.answered = guide)?;
            self.note(step.map(drop));
            if step.is_err() || self.store.progress() > before {
                self.filters.schedule.wake(filter);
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
        let count = self.filters.guides.len();
        for turn in core::mem::take(&mut self.answered)..count {
            let guide = skip as usize + turn;
            let filter = self.guide(if guide < count { guide } else { guide - count });
            let advice = self
                .ask(filter, request, |filter, store, scratch, request| {
                    filter.advise(store, scratch, request)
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
        self.ask(self.guide(guide), request, |filter, store, scratch, request| {
            filter.propose(store, scratch, request, budget)
        })?
    }
}
