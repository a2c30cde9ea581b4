//! The constraints on the order of a shape: resources, precedences and ancestors.

use crate::engine::Installer;
use crate::propagators::graphs::order::accumulate::Accumulate;
use crate::propagators::graphs::order::lineage::Lineage;
use crate::propagators::graphs::order::precedences;
use crate::search::branching::next_stop::NextStop;
use crate::search::branching::route_by_route::RouteByRoute;
use crate::search::heuristics::way_up;
use crate::structure::{Constraint, Graphs, Precedences};

impl<'a> Constraint<'a> for Accumulate<'a> {
    fn install(&self, _: Graphs<'_, 'a>, into: &mut Installer<'_, 'a>) {
        self.install_propagators(into);
        if let Some(depot) = self.walk.and_then(|walk| walk.shared_depot()) {
            into.brancher(RouteByRoute { resource: *self, depot });
        }
    }
}

impl<'a> Constraint<'a> for Precedences<'a> {
    fn install(&self, graphs: Graphs<'_, 'a>, into: &mut Installer<'_, 'a>) {
        let (walk, pairs, posted) = (self.walk, self.pairs, graphs(self.graph));
        precedences::install(into, walk, pairs);
        let route = into.carver.stack(walk.graph.nodes as usize);
        into.brancher(NextStop {
            walk,
            weighed: [Some(posted), posted.undirected.map(graphs)],
            pairs,
            route,
        });
    }
}

impl<'a> Constraint<'a> for Lineage<'a> {
    fn install(&self, _: Graphs<'_, 'a>, into: &mut Installer<'_, 'a>) {
        self.install_propagator(into);
        way_up::install(into, *self);
    }
}
