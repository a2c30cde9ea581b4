//! The fewest components, direction ignored: those of the possible graph that hold a chosen node.
//!
//! With no more allowed, the others go, and the bridges and articulation points between chosen nodes stay. O(n + m).
//!
//! The search forest is kept as a witness. A change costs O(1) if it leaves the forest and its low points as they are,
//! and chooses no node behind a cut. 37 bytes a node.

use super::apart::{Apart, Ways};
use crate::arena::Carver;
use crate::engine::{Installer, Why, Witness, on};
use crate::graph::depth_first::DepthFirst;
use crate::graph::lowpoints::Lowpoints;
use crate::graph::{Digraph, NONE};
use crate::propagators::common::count;
use crate::store::{Event, GraphVar, Step, Store};
use crate::structure::total::Total;

struct Cuts<'a> {
    graph: GraphVar<'a>,
    components: Total,
    forest: Lowpoints<'a>,
    /// Whether nothing follows from choosing a node.
    is_safe: &'a mut [bool],
}

struct Work<'s> {
    edges: Digraph<'s>,
    search: DepthFirst<'s>,
    /// Whether a node's subtree holds a chosen node.
    holds: &'s mut [bool],
}

pub fn install<'a>(into: &mut Installer<'_, 'a>, graph: GraphVar<'a>, components: Total) {
    let (nodes, ways) = (graph.nodes as usize, Ways { graph, is_directed: false });
    let (forest, is_safe) = (Lowpoints::new(into.carver, nodes), into.carver.filled(nodes, false));
    let mut cuts = Cuts { graph, components, forest, is_safe };
    let mut witness = Witness::new(into, graph.nodes);
    let run = move |store: &mut Store, scratch: &mut Carver| {
        if !witness.stands(store, graph.nodes + graph.arcs, |event| cuts.matters(event)) {
            cuts.run(store, Work::new(scratch, &graph))?;
            witness.renew(store);
        }
        Ok(())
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
            holds: carver.filled(nodes, false),
        }
    }
}

impl Cuts<'_> {
    fn matters(&self, event: Event) -> bool {
        match event {
            Event::Literal(literal) if literal.is_positive() => {
                self.graph.node_by(literal).is_some_and(|node| !self.is_safe[node as usize])
            }
            Event::Literal(literal) => {
                self.graph.arc_of(literal).is_some_and(|arc| self.forest.rests_on(self.graph.ends(arc)))
            }
            Event::Bound { new, .. } => {
                matches!(self.components, Total::Equal(count) if count == new.integer())
            }
        }
    }

    fn run(&mut self, store: &mut Store, Work { mut edges, mut search, holds }: Work) -> Step {
        let graph = &self.graph;
        let others =
            |node| graph.around(store, node).map(|link| link.node).filter(move |&other| other != node);
        edges.load(graph.nodes, others, &store.stop)?;
        store.work += u64::from(graph.arcs) + 2 * edges.size() as u64;
        self.forest.find(&edges, graph.chosen_nodes(store), &mut search, &store.stop)?;
        let tops = self.forest.order().iter().filter(|&&node| self.forest.parent(node) == NONE);
        if self.components.at_least(store, tops.count() as u32)? {
            self.prune(store, holds)?;
        }
        self.find_safe_nodes(store);
        Ok(())
    }

    fn prune(&self, store: &mut Store, holds: &mut [bool]) -> Step {
        let Self { graph, forest, .. } = self;
        let mut unreached = (0..graph.nodes).filter(|&node| !forest.is_reached(node));
        unreached.try_for_each(|node| store.set(!graph.node(node)))?;
        for &node in forest.order().iter().rev() {
            let parent = forest.parent(node);
            if parent == NONE || !holds[node as usize] && !store.is_true(graph.node(node)) {
                continue;
            }
            holds[parent as usize] = true;
            if forest.hangs_by_parent(node) {
                store.set(graph.node(parent))?;
            }
            if forest.hangs_by_bridge(node) {
                let bridge = graph.around(store, node).find(|link| link.node == parent);
                bridge.into_iter().try_for_each(|link| store.set(graph.arc(link.arc)))?;
            }
        }
        Ok(())
    }

    /// Those with no bridge and no open articulation point on the way up to a chosen node. Each top is chosen.
    fn find_safe_nodes(&mut self, store: &Store) {
        let Self { graph, forest, is_safe, .. } = self;
        let is_chosen = |node| store.is_true(graph.node(node));
        is_safe.fill(false);
        for &node in forest.order() {
            let parent = forest.parent(node);
            let is_cut_off =
                || forest.hangs_by_parent(node) && (forest.hangs_by_bridge(node) || !is_chosen(parent));
            is_safe[node as usize] = is_chosen(node) || is_safe[parent as usize] && !is_cut_off();
        }
    }
}
