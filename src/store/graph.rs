//! Graph variables.

use core::ops::Deref;

use super::{Graph, Literal, Store};
use crate::graph::{Adjacency, Link};

/// A run of Booleans that belongs to one graph: its nodes, then its arcs.
#[derive(Clone, Copy)]
pub struct Block {
    pub first: u32,
    pub nodes: u32,
    pub arcs: u32,
}

/// A fixed adjacency array with a Boolean a node and an arc. It is cheap to copy.
#[derive(Clone, Copy)]
pub struct GraphVar<'a> {
    pub handle: Graph,
    pub adjacency: Adjacency<'a>,
    pub block: Block,
}

impl<'a> GraphVar<'a> {
    pub fn node(&self, node: u32) -> Literal {
        Literal::new(self.block.first + node, true)
    }

    pub fn arc(&self, arc: u32) -> Literal {
        Literal::new(self.block.first + self.block.nodes + arc, true)
    }

    /// The links of `row` whose arcs are not forbidden.
    pub fn possible<'s>(&'s self, store: &'s Store, row: &'s [Link]) -> impl Iterator<Item = Link> + 's {
        row.iter().copied().filter(|link| !store.is_false(self.arc(link.arc)))
    }

    /// The far ends of the possible arcs at `port`, loops aside.
    pub fn neighbours<'s>(&'s self, store: &'s Store, port: u32) -> impl Iterator<Item = u32> + 's {
        let node = self.node_of(port);
        self.possible(store, self.row(port)).map(|link| link.node).filter(move |&other| other != node)
    }
}

impl<'a> Deref for GraphVar<'a> {
    type Target = Adjacency<'a>;

    fn deref(&self) -> &Adjacency<'a> {
        &self.adjacency
    }
}
