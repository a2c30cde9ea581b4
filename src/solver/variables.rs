//! Making variables.

use super::Solver;
use super::copy::{Copier, Field, Record, record};
use super::error::{ErrorKind, Result};
use super::model::{IntegerRecord, Model, check_node, check_range, keep, keep_values};
use super::size::abridged::LONGEST;
use super::size::sample::{Args, On, Sample};
use crate::arena::{Arena, Carver};
use crate::graph::Adjacency;
use crate::propagators::graphs::ends::Ends;
use crate::store::{Graph, GraphVar, Integer, Literal, Run};
use crate::structure::Posted;
use crate::structure::domain::Domain;

record!(Ends<'a> { 0 });

impl<'a> Record<'a> for Domain<'a> {
    fn copy(&self, to: &mut Copier<'_>) -> Result {
        let shared = Field::copy(self, to)?;
        to.model.post(&mut to.arena, shared).map(drop)
    }
}

/// Whether a graph's arcs have a direction.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Direction {
    /// An arc leads from its tail to its head.
    Directed,
    /// An arc is an edge, with one Boolean, and may be used either way.
    Undirected,
}

impl<'a> Model<'a> {
    pub(super) fn adjacency(
        &mut self,
        arena: &mut Arena<'a>,
        directed: bool,
        [nodes, arcs]: [u32; 2],
        mut ends: impl Iterator<Item = [u32; 2]> + Clone,
    ) -> Result<Adjacency<'a>> {
        // Valgrind misreads the overflow check that `count` compiles to here.
        let tally = |loops: u32, [tail, head]: [u32; 2]| loops.wrapping_add((tail == head).into());
        let loops = if self.abridged.is_some() { arcs } else { ends.clone().fold(0, tally) };
        let mut layout = |carver: &mut Carver<'a>| {
            Adjacency::new(carver, (nodes, arcs, loops), directed, |_| ends.next().expect("a counted arc"))
        };
        let Some(abridged) = &mut self.abridged else { return Ok(arena.carve(layout)?) };
        abridged.bytes = abridged.bytes.saturating_add(Carver::measure(&mut layout));
        Ok(layout(&mut Carver::measuring()))
    }

    pub(super) fn add_graph(&mut self, arena: &mut Arena<'a>, var: GraphVar<'a>) -> Result<Graph> {
        self.graphs.push(arena, Posted::bare(var))?;
        self.post(arena, Ends(var))?;
        Ok(Graph(self.graphs.len() as u32 - 1))
    }

    /// Adds a graph with Booleans of its own, whose arcs have the `ends` given.
    pub(super) fn add_listed(
        &mut self,
        arena: &mut Arena<'a>,
        directed: bool,
        nodes: u32,
        arcs: usize,
        ends: impl Iterator<Item = [u32; 2]> + Clone,
    ) -> Result<Graph> {
        let (node_run, arc_run) = (self.add_run(arena, nodes as usize)?, self.add_run(arena, arcs)?);
        let adjacency = self.adjacency(arena, directed, [nodes, arc_run.len], ends)?;
        self.add_graph(arena, GraphVar::new(adjacency, node_run, arc_run))
    }

    fn add_successor(
        &mut self,
        arena: &mut Arena<'a>,
        graph: Graph,
        node: u32,
        optional: bool,
    ) -> Result<Integer> {
        let graph = self.graph(graph)?.var;
        ErrorKind::BadArgument.because("a successor needs a directed graph").unless(graph.directed)?;
        check_node(node, graph.nodes)?;
        let arcs = self.row(&graph, node).iter().map(|link| (link.node.into(), graph.arc(link.arc)));
        let values = keep(arena, arcs.chain(optional.then_some((node.into(), !graph.node(node)))))?;
        values.sort_unstable();
        self.add_view(arena, values)
    }

    /// An integer whose values are told by literals, sorted by value. With none, the model has no solution.
    pub(super) fn add_view(
        &mut self,
        arena: &mut Arena<'a>,
        values: &'a [(i64, Literal)],
    ) -> Result<Integer> {
        let [min, max] = [values.first(), values.last()].map(|end| end.map_or(0, |&(value, _)| value));
        let integer = self.add_integer(arena, IntegerRecord { min, max, values, is_view: true })?;
        self.post(arena, Domain { integer, values })?;
        Ok(integer)
    }
}

impl<'a> Solver<'a> {
    /// Adds a Boolean, and returns the literal that says it is true.
    pub fn boolean(&mut self) -> Result<Literal> {
        self.build(|model, _| Ok(Literal::new(model.add_booleans(1)?, true)))
    }

    /// Adds an integer from `min` to `max`. Only its bounds are kept.
    pub fn integer(&mut self, min: i64, max: i64) -> Result<Integer> {
        self.build(|model, arena| {
            check_range(min, max)?;
            model.add_integer(arena, IntegerRecord::between(min, max))
        })
    }

    /// Adds an integer that takes one of `values`, given in any order and any number of times, with a Boolean for each.
    /// Constraints then see the holes in its domain. [`equals`](Self::equals) gives the Booleans.
    pub fn integer_with_values(&mut self, values: &[i64]) -> Result<Integer> {
        self.build(|model, arena| {
            ErrorKind::BadArgument
                .because("an integer needs at least one value")
                .unless(!values.is_empty())?;
            let pairs = keep_values(arena, values.iter().copied())?;
            for (boolean, pair) in (model.add_booleans(pairs.len())?..).zip(pairs.iter_mut()) {
                pair.1 = Literal::new(boolean, true);
            }
            model.add_view(arena, pairs)
        })
    }

