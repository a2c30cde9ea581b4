//! The precedences among the nodes that every solution visits, closed transitively.

use crate::arena::Carver;
use crate::store::{GraphVar, Store};
use crate::structure::Precedences;

/// A larger graph's precedences are not used.
const MOST_NODES: u32 = 1024;

#[derive(Default)]
pub struct Order<'a> {
    /// The newest of a chain. It is taken when the order is closed.
    pending: Option<&'a Precedences<'a>>,
    pub words: usize,
    /// For each node the set of those before it, and then the set of those after it.
    sets: &'a mut [u64],
}

pub fn contains(set: &[u64], node: u32) -> bool {
    set.get(node as usize / 64).is_some_and(|word| word >> (node % 64) & 1 == 1)
}

pub fn insert(set: &mut [u64], node: u32) {
    set[node as usize / 64] |= 1 << (node % 64);
}

pub fn unite(set: &mut [u64], other: &[u64]) {
    set.iter_mut().zip(other).for_each(|(word, other)| *word |= other);
}

pub fn meet(a: &[u64], b: &[u64]) -> bool {
    a.iter().zip(b).any(|(a, b)| a & b != 0)
}

impl<'a> Order<'a> {
    pub fn new(carver: &mut Carver<'a>, nodes: u32, precedences: Option<&'a Precedences<'a>>) -> Self {
        let pending = precedences.filter(|_| nodes <= MOST_NODES);
        // The room does not fall with the nodes, so that a size for more of them suffices.
        let most = if precedences.is_some() { nodes.min(MOST_NODES) as usize } else { 0 };
        let words = if pending.is_some() { most.div_ceil(64) } else { 0 };
        Self { pending, words, sets: carver.filled(2 * most * most.div_ceil(64), 0) }
    }

    pub fn is_empty(&self) -> bool {
        self.words == 0
    }

    /// The nodes before `node` (`side` 0) or after it (1).
    pub fn of(&self, node: u32, side: usize) -> &[u64] {
        &self.sets[(2 * node as usize + side) * self.words..][..self.words]
    }

    /// Reads the pairs, at the first call.
    pub fn close(&mut self, store: &Store, graph: &GraphVar) {
        let Some(newest) = self.pending.take() else { return };
        let (root, words) = (store.before(store.root_len()), self.words);
        for &(a, b) in core::iter::successors(Some(newest), |it| it.older).flat_map(|it| it.pairs) {
            if root.is_true(graph.node(a)) && root.is_true(graph.node(b)) {
                insert(&mut self.sets[2 * b as usize * words..], a);
                insert(&mut self.sets[(2 * a as usize + 1) * words..], b);
            }
        }
        for middle in 0..graph.nodes {
            for row in 0..2 * graph.nodes as usize {
                if contains(&self.sets[row * words..][..words], middle) {
                    let beyond = (2 * middle as usize + row % 2) * words;
                    (0..words).for_each(|word| self.sets[row * words + word] |= self.sets[beyond + word]);
                }
            }
        }
    }
}
