//! Posting the constraints on how the chosen nodes hang together.

use super::Solver;
use super::copy::record;
use super::error::{ErrorKind, Result};
use super::model::check_node;
use super::size::sample::{On, Sample};
use crate::propagators::graphs::connectivity::{
    Acyclic, Connected, Reachable, SteinerTree, StronglyConnected,
};
use crate::store::Graph;

record!(Connected { 0 });
record!(StronglyConnected { 0 });
record!(Reachable { graph, root });
record!(Acyclic<'a> { 0 });
record!(SteinerTree { 0 });

impl Solver<'_> {
    /// Requires that the chosen arcs join all chosen nodes, whatever their direction. One node will do, and so will none.
    ///
    /// At full effort it is arc consistent. It bounds each [`weight`](Self::weight) of the graph from below.
    pub fn connected(&mut self, graph: Graph) -> Result {
        self.build(|model, arena| {
            model.graph(graph)?;
            model.post(arena, Connected(graph)).map(drop)
        })
    }

    /// Requires that the chosen arcs of a directed graph lead from each chosen node to each other. One node will do,
    /// and so will none.
    ///
    /// At full effort it is arc consistent. It bounds each [`weight`](Self::weight) of the graph from below.
    pub fn strongly_connected(&mut self, graph: Graph) -> Result {
        self.build(|model, arena| {
            ErrorKind::BadArgument
                .because("strong connection needs a directed graph")
                .unless(model.graph(graph)?.var.directed)?;
            model.post(arena, StronglyConnected(graph)).map(drop)
        })
    }

    /// Requires that `root` is chosen, and that the chosen arcs lead from it to each chosen node.
    ///
    /// At full effort it is arc consistent. It bounds each [`weight`](Self::weight) of the graph from below, so that
    /// minimising positive weights gives the cheapest Steiner arborescence.
    pub fn reachable(&mut self, graph: Graph, root: u32) -> Result {
        self.build(|model, arena| {
            check_node(root, model.graph(graph)?.var.nodes)?;
            model.post(arena, Reachable { graph, root }).map(drop)
        })
    }

    /// Requires that the chosen arcs hold no cycle. A loop is one, and so are two parallel edges.
    ///
    /// At full effort it is arc consistent.
    pub fn acyclic(&mut self, graph: Graph) -> Result {
        self.build(|model, arena| model.post(arena, Acyclic(model.graph(graph)?.var)).map(drop))
    }

    /// Requires that the chosen nodes and edges of an undirected graph form one tree. One node will do, and so will
    /// none. Make a node a terminal by fixing its [literal](Self::node). Any other may be in the tree, even as a leaf.
    ///
    /// At full effort it is arc consistent. It bounds each [`weight`](Self::weight) of the graph from below, whatever
    /// the signs, and removes the nodes and edges that would pass the weight's upper bound. On more than 65,536 edges, here and
    /// for the other kinds of connection, a weight must be limited or minimised to get that bound.
    ///
    /// ```
    /// use secateur::{Direction, Solver};
    ///
    /// let mut solver = Solver::with_allocator(&std::alloc::System, usize::MAX);
    /// let graph = solver.graph(Direction::Undirected, 4, &[0, 1, 0, 1, 2], &[1, 2, 3, 3, 3])?;
    /// for terminal in 0..3 {
    ///     solver.clause([solver.node(graph, terminal)?.into()])?;
    /// }
    /// solver.steiner_tree(graph)?;
    /// let cost = solver.weight(graph, &[5, 5, 3, 3, 3])?;
    /// solver.seal()?;
    /// solver.minimize(cost, [])?;
    /// assert!(solver.chosen_arcs(graph)?.eq([2, 3, 4]));
    /// # Ok::<(), secateur::Error>(())
    /// ```
    pub fn steiner_tree(&mut self, graph: Graph) -> Result {
        self.build(|model, arena| {
            ErrorKind::BadArgument
                .because("a Steiner tree needs an undirected graph")
                .unless(!model.graph(graph)?.var.directed)?;
            model.post(arena, SteinerTree(graph)).map(drop)
        })
    }
}

pub const SAMPLES: &[Sample] = &[
    Sample(On::Graph, "connected", |solver, a| solver.connected(a.graph)),
    Sample(On::Graph, "strongly_connected", |solver, a| solver.strongly_connected(a.graph)),
    Sample(On::Graph, "reachable", |solver, a| solver.reachable(a.graph, 0)),
    Sample(On::Graph, "acyclic", |solver, a| solver.acyclic(a.graph)),
    Sample(On::Graph, "steiner_tree", |solver, a| solver.steiner_tree(a.graph)),
];
