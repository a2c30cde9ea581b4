//! The reason why there are few strong components: cycles of chosen arcs, and removed nodes. O(n + m).

use crate::arena::Carver;
use crate::engine::Why;
use crate::graph::components::Condensation;
use crate::graph::flood::Flood;
use crate::graph::{Link, NONE};
use crate::store::{GraphVar, View};
use crate::structure::total::cite_first;

pub struct ChosenCycles<'s, 'a> {
    graph: GraphVar<'a>,
    components: Condensation<'s>,
    /// Along the arcs, and against them.
    floods: [Flood<'s>; 2],
}

impl<'s, 'a> ChosenCycles<'s, 'a> {
    pub fn new(carver: &mut Carver<'s>, graph: GraphVar<'a>) -> Self {
        let nodes = graph.nodes as usize;
        Self {
            graph,
            components: Condensation::new(carver, nodes, graph.arcs as usize),
            floods: [(); 2].map(|()| Flood::new(carver, nodes)),
        }
    }

    fn find_components(&mut self, why: &Why) -> Option<()> {
        let heads = |node| self.graph.chosen(why, self.graph.leaving(node)).map(|link| link.node);
        self.components.find(self.graph.nodes, heads, why.stop).ok()
    }

    /// Cites a cycle: the shortest through the supposed arc, if there is one.
    pub fn cite_cycle(mut self, why: &Why) -> Option<()> {
        let graph = self.graph;
        let arc = why.supposed_arc(&graph, true).or_else(|| {
            self.find_components(why)?;
            let is_inner = |[tail, head]: [u32; 2]| self.components.of(tail) == self.components.of(head);
            graph.chosen_arcs(why).find(|&arc| is_inner(graph.ends(arc)))
        })?;
        let ([tail, head], flood) = (graph.ends(arc), &mut self.floods[0]);
        flood.run(head, tail, |node| graph.chosen(why, graph.leaving(node)), why.stop).ok()?.then(|| {
            why.cite_all(flood.path_to(tail).map(|link| link.arc).chain([arc]).map(|arc| graph.arc(arc)))
        })
    }

    /// Cites that there are `lost` strong components fewer than nodes, if there are.
    pub fn cite_losses(mut self, why: &Why, mut lost: usize) -> Option<()> {
        self.find_components(why)?;
        let graph = &self.graph;
        // A tree out of one node and a tree into it hold a component together.
        for root in 0..graph.nodes {
            if lost == 0 || self.floods[0].has(root) {
                continue;
            }
            let is_inner = |link: &Link| self.components.of(link.node) == self.components.of(root);
            for (flood, offset) in self.floods.iter_mut().zip([0, graph.head_port(0)]) {
                flood.start(root);
                flood
                    .spread(
                        NONE,
                        |node| graph.chosen(why, graph.row(offset + node)).filter(is_inner),
                        why.stop,
                    )
                    .ok()?;
                let tree = flood.since(root).filter_map(|node| flood.path_to(node).next());
                why.cite_all(tree.map(|link| graph.arc(link.arc)));
            }
            lost = lost.saturating_sub(self.floods[0].since(root).count() - 1);
        }
        let removed = (0..graph.nodes).map(|node| !graph.node(node)).filter(|&removed| why.is_true(removed));
        cite_first(removed, lost, |removed| why.cite(removed))
    }
}
