//! The subcommands. Each translates its flags into a model, and a solution into an answer.

mod graph;
pub mod path;
pub mod tour;
pub mod tree;
mod visits;
