//! `tree`: the chosen arcs partition all nodes into rooted trees, and an integer counts them.
//!
//! An arc points from a child to its parent, and a root takes its loop. In an undirected graph the
//! other edges form a forest with one chosen loop in each tree.
//!
//! Arc consistent on the arcs and on the number of trees, holes included, in one pass of
//! O(m log n) (Beldiceanu, Flener and Lorca 2006; Fages and Lorca 2011). Limits on the children
//! make it NP-complete: they add a flow, and the whole is then sound.

mod bridges;
mod children;
mod dominance;
pub mod no_cycle;
pub mod proposal;
mod sinks;

use crate::engine::Installer;
use crate::propagators::common::once;
use crate::propagators::integers::linear;
use crate::propagators::integers::linear::{Arcs, Loops};
use crate::relaxation::lagrangian;
use crate::search::branching::fewest_arcs;
use crate::store::Graph;
use crate::structure::domain::Domain;
use crate::structure::total::Total;
use crate::structure::{Allowed, Constraint, Degree, Graphs, Limits, Posted, Tally, Tree};

impl<'a> Constraint<'a> for Tree<'a> {
    fn install(&self, graphs: Graphs<'_, 'a>, into: &mut Installer<'_, 'a>) {
        (self.propagators)(self, graphs, into);
    }
}

impl<'a> Tree<'a> {
    pub fn new(graph: Graph, trees: Domain<'a>) -> Self {
        Self { graph, trees, propagators: |tree, graphs, into| tree.install_filters(graphs, into) }
    }

    fn install_filters(&self, graphs: Graphs<'_, 'a>, into: &mut Installer<'_, 'a>) {
        let posted = graphs(self.graph);
        let graph = posted.var;
        let limit =
            |tally, low, high| Limits { graph, tally, allowed: Allowed::Between { low, high }, older: None };
        once::require_nodes(into, graph);
        no_cycle::install(into, graph);
        linear::install(into, Loops(graph), &[], Total::Equal(self.trees.integer));
        if graph.directed {
            limit(Tally { loops: 1, ..Tally::of(Degree::Out, true) }, &[1], &[1]).install(graphs, into);
            dominance::install(into, graph, self.trees);
        } else {
            limit(Tally::of(Degree::Children, false), &[0], &[u32::MAX]).install(graphs, into);
            linear::install(
                into,
                Arcs(graph, &[1]),
                &[],
                Total::Between(graph.nodes.into(), graph.nodes.into()),
            );
            bridges::install(into, graph, self.trees);
        }
        children::install(into, posted, self.trees.integer);
        // Of a graph and its orientation, the one knows the limits and the weights, and the other which
        // way the chosen edges point.
        if posted.orientation.is_none() {
            let limits = posted.undirected.and_then(|graph| graphs(graph).limits).or(posted.limits);
            proposal::install(into, Posted { limits, ..posted }, Some(self.trees));
        }
        if posted.undirected.is_none() {
            fewest_arcs::install(into, posted, false);
        }
        // The undirected graph's bound serves its orientation, unless that has weights of its own.
        if posted.undirected.is_none() || posted.weights.is_some() {
            lagrangian::install_for_tree(into, posted, graphs, Some(self.trees.integer), None);
        }
    }
}
