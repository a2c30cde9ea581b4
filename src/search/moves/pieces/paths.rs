//! Shortest paths from an orphan or a single node to another tree, through nodes that are out.
//!
//! A node's gain pays for the arc that leads to it, but no more, so that no length is negative.

use super::Pieces;
use crate::graph::shortest::SOURCE;
use crate::graph::{Link, NONE};
use crate::local_search::{Trial, max};
use crate::search::moves::forest::{Pointing, fraction};

/// A search may always settle so many nodes, and look at twice as many ways of each.
pub const LEAST_EFFORT: usize = 16;
/// Each step of a path is longer by up to this part of a typical cost, so that ties go to short paths, and at random.
const HOP: f64 = 1.0 / 256.0;
/// One in so many orphans that need a path is dropped whatever it is worth.
const WHIM: u32 = 8;

/// The last link of the best path so far.
#[derive(Clone, Copy)]
pub struct Joint {
    pub length: f64,
    /// [`NONE`] while there is no path within that length.
    from: u32,
    link: Link,
}

impl Joint {
    pub fn within(length: f64) -> Self {
        Self { length, from: NONE, link: Link::NONE }
    }
}

#[derive(Clone, Copy)]
struct Query {
    best: Joint,
    /// Whether all nodes that are being joined are listed.
    is_whole: bool,
    effort: usize,
}

