//! A short trip through many points and a bound on all trips, in memory that is linear in their number.
//!
//! It knows a few edges a point, at first those to its nearest in each quadrant. They give a greedy trip. Then it goes in
//! *cycles*, each twice as long as the last: an ascent on those edges, which is priced against all pairs for a bound and ranks
//! the candidates, and then kicks. It works in small steps that depend on nothing but the points and the seed.

mod long_legs;
mod pricing;
mod space;

use crate::arena::{Carver, Stack};
use crate::graph::points::{PER_QUADRANT, Ruler, Site};
use crate::graph::stop::{Stop, Stoppable};
use crate::graph::tour::{Ascent, FIRST_STEPS, FORCE, Fragments, Leg, LinKernighan};
use crate::graph::{NONE, Random};
use crate::local_search::Annealing;
use crate::search::moves::tours::COOLING;
use long_legs::LongLegs;
use pricing::{NO_LIMIT, Pricing};
use space::Space;

/// A point has its neighbours and an edge to each end. Pricing adds an edge for each at most, once for good and then twice over.
const EDGES_EACH: usize = 4 * PER_QUADRANT + 2 + 3;
/// The ascent scales lengths up to so many bits, so that prices are fine.
const LENGTH_BITS: u32 = 32;
/// Each ascent has so many pricings.
const PRICINGS: u64 = 2;
/// The kicks of a cycle take so many times the work of its ascent.
const KICK_RATIO: u64 = 8;
/// A longer trip is accepted only once so many kicks in a row have gained nothing, or one for each few nodes.
const COLD_KICKS: u32 = 1024;
/// One kick in so many is at a long leg. Those are found anew after so many kicks, and one for each few nodes, or after a
/// descent that has gained such a part of the trip.
const LONG_KICKS: u32 = 10;
const REFRESH_KICKS: u32 = 256;
const REFRESH_PART: i64 = 1000;

/// One with a number goes through the nodes or the edges.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Phase {
    Tree,
    Neighbours(u32),
    Greedy,
    /// Strings fragments together, from that entry.
    Stringing(u32),
    Pricing,
    Bound,
    Moats,
    Ranking(usize),
    LongLegs,
    Descent,
    Ascent,
    Kicks,
}

/// What a step has led to.
#[derive(PartialEq, Eq)]
pub enum Event {
    Nothing,
    /// A cycle has ended, and its kicks have taken so much work.
    Cycle(u64),
}

pub struct PointSearch<'a> {
    space: Space<'a>,
    ascent: Ascent<'a>,
    pricing: Pricing<'a>,
    fragments: Fragments<'a>,
    search: LinKernighan<'a>,
    long_legs: LongLegs<'a>,
    /// The trip's length when those were found, and the kicks since.
    refreshed: Option<i64>,
    kicks: u32,
    annealing: Annealing,
    random: Random,
    phase: Phase,
    shift: u32,
    /// The edges that are never dropped.
    lasting: usize,
    /// The steps of this cycle's ascent, and those that it has taken.
    steps: u64,
    step: u64,
    /// The work at which the ascent began, or else the work of the kicks and that at which they end.
    began: u64,
    allowance: u64,
    deadline: u64,
    /// The kicks that must yet gain nothing before the annealing begins.
    cold: u32,
    /// The length of the best trip. That is the current one if it is not listed yet, which waits for some work.
    pub length: Option<i64>,
    best: Stack<'a, u32>,
    is_unlisted: bool,
    next_listing: u64,
    pub bound: i64,
    pub work: u64,
}

impl<'a> PointSearch<'a> {
    /// It has room for so many points between the ends.
    pub fn new(carver: &mut Carver<'a>, ruler: Ruler, inner: usize) -> Self {
        let (nodes, edges) = (inner + 2, inner.saturating_mul(EDGES_EACH));
        Self {
            space: Space::new(carver, ruler, inner),
            ascent: Ascent::new(carver, nodes, edges),
            pricing: Pricing::new(carver, inner),
            fragments: Fragments::new(carver, nodes, edges),
            search: LinKernighan::new(carver, nodes, LinKernighan::DEPTH),
            long_legs: LongLegs::new(carver, nodes),
            refreshed: None,
            kicks: 0,
            annealing: Annealing::default(),
            random: Random::new(0),
            phase: Phase::Tree,
            shift: 0,
            lasting: 0,
            steps: 0,
            step: 0,
            began: 0,
            allowance: 0,
            deadline: 0,
            cold: 0,
            length: None,
            best: carver.stack(nodes),
            is_unlisted: false,
            next_listing: 0,
            bound: 0,
            work: 0,
        }
    }

