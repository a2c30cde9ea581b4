//! The worst case of a model with given counts. It runs the layouts of building and sealing on empty records.

use crate::arena::{ALIGN, Carver, List};
use crate::engine::{Clauses, Installer, Needs};
use crate::filters::circuit::{Circuit, Kind, Visit, Walk};
use crate::filters::cost;
use crate::filters::degree::{Allowed, Degree, Limits, Tally};
use crate::filters::ends::Ends;
use crate::filters::negotiation::Negotiation;
use crate::filters::order::accumulate::{Accumulate, Growth};
use crate::filters::order::lineage::Lineage;
use crate::filters::order::loads::Loads;
use crate::filters::order::precedences::Precedences;
use crate::filters::sharing::{Orientation, Sharing};
use crate::filters::spanning::SpanningTree;
use crate::filters::sum::{Linear, Total, Weights};
use crate::filters::tree::Tree;
use crate::filters::values::Domain;
use crate::filters::{Constraint, Posted};
use crate::graph::Adjacency;
use crate::solver::model::IntegerRecord;
use crate::solver::seal::Census;
use crate::store::{Fact, Graph, GraphVar, Integer, Literal, Run};

const GRAPH: Graph = Graph(0);
const INTEGER: Integer = Integer(0);
const WEIGHTS: Weights = Weights { graph: GRAPH, arcs: 0, of_arc: &[], total: INTEGER, older: None };
const LINEAR: Linear = Linear { literals: &[], integers: &[], total: Total::Between(0, 0), older: None };
const ROUTES: Kind = Kind::Routes { depot: 0, count: &[(INTEGER, 0)] };
const DOMAIN: Domain = Domain { integer: INTEGER, values: &[] };

/// The nodes and the arcs of a graph.
type Extent = [usize; 2];

/// A graph of that extent without contents, and the bytes of its adjacency.
fn sample([nodes, arcs]: Extent, directed: bool) -> (GraphVar<'static>, usize) {
    let (mut carver, [nodes, arcs]) = (Carver::measuring(), [nodes as u32, arcs as u32]);
    let adjacency = Adjacency::new(&mut carver, (nodes, arcs, arcs), directed, |_| [0; 2]);
    let runs = |len| [Run { len, ..Run::default() }, Run { len: 1, ..Run::default() }];
    (GraphVar { adjacency, node_runs: runs(nodes), arc_runs: runs(arcs) }, carver.used())
}

fn limits<'a>(graph: GraphVar<'a>, allowed: Allowed<'a>) -> Limits<'a> {
    Limits { graph, tally: Tally::of(Degree::Total, graph.directed), allowed, older: None }
}

fn add(total: &mut usize, each: usize, times: usize) {
    *total = total.saturating_add(each.saturating_mul(times));
}

/// The bytes that building takes, and what sealing then finds.
pub fn worst_case(count: &dyn Fn(&str) -> usize) -> (usize, Census) {
    let limits = limits(sample([0, 0], true).0, Allowed::Equal(&[]));
    let walk = Walk { graph: limits.graph, kind: Kind::Single };
    let precedences = Precedences { graph: GRAPH, walk, pairs: &[], older: None };
    let plan = Plan::new(count, &limits, &precedences);
    (plan.records, plan.census)
}

struct Plan<'c> {
    records: usize,
    census: Census,
    /// These stand for any.
    limits: &'c Limits<'c>,
    precedences: &'c Precedences<'c>,
    count: &'c dyn Fn(&str) -> usize,
    graphs: usize,
    constraints: usize,
}

