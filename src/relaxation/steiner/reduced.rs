//! Solves a model that is just a Steiner problem by [`Exact`], with its reductions, a step at a time at the search's base.
//!
//! The store gets only a bound, which is that of a relaxation and so holds whatever else is posted, and the search a candidate.
//! What the reductions drop is never seen outside. If the engine rejects a candidate, some sum or limit minds them after all,
//! and the search goes on without.

use super::{Priced, Problem};
use crate::arena::Carver;
use crate::engine::Installer;
use crate::graph::shortest::FAR;
use crate::graph::steiner::exact::Exact;
use crate::store::{GraphVar, Step, Store};
use crate::structure::{Cost, Span};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Phase {
    Withheld,
    /// It has yet to read the base.
    Due,
    Running,
}

pub struct Reduced<'a> {
    pub phase: Phase,
    pub exact: Exact<'a>,
    /// The weight of the latest candidate that the search has had.
    pub offered: Option<i64>,
}

impl<'a> Reduced<'a> {
    /// It is `None` while measuring.
    pub fn install(into: &mut Installer<'_, 'a>, graph: &GraphVar) -> Option<&'a mut Self> {
        let (nodes, arcs) = (graph.nodes as usize, graph.arcs as usize);
        let exact = Exact::new(into.carver, nodes, arcs);
        into.scratch(|carver| carver.uninit::<u8>(Exact::scratch(nodes, arcs)));
        into.carver.place(Self { phase: Phase::Withheld, exact, offered: None })
    }

    /// Whether it has a tree that the search has not had, and would take.
    pub fn has_candidate(&self, store: &Store, cost: Cost) -> bool {
        let weight = self.exact.best_weight;
        self.phase == Phase::Running && weight < self.offered.unwrap_or(FAR) && weight <= cost.max(store)
    }

    pub fn advance(&mut self, store: &mut Store, scratch: &mut Carver, graph: &GraphVar, cost: Cost) -> Step {
        let goes_on = match self.phase {
            Phase::Due => self.begin(store, scratch, graph, cost)?,
            _ if self.offered.is_some_and(|weight| weight <= cost.max(store)) => false,
            _ => self.step(store, scratch, cost)?,
        };
        self.phase = if goes_on { Phase::Running } else { Phase::Withheld };
        Ok(())
    }

    /// Copies what is open, unless a negative edge is.
    fn begin(&mut self, store: &mut Store, scratch: &mut Carver, graph: &GraphVar, cost: Cost) -> Step<bool> {
        if (0..graph.arcs).any(|arc| cost.of(arc) < 0 && store.is_open(graph.arc(arc))) {
            return Ok(false);
        }
        let mut problem = Problem::new(scratch, graph);
        problem.load(store, Span::Tree, Some(Priced::plain(cost, graph)), false)?;
        self.exact.begin(&problem.network, problem.fixed);
        self.offered = None;
        Ok(true)
    }

    fn step(&mut self, store: &mut Store, scratch: &mut Carver, cost: Cost) -> Step<bool> {
        let before = self.exact.work;
        self.exact.limit = self.exact.limit.min(cost.max(store).saturating_add(1));
        self.exact.step(scratch, &store.stop)?;
        store.work += self.exact.work - before;
        // Some steps cannot poll.
        store.stop.pass(self.exact.work - before);
        match self.exact.bound() {
            FAR => store.fail()?,
            bound => cost.set_min(store, bound)?,
        }
        Ok(self.exact.can_go_on() || self.has_candidate(store, cost))
    }
}
