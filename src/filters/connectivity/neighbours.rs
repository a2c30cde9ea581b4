//! How many more groups of nodes it takes to give each chosen node a neighbour: a hitting set, estimated from below.

use crate::arena::Carver;
use crate::graph::hitting::Hitting;
use crate::store::{GraphVar, Store};

pub struct Neighbours<'s> {
    hitting: Hitting<'s>,
    /// Whether the disjoint sets alone account for the estimate.
    is_packed: bool,
}

impl<'s> Neighbours<'s> {
    pub fn new(carver: &mut Carver<'s>, graph: &GraphVar) -> Self {
        Self {
            hitting: Hitting::new(carver, graph.nodes as usize, 2 * graph.arcs as usize),
            is_packed: false,
        }
    }

    /// The groups that are needed besides those that are held.
    pub fn count(
        &mut self,
        store: &mut Store,
        graph: &GraphVar,
        group: impl Fn(u32) -> u32,
        is_held: impl Fn(u32) -> bool,
    ) -> u32 {
        for node in graph.chosen_nodes(store) {
            let groups = || graph.around(store, node).map(|link| group(link.node));
            if !groups().any(&is_held) {
                self.hitting.push(groups());
            }
        }
        store.work += 2 * u64::from(graph.nodes + graph.arcs);
        let (packed, frequent) = (self.hitting.pack(), self.hitting.by_frequency());
        self.is_packed = packed >= frequent;
        packed.max(frequent)
    }

    /// Whether a group can be among so few.
    pub fn may_count(&self, group: u32) -> bool {
        if self.is_packed { self.hitting.is_packed(group) } else { self.hitting.is_in_any(group) }
    }
}
