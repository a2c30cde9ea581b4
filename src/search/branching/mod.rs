//! The branchers, a file each.

pub mod activity;
pub mod fewest_arcs;
pub mod first_open;
pub mod smallest_domain;
