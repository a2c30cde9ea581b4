//! The last resort for a decision: the first open Boolean, then the objective, then the first open integer.
//!
//! A Boolean is tried false, but in some runs true. A model that needs many of them true would else fail ever lower down.

use crate::store::{Event, Fact, Integer, Literal, Objective, Store};

/// An integer that may be lower than this is taken to have no limit, and is tried near 0.
const ENDLESS: i64 = 1 << 53;

#[derive(Default)]
pub struct FirstOpen {
    /// No variable before these is open.
    boolean: u32,
    integer: u32,
    /// The integer of the last decision that failed, and whether others may be decided before it again, as after a jump.
    refuted: Option<(Integer, bool)>,
    pub polarity: bool,
}

impl FirstOpen {
    pub fn reopen(&mut self, event: Event) {
        match event {
            Event::Literal(literal) => self.boolean = self.boolean.min(literal.boolean()),
            Event::Bound { new, .. } => self.integer = self.integer.min(new.integer().0),
        }
    }

    pub fn refute(&mut self, decision: Fact, is_jump: bool) {
        self.refuted = decision.integer().map(|integer| (integer, is_jump));
    }

    /// Whether every variable is decided.
    pub fn is_done(&mut self, store: &Store) -> bool {
        if !store.has_open_booleans() {
            self.boolean = store.booleans();
        }
        while self.boolean < store.booleans() && !store.is_open(Literal::new(self.boolean, true)) {
            self.boolean += 1;
        }
        while self.integer < store.integers() && store.is_fixed(Integer(self.integer)) {
            self.integer += 1;
        }
        self.boolean == store.booleans() && self.integer == store.integers()
    }

    /// The next decision, after `is_done` has said no.
    pub fn decision(&mut self, store: &Store, objective: Option<Objective>) -> Fact {
        if self.boolean < store.booleans() {
            return Literal::new(self.boolean, self.polarity).into();
        }
        let open = objective.filter(|objective| !store.is_fixed(objective.integer));
        let split = open.unwrap_or(Objective::least(Integer(self.integer)));
        let (min, max) = split.costs(store);
        let refuted = self.refuted.take_if(|&mut (integer, is_jump)| integer == split.integer || !is_jump);
        let halves = refuted.is_some_and(|(integer, _)| integer == split.integer);
        if open.is_none() && min < -ENDLESS {
            let next = if halves && max <= 0 { max.saturating_mul(2).saturating_sub(1) } else { max };
            return Fact::AtLeast(split.integer, next.min(0).max(min + 1));
        }
        // The best value mostly works, and takes one level. Where it has failed, halving keeps the branch short.
        split.costs_at_most(if halves { min.wrapping_add_unsigned(max.abs_diff(min) / 2) } else { min })
    }
}
