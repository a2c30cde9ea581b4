//! How many more groups of nodes it takes to give each chosen node a neighbour: a hitting set, estimated from below.

use crate::arena::{Carver, Stack};
use crate::engine::Why;
use crate::graph::hitting::Hitting;
use crate::propagators::common::cut::cite_closed;
use crate::store::{GraphVar, View};

pub struct Neighbours<'s> {
    hitting: Hitting<'s>,
    /// The node of each set.
    needy: Stack<'s, u32>,
    /// Whether the disjoint sets alone account for the estimate.
    is_packed: bool,
}

impl<'s> Neighbours<'s> {
    pub fn new(carver: &mut Carver<'s>, graph: &GraphVar) -> Self {
        Self {
            hitting: Hitting::new(carver, graph.nodes as usize, 2 * graph.arcs as usize),
            needy: carver.stack(graph.nodes as usize),
            is_packed: false,
        }
    }

    /// What `count` costs.
    pub fn work(graph: &GraphVar) -> u64 {
        2 * u64::from(graph.nodes + graph.arcs)
    }

    /// The groups that are needed besides those that are held.
    pub fn count(
        &mut self,
        store: &impl View,
        graph: &GraphVar,
        group: impl Fn(u32) -> u32,
        is_held: impl Fn(u32) -> bool,
    ) -> u32 {
        for node in graph.chosen_nodes(store) {
            let groups = || graph.around(store, node).map(|link| group(link.node));
            if !groups().any(&is_held) {
                self.hitting.push(groups());
                self.needy.push(node);
            }
        }
        let (packed, frequent) = (self.hitting.pack(), self.hitting.by_frequency());
        self.is_packed = packed >= frequent;
        packed.max(frequent)
    }

    /// Whether a group can be among so few.
    pub fn may_count(&self, group: u32) -> bool {
        if self.is_packed { self.hitting.is_packed(group) } else { self.hitting.is_in_any(group) }
    }

    /// Cites that so many of the groups that may count are needed. `counted` is what `count` saw.
    ///
    /// The estimate can fall as the domains narrow, so a reason repeats it on those that the pass began with.
    pub fn cite(&self, why: &Why, graph: &GraphVar, counted: &impl View) -> Option<()> {
        let mut used = (0..)
            .zip(self.needy.iter())
            .filter(|&(set, _)| !self.is_packed || self.hitting.is_set_packed(set));
        used.try_for_each(|(_, &node)| {
            why.cite(graph.node(node));
            cite_closed(why, graph, graph.incident(node).filter(|link| counted.is_false(graph.arc(link.arc))))
        })
    }
}
