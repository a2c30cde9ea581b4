//! The lengths between the points of a trip.

use core::cell::Cell;

use crate::arena::Carver;
use crate::graph::NONE;
use crate::graph::points::{KdTree, Ruler};
use crate::graph::tour::{Candidates, Distances, FORCE};

/// The candidates of a node, those that it may have besides for a long leg, and the lengths that it remembers.
const CANDIDATES: usize = 7;
pub const PARTNERS: usize = 4;
const REMEMBERED: usize = 8;

/// The nodes are the sites of the tree, and then the two ends. An end without an id is *open*: all its legs are free.
pub struct Space<'a> {
    pub tree: KdTree<'a>,
    /// The nodes between the ends.
    pub inner: u32,
    pub candidates: Candidates<'a>,
    /// Those of the latest ascent.
    pub prices: &'a mut [i64],
    /// Recent lengths, each with its greater node, in the row of its lesser.
    recent: &'a mut [Cell<(u32, i64)>],
}

impl<'a> Space<'a> {
    pub fn new(carver: &mut Carver<'a>, ruler: Ruler, inner: usize) -> Self {
        Self {
            tree: KdTree::new(carver, ruler, inner, 2),
            inner: inner as u32,
            candidates: Candidates::new(carver, inner + 2, CANDIDATES, CANDIDATES + PARTNERS),
            prices: carver.filled(inner + 2, 0),
            recent: carver.collect((inner + 2).saturating_mul(REMEMBERED), |_| Cell::new((NONE, 0))),
        }
    }

    /// The length of a leg, as if none were forced.
    #[inline]
    pub fn measure(tree: &KdTree, a: u32, b: u32) -> i64 {
        let (a, b) = (&tree.sites[a as usize], &tree.sites[b as usize]);
        if a.id == NONE || b.id == NONE || a.id == b.id { 0 } else { tree.ruler.length(a.place, b.place) }
    }

    #[inline(never)]
    fn remember(&self, low: u32, high: u32, slot: &Cell<(u32, i64)>) -> i64 {
        let length = if low >= self.inner { -FORCE } else { Self::measure(&self.tree, low, high) };
        slot.set((high, length));
        length
    }
}

impl Distances for Space<'_> {
    fn is_directed(&self) -> bool {
        false
    }

    #[inline]
    fn length(&self, from: u32, to: u32) -> i64 {
        let (low, high) = (from.min(to), from.max(to));
        let slot = &self.recent[low as usize * REMEMBERED + high as usize % REMEMBERED];
        if slot.get().0 == high { slot.get().1 } else { self.remember(low, high, slot) }
    }

    #[inline]
    fn is_below(&self, from: u32, to: u32, limit: i64) -> bool {
        let place = |node: u32| self.tree.sites[node as usize].place;
        (from.max(to) >= self.inner || self.tree.ruler.may_be_below(place(from), place(to), limit))
            && self.length(from, to) < limit
    }

    #[inline]
    fn price(&self, node: u32) -> i64 {
        self.prices[node as usize]
    }

    #[inline]
    fn near(&self, node: u32, _: usize) -> &[(u32, i64)] {
        self.candidates.of(node)
    }
}
