//! The arcs of a walk as the legs of a trip. The last node is split in two ends: arcs leave the first, and enter the second.

use core::cell::{Cell, RefCell};

use crate::arena::{Carver, Stack};
use crate::graph::NONE;
use crate::graph::pairs::Pairs;
use crate::graph::stop::Stoppable;
use crate::graph::tour::{Candidates, Distances, FORCE, Leg};
use crate::local_search::{Rows, Setting};
use crate::store::{Literal, View};
use crate::structure::walk::Walk;

/// Costs are scaled up to so many bits, so that prices and tolls are fine, and down if a trip's would pass the others.
const COST_BITS: i32 = 32;
const TRIP_BITS: i32 = FORCE.ilog2() as i32 - 2;
/// The leg between the ends is forced so many times over, since no exchange may drop it to mend other faults.
const JOINT: i64 = 8;
const MOST_TOLL: f64 = (FORCE / 16) as f64;
/// Each exchange pays this, so that what is left of rounding is no gain.
const LEAST_TOLL: i64 = 4;

/// The best arc for a leg. Its length is its scaled cost, with [`FORCE`] more if it is removed and less if it is chosen.
#[derive(Clone, Copy)]
struct Entry {
    length: i64,
    arc: u32,
}

pub struct Legs<'a> {
    pub walk: Walk<'a>,
    /// The first end. The second comes after it.
    pub start: u32,
    /// A directed graph is not, if nothing depends on the direction of a trip.
    pub is_directed: bool,
    /// The length of a unit of cost, and the largest length of a cost.
    pub scale: f64,
    pub largest: i64,
    /// The multiples of [`FORCE`] that a trip without faults is shorter by.
    pub forced: i64,
    pairs: Pairs<'a>,
    table: Stack<'a, Entry>,
}

/// The multiples of [`FORCE`] in a length, and the rest.
pub fn split(length: i128) -> (i64, i64) {
    let forces = (length + i128::from(FORCE / 2)) >> FORCE.ilog2();
    (forces as i64, (length - forces * i128::from(FORCE)) as i64)
}

impl<'a> Legs<'a> {
    pub fn new(carver: &mut Carver<'a>, walk: Walk<'a>) -> Self {
        let pairs = Pairs::new(carver, walk.graph.nodes as usize + 1, walk.graph.links());
        let (start, table) = (walk.graph.nodes.saturating_sub(1), carver.stack(pairs.slots));
        Self { walk, start, is_directed: false, scale: 1.0, largest: 0, forced: 0, pairs, table }
    }

    pub fn nodes(&self) -> u32 {
        self.start + 2
    }

    /// The legs that an arc can be. An edge is one, or two at the split node.
    #[inline]
    pub fn of(&self, arc: u32) -> impl Iterator<Item = Leg> {
        let legs = self.walk.ways(arc).map(|[tail, head]| [tail, head + u32::from(head == self.start)]);
        legs.filter(|&[tail, head]| self.walk.graph.directed || tail < head || tail == self.start)
    }

    /// A leg the way round in which the table has it.
    #[inline]
    fn key(&self, [from, to]: Leg) -> Leg {
        let is_turned = match self.walk.graph.directed {
            true => !self.is_directed && (from > self.start || to == self.start),
            false => from > to,
        };
        if is_turned { [to, from] } else { [from, to] }
    }

    #[inline]
    fn entry(&self, leg: Leg) -> Entry {
        let [from, to] = self.key(leg);
        self.table[self.pairs.slot(from, to)]
    }

    #[inline]
    pub fn length(&self, leg: Leg) -> i64 {
        self.entry(leg).length
    }

    #[inline]
    pub fn literal(&self, leg: Leg) -> Option<Literal> {
        Some(self.entry(leg).arc).filter(|&arc| arc != NONE).map(|arc| self.walk.graph.arc(arc))
    }

    fn insert(&mut self, leg: Leg, entry: Entry) {
        let [from, to] = self.key(leg);
        let known = &mut self.table[self.pairs.insert(from, to)];
        if known.arc == NONE || entry.length < known.length {
            *known = entry;
        }
    }

