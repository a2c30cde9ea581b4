//! Finds the cheapest place for a node.
//!
//! It lists some places, gives each a quick lower bound in a loop without branches, and prices only those that may be the best.

use super::legs::Leg;
use super::{Customer, Fleet, Need, Routes};
use crate::arena::Stack;
use crate::graph::NONE;
use crate::local_search::{Rows, Trial};

/// With up to so many stops, all places are listed. With more, those beside a node's nearest neighbours and beside the depot.
const FEW_STOPS: u32 = 40;
const NEIGHBOURS: usize = 20;
const MOST_ROUTES: usize = 8;
/// A node with no neighbour on any route is tried in so many places.
const MOST_PLACES: usize = 1024;
/// One in so many better places is overlooked, so that the same ruin may be mended in other ways.
const BLINK: u32 = 100;

/// A stop after which a node might go.
#[derive(Clone, Copy)]
pub struct Place {
    after: u32,
    bound: f64,
}

impl Place {
    /// The most that are listed, among so many stops.
    pub fn most(stops: usize) -> usize {
        stops + 2 * (NEIGHBOURS + MOST_ROUTES).min(stops)
    }

    fn new(after: u32) -> Self {
        Self { after, bound: 0.0 }
    }
}

impl Routes<'_> {
    /// Notes by how much each of a node's neighbours is nearer than the last, and the same for the depot. Returns the distance of
    /// that last one.
    fn mark_neighbours(&mut self, node: u32, count: usize) -> f32 {
        let (near, distances) = (&self.plan.legs.near.of(node)[..count], self.plan.legs.near.distances(node));
        let last = distances[count.saturating_sub(1)].min(f32::MAX / 4.0);
        near.iter()
            .zip(distances)
            .for_each(|(&other, distance)| self.nearer[other as usize] = last - distance);
        self.nearer[self.plan.depot as usize] = last - self.visits[node as usize].remoteness;
        last
    }

    fn list_places(&mut self, node: u32, count: usize, trial: &mut Trial) {
        let (plan, places) = (&self.plan, &mut self.places);
        let lists_all = plan.visited <= FEW_STOPS || self.lags.has_precedences;
        places.clear();
        for &other in plan.legs.near.of(node)[..count].iter().filter(|_| !lists_all) {
            let (is_in, previous) = (plan.has(other), plan.at(other).previous);
            places.push_if(is_in, Place::new(other));
            places.push_if(is_in & (self.nearer[previous as usize] == 0.0), Place::new(previous));
        }
        let routes = plan.used_routes();
        if places.is_empty() {
            let stops = routes.iter().flat_map(|&route| plan.onward(plan.base(route)));
            places.extend(stops.take(if lists_all { usize::MAX } else { MOST_PLACES }).map(Place::new));
        } else {
            let (earlier, later) = routes.split_at(trial.random.below(routes.len() as u32) as usize);
            for &route in later.iter().chain(earlier).take(MOST_ROUTES) {
                places.push(Place::new(plan.base(route)));
                places.push(Place::new(plan.at(plan.base(route)).previous));
            }
        }
        if !self.lags.is_empty() {
            places.retain(|place| self.lags.allows(place.after, plan.at(place.after).route));
        }
    }

    fn price_rows(&self, node: u32, old: Leg, [there, back]: [Leg; 2], rows: &mut Rows) -> f64 {
        let legs = &self.plan.legs;
        let (graph, node) = (&legs.walk.graph, legs.walk.graph.node(node));
        if legs.edges.len == 0 && old.arc.max(there.arc).max(back.arc) != NONE {
            return rows.price(&[!graph.arc(old.arc), graph.arc(there.arc), graph.arc(back.arc), node]);
        }
        let (mut changes, mut count) = ([node; 7], 1);
        let gone = legs.literals(old.arc).map(|literal| !literal);
        for change in gone.chain(legs.literals(there.arc)).chain(legs.literals(back.arc)) {
            (changes[count], count) = (change, count + 1);
        }
        rows.price(&changes[..count])
    }

    /// What a detour's legs add, with what the rows charge.
    #[inline(always)]
    fn price_legs(&self, after: u32, node: u32, legs: [Leg; 2], rows: &mut Rows) -> f64 {
        let (old, weight) = (self.plan.at(after).leg, self.barred.weight);
        let price = legs[0].charge(weight) + legs[1].charge(weight) - old.charge(weight);
        if rows.is_empty() { price } else { price + self.price_rows(node, old, legs, rows) }
    }

    fn price_place(&self, after: u32, node: u32, trial: &mut Trial) -> f64 {
        let legs = self.plan.detour(after, node);
        trial.work += if trial.rows.is_empty() { 6 } else { 10 } + 3 * self.resources.all.len() as u64;
        self.price_legs(after, node, legs, &mut trial.rows)
            + self.resources.price(&self.plan, after, node, legs)
    }

    /// Gives each place its bound, and returns the one with the least.
    fn bound_places(&self, places: &mut [Place], node: u32, last: f32, trial: &mut Trial) -> Place {
        let (plan, overload) = (&self.plan, self.resources.overload(node));
        if let Some(cost) = self.cost_of_distance {
            // A look into the table would miss the cache.
            for Place { after, bound } in places.iter_mut() {
                let stop = plan.at(*after);
                let distance =
                    2.0 * last - self.nearer[plan.node(*after) as usize] - self.nearer[stop.heading as usize];
                *bound =
                    cost * f64::from(distance) - stop.leg.charge(self.barred.weight) + overload(stop.route);
            }
        } else {
            for Place { after, bound } in places.iter_mut() {
                let legs = self.price_legs(*after, node, plan.detour(*after, node), &mut trial.rows);
                *bound = legs + overload(plan.at(*after).route);
            }
        }
        trial.work += places.len() as u64 * if trial.rows.is_empty() { 1 } else { 8 };
        let none = Place { after: NONE, bound: f64::INFINITY };
        places.iter().fold(none, |least, &place| if place.bound < least.bound { place } else { least })
    }

    /// The price of the cheapest place, and the stop before it.
    pub(super) fn cheapest_place(&mut self, node: u32, trial: &mut Trial) -> Option<(f64, u32)> {
        let Customer { need, cost: mut own, .. } = self.visits[node as usize];
        if need == Need::Barred || self.plan.has(node) {
            return None;
        }
        self.refresh(trial);
        if !self.lags.is_empty() {
            let (work, has_room) = self.lags.confine(&self.plan, node);
            self.lags.set_windows(&self.plan, &mut self.resources, node, false);
            (own, trial.work) = (if has_room { own } else { own + self.disorder.weight }, trial.work + work);
        }
        let count = self.plan.legs.near.of(node).len().min(NEIGHBOURS);
        let last = self.mark_neighbours(node, count);
        self.list_places(node, count, trial);
        let mut places = core::mem::replace(&mut self.places, Stack::over(&mut []));
        let first = self.bound_places(&mut places, node, last, trial);
        self.plan.legs.near.of(node)[..count].iter().for_each(|&other| self.nearer[other as usize] = 0.0);
        self.nearer[self.plan.depot as usize] = 0.0;

        let (mut least, mut best) = (f64::INFINITY, NONE);
        let may_open = self.fleet != Fleet::Shrinking || self.plan.used == 0;
        if let Some(base) = self.plan.empty_route().filter(|_| may_open).map(|route| self.plan.base(route)) {
            let relief = if self.lacking_routes() > 0 { self.too_few.weight } else { 0.0 };
            let opening = self.opening().map_or(0.0, |opening| trial.rows.price(&[opening]));
            (least, best) = (self.price_place(base, node, trial) + self.route_cost + opening - relief, base);
            places.truncate(if self.fleet == Fleet::Growing { 0 } else { usize::MAX });
        }
        let others = places.iter().copied().filter(|place| place.after != first.after);
        for place in places.first().map(|_| first).into_iter().chain(others) {
            if place.bound < least {
                let price = self.price_place(place.after, node, trial);
                if price < least && (best == NONE || trial.random.below(BLINK) > 0) {
                    (least, best) = (price, place.after);
                }
            }
        }
        (self.places, trial.work) = (places, trial.work + count as u64);
        (best != NONE).then_some((own + least, best))
    }
}
