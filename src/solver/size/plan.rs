//! The worst case of a model with given counts. It runs the layouts of building and sealing on empty records.

use crate::arena::Carver;
use crate::engine::{Installer, Needs, Uses};
use crate::graph::Adjacency;
use crate::presolve;
use crate::propagators::graphs::ends::Ends;
use crate::propagators::graphs::sharing::Orientation;
use crate::propagators::graphs::spanning::SpanningTree;
use crate::solver::seal::Census;
use crate::store::{Graph, GraphVar, Integer, Run};
use crate::structure::domain::Domain;
use crate::structure::total::Total;
use crate::structure::walk::{Kind, Walk};
use crate::structure::{Allowed, Constraint, Degree, Limits, Linear, Posted, Precedences, Tally, Weights};

pub const GRAPH: Graph = Graph(0);
pub const INTEGER: Integer = Integer(0);
pub const WEIGHTS: Weights =
    Weights { graph: GRAPH, arcs: 0, of_arc: &[], total: INTEGER, older: None, bound: presolve::LAGRANGIAN };
pub const LINEAR: Linear = Linear {
    literals: &[],
    integers: &[],
    total: Total::Between(0, 0),
    older: None,
    bound: presolve::LAGRANGIAN,
};
pub const DOMAIN: Domain = Domain { integer: INTEGER, values: &[] };

/// The nodes and the arcs of a graph.
pub type Extent = [usize; 2];

/// A graph of that extent without contents, and the bytes of its adjacency.
pub fn sample([nodes, arcs]: Extent, directed: bool) -> (GraphVar<'static>, usize) {
    let (mut carver, [nodes, arcs]) = (Carver::measuring(), [nodes as u32, arcs as u32]);
    let adjacency = Adjacency::new(&mut carver, (nodes, arcs, arcs), directed, |_| [0; 2]);
    let runs = |len| [Run { len, ..Run::default() }, Run { len: 1, ..Run::default() }];
    (GraphVar { adjacency, node_runs: runs(nodes), arc_runs: runs(arcs) }, carver.used())
}

pub fn limits<'a>(graph: GraphVar<'a>, allowed: Allowed<'a>) -> Limits<'a> {
    Limits { graph, tally: Tally::of(Degree::Total, graph.directed), allowed, older: None }
}

pub fn add(total: &mut usize, each: usize, times: usize) {
    *total = total.saturating_add(each.saturating_mul(times));
}

/// The bytes that building takes, and what sealing then finds.
pub fn worst_case(count: &dyn Fn(&str) -> usize, uses: Uses) -> (usize, Census) {
    let limits = limits(sample([0, 0], true).0, Allowed::Equal(&[]));
    let walk = Walk { graph: limits.graph, kind: Kind::Single };
    let precedences = Precedences { graph: GRAPH, walk, pairs: &[], older: None };
    let plan = Plan::new(count, uses, &limits, &precedences);
    (plan.records, plan.census)
}

pub struct Plan<'c> {
    records: usize,
    pub census: Census,
    /// These stand for any.
    limits: &'c Limits<'c>,
    precedences: &'c Precedences<'c>,
    pub count: &'c dyn Fn(&str) -> usize,
    uses: Uses,
    /// Whether the graph that is being counted may be directed.
    may_be_directed: bool,
    /// The lengths of the model's lists that the census lacks.
    pub graphs: usize,
    pub constraints: usize,
    pub clauses: usize,
}

impl<'c> Plan<'c> {
    fn new(
        count: &'c dyn Fn(&str) -> usize,
        uses: Uses,
        limits: &'c Limits<'c>,
        precedences: &'c Precedences<'c>,
    ) -> Self {
        let census = Census {
            booleans: count("boolean") + count("values"),
            integers: 0,
            runs: 0,
            clause_words: 0,
            needs: Needs::default(),
            has_definitions: false,
        };
        let mut plan = Self {
            records: 0,
            census,
            limits,
            precedences,
            count,
            uses,
            may_be_directed: true,
            graphs: 0,
            constraints: 0,
            clauses: 0,
        };
        let given = [count("nodes"), count("arcs")];
        let graphs = (count("graph") + count("generate")).max(usize::from(given != [0, 0]));
        plan.graph(given, graphs);
        plan.take(sample(given, true).1, graphs);
        let layers = plan.networks(given);
        plan.may_be_directed = count("undirected") == 0;
        plan.shapes(given, usize::MAX, layers);
        plan.may_be_directed = true;
        plan.post(given, count("spanning_tree"), |_| SpanningTree(GRAPH));

        let orders =
            ["orientation", "precedences", "ancestor", "incomparable", "accumulate", "subtree_loads"];
        let shapes =
            ["tree", "path", "circuit", "routes"].map(count).into_iter().fold(layers, usize::saturating_add);
        let orientations = orders.map(count).into_iter().fold(0, usize::saturating_add).min(shapes);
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
        let graphs = graphs.saturating_add(layers).saturating_add(count("orientation"));
        plan.listed(public, graphs);
        plan.connectivity(public);
        plan.descriptions(public, plan.in_each_section(graphs));
        plan.catalogue();
        plan.distinct();
        plan.callbacks();
        plan.timetable_search();
        plan.sections();
        plan.lists();
        plan
    }

    pub fn take(&mut self, bytes: usize, times: usize) {
        add(&mut self.records, bytes, times);
    }

    pub fn table<T>(&mut self, len: usize, times: usize) {
        self.take(Carver::size_of::<T>(len.max(1)), times);
    }

    /// Counts a constraint on a graph of the caller's.
    pub fn post<C: Constraint<'c>>(
        &mut self,
        extent: Extent,
        times: usize,
        constraint: impl Fn(GraphVar<'c>) -> C,
    ) {
        self.record::<C>(times);
        self.install(extent, times, |posted, into| constraint(posted.var).install(&|_| posted, into));
    }

    pub fn record<C>(&mut self, times: usize) {
        self.take(Carver::size_of::<C>(1), times);
        add(&mut self.constraints, 1, times);
    }

    /// Counts propagators on a directed or an undirected graph, whichever takes more, with all that could be fused to them.
    pub fn install(
        &mut self,
        extent: Extent,
        times: usize,
        install: impl Fn(Posted<'c>, &mut Installer<'_, 'c>),
    ) {
        let count = self.count;
        let needs = |directed| {
            let posted = Posted {
                limits: (count("degree_limits") + count("degrees") > 0).then_some(self.limits),
                weights: (count("weight") > 0).then_some(&WEIGHTS),
                linears: (count("linear") > 0).then_some(&LINEAR),
                precedences: (count("precedences") > 0).then_some(self.precedences),
                ..Posted::bare(sample(extent, directed).0)
            };
            Installer::measure(|into| {
                into.uses = self.uses;
                install(posted, into)
            })
        };
        self.census.needs.add(needs(self.may_be_directed).max(needs(count("directed") > 0)), times);
    }

    /// Adds what an empty record lacks.
    pub fn watch(&mut self, subjects: usize, times: usize, literals: bool) {
        self.census.needs.add(
            Needs { watches: subjects, watches_literals: literals && subjects > 0, ..Needs::default() },
            times,
        );
    }

    pub fn runs(&mut self, [nodes, arcs]: Extent, times: usize) {
        add(&mut self.census.booleans, nodes + arcs, times);
        add(&mut self.census.runs, 2, times);
    }

    pub fn graph(&mut self, extent: Extent, times: usize) {
        self.runs(extent, times);
        add(&mut self.graphs, 1, times);
        self.post(extent, times, Ends);
    }
}
