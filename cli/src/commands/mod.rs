//! The subcommands. Each translates its flags into a model, and a solution into an answer.

pub mod alldiff;
mod degrees;
mod findings;
mod graph;
mod input;
mod loads;
mod network;
pub mod path;
mod revisit;
mod roads;
pub mod routes;
pub mod spanning_tree;
pub mod steiner;
pub mod subgraph;
mod sums;
pub mod timetable;
mod topics;
pub mod tour;
pub mod tree;
mod visits;
mod windows;

pub use graph::Shape;
pub use loads::Loads;
pub use network::Network;
pub use sums::Sum;
pub use topics::Topic;
pub use windows::Windows;
