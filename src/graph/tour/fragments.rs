//! A first trip: paths that grow by the shortest legs (Bentley 1992), and are then strung together.

use super::Leg;
use crate::arena::{Carver, Stack};
use crate::graph::NONE;
use crate::graph::sort::sort_by_key;
use crate::graph::stop::{Stop, Stoppable};

#[derive(Clone, Copy)]
struct Node {
    /// In a directed trip, the one before and the one after.
    links: [u32; 2],
    /// At the end of a fragment, its other end.
    far: u32,
    is_listed: bool,
}

pub struct Fragments<'a> {
    nodes: Stack<'a, Node>,
    order: Stack<'a, u32>,
    is_directed: bool,
}

impl<'a> Fragments<'a> {
    pub fn new(carver: &mut Carver<'a>, nodes: usize, legs: usize) -> Self {
        Self { nodes: carver.stack(nodes), order: carver.stack(legs), is_directed: false }
    }

    /// Leaves only the leg between the ends.
    pub fn reset(&mut self, is_directed: bool) {
        self.nodes.clear();
        let count = self.nodes.spare() as u32;
        self.nodes.extend((0..count).map(|far| Node { links: [NONE; 2], far, is_listed: false }));
        self.is_directed = is_directed;
        self.join([count - 1, count - 2]);
    }

    /// The free link of a node for a leg on that side.
    fn vacancy(&self, node: u32, side: usize) -> Option<usize> {
        let mut sides = [side, 1 - side].into_iter().take(if self.is_directed { 1 } else { 2 });
        sides.find(|&side| self.nodes[node as usize].links[side] == NONE)
    }

    /// Adds a leg if it joins two fragments, and tells whether it does.
    pub fn join(&mut self, [tail, head]: Leg) -> bool {
        let [first, last] = [tail, head].map(|end| self.nodes[end as usize].far);
        let sides = self.vacancy(tail, 1).zip(self.vacancy(head, 0)).filter(|_| first != head);
        let Some((out, into)) = sides else { return false };
        (self.nodes[tail as usize].links[out], self.nodes[head as usize].links[into]) = (head, tail);
        (self.nodes[first as usize].far, self.nodes[last as usize].far) = (last, first);
        true
    }

    /// Tries legs by a rising key.
    pub fn grow<K: Ord>(&mut self, legs: &[Leg], key: impl Fn(usize) -> K, stop: &Stop) -> Stoppable {
        self.order.clear();
        self.order.extend(0..legs.len() as u32);
        sort_by_key(&mut self.order, |&leg| (key(leg as usize), leg), stop)?;
        for index in 0..legs.len() {
            self.join(legs[self.order[index] as usize]);
        }
        Ok(())
    }

    /// Whether a fragment that is not listed yet can begin with this node.
    pub fn is_entry(&self, node: u32) -> bool {
        !self.nodes[node as usize].is_listed && self.vacancy(node, 0).is_some()
    }

    /// Lists the fragment with that entry, and returns its last node.
    pub fn list(&mut self, entry: u32, trip: &mut Stack<u32>) -> u32 {
        let (mut before, mut node) = (NONE, entry);
        while node != NONE {
            trip.push(node);
            let Node { links: [a, b], is_listed, .. } = &mut self.nodes[node as usize];
            (*is_listed, before, node) = (true, node, *a ^ *b ^ before);
        }
        before
    }
}
