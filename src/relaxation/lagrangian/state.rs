//! All that the relaxation keeps between its runs.

use super::candidate::Candidate;
use super::certificates::Certificates;
use super::edges::{Counted, Edges};
use super::history::{Frames, Live};
use super::pool::{Pool, Slots, each_slot};
use super::sums::{Sum, Sums, Terms};
use crate::arena::Carver;
use crate::engine::Share;
use crate::graph::Random;
use crate::graph::cheapest::{Head, NEVER, WEIGHT_ROOM};
use crate::store::{Goal, Step, Store, View};
use crate::structure::{Cost, Source, WEIGHT_LIMIT};

/// Costs are scaled to so many bits, where there is room.
const COST_BITS: u32 = 34;
/// A multiplier may be 2 to this power times the largest cost.
const HEADROOM: u32 = 4;

/// What is minimised: a cost, times a power of 2 and rounded down.
#[derive(Clone, Copy)]
pub struct Scaled<'a> {
    /// With none, every solution costs 0.
    pub exact: Option<Cost<'a>>,
    /// No solution's exact cost is above this.
    pub dearest: i64,
    pub shift: i32,
}

impl Scaled<'_> {
    #[inline]
    pub fn of(&self, edges: &Edges, edge: u32) -> i64 {
        self.of_each(edges)(edge)
    }

    /// The same for many edges. Most take one load, and a sweep keeps the rest in registers.
    #[inline]
    pub fn of_each(&self, edges: &Edges) -> impl Fn(u32) -> i64 {
        let listed = match self.exact {
            Some(Cost { source: Source::Weights(weights), .. }) => {
                weights.of_arc.items().get(..weights.arcs as usize)
            }
            _ => None,
        };
        let (listed, sign) = (listed.unwrap_or(&[]), self.exact.as_ref().map_or(1, Cost::sign));
        let (factor, down) = (sign << self.shift.max(0), (-self.shift).max(0));
        move |edge| {
            let other = || self.exact.as_ref().map_or(0, |cost| edges.term(&cost.source, edge));
            (listed.get(edge as usize).copied().unwrap_or_else(other) * factor) >> down
        }
    }

    /// One unit of weight, or the least that can be told apart.
    pub fn unit(&self) -> i64 {
        1 << self.shift.max(0)
    }

    /// No solution's scaled cost is above this.
    pub fn limit(&self, store: &impl View) -> i128 {
        // Where the integer follows from the sum, its own bound has been brought down to `dearest`.
        let limit = self
            .exact
            .map_or(0, |cost| cost.max(store).min(if cost.is_exact() { i64::MAX } else { self.dearest }));
        i128::from(limit) << self.shift.max(0) >> (-self.shift).max(0)
    }

    /// No solution's scaled cost is much below this.
    pub fn floor(&self, store: &Store) -> i128 {
        -Self { exact: self.exact.map(Cost::negated), ..*self }.limit(store)
    }

    /// How far the limit is above a value, or -1.
    pub fn slack(&self, store: &Store, value: i128) -> i64 {
        (self.limit(store) - value).clamp(-1, (NEVER - 1).into()) as i64
    }

    /// Deduces that the scaled cost is at least `value`.
    pub fn raise(&self, store: &mut Store, value: i128) -> Step {
        self.exact.map_or(Ok(()), |cost| cost.set_min(store, self.least(value)))
    }

    /// The least weight of a solution whose scaled cost is at least `value`.
    pub fn least(&self, value: i128) -> i64 {
        let value = value.clamp(i64::MIN.into(), i64::MAX.into());
        (-(-value >> self.shift.max(0)) << (-self.shift).max(0)).clamp((-i64::MAX).into(), i64::MAX.into())
            as i64
    }
}

#[derive(Clone, Copy)]
pub struct Mark {
    /// The edge's place in the core, if it is there.
    pub place: u32,
    /// Its share in the recent solutions, less a few bits. The core of a dense graph is the edges that have one.
    pub mean: u16,
    /// The logarithm of what branching on it gained, or 0.
    pub gain: u8,
}

/// Where the search for rows stands.
#[derive(Clone, Copy)]
pub struct Separation {
    /// For the order of blossoms.
    pub random: Random,
    /// Where the last search for cuts left off.
    pub next_source: u32,
    /// It is charged when they are too many.
    pub prefixes: Share,
}

pub struct State<'a> {
    pub edges: Edges<'a>,
    pub sums: Sums<'a>,
    /// The sum that the cost stands for, if there is one.
    pub aim: usize,
    pub cost: Scaled<'a>,
    pub live: Live<'a>,
    pub marks: &'a mut [Mark],
    /// Where the last cycle cover ended. Empty for other shapes.
    pub memory: &'a mut [Head],
    pub pool: Pool<'a>,
    /// The rows are those of the nodes, of the sums and of the pool.
    pub frames: Frames<'a>,
    pub certificates: Certificates<'a>,
    pub candidate: Candidate<'a>,
    pub separation: Separation,
    /// No term of a priced weight is larger.
    pub cap: i64,
}

