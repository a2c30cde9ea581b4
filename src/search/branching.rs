//! The last resort for a decision: the first open Boolean, and then the first open integer.

use crate::store::{Event, Fact, Integer, Literal, Store};

/// No variable before these is open.
#[derive(Default)]
pub struct FirstOpen {
    boolean: u32,
    integer: u32,
}

impl FirstOpen {
    pub fn reopen(&mut self, event: Event) {
        match event {
            Event::Literal(literal) => self.boolean = self.boolean.min(literal.boolean()),
            Event::Bound { new, .. } => self.integer = self.integer.min(new.integer().0),
        }
    }

    /// `None` when every variable is decided.
    pub fn decision(&mut self, store: &Store) -> Option<Fact> {
        while self.boolean < store.booleans() {
            let literal = Literal::new(self.boolean, false);
            if store.is_open(literal) {
                return Some(literal.into());
            }
            self.boolean += 1;
        }
        while self.integer < store.integers() {
            let integer = Integer(self.integer);
            let (min, max) = (store.min(integer), store.max(integer));
            if min < max {
                // Halving keeps a branch to 64 changes an integer, however many values it lists.
                return Some(Fact::AtMost(integer, min.wrapping_add_unsigned(max.abs_diff(min) / 2)));
            }
            self.integer += 1;
        }
        None
    }
}
