//! A graph as a relaxation sees it.

use crate::graph::NONE;
use crate::store::{GraphVar, Literal, Store};
use crate::structure::Weights;

/// Which degree rows an edge counts in.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Counted {
    Nowhere,
    AtHead,
    AtBothEnds,
}

/// The arcs of a graph, and after them perhaps a *skip* for each node: a loop that leaves it out.
#[derive(Clone, Copy)]
pub struct Edges<'a> {
    pub graph: GraphVar<'a>,
    pub count: u32,
    /// Those of the graph, and perhaps a virtual one.
    pub nodes: u32,
    pub counted: Counted,
    /// The arcs before this have weights.
    pub weighed: u32,
    /// The virtual node is the head of every loop, if this is set, and of the arcs from `first_diverted` on.
    pub diverts_loops: bool,
    pub first_diverted: u32,
}

impl<'a> Edges<'a> {
    pub fn of(graph: GraphVar<'a>, weighed: u32, counted: Counted) -> Self {
        Self {
            graph,
            count: graph.arcs,
            nodes: graph.nodes,
            counted,
            weighed,
            diverts_loops: false,
            first_diverted: NONE,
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
        [
            tail,
            if self.diverts_loops & (tail == head) | (edge >= self.first_diverted) {
                self.graph.nodes
            } else {
                head
            },
        ]
    }

    /// The weights may be those of the undirected graph that this one orients.
    #[inline]
    pub fn weight(&self, weights: &Weights, edge: u32) -> i64 {
        if edge < self.weighed { weights.of(edge.checked_sub(weights.arcs).unwrap_or(edge)) } else { 0 }
    }

    /// The edge whose Boolean a literal speaks of, if it is an arc that has weights.
    pub fn edge_of(&self, literal: Literal) -> Option<u32> {
        self.graph.arc_runs[0].index_of(literal)
    }

    /// No solution has more edges.
    pub fn most_taken(&self) -> usize {
        2 * self.nodes as usize + 1
    }
}
