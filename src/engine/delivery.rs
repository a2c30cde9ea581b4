//! Handing changes to the propagators that watch them. That goes on past a halt, so that all can undo them alike.

use super::schedule::Schedule;
use super::watches::{Audience, Delivery, Watch};
use super::{Engine, Propagators};
use crate::store::{Cause, Conflict, Event, Halt, Step, Store};

/// The first halt of several steps, with its conflict.
#[derive(Default)]
pub struct FirstHalt(Option<(Halt, Conflict)>);

impl FirstHalt {
    /// Takes in the step just made. One that has halted gives the default.
    #[inline]
    pub fn keep<T: Default>(&mut self, step: Step<T>, store: &Store) -> T {
        step.unwrap_or_else(|halt| {
            self.0.get_or_insert((halt, store.conflict));
            T::default()
        })
    }

    /// Tells one watch of `count` changes that have one `cause`, by `notify` if it asks for that.
    #[inline]
    pub fn deliver(
        &mut self,
        store: &mut Store,
        schedule: &mut Schedule,
        watch: &Watch,
        cause: Cause,
        count: u32,
        notify: impl FnOnce(&mut Store) -> Step<bool>,
    ) {
        let wakes = match watch.delivery {
            Delivery::Wake => watch.propagator != cause.propagator,
            Delivery::Repeat => true,
            Delivery::Notify | Delivery::Tell | Delivery::Switch => {
                store.work += u64::from(count);
                store.cause = Cause { propagator: watch.propagator, payload: 0 };
                self.keep(notify(store), store)
            }
        };
        if wakes {
            schedule.wake(watch.propagator);
        }
    }

    /// Reports the halt, if there was one, and puts its conflict back.
    #[inline]
    pub fn finish(self, store: &mut Store) -> Step {
        let Some((halt, conflict)) = self.0 else { return Ok(()) };
        store.conflict = conflict;
        Err(halt)
    }
}

impl Engine<'_> {
    /// Hands one change to all who watch it.
    #[inline]
    pub(super) fn dispatch(&mut self, event: Event, cause: Cause) -> Step {
        let Propagators { all, watches, schedule, .. } = &mut self.propagators;
        let store = &mut self.store;
        let mut first_halt = FirstHalt::default();
        first_halt.keep(self.clauses.notify(store, event), store);
        first_halt.keep(self.learnt.clauses.notify(store, event), store);
        store.work += 1;
        watches.each(event, Audience::Asking, |watch, change| {
            first_halt.deliver(store, schedule, watch, cause, 1, |store| {
                all[watch.propagator as usize].notify(store, change)
            });
            if let Some(integer) = store.holed.take() {
                watches.of_holes(integer).for_each(|watch| schedule.wake(watch.propagator));
            }
        });
        first_halt.finish(store)
    }
}
