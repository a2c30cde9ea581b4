//! The [`Moves`](crate::local_search::Moves) of the local search, a file or folder for each structure.

mod forest;
mod list;
pub mod pieces;
pub mod routes;
mod span;
pub mod tours;
pub mod trees;
