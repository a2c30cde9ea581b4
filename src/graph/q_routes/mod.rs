//! A bound on routes under one resource, by *q-routes* (Christofides, Mingozzi and Toth 1981).
//!
//! A q-route keeps the resource's windows, and may come to a node again unless it turns straight back. Each node pays a *price*
//! to those that visit it, and each route has a last node of its own. So the prices, and the cheapest q-routes that end at different
//! nodes, add up to a bound. A subgradient method moves the prices, on a *core* of the arcs. Only a pass over all arcs gives a bound.

mod table;

pub use table::{Arc, MOST_COST, MOST_LEVELS};

use crate::arena::{Carver, Stack};
use table::Table;

/// A node's core begins with so many of its cheapest arcs, and gains those that a pass over all arcs has taken.
const FIRST_ARCS: usize = 14;
/// A price moves by at most this part of the mean of itself and all prices. The part grows with each gain, and shrinks after so many
/// passes without one.
const FIRST_STEP: f32 = 0.05;
const MOST_STEP: f32 = 0.25;
const GROWTH: f32 = 1.1;
const SHRINKING: f32 = 0.8;
const PATIENCE: u32 = 3;
/// A pass over all arcs gives it at least this back, for the arcs that are new.
const REVIVED_STEP: f32 = 0.004;
/// The weights of the latest subgradient in the running means of it and of its square, which scale each node's step (Kingma and Ba 2015).
const MEMORY: [f32; 2] = [0.4, 0.2];
/// Between two passes over all arcs come at least so many others. It ends once so many have gained less than this part of the bound.
const LEAST_PASSES: u32 = 16;
const LAST_PASSES: u32 = 100;
const LEAST_GAIN: i64 = 1000;

/// What is known of a node other than the depot, beside its arcs.
#[derive(Clone, Copy, Default)]
pub struct Customer {
    /// The least and the greatest level at which it may be visited.
    pub window: [u16; 2],
    /// What it costs to end a route here, if one may.
    pub back: Option<i32>,
    pub is_required: bool,
    /// What a visit costs.
    pub toll: i32,
}

#[derive(Clone, Copy)]
struct Node {
    customer: Customer,
    price: f32,
    best_price: f32,
    /// The visits that it lacks in this pass, and the running means.
    lack: f32,
    means: [f32; 2],
}

impl Node {
    fn whole_price(&self) -> i32 {
        (self.price as i32).clamp(-MOST_COST, MOST_COST)
    }
}

/// The passes since the last one over all arcs.
#[derive(Clone, Copy, Default)]
struct Epoch {
    passes: u32,
    /// The work and the value at its start, and the best value of a pass.
    began: u64,
    first: i64,
    best: Option<i64>,
}

pub struct QRoutes<'a> {
    table: Table<'a>,
    nodes: Stack<'a, Node>,
    /// The last nodes, each with the cost of its cheapest q-route.
    ends: Stack<'a, (i64, u32)>,
    /// The fewest and the most routes.
    fleet: [u32; 2],
    step: f32,
    idle: u32,
    epoch: Epoch,
    /// Whether the pass at hand is over all arcs.
    is_full: bool,
    /// No routes cost less.
    pub bound: Option<i64>,
    pub is_finished: bool,
}

impl<'a> QRoutes<'a> {
    /// The `labels` are the most that the nodes times the levels may be.
    pub fn new(carver: &mut Carver<'a>, nodes: usize, arcs: usize, labels: usize) -> Self {
        Self {
            table: Table::new(carver, nodes, arcs, labels),
            nodes: carver.stack(nodes),
            ends: carver.stack(nodes),
            fleet: [0; 2],
            step: 0.0,
            idle: 0,
            epoch: Epoch::default(),
            is_full: false,
            bound: None,
            is_finished: true,
        }
    }

    /// All nodes are then added, in their order.
    pub fn begin(&mut self, depot: u32, levels: u16, fleet: [u32; 2]) {
        self.table.begin(depot, levels);
        self.nodes.clear();
        (self.fleet, self.step, self.idle) = (fleet, FIRST_STEP, 0);
        self.epoch = Epoch { first: i64::MIN, ..Epoch::default() };
        (self.is_full, self.bound, self.is_finished) = (false, None, false);
    }

    /// Takes a node with the arcs into it. The depot has the default, and none.
    pub fn add(&mut self, customer: Customer, arcs: impl Iterator<Item = Arc>) {
        let core = self.table.add(customer.window, arcs, FIRST_ARCS);
        let (out, others) = core.split_at(core.len().min(1));
        let trip = out.iter().map(|arc| arc.cost).chain(customer.back).sum::<i32>() as f32;
        let (rise, cost) = (others.iter().map(|arc| arc.rise).min(), others.iter().map(|arc| arc.cost).min());
        // It begins with its share of a round trip, and a part of its cheapest arc.
        let price = trip * f32::from(rise.unwrap_or(0)) / f32::from(self.table.levels)
            + cost.unwrap_or(0) as f32 / 2.0;
        self.nodes.push(Node { customer, price, best_price: price, lack: 0.0, means: [0.0, 1.0] });
    }

