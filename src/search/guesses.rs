//! How to minimise a cost that a filter bounds well.
//!
//! The search guesses a limit just above the bound, and searches all that is within it. A guess filters far more
//! than the best solution does, and each that fails raises the bound. Between guesses, proposals and short dives
//! look for better solutions, for a share of the work that shrinks while they find none.

/// What the search does until it is next at its base.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Turn {
    /// The bound's first ascent.
    Opening,
    Proposal,
    Dive,
    /// A complete search, within that limit if there is one.
    Proof(Option<i64>),
}

/// The least work that a proof or the opening may take before it is broken off, and that of a dive.
const LEAST_PROOF: u64 = 1 << 27;
const LEAST_OPENING: u64 = 1 << 25;
const LEAST_DIVE: u64 = 1 << 22;
/// A proof may take so many times all the work before it.
const PROOF_RATIO: u64 = 16;
/// A method that finds nothing gets one part in this of the proofs' work.
const MOST_PATIENCE: u64 = 16;
/// The first guess is this part of the bound above it.
const FIRST_MARGIN: u64 = 10_000;

#[derive(Clone, Copy)]
struct Method {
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
    /// Proposals, and dives.
    methods: [Method; 2],
    /// The bound at the first guess, and how far above it the next one is.
    margin: Option<(i64, u64)>,
}

impl Guesses {
    pub fn new(work: u64, proposes: bool) -> Self {
        let methods =
            [if proposes { 0 } else { u64::MAX }, LEAST_DIVE].map(|due| Method { due, patience: 1 });
        Self {
            turn: Turn::Opening,
            began: (work, None),
            deadline: work + LEAST_OPENING,
            proving: 0,
            methods,
            margin: None,
        }
    }

    /// The work that a proposal or a dive may take.
    pub fn allowance(&self) -> u64 {
        self.proving / 2
    }

    /// Ends the turn, and begins the next. The cost lies within `range`. If the bound is still rising, `is_open` is set.
    pub fn next(&mut self, work: u64, best: Option<i64>, (low, high): (i64, i64), is_open: bool) -> Turn {
        let (spent, has_improved) = (work - self.began.0, best != self.began.1);
        match self.turn {
            Turn::Proposal | Turn::Dive => {
                let method = &mut self.methods[usize::from(self.turn == Turn::Dive)];
                method.patience = if has_improved || best.is_none() {
                    1
                } else {
                    MOST_PATIENCE.min(2 * method.patience + 2)
                };
                method.due = self.proving + spent * method.patience / 2 + 1;
            }
            Turn::Proof(Some(_)) if work >= self.deadline => {
                self.margin = self.margin.map(|(start, _)| (start, low.abs_diff(start)));
                self.proving += spent;
            }
            _ => self.proving += spent,
        }
        (self.turn, self.deadline) = match self.methods.map(|method| method.due <= self.proving) {
            [true, _] => (Turn::Proposal, work + LEAST_DIVE.max(self.allowance())),
            _ if is_open => (Turn::Opening, work + LEAST_OPENING.max(self.proving)),
            [_, true] => (Turn::Dive, work + LEAST_DIVE.max(self.allowance() / self.methods[1].patience)),
            _ => (Turn::Proof(self.guess(low, high)), work + LEAST_PROOF.max(PROOF_RATIO * self.proving)),
        };
        self.began = (work, best);
        self.turn
    }

    /// No guess is made if the one after it would reach the limit anyway.
    fn guess(&mut self, low: i64, high: i64) -> Option<i64> {
        let (start, margin) = self.margin.get_or_insert((low, low.unsigned_abs() / FIRST_MARGIN));
        let guess = start.saturating_add_unsigned(*margin).max(low);
        *margin = guess.abs_diff(*start).saturating_add((guess.abs_diff(*start) / 2).max(1));
        (start.saturating_add_unsigned(*margin) < high).then_some(guess)
    }
}
