//! The order in which the first solution takes the nodes: the farthest that is left, then its neighbours until a route is full.

use super::{Need, Routes};
use crate::local_search::{Pending, Trial};

impl Routes<'_> {
    pub(super) fn make_all_pending(&mut self, trial: &mut Trial) {
        let (visits, graph) = (&mut self.visits, &self.plan.legs.walk.graph);
        self.moved.clear();
        self.moved.extend((0..self.plan.nodes).filter(|&node| visits[node as usize].need != Need::Barred));
        let remoteness = |node: u32| visits[node as usize].remoteness;
        self.moved.sort_unstable_by(|&a, &b| remoteness(b).total_cmp(&remoteness(a)).then(a.cmp(&b)));
        let mut priority = 0.0;
        for &seed in self.moved.iter() {
            let mut filled = 0.0;
            for &node in [seed].iter().chain(self.plan.legs.near.of(seed)) {
                let visit = &mut visits[node as usize];
                if visit.need == Need::Barred || visit.is_listed {
                    if node == seed { break } else { continue }
                }
                filled += self.resources.share_of(&self.plan, node);
                if filled > 1.0 && node != seed {
                    break;
                }
                (visit.is_listed, priority) = (true, priority - 1.0);
                trial.pending.push(Pending {
                    node: graph.node(node),
                    is_forced: visit.need == Need::Required,
                    priority,
                });
            }
        }
    }
}
