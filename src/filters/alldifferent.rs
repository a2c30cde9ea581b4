//! `alldifferent` on the bounds of its integers.
//!
//! Bounds consistent, in O(n log n). The orders of the bounds stay warm, so a later pass is nearly linear. It proposes
//! the values that the pass finds on its way.

use super::{Constraint, Graphs};
use crate::arena::Carver;
use crate::engine::{Delivery, Filter, Installer, Request, Subject, Tier};
use crate::graph::hall::Hall;
use crate::store::{Integer, Step, Store};

/// The integers are different ones.
pub struct AllDifferent<'a>(pub &'a [Integer]);

struct Bounds<'a> {
    integers: &'a [Integer],
    /// Their places, by the lower and by the upper bound of the last pass.
    orders: [&'a mut [u32]; 2],
}

impl<'a> Constraint<'a> for AllDifferent<'a> {
    fn install(&self, _: Graphs<'_, 'a>, into: &mut Installer<'_, 'a>) {
        install(into, self.0, self.0.len());
    }
}

/// `count` is the number of integers, which a sample for the size query lacks.
pub fn install<'a>(into: &mut Installer<'_, 'a>, integers: &'a [Integer], count: usize) {
    let orders = [(); 2].map(|()| into.carver.collect(count, |place| place as u32));
    into.add(Tier::Check, Bounds { integers, orders })
        .watch_each(integers.iter().map(|&integer| Subject::Integer(integer)), Delivery::Wake)
        .scratch(|carver| Hall::new(carver, count))
        .bound_changes(2 * count)
        .guides();
}

impl Bounds<'_> {
    fn sorted<'s>(&mut self, store: &mut Store, scratch: &mut Carver<'s>) -> Hall<'s> {
        let mut hall = Hall::new(scratch, self.integers.len());
        for (side, order) in self.orders.iter_mut().enumerate() {
            let bound = |integer| if side == 0 { store.min(integer) } else { store.max(integer) };
            let ends = &mut hall.ends[side];
            ends.load(order.iter().copied(), |place| bound(self.integers[place as usize]));
            (0..).zip(order.iter_mut()).for_each(|(rank, place)| *place = ends.number(rank));
        }
        store.work += 8 * self.integers.len() as u64;
        hall
    }
}

impl Filter for Bounds<'_> {
    fn propagate(&mut self, store: &mut Store, scratch: &mut Carver) -> Step {
        let (mut hall, mut step) = (self.sorted(store, scratch), Ok(()));
        for is_upper in [false, true] {
            let swept = hall.sweep(|place, _, raised| {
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
            hall.mirror();
        }
        Ok(())
    }

    fn propose(&mut self, store: &mut Store, scratch: &mut Carver, _: &mut Request, _: u64) {
        // Whatever a full reserve leaves undone, the search decides, or runs into the same.
        _ = self
            .sorted(store, scratch)
            .sweep(|place, value, _| _ = store.confine(self.integers[place as usize], value, value));
    }
}
