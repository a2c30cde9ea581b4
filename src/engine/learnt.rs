//! The clauses that conflicts have taught. Each follows from the model, so they serve every later search.
//!
//! They lie in their own reserve, each after a note of two words. When that is full, or they are many, the less
//! useful half is forgotten.

use super::clauses::Clauses;
use crate::arena::Carver;
use crate::store::{Cause, Fact, Step, Store};

/// A note is the clause's words, with its own, and its rank.
const NOTE: usize = 2;
/// The rank is the levels that the clause spanned, up to this, and these two flags.
const WORST_GLUE: u32 = 63;
const USED: u32 = 1 << 6;
const LOCKED: u32 = 1 << 7;

/// Clauses are first forgotten at so many, and each time at so many more.
const FIRST_LIMIT: u32 = 2000;
const LIMIT_STEP: u32 = 100;

pub struct Learnt<'a> {
    pub clauses: Clauses<'a>,
    count: u32,
    limit: u32,
}

/// Those of a lower class are kept first.
fn class(rank: u32) -> usize {
    match rank & WORST_GLUE {
        _ if rank & LOCKED != 0 => 0,
        glue if glue <= 2 || rank & USED != 0 => 1 + glue as usize,
        glue => (2 + WORST_GLUE + glue) as usize,
    }
}

impl<'a> Learnt<'a> {
    pub fn new(carver: &mut Carver<'a>, booleans: usize, integers: usize, words: usize) -> Self {
        let clauses = Clauses::new(carver, [booleans, integers, words], Cause::LEARNT);
        Self { clauses, count: 0, limit: FIRST_LIMIT }
    }

    /// The positions of the clauses.
    pub fn all<'s>(&'s self) -> impl Iterator<Item = u32> + use<'s> {
        let words = &*self.clauses.words;
        let first = (!words.is_empty()).then_some(0);
        core::iter::successors(first, |&note| {
            Some(note + words[note as usize]).filter(|&next| next < words.len() as u32)
        })
        .map(|note| note + NOTE as u32)
    }

    fn rank(&mut self, clause: u32) -> &mut u32 {
        &mut self.clauses.words[clause as usize - 1]
    }

    /// Notes that a clause has had a part in a conflict.
    pub fn touch(&mut self, clause: u32) {
        *self.rank(clause) |= USED;
    }

    /// Asserts the first of `facts`, whose others are false, the second being the latest. Gives `None` if the clause
    /// finds no room.
    pub fn add(
        &mut self,
        store: &mut Store,
        facts: impl Iterator<Item = Fact> + Clone,
        glue: u32,
    ) -> Option<Step> {
        let size = NOTE + Clauses::words_of(facts.clone());
        if self.count >= self.limit || self.clauses.words.spare() < size {
            self.forget(store);
        }
        (self.clauses.words.spare() >= size).then_some(())?;
        self.clauses.words.extend([size as u32, glue.min(WORST_GLUE) | USED]);
        self.count += 1;
        let clause = self.clauses.append(facts);
        debug_assert!(
            self.clauses.end() as usize + NOTE == clause as usize + size,
            "a note tells where the next is"
        );
        Some(self.clauses.assert_first(store, clause))
    }

    /// Asserts the clauses of one fact, which nothing watches.
    pub fn assert_units(&self, store: &mut Store) -> Step {
        let mut units = self.all().filter(|&clause| self.clauses.facts(clause).nth(1).is_none());
        units.try_for_each(|clause| self.clauses.assert_first(store, clause))
    }

    /// Keeps the clauses that are reasons, and the best of the others up to half of all words.
    fn forget(&mut self, store: &mut Store) {
        store.edit_payloads(Cause::LEARNT, |clause| {
            *self.rank(clause) |= LOCKED;
            clause
        });
        let mut rooms = [0; 3 + 2 * WORST_GLUE as usize];
        for clause in self.all() {
            let note = &self.clauses.words[clause as usize - NOTE..];
            rooms[class(note[1])] += note[0];
        }
        // From here on, the words of each class that are still to go. The oldest go first.
        let mut left = self.clauses.words.len() as u32 / 2;
        rooms[0] = 0;
        for room in &mut rooms[1..] {
            (*room, left) = (room.saturating_sub(left), left.saturating_sub(*room));
        }
        let (len, mut note, mut kept) = (self.clauses.words.len(), 0, 0);
        store.work += len as u64 / 8 + u64::from(store.now() - store.root_len());
        // The first link of a clause tells where it will be.
        while note < len {
            let (size, class) = (self.clauses.words[note], class(self.clauses.words[note + 1]));
            let stays = rooms[class] == 0;
            rooms[class] = rooms[class].saturating_sub(size);
            self.clauses.unwatch((note + NOTE) as u32, stays.then_some((kept + NOTE) as u32));
            (note, kept) = (note + size as usize, kept + if stays { size as usize } else { 0 });
        }
        store
            .edit_payloads(Cause::LEARNT, |clause| self.clauses.destination(clause).expect("a reason stays"));
        (note, self.count) = (0, 0);
        while note < len {
            let size = self.clauses.words[note] as usize;
            if let Some(clause) = self.clauses.destination((note + NOTE) as u32) {
                self.clauses.words.copy_within(note..note + size, clause as usize - NOTE);
                *self.rank(clause) &= WORST_GLUE;
                self.clauses.watch(clause);
                self.count += 1;
            }
            note += size;
        }
        self.clauses.words.truncate(kept);
        self.limit = (self.limit + LIMIT_STEP)
            .clamp(FIRST_LIMIT, 4 * self.count + FIRST_LIMIT)
            .max(self.count + self.count / 2);
    }
}
