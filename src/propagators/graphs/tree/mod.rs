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
mod sinks;
mod upwards;

use crate::engine::Installer;
use crate::propagators::common::once;
use crate::propagators::integers::linear;
use crate::propagators::integers::linear::{Arcs, Loops};
use crate::structure::total::Total;
use crate::structure::{Allowed, Constraint, Degree, Graphs, Limits, Tally, Tree};

impl<'a> Tree<'a> {
    pub fn install_propagators(&self, graphs: Graphs<'_, 'a>, into: &mut Installer<'_, 'a>) {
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
    }
}
