//! The constraints on the order of a shape: precedences and ancestors.

use crate::engine::Installer;
use crate::propagators::graphs::order::lineage::Lineage;
use crate::propagators::graphs::order::precedences;
use crate::search::branching::next_stop::NextStop;
use crate::search::heuristics::way_up;
use crate::structure::{Constraint, Graphs, Precedences};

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
