//! The workspaces of the plain functions.

use crate::arena::Carver;
use crate::graph::colouring::balance::Balance;
use crate::graph::colouring::vizing::Vizing;
use crate::graph::intervals::Intervals;
use crate::solver::colouring::bipartite_layout;

pub const KEYS: &str = "alldifferent_bounds.intervals colouring.nodes colouring.edges colouring.colours";

/// The largest that the counts ask for.
pub fn workspace(count: super::Count) -> usize {
    let (nodes, edges) = (count("colouring.nodes"), count("colouring.edges"));
    Carver::measure(|carver| Intervals::new(carver, count("alldifferent_bounds.intervals")))
        .max(Carver::measure(|carver| bipartite_layout(carver, nodes, edges)))
        .max(Carver::measure(|carver| Vizing::new(carver, nodes, edges)))
        .max(Carver::measure(|carver| {
            Balance::new(carver, nodes, edges, edges.max(count("colouring.colours")))
        }))
}
