//! Grows sets node by node, and notes those that have fewer visits than their demand needs.
//!
//! One rule takes the node that is most tightly tied to the set. The other *sweeps* the nodes by their distance from a seed, less a
//! part of that from the depot. Its sets are round, so the program cannot get round their rows by a small change.

use super::super::LEAST_VIOLATION;
use crate::arena::{Carver, Stack};
use crate::rows::Call;

/// Most sets are grown to so many visits, and twice as many half as often.
const VISITS: u32 = 4;
/// A set is noted for each range of needs, whose ends have this ratio.
const SPACING: f32 = 1.25;
/// The parts of the distance from the depot that a sweep takes off.
const PULLS: [f32; 7] = [0.0, 0.5, 0.8, 1.0, 1.25, 2.0, 4.0];
const RINGS: f32 = 1e6;
/// How far below its need a set is trimmed.
const NEAR: f32 = 0.5;

/// Takes a set, with an array that is all false.
pub type Add<'f, 'c, 'a> = &'f mut dyn FnMut(&[u32], &mut [bool], &mut Call<'c, 'a>);

#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum State {
    #[default]
    Far,
    Border,
    Member,
    /// It has left this set.
    Dropped,
    Depot,
}

#[derive(Clone, Copy, Default)]
struct Node {
    /// Its arcs with the set's nodes.
    tie: f32,
    demand: f32,
    capacity: f32,
    remoteness: f32,
    state: State,
}

pub struct Growth<'s> {
    nodes: &'s mut [Node],
    seeds: Stack<'s, u32>,
    /// The nodes that are not far, those in the set, those on its border, and the most broken set of the range.
    met: Stack<'s, u32>,
    members: Stack<'s, u32>,
    border: Stack<'s, u32>,
    best: Stack<'s, u32>,
    /// The nodes of a sweep, the next one last.
    order: Stack<'s, (f32, u32)>,
    inside: &'s mut [bool],
    /// The set's demand and capacity, and its nodes less the arcs within it.
    demand: f32,
    capacity: f32,
    visits: f32,
}

impl<'s> Growth<'s> {
    pub fn new(carver: &mut Carver<'s>, nodes: usize) -> Self {
        let [seeds, met, members, border, best] = [(); 5].map(|()| carver.stack(nodes));
        let (order, inside, nodes) =
            (carver.stack(nodes), carver.filled(nodes, false), carver.filled(nodes, Node::default()));
        Self {
            nodes,
            seeds,
            met,
            members,
            border,
            best,
            order,
            inside,
            demand: 0.0,
            capacity: 0.0,
            visits: 0.0,
        }
    }

    /// Takes each node's demand and capacity. No set has the depot.
    pub fn load(&mut self, sizes: impl Iterator<Item = [f32; 2]>, depot: Option<u32>, call: &mut Call) {
        self.nodes.iter_mut().zip(sizes).for_each(|(node, size)| [node.demand, node.capacity] = size);
        if let Some(depot) = depot.filter(|_| !self.nodes.is_empty()) {
            self.nodes[depot as usize].state = State::Depot;
            for link in call.part.graph.entering(depot) {
                self.nodes[link.node as usize].remoteness = (call.cost)(link.arc) as f32;
            }
        }
        self.seeds.extend((0..self.nodes.len() as u32).filter(|&node| Some(node) != depot));
        call.random.shuffle(&mut self.seeds);
        call.work += 8 * self.nodes.len() as u64;
    }

    /// The visits that a demand needs.
    fn need(&self, demand: f32) -> f32 {
        (demand / self.capacity + (1.0 - 1e-5)) as u32 as f32
    }

    fn meet(&mut self, node: u32) {
        if self.nodes[node as usize].state == State::Far {
            self.nodes[node as usize].state = State::Border;
            self.met.push(node);
            self.border.push(node);
        }
    }

    /// Takes a node in, with `sign` 1, or out, with -1.
    fn shift(&mut self, node: u32, sign: f32, call: &mut Call) {
        let own = &mut self.nodes[node as usize];
        own.state = if sign > 0.0 { State::Member } else { State::Dropped };
        (self.demand, self.visits) = (self.demand + sign * own.demand, self.visits + sign * (1.0 - own.tie));
        self.capacity = self.capacity.max(own.capacity);
        for spoke in call.spokes(node) {
            self.nodes[spoke.node as usize].tie += sign * spoke.value;
            self.meet(spoke.node);
        }
        call.work += 8 + call.spokes(node).len() as u64;
    }

