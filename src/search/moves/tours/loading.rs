//! Finds each node's candidates, and a first trip.

use super::Tours;
use super::legs::split;
use crate::graph::stop::{Stop, Stoppable};
use crate::graph::tour::{FIRST_STEPS, FORCE, Leg, LinKernighan};
use crate::local_search::{Setting, Trial, max};

/// The nearest neighbours of a node, and the candidates that it takes from among its best.
pub const NEAREST: usize = 8;
pub const BEST: usize = 7;
/// It takes so many more for each of these multiples of what the rows charge: one for budgets, and one for arcs that are needed.
pub const FOR_ROWS: usize = 3;
pub const ROW_FACTORS: [f64; 2] = [1.0 / 8.0, 1024.0];
/// An ascent on the nearest neighbours is priced against all arcs so many times, and takes in so many a node each time.
pub const PRICINGS: u64 = 2;
pub const PRICED: usize = 2;
/// The most exchanges of a chain that is directed or pays tolls. Deeper ones do not pay there.
const SHALLOW: usize = 6;

impl Tours<'_> {
    /// The rows of the candidates that have a leg's head, and its tail.
    fn rows_of(&self, [tail, head]: Leg) -> [u32; 2] {
        [tail, if self.legs.is_directed { self.legs.nodes() + head } else { head }]
    }

    fn leg_in(&self, row: u32, other: u32) -> Leg {
        row.checked_sub(self.legs.nodes()).map_or([row, other], |head| [other, head])
    }

    fn row_count(&self) -> u32 {
        self.legs.nodes() << u32::from(self.legs.is_directed)
    }

    fn offer(&mut self, leg @ [tail, head]: Leg, rank: f32) {
        let rows = self.rows_of(leg);
        self.candidates.ranking.offer(rows[0], head, rank);
        self.candidates.ranking.offer(rows[1], tail, rank);
    }

    /// Ranks all legs that are not removed, the chosen ones first. Returns the work.
    fn rank_all(&mut self, stop: &Stop, mut rank: impl FnMut(&Self, Leg, i64) -> f32) -> Stoppable<u64> {
        self.candidates.ranking.clear();
        for arc in 0..self.legs.walk.graph.arcs {
            stop.poll(4)?;
            for leg in [0, 1].map(|index| self.legs.of(arc).nth(index)).into_iter().flatten() {
                match split(self.legs.length(leg).into()) {
                    (0, length) => {
                        let rank = rank(self, leg, length);
                        self.offer(leg, rank);
                    }
                    (..0, _) => self.offer(leg, f32::MIN),
                    _ => {}
                }
            }
        }
        Ok(6 * u64::from(self.legs.walk.graph.arcs))
    }

    /// The length of a directed leg, and else its reduced cost.
    fn rank(&self, leg: Leg, length: i64) -> f32 {
        if self.legs.is_directed { length as f32 } else { self.ascent.rank(leg, length) }
    }

    fn add_edge(&mut self, leg: Leg) {
        let (forces, length) = split(self.legs.length(leg).into());
        self.ascent.add(leg, if forces > 0 { 2 * self.legs.largest } else { length });
    }

    /// Makes edges of the first so many in each row's ranking, if they are wanted.
    fn add_ranked(&mut self, count: usize, is_wanted: impl Fn(&Self, Leg) -> bool) {
        for row in 0..self.row_count() {
            for index in 0..self.candidates.ranking.of(row).len().min(count) {
                let leg = self.leg_in(row, self.candidates.ranking.of(row)[index]);
                let twin = self.rows_of(leg)[usize::from(row == leg[0])];
                let mut of_twin = self.candidates.ranking.of(twin).iter().take(count);
                let is_known = twin < row && of_twin.any(|&node| node == row % self.legs.nodes());
                if !is_known && is_wanted(self, leg) {
                    self.add_edge(leg);
                }
            }
        }
    }

    fn take_candidates(&mut self, count: usize) {
        for row in 0..self.row_count() {
            let (legs, head) = (&self.legs, row.checked_sub(self.legs.nodes()));
            self.candidates
                .take(row, count, |other| legs.length(head.map_or([row, other], |head| [other, head])));
        }
    }

    /// Puts a greedy trip on the ascent's edges in the search's `trip`. Returns the work.
    fn grow(&mut self, stop: &Stop) -> Stoppable<u64> {
        self.fragments.reset(self.legs.is_directed);
        for &leg in self.ascent.edges.iter().filter(|&&leg| self.legs.length(leg) < -FORCE / 2) {
            self.fragments.join(leg);
        }
        self.fragments.grow(&self.ascent.edges, |edge| self.ascent.priority(edge), stop)?;
        Ok(16 * self.ascent.edges.len() as u64 + self.string(stop)?)
    }

    /// Goes from each fragment to the nearest that is left. Returns the work.
    pub(super) fn string(&mut self, stop: &Stop) -> Stoppable<u64> {
        let Self { legs, fragments, search, .. } = self;
        let (mut others, mut nearest, mut work) = (0..legs.nodes(), None, 0);
        search.trip.clear();
        while let Some(entry) = nearest.or_else(|| others.find(|&node| fragments.is_entry(node))) {
            let last = fragments.list(entry, &mut search.trip);
            let row = legs.walk.graph.leaving(last.min(legs.start));
            let entries = row.iter().map(|link| link.node).filter(|&node| fragments.is_entry(node));
            nearest = entries.min_by_key(|&node| legs.length([last, node]));
            work += row.len() as u64;
            stop.poll(row.len() as u64)?;
        }
        Ok(work)
    }

    /// Returns the work.
    fn ascend(&mut self, stop: &Stop) -> Stoppable<u64> {
        // The trip's legs make sure of a tree.
        for place in 0..self.search.trip.len() {
            self.add_edge([place, (place + 1) % self.search.trip.len()].map(|place| self.search.trip[place]));
        }
        let mut work = 0;
        for step in 0..FIRST_STEPS {
            if step.is_multiple_of(FIRST_STEPS / PRICINGS) {
                work += self.ascent.solve(stop)? + self.ascent.certify() + self.rank_all(stop, Self::rank)?;
                self.add_ranked(PRICED, |this, leg| {
                    this.ascent.reduced_cost(leg, split(this.legs.length(leg).into()).1) != 0
                });
            }
            work += self.ascent.solve(stop)?;
            if step == 0 {
                work += self.ascent.find_moats(stop)?;
            }
            work += self.ascent.step(step, FIRST_STEPS);
        }
        work += self.ascent.solve(stop)? + self.ascent.certify() + self.rank_all(stop, Self::rank)?;
        for edge in 0..self.ascent.edges.len() {
            let leg = self.ascent.edges[edge];
            if self.legs.length(leg) < FORCE / 2 && leg[0].min(leg[1]) < self.legs.start {
                self.offer(leg, self.ascent.rank_own(edge));
            }
        }
        Ok(work + self.grow(stop)?)
    }

    /// Returns what a node typically costs.
    pub(super) fn read(&mut self, setting: &Setting, trial: &mut Trial) -> Stoppable<f64> {
        let (graph, own, stop) = (self.legs.walk.graph, self.posted.cost(setting.goal), setting.stop);
        let cost = |arc: u32| match own.filter(|_| arc < self.posted.var.arcs) {
            Some(cost) => cost.of(arc),
            None => setting.goal.map_or(0, |goal| goal.cost_of(graph.arc(arc))),
        };
        self.legs.load(setting, cost, !trial.rows.is_empty())?;
        let is_plain = !self.legs.is_directed && trial.rows.is_empty();
        self.search.depth = if is_plain { LinKernighan::DEPTH } else { SHALLOW };
        self.ascent.clear();
        self.candidates.clear();
        let mut work = 8 * u64::from(graph.arcs) + self.rank_all(stop, |_, _, length| length as f32)?;
        self.add_ranked(NEAREST, |_, _| true);
        let sizes = self.ascent.lengths.iter().map(|&length| length.abs() as f64);
        let typical = max(sizes.sum::<f64>() / self.ascent.edges.len().max(1) as f64, self.legs.scale / 16.0);
        work += self.grow(stop)?;
        if !self.legs.is_directed {
            work += self.ascend(stop)?;
        }
        self.take_candidates(BEST);
        // Until it has been scaled, a row charges in typical nodes.
        for factor in ROW_FACTORS.into_iter().take(if trial.rows.is_empty() { 0 } else { usize::MAX }) {
            work += 2 * self.rank_all(stop, |this, leg, length| {
                let charge = this.legs.literal(leg).map_or(0.0, |literal| trial.rows.price(&[literal]));
                this.rank(leg, length) + (factor * typical * charge) as f32
            })?;
            self.take_candidates(FOR_ROWS);
        }
        self.search.take_work();
        let (search, mut distances) = self.parts(None);
        search.start(&mut distances, u64::MAX, stop)?;
        trial.work += work + search.take_work();
        Ok(typical / self.legs.scale)
    }
}
