//! The cheapest arborescence from a root that reaches the required nodes: a bound on it, and a good one.
//!
//! An edge is two *darts*, 2e along it and 2e + 1 against it. Edges and nodes have weights of either sign. Each node but
//! the root has one dart in, so its weight can be put on those as a *toll*. Raising the toll by some amount, and charging that
//! *prize* for leaving the node out, changes every tree alike. That makes all costs 0 or more.

pub mod ascent;
pub mod exact;
pub mod heuristic;
mod rebuild;

use super::Link;
use super::rows::Rows;
use super::shortest::FAR;
use crate::arena::{Carver, Stack};

#[derive(Clone, Copy)]
pub struct Edge {
    pub weight: i64,
    pub ends: [u32; 2],
    /// The caller's name for it.
    pub name: u32,
}

impl Edge {
    pub fn is_loop(&self) -> bool {
        self.ends[0] == self.ends[1]
    }
}

pub struct Network<'a> {
    pub root: u32,
    /// Whether edges may be used against their direction.
    pub is_two_way: bool,
    /// The caller fills these three, and then calls `link`.
    pub edges: Stack<'a, Edge>,
    pub is_required: &'a mut [bool],
    pub weights: &'a mut [i64],
    pub tolls: &'a mut [i64],
    /// The darts into each node, with their tails. Loops are left out.
    rows: Rows<'a, Link>,
}

impl<'a> Network<'a> {
    pub fn new(carver: &mut Carver<'a>, nodes: usize, edges: usize) -> Self {
        Self {
            root: 0,
            is_two_way: true,
            edges: carver.stack(edges),
            is_required: carver.filled(nodes, false),
            weights: carver.filled(nodes, 0),
            tolls: carver.filled(nodes, 0),
            rows: Rows::new(carver, nodes, 2 * edges),
        }
    }

    pub fn nodes(&self) -> u32 {
        self.tolls.len() as u32
    }

    /// What one sweep costs.
    pub fn size(&self) -> u64 {
        (self.tolls.len() + 2 * self.edges.len()) as u64
    }

    pub fn link(&mut self) {
        let edges = (0..).zip(self.edges.iter()).filter(|(_, edge)| !edge.is_loop());
        let darts = edges.flat_map(|(edge, &Edge { ends: [tail, head], .. })| {
            [(head, Link { arc: 2 * edge, node: tail }), (tail, Link { arc: 2 * edge + 1, node: head })]
        });
        self.rows.fill(self.tolls.len(), Link { arc: 0, node: 0 }, darts);
        self.tolls.iter_mut().zip(self.weights.iter()).for_each(|(toll, &weight)| *toll = weight.max(0));
        for edge in self.edges.iter().filter(|edge| edge.weight < 0) {
            for end in edge.ends {
                self.tolls[end as usize] = self.tolls[end as usize].max(-edge.weight);
            }
        }
    }

    /// The darts into a node. The same with the last bit flipped lead out of it. Some may be absent.
    #[inline]
    pub fn entering(&self, node: u32) -> &[Link] {
        self.rows.row(node)
    }

    #[inline]
    pub fn edge(&self, dart: u32) -> &Edge {
        &self.edges[dart as usize / 2]
    }

    #[inline]
    pub fn head(&self, dart: u32) -> u32 {
        self.edge(dart).ends[!dart as usize & 1]
    }

    /// `FAR` for a dart that is absent.
    #[inline]
    pub fn cost(&self, dart: u32) -> i64 {
        let (edge, is_along) = (self.edge(dart), dart & 1 == 0);
        if is_along || self.is_two_way {
            edge.weight + self.tolls[edge.ends[usize::from(is_along)] as usize]
        } else {
            FAR
        }
    }

    /// What a dart adds at least to a solution that has its tail. Only an edge between two nodes is sure to be in some
    /// spanning tree, and so to pay a toll.
    #[inline]
    pub fn surplus(&self, dart: u32) -> i64 {
        let (edge, cost) = (self.edge(dart), self.cost(dart));
        if cost == FAR || self.is_two_way && !edge.is_loop() { cost } else { edge.weight.max(0) }
    }

    #[inline]
    pub fn prize(&self, node: u32) -> i64 {
        self.tolls[node as usize] - self.weights[node as usize]
    }

    /// Whether a tree is the better for reaching a node.
    pub fn is_wanted(&self, node: u32) -> bool {
        self.is_required[node as usize] || self.prize(node) > 0
    }
}