    /// Drops the loosely tied nodes that the set's need does not rest on.
    fn trim(&mut self, call: &mut Call) {
        let need = self.need(self.demand);
        for place in (0..self.members.len()).rev() {
            let node = self.members[place];
            let Node { tie, demand, .. } = self.nodes[node as usize];
            if tie < 1.0 - LEAST_VIOLATION
                && self.need(self.demand - demand) == need
                && self.members.len() > 1
            {
                self.shift(node, -1.0, call);
                self.members[place] = self.members[self.members.len() - 1];
                self.members.pop();
            }
        }
        call.work += self.members.len() as u64 / 2;
    }

    /// Takes the node off the border whose tie is greatest, with so much for each share of the capacity that it needs.
    fn tightest(&mut self, greed: f32, call: &mut Call) -> Option<u32> {
        let (nodes, rate, mut best) = (&*self.nodes, greed / self.capacity, (f32::MIN, 0));
        for (place, &node) in self.border.iter().enumerate() {
            let score = nodes[node as usize].tie + rate * nodes[node as usize].demand;
            best = if score > best.0 { (score, place) } else { best };
        }
        call.work += self.border.len() as u64 / 2;
        let last = self.border.len().checked_sub(1)?;
        self.border.swap(best.1, last);
        self.border.pop()
    }

    /// Grows a set by the nodes that `next` names, until it needs more than `most` visits.
    fn grow<'c, 'a>(
        &mut self,
        (most, spacing, trims): (f32, f32, bool),
        next: impl Fn(&mut Self, &mut Call) -> Option<u32>,
        call: &mut Call<'c, 'a>,
        add: Add<'_, 'c, 'a>,
    ) {
        (self.demand, self.capacity, self.visits) = (0.0, 1.0, 0.0);
        let (mut end, mut violation) = (0.0, LEAST_VIOLATION);
        loop {
            let node = next(self, call);
            if let Some(node) = node {
                self.meet(node);
                self.members.push(node);
                self.shift(node, 1.0, call);
            }
            let need = self.need(self.demand);
            if need > end || node.is_none() {
                if !self.best.is_empty() {
                    add(&self.best, self.inside, call);
                    self.best.clear();
                }
                (end, violation) = (need * spacing, LEAST_VIOLATION);
            }
            if need > most || node.is_none() {
                break;
            }
            if trims && need - self.visits > -NEAR {
                self.trim(call);
            }
            if need - self.visits > violation {
                violation = need - self.visits + LEAST_VIOLATION;
                self.best.replace(&self.members);
                call.work += self.members.len() as u64 / 8;
            }
        }
        while let Some(node) = self.met.pop() {
            self.nodes[node as usize] = Node { tie: 0.0, state: State::Far, ..self.nodes[node as usize] };
        }
        self.members.clear();
        self.border.clear();
    }

    /// Orders the seed's neighbours. With a great `pull`, the seed hardly matters.
    fn prepare_sweep(&mut self, seed: u32, pull: f32, call: &mut Call) {
        self.order.clear();
        self.order.push((f32::MIN, seed));
        self.inside[seed as usize] = true;
        for link in call.part.graph.leaving(seed) {
            let Node { remoteness, state, .. } = self.nodes[link.node as usize];
            if state != State::Depot && !core::mem::replace(&mut self.inside[link.node as usize], true) {
                self.order.push(((call.cost)(link.arc) as f32 - pull * remoteness, link.node));
            }
        }
        self.inside.fill(false);
        self.order.sort_unstable_by(|a, b| b.0.total_cmp(&a.0).then(a.1.cmp(&b.1)));
        call.work += 10 * call.part.graph.leaving(seed).len() as u64;
    }

    pub fn separate<'c, 'a>(&mut self, call: &mut Call<'c, 'a>, add: Add<'_, 'c, 'a>) {
        let mut swept = 0;
        while call.work < call.budget
            && let Some(seed) = self.seeds.pop()
        {
            let before = call.work;
            if 2 * swept <= call.work {
                // The first sweep gives all rings round the depot.
                let pull =
                    if swept == 0 { RINGS } else { PULLS[call.random.below(PULLS.len() as u32) as usize] };
                self.prepare_sweep(seed, pull, call);
                self.grow(
                    (f32::MAX, if swept == 0 { 1.0 } else { SPACING }, false),
                    |this, _| this.order.pop().map(|entry| entry.1),
                    call,
                    add,
                );
                swept += call.work - before;
            }
            let (most, greed) =
                (VISITS << call.random.word().trailing_zeros().min(16), call.random.below(3) as f32 / 2.0);
            self.meet(seed);
            self.grow((most as f32, SPACING, true), |this, call| this.tightest(greed, call), call, add);
        }
    }
}
