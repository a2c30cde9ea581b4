//! What switches take. The counts do not tell which calls are in a scope, so all are taken to be.

use super::plan::{Plan, add};
use crate::arena::List;
use crate::engine::{Installer, Needs};
use crate::filters::{Posted, switch};
use crate::solver::scopes::{Saved, Scope, Scopes};
use crate::store::{Fact, Graph, Literal};

impl Plan<'_> {
    /// How often something can be made that a model without scopes has once: each scope may have its own.
    pub fn in_each_scope(&self, once: usize) -> usize {
        once.saturating_mul(1 + (self.count)("only_if"))
    }

    /// It comes after all that a scope can hold.
    pub fn scopes(&mut self) {
        let (scopes, literal) = ((self.count)("only_if"), Literal(0));
        if scopes == 0 {
            return;
        }
        self.table::<Scopes>(1, 1);
        self.take(List::<Scope>::bytes(scopes), 1);
        self.take(List::<Saved>::bytes(self.graphs), 1);
        let amendments = self.constraints.saturating_add((self.count)("condition"));
        self.table::<(Graph, Posted)>(1, scopes.saturating_mul(self.graphs).min(amendments));

        // A clause gets the switch as one more fact.
        self.table::<Fact>(1, self.clauses);
        add(&mut self.census.clause_words, 1, self.clauses);

        let needs = &mut self.census.needs;
        needs.add(needs.of_switching(scopes), 1);
        needs.add(Installer::measure(|into| switch::install_rest(into, literal, 0..0, 0..1)), scopes);
        let each_integer = Needs { bytes: size_of::<i64>(), bound_changes: 1, ..Needs::default() };
        needs.add(each_integer, self.census.integers);
        needs.add(Installer::measure(|into| switch::install_advice(into, scopes, |_| literal)), 1);
    }
}
