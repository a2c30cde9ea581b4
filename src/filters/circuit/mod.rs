//! `circuit`, `path` and `routes`: the chosen arcs form cycles that visit each chosen node once.
//!
//! A circuit is one cycle. Routes are any number of them that share a depot. A path is a circuit
//! through a virtual depot, which has an arc to each possible start and from each possible end.
//!
//! All are NP-complete and the filters are sound. A directed path is arc consistent, in O(n + m),
//! where its possible arcs are acyclic (Cambazard and Bourreau 2004).

mod barriers;
mod chains;
mod distances;
mod matching;
mod mix;
mod potentials;
mod proposal;
mod reach;
mod subtour;

pub use distances::log_bytes;

use super::ends::Ends;
use super::posted::{Allowed, Circuit, CircuitFilters, Degree, Limits, Tally, Visit};
use super::sum::{self, Leaving};
use super::total::Total;
use super::walk::Kind;
use super::{Constraint, Graphs, Posted, cost, fewest, once};
use crate::engine::Installer;
use crate::graph::NONE;

pub const SINGLE: CircuitFilters = |circuit, graphs, into| {
    circuit.install_common(graphs, into);
    cost::install_for_cycle(into, circuit.walk(), graphs(circuit.graph), graphs);
};

pub const PATH: CircuitFilters = |path, graphs, into| {
    SINGLE(path, graphs, into);
    distances::install(into, path.walk(), Posted { var: path.closed, ..graphs(path.graph) });
};

pub const ROUTES: CircuitFilters = |routes, graphs, into| {
    routes.install_common(graphs, into);
    cost::install_for_routes(into, routes.walk(), graphs(routes.graph), graphs);
};

impl<'a> Constraint<'a> for Circuit<'a> {
    fn install(&self, graphs: Graphs<'_, 'a>, into: &mut Installer<'_, 'a>) {
        (self.filters)(self, graphs, into);
    }
}

impl<'a> Circuit<'a> {
    fn install_common(&self, graphs: Graphs<'_, 'a>, into: &mut Installer<'_, 'a>) {
        let (walk, graph) = (self.walk(), self.closed);
        let posted = Posted { var: graph, ..graphs(self.graph) };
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
                sum::install(into, Leaving(graph, depot), count, Total::Between(0, 0))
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
        // The undirected graph guides the search for its orientation too, since it can turn chains round.
        if posted.undirected.is_none() {
            proposal::install(into, walk);
            fewest::install(into, posted, true);
        }
    }
}
