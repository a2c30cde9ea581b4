//! A graph as a relaxation sees it.

use crate::graph::NONE;
use crate::store::{GraphVar, Literal, Run, Store, Terms};
use crate::structure::{Graphs, Posted, Source, Weights};

/// Which degree rows an edge counts in.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Counted {
    Nowhere,
    AtHead,
    AtBothEnds,
}

/// Where the weights that an objective gives to nodes are paid.
#[derive(Clone, Copy)]
pub enum NodeWeights {
    /// Every node is chosen.
    Constant,
    /// On the one arc into each chosen node. The shared depot, if there is one, is chosen.
    OnArcs { depot: Option<u32> },
    /// Such an objective gets no bound.
    Nowhere,
}

/// The arcs of a graph, and after them perhaps a *skip* for each node: a loop that leaves it out.
#[derive(Clone, Copy)]
pub struct Edges<'a> {
    pub graph: GraphVar<'a>,
    pub count: u32,
    /// Those of the graph, and perhaps a virtual one.
    pub nodes: u32,
    /// No solution has more edges than this for each node.
    pub edges_a_node: i64,
    pub counted: Counted,
    /// The arcs before this have weights.
    pub weighed: u32,
    /// The virtual node is the head of every loop, if this is set, and of the arcs from `first_diverted` on.
    pub diverts_loops: bool,
    pub first_diverted: u32,
    /// The edges that the graph orients, if it does.
    pub undirected: Run,
    pub node_weights: NodeWeights,
}

impl<'a> Edges<'a> {
    /// `graph` is that of `posted`, or the same with a virtual depot.
    pub fn of(
        graph: GraphVar<'a>,
        (posted, graphs): (&Posted<'a>, Graphs<'_, 'a>),
        counted: Counted,
    ) -> Self {
        Self {
            graph,
            count: graph.arcs,
            nodes: graph.nodes,
            edges_a_node: 1,
            counted,
            weighed: posted.var.arcs,
            diverts_loops: false,
            first_diverted: NONE,
            undirected: posted.edges(graphs),
            node_weights: NodeWeights::Constant,
        }
    }

    #[inline]
    pub fn literal(&self, edge: u32) -> Literal {
        if edge < self.graph.arc_runs[0].len {
            return self.graph.arc_runs[0].literal(edge);
        }
        edge.checked_sub(self.graph.arcs).map_or_else(|| self.graph.arc(edge), |node| !self.graph.node(node))
    }

    /// Whether each edge is decided, for a sweep of many.
    #[inline]
    pub fn values(&self, store: &Store) -> impl Fn(u32) -> Option<bool> {
        let plain = store.values_of(self.graph.arc_runs[0]);
        move |edge| plain(edge).unwrap_or_else(|| store.value(self.literal(edge)))
    }

    #[inline]
    pub fn ends(&self, edge: u32) -> [u32; 2] {
        if edge >= self.graph.arcs {
            return [edge - self.graph.arcs; 2];
        }
        let [tail, head] = self.graph.ends(edge);
        let is_diverted = self.diverts_loops & (tail == head) | (edge >= self.first_diverted);
        [tail, if is_diverted { self.graph.nodes } else { head }]
    }

    /// The weights may be those of the undirected graph that this one orients.
    #[inline]
    pub fn weight(&self, weights: &Weights, edge: u32) -> i64 {
        if edge < self.weighed { weights.of(edge.checked_sub(weights.arcs).unwrap_or(edge)) } else { 0 }
    }

    /// An edge's coefficient in a cost, before any negation.
    pub fn term(&self, source: &Source, edge: u32) -> i64 {
        let terms = match source {
            Source::Weights(weights) => return self.weight(weights, edge),
            Source::Terms(..) if edge >= self.graph.arcs => return 0,
            Source::Terms(terms, _) => terms,
        };
        let oriented = edge.checked_rem(self.undirected.len).filter(|_| edge < self.weighed);
        let head = self.graph.ends(edge)[1];
        let pays = matches!(self.node_weights, NodeWeights::OnArcs { depot } if depot != Some(head));
        terms.of(self.graph.arc(edge))
            + oriented.map_or(0, |edge| terms.of(self.undirected.literal(edge)))
            + if pays { terms.of(self.graph.node(head)) } else { 0 }
    }

    /// What an objective has besides its edges' terms. `None` if that is not the same in every solution.
    pub fn constant(&self, terms: &Terms) -> Option<i64> {
        let (graph, weight) = (&self.graph, |node| terms.of(self.graph.node(node)));
        let (nodes, paid) = match self.node_weights {
            NodeWeights::Constant => (graph.node_runs, (0..graph.nodes).map(weight).sum()),
            NodeWeights::OnArcs { depot } => (graph.node_runs, depot.map_or(0, weight)),
            NodeWeights::Nowhere => (Default::default(), 0),
        };
        let runs = graph.arc_runs.into_iter().chain(nodes).chain([self.undirected]);
        (terms.count_in(runs) == terms.count).then_some(terms.constant + paid)
    }

    /// The edge whose Boolean a literal speaks of, if it is an arc that has weights.
    pub fn edge_of(&self, literal: Literal) -> Option<u32> {
        self.graph.arc_runs[0].index_of(literal)
    }

    /// The nodes, each twice if arcs have a direction.
    pub fn ports(&self) -> usize {
        (self.nodes as usize) << u32::from(self.graph.directed)
    }

    /// No solution has more edges.
    pub fn most_taken(&self) -> usize {
        2 * self.nodes as usize + 1
    }
}
