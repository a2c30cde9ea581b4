//! The lowest level at which a linear conflict holds.
//!
//! Bounds often clash only once some wide integers are fixed, although the inequalities contradict each other whatever
//! their values. A search would then try each value. Eliminating those integers shows that it need not.

use core::cell::Cell;

use super::Engine;
use super::elimination::{Elimination, Latest};
use crate::store::Cause;

/// The work that it may take past the first violation, and so much more for each change above the root.
const LEAST_WORK: u64 = 1 << 10;
const WORK_A_CHANGE: u64 = 1 << 4;

/// Goes on from a resolvent that is violated, and returns the earliest of all violations. `latest` hears what is cited.
fn earliest(elimination: &mut Elimination, latest: &Cell<Latest>, budget: u64) -> Latest {
    let mut earliest = Some(elimination.position);
    loop {
        let inequalities = latest.get();
        // With no budget it takes no step.
        if elimination.refute(None, 0).is_some() {
            earliest = earliest.min(latest.replace(inequalities));
        }
        if inequalities >= earliest || elimination.work >= budget || elimination.step(drop).is_none() {
            return earliest;
        }
    }
}

impl Engine<'_> {
    /// The lowest level at which the conflict is known to hold.
    pub fn conflict_level(&mut self) -> u32 {
        let (cause, now) = (self.store.conflict.cause, self.store.now());
        let split = (self.store.level_start < now).then(|| self.decision().integer()).flatten();
        if cause.propagator != Cause::CYCLE && !split.is_some_and(|integer| self.store.is_wide(integer)) {
            return self.level();
        }
        let budget = LEAST_WORK + WORK_A_CHANGE * u64::from(now - self.store.root_len());
        let found = self.eliminate(|elimination, latest| {
            elimination.start_at_conflict().map(|()| earliest(elimination, latest, elimination.work + budget))
        });
        found.map_or(self.level(), |latest| self.level_of(latest))
    }
}
