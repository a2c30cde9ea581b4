//! The constraints that put a graph's chosen arcs in an order, and the precedences within that.

use super::Graphs;
use super::domain::Domain;
use super::walk::{Kind, Walk};
use crate::engine::Installer;
use crate::store::{Graph, GraphVar};

/// The constraint that gives a graph's chosen arcs an order.
#[derive(Clone, Copy)]
pub enum Shape<'a> {
    Tree(&'a Tree<'a>),
    Circuit(&'a Circuit<'a>),
}

#[derive(Clone, Copy)]
pub struct Tree<'a> {
    pub graph: Graph,
    pub trees: Domain<'a>,
    pub propagators: TreePropagators,
}

/// A pointer, so that code which only copies the record, as an orientation does, links no propagator.
pub type TreePropagators = for<'a> fn(&Tree<'a>, Graphs<'_, 'a>, &mut Installer<'_, 'a>);

/// Which nodes a path, a circuit or a set of routes visits.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Visit {
    /// Every node of the graph.
    All,
    /// Any nodes. A node's literal tells whether it is visited, and can be required or forbidden.
    Chosen,
}

#[derive(Clone, Copy)]
pub struct Circuit<'a> {
    /// The graph as posted, and as the propagators see it: with the virtual depot, for a path.
    pub graph: Graph,
    pub closed: GraphVar<'a>,
    pub kind: Kind<'a>,
    pub visit: Visit,
    /// Those of its kind.
    pub propagators: CircuitPropagators,
}

/// A pointer, so that one kind links no other, and code which only copies the record, as an orientation does, none.
pub type CircuitPropagators = for<'a> fn(&Circuit<'a>, Graphs<'_, 'a>, &mut Installer<'_, 'a>);

impl<'a> Circuit<'a> {
    pub fn walk(&self) -> Walk<'a> {
        Walk { graph: self.closed, kind: self.kind }
    }
}

pub struct Precedences<'a> {
    pub graph: Graph,
    pub walk: Walk<'a>,
    pub pairs: &'a [(u32, u32)],
    /// Those posted on this graph before.
    pub older: Option<&'a Precedences<'a>>,
}
