//! The best trip of the heuristic for tours, from which its next call may go on.

use crate::arena::{Carver, Stack};

pub struct Trip<'a> {
    pub nodes: Stack<'a, u32>,
    /// Whether the last call made it shorter.
    pub is_promising: bool,
}

impl<'a> Trip<'a> {
    pub fn new(carver: &mut Carver<'a>, nodes: u32) -> Self {
        Self { nodes: carver.stack(nodes as usize), is_promising: false }
    }

    pub fn copy(&mut self, other: &Trip) {
        self.nodes.replace(&other.nodes);
        self.is_promising = other.is_promising;
    }
}
