//! The routes as rings of stops, with their cost.
//!
//! A node's stop has the node's number. Each route has one more for the depot, at which it starts and ends.

use super::legs::{Leg, Legs};
use crate::arena::{Carver, Stack};
use crate::graph::NONE;
use crate::local_search::Rows;

#[derive(Clone, Copy)]
pub struct Stop {
    /// To the next stop.
    pub leg: Leg,
    pub next: u32,
    pub previous: u32,
    /// The node of the next stop.
    pub heading: u32,
    /// [`NONE`] while it is left out.
    pub route: u32,
}

#[derive(Clone, Copy)]
pub struct Route {
    pub len: u32,
    /// Its place in the list of routes.
    place: u32,
}

pub struct Plan<'a> {
    pub legs: Legs<'a>,
    pub nodes: u32,
    pub depot: u32,
    pub stops: Stack<'a, Stop>,
    pub routes: Stack<'a, Route>,
    /// All routes, of which the first `used` are not empty.
    list: Stack<'a, u32>,
    pub used: u32,
    pub visited: u32,
    /// The sums over all legs.
    pub cost: f64,
    pub barred: f64,
}

impl<'a> Plan<'a> {
    pub fn new(carver: &mut Carver<'a>, legs: Legs<'a>, routes: usize) -> Self {
        let nodes = legs.walk.graph.nodes;
        Self {
            legs,
            nodes,
            depot: 0,
            stops: carver.stack(nodes as usize + routes),
            routes: carver.stack(routes),
            list: carver.stack(routes),
            used: 0,
            visited: 0,
            cost: 0.0,
            barred: 0.0,
        }
    }

    /// Starts with so many empty routes, or as many as there is room for.
    pub fn reset(&mut self, depot: u32, routes: u32) {
        (self.depot, self.used, self.visited, self.cost, self.barred) = (depot, 0, 0, 0.0, 0.0);
        let out = Stop { leg: Leg::IDLE, next: depot, previous: depot, heading: depot, route: NONE };
        self.stops.refill(self.nodes as usize, out);
        self.routes.clear();
        self.list.clear();
        for route in 0..routes.clamp(1, self.routes.spare() as u32) {
            let base = self.base(route);
            self.stops.push(Stop { next: base, previous: base, route, ..out });
            self.routes.push(Route { len: 0, place: route });
            self.list.push(route);
        }
    }

    /// A route's stop at the depot.
    #[inline]
    pub fn base(&self, route: u32) -> u32 {
        self.nodes + route
    }

    #[inline]
    pub fn node(&self, stop: u32) -> u32 {
        if stop < self.nodes { stop } else { self.depot }
    }

    #[inline]
    pub fn at(&self, stop: u32) -> &Stop {
        &self.stops[stop as usize]
    }

    #[inline]
    pub fn has(&self, node: u32) -> bool {
        self.at(node).route != NONE
    }

    pub fn used_routes(&self) -> &[u32] {
        &self.list[..self.used as usize]
    }

    pub fn empty_route(&self) -> Option<u32> {
        self.list.get(self.used as usize).copied()
    }

    /// The stops from `first` on, to the last before the depot.
    pub fn onward(&self, first: u32) -> impl Iterator<Item = u32> {
        core::iter::successors(Some(first), |&stop| {
            Some(self.at(stop).next).filter(|&next| next < self.nodes)
        })
    }

    /// The legs of a detour to a node from a stop.
    #[inline]
    pub fn detour(&self, after: u32, node: u32) -> [Leg; 2] {
        let (from, to) = (self.node(after), self.at(after).heading);
        let (there, back) = (self.legs.between(from, node), self.legs.between(node, to));
        if from == to && self.legs.is_doubled(there, back) {
            return [there, Leg { arc: NONE, barred: 1.0, ..back }];
        }
        [there, back]
    }

    #[inline]
    fn link(&mut self, from: u32, to: u32, leg: Leg, rows: &mut Rows) {
        let heading = self.node(to);
        let stop = &mut self.stops[from as usize];
        let old = core::mem::replace(&mut stop.leg, leg);
        (stop.next, stop.heading) = (to, heading);
        self.stops[to as usize].previous = from;
        self.cost += leg.cost - old.cost;
        self.barred += f64::from(leg.barred - old.barred);
        if !rows.is_empty() {
            self.legs.literals(old.arc).for_each(|literal| rows.set(!literal));
            self.legs.literals(leg.arc).for_each(|literal| rows.set(literal));
        }
    }

    /// Puts a route at the border between the used ones and the empty.
    fn move_to_border(&mut self, route: u32) {
        let (place, other) = (self.routes[route as usize].place, self.list[self.used as usize]);
        self.list.swap(place as usize, self.used as usize);
        self.routes[other as usize].place = place;
        self.routes[route as usize].place = self.used;
    }

    pub fn insert(&mut self, node: u32, after: u32, rows: &mut Rows) {
        let (Stop { next, route, .. }, [there, back]) = (*self.at(after), self.detour(after, node));
        self.link(after, node, there, rows);
        self.link(node, next, back, rows);
        rows.set(self.legs.walk.graph.node(node));
        (self.stops[node as usize].route, self.visited) = (route, self.visited + 1);
        self.routes[route as usize].len += 1;
        if next == after {
            self.move_to_border(route);
            self.used += 1;
        } else if self.routes[route as usize].len == 2 {
            // The way back may have been barred for being the way out.
            let (base, last) = (self.base(route), self.at(self.base(route)).previous);
            self.link(last, base, self.legs.between(last, self.depot), rows);
        }
    }

    pub fn remove(&mut self, node: u32, rows: &mut Rows) {
        let Stop { next, previous, route, heading, .. } = *self.at(node);
        self.link(node, next, Leg::IDLE, rows);
        rows.set(!self.legs.walk.graph.node(node));
        (self.stops[node as usize].route, self.visited) = (NONE, self.visited - 1);
        self.routes[route as usize].len -= 1;
        match self.routes[route as usize].len {
            0 => {
                self.link(previous, next, Leg::IDLE, rows);
                self.used -= 1;
                self.move_to_border(route);
            }
            // Whether the way back is the way out again depends on both.
            1 => {
                let (base, only) = (self.base(route), previous.min(next));
                self.link(previous, next, Leg::IDLE, rows);
                self.link(next, previous, Leg::IDLE, rows);
                self.stops[base as usize].heading = self.depot;
                let [there, back] = self.detour(base, only);
                self.link(base, only, there, rows);
                self.link(only, base, back, rows);
            }
            _ => self.link(previous, next, self.legs.between(self.node(previous), heading), rows),
        }
    }
}
