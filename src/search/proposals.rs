//! When to ask for proposals. Until there is a solution they get half of the counted work, or less once failures
//! show that the difficulty lies elsewhere.

use crate::engine::{Engine, Request};
use crate::graph::stop::Stoppable;

/// One proposal may take this much work a Boolean, and this much more.
const WORK_EACH: u64 = 64;
const WORK: u64 = 1 << 14;
/// A bound's heuristic may take this much at once. On a small graph it cannot be stopped meanwhile.
const MOST_WORK: u64 = 1 << 25;

/// After so many failures of the search, their work counts once more, up to a limit.
const FAILURES_A_STEP: u64 = 1 << 9;
const MOST_STEPS: u64 = 15;

pub struct Proposals {
    enabled: bool,
    /// The next guide to ask in this round.
    next_guide: usize,
    /// The work of branching less that of proposals. It is booked up to `booked`.
    credit: i64,
    booked: u64,
}

impl Proposals {
    pub fn new(enabled: bool, work: u64) -> Self {
        Self { enabled, next_guide: 0, credit: 0, booked: work }
    }

    /// Books the work done since the last call.
    pub fn book(&mut self, engine: &Engine, was_proposing: bool, failures: u64) {
        let work = (engine.store.work - core::mem::replace(&mut self.booked, engine.store.work)) as i64;
        self.credit = match work {
            // No guide has even looked. Asking again at once would spin, and no work would be counted meanwhile.
            0 if was_proposing => self.credit.min(0) - 1,
            _ => {
                self.credit
                    + if was_proposing {
                        -1 - work * (1 + MOST_STEPS.min(failures / FAILURES_A_STEP) as i64)
                    } else {
                        work
                    }
            }
        };
    }

    /// Returns whether it is their turn.
    pub fn begin_round(&mut self) -> bool {
        self.next_guide = 0;
        self.enabled && self.credit >= 0
    }

    /// Has the next guide that can assign its proposal. Returns false at the end of the round. Those that
    /// bound the objective may take `allowance` work, and only they are asked to `improve` on a solution.
    pub fn next(
        &mut self,
        engine: &mut Engine,
        request: &mut Request,
        allowance: u64,
        improve: bool,
    ) -> Stoppable<bool> {
        let (before, budget) =
            (engine.store.progress(), WORK + WORK_EACH * u64::from(engine.store.booleans()));
        while engine.store.progress() == before && self.next_guide < engine.guides() as usize {
            if engine.guide_bounds(self.next_guide) {
                engine.propose(self.next_guide, request, WORK + allowance.min(MOST_WORK))?;
            } else if !improve {
                engine.propose(self.next_guide, request, budget)?;
            }
            self.next_guide += 1;
        }
        Ok(engine.store.progress() > before)
    }
}
