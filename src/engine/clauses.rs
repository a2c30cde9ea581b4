//! Clauses over facts, with two watches each, in one array of words.
//!
//! A clause is its length, two links, and a word a fact. A bound's word points to three more after
//! the clause. The first two facts are watched, and the links chain the clause into their lists,
//! so that watching needs no memory of its own.

use crate::arena::{Carver, OutOfMemory, Stack};
use crate::graph::NONE;
use crate::store::{Atom, Bound, Cause, Event, Fact, Literal, Step, Store};

const HEADER: usize = 3;
const BOUND: u32 = 1 << 31;

/// A link holds the place of a clause and which of its two watches is meant.
const MOST_WORDS: usize = (1 << 31) - 1;

pub struct Clauses<'a> {
    words: Stack<'a, u32>,
    /// For each literal and each side, the watches that it refutes. Empty until there is a clause.
    lists: Stack<'a, u32>,
    literals: u32,
}

impl<'a> Clauses<'a> {
    pub fn new(carver: &mut Carver<'a>, booleans: usize, integers: usize, words: usize) -> Self {
        let lists = if words == 0 { 0 } else { 2 * (booleans + integers) };
        Self {
            words: carver.stack(words.min(MOST_WORDS)),
            lists: carver.stack(lists),
            literals: 2 * booleans as u32,
        }
    }

    /// The words that so many clauses take, with so many facts in all, `bounds` of them bounds.
    pub fn words(clauses: usize, facts: usize, bounds: usize) -> usize {
        clauses.saturating_add(bounds).saturating_mul(HEADER).saturating_add(facts)
    }

    /// Adds a clause at the root. On `Err` nothing has changed.
    pub fn add(
        &mut self,
        store: &mut Store,
        facts: impl Iterator<Item = Fact> + Clone,
    ) -> Result<Step, OutOfMemory> {
        if facts.clone().any(|fact| store.holds(fact)) {
            return Ok(Ok(()));
        }
        let open = facts.clone().filter(|&fact| !store.refutes(fact)).map(|fact| fact.unpack());
        let len = open.clone().count();
        if len < 2 {
            store.cause = Cause { filter: Cause::CLAUSE, payload: NONE };
            let only = facts.clone().find(|&fact| !store.refutes(fact));
            return Ok(match only {
                Some(fact) => store.assert(fact),
                None => store.fail(),
            });
        }
        let bounds =
            open.clone().filter_map(|atom| if let Atom::Bound(bound) = atom { Some(bound) } else { None });
        if self.words.spare() < Self::words(1, len, bounds.clone().count()) {
            return Err(OutOfMemory);
        }
        self.lists.extend(core::iter::repeat_n(NONE, self.lists.spare()));
        let clause = self.words.len();
        self.words.extend([len as u32, NONE, NONE]);
        let mut extra = (clause + HEADER + len) as u32;
        self.words.extend(open.map(|atom| match atom {
            Atom::Literal(literal) => literal.0,
            Atom::Bound(_) => {
                extra += 3;
                BOUND | (extra - 3)
            }
        }));
        self.words
            .extend(bounds.flat_map(|bound| [bound.side, bound.value as u32, (bound.value >> 32) as u32]));
        self.enlist(clause, 0);
        self.enlist(clause, 1);
        Ok(Ok(()))
    }

    fn fact(&self, clause: usize, index: usize) -> Fact {
        let word = self.words[clause + HEADER + index];
        if word & BOUND == 0 {
            return Literal(word).into();
        }
        let extra = &self.words[(word & !BOUND) as usize..];
        Bound { side: extra[0], value: i64::from(extra[1]) | i64::from(extra[2]) << 32 }.into()
    }

    pub fn facts(&self, clause: u32) -> impl Iterator<Item = Fact> {
        let len = self.words.get(clause as usize).map_or(0, |&len| len as usize);
        (0..len).map(move |index| self.fact(clause as usize, index))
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

    fn enlist(&mut self, clause: usize, watch: usize) {
        let list = match self.fact(clause, watch).unpack() {
            Atom::Literal(literal) => (!literal).0,
            Atom::Bound(bound) => self.literals + (bound.side ^ 1),
        };
        let link = (2 * clause + watch) as u32;
        self.words[clause + 1 + watch] = core::mem::replace(&mut self.lists[list as usize], link);
    }

    /// Visits the clauses in which `event` may have refuted a watched fact.
    #[inline]
    pub fn notify(&mut self, store: &mut Store, event: Event) -> Step {
        let list = match event {
            Event::Literal(literal) => literal.0,
            Event::Bound { new, .. } => self.literals + new.side,
        };
        let Some(first) = self.lists.get_mut(list as usize) else { return Ok(()) };
        let (mut link, mut result) = (core::mem::replace(first, NONE), Ok(()));
        while link != NONE {
            let (clause, watch) = (link as usize / 2, link as usize % 2);
            link = self.words[clause + 1 + watch];
            result = result.and_then(|()| self.visit(store, clause, watch));
            self.enlist(clause, watch);
        }
        result
    }

    fn visit(&mut self, store: &mut Store, clause: usize, watch: usize) -> Step {
        store.work += 1;
        let other = self.fact(clause, 1 - watch);
        if !store.refutes(self.fact(clause, watch)) || store.holds(other) {
            return Ok(());
        }
        if let Some(index) =
            (2..self.words[clause] as usize).find(|&index| !store.refutes(self.fact(clause, index)))
        {
            self.words.swap(clause + HEADER + watch, clause + HEADER + index);
            return Ok(());
        }
        store.cause = Cause { filter: Cause::CLAUSE, payload: clause as u32 };
        store.assert(other)
    }
}
