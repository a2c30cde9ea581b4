//! Shares the counted work between the complete search and the ways to find solutions, by what each has lately gained.
//!
//! The search goes in *turns*, from its base level back to it. The complete search is the main work: plain branching with
//! restarts or, where a relaxation bounds the objective, proofs. Every other kind of turn has a [`Share`] of that.

use super::probing::Probing;
use crate::engine::{Mode, Share};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Turn {
    /// A round of the primal heuristics, and the branching that completes their candidate.
    Heuristics,
    /// Short runs without the relaxations, as if any solution would do.
    Restarts,
    /// One run that follows a relaxation's point.
    Dive,
    /// Propagation at the base, where the lower bound rises.
    Root,
    /// A complete search, within that limit if there is one.
    Proof(Option<i64>),
}

const PRIMAL: [Turn; 3] = [Turn::Heuristics, Turn::Restarts, Turn::Dive];

/// The least work that a proof, the root and a primal turn may take before they are broken off.
const LEAST_PROOF: u64 = 1 << 27;
const LEAST_ROOT: u64 = 1 << 25;
const LEAST_PRIMAL: u64 = 1 << 22;
/// Once there is a fair solution, dives and restarts wait until proofs have taken this much. Most are over by then.
const SHORT_PROOF: u64 = 1 << 26;
/// A proof may take so many times all the proofs before it, and a dive, which is useless unless it ends, so many times its share.
const PROOF_RATIO: u64 = 16;
const DIVE_RATIO: u64 = 4;
/// Near the bound, a primal turn gets one part in so many of the main work: after a success, and at the least.
const LEAST_PATIENCE: u64 = 4 * Share::EVEN;
const MOST_PATIENCE: u64 = 32 * Share::EVEN;
/// Until there is a solution the heuristics get as much as the main work. So many failures show that the difficulty lies
/// elsewhere, and each time their work then counts once more, up to a limit.
const FAILURES_A_STEP: u64 = 1 << 9;
const MOST_STEPS: u64 = 15;
/// A solution is far from the bound if they differ by more than this part of it.
const FAR: u64 = 32;
const VERY_FAR: u64 = 4;

/// Where the search stands between two turns.
pub struct Standing {
    pub work: u64,
    pub failures: u64,
    /// The cost of the best solution, and the least and the greatest that a better one may have.
    pub best: Option<i64>,
    pub costs: (i64, i64),
    /// Whether any heuristic has something to do.
    pub has_heuristics: bool,
    /// Whether propagation at the base is incomplete.
    pub is_open: bool,
}

pub struct Scheduler {
    /// Whether a relaxation bounds the objective. Without, a turn ends only at a restart.
    pub is_bounded: bool,
    pub turn: Turn,
    /// The work at which the turn is broken off.
    pub deadline: u64,
    /// The work and the best cost when the turn began.
    began: (u64, Option<i64>),
    main: u64,
    shares: [Share; PRIMAL.len()],
    probing: Probing,
}

impl Scheduler {
    pub fn new(work: u64, is_bounded: bool) -> Self {
        let later = Share { due: LEAST_PRIMAL, patience: Share::EVEN };
        Self {
            is_bounded,
            turn: if is_bounded { Turn::Root } else { Turn::Restarts },
            deadline: if is_bounded { work + LEAST_ROOT } else { u64::MAX },
            began: (work, None),
            main: 0,
            shares: [Share { due: 0, patience: 2 * LEAST_PATIENCE }, later, later],
            probing: Probing::default(),
        }
    }

    pub fn mode(&self) -> Mode {
        match self.turn {
            Turn::Dive => Mode::Dive,
            Turn::Restarts if self.is_bounded => Mode::Off,
            _ => Mode::Proof,
        }
    }

    /// Whether the branching of this turn owes nothing to a bound on the objective.
    pub fn is_plain(&self) -> bool {
        !self.is_bounded || self.turn == Turn::Restarts
    }

    /// The share that the turn lives on, unless it is main work.
    fn share(&self) -> Option<usize> {
        PRIMAL.iter().position(|&turn| turn == self.turn).filter(|&share| self.is_bounded || share == 0)
    }

    /// The work that a primal turn may take.
    pub fn allowance(&self) -> u64 {
        self.share().map_or(0, |share| self.main / (self.shares[share].patience / Share::EVEN))
    }

    fn book(&mut self, &Standing { work, failures, best, .. }: &Standing, is_far: bool) {
        let (spent, has_improved) = (work - self.began.0, best != self.began.1);
        let Some(share) = self.share().map(|share| &mut self.shares[share]) else {
            self.main += spent;
            if let Turn::Proof(Some(_)) = self.turn {
                self.probing.book(spent, work >= self.deadline);
            }
            return;
        };
        let is_round = self.turn == Turn::Heuristics;
        share.patience = match (is_far, has_improved) {
            _ if best.is_none() && is_round => Share::EVEN * (1 + MOST_STEPS.min(failures / FAILURES_A_STEP)),
            _ if best.is_none() => Share::EVEN,
            (true, true) => Share::EVEN,
            (true, false) => (2 * LEAST_PATIENCE).min(2 * share.patience),
            (false, true) if self.main > SHORT_PROOF => LEAST_PATIENCE / 2,
            (false, true) => 2 * LEAST_PATIENCE,
            (false, false) => MOST_PATIENCE.min(2 * share.patience.max(LEAST_PATIENCE)),
        };
        // A round is short, so the heuristics may catch up with their share. One that did no work would spin.
        let start = match is_round && spent > 0 {
            true if !self.is_bounded => share.due,
            true if has_improved => share.due.max(self.main / 2),
            _ => self.main,
        };
        share.charge(start + 1, spent);
    }

    /// Ends the turn, and begins the next.
    pub fn next(&mut self, standing: &Standing) -> Turn {
        let Standing { work, best, costs: (low, high), .. } = *standing;
        let is_beyond = |part| best.is_none_or(|best| best.abs_diff(low) > low.unsigned_abs() / part);
        let is_long = is_beyond(VERY_FAR) || self.main > SHORT_PROOF;
        let is_far = is_long && is_beyond(FAR);
        self.book(standing, is_far);
        self.turn = match self.shares.map(|share| share.is_due(self.main)) {
            [true, _, _] if standing.has_heuristics => Turn::Heuristics,
            _ if !self.is_bounded => Turn::Restarts,
            [_, true, _] if best.is_none() => Turn::Restarts,
            _ if standing.is_open => Turn::Root,
            [_, _, true] if is_long => Turn::Dive,
            [_, true, _] if is_far => Turn::Restarts,
            _ => Turn::Proof(self.probing.next_limit(low, high)),
        };
        let time = match self.turn {
            _ if !self.is_bounded => u64::MAX,
            Turn::Root => LEAST_ROOT.max(self.main),
            Turn::Heuristics | Turn::Restarts => LEAST_PRIMAL.max(self.allowance()),
            Turn::Dive => DIVE_RATIO * LEAST_PRIMAL.max(self.allowance()),
            Turn::Proof(_) => LEAST_PROOF.max(PROOF_RATIO * self.main),
        };
        (self.began, self.deadline) = ((work, best), work.saturating_add(time));
        self.turn
    }
}
