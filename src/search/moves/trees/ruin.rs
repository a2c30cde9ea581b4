//! Cuts the nodes round a seed off their parents. Some steps also cut off their children, or the tops of their branches.

use super::Trees;
use super::hanging::LEAST_EFFORT;
use crate::graph::NONE;
use crate::local_search::{Order, Pending, Trial};
use crate::search::moves::forest::draw_limit;

/// The most nodes at which a step cuts.
const BALL: u32 = 12;
/// The most children that one of those loses, unless it is the seed.
const FEW_CHILDREN: u32 = 4;

const ORDERS: [Order; 6] = {
    use Order::{Farthest, Largest, Nearest, Random};
    [Random, Random, Largest, Largest, Farthest, Nearest]
};

impl Trees<'_> {
    pub(super) fn make_pending(&self, node: u32, order: Order, trial: &mut Trial) {
        let (size, remoteness) = (self.quantities.size(node) as f32, self.exits[node as usize].remoteness);
        let priority = order.priority(size, remoteness, &mut trial.random);
        trial.pending.push(Pending { node: self.forest.graph.node(node), is_forced: true, priority });
        trial.work += 16;
    }

    /// Makes a node an orphan, unless its arc is required. Returns whether it has.
    fn cut(&mut self, node: u32, trial: &mut Trial) -> bool {
        let arc = self.forest.at(node).up.arc;
        let may_cut = arc != NONE && !self.forest.is_required(arc);
        if may_cut {
            self.quantities.carry(&self.forest, node, -1.0, trial);
            self.forest.detach(node, trial);
            self.orphans.push(node);
        }
        may_cut
    }

    /// The child of a root that is above a node.
    fn gate_above(&self, node: u32, trial: &mut Trial) -> Option<u32> {
        let above = self.forest.upwards(node).skip(1).inspect(|_| trial.work += 1);
        let [gate, top] = above.fold([NONE; 2], |[_, last], node| [last, node]);
        (gate != NONE && !self.forest.is_orphan(top)).then_some(gate)
    }

    pub(super) fn ruin(&mut self, seed: u32, trial: &mut Trial) {
        let random = &mut trial.random;
        let order = ORDERS[random.below(ORDERS.len() as u32) as usize];
        self.effort = draw_limit(LEAST_EFFORT, random);
        let [shuns_orphans, isolates, cuts_gates] = [(); 3].map(|()| random.below(2) == 0);
        self.shuns_orphans = shuns_orphans && self.quantities.has_depths();
        let size = 1 + random.below(BALL);
        self.ways.list_ball(seed, size as usize, &mut self.list, trial);
        // One that an earlier step could not hang gets another try.
        self.orphans.clear();
        self.orphans.extend(self.list.iter().copied().filter(|&node| self.forest.is_orphan(node)));
        for place in 0..self.list.len() {
            let node = self.list[place];
            if let Some(gate) = cuts_gates.then(|| self.gate_above(node, trial)).flatten() {
                self.cut(gate, trial);
            }
            self.cut(node, trial);
            if isolates
                && self.forest.is_orphan(node)
                && (place == 0 || self.forest.at(node).children <= FEW_CHILDREN)
            {
                while self.forest.at(node).children > 0 && self.cut(self.forest.at(node).first_child, trial) {
                }
            }
        }
        self.orphans.iter().for_each(|&orphan| self.make_pending(orphan, order, trial));
    }
}
