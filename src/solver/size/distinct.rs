//! What `alldifferent` and `cardinality` take.

use super::plan::Plan;
use crate::engine::{Installer, Needs};
use crate::propagators::integers::alldifferent::AllDifferent;
use crate::propagators::integers::cardinality::{Cardinality, Choice, Row};
use crate::search::branching::smallest_domain::Smallest;
use crate::solver::distinct::Entry;
use crate::store::Integer;
use crate::structure::Constraint;
use crate::structure::domain::Domain;

/// The sizes of a `Cardinality`, or of several together.
#[derive(Clone, Copy)]
pub struct Table {
    pub variables: usize,
    /// The different values.
    pub rows: usize,
    /// The value literals.
    pub choices: usize,
    pub counts: usize,
}

impl Table {
    fn needs(self, most: u32) -> Needs {
        let sample =
            Cardinality { sizes: [self.variables, self.rows, self.choices], rows: &[], choices: &[], most };
        Installer::measure(|into| sample.install(&|_| unreachable!("it has no graph"), into))
    }
}

impl Plan<'_> {
    pub fn distinct(&mut self) {
        let count = self.count;
        let (calls, variables) = (count("alldifferent"), count("alldifferent.variables"));
        let sample = AllDifferent { integers: &[], has_literals: false };
        self.record::<AllDifferent>(calls);
        self.install([0, 0], calls, |_, into| sample.install_for(into, variables));
        self.watch(variables, calls, false);
        self.sorted_lists(calls, variables);

        let (calls, variables) = (count("alldifferent_domain"), count("alldifferent_domain.variables"));
        let choices = count("alldifferent_domain.values");
        self.sorted_lists(calls, variables);
        self.advisers(calls, variables);
        self.cardinalities(calls, Table { variables, rows: choices, choices, counts: 0 }, 1);

        let (calls, variables) = (count("cardinality"), count("cardinality.variables"));
        let (choices, counts) = (count("cardinality.values"), count("cardinality.counts"));
        self.advisers(calls, variables);
        self.cardinalities(calls, Table { variables, rows: choices + counts, choices, counts }, u32::MAX);
    }

    /// A list that has an integer twice adds an empty clause.
    fn sorted_lists(&mut self, calls: usize, variables: usize) {
        self.table::<Integer>(variables, calls);
        self.clauses([1, 0, 0], calls);
    }

    pub fn advisers(&mut self, calls: usize, variables: usize) {
        self.table::<Domain>(variables, calls);
        self.post([0, 0], calls, |_| Smallest { domains: &[], count: variables });
    }

    pub fn cardinalities(&mut self, calls: usize, each: Table, most: u32) {
        self.record::<Cardinality>(calls);
        self.census.needs.add(each.needs(most), calls);
        self.contents(each, calls);
    }

    /// Counts so many constraints, of which only the total and the largest size are known.
    pub fn uneven_cardinalities(&mut self, calls: usize, [total, largest]: [Table; 2], most: u32) {
        // One with an item of each kind pays for the padding of every array.
        self.cardinalities(calls, Table { variables: 1, rows: 1, choices: 1, counts: 0 }, most);
        self.census.needs.add(Needs { scratch: largest.needs(most).scratch, ..total.needs(most) }, 1);
        self.contents(total, 1);
    }

    /// Counts what the sample lacks. Both propagators watch each literal and each count.
    fn contents(&mut self, table: Table, times: usize) {
        self.table::<Entry>(table.choices + table.counts, times);
        self.table::<Row>(table.rows, times);
        self.table::<Choice>(table.choices, times);
        self.watch(table.choices + table.counts, times.saturating_mul(2), true);
    }
}
