//! `alldifferent` on the bounds of its integers.
//!
//! Bounds consistent, in O(n log n). The orders of the bounds stay warm, so a later pass is nearly linear.
//! `matching` follows a few changes at a time.

mod matching;

use crate::arena::Carver;
use crate::engine::{Change, Changes, Delivery, Followed, Installer, Pace, Propagator, Subject, Tier, Why};
use crate::graph::intervals::Intervals;
use crate::graph::nearby::TooFar;
use crate::store::{Fact, Integer, Step, Store, View};
use matching::Matching;

pub struct AllDifferent<'a> {
    /// Different ones.
    pub integers: &'a [Integer],
    pub has_literals: bool,
}

struct Bounds<'a> {
    integers: &'a [Integer],
    /// Their places, by the lower and by the upper bound of the last pass.
    orders: [&'a mut [u32]; 2],
    /// `None` if it never follows changes.
    matching: Option<Matching<'a>>,
}

pub fn install<'a>(into: &mut Installer<'_, 'a>, integers: &'a [Integer]) {
    let count = integers.len();
    let orders = [(); 2].map(|()| into.carver.collect(count, |place| place as u32));
    let matching = into.uses.levels.then(|| Matching::new(into.carver, integers));
    let delivery = if matching.is_some() { Delivery::Notify } else { Delivery::Wake };
    into.add(Tier::Check, Bounds { integers, orders, matching })
        .follows(Carver::measure(|carver| Matching::scratch(carver, count)))
        .watch_each(integers.iter().map(|&integer| Subject::Integer(integer)), delivery)
        .scratch(|carver| Intervals::new(carver, count))
        .bound_changes(2 * count);
}

impl Bounds<'_> {
    fn load<'s>(&self, store: &impl View, scratch: &mut Carver<'s>) -> Intervals<'s> {
        let mut intervals = Intervals::new(scratch, self.integers.len());
        for (side, order) in self.orders.iter().enumerate() {
            let bound = |integer| if side == 0 { store.min(integer) } else { store.max(integer) };
            intervals.ends[side].load(order.iter().copied(), |place| bound(self.integers[place as usize]));
        }
        intervals
    }

    fn sorted<'s>(&mut self, store: &mut Store, scratch: &mut Carver<'s>) -> Intervals<'s> {
        let intervals = self.load(store, scratch);
        for (order, ends) in self.orders.iter_mut().zip(&intervals.ends) {
            (0..).zip(order.iter_mut()).for_each(|(rank, place)| *place = ends.number(rank));
        }
        store.work += 8 * self.integers.len() as u64;
        intervals
    }
}

impl Propagator for Bounds<'_> {
    fn start(&mut self, _: &Store) {
        self.matching.iter_mut().for_each(Matching::start);
    }

    fn notify(&mut self, _: &mut Store, change: Change) -> Step<bool> {
        if let (Some(matching), Change::Bound { tag, upper, old, new }) = (&mut self.matching, change) {
            matching.move_bound(tag, upper, [old, new]);
        }
        Ok(true)
    }

    fn undo(&mut self, change: Change) {
        if let (Some(matching), Change::Bound { tag, upper, old, new }) = (&mut self.matching, change) {
            matching.move_bound(tag, upper, [new, old]);
        }
    }

    fn follow(&mut self, store: &mut Store, scratch: &mut Carver, changes: &Changes) -> Followed<u32> {
        if changes.first == store.now() {
            return Ok(store.now());
        }
        let is_behind = self.matching.as_ref().is_some_and(Matching::is_behind);
        let mut lent = scratch.lend();
        let intervals = is_behind.then(|| self.sorted(store, &mut lent));
        let matching = self.matching.as_mut().ok_or(TooFar)?;
        if let Some(mut intervals) = intervals {
            matching.rebuild(store, |values| {
                intervals.sweep(|place, value, _| values[place as usize] = value).or(Err(TooFar))
            })?;
        }
        matching.follow(store, scratch, changes)
    }

    fn propagate(&mut self, store: &mut Store, scratch: &mut Carver) -> Step {
        self.matching.iter_mut().for_each(Matching::fall_behind);
        let (mut intervals, mut step) = (self.sorted(store, scratch), Ok(()));
        for is_upper in [false, true] {
            let swept = intervals.sweep(|place, _, raised| {
                if let (Some(raised), Ok(())) = (raised, step) {
                    let integer = self.integers[place as usize];
                    step = if is_upper {
                        store.set_max(integer, !raised)
                    } else {
                        store.set_min(integer, raised)
                    };
                }
            });
            step?;
            swept.or_else(|_| store.fail())?;
            intervals.mirror();
        }
        Ok(())
    }

    /// More integers lie within an interval than it has values. It is the shortest with the least upper end.
    fn explain(&self, why: &mut Why, scratch: &mut Carver) -> Option<()> {
        let mut intervals = self.load(why, scratch);
        let (_, high) = intervals.sweep(|_, _, _| {}).err()?;
        let lows = &intervals.ends[0];
        let falling =
            (0..lows.len()).rev().map(|rank| (lows.value(rank), self.integers[lows.number(rank) as usize]));
        let within = falling.filter(|&(_, integer)| why.max(integer) <= high);
        let (last, (low, _)) =
            within.clone().enumerate().find(|&(last, (low, _))| last as u64 > high.abs_diff(low))?;
        for (_, integer) in within.take(last + 1) {
            why.cite_all([Fact::AtLeast(integer, low), Fact::AtMost(integer, high)]);
        }
        Some(())
    }

    fn any_different(&self, _: &Why, _: u32, test: &mut dyn FnMut(Integer) -> bool) -> bool {
        self.integers.iter().any(|&integer| test(integer))
    }

    /// No cheap rule stands behind it, so while it waits the search goes on below two equal values.
    fn pace(&self) -> Pace {
        Pace::Always
    }
}
