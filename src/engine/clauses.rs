//! Clauses over facts, with two watches each, in one array of words.
//!
//! A clause is its length, two links, and a word a fact. A bound's word tells how far after the clause's start
//! three more lie. The first two facts are watched, and the links chain the clause into their lists,
//! so that watching needs no memory of its own.

use crate::arena::{Carver, OutOfMemory, Reserve, double};
use crate::graph::NONE;
use crate::store::{Atom, Bound, Cause, Event, Fact, Literal, Step, Store};

const HEADER: usize = 3;
const BOUND: u32 = 1 << 31;

/// A link holds the position of a clause and which of its two watches is meant.
const MOST_WORDS: usize = (1 << 31) - 1;

pub struct Clauses<'a> {
    pub(super) words: Reserve<'a, u32>,
    /// For each literal and each side, the watches that it refutes. Empty until there is a clause.
    lists: Reserve<'a, u32>,
    literals: u32,
    /// What stands for them in a cause.
    propagator: u32,
    /// The work of watching, and the deductions and conflicts that have come of it.
    pub(super) work: u64,
    pub(super) deductions: u64,
}

/// These take the words from a clause's start on, and that of one of its facts.
#[inline(always)]
fn bound(clause: &[u32], word: u32) -> Bound {
    let extra = &clause[(word & !BOUND) as usize..][..3];
    Bound { side: extra[0], value: i64::from(extra[1]) | i64::from(extra[2]) << 32 }
}

#[inline]
fn decode(clause: &[u32], word: u32) -> Fact {
    if word & BOUND == 0 { Literal(word).into() } else { bound(clause, word).into() }
}

#[inline(always)]
fn is_true(store: &Store, clause: &[u32], word: u32) -> bool {
    if word & BOUND == 0 { store.is_true(Literal(word)) } else { store.holds_bound(bound(clause, word)) }
}

#[inline(always)]
fn is_false(store: &Store, clause: &[u32], word: u32) -> bool {
    if word & BOUND == 0 { store.is_false(Literal(word)) } else { store.refutes_bound(bound(clause, word)) }
}

/// The list of the changes that may refute it. Those of the sides come after those of all `literals`.
#[inline]
fn list(clause: &[u32], word: u32, literals: u32) -> usize {
    (if word & BOUND == 0 { (!Literal(word)).0 } else { literals + (bound(clause, word).side ^ 1) }) as usize
}

/// The facts of the clause at a position of `words`.
pub fn facts(words: &[u32], clause: u32) -> impl Iterator<Item = Fact> + Clone {
    let clause = words.get(clause as usize..).unwrap_or_default();
    let own = clause.first().map_or(&[][..], |&len| &clause[HEADER..][..len as usize]);
    own.iter().map(move |&word| decode(clause, word))
}

impl<'a> Clauses<'a> {
    pub fn new(carver: &mut Carver<'a>, [booleans, integers, words]: [usize; 3], propagator: u32) -> Self {
        let lists = if words == 0 { 0 } else { 2 * (booleans + integers) };
        Self {
            words: Reserve::new(carver, words.min(MOST_WORDS)),
            lists: Reserve::new(carver, lists),
            literals: 2 * booleans as u32,
            propagator,
            work: 0,
            deductions: 0,
        }
    }

    /// The words that so many clauses take, with so many facts in all, `bounds` of them bounds.
    pub fn words(clauses: usize, facts: usize, bounds: usize) -> usize {
        clauses.saturating_add(bounds).saturating_mul(HEADER).saturating_add(facts)
    }

    pub(super) fn words_of(facts: impl Iterator<Item = Fact>) -> usize {
        facts
            .fold(HEADER, |words, fact| words + Self::words(0, 1, (!matches!(fact, Fact::Literal(_))).into()))
    }

    /// Adds a clause at the root. On `Err` nothing has changed.
    pub fn add(
        &mut self,
        store: &mut Store<'a>,
        facts: impl Iterator<Item = Fact> + Clone,
    ) -> Result<Step, OutOfMemory> {
        if facts.clone().any(|fact| store.holds(fact)) {
            return Ok(Ok(()));
        }
        let open = facts.clone().filter(|&fact| !store.refutes(fact));
        if open.clone().nth(1).is_none() {
            let only = open.last();
            store.cause = Cause { propagator: self.propagator, payload: NONE };
            return Ok(match only {
                Some(fact) => store.assert(fact),
                None => store.fail(),
            });
        }
        let words = Self::words_of(open);
        if self.words.spare() < words {
            self.grow(store, words)?;
        }
        self.append(facts.filter(|&fact| !store.refutes(fact)));
        Ok(Ok(()))
    }

    fn grow(&mut self, store: &mut Store<'a>, words: usize) -> Result<(), OutOfMemory> {
        let (lists, growth) = (2 * (store.booleans() + store.integers()) as usize, &mut store.growth);
        let allowance = growth.allowance.as_mut().filter(|_| growth.clauses).ok_or(OutOfMemory)?;
        self.lists.grow_to(lists, allowance)?;
        let range = [self.words.len().saturating_add(words), MOST_WORDS];
        double(self.words.capacity(), range, |words| self.words.grow_to(words, allowance))
    }

