//! An integer is the greatest of some others, or the least.
//!
//! Bounds consistent. O(1) a change, and O(n) where the result can be no more or a support is lost.
//! A least one is the greatest of the complements, which are the integers' other sides.

use crate::arena::Carver;
use crate::engine::{Addend, Change, Delivery, Installer, Propagator, Subject, Tier, Why, on};
use crate::store::{Bound, Fact, Integer, Step, Store, View};
use crate::structure::domain::weakest_above;
use crate::structure::{Constraint, Graphs};

#[derive(Clone, Copy)]
pub struct Extremum<'a> {
    pub integers: &'a [Integer],
    pub result: Integer,
    pub is_least: bool,
}

/// The rule that no integer passes the result. Its payload is that one's place.
struct Within<'a>(Extremum<'a>);

/// The rule that some integer reaches the result.
struct Reached<'a> {
    rule: Extremum<'a>,
    /// The places of one that was last found to reach all of the result, and of another that reaches some of it.
    supports: [usize; 2],
}

impl<'a> Constraint<'a> for Extremum<'a> {
    fn install(&self, _: Graphs<'_, 'a>, into: &mut Installer<'_, 'a>) {
        let (low, high) = if self.is_least { (on::MAX, on::MIN) } else { (on::MIN, on::MAX) };
        let watch = |into: &mut Installer, (kinds, delivery)| {
            (0..)
                .zip(self.integers)
                .for_each(|(place, &it)| _ = into.watch(Subject::Integer(it), place, kinds, delivery));
        };
        let result = Subject::Integer(self.result);
        watch(
            into.add(Tier::Cheap, Within(*self)).watch(result, 0, high, Delivery::Repeat),
            (low, Delivery::Tell),
        );
        into.add(Tier::Cheap, Reached { rule: *self, supports: [0; 2] }).watch(
            result,
            0,
            low,
            Delivery::Repeat,
        );
        watch(into.bound_changes(self.integers.len()), (high, Delivery::Repeat));
    }
}

impl Extremum<'_> {
    fn low(&self, view: &impl View, integer: Integer) -> i64 {
        if self.is_least { !view.max(integer) } else { view.min(integer) }
    }

    fn high(&self, view: &impl View, integer: Integer) -> i64 {
        if self.is_least { !view.min(integer) } else { view.max(integer) }
    }

    fn at_least(&self, integer: Integer, value: i64) -> Fact {
        Bound { side: 2 * integer.0 + u32::from(self.is_least), value }.into()
    }

    fn at_most(&self, integer: Integer, value: i64) -> Fact {
        Bound { side: 2 * integer.0 + u32::from(!self.is_least), value: !value }.into()
    }

    /// Cites that an integer is above all of some others, if it is.
    fn cite_above(&self, why: &Why, upper: Integer, lower: &[Integer]) -> Option<()> {
        let low = self.low(why, upper);
        let high = lower.iter().map(|&integer| self.high(why, integer)).max()?;
        let [low, high] = weakest_above(why, self.at_least(upper, low), [low, high], 0)?;
        why.cite(self.at_least(upper, low));
        why.cite_all(lower.iter().map(|&integer| self.at_most(integer, high)));
        Some(())
    }
}

impl Within<'_> {
    fn revise(&self, store: &mut Store, place: u32) -> Step {
        let (rule, integer) = (&self.0, self.0.integers[place as usize]);
        store.cause.payload = place;
        store.assert(rule.at_least(rule.result, rule.low(store, integer)))?;
        store.assert(rule.at_most(integer, rule.high(store, rule.result)))
    }
}

impl Propagator for Within<'_> {
    fn notify(&mut self, store: &mut Store, change: Change) -> Step<bool> {
        if let Change::Bound { tag, .. } = change {
            self.revise(store, tag).map(|()| false)
        } else {
            Ok(false)
        }
    }

    fn propagate(&mut self, store: &mut Store, _: &mut Carver) -> Step {
        store.work += self.0.integers.len() as u64;
        (0..self.0.integers.len() as u32).try_for_each(|place| self.revise(store, place))
    }

    fn explain(&self, why: &mut Why, _: &mut Carver) -> Option<()> {
        self.0.cite_above(why, self.0.integers[why.payload as usize], &[self.0.result])
    }

    fn inequality(&self, why: &Why, _: &mut Carver, sign: i64, term: Addend) -> Option<i128> {
        let integer = *self.0.integers.get(why.payload as usize).filter(|_| (sign < 0) == self.0.is_least)?;
        term(integer, sign);
        term(self.0.result, -sign);
        Some(0)
    }
}

impl Propagator for Reached<'_> {
    fn propagate(&mut self, store: &mut Store, _: &mut Carver) -> Step {
        let (rule, count, mut work) = (&self.rule, self.rule.integers.len(), 0);
        let (low, high) = (rule.low(store, rule.result), rule.high(store, rule.result));
        let reach = |place: usize| rule.high(store, rule.integers[place]);
        let mut find = |first: usize, test: &dyn Fn(usize) -> bool| {
            (first..count).chain(0..first).inspect(|_| work += 1).find(|&place| test(place))
        };
        let top = find(self.supports[0], &|place| reach(place) >= high)
            .or_else(|| (0..count).max_by_key(|&place| reach(place)));
        let Some(top) = top.filter(|&top| reach(top) >= low) else { return store.fail() };
        let is_reached = rule.low(store, rule.integers[top]) >= low;
        let other = find(self.supports[1], &|place| {
            is_reached || rule.integers[place] != rule.integers[top] && reach(place) >= low
        });
        let highest = reach(top);
        (self.supports, store.work) = ([top, other.unwrap_or(top)], store.work + work);
        if other.is_none() {
            store.hasten(rule.at_least(rule.integers[top], low))?;
        }
        store.hasten(rule.at_most(rule.result, highest))
    }

    fn explain(&self, why: &mut Why, _: &mut Carver) -> Option<()> {
        let Extremum { integers, result, .. } = self.rule;
        if integers.is_empty() { Some(()) } else { self.rule.cite_above(why, result, integers) }
    }
}
