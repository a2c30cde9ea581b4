//! Two lower bounds on the fewest elements that meet each of some sets. The exact number is NP-hard.
//! O(s + n log n), for n sets and elements and s entries.

use core::cmp::Reverse;

use super::{Digraph, NONE};
use crate::arena::{Carver, Stack};

#[derive(Clone, Copy)]
struct Element {
    last_set: u32,
    sets: u32,
    /// The packed set that it is in, or `NONE`.
    packed_in: u32,
}

pub struct Hitting<'a> {
    sets: Digraph<'a>,
    elements: &'a mut [Element],
    order: Stack<'a, u32>,
}

impl<'a> Hitting<'a> {
    /// There are no more sets than elements.
    pub fn new(carver: &mut Carver<'a>, elements: usize, entries: usize) -> Self {
        Self {
            sets: Digraph::new(carver, elements, entries),
            elements: carver.filled(elements, Element { last_set: NONE, sets: 0, packed_in: NONE }),
            order: carver.stack(elements),
        }
    }

    /// Adds a set, in which an element may stand several times.
    pub fn push(&mut self, elements: impl Iterator<Item = u32>) {
        let set = self.sets.nodes();
        self.sets.push(elements.filter(|&element| {
            let element = &mut self.elements[element as usize];
            let is_new = core::mem::replace(&mut element.last_set, set) != set;
            element.sets += u32::from(is_new);
            is_new
        }));
    }

    /// Packs disjoint sets, the smallest first, and counts them.
    pub fn pack(&mut self) -> u32 {
        self.order.clear();
        self.order.extend(0..self.sets.nodes());
        self.order.sort_unstable_by_key(|&set| (self.sets.successors(set).len(), set));
        let mut packed = 0;
        for &set in self.order.iter() {
            let elements = self.sets.successors(set);
            if !elements.iter().any(|&element| self.is_packed(element)) {
                elements.iter().for_each(|&element| self.elements[element as usize].packed_in = set);
                packed += 1;
            }
        }
        packed
    }

    /// How many of the most frequent elements it takes to occur as often as there are sets.
    pub fn by_frequency(&mut self) -> u32 {
        self.order.clear();
        self.order.extend(self.elements.iter().map(|element| element.sets).filter(|&sets| sets > 0));
        self.order.sort_unstable_by_key(|&sets| Reverse(sets));
        let mut left = self.sets.nodes();
        let needed = self.order.iter().take_while(|&&sets| {
            let rest = left.saturating_sub(sets);
            core::mem::replace(&mut left, rest) > 0
        });
        needed.count() as u32
    }

    pub fn is_packed(&self, element: u32) -> bool {
        self.elements[element as usize].packed_in != NONE
    }

    /// Whether `pack` has taken a set. They are numbered as they came.
    pub fn is_set_packed(&self, set: u32) -> bool {
        self.sets.successors(set).first().is_none_or(|&first| self.elements[first as usize].packed_in == set)
    }

    pub fn is_in_any(&self, element: u32) -> bool {
        self.elements[element as usize].sets > 0
    }
}