    /// Adds a clause that has room, and returns its position.
    pub(super) fn append(&mut self, facts: impl Iterator<Item = Fact> + Clone) -> u32 {
        self.lists.pad(NONE);
        let (clause, atoms) = (self.words.len() as u32, facts.map(Fact::unpack));
        let len = atoms.clone().count() as u32;
        self.words.extend([len, NONE, NONE]);
        let mut extra = HEADER as u32 + len;
        self.words.extend(atoms.clone().map(|atom| match atom {
            Atom::Literal(literal) => literal.0,
            Atom::Bound(_) => {
                extra += 3;
                BOUND | (extra - 3)
            }
        }));
        let bounds = atoms.filter_map(|atom| if let Atom::Bound(bound) = atom { Some(bound) } else { None });
        self.words
            .extend(bounds.flat_map(|bound| [bound.side, bound.value as u32, (bound.value >> 32) as u32]));
        debug_assert!(extra & BOUND == 0 && self.end() == clause + extra);
        self.watch(clause);
        clause
    }

    pub(super) fn assert_first(&self, store: &mut Store, clause: u32) -> Step {
        store.cause = Cause { propagator: self.propagator, payload: clause };
        store.assert(decode(&self.words[clause as usize..], self.words[clause as usize + HEADER]))
    }

    pub fn facts(&self, clause: u32) -> impl Iterator<Item = Fact> + Clone {
        facts(&self.words, clause)
    }

    /// Where the next clause will stand.
    pub fn end(&self) -> u32 {
        self.words.len() as u32
    }

    /// The clauses that were added since the end was at `start`.
    pub fn since(&self, start: u32) -> impl Iterator<Item = u32> {
        let after = |&clause: &u32| {
            let facts = &self.words[clause as usize + HEADER..][..self.words[clause as usize] as usize];
            let bounds = facts.iter().filter(|&&word| word & BOUND != 0).count();
            Some(clause + Self::words(1, facts.len(), bounds) as u32).filter(|&next| next < self.end())
        };
        core::iter::successors((start < self.end()).then_some(start), after)
    }

    /// A clause of one fact has none.
    fn watches(&self, clause: u32) -> core::ops::Range<usize> {
        0..if self.words[clause as usize] < 2 { 0 } else { 2 }
    }

    pub(super) fn watch(&mut self, clause: u32) {
        self.watches(clause).for_each(|watch| self.enlist(clause as usize, watch));
    }

    /// Empties the lists that a clause is in, before all clauses move, and notes where this one goes, if it stays.
    pub(super) fn unwatch(&mut self, clause: u32, destination: Option<u32>) {
        for watch in self.watches(clause) {
            let list = self.list(clause as usize, watch);
            self.lists[list] = NONE;
        }
        self.words[clause as usize + 1] = destination.unwrap_or(NONE);
    }

    pub(super) fn destination(&self, clause: u32) -> Option<u32> {
        Some(self.words[clause as usize + 1]).filter(|&destination| destination != NONE)
    }

    fn list(&self, clause: usize, watch: usize) -> usize {
        list(&self.words[clause..], self.words[clause + HEADER + watch], self.literals)
    }

    fn enlist(&mut self, clause: usize, watch: usize) {
        debug_assert!(clause < MOST_WORDS && watch < 2, "a link holds both");
        let (list, link) = (self.list(clause, watch), (2 * clause + watch) as u32);
        self.words[clause + 1 + watch] = core::mem::replace(&mut self.lists[list], link);
    }

    /// Visits the clauses in which `event` may have refuted a watched fact.
    #[inline]
    pub fn notify(&mut self, store: &mut Store, event: Event) -> Step {
        let list = match event {
            Event::Literal(literal) => literal.0,
            Event::Bound { new, .. } => self.literals + new.side,
        };
        if self.lists.get(list as usize).is_none_or(|&first| first == NONE) {
            return Ok(());
        }
        let start = store.work;
        let step = self.visit_all(store, list as usize);
        self.work += store.work - start;
        step
    }

    fn visit_all(&mut self, store: &mut Store, own: usize) -> Step {
        let (words, lists) = (&mut *self.words, &mut *self.lists);
        // The link that has led here, unless it is the list's first.
        let (mut before, mut next) = (None, lists[own]);
        while next != NONE {
            let (link, start, watch) = (next, next as usize / 2, next as usize % 2);
            let (clause, slot) = (&mut words[start..], start + 1 + watch);
            let (word, other) = (clause[HEADER + watch], clause[HEADER + 1 - watch]);
            next = clause[1 + watch];
            store.work += 1;
            if word & BOUND != 0 && !is_false(store, clause, word) || is_true(store, clause, other) {
                before = Some(slot);
                continue;
            }
            let rest = &clause[HEADER..][2..clause[0] as usize];
            let found = rest.iter().position(|&word| !is_false(store, clause, word));
            store.work += found.unwrap_or(rest.len()) as u64 / 8;
            let Some(index) = found else {
                (before, self.deductions) = (Some(slot), self.deductions + 1);
                store.cause = Cause { propagator: self.propagator, payload: start as u32 };
                store.assert(decode(clause, other))?;
                continue;
            };
            clause.swap(HEADER + watch, HEADER + 2 + index);
            let new = list(clause, clause[HEADER + watch], self.literals);
            if new == own {
                before = Some(slot);
            } else {
                clause[1 + watch] = core::mem::replace(&mut lists[new], link);
                *before.map_or(&mut lists[own], |slot| &mut words[slot]) = next;
            }
        }
        Ok(())
    }
}
