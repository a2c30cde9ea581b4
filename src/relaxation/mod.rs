//! The relaxations: bounds on the weight of a graph, and what reduced costs rule out.

pub mod labelling;
pub mod lagrangian;
pub mod program;
pub mod q_routes;
pub mod shortest_paths;
pub mod steiner;
pub mod volume;
