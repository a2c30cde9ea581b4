//! The loads and times along the routes, and by how much they pass their limits.
//!
//! A quantity that leaves its window is put back into it, and the distance is the *excess*: the time warp of Nagata, Bräysy
//! and Dullaert (2010). With the values that the stops before and after a place allow, a detour is priced in constant time.

use super::legs::Leg;
use super::plan::Plan;
use crate::arena::{Carver, Stack};
use crate::local_search::{Penalty, Quantity, Score, Setting, max, min};
use crate::search::moves::span::{Directory, ENDLESS, Span};
use crate::store::{Integer, View, each};
use crate::structure::{Accumulate, Growth};

/// Where legs cost nothing, a resource charges this part of its penalty for their amounts, so that it is not wasted.
const RENT: f64 = 0.25;

/// One resource at one stop.
#[derive(Clone, Copy)]
pub struct Label {
    /// The integer's bounds, and what the lags leave of them.
    pub bounds: [f64; 2],
    pub window: [f64; 2],
    /// What the stops up to here allow, and those from here on.
    pub before: Span,
    pub after: Span,
    /// The amount of the next leg, and for a load that of any leg to here.
    amount: f64,
    pub demand: f64,
    /// What a unit of the quantity costs here, and from here on.
    rate: f64,
    later_rates: f64,
}

#[derive(Clone, Copy, Default)]
struct Totals {
    excess: f64,
    amount: f64,
    cost: f64,
    /// How much more its last stop could take, were its limit the highest of all.
    room: f64,
}

pub struct Resource<'a> {
    pub record: &'a Accumulate<'a>,
    /// Quantities are counted from here, so that a late date loses no digit.
    origin: i64,
    /// How much more than its amount a leg may add.
    waiting: f64,
    /// Whether all legs to a node have its demand for their amount.
    pub is_load: bool,
    /// Whether it has rates or a rent.
    has_sums: bool,
    rent: f64,
    /// The greatest upper bound of a stop.
    highest: f64,
    /// The mean size of an amount, and that of a typical leg.
    pub unit: f64,
    step: f64,
    penalty: Penalty,
    totals: Totals,
}

impl<'a> Resource<'a> {
    fn new(record: &'a Accumulate<'a>, depot: u32, setting: &Setting) -> Self {
        let (graph, amount) = (&record.graph, |arc| record.amount(arc) as i64);
        let is_load = (0..graph.nodes).filter(|&node| node != depot).all(|node| {
            let mut amounts =
                graph.entering(node).iter().filter(|link| link.node != node).map(|link| amount(link.arc));
            amounts.next().is_none_or(|first| amounts.all(|other| other == first))
        });
        let total: f64 = record.amounts.iter().map(|&amount| (amount as f64).abs()).sum();
        let lows = record.quantities.iter().map(|&quantity| setting.view.min(quantity));
        Self {
            record,
            origin: lows.filter(|low| low.unsigned_abs() < 1 << 62).min().unwrap_or(0),
            waiting: if record.growth == Growth::Exact { 0.0 } else { ENDLESS },
            is_load,
            has_sums: false,
            rent: 0.0,
            highest: 0.0,
            unit: max(total / record.amounts.len().max(1) as f64, 1.0),
            step: 1.0,
            penalty: Penalty::default(),
            totals: Totals::default(),
        }
    }

    /// That of a leg to a stop.
    #[inline]
    fn amount(&self, leg: Leg, to: &Label) -> f64 {
        let Accumulate { amounts, period, graph, .. } = *self.record;
        match leg.arc {
            _ if self.is_load => to.demand,
            arc if arc >= graph.arcs => 0.0,
            arc => each(amounts, if arc < period { arc } else { arc - period }) as f64,
        }
    }

    fn bounds(&self, view: &impl View, node: u32) -> [f64; 2] {
        match node < self.record.graph.nodes {
            true => self.record.bounds(view, node).map(|end| (end as i64).saturating_sub(self.origin) as f64),
            false => [-ENDLESS, ENDLESS],
        }
    }
}