    /// Goes on for about so much work, and returns how much it was.
    pub fn run(&mut self, budget: u64) -> u64 {
        let start = self.table.work;
        while !self.is_finished && self.table.work - start < budget {
            if self.table.fill_level(self.is_full, |node| self.nodes[node].whole_price()) {
                let rented = self.is_full.then(|| self.value_with_rent()).flatten();
                let value = self.assess();
                self.bound = self.bound.max(rented).max(self.is_full.then_some(value));
                if self.is_full { self.certify(value) } else { self.ascend(value) }
            }
        }
        self.table.work - start
    }

    /// What the visits add to the value of a pass. It leaves them as what the nodes lack.
    fn price_visits(&mut self) -> i64 {
        let mut value = 0;
        for node in self.nodes.iter_mut() {
            let visit = i64::from(node.whole_price() + node.customer.toll);
            let is_visited = node.customer.is_required || visit < 0;
            (node.lack, value) = (u8::from(is_visited).into(), value + if is_visited { visit } else { 0 });
        }
        value
    }

    /// Sorts the ends, and returns what the best routes cost and how many they are. Each pays a `rent` for each of its levels.
    fn choose_routes(&mut self, rent: i64) -> (i64, usize) {
        let ends = (0..).zip(self.nodes.iter());
        self.ends.clear();
        self.ends.extend(ends.filter_map(|(last, node)| {
            Some((self.table.cost(last, rent)? + i64::from(node.customer.back?), last))
        }));
        self.ends.sort_unstable();
        self.table.work +=
            self.nodes.len() as u64 * (24 + if rent > 0 { u64::from(self.table.levels) } else { 0 });
        let count = self
            .ends
            .partition_point(|end| end.0 < 0)
            .min(self.fleet[1] as usize)
            .max(self.fleet[0] as usize);
        (self.ends.iter().take(count).map(|end| end.0).sum(), count)
    }

    /// Returns the value of a pass, and leaves its subgradient.
    fn assess(&mut self) -> i64 {
        let (visits, (routes, count)) = (self.price_visits(), self.choose_routes(0));
        for (rank, &(_, last)) in
            self.ends.iter().enumerate().take(if self.is_full { usize::MAX } else { count })
        {
            let share = f32::from(u8::from(rank < count));
            self.table.trace(last, self.is_full, |node| self.nodes[node].lack -= share);
        }
        visits + routes
    }

    /// An arc that the core has lacked makes many q-routes cheap. They cannot all be taken, since a solution has only so many levels.
    fn value_with_rent(&mut self) -> Option<i64> {
        let (levels, visits) = (self.table.total_rise?, self.price_visits());
        let rents = core::iter::successors(Some(1), |rent| Some(rent + rent / 2 + 1))
            .take_while(|&rent| rent < MOST_COST.into());
        let mut best = None;
        for rent in rents {
            let value = Some(visits + self.choose_routes(rent).0 - rent * levels);
            if value < best {
                break;
            }
            best = value;
        }
        best
    }

    fn ascend(&mut self, value: i64) {
        if self.epoch.best < Some(value) {
            self.nodes.iter_mut().for_each(|node| node.best_price = node.price);
            (self.epoch.best, self.idle) = (Some(value), 0);
            let keeps_course = self.nodes.iter().map(|node| node.lack * node.means[0]).sum::<f32>() > 0.0;
            self.step = if keeps_course { MOST_STEP.min(self.step * GROWTH) } else { self.step };
        } else {
            self.idle += 1;
            self.step *= if self.idle.is_multiple_of(PATIENCE) { SHRINKING } else { 1.0 };
        }
        self.epoch.passes += 1;
        let spent = self.table.work - self.epoch.began;
        self.is_full =
            self.epoch.passes >= LEAST_PASSES && spent >= self.table.full_work().max(self.epoch.began / 2);
        if self.is_full {
            self.nodes.iter_mut().for_each(|node| node.price = node.best_price);
        } else {
            self.move_prices();
        }
    }

    fn move_prices(&mut self) {
        let mean = self.nodes.iter().map(|node| node.best_price.abs()).sum::<f32>() / self.nodes.len() as f32;
        for Node { price, best_price, lack, means: [drift, square], .. } in self.nodes.iter_mut() {
            *drift += MEMORY[0] * (*lack - *drift);
            *square += MEMORY[1] * (*lack * *lack - *square);
            let reach = (mean + best_price.abs()).max(MOST_COST as f32 / 1024.0) / 2.0;
            *price += self.step * reach * *drift / square_root(*square + 0.05);
        }
    }

    fn certify(&mut self, value: i64) {
        let is_stalled = self.epoch.best <= Some(self.epoch.first.saturating_add(value.abs() / LEAST_GAIN));
        self.is_finished = is_stalled && self.epoch.passes >= LAST_PASSES;
        self.epoch = Epoch { passes: 0, began: self.table.work, first: value, best: Some(value) };
        (self.is_full, self.step) = (false, self.step.max(REVIVED_STEP));
        self.move_prices();
    }
}

/// Within 7%, by halving the exponent.
fn square_root(number: f32) -> f32 {
    f32::from_bits((number.to_bits() + 1f32.to_bits()) / 2)
}
