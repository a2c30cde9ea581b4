//! Counts of the graph that the chosen arcs and their ends form, after Beldiceanu, Petit and Rochart (2005).
//!
//! Each has a lower and an upper bound, and rules that prune where one is tight. They assume that no chosen node is
//! left without an arc, which `normal` sees to.

pub mod invariants;
pub mod nodes;
pub mod normal;
pub mod pairing;
pub mod sinks;