pub struct Resources<'a> {
    pub all: Stack<'a, Resource<'a>>,
    /// The first that is a plain load, which neither falls nor has a least value to reach.
    capacity: Option<usize>,
    /// Each has a row for each resource.
    labels: Stack<'a, Label>,
    of_route: Stack<'a, Totals>,
    directory: Directory<'a>,
    stops: usize,
    routes: usize,
}

impl<'a> Resources<'a> {
    pub fn new(carver: &mut Carver<'a>, count: usize, nodes: usize, routes: usize) -> Self {
        let stops = nodes + routes;
        Self {
            all: carver.stack(count),
            capacity: None,
            labels: carver.stack(count.saturating_mul(stops)),
            of_route: carver.stack(count.saturating_mul(routes)),
            directory: Directory::new(carver, count.saturating_mul(nodes)),
            stops,
            routes,
        }
    }

    #[inline]
    pub fn label(&self, resource: usize, stop: u32) -> &Label {
        &self.labels[resource * self.stops + stop as usize]
    }

    pub fn locate(&self, integer: Integer) -> Option<Quantity> {
        let index = self.directory.find(integer, 0)?;
        Some(Quantity { index, unit: self.all[index as usize / self.stops].step })
    }

    /// The node whose quantity an integer is in one resource.
    pub fn node_of(&self, resource: u32, integer: Integer) -> Option<u32> {
        let first = resource * self.stops as u32;
        Some(self.directory.find(integer, first)? - first).filter(|&node| (node as usize) < self.stops)
    }

    pub fn span(&self, plan: &Plan, quantity: u32) -> [f64; 2] {
        let (resource, node) = (quantity / self.stops as u32, quantity % self.stops as u32);
        let (Label { bounds, before, after, .. }, origin) =
            (self.label(resource as usize, node), self.all[resource as usize].origin);
        let low = max(before.low, min(after.low, before.high));
        let ends = if plan.has(node) { [low, max(low, min(before.high, after.high))] } else { *bounds };
        ends.map(|end| end + origin as f64)
    }

    pub fn set_window(&mut self, resource: usize, node: u32, window: [f64; 2]) {
        self.labels[resource * self.stops + node as usize].window = window;
    }

    /// Reads the resources, for a plan that is empty.
    pub fn load(
        &mut self,
        records: impl Iterator<Item = &'a Accumulate<'a>>,
        plan: &Plan,
        setting: &Setting,
    ) {
        self.all.clear();
        self.all.extend(records.map(|record| Resource::new(record, plan.depot, setting)));
        self.directory.fill(self.all.iter().map(|resource| resource.record.quantities), self.stops);
        self.labels.clear();
        let (any, window) = (Span::ANY, [-ENDLESS, ENDLESS]);
        for resource in self.all.iter_mut() {
            let Accumulate { graph, quantities, .. } = resource.record;
            self.labels.extend((0..self.stops).map(|stop| {
                let quantity = quantities.get(stop);
                let rate = quantity.map_or(0.0, |&it| setting.rate_of(it));
                let mut links = quantity.into_iter().flat_map(|_| graph.entering(stop as u32));
                let demand = links
                    .find(|link| link.node != stop as u32)
                    .map_or(0, |link| resource.record.amount(link.arc));
                resource.has_sums |= rate != 0.0;
                let demand = demand as i64 as f64;
                Label {
                    bounds: window,
                    window,
                    before: any,
                    after: any,
                    amount: 0.0,
                    demand,
                    rate,
                    later_rates: 0.0,
                }
            }));
        }
        self.of_route.refill(self.all.len() * self.routes, Totals::default());
        self.read_bounds(plan, &setting.view);
        let mut rows = self.all.iter().zip(self.labels.chunks(self.stops));
        self.capacity = rows.position(|(resource, labels)| {
            let start = labels[plan.nodes as usize].bounds[0];
            let is_plain = |label: &Label| label.demand >= 0.0 && label.bounds[0] <= start + label.demand;
            resource.is_load && labels[..plan.nodes as usize].iter().all(is_plain)
        });
    }

