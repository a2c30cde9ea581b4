//! The reasons why an integer misses a range, and why two cannot be equal or cannot differ.

use super::Domain;
use crate::engine::Why;
use crate::store::{Fact, Integer, View};

/// If `low + gap` is above `high`, the weakest two bounds for which that still holds. If `at_least_low`, the fact behind the
/// first, costs nothing, it is used in full, so that the other can be weak.
pub fn weakest_above(why: &Why, at_least_low: Fact, [low, high]: [i64; 2], gap: i128) -> Option<[i64; 2]> {
    let spare = Some(i128::from(low) + gap - i128::from(high) - 1).filter(|&spare| spare >= 0)?;
    Some(if why.is_free(at_least_low) {
        [low, (i128::from(high) + spare).min(i64::MAX.into()) as i64]
    } else {
        [(i128::from(low) - spare).max(i64::MIN.into()) as i64, high]
    })
}

/// Cites that the first integer plus `gap` is above the second, if it is.
pub fn cite_above(why: &Why, [upper, lower]: [Integer; 2], gap: i64) -> Option<()> {
    let min = why.min(upper);
    let [min, max] = weakest_above(why, Fact::AtLeast(upper, min), [min, why.max(lower)], gap.into())?;
    why.cite_all([Fact::AtLeast(upper, min), Fact::AtMost(lower, max)]);
    Some(())
}

impl Domain<'_> {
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

    /// The value whose literal is supposed.
    pub fn supposed_value(&self, why: &Why) -> Option<i64> {
        let supposed = why.supposed_literal()?;
        self.values.iter().find(|&&(_, literal)| literal == supposed).map(|&(value, _)| value)
    }

    /// Cites that it has one value, if it has, and returns that.
    pub fn cite_only_value(&self, why: &Why) -> Option<i64> {
        self.supposed_value(why).or_else(|| {
            let value = Some(why.min(self.integer)).filter(|&min| min == why.max(self.integer))?;
            // One literal says what two bounds do.
            let bounds = [Fact::AtLeast(self.integer, value), Fact::AtMost(self.integer, value)];
            let literals = self.within(value, value).map(|(_, literal)| literal);
            if bounds.iter().any(|&bound| why.is_free(bound)) || why.cite_any(literals).is_none() {
                why.cite_all(bounds);
            }
            Some(value)
        })
    }

    /// Cites that the two have no value in common, if they have none.
    pub fn cite_disjoint(&self, why: &Why, other: &Self) -> Option<()> {
        let both_ways = || [(self, other), (other, self)].into_iter();
        let by_value = |(this, other): (&Self, &Self)| {
            this.supposed_value(why).and_then(|value| other.cite_none_within(why, value, value)).map(drop)
        };
        let by_bounds = |(this, other): (&Self, &Self)| cite_above(why, [this.integer, other.integer], 0);
        both_ways().find_map(by_value).or_else(|| both_ways().find_map(by_bounds)).or_else(|| {
            let (this, other) = both_ways().find(|(this, _)| !this.values.is_empty())?;
            let [a, b] = [this.integer, other.integer];
            let (low, high) = (why.min(a).max(why.min(b)), why.max(a).min(why.max(b)));
            why.cite_any([Fact::AtLeast(a, low), Fact::AtLeast(b, low)])?;
            why.cite_any([Fact::AtMost(a, high), Fact::AtMost(b, high)])?;
            this.values[this.span(low, high)].iter().try_for_each(|&(value, literal)| {
                let theirs = &other.values[other.span(value, value)];
                if !other.values.is_empty() && theirs.iter().all(|&(_, literal)| why.is_free(!literal)) {
                    return Some(());
                }
                why.cite_any([!literal]).or_else(|| other.cite_none_within(why, value, value).map(drop))
            })
        })
    }
}
