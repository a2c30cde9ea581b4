//! The constraints, a file or folder each. A constraint is a record that, at sealing, installs one or more propagators.
//!
//! Posting a constraint is what links its code: sealing knows only the [`Constraint`](crate::structure::Constraint)
//! trait.

pub mod common;
pub mod custom;
pub mod graphs;
pub mod integers;
pub mod switch;
