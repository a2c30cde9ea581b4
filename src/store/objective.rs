//! What a search optimises.

use core::cell::Cell;

use super::{Fact, Integer, Literal, Run, View};
use crate::arena::Shared;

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
    /// `None` if it is the total of one weight, or no sum of literals.
    pub terms: Option<Terms<'a>>,
    /// Its terms, if some are integers that nothing defines. The linear program and q-routes prove bounds from these.
    pub mixed: Option<Terms<'a>>,
}

impl Goal<'_> {
    /// The same, with any terms that are known.
    pub fn estimate(self) -> Self {
        Self { terms: self.terms.or(self.mixed), ..self }
    }

    fn signed(&self, value: i64) -> i64 {
        if self.objective.is_maximised { -value } else { value }
    }

    /// What its terms add to the cost when a literal that was false becomes true.
    pub fn cost_of(&self, literal: Literal) -> i64 {
        let weight =
            self.terms.map_or(0, |terms| self.signed(terms.of(Literal::new(literal.boolean(), true))));
        if literal.is_positive() { weight } else { -weight }
    }

    /// What they add for each unit of an integer.
    pub fn rate_of(&self, integer: Integer) -> i64 {
        let own = i64::from(integer == self.objective.integer);
        self.signed(self.terms.map_or(own, |terms| terms.of_integer[integer.0 as usize].get().max(-i64::MAX)))
    }
}

/// An objective as a constant plus a weight for each true Boolean.
///
/// The constant, and the absolute values of the weights together, are below 2⁶².
#[derive(Clone, Copy)]
pub struct Terms<'a> {
    pub of_boolean: Shared<'a, [Cell<i64>]>,
    /// Those of the integers that are left over.
    pub of_integer: Shared<'a, [Cell<i64>]>,
    /// How many weights of Booleans are not 0.
    pub count: usize,
    pub constant: i64,
    /// Otherwise the objective is only no better than the sum.
    pub is_exact: bool,
}

impl Terms<'_> {
    /// The weight of a positive literal.
    #[inline]
    pub fn of(&self, literal: Literal) -> i64 {
        debug_assert!(literal.is_positive());
        self.of_boolean[literal.boolean() as usize].get()
    }

    /// How many weights in some runs are not 0.
    pub fn count_in(&self, runs: impl IntoIterator<Item = Run>) -> usize {
        let literals = runs.into_iter().flat_map(|run| (0..run.len).map(move |index| run.literal(index)));
        literals.filter(|&literal| self.of(literal) != 0).count()
    }
}
