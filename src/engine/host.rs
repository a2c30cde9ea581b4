//! What only a host asks of the engine.

use super::Engine;
use super::reasons::Marks;
use crate::arena::Carver;
use crate::rows::Rule;
use crate::store::{Cause, Event, Fact, Literal, Store};

/// The deduced literals that the host has assigned too, on the level where they were deduced.
pub struct Adopted<'a>(&'a mut [u32]);

impl<'a> Adopted<'a> {
    pub fn new(carver: &mut Carver<'a>, booleans: usize) -> Self {
        Self(carver.filled(booleans.div_ceil(32), 0))
    }

    /// Hears of an assignment before the store does.
    pub fn note(&mut self, fact: Fact, store: &Store) {
        if let Fact::Literal(literal) = fact
            && store.is_true(literal)
            && store.position_of(fact).is_some_and(|position| position >= store.level_start)
        {
            Marks::over(self.0).insert(literal.boolean());
        }
    }

    #[inline]
    pub fn forget(&mut self, undone: Event) {
        if let Event::Literal(literal) = undone {
            Marks::over(self.0).remove(literal.boolean());
        }
    }

    fn has(&mut self, literal: Literal) -> bool {
        Marks::over(self.0).contains(literal.boolean())
    }
}

impl<'a> Engine<'a> {
    pub fn store_and_scratch(&mut self) -> (&mut Store<'a>, Carver<'_>) {
        (&mut self.store, Carver::over(self.scratch))
    }

    /// Shows the propagators' rules. The store is at its root.
    pub fn rules(&self, show: &mut dyn FnMut(Rule)) {
        self.propagators.all.iter().for_each(|propagator| propagator.rules(&self.store, show));
    }

    /// Lists the premises at a position, or of the conflict, and replaces each that is a deduction by its own, unless it
    /// is adopted.
    pub(super) fn trace(
        &mut self,
        subject: Option<u32>,
        adopted: &mut Adopted,
        premise: &mut dyn FnMut(Fact),
    ) {
        let mut words = core::mem::take(&mut self.store.marks);
        let (marks, end) = (Marks::over(&mut words), subject.unwrap_or(self.store.now()));
        let (cite, mut next) = (|position| _ = marks.insert(position), end);
        self.premises(subject, &cite);
        while let Some(position) = marks.last_in(self.store.root_len()..next) {
            let (event, cause) = self.store.entry(position);
            if cause != Cause::GIVEN && !matches!(event, Event::Literal(literal) if adopted.has(literal)) {
                marks.remove(position);
                self.premises(Some(position), &cite);
            }
            next = position;
        }
        if next < end {
            marks.drain([next, end - 1], |position| premise(self.store.entry(position).0.into()));
        }
        self.store.marks = words;
    }
}
