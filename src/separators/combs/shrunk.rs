//! A point's undirected graph, in which sets of nodes have become one.

use super::super::ARCS_EACH;
use crate::arena::{Carver, Stack};
use crate::graph::rows::Rows;
use crate::graph::union_find::top;
use crate::graph::{NONE, Random};

/// An edge with this value is whole.
pub const WHOLE: f32 = 0.999;

pub struct Shrunk<'s> {
    edges: Stack<'s, ([u32; 2], f32)>,
    at: Rows<'s, (u32, f32)>,
    nodes: u32,
    /// The node that each of those it was loaded with is in, and the other way round.
    node_of: Stack<'s, u32>,
    members: Rows<'s, u32>,
    /// For each node one that it is about to be merged with, or itself, and a number for the moment.
    links: Stack<'s, u32>,
    numbers: Stack<'s, u32>,
    pub work: u64,
}

impl<'s> Shrunk<'s> {
    pub fn new(carver: &mut Carver<'s>, nodes: usize) -> Self {
        Self {
            edges: carver.stack(ARCS_EACH * nodes),
            at: Rows::new(carver, nodes, 2 * ARCS_EACH * nodes),
            nodes: 0,
            node_of: carver.stack(nodes),
            members: Rows::new(carver, nodes, nodes),
            links: carver.stack(nodes),
            numbers: carver.stack(nodes),
            work: 0,
        }
    }

    pub fn load(&mut self, nodes: u32, edges: impl Iterator<Item = ([u32; 2], f32)>) {
        self.edges.clear();
        let room = self.edges.spare();
        self.edges.extend(edges.take(room));
        self.nodes = nodes;
        for list in [&mut self.node_of, &mut self.links] {
            list.clear();
            list.extend(0..nodes);
        }
        self.merge();
    }

    pub fn nodes(&self) -> u32 {
        self.nodes
    }

    pub fn edges(&self) -> impl Iterator<Item = ([u32; 2], f32)> {
        self.edges.iter().copied()
    }

    /// A node's neighbours, each once, with the values of their edges.
    #[inline]
    pub fn at(&self, node: u32) -> &[(u32, f32)] {
        self.at.row(node)
    }

    pub fn members(&self, node: u32) -> impl Iterator<Item = u32> {
        self.members.row(node).iter().copied()
    }

    /// The node whose first member this is.
    pub fn led_by(&self, member: u32) -> Option<u32> {
        Some(self.node_of[member as usize]).filter(|&node| self.members.row(node)[0] == member)
    }

    fn index(&mut self) {
        let both = |&([a, b], value): &([u32; 2], f32)| [(a, (b, value)), (b, (a, value))];
        self.at.fill(self.nodes as usize, (0, 0.0), self.edges.iter().flat_map(both));
    }

    /// Merges the nodes as they are linked, and the edges that are then parallel.
    fn merge(&mut self) {
        self.work += 8 * (self.edges.len() + self.node_of.len()) as u64;
        self.numbers.refill(self.links.len(), NONE);
        self.nodes = 0;
        for node in 0..self.links.len() {
            let leader = top(&mut self.links, node as u32) as usize;
            if self.numbers[leader] == NONE {
                (self.numbers[leader], self.nodes) = (self.nodes, self.nodes + 1);
            }
            self.numbers[node] = self.numbers[leader];
        }
        let ends = self.edges.iter_mut().flat_map(|edge| &mut edge.0);
        ends.chain(self.node_of.iter_mut()).for_each(|node| *node = self.numbers[*node as usize]);
        self.members.fill(self.nodes as usize, 0, self.node_of.iter().copied().zip(0..));
        self.index();
        self.edges.clear();
        for node in 0..self.nodes {
            for &(other, value) in self.at.row(node).iter().filter(|edge| edge.0 > node) {
                match self.edges.get_mut(self.numbers[other as usize] as usize) {
                    Some((ends, known)) if *ends == [node, other] => *known += value,
                    _ => {
                        self.numbers[other as usize] = self.edges.len() as u32;
                        self.edges.push(([node, other], value));
                    }
                }
            }
        }
        self.index();
        self.links.clear();
        self.links.extend(0..self.nodes);
    }

    /// Makes each path of whole edges one edge.
    pub fn shrink_paths(&mut self) {
        let is_inner =
            |node: u32| self.at.row(node).len() == 2 && self.at.row(node).iter().all(|it| it.1 > WHOLE);
        for end in (0..self.nodes).filter(|&node| !is_inner(node)) {
            for &(first, _) in self.at.row(end) {
                let (mut previous, mut node) = (end, first);
                while is_inner(node) && self.links[node as usize] == node {
                    self.links[node as usize] = end;
                    (previous, node) = (node, self.at.row(node)[0].0 ^ self.at.row(node)[1].0 ^ previous);
                }
            }
        }
        self.merge();
    }

    /// Shrinks some pairs and triangles at random, of those that are crossed only twice, or hardly more.
    pub fn shrink_some(&mut self, random: &mut Random) {
        let (odds, slack) = (2 + random.below(4), [0.001, 0.001, 0.13, 0.26][random.below(4) as usize]);
        self.numbers.refill(self.nodes as usize, 0);
        for &([a, b], value) in self.edges.iter().filter(|_| random.below(odds) == 0) {
            let to = |from: u32, node: u32| {
                self.at.row(from).iter().find(|it| it.0 == node).map_or(0.0, |it| it.1)
            };
            let closes = |&&(c, first): &&(u32, f32)| {
                c != b && value + first + to(b, c) > 2.0 - slack && first < WHOLE
            };
            let third =
                if value > 1.0 - slack { Some(b) } else { self.at.row(a).iter().find(closes).map(|it| it.0) };
            if let Some(c) = third.filter(|&c| [a, b, c].iter().all(|&node| self.numbers[node as usize] == 0))
            {
                for node in [a, b, c] {
                    (self.links[node as usize], self.numbers[node as usize]) = (a, 1);
                }
            }
        }
        self.merge();
    }
}
