//! The constraints on integers that guide the search.

use crate::engine::Installer;
use crate::propagators::integers::alldifferent::{self, AllDifferent};
use crate::search::branching::narrowest_bounds::NarrowestBounds;
use crate::search::heuristics::distinct_values::DistinctValues;
use crate::structure::{Constraint, Graphs};

impl<'a> Constraint<'a> for AllDifferent<'a> {
    fn install(&self, _: Graphs<'_, 'a>, into: &mut Installer<'_, 'a>) {
        alldifferent::install(into, self.integers);
        into.heuristic(DistinctValues(self.integers));
        if self.has_literals {
            into.brancher(NarrowestBounds(self.integers));
        }
    }
}
