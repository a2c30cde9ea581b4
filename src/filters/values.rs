//! An integer with a literal for each of its values, of which exactly one is true.
//!
//! The literals are fresh ones, or the arcs out of a node, whose successor the integer then is.
//! Parallel arcs give one value several literals. Arc consistent. No memory a value.

use core::ops::Range;

use super::{Constraint, Graphs};
use crate::arena::Carver;
use crate::engine::{Change, Delivery, Filter, Installer, Subject, Tier, Why};
use crate::graph::Random;
use crate::store::{Fact, Integer, Literal, Step, Store, View};

/// An integer, and its values in rising order if it has literals for them.
#[derive(Clone, Copy)]
pub struct Domain<'a> {
    pub integer: Integer,
    pub values: &'a [(i64, Literal)],
}

impl<'a> Domain<'a> {
    /// The places of the values from `low` to `high`.
    pub fn span(&self, low: i64, high: i64) -> Range<usize> {
        let start = self.values.partition_point(|&(value, _)| value < low);
        start..start + self.values[start..].partition_point(|&(value, _)| value <= high)
    }

    /// Whether any value from `low` to `high` is still possible.
    pub fn meets(&self, store: &impl View, low: i64, high: i64) -> bool {
        let (low, high) = (low.max(store.min(self.integer)), high.min(store.max(self.integer)));
        let mut values = self.values[self.span(low, high)].iter();
        low <= high && (self.values.is_empty() || values.any(|&(_, literal)| !store.is_false(literal)))
    }

    /// Cites that no value from `low` to `high` is possible, if none is. Returns whether it matters that the range
    /// starts no lower, and that it ends no higher.
    pub fn cite_none_within(&self, why: &Why, low: i64, high: i64) -> Option<[bool; 2]> {
        let (integer, min, max) = (self.integer, why.min(self.integer), why.max(self.integer));
        if self.meets(why, low, high) {
            return None;
        } else if max < low {
            why.cite(Fact::AtMost(integer, low - 1));
            return Some([true, false]);
        } else if min > high {
            why.cite(Fact::AtLeast(integer, high + 1));
            return Some([false, true]);
        }
        why.cite_all((min > low).then_some(Fact::AtLeast(integer, min)));
        why.cite_all((max < high).then_some(Fact::AtMost(integer, max)));
        why.cite_all(self.values[self.span(low.max(min), high.min(max))].iter().map(|value| !value.1));
        Some([min <= low, max >= high])
    }

    /// Whether the two have a possible value in common.
    pub fn overlaps(&self, store: &mut Store, other: &Self) -> bool {
        let (low, high) = (store.min(other.integer), store.max(other.integer));
        if other.values.is_empty() {
            return self.meets(store, low, high);
        }
        let within = other.span(low.max(store.min(self.integer)), high.min(store.max(self.integer)));
        let is_shared =
            |&(value, literal): &(i64, Literal)| !store.is_false(literal) && self.meets(store, value, value);
        let found = other.values[within.clone()].iter().position(is_shared);
        store.work += found.unwrap_or(within.len()) as u64;
        found.is_some()
    }

    /// Removes the values that `other` lacks, as far as this one can have holes.
    pub fn keep_within(&self, store: &mut Store, other: &Self) -> Step {
        store.confine(self.integer, store.min(other.integer), store.max(other.integer))?;
        let within = self.span(store.min(self.integer), store.max(self.integer));
        store.work += within.len() as u64;
        for &(value, literal) in &self.values[within] {
            if !store.is_false(literal) && !other.meets(store, value, value) {
                store.set(!literal)?;
            }
        }
        Ok(())
    }

    /// Removes a value that has literals or is at a bound.
    pub fn remove(&self, store: &mut Store, value: i64) -> Step {
        self.rule_out(store, self.span(value, value))?;
        match [store.min(self.integer), store.max(self.integer)].map(|end| end == value) {
            [true, true] => store.fail(),
            [true, _] => store.set_min(self.integer, value + 1),
            [_, true] => store.set_max(self.integer, value - 1),
            _ => Ok(()),
        }
    }

    /// Some longest range of possible values without a hole.
    pub fn some_range(&self, store: &Store, random: &mut Random) -> (i64, i64) {
        let possible =
            self.values.iter().filter(|&&(_, literal)| !store.is_false(literal)).map(|&(value, _)| value);
        let Some(pick) = possible.clone().nth(random.below(possible.clone().count() as u32) as usize) else {
            return (store.min(self.integer), store.max(self.integer));
        };
        let widen = |end: i64, value: i64| if value.abs_diff(end) == 1 { value } else { end };
        let below = possible.clone().rev().filter(|&value| value < pick);
        (below.fold(pick, widen), possible.filter(|&value| value > pick).fold(pick, widen))
    }

    pub fn watch(&self, into: &mut Installer, delivery: Delivery) {
        let literals = self.values.iter().map(|&(_, literal)| Subject::Literal(literal));
        into.watch_each(literals, delivery).watch_each([Subject::Integer(self.integer)], delivery);
    }

    fn rule_out(&self, store: &mut Store, mut places: impl Iterator<Item = usize>) -> Step {
        places.try_for_each(|place| store.set(!self.values[place].1))
    }
}

impl<'a> Constraint<'a> for Domain<'a> {
    fn install(&self, _: Graphs<'_, 'a>, into: &mut Installer<'_, 'a>) {
        into.add(Tier::Cheap, *self).bound_changes(self.values.len());
        self.watch(into, Delivery::Notify);
    }
}

impl Filter for Domain<'_> {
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
