//! Shares the counted work between the complete search and all that may help it.
//!
//! The search goes in *turns*, from its base level back to it. The main work is the complete search: plain branching with
//! restarts or, where a relaxation bounds the objective, proofs. Each other kind of turn has a [`Share`] of that, and so
//! has learning within a turn. The local search and the neighbourhoods have shares of all of these together.

mod improvers;
mod learning;
mod probing;

pub use learning::{LearningShare, Policy};

use crate::engine::{Aside, Mode, Share};
use improvers::{CLOSE_BOOST, FAR_BOOST, Improver, Improvers, NEAR_BOOST, OPENING_BOOST, OUTDONE_BOOST};
use probing::Probing;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Turn {
    /// A round of the primal heuristics, and the branching that completes their candidate.
    Heuristics,
    /// The local search's candidate, and the branching that completes it.
    Offer,
    /// One neighbourhood of the best solution.
    Neighbourhood,
    /// Short runs without the relaxations, as if any solution would do.
    Restarts,
    /// One run that follows a relaxation's point.
    Dive,
    /// Propagation at the base, where the lower bound rises.
    Root,
    /// A complete search, within that limit if there is one.
    Proof(Option<i64>),
}

/// The least work that a turn may take before it is broken off: any, the root, and a proof once there is a solution.
const LEAST_TURN: u64 = 1 << 22;
const LEAST_ROOT: u64 = 1 << 25;
const LEAST_PROOF: u64 = 1 << 27;
/// Such a proof may take so many times all the main work before it, and a dive, which is useless unless it ends, so many
/// times its share.
const PROOF_RATIO: u64 = 16;
const DIVE_RATIO: u64 = 4;
/// A turn that seeks solutions gets as much as the main work while it gains much, and otherwise one part in so many.
const PARTS: u64 = 4;
/// Heuristics that have found no solution after so much work for each Boolean get that part too.
const HOPEFUL_WORK: u64 = 1 << 11;
/// A solution is far from the bound if they differ by more than this part of it.
const FAR: u64 = 32;
const VERY_FAR: u64 = 4;
const NEAR: u64 = 256;
/// Most proofs are over after this much. Until then the relaxations are quick, and dives and restarts wait unless the
/// solution is very far.
const SHORT_PROOF: u64 = 1 << 26;

/// A slice of the local search is this part of all work so far, within limits.
const SLICES: u64 = 32;
const LEAST_SLICE: u64 = 1 << 14;
const MOST_SLICE: u64 = 1 << 21;
/// A bound aside from the search gets one part in so many of all work beyond this, until it has no more to do.
const ASIDE_PARTS: u64 = 8;
const ASIDE_DELAY: u64 = 1 << 24;
/// The local search works for so many times as long as its last offer took before the next, and before the first for so much a Boolean.
const OFFER_RATIO: u64 = 6;
const FIRST_OFFER: u64 = 32;
/// An offer or a neighbourhood may take so much for each Boolean.
const WORK_EACH: u64 = 64;

/// Where the search stands between two turns.
pub struct Standing {
    pub work: u64,
    /// The cost of the best solution, and the least and the greatest that a better one may have.
    pub best: Option<i64>,
    pub costs: (i64, i64),
    /// Whether any heuristic has something to do, and whether one has a better solution at hand.
    pub has_heuristics: bool,
    pub has_candidate: bool,
    pub has_neighbourhoods: bool,
    pub booleans: u32,
    /// Whether propagation at the base is incomplete.
    pub is_open: bool,
}

pub struct Scheduler {
    /// Whether a relaxation bounds the objective. Without, a turn ends only at a restart.
    pub is_bounded: bool,
    /// Whether the linear program has taken the goal over, and else the work at which it will.
    pub is_taken: bool,
    takeover: u64,
    pub turn: Turn,
    /// The work at which the turn is broken off.
    pub deadline: u64,
    /// The work and the best cost when the turn began.
    began: u64,
    best_before: Option<i64>,
    main: u64,
    heuristics: Share,
    restarts: Share,
    dives: Share,
    pub learning: LearningShare,
    probing: Probing,
    improvers: Improvers,
    /// The work at which a bound aside is due, and that bound.
    pub aside_due: u64,
    aside_bound: Option<i64>,
    /// The local search's work since the latest offer, and the work of that.
    unoffered: u64,
    offer_work: Option<u64>,
    /// Whether propagation at the base was incomplete before the latest neighbourhoods.
    is_open: bool,
}

/// Whether a solution and a bound differ by more than this part of it.
fn is_beyond(best: Option<i64>, bound: i64, part: u64) -> bool {
    best.is_none_or(|best| best.abs_diff(bound) > bound.unsigned_abs() / part)
}

