//! Posting constraints on the order of a path, of routes or of a tree.

use super::Solver;
use super::copy::{Plain, record};
use super::error::{Error, ErrorKind, Result};
use super::model::{Model, check_node, check_table, keep};
use super::size::sample::{On, Sample};
use crate::arena::Arena;
use crate::propagators::graphs::order::lineage::Lineage;
use crate::propagators::graphs::sharing::Orientation;
use crate::store::{Graph, GraphVar, Integer};
use crate::structure::walk::Kind;
use crate::structure::{Accumulate, Circuit, Growth, Loads, Posted, Precedences, Shape, Tree};

record!(Orientation<'a> { edges, directed });
record!(Precedences<'a> { graph, walk, pairs } in precedences);
record!(Lineage<'a> { graph, upper, lower, is_ancestor });
record!(Accumulate<'a> { owner, graph, walk, growth, amounts, period, never_falls, quantities } in resources);
record!(Loads<'a> { graph, demands, loads } in loads);

impl Plain for Growth {}

const NO_TREE: Error = ErrorKind::BadArgument.because("the graph needs a tree first");
const SAME_NODE: Error = ErrorKind::BadArgument.because("the two nodes must differ, and both are");

impl<'a> Model<'a> {
    /// A directed graph itself, or the orientation of an undirected one, made at the first call.
    fn oriented(&mut self, arena: &mut Arena<'a>, graph: Graph) -> Result<Graph> {
        let Posted { var, shape, orientation, .. } = *self.graph(graph)?;
        let shape = shape.ok_or(
            ErrorKind::BadArgument.because("the graph needs a tree, a path, a circuit or routes first"),
        )?;
        if let Some(known) = orientation.or(var.directed.then_some(graph)) {
            return Ok(known);
        }
        // One of the section's own could run the other way round than that of another section.
        ErrorKind::BadArgument
            .because("an undirected shape from outside the section needs its orientation made outside too")
            .unless(!self.has_outer_shape(graph))?;
        let arcs = self.add_run(arena, 2 * var.arcs as usize)?;
        let edges = (0..var.arcs).map(|edge| var.ends(edge));
        let ends = edges.clone().chain(edges.map(|[tail, head]| [head, tail]));
        let directed =
            GraphVar::new(self.adjacency(arena, true, [var.nodes, arcs.len], ends)?, var.node_runs[0], arcs);
        let handle = self.add_graph(arena, directed)?;
        self.post(arena, Orientation { edges: var.arc_runs[0], directed })?;
        let shape = match shape {
            Shape::Tree(tree) => Shape::Tree(self.post(arena, Tree { graph: handle, ..*tree })?),
            Shape::Circuit(&Circuit { closed, kind, visit, propagators, .. }) => {
                let (closed, kind) = match kind {
                    Kind::Single => (directed, kind),
                    Kind::Routes { depot, count } => {
                        (directed, Self::routes_kind(arena, true, depot, count[0].0)?)
                    }
                    Kind::Path { first_end } => {
                        let node =
                            |place| closed.ends(var.arcs + place).into_iter().fold(var.nodes, u32::min);
                        self.close(
                            arena,
                            &directed,
                            [closed.node_runs[1], closed.arc_runs[1]],
                            first_end - var.arcs,
                            node,
                        )?
                    }
                };
                Shape::Circuit(self.post(arena, Circuit { graph: handle, closed, kind, visit, propagators })?)
            }
        };
        self.amend(handle, |posted| (posted.shape, posted.undirected) = (Some(shape), Some(graph)));
        self.amend(graph, |posted| posted.orientation = Some(handle));
        Ok(handle)
    }

    fn oriented_tree(&mut self, arena: &mut Arena<'a>, graph: Graph) -> Result<GraphVar<'a>> {
        NO_TREE.unless(matches!(self.graph(graph)?.shape, Some(Shape::Tree(_))))?;
        let graph = self.oriented(arena, graph)?;
        Ok(self.graph(graph)?.var)
    }

    fn add_lineage(
        &mut self,
        arena: &mut Arena<'a>,
        graph: Graph,
        [upper, lower]: [u32; 2],
        is_ancestor: bool,
    ) -> Result {
        check_node(upper.max(lower), self.graph(graph)?.var.nodes)?;
        SAME_NODE.at(upper).unless(upper != lower)?;
        let graph = self.oriented_tree(arena, graph)?;
        self.post(arena, Lineage { graph, upper, lower, is_ancestor }).map(drop)
    }
}

impl Solver<'_> {
    /// Returns a directed graph that tells which way the graph's tree, path, circuit or routes use each
    /// edge. With `m` edges, arc `e` is edge `e` from tail to head, and arc `m + e` the same edge back. A loop is never taken back.
    ///
    /// It has the same nodes and the same shape. A directed graph is its own orientation. The constraints
    /// below make it when they need it. The two directions of a circuit or a route are then two solutions.
    pub fn orientation(&mut self, graph: Graph) -> Result<Graph> {
        self.build(|model, arena| model.oriented(arena, graph))
    }

    /// Requires, for each pair `(a, b)` of nodes that are both on the graph's [`path`](Self::path), that `a`
    /// comes before `b`. Give all pairs in one call: they are stronger together.
    pub fn precedences(
        &mut self,
        graph: Graph,
        pairs: impl IntoIterator<Item = (u32, u32), IntoIter: Clone>,
    ) -> Result {
        let pairs = pairs.into_iter();
        self.build(|model, arena| {
            let Posted { var, shape, .. } = *model.graph(graph)?;
            let no_path = ErrorKind::BadArgument.because("the graph needs a path first");
            no_path.unless(matches!(shape, Some(Shape::Circuit(Circuit { kind: Kind::Path { .. }, .. }))))?;
            pairs
                .clone()
                .try_for_each(|(a, b)| check_node(a.max(b), var.nodes).and(SAME_NODE.at(a).unless(a != b)))?;
            let graph = model.oriented(arena, graph)?;
            let (walk, pairs) = (model.graph(graph)?.walk().ok_or(no_path)?, keep(arena, pairs)?);
            let precedences = model
                .post(arena, Precedences { graph, walk, pairs, older: model.graph(graph)?.precedences })?;
            model.amend(graph, |posted| posted.precedences = Some(precedences));
            Ok(())
        })
    }

    /// Requires that in the graph's [`tree`](Self::tree), `ancestor` lies between `descendant` and its
    /// root, or is that root.
    pub fn ancestor(&mut self, graph: Graph, ancestor: u32, descendant: u32) -> Result {
        self.build(|model, arena| model.add_lineage(arena, graph, [ancestor, descendant], true))
    }

    /// Requires that in the graph's [`tree`](Self::tree), neither of two nodes is the other's ancestor.
    pub fn incomparable(&mut self, graph: Graph, a: u32, b: u32) -> Result {
        self.build(|model, arena| {
            [[a, b], [b, a]].into_iter().try_for_each(|pair| model.add_lineage(arena, graph, pair, false))
        })
    }

    /// Requires that `quantities`, one for each node, grow by the amount of each chosen arc: along the
    /// graph's [`path`](Self::path) or [`routes`](Self::routes), or from parent to child in its
    /// [`tree`](Self::tree). It models arrival times, loads on a route, and depths.
    ///
    /// The integers' own bounds are the limits at each node, and give the value at a start, a depot or a
    /// root. A loop and an arc back to the depot carry nothing, and the quantity of a node that is not
    /// chosen is free. `amounts` has one for each arc, or one for all.
    ///
    /// ```
    /// use secateur::{Generator, Growth, Outcome, Solver, Visit};
    ///
    /// let mut solver = Solver::with_allocator(&std::alloc::System, usize::MAX);
    /// let roads = solver.generate(Generator::Clique, 3)?;
    /// let vans = solver.integer(1, 1)?;
    /// solver.routes(roads, Visit::All, 0, vans)?;
    /// // Each drive takes 10 minutes, and node 2 closes after 15.
    /// let arrivals = [solver.integer(0, 0)?, solver.integer(0, 60)?, solver.integer(0, 15)?];
    /// solver.accumulate(roads, Growth::AtLeast, &[10], arrivals)?;
    /// solver.seal()?;
    ///
    /// assert_eq!(solver.minimize(arrivals[1], [])?, Outcome::Optimal);
    /// assert_eq!(solver.value(arrivals[1])?, 20);
    /// # Ok::<(), secateur::Error>(())
    /// ```
    pub fn accumulate(
        &mut self,
        graph: Graph,
        growth: Growth,
        amounts: &[i64],
        quantities: impl IntoIterator<Item = Integer, IntoIter: Clone>,
    ) -> Result {
        let quantities = quantities.into_iter();
        self.build(|model, arena| {
            let Posted { var, shape, .. } = *model.graph(graph)?;
            let is_circuit = matches!(shape, Some(Shape::Circuit(Circuit { kind: Kind::Single, .. })));
            ErrorKind::BadArgument
                .because("a circuit has no start: post routes, with a count of 1")
                .unless(!is_circuit)?;
            check_table(amounts, model.extent(&var)[1])?;
            model.one_each(quantities.clone(), var.nodes)?;
            let never_falls = amounts.iter().all(|&amount| amount >= 0);
            let graph = model.oriented(arena, graph)?;
            let (amounts, quantities) =
                (arena.carve(|carver| carver.copy(amounts))?, keep(arena, quantities)?);
            let posted = *model.graph(graph)?;
            let (walk, period, older) = (posted.walk(), var.arcs, posted.resources);
            let resource = model.post(
                arena,
                Accumulate {
                    owner: graph,
                    graph: posted.var,
                    walk,
                    growth,
                    amounts,
                    period,
                    never_falls,
                    quantities,
                    older,
                },
            )?;
            model.amend(graph, |posted| posted.resources = Some(resource));
            Ok(())
        })
    }

    /// Requires that in the graph's [`tree`](Self::tree), each node's load is its own demand plus the loads
    /// of its children. `demands` has one for each node, or one for all, and none is negative.
    pub fn subtree_loads(
        &mut self,
        graph: Graph,
        demands: &[i64],
        loads: impl IntoIterator<Item = Integer, IntoIter: Clone>,
    ) -> Result {
        let loads = loads.into_iter();
        self.build(|model, arena| {
            let [nodes, _] = model.extent(&model.graph(graph)?.var);
            check_table(demands, nodes)?;
            demands.iter().try_for_each(|&demand| {
                ErrorKind::BadArgument.because("a demand is negative").at(demand).unless(demand >= 0)
            })?;
            model.one_each(loads.clone(), nodes)?;
            let var = model.oriented_tree(arena, graph)?;
            let (demands, loads) = (arena.carve(|carver| carver.copy(demands))?, keep(arena, loads)?);
            let oriented = model.oriented(arena, graph)?;
            let loads = model
                .post(arena, Loads { graph: var, demands, loads, older: model.graph(oriented)?.loads })?;
            model.amend(oriented, |posted| posted.loads = Some(loads));
            Ok(())
        })
    }
}

pub const SAMPLES: &[Sample] = &[
    Sample(On::Shape, "orientation", |solver, a| a.orient(solver).and_then(|_| a.reshape(solver))),
    Sample(On::Orientation, "precedences precedence_pairs", |solver, a| {
        let pairs = if (a.count)("nodes") > 1 { a.table("precedence_pairs", &[(0, 1); _]) } else { &[] };
        solver.precedences(a.graph, pairs.iter().copied())
    }),
    Sample(On::Orientation, "ancestor", |solver, a| solver.ancestor(a.graph, 0, 1)),
    Sample(On::Orientation, "incomparable", |solver, a| solver.incomparable(a.graph, 0, 1)),
    Sample(On::Orientation, "accumulate", |solver, a| {
        solver.accumulate(a.graph, Growth::Exact, a.table("arcs", &[0; _]), a.integers("nodes"))
    }),
    Sample(On::Orientation, "subtree_loads", |solver, a| {
        solver.subtree_loads(a.graph, a.table("nodes", &[0; _]), a.integers("nodes"))
    }),
];