impl Pieces<'_> {
    fn is_own(&self, node: u32, query: &Query, trial: &mut Trial) -> bool {
        if query.is_whole {
            return self.own.has(node);
        }
        self.forest.upwards(node).inspect(|_| trial.work += 1).any(|above| self.own.has(above))
    }

    fn blur(&self, length: f64, trial: &mut Trial) -> f64 {
        length + self.noise * length.abs() * fraction(&mut trial.random)
    }

    /// Tries the links from a node to the other trees.
    fn touch(&self, node: u32, distance: f64, query: &mut Query, trial: &mut Trial) {
        let forest = &self.forest;
        for way in self.ways.up(node).iter().take(query.effort.saturating_mul(2)) {
            trial.work += 1;
            if !forest.has_rows && distance + self.branch_length(way.length) >= query.best.length {
                break;
            }
            if forest.has(way.link.node) && !self.own.has(way.link.node) {
                let length = self.branch_length(forest.way_charge(way, trial));
                let own = if forest.has(node) { forest.strain(node, [0, 1]) } else { 0.0 };
                let length = distance + self.blur(length, trial) + own + forest.strain(way.link.node, [1, 1]);
                trial.work += 2;
                if length < query.best.length && !self.is_own(way.link.node, query, trial) {
                    query.best = Joint { length, from: node, link: way.link };
                }
            }
        }
    }

    /// Offers labels to a node's neighbours that are out. A length that is not negative is ordered as its bits are.
    fn spread(&mut self, node: u32, distance: f64, query: &Query, trial: &mut Trial) {
        let forest = &self.forest;
        let distance = distance + if forest.has(node) { max(forest.strain(node, [0, 1]), 0.0) } else { 0.0 };
        for way in self.ways.up(node).iter().take(query.effort.saturating_mul(2)) {
            let Link { arc, node: next } = way.link;
            trial.work += 1;
            if !forest.has_rows && distance + max(way.length, 0.0) + self.least_length >= query.best.length {
                break;
            }
            if forest.has(next) || next == self.banned || self.search.is_settled(next) || self.own.has(next) {
                continue;
            }
            if query.effort < usize::MAX && self.is_taken(next, trial) {
                continue;
            }
            let length = self.branch_length(forest.way_charge(way, trial)) + self.charge(next, trial);
            let length = max(length + forest.strain(next, [1, 2]), 0.0);
            let label =
                distance + length + (self.noise * length + HOP * self.typical) * fraction(&mut trial.random);
            trial.work += 3;
            if label + self.least_length < query.best.length {
                self.search.offer(next, label.to_bits() as i64, Link { arc, node });
            }
        }
    }

    /// Looks for a longer path than a single link, from the first so many of its own nodes.
    fn explore(&mut self, sources: usize, query: &mut Query, trial: &mut Trial) {
        (0..sources).for_each(|place| self.spread(self.own[place], 0.0, query, trial));
        for _ in 0..query.effort {
            let Some((node, label)) = self.search.settle() else { break };
            let distance = f64::from_bits(label as u64);
            if distance + self.least_length >= query.best.length {
                break;
            }
            self.touch(node, distance, query, trial);
            self.spread(node, distance, query, trial);
        }
        trial.work += 2 * core::mem::take(&mut self.search.work);
    }

    /// The shortest path to the piece from a node that is out, unless that costs more than an optional node gains. A shared node
    /// takes only a single link.
    pub(super) fn find_way_in(&mut self, node: u32, trial: &mut Trial) -> Option<Joint> {
        let (is_required, is_shared) = (!self.is_optional(node), self.is_shared(node));
        self.search.reset();
        if self.forest.totals.nodes == 0 {
            return (is_required || self.is_free).then_some(Joint {
                length: 0.0,
                from: node,
                link: Link::NONE,
            });
        }
        let limit = if is_required || is_shared { f64::INFINITY } else { -self.charge(node, trial) };
        let effort = if is_required { usize::MAX } else { self.effort };
        let mut query = Query { best: Joint::within(limit), is_whole: true, effort };
        self.own.clear();
        self.own.insert(node);
        self.touch(node, 0.0, &mut query, trial);
        if query.best.length > self.least_length && !is_shared {
            self.explore(1, &mut query, trial);
        }
        Some(query.best).filter(|best| best.from != NONE)
    }

    /// Takes in the path that was found last.
    pub(super) fn join(&mut self, Joint { from: mut node, link: mut up, .. }: Joint, trial: &mut Trial) {
        while node != NONE {
            let via = if self.forest.has(node) { SOURCE } else { self.search.via(node) };
            if self.forest.has(node) {
                self.forest.evert(node, |edge| edge, trial);
            } else {
                self.forest.set_node(node, true, trial);
            }
            if up != Link::NONE {
                self.forest.attach(node, up, trial);
            }
            (node, up) = (via.node, Link { node, ..via });
        }
    }

    /// What the listed tree gains, unless it must stay.
    fn worth(&self, trial: &mut Trial) -> Option<f64> {
        self.own.iter().all(|&node| self.is_optional(node) && node != self.spared).then_some(())?;
        let charges = self.own.iter().map(|&node| self.charge_with(node, self.forest.at(node).up.arc, trial));
        Some(-charges.sum::<f64>())
    }

    /// What a node adds with an arc of the tree, or with none.
    pub(super) fn charge_with(&self, node: u32, arc: u32, trial: &mut Trial) -> f64 {
        let length = if arc == NONE { 0.0 } else { self.branch_length(self.forest.arc_charge(arc, trial)) };
        length + self.charge(node, trial)
    }

    /// Joins an orphan to another tree, or drops it. Returns false if it can do neither.
    pub(super) fn rejoin(&mut self, orphan: u32, trial: &mut Trial) -> bool {
        let is_whole = self.forest.list_subtree(orphan, self.effort, &mut self.own);
        let sources = if self.forest.pointing == Pointing::Either { self.own.len() } else { 1 };
        let mut query = Query { best: Joint::within(f64::INFINITY), is_whole, effort: self.effort };
        let is_plain = !self.forest.has_rows && !self.forest.has_limits;
        trial.work += 2 * self.own.len() as u64;
        self.search.reset();
        for &node in &self.own[..sources] {
            self.touch(node, 0.0, &mut query, trial);
            if is_plain && query.best.length <= self.least_length {
                break;
            }
        }
        if query.best.length > 0.0 {
            let worth = if is_whole { self.worth(trial) } else { None };
            let limit = worth.map(|worth| if trial.random.below(WHIM) == 0 { 0.0 } else { worth });
            if let Some(limit) = limit.filter(|&limit| limit < query.best.length) {
                query.best = Joint::within(limit);
            }
            self.explore(sources, &mut query, trial);
            if query.best.from == NONE && limit.is_some() {
                for &node in self.own.iter().rev() {
                    self.forest.detach(node, trial);
                    self.forest.set_node(node, false, trial);
                }
                return true;
            }
        }
        self.join(query.best, trial);
        query.best.from != NONE
    }
}
