//! Graph constraints that prune, explain and search in memory that the caller owns.
//!
//! Describe a graph whose nodes and arcs may or may not be chosen, and say what shape the chosen
//! part must have. A [`Solver`] then removes what cannot be chosen, fixes what must be, says why,
//! and can search for the best choice. The crate needs neither `std` nor `alloc`.
//!
//! ```
//! use core::mem::MaybeUninit;
//! use secateur::{Direction, Outcome, Solver};
//!
//! let mut buffer = [MaybeUninit::uninit(); 32 * 1024];
//! let mut solver = Solver::with_buffer(&mut buffer);
//!
//! // An arc points from a child to its parent, and a root takes its loop.
//! let graph = solver.graph(Direction::Directed, 3, &[0, 1, 2, 2], &[0, 0, 0, 1])?;
//! let one = solver.integer(1, 1)?;
//! solver.tree(graph, one)?;
//! let cost = solver.weight(graph, &[0, 4, 9, 3])?;
//! solver.seal()?;
//!
//! assert_eq!(solver.minimize(cost, [])?, Outcome::Optimal);
//! assert_eq!(solver.value(cost)?, 7);
//! assert!(solver.chosen_arcs(graph)?.eq([0, 1, 3]));
//! # Ok::<(), secateur::Error>(())
//! ```
#![no_std]
#![warn(missing_docs)]

#[cfg(test)]
extern crate std;

mod arena;
mod engine;
mod graph;
mod local_search;
mod presolve;
mod propagators;
mod relaxation;
mod rows;
mod search;
mod separators;
mod simplex;
mod solver;
mod store;
mod structure;

pub use engine::Effort;
pub use graph::points::{Metric, Point, Ruler};
pub use propagators::custom::{CustomFilter, Halted, Scope};
pub use propagators::integers::comparison::Relation;
pub use rows::HostRow as Row;
pub use search::{Outcome, Part};
pub use solver::{
    Consistency, Culprit, Direction, Error, ErrorKind, Generator, Overfull, School, Shortage, Solver,
    alldifferent_bounds, balance_colours, buffer_size, characteristic_bounds, colour_bipartite,
    colour_simple,
};
pub use store::{Fact, Graph, Integer, Literal};
pub use structure::{Characteristic, Degree, Growth, Visit};
