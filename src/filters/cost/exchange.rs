//! A heuristic for trees with degree limits: a walk by single exchanges from the Lagrangian tree.
//!
//! It lowers the cost plus a price for each edge that a node has too many or too few. That price is the
//! node's multiplier, and a penalty that grows while a limit is broken.

use super::ascent::ONE;
use super::core::Core;
use crate::arena::{Carver, Stack};
use crate::graph::rows::Rows;
use crate::graph::{Link, NONE, Random};

/// Stands for a chosen edge, which cannot be exchanged.
const FIXED: u32 = NONE - 1;

#[derive(Clone, Copy)]
struct Node {
    /// The edge to the parent, by its place in the core.
    up: Link,
    seen: u32,
}

pub struct Exchange<'s> {
    nodes: &'s mut [Node],
    at: Rows<'s, Link>,
    queue: Stack<'s, u32>,
    /// The edges that may come in.
    support: Stack<'s, u32>,
    /// By the core's rows.
    degrees: &'s mut [i64],
    /// The edges too many or too few, in all.
    faults: i64,
    cost: i64,
    penalty: i64,
    stamp: u32,
    pub work: u64,
}

impl<'s> Exchange<'s> {
    pub fn new(carver: &mut Carver<'s>, nodes: usize) -> Self {
        Self {
            nodes: carver.filled(nodes, Node { up: Link { arc: NONE, node: NONE }, seen: 0 }),
            at: Rows::new(carver, nodes, 2 * nodes),
            queue: carver.stack(nodes),
            support: carver.stack(8 * nodes),
            degrees: carver.filled(nodes + 1, 0),
            faults: 0,
            cost: 0,
            penalty: 0,
            stamp: 0,
            work: 0,
        }
    }

    /// Starts from the core's certified tree. An edge may come in if it has a share, or rises by `reach` at most.
    pub fn load(&mut self, core: &Core, root: u32, reach: i64) {
        let open = core.priced.taken.iter().map(|&place| (place, core.ends[place as usize]));
        let tree = open.chain(core.fixed_ends.iter().map(|&ends| (FIXED, ends)));
        let links = tree.flat_map(|(arc, [a, b])| [(a, Link { arc, node: b }), (b, Link { arc, node: a })]);
        self.at.fill(self.nodes.len(), self.nodes[0].up, links);
        self.queue.push(root);
        while let Some(parent) = self.queue.pop() {
            for &Link { arc, node } in self.at.row(parent) {
                if node != self.nodes[parent as usize].up.node {
                    self.nodes[node as usize].up = Link { arc, node: parent };
                    self.queue.push(node);
                }
            }
        }
        let priced = &core.priced;
        let is_near = |&place: &usize| {
            priced.means[place] > ONE / 256
                || priced.is_taken(place)
                || priced.shape.rise(core.ends[place], priced.weights[place]) <= reach
        };
        let room = self.support.spare();
        self.support.extend((0..core.ids.len()).filter(is_near).take(room).map(|place| place as u32));
        self.faults = core.degree_rows().map(|row| Self::fault(core, row, 0).abs()).sum();
        priced.taken.iter().for_each(|&place| self.count(core, place, 1));
        self.work += 4 * (self.nodes.len() + core.ids.len()) as u64;
    }

    /// By how much a degree is above its range, or if negative below it.
    fn fault(core: &Core, row: u32, degree: i64) -> i64 {
        let [low, high] = core.ascent.rows[row as usize].range;
        degree - degree.max(low).min(high)
    }

    fn count(&mut self, core: &Core, place: u32, sign: i64) {
        self.cost += sign * core.priced.costs[place as usize];
        for row in core.priced.ports[place as usize] {
            let degree = &mut self.degrees[row as usize];
            self.faults +=
                Self::fault(core, row, *degree + sign).abs() - Self::fault(core, row, *degree).abs();
            *degree += sign;
        }
    }

