//! Bounds on the weight of a graph, and what reduced costs rule out.

pub mod lagrangian;
pub mod steiner;
