//! The constraints on graphs.

pub mod characteristics;
pub mod circuit;
pub mod connectivity;
pub mod degree;
pub mod ends;
pub mod order;
pub mod sharing;
pub mod spanning;
pub mod tree;
