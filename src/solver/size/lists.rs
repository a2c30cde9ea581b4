//! What integers, sums, degrees and clauses take, and the model's own lists.

use super::plan::{DOMAIN, Extent, LINEAR, Plan, WEIGHTS, add, limits};
use crate::arena::{ALIGN, List};
use crate::engine::{Clauses, Needs};
use crate::solver::model::IntegerRecord;
use crate::store::{Fact, Integer, Literal, Run};
use crate::structure::{Allowed, Constraint, Posted};

impl Plan<'_> {
    pub fn degrees_and_weights(&mut self, extent: Extent) {
        let (count, [nodes, arcs]) = (self.count, extent);
        self.post(extent, count("weight"), |_| WEIGHTS);
        self.table::<i64>(arcs, count("weight"));
        self.post(extent, count("degree_limits"), |graph| {
            limits(graph, Allowed::Between { low: &[], high: &[] })
        });
        self.table::<u32>(nodes, 2 * count("degree_limits"));
        self.post(extent, count("degrees"), |graph| limits(graph, Allowed::Equal(&[])));
        self.table::<Integer>(nodes, count("degrees"));
        self.watch(nodes, count("degrees"), false);
    }

    /// Counts so many clauses with so many facts in all, of which `bounds` may be bounds.
    pub fn clauses(&mut self, [clauses, facts, bounds]: [usize; 3], times: usize) {
        add(&mut self.clauses, clauses, times);
        add(&mut self.census.clause_words, Clauses::words(clauses, facts, bounds), times);
        self.table::<Fact>(1, facts.saturating_mul(times));
    }

    /// Counts so many integers with literals, for so many values in all.
    pub fn views(&mut self, views: usize, values: usize) {
        add(&mut self.census.integers, 1, views);
        self.post([0, 0], views, |_| DOMAIN);
        self.items(views, values);
    }

    /// Counts so many linear sums with so many terms in all.
    pub fn sums(&mut self, sums: usize, terms: usize) {
        self.post([0, 0], sums, |_| LINEAR);
        self.items(sums.saturating_mul(2), terms);
    }

    /// Counts watched values or terms, in arrays of which each may be padded.
    fn items(&mut self, arrays: usize, items: usize) {
        self.take(ALIGN, arrays);
        self.take(size_of::<(i64, Literal)>(), items);
        self.watch(items, 1, true);
        let bound_changes = usize::from(self.census.integers > 0);
        self.census.needs.add(Needs { bound_changes, ..Needs::default() }, items);
    }

    /// Counts the caller's integers, sums and clauses. It comes before any other sum, whose needs depend on there being
    /// an integer.
    pub fn listed(&mut self, [nodes, arcs]: Extent, graphs: usize) {
        let count = self.count;
        let ends = if count("path.ends") > 2 { count("path") } else { 0 };
        let mut values = count("values");
        add(&mut values, nodes + arcs, count("successor").min(self.in_each_section(graphs)));
        add(&mut values, count("path.ends"), ends);
        add(&mut self.census.integers, 1, count("integer") + count("weight") + 2 * (count("path") - ends));
        self.table::<(i64, Literal)>(1, 2 * (count("path") - ends));
        self.views(count("integer_with_values") + count("successor") + 2 * ends, values);
        self.sums(count("linear"), count("terms"));

        let has_integers = usize::from(self.census.integers > 0);
        self.clauses([count("clause"), count("facts"), has_integers * count("facts")], 1);
        // A condition is a clause for each of its facts, and one of them all.
        self.clauses([1, 1, 0], count("condition"));
        self.clauses([1, 3, 2 * has_integers], count("condition_facts"));
    }

    /// Counts the model's own lists, once all that goes into them is counted.
    pub fn lists(&mut self) {
        self.take(List::<&[Fact]>::bytes(self.clauses), 1);
        self.take(List::<Run>::bytes(self.census.runs), 1);
        self.take(List::<IntegerRecord>::bytes(self.census.integers), 1);
        self.take(List::<Posted>::bytes(self.graphs), 1);
        self.take(List::<&dyn Constraint>::bytes(self.constraints), 1);
    }
}
