//! The searches for rows that the relaxation breaks.

pub mod blossoms;
pub mod subtours;
