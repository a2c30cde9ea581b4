//! The random part of a step, and the trimming of ends that do not pay.

use super::Pieces;
use super::paths::LEAST_EFFORT;
use crate::graph::NONE;
use crate::local_search::{Moves, Trial};
use crate::search::moves::forest::{Node, Pointing, draw_limit, fraction};

/// The most nodes round a seed, and the most cuts among them.
const BALL: u32 = 24;
const CUTS: u32 = 6;
/// One in so many steps removes the nodes at which it cuts.
const WIPE: u32 = 4;
/// The top is never an orphan, so one in so many steps gives the tree another.
const NEW_TOP: u32 = 64;
/// A piece that may lie anywhere begins anew after so many steps for each of its nodes.
const JUMP: u32 = 16;
/// The most tries at a node on the border.
const DRAWS: usize = 8;
/// Half of the steps overstate each length by up to this part.
const NOISE: f64 = 0.25;

impl Pieces<'_> {
    /// Cuts a node off its parent, which it returns.
    fn cut(&mut self, node: u32, trial: &mut Trial) -> u32 {
        let parent = self.forest.detach(node, trial).node;
        self.orphans.extend((parent != NONE).then_some(node));
        parent
    }

    /// Leaves a node out, and orphans its children.
    fn remove(&mut self, node: u32, trial: &mut Trial) {
        self.forest.detach(node, trial);
        while self.forest.at(node).children > 0 {
            self.cut(self.forest.at(node).first_child, trial);
        }
        self.forest.set_node(node, false, trial);
    }

    pub(super) fn leave_all_out(&mut self, trial: &mut Trial) {
        self.members.iter().for_each(|&node| _ = self.forest.detach(node, trial));
        self.members.iter().for_each(|&node| self.forest.set_node(node, false, trial));
    }

    /// Removes the end of a tree for as long as that does not pay.
    fn trim(&mut self, mut node: u32, trial: &mut Trial) {
        while node != NONE && node != self.spared && self.is_optional(node) {
            let state @ Node { is_in, up, first_child, .. } = *self.forest.at(node);
            if !is_in || state.degree() > 1 || self.is_shared(node) {
                return;
            }
            let (next, arc) = if first_child == NONE {
                (up.node, up.arc)
            } else {
                (first_child, self.forest.at(first_child).up.arc)
            };
            if self.charge_with(node, arc, trial) < 0.0
                || next != NONE && self.forest.strain(next, [-1, -1]) > 0.0
            {
                return;
            }
            self.remove(node, trial);
            node = next;
        }
    }

    /// Trims at the nodes that were changed from the `first` on.
    fn trim_from(&mut self, first: usize, trial: &mut Trial) {
        for place in first..self.forest.nodes.log.len() {
            self.trim(self.forest.nodes.log[place].0, trial);
            trial.work += 1;
        }
    }

    /// Ends a step. A seed that gains is left for later steps to build on.
    pub(super) fn trim_changed(&mut self, trial: &mut Trial) {
        if self.spared != NONE && self.charge(self.spared, trial) >= 0.0 {
            self.spared = NONE;
        }
        self.trim_from(0, trial);
    }

    /// A node of the piece. If it is shared, mostly one on the border.
    fn draw_member(&self, trial: &mut Trial) -> Option<u32> {
        let mut member = None;
        for _ in 0..DRAWS {
            let node = *self.members.get(trial.random.below(self.members.len() as u32) as usize)?;
            (member, trial.work) = (Some(node), trial.work + 4);
            let mut near = self.ways.up(node).iter().take(LEAST_EFFORT);
            if !self.is_shared(node) || near.any(|way| !self.forest.has(way.link.node)) {
                break;
            }
        }
        member
    }

    /// A node of the piece, one beside it, or any.
    fn draw_seed(&self, trial: &mut Trial) -> u32 {
        let (member, random) = (self.draw_member(trial), &mut trial.random);
        let (kind, any) = (random.below(8), random.below(self.forest.graph.nodes));
        let Some(member) = member else {
            return any;
        };
        let ways = self.ways.down(member);
        let rank = random.below(ways.len() as u32 + 1);
        match (kind, ways.get(random.below(rank + 1) as usize)) {
            _ if self.is_shared(member) => member,
            (0, _) => any,
            (1..4, Some(way)) => way.link.node,
            _ => member,
        }
    }

    /// Takes the seed out, or in unless it is dear.
    fn flip(&mut self, seed: u32, trial: &mut Trial) {
        if self.forest.has(seed) {
            if trial.random.below(2) == 0 {
                self.remove(seed, trial);
                self.banned = seed;
            }
        } else if !self.is_taken(seed, trial)
            && self.charge(seed, trial) <= self.typical * fraction(&mut trial.random)
        {
            self.forest.set_node(seed, true, trial);
            self.orphans.push(seed);
            self.spared = seed;
        }
    }

    /// Cuts the tree in the ball, and where earlier cuts have been trimmed back to.
    fn cut_around(&mut self, trial: &mut Trial) {
        let (wipes, mut place) = (trial.random.below(WIPE) == 0, 0);
        for _ in 0..trial.random.below(CUTS + 1) {
            let changed = &self.forest.nodes.log;
            let (first, earlier) =
                (changed.len(), changed.get(trial.random.below(2 * changed.len() as u32) as usize));
            let node = earlier.map(|it| it.0).filter(|&node| self.forest.has(node)).or_else(|| {
                place += self.ball[place..].iter().position(|&node| self.forest.has(node))? + 1;
                Some(self.ball[place - 1])
            });
            let Some(node) = node else { return };
            let Node { up, first_child, .. } = *self.forest.at(node);
            let child = if up.node == NONE { first_child } else { node };
            if wipes && self.is_optional(node) && node != self.spared {
                self.remove(node, trial);
                self.trim_from(first, trial);
            } else if child != NONE && !self.forest.is_required(self.forest.at(child).up.arc) {
                let parent = self.cut(child, trial);
                [parent, child].into_iter().for_each(|end| self.trim(end, trial));
            }
        }
    }

    pub(super) fn ruin_and_rejoin(&mut self, near: Option<u32>, trial: &mut Trial) {
        let members = self.members.len() as u32;
        if self.forest.pointing == Pointing::Either && members > 0 && trial.random.below(NEW_TOP) == 0 {
            self.forest.evert(self.members[trial.random.below(members) as usize], |edge| edge, trial);
            self.conclude(true, trial);
        }
        self.effort = draw_limit(LEAST_EFFORT, &mut trial.random);
        self.noise = NOISE * f64::from(trial.random.below(2));
        let jumps =
            self.is_free && near.is_none() && trial.random.below(JUMP.saturating_mul(members + 1)) == 0;
        let seed = match near {
            Some(seed) => seed,
            None if jumps => trial.random.below(self.forest.graph.nodes),
            None => self.draw_seed(trial),
        };
        if jumps {
            self.leave_all_out(trial);
        }
        if self.is_optional(seed) && (near.is_none() || self.forest.has(seed)) {
            self.flip(seed, trial);
            self.trim_from(0, trial);
        }
        self.ways.list_ball(seed, 2 + trial.random.below(BALL) as usize, &mut self.ball, trial);
        self.cut_around(trial);

        trial.random.shuffle(&mut self.orphans);
        while let Some(orphan) = self.orphans.pop() {
            if self.forest.totals.orphans > 1 && self.forest.is_orphan(orphan) && !self.rejoin(orphan, trial)
            {
                return self.conclude(false, trial);
            }
        }
        self.forest.nodes.log.iter().filter(|it| it.1.is_in).for_each(|it| self.ball.insert(it.0));
        self.ball.iter().for_each(|&node| self.offer_anyhow(node, trial));
        trial.work += 32 + self.ball.len() as u64;
    }
}
