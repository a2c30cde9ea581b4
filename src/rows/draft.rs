//! How a separator writes its rows.

use super::store::{Body, COEFFICIENT_BITS};
use super::{Part, Row, RowStore, Side};
use crate::graph::hash::mix;
use crate::store::{Integer, Literal};

/// One row after another: first its sets, then its variables, and last its limit. One that does not fit, or that the store
/// has already, is dropped.
pub struct Draft<'d, 'a> {
    pub store: &'d mut RowStore<'a>,
    part: u32,
    /// Where the words of the row begin, and those of its variables.
    start: [u32; 2],
    hash: u64,
    fits: bool,
    /// The rows that it has added, and its work.
    pub added: usize,
    pub work: u64,
}

impl<'d, 'a> Draft<'d, 'a> {
    pub fn new(store: &'d mut RowStore<'a>, part: u32) -> Self {
        let start = [store.words.len() as u32; 2];
        Self { store, part, start, hash: 0, fits: true, added: 0, work: 0 }
    }

    pub fn part(&self) -> &Part<'a> {
        &self.store.parts[self.part as usize]
    }

    fn push(&mut self, word: u32) {
        self.fits &= self.store.words.spare() > 0;
        self.store.words.extend(self.fits.then_some(word));
        self.work += 1;
    }

    /// Adds the cut of a set, whose nodes differ.
    pub fn set(&mut self, nodes: impl IntoIterator<Item = u32>) -> &mut Self {
        let (first, mut hash) = (self.store.words.len(), 0u64);
        self.push(0);
        for node in nodes {
            self.push(node);
            hash = hash.wrapping_add(mix(node.into()));
        }
        self.start[1] = self.store.words.len() as u32;
        self.store.words.get_mut(first).into_iter().for_each(|size| *size = self.start[1] - first as u32 - 1);
        self.hash = self.hash.wrapping_add(mix(hash));
        self
    }

    fn variable(&mut self, variable: u32, coefficient: i32) -> &mut Self {
        debug_assert!(coefficient.abs() < 1 << (COEFFICIENT_BITS - 1), "a coefficient has few bits");
        let word = variable << COEFFICIENT_BITS | coefficient as u32 & ((1 << COEFFICIENT_BITS) - 1);
        self.push(word);
        self.hash = self.hash.wrapping_add(mix(u64::from(word) << 32));
        self
    }

    /// Adds a positive literal, with a coefficient from -3 to 3.
    pub fn literal(&mut self, literal: Literal, coefficient: i32) -> &mut Self {
        debug_assert!(literal.is_positive());
        self.variable(literal.boolean(), coefficient)
    }

    pub fn integer(&mut self, integer: Integer, coefficient: i32) -> &mut Self {
        self.variable(self.store.booleans + integer.0, coefficient)
    }

    pub fn at_least(&mut self, side: Side, least: i64) {
        self.finish(side, least, false);
    }

    pub fn equal(&mut self, side: Side, total: i64) {
        self.finish(side, total, true);
    }

    fn finish(&mut self, side: Side, least: i64, is_equation: bool) {
        let Self { store, part, start: [start, listed], .. } = self;
        let hash = mix(self.hash ^ least as u64).wrapping_add(u64::from(*part) << 2 | side as u64);
        self.work += if is_equation { 0 } else { store.all.len() as u64 / 8 };
        if self.fits && store.all.spare() > 0 && (is_equation || !store.hashes.contains(&hash)) {
            let body = Body::Found { part: *part, side, words: [*start, *listed, store.words.len() as u32] };
            store.push(Row { is_equation, ..Row::new(body, least.into()) }, hash);
            self.added += 1;
        } else {
            store.words.truncate(*start as usize);
        }
        (self.start, self.hash, self.fits) = ([store.words.len() as u32; 2], 0, true);
    }
}
