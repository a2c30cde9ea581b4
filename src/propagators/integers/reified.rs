//! A comparison that holds if a literal does, or exactly then. Arc consistent, and it decides the literal too.

use super::comparison::Comparison;
use crate::arena::Carver;
use crate::engine::{Addend, Delivery, Installer, Propagator, Subject, Tier, Why};
use crate::store::{Literal, Step, Store, View};
use crate::structure::{Constraint, Graphs};

/// A literal that stands for a constraint.
#[derive(Clone, Copy)]
pub struct Reifier {
    pub literal: Literal,
    /// Whether the constraint also implies the literal.
    pub is_full: bool,
}

impl Reifier {
    /// Cites the literal if it requires anything, and returns whether that is the constraint or its opposite.
    pub fn cite(self, why: &Why) -> Option<bool> {
        why.citing(|| why.value(self.literal)).filter(|&holds| holds || self.is_full)
    }
}

#[derive(Clone, Copy)]
pub struct ReifiedComparison<'a>(pub Reifier, pub Comparison<'a>);

impl<'a> Constraint<'a> for ReifiedComparison<'a> {
    fn install(&self, _: Graphs<'_, 'a>, into: &mut Installer<'_, 'a>) {
        into.add(Tier::Cheap, *self).watch_each([Subject::Literal(self.0.literal)], Delivery::Wake);
        self.1.watch(into);
    }
}

impl<'a> ReifiedComparison<'a> {
    fn required(&self, holds: bool) -> Comparison<'a> {
        if holds { self.1 } else { self.1.negated() }
    }
}

impl Propagator for ReifiedComparison<'_> {
    fn propagate(&mut self, store: &mut Store, _: &mut Carver) -> Step {
        let Reifier { literal, is_full } = self.0;
        match store.value(literal) {
            Some(holds) if holds || is_full => self.required(holds).enforce(store),
            None if !self.1.can_hold(store) => store.set(!literal),
            None if is_full && !self.1.negated().can_hold(store) => store.set(literal),
            _ => Ok(()),
        }
    }

    fn explain(&self, why: &mut Why, _: &mut Carver) -> Option<()> {
        self.required(self.0.cite(why)?).refute(why)
    }

    fn inequality(&self, why: &Why, _: &mut Carver, sign: i64, term: Addend) -> Option<i128> {
        self.required(self.0.cite(why)?).inequality(sign, term)
    }
}
