//! The nodes round which one cycle of the annealing ruins. A few routes that lie together cool down sooner than all, and their
//! legs stay in the cache.

use super::Routes;
use crate::local_search::{Trial, tune};

/// A region has room for at least so many routes, or else takes no route whole.
const ROUTES: u32 = 3;
/// It grows by so many neighbours of each of its nodes.
const NEIGHBOURS: usize = 10;

impl Routes<'_> {
    fn add_to_region(&mut self, node: u32, size: u32) {
        let route = self.plan.routes.get(self.plan.at(node).route as usize);
        let (first, len) = match route.filter(|route| route.len <= size / tune(24, ROUTES as f64) as u32) {
            Some(route) => (self.plan.at(self.plan.base(self.plan.at(node).route)).next, route.len),
            None => (node, 1),
        };
        for node in self.plan.onward(first).take(len as usize) {
            if core::mem::replace(&mut self.seen[node as usize], self.stamp) != self.stamp {
                self.region.push(node);
            }
        }
    }

    /// Chooses about so many nodes round a random one.
    pub(super) fn choose_region(&mut self, size: u32, trial: &mut Trial) {
        self.region.clear();
        self.stamp = self.stamp.wrapping_add(1);
        for place in 0..size as usize {
            if place >= self.region.len() {
                self.add_to_region(trial.random.below(self.plan.nodes), size);
            }
            let Some(&node) = self.region.get(place) else { break };
            for rank in 0..self.plan.legs.near.of(node).len().min(NEIGHBOURS) {
                let other = self.plan.legs.near.of(node)[rank];
                if self.seen[other as usize] != self.stamp && self.region.len() < size as usize {
                    self.add_to_region(other, size);
                }
            }
        }
        trial.work += 32 * u64::from(size);
    }
}
