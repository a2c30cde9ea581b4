//! Proposes a whole circuit, path or set of routes.
//!
//! Without the arcs at one anchor node a solution has no cycle, and every port has its exact degree.
//! A node that is left out fills its ports by a *skip* edge, numbered after the arcs. The depot of an
//! undirected path gets a second port, so that it takes one start and one end.

use super::{Kind, Walk};
use crate::arena::{Carver, Stack};
use crate::engine::{Filter, Installer, Request, Tier};
use crate::graph::weave::{Memory, Network, Size, Weave};
use crate::store::{GraphVar, Literal, Store};

struct Proposal<'a> {
    walk: Walk<'a>,
    memory: Memory<'a>,
}

fn size(graph: &GraphVar) -> Size {
    Size { nodes: graph.nodes, ports: graph.ports() + 1, edges: graph.arcs + graph.nodes }
}

pub fn install<'a>(into: &mut Installer<'_, 'a>, walk: Walk<'a>) {
    let size = size(&walk.graph);
    let memory = Memory::new(into.carver, size);
    into.add(Tier::Cheap, Proposal { walk, memory })
        .guides(2 * size.nodes as usize)
        .scratch(|carver| Weave::new(carver, size));
}

impl Filter for Proposal<'_> {
    fn propose(
        &mut self,
        store: &mut Store,
        scratch: &mut Carver,
        request: &mut Request,
        budget: u64,
        proposal: &mut Stack<Literal>,
    ) {
        let (walk, graph) = (&self.walk, &self.walk.graph);
        let Some(anchor) = walk.anchor(store) else { return };
        let first_end = match walk.kind {
            Kind::Path { first_end } if !graph.directed => first_end,
            _ => graph.arcs,
        };
        let mut weave = Weave::new(scratch, size(graph));
        if weave.run(
            &Cover { walk, graph, store, anchor, first_end },
            &mut self.memory,
            request.random,
            budget,
        ) {
            let literal = |edge: u32| {
                edge.checked_sub(graph.arcs).map_or_else(|| graph.arc(edge), |node| !graph.node(node))
            };
            proposal.extend(weave.chosen().map(literal));
        }
        store.work += weave.work();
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

impl Network for Cover<'_> {
    fn size(&self) -> Size {
        size(self.graph)
    }

    fn target(&self) -> Option<u32> {
        None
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
        let [tail, head] =
            edge.checked_sub(self.graph.arcs).map_or_else(|| self.graph.ends(edge), |node| [node; 2]);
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
        (edge < self.graph.arcs).then(|| self.graph.ends(edge)).filter(|ends| !ends.contains(&self.anchor))
    }
}
