//! What switches take. The counts do not tell which calls are in a section, so all are taken to be.

use super::plan::{Plan, add};
use crate::arena::List;
use crate::engine::{Installer, Needs};
use crate::propagators::switch;
use crate::search::branching::switches;
use crate::solver::sections::{Saved, Section, Sections};
use crate::store::{Fact, Graph, Literal};
use crate::structure::Posted;

impl Plan<'_> {
    /// How often something can be made that a model without sections has once: each section may have its own.
    pub fn in_each_section(&self, once: usize) -> usize {
        once.saturating_mul(1 + (self.count)("only_if"))
    }

    /// It comes after all that a section can hold.
    pub fn sections(&mut self) {
        let (sections, literal) = ((self.count)("only_if"), Literal(0));
        if sections == 0 {
            return;
        }
        self.table::<Sections>(1, 1);
        self.take(List::<Section>::bytes(sections), 1);
        self.take(List::<Saved>::bytes(self.graphs), 1);
        let amendments = self.constraints.saturating_add((self.count)("condition"));
        self.table::<(Graph, Posted)>(1, sections.saturating_mul(self.graphs).min(amendments));

        // A clause gets the switch as one more fact.
        self.table::<Fact>(1, self.clauses);
        add(&mut self.census.clause_words, 1, self.clauses);

        let needs = &mut self.census.needs;
        needs.add(needs.of_switching(sections), 1);
        needs.add(Installer::measure(|into| switch::install_rest(into, literal, 0..0, 0..1)), sections);
        let each_integer = Needs { bytes: size_of::<i64>(), bound_changes: 1, ..Needs::default() };
        needs.add(each_integer, self.census.integers);
        needs.add(Installer::measure(|into| switches::install(into, sections, |_| literal)), 1);
    }
}
