//! A buffer size from counts alone. It runs the layouts of building and sealing on empty records.

use super::error::{ErrorKind, Result};
use super::model::IntegerRecord;
use super::options::Options;
use super::seal::{Census, Sealed, WHOLE};
use crate::arena::{ALIGN, Carver, List};
use crate::engine::{Clauses, Installer, Needs};
use crate::filters::degree::{Allowed, Degree, Limits, Tally};
use crate::filters::ends::Ends;
use crate::filters::sum::{Linear, Total, Weights};
use crate::filters::tree::Tree;
use crate::filters::values::Domain;
use crate::filters::{Constraint, Posted};
use crate::graph::Adjacency;
use crate::store::{Block, Fact, Graph, GraphVar, Integer, Literal, MOST_VARIABLES};

const KEYS: [&str; 15] = [
    "boolean",
    "integer",
    "integer_with_values",
    "values",
    "graph",
    "nodes",
    "arcs",
    "successor",
    "clause",
    "facts",
    "linear",
    "terms",
    "weight",
    "degree_limits",
    "degrees",
];
const SHAPES: [&str; 1] = ["tree"];

/// A buffer size that suffices to build and seal a model with its full reserves.
///
/// Each count is an upper bound, and one that is left out is 0. Most keys are the name of a method of
/// [`Solver`](crate::Solver), and count its calls: `boolean`, `integer`, `integer_with_values`, `graph`,
/// `successor`, `clause`, `linear`, `weight`, `degree_limits`, `degrees` and `tree`. The others are:
///
/// | Key | Counts |
/// | --- | --- |
/// | `nodes`, `arcs` | those of the largest graph; with either, `graph` is at least 1 |
/// | `values` | the values of all calls of `integer_with_values` |
/// | `facts` | the facts of all clauses added before sealing |
/// | `terms` | the terms of all linear sums |
///
/// The keys of [`set_option`](crate::Solver::set_option) are allowed too, so that reserves can be given.
///
/// ```
/// let counts = [("nodes", 100), ("arcs", 500), ("integer", 1), ("tree", 1)];
/// assert!(secateur::buffer_size(counts)? < 200_000);
/// # Ok::<(), secateur::Error>(())
/// ```
pub fn buffer_size<'k>(counts: impl IntoIterator<Item = (&'k str, u64)>) -> Result<usize> {
    let too_large = ErrorKind::TooLarge.because("the counts are past what a model can hold");
    let (mut known, mut options) = (Counts([0; _]), Options::new());
    for (key, value) in counts {
        match Counts::place(key) {
            Some(place) => {
                known.0[place] = too_large.unless(value <= MOST_VARIABLES.into()).map(|()| value as usize)?
            }
            None => options.set(key, value)?,
        }
    }
    let size = |directed| {
        let plan = Plan::new(&known, directed);
        too_large.unless(plan.census.booleans.max(plan.census.integers) <= MOST_VARIABLES as usize)?;
        Ok(plan.records.saturating_add(Sealed::bytes(&plan.census.sizes(&options.reserves, WHOLE))))
    };
    size(true).and_then(|directed| directed.max(size(false)?).checked_add(ALIGN).ok_or(too_large))
}

struct Counts([usize; KEYS.len() + SHAPES.len()]);

impl Counts {
    fn place(key: &str) -> Option<usize> {
        KEYS.iter().chain(&SHAPES).position(|&known| known == key)
    }

    fn of(&self, key: &str) -> usize {
        self.0[Self::place(key).expect("a listed key")]
    }
}

/// The worst case of a model with given counts.
struct Plan {
    /// The bytes that building takes.
    records: usize,
    constraints: usize,
    census: Census,
}