    /// Returns whether any has changed. All routes must then be refreshed.
    pub fn read_bounds(&mut self, plan: &Plan, view: &impl View) -> bool {
        let mut has_changed = false;
        for (resource, labels) in self.all.iter_mut().zip(self.labels.chunks_mut(self.stops)) {
            resource.highest = -ENDLESS;
            for (stop, label) in (0..).zip(&mut labels[..plan.stops.len()]) {
                let bounds @ [low, high] = resource.bounds(view, plan.node(stop));
                resource.highest = if plan.node(stop) == plan.depot {
                    resource.highest
                } else {
                    max(resource.highest, high)
                };
                if core::mem::replace(&mut label.bounds, bounds) != bounds {
                    (label.window, label.before, has_changed) =
                        (bounds, Span { low, high, excess: 0.0 }, true);
                }
            }
        }
        has_changed
    }

    pub fn has_rates(&self) -> bool {
        self.all.iter().any(|resource| resource.has_sums)
    }

    /// Sets the penalties, for nodes that typically cost so much. `legs` is the size of a typical leg beside that of the mean.
    pub fn scale(&mut self, typical: f64, legs: f64, charges_rent: bool) {
        for resource in self.all.iter_mut() {
            resource.step = resource.unit * if resource.is_load { 1.0 } else { legs };
            resource.penalty = Penalty::steady(typical / resource.step);
            resource.rent = if charges_rent && !resource.is_load { RENT } else { 0.0 };
            resource.has_sums |= resource.rent != 0.0;
        }
    }

    /// What a unit of each quantity costs, times its typical amount, on average.
    pub fn typical_cost(&self) -> f64 {
        let rows = self.all.iter().zip(self.labels.chunks(self.stops));
        let costs =
            rows.map(|(it, labels)| it.unit * labels.iter().map(|label| label.rate.abs()).sum::<f64>());
        costs.sum::<f64>() / self.stops as f64
    }

    /// How badly the windows at the two ends of a leg suit each other, in mean amounts (Vidal and others 2013).
    #[inline]
    pub fn mismatch(&self, [from, to]: [u32; 2], leg: Leg, counts_amounts: bool) -> f64 {
        let times = self.all.iter().enumerate().filter(|(_, resource)| !resource.is_load);
        times.fold(0.0, |sum, (index, resource)| {
            let (from, to) = (self.label(index, from), self.label(index, to));
            let amount = resource.amount(leg, to);
            let (waits, is_late) =
                (to.bounds[0] - from.bounds[1] - amount, from.bounds[0] + amount - to.bounds[1]);
            let own = if counts_amounts { amount } else { 0.0 };
            sum + (own + 0.2 * max(waits, 0.0) + max(is_late, 0.0)) / resource.unit
        })
    }

    /// Works out a route's labels: forwards from the stop `first`, and back from `last`. Returns the work.
    pub fn refresh(&mut self, plan: &Plan, route: u32, first: u32, last: u32) -> u64 {
        let (stops, nodes) = (&*plan.stops, plan.nodes);
        for (index, resource) in self.all.iter_mut().enumerate() {
            let labels = &mut self.labels[index * self.stops..][..self.stops];
            let (mut stop, mut span) = (first as usize, labels[first as usize].before);
            loop {
                let next = stops[stop].next as usize;
                let amount = resource.amount(stops[stop].leg, &labels[next]);
                labels[stop].amount = amount;
                if next >= nodes as usize {
                    break;
                }
                span = span.plus(amount, amount + resource.waiting).within(labels[next].window);
                (labels[next].before, stop) = (span, next);
            }
            let mut totals =
                Totals { excess: span.excess, room: resource.highest - span.low, ..Totals::default() };
            (stop, span) = (last as usize, labels[stops[last as usize].next as usize].after);
            while stop < nodes as usize {
                let label = &mut labels[stop];
                span = span.plus(-label.amount - resource.waiting, -label.amount).within(label.window);
                (label.after, stop) = (span, stops[stop].previous as usize);
            }
            if resource.has_sums {
                Self::add_up(plan, route, labels, &mut totals);
            }
            let old = core::mem::replace(&mut self.of_route[index * self.routes + route as usize], totals);
            resource.totals.excess += totals.excess - old.excess;
            resource.totals.amount += totals.amount - old.amount;
            resource.totals.cost += totals.cost - old.cost;
        }
        self.all.len() as u64 * (4 + 2 * u64::from(plan.routes[route as usize].len))
    }

