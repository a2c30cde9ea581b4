//! What trees, paths and circuits take, with their bounds on costs and their orders.

use super::plan::{DOMAIN, Extent, GRAPH, INTEGER, Plan, sample};
use crate::arena::ALIGN;
use crate::engine::Needs;
use crate::presolve;
use crate::propagators::graphs::order::accumulate::{Accumulate, Growth};
use crate::propagators::graphs::order::lineage::Lineage;
use crate::propagators::graphs::order::loads::Loads;
use crate::propagators::graphs::sharing::Sharing;
use crate::relaxation::lagrangian;
use crate::relaxation::shortest_paths::log_bytes;
use crate::search::heuristics::negotiation::Negotiation;
use crate::store::{GraphVar, Integer};
use crate::structure::walk::{Kind, Walk};
use crate::structure::{Circuit, Precedences, Tree, Visit};

const ROUTES: Kind = Kind::Routes { depot: 0, count: &[(INTEGER, 0)] };

impl Plan<'_> {
    /// Counts the calls of `paths` but for the paths' own constraints, and returns how many paths there are.
    pub fn networks(&mut self, extent: Extent) -> usize {
        let (calls, each) = ((self.count)("paths"), (self.count)("paths.count").max(1));
        let layers = calls.saturating_mul(each);
        self.graph(extent, layers);
        self.table::<[u32; 2]>(each, calls);
        self.table::<u32>(extent[1], 2 * calls);
        self.table::<u32>(1, calls);
        for kind in [|graph: GraphVar| graph.node_runs[0], |graph: GraphVar| graph.arc_runs[0]] {
            self.post(extent, calls, |graph| Sharing {
                whole: kind(graph),
                first: kind(graph),
                runs: 1,
                capacities: &[],
            });
        }
        self.watch(2, layers, false);
        self.post(extent, calls, |_| Negotiation {
            first: GRAPH,
            paths: each as u32,
            ends: &[],
            capacities: &[],
        });
        layers
    }

    pub fn closed(&self, [nodes, arcs]: Extent) -> Extent {
        [nodes + 1, arcs + (self.count)("path.ends").max(2)]
    }

    /// Counts `most` of each shape at most.
    pub fn shapes(&mut self, extent: Extent, most: usize, layers: usize) {
        let count = |key| (self.count)(key).min(most);
        let (trees, circuits, routes) = (count("tree"), count("circuit"), count("routes"));
        let (paths, closed) = (count("path").saturating_add(layers).min(most), self.closed(extent));
        let cycles = |kind, propagators| {
            move |closed| Circuit { graph: GRAPH, closed, kind, visit: Visit::All, propagators }
        };
        self.post(extent, trees, |_| Tree::new(GRAPH, DOMAIN));
        self.post(extent, circuits, cycles(Kind::Single, presolve::CIRCUIT));
        self.post(extent, routes, cycles(ROUTES, presolve::ROUTES));
        self.table::<(Integer, i64)>(1, routes);
        self.post(closed, paths, cycles(Kind::Path { first_end: 0 }, presolve::PATH));
        self.take(sample(closed, true).1, paths);
        self.runs([1, closed[1] - extent[1]], paths);
        self.watch((self.count)("values"), trees, true);
        self.watch((self.count)("degrees").saturating_mul(extent[0]), trees, false);
        // A path has a row for each weight of its graph. The sample has one.
        let log = if (self.count)("weight") > 1 { log_bytes(closed[0]) } else { 0 };
        let row = Needs { bytes: 64 + log, watches: 1, bound_changes: closed[0], ..Needs::default() };
        self.census.needs.add(row, if paths > 0 { (self.count)("weight") } else { 0 });
    }

    /// Counts what the bounds on costs take beyond the sample's, which has one weight and one empty sum.
    pub fn side_rows(&mut self, [nodes, arcs]: Extent, others: [usize; 2]) {
        let count = self.count;
        let weighed = ["tree", "path", "circuit", "routes"]
            .map(count)
            .into_iter()
            .chain(others)
            .fold(0, usize::saturating_add);
        let bounds = count("spanning_tree").saturating_add(if count("weight") > 0 { weighed } else { 0 });
        let more_weights = count("weight").saturating_sub(1);
        let terms = more_weights.saturating_mul(arcs).saturating_add(count("terms"));
        let needs = lagrangian::side_rows(nodes + 1, more_weights + count("linear").saturating_sub(1), terms);
        let watches = count("terms") + more_weights + count("degrees").saturating_mul(nodes);
        self.census
            .needs
            .add(Needs { watches, watches_literals: count("terms") > 0, scratch: 0, ..needs }, bounds);
        self.census.needs.scratch =
            self.census.needs.scratch.saturating_add(needs.scratch.saturating_mul(bounds.min(1)));
    }

    pub fn orders(&mut self, extent: Extent) {
        let (count, [nodes, arcs]) = (self.count, extent);
        let walk = |graph| Walk { graph, kind: Kind::Single };
        self.post(self.closed(extent), count("precedences"), |graph| Precedences {
            graph: GRAPH,
            walk: walk(graph),
            pairs: &[],
            older: None,
        });
        self.take(size_of::<(u32, u32)>(), count("precedence_pairs"));
        self.take(ALIGN, count("precedences"));
        self.post(extent, count("ancestor") + 2 * count("incomparable"), |graph| Lineage {
            graph,
            upper: 0,
            lower: 0,
            is_ancestor: true,
        });
        let (accumulations, loads) = (count("accumulate"), count("subtree_loads"));
        self.post(extent, accumulations, |graph| Accumulate {
            graph,
            walk: Some(Walk { graph, kind: ROUTES }),
            growth: Growth::Exact,
            amounts: &[],
            period: 0,
            quantities: &[],
        });
        self.table::<i64>(arcs, accumulations);
        self.post(extent, loads, |graph| Loads { graph, demands: &[], loads: &[] });
        self.table::<i64>(nodes, loads);
        self.table::<Integer>(nodes, accumulations + loads);
        self.watch(nodes, 3 * accumulations + loads, false);
    }
}
