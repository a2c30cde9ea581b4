//! Moves long stretches whole, which insertions one by one rarely do: it turns a stretch round (2-opt), or exchanges the ends of
//! two routes (2-opt*). It also opens and closes routes. The ruin that follows mends the seam.

use super::plan::Route;
use super::{Order, Routes};
use crate::graph::NONE;
use crate::local_search::Trial;

/// The neighbours that are tried, and the most stops that are moved.
const NEIGHBOURS: usize = 10;
const MOST_STOPS: usize = 256;

/// Of so many steps, some splice and one each opens a route and closes one. One that is closed has few stops.
const STEPS: u32 = 64;
const SPLICES: u32 = 6;
const FEW_STOPS: u32 = 24;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Fleet {
    /// A route is opened where that is cheapest.
    Free,
    /// The next node opens one.
    Growing,
    Shrinking,
}

impl Routes<'_> {
    /// Now and then changes more than a ruin can.
    pub(super) fn reshape(&mut self, seed: u32, trial: &mut Trial) {
        let Some(&Route { len, .. }) = self.plan.routes.get(self.plan.at(seed).route as usize) else {
            return;
        };
        let is_fleet = self.plan.routes.len() > 1;
        let may_close = is_fleet && len <= FEW_STOPS && self.plan.used > self.counts[0];
        match trial.random.below(STEPS) {
            0..SPLICES if self.lags.is_empty() => self.splice(seed, trial),
            SPLICES if is_fleet => {
                match self.plan.empty_route().filter(|_| self.lags.is_empty() && trial.random.below(2) == 0) {
                    Some(route) => {
                        self.moved.clear();
                        self.cut(seed, NONE, trial);
                        (0..self.moved.len()).rev().for_each(|place| {
                            self.append_stop(self.moved[place], self.plan.base(route), trial)
                        });
                    }
                    None => self.fleet = Fleet::Growing,
                }
            }
            step if step == SPLICES + 1 && may_close => {
                self.moved.clear();
                self.cut(self.plan.at(self.plan.base(self.plan.at(seed).route)).next, NONE, trial);
                self.moved.iter().for_each(|&node| self.make_pending(node, Order::Random, trial));
                self.fleet = Fleet::Shrinking;
            }
            _ => {}
        }
    }

    /// Takes out the stops from `first` to `last`, or to the end of the route, and lists them.
    fn cut(&mut self, first: u32, last: u32, trial: &mut Trial) {
        let mut stop = first;
        while stop < self.plan.nodes {
            let next = if stop == last { NONE } else { self.plan.at(stop).next };
            self.moved.push(stop);
            self.remove_stop(stop, trial);
            stop = next;
        }
    }

    /// What it costs to have a leg from `from` to `to`, by changing one other leg.
    fn price_splice(&self, from: u32, to: u32) -> f64 {
        let (plan, weight) = (&self.plan, self.barred.weight);
        let (before, is_turn) = (plan.at(to).previous, plan.at(from).route == plan.at(to).route);
        let [other, start, end] = match is_turn {
            true => [to, plan.at(from).heading, plan.at(to).heading],
            false => [before, plan.node(before), plan.at(from).heading],
        };
        let second = if start == end { 0.0 } else { plan.legs.between(start, end).charge(weight) };
        plan.legs.between(from, to).charge(weight) + second
            - plan.at(from).leg.charge(weight)
            - plan.at(other).leg.charge(weight)
    }

    /// Joins the seed to the neighbour for which the legs cost least.
    fn splice(&mut self, seed: u32, trial: &mut Trial) {
        let plan = &self.plan;
        let near = plan.legs.near.of(seed).iter().copied().filter(|&node| plan.has(node)).take(NEIGHBOURS);
        let apart = near.filter(|&node| ![plan.at(seed).next, plan.at(seed).previous].contains(&node));
        let prices =
            apart.filter(|_| trial.random.below(2) == 0).map(|node| (self.price_splice(seed, node), node));
        let Some((_, other)) = prices.min_by(|a, b| a.0.total_cmp(&b.0)) else { return };
        let tail = |first: u32| plan.onward(first).take(MOST_STOPS);
        trial.work += 4 * NEIGHBOURS as u64;
        self.moved.clear();
        if plan.at(seed).route == plan.at(other).route {
            let ends = [[seed, other], [other, seed]]
                .into_iter()
                .find(|&[first, last]| tail(first).any(|it| it == last));
            let Some([first, last]) = ends else { return };
            self.cut(plan.at(first).next, last, trial);
            (0..self.moved.len()).for_each(|place| self.append_stop(self.moved[place], first, trial));
        } else if tail(seed).count() + tail(other).count() < MOST_STOPS {
            let (before, next) = (plan.at(other).previous, plan.at(seed).next);
            self.cut(other, NONE, trial);
            let middle = self.moved.len();
            self.cut(next, NONE, trial);
            for place in (0..self.moved.len()).rev() {
                self.append_stop(self.moved[place], if place < middle { seed } else { before }, trial);
            }
        }
    }
}
