//! Proposes a whole forest for `tree`, within the limits on children and on the number of trees.
//!
//! A loop is an edge to a virtual root, whose port is the row of all loops. Then a solution is a
//! spanning tree in which every port keeps to its limits.

use super::children;
use crate::arena::Carver;
use crate::engine::{Filter, Installer, Request, Tier};
use crate::filters::Posted;
use crate::filters::values::Domain;
use crate::graph::weave::{Memory, Network, Size, Weave};
use crate::store::{GraphVar, Store};

struct Proposal<'a> {
    graph: Posted<'a>,
    trees: Domain<'a>,
    memory: Memory<'a>,
}

fn size(graph: &GraphVar) -> Size {
    Size { nodes: graph.nodes + 1, ports: graph.ports() + 1, edges: graph.arcs }
}

pub fn install<'a>(into: &mut Installer<'_, 'a>, graph: Posted<'a>, trees: Domain<'a>) {
    let memory = Memory::new(into.carver, size(&graph.var));
    into.add(Tier::Cheap, Proposal { graph, trees, memory })
        .guides()
        .scratch(|carver| Weave::new(carver, size(&graph.var)));
}

impl Filter for Proposal<'_> {
    fn propose(&mut self, store: &mut Store, scratch: &mut Carver, request: &mut Request, budget: u64) {
        let graph = &self.graph.var;
        let trees = children::narrowed(self.trees.some_range(store, request.random));
        let mut weave = Weave::new(scratch, size(graph));
        if weave.run(
            &Forest { posted: &self.graph, graph, store, trees },
            &mut self.memory,
            request.random,
            budget,
        ) {
            graph.choose_only(store, weave.taken());
        }
        store.work += weave.work();
    }
}

struct Forest<'s> {
    posted: &'s Posted<'s>,
    graph: &'s GraphVar<'s>,
    store: &'s Store<'s>,
    trees: (u32, u32),
}

impl Network for Forest<'_> {
    fn size(&self) -> Size {
        size(self.graph)
    }

    fn target(&self) -> Option<u32> {
        Some(self.graph.nodes)
    }

    fn root(&self) -> u32 {
        self.graph.ports()
    }

    fn limits(&self, port: u32) -> (u32, u32) {
        if port == self.root() {
            return self.trees;
        }
        if self.graph.directed && port < self.graph.nodes {
            return (1, 1);
        }
        let (low, high) = children::range(self.posted, self.store, self.graph.node_of(port), false);
        let parent = u32::from(!self.graph.directed);
        (low + parent, high + parent)
    }

    fn at(&self, port: u32) -> impl Iterator<Item = (u32, u32)> {
        let (graph, root) = (self.graph, self.root());
        graph.row(port).iter().filter_map(move |&link| match port {
            _ if port == root => Some((link.arc, link.node)),
            _ if link.node != graph.node_of(port) => Some((link.arc, graph.across(port, link))),
            _ => (port < graph.nodes).then_some((link.arc, root)),
        })
    }

    fn twin(&self, port: u32) -> u32 {
        self.graph.twin(port)
    }

    fn value(&self, edge: u32) -> Option<bool> {
        self.store.value(self.graph.arc(edge))
    }

    fn ports(&self, edge: u32) -> [u32; 2] {
        let [tail, head] = self.graph.ends(edge);
        [tail, if tail == head { self.root() } else { self.graph.head_port(head) }]
    }

    fn nodes(&self, edge: u32) -> Option<[u32; 2]> {
        let [tail, head] = self.graph.ends(edge);
        Some([tail, if tail == head { self.graph.nodes } else { head }])
    }
}
