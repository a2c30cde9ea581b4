//! The Lagrangian heuristics, which turn a relaxation's solution into one of the constraint.

mod exchange;
mod rooted;
mod tour;
mod tree;

pub use tour::TourRepair;
pub use tree::TreeRepair;
