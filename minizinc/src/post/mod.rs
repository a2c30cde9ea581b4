//! Posts a model to a solver.
//!
//! A variable is an integer of the solver, or a list of literals for its values, or both. One that is a function of a single other
//! shares that one's literals, and becomes an integer only if a constraint asks for that.

mod circuits;
mod globals;
mod graphs;
mod statements;
mod variables;
mod views;

use std::collections::HashMap;
use std::sync::Arc;

use anyhow::Result;
use secateur::{Fact, Integer, Literal, Solver};

use crate::model::{Constraint, Model, Term};
use crate::set::Set;
use circuits::Tour;

/// Rising values with their literals, of which exactly one is true. A value may have several.
pub type Values = Arc<[(i64, Literal)]>;

/// Those of some rising values that lie within bounds.
pub fn within(values: &[(i64, Literal)], [min, max]: [i64; 2]) -> &[(i64, Literal)] {
    &values[values.partition_point(|it| it.0 < min)..values.partition_point(|it| it.0 <= max)]
}

#[derive(Clone, Default)]
struct Slot {
    values: Option<Values>,
    integer: Option<Integer>,
    /// The tour, if it is a function of one successor or predecessor.
    tour: Option<usize>,
}

impl Slot {
    fn is_made(&self) -> bool {
        self.values.is_some() || self.integer.is_some()
    }
}

pub struct Poster<'p, 's> {
    pub solver: &'p mut Solver<'s>,
    pub model: &'p Model,
    slots: Vec<Slot>,
    /// It is always true.
    truth: Literal,
    constants: HashMap<i64, Integer>,
    /// The literals that say a variable is in a set.
    members: HashMap<(usize, Set), Literal>,
    tours: Vec<Tour>,
}

impl<'p, 's> Poster<'p, 's> {
    pub fn post(solver: &'p mut Solver<'s>, model: &'p Model) -> Result<Self> {
        let (truth, slots) = (solver.boolean()?, vec![Slot::default(); model.variables.len()]);
        solver.clause([truth.into()])?;
        let (constants, members, tours) = Default::default();
        let mut poster = Self { solver, model, slots, truth, constants, members, tours };
        let is_posted = poster.make_variables()?;
        // An empty domain has made the model infeasible, and no constraint needs to reckon with one.
        if model.variables.iter().any(|variable| variable.domain.size() == 0) {
            return Ok(poster);
        }
        for (constraint, is_posted) in model.constraints.iter().zip(is_posted) {
            match constraint {
                _ if is_posted => {}
                Constraint::Reified(statement, reification) => poster.statement(statement, *reification)?,
                Constraint::ExactSum(sum) => poster.exact_sum(sum)?,
                global => poster.global(global)?,
            }
        }
        for (tour, (_, circuit)) in model.circuits().enumerate() {
            circuit.routes.iter().try_for_each(|routes| poster.implied(tour, routes))?;
        }
        Ok(poster)
    }

    /// Leaves out the constants.
    fn clause(&mut self, facts: impl IntoIterator<Item = impl Into<Fact>>) -> Result<()> {
        let facts =
            Vec::from_iter(facts.into_iter().map(Into::into).filter(|&it| it != (!self.truth).into()));
        let is_void = matches!(facts[..], [a, b] if a.negated() == Some(b));
        if !is_void && !facts.contains(&self.truth.into()) {
            self.solver.clause(facts)?;
        }
        Ok(())
    }

    /// Has each imply the other, or only where `ways` say so.
    fn equate(&mut self, a: Literal, b: Literal, ways: [bool; 2]) -> Result<()> {
        let clauses = [[!a, b], [a, !b]].into_iter().zip(ways);
        clauses.filter(|clause| clause.1 && a != b).try_for_each(|(clause, _)| self.clause(clause))
    }

    /// A literal that says that any of some facts holds.
    fn any(&mut self, facts: &[Fact]) -> Result<Literal> {
        match *facts {
            [] => Ok(!self.truth),
            [Fact::Literal(literal)] => Ok(literal),
            _ => {
                let new = self.solver.boolean()?;
                self.reify_clause(new, facts, [true; 2]).map(|()| new)
            }
        }
    }

    fn reify_clause(
        &mut self,
        literal: Literal,
        facts: &[Fact],
        [implies, is_implied]: [bool; 2],
    ) -> Result<()> {
        if implies {
            self.clause(facts.iter().copied().chain([(!literal).into()]))?;
        }
        let mut each = facts.iter().filter(|_| is_implied);
        each.try_for_each(|fact| self.clause(fact.negated().into_iter().chain([literal.into()])))
    }

    fn integers(&mut self, terms: &[Term]) -> Result<Vec<Integer>> {
        terms.iter().map(|&term| self.integer(term)).collect()
    }
}
