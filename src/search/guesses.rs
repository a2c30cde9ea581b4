//! How to minimise a cost that a propagator bounds well.
//!
//! The search guesses a limit just above the bound, and searches all that is within it. A guess filters far more
//! than the best solution does, and each that fails raises the bound. Between guesses, heuristics look for better
//! solutions, for a share of the work that shrinks while they find none.

/// What the search does until it is next at its base.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Turn {
    Proposal,
    /// Short runs that leave the bound out, as if any solution would do.
    Roam,
    /// One run that follows the bound's advice.
    Dive,
    /// Propagation at the base, where the bound rises.
    Opening,
    /// A complete search, within that limit if there is one.
    Proof(Option<i64>),
}

const HEURISTICS: [Turn; 3] = [Turn::Proposal, Turn::Roam, Turn::Dive];

/// The least work that a proof, an opening and a heuristic may take before they are broken off.
const LEAST_PROOF: u64 = 1 << 27;
const LEAST_OPENING: u64 = 1 << 25;
const LEAST_HEURISTIC: u64 = 1 << 22;
/// Once there is a fair solution, all but proposals wait until proofs have taken this much. Most are over by then.
const SHORT_PROOF: u64 = 1 << 26;
/// A proof may take so many times all the proofs before it, and a dive, which is useless unless it ends, so many times its share.
const PROOF_RATIO: u64 = 16;
const DIVE_RATIO: u64 = 4;
/// Near the bound, a heuristic gets one part in so many of the proofs' work: after a success, and at the least.
const LEAST_PATIENCE: u64 = 4;
const MOST_PATIENCE: u64 = 32;
/// A solution is far from the bound if they differ by more than this part of it.
const FAR: u64 = 32;
const VERY_FAR: u64 = 4;
/// The first guess is this part of the bound above it.
const FIRST_MARGIN: u64 = 2048;

#[derive(Clone, Copy)]
struct Share {
    /// The work of proofs at which it is its turn again.
    due: u64,
    patience: u64,
}

pub struct Guesses {
    pub turn: Turn,
    /// The work and the best cost when the turn began.
    began: (u64, Option<i64>),
    /// The work at which the turn is broken off.
    pub deadline: u64,
    proving: u64,
    shares: [Share; HEURISTICS.len()],
    /// The bound at the first guess, and how far above it the last one was.
    margin: Option<(i64, u64)>,
    /// The work of the last guess, and whether that was over twice that of the one before.
    last_guess: u64,
    is_steep: bool,
}

impl Guesses {
    pub fn new(work: u64, proposes: bool) -> Self {
        let first = [
            (if proposes { 0 } else { u64::MAX }, 2 * LEAST_PATIENCE),
            (LEAST_HEURISTIC, 1),
            (LEAST_HEURISTIC, 1),
        ];
        Self {
            turn: Turn::Opening,
            began: (work, None),
            deadline: work + LEAST_OPENING,
            proving: 0,
            shares: first.map(|(due, patience)| Share { due, patience }),
            margin: None,
            last_guess: u64::MAX,
            is_steep: false,
        }
    }

    fn heuristic(&self) -> Option<usize> {
        HEURISTICS.iter().position(|&turn| turn == self.turn)
    }

    /// The work that the heuristic at hand may take.
    pub fn allowance(&self) -> u64 {
        self.heuristic().map_or(0, |heuristic| self.proving / self.shares[heuristic].patience)
    }

    fn book(&mut self, work: u64, best: Option<i64>, is_far: bool) {
        let (spent, has_improved) = (work - self.began.0, best != self.began.1);
        if let Some(share) = self.heuristic().map(|heuristic| &mut self.shares[heuristic]) {
            share.patience = match (is_far, has_improved) {
                _ if best.is_none() => 1,
                (true, true) => 1,
                (true, false) => (2 * LEAST_PATIENCE).min(2 * share.patience),
                (false, true) if self.proving > SHORT_PROOF => LEAST_PATIENCE / 2,
                (false, true) => 2 * LEAST_PATIENCE,
                (false, false) => MOST_PATIENCE.min(2 * share.patience.max(LEAST_PATIENCE)),
            };
            // A proposal is cut short to be stoppable, so one that succeeds may catch up with its share.
            let start = if has_improved && self.turn == Turn::Proposal {
                share.due.max(self.proving / 2)
            } else {
                self.proving
            };
            share.due = start.saturating_add(spent.saturating_mul(share.patience)).saturating_add(1);
            return;
        }
        self.proving += spent;
        if let Turn::Proof(Some(_)) = self.turn {
            let is_broken_off = work >= self.deadline;
            self.is_steep = is_broken_off || spent / 2 > core::mem::replace(&mut self.last_guess, spent);
            self.margin = self.margin.map(|(start, margin)| (start, margin >> u32::from(is_broken_off)));
        }
    }

    /// Ends the turn, and begins the next. The cost lies from `low` to `high`. With `is_open`, propagation at the
    /// base is not complete.
    pub fn next(&mut self, work: u64, best: Option<i64>, (low, high): (i64, i64), is_open: bool) -> Turn {
        let is_beyond = |part| best.is_none_or(|best| best.abs_diff(low) > low.unsigned_abs() / part);
        let is_long = is_beyond(VERY_FAR) || self.proving > SHORT_PROOF;
        let is_far = is_long && is_beyond(FAR);
        self.book(work, best, is_far);
        self.turn = match self.shares.map(|share| share.due <= self.proving) {
            [true, _, _] => Turn::Proposal,
            [_, true, _] if best.is_none() => Turn::Roam,
            _ if is_open => Turn::Opening,
            [_, _, true] if is_long => Turn::Dive,
            [_, true, _] if is_far => Turn::Roam,
            _ => Turn::Proof(self.guess(low, high)),
        };
        let time = match self.turn {
            Turn::Opening => LEAST_OPENING.max(self.proving),
            Turn::Proposal | Turn::Roam => LEAST_HEURISTIC.max(self.allowance()),
            Turn::Dive => DIVE_RATIO * LEAST_HEURISTIC.max(self.allowance()),
            Turn::Proof(_) => LEAST_PROOF.max(PROOF_RATIO * self.proving),
        };
        (self.began, self.deadline) = ((work, best), work + time);
        self.turn
    }

    /// The margin doubles while guesses are cheap, and then grows by half. No guess is made close to the limit.
    fn guess(&mut self, low: i64, high: i64) -> Option<i64> {
        let (start, margin) = match self.margin {
            Some((start, margin)) => (start, margin.saturating_add(margin >> u32::from(self.is_steep))),
            None => (low, low.unsigned_abs() / FIRST_MARGIN),
        };
        let guess = start.saturating_add_unsigned(margin).max(low);
        let margin = guess.abs_diff(start);
        self.margin = Some((start, margin));
        (guess.saturating_add_unsigned(margin / 2) < high).then_some(guess)
    }
}
