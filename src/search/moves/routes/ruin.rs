//! Removes strings of stops that lie near each other (Christiaens and Vanden Berghe 2020), and offers the nodes round them.

use super::{Fleet, Need, Routes};
use crate::graph::NONE;
use crate::local_search::{Order, Pending, Trial};

/// The mean number of stops to remove, and the longest string. Half of a route may be one too, up to a greater length.
const REMOVED: u32 = 10;
const LONGEST: u32 = 10;
const LONGEST_HALF: u32 = 30;
/// The most nodes to offer that were left out before.
const OFFERED: u32 = 12;
/// In one step of so many, the first of those must go in.
const FORCED: u32 = 4;
/// Among so few routes, one may lose several strings.
const FEW_ROUTES: u32 = 2;

const ORDERS: [Order; 11] = {
    use Order::{Farthest, Largest, Nearest, Random};
    [Random, Random, Random, Random, Largest, Largest, Largest, Largest, Farthest, Farthest, Nearest]
};

impl Routes<'_> {
    pub(super) fn make_pending(&self, node: u32, order: Order, trial: &mut Trial) {
        let visit = &self.visits[node as usize];
        let priority = order.priority(visit.size, visit.remoteness, &mut trial.random);
        let node = self.plan.legs.walk.graph.node(node);
        trial.pending.push(Pending { node, is_forced: visit.need == Need::Required, priority });
    }

    /// Removes `len` stops round a node, in one string or with a few left standing among them.
    fn remove_string(&mut self, node: u32, len: u32, order: Order, trial: &mut Trial) {
        let spare = self.plan.routes[self.plan.at(node).route as usize].len - len;
        let is_split = len > 1 && trial.random.below(2) == 0;
        let standing = if is_split { (1 + trial.random.word().trailing_zeros()).min(spare) } else { 0 };
        let (whole, gap) = (len + standing, 1 + trial.random.below(len - 1));
        let ahead = self.plan.onward(node).take(1 + trial.random.below(whole) as usize).count() as u32;
        let mut stop = node;
        for _ in ahead..whole {
            stop = Some(self.plan.at(stop).previous).filter(|&it| it < self.plan.nodes).unwrap_or(stop);
        }
        for place in 0..whole {
            let next = self.plan.at(stop).next;
            if !(gap..gap + standing).contains(&place) {
                self.remove_stop(stop, trial);
                self.make_pending(stop, order, trial);
            }
            stop = next;
        }
    }

    /// Whether a node that is left out might be worth a detour.
    pub(super) fn is_tempting(&self, node: u32, trial: &mut Trial) -> bool {
        let visit = &self.visits[node as usize];
        visit.need == Need::Optional
            && visit.cost + trial.rows.price(&[self.plan.legs.walk.graph.node(node)])
                <= visit.cost.min(0.0) / -2.0
    }

    /// The seed and then its neighbours.
    fn round(&self, seed: u32, place: usize) -> Option<u32> {
        place.checked_sub(1).map_or(Some(seed), |place| self.plan.legs.near.of(seed).get(place).copied())
    }

    pub(super) fn ruin(&mut self, seed: u32, trial: &mut Trial) {
        let order = ORDERS[trial.random.below(ORDERS.len() as u32) as usize];
        let first = trial.pending.len();
        let mut offers =
            if self.plan.visited + 1 < self.plan.nodes { trial.random.below(OFFERED + 1) } else { 0 };
        let mut place = 0;
        while offers > 0
            && let Some(node) = self.round(seed, place)
        {
            if self.fleet != Fleet::Shrinking && !self.plan.has(node) && self.is_tempting(node, trial) {
                self.make_pending(node, order, trial);
                offers -= 1;
            }
            place += 1;
        }
        // Of a cluster that is worth the way, no single node may be.
        if let Some(offer) = trial.pending.get_mut(first).filter(|_| trial.random.below(FORCED) == 0) {
            (offer.is_forced, offer.priority) = (true, f32::MAX);
        }

        let stops = (self.plan.visited / self.plan.used.max(1)).max(1);
        let longest = stops.min(LONGEST).max(stops / 2).min(LONGEST_HALF);
        let removed = REMOVED.max(longest / 2);
        let mut strings = 1 + trial.random.below(1024 * 4 * removed / (1 + longest) - 1024) / 1024;
        let (mut ruined, mut place) = ([NONE; 4], 0);
        while strings > 0
            && let Some(node) = self.round(seed, place)
        {
            let route = self.plan.at(node).route;
            if route != NONE && (self.plan.used <= FEW_ROUTES || !ruined.contains(&route)) {
                let len = 1 + trial.random.below(longest.min(self.plan.routes[route as usize].len));
                self.remove_string(node, len, order, trial);
                (ruined[strings as usize % 4], strings) = (route, strings - 1);
            }
            place += 1;
        }
        trial.work += 2 * place as u64 + 8 * (trial.pending.len() - first) as u64;
    }
}
