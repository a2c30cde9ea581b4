//! The constraints. Each is a record that, at sealing, installs one or more filters.
//!
//! Posting a constraint is what links its code: sealing knows only the [`Constraint`] trait. A
//! constraint that is stronger with the degrees or weights of its graph finds them in [`Posted`].

pub mod alldifferent;
pub mod cardinality;
pub mod characteristics;
pub mod circuit;
pub mod comparison;
pub mod connectivity;
pub mod cost;
pub mod count;
pub mod custom;
pub mod cut;
pub mod degree;
pub mod domain;
pub mod ends;
pub mod fewest;
pub mod hall;
pub mod lookup;
pub mod negotiation;
pub mod once;
pub mod order;
pub mod posted;
pub mod rivals;
pub mod sharing;
pub mod smallest;
pub mod spanning;
pub mod steiner;
pub mod sum;
pub mod switch;
pub mod total;
pub mod tree;
pub mod values;
pub mod walk;

pub use posted::{Constraint, Graphs, Posted, Shape};

/// The item, if there is just one.
pub fn only<T>(mut items: impl Iterator<Item = T>) -> Option<T> {
    items.next().filter(|_| items.next().is_none())
}

/// Reads a table that has an item for each index, or one for all.
pub fn each<T: Copy>(table: &[T], index: u32) -> T {
    table[(index as usize).min(table.len() - 1)]
}
