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
mod rivals;
mod subtour;
mod walk;

pub use distances::log_bytes;
pub use rivals::Rivals;
pub use walk::Walk;

use super::degree::{Allowed, Degree, Limits, Tally};
use super::ends::Ends;
use super::sum::{self, Leaving, Total};
use super::{Constraint, Graphs, Posted, cost, fewest, once};
use crate::engine::Installer;
use crate::graph::NONE;
use crate::store::{Graph, GraphVar, Integer};

/// Which nodes a path, a circuit or a set of routes visits.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Visit {
    /// Every node of the graph.
    All,
    /// Any nodes. A node's literal tells whether it is visited, and can be required or forbidden.
    Chosen,
}

#[derive(Clone, Copy)]
pub enum Kind<'a> {
    Single,
    /// The virtual depot is the last node. The arcs to the starts come before `first_end`, and those
    /// from the ends from there on.
    Path {
        first_end: u32,
    },
    /// `count` is one term: the number of routes, times minus the arcs that each has at the depot's port.
    Routes {
        depot: u32,
        count: &'a [(Integer, i64)],
    },
}

#[derive(Clone, Copy)]
pub struct Circuit<'a> {
    /// The graph as posted, and as the filters see it: with the virtual depot, for a path.
    pub graph: Graph,
    pub closed: GraphVar<'a>,
    pub kind: Kind<'a>,
    pub visit: Visit,
    /// Those of its kind.
    pub filters: Filters,
}

/// A pointer, so that one kind links no other, and code which only copies the record, as an orientation does, none.
pub type Filters = for<'a> fn(&Circuit<'a>, Graphs<'_, 'a>, &mut Installer<'_, 'a>);

pub const SINGLE: Filters = |circuit, graphs, into| {
    circuit.install_common(graphs, into);
    cost::install_for_cycle(into, circuit.walk(), graphs(circuit.graph), graphs);
};

pub const PATH: Filters = |path, graphs, into| {
    SINGLE(path, graphs, into);
    distances::install(into, path.walk(), Posted { var: path.closed, ..graphs(path.graph) });
};

pub const ROUTES: Filters = |routes, graphs, into| {
    routes.install_common(graphs, into);
    cost::install_for_routes(into, routes.walk(), graphs(routes.graph), graphs);
};

impl<'a> Constraint<'a> for Circuit<'a> {
    fn install(&self, graphs: Graphs<'_, 'a>, into: &mut Installer<'_, 'a>) {
        (self.filters)(self, graphs, into);
    }
}

impl<'a> Circuit<'a> {
    pub fn walk(&self) -> Walk<'a> {
        Walk { graph: self.closed, kind: self.kind }
    }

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