    /// Fills the table. Rows can tell an arc from its reverse.
    pub fn load(&mut self, setting: &Setting, cost: impl Fn(u32) -> i64, has_rows: bool) -> Stoppable {
        let graph = self.walk.graph;
        let mut largest = 1;
        for arc in 0..graph.arcs {
            setting.stop.poll(1)?;
            largest = cost(arc).unsigned_abs().max(largest);
        }
        let (bits, room) = (largest.ilog2() as i32 + 1, TRIP_BITS - self.nodes().ilog2() as i32 - 1);
        let shift = bits.max(COST_BITS).min(room) - bits;
        let scaled = |cost: i64| cost << shift.max(0) >> -shift.min(0);
        self.scale = (1u64 << shift.max(0)) as f64 / (1u64 << -shift.min(0)) as f64;
        (self.largest, self.forced, self.is_directed) = (scaled(largest as i64), JOINT, graph.directed);

        self.pairs.clear();
        self.table.refill(self.pairs.slots, Entry { length: FORCE + self.largest, arc: NONE });
        self.insert([self.start + 1, self.start], Entry { length: -JOINT * FORCE, arc: NONE });
        for arc in 0..graph.arcs {
            setting.stop.poll(2)?;
            let force =
                setting.view.value(graph.arc(arc)).map_or(0, |is_chosen| if is_chosen { -1 } else { 1 });
            let legs = [0, 1].map(|index| self.of(arc).nth(index));
            for leg in legs.into_iter().flatten() {
                self.insert(leg, Entry { length: scaled(cost(arc)) + force * FORCE, arc });
            }
            self.forced += i64::from(force < 0 && legs[0].is_some());
        }
        let is_symmetric = |arc: u32| match graph.ends(arc) {
            [a, b] if a == self.start || b == self.start => true,
            [a, b] => self.length([a, b]) == self.length([b, a]),
        };
        self.is_directed = graph.directed && (has_rows || !(0..graph.arcs).all(is_symmetric));
        if graph.directed && !self.is_directed {
            self.insert([self.start, self.start + 1], Entry { length: -JOINT * FORCE, arc: NONE });
        }
        Ok(())
    }
}

/// The legs as a search sees them, with what the rows charge as their tolls.
pub struct Tolled<'t, 'a, 'r> {
    pub legs: &'t Legs<'a>,
    pub candidates: &'t Candidates<'a>,
    pub prices: &'t [i64],
    pub rows: Option<RefCell<&'t mut Rows<'r>>>,
    pub work: Cell<u64>,
}

impl Tolled<'_, '_, '_> {
    /// Visits the changes of the Booleans.
    #[inline]
    fn each_change(&self, dropped: &[Leg], added: &[Leg], mut visit: impl FnMut(Literal)) {
        dropped.iter().filter_map(|&leg| self.legs.literal(leg)).for_each(|literal| visit(!literal));
        added.iter().filter_map(|&leg| self.legs.literal(leg)).for_each(visit);
        self.work.set(self.work.get() + 2 * (dropped.len() + added.len()) as u64);
    }

    fn in_length(&self, charge: f64) -> i64 {
        (charge * self.legs.scale).clamp(-MOST_TOLL, MOST_TOLL) as i64 + LEAST_TOLL
    }
}

impl Distances for Tolled<'_, '_, '_> {
    fn is_directed(&self) -> bool {
        self.legs.is_directed
    }

    #[inline]
    fn length(&self, from: u32, to: u32) -> i64 {
        self.legs.length([from, to])
    }

    #[inline]
    fn near(&self, node: u32, side: usize) -> &[(u32, i64)] {
        self.candidates.of(if side == 0 && self.legs.is_directed { self.legs.nodes() + node } else { node })
    }

    #[inline]
    fn price(&self, node: u32) -> i64 {
        self.prices[node as usize]
    }

    fn has_tolls(&self) -> bool {
        self.rows.is_some()
    }

    fn toll(&self, dropped: &[Leg], added: &[Leg]) -> i64 {
        let (mut changes, mut count) = ([Literal::new(0, true); 6], 0);
        self.each_change(dropped, added, |change| (changes[count], count) = (change, count + 1));
        self.rows.as_ref().map_or(0, |rows| self.in_length(rows.borrow_mut().price(&changes[..count])))
    }

    fn exchange(&mut self, dropped: &[Leg], added: &[Leg]) -> i64 {
        let Some(mut rows) = self.rows.as_ref().map(RefCell::borrow_mut) else { return 0 };
        let before = rows.charge;
        self.each_change(dropped, added, |change| rows.set(change));
        self.in_length(rows.charge - before)
    }
}