    /// What adding an edge, with `sign` 1, or dropping it, with -1, changes.
    #[inline]
    fn change(&self, core: &Core, place: u32, sign: i64) -> i64 {
        let priced = |row: u32| {
            let (degree, best) = (self.degrees[row as usize], core.ascent.rows[row as usize].best());
            let [before, after] = [degree, degree + sign].map(|degree| Self::fault(core, row, degree));
            (after.abs() - before.abs()) * (self.penalty + ((after + before).signum() * best).max(0))
        };
        sign * core.priced.weights[place as usize]
            + core.priced.ports[place as usize].map(priced).iter().sum::<i64>()
    }

    /// The lowest node above both, found by climbing from each in turn.
    fn meeting(&mut self, mut climbers: [u32; 2]) -> u32 {
        self.stamp += 1;
        loop {
            if let Some(node) = self.nodes.get_mut(climbers[0] as usize) {
                if core::mem::replace(&mut node.seen, self.stamp) == self.stamp {
                    return climbers[0];
                }
                climbers[0] = node.up.node;
            }
            climbers.swap(0, 1);
            self.work += 3;
        }
    }

    /// Brings an edge in, if some edge on its cycle can go for a change below `tolerance`.
    fn exchange(&mut self, core: &Core, place: u32, is_directed: bool, tolerance: i64) {
        let ends = core.ends[place as usize];
        if ends.iter().any(|&end| self.nodes[end as usize].up.arc == place) {
            return;
        }
        let (top, gain) = (self.meeting(ends), self.change(core, place, 1));
        self.count(core, place, 1);
        let mut best = (tolerance - gain, NONE, 0);
        for (side, mut node) in ends.into_iter().enumerate().take(if is_directed { 1 } else { 2 }) {
            while node != top {
                let Link { arc, node: parent } = self.nodes[node as usize].up;
                if arc != FIXED {
                    best = best.min((self.change(core, arc, -1), node, side));
                }
                node = if is_directed { top } else { parent };
            }
        }
        let (_, last, side) = best;
        let Some(dropped) = self.nodes.get(last as usize).map(|node| node.up.arc) else {
            return self.count(core, place, -1);
        };
        self.count(core, dropped, -1);
        let (mut node, mut up) = (ends[side], Link { arc: place, node: ends[1 - side] });
        while up.node != last {
            let old = core::mem::replace(&mut self.nodes[node as usize].up, up);
            (node, up) = (old.node, Link { arc: old.arc, node });
        }
    }

    /// The open edges of the tree, by their places in the core.
    pub fn tree(&self) -> impl Iterator<Item = u32> + Clone {
        self.nodes.iter().map(|node| node.up.arc).filter(|&place| place < FIXED)
    }

    /// Tries each edge once, or until it has done `last` work, and tells `found` of each tree that keeps the limits
    /// and costs less than `best`. The core's weights hold no prices of degrees. Returns whether it ends in such limits.
    pub fn sweep(
        &mut self,
        core: &Core,
        (penalty, is_directed, last): (i64, bool, u64),
        random: &mut Random,
        best: &mut i64,
        mut found: impl FnMut(&Self),
    ) -> bool {
        self.penalty = penalty;
        random.shuffle(&mut self.support);
        let mut kept = (self.faults == 0 && self.cost < *best).then_some(self.cost);
        for turn in 0..self.support.len() {
            let noise = (penalty >> 10) * i64::from(random.below(256));
            if self.work < last {
                self.exchange(core, self.support[turn], is_directed, noise);
            }
            // Reporting takes a sweep of the nodes, so of a run of gains only some are.
            kept = (self.faults == 0 && self.cost < *best).then_some(self.cost);
            if let Some(cost) = kept.filter(|_| turn % (1 + self.nodes.len() / 64) == 0) {
                *best = cost;
                found(self);
            }
        }
        if let Some(cost) = kept.filter(|cost| cost < best) {
            *best = cost;
            found(self);
        }
        self.faults == 0
    }
}
