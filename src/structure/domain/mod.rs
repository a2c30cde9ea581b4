//! The values that an integer may still take: those within its bounds, less those whose literals are false.

mod reason;

pub use reason::cite_above;

use core::ops::Range;

use crate::engine::{Delivery, Installer, Subject};
use crate::graph::Random;
use crate::store::{Integer, Literal, Step, Store, View};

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

    /// The same with the low end raised by 0 or 1, and then with the high end lowered by 0 or 1.
    pub fn meets_narrowed(&self, store: &impl View, low: i64, high: i64) -> [[bool; 2]; 2] {
        [0, 1].map(|raised| [0, 1].map(|lowered| self.meets(store, low + raised, high - lowered)))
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

    /// Makes the literals at some places false.
    pub fn rule_out(&self, store: &mut Store, mut places: impl Iterator<Item = usize>) -> Step {
        places.try_for_each(|place| store.set(!self.values[place].1))
    }
}
