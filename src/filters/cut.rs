//! A cut as a reason: the removed arcs that would lead out of a set of nodes.

use crate::engine::Why;
use crate::graph::Link;
use crate::store::GraphVar;

/// Cites for each link that its arc or its far node is removed. `None` if one is still possible.
pub fn cite_closed(why: &Why, graph: &GraphVar, mut links: impl Iterator<Item = Link>) -> Option<()> {
    links.try_for_each(|link| why.cite_any([!graph.node(link.node), !graph.arc(link.arc)]))
}
