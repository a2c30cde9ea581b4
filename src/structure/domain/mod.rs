//! The values that an integer may still take: those within its bounds, less those whose literals are false.

mod reason;

pub use reason::{cite_above, weakest_above};

use core::ops::Range;

use crate::engine::{Delivery, Installer, Subject, on};
use crate::graph::Random;
use crate::store::{Integer, Literal, Step, Store, View};

/// An integer, and its values in rising order if it has literals for them.
#[derive(Clone, Copy)]
pub struct Domain<'a> {
    pub integer: Integer,
    pub values: &'a [(i64, Literal)],
}

impl<'a> Domain<'a> {
    /// The first place whose value is not below this one. Most lists have no gap, and need no search.
    #[inline]
    fn place(&self, value: i64) -> usize {
        let [Some(&(first, _)), Some(&(last, _))] = [self.values.first(), self.values.last()] else {
            return 0;
        };
        if value <= first || value > last {
            return if value <= first { 0 } else { self.values.len() };
        }
        let guess = value.wrapping_sub(first) as usize;
        match self.values.get(guess.wrapping_sub(1)..=guess) {
            Some([before, at]) if before.0 < value && value <= at.0 => guess,
            Some([before, _])
                if before.0 >= value
                    && self.values.get(guess.wrapping_sub(2)).is_some_and(|it| it.0 < value) =>
            {
                guess - 1
            }
            _ => self.values.partition_point(|&(own, _)| own < value),
        }
    }

    /// The places of the values from `low` to `high`.
    #[inline]
    pub fn span(&self, low: i64, high: i64) -> Range<usize> {
        let start = self.place(low);
        start..high.checked_add(1).map_or(self.values.len(), |end| self.place(end).max(start))
    }

    /// The values from `low` to `high`.
    #[inline]
    pub fn within(&self, low: i64, high: i64) -> impl Iterator<Item = (i64, Literal)> + Clone + use<'a> {
        self.values[self.place(low)..].iter().copied().take_while(move |&(value, _)| value <= high)
    }

    /// Whether any value from `low` to `high` is still possible.
    #[inline]
    pub fn meets(&self, store: &impl View, low: i64, high: i64) -> bool {
        let (low, high) = (low.max(store.min(self.integer)), high.min(store.max(self.integer)));
        low <= high
            && (self.values.is_empty() || self.within(low, high).any(|(_, literal)| !store.is_false(literal)))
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
        let mut within = other.within(low.max(store.min(self.integer)), high.min(store.max(self.integer)));
        let mut work = 0;
        let found = within.any(|(value, literal)| {
            work += 1;
            !store.is_false(literal) && self.meets(store, value, value)
        });
        store.work += work;
        found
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

    /// Watches its bounds under a `tag`. Any hole wakes the propagator too.
    pub fn watch(&self, into: &mut Installer, tag: u32, delivery: Delivery) {
        let holes = if self.values.is_empty() { 0 } else { on::HOLES };
        into.watch(Subject::Integer(self.integer), tag, on::BOUNDS | holes, delivery);
    }

    /// Makes the literals at some places false.
    pub fn rule_out(&self, store: &mut Store, mut places: impl Iterator<Item = usize>) -> Step {
        places.try_for_each(|place| store.set(!self.values[place].1))
    }
}
