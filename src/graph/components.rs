//! Strongly connected components, by the path-based method (Gabow 2000). O(n + m).

use super::depth_first::{DepthFirst, Visitor};
use super::stop::{Stop, Stoppable};
use super::{Digraph, NONE};
use crate::arena::{Carver, Stack};

/// Marks the label of a node whose component is known.
const DONE: u32 = 1 << 31;

/// Components are numbered so that no arc leads to a higher number.
pub struct Components<'a> {
    /// `NONE`, a place in `pending`, or `DONE` and a component.
    labels: &'a mut [u32],
    pending: Stack<'a, u32>,
    /// Where each unfinished component starts in `pending`.
    starts: Stack<'a, u32>,
    count: u32,
}

impl<'a> Components<'a> {
    pub fn new(carver: &mut Carver<'a>, nodes: usize) -> Self {
        Self {
            labels: carver.filled(nodes, NONE),
            pending: carver.stack(nodes),
            starts: carver.stack(nodes),
            count: 0,
        }
    }

    pub fn find(&mut self, graph: &Digraph, search: &mut DepthFirst, stop: &Stop) -> Stoppable {
        self.find_among(graph, |_| true, search, stop)
    }

    /// The same without the nodes that are not `inside`. Those share a number that no component has.
    pub fn find_among(
        &mut self,
        graph: &Digraph,
        inside: impl Fn(u32) -> bool,
        search: &mut DepthFirst,
        stop: &Stop,
    ) -> Stoppable {
        (0..).zip(&mut *self.labels).for_each(|(node, label)| {
            *label = if node < graph.nodes() && !inside(node) { NONE - 1 } else { NONE }
        });
        debug_assert!(graph.nodes() < DONE - 2, "labels stay apart from their marks");
        self.count = 0;
        for node in 0..graph.nodes() {
            search.run(graph, node, self, stop)?;
        }
        Ok(())
    }

    pub fn count(&self) -> u32 {
        self.count
    }

    pub fn of(&self, node: u32) -> u32 {
        self.labels[node as usize] & !DONE
    }
}

impl Visitor for Components<'_> {
    fn meet(&mut self, _: u32, to: u32) -> bool {
        let label = self.labels[to as usize];
        if label == NONE {
            self.labels[to as usize] = self.pending.len() as u32;
            self.starts.push(self.pending.len() as u32);
            self.pending.push(to);
            return true;
        }
        while self.starts.last().is_some_and(|&start| start > label) {
            self.starts.pop();
        }
        false
    }

    fn leave(&mut self, node: u32, _: u32) {
        let place = self.labels[node as usize];
        if self.starts.last() == Some(&place) {
            self.starts.pop();
            for &member in &self.pending[place as usize..] {
                self.labels[member as usize] = DONE | self.count;
            }
            self.pending.truncate(place as usize);
            self.count += 1;
        }
    }
}

/// A copy of some arcs, with its components.
pub struct Condensation<'a> {
    pub arcs: Digraph<'a>,
    search: DepthFirst<'a>,
    components: Components<'a>,
}

impl<'a> Condensation<'a> {
    pub fn new(carver: &mut Carver<'a>, nodes: usize, arcs: usize) -> Self {
        Self {
            arcs: Digraph::new(carver, nodes, arcs),
            search: DepthFirst::new(carver, nodes),
            components: Components::new(carver, nodes),
        }
    }

    pub fn find<I: Iterator<Item = u32>>(
        &mut self,
        nodes: u32,
        successors: impl Fn(u32) -> I,
        stop: &Stop,
    ) -> Stoppable {
        self.arcs.load(nodes, successors, stop)?;
        self.components.find(&self.arcs, &mut self.search, stop)
    }

    pub fn count(&self) -> u32 {
        self.components.count()
    }

    pub fn of(&self, node: u32) -> u32 {
        self.components.of(node)
    }
}
