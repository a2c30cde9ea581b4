//! Adjacency arrays and plain graph algorithms. Nothing here knows of variables.
//!
//! Each algorithm is a workspace, carved for a largest size and then run any number of times.
//! None recurses. Whole-graph algorithms read a [`Digraph`], a compact copy of the arcs that are
//! still possible.

pub mod adjacency;
pub mod assignment;
pub mod buckets;
pub mod components;
pub mod depth_first;
pub mod digraph;
pub mod dominators;
pub mod link_cut;
pub mod lowpoints;
pub mod random;
pub mod union_find;
pub mod weave;

#[cfg(test)]
mod tests;

pub use adjacency::{Adjacency, Link};
pub use digraph::Digraph;
pub use random::Random;

/// No node, no arc, no index.
pub const NONE: u32 = u32::MAX;
