//! The order in which to pass bounds along chosen arcs.
//!
//! Taken change by change, each arc of a long chain would start a wave of its own along the rest. So once
//! a level has many changes, a propagator leaves the rest to a few sweeps in this order.

use crate::arena::{Carver, Stack};
use crate::graph::Link;
use crate::store::{GraphVar, Store};

/// A bound can move once for each arc chosen before or after its node. Room is kept for so many.
const CHANGES_A_NODE: usize = 256;

pub struct Sweep<'s> {
    order: Stack<'s, u32>,
    is_listed: &'s mut [bool],
}

/// The bound changes to reserve for an integer at each node.
pub fn bound_changes(graph: &GraphVar) -> usize {
    let nodes = graph.nodes as usize;
    nodes.saturating_mul(CHANGES_A_NODE.min(2 * nodes))
}

/// Whether this level has had enough changes to pay for a sweep.
pub fn is_due(store: &Store, graph: &GraphVar) -> bool {
    store.now().saturating_sub(store.level_start) > (graph.nodes + graph.arcs) / 2
}

impl<'s> Sweep<'s> {
    pub fn new(carver: &mut Carver<'s>, graph: &GraphVar) -> Self {
        Self {
            order: carver.stack(graph.nodes as usize),
            is_listed: carver.filled(graph.nodes as usize, false),
        }
    }

    /// Lists all nodes, each before those that its chosen arcs lead to, except round a cycle. `rows` gives the
    /// links after a node and those before it.
    pub fn order<'r>(
        &mut self,
        store: &Store,
        graph: &GraphVar,
        rows: impl Fn(u32) -> [&'r [Link]; 2],
    ) -> &[u32] {
        let chosen =
            |node, side: usize| graph.chosen(store, rows(node)[side]).filter(move |link| link.node != node);
        let sources = (0..graph.nodes).filter(|&node| chosen(node, 1).next().is_none());
        for start in sources.chain(0..graph.nodes) {
            let mut next = self.order.len();
            self.list(start);
            while let Some(&node) = self.order.get(next) {
                chosen(node, 0).for_each(|link| self.list(link.node));
                next += 1;
            }
        }
        &self.order
    }

    fn list(&mut self, node: u32) {
        if !core::mem::replace(&mut self.is_listed[node as usize], true) {
            self.order.push(node);
        }
    }
}
