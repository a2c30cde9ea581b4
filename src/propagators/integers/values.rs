//! An integer with a literal for each of its values, of which exactly one is true.
//!
//! The literals are fresh ones, or the arcs out of a node, whose successor the integer then is.
//! Parallel arcs give one value several literals. Arc consistent. No memory a value.

use crate::arena::Carver;
use crate::engine::{Change, Delivery, Installer, Propagator, Tier, Why};
use crate::store::{Step, Store, View};
use crate::structure::domain::Domain;
use crate::structure::{Constraint, Graphs};

impl<'a> Constraint<'a> for Domain<'a> {
    fn install(&self, _: Graphs<'_, 'a>, into: &mut Installer<'_, 'a>) {
        into.add(Tier::Cheap, *self).bound_changes(self.values.len());
        self.watch(into, Delivery::Notify);
    }
}

impl Propagator for Domain<'_> {
    fn notify(&mut self, store: &mut Store, change: Change) -> Step<bool> {
        match change {
            Change::Literal { tag, holds } => {
                let value = self.values[tag as usize].0;
                if holds {
                    store.confine(self.integer, value, value)?;
                    self.rule_out(store, self.span(value, value).filter(|&place| place != tag as usize))?;
                }
                Ok(value == store.min(self.integer) || value == store.max(self.integer))
            }
            Change::Bound { upper, old, new, .. } => {
                let lost = if upper { self.span(new + 1, old) } else { self.span(old, new - 1) };
                self.rule_out(store, lost).map(|()| true)
            }
            _ => Ok(false),
        }
    }

    fn propagate(&mut self, store: &mut Store, _: &mut Carver) -> Step {
        let within = self.values[self.span(store.min(self.integer), store.max(self.integer))].iter();
        let mut possible = within.filter(|&&(_, literal)| !store.is_false(literal));
        match (possible.next(), possible.next_back()) {
            (Some(&(low, _)), Some(&(high, _))) => store.confine(self.integer, low, high),
            (Some(&(_, only)), None) => store.set(only),
            (None, _) => store.fail(),
        }
    }

    /// Two values are taken, or one outside the bounds, or none is left within them.
    fn explain(&self, why: &mut Why, _: &mut Carver) -> Option<()> {
        let mut taken = self.values.iter().filter(|&&(_, literal)| why.is_true(literal));
        let Some(&(value, literal)) =
            taken.clone().find(|value| why.is_free(value.1)).or(taken.clone().next())
        else {
            let none = self.cite_none_within(why, i64::MIN, i64::MAX);
            return (none.is_some() || self.values.is_empty()).then_some(());
        };
        why.cite(literal);
        let bounds = Self { values: &[], ..*self };
        match bounds.cite_none_within(why, value, value) {
            Some(_) => Some(()),
            None => taken.find(|other| other.1 != literal).map(|other| why.cite(other.1)),
        }
    }
}
