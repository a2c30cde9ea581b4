//! The easy problems that are left when the rows are priced.

pub mod trees;
pub mod walks;
