//! When the search learns from its failures, and when it branches on their activity.
//!
//! Learning lives on credit, in counted work. It earns a small share of all other work, and some for each fact that a
//! learnt clause deduces and each level that it jumps. When the credit is spent, it rests until it has saved up.
//! It begins with a rest, since most searches are over sooner without it.

use super::branching::activity::Activity;
use crate::arena::Carver;
use crate::engine::{Analysis, Base, Engine, LearntClause, Sizes};
use crate::graph::stop::Stoppable;
use crate::store::{Fact, Literal, Store};

/// Whether a search learns.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Policy {
    Never,
    WherePays,
    Always,
}

/// The credit that ends the first rest, and the most.
const FIRST_SAVINGS: i64 = 1 << 20;
const MOST_CREDIT: i64 = 1 << 24;
/// It earns one part in so many of the other work, and more in a search that has failed very often.
const SHARE: u64 = 8;
const HARD_SHARE: u64 = 2;
const HARD: u64 = 1 << 12;
/// So many deductions and jumps are worth one failure.
const GAINS_A_FAILURE: u64 = 4;
/// The branchers and the activity lead in turn, at first for so many conflicts each.
const FIRST_BLOCK: u64 = 1000;

pub struct Learning<'a> {
    policy: Policy,
    has_room: bool,
    pub lists: Analysis<'a>,
    pub activity: Activity<'a>,
    is_resting: bool,
    credit: i64,
    /// What it must have to end a rest. Each rest doubles that.
    savings: i64,
    /// The work, the learnt clauses' share of it and their deductions, as far as they are booked.
    booked: [u64; 3],
    /// The work of a failure besides learning, on a running average.
    failure: u64,
    /// The conflicts that this search has had, and has analysed.
    failures: u64,
    conflicts: u64,
}

impl<'a> Learning<'a> {
    pub fn new(carver: &mut Carver<'a>, sizes: &Sizes) -> Self {
        let has_room = sizes.learnt_words > 0;
        let positions = (sizes.learnt_words / 2).min(2 * (sizes.booleans + sizes.integers) + 64);
        Self {
            policy: Policy::Never,
            has_room,
            lists: Analysis::new(carver, positions),
            activity: Activity::new(carver, if has_room { sizes.booleans } else { 0 }),
            is_resting: false,
            credit: 0,
            savings: 0,
            booked: [0; 3],
            failure: 0,
            failures: 0,
            conflicts: 0,
        }
    }

    pub fn begin(&mut self, engine: &Engine, policy: Policy) {
        self.policy = if self.has_room { policy } else { Policy::Never };
        (self.is_resting, self.credit, self.savings) = (policy == Policy::WherePays, 0, FIRST_SAVINGS);
        (self.booked, self.failure, self.failures, self.conflicts) = (engine.accounts(), 0, 0, 0);
    }

    pub fn is_on(&self) -> bool {
        self.policy != Policy::Never && !self.is_resting
    }

    /// Whether it is the activity's turn. Blocks come in pairs, each twice as long as the pair before.
    pub fn leads(&self) -> bool {
        let blocks = self.conflicts / FIRST_BLOCK + 2;
        self.is_on() && blocks >> (blocks.ilog2() - 1) & 1 == 1
    }

    pub fn decision(&mut self, store: &mut Store) -> Option<Literal> {
        self.leads().then(|| self.activity.decision(store)).flatten()
    }

    /// Books a conflict, and returns whether to analyse it.
    pub fn book(&mut self, engine: &Engine) -> bool {
        let (now, before) = (engine.accounts(), self.booked);
        let [work, watching, gains] = [0, 1, 2].map(|account| now[account] - before[account]);
        let other = work.saturating_sub(watching);
        self.failure = self.failure - self.failure / 16 + other / 16;
        self.failures += 1;
        let share = other / if self.failures < HARD { SHARE } else { HARD_SHARE };
        let earned = (share as i64).saturating_add(self.worth(gains));
        self.credit = MOST_CREDIT.min(self.credit.saturating_add(earned));
        if self.is_resting {
            self.is_resting = self.credit < self.savings;
        } else {
            self.credit -= watching as i64;
        }
        self.booked = now;
        self.is_on()
    }

    fn worth(&self, gains: u64) -> i64 {
        (self.failure.saturating_mul(gains) / GAINS_A_FAILURE) as i64
    }

    pub fn analyse(&mut self, engine: &mut Engine<'a>, base: &Base, floor: u32) -> Stoppable<LearntClause> {
        let (start, leads) = (engine.store.work, self.leads());
        let budget = if self.policy == Policy::Always { u64::MAX } else { self.credit.max(0) as u64 };
        let learnt = engine.analyse(&mut self.lists, (base, floor), budget, &mut |fact| match fact {
            Fact::Literal(literal) if leads => self.activity.bump(literal),
            _ => {}
        })?;
        self.booked = engine.accounts();
        if leads {
            self.activity.decay();
        }
        let jumped = engine.level().saturating_sub(learnt.asserts_at.map_or(learnt.level, |level| level + 1));
        self.credit +=
            self.worth(jumped.min(GAINS_A_FAILURE as u32).into()) - (engine.store.work - start) as i64;
        self.conflicts += 1;
        if self.credit < 0 && self.policy == Policy::WherePays {
            (self.is_resting, self.savings) = (true, MOST_CREDIT.min(2 * self.savings));
        }
        Ok(learnt)
    }
}