impl Scheduler {
    /// The local search first waits for its `delay`, in a model of so many Booleans.
    pub fn new(
        work: u64,
        is_bounded: bool,
        learning: LearningShare,
        delay: Option<u64>,
        booleans: u32,
    ) -> Self {
        let later = Share { due: LEAST_TURN, ..Share::one_in(1) };
        Self {
            is_bounded,
            is_taken: false,
            takeover: u64::MAX,
            turn: if is_bounded { Turn::Root } else { Turn::Restarts },
            deadline: if is_bounded { work + LEAST_ROOT } else { u64::MAX },
            began: work,
            best_before: None,
            main: 0,
            heuristics: Share::one_in(2 * PARTS),
            restarts: later,
            dives: later,
            learning,
            probing: Probing::default(),
            improvers: Improvers::new(work, delay, FIRST_OFFER * u64::from(booleans)),
            aside_due: u64::MAX,
            aside_bound: None,
            unoffered: 0,
            offer_work: None,
            is_open: true,
        }
    }

    /// Sets when a bound aside begins, and when the main work's turn ends for the linear program, which asks for a `delay`.
    pub fn plan_cuts(&mut self, policy: Policy, delay: Option<u64>, work: u64) {
        let start = |delay: Option<u64>| match (policy, delay) {
            (Policy::Always, Some(_)) => work,
            (Policy::WherePays, Some(delay)) => work.saturating_add(delay),
            _ => u64::MAX,
        };
        (self.takeover, self.aside_due) = (start(delay), start(self.is_bounded.then_some(ASIDE_DELAY)));
        self.set_deadline(self.deadline);
    }

    fn set_deadline(&mut self, work: u64) {
        let is_short = matches!(self.turn, Turn::Heuristics | Turn::Offer | Turn::Neighbourhood);
        self.deadline = if is_short || self.is_taken { work } else { work.min(self.takeover) };
    }

    pub fn mode(&self) -> Mode {
        match self.turn {
            Turn::Dive => Mode::Dive,
            Turn::Restarts if self.is_bounded => Mode::Rest,
            Turn::Neighbourhood => Mode::Rest,
            _ => Mode::Proof,
        }
    }

    pub fn is_long(&self) -> bool {
        self.main > SHORT_PROOF
    }

    /// Whether the branching of this turn owes nothing to a bound on the objective.
    pub fn is_plain(&self) -> bool {
        if self.is_bounded { self.turn == Turn::Restarts } else { self.turn != Turn::Neighbourhood }
    }

    /// The work of the next slice.
    pub fn slice(&self, work: u64) -> u64 {
        (self.improvers.age(work) / SLICES).clamp(LEAST_SLICE, MOST_SLICE)
    }

    /// Whether the local search has worked for long enough to be worth an offer of so many Booleans.
    pub fn may_offer(&self, booleans: u32) -> bool {
        self.unoffered >= self.offer_work.map_or(FIRST_OFFER * u64::from(booleans), |work| OFFER_RATIO * work)
    }

    /// Tells the improvers how far the best solution is from the bound.
    pub fn judge_gap(&mut self, best: Option<i64>, bound: i64) {
        let boost = match [VERY_FAR, FAR, NEAR].map(|part| is_beyond(best, bound, part)) {
            [_, true, _] if self.aside_bound > Some(bound) => OUTDONE_BOOST,
            [true, ..] if self.is_bounded && self.is_open && best.is_some() => OPENING_BOOST,
            [_, true, _] => FAR_BOOST,
            [.., true] => NEAR_BOOST,
            _ => CLOSE_BOOST,
        };
        // Only a good bound tells that there is something left to gain.
        self.improvers.set_boost(boost, self.is_taken);
    }

    pub fn local_search_due(&self) -> u64 {
        self.improvers.due(Improver::LocalSearch)
    }

    /// Books a slice of the local search, which is no part of the turn that it has come in.
    pub fn book_slice(&mut self, spent: u64, work: u64) {
        self.unoffered += spent;
        self.improvers.charge(Improver::LocalSearch, spent, work);
        // While it takes nearly all the time, the relaxation that comes first has not had its chance.
        if self.improvers.is_boosted() && self.takeover > work - spent {
            self.takeover = self.takeover.saturating_add(spent);
        }
        self.prolong(spent);
    }

    /// The same for a bound aside, or for the news that none has any more to do.
    pub fn book_aside(&mut self, aside: Option<&Aside>) {
        let Some(&Aside { work: spent, bound }) = aside else { return self.aside_due = u64::MAX };
        (self.aside_due, self.aside_bound) =
            (self.aside_due + ASIDE_PARTS * spent, self.aside_bound.max(bound));
        self.improvers.exempt(spent);
        self.prolong(spent);
    }

    fn prolong(&mut self, spent: u64) {
        self.began += spent;
        self.set_deadline(self.deadline.saturating_add(spent));
    }

    /// Breaks the turn off for the local search's candidate.
    pub fn offer(&mut self, standing: &Standing) {
        (self.deadline, self.unoffered) = (standing.work, 0);
        self.book(standing, false);
        self.begin(Turn::Offer, WORK_EACH * u64::from(standing.booleans), standing);
    }

