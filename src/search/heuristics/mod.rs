//! The primal heuristics, a file or folder each.

pub mod negotiation;
