//! The [`Moves`](crate::local_search::Moves) of the local search, a file or folder for each structure.

pub mod routes;
