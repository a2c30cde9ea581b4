//! Finds two integers that must differ, though a cycle of inequalities makes them equal.
//!
//! No bound shows that contradiction, so a search would try each of their values. But once both their bounds have moved
//! together, the trail holds the inequalities that refute x < y and y < x.

use core::cell::Cell;

use super::elimination::{Elimination, Latest};
use super::{Audience, Engine};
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

/// A wide integer that has moved at this level, and equals one that it must differ from.
fn find(elimination: &mut Elimination, latest: &Cell<Latest>) -> Option<(Integer, Latest)> {
    let (store, propagators, why) = (elimination.store, elimination.propagators, elimination.why(None));
    let budget = LEAST_WORK + WORK_A_CHANGE * u64::from(store.now() - store.level_start);
    elimination.goes_round = false;
    (store.level_start..store.now()).find_map(|position| {
        let event @ Event::Bound { new, .. } = store.entry(position).0 else { return None };
        let (integer, mut is_found) = (new.integer(), false);
        let is_wide = !store.is_fixed(integer) && store.is_wide(integer);
        (is_wide && store.replacements(position).next().is_none() && elimination.work < budget)
            .then_some(())?;
        let is_equal = &mut |other| {
            latest.set(None);
            elimination.work += 1;
            are_equal(elimination, [integer, other], budget)
        };
        propagators.watches.each(event, Audience::Asking, |watch, _| {
            is_found = is_found
                || propagators.all[watch.propagator as usize].any_different(&why, watch.tag, is_equal);
        });
        is_found.then(|| (integer, latest.get()))
    })
}

impl Engine<'_> {
    /// Gives one of the two integers, and the lowest level at which the contradiction is known to hold.
    pub fn find_false_difference(&mut self) -> Option<(Integer, u32)> {
        self.eliminate(find).map(|(integer, latest)| (integer, self.level_of(latest)))
    }
}
