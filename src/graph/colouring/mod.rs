//! Edge colourings: no two edges at a node have one colour. All memory is linear in the size of the graph.

pub mod balance;
pub mod bipartite;
mod palette;
pub mod repair;
pub mod vizing;

/// The ends of the edges. `offset` is added to each head, so that two sides can each be numbered from 0.
#[derive(Clone, Copy)]
pub struct Edges<'e> {
    pub nodes: u32,
    pub tails: &'e [u32],
    pub heads: &'e [u32],
    pub offset: u32,
}

impl Edges<'_> {
    pub fn count(&self) -> u32 {
        self.tails.len() as u32
    }

    #[inline]
    pub fn ends(&self, edge: u32) -> [u32; 2] {
        [self.tails[edge as usize], self.heads[edge as usize] + self.offset]
    }

    #[inline]
    pub fn across(&self, edge: u32, node: u32) -> u32 {
        let [tail, head] = self.ends(edge);
        tail ^ head ^ node
    }

    /// Adds each node's degree to its entry, and returns the largest entry.
    pub fn add_degrees(&self, degrees: &mut [u32]) -> u32 {
        (0..self.count()).flat_map(|edge| self.ends(edge)).for_each(|end| degrees[end as usize] += 1);
        degrees.iter().copied().max().unwrap_or(0)
    }
}