    /// Takes the sites, and the ends after them. No length is above `longest`.
    pub fn load(&mut self, sites: impl Iterator<Item = Site>, longest: i64, seed: u64) {
        self.space.tree.sites.extend(sites);
        self.shift = LENGTH_BITS.saturating_sub(i64::BITS - longest.leading_zeros());
        (self.random, self.cold) = (Random::new(seed), self.cold_kicks());
        if self.space.inner < 2 {
            let inner = self.space.inner;
            self.best.extend([inner].into_iter().chain(0..inner).chain([inner + 1]));
            self.bound = self.best.windows(2).map(|leg| self.measure([leg[0], leg[1]])).sum();
            self.length = Some(self.bound);
        }
    }

    pub fn nodes(&self) -> u32 {
        self.space.inner + 2
    }

    pub fn id(&self, node: u32) -> u32 {
        self.space.tree.sites[node as usize].id
    }

    pub fn measure(&self, [a, b]: Leg) -> i64 {
        Space::measure(&self.space.tree, a, b)
    }

    /// The nodes of the best trip, from the first end to the second.
    pub fn trip(&self) -> impl Iterator<Item = u32> + Clone {
        let (start, search) = (self.space.inner, &self.search);
        let current =
            self.is_unlisted.then(|| search.onward(start, usize::from(search.step(start, 0) == start + 1)));
        current.into_iter().flatten().chain(self.best.iter().copied().filter(|_| !self.is_unlisted))
    }

    /// At the end of a cycle: whether a trip as short as the best may have this leg, whose first node is no end.
    pub fn may_have(&self, leg: Leg) -> bool {
        let most = i128::from(self.length.unwrap_or(i64::MAX)) << self.shift;
        self.ascent.value + i128::from(self.ascent.reduced_cost(leg, self.measure(leg) << self.shift)) <= most
    }

    /// Goes on from a trip that has been found elsewhere, if that is the best. Its legs may give both ends as the first.
    pub fn offer(&mut self, legs: impl Iterator<Item = Leg>, length: i64) {
        if self.length.is_none_or(|best| length < best) {
            self.fragments.reset(false);
            let end = self.nodes() - 1;
            legs.for_each(|[a, b]| {
                _ = self.fragments.join([a, b]) || b + 1 == end && self.fragments.join([a, end])
            });
            self.search.trip.clear();
            self.fragments.list(self.first_entry(), &mut self.search.trip);
            self.search.load(&self.space);
            self.note_length();
        }
    }

    fn first_entry(&self) -> u32 {
        (0..self.nodes()).find(|&node| self.fragments.is_entry(node)).expect("fragments close no cycle")
    }

    fn add_edge(&mut self, edge: Leg) {
        self.ascent.add(edge, self.measure(edge) << self.shift);
    }

    /// Takes one step. After a stop it takes that again.
    pub fn advance(&mut self, stop: &Stop) -> Stoppable<Event> {
        let mut event = Event::Nothing;
        self.phase = match self.phase {
            Phase::Tree => self.count(|this| this.space.tree.grow(), Phase::Neighbours(0)),
            Phase::Neighbours(site) => self.add_neighbours(site),
            Phase::Greedy => self.grow_fragments(stop)?,
            Phase::Stringing(entry) => self.string(entry),
            Phase::Pricing => self.count(
                |this| this.pricing.advance(&mut this.space.tree, &mut this.ascent, this.shift),
                Phase::Bound,
            ),
            Phase::Bound => self.take_bound(stop)?,
            Phase::Moats => {
                self.work += self.ascent.find_moats(stop)?;
                self.lasting = self.ascent.edges.len();
                self.begin_ranking()
            }
            Phase::Ranking(index) => self.rank(index),
            Phase::LongLegs => self.count(
                |this| this.long_legs.advance(&mut this.space, &mut this.search, this.pricing.labels),
                Phase::Descent,
            ),
            Phase::Descent => self.descend(),
            Phase::Ascent => self.ascend(stop)?,
            Phase::Kicks if self.work < self.deadline => self.kick(),
            Phase::Kicks => {
                event = Event::Cycle(self.allowance);
                self.begin_ascent(2 * self.steps)
            }
        };
        self.work += self.search.take_work();
        Ok(event)
    }