impl<'c> Plan<'c> {
    fn new(
        count: &'c dyn Fn(&str) -> usize,
        limits: &'c Limits<'c>,
        precedences: &'c Precedences<'c>,
    ) -> Self {
        let census = Census {
            booleans: count("boolean") + count("values"),
            integers: 0,
            runs: 0,
            clause_words: 0,
            needs: Needs::default(),
        };
        let mut plan = Self { records: 0, census, limits, precedences, count, graphs: 0, constraints: 0 };
        let given = [count("nodes"), count("arcs")];
        let graphs = count("graph").max(usize::from(given != [0, 0]));
        plan.graph(given, graphs);
        plan.take(sample(given, true).1, graphs);
        let layers = plan.networks(given);
        plan.shapes(given, usize::MAX, layers);
        plan.post(given, count("spanning_tree"), |_| SpanningTree(GRAPH));

        let orders =
            ["orientation", "precedences", "ancestor", "incomparable", "accumulate", "subtree_loads"];
        let orientations = orders.map(count).into_iter().fold(0, usize::saturating_add).min(
            ["tree", "path", "circuit", "routes"].map(count).into_iter().fold(layers, usize::saturating_add),
        );
        let mut largest = given;
        if count("directed") == 0 && orientations > 0 {
            largest[1] *= 2;
            plan.graph(largest, orientations);
            plan.take(sample(largest, true).1, orientations);
            plan.post(largest, orientations, |directed| Orientation {
                edges: sample(given, false).0.arc_runs[0],
                directed,
            });
            plan.shapes(largest, orientations, layers);
        }
        // These may be posted on an orientation too, but only on one that the caller has asked for.
        let public = if count("orientation") > 0 { largest } else { given };
        plan.orders(largest);
        plan.side_rows(plan.closed(largest), [layers, orientations]);
        plan.degrees_and_weights(public);
        plan.lists(public, graphs.saturating_add(layers).saturating_add(count("orientation")));
        plan
    }

    fn take(&mut self, bytes: usize, times: usize) {
        add(&mut self.records, bytes, times);
    }

    fn table<T>(&mut self, len: usize, times: usize) {
        self.take(Carver::size_of::<T>(len.max(1)), times);
    }

    /// Counts a constraint on a directed or an undirected graph, whichever takes more, with all that
    /// could be fused to it.
    fn post<C: Constraint<'c>>(
        &mut self,
        extent: Extent,
        times: usize,
        constraint: impl Fn(GraphVar<'c>) -> C,
    ) {
        let count = self.count;
        self.take(Carver::size_of::<C>(1), times);
        add(&mut self.constraints, 1, times);
        let needs = |directed| {
            let var = sample(extent, directed).0;
            let weights = (count("weight") > 0).then_some(&WEIGHTS);
            let posted = Posted {
                limits: (count("degree_limits") + count("degrees") > 0).then_some(self.limits),
                weights,
                linears: (count("linear") > 0).then_some(&LINEAR),
                precedences: (count("precedences") > 0).then_some(self.precedences),
                ..Posted::bare(var)
            };
            Installer::measure(|into| constraint(var).install(&|_| posted, into))
        };
        self.census.needs.add(needs(true).max(needs(count("directed") > 0)), times);
    }

    /// Adds what an empty record lacks.
    fn watch(&mut self, subjects: usize, times: usize, literals: bool) {
        self.census.needs.add(
            Needs { watches: subjects, watches_literals: literals && subjects > 0, ..Needs::default() },
            times,
        );
    }

    fn runs(&mut self, [nodes, arcs]: Extent, times: usize) {
        add(&mut self.census.booleans, nodes + arcs, times);
        add(&mut self.census.runs, 2, times);
    }

    fn graph(&mut self, extent: Extent, times: usize) {
        self.runs(extent, times);
        add(&mut self.graphs, 1, times);
        self.post(extent, times, Ends);
    }

