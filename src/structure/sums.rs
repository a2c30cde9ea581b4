//! The sums on a graph's arcs, which a bound on the cost prices in.

use super::total::Total;
use crate::arena::Table;
use crate::relaxation::lagrangian::Hook;
use crate::store::{Graph, Integer, Literal, Run, each};

/// The weights of one sum add up to less than this, in absolute value.
pub const WEIGHT_LIMIT: u64 = 1 << 62;

/// On more arcs than this, a shape gives no bound to a sum that is neither limited nor minimised.
pub const MOST_UNASKED: u32 = 1 << 16;

/// A sum over listed terms.
pub struct Linear<'a> {
    pub literals: &'a [(Literal, i64)],
    pub integers: &'a [(Integer, i64)],
    pub total: Total,
    /// The sum posted on the same graph before, if this one is on a graph's arcs or nodes.
    pub older: Option<&'a Linear<'a>>,
    /// As a weight's, since the sum may stand for one.
    pub bound: Option<Hook>,
}

/// The weight of a graph's chosen arcs.
pub struct Weights<'a> {
    pub graph: Graph,
    pub arcs: u32,
    pub of_arc: Table<'a, i64>,
    pub total: Integer,
    /// The weights posted on this graph before.
    pub older: Option<&'a Weights<'a>>,
    /// It is only handed on, from the code that posts a weight to that of a shape.
    pub bound: Hook,
}

impl Weights<'_> {
    /// An arc that a constraint has added to the graph weighs nothing.
    pub fn of(&self, arc: u32) -> i64 {
        if arc < self.arcs { each(self.of_arc.items(), arc) } else { 0 }
    }
}

/// A linear constraint as presolve sees it: its terms add up to `total`.
#[derive(Clone, Copy)]
pub struct Equation<'e> {
    pub literals: &'e [(Literal, i64)],
    /// More literals, with a weight each or one for all.
    pub run: (Run, &'e [i64]),
    pub integers: &'e [(Integer, i64)],
    pub total: Total,
}