    /// Counts the work of a step, or goes on to the next phase if there is none.
    fn count(&mut self, step: impl FnOnce(&mut Self) -> Option<u64>, next: Phase) -> Phase {
        step(self).inspect(|work| self.work += work).map_or(next, |_| self.phase)
    }

    fn add_neighbours(&mut self, site: u32) -> Phase {
        let (inner, (neighbours, work)) = (self.space.inner, self.space.tree.neighbours(site));
        // The labels tell where each site's edges begin.
        self.pricing.labels[site as usize] = self.ascent.edges.len() as u32;
        for other in neighbours.into_iter().flatten().filter(|&other| other != NONE).chain([inner, inner + 1])
        {
            let edges = |site: u32| self.pricing.labels[site as usize] as usize;
            if other > site || !self.ascent.edges[edges(other)..edges(other + 1)].contains(&[other, site]) {
                self.add_edge([site, other]);
            }
        }
        self.work += work + 32;
        if site + 1 < inner { Phase::Neighbours(site + 1) } else { Phase::Greedy }
    }

    fn grow_fragments(&mut self, stop: &Stop) -> Stoppable<Phase> {
        let Self { ascent, fragments, pricing: Pricing { labels, .. }, .. } = self;
        fragments.reset(false);
        fragments.grow(&ascent.edges, |edge| ascent.priority(edge), stop)?;
        self.search.trip.clear();
        // The label 0 is for the entries of fragments that are not listed.
        (0..).zip(labels.iter_mut()).for_each(|(site, label)| *label = (!fragments.is_entry(site)).into());
        self.space.tree.mark_all((ascent.prices, labels));
        self.work += 16 * ascent.edges.len() as u64;
        Ok(Phase::Stringing(self.first_entry()))
    }

    fn string(&mut self, entry: u32) -> Phase {
        let (tree, labels) = (&mut self.space.tree, &mut *self.pricing.labels);
        let last = self.fragments.list(entry, &mut self.search.trip);
        if self.search.trip.spare() == 0 {
            self.search.load(&self.space);
            self.note_length();
            self.search.wake_all();
            return if self.steps == 0 { self.begin_pricing() } else { Phase::Descent };
        }
        for site in [entry, last] {
            labels[site as usize] = 1;
            tree.mark(site, (self.ascent.prices, labels));
        }
        let (next, work) = tree.cheapest((last, 1), (self.ascent.prices, labels), self.shift, NO_LIMIT);
        self.work += work + 64;
        Phase::Stringing(next.expect("an end is an entry only of the whole trip").0)
    }

    fn begin_pricing(&mut self) -> Phase {
        if self.ascent.edges.spare() < self.space.inner as usize {
            self.ascent.truncate(self.lasting);
        }
        self.pricing.begin();
        Phase::Pricing
    }

    fn take_bound(&mut self, stop: &Stop) -> Stoppable<Phase> {
        self.work += self.ascent.solve(stop)?;
        self.bound = self.bound.max(-(-self.ascent.value >> self.shift).min(0) as i64);
        Ok(match self.steps {
            0 => Phase::Moats,
            steps if self.step < steps => Phase::Ascent,
            _ => self.begin_ranking(),
        })
    }

    fn begin_ranking(&mut self) -> Phase {
        self.work += self.ascent.certify();
        self.space.candidates.ranking.clear();
        self.space.candidates.clear();
        for (price, fine) in self.space.prices.iter_mut().zip(&*self.ascent.prices) {
            *price = fine >> self.shift;
        }
        Phase::Ranking(0)
    }

