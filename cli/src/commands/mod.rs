//! The subcommands. Each translates its flags into a model, and a solution into an answer.

pub mod alldiff;
mod degrees;
mod graph;
pub mod path;
pub mod spanning_tree;
pub mod steiner;
pub mod subgraph;
pub mod timetable;
pub mod tour;
pub mod tree;
mod visits;

pub use graph::Shape;
