//! The constraints on the order of a shape: precedences, ancestors and resources.

use crate::engine::Installer;
use crate::propagators::graphs::order::lineage::Lineage;
use crate::propagators::graphs::order::precedences;
use crate::relaxation::q_routes;
use crate::search::branching::next_stop::NextStop;
use crate::search::heuristics::way_up;
use crate::separators::{capacity, windows};
use crate::structure::{Accumulate, Constraint, Graphs, Precedences};

impl<'a> Constraint<'a> for Precedences<'a> {
    fn install(&self, graphs: Graphs<'_, 'a>, into: &mut Installer<'_, 'a>) {
        let (walk, pairs, posted) = (self.walk, self.pairs, graphs(self.graph));
        precedences::install(into, walk, pairs);
        let route = into.carver.stack(walk.graph.nodes as usize);
        into.brancher(NextStop { walk, weighed: posted.with_undirected(graphs), pairs, route });
    }
}

impl<'a> Constraint<'a> for Lineage<'a> {
    fn install(&self, _: Graphs<'_, 'a>, into: &mut Installer<'_, 'a>) {
        self.install_propagator(into);
        way_up::install(into, *self);
    }
}

impl<'a> Constraint<'a> for Accumulate<'a> {
    fn install(&self, graphs: Graphs<'_, 'a>, into: &mut Installer<'_, 'a>) {
        self.install_propagators(into);
        let Some(walk) = self.walk else { return };
        windows::install(into, *self, walk);
        if walk.shared_depot().is_some() {
            capacity::install(into, &walk.graph, capacity::Source::Routes(*self));
        }
        // One relaxation serves all resources of a graph.
        if self.older.is_none() {
            q_routes::install(into, walk, graphs(self.owner), graphs);
        }
    }
}
