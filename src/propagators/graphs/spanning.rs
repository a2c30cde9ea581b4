//! `spanning_tree`: the chosen edges of an undirected graph form one tree over all its nodes.
//!
//! Arc consistent, also together with an upper limit on one weight of the graph, in one pass of O(m log n).
//! With degree limits or more sums it is NP-complete, and the propagator is sound.

use super::tree::no_cycle;
use crate::engine::Installer;
use crate::propagators::common::once;
use crate::propagators::integers::linear;
use crate::propagators::integers::linear::Arcs;
use crate::store::Graph;
use crate::structure::total::Total;
use crate::structure::{Allowed, Constraint, Degree, Graphs, Limits, Tally};

pub struct SpanningTree(pub Graph);

impl SpanningTree {
    pub fn install_propagators<'a>(&self, graphs: Graphs<'_, 'a>, into: &mut Installer<'_, 'a>) {
        let posted = graphs(self.0);
        let (graph, edges) = (posted.var, i64::from(posted.var.nodes) - 1);
        once::require_nodes(into, graph);
        once::forbid_loops(into, graph);
        no_cycle::install(into, graph);
        linear::install(into, Arcs(graph, &[1]), &[], Total::Between(edges, edges));
        if posted.child_limits().next().is_some() {
            let allowed =
                Allowed::Between { low: if graph.nodes > 1 { &[1] } else { &[0] }, high: &[u32::MAX] };
            Limits { graph, tally: Tally::of(Degree::Total, false), allowed, older: None }
                .install(graphs, into);
        }
    }
}
