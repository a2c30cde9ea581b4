//! A sum that lies within limits if a literal holds, or exactly then.
//!
//! It decides the literal from the bounds of the terms. A sum that must lie outside is narrowed once only one side is left.

use super::short::{Short, Summing};
use super::{Listed, Sum};
use crate::arena::Carver;
use crate::engine::{Addend, Change, Delivery, Installer, Propagator, Subject, Tier, Why};
use crate::propagators::integers::reified::Reifier;
use crate::store::{Integer, Literal, Step, Store};
use crate::structure::total::Total;
use crate::structure::{Constraint, Graphs};

pub struct ReifiedSum<'a> {
    pub reifier: Reifier,
    pub literals: &'a [(Literal, i64)],
    pub integers: &'a [(Integer, i64)],
    pub limits: [i64; 2],
}

struct Reified<'a> {
    reifier: Reifier,
    sum: Listed<'a>,
    limits: [i64; 2],
}

impl<'a> Constraint<'a> for ReifiedSum<'a> {
    fn install(&self, _: Graphs<'_, 'a>, into: &mut Installer<'_, 'a>) {
        let Self { reifier, literals, integers, limits } = *self;
        let sum = Sum::new(literals, integers, Total::Between(limits[0], limits[1]));
        let reified = Reified { reifier, sum, limits };
        if sum.is_short() {
            sum.watch_short(into.add(Tier::Cheap, Short(reified)), reifier.is_full);
        } else {
            sum.watch(into.add(Tier::Cheap, reified));
        }
        into.watch_each([Subject::Literal(reifier.literal)], Delivery::Wake);
    }
}

impl<'a> Summing<'a> for Reified<'a> {
    fn sum(&mut self) -> &mut Listed<'a> {
        &mut self.sum
    }
}

impl<'a> Reified<'a> {
    /// The sums below the limits, or with `sign` -1 those above them, if there are any.
    fn outside(&self, sign: i64) -> Option<Total> {
        let [min, max] = self.limits;
        Some(match sign > 0 {
            true => Total::Between(i64::MIN, min.checked_sub(1)?),
            false => Total::Between(max.checked_add(1)?, i64::MAX),
        })
    }

    fn within(&self) -> Total {
        Total::Between(self.limits[0], self.limits[1])
    }

    fn held_to(&self, total: Total) -> Listed<'a> {
        Sum { total, ..self.sum }
    }

    /// Cites that the sum is not on that side.
    fn refute_outside(&self, why: &Why, sign: i64) -> Option<()> {
        self.outside(sign).map_or(Some(()), |total| self.held_to(total).refute(why, sign))
    }
}

impl Propagator for Reified<'_> {
    fn start(&mut self, store: &Store) {
        self.sum.start(store);
    }

    fn notify(&mut self, store: &mut Store, change: Change) -> Step<bool> {
        Ok(self.sum.notify(store, change)? && (self.reifier.is_full || !store.is_false(self.reifier.literal)))
    }

    fn undo(&mut self, change: Change) {
        self.sum.undo(change);
    }

    #[inline]
    fn propagate(&mut self, store: &mut Store, scratch: &mut Carver) -> Step {
        let (Reifier { literal, is_full }, [min, max], [least, greatest]) =
            (self.reifier, self.limits, self.sum.reach);
        let is_below = |sum: i128| min > i64::MIN && sum < min.into();
        let is_above = |sum: i128| max < i64::MAX && sum > max.into();
        self.sum.total = match (store.value(literal), is_below(least), is_above(greatest)) {
            (Some(true), false, false) => return Ok(()),
            (Some(true), ..) => self.within(),
            (None, ..) if is_below(greatest) || is_above(least) => return store.set(!literal),
            (_, false, false) if is_full => return store.set(literal),
            (Some(false), true, false) if is_full => Total::Between(i64::MIN, min - 1),
            (Some(false), false, true) if is_full => Total::Between(max + 1, i64::MAX),
            _ => return Ok(()),
        };
        self.sum.propagate(store, scratch)
    }

    fn explain(&self, why: &mut Why, scratch: &mut Carver) -> Option<()> {
        match self.reifier.cite(why)? {
            true => self.held_to(self.within()).explain(why, scratch),
            false => self.refute_outside(why, 1).and_then(|()| self.refute_outside(why, -1)),
        }
    }

    fn inequality(&self, why: &Why, scratch: &mut Carver, sign: i64, term: Addend) -> Option<i128> {
        let total = match self.reifier.cite(why)? {
            true => self.within(),
            false => self.refute_outside(why, -sign).and(self.outside(sign))?,
        };
        self.held_to(total).inequality(why, scratch, sign, term)
    }
}
