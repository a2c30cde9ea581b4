//! The caller's guess at a solution. It goes on the level above the base like a candidate, so nothing is ever
//! refuted because of it.
//!
//! One that is set during an optimisation comes as the local search's candidate does. So searches can hand each other solutions.

use super::failure::Retreat;
use super::{BASE, Search, Stage, Task};
use crate::arena::{Carver, OutOfMemory, Stack};
use crate::engine::Engine;
use crate::store::{Atom, Bound, Fact, Literal, Store};

/// Both stacks are empty while there is no hint.
pub struct Hinted<'a> {
    /// A bit for each literal.
    literals: Stack<'a, u32>,
    /// The bound of each side. See [`Bound`].
    bounds: Stack<'a, i64>,
    /// How often the search in progress is still to try it.
    tries: u8,
    /// Whether it was set after that search began, and is not tried yet.
    is_late: bool,
    /// Whether the latest offer was the hint, and not the local search's candidate.
    pub is_offered: bool,
}

impl<'a> Hinted<'a> {
    pub fn new(carver: &mut Carver<'a>, booleans: usize, integers: usize) -> Self {
        Self {
            literals: carver.stack(booleans.div_ceil(16)),
            bounds: carver.stack(2 * integers),
            tries: 0,
            is_late: false,
            is_offered: false,
        }
    }

    pub fn set(&mut self, store: &Store, facts: impl Iterator<Item = Fact>) {
        self.literals.clear();
        self.bounds.clear();
        let mut facts = facts.peekable();
        self.is_late = facts.peek().is_some();
        if self.is_late {
            self.literals.extend((0..store.booleans().div_ceil(16)).map(|_| 0));
            self.bounds.extend((0..2 * store.integers()).map(|_| i64::MIN));
        }
        for fact in facts {
            match fact.unpack() {
                Atom::Literal(Literal(code)) => self.literals[code as usize / 32] |= 1 << (code % 32),
                Atom::Bound(Bound { side, value }) => {
                    self.bounds[side as usize] = value.max(self.bounds[side as usize]);
                }
            }
        }
    }

    /// The heuristics complete it first, if they may. Should that fail, branching has a go.
    pub fn begin(&mut self, task: Task, has_heuristics: bool) {
        let is_used = task != Task::Count && self.literals.len() + self.bounds.len() > 0;
        self.tries = if is_used { 1 + u8::from(has_heuristics) } else { 0 };
        (self.is_late, self.is_offered) = (false, false);
    }

    fn facts(&self) -> impl Iterator<Item = Fact> {
        let codes = 0..32 * self.literals.len() as u32;
        let literals = codes.filter(|code| self.literals[*code as usize / 32] >> (code % 32) & 1 == 1);
        let bounds = (0..).zip(self.bounds.iter()).map(|(side, &value)| Bound { side, value }.into());
        literals.map(|code| Literal(code).into()).chain(bounds)
    }
}

impl<'a> Search<'a> {
    /// Assigns the hint if that is due. It comes before propagation at the base, where a bound might work for long.
    pub(super) fn try_hint(&mut self, engine: &mut Engine<'a>) {
        if self.hint.tries == 0 || self.counts.solutions > 0 || engine.level() != BASE {
            return;
        }
        self.hint.tries -= 1;
        if self.assign_hint(engine).is_ok() {
            self.stage = if self.hint.tries > 0 { Stage::Heuristics } else { Stage::Branching };
        }
    }

    /// Breaks the turn off for a late hint, if there is one and this is a place for it. Returns whether it has.
    pub(super) fn turn_to_hint(&mut self, engine: &Engine) -> bool {
        let is_due = self.hint.is_late
            && self.objective().is_some()
            && self.is_between_steps()
            && engine.halt().is_none();
        self.retreat = is_due.then_some(Retreat::Hint);
        is_due
    }

    pub(super) fn offer_hint(&mut self, engine: &mut Engine<'a>) -> Result<(), OutOfMemory> {
        (self.hint.is_late, self.hint.tries) = (false, 0);
        if self.begin_offer(engine, true) { self.assign_hint(engine) } else { Ok(()) }
    }

    /// Leaves out the facts that are false already.
    fn assign_hint(&mut self, engine: &mut Engine<'a>) -> Result<(), OutOfMemory> {
        engine.push()?;
        for fact in self.hint.facts() {
            if !engine.store.refutes(fact) {
                engine.assign(fact);
            }
        }
        self.candidate = Some(BASE + 1);
        Ok(())
    }
}
