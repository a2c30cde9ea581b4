//! Trees, circuits, paths and routes, which a Lagrangian relaxation bounds once their graph has a weight.

use crate::engine::{Handle, Installer};
use crate::propagators::graphs::spanning::SpanningTree;
use crate::relaxation::labelling::{self, Labels};
use crate::relaxation::lagrangian::{self, Hook, Setup, hook_of};
use crate::relaxation::{program, shortest_paths};
use crate::rows::Rival;
use crate::search::branching::along_labels::AlongLabels;
use crate::search::branching::shortest_path::ShortestPath;
use crate::search::branching::strong::StrongBranching;
use crate::search::branching::{dive, fewest_arcs, fractional};
use crate::search::heuristics::labelled_path::LabelledPath;
use crate::search::heuristics::narrowing::Narrowing;
use crate::search::heuristics::repair::{TourRepair, TreeRepair};
use crate::search::heuristics::rounding::Rounding;
use crate::search::heuristics::{cycle, forest, waypoints};
use crate::search::moves::{routes, tours, trees};
use crate::separators;
use crate::store::Graph;
use crate::structure::domain::Domain;
use crate::structure::{Circuit, CircuitPropagators, Constraint, Graphs, Posted, Span, Tree, Visit};

/// With so many arcs a node, a Lagrangian relaxation is weak where nodes are optional.
const DENSE: u32 = 16;

pub const LAGRANGIAN: Hook = Hook {
    lagrangian: |into, relaxation, most_edges| {
        into.relaxation(relaxation).heuristic(Narrowing::new(relaxation)).heuristic(Rounding(relaxation));
        into.leading_brancher(StrongBranching { relaxation, rounding: into.latest_heuristic() });
        dive::install(into, relaxation, most_edges);
    },
    program: |into, extent| {
        let program = program::install(into, extent);
        fractional::install(into, program, extent.rows.nodes.saturating_mul(2));
    },
};

/// A tree is a part of the linear program only if it has loads, which lie on its orientation.
fn has_loads<'a>(posted: &Posted<'a>, graphs: Graphs<'_, 'a>) -> bool {
    posted.orientation.map_or(*posted, graphs).loads.is_some()
}

fn tree_setup<'a>(into: &Installer, posted: &Posted<'a>, graphs: Graphs<'_, 'a>, hook: Hook) -> Setup {
    Setup { hook, repair: &TreeRepair, has_rival: into.has_rows() && has_loads(posted, graphs) }
}

impl<'a> Constraint<'a> for SpanningTree {
    fn install(&self, graphs: Graphs<'_, 'a>, into: &mut Installer<'_, 'a>) {
        let posted = graphs(self.0);
        self.install_propagators(graphs, into);
        if into.wants_part(None) {
            separators::connection::install(into, posted.var, Span::Tree, None);
        }
        forest::install(into, posted, None);
        fewest_arcs::install(into, posted, false);
        // Its relaxation is also its only rule on the whole graph, so it has one even without a weight.
        let setup = tree_setup(into, &posted, graphs, LAGRANGIAN);
        lagrangian::install_for_tree(into, (&posted, graphs), None, setup);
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
        let hook = hook_of(&posted, graphs, into);
        let program = hook.filter(|_| has_loads(&posted, graphs)).map(|hook| hook.program);
        if posted.var.directed && into.wants_part(program) {
            let edges = posted.edges(graphs);
            separators::trees::install(into, posted.var, edges, self.trees.integer, program);
            for limited in posted.with_undirected(graphs).into_iter().flatten() {
                separators::children::install(into, &posted, limited);
            }
        }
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
        if let Some(hook) = hook.filter(|_| posted.undirected.is_none() || posted.weights.is_some()) {
            let setup = tree_setup(into, &posted, graphs, hook);
            lagrangian::install_for_tree(into, (&posted, graphs), Some(self.trees.integer), setup);
        }
    }
}

pub const CIRCUIT: CircuitPropagators = |circuit, graphs, into| {
    let (walk, posted) = (circuit.walk(), graphs(circuit.graph));
    circuit.install_common(graphs, into);
    let labels = labelling::install(into, walk, posted, graphs);
    if tours::suits(circuit, graphs) {
        tours::install(into, circuit, graphs);
    } else {
        routes::install(into, circuit, graphs);
    }
    if let Some(hook) = hook_of(&posted, graphs, into) {
        let setup = Setup { hook, repair: &TourRepair, has_rival: into.has_rows() };
        lagrangian::install_for_cycle(into, (&posted, graphs), walk, circuit.visit, setup);
    }
    waypoints::install(into, circuit, graphs);
    follow_labels(into, labels);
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
    let (walk, posted) = (routes.walk(), graphs(routes.graph));
    routes.install_common(graphs, into);
    let labels = labelling::install(into, walk, posted, graphs);
    routes::install(into, routes, graphs);
    if let Some(hook) = hook_of(&posted, graphs, into) {
        let setup = Setup { hook, repair: &(), has_rival: into.has_rows() };
        lagrangian::install_for_routes(into, (&posted, graphs), walk, setup);
    }
    follow_labels(into, labels);
};

/// Labelling may settle the whole model. So its pass is installed before the other bounds, and these after all strategies.
fn follow_labels<'a>(into: &mut Installer<'_, 'a>, labels: Option<Handle<'a, Labels<'a>>>) {
    if let Some(labels) = labels {
        into.heuristic(LabelledPath(labels)).leading_brancher(AlongLabels(labels));
    }
}

impl<'a> Constraint<'a> for Circuit<'a> {
    fn install(&self, graphs: Graphs<'_, 'a>, into: &mut Installer<'_, 'a>) {
        (self.propagators)(self, graphs, into);
    }
}

impl<'a> Circuit<'a> {
    fn install_common(&self, graphs: Graphs<'_, 'a>, into: &mut Installer<'_, 'a>) {
        let posted = Posted { var: self.closed, ..graphs(self.graph) };
        self.install_propagators(graphs, into);
        // The linear program takes an orientation for its undirected graph.
        let program = hook_of(&posted, graphs, into).map(|hook| hook.program);
        if posted.orientation.is_none() && into.wants_part(program) {
            let is_dense = self.closed.arcs / DENSE >= self.closed.nodes;
            let is_weak = self.walk().shared_depot().is_some()
                || self.visit == Visit::Chosen && (is_dense || !self.closed.directed);
            let rival = match posted.precedences {
                Some(_) => Rival::Better,
                None if is_weak => Rival::Weak,
                None => Rival::Quicker,
            };
            separators::walks::install(into, self.walk(), posted.edges(graphs), rival, program);
        }
        // The undirected graph guides the search for its orientation too, since it can turn chains round.
        if posted.undirected.is_none() {
            cycle::install(into, self.walk());
            fewest_arcs::install(into, posted, true);
        }
    }
}
