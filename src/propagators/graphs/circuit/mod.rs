//! `circuit`, `path` and `routes`: the chosen arcs form cycles that visit each chosen node once.
//!
//! A circuit is one cycle. Routes are any number of them that share a depot. A path is a circuit
//! through a virtual depot, which has an arc to each possible start and from each possible end.
//!
//! All are NP-complete and the propagators are sound. A directed path is arc consistent, in O(n + m),
//! where its possible arcs are acyclic (Cambazard and Bourreau 2004).

mod barriers;
mod chains;
mod detours;
mod matching;
mod reach;
mod residual;
mod subtour;

use super::ends::Ends;
use crate::engine::Installer;
use crate::graph::NONE;
use crate::propagators::common::once;
use crate::propagators::integers::linear;
use crate::propagators::integers::linear::Leaving;
use crate::structure::total::Total;
use crate::structure::walk::Kind;
use crate::structure::{Allowed, Circuit, Constraint, Degree, Graphs, Limits, Tally, Visit};

impl<'a> Circuit<'a> {
    pub fn install_propagators(&self, graphs: Graphs<'_, 'a>, into: &mut Installer<'_, 'a>) {
        let (walk, graph) = (self.walk(), self.closed);
        if self.visit == Visit::All {
            once::require_nodes(into, graph);
        }
        if let Some(depot) = walk.depot() {
            once::install(into, graph, move |store, graph| store.set(graph.node(depot)));
            once::forbid_loops(into, graph);
        }
        match self.kind {
            Kind::Single => {}
            Kind::Path { .. } => Ends(graph).install(graphs, into),
            Kind::Routes { depot, count } => {
                linear::install(into, Leaving(graph, depot), count, Total::Between(0, 0))
            }
        }
        let (degrees, count): (&[_], _) =
            if graph.directed { (&[Degree::Out, Degree::In], 1) } else { (&[Degree::Total], 2) };
        for &degree in degrees {
            let tally = Tally { loops: count, ..Tally::of(degree, graph.directed) };
            let allowed = Allowed::Exactly { count, except: walk.shared_depot().unwrap_or(NONE) };
            Limits { graph, tally, allowed, older: None }.install(graphs, into);
        }
        chains::install(into, walk);
        reach::install(into, walk);
        matching::install(into, walk);
    }
}
