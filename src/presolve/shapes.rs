//! Trees, circuits, paths and routes, which a Lagrangian relaxation bounds once their graph has a weight.

use crate::engine::Installer;
use crate::propagators::graphs::spanning::SpanningTree;
use crate::relaxation::lagrangian::{self, Hook};
use crate::relaxation::shortest_paths;
use crate::search::branching::route_by_route::RouteByRoute;
use crate::search::branching::shortest_path::ShortestPath;
use crate::search::branching::strong::StrongBranching;
use crate::search::branching::{dive, fewest_arcs};
use crate::search::heuristics::narrowing::Narrowing;
use crate::search::heuristics::repair::{TourRepair, TreeRepair};
use crate::search::heuristics::rounding::Rounding;
use crate::search::heuristics::{cycle, forest, waypoints};
use crate::search::moves::{routes, tours, trees};
use crate::store::Graph;
use crate::structure::domain::Domain;
use crate::structure::{Circuit, CircuitPropagators, Constraint, Graphs, Posted, Tree};

pub const LAGRANGIAN: Hook = Hook(|into, relaxation, most_edges| {
    into.relaxation(relaxation).heuristic(Narrowing::new(relaxation)).heuristic(Rounding(relaxation));
    into.leading_brancher(StrongBranching { relaxation, rounding: into.latest_heuristic() });
    dive::install(into, relaxation, most_edges);
});

impl<'a> Constraint<'a> for SpanningTree {
    fn install(&self, graphs: Graphs<'_, 'a>, into: &mut Installer<'_, 'a>) {
        let posted = graphs(self.0);
        self.install_propagators(graphs, into);
        forest::install(into, posted, None);
        fewest_arcs::install(into, posted, false);
        // Its relaxation is also its only rule on the whole graph, so it has one even without a weight.
        lagrangian::install_for_tree(into, posted, graphs, None, (&TreeRepair, Some(LAGRANGIAN)));
    }
}

impl<'a> Constraint<'a> for Tree<'a> {
    fn install(&self, graphs: Graphs<'_, 'a>, into: &mut Installer<'_, 'a>) {
        (self.propagators)(self, graphs, into);
    }
}

impl<'a> Tree<'a> {
    pub fn new(graph: Graph, trees: Domain<'a>) -> Self {
        Self { graph, trees, propagators: |tree, graphs, into| tree.install_all(graphs, into) }
    }

    fn install_all(&self, graphs: Graphs<'_, 'a>, into: &mut Installer<'_, 'a>) {
        let posted = graphs(self.graph);
        self.install_propagators(graphs, into);
        trees::install(into, self, graphs);
        // Of a graph and its orientation, the one knows the limits and the weights, and the other which
        // way the chosen edges point.
        if posted.orientation.is_none() {
            let limits = posted.undirected.and_then(|graph| graphs(graph).limits).or(posted.limits);
            forest::install(into, Posted { limits, ..posted }, Some(self.trees));
        }
        if posted.undirected.is_none() {
            fewest_arcs::install(into, posted, false);
        }
        // The undirected graph's bound serves its orientation, unless that has weights of its own.
        if posted.undirected.is_none() || posted.weights.is_some() {
            lagrangian::install_for_tree(into, posted, graphs, Some(self.trees.integer), (&TreeRepair, None));
        }
    }
}

pub const CIRCUIT: CircuitPropagators = |circuit, graphs, into| {
    circuit.install_common(graphs, into);
    if tours::suits(circuit, graphs) {
        tours::install(into, circuit, graphs);
    } else {
        routes::install(into, circuit, graphs);
    }
    lagrangian::install_for_cycle(
        into,
        (circuit.walk(), circuit.visit),
        graphs(circuit.graph),
        graphs,
        &TourRepair,
    );
    waypoints::install(into, circuit, graphs);
};

pub const PATH: CircuitPropagators = |path, graphs, into| {
    CIRCUIT(path, graphs, into);
    if let Some(distances) =
        shortest_paths::install(into, path.walk(), Posted { var: path.closed, ..graphs(path.graph) })
    {
        into.brancher(ShortestPath(distances));
    }
};

pub const ROUTES: CircuitPropagators = |routes, graphs, into| {
    routes.install_common(graphs, into);
    routes::install(into, routes, graphs);
    lagrangian::install_for_routes(into, routes.walk(), graphs(routes.graph), graphs);
    for resource in graphs(routes.graph).all_resources() {
        into.brancher(RouteByRoute(resource));
    }
};

impl<'a> Constraint<'a> for Circuit<'a> {
    fn install(&self, graphs: Graphs<'_, 'a>, into: &mut Installer<'_, 'a>) {
        (self.propagators)(self, graphs, into);
    }
}

impl<'a> Circuit<'a> {
    fn install_common(&self, graphs: Graphs<'_, 'a>, into: &mut Installer<'_, 'a>) {
        let posted = Posted { var: self.closed, ..graphs(self.graph) };
        self.install_propagators(graphs, into);
        // The undirected graph guides the search for its orientation too, since it can turn chains round.
        if posted.undirected.is_none() {
            cycle::install(into, self.walk());
            fewest_arcs::install(into, posted, true);
        }
    }
}
