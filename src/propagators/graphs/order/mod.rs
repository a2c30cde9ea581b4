//! Constraints on the order that a path, a set of routes or a tree gives its nodes.
//!
//! They work on a directed graph. For an undirected one they are posted on its orientation.

pub mod accumulate;
pub mod lineage;
pub mod loads;
pub mod precedences;
mod sweep;
