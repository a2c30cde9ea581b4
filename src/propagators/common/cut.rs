//! A cut as a reason: the removed arcs that would lead out of a set of nodes.

use crate::engine::Why;
use crate::graph::Link;
use crate::store::{GraphVar, Literal, View};

/// Either of these rules out an arc. That of its far end comes first, since it serves for many arcs.
pub fn losses(graph: &GraphVar, link: Link) -> [Literal; 2] {
    [!graph.node(link.node), !graph.arc(link.arc)]
}

pub fn is_lost(view: &impl View, graph: &GraphVar, link: Link) -> bool {
    losses(graph, link).into_iter().any(|loss| view.is_true(loss))
}

/// Cites for each link that its arc or its far node is removed. `None` if one is still possible.
pub fn cite_closed(why: &Why, graph: &GraphVar, mut links: impl Iterator<Item = Link>) -> Option<()> {
    links.try_for_each(|link| why.cite_any(losses(graph, link)))
}
