//! Telling the relaxations what they are wanted for.

use super::{Aim, Engine};

impl<'a> Engine<'a> {
    pub fn aim(&self) -> Aim<'a> {
        self.aim
    }

    /// Returns whether any relaxation bounds the goal. Those are woken, if the goal or the mode is new.
    pub fn set_aim(&mut self, aim: Aim<'a>) -> bool {
        let key = |aim: &Aim| (aim.goal.map(|goal| goal.objective), aim.mode);
        let (is_new, mut is_bounded) = (key(&core::mem::replace(&mut self.aim, aim)) != key(&aim), false);
        for entry in self.propagators.relaxations.iter() {
            let mut relaxation = entry.item.borrow_mut();
            relaxation.aim(&aim);
            // A search asks before its assumptions are handed out, and one of them may be the switch.
            let is_off = entry.switch.is_some_and(|switch| self.store.is_false(switch));
            if !is_off && aim.goal.is_some_and(|goal| relaxation.bounds(&goal)) {
                is_bounded = true;
                if is_new {
                    self.propagators.schedule.wake(entry.propagator);
                }
            }
        }
        is_bounded
    }

    /// Leaves the relaxations to the host again.
    pub fn drop_aim(&mut self) {
        self.set_aim(Aim { method: self.aim.method, ..Aim::default() });
    }
}
