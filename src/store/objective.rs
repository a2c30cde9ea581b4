//! What a search optimises.

use super::{Fact, Integer, View};

/// An integer to minimise or maximise. Either way the search lowers a *cost*: the value, or its bitwise complement.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Objective {
    pub integer: Integer,
    pub is_maximised: bool,
}

impl Objective {
    pub fn least(integer: Integer) -> Self {
        Self { integer, is_maximised: false }
    }

    pub fn greatest(integer: Integer) -> Self {
        Self { integer, is_maximised: true }
    }

    /// The cost of a value, or the value of a cost.
    pub fn convert(self, number: i64) -> i64 {
        if self.is_maximised { !number } else { number }
    }

    /// The least and the greatest cost.
    pub fn costs(self, view: &impl View) -> (i64, i64) {
        let (min, max) = (view.min(self.integer), view.max(self.integer));
        if self.is_maximised { (!max, !min) } else { (min, max) }
    }

    pub fn costs_at_most(self, cost: i64) -> Fact {
        (if self.is_maximised { Fact::AtLeast } else { Fact::AtMost })(self.integer, self.convert(cost))
    }
}

/// An objective, with what presolve knows of it.
#[derive(Clone, Copy)]
pub struct Goal<'a> {
    pub objective: Objective,
    pub terms: core::marker::PhantomData<&'a ()>,
}
