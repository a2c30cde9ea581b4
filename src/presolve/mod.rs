//! What sealing makes of a model. From the structure on each graph it chooses the relaxations, branchers and heuristics
//! that go with a constraint's propagators.
//!
//! It is reached through the constraints' records, so that a program links only what it can have use for.

pub mod characteristics;
mod connectivity;
mod integers;
mod orders;
mod shapes;

pub use shapes::{CIRCUIT, LAGRANGIAN, PATH, ROUTES};
