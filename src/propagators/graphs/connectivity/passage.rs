//! What all ways from some roots to the chosen nodes pass: dominators, and the arcs that are a dominator's only
//! way in. O(m log n).
//!
//! From one chosen node of a strong component, and back to it, these are the strong articulation points and strong
//! bridges that part two chosen nodes (Italiano, Laura and Santaroni 2012).

use crate::arena::Carver;
use crate::graph::depth_first::DepthFirst;
use crate::graph::dominators::Dominators;
use crate::graph::{Digraph, Link};
use crate::store::{GraphVar, Step, Store};
use crate::structure::only;

pub struct Passage<'s> {
    /// It has one more node, which leads to the roots.
    pub steps: Digraph<'s>,
    pub search: DepthFirst<'s>,
    dominators: Dominators<'s>,
}

impl<'s> Passage<'s> {
    pub fn new(carver: &mut Carver<'s>, graph: &GraphVar) -> Self {
        let (nodes, arcs) = (graph.nodes as usize + 1, graph.arcs as usize);
        Self {
            steps: Digraph::new(carver, nodes, arcs + nodes),
            search: DepthFirst::new(carver, nodes),
            dominators: Dominators::new(carver, nodes, arcs),
        }
    }

    /// Chooses what the ways pass that follow the arcs, or else go against them, and keep to one `region`.
    pub fn require(
        &mut self,
        store: &mut Store,
        graph: &GraphVar,
        (roots, is_forward): (impl Iterator<Item = u32>, bool),
        region: impl Fn(u32) -> u32,
    ) -> Step {
        let port = |node, is_out| if is_out { node } else { graph.head_port(node) };
        let region = &region;
        let next = |node| {
            graph
                .neighbours(store, port(node, is_forward))
                .filter(move |&other| region(other) == region(node))
        };
        self.steps.load(graph.nodes, next, &store.stop)?;
        self.steps.push(roots);
        self.dominators.find(&self.steps, graph.nodes, &mut self.search, &store.stop)?;
        store.work += u64::from(graph.arcs) + 4 * self.steps.size() as u64;
        for (node, above) in self.dominators.bottom_up().filter(|&(_, above)| above != graph.nodes) {
            if !store.is_true(graph.node(node)) {
                continue;
            }
            store.stop.visit()?;
            store.set(graph.node(above))?;
            let is_way_in = |link: &Link| {
                region(link.node) == region(node)
                    && self.is_reached(link.node)
                    && !self.dominators.dominates(node, link.node)
            };
            let ways = graph.possible(store, graph.row(port(node, !is_forward))).filter(is_way_in);
            only(ways).into_iter().try_for_each(|link| store.set(graph.arc(link.arc)))?;
        }
        Ok(())
    }

    pub fn is_reached(&self, node: u32) -> bool {
        self.dominators.dominates(node, node)
    }
}
