//! The constraints on integers and literals.

pub mod alldifferent;
pub mod cardinality;
pub mod comparison;
pub mod element;
pub mod linear;
pub mod values;
