//! Posting paths, circuits and routes.

use super::Solver;
use super::copy::record;
use super::error::{ErrorKind, Result};
use super::model::{IntegerRecord, Model, check_node, check_table, keep, keep_values};
use super::size::abridged::LONGEST;
use super::size::sample::{INTEGER, On, Sample};
use crate::arena::Arena;
use crate::presolve;
use crate::propagators::graphs::sharing::{Sharing, UNLIMITED};
use crate::search::heuristics::negotiation::Negotiation;
use crate::store::{Graph, GraphVar, Integer, Literal, Run};
use crate::structure::walk::Kind;
use crate::structure::{Circuit, CircuitPropagators, Shape, Visit};

record!(Circuit<'a> { graph, closed, kind, visit, propagators } as Shape::Circuit);
record!(Sharing<'a> { whole, first, runs, capacities });
record!(Negotiation<'a> { first, paths, ends, capacities });

/// The values of one end of a path.
fn candidates<'a>(arena: &mut Arena<'a>, listed: &[u32], nodes: u32) -> Result<&'a mut [(i64, Literal)]> {
    let all = if listed.is_empty() { 0..nodes } else { 0..0 };
    keep_values(arena, listed.iter().copied().chain(all).map(i64::from))
}

impl<'a> Model<'a> {
    /// `graph` with a virtual depot, which has the Boolean of `depot` and the arcs of `arcs`. Of those the
    /// first `starts` lead to a node and the others come from one, which `node` gives by their place.
    pub(super) fn close(
        &mut self,
        arena: &mut Arena<'a>,
        graph: &GraphVar<'a>,
        [depot, arcs]: [Run; 2],
        starts: u32,
        node: impl Fn(u32) -> u32,
    ) -> Result<(GraphVar<'a>, Kind<'a>)> {
        let ends = |arc: u32| match arc.checked_sub(graph.arcs) {
            None => graph.ends(arc),
            Some(place) if place < starts => [graph.nodes, node(place)],
            Some(place) => [node(place), graph.nodes],
        };
        let all = graph.arcs + arcs.len;
        let adjacency = self.adjacency(arena, graph.directed, [graph.nodes + 1, all], (0..all).map(ends))?;
        let closed = GraphVar {
            adjacency,
            node_runs: [graph.node_runs[0], depot],
            arc_runs: [graph.arc_runs[0], arcs],
        };
        Ok((closed, Kind::Path { first_end: graph.arcs + starts }))
    }

    /// Posts a path with so many starts and ends, which `node` gives by their place.
    fn add_path(
        &mut self,
        arena: &mut Arena<'a>,
        graph: Graph,
        visit: Visit,
        [starts, ends]: [usize; 2],
        node: impl Fn(u32) -> u32,
    ) -> Result<&'a Circuit<'a>> {
        let (var, arcs) = (self.graph(graph)?.var, self.listed(starts + ends));
        let runs = [self.add_run(arena, 1)?, self.add_run(arena, arcs)?];
        let (closed, kind) = self.close(arena, &var, runs, starts as u32, node)?;
        self.post(arena, Circuit { graph, closed, kind, visit, propagators: presolve::PATH })
    }

    /// The integer of one end of a path. A single node needs no literal: the depot's degree sees to it.
    fn add_end(&mut self, arena: &mut Arena<'a>, values: &'a [(i64, Literal)]) -> Result<Integer> {
        match *values {
            [(node, _)] => self.add_integer(arena, IntegerRecord::between(node, node)),
            _ => self.add_view(arena, values),
        }
    }

    fn add_cycles(
        &mut self,
        arena: &mut Arena<'a>,
        graph: Graph,
        visit: Visit,
        (kind, propagators): (Kind<'a>, CircuitPropagators),
    ) -> Result {
        let circuit =
            self.post(arena, Circuit { graph, closed: self.graph(graph)?.var, kind, visit, propagators })?;
        self.set_shape(graph, Shape::Circuit(circuit));
        Ok(())
    }

    pub(super) fn routes_kind(
        arena: &mut Arena<'a>,
        directed: bool,
        depot: u32,
        count: Integer,
    ) -> Result<Kind<'a>> {
        Ok(Kind::Routes { depot, count: arena.place([(count, if directed { -1 } else { -2 })])? })
    }
}

impl<'a> Solver<'a> {
    /// Requires that the chosen arcs form one path, which repeats no node and holds all chosen nodes.
    /// Returns two integers: the node where it starts, and the node where it ends.
    ///
    /// It starts at one of `starts` and ends at one of `ends`; an empty list allows every node. A path that
    /// starts where it ends has no arc, and no path takes a loop. An undirected path that could run either
    /// way is two solutions.
    ///
    /// A directed path is arc consistent where the possible arcs are acyclic. Each [`weight`](Self::weight)
    /// of the graph, posted before or after, is bounded by shortest distances.
    ///
    /// ```
    /// use secateur::{Direction, Outcome, Solver, Visit};
    ///
    /// let mut solver = Solver::with_allocator(&std::alloc::System, usize::MAX);
    /// let roads = solver.graph(Direction::Directed, 4, &[0, 0, 1, 1, 2], &[1, 3, 2, 3, 3])?;
    /// solver.path(roads, Visit::Chosen, &[0], &[3])?;
    /// let length = solver.weight(roads, &[2, 3, 2, 2, 2])?;
    /// solver.seal()?;
    ///
    /// // The shortest way that calls at node 2.
    /// let via = solver.node(roads, 2)?;
    /// assert_eq!(solver.minimize(length, [via.into()])?, Outcome::Optimal);
    /// assert_eq!(solver.value(length)?, 6);
    /// # Ok::<(), secateur::Error>(())
    /// ```
    pub fn path(
        &mut self,
        graph: Graph,
        visit: Visit,
        starts: &[u32],
        ends: &[u32],
    ) -> Result<(Integer, Integer)> {
        self.build(|model, arena| {
            let nodes = model.graph(graph)?.var.nodes;
            ErrorKind::BadArgument.because("a path needs a graph with a node").unless(nodes > 0)?;
            starts.iter().chain(ends).try_for_each(|&node| check_node(node, nodes))?;
            let (starts, ends) = (candidates(arena, starts, nodes)?, candidates(arena, ends, nodes)?);
            let node = |place: u32| {
                starts.get(place as usize).unwrap_or_else(|| &ends[place as usize - starts.len()]).0 as u32
            };
            let path = model.add_path(arena, graph, visit, [starts.len(), ends.len()], node)?;
            for (place, value) in (0..).zip(starts.iter_mut().chain(ends.iter_mut())) {
                value.1 = path.closed.arc_runs[1].literal(place);
            }
            let integers = (model.add_end(arena, starts)?, model.add_end(arena, ends)?);
            model.set_shape(graph, Shape::Circuit(path));
            Ok(integers)
        })
    }

    /// Requires that the chosen arcs form one cycle, which repeats no node and holds all chosen nodes.
    ///
    /// A cycle of one node is its loop, and one of two nodes has two arcs, also in an undirected graph.
    /// With no node chosen there is no cycle, and that is allowed.
    ///
    /// ```
    /// use secateur::{Generator, Solver, Visit};
    ///
    /// let mut solver = Solver::with_allocator(&std::alloc::System, usize::MAX);
    /// let graph = solver.generate(Generator::Clique, 5)?;
    /// solver.circuit(graph, Visit::All)?;
    /// solver.seal()?;
    ///
    /// solver.count([])?;
    /// assert_eq!(solver.statistic("solutions")?, 4 * 3 * 2);
    /// # Ok::<(), secateur::Error>(())
    /// ```
    pub fn circuit(&mut self, graph: Graph, visit: Visit) -> Result {
        self.build(|model, arena| model.add_cycles(arena, graph, visit, (Kind::Single, presolve::CIRCUIT)))
    }

    /// Requires that the chosen arcs form `count` cycles through `depot`, and that each other chosen node
    /// is on one of them, once.
    ///
    /// No route takes a loop, and the depot is chosen even with no route. In an undirected graph a route
    /// to a single node needs two edges.
    pub fn routes(&mut self, graph: Graph, visit: Visit, depot: u32, count: Integer) -> Result {
        self.build(|model, arena| {
            let var = model.graph(graph)?.var;
            check_node(depot, var.nodes)?;
            model.integer(count)?;
            let kind = Model::routes_kind(arena, var.directed, depot, count)?;
            model.add_cycles(arena, graph, visit, (kind, presolve::ROUTES))
        })
    }

    /// Requires that the chosen part of `network` is the union of paths, one from each `starts[i]` to
    /// `ends[i]`, and that no arc is on more paths than its capacity. Returns a graph for each path.
    ///
    /// Those graphs have the network's nodes and arcs, consecutive handles, and a [`path`](Self::path) each,
    /// so they take weights and other constraints of their own. `capacities` has one for each arc, or one
    /// for all. An edge's capacity is for both directions together.
    pub fn paths(
        &mut self,
        network: Graph,
        starts: &[u32],
        ends: &[u32],
        capacities: &[u32],
    ) -> Result<impl ExactSizeIterator<Item = Graph> + use<>> {
        self.build(|model, arena| {
            let var = model.graph(network)?.var;
            let error =
                ErrorKind::BadArgument.because("there must be as many ends as starts, and at least one");
            error.unless(starts.len() == ends.len() && !starts.is_empty())?;
            starts.iter().chain(ends).try_for_each(|&node| check_node(node, var.nodes))?;
            check_table(capacities, model.extent(&var)[1])?;
            let (count, first) = (starts.len() as u32, model.graphs.len() as u32);
            let [nodes, arcs] = [var.nodes, var.arcs].map(|len| {
                let first = model.add_run(arena, len as usize)?;
                (1..starts.len())
                    .try_for_each(|_| model.add_run(arena, len as usize).map(drop))
                    .map(|()| first)
            });
            let (nodes, arcs) = (nodes?, arcs?);
            let pairs = &*keep(arena, starts.iter().zip(ends).map(|(&start, &end)| [start, end]))?;
            for (path, pair) in (0..).zip(pairs) {
                let own = GraphVar::new(var.adjacency, nodes.later(path), arcs.later(path));
                let graph = model.add_graph(arena, own)?;
                model.amend(graph, |posted| posted.network = Some(network));
                let path =
                    model.add_path(arena, graph, Visit::Chosen, [1, 1], |place| pair[place as usize])?;
                model.set_shape(graph, Shape::Circuit(path));
            }
            for (whole, first, table) in
                [(var.node_runs[0], nodes, UNLIMITED), (var.arc_runs[0], arcs, capacities)]
            {
                let capacities = arena.carve(|carver| carver.copy(table))?;
                model.post(arena, Sharing { whole, first, runs: count, capacities })?;
            }
            let capacities = arena.carve(|carver| carver.copy(capacities))?;
            model.post(arena, Negotiation { first: Graph(first), paths: count, ends: pairs, capacities })?;
            Ok((first..first + count).map(Graph as fn(u32) -> Graph))
        })
    }
}

pub const SAMPLES: &[Sample] = &[
    Sample(On::GraphAsShape, "path path.ends", |solver, a| {
        let (ends, nodes) = ((a.count)("path.ends").max(2), (a.count)("nodes").max(1));
        // Either list may hold all ends but one.
        let list: [_; LONGEST] = core::array::from_fn(|node| (node % nodes) as u32);
        let list = &list[..a.len("path.ends").max(2) - 1];
        solver.listing(ends).path(a.graph, a.visit, list, list).map(drop)
    }),
    Sample(On::GraphAsShape, "circuit", |solver, a| solver.circuit(a.graph, a.visit)),
    Sample(On::GraphAsShape, "routes", |solver, a| solver.routes(a.graph, a.visit, 0, INTEGER)),
    Sample(On::Graph, "paths paths.count", |solver, a| {
        let ends = &[0; LONGEST][..a.len("paths.count").max(1)];
        solver.paths(a.graph, ends, ends, a.table("arcs", &[0; _])).map(drop)
    }),
];
