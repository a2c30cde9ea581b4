//! Finds subtour rows: some arc leaves a set of nodes, unless a node inside or one outside is skipped.
//!
//! With precedences an arc need not count if it touches a node that comes before one of the set, since
//! the path leaves the set once more after that. The same holds backwards, and on the way from one
//! node to a later one (Balas, Fischetti and Pulleyblank 1995).

use crate::arena::{Carver, Stack};
use crate::graph::NONE;
use crate::graph::min_cut::{MinCut, Way};
use crate::graph::stop::Stoppable;
use crate::relaxation::lagrangian::core::Core;
use crate::relaxation::lagrangian::order::Order;
use crate::relaxation::lagrangian::pool::Pool;
use crate::relaxation::lagrangian::state::State;
use crate::relaxation::lagrangian::{Depth, order};
use crate::relaxation::volume::{ONE, UNLIMITED};
use crate::store::{GraphVar, Store};
use crate::structure::walk::Walk;

const LEAST_SHARE: i32 = ONE / 128;
const LEAST_VIOLATION: i32 = ONE / 10;
/// One solution gives so many rows for precedences at most.
const MOST_LATE: usize = 2;
/// The cuts of one round may take as much work as so many sweeps of the core, up to a limit.
const CUT_SWEEPS: u64 = 96;
const MOST_CUT_WORK: u64 = 1 << 20;

fn min_cut<'s>(carver: &mut Carver<'s>, nodes: u32) -> MinCut<'s> {
    MinCut::new(carver, nodes as usize, 8 * nodes as usize)
}

pub fn scratch(nodes: u32) -> usize {
    Carver::measure(|carver| (Cycles::new(carver, nodes as usize), min_cut(carver, nodes)))
}

pub fn separate(
    (walk, order): (&Walk, &Order),
    state: &mut State,
    store: &mut Store,
    core: &Core,
    scratch: &mut Carver,
    depth: Depth,
) -> Stoppable {
    let graph = &walk.graph;
    let mut cycles = Cycles::new(scratch, graph.nodes as usize);
    let mut cuts = Cuts { graph, order, pool: &mut state.pool, store };
    if depth == Depth::Solution {
        cycles.trace(core, graph);
        store.stop.poll(graph.nodes.into())?;
        cuts.of_solution(&mut cycles);
        store.work += 2 * u64::from(graph.nodes);
    } else if let Some(anchor) = walk.anchor(store) {
        let (mut flow, budget) =
            (min_cut(scratch, graph.nodes), MOST_CUT_WORK.min(CUT_SWEEPS * core.ids.len() as u64));
        state.separation.next_source =
            cuts.of_average(core, (&mut cycles, &mut flow), anchor, state.separation.next_source, budget)?;
        store.work += flow.work;
    }
    Ok(())
}

/// Whether a node is visited, the surest first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Visited {
    Always,
    Here,
    Maybe,
}

/// What cuts are added to.
struct Cuts<'c, 's> {
    graph: &'c GraphVar<'c>,
    order: &'c Order<'c>,
    pool: &'c mut Pool<'s>,
    store: &'c Store<'c>,
}

/// The cycles of a cycle cover.
pub struct Cycles<'s> {
    next: &'s mut [u32],
    /// The nodes of all cycles, one cycle after another, and where each ends.
    nodes: Stack<'s, u32>,
    ends: Stack<'s, u32>,
    /// Room for a set of nodes.
    set: &'s mut [u64],
}

impl<'s> Cycles<'s> {
    pub fn new(carver: &mut Carver<'s>, nodes: usize) -> Self {
        Self {
            next: carver.filled(nodes, NONE),
            nodes: carver.stack(nodes),
            ends: carver.stack(nodes),
            set: carver.filled(nodes.div_ceil(64), 0),
        }
    }

    /// Lists the cycles of the last solution, the last node's foremost, and returns how many there are.
    pub fn trace(&mut self, core: &Core, graph: &GraphVar) -> usize {
        let open =
            core.priced.taken.iter().map(|&place| (core.ids[place as usize], core.ends[place as usize]));
        for (edge, [tail, head]) in
            open.chain(core.fixed.iter().copied().zip(core.fixed_ends.iter().copied()))
        {
            self.next[tail as usize] = if edge < graph.arcs { head } else { NONE };
        }
        for mut node in (0..graph.nodes).rev() {
            let start = self.nodes.len();
            while self.next[node as usize] != NONE {
                self.nodes.push(node);
                node = core::mem::replace(&mut self.next[node as usize], NONE);
            }
            self.ends.extend((self.nodes.len() > start).then_some(self.nodes.len() as u32));
        }
        self.ends.len()
    }

    fn cycle(nodes: &[u32], ends: &[u32], index: usize) -> core::ops::Range<usize> {
        ends.get(index.wrapping_sub(1)).map_or(0, |&start| start as usize)
            ..ends.get(index).map_or(nodes.len(), |&end| end as usize)
    }

    /// The places on the first cycle of a node, and of the nearest later one that has to come before it.
    fn late<'w>(nodes: &'w [u32], order: &'w Order) -> impl Iterator<Item = [usize; 2]> + 'w {
        let places = (0..if order.is_empty() { 0 } else { nodes.len() })
            .map(|place| (place, order.of(nodes[place], 0)));
        places.filter_map(|(place, before)| {
            Some([place, (place + 1..nodes.len()).find(|&later| order::contains(before, nodes[later]))?])
        })
    }

    pub fn keeps(&self, order: &Order) -> bool {
        Self::late(&self.nodes, order).next().is_none()
    }
}