impl Plan {
    fn new(counts: &Counts, directed: bool) -> Self {
        let count = |key| counts.of(key);
        let (nodes, arcs) = (count("nodes"), count("arcs"));
        let graphs = count("graph").max(usize::from(nodes + arcs > 0));
        let views = count("integer_with_values") + count("successor");
        let integers = count("integer") + count("weight") + views;
        let booleans = graphs.saturating_mul(nodes + arcs).saturating_add(count("boolean") + count("values"));
        let bounds = if integers > 0 { count("facts") } else { 0 };
        let clause_words = Clauses::words(count("clause"), count("facts"), bounds);
        let census = Census { booleans, integers, graphs, clause_words, needs: Needs::default() };
        let mut plan = Self { records: 0, constraints: 0, census };

        let (mut carver, shape) = (Carver::measuring(), (nodes as u32, arcs as u32, arcs as u32));
        let adjacency = Adjacency::new(&mut carver, shape, directed, |_| [0; 2]);
        plan.take(carver.used(), graphs);
        let (graph, integer) = (Graph(0), Integer(0));
        let limits =
            |allowed| Limits { graph, tally: Tally::of(Degree::Total, directed), allowed, older: None };
        let (fixed, variable) =
            (limits(Allowed::Between { low: &[], high: &[] }), limits(Allowed::Equal(&[])));
        let posted = Posted {
            limits: (count("degree_limits") + count("degrees") > 0).then_some(&fixed),
            ..Posted::bare(GraphVar {
                handle: graph,
                adjacency,
                block: Block { first: 0, nodes: shape.0, arcs: shape.1 },
            })
        };
        let domain = Domain { integer, values: &[] };

        plan.post(&posted, Ends(graph), graphs);
        plan.post(&posted, Weights { graph, of_arc: &[], total: integer, older: None }, count("weight"));
        plan.take(Carver::size_of::<i64>(arcs.max(1)), count("weight"));
        plan.post(&posted, fixed, count("degree_limits"));
        plan.take(Carver::size_of::<u32>(nodes.max(1)), 2 * count("degree_limits"));
        plan.post(&posted, variable, count("degrees"));
        plan.take(Carver::size_of::<Integer>(nodes), count("degrees"));
        plan.watch(count("degrees").saturating_mul(nodes), 1 + count("tree"), false);

        // Each node has one successor at most, so a graph's arcs stand in one view each.
        let successor_arcs = arcs.saturating_mul(count("successor").min(graphs));
        let values = successor_arcs.saturating_add(count("values"));
        plan.post(&posted, domain, views);
        plan.post(
            &posted,
            Linear { literals: &[], integers: &[], total: Total::Between(0, 0) },
            count("linear"),
        );
        for items in [values, count("terms")] {
            plan.take(size_of::<(i64, Literal)>(), items);
            plan.watch(items, 1, true);
            plan.census
                .needs
                .add(Needs { bound_changes: usize::from(integers > 0), ..Needs::default() }, items);
        }
        plan.post(&posted, Tree { graph, trees: domain }, count("tree"));
        plan.watch(values, count("tree"), true);

        plan.take(size_of::<Fact>(), count("facts"));
        // Each of those arrays may be padded.
        plan.take(ALIGN, count("clause") + 2 * count("linear") + views);
        plan.take(List::<&[Fact]>::bytes(count("clause")), 1);
        plan.take(List::<IntegerRecord>::bytes(integers), 1);
        plan.take(List::<Posted>::bytes(graphs), 1);
        plan.take(List::<&dyn Constraint>::bytes(plan.constraints), 1);
        plan
    }

    fn take(&mut self, bytes: usize, times: usize) {
        self.records = self.records.saturating_add(bytes.saturating_mul(times));
    }

    fn post<'a, C: Constraint<'a>>(&mut self, graph: &Posted<'a>, constraint: C, times: usize) {
        self.take(Carver::size_of::<C>(1), times);
        self.constraints = self.constraints.saturating_add(times);
        self.census.needs.add(Installer::measure(|into| constraint.install(&|_| *graph, into)), times);
    }

    /// Adds the watches that an empty record lacks.
    fn watch(&mut self, subjects: usize, times: usize, literals: bool) {
        let each =
            Needs { watches: subjects, watches_literals: literals && subjects > 0, ..Needs::default() };
        self.census.needs.add(each, times);
    }
}
