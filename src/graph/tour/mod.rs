//! Short round trips: a first one, good candidate legs, and the search that shortens it.
//!
//! Where a trip has *ends*, they are its last two nodes, and a forced leg from the second to the first closes it. That makes
//! one problem of a path, whose ends stand for its first and last node, and a circuit, whose ends are two halves of one node.

mod ascent;
mod candidates;
mod exchange;
mod fragments;
mod kick;
mod lin_kernighan;
mod list;

pub use ascent::{Ascent, FIRST_STEPS};
pub use candidates::Candidates;
pub use fragments::Fragments;
pub use lin_kernighan::LinKernighan;

/// A leg is forced by being shorter by this much, and barred by being longer. No length is further from 0 than a few times this.
pub const FORCE: i64 = 1 << 54;

/// A tail and a head.
pub type Leg = [u32; 2];

pub trait Distances {
    /// A directed trip never has a stretch turned round.
    fn is_directed(&self) -> bool;

    fn length(&self, from: u32, to: u32) -> i64;

    /// Whether a length is below a limit, which may be quicker to tell.
    #[inline]
    fn is_below(&self, from: u32, to: u32, limit: i64) -> bool {
        self.length(from, to) < limit
    }

    /// A few nodes that are good to come before `node` (`side` 0) or after it (1), with the lengths of those legs.
    fn near(&self, node: u32, side: usize) -> &[(u32, i64)];

    /// What the search adds to each leg at a node when it judges an open chain. That changes no trip's rank, and the prices of an
    /// [`Ascent`] make it a better judge.
    fn price(&self, _node: u32) -> i64 {
        0
    }

    /// Whether `may_swap` has to be asked. The trip must then be directed.
    fn is_ordered(&self) -> bool {
        false
    }

    /// Whether the second stretch may come before the first.
    fn may_swap(&mut self, _first: &[u32], _second: &[u32]) -> bool {
        true
    }

    /// Whether legs pay *tolls* beside their lengths, which depend on the other legs of the trip.
    fn has_tolls(&self) -> bool {
        false
    }

    /// What the tolls would rise by.
    fn toll(&self, _dropped: &[Leg], _added: &[Leg]) -> i64 {
        0
    }

    /// Tells of a change of the trip, and returns what the tolls have risen by.
    fn exchange(&mut self, _dropped: &[Leg], _added: &[Leg]) -> i64 {
        0
    }
}
