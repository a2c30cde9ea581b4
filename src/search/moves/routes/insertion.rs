//! Finds the cheapest place for a node.

use super::legs::Leg;
use super::{Need, Routes};
use crate::graph::NONE;
use crate::local_search::{Trial, tune};

/// With up to so many stops, all places are tried. With more, those beside a node's nearest neighbours and beside the depot.
const FEW_STOPS: u32 = 48;
const NEIGHBOURS: usize = 20;
const MOST_ROUTES: usize = 16;
/// A node with no neighbour on any route is tried in so many places.
const MOST_PLACES: usize = 1024;
/// One in so many better places is overlooked, so that the same ruin may be mended in other ways.
const BLINK: u32 = 100;

/// The search for one node's place.
struct Quest<'q, 'a, 't> {
    routes: &'q Routes<'a>,
    trial: &'q mut Trial<'t>,
    node: u32,
    distances: &'q [f32],
    best: (f64, u32),
    work: u64,
}

impl Quest<'_, '_, '_> {
    fn charge(&mut self, old: Leg, [there, back]: [Leg; 2]) -> f64 {
        let legs = &self.routes.plan.legs;
        let (graph, node) = (&legs.walk.graph, legs.walk.graph.node(self.node));
        if legs.edges.len == 0 && ![old.arc, there.arc, back.arc].contains(&NONE) {
            return self.trial.rows.price(&[
                !graph.arc(old.arc),
                graph.arc(there.arc),
                graph.arc(back.arc),
                node,
            ]);
        }
        let (mut changes, mut count) = ([node; 7], 1);
        let gone = legs.literals(old.arc).map(|literal| !literal);
        for change in gone.chain(legs.literals(there.arc)).chain(legs.literals(back.arc)) {
            (changes[count], count) = (change, count + 1);
        }
        self.trial.rows.price(&changes[..count])
    }

    /// The detour's legs cost `least` at least. What needs no look into the table comes first, since that misses the cache.
    #[inline(always)]
    fn consider(&mut self, after: u32, least: f64, extra: f64) {
        let Routes { plan, lags, resources, barred, .. } = self.routes;
        let stop = plan.at(after);
        let mut price = extra - stop.leg.charge(barred.weight);
        self.work += 1;
        if price + least >= self.best.0 || !lags.is_empty() && !lags.allows(after, stop.route) {
            return;
        }
        price += resources.price_loads(plan, after, self.node);
        self.work += 2 * resources.loads as u64;
        if price + least >= self.best.0 {
            return;
        }
        let legs @ [there, back] = plan.detour(after, self.node);
        price += there.charge(barred.weight) + back.charge(barred.weight);
        self.work += 2;
        if !self.trial.rows.is_empty() {
            price += self.charge(stop.leg, legs);
            self.work += 4;
        }
        if price < self.best.0 {
            price += resources.price_others(plan, after, self.node, legs);
            self.work += 3 * (resources.all.len() - resources.loads) as u64;
            if price < self.best.0 && (self.best.1 == NONE || self.trial.random.below(BLINK) > 0) {
                self.best = (price, after);
            }
        }
    }

    /// The least that a detour's legs can cost, going by the distances of the neighbours. No other is nearer than `farthest`.
    #[inline]
    fn least(&self, after: u32, farthest: f32) -> f64 {
        let Routes { plan, cost_of_distance, cheapest_leg, .. } = self.routes;
        let distance = |node: u32| {
            let distance = self.distances[node as usize];
            if distance == f32::INFINITY { farthest } else { distance }
        };
        cost_of_distance.map_or(2.0 * cheapest_leg, |cost| {
            cost * f64::from(distance(plan.node(after)) + distance(plan.at(after).heading))
        })
    }

    fn consider_all(&mut self, most: usize, farthest: f32) {
        let plan = &self.routes.plan;
        for stop in plan.used_routes().iter().flat_map(|&route| plan.onward(plan.base(route))).take(most) {
            self.consider(stop, self.least(stop, farthest), 0.0);
        }
    }

    fn consider_near(&mut self, seen: &mut [u32], stamp: u32, farthest: f32) {
        let plan = &self.routes.plan;
        let near = plan.legs.near.of(self.node).iter().filter(|&&other| plan.has(other));
        for &other in near.take(tune(13, NEIGHBOURS as f64) as usize) {
            for after in [plan.at(other).previous, other] {
                if core::mem::replace(&mut seen[after as usize], stamp) != stamp {
                    self.consider(after, self.least(after, farthest), 0.0);
                }
            }
        }
        if self.best.1 == NONE {
            return self.consider_all(MOST_PLACES, farthest);
        }
        let routes = plan.used_routes();
        let (earlier, later) = routes.split_at(self.trial.random.below(routes.len() as u32) as usize);
        for &route in later.iter().chain(earlier).take(tune(14, MOST_ROUTES as f64) as usize) {
            for after in [plan.base(route), plan.at(plan.base(route)).previous] {
                self.consider(after, self.least(after, farthest), 0.0);
            }
        }
    }
}

impl Routes<'_> {
    /// Notes the distances of a node's neighbours and of the depot, or clears them. Returns that of the farthest neighbour.
    fn spread_distances(&mut self, node: u32, are_wanted: bool) -> f32 {
        let near = &self.plan.legs.near;
        let all = near.of(node).iter().copied().zip(near.distances(node).iter().copied());
        let home = (self.plan.depot, self.visits[node as usize].remoteness);
        if self.cost_of_distance.is_some() {
            all.chain([home]).for_each(|(other, it)| {
                self.distances[other as usize] = if are_wanted { it } else { f32::INFINITY }
            });
        }
        near.distances(node)[near.of(node).len().saturating_sub(1)].min(f32::MAX)
    }

    /// The price of the cheapest place, and the stop before it.
    pub(super) fn cheapest_place(&mut self, node: u32, trial: &mut Trial) -> Option<(f64, u32)> {
        let visit = self.visits[node as usize];
        if visit.need == Need::Barred || self.plan.has(node) {
            return None;
        }
        self.refresh(trial);
        let mut own = visit.cost;
        if !self.lags.is_empty() {
            let (work, has_room) = self.lags.confine(&self.plan, node);
            self.lags.set_windows(&self.plan, &mut self.resources, node, false);
            (own, trial.work) = (if has_room { own } else { own + self.disorder.weight }, trial.work + work);
        }
        self.stamp = self.stamp.wrapping_add(1);
        let farthest = self.spread_distances(node, true);
        let seen = core::mem::take(&mut self.seen);
        let mut quest = Quest {
            routes: self,
            trial,
            node,
            distances: self.distances,
            best: (f64::INFINITY, NONE),
            work: 24,
        };
        if self.plan.visited <= tune(15, FEW_STOPS as f64) as u32 || self.lags.has_precedences {
            quest.consider_all(usize::MAX, farthest);
        } else {
            quest.consider_near(seen, self.stamp, farthest);
        }
        if let Some(route) = self.plan.empty_route() {
            let is_wanted = self.plan.used < self.counts[0];
            quest.consider(
                self.plan.base(route),
                f64::MIN,
                self.route_cost - if is_wanted { self.too_few.weight } else { 0.0 },
            );
        }
        let (price, after) = quest.best;
        trial.work += quest.work;
        self.seen = seen;
        self.spread_distances(node, false);
        (after != NONE).then_some((own + price, after))
    }
}
