//! The Booleans that have had a part in recent conflicts, the most active first, each with its last value
//! (Moskewicz et al. 2001; Pipatsrisawat and Darwiche 2007).

use crate::arena::{Carver, Stack};
use crate::store::{Literal, Store};

/// Each conflict counts a nineteenth more than the one before. Scores are scaled down before they overflow.
const FIRST_BUMP: u64 = 1 << 16;
const LAST_BUMP: u64 = 1 << 56;

const OUTSIDE: u32 = u32::MAX;

#[derive(Clone, Copy)]
struct Entry {
    score: u64,
    /// Where it stands in the heap.
    place: u32,
    was_true: bool,
}

pub struct Activity<'a> {
    /// Empty until the first conflict.
    entries: Stack<'a, Entry>,
    /// It has every open Boolean with a score.
    heap: Stack<'a, u32>,
    bump: u64,
}

impl<'a> Activity<'a> {
    pub fn new(carver: &mut Carver<'a>, booleans: usize) -> Self {
        Self { entries: carver.stack(booleans), heap: carver.stack(booleans), bump: FIRST_BUMP }
    }

    fn score(&self, boolean: u32) -> u64 {
        self.entries[boolean as usize].score
    }

    fn put(&mut self, boolean: u32, place: usize) {
        (self.heap[place], self.entries[boolean as usize].place) = (boolean, place as u32);
    }

    fn lift(&mut self, boolean: u32, mut place: usize) {
        while place > 0 && self.score(self.heap[(place - 1) / 2]) < self.score(boolean) {
            self.put(self.heap[(place - 1) / 2], place);
            place = (place - 1) / 2;
        }
        self.put(boolean, place);
    }

    /// `literal` is true.
    pub fn bump(&mut self, literal: Literal) {
        if self.entries.is_empty() {
            self.entries.refill(self.entries.spare(), Entry { score: 0, place: OUTSIDE, was_true: false });
        }
        let entry = &mut self.entries[literal.boolean() as usize];
        entry.score += self.bump;
        if entry.place != OUTSIDE {
            let place = entry.place as usize;
            self.lift(literal.boolean(), place);
        }
    }

    /// Ends a conflict.
    pub fn decay(&mut self) {
        self.bump += self.bump / 19;
        if self.bump > LAST_BUMP {
            let shift = (LAST_BUMP / FIRST_BUMP).ilog2();
            self.entries.iter_mut().for_each(|entry| entry.score = entry.score.div_ceil(1 << shift));
            self.bump >>= shift;
        }
    }

    /// `literal` was true and is open again.
    #[inline]
    pub fn reopen(&mut self, literal: Literal, saves_value: bool) {
        let Some(entry) = self.entries.get_mut(literal.boolean() as usize) else { return };
        if saves_value {
            entry.was_true = literal.is_positive();
        }
        if entry.place == OUTSIDE && entry.score > 0 {
            self.heap.push(literal.boolean());
            self.lift(literal.boolean(), self.heap.len() - 1);
        }
    }

    fn remove_top(&mut self) {
        self.entries[self.heap[0] as usize].place = OUTSIDE;
        let Some(last) = self.heap.pop().filter(|_| !self.heap.is_empty()) else { return };
        let mut place = 0;
        while let Some(child) = (2 * place + 1..self.heap.len().min(2 * place + 3))
            .max_by_key(|&child| self.score(self.heap[child]))
            .filter(|&child| self.score(self.heap[child]) > self.score(last))
        {
            self.put(self.heap[child], place);
            place = child;
        }
        self.put(last, place);
    }

    /// The most active open Boolean, with its last value.
    pub fn decision(&mut self, store: &mut Store) -> Option<Literal> {
        loop {
            let boolean = *self.heap.first()?;
            let literal = Literal::new(boolean, self.entries[boolean as usize].was_true);
            if store.is_open(literal) {
                return Some(literal);
            }
            self.remove_top();
            store.work += 2;
        }
    }
}
