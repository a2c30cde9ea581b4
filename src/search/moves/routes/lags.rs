//! Precedences between two stops, and lags between their quantities.
//!
//! A lag `first + gap <= second` is split at a *threshold* into a window at each end, which the resource then keeps as it does
//! any other. The threshold is drawn anew whenever an end is inserted.

use super::plan::Plan;
use super::resources::Resources;
use crate::arena::{Carver, Stack};
use crate::graph::{NONE, Random};
use crate::local_search::{self, max, min};

/// The lags between quantities that there is room for, for each node.
const LAGS_A_NODE: usize = 2;
const ANY_RANK: [u32; 2] = [0, u32::MAX];

#[derive(Clone, Copy)]
struct Lag {
    ends: [u32; 2],
    /// The next lag at each end.
    next: [u32; 2],
    /// [`NONE`] for a precedence.
    resource: u32,
    gap: f64,
    /// The second quantity is no less, and the first with its gap no more. The other is that of the last step.
    threshold: f64,
    kept: f64,
}

impl Lag {
    fn side_of(&self, node: u32) -> usize {
        usize::from(self.ends[1] == node)
    }

    /// Whether on one route its first end comes first.
    fn orders(&self) -> bool {
        self.resource == NONE || self.gap > 0.0
    }
}

pub struct Lags<'a> {
    all: Stack<'a, Lag>,
    first: Stack<'a, u32>,
    /// Each stop's place on its route.
    ranks: Stack<'a, u32>,
    /// For each route, the ranks after which the node being priced may go: from the one, and below the other.
    allowed: Stack<'a, [u32; 2]>,
    /// The precedences that are broken.
    pub broken: u32,
    pub has_precedences: bool,
}

/// The lags at a node.
fn at<'s>(all: &'s [Lag], first: &[u32], node: u32) -> impl Iterator<Item = (usize, Lag)> + use<'s> {
    let get = |index: u32| Some((index as usize, *all.get(index as usize)?));
    core::iter::successors(get(first[node as usize]), move |(_, lag)| get(lag.next[lag.side_of(node)]))
}

impl<'a> Lags<'a> {
    pub fn new(
        carver: &mut Carver<'a>,
        pairs: usize,
        has_resources: bool,
        nodes: usize,
        routes: usize,
    ) -> Self {
        let lags = pairs.saturating_add(if has_resources { LAGS_A_NODE * nodes } else { 0 });
        Self {
            all: carver.stack(lags),
            first: carver.stack(nodes),
            ranks: carver.stack(nodes + routes),
            allowed: carver.stack(routes),
            broken: 0,
            has_precedences: false,
        }
    }

    pub fn is_empty(&self) -> bool {
        self.all.is_empty()
    }

    fn add(&mut self, ends: [u32; 2], resource: u32, gap: f64) {
        if self.all.spare() > 0 && ends[0] != ends[1] {
            let next =
                ends.map(|end| core::mem::replace(&mut self.first[end as usize], self.all.len() as u32));
            self.all.push(Lag { ends, next, resource, gap, threshold: 0.0, kept: 0.0 });
        }
    }

    /// Takes the precedences, and those of the `lags` that are within one resource.
    pub fn load(
        &mut self,
        plan: &Plan,
        resources: &Resources,
        pairs: impl Iterator<Item = (u32, u32)>,
        lags: &[local_search::Lag],
    ) {
        self.all.clear();
        self.first.refill(plan.nodes as usize, NONE);
        self.ranks.refill(plan.stops.len(), 0);
        self.allowed.refill(plan.routes.len(), ANY_RANK);
        pairs.for_each(|(first, second)| self.add([first, second], NONE, 0.0));
        (self.broken, self.has_precedences) = (0, !self.all.is_empty());
        for (index, resource) in (0..).zip(resources.all.iter()) {
            let quantities = resource.record.quantities;
            for (node, &quantity) in (0..).zip(quantities).filter(|it| it.0 != plan.depot) {
                let own = &lags[lags.partition_point(|lag| lag.first < quantity)..];
                for lag in own.iter().take_while(|lag| lag.first == quantity) {
                    if let Some(other) =
                        resources.node_of(index, lag.second).filter(|&other| other != plan.depot)
                    {
                        self.add([node, other], index, lag.gap as f64);
                    }
                }
            }
        }
    }

    pub fn rank(&mut self, plan: &Plan, from: u32) {
        for (rank, stop) in (self.ranks[from as usize]..).zip(plan.onward(from)) {
            self.ranks[stop as usize] = rank;
        }
    }

    /// The precedences that a node breaks, where it is.
    pub fn broken_at(&self, plan: &Plan, node: u32) -> u32 {
        let is_broken = |Lag { ends: [a, b], resource, .. }| {
            resource == NONE && plan.has(a) && plan.has(b) && self.ranks[a as usize] > self.ranks[b as usize]
        };
        at(&self.all, &self.first, node).filter(|&(_, lag)| is_broken(lag)).count() as u32
    }

