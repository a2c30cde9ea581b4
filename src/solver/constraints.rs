//! Posting constraints.

use core::ops::{Add, Range};

use super::Solver;
use super::copy::{Copier, Field, Record, record};
use super::error::{Error, ErrorKind, Result};
use super::model::{Model, check_range, check_table, keep, keep_merged};
use super::size::sample::{INTEGER, On, Sample, WIDEST};
use crate::arena::Arena;
use crate::presolve;
use crate::propagators::graphs::spanning::SpanningTree;
use crate::relaxation::lagrangian::Hook;
use crate::store::{Fact, Graph, Integer, Literal, each};
use crate::structure::total::Total;
use crate::structure::{Allowed, Degree, Limits, Linear, Shape, Tally, Tree, WEIGHT_LIMIT};

record!(Limits<'a> { graph, tally, allowed } in limits);
record!(SpanningTree { 0 });
record!(Tree<'a> { graph, trees, propagators } as Shape::Tree);

impl<'a> Record<'a> for Linear<'a> {
    fn copy(&self, to: &mut Copier<'_>) -> Result {
        let (literals, integers) = (self.literals.copy(to)?, self.integers.copy(to)?);
        to.model.add_linear(&mut to.arena, literals, integers, (self.total, self.bound))
    }
}

const NO_ROOM: Error = ErrorKind::OutOfMemory.because(
    "no room for the clause: give the solver more memory, or before sealing raise reserve.clause_bytes",
);

type Terms<'a, V> = &'a [(V, i64)];

pub(super) fn check_weights(weights: impl Iterator<Item = i64>) -> Result {
    let total = weights.fold(0u64, |total, weight| total.saturating_add(weight.unsigned_abs()));
    let error = ErrorKind::TooLarge
        .because("the weights are too large: their absolute values must add up to less than 2^62");
    error.unless(total < WEIGHT_LIMIT)
}

impl<'a> Model<'a> {
    /// The graph on whose arcs the most of some sorted terms are, if they are on two or more.
    fn graph_of(&self, terms: &[(Literal, i64)]) -> Option<Graph> {
        let before = |boolean| terms.partition_point(|term| term.0.boolean() < boolean);
        // A later graph has later Booleans, so only those that have a term are looked at.
        let graph_from = |term: usize| {
            let boolean = terms.get(term)?.0.boolean();
            let graph = self
                .graphs
                .partition_point(|it| it.var.arc_runs[0].first + it.var.arc_runs[0].len <= boolean);
            let run = self.graphs.get(graph)?.var.arc_runs[0];
            Some((graph, before(run.first)..before(run.first + run.len)))
        };
        let all = core::iter::successors(graph_from(0), |(_, own)| graph_from(own.end));
        let arcs = |own: Range<usize>| terms[own].chunk_by(|a, b| a.0.boolean() == b.0.boolean()).count();
        let most = all.map(|(graph, own)| (arcs(own), graph as u32)).max();
        most.filter(|&(count, _)| count >= 2).map(|(_, graph)| Graph(graph))
    }

    /// The graph on whose nodes the middle one of some sorted terms is, with a neighbour.
    fn graph_of_nodes(&self, terms: &[(Literal, i64)]) -> Option<Graph> {
        let pair = terms.get(terms.len().checked_sub(2)? / 2..)?.first_chunk::<2>()?;
        let graph = self.graphs.partition_point(|it| it.var.arc_runs[0].first <= pair[0].0.boolean());
        let nodes = self.graphs.get(graph)?.var.node_runs[0];
        pair.iter().all(|term| nodes.index_of(term.0).is_some()).then_some(Graph(graph as u32))
    }

    /// Checks the terms of a sum, and copies them into the arena with those of one variable merged.
    pub(super) fn keep_terms(
        &self,
        arena: &mut Arena<'a>,
        literals: impl Iterator<Item = (Literal, i64)> + Clone,
        integers: impl Iterator<Item = (Integer, i64)> + Clone,
    ) -> Result<(Terms<'a, Literal>, Terms<'a, Integer>)> {
        literals.clone().try_for_each(|(literal, _)| self.literal(literal))?;
        self.check_integers(integers.clone().map(|term| term.0))?;
        check_weights(literals.clone().map(|term| term.1).chain(integers.clone().map(|term| term.1)))?;
        Ok((keep_merged(arena, literals, i64::add)?, keep_merged(arena, integers, i64::add)?))
    }

    pub(super) fn add_linear(
        &mut self,
        arena: &mut Arena<'a>,
        literals: &'a [(Literal, i64)],
        integers: &'a [(Integer, i64)],
        (total, bound): (Total, Option<Hook>),
    ) -> Result {
        let graph = self.graph_of(literals);
        let of_nodes = self.graph_of_nodes(literals).filter(|_| graph.is_none() && self.switch().is_none());
        let older = graph.and_then(|graph| self.graphs[graph.0 as usize].linears);
        let older = of_nodes.map_or(older, |graph| self.graphs[graph.0 as usize].node_linears);
        let linear = self.post(arena, Linear { literals, integers, total, older, bound })?;
        graph.into_iter().for_each(|graph| self.amend(graph, |posted| posted.linears = Some(linear)));
        of_nodes.into_iter().for_each(|graph| self.amend(graph, |posted| posted.node_linears = Some(linear)));
        Ok(())
    }

    fn limit(&mut self, arena: &mut Arena<'a>, graph: Graph, degree: Degree, allowed: Allowed<'a>) -> Result {
        let posted = *self.graph(graph)?;
        let tally = Tally::of(degree, posted.var.directed);
        let limits = self.post(arena, Limits { graph: posted.var, tally, allowed, older: posted.limits })?;
        self.amend(graph, |posted| posted.limits = Some(limits));
        Ok(())
    }
}

impl<'a> Solver<'a> {
    /// Requires that at least one of `facts` holds. With one fact, that fixes it.
    ///
    /// Clauses may also be added after sealing, at level 0. That ends a search in progress, and takes
    /// room from the reserve for clauses.
    pub fn clause(&mut self, facts: impl IntoIterator<Item = Fact, IntoIter: Clone>) -> Result {
        self.write(|state| {
            let facts = facts.into_iter();
            state.model.facts(facts.clone())?;
            if state.sealed.is_some() {
                state.at_root()?.hand_over().add_clause(facts).map_err(|_| NO_ROOM)?;
                state.model.has_late_facts = true;
                return Ok(());
            }
            state.build(|model, arena| model.add_clause(arena, facts))
        })
    }

    /// Requires that a weighted sum lies from `min` to `max`. A literal counts 1 when true and 0 when
    /// false. To equate a sum with an integer, give that the weight -1. A `min` of `i64::MIN` or a `max` of `i64::MAX`
    /// is no limit, even for a sum that passes 64 bits.
    ///
    /// The absolute values of the weights must add up to less than 2⁶². Each limit is kept bounds consistent,
    /// unless a literal stands beside its negation.
    pub fn linear(
        &mut self,
        literals: impl IntoIterator<Item = (Literal, i64), IntoIter: Clone>,
        integers: impl IntoIterator<Item = (Integer, i64), IntoIter: Clone>,
        min: i64,
        max: i64,
    ) -> Result {
        self.sum(literals.into_iter(), integers.into_iter(), [min, max], Some(presolve::LAGRANGIAN))
    }

    /// The same for a named constraint, whose sums need no `bound` linked.
    pub(super) fn sum(
        &mut self,
        literals: impl Iterator<Item = (Literal, i64)> + Clone,
        integers: impl Iterator<Item = (Integer, i64)> + Clone,
        [min, max]: [i64; 2],
        bound: Option<Hook>,
    ) -> Result {
        self.build(|model, arena| {
            check_range(min, max)?;
            let (literals, integers) = model.keep_terms(arena, literals, integers)?;
            model.add_linear(arena, literals, integers, (Total::Between(min, max), bound))
        })
    }

    /// Requires that each chosen node has a degree from its `min` to its `max`. Each table has an
    /// item for each node, or one for all.
    pub fn degree_limits(&mut self, graph: Graph, degree: Degree, min: &[u32], max: &[u32]) -> Result {
        self.build(|model, arena| {
            let [nodes, _] = model.extent(&model.graph(graph)?.var);
            check_table(min, nodes)?;
            check_table(max, nodes)?;
            (0..nodes).try_for_each(|node| check_range(each(min, node).into(), each(max, node).into()))?;
            let (low, high) = arena.carve(|carver| (carver.copy(min), carver.copy(max)))?;
            model.limit(arena, graph, degree, Allowed::Between { low, high })
        })
    }

    /// Requires that `integers`, one for each node, are the nodes' degrees. A node that is not
    /// chosen has no chosen arcs.
    pub fn degrees(
        &mut self,
        graph: Graph,
        degree: Degree,
        integers: impl IntoIterator<Item = Integer, IntoIter: Clone>,
    ) -> Result {
        let integers = integers.into_iter();
        self.build(|model, arena| {
            model.one_each(integers.clone(), model.graph(graph)?.var.nodes)?;
            let integers = keep(arena, integers)?;
            model.limit(arena, graph, degree, Allowed::Equal(integers))
        })
    }

    /// Requires that the chosen edges of an undirected graph form one tree over all its nodes. It takes no loop.
    ///
    /// At full effort it is arc consistent, also together with an upper limit on a [`weight`](Self::weight), whose
    /// lower bound is then exact. Degree limits, more weights and [`linear`](Self::linear) sums on its edges, posted
    /// before or after, are priced into that bound.
    ///
    /// ```
    /// use secateur::{Degree, Direction, Outcome, Solver};
    ///
    /// let mut solver = Solver::with_allocator(&std::alloc::System, usize::MAX);
    /// let graph = solver.graph(Direction::Undirected, 4, &[0, 0, 0, 1, 2], &[1, 2, 3, 2, 3])?;
    /// solver.spanning_tree(graph)?;
    /// // The star round node 0 would be cheaper.
    /// solver.degree_limits(graph, Degree::Total, &[0], &[2])?;
    /// let cost = solver.weight(graph, &[1, 2, 3, 7, 5])?;
    /// solver.seal()?;
    ///
    /// assert_eq!(solver.minimize(cost, [])?, Outcome::Optimal);
    /// assert!(solver.chosen_arcs(graph)?.eq([0, 1, 4]));
    /// # Ok::<(), secateur::Error>(())
    /// ```
    pub fn spanning_tree(&mut self, graph: Graph) -> Result {
        self.build(|model, arena| {
            let var = model.graph(graph)?.var;
            ErrorKind::BadArgument
                .because("a spanning tree needs an undirected graph")
                .unless(!var.directed)?;
            ErrorKind::BadArgument
                .because("a spanning tree needs a graph with a node")
                .unless(var.nodes > 0)?;
            model.post(arena, SpanningTree(graph)).map(drop)
        })
    }

    /// Requires that the chosen arcs partition all nodes into rooted trees, and that `trees` counts them.
    ///
    /// An arc points from a child to its parent, and a root takes a loop. In an undirected graph the
    /// other edges form a forest, with one chosen loop in each tree.
    ///
    /// At full effort it is arc consistent, also on holes in `trees`. Limits and integers for
    /// [`Degree::Children`], posted before or after, add a flow that reasons over all nodes at once.
    pub fn tree(&mut self, graph: Graph, trees: Integer) -> Result {
        self.build(|model, arena| {
            model.graph(graph)?;
            let tree = model.post(arena, Tree::new(graph, model.domain(trees)?))?;
            model.set_shape(graph, Shape::Tree(tree));
            Ok(())
        })
    }
}

pub const SAMPLES: &[Sample] = &[
    Sample(On::Nothing, "clause facts", |solver, a| solver.clause(a.facts("facts"))),
    Sample(On::Nothing, "linear terms", |solver, a| {
        let integer = a.has_integers.then_some((INTEGER, 1));
        solver.linear(a.literals("terms").skip(a.has_integers.into()).map(|it| (it, 1)), integer, 0, 0)
    }),
    Sample(On::Graph, "weight", |solver, a| solver.weight(a.graph, a.table("arcs", &[0; _])).map(drop)),
    Sample(On::Graph, "degree_limits", |solver, a| {
        solver.degree_limits(a.graph, Degree::Total, a.table("nodes", &[0; _]), a.table("nodes", &[0; _]))
    }),
    Sample(On::Graph, "degrees", |solver, a| solver.degrees(a.graph, Degree::Total, a.integers("nodes"))),
    Sample(On::Graph, "spanning_tree", |solver, a| solver.spanning_tree(a.graph)),
    Sample(On::GraphAsShape, "tree", |solver, a| solver.tree(a.graph, WIDEST)),
];
