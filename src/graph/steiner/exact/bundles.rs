//! What a node or an edge stands for after reductions: a *bundle* of the first network's nodes and edges.
//!
//! Those are numbered first, the edges by their names and then the nodes. Each later bundle is a pair of earlier ones.

use crate::arena::{Carver, Stack};
use crate::graph::NONE;

pub struct Bundles<'a> {
    first_node: u32,
    first_pair: u32,
    pub pairs: Stack<'a, [u32; 2]>,
}

impl<'a> Bundles<'a> {
    /// A reduction that makes two pairs takes a node away.
    pub fn new(carver: &mut Carver<'a>, nodes: usize, edges: usize) -> Self {
        Self { first_node: edges as u32, first_pair: (edges + nodes) as u32, pairs: carver.stack(2 * nodes) }
    }

    pub fn of_node(&self, node: u32) -> u32 {
        self.first_node + node
    }

    pub fn join(&mut self, [a, b, c]: [u32; 3]) -> u32 {
        let pair = self.first_pair + self.pairs.len() as u32;
        self.pairs.extend([[a, b], [pair, c]]);
        pair + 1
    }

    /// Takes the bundles in `list` apart. Leaves the names of their edges there, and returns one of their nodes.
    pub fn unpack(&self, list: &mut Stack<u32>) -> u32 {
        let mut next = 0;
        while let Some(&bundle) = list.get(next) {
            if let Some(pair) = bundle.checked_sub(self.first_pair) {
                let [first, second] = self.pairs[pair as usize];
                list[next] = first;
                list.push(second);
            } else {
                next += 1;
            }
        }
        let node = list.iter().find_map(|leaf| leaf.checked_sub(self.first_node)).unwrap_or(NONE);
        list.retain(|leaf| leaf < self.first_node);
        node
    }
}
