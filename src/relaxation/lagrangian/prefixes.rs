//! The cheapest path through a few dozen nodes with many precedences, exactly (Bellman 1962; Held and Karp 1962).
//!
//! A *prefix* is a set of nodes that may come first, with the last of them. Many precedences leave few of those,
//! just where a bound by rows is weak. A prefix is dropped once the reduced costs of its arcs pass the slack.

use super::core::Core;
use super::order::Order;
use super::state::State;
use crate::arena::{Carver, Stack};
use crate::graph::{NONE, hash};
use crate::store::{Step, Store};

const MOST_NODES: u32 = u64::BITS;
const MOST_PREFIXES: usize = 1 << 19;

#[derive(Clone, Copy)]
struct Prefix {
    nodes: u64,
    cost: i64,
    reduced: i64,
    /// Its last arc, and the prefix before that.
    arc: u32,
    shorter: u32,
}

/// The cheapest possible arc from one node to another.
#[derive(Clone, Copy)]
struct Arc {
    id: u32,
    cost: i64,
    reduced: i64,
}

pub struct Prefixes<'s> {
    arcs: &'s mut [Arc],
    all: Stack<'s, Prefix>,
    /// Places in `all`, by a hash.
    table: Stack<'s, u32>,
}

const EACH: usize = size_of::<Prefix>() + 2 * size_of::<u32>();

impl<'s> Prefixes<'s> {
    /// The scratch space that it has use for. It does with less.
    pub fn bytes(nodes: u32) -> usize {
        let nodes = nodes.min(MOST_NODES) as usize;
        nodes * nodes * size_of::<Arc>() + MOST_PREFIXES.min(nodes.pow(4) / 4) * EACH
    }

    pub fn new(carver: &mut Carver<'s>, nodes: u32) -> Option<Self> {
        let pairs = (nodes <= MOST_NODES).then(|| (nodes * nodes) as usize)?;
        let room = carver.left().min(Self::bytes(nodes)).checked_sub(Carver::size_of::<Arc>(pairs))?;
        let most = (room / EACH).checked_sub(2).filter(|&most| most > 1)?;
        let arcs = carver.filled(pairs, Arc { id: NONE, cost: i64::MAX, reduced: 0 });
        Some(Self { arcs, all: carver.stack(most), table: carver.stack(2 * most) })
    }

    fn load(&mut self, state: &State, store: &Store, core: &Core) {
        let edges = &state.edges;
        let is_possible = |&&edge: &&u32| edge < edges.graph.arcs && !store.is_false(edges.literal(edge));
        for &id in state.live.edges().iter().filter(is_possible) {
            let (ends, cost) = (edges.ends(id), state.cost.of(edges, id));
            let place = core.place(state, id).filter(|_| !core.is_partial);
            let reduced = place
                .map_or(0, |place| core.priced.shape.reduced_cost(ends, core.priced.weights[place as usize]));
            let arc = &mut self.arcs[(ends[0] * edges.nodes + ends[1]) as usize];
            // A parallel arc with a lower reduced cost may be the one that a solution takes.
            let reduced = if arc.id == NONE { reduced } else { reduced.min(arc.reduced) };
            *arc = Arc { reduced, ..if cost < arc.cost { Arc { id, cost, reduced } } else { *arc } };
        }
    }

    /// The slot that holds a prefix with the same nodes and the same last one, or else would.
    fn slot(&self, state: &State, prefix: &Prefix) -> usize {
        let key = |prefix: &Prefix| (prefix.nodes, state.edges.ends(prefix.arc)[1]);
        let (nodes, last) = key(prefix);
        let is_other =
            |&index: &u32| self.all.get(index as usize).is_some_and(|known| key(known) != (nodes, last));
        hash::probe(&self.table, hash::of_u64(nodes ^ nodes >> 29 ^ u64::from(last) << 57), is_other)
    }

    /// Keeps the least cost and the least reduced cost of each prefix. Returns `None` when there is no room.
    fn add(&mut self, state: &State, new: Prefix) -> Option<()> {
        let slot = self.slot(state, &new);
        if let Some(known) = self.all.get_mut(self.table[slot] as usize) {
            *known = Prefix {
                reduced: known.reduced.min(new.reduced),
                ..if new.cost < known.cost { new } else { *known }
            };
            return Some(());
        }
        self.table[slot] = self.all.len() as u32;
        (self.all.spare() > 0).then(|| self.all.push(new))?;
        if 2 * self.all.len() > self.table.len() {
            self.table.refill((4 * self.table.len()).min(self.table.len() + self.table.spare()), NONE);
            for place in 1..self.all.len() {
                let slot = self.slot(state, &self.all[place]);
                self.table[slot] = place as u32;
            }
        }
        Some(())
    }

    /// Lists the prefixes of paths through `due`, the depot among them. Returns `None` if they are too many.
    fn grow(&mut self, state: &State, store: &mut Store, order: &Order, due: u64, slack: i64) -> Option<()> {
        let (nodes, depot) = (state.edges.nodes, state.edges.nodes - 1);
        self.table.refill(4, NONE);
        self.all.push(Prefix { nodes: 0, cost: 0, reduced: 0, arc: NONE, shorter: NONE });
        let mut shorter = 0;
        while let Some(&prefix) = self.all.get(shorter as usize) {
            let last = if prefix.arc == NONE { depot } else { state.edges.ends(prefix.arc)[1] };
            let mut left = due & !prefix.nodes;
            left &= !(u64::from(left.count_ones() > 1) << depot);
            store.work += 8 + u64::from(left.count_ones());
            while left != 0 {
                let (node, bit) = (left.trailing_zeros(), left & left.wrapping_neg());
                let Arc { id, cost, reduced } = self.arcs[(last * nodes + node) as usize];
                if id != NONE
                    && order.of(node, 0)[0] & !prefix.nodes == 0
                    && reduced <= slack - prefix.reduced
                {
                    let (cost, reduced) = (prefix.cost + cost, prefix.reduced + reduced);
                    self.add(state, Prefix { nodes: prefix.nodes | bit, cost, reduced, arc: id, shorter })?;
                    store.work += 8;
                }
                left ^= bit;
            }
            shorter += 1;
        }
        Some(())
    }

    /// Bounds the cost and offers the cheapest path, if every node is decided. Returns whether the prefixes fitted.
    pub fn solve(&mut self, state: &mut State, store: &mut Store, core: &Core, order: &Order) -> Step<bool> {
        let (graph, cost) = (state.edges.graph, state.cost);
        let due = (0..graph.nodes)
            .try_fold(0, |due, node| Some(due | u64::from(store.value(graph.node(node))?) << node));
        let Some(due) = due else { return Ok(false) };
        self.load(state, store, core);
        let slack = if core.is_partial { 0 } else { cost.slack(store, core.ascent.value) };
        if self.grow(state, store, order, due, slack).is_none() {
            return Ok(false);
        }
        let Some(whole) = self.all.last().filter(|whole| whole.nodes == due) else { return store.fail() };
        let path = core::iter::successors(Some(whole), |prefix| self.all.get(prefix.shorter as usize))
            .map(|prefix| prefix.arc);
        self.table.clear();
        self.table.extend(path.filter(|&arc| arc != NONE && store.is_open(graph.arc(arc))));
        state.offer(store, &core.fixed, self.table.iter().copied());
        cost.raise(store, whole.cost.into()).map(|()| true)
    }
}