impl Cuts<'_, '_> {
    fn visited(&self, node: u32) -> Visited {
        match self.graph.node(node) {
            literal if !self.store.is_true(literal) => Visited::Maybe,
            literal if self.store.before(self.store.root_len()).is_true(literal) => Visited::Always,
            _ => Visited::Here,
        }
    }

    fn surest(&self, nodes: &[u32]) -> u32 {
        nodes.iter().copied().min_by_key(|&node| self.visited(node)).unwrap_or(0)
    }

    /// Adds that an arc leaves `set` (`side` 0) or enters it (1), and touches no node of `ignored`, unless
    /// one of `witnesses` is skipped.
    fn add(&mut self, set: &[u32], side: usize, ignored: &[u64], witnesses: [u32; 2]) {
        let inside = set
            .iter()
            .filter(|&&node| !order::contains(ignored, node))
            .map(|&node| (node, [side == 0, side == 1]));
        let ignored = (0..64 * ignored.len() as u32).filter(|&node| order::contains(ignored, node));
        let (mut skips, mut count) = ([0; 2], 0);
        for node in witnesses.into_iter().filter(|&node| self.visited(node) != Visited::Always) {
            (skips[count], count) = (self.graph.arcs + node, count + 1);
        }
        self.pool.add(
            inside.chain(ignored.map(|node| (node, [false; 2]))),
            [side == 1, side == 0],
            &skips[..count],
            [1, UNLIMITED],
        );
    }

    /// The same for a set without the depot, ignoring the nodes that come before it (`side` 0) or after it.
    fn add_ordered(&mut self, set: &[u32], side: usize, ignored: &mut [u64]) {
        ignored.fill(0);
        set.iter().for_each(|&node| order::unite(ignored, self.order.of(node, side)));
        self.add(set, side, ignored, [self.surest(set), self.graph.nodes - 1]);
    }

    /// Adds rows that the traced solution breaks.
    fn of_solution(&mut self, cycles: &mut Cycles) {
        let Cycles { nodes, ends, set, .. } = cycles;
        let cycle = |index| &nodes[Cycles::cycle(nodes, ends, index)];
        if self.order.is_empty() {
            let is_chosen = |index| self.visited(self.surest(cycle(index))) != Visited::Maybe;
            let main =
                (0..ends.len()).max_by_key(|&index| (is_chosen(index), cycle(index).len())).unwrap_or(0);
            let outside = self.surest(cycle(main));
            for index in (0..ends.len()).filter(|&index| index != main) {
                self.add(cycle(index), 0, &[], [self.surest(cycle(index)), outside]);
            }
            return;
        }
        for (index, side) in (1..ends.len()).flat_map(|index| [(index, 0), (index, 1)]) {
            self.add_ordered(cycle(index), side, set);
        }
        for [early, late] in Cycles::late(cycle(0), self.order).take(MOST_LATE) {
            self.add_ordered(&nodes[early..late], 0, set);
            self.add_ordered(&nodes[early + 1..=late], 1, set);
        }
    }

    /// Adds rows that the average solution breaks, by a minimum cut for each node from `first` on, until that
    /// has taken `budget` work. Returns the node to go on with.
    fn of_average(
        &mut self,
        core: &Core,
        (cycles, flow): (&mut Cycles, &mut MinCut),
        anchor: u32,
        first: u32,
        budget: u64,
    ) -> Stoppable<u32> {
        let graph = self.graph;
        let open = core.ends.iter().copied().zip(core.priced.means.iter().copied());
        self.store.stop.poll(core.ids.len() as u64)?;
        flow.load(
            core.fixed_ends
                .iter()
                .map(|&ends| (ends, ONE))
                .chain(open)
                .filter(|&([tail, head], share)| tail != head && share > LEAST_SHARE),
        );
        self.store.stop.poll(core.ids.len() as u64)?;
        for node in (first..graph.nodes).chain(0..first).filter(|&node| node != anchor) {
            self.store.stop.visit()?;
            if flow.work > budget {
                return Ok(node);
            }
            let is_chosen = self.visited(node) != Visited::Maybe;
            let demand = if is_chosen { ONE } else { flow.capacity_out(node) } - LEAST_VIOLATION;
            if self.order.is_empty() {
                if flow.separates([node, anchor], Way::Forwards, demand, |_| false, &self.store.stop)? {
                    self.add(flow.source_side(), 0, &[], [node, anchor]);
                }
                continue;
            }
            let order = self.order;
            for (side, way) in [(0, Way::Forwards), (1, Way::Backwards)] {
                let is_ignored = |other| order::contains(order.of(node, side), other);
                if flow.separates([node, anchor], way, demand, is_ignored, &self.store.stop)? {
                    self.add_ordered(flow.source_side(), side, cycles.set);
                }
            }
            let is_next = |&later: &u32| {
                order::contains(order.of(node, 1), later)
                    && !order::meet(order.of(node, 1), order.of(later, 0))
            };
            for later in (0..graph.nodes).filter(is_next) {
                cycles.set.fill(0);
                order::insert(cycles.set, anchor);
                [order.of(node, 0), order.of(later, 1)]
                    .into_iter()
                    .for_each(|set| order::unite(cycles.set, set));
                let is_ignored = |other| order::contains(cycles.set, other);
                if flow.separates([node, later], Way::Forwards, demand, is_ignored, &self.store.stop)? {
                    self.add(flow.source_side(), 0, cycles.set, [node, later]);
                }
            }
        }
        Ok(first)
    }
}
