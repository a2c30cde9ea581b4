//! The quantities that grow along a shape.

use super::walk::Walk;
use crate::store::{Graph, GraphVar, Integer, View, each};

/// How a quantity follows from the one before it and the amount of the arc between.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Growth {
    /// It is their sum, as for a load or a depth.
    Exact,
    /// It is their sum or more, as for a time with waiting.
    AtLeast,
}

/// A *resource*, such as a load or a time.
#[derive(Clone, Copy)]
pub struct Accumulate<'a> {
    pub owner: Graph,
    pub graph: GraphVar<'a>,
    /// The path or the routes. Without, it is a tree, and the quantity grows against the arcs.
    pub walk: Option<Walk<'a>>,
    pub growth: Growth,
    /// The amount of arc `a` is item `a % period`, so that both ways of an edge can share one.
    pub amounts: &'a [i64],
    pub period: u32,
    /// Whether no amount is negative.
    pub never_falls: bool,
    pub quantities: &'a [Integer],
    /// The one posted on this graph before.
    pub older: Option<&'a Accumulate<'a>>,
}

/// The loads of a tree's subtrees.
#[derive(Clone, Copy)]
pub struct Loads<'a> {
    pub graph: GraphVar<'a>,
    pub demands: &'a [i64],
    pub loads: &'a [Integer],
    /// Those posted on this graph before.
    pub older: Option<&'a Loads<'a>>,
}

impl Accumulate<'_> {
    pub fn amount(&self, arc: u32) -> i128 {
        each(self.amounts, arc % self.period).into()
    }

    pub fn bounds(&self, store: &impl View, node: u32) -> [i128; 2] {
        let quantity = self.quantities[node as usize];
        [store.min(quantity).into(), store.max(quantity).into()]
    }
}
