//! What sealing makes of a model. It finds how integers are defined, and from the structure on each graph it chooses the
//! relaxations, branchers and heuristics that go with a constraint's propagators.
//!
//! That choice is reached through the constraints' records, so that a program links only what it can have use for.

mod characteristics;
mod connectivity;
mod integers;
mod objective;
mod orders;
mod shapes;

pub use objective::Definitions;
pub use shapes::{CIRCUIT, LAGRANGIAN, PATH, ROUTES};