    /// Offers an edge to its nodes, or after all edges gives a node its candidates.
    fn rank(&mut self, index: usize) -> Phase {
        let (Space { tree, candidates, inner, .. }, edges) = (&mut self.space, &self.ascent.edges);
        self.work += 12;
        if let Some(&[a, b]) = edges.get(index) {
            let rank = self.ascent.rank_own(index);
            candidates.ranking.offer(a, b, rank);
            candidates.ranking.offer(b, a, rank);
            return Phase::Ranking(index + 1);
        }
        let node = (index - edges.len()) as u32;
        candidates.take(node, usize::MAX, |other| Space::measure(tree, node, other));
        if node <= *inner {
            return Phase::Ranking(index + 1);
        }
        self.allowance = KICK_RATIO * (self.work - self.began);
        self.deadline = self.work + self.allowance;
        // The edges that the first ascent has liked give a far better start.
        if self.steps == FIRST_STEPS {
            self.list_best();
            return Phase::Greedy;
        }
        self.search.wake_all();
        Phase::Descent
    }

    fn descend(&mut self) -> Phase {
        if self.search.advance(&mut self.space) {
            self.note_length();
            return Phase::Descent;
        }
        if self.refreshed.is_none_or(|length| self.current() < length - length / REFRESH_PART) {
            return self.find_long_legs();
        }
        if self.steps > 0 {
            return Phase::Kicks;
        }
        let nodes = self.nodes();
        self.annealing =
            Annealing::new(nodes as usize, self.current() as f64 / f64::from(nodes), Some(COOLING));
        self.begin_ascent(FIRST_STEPS)
    }

    fn find_long_legs(&mut self) -> Phase {
        self.work += self.long_legs.begin(&mut self.space, &self.search, self.pricing.labels);
        (self.refreshed, self.kicks) = (Some(self.current()), 0);
        Phase::LongLegs
    }

    fn begin_ascent(&mut self, steps: u64) -> Phase {
        (self.steps, self.step, self.began, self.refreshed) = (steps, 0, self.work, None);
        Phase::Ascent
    }

    fn ascend(&mut self, stop: &Stop) -> Stoppable<Phase> {
        self.work += self.ascent.solve(stop)?;
        self.work += self.ascent.step(self.step, self.steps);
        self.step += 1;
        Ok(if self.step.is_multiple_of(self.steps / PRICINGS) { self.begin_pricing() } else { Phase::Ascent })
    }

    fn current(&self) -> i64 {
        (self.search.length + i128::from(FORCE)) as i64
    }

    fn note_length(&mut self) {
        if self.length.is_none_or(|best| self.current() < best) {
            (self.length, self.is_unlisted) = (Some(self.current()), true);
        }
    }

    fn list_best(&mut self) {
        let mut best = core::mem::replace(&mut self.best, Stack::over(&mut []));
        if self.is_unlisted {
            best.clear();
            best.extend(self.trip());
            self.work += best.len() as u64;
            self.next_listing = self.work + 16 * best.len() as u64;
        }
        (self.best, self.is_unlisted) = (best, false);
    }

    fn kick(&mut self) -> Phase {
        let (is_warm, before) = (self.cold == 0, self.search.length);
        if is_warm && self.work >= self.next_listing {
            self.list_best();
        }
        let near = (self.random.below(LONG_KICKS) == 0).then(|| self.long_legs.some_node(&mut self.random));
        self.search.kick(&mut self.space, near.flatten(), &mut self.random);
        let loss = (self.search.length - before) as f64;
        if loss > 0.0 && !(is_warm && !self.is_unlisted && self.annealing.accepts(loss, &mut self.random)) {
            self.search.take_back(&mut self.space);
        }
        self.note_length();
        if !is_warm {
            self.cold = if loss < 0.0 { self.cold_kicks() } else { self.cold - 1 };
        } else if self.annealing.advance() && !self.is_unlisted {
            self.search.trip.replace(&self.best);
            self.search.load(&self.space);
        }
        self.kicks += 1;
        if self.kicks > REFRESH_KICKS + self.nodes() / 16 { self.find_long_legs() } else { Phase::Kicks }
    }

    fn cold_kicks(&self) -> u32 {
        COLD_KICKS.min(self.nodes() / 4)
    }
}
