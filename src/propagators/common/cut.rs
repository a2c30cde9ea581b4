//! Cuts: the arcs that lead out of a set of nodes. Once they are removed, they are a reason.

use crate::engine::Why;
use crate::graph::Link;
use crate::store::{GraphVar, Literal, Step, Store, View};

/// Removes the nodes outside a set.
#[inline]
pub fn remove_outside(store: &mut Store, graph: &GraphVar, is_inside: impl Fn(u32) -> bool) -> Step {
    (0..graph.nodes).filter(|&node| !is_inside(node)).try_for_each(|node| store.set(!graph.node(node)))
}

/// Removes the arcs whose ends lie in different sets.
pub fn remove_between(store: &mut Store, graph: &GraphVar, set_of: impl Fn(u32) -> u32) -> Step {
    let mut between = (0..graph.arcs).filter(|&arc| matches!(graph.ends(arc).map(&set_of), [a, b] if a != b));
    between.try_for_each(|arc| store.set(!graph.arc(arc)))
}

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
