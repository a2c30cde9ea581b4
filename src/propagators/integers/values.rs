//! An integer with a literal for each of its values, of which exactly one is true.
//!
//! The literals are fresh ones, or the arcs out of a node, whose successor the integer then is.
//! Parallel arcs give one value several literals. Arc consistent. No memory a value.

use crate::arena::Carver;
use crate::engine::{Change, Delivery, Installer, Propagator, Subject, Tier, Why};
use crate::store::{Step, Store};
use crate::structure::domain::Domain;
use crate::structure::{Constraint, Graphs};

impl<'a> Constraint<'a> for Domain<'a> {
    fn install(&self, _: Graphs<'_, 'a>, into: &mut Installer<'_, 'a>) {
        into.add(Tier::Cheap, *self).bound_changes(self.values.len());
        into.watch_each(self.values.iter().map(|&(_, literal)| Subject::Literal(literal)), Delivery::Tell);
        into.watch_each([Subject::Integer(self.integer)], Delivery::Tell);
    }
}

impl Propagator for Domain<'_> {
    fn notify(&mut self, store: &mut Store, change: Change) -> Step<bool> {
        match change {
            Change::Literal { tag, holds: true } => {
                let value = self.values[tag as usize].0;
                store.cause.payload = tag + 1;
                store.confine(self.integer, value, value)?;
                self.rule_out(store, self.span(value, value).filter(|&place| place != tag as usize))
                    .map(|()| false)
            }
            Change::Literal { tag, holds: false } => {
                let (value, min, max) =
                    (self.values[tag as usize].0, store.min(self.integer), store.max(self.integer));
                store.holed = (min < value && value < max).then_some(self.integer);
                Ok(value == min || value == max)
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

    /// The payload is 1 more than the place of a true literal that all follows from. Without one, a value is supposed
    /// outside the bounds, or none is left within them.
    fn explain(&self, why: &mut Why, _: &mut Carver) -> Option<()> {
        if let Some(place) = why.payload.checked_sub(1) {
            return why.cite_any([self.values[place as usize].1]);
        }
        let bounds = Self { values: &[], ..*self };
        let supposed = self.values.iter().filter(|&&(_, literal)| why.supposed_literal() == Some(literal));
        let mut outside = supposed.filter_map(|&(value, _)| bounds.cite_none_within(why, value, value));
        let none = why
            .supposed_literal()
            .and_then(|_| outside.next())
            .or_else(|| self.cite_none_within(why, i64::MIN, i64::MAX));
        (none.is_some() || self.values.is_empty()).then_some(())
    }
}
