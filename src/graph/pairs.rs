//! A slot for each ordered pair of nodes that an arc joins: a matrix for a dense graph, and a hash table for another.

use super::hash;
use crate::arena::{Carver, Stack};

const VACANT: u64 = u64::MAX;

pub struct Pairs<'a> {
    nodes: usize,
    /// The size of a table that the slots index.
    pub slots: usize,
    /// Empty for a matrix.
    keys: Stack<'a, u64>,
}

impl<'a> Pairs<'a> {
    /// It has room for so many `pairs`, once it is cleared.
    pub fn new(carver: &mut Carver<'a>, nodes: usize, pairs: usize) -> Self {
        let (matrix, hashed) = (nodes.saturating_mul(nodes), pairs.saturating_mul(2).saturating_add(1));
        // The keys are carved either way, since more arcs must never take less memory.
        let keys = carver.stack(hashed.min(matrix));
        Self { nodes, slots: hashed.min(matrix), keys }
    }

    fn is_matrix(&self) -> bool {
        self.slots == self.nodes.saturating_mul(self.nodes)
    }

    pub fn clear(&mut self) {
        self.keys.refill(if self.is_matrix() { 0 } else { self.slots }, VACANT);
    }

    /// A pair that was not inserted has a slot that no inserted one has.
    #[inline]
    pub fn slot(&self, from: u32, to: u32) -> usize {
        if self.keys.is_empty() {
            return from as usize * self.nodes + to as usize;
        }
        let key = hash::pair(from, to);
        hash::probe(&self.keys, hash::of_u64(key), |&known| known != key && known != VACANT)
    }

    pub fn insert(&mut self, from: u32, to: u32) -> usize {
        let slot = self.slot(from, to);
        self.keys.get_mut(slot).into_iter().for_each(|known| *known = hash::pair(from, to));
        slot
    }
}
