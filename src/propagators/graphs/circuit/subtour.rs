//! The reason against a subtour: the chain that an arc closes, and a chosen node outside.
//!
//! A node of the chain needs only to have no way out of it. Where that takes few removed arcs they are cited, and not
//! the chain's own: such a reason holds for any order of the same nodes.

use crate::arena::Carver;
use crate::engine::Why;
use crate::graph::flood::Flood;
use crate::graph::{Link, NONE};
use crate::store::{GraphVar, View};

/// The most removed arcs that may stand for a node's chosen ones.
const MOST_REMOVED: usize = 3;

pub struct Subtour<'s> {
    flood: Flood<'s>,
    is_inside: &'s mut [bool],
}

/// Cites three chosen arcs at a node, if it has so many. A loop counts twice.
fn cite_fork(why: &Why, graph: &GraphVar, node: u32) -> Option<()> {
    let chosen = || graph.incident(node).filter(|link| why.is_true(graph.arc(link.arc)));
    (chosen().map(|link| 1 + u32::from(link.node == node)).sum::<u32>() > 2)
        .then(|| why.cite_all(chosen().take(3).map(|link| graph.arc(link.arc))))
}

impl<'s> Subtour<'s> {
    pub fn new(carver: &mut Carver<'s>, graph: &GraphVar) -> Self {
        let nodes = graph.nodes as usize;
        Self { flood: Flood::new(carver, nodes), is_inside: carver.filled(nodes, false) }
    }

    /// Refutes a chosen arc that is not at the `shared` depot, which may be `NONE`.
    pub fn refute(mut self, why: &Why, graph: &GraphVar, shared: u32, closing: u32) -> Option<()> {
        let [last, first] = graph.ends(closing);
        let is_chosen =
            |link: &Link| link.arc != closing && link.node != shared && why.is_true(graph.arc(link.arc));
        why.cite_any([graph.arc(closing)])?;
        let found =
            self.flood.run(first, last, |node| graph.incident(node).filter(is_chosen), why.stop).ok()?.then(
                || {
                    self.is_inside[last as usize] = true;
                    self.flood.path_to(last).for_each(|link| self.is_inside[link.node as usize] = true);
                },
            );
        match found.and_then(|()| if shared == NONE { self.cite_outsider(why, graph) } else { Some(()) }) {
            Some(()) => self.cite_chain(why, graph, last),
            None => cite_fork(why, graph, first).or_else(|| cite_fork(why, graph, last)),
        }
    }

    fn cite_outsider(&self, why: &Why, graph: &GraphVar) -> Option<()> {
        let outside = (0..graph.nodes).filter(|&node| !self.is_inside[node as usize]);
        let arcs = outside.clone().flat_map(|node| graph.incident(node)).map(|link| graph.arc(link.arc));
        why.cite_any(outside.map(|node| graph.node(node))).or_else(|| why.cite_any(arcs))
    }

    /// Cites the arcs from `node` out of the chain, if they are all removed and few.
    fn cite_shut_in(&self, why: &Why, graph: &GraphVar, node: u32) -> bool {
        let exits = graph.leaving(node).iter().filter(|link| !self.is_inside[link.node as usize]);
        let exits = exits.map(|link| !graph.arc(link.arc)).filter(|&exit| !why.is_free(exit));
        let is_shut_in =
            exits.clone().enumerate().all(|(before, exit)| before < MOST_REMOVED && why.holds(exit));
        is_shut_in.then(|| why.cite_all(exits)).is_some()
    }

    fn cite_chain(&self, why: &Why, graph: &GraphVar, last: u32) -> Option<()> {
        let (chain, arc) = (self.flood.path_to(last), |link: Link| graph.arc(link.arc));
        if graph.directed {
            // Then nothing leads out of the chain's nodes, unless its arcs clash anyway.
            let is_straight = chain.clone().all(|link| graph.ends(link.arc)[0] == link.node);
            let open = chain.filter(|link| !(is_straight && self.cite_shut_in(why, graph, link.node)));
            why.cite_all(open.map(arc));
            return Some(());
        }
        // Then the ends of the chain separate its inner nodes from the others, and so cannot be neighbours.
        let mut inner = chain.clone().zip(chain.clone().skip(1)).peekable();
        match inner.peek() {
            Some(&(link, _)) => why.cite_any([graph.node(link.node), arc(link)])?,
            None => why.cite_all(chain.map(arc)),
        }
        let open = inner.filter(|(link, _)| !self.cite_shut_in(why, graph, link.node));
        why.cite_all(open.flat_map(|(after, before)| [arc(after), arc(before)]));
        Some(())
    }
}
