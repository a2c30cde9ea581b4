//! The variables that have had a part in recent conflicts, the most active first, each with its last value or that of the best
//! solution (Moskewicz et al. 2001; Pipatsrisawat and Darwiche 2007; Demirović, Chu and Stuckey 2018).
//!
//! An integer stands for its bound in the latest of those conflicts. It is numbered after the Booleans.

use crate::arena::{Carver, Stack};
use crate::store::{Event, Fact, Integer, Literal, Solution, Store};

/// Each conflict counts a nineteenth more than the one before. Scores are scaled down before they overflow.
const FIRST_BUMP: u64 = 1 << 16;
const LAST_BUMP: u64 = 1 << 56;

const OUTSIDE: u32 = u32::MAX;

#[derive(Clone, Copy)]
struct Entry {
    score: u64,
    /// Where it stands in the heap.
    place: u32,
    saved_phase: bool,
}

pub struct Activity<'a> {
    /// Empty until the first conflict.
    entries: Stack<'a, Entry>,
    /// It has every open variable with a score.
    heap: Stack<'a, u32>,
    bump: u64,
    booleans: u32,
    /// For each integer, the fact "at least this".
    pivots: Stack<'a, i64>,
}

impl<'a> Activity<'a> {
    pub fn new(carver: &mut Carver<'a>, [booleans, integers]: [usize; 2]) -> Self {
        let (entries, heap) = (carver.stack(booleans + integers), carver.stack(booleans + integers));
        Self { entries, heap, bump: FIRST_BUMP, booleans: booleans as u32, pivots: carver.stack(integers) }
    }

    fn score(&self, variable: u32) -> u64 {
        self.entries[variable as usize].score
    }

    fn put(&mut self, variable: u32, place: usize) {
        (self.heap[place], self.entries[variable as usize].place) = (variable, place as u32);
    }

    fn sift_up(&mut self, variable: u32, mut place: usize) {
        while place > 0 && self.score(self.heap[(place - 1) / 2]) < self.score(variable) {
            self.put(self.heap[(place - 1) / 2], place);
            place = (place - 1) / 2;
        }
        self.put(variable, place);
    }

    /// `fact` holds.
    pub fn bump(&mut self, fact: Fact) {
        if self.entries.is_empty() {
            self.entries.refill(self.entries.spare(), Entry { score: 0, place: OUTSIDE, saved_phase: false });
            self.pivots.refill(self.pivots.spare(), 0);
        }
        let variable = match fact {
            Fact::Literal(literal) => literal.boolean(),
            Fact::AtLeast(integer, value) | Fact::AtMost(integer, value) => {
                let (variable, is_lower) = (self.booleans + integer.0, matches!(fact, Fact::AtLeast(..)));
                self.pivots[integer.0 as usize] = value.saturating_add((!is_lower).into());
                self.entries[variable as usize].saved_phase = is_lower;
                variable
            }
        };
        let entry = &mut self.entries[variable as usize];
        entry.score += self.bump;
        if entry.place != OUTSIDE {
            let place = entry.place as usize;
            self.sift_up(variable, place);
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

    /// The change is taken back.
    #[inline]
    pub fn reopen(&mut self, event: Event, saves_phase: bool) {
        let variable = match event {
            Event::Literal(literal) => literal.boolean(),
            Event::Bound { new, .. } => self.booleans + new.integer().0,
        };
        let Some(entry) = self.entries.get_mut(variable as usize) else { return };
        if let (Event::Literal(literal), true) = (event, saves_phase) {
            entry.saved_phase = literal.is_positive();
        }
        if entry.place == OUTSIDE && entry.score > 0 {
            self.heap.push(variable);
            self.sift_up(variable, self.heap.len() - 1);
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

    /// The most active open fact.
    pub fn decision(&mut self, store: &mut Store, best: Option<&Solution>) -> Option<Fact> {
        loop {
            let variable = *self.heap.first()?;
            let (fact, holds) = match variable.checked_sub(self.booleans).map(Integer) {
                None => (
                    Literal::new(variable, true).into(),
                    best.map(|it| it.holds(Literal::new(variable, true))),
                ),
                Some(integer) => {
                    let pivot = self.pivots[integer.0 as usize];
                    (Fact::AtLeast(integer, pivot), best.map(|it| it.value(integer) >= pivot))
                }
            };
            if !store.holds(fact) && !store.refutes(fact) {
                return if holds.unwrap_or(self.entries[variable as usize].saved_phase) {
                    Some(fact)
                } else {
                    fact.negated()
                };
            }
            self.remove_top();
            store.work += 2;
        }
    }
}
