//! Builds a whole forest for `tree`, within the limits on children and on the number of trees.
//!
//! A loop is an edge to a virtual root, whose port is the row of all loops. Then a solution is a
//! spanning tree in which every port keeps to its limits. It serves `spanning_tree` too, with no virtual root.

use crate::engine::{Context, Heuristic, Installer};
use crate::graph::greedy_forest::{GreedyForest, Memory, Network, Size};
use crate::graph::stop::Stoppable;
use crate::store::{GraphVar, Store};
use crate::structure::Posted;
use crate::structure::domain::Domain;
use crate::structure::total::narrowed;

struct Forests<'a> {
    graph: Posted<'a>,
    trees: Option<Domain<'a>>,
    memory: Memory<'a>,
}

fn size(graph: &GraphVar) -> Size {
    Size { nodes: graph.nodes + 1, ports: graph.ports() + 1, edges: graph.arcs }
}

pub fn install<'a>(into: &mut Installer<'_, 'a>, graph: Posted<'a>, trees: Option<Domain<'a>>) {
    if !into.uses.heuristics {
        return;
    }
    let memory = Memory::new(into.carver, size(&graph.var));
    into.heuristic(Forests { graph, trees, memory })
        .scratch(|carver| GreedyForest::new(carver, size(&graph.var)));
}

impl Heuristic for Forests<'_> {
    fn run(&mut self, store: &mut Store, context: &mut Context, budget: u64) -> Stoppable {
        let Context { scratch, random, .. } = context;
        let graph = &self.graph.var;
        let trees = self.trees.map(|trees| narrowed(trees.some_range(store, random)));
        let mut forest = GreedyForest::new(scratch, size(graph));
        if forest.run(
            &Forest { posted: &self.graph, graph, store, trees },
            &self.memory,
            random,
            budget,
            &store.stop,
        )? {
            graph.choose_only(store, forest.taken());
        }
        forest.remember(&mut self.memory);
        store.work += forest.work();
        Ok(())
    }
}

struct Forest<'s> {
    posted: &'s Posted<'s>,
    graph: &'s GraphVar<'s>,
    store: &'s Store<'s>,
    trees: Option<(u32, u32)>,
}

impl Network for Forest<'_> {
    fn size(&self) -> Size {
        size(self.graph)
    }

    fn target(&self) -> Option<u32> {
        Some(self.graph.nodes - u32::from(self.trees.is_none()))
    }

    fn root(&self) -> u32 {
        if self.trees.is_some() { self.graph.ports() } else { 0 }
    }

    fn limits(&self, port: u32) -> (u32, u32) {
        if port == self.graph.ports() {
            return self.trees.unwrap_or((0, 0));
        }
        if self.trees.is_none() {
            let (low, high) = narrowed(self.posted.degree_range(self.store, port));
            return (low.max((self.graph.nodes > 1).into()), high);
        }
        if self.graph.directed && port < self.graph.nodes {
            return (1, 1);
        }
        let (low, high) = self.posted.child_range(self.store, self.graph.node_of(port), false);
        let parent = u32::from(!self.graph.directed);
        (low + parent, high + parent)
    }

    fn at(&self, port: u32) -> impl Iterator<Item = (u32, u32)> {
        let (graph, root) = (self.graph, self.graph.ports());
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
        [tail, if tail == head { self.graph.ports() } else { self.graph.head_port(head) }]
    }

    fn nodes(&self, edge: u32) -> Option<[u32; 2]> {
        let [tail, head] = self.graph.ends(edge);
        Some([tail, if tail == head { self.graph.nodes } else { head }])
    }
}
