//! A depth-first forest of an undirected multigraph, with its low points (Tarjan 1972). O(n + m).

use super::depth_first::{DepthFirst, Visitor};
use super::stop::{Stop, Stoppable};
use super::{Digraph, NONE};
use crate::arena::{Carver, Stack};

#[derive(Clone, Copy)]
struct Point {
    number: u32,
    /// The least number that an edge out of the subtree reaches, the tree edge aside.
    low: u32,
    parent: u32,
    /// The tree edge is met once from below. A second edge to the parent is a parallel one.
    met_parent: bool,
}

const UNSEEN: Point = Point { number: NONE, low: NONE, parent: NONE, met_parent: false };

pub struct Lowpoints<'a> {
    points: &'a mut [Point],
    order: Stack<'a, u32>,
}

impl<'a> Lowpoints<'a> {
    pub fn new(carver: &mut Carver<'a>, nodes: usize) -> Self {
        Self { points: carver.filled(nodes, UNSEEN), order: carver.stack(nodes) }
    }

    /// Searches from each of `starts` in turn. `graph` lists each edge at both ends.
    pub fn find(
        &mut self,
        graph: &Digraph,
        starts: impl Iterator<Item = u32>,
        search: &mut DepthFirst,
        stop: &Stop,
    ) -> Stoppable {
        self.points.fill(UNSEEN);
        self.order.clear();
        for start in starts {
            search.run(graph, start, self, stop)?;
        }
        Ok(())
    }

    /// The reached nodes, each before its subtree.
    pub fn order(&self) -> &[u32] {
        &self.order
    }

    /// `NONE` for a start.
    pub fn parent(&self, node: u32) -> u32 {
        self.points[node as usize].parent
    }

    pub fn is_reached(&self, node: u32) -> bool {
        self.points[node as usize].number != NONE
    }

    /// Whether every way out of the subtree leads to the parent. The node has one.
    pub fn hangs_by_parent(&self, node: u32) -> bool {
        let point = self.points[node as usize];
        point.low >= self.points[point.parent as usize].number
    }

    /// Whether the edge to the parent is the only one out of the subtree.
    pub fn hangs_by_bridge(&self, node: u32) -> bool {
        let point = self.points[node as usize];
        point.parent != NONE && point.low == point.number
    }
}

impl Visitor for Lowpoints<'_> {
    fn meet(&mut self, from: u32, to: u32) -> bool {
        let number = self.points[to as usize].number;
        if number == NONE {
            let number = self.order.len() as u32;
            self.points[to as usize] = Point { number, low: number, parent: from, met_parent: false };
            self.order.push(to);
            return true;
        }
        if let Some(point) = self.points.get_mut(from as usize) {
            if to == point.parent && !point.met_parent {
                point.met_parent = true;
            } else {
                point.low = point.low.min(number);
            }
        }
        false
    }

    fn leave(&mut self, node: u32, parent: u32) {
        let low = self.points[node as usize].low;
        if let Some(point) = self.points.get_mut(parent as usize) {
            point.low = point.low.min(low);
        }
    }
}