    /// Counts the calls of `paths` but for the paths' own constraints, and returns how many paths there are.
    fn networks(&mut self, extent: Extent) -> usize {
        let (calls, each) = ((self.count)("paths"), (self.count)("network_paths").max(1));
        let layers = calls.saturating_mul(each);
        self.graph(extent, layers);
        self.table::<[u32; 2]>(each, calls);
        self.table::<u32>(extent[1], calls);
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

    fn closed(&self, [nodes, arcs]: Extent) -> Extent {
        [nodes + 1, arcs + (self.count)("ends").max(2)]
    }

    /// Counts `most` of each shape at most.
    fn shapes(&mut self, extent: Extent, most: usize, layers: usize) {
        let count = |key| (self.count)(key).min(most);
        let (trees, circuits, routes) = (count("tree"), count("circuit"), count("routes"));
        let (paths, closed) = (count("path").saturating_add(layers).min(most), self.closed(extent));
        let cycles = |kind| move |closed| Circuit { graph: GRAPH, closed, kind, visit: Visit::All };
        self.post(extent, trees, |_| Tree { graph: GRAPH, trees: DOMAIN });
        self.post(extent, circuits, cycles(Kind::Single));
        self.post(extent, routes, cycles(ROUTES));
        self.table::<(Integer, i64)>(1, routes);
        self.post(closed, paths, cycles(Kind::Path { first_end: 0 }));
        self.take(sample(closed, true).1, paths);
        self.runs([1, closed[1] - extent[1]], paths);
        self.watch((self.count)("values"), trees, true);
        self.watch((self.count)("degrees").saturating_mul(extent[0]), trees, false);
        // A path has a row for each weight of its graph. The sample has one.
        let row = Needs { bytes: 64, watches: 1, bound_changes: closed[0], ..Needs::default() };
        self.census.needs.add(row, if paths > 0 { (self.count)("weight") } else { 0 });
    }

    /// Counts what the bounds on costs take beyond the sample's, which has one weight and one empty sum.
    fn side_rows(&mut self, [nodes, arcs]: Extent, others: [usize; 2]) {
        let count = self.count;
        let weighed = ["tree", "path", "circuit", "routes"]
            .map(count)
            .into_iter()
            .chain(others)
            .fold(0, usize::saturating_add);
        let bounds = count("spanning_tree").saturating_add(if count("weight") > 0 { weighed } else { 0 });
        let more_weights = count("weight").saturating_sub(1);
        let terms = more_weights.saturating_mul(arcs).saturating_add(count("terms"));
        let needs = cost::side_rows(nodes + 1, more_weights + count("linear").saturating_sub(1), terms);
        let watches = count("terms") + more_weights + count("degrees").saturating_mul(nodes);
        self.census
            .needs
            .add(Needs { watches, watches_literals: count("terms") > 0, scratch: 0, ..needs }, bounds);
        self.census.needs.scratch =
            self.census.needs.scratch.saturating_add(needs.scratch.saturating_mul(bounds.min(1)));
    }

    fn orders(&mut self, extent: Extent) {
        let (count, [nodes, arcs]) = (self.count, extent);
        let walk = |graph| Walk { graph, kind: Kind::Single };
        self.post(self.closed(extent), count("precedences"), |graph| Precedences {
            graph: GRAPH,
            walk: walk(graph),
            pairs: &[],
            older: None,
        });
        self.take(size_of::<(u32, u32)>(), count("pairs"));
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

    fn degrees_and_weights(&mut self, extent: Extent) {
        let (count, [nodes, arcs]) = (self.count, extent);
        self.post(extent, count("weight"), |_| WEIGHTS);
        self.table::<i64>(arcs, count("weight"));
        self.post(extent, count("degree_limits"), |graph| {
            limits(graph, Allowed::Between { low: &[], high: &[] })
        });
        self.table::<u32>(nodes, 2 * count("degree_limits"));
        self.post(extent, count("degrees"), |graph| limits(graph, Allowed::Equal(&[])));
        self.table::<Integer>(nodes, count("degrees"));
        self.watch(nodes, count("degrees"), false);
    }

    /// Counts what is made of listed items, and then the model's own lists.
    fn lists(&mut self, [nodes, arcs]: Extent, graphs: usize) {
        let count = self.count;
        let ends = if count("ends") > 2 { count("path") } else { 0 };
        let views = count("integer_with_values") + count("successor") + 2 * ends;
        let mut values = count("values");
        add(&mut values, nodes + arcs, count("successor").min(graphs));
        add(&mut values, count("ends"), ends);
        let integers = [count("integer"), count("weight"), views, 2 * (count("path") - ends)];
        self.census.integers = integers.into_iter().fold(0, usize::saturating_add);
        self.table::<(i64, Literal)>(1, 2 * (count("path") - ends));
        self.post([0, 0], views, |_| DOMAIN);
        self.post([0, 0], count("linear"), |_| LINEAR);
        let has_integers = usize::from(self.census.integers > 0);
        for items in [values, count("terms")] {
            self.take(size_of::<(i64, Literal)>(), items);
            self.watch(items, 1, true);
            self.census.needs.add(Needs { bound_changes: has_integers, ..Needs::default() }, items);
        }
        self.take(size_of::<Fact>(), count("facts"));
        self.census.clause_words =
            Clauses::words(count("clause"), count("facts"), has_integers * count("facts"));
        // Each of those arrays may be padded.
        [count("clause"), count("linear"), count("linear"), views]
            .into_iter()
            .for_each(|arrays| self.take(ALIGN, arrays));

        self.take(List::<&[Fact]>::bytes(count("clause")), 1);
        self.take(List::<Run>::bytes(self.census.runs), 1);
        self.take(List::<IntegerRecord>::bytes(self.census.integers), 1);
        self.take(List::<Posted>::bytes(self.graphs), 1);
        self.take(List::<&dyn Constraint>::bytes(self.constraints), 1);
    }
}
