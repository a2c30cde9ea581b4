//! A compact directed graph, rebuilt for each pass.

use super::stop::{Stop, Stoppable};
use crate::arena::{Carver, Stack};

/// Successor lists, written one node after another. An undirected graph lists each edge twice.
pub struct Digraph<'a> {
    ends: Stack<'a, u32>,
    targets: Stack<'a, u32>,
}

impl<'a> Digraph<'a> {
    pub fn new(carver: &mut Carver<'a>, nodes: usize, arcs: usize) -> Self {
        let mut graph = Self { ends: carver.stack(nodes + 1), targets: carver.stack(arcs) };
        if !carver.is_measuring() {
            graph.ends.push(0);
        }
        graph
    }

    pub fn nodes(&self) -> u32 {
        self.ends.len() as u32 - 1
    }

    /// Nodes and arcs together: what one sweep costs.
    pub fn size(&self) -> usize {
        self.ends.len() + self.targets.len()
    }

    /// Keeps the first `nodes` nodes.
    pub fn truncate(&mut self, nodes: u32) {
        debug_assert!(nodes <= self.nodes());
        self.ends.truncate(nodes as usize + 1);
        self.targets.truncate(self.ends[self.ends.len() - 1] as usize);
    }

    /// Replaces all nodes by so many new ones.
    #[inline]
    pub fn load<I: Iterator<Item = u32>>(
        &mut self,
        nodes: u32,
        successors: impl Fn(u32) -> I,
        stop: &Stop,
    ) -> Stoppable {
        self.truncate(0);
        (0..nodes).try_for_each(|node| stop.visit().map(|()| self.push(successors(node))))
    }

    /// Appends a node.
    pub fn push(&mut self, successors: impl IntoIterator<Item = u32>) {
        self.targets.extend(successors);
        self.ends.push(self.targets.len() as u32);
    }

    pub fn successors(&self, node: u32) -> &[u32] {
        let [start, end] = self.span(node);
        &self.targets[start as usize..end as usize]
    }

    pub fn successors_mut(&mut self, node: u32) -> &mut [u32] {
        let [start, end] = self.span(node);
        &mut self.targets[start as usize..end as usize]
    }

    pub(super) fn span(&self, node: u32) -> [u32; 2] {
        [self.ends[node as usize], self.ends[node as usize + 1]]
    }

    pub(super) fn target(&self, index: u32) -> u32 {
        self.targets[index as usize]
    }
}
