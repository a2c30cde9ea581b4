//! The rows that the relaxation finds for itself. Each holds in every solution of the model.
//!
//! A row counts the edges from one set of nodes to another, and a few more that it lists. The sets are a
//! bit for each node and row, so that the rows of any edge are a few words away.

use crate::arena::Carver;
use crate::graph::NONE;
use crate::graph::hash::mix;

pub const MOST_LISTED: usize = 21;
const MOST_WORDS: usize = 8;

/// A set of rows.
pub type Slots = [u64; MOST_WORDS];

#[derive(Clone, Copy)]
pub struct Slot {
    pub range: [i64; 2],
    /// Equal rows have equal hashes.
    hash: u64,
    /// Padded with `NONE`.
    listed: [u32; MOST_LISTED],
}

impl Slot {
    pub fn listed(&self) -> impl Iterator<Item = u32> + Clone + '_ {
        self.listed.iter().copied().take_while(|&edge| edge != NONE)
    }
}

/// Whether the edges that a row counts may start at a node, and whether they may end there.
pub type Sides = [bool; 2];

pub struct Pool<'a> {
    pub slots: &'a mut [Slot],
    words: usize,
    /// For each node its words as a tail, and then as a head. A set bit is a difference from `usual`.
    bits: &'a mut [u64],
    usual: [Slots; 2],
    pub used: Slots,
}

/// The places of the set bits of some words.
#[inline]
pub fn each_slot(words: impl IntoIterator<Item = u64>, mut visit: impl FnMut(usize)) {
    for (index, mut word) in words.into_iter().enumerate() {
        while word != 0 {
            visit(64 * index + word.trailing_zeros() as usize);
            word &= word - 1;
        }
    }
}

/// Adds a slot to a set if it `is_in`, without a branch.
#[inline]
pub fn insert_if(slots: &mut Slots, slot: usize, is_in: bool) {
    slots[slot / 64] |= u64::from(is_in) << (slot % 64);
}

impl<'a> Pool<'a> {
    pub fn capacity(wanted: usize) -> usize {
        wanted.min(64 * MOST_WORDS)
    }

    /// On many nodes it uses fewer slots than it has, since each takes two bits a node.
    pub fn new(carver: &mut Carver<'a>, nodes: u32, capacity: usize) -> Self {
        let nodes = nodes as usize;
        let room = capacity.div_ceil(64).saturating_mul(nodes).min(nodes.max(1 << 17));
        let words = room / nodes.max(1);
        Self {
            slots: carver.filled(capacity, Slot { range: [0; 2], hash: 0, listed: [NONE; MOST_LISTED] }),
            words,
            bits: carver.filled(room.saturating_mul(2), 0),
            usual: [[0; MOST_WORDS]; 2],
            used: [0; MOST_WORDS],
        }
    }

    pub fn copy(&mut self, other: &Self) {
        self.slots.copy_from_slice(other.slots);
        self.bits.copy_from_slice(other.bits);
        (self.usual, self.used) = (other.usual, other.used);
    }

    /// Visits those of `among` that count an edge by its ends.
    #[inline]
    pub fn rows_of(&self, [tail, head]: [u32; 2], among: &Slots, visit: impl FnMut(usize)) {
        let tails = &self.bits[2 * self.words * tail as usize..][..self.words];
        let heads = &self.bits[(2 * head as usize + 1) * self.words..][..self.words];
        let words = tails.iter().zip(&self.usual[0]).zip(heads.iter().zip(&self.usual[1])).zip(among);
        each_slot(
            words.map(|(((tail, tails), (head, heads)), among)| (tail ^ tails) & (head ^ heads) & among),
            visit,
        );
    }

    /// Visits those of `among` that count some edges out of a node.
    pub fn rows_from(&self, tail: u32, among: &Slots, visit: impl FnMut(usize)) {
        let words = self.bits[2 * self.words * tail as usize..][..self.words].iter().zip(&self.usual[0]);
        each_slot(words.zip(among).map(|((tail, tails), among)| (tail ^ tails) & among), visit);
    }

    /// Adds a row, unless it is there already, lists too much or finds no slot. `nodes` are those whose sides are not `usual`.
    pub fn add(
        &mut self,
        nodes: impl Iterator<Item = (u32, Sides)> + Clone,
        usual: Sides,
        listed: &[u32],
        range: [i64; 2],
    ) -> bool {
        let code = |[tail, head]: Sides| u64::from(tail) << 32 | u64::from(head) << 33;
        let parts = nodes.clone().map(|(node, sides)| u64::from(node) | code(sides));
        let parts =
            parts.chain(listed.iter().map(|&edge| u64::from(edge) | 1 << 34)).chain([code(usual) | 1 << 35]);
        let (hash, mut is_known) = (parts.fold(0, |hash: u64, part| hash.wrapping_add(mix(part))), false);
        each_slot(self.used, |slot| is_known |= self.slots[slot].hash == hash);
        let Some(word) = self.used[..self.words].iter().position(|&word| word != u64::MAX) else {
            return false;
        };
        let bit = self.used[word].trailing_ones();
        let fits = !is_known && listed.len() <= MOST_LISTED;
        let Some(slot) = self.slots.get_mut(64 * word + bit as usize).filter(|_| fits) else { return false };
        *slot = Slot {
            range,
            hash,
            listed: core::array::from_fn(|place| listed.get(place).copied().unwrap_or(NONE)),
        };
        self.used[word] |= 1 << bit;
        for side in [0, 1] {
            self.usual[side][word] |= u64::from(usual[side]) << bit;
            for (node, sides) in nodes.clone() {
                self.bits[(2 * node as usize + side) * self.words + word] |=
                    u64::from(sides[side] != usual[side]) << bit;
            }
        }
        true
    }

    pub fn remove(&mut self, slots: &Slots) {
        for (word, &gone) in slots.iter().enumerate().filter(|&(_, &gone)| gone != 0) {
            let [tails, heads] = &mut self.usual;
            let words = self.bits.iter_mut().skip(word).step_by(self.words);
            words
                .chain([&mut self.used[word], &mut tails[word], &mut heads[word]])
                .for_each(|bits| *bits &= !gone);
        }
    }
}
