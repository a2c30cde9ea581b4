//! The instances that are still to be solved, on a stack.

use super::bundles::Bundles;
use super::excess::Excess;
use crate::arena::{Carver, Stack};
use crate::graph::NONE;
use crate::graph::steiner::{Edge, Network};

/// The name of an edge that is gone.
pub const DROPPED: u32 = NONE;

#[derive(Clone, Copy)]
pub struct Node {
    /// It is 0 if the node is required.
    pub weight: i64,
    pub bundle: u32,
    pub is_required: bool,
}

/// The nodes and edges of the top instance come last. An edge's name is its bundle.
pub struct Instances<'a> {
    nodes: Stack<'a, Node>,
    edges: Stack<'a, Edge>,
    pub top: Extent,
}

#[derive(Clone, Copy, Default)]
pub struct Extent {
    first_node: usize,
    first_edge: usize,
    /// What its trees weigh beyond their nodes and edges.
    pub fixed: i64,
}

impl<'a> Instances<'a> {
    pub fn new(carver: &mut Carver<'a>, nodes: usize, edges: usize) -> Self {
        Self { nodes: carver.stack(nodes), edges: carver.stack(edges), top: Extent::default() }
    }

    /// Makes a network the only instance.
    pub fn begin(&mut self, network: &Network, fixed: i64, bundles: &Bundles) {
        let nodes = (0..network.nodes()).map(|node| Node {
            weight: network.weights[node as usize],
            bundle: bundles.of_node(node),
            is_required: network.is_required[node as usize],
        });
        self.top = Extent::default();
        self.replace(fixed, nodes, network.edges.iter().copied().filter(|edge| !edge.is_loop()));
    }

    pub fn nodes(&self) -> &[Node] {
        &self.nodes[self.top.first_node..]
    }

    pub fn edges(&self) -> &[Edge] {
        &self.edges[self.top.first_edge..]
    }

    pub fn replace(
        &mut self,
        fixed: i64,
        nodes: impl Iterator<Item = Node>,
        edges: impl Iterator<Item = Edge>,
    ) {
        self.pop(Extent { fixed, ..self.top });
        self.nodes.extend(nodes);
        self.edges.extend(edges);
    }

    /// Puts a copy of the top instance on it, if there is room. Returns the extent of the original.
    pub fn duplicate(&mut self) -> Option<Extent> {
        let (below, first_node, first_edge) = (self.top, self.nodes.len(), self.edges.len());
        (self.nodes.spare() >= self.nodes().len() && self.edges.spare() >= self.edges().len())
            .then_some(())?;
        (below.first_node..first_node).for_each(|node| self.nodes.push(self.nodes[node]));
        (below.first_edge..first_edge).for_each(|edge| self.edges.push(self.edges[edge]));
        self.top = Extent { first_node, first_edge, ..below };
        Some(below)
    }

    pub fn pop(&mut self, below: Extent) {
        self.nodes.truncate(self.top.first_node);
        self.edges.truncate(self.top.first_edge);
        self.top = below;
    }

    pub fn require(&mut self, node: u32) {
        let node = &mut self.nodes[self.top.first_node + node as usize];
        self.top.fixed += core::mem::take(&mut node.weight);
        node.is_required = true;
    }

    /// Takes the edges and the prizes from some nodes of the instance `below` the top one, so that no tree gains by them.
    pub fn exclude(&mut self, below: Extent, is_excluded: impl Fn(u32) -> bool) {
        let nodes = (0..).zip(&mut self.nodes[below.first_node..self.top.first_node]);
        nodes.filter(|it| is_excluded(it.0)).for_each(|(_, node)| node.weight = 0);
        let edges = self.edges[below.first_edge..self.top.first_edge].iter_mut();
        edges.filter(|edge| edge.ends.into_iter().any(&is_excluded)).for_each(|edge| edge.name = DROPPED);
    }

    /// Drops the edges that `keep` does not accept, given their numbers, and returns how many are left. None moves.
    pub fn retain_edges(&mut self, keep: impl Fn(u32, &Edge) -> bool) -> usize {
        let mut left = 0;
        for (number, edge) in (0..).zip(&mut self.edges[self.top.first_edge..]) {
            edge.name = if keep(number, edge) { edge.name } else { DROPPED };
            left += usize::from(edge.name != DROPPED);
        }
        left
    }

    /// Drops the edges, and requires the nodes, where the other choice adds more than `slack`. Returns the edges left.
    pub fn fix(&mut self, excess: &Excess, without_node: impl Fn(u32) -> i64, slack: i64) -> usize {
        (0..self.nodes().len() as u32)
            .filter(|&node| without_node(node) > slack)
            .for_each(|node| self.require(node));
        self.retain_edges(|edge, _| excess.of_edge[edge as usize] <= slack)
    }

    /// The top instance, without a root. The edges that were dropped are loops, unless it `is_whole`.
    pub fn network<'s>(&self, scratch: &mut Carver<'s>, is_whole: bool) -> Network<'s> {
        let mut network = Network::new(scratch, self.nodes().len(), self.edges().len());
        network.edges.replace(self.edges());
        network
            .edges
            .iter_mut()
            .filter(|edge| edge.name == DROPPED && !is_whole)
            .for_each(|edge| edge.ends[1] = edge.ends[0]);
        for (place, node) in self.nodes().iter().enumerate() {
            (network.weights[place], network.is_required[place]) = (node.weight, node.is_required);
        }
        network.root = NONE;
        network.link();
        network
    }
}
