//! The ways to replace a few legs of a trip, each as flips of its [`List`](super::list::List).

use super::Leg;

/// It speaks of an exchange's nodes by their indices. Each two of those in turn are a leg that is dropped.
pub struct Pattern {
    added: &'static [[u8; 2]],
    /// None turns the stretch that has node 0.
    flips: &'static [[u8; 3]],
}

const THREE_LEGS: &[[u8; 2]] = &[[2, 1], [4, 3], [0, 5]];

/// `0 [1..3] 2` becomes `0 [3..1] 2`.
pub const TURN: Pattern = Pattern { added: &[[2, 1], [0, 3]], flips: &[[0, 1, 3]] };
/// A turn, and then another from node 0.
pub const TWO_TURNS: Pattern = Pattern { added: THREE_LEGS, flips: &[[0, 1, 3], [0, 3, 5]] };
/// `0 [1..5] [4..2] 3` becomes `0 [5..1] [2..4] 3`.
pub const TURN_BOTH: Pattern = Pattern { added: THREE_LEGS, flips: &[[0, 1, 5], [1, 4, 2]] };
/// `0 [1..4] [5..2] 3` becomes `0 [5..2] [1..4] 3`.
pub const SWAP: Pattern = Pattern { added: THREE_LEGS, flips: &[[0, 1, 2], [0, 2, 5], [2, 4, 1]] };
/// `0 [1..2] [3..4] [5..6] 7` becomes `0 [5..6] [3..4] [1..2] 7`.
pub const DOUBLE_BRIDGE: Pattern = Pattern {
    added: &[[0, 5], [6, 3], [4, 1], [2, 7]],
    flips: &[[0, 1, 6], [0, 6, 5], [6, 4, 3], [4, 2, 1]],
};

#[derive(Clone, Copy)]
pub struct Exchange {
    pattern: &'static Pattern,
    nodes: [u32; 8],
    /// The side of node 0 on which node 1 is.
    side: u8,
}

/// A leg from `node` towards that side.
#[inline]
pub fn leg(node: u32, other: u32, side: usize) -> Leg {
    if side == 1 { [node, other] } else { [other, node] }
}

impl Exchange {
    #[inline]
    pub fn new<const N: usize>(pattern: &'static Pattern, nodes: [u32; N], side: usize) -> Self {
        debug_assert!(N == 2 * pattern.added.len());
        Self { pattern, nodes: core::array::from_fn(|index| nodes[index % N]), side: side as u8 }
    }

    pub fn nodes(&self) -> &[u32] {
        &self.nodes[..2 * self.pattern.added.len()]
    }

    /// Shows the legs that it drops, and those that it adds.
    #[inline]
    pub fn with_legs<T>(&self, show: impl FnOnce(&[Leg], &[Leg]) -> T) -> T {
        let (mut dropped, mut added, nodes) = ([[0; 2]; 4], [[0; 2]; 4], &self.nodes);
        for (index, &[a, b]) in self.pattern.added.iter().enumerate() {
            dropped[index] = leg(nodes[2 * index], nodes[2 * index + 1], self.side.into());
            added[index] = leg(nodes[a as usize], nodes[b as usize], self.side.into());
        }
        let count = self.pattern.added.len();
        show(&dropped[..count], &added[..count])
    }

    /// Whether a step of a chain adds the leg between two nodes, other than to close the trip.
    #[inline]
    pub fn joins(&self, a: u32, b: u32) -> bool {
        [[a, b], [b, a]].iter().any(|pair| *pair == self.nodes[1..3] || *pair == self.nodes[3..5])
    }

    pub fn flips(&self) -> impl DoubleEndedIterator<Item = [u32; 3]> {
        self.pattern.flips.iter().map(|flip| flip.map(|index| self.nodes[index as usize]))
    }
}
