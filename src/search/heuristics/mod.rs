//! The primal heuristics, a file or folder each.

pub mod characteristics;
pub mod cycle;
pub mod distinct_values;
pub mod forest;
pub mod labelled_path;
pub mod narrowing;
pub mod negotiation;
pub mod reduced_tree;
pub mod repair;
pub mod rounding;
pub mod steiner_tree;
pub mod way_up;
pub mod waypoints;
