//! The fewest components, direction ignored: those of the possible graph that hold a chosen node.
//!
//! With no more allowed, the others go, and the bridges and articulation points between chosen nodes stay. O(n + m).

use super::apart::{Apart, Ways};
use crate::arena::Carver;
use crate::engine::{Installer, Why, on};
use crate::graph::depth_first::DepthFirst;
use crate::graph::lowpoints::Lowpoints;
use crate::graph::{Digraph, NONE};
use crate::propagators::common::count;
use crate::store::{GraphVar, Step, Store};
use crate::structure::total::Total;

struct Work<'s> {
    edges: Digraph<'s>,
    search: DepthFirst<'s>,
    forest: Lowpoints<'s>,
    /// Whether a node's subtree holds a chosen node.
    holds: &'s mut [bool],
}

pub fn install<'a>(into: &mut Installer<'_, 'a>, graph: GraphVar<'a>, components: Total) {
    let ways = Ways { graph, is_directed: false };
    let run = move |store: &mut Store, scratch: &mut Carver| {
        Work::new(scratch, &graph).run(store, &graph, components)
    };
    let explain = move |why: &mut Why, scratch: &mut Carver| {
        Apart::new(scratch, ways).cite(why, components.cite_too_many(why), |_| false)
    };
    count::install(into, &graph, (components, on::SHRINKING), run, explain)
        .scratch(|carver| Work::new(carver, &graph))
        .scratch(|carver| Apart::new(carver, ways));
}

impl<'s> Work<'s> {
    fn new(carver: &mut Carver<'s>, graph: &GraphVar) -> Self {
        let nodes = graph.nodes as usize;
        Self {
            edges: Digraph::new(carver, nodes, 2 * graph.arcs as usize),
            search: DepthFirst::new(carver, nodes),
            forest: Lowpoints::new(carver, nodes),
            holds: carver.filled(nodes, false),
        }
    }

    fn run(&mut self, store: &mut Store, graph: &GraphVar, components: Total) -> Step {
        for node in 0..graph.nodes {
            store.stop.visit()?;
            self.edges.push(graph.around(store, node).map(|link| link.node).filter(|&other| other != node));
        }
        store.work += u64::from(graph.arcs) + 2 * self.edges.size() as u64;
        self.forest.find(&self.edges, graph.chosen_nodes(store), &mut self.search, &store.stop)?;
        let tops = self.forest.order().iter().filter(|&&node| self.forest.parent(node) == NONE);
        if !components.at_least(store, tops.count() as u32)? {
            return Ok(());
        }
        let mut unreached = (0..graph.nodes).filter(|&node| !self.forest.is_reached(node));
        unreached.try_for_each(|node| store.set(!graph.node(node)))?;
        for &node in self.forest.order().iter().rev() {
            let parent = self.forest.parent(node);
            if parent == NONE || !self.holds[node as usize] && !store.is_true(graph.node(node)) {
                continue;
            }
            self.holds[parent as usize] = true;
            if self.forest.hangs_by_parent(node) {
                store.set(graph.node(parent))?;
            }
            if self.forest.hangs_by_bridge(node) {
                let bridge = graph.around(store, node).find(|link| link.node == parent);
                bridge.into_iter().try_for_each(|link| store.set(graph.arc(link.arc)))?;
            }
        }
        Ok(())
    }
}
