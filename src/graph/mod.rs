//! Adjacency arrays and plain graph algorithms. Nothing here knows of variables.
//!
//! Each algorithm is a workspace, carved for a largest size. Most can then run any number of times.
//! None recurses. Whole-graph algorithms read a [`Digraph`], a compact copy of the arcs that are
//! still possible. Those of [`nearby`] read the graph itself.

pub mod adjacency;
pub mod assignment;
pub mod buckets;
pub mod cheapest;
pub mod closure;
pub mod colouring;
pub mod components;
pub mod depth_first;
pub mod detours;
pub mod digraph;
pub mod dominators;
pub mod fenwick;
pub mod flood;
pub mod greedy_forest;
pub mod hash;
pub mod hash_chains;
pub mod hitting;
pub mod intervals;
pub mod labelling;
pub mod link_cut;
pub mod lowpoints;
pub mod matching;
pub mod min_cut;
pub mod nearby;
pub mod nearest;
pub mod pairs;
pub mod points;
pub mod q_routes;
pub mod random;
pub mod rows;
pub mod shortest;
pub mod sort;
pub mod sorted;
pub mod steiner;
pub mod stop;
pub mod tour;
pub mod union_find;

#[cfg(test)]
#[path = "../../tests/internal/graph.rs"]
mod tests;

pub use adjacency::{Adjacency, Link};
pub use digraph::Digraph;
pub use random::Random;

/// Reads words that will soon be needed. On a large graph these cache misses overlap, where those
/// of a loop that branches on each word would queue.
#[inline]
fn prefetch(words: impl Iterator<Item = u32>) {
    core::hint::black_box(words.fold(0, |all, word| all ^ word));
}

/// Gives each node of a tree an interval that holds those of its subtree, as a start and a size.
/// Node 0 is the root, each other comes after its parent, and `spans` comes in as `[0, 1]` for all.
fn lay_out_subtrees(spans: &mut [[u32; 2]], parent: impl Fn(usize) -> u32) {
    for node in (1..spans.len()).rev() {
        let parent = parent(node) as usize;
        spans[node][0] = spans[parent][1];
        spans[parent][1] += spans[node][1];
    }
    for node in 1..spans.len() {
        spans[node][0] += spans[parent(node) as usize][0];
    }
}

/// How many nodes ahead to prefetch for at once.
const PREFETCH_BATCH: usize = 64;

/// No node, no arc, no index.
pub const NONE: u32 = u32::MAX;
