//! A list of different nodes or routes, which is emptied in constant time.

use core::ops::Deref;

use crate::arena::{Carver, Stack};
use crate::graph::NONE;

pub struct List<'a> {
    nodes: Stack<'a, u32>,
    /// That of a node which is not listed may be anything.
    places: Stack<'a, u32>,
}

impl<'a> List<'a> {
    pub fn new(carver: &mut Carver<'a>, nodes: usize) -> Self {
        Self { nodes: carver.stack(nodes), places: carver.stack(nodes) }
    }

    /// Readies it for a search.
    pub fn reset(&mut self) {
        self.places.refill(self.places.capacity(), NONE);
        self.clear();
    }

    pub fn clear(&mut self) {
        self.nodes.clear();
    }

    #[inline]
    pub fn has(&self, node: u32) -> bool {
        self.nodes.get(self.places[node as usize] as usize) == Some(&node)
    }

    #[inline]
    pub fn insert(&mut self, node: u32) {
        if !self.has(node) {
            self.places[node as usize] = self.nodes.len() as u32;
            self.nodes.push(node);
        }
    }

    pub fn remove(&mut self, node: u32) {
        if self.has(node)
            && let Some(last) = self.nodes.pop().filter(|&last| last != node)
        {
            let place = self.places[node as usize];
            (self.nodes[place as usize], self.places[last as usize]) = (last, place);
        }
    }
}

impl Deref for List<'_> {
    type Target = [u32];

    fn deref(&self) -> &[u32] {
        &self.nodes
    }
}