    /// Notes that the `best` cost has come from the caller. That is nobody's gain, but shows that more may be had.
    pub fn adopt(&mut self, best: Option<i64>) {
        self.best_before = best;
        self.improvers.revive();
    }

    /// Ends an offer, whose candidate has been taken or dropped. What follows at the base is main work.
    pub fn end_offer(&mut self, standing: &Standing) {
        if self.turn == Turn::Offer {
            self.book(standing, false);
            self.begin(if self.is_bounded { Turn::Root } else { Turn::Restarts }, self.main, standing);
        }
    }

    fn begin(&mut self, turn: Turn, time: u64, &Standing { work, best, .. }: &Standing) {
        (self.turn, self.began, self.best_before) = (turn, work, best);
        let is_timed = self.is_bounded || matches!(turn, Turn::Offer | Turn::Neighbourhood);
        self.set_deadline(if is_timed { work + time.max(LEAST_TURN) } else { u64::MAX });
    }

    /// The work that one heuristic may take.
    pub fn allowance(&self) -> u64 {
        self.heuristics.part_of(self.main)
    }

    fn book(&mut self, &Standing { work, best, booleans, .. }: &Standing, is_far: bool) {
        let spent = work - self.began;
        let share = match self.turn {
            Turn::Offer | Turn::Neighbourhood => {
                let (is_offer, before) = (self.turn == Turn::Offer, self.best_before);
                let improver = if is_offer { Improver::LocalSearch } else { Improver::Neighbourhoods };
                // A first solution that comes at once says nothing of what more there is to gain.
                if best != before && (before.is_some() || self.improvers.age(work) > LEAST_TURN) {
                    let gain = best.zip(before).map_or(1, |(new, old)| new.abs_diff(old));
                    self.improvers.gain(improver, gain, work - spent);
                }
                // Each offer breaks a turn off, so those that fail must grow rare for a proof to end.
                let least = self.offer_work.filter(|_| best == before).map_or(0, |last| last + last / 2);
                self.offer_work = if is_offer { Some(spent.max(least)) } else { self.offer_work };
                return self.improvers.charge(improver, spent, work);
            }
            Turn::Heuristics => &mut self.heuristics,
            Turn::Restarts if self.is_bounded => &mut self.restarts,
            Turn::Dive => &mut self.dives,
            Turn::Proof(Some(_)) => {
                self.probing.book(spent, work >= self.deadline);
                return self.main += spent;
            }
            _ => return self.main += spent,
        };
        let is_hopeful = self.turn != Turn::Heuristics || self.main < HOPEFUL_WORK * u64::from(booleans);
        let gains = best.is_none() && is_hopeful || is_far && best != self.best_before;
        share.patience = Share::EVEN * if gains { 1 } else { PARTS };
        // A plain run may be far longer than a round, so the heuristics catch up. A round that did no work would spin.
        share.charge(1 + if self.is_bounded || spent == 0 { self.main } else { share.due }, spent);
    }

    /// Ends the turn, and begins the next.
    pub fn next(&mut self, standing: &Standing) -> Turn {
        let Standing { work, best, costs: (low, high), has_heuristics, has_neighbourhoods, booleans, .. } =
            *standing;
        let is_open = if self.turn == Turn::Neighbourhood { self.is_open } else { standing.is_open };
        let is_beyond = |part| is_beyond(best, low, part);
        let is_wanting = self.is_long() || is_beyond(VERY_FAR);
        let is_far = is_wanting && is_beyond(FAR);
        let is_open = is_open || !self.is_taken && work >= self.takeover;
        (self.is_open, self.is_taken) = (is_open, work >= self.takeover);
        self.judge_gap(best, low);
        self.book(standing, is_far);
        // Until the root has had its time, the gap says little.
        let may_restart = is_far && (best.is_none() || !is_open || self.is_long() && !self.is_taken);
        let (turn, time) = if has_heuristics && (standing.has_candidate || self.heuristics.is_due(self.main))
        {
            (Turn::Heuristics, self.allowance())
        } else if has_neighbourhoods && is_wanting && work >= self.improvers.due(Improver::Neighbourhoods) {
            (Turn::Neighbourhood, WORK_EACH * u64::from(booleans))
        } else if !self.is_bounded || may_restart && self.restarts.is_due(self.main) {
            (Turn::Restarts, self.restarts.part_of(self.main))
        } else if is_open {
            (Turn::Root, LEAST_ROOT.max(self.main))
        } else if is_wanting && (best.is_none() || !self.is_taken) && self.dives.is_due(self.main) {
            (Turn::Dive, DIVE_RATIO * self.dives.part_of(self.main).max(LEAST_TURN))
        } else {
            let time = if best.is_some() { LEAST_PROOF.max(PROOF_RATIO * self.main) } else { self.main };
            (Turn::Proof(self.probing.next_limit(low, high)), time)
        };
        self.begin(turn, time.min(self.improvers.longest_turn(work)), standing);
        turn
    }
}
