//! The share of learning. Besides its part of the other work, it earns some for each fact that a learnt clause deduces and
//! each level that it jumps.
//!
//! It is of use only in long stretches. So when its credit is spent, it rests until it has saved up. It begins with a
//! rest, since most searches are over sooner without it. In a general model that is its only rest.

use crate::engine::{Accounts, Share};

/// Whether a search learns, or uses cuts.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Policy {
    Never,
    WherePays,
    Always,
}

/// It gets one part in so many of the other work, and a greater one once that has come to this much.
const PARTS: u64 = 8;
const LATE_PARTS: u64 = 2;
const LATE: u64 = 1 << 23;
/// The credit that ends the first rest, and the most.
const FIRST_SAVINGS: u64 = 1 << 20;
const MOST_CREDIT: u64 = 1 << 24;
/// The work after which a general model learns.
const GENERAL_REST: u64 = 1 << 19;
/// So many deductions and jumps are worth one failure.
const GAINS_A_FAILURE: u64 = 4;

pub struct LearningShare {
    policy: Policy,
    share: Share,
    /// The other work, with what the gains are worth.
    main: u64,
    is_resting: bool,
    is_general: bool,
    /// What it must have to end a rest. Each rest doubles that.
    savings: u64,
    booked: Accounts,
    /// The work of a failure besides learning, on a running average.
    failure: u64,
}

impl LearningShare {
    pub fn new(policy: Policy, is_general: bool, booked: Accounts) -> Self {
        let (share, is_resting) = (Share::one_in(PARTS), policy == Policy::WherePays);
        Self { policy, share, main: 0, is_resting, is_general, savings: FIRST_SAVINGS, booked, failure: 0 }
    }

    pub fn is_on(&self) -> bool {
        self.policy != Policy::Never && !self.is_resting
    }

    /// The work that one analysis may take.
    pub fn allowance(&self) -> u64 {
        if self.policy == Policy::Always { u64::MAX } else { self.share.credit(self.main) }
    }

    fn parts(&self) -> u64 {
        if self.main < LATE { PARTS } else { LATE_PARTS }
    }

    fn earn(&mut self, gains: u64) {
        self.main =
            self.main.saturating_add(self.failure.saturating_mul(gains * self.parts() / GAINS_A_FAILURE));
    }

    /// Books a conflict, and returns whether to analyse it.
    pub fn book_conflict(&mut self, now: Accounts) -> bool {
        let (watching, gains) =
            (now.watching - self.booked.watching, now.deductions - self.booked.deductions);
        let other = (now.work - self.booked.work).saturating_sub(watching);
        (self.booked, self.failure) = (now, self.failure - self.failure / 16 + other / 16);
        self.main += other;
        self.earn(gains);
        self.share.patience = Share::EVEN * self.parts();
        let start = self.share.due.max(self.main.saturating_sub(self.parts() * MOST_CREDIT));
        self.share.charge(start, if self.is_resting { 0 } else { watching });
        if self.is_general && self.policy == Policy::WherePays && self.main >= GENERAL_REST {
            self.policy = Policy::Always;
        }
        self.is_resting &= self.allowance() < self.savings;
        self.is_on()
    }

    /// Books the analysis of that conflict.
    pub fn book_analysis(&mut self, now: Accounts, jumped: u32) {
        self.share.charge(self.share.due, now.work - core::mem::replace(&mut self.booked, now).work);
        self.earn(GAINS_A_FAILURE.min(jumped.into()));
        if self.policy == Policy::WherePays && !self.share.is_due(self.main) {
            (self.is_resting, self.savings) = (true, MOST_CREDIT.min(2 * self.savings));
        }
    }
}
