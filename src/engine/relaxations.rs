//! Telling the relaxations what they are wanted for.

use super::watches::Watch;
use super::{Aim, Aside, Delivery, Engine, Propagators, Subject, on};

impl<'a> Engine<'a> {
    pub fn aim(&self) -> Aim<'a> {
        self.aim
    }

    /// Returns whether any relaxation bounds the goal. Those are woken, if the goal or the mode is new.
    pub fn set_aim(&mut self, aim: Aim<'a>) -> bool {
        let old = core::mem::replace(&mut self.aim, aim);
        let is_new = (old.objective(), old.mode, old.is_taken) != (aim.objective(), aim.mode, aim.is_taken);
        let Propagators { relaxations, watches, schedule, .. } = &mut self.propagators;
        let count = core::mem::take(&mut self.objective_watches);
        old.objective().into_iter().for_each(|objective| watches.remove_latest(objective.integer, count));
        let mut is_bounded = false;
        for entry in relaxations.iter() {
            let (true, Some(goal)) = (entry.item.borrow_mut().aim(&aim), aim.goal) else { continue };
            let subject = Subject::Integer(goal.objective.integer);
            watches.add(subject, Watch::new(entry.propagator, subject, 0, on::BOUNDS, Delivery::Wake));
            self.objective_watches += 1;
            // A search asks before its assumptions are handed out, and one of them may be the switch.
            if entry.switch.is_none_or(|switch| !self.store.is_false(switch)) {
                is_bounded = true;
                if is_new {
                    schedule.wake(entry.propagator);
                }
                if aim.is_taken && entry.item.borrow().takeover().is_some() {
                    schedule.favour(entry.propagator);
                }
            }
        }
        is_bounded
    }

    /// The work after which a relaxation is to take the goal over.
    pub fn takeover(&self) -> Option<u64> {
        self.propagators.relaxations.iter().find_map(|entry| entry.item.borrow().takeover())
    }

    /// Gives a slice of work to the first relaxation that has use for one aside from the search.
    pub fn work_aside(&mut self, budget: u64) -> Option<Aside> {
        let mut all = self.propagators.relaxations.iter();
        let aside = all.find_map(|entry| entry.item.borrow_mut().work_aside(&self.store, budget))?;
        self.store.work += aside.work;
        Some(aside)
    }

    /// Leaves the relaxations to the host again.
    pub fn drop_aim(&mut self) {
        self.set_aim(Aim { method: self.aim.method, ..Aim::default() });
    }
}
