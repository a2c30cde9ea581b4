//! The graph of a circuit as it may be walked. An edge is two arcs here, so one rule serves both kinds.

use crate::engine::Subject;
use crate::graph::Link;
use crate::store::{GraphVar, Integer, View};

#[derive(Clone, Copy)]
pub enum Kind<'a> {
    Single,
    /// The virtual depot is the last node. The arcs to the starts come before `first_end`, and those
    /// from the ends from there on.
    Path {
        first_end: u32,
    },
    /// `count` is one term: the number of routes, times minus the arcs that each has at the depot's port.
    Routes {
        depot: u32,
        count: &'a [(Integer, i64)],
    },
}

#[derive(Clone, Copy)]
pub struct Walk<'a> {
    pub graph: GraphVar<'a>,
    pub kind: Kind<'a>,
}

impl Walk<'_> {
    /// The node that every cycle holds by definition.
    pub fn depot(&self) -> Option<u32> {
        if let Kind::Path { .. } = self.kind { Some(self.graph.nodes - 1) } else { self.shared_depot() }
    }

    /// The node that several cycles may hold.
    pub fn shared_depot(&self) -> Option<u32> {
        if let Kind::Routes { depot, .. } = self.kind { Some(depot) } else { None }
    }

    /// A node that every cycle holds, as things stand.
    pub fn anchor(&self, store: &impl View) -> Option<u32> {
        self.depot().or_else(|| (0..self.graph.nodes).find(|&node| store.is_true(self.graph.node(node))))
    }

    /// The fewest and the most cycles through a node.
    pub fn visits(&self, store: &impl View, node: u32) -> (u32, u32) {
        let clamp = |count: i64| count.clamp(0, self.graph.arcs.into()) as u32;
        match self.kind {
            Kind::Routes { depot, count } if node == depot => {
                (clamp(store.min(count[0].0)), clamp(store.max(count[0].0)))
            }
            _ => (1, 1),
        }
    }

    /// Whether some cycle leaves a chosen node, which could else take its loop or have no route.
    pub fn must_leave(&self, store: &impl View, node: u32) -> bool {
        self.visits(store, node).0 > 0 && !self.graph.has_possible_loop(store, node)
    }

    /// The integer that `visits` reads.
    pub fn subjects(&self) -> Option<Subject> {
        if let Kind::Routes { count, .. } = self.kind { Some(Subject::Integer(count[0].0)) } else { None }
    }

    /// Whether an arc between two nodes may be walked from `tail` to `head`, given that it is listed so.
    pub fn allows(&self, arc: u32, tail: u32, head: u32) -> bool {
        match self.kind {
            Kind::Path { first_end } if tail == self.graph.nodes - 1 => arc < first_end,
            Kind::Path { first_end } if head == self.graph.nodes - 1 => arc >= first_end,
            _ => tail != head,
        }
    }

    /// The ways in which an arc may be walked, as tail and head.
    pub fn ways(&self, arc: u32) -> impl Iterator<Item = [u32; 2]> {
        let [a, b] = self.graph.ends(arc);
        let both = [[a, b], [b, a]].into_iter().take(if self.graph.directed { 1 } else { 2 });
        both.filter(move |&[tail, head]| self.allows(arc, tail, head))
    }

    /// The possible steps from `node` to another.
    pub fn forward<'s>(&'s self, store: &'s impl View, node: u32) -> impl Iterator<Item = Link> + 's {
        self.graph
            .possible(store, self.graph.leaving(node))
            .filter(move |link| self.allows(link.arc, node, link.node))
    }

    /// The possible steps to `node` from another.
    pub fn backward<'s>(&'s self, store: &'s impl View, node: u32) -> impl Iterator<Item = Link> + 's {
        self.graph
            .possible(store, self.graph.entering(node))
            .filter(move |link| self.allows(link.arc, link.node, node))
    }
}
