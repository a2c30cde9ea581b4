//! `alldifferent` on the bounds of its integers.
//!
//! Bounds consistent, in O(n log n). The orders of the bounds stay warm, so a later pass is nearly linear.

use crate::arena::Carver;
use crate::engine::{Delivery, Installer, Pace, Propagator, Subject, Tier, Why};
use crate::graph::intervals::Intervals;
use crate::store::{Fact, Integer, Step, Store, View};

pub struct AllDifferent<'a> {
    /// Different ones.
    pub integers: &'a [Integer],
    pub has_literals: bool,
}

struct Bounds<'a> {
    integers: &'a [Integer],
    /// Their places, by the lower and by the upper bound of the last pass.
    orders: [&'a mut [u32]; 2],
}

pub fn install<'a>(into: &mut Installer<'_, 'a>, integers: &'a [Integer]) {
    let count = integers.len();
    let orders = [(); 2].map(|()| into.carver.collect(count, |place| place as u32));
    into.add(Tier::Check, Bounds { integers, orders })
        .watch_each(integers.iter().map(|&integer| Subject::Integer(integer)), Delivery::Wake)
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
    fn propagate(&mut self, store: &mut Store, scratch: &mut Carver) -> Step {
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
