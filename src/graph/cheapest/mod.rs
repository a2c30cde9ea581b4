//! The cheapest spanning tree, arborescence and cycle cover, each solved again and again under changing
//! weights, and each with the price of deciding an edge the other way.

mod arborescence;
mod cover;
mod heaps;
mod merges;
mod pieces;
mod spanning;
#[cfg(test)]
#[path = "../../../tests/internal/cheapest.rs"]
mod tests;

pub use arborescence::Arborescence;
pub use cover::{Cover, Head};
pub use spanning::{Role, Spanning};

use crate::arena::Stack;
use crate::graph::stop::{Stop, Stoppable};

/// The reduced cost of an edge that no solution takes.
pub const NEVER: i64 = i64::MAX;

/// With n nodes, n times any weight stays below this. [`Spanning`] needs only that no sum of weights overflows.
pub const WEIGHT_ROOM: i64 = 1 << 57;

/// A node's part in a quick bound on a reduced cost. That is no less than the edge's weight, less `own` of both its ends and
/// the greater `shared`.
#[derive(Clone, Copy)]
pub struct Relief {
    pub own: i64,
    pub shared: i64,
}

/// An open edge goes by its place in the list that was loaded.
pub trait Cheapest {
    /// Takes the edges that every solution has, and those that it may have. Returns false if the former clash.
    fn load(&mut self, fixed: &[[u32; 2]], open: &[[u32; 2]]) -> bool;

    /// After `load`, starts from where an earlier solve ended, if that saves time.
    fn recall(&mut self, _memory: &[Head]) {}

    fn remember(&self, _memory: &mut [Head]) {}

    /// Does about `budget` work towards a solve. Returns whether one would now be quick.
    fn warm_up(&mut self, _weights: &[i64], _budget: u64, _stop: &Stop) -> Stoppable<bool> {
        Ok(true)
    }

    /// Adds the open edges of a cheapest solution to `taken`. Returns false if there is none.
    fn solve(&mut self, weights: &[i64], taken: &mut Stack<u32>, stop: &Stop) -> Stoppable<bool>;

    /// Prepares the calls below, after `solve` and with its arguments.
    fn certify(&mut self, _weights: &[i64], _taken: &[u32]) {}

    /// No solution with this edge is cheaper than the cheapest plus this. It may be an edge that was not loaded.
    /// Then the answers hold for the larger graph, provided that none of them is negative.
    fn reduced_cost(&self, ends: [u32; 2], weight: i64) -> i64;

    fn relief(&self, node: u32, is_head: bool) -> Relief;

    /// Lists taken edges without which every solution is dearer by more than `slack`.
    fn indispensable(
        &mut self,
        _weights: &[i64],
        _taken: &[u32],
        _slack: i64,
        _found: &mut Stack<u32>,
        _stop: &Stop,
    ) -> Stoppable {
        Ok(())
    }

    /// The work done since the last call.
    fn work(&mut self) -> u64;
}