    /// The other ends of a node's lags between quantities.
    pub fn partners(&self, node: u32) -> impl Iterator<Item = u32> {
        let lags = at(&self.all, &self.first, node).filter(|(_, lag)| lag.resource != NONE);
        lags.map(move |(_, lag)| lag.ends[1 - lag.side_of(node)])
    }

    /// Works out where a node may go, as far as its order tells. Returns the work, and whether its precedences leave a place.
    pub fn confine(&mut self, plan: &Plan, node: u32) -> (u64, bool) {
        self.allowed.fill(ANY_RANK);
        let mut work = self.allowed.len() as u64 / 8;
        for (_, lag) in at(&self.all, &self.first, node) {
            let (side, other) = (lag.side_of(node), lag.ends[1 - lag.side_of(node)]);
            if lag.orders() && plan.has(other) {
                let ([low, high], rank) =
                    (&mut self.allowed[plan.at(other).route as usize], self.ranks[other as usize]);
                if side == 1 { *low = rank.max(*low) } else { *high = rank.min(*high) }
            }
            work += 3;
        }
        let [low, high] = self.allowed[0];
        if low >= high {
            self.allowed[0] = ANY_RANK;
        }
        (work, low < high)
    }

    #[inline]
    pub fn allows(&self, after: u32, route: u32) -> bool {
        let [low, high] = self.allowed[route as usize];
        (low..high).contains(&self.ranks[after as usize])
    }

    /// Sets a node's windows: by the thresholds if it is on a route, and else by all that the other ends allow. With `only_low`
    /// they are left open above.
    pub fn set_windows(&self, plan: &Plan, resources: &mut Resources, node: u32, only_low: bool) {
        for resource in 0..resources.all.len() {
            let mut window = resources.label(resource, node).bounds;
            for (_, lag) in
                at(&self.all, &self.first, node).filter(|(_, lag)| lag.resource == resource as u32)
            {
                let (side, other) = (lag.side_of(node), lag.ends[1 - lag.side_of(node)]);
                let label = resources.label(resource, other);
                let loosest = [label.after.high, label.before.low + lag.gap][side];
                let threshold = if plan.has(node) { lag.threshold } else { loosest };
                match side {
                    _ if !plan.has(other) => {}
                    0 if only_low => {}
                    0 => window[1] = min(window[1], threshold - lag.gap),
                    _ => window[0] = max(window[0], threshold),
                }
            }
            resources.set_window(resource, node, window);
        }
    }

    /// Draws the thresholds at a node that has been inserted, from the values that both ends can have.
    pub fn draw(&mut self, plan: &Plan, resources: &Resources, node: u32, random: &mut Random) {
        // One draw for all, so that two lags that make an equation agree.
        let share = f64::from(random.word()) / f64::from(u32::MAX);
        let mut index = self.first[node as usize];
        while let Some(lag) = self.all.get_mut(index as usize) {
            if lag.resource != NONE && lag.ends.iter().all(|&end| plan.has(end)) {
                let [first, second] = lag.ends.map(|end| resources.label(lag.resource as usize, end));
                let low = max(first.before.low + lag.gap, min(second.before.low, first.after.high + lag.gap));
                let high = min(second.after.high, max(first.after.high + lag.gap, low));
                lag.threshold = (low + share * (high - low)) as i64 as f64;
            }
            index = lag.next[lag.side_of(node)];
        }
    }

    /// Keeps the thresholds at a node, or takes them back.
    pub fn conclude(&mut self, node: u32, keeps: bool) {
        let mut index = self.first[node as usize];
        while let Some(lag) = self.all.get_mut(index as usize) {
            if keeps {
                lag.kept = lag.threshold
            } else {
                lag.threshold = lag.kept
            }
            index = lag.next[lag.side_of(node)];
        }
    }

    /// Moves each threshold to the least that its first end allows. Returns whether any has moved.
    pub fn follow_first_ends(&mut self, plan: &Plan, resources: &Resources) -> bool {
        let mut has_moved = false;
        for lag in self.all.iter_mut().filter(|lag| lag.resource != NONE && plan.has(lag.ends[0])) {
            lag.kept = resources.label(lag.resource as usize, lag.ends[0]).before.low + lag.gap;
            has_moved |= core::mem::replace(&mut lag.threshold, lag.kept) != lag.kept;
        }
        has_moved
    }

    pub fn forget_thresholds(&mut self) {
        self.all.iter_mut().for_each(|lag| lag.threshold = f64::MIN);
    }

    pub fn has_thresholds(&self) -> bool {
        self.all.last().is_some_and(|lag| lag.resource != NONE)
    }
}
