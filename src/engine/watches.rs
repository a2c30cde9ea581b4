//! Which filter hears of which change.

use super::Change;
use crate::arena::{Carver, Stack};
use crate::graph::NONE;
use crate::store::{Block, Event, Graph, Integer, Literal};

/// The kinds of change, as bits.
pub mod on {
    pub const NODE_CHOSEN: u8 = 1;
    pub const NODE_REMOVED: u8 = 2;
    pub const ARC_CHOSEN: u8 = 4;
    pub const ARC_REMOVED: u8 = 8;
    pub const ARCS: u8 = ARC_CHOSEN | ARC_REMOVED;
    pub const ANY: u8 = u8::MAX;
    /// Every change of a single literal or integer.
    pub(super) const VARIABLE: u8 = 16;
}

/// How a change reaches the filter.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Delivery {
    /// Through `notify`, and back through `undo`.
    Notify,
    /// It only wakes the filter, and not even that if the filter made it. So one run of such a
    /// filter must reach its own fixpoint.
    Wake,
}

#[derive(Clone, Copy)]
pub enum Subject {
    Graph(Graph),
    Integer(Integer),
    Literal(Literal),
}

#[derive(Clone, Copy)]
pub struct Watch {
    pub filter: u32,
    tag: u32,
    next: u32,
    kinds: u8,
    negated: bool,
    pub delivery: Delivery,
}

/// Linked lists of watches: one a graph, one an integer and, if any is watched alone, one a Boolean.
pub struct Watches<'a> {
    blocks: &'a [Block],
    of_graph: &'a mut [u32],
    of_integer: &'a mut [u32],
    of_boolean: &'a mut [u32],
    watches: Stack<'a, Watch>,
}

impl<'a> Watches<'a> {
    pub fn new(
        carver: &mut Carver<'a>,
        blocks: &'a [Block],
        [graphs, integers, booleans, watches]: [usize; 4],
    ) -> Self {
        Self {
            blocks,
            of_graph: carver.filled(graphs, NONE),
            of_integer: carver.filled(integers, NONE),
            of_boolean: carver.filled(booleans, NONE),
            watches: carver.stack(watches),
        }
    }

    pub fn add(&mut self, filter: u32, subject: Subject, tag: u32, kinds: u8, delivery: Delivery) {
        let (first, negated) = match subject {
            Subject::Graph(graph) => (&mut self.of_graph[graph.0 as usize], false),
            Subject::Integer(integer) => (&mut self.of_integer[integer.0 as usize], false),
            Subject::Literal(literal) => {
                (&mut self.of_boolean[literal.boolean() as usize], !literal.is_positive())
            }
        };
        let next = core::mem::replace(first, self.watches.len() as u32);
        self.watches.push(Watch { filter, tag, next, kinds, negated, delivery });
    }

    /// Visits the watches that ask for this event, or with `whole_scope` all that cover its variable.
    #[inline]
    pub fn each(&self, event: Event, whole_scope: bool, mut visit: impl FnMut(&Watch, Change)) {
        let mut walk = |first: u32, kind: u8, change: &dyn Fn(&Watch) -> Change| {
            let mut next = first;
            while let Some(watch) = self.watches.get(next as usize) {
                if watch.kinds & kind != 0 || whole_scope {
                    visit(watch, change(watch));
                }
                next = watch.next;
            }
        };
        match event {
            Event::Bound { old, new } => {
                let change = |watch: &Watch| Change::Bound {
                    tag: watch.tag,
                    upper: new.is_upper(),
                    old: old.limit(),
                    new: new.limit(),
                };
                walk(self.of_integer[new.integer().0 as usize], on::VARIABLE, &change);
            }
            Event::Literal(literal) => {
                let (boolean, chosen) = (literal.boolean(), literal.is_positive());
                let graph = self.blocks.partition_point(|block| block.first <= boolean).wrapping_sub(1);
                if let Some(block) = self.blocks.get(graph) {
                    let (node, removed) = (boolean - block.first, u8::from(!chosen));
                    let arc = node.wrapping_sub(block.nodes);
                    if node < block.nodes {
                        walk(self.of_graph[graph], on::NODE_CHOSEN << removed, &|_| Change::Node { node });
                    } else if arc < block.arcs {
                        walk(self.of_graph[graph], on::ARC_CHOSEN << removed, &|_| Change::Arc {
                            arc,
                            chosen,
                        });
                    }
                }
                if let Some(&first) = self.of_boolean.get(boolean as usize) {
                    let change =
                        |watch: &Watch| Change::Literal { tag: watch.tag, holds: chosen != watch.negated };
                    walk(first, on::VARIABLE, &change);
                }
            }
        }
    }
}
