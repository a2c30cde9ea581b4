//! Contracts fixed edges, and numbers the pieces that are left.

use crate::arena::Carver;
use crate::graph::NONE;
use crate::graph::union_find::UnionFind;

pub struct Pieces<'a> {
    sets: UnionFind<'a>,
    /// The piece of each node, or `NONE`.
    pub of: &'a mut [u32],
    pub count: u32,
}

impl<'a> Pieces<'a> {
    pub fn new(carver: &mut Carver<'a>, nodes: usize) -> Self {
        Self { sets: UnionFind::new(carver, nodes), of: carver.filled(nodes, NONE), count: 0 }
    }

    /// Returns false if the edges hold a cycle. Only the nodes that `counts` get a piece.
    pub fn contract(
        &mut self,
        mut edges: impl Iterator<Item = [u32; 2]>,
        counts: impl Fn(u32) -> bool,
    ) -> bool {
        self.sets.reset();
        self.of.fill(NONE);
        self.count = 0;
        if edges.any(|[a, b]| self.sets.join(a, b).is_none()) {
            return false;
        }
        for node in (0..self.of.len() as u32).filter(|&node| counts(node)) {
            let leader = self.sets.leader(node) as usize;
            if self.of[leader] == NONE {
                self.of[leader] = self.count;
                self.count += 1;
            }
            self.of[node as usize] = self.of[leader];
        }
        true
    }
}
