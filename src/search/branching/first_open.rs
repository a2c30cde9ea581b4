//! The last resort for a decision: the first open Boolean, then the objective, then the first open integer.

use crate::store::{Event, Fact, Integer, Literal, Objective, Store};

#[derive(Default)]
pub struct FirstOpen {
    /// No variable before these is open.
    boolean: u32,
    integer: u32,
    /// The integer of the last decision that failed.
    refuted: Option<Integer>,
}

impl FirstOpen {
    pub fn reopen(&mut self, event: Event) {
        match event {
            Event::Literal(literal) => self.boolean = self.boolean.min(literal.boolean()),
            Event::Bound { new, .. } => self.integer = self.integer.min(new.integer().0),
        }
    }

    pub fn refute(&mut self, decision: Fact) {
        self.refuted = decision.integer();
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
            return Literal::new(self.boolean, false).into();
        }
        let open = objective.filter(|objective| !store.is_fixed(objective.integer));
        let split = open.unwrap_or(Objective::least(Integer(self.integer)));
        let (min, max) = split.costs(store);
        // The best value mostly works, and takes one level. Where it has failed, halving keeps the branch short.
        let halves = self.refuted.take() == Some(split.integer);
        split.costs_at_most(if halves { min.wrapping_add_unsigned(max.abs_diff(min) / 2) } else { min })
    }
}