impl<'a> State<'a> {
    pub fn new(carver: &mut Carver<'a>, edges: Edges<'a>, sums: Sums<'a>, slots: usize) -> Self {
        let terms = 4 + 2 * sums.count as i64 + 2 * slots as i64;
        let rows = Self::degree_rows(&edges) + sums.count + slots;
        Self {
            live: Live::new(carver, edges.count),
            marks: carver.filled(edges.count as usize, Mark { place: 0, mean: 0, gain: 0 }),
            memory: carver.filled(edges.nodes as usize - Self::degree_rows(&edges), Head::COLD),
            pool: Pool::new(carver, edges.nodes, slots),
            frames: Frames::new(carver, edges.nodes, rows),
            certificates: Certificates::new(carver, edges.nodes, rows),
            candidate: Candidate::new(carver, edges.most_taken()),
            separation: Separation { random: Random::new(0), next_source: 0, prefixes: Share::one_in(8) },
            cap: WEIGHT_ROOM / (i64::from(edges.nodes) + 1) / terms + 1,
            cost: Scaled { exact: None, dearest: 0, shift: 0 },
            aim: 0,
            edges,
            sums,
        }
    }

    pub fn degree_rows(edges: &Edges) -> usize {
        if edges.counted == Counted::Nowhere { 0 } else { edges.nodes as usize }
    }

    pub fn first_sum(&self) -> usize {
        Self::degree_rows(&self.edges)
    }

    pub fn first_slot(&self) -> usize {
        self.first_sum() + self.sums.count
    }

    pub fn rows(&self) -> usize {
        self.first_slot() + self.pool.slots.len()
    }

    /// The sums that are rows.
    pub fn side_sums(&self) -> impl Iterator<Item = usize> + Clone + use<> {
        let cost = self.cost.exact.map(|_| self.aim);
        (0..self.sums.count).filter(move |&sum| Some(sum) != cost)
    }

    fn scale(&self, exact: Option<Cost<'a>>, bits: u32) -> Scaled<'a> {
        let dearest =
            ((1 << bits) - 1i64).saturating_mul(self.edges.edges_a_node * i64::from(self.edges.nodes));
        Scaled { exact, dearest, shift: self.largest_cost().ilog2() as i32 - bits as i32 }
    }

    /// One of the sums as a cost.
    pub fn scaled(&self, sum: usize, is_negated: bool) -> Scaled<'a> {
        match self.sums.all.get(sum).map(|sum| (sum.terms, sum.bits)) {
            Some((Terms::Weights(weights), bits)) => {
                self.scale(Some(Cost::of_weights(weights, is_negated)), bits)
            }
            _ => self.scale(None, 4),
        }
    }

    /// An objective as a cost, with the sum that it replaces. That is one that it is a multiple of, if there is any.
    pub fn scaled_objective(&self, goal: Goal<'a>) -> Option<(usize, Scaled<'a>)> {
        let (edges, Goal { objective, terms, .. }) = (&self.edges, goal);
        let Some(terms) = terms else {
            let (sum, _) = self.sums.weights().find(|(_, weights)| weights.total == objective.integer)?;
            return Some((sum, self.scaled(sum, objective.is_maximised)));
        };
        let (source, offset) = (Source::Terms(terms, edges.graph.arc_runs[0]), edges.constant(&terms)?);
        let term = |edge| edges.term(&source, edge);
        let largest = (0..edges.count).max_by_key(|&edge| term(edge).abs())?;
        // A node's weight is on all its arcs, so these may add up to more than the objective's own.
        (0..edges.count).try_fold(0, |total, edge| {
            Some(total + term(edge).unsigned_abs()).filter(|&total| total < WEIGHT_LIMIT)
        })?;
        let is_multiple = |sum: &Sum| {
            let product = |a, b| i128::from(term(a)) * i128::from(sum.of(edges, b));
            sum.of(edges, largest) != 0
                && (0..edges.count).all(|edge| product(edge, largest) == product(largest, edge))
        };
        let sum = self.sums.all.iter().position(is_multiple).unwrap_or(self.sums.count);
        let bits = u64::BITS - term(largest).unsigned_abs().leading_zeros();
        Some((sum, self.scale(Some(Cost { source, objective, offset }), bits)))
    }

    /// No scaled cost is larger.
    pub fn largest_cost(&self) -> i64 {
        1 << self.cap.ilog2().saturating_sub(HEADROOM).min(COST_BITS)
    }

    /// Starts afresh, with a cost in the place of one of the sums.
    pub fn aim_at(&mut self, (sum, cost): (usize, Scaled<'a>)) {
        (self.aim, self.cost, self.candidate.weight) = (sum, cost, None);
        self.frames.reset();
    }

    pub fn drop_rows(&mut self, slots: &Slots) {
        let first = self.first_slot();
        each_slot(*slots, |slot| self.frames.of_row(first + slot).for_each(|multiplier| *multiplier = 0));
        self.pool.remove(slots);
    }
}
