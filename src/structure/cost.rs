//! A sum over a graph as something to keep low, and the integer that holds its total.

use super::{Oriented, Posted, Weights};
use crate::store::{Fact, Goal, Literal, Objective, Run, Step, Store, Terms, View};

#[derive(Clone, Copy)]
pub enum Source<'a> {
    Weights(&'a Weights<'a>),
    /// Those of an objective, with the run of the graph's arcs.
    Terms(Terms<'a>, Run),
}

/// The sum, or its negation if the integer is to be high. It is far from the ends of the 64-bit range.
#[derive(Clone, Copy)]
pub struct Cost<'a> {
    pub source: Source<'a>,
    pub objective: Objective,
    /// What the integer has beyond the sum.
    pub offset: i64,
}

impl<'a> Cost<'a> {
    pub fn of_weights(weights: &'a Weights<'a>, is_maximised: bool) -> Self {
        let objective = Objective { integer: weights.total, is_maximised };
        Self { source: Source::Weights(weights), objective, offset: 0 }
    }

    pub fn sign(&self) -> i64 {
        if self.objective.is_maximised { -1 } else { 1 }
    }

    /// An arc that a constraint has added to the graph costs nothing.
    pub fn of(&self, arc: u32) -> i64 {
        self.sign()
            * match self.source {
                Source::Weights(weights) => weights.of(arc),
                Source::Terms(terms, arcs) if arc < arcs.len => terms.of(arcs.literal(arc)),
                Source::Terms(..) => 0,
            }
    }

    /// What the literal of a node adds.
    pub fn of_node(&self, node: Literal) -> i64 {
        if let Source::Terms(terms, _) = self.source { self.sign() * terms.of(node) } else { 0 }
    }

    pub fn is_weight(&self) -> bool {
        matches!(self.source, Source::Weights(_))
    }

    /// Whether the integer follows from the sum, and is not just limited by it.
    pub fn is_exact(&self) -> bool {
        !matches!(self.source, Source::Terms(Terms { is_exact: false, .. }, _))
    }

    pub fn min(&self, view: &impl View) -> i64 {
        self.negated().max(view).saturating_neg()
    }

    pub fn max(&self, view: &impl View) -> i64 {
        let Objective { integer, is_maximised } = self.objective;
        if is_maximised {
            self.offset.saturating_sub(view.min(integer))
        } else {
            view.max(integer).saturating_sub(self.offset)
        }
    }

    pub fn negated(mut self) -> Self {
        self.objective.is_maximised ^= true;
        self
    }

    pub fn at_most(&self, cost: i64) -> Fact {
        let fact = if self.objective.is_maximised { Fact::AtLeast } else { Fact::AtMost };
        fact(self.objective.integer, cost.saturating_mul(self.sign()).saturating_add(self.offset))
    }

    pub fn set_min(&self, store: &mut Store, cost: i64) -> Step {
        store.assert(self.negated().at_most(cost.saturating_neg()))
    }
}

/// What each arc adds to the objective, together with the edge that it is a way of.
#[derive(Clone, Copy)]
pub struct ArcCosts<'a> {
    own: Option<Cost<'a>>,
    of_edges: Option<Cost<'a>>,
    edges: u32,
}

impl<'a> ArcCosts<'a> {
    pub fn new(graphs: &Oriented<'a>, goal: Option<Goal<'a>>) -> Self {
        let [own, of_edges] = graphs.each_ref().map(|posted| posted.as_ref()?.cost(goal));
        Self { own, of_edges, edges: graphs[1].as_ref().map_or(0, |posted| posted.var.arcs) }
    }

    /// Either cost, if one is known. They have the same objective, offset and nodes.
    pub fn known(&self) -> Option<Cost<'a>> {
        self.own.or(self.of_edges)
    }

    /// That of the edge alone. An arc that a constraint has added to the graph has none.
    pub fn of_edge(&self, arc: u32) -> i64 {
        self.of_edges.map_or(0, |cost| cost.of(arc.checked_sub(self.edges).unwrap_or(arc)))
    }

    pub fn of(&self, arc: u32) -> i64 {
        self.own.map_or(0, |cost| cost.of(arc)) + self.of_edge(arc)
    }
}

impl<'a> Posted<'a> {
    /// What its arcs add to the objective, if that is known.
    pub fn cost(&self, goal: Option<Goal<'a>>) -> Option<Cost<'a>> {
        let Goal { objective, terms, .. } = goal?;
        if let Some(terms) = terms {
            let source = Source::Terms(terms, self.var.arc_runs[0]);
            return Some(Cost { source, objective, offset: terms.constant });
        }
        let weights = self.all_weights().find(|weights| weights.total == objective.integer)?;
        Some(Cost::of_weights(weights, objective.is_maximised))
    }
}
