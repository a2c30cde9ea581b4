//! Cuts short the creeping of bounds round a cycle of linear constraints, so that its cost does not depend on the width
//! of a domain.
//!
//! An elimination starts from the inequality that last moved a suspect bound. Once round the cycle that integer cancels,
//! wholly or in part. What is left is a contradiction, as for x < y < x, or a bound that the laps would only have neared.
//!
//! The suspect may lie below the cycle and not on it. So the elimination starts anew from where it has got to, each time
//! for twice as many steps (Brent 1980). The payload of a deduction is the start that led to it.

use super::Engine;
use super::elimination::Elimination;
use crate::store::{Bound, Cause, Fact, Step};

/// Searches that find no contradiction take one part in so many of all work.
const SHARE: u64 = 16;

/// A search may take as much work as its wave has, within these limits. The upper one grows with the model.
const LEAST_WORK: u64 = 1 << 8;
const MOST_WORK: u64 = 1 << 22;
const MOST_WORK_AN_INTEGER: u64 = 1 << 7;

/// What a run from the change at `start` has found: a bound that removes so many values, or else a contradiction.
#[derive(Clone, Copy)]
struct Finding {
    start: u32,
    bound: Option<(u64, Bound)>,
}

/// Looks for a cycle from a change on, and gives the best that it finds.
fn search(elimination: &mut Elimination, mut start: u32, budget: u64) -> Option<Finding> {
    let (store, mut best, mut steps) = (elimination.store, None::<Finding>, 2u64);
    while let Some(integer) = elimination.start_at(start) {
        let (mut next, mut is_round) = (start, false);
        for left in (0..=steps).rev() {
            let slack = elimination.resolvent.slack(store);
            if slack < 0 {
                return Some(Finding { start, bound: None });
            }
            let bound = elimination.resolvent.bound(integer, slack, store).filter(|_| is_round);
            let removed = |bound: Option<(u64, Bound)>| bound.map(|(removed, _)| removed);
            if removed(bound) > removed(best.and_then(|best| best.bound)) {
                best = Some(Finding { start, bound });
            }
            let (goes_on, was_round) = (left > 0 && elimination.work < budget, is_round);
            let step = goes_on.then(|| elimination.step(|met| is_round |= met == integer));
            let Some(change) = step.flatten() else { break };
            // Past the cycle lie the changes that set it off.
            next = if was_round { next } else { change };
        }
        if next == start {
            break;
        }
        (start, steps) = (next, steps.saturating_mul(2));
    }
    best
}

impl Engine<'_> {
    /// Attends to a side that has moved suspiciously often.
    #[cold]
    pub(super) fn curb(&mut self, side: u32) -> Step {
        if self.store.work >= self.next_shortcut {
            self.shortcut(side)?;
        }
        self.store.merge_laps(side);
        Ok(())
    }

    /// Deduces where the creeping of a side would end, if a cycle of inequalities drives it.
    fn shortcut(&mut self, side: u32) -> Step {
        let (now, spent) = (self.store.now(), self.store.work.saturating_sub(self.store.waves.began));
        let Some(newest) = self.store.before(now).changes(side).next() else { return Ok(()) };
        let budget =
            spent.clamp(LEAST_WORK, MOST_WORK + MOST_WORK_AN_INTEGER * u64::from(self.store.integers()));
        let (found, work) =
            self.eliminate(|elimination, _| (search(elimination, newest, budget), elimination.work));
        if found.is_none_or(|found| found.bound.is_some()) {
            self.next_shortcut = self.store.work + SHARE * work;
        }
        let Some(Finding { start, bound }) = found else { return Ok(()) };
        self.store.cause = Cause { propagator: Cause::CYCLE, payload: start };
        match bound {
            Some((_, bound)) => self.store.assert(bound.into()),
            None => self.store.fail(),
        }
    }

    /// Cites the reason for what `shortcut` did at a position, with the opposite `supposed`. Returns the work.
    pub(super) fn explain_shortcut(
        &mut self,
        position: u32,
        start: u32,
        supposed: Option<Fact>,
        cited: &dyn Fn(u32),
    ) -> u64 {
        let mut elimination = self.elimination(position, cited);
        let refuted = elimination.start_at(start).and_then(|_| elimination.refute(supposed, u64::MAX));
        refuted.expect("the same steps as before");
        elimination.work
    }
}
