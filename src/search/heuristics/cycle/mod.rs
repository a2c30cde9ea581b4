//! Builds a whole circuit, path or set of routes.
//!
//! A solution has no cycle but for its last arc, or for the arcs at a shared depot, and every port has
//! its exact degree.
//! A node that is left out fills its ports by a *skip* edge, numbered after the arcs. The depot of an
//! undirected path gets a second port, so that it takes one start and one end.

mod folded;

use crate::engine::{Context, Heuristic, Installer};
use crate::graph::greedy_forest::{GreedyForest, Memory, Network, Size};
use crate::graph::stop::Stoppable;
use crate::store::{GraphVar, Store};
use crate::structure::walk::{Kind, Walk};
use folded::{Folded, Pairs};

struct Cycles<'a> {
    walk: Walk<'a>,
    /// Of the plain graph and of the folded one, which take turns.
    memories: [Memory<'a>; 2],
    folds_next: bool,
}

fn size(graph: &GraphVar) -> Size {
    Size { nodes: graph.nodes, ports: graph.ports() + 1, edges: graph.arcs + graph.nodes }
}

pub fn install<'a>(into: &mut Installer<'_, 'a>, walk: Walk<'a>) {
    if !into.uses.heuristics {
        return;
    }
    let size = size(&walk.graph);
    let memories = [size.edges, if walk.graph.directed { size.edges } else { 0 }]
        .map(|edges| Memory::new(into.carver, Size { edges, ..size }));
    into.heuristic(Cycles { walk, memories, folds_next: true }).scratch(|carver| {
        (
            GreedyForest::new(carver, size),
            Pairs::new(carver, &walk.graph),
            carver.stack::<u32>(size.nodes as usize),
        )
    });
}

impl Heuristic for Cycles<'_> {
    fn run(&mut self, store: &mut Store, context: &mut Context, budget: u64) -> Stoppable {
        let Context { scratch, random, .. } = context;
        let (walk, graph) = (&self.walk, &self.walk.graph);
        let Some(anchor) = walk.anchor(store) else { return Ok(()) };
        let first_end = match walk.kind {
            Kind::Path { first_end } if !graph.directed => first_end,
            _ => graph.arcs,
        };
        let (mut forest, mut pairs) = (GreedyForest::new(scratch, size(graph)), Pairs::new(scratch, graph));
        let cover = Cover { walk, graph, store, anchor, first_end };
        // Only one cycle can be unfolded, so routes are then taken as a circuit.
        let (fewest, most) = walk.visits(store, anchor);
        let round = Cover {
            walk: &Walk { kind: walk.shared_depot().map_or(walk.kind, |_| Kind::Single), ..*walk },
            ..cover
        };
        let folds = self.folds_next && graph.directed && (fewest..=most).contains(&1) && pairs.find(&round);
        store.stop.poll(graph.arcs.into())?;
        let (folded, memory) =
            (Folded { cover: &round, pairs: &pairs }, &mut self.memories[usize::from(folds)]);
        if folds && forest.run(&folded, memory, random, budget, &store.stop)? {
            let mut cycle = scratch.stack(graph.nodes as usize);
            for arc in folded.unfold(&forest) {
                store.stop.visit()?;
                cycle.push(arc);
            }
            graph.choose_only(store, cycle.iter().copied());
        } else if !folds && forest.run(&cover, memory, random, budget, &store.stop)? {
            graph.choose_only(store, forest.taken().take_while(|&edge| edge < graph.arcs));
        }
        forest.remember(memory);
        self.folds_next = !folds;
        store.work += forest.work();
        Ok(())
    }
}

struct Cover<'s> {
    walk: &'s Walk<'s>,
    graph: &'s GraphVar<'s>,
    store: &'s Store<'s>,
    anchor: u32,
    /// The arcs from here on use the second port of the depot.
    first_end: u32,
}

impl Cover<'_> {
    fn ends(&self, edge: u32) -> [u32; 2] {
        edge.checked_sub(self.graph.arcs).map_or_else(|| self.graph.ends(edge), |node| [node; 2])
    }
}

impl Network for Cover<'_> {
    fn size(&self) -> Size {
        size(self.graph)
    }

    fn target(&self) -> Option<u32> {
        None
    }

    fn is_round(&self) -> bool {
        self.walk.shared_depot().is_none()
    }

    fn root(&self) -> u32 {
        self.anchor
    }

    fn limits(&self, port: u32) -> (u32, u32) {
        let is_split = self.first_end < self.graph.arcs;
        if port == self.graph.ports() {
            return (is_split.into(), is_split.into());
        }
        let (low, high) = self.walk.visits(self.store, self.graph.node_of(port));
        let each = if self.graph.directed || is_split && port == self.anchor { 1 } else { 2 };
        (each * low, each * high)
    }

    fn at(&self, port: u32) -> impl Iterator<Item = (u32, u32)> {
        let (graph, second) = (self.graph, self.graph.ports());
        let row = if port == second { self.anchor } else { port };
        let links = graph.row(row).iter().filter_map(move |&link| match link.arc >= self.first_end {
            true if row != self.anchor => Some((link.arc, second)),
            is_end => (is_end == (port == second)).then(|| (link.arc, graph.across(row, link))),
        });
        links.chain((port != second).then(|| (graph.arcs + graph.node_of(port), self.twin(port))))
    }

    fn twin(&self, port: u32) -> u32 {
        self.graph.twin(port)
    }

    fn value(&self, edge: u32) -> Option<bool> {
        match edge.checked_sub(self.graph.arcs) {
            Some(node) => self.store.value(!self.graph.node(node)),
            None => self.store.value(self.graph.arc(edge)),
        }
    }

    fn is_default(&self, edge: u32) -> bool {
        edge >= self.graph.arcs
    }

    fn ports(&self, edge: u32) -> [u32; 2] {
        let [tail, head] = self.ends(edge);
        [
            tail,
            if (self.first_end..self.graph.arcs).contains(&edge) {
                self.graph.ports()
            } else {
                self.graph.head_port(head)
            },
        ]
    }

    fn nodes(&self, edge: u32) -> Option<[u32; 2]> {
        (edge < self.graph.arcs)
            .then(|| self.graph.ends(edge))
            .filter(|ends| self.is_round() || !ends.contains(&self.anchor))
    }
}
