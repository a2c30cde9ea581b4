//! In a tree, one node is an ancestor of another, or is not.
//!
//! Either way the lower node's way up has a goal: the other node, without passing that one's own
//! ancestors, or any root, without passing the other node. Each node on all such ways keeps only the
//! arcs that lead on. Sound. O(m log n).

use crate::arena::Carver;
use crate::engine::{Delivery, Installer, Propagator, Tier, Why, on};
use crate::graph::depth_first::DepthFirst;
use crate::graph::dominators::Dominators;
use crate::graph::flood::Flood;
use crate::graph::{Digraph, Link, NONE};
use crate::store::{GraphVar, Step, Store, View};

#[derive(Clone, Copy)]
pub struct Lineage<'a> {
    pub graph: GraphVar<'a>,
    pub upper: u32,
    pub lower: u32,
    pub is_ancestor: bool,
}

impl<'a> Lineage<'a> {
    pub fn install_propagator(&self, into: &mut Installer<'_, 'a>) {
        into.add(Tier::Check, *self)
            .watch_graph(&self.graph, on::ARCS, Delivery::Wake)
            .scratch(|carver| (self.barriers(carver), self.workspace(carver)))
            .scratch(|carver| self.floods(carver));
    }

    /// A loop leads to a virtual node above all roots.
    pub fn parent(&self, node: u32, link: Link) -> u32 {
        if link.node == node { self.graph.nodes } else { link.node }
    }

    pub fn goal(&self) -> u32 {
        if self.is_ancestor { self.upper } else { self.graph.nodes }
    }

    pub fn barriers<'s>(&self, carver: &mut Carver<'s>) -> &'s mut [bool] {
        carver.filled(self.graph.nodes as usize + 1, false)
    }

    fn workspace<'s>(&self, carver: &mut Carver<'s>) -> (Digraph<'s>, Dominators<'s>, DepthFirst<'s>) {
        let (nodes, arcs) = (self.graph.nodes as usize + 1, self.graph.arcs as usize);
        (
            Digraph::new(carver, nodes, arcs),
            Dominators::new(carver, nodes, arcs),
            DepthFirst::new(carver, nodes),
        )
    }

    fn floods<'s>(&self, carver: &mut Carver<'s>) -> [Flood<'s>; 3] {
        [(); 3].map(|()| Flood::new(carver, self.graph.nodes as usize + 1))
    }

    /// The chosen arc out of a node.
    fn way_up(&self, store: &impl View, node: u32) -> Option<&Link> {
        self.graph.leaving(node).iter().find(|link| store.is_true(self.graph.arc(link.arc)))
    }

    /// Marks the nodes that the way up may not pass.
    pub fn barred<'s>(&self, store: &Store, scratch: &mut Carver<'s>) -> &'s [bool] {
        let (barred, graph) = (self.barriers(scratch), &self.graph);
        let chosen_parent =
            |&node: &u32| Some(self.way_up(store, node)?.node).filter(|&parent| parent != node);
        if self.is_ancestor {
            core::iter::successors(chosen_parent(&self.upper), chosen_parent)
                .for_each(|node| barred[node as usize] = true);
        }
        barred[if self.is_ancestor { graph.nodes } else { self.upper } as usize] = true;
        barred
    }
}

impl Propagator for Lineage<'_> {
    fn propagate(&mut self, store: &mut Store, scratch: &mut Carver) -> Step {
        let (graph, goal, barred) = (&self.graph, self.goal(), self.barred(store, scratch));
        let (mut reversed, mut dominators, mut search) = self.workspace(scratch);
        let is_free = |&node: &u32| !barred[node as usize];
        (0..graph.nodes)
            .for_each(|node| reversed.push(graph.neighbours(store, graph.head_port(node)).filter(is_free)));
        reversed.push(graph.possible(store, graph.loops()).map(|link| link.node).filter(is_free));
        dominators.find(&reversed, goal, &mut search, &store.stop)?;
        store.work += u64::from(graph.arcs) + 4 * reversed.size() as u64;
        if !dominators.dominates(goal, self.lower) {
            return store.fail();
        }
        for node in (0..graph.nodes).filter(|&node| node != goal && dominators.dominates(node, self.lower)) {
            for &link in graph.leaving(node) {
                let parent = self.parent(node, link);
                if !dominators.dominates(goal, parent) || dominators.dominates(node, parent) {
                    store.set(!graph.arc(link.arc))?;
                }
            }
        }
        Ok(())
    }

    /// Finds the nodes that the way up can reach, and cites what parts them from those that could lead to the goal.
    fn explain(&self, why: &mut Why, scratch: &mut Carver) -> Option<()> {
        let (why, graph, goal) = (&*why, &self.graph, self.goal());
        let [mut above, mut reached, mut beyond] = self.floods(scratch);
        above
            .run(
                self.upper,
                NONE,
                |node| self.way_up(why, node).filter(|_| self.is_ancestor).copied().into_iter(),
                why.stop,
            )
            .ok()?;
        let steps = |node: u32| {
            let is_end = node == graph.nodes || above.has(node);
            let row = if is_end {
                &[]
            } else {
                self.way_up(why, node).map_or(graph.leaving(node), core::slice::from_ref)
            };
            graph.possible(why, row).map(move |link| Link { node: self.parent(node, link), ..link })
        };
        (!reached.run(self.lower, goal, steps, why.stop).ok()?).then_some(())?;
        let highest = above.nodes().filter(|&node| reached.has(node)).last();
        highest
            .into_iter()
            .for_each(|node| why.cite_all(above.path_to(node).map(|link| graph.arc(link.arc))));

        let children = |node: u32| {
            let row = if node == graph.nodes { graph.loops() } else { graph.entering(node) };
            row.iter().copied().filter(|link| !why.is_free(!graph.arc(link.arc)))
        };
        beyond
            .run(
                goal,
                NONE,
                |node| children(node).filter(|link| !reached.has(link.node) && link.node != self.upper),
                why.stop,
            )
            .ok()?;
        for node in reached.nodes().filter(|&node| node != graph.nodes && !above.has(node)) {
            let exits = graph.leaving(node).iter().filter(|&&link| beyond.has(self.parent(node, link)));
            let mut exits =
                exits.map(|link| !graph.arc(link.arc)).filter(|&exit| !why.is_free(exit)).peekable();
            match self.way_up(why, node).filter(|_| exits.peek().is_some()) {
                Some(link) => why.cite(graph.arc(link.arc)),
                None => why.cite_all(exits),
            }
        }
        Some(())
    }
}
