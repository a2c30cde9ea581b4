//! The branchers, a file each.

pub mod activity;
pub mod along_labels;
pub mod dive;
pub mod fewest_arcs;
pub mod first_open;
pub mod fractional;
pub mod narrowest_bounds;
pub mod next_stop;
pub mod shared_values;
pub mod shortest_path;
pub mod smallest_domain;
pub mod steiner_node;
pub mod strong;
pub mod switches;
