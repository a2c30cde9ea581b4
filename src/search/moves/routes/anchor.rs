//! The node that stands for the depot of a circuit. Where no node is required, any of its own will do, and it moves on so that
//! none is tied to it.

use super::{Need, Routes};
use crate::graph::Link;
use crate::local_search::{Setting, Trial};
use crate::store::{Literal, View};
use crate::structure::Visit;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Anchor {
    Depot,
    /// A required node, whose loop is a circuit too.
    WithLoop(u32),
    /// It is chosen only while there is a route.
    Movable,
}

impl Routes<'_> {
    /// Chooses the depot among the nodes that have been read.
    pub(super) fn choose_anchor(&mut self, setting: &Setting, trial: &mut Trial) -> u32 {
        let walk = self.plan.legs.walk;
        let rank = |&node: &u32| (self.visits[node as usize].need as u8, trial.random.word());
        let depot = walk.depot().or_else(|| (0..walk.graph.nodes).min_by_key(rank)).unwrap_or(0);
        let is_loop = |link: &&Link| link.node == depot && !setting.view.is_false(walk.graph.arc(link.arc));
        self.anchor = match core::mem::replace(&mut self.visits[depot as usize].need, Need::Barred) {
            _ if walk.depot().is_some() || self.visit == Visit::All => Anchor::Depot,
            Need::Optional => Anchor::Movable,
            _ => walk
                .graph
                .leaving(depot)
                .iter()
                .find(is_loop)
                .map_or(Anchor::Depot, |link| Anchor::WithLoop(link.arc)),
        };
        depot
    }

    /// The literal that becomes true with the first route, and false without one.
    pub(super) fn opening(&self) -> Option<Literal> {
        let graph = &self.plan.legs.walk.graph;
        match self.anchor {
            Anchor::Depot => None,
            Anchor::WithLoop(arc) => Some(!graph.arc(arc)),
            Anchor::Movable => Some(graph.node(self.plan.depot)),
        }
    }

    /// Makes another node the depot of an empty plan.
    pub(super) fn set_anchor(&mut self, node: u32) {
        self.visits[self.plan.depot as usize].need = Need::Optional;
        self.visits[node as usize].need = Need::Barred;
        self.route_cost = self.visits[node as usize].cost;
        self.plan.reset(node, 1);
    }

    /// Starts the same circuit from another of its nodes, or an empty one from any.
    pub(super) fn shift_anchor(&mut self, trial: &mut Trial) {
        if self.anchor != Anchor::Movable {
            return;
        }
        self.moved.clear();
        self.moved.extend(self.plan.onward(self.plan.base(0)).map(|stop| self.plan.node(stop)));
        let len = self.moved.len();
        (1..len).for_each(|place| self.take(self.moved[place], trial));
        self.moved.rotate_left(trial.random.below(len as u32) as usize);
        let is_free = |&node: &u32| len == 1 && self.visits[node as usize].need == Need::Optional;
        self.set_anchor(Some(trial.random.below(self.plan.nodes)).filter(is_free).unwrap_or(self.moved[0]));
        (1..len).rev().for_each(|place| self.put(self.moved[place], self.plan.base(0), trial));
    }
}
