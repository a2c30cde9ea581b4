//! Finds two integers that must differ, though a cycle of inequalities makes them equal.
//!
//! No bound shows that contradiction, so a search would try each of their values. But once both their bounds have moved
//! together, the trail holds the inequalities that refute x < y and y < x.

use core::cell::Cell;

use super::elimination::Elimination;
use super::{Engine, Why};
use crate::store::{Event, Integer};

/// One call may take this work, and so much more for each change of the level.
const LEAST_WORK: u64 = 1 << 12;
const WORK_A_CHANGE: u64 = 1 << 7;

/// Whether two integers are proved equal, within `budget` work in all.
fn are_equal(elimination: &mut Elimination, [x, y]: [Integer; 2], budget: u64) -> bool {
    let bounds = |integer| (elimination.store.min(integer), elimination.store.max(integer));
    let are_alike = x != y && bounds(x) == bounds(y);
    let mut refute = |pair| elimination.start_from_less(pair).and_then(|()| elimination.refute(None, budget));
    are_alike && refute([x, y]).is_some() && refute([y, x]).is_some()
}

impl Engine<'_> {
    /// Looks among the wide integers that moved at this level. Gives one of the two, and the lowest level at which the
    /// contradiction is known to hold.
    pub fn find_false_difference(&mut self) -> Option<(Integer, u32)> {
        let (Self { store, propagators, scratch, resolvent, never, .. }, latest) =
            (&mut *self, Cell::new(None));
        let (now, cited) = (store.now(), &|position| latest.set(latest.get().max(Some(position))));
        let budget = LEAST_WORK + WORK_A_CHANGE * u64::from(now - store.level_start);
        let why = Why::new(store, now, None, 0, (cited, never));
        let mut elimination = Elimination {
            store,
            propagators: &propagators.all,
            scratch,
            resolvent,
            never,
            position: now,
            goes_round: false,
            cited,
            work: 0,
        };
        let found = (store.level_start..now).find_map(|position| {
            let event @ Event::Bound { new, .. } = store.entry(position).0 else { return None };
            let (integer, mut is_found) = (new.integer(), false);
            let is_wide = !store.is_fixed(integer) && store.is_wide(integer);
            (is_wide && !store.is_replaced(position, now) && elimination.work < budget).then_some(())?;
            let is_equal = &mut |other| {
                latest.set(None);
                elimination.work += 1;
                are_equal(&mut elimination, [integer, other], budget)
            };
            propagators.watches.each(event, false, |watch, _| {
                is_found = is_found
                    || propagators.all[watch.propagator as usize].any_different(&why, watch.tag, is_equal);
            });
            is_found.then_some(integer)
        });
        let work = elimination.work;
        self.store.work += work;
        found.map(|integer| (integer, latest.get().map_or(0, |position| self.level_of(position))))
    }
}
