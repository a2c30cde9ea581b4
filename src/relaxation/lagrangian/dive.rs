//! A dive for a good solution takes the edges that the recent solutions agree on, a batch between two rounds.

use core::cmp::Reverse;

use super::ascent::ONE;
use super::core::Core;
use super::edges::Edges;
use crate::arena::{Carver, Stack};
use crate::store::{Literal, Store};

/// A batch is one part in so many of the edges still to choose: of those that are nearly sure, or else of any.
const SURE_PART: usize = 6;
const DOUBTFUL_PART: usize = 32;

pub struct Dive<'a> {
    /// Edges with their shares, the likeliest last.
    batch: Stack<'a, (Reverse<i32>, u32)>,
    /// Whether the search has taken advice from here since it was at its base.
    pub is_followed: bool,
}

impl<'a> Dive<'a> {
    pub fn new(carver: &mut Carver<'a>, most: usize) -> Self {
        Self { batch: carver.stack(most), is_followed: false }
    }

    /// Whether the search is in the middle of a batch.
    pub fn is_under_way(&self) -> bool {
        self.is_followed && !self.batch.is_empty()
    }

    pub fn clear(&mut self) {
        self.batch.clear();
    }

    /// Makes a batch of arcs of the certified solution.
    pub fn plan(&mut self, core: &Core, edges: &Edges) {
        let taken = core
            .priced
            .taken
            .iter()
            .map(|&place| (Reverse(core.priced.means[place as usize]), core.ids[place as usize]));
        self.batch.clear();
        self.batch.extend(taken.filter(|&(_, edge)| edge < edges.graph.arcs));
        self.batch.sort_unstable();
        let (missing, sure) =
            (self.batch.len(), self.batch.partition_point(|&(share, _)| share.0 > ONE - ONE / 8));
        self.batch.truncate(sure.min(missing / SURE_PART).max(1 + missing / DOUBTFUL_PART));
        self.batch.reverse();
    }

    pub fn next(&mut self, store: &Store, edges: &Edges) -> Option<Literal> {
        self.is_followed = true;
        let next = core::iter::from_fn(|| self.batch.pop())
            .map(|(_, edge)| edges.literal(edge))
            .find(|&edge| store.is_open(edge));
        while self.batch.last().is_some_and(|&(_, edge)| !store.is_open(edges.literal(edge))) {
            self.batch.pop();
        }
        next
    }
}
