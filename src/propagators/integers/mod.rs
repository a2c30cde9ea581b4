//! The constraints on integers and literals.

pub mod alldifferent;
pub mod arithmetic;
pub mod cardinality;
pub mod compared_ends;
pub mod comparison;
pub mod cumulative;
pub mod element;
pub mod extremum;
pub mod linear;
pub mod reified;
pub mod table;
pub mod values;
