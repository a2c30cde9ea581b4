//! The cheapest path that repeats no node, keeps its resources within their windows, and holds some required nodes. Costs and
//! amounts may be negative. Exact, in exponential time at worst, and within a fixed number of labels.
//!
//! It solves a relaxation in which a path may come back to a node once it has forgotten it (Baldacci, Mingozzi and Roberti
//! 2011), and which at first ignores the required nodes and all resources but one. What its best paths break is then added
//! (Martinelli, Pecin and Poggi 2014). The passes go forwards and backwards in turn, and each prunes by the last one's labels.

mod lists;
mod network;
mod pass;
mod queue;

#[cfg(test)]
#[path = "../../../tests/internal/labelling.rs"]
mod tests;

pub use network::{BITS, Network, Node, RESOURCES, Step};

use super::stop::{Stop, Stoppable, Stopped};
use crate::arena::{Carver, Stack};
use network::Verdict;
use pass::{Break, FAR, Kind, Pass, Query};

/// A dense graph is first solved on so many steps a node. That gives a good path, and most of the cycles to rule out.
const WIDTH: usize = 5;
/// Once that has ended with a path, the whole graph is worth so many times its work.
const WHOLE_RATIO: u64 = 8;

pub struct Labelling<'a> {
    pub network: Network<'a>,
    pass: Pass<'a>,
    /// The steps of the path at hand, and where each node is on it.
    path: Stack<'a, u32>,
    places: &'a mut [u32],
    /// The names of the steps of the best path that it has found, from the source, and its cost.
    pub best: Stack<'a, u32>,
    pub cost: Option<i64>,
    /// No path costs less.
    pub bound: i64,
}

impl<'a> Labelling<'a> {
    pub fn new(carver: &mut Carver<'a>, [nodes, steps]: [usize; 2], labels: usize) -> Self {
        Self {
            network: Network::new(carver, nodes, steps),
            pass: Pass::new(carver, [nodes, steps], labels),
            path: carver.stack(nodes + 1),
            places: carver.filled(nodes, 0),
            best: carver.stack(nodes),
            cost: None,
            bound: -FAR,
        }
    }

    pub fn work(&self) -> u64 {
        self.pass.work
    }

    /// Seeks the cheapest path that costs `limit` at most, with about `budget` work, or the `most` if the end is in sight.
    /// Returns whether it has come to its end, so that its path is the best, or else there is none.
    pub fn solve(&mut self, limit: i64, [budget, most]: [u64; 2], stop: &Stop) -> Stoppable<bool> {
        let limit = limit.clamp(-FAR, FAR - 1);
        let mut query = Query { kind: Kind::Forgetful, side: 0, limit, deadline: budget };
        if self.pass.start(&self.network, Some(WIDTH)) {
            let has_ended = self.refine(&mut query, stop)?;
            self.bound = -FAR;
            if !has_ended {
                return Ok(false);
            }
            query.deadline = self.cost.map_or(budget, |_| budget.max(most.min(WHOLE_RATIO * self.pass.work)));
        }
        self.pass.start(&self.network, None);
        self.refine(&mut query, stop)
    }

    /// Tightens the relaxation until its bound passes the limit, which each path that it finds lowers.
    fn refine(&mut self, query: &mut Query, stop: &Stop) -> Stoppable<bool> {
        (query.kind, query.side) = (Kind::Forgetful, 0);
        (self.network.heeded, self.network.required) = (1, 0);
        while self.bound <= query.limit {
            let (kind, required) = (query.kind, self.network.required);
            let goes_on = match self.pass.run(&self.network, *query, stop) {
                Err(Break::Stopped) => return Err(Stopped),
                Err(Break::Cycling(label)) => self.examine(query.side, label, None) == Verdict::Flawed,
                Err(Break::Exhausted) => {
                    self.harvest(query);
                    false
                }
                Ok(()) if kind == Kind::Greedy => self.harvest(query),
                Ok(()) => {
                    self.bound = self.pass.arrivals.first().map_or(query.limit + 1, |best| best.cost);
                    self.pass.keep(required);
                    let goes_on = self.harvest(query);
                    query.side ^= 1;
                    goes_on
                }
            };
            if !goes_on {
                break;
            }
            query.kind =
                if kind == Kind::Forgetful && self.cost.is_none() { Kind::Greedy } else { Kind::Exact };
        }
        Ok(self.bound > query.limit)
    }

    /// Examines the whole paths of a pass, as far as the first that is feasible. Returns false if the cheapest cannot be
    /// ruled out.
    fn harvest(&mut self, query: &mut Query) -> bool {
        for place in 0..self.pass.arrivals.len() {
            let arrival = self.pass.arrivals[place];
            match self.examine(query.side, arrival.parent, Some(arrival.step)) {
                Verdict::Lasting if place == 0 => return false,
                Verdict::Feasible => {
                    (self.cost, query.limit) = (Some(arrival.cost), arrival.cost - 1);
                    self.best.clear();
                    self.best.extend(self.path.iter().map(|&step| self.network.steps[step as usize].name));
                    break;
                }
                _ => {}
            }
        }
        true
    }

    /// Rules out what is wrong with the path of a label, which a `last` step makes whole.
    fn examine(&mut self, side: usize, label: u32, last: Option<u32>) -> Verdict {
        self.path.clear();
        self.path.extend(last.into_iter().chain(self.pass.steps_to(label)));
        if side == 0 {
            self.path.reverse();
        }
        self.pass.work += (4 * self.path.len() + self.network.nodes.len() / 2) as u64;
        self.network.tighten(&self.path, last.is_some(), self.places)
    }
}