    fn add_up(plan: &Plan, route: u32, labels: &mut [Label], totals: &mut Totals) {
        let base = plan.base(route);
        let (mut stop, mut rates) = (plan.at(base).previous, 0.0);
        totals.amount = labels[base as usize].amount;
        while stop != base {
            let label = &mut labels[stop as usize];
            rates += label.rate;
            label.later_rates = rates;
            totals.amount += label.amount;
            totals.cost += label.rate * label.before.low;
            stop = plan.at(stop).previous;
        }
    }

    /// The part of a route's capacity that a node takes.
    pub fn share_of(&self, plan: &Plan, node: u32) -> f64 {
        self.capacity.map_or(0.0, |index| {
            self.label(index, node).demand
                / max(self.all[index].highest - self.label(index, plan.nodes).bounds[0], 1.0)
        })
    }

    /// The least that a node adds on each route, by the first resource that is a load and never falls.
    #[inline]
    pub fn overload(&self, node: u32) -> impl Fn(u32) -> f64 {
        let (weight, demand, routes) = self.capacity.map_or((0.0, 0.0, &[][..]), |index| {
            (
                self.all[index].penalty.weight,
                self.label(index, node).demand,
                &self.of_route[index * self.routes..],
            )
        });
        move |route| routes.get(route as usize).map_or(0.0, |totals| weight * max(demand - totals.room, 0.0))
    }

    /// What a detour to a node adds. The cost of a delay is an estimate, since waiting may take it up.
    #[inline]
    pub fn price(&self, plan: &Plan, after: u32, node: u32, [there, back]: [Leg; 2]) -> f64 {
        let (stop, mut price) = (plan.at(after), 0.0);
        for (index, resource) in self.all.iter().enumerate() {
            let (from, own, to) =
                (self.label(index, after), self.label(index, node), self.label(index, stop.next));
            let (there, back) = (resource.amount(there, own), resource.amount(back, to));
            let here = from.before.plus(there, there + resource.waiting).within(own.window);
            let next = here.plus(back, back + resource.waiting).within([to.after.low, to.after.high]);
            let known = self.of_route[index * self.routes + stop.route as usize].excess;
            price += resource.penalty.weight * (next.excess + to.after.excess - known);
            if resource.has_sums {
                price += resource.penalty.weight * resource.rent * (there + back - from.amount);
                price += own.rate * here.low + to.later_rates * (next.low - to.before.low);
            }
        }
        price
    }

    pub fn add_to(&self, score: &mut Score) {
        for Resource { totals, penalty, rent, .. } in self.all.iter() {
            score.cost += totals.cost;
            score.penalty += penalty.weight * (totals.excess + rent * totals.amount);
            score.is_feasible &= totals.excess < 0.5;
        }
    }

    pub fn reweigh(&mut self, plan: &Plan, is_feasible: bool) {
        for (resource, routes) in self.all.iter_mut().zip(self.of_route.chunks(self.routes)) {
            // Sums past 53 bits leave a residue.
            resource.totals.excess = plan.used_routes().iter().map(|&it| routes[it as usize].excess).sum();
            resource.penalty.adapt(resource.totals.excess >= 0.5, is_feasible);
        }
    }
}
