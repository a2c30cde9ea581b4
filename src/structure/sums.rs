//! The sums on a graph's arcs, which a bound on the cost prices in.

use super::each;
use super::total::Total;
use crate::relaxation::lagrangian::Hook;
use crate::store::{Fact, Graph, Integer, Literal, Objective, Step, Store, View};

/// The weights of one sum add up to less than this, in absolute value.
pub const WEIGHT_LIMIT: u64 = 1 << 62;

/// On more arcs than this, a shape gives no bound to a sum that is neither limited nor minimised.
pub const MOST_UNASKED: u32 = 1 << 16;

/// A sum over listed terms.
pub struct Linear<'a> {
    pub literals: &'a [(Literal, i64)],
    pub integers: &'a [(Integer, i64)],
    pub total: Total,
    /// The sum posted on the same graph before, if this one is on a graph's arcs.
    pub older: Option<&'a Linear<'a>>,
}

/// The weight of a graph's chosen arcs.
pub struct Weights<'a> {
    pub graph: Graph,
    pub arcs: u32,
    pub of_arc: &'a [i64],
    pub total: Integer,
    /// The weights posted on this graph before.
    pub older: Option<&'a Weights<'a>>,
    /// It is only handed on, from the code that posts a weight to that of a shape.
    pub bound: Hook,
}

impl Weights<'_> {
    /// An arc that a constraint has added to the graph weighs nothing.
    pub fn of(&self, arc: u32) -> i64 {
        if arc < self.arcs { each(self.of_arc, arc) } else { 0 }
    }
}

/// Weights, or their negation, as something to keep low. Their total is far from the ends of the 64-bit range.
#[derive(Clone, Copy)]
pub struct Signed<'a> {
    pub weights: &'a Weights<'a>,
    pub is_negated: bool,
}

impl Signed<'_> {
    pub fn sign(self) -> i64 {
        if self.is_negated { -1 } else { 1 }
    }

    pub fn of(self, arc: u32) -> i64 {
        self.sign() * self.weights.of(arc)
    }

    pub fn objective(self) -> Objective {
        Objective { integer: self.weights.total, is_maximised: self.is_negated }
    }

    pub fn min(self, view: &impl View) -> i64 {
        if self.is_negated { -view.max(self.weights.total) } else { view.min(self.weights.total) }
    }

    pub fn max(self, view: &impl View) -> i64 {
        -self.negated().min(view)
    }

    pub fn negated(self) -> Self {
        Self { is_negated: !self.is_negated, ..self }
    }

    pub fn at_most(self, total: i64) -> Fact {
        let fact = if self.is_negated { Fact::AtLeast } else { Fact::AtMost };
        fact(self.weights.total, total.saturating_mul(self.sign()))
    }

    pub fn set_min(self, store: &mut Store, total: i64) -> Step {
        store.assert(self.negated().at_most(total.saturating_neg()))
    }
}
