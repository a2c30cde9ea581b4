//! Graph variables.

use core::ops::Deref;

use super::{Literal, Store, View};
use crate::graph::{Adjacency, Link};

/// Consecutive Booleans that propagators watch as one. A model numbers its runs in the order made.
#[derive(Clone, Copy, Default)]
pub struct Run {
    pub id: u32,
    pub first: u32,
    pub len: u32,
}

impl Run {
    pub fn literal(self, index: u32) -> Literal {
        Literal::new(self.first + index, true)
    }

    /// The run that is `count` further on, among consecutive ones of one length.
    pub fn later(self, count: u32) -> Self {
        Self { id: self.id + count, first: self.first + count * self.len, len: self.len }
    }

    /// The position of a literal's Boolean, if it is in the run.
    pub fn index_of(self, literal: Literal) -> Option<u32> {
        Some(literal.boolean().wrapping_sub(self.first)).filter(|&index| index < self.len)
    }
}

/// Reads a table that has an item for each index, or one for all.
#[inline]
pub fn each<T: Copy>(table: &[T], index: u32) -> T {
    table[(index as usize).min(table.len() - 1)]
}

/// A fixed adjacency array with a Boolean a node and an arc. It is cheap to copy.
///
/// Each kind lies in two runs, of which the second is mostly empty. So a constraint can extend a
/// graph by nodes and arcs of its own, and still speak of the very same Booleans.
#[derive(Clone, Copy)]
pub struct GraphVar<'a> {
    pub adjacency: Adjacency<'a>,
    pub node_runs: [Run; 2],
    pub arc_runs: [Run; 2],
}

#[inline]
fn literal(&[first, second]: &[Run; 2], index: u32) -> Literal {
    debug_assert!(index < first.len + second.len, "a node or an arc of this graph");
    if index < first.len { first.literal(index) } else { second.literal(index - first.len) }
}

fn index_of(&[first, second]: &[Run; 2], literal: Literal) -> Option<u32> {
    first.index_of(literal).or_else(|| Some(first.len + second.index_of(literal)?))
}

impl<'a> GraphVar<'a> {
    pub fn new(adjacency: Adjacency<'a>, nodes: Run, arcs: Run) -> Self {
        Self { adjacency, node_runs: [nodes, Run::default()], arc_runs: [arcs, Run::default()] }
    }

    pub fn node(&self, node: u32) -> Literal {
        literal(&self.node_runs, node)
    }

    pub fn arc(&self, arc: u32) -> Literal {
        literal(&self.arc_runs, arc)
    }

    /// The node whose Boolean a literal speaks of, if any.
    pub fn node_by(&self, literal: Literal) -> Option<u32> {
        index_of(&self.node_runs, literal)
    }

    pub fn arc_of(&self, literal: Literal) -> Option<u32> {
        index_of(&self.arc_runs, literal)
    }

    /// Decides all open Booleans: `arcs` and their ends are chosen, and nothing else.
    pub fn choose_only(&self, store: &mut Store, arcs: impl Iterator<Item = u32> + Clone) {
        arcs.clone().flat_map(|arc| self.ends(arc)).for_each(|end| store.set_if_open(self.node(end)));
        arcs.for_each(|arc| store.set_if_open(self.arc(arc)));
        (0..self.arcs).for_each(|arc| store.set_if_open(!self.arc(arc)));
        (0..self.nodes).for_each(|node| store.set_if_open(!self.node(node)));
    }

    /// The links of `row` whose arcs are not forbidden.
    pub fn possible<'s>(&'s self, store: &'s impl View, row: &'s [Link]) -> impl Iterator<Item = Link> + 's {
        row.iter().copied().filter(|link| !store.is_false(self.arc(link.arc)))
    }

    /// The links of `row` whose arcs are chosen.
    pub fn chosen<'s>(&'s self, store: &'s impl View, row: &'s [Link]) -> impl Iterator<Item = Link> + 's {
        row.iter().copied().filter(|link| store.is_true(self.arc(link.arc)))
    }

    /// The possible arcs at a node, in either direction.
    pub fn around<'s>(&'s self, store: &'s impl View, node: u32) -> impl Iterator<Item = Link> + 's {
        self.incident(node).filter(|link| !store.is_false(self.arc(link.arc)))
    }

    pub fn chosen_nodes<'s>(&'s self, store: &'s impl View) -> impl Iterator<Item = u32> + 's {
        (0..self.nodes).filter(|&node| store.is_true(self.node(node)))
    }

    pub fn chosen_arcs<'s>(&'s self, store: &'s impl View) -> impl Iterator<Item = u32> + 's {
        (0..self.arcs).filter(|&arc| store.is_true(self.arc(arc)))
    }

    pub fn has_possible_loop(&self, store: &impl View, node: u32) -> bool {
        self.leaving(node).iter().any(|link| link.node == node && !store.is_false(self.arc(link.arc)))
    }

    /// The far ends of the possible arcs at `port`, loops aside.
    pub fn neighbours<'s>(&'s self, store: &'s impl View, port: u32) -> impl Iterator<Item = u32> + 's {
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
