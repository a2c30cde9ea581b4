//! How the relaxation takes back a step that it has given up.
//!
//! A step changes the state in many places. So on a large graph it first copies that, which costs less than loading a
//! core. On a small one the steps are short, and are not given up.

use super::bound::Lagrangian;
use super::edges::Edges;
use super::pricing::NEAREST;
use super::state::State;
use crate::store::Store;

/// A core of fewer edges is small.
const LARGE: usize = 1 << 13;

/// Whether a core can be large while so many edges are left.
pub fn is_large(edges: &Edges, left: usize) -> bool {
    left.min(edges.ports().saturating_mul(NEAREST + 2)).max(edges.ports()) >= LARGE
}

impl Lagrangian<'_> {
    /// Takes a step, which calls `back_up` before it changes what another try would not change alike.
    #[inline]
    pub fn attempt<T>(&mut self, store: &mut Store, step: impl FnOnce(&mut Self, &mut Store) -> T) -> T {
        let progress = (self.node, self.readiness, self.is_seeded, self.is_tight);
        store.stop.is_deferred = true;
        let result = step(self, store);
        store.stop.is_deferred = false;
        if let Some(backup) = self.backup.as_deref().filter(|_| store.stop.has_given_up()) {
            (self.node, self.readiness, self.is_seeded, self.is_tight) = progress;
            self.state.copy(backup);
        }
        result
    }

    /// From here on the step may give up, if it is large.
    pub fn back_up(&mut self, store: &mut Store) {
        let is_wanted = store.stop.is_deferred && store.stop.callback.is_some();
        if let Some(backup) = &mut self.backup
            && is_wanted
            && is_large(&self.state.edges, self.state.live.edges().len())
        {
            backup.copy(&self.state);
            store.stop.is_deferred = false;
        }
    }
}

impl<'a> State<'a> {
    /// Copies all that a step reads and may change.
    fn copy(&mut self, other: &Self) {
        (self.aim, self.cost, self.separation) = (other.aim, other.cost, other.separation);
        self.live.copy(&other.live);
        other.live.edges().iter().for_each(|&edge| self.marks[edge as usize] = other.marks[edge as usize]);
        self.memory.copy_from_slice(other.memory);
        self.pool.copy(&other.pool);
        self.frames.copy(&other.frames);
        self.certificates.copy_extent(&other.certificates);
        self.candidate.copy(&other.candidate);
    }
}
