//! `connected`, `strongly_connected`, `reachable`, `acyclic` and `steiner_tree`, over the chosen nodes.
//!
//! Each is arc consistent. All but `reachable` are a bound on the number of components, held tight, and the
//! characteristics of a graph use the same passes. Unlike those, these allow a node without arcs.

mod apart;
mod circles;
pub mod cuts;
pub mod cycles;
pub mod neighbours;
mod passage;
mod reachable;
pub mod strong;

use super::tree::no_cycle;
use crate::engine::Installer;
use crate::propagators::common::once;
use crate::relaxation::steiner;
use crate::relaxation::steiner::Span;
use crate::store::{Graph, GraphVar};
use crate::structure::total::AT_MOST_ONE;
use crate::structure::{Constraint, Graphs};

pub struct Connected(pub Graph);

impl<'a> Constraint<'a> for Connected {
    fn install(&self, graphs: Graphs<'_, 'a>, into: &mut Installer<'_, 'a>) {
        cuts::install(into, graphs(self.0).var, AT_MOST_ONE);
        steiner::install(into, graphs(self.0), Span::Connected, AT_MOST_ONE);
    }
}

pub struct StronglyConnected(pub Graph);

impl<'a> Constraint<'a> for StronglyConnected {
    fn install(&self, graphs: Graphs<'_, 'a>, into: &mut Installer<'_, 'a>) {
        strong::install(into, graphs(self.0).var, AT_MOST_ONE, true);
        steiner::install(into, graphs(self.0), Span::Strong, AT_MOST_ONE);
    }
}

pub struct Reachable {
    pub graph: Graph,
    pub root: u32,
}

impl<'a> Constraint<'a> for Reachable {
    fn install(&self, graphs: Graphs<'_, 'a>, into: &mut Installer<'_, 'a>) {
        let (graph, root) = (graphs(self.graph).var, self.root);
        once::install(into, graph, move |store, graph| store.set(graph.node(root)));
        if !graph.directed {
            return Connected(self.graph).install(graphs, into);
        }
        reachable::install(into, graph, root);
        steiner::install(into, graphs(self.graph), Span::From(root), AT_MOST_ONE);
    }
}

#[derive(Clone, Copy)]
pub struct Acyclic<'a>(pub GraphVar<'a>);

impl<'a> Constraint<'a> for Acyclic<'a> {
    fn install(&self, _: Graphs<'_, 'a>, into: &mut Installer<'_, 'a>) {
        once::forbid_loops(into, self.0);
        if self.0.directed { cycles::forbid(into, self.0) } else { no_cycle::install(into, self.0) }
    }
}

pub struct SteinerTree(pub Graph);

impl<'a> Constraint<'a> for SteinerTree {
    fn install(&self, graphs: Graphs<'_, 'a>, into: &mut Installer<'_, 'a>) {
        let graph = graphs(self.0).var;
        once::forbid_loops(into, graph);
        no_cycle::install(into, graph);
        cuts::install(into, graph, AT_MOST_ONE);
        steiner::install(into, graphs(self.0), Span::Tree, AT_MOST_ONE);
    }
}
