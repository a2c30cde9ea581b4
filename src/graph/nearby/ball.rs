//! The nodes that a breadth-first search has reached. Unlike a [`Flood`](crate::graph::flood::Flood) it takes O(1) to set up.

use core::cell::Cell;

use super::{Budget, Near, keep};
use crate::arena::{Carver, Stack};
use crate::graph::{Link, NONE};

/// For each node, a bit for each ball that holds it.
pub struct Marks<'a>(&'a mut [u8]);

/// Hands out eight balls at most.
pub struct Room<'s> {
    nodes: usize,
    marks: &'s [Cell<u8>],
    pub budget: &'s Budget,
    used: u32,
}

/// A link to a node, and the place in the ball of the node that it comes from.
#[derive(Clone, Copy)]
pub(super) struct Reached {
    pub link: Link,
    pub from: u32,
}

pub struct Ball<'s> {
    marks: &'s [Cell<u8>],
    bit: u8,
    reached: Stack<'s, Reached>,
    /// How many nodes `pop` has given.
    pub(super) popped: u32,
}

impl<'a> Marks<'a> {
    pub fn new(carver: &mut Carver<'a>, nodes: u32) -> Self {
        Self(carver.filled(nodes as usize, 0))
    }

    pub fn room<'s>(&'s mut self, budget: &'s Budget) -> Room<'s> {
        Room { nodes: self.0.len(), marks: Cell::from_mut(&mut *self.0).as_slice_of_cells(), budget, used: 0 }
    }
}

impl<'s> Room<'s> {
    /// The scratch space of a workspace for so many nodes.
    pub fn measure(nodes: u32, layout: impl for<'m> FnOnce(&mut Carver<'m>, &mut Room<'m>)) -> usize {
        let budget = &Budget::new(0);
        Carver::measure(|carver| {
            layout(carver, &mut Room { nodes: nodes as usize, marks: &[], budget, used: 0 })
        })
    }

    /// The capacity for a list of nodes that need not hold more than `most`.
    pub fn at_most(&self, most: usize) -> usize {
        self.nodes.min(most)
    }

    pub fn ball<'c: 's>(&mut self, carver: &mut Carver<'c>, most: usize) -> Ball<'s> {
        self.used += 1;
        debug_assert!(self.used <= u8::BITS, "each ball has a bit");
        Ball {
            marks: self.marks,
            bit: 1 << (self.used - 1),
            reached: carver.stack(self.at_most(most)),
            popped: 0,
        }
    }
}

impl Ball<'_> {
    pub fn clear(&mut self) {
        for reached in self.reached.iter() {
            self.marks[reached.link.node as usize].update(|marks| marks & !self.bit);
        }
        self.reached.clear();
        self.popped = 0;
    }

    /// Makes it hold one node alone.
    pub fn start(&mut self, node: u32) -> Near {
        self.clear();
        self.add(node)
    }

    #[inline]
    pub fn has(&self, node: u32) -> bool {
        self.marks[node as usize].get() & self.bit != 0
    }

    /// Does nothing if it has the node.
    #[inline]
    pub fn add(&mut self, node: u32) -> Near {
        self.reach(Reached { link: Link { arc: NONE, node }, from: NONE })
    }

    #[inline]
    pub(super) fn reach(&mut self, reached: Reached) -> Near {
        if !self.has(reached.link.node) {
            keep(&mut self.reached, reached)?;
            self.marks[reached.link.node as usize].update(|marks| marks | self.bit);
        }
        Ok(())
    }

    /// Gives each node once, the oldest first.
    #[inline]
    pub fn pop(&mut self) -> Option<u32> {
        let node = self.reached.get(self.popped as usize)?.link.node;
        self.popped += 1;
        Some(node)
    }

    /// A link of the node that was popped last.
    #[inline]
    pub(super) fn onwards(&self, link: Link) -> Reached {
        Reached { link, from: self.popped - 1 }
    }

    pub fn nodes(&self) -> impl ExactSizeIterator<Item = u32> + DoubleEndedIterator + Clone {
        self.reached.iter().map(|reached| reached.link.node)
    }

    /// How a node of the ball was reached. It takes the time of the search since.
    pub(super) fn find(&self, node: u32) -> Reached {
        *self.reached.iter().rfind(|reached| reached.link.node == node).expect("a node of the ball")
    }

    /// The links that lead back to the start.
    pub(super) fn back(&self, mut reached: Reached) -> impl Iterator<Item = Link> {
        core::iter::from_fn(move || {
            let (arc, from) = (reached.link.arc, *self.reached.get(reached.from as usize)?);
            reached = from;
            Some(Link { arc, node: from.link.node })
        })
    }
}

impl Drop for Ball<'_> {
    fn drop(&mut self) {
        self.clear();
    }
}