    /// Requires that exactly one of some literals is true, and returns an integer that is the value beside it. A value may
    /// have several literals, and a literal may stand beside its negation.
    ///
    /// They are its value literals, so it takes no Boolean. From those of another integer, it makes any function of that.
    pub fn integer_with_literals(
        &mut self,
        values: impl IntoIterator<Item = (i64, Literal), IntoIter: Clone>,
    ) -> Result<Integer> {
        let values = values.into_iter();
        self.build(|model, arena| {
            values.clone().try_for_each(|(_, literal)| model.literal(literal))?;
            let values = keep(arena, values)?;
            values.sort_unstable();
            model.add_view(arena, values)
        })
    }

    /// The literal that says `integer` equals `value`. The integer comes from
    /// [`integer_with_values`](Self::integer_with_values) or [`successor`](Self::successor), and
    /// exactly one literal stands for that value: parallel arcs have none in common.
    pub fn equals(&self, integer: Integer, value: i64) -> Result<Literal> {
        self.read(|state| {
            let domain = state.model.domain(integer)?;
            match domain.values[domain.span(value, value)] {
                [(_, literal)] => Ok(literal),
                _ => Err(ErrorKind::BadArgument
                    .because("the integer has no one literal for this value")
                    .at(value)),
            }
        })
    }

    /// Adds a graph on the nodes `0..nodes`, whose arc `i` joins `tails[i]` to `heads[i]`. Loops and
    /// parallel arcs are allowed. Each node and each arc gets a Boolean that says whether it is
    /// chosen, and the ends of a chosen arc are chosen.
    pub fn graph(&mut self, direction: Direction, nodes: u32, tails: &[u32], heads: &[u32]) -> Result<Graph> {
        self.build(|model, arena| {
            ErrorKind::BadArgument
                .because("there must be as many heads as tails")
                .unless(tails.len() == heads.len())?;
            tails.iter().chain(heads).try_for_each(|&node| check_node(node, nodes))?;
            let (arcs, ends) =
                (model.listed(tails.len()), tails.iter().zip(heads).map(|(&tail, &head)| [tail, head]));
            model.add_listed(arena, direction == Direction::Directed, nodes, arcs, ends)
        })
    }

    /// The Booleans of the nodes and of the arcs of a graph that was given or generated, for posting code to loop over.
    pub(super) fn runs(&self, graph: Graph) -> Result<[Run; 2]> {
        self.model(|model| {
            let var = model.graph(graph)?.var;
            let [nodes, arcs] = model.extent(&var);
            Ok([Run { len: nodes, ..var.node_runs[0] }, Run { len: arcs, ..var.arc_runs[0] }])
        })
    }

    /// The literal that says a node is chosen. Those of one graph's nodes are consecutive in DIMACS numbers.
    pub fn node(&self, graph: Graph, node: u32) -> Result<Literal> {
        self.read(|state| {
            let graph = &state.model.graph(graph)?.var;
            check_node(node, graph.nodes).map(|()| graph.node(node))
        })
    }

    /// The literal that says an arc is chosen. Those of one graph's arcs are consecutive in DIMACS numbers.
    pub fn arc(&self, graph: Graph, arc: u32) -> Result<Literal> {
        self.read(|state| {
            let graph = &state.model.graph(graph)?.var;
            ErrorKind::BadHandle
                .because("no such arc")
                .at(arc)
                .unless(arc < graph.arcs)
                .map(|()| graph.arc(arc))
        })
    }

    /// Requires that exactly one arc out of `node` is chosen, a loop included, and returns an integer
    /// that is its head. The integer's value literals are the arcs themselves. The graph is directed.
    pub fn successor(&mut self, graph: Graph, node: u32) -> Result<Integer> {
        self.build(|model, arena| model.add_successor(arena, graph, node, false))
    }

    /// Like [`successor`](Self::successor), but the node may be left out, and then the integer is the node
    /// itself. That is how a circuit over optional nodes is usually stated.
    pub fn successor_or_self(&mut self, graph: Graph, node: u32) -> Result<Integer> {
        self.build(|model, arena| model.add_successor(arena, graph, node, true))
    }
}

pub const WITH_VALUES: Sample = Sample(On::Nothing, "integer_with_values values", |solver, a| {
    let values: [_; LONGEST] = core::array::from_fn(|value| value as i64);
    solver.integer_with_values(&values[..a.len("values").max(1)]).map(drop)
});

const GRAPH: fn(&mut Solver, &Args) -> Result = |solver, a| {
    solver
        .listing((a.count)("arcs"))
        .graph(Direction::Directed, (a.count)("nodes") as u32, &[], &[])
        .map(drop)
};

pub const SAMPLES: &[Sample] = &[
    Sample(On::Nothing, "boolean", |solver, _| solver.boolean().map(drop)),
    Sample(On::Nothing, "integer", |solver, _| solver.integer(0, 0).map(drop)),
    WITH_VALUES,
    Sample(On::Nothing, "integer_with_literals passed_values", |solver, a| {
        solver.integer_with_literals(a.values("passed_values").iter().copied()).map(drop)
    }),
    Sample(On::Nothing, "graph", GRAPH),
    Sample(On::Nothing, "generate", GRAPH),
    Sample(On::GraphOnce, "successor", |solver, a| {
        let is_again = a.after.is_some_and(|earlier| earlier.key() == "successor");
        solver.successor_or_self(a.graph, is_again.into()).map(drop)
    }),
];
