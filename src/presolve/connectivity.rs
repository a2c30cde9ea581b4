//! The shapes whose chosen nodes hang together, which a dual ascent bounds.

use crate::engine::Installer;
use crate::propagators::common::once;
use crate::propagators::graphs::connectivity::{
    Connected, Reachable, SteinerTree, StronglyConnected, cuts, reachable, strong,
};
use crate::propagators::graphs::tree::no_cycle;
use crate::relaxation::lagrangian;
use crate::relaxation::steiner;
use crate::search::branching::steiner_node::SteinerNode;
use crate::search::heuristics::reduced_tree::ReducedTree;
use crate::search::heuristics::steiner_tree::SteinerTrees;
use crate::search::moves::pieces;
use crate::separators::connection;
use crate::store::Graph;
use crate::structure::total::{AT_MOST_ONE, Total};
use crate::structure::{Constraint, Graphs, Posted, Role, Span};

/// The nodes hang together once `components` is 1 at most.
pub fn install_steiner<'a>(into: &mut Installer<'_, 'a>, posted: Posted<'a>, span: Span, components: Total) {
    let relaxation = steiner::install(into, posted, span, components);
    into.heuristic(SteinerTrees(relaxation));
    into.leading_brancher(SteinerNode { relaxation, heuristic: into.latest_heuristic() });
    into.heuristic(ReducedTree(relaxation));
}

/// A graph with a shape is a part of the linear program by that.
fn install_bounds<'a>(into: &mut Installer<'_, 'a>, graphs: Graphs<'_, 'a>, graph: Graph, span: Span) {
    let posted = graphs(graph);
    install_steiner(into, posted, span, AT_MOST_ONE);
    let program = lagrangian::hook_of(&posted, graphs, into).map(|hook| hook.program);
    if posted.shape.is_none() && into.wants_part(program) {
        connection::install(into, posted.var, span, program);
    }
}

impl<'a> Constraint<'a> for Connected {
    fn install(&self, graphs: Graphs<'_, 'a>, into: &mut Installer<'_, 'a>) {
        cuts::install(into, graphs(self.0).var, AT_MOST_ONE);
        install_bounds(into, graphs, self.0, Span::Connected);
        pieces::install(into, graphs(self.0), Span::Connected);
    }

    fn role(&self) -> Role {
        Role::Shape
    }
}

impl<'a> Constraint<'a> for StronglyConnected {
    fn install(&self, graphs: Graphs<'_, 'a>, into: &mut Installer<'_, 'a>) {
        strong::install(into, graphs(self.0).var, AT_MOST_ONE, true);
        install_bounds(into, graphs, self.0, Span::Strong);
    }
}

impl<'a> Constraint<'a> for Reachable {
    fn install(&self, graphs: Graphs<'_, 'a>, into: &mut Installer<'_, 'a>) {
        let (graph, root) = (graphs(self.graph).var, self.root);
        once::install(into, graph, move |store, graph| store.set(graph.node(root)));
        if !graph.directed {
            return Connected(self.graph).install(graphs, into);
        }
        reachable::install(into, graph, root);
        install_bounds(into, graphs, self.graph, Span::From(root));
        pieces::install(into, graphs(self.graph), Span::From(root));
    }

    fn role(&self) -> Role {
        Role::Shape
    }
}

impl<'a> Constraint<'a> for SteinerTree {
    fn install(&self, graphs: Graphs<'_, 'a>, into: &mut Installer<'_, 'a>) {
        let graph = graphs(self.0).var;
        once::forbid_loops(into, graph);
        no_cycle::install(into, graph);
        cuts::install(into, graph, AT_MOST_ONE);
        install_bounds(into, graphs, self.0, Span::Tree);
        pieces::install(into, graphs(self.0), Span::Tree);
    }

    fn role(&self) -> Role {
        Role::Shape
    }
}
