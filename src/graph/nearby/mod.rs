//! Searches that stay near a change, and cost what they visit whatever the size of the graph.
//!
//! They read the graph itself and no copy. All that lasts between them is a byte of marks for each node, which they leave
//! clear. One that outruns its [`Budget`] or its room gives up, and its caller falls back on a whole pass.

mod ball;
pub mod bottleneck;
pub mod ranks;
mod searches;

pub use ball::{Ball, Marks, Room};
pub use searches::{End, Searches};

use core::cell::Cell;

use super::Link;
use crate::arena::Stack;

/// A search has given up.
#[derive(Clone, Copy)]
pub struct TooFar;

pub type Near<T = ()> = Result<T, TooFar>;

/// The work that some searches may do together, in arcs looked at.
pub struct Budget {
    most: u64,
    spent: Cell<u64>,
}

impl Budget {
    pub fn new(most: u64) -> Self {
        Self { most, spent: Cell::new(0) }
    }

    pub fn spent(&self) -> u64 {
        self.spent.get()
    }

    /// Counts work that cannot be broken off.
    #[inline]
    pub fn charge(&self, work: usize) {
        self.spent.set(self.spent() + work as u64);
    }

    #[inline]
    pub fn spend(&self, work: usize) -> Near {
        self.charge(work);
        if self.spent() <= self.most { Ok(()) } else { Err(TooFar) }
    }
}

/// A directed graph, as a search walks it.
pub trait Ways {
    /// The arcs out of a node, or else those into it. It charges the budget for them.
    fn links(&self, node: u32, is_forward: bool) -> impl Iterator<Item = Link>;
}

/// Pushes an item, or gives up for want of room.
#[inline]
pub fn keep<T>(stack: &mut Stack<T>, item: T) -> Near {
    (stack.spare() > 0).then(|| stack.push(item)).ok_or(TooFar)
}
