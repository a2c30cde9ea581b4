//! The heuristic for a path or a tour through a few nodes of a large directed graph.
//!
//! It orders the waypoints by their distances, and joins them by shortest paths. Where those cross, the node
//! gets a toll, which grows until they all find a way of their own (McMurchie and Ebeling 1995).

use crate::arena::{Carver, Stack};
use crate::graph::shortest::{SOURCE, Shortest};
use crate::graph::stop::Stoppable;
use crate::graph::three_opt::{Distances, ThreeOpt};
use crate::graph::{Link, NONE};
use crate::relaxation::lagrangian::core::Core;
use crate::relaxation::lagrangian::order::Order;
use crate::relaxation::lagrangian::state::State;
use crate::relaxation::lagrangian::{Trial, order};
use crate::store::Store;

/// The most chains of chosen nodes that it joins.
const MOST: usize = 64;
/// The rounds of tolls for one order.
const ROUNDS: u32 = 12;
const LEAST_WORK: u64 = 1 << 19;

/// A chain of chosen arcs, or a chosen node that has none.
#[derive(Clone, Copy)]
struct Chain {
    first: u32,
    last: u32,
}

#[derive(Clone, Copy, Default)]
struct Node {
    toll: i64,
    /// The last round in which a way went through it.
    used: u32,
    has_previous: bool,
}

/// The distances from each chain to each other.
struct Table<'s, 'o> {
    chains: Stack<'s, Chain>,
    /// A row for the ways into each chain, and one for those out of it.
    rows: Stack<'s, (u32, i64)>,
    order: &'o Order<'o>,
}

impl Table<'_, '_> {
    fn precedes(&self, a: u32, b: u32) -> bool {
        order::contains(self.order.of(self.chains[a as usize].first, 1), self.chains[b as usize].last)
    }
}

impl Distances for Table<'_, '_> {
    fn is_directed(&self) -> bool {
        true
    }

    fn length(&self, from: u32, to: u32) -> i64 {
        self.near(from, 1)[to as usize].1
    }

    fn near(&self, chain: u32, side: usize) -> &[(u32, i64)] {
        &self.rows[(2 * chain as usize + side) * self.chains.len()..][..self.chains.len()]
    }

    fn may_swap(&mut self, first: &[u32], second: &[u32]) -> bool {
        self.order.is_empty() || !first.iter().any(|&a| second.iter().any(|&b| self.precedes(a, b)))
    }
}

pub struct Waypoints<'s, 'o> {
    table: Table<'s, 'o>,
    nodes: &'s mut [Node],
    next: &'s mut [u32],
    shortest: Shortest<'s>,
    search: ThreeOpt<'s>,
    arcs: Stack<'s, u32>,
    round: u32,
}

impl<'s, 'o> Waypoints<'s, 'o> {
    pub fn new(carver: &mut Carver<'s>, nodes: usize, order: &'o Order<'o>) -> Self {
        let most = MOST.min(nodes / 2);
        Self {
            table: Table { chains: carver.stack(most), rows: carver.stack(2 * most * most), order },
            nodes: carver.filled(nodes, Node::default()),
            next: carver.filled(nodes, NONE),
            shortest: Shortest::new(carver, nodes),
            search: ThreeOpt::new(carver, most),
            arcs: carver.stack(nodes),
            round: 0,
        }
    }

    /// Finds the chains, the last node's first. Returns false if there are none, or too many.
    fn survey(&mut self, state: &State, store: &Store, core: &Core) -> bool {
        let graph = &state.edges.graph;
        for &[tail, head] in core.fixed_ends.iter().filter(|[tail, head]| tail != head) {
            (self.next[tail as usize], self.nodes[head as usize].has_previous) = (head, true);
        }
        for first in (0..graph.nodes)
            .filter(|&node| store.is_true(graph.node(node)) && !self.nodes[node as usize].has_previous)
        {
            let chain = core::iter::successors(Some(first), |&node| {
                Some(self.next[node as usize]).filter(|&next| next != NONE)
            });
            if self.table.chains.spare() == 0 {
                return false;
            }
            self.table.chains.push(Chain { first, last: chain.clone().last().unwrap_or(first) });
            if chain.clone().any(|node| node == graph.nodes - 1) {
                self.table.chains.rotate_right(1);
            }
        }
        !self.table.chains.is_empty()
    }

    /// Searches from a chain's last node through nodes that are not chosen, until `goal`. One that is used costs `crowding` more.
    fn explore(
        &mut self,
        state: &State,
        store: &Store,
        start: u32,
        goal: u32,
        crowding: i64,
    ) -> Stoppable<bool> {
        let (graph, mut from) = (&state.edges.graph, Some((start, 0)));
        self.shortest.reset();
        while let Some((node, distance)) = from {
            store.stop.visit()?;
            for link in graph.possible(store, graph.leaving(node)).filter(|link| link.node != node) {
                let Node { toll, used, .. } = self.nodes[link.node as usize];
                let length = state.cost.of(&state.edges, link.arc).max(0)
                    + toll
                    + if used == self.round { crowding } else { 0 };
                self.shortest.offer(link.node, distance + length, Link { node, ..link });
            }
            from = core::iter::from_fn(|| self.shortest.settle())
                .find(|&(node, _)| node == goal || !store.is_true(graph.node(node)));
            if from.is_some_and(|(node, _)| node == goal) {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Measures the distances, and puts the chains in a short order that keeps the precedences.
    fn arrange(&mut self, state: &State, store: &Store, trial: &mut Trial) -> Stoppable {
        let count = self.table.chains.len();
        let far = state.cap * i64::from(state.edges.nodes);
        self.table.rows.refill(2 * count * count, (0, far));
        for from in 0..count {
            self.explore(state, store, self.table.chains[from].last, NONE, 0)?;
            for to in 0..count {
                let length = if from == to {
                    far
                } else {
                    self.shortest.distance(self.table.chains[to].first).min(far)
                };
                self.table.rows[(2 * from + 1) * count + to] = (to as u32, length);
                self.table.rows[2 * to * count + from] = (from as u32, length);
            }
        }
        let (table, trip) = (&mut self.table, &mut self.search.trip);
        trip.clear();
        trip.extend(0..count as u32);
        trial.random.shuffle(&mut trip[1..]);
        trip[1..].sort_unstable_by_key(|&chain| {
            (0..count as u32).filter(|&other| table.precedes(other, chain)).count()
        });
        self.search.start(table, u64::MAX, &store.stop)?;
        (0..if count < 8 { 0 } else { trial.random.below(4 * count as u32) })
            .try_for_each(|_| self.search.kick(table, trial.random, &store.stop))
    }

    /// Joins the chains in their order. Returns whether no two ways cross, or `None` if one does not exist.
    fn join(&mut self, state: &State, store: &Store, toll: i64, first: usize) -> Stoppable<Option<bool>> {
        let (count, mut is_simple) = (self.table.chains.len(), true);
        self.round += 1;
        self.arcs.clear();
        for leg in first..first + count {
            let [from, to] =
                [leg, leg + 1].map(|place| self.table.chains[self.search.trip[place % count] as usize]);
            if !self.explore(state, store, from.last, to.first, toll)? {
                return Ok(None);
            }
            let mut link = self.shortest.via(to.first);
            while link != SOURCE {
                self.arcs.extend(is_simple.then_some(link.arc));
                if link.node == from.last {
                    break;
                }
                let node = &mut self.nodes[link.node as usize];
                if core::mem::replace(&mut node.used, self.round) == self.round {
                    (node.toll, is_simple) = ((node.toll + toll / 2).min(state.cap), false);
                }
                link = self.shortest.via(link.node);
            }
        }
        Ok(Some(is_simple))
    }

    pub fn run(&mut self, state: &mut State, store: &mut Store, core: &Core, trial: &mut Trial) -> Stoppable {
        let Some(budget) = trial.budget.filter(|_| self.survey(state, store, core)) else { return Ok(()) };
        // Less than one order is of no use, so a small one is finished whatever the budget.
        let last = budget.max(LEAST_WORK);
        if 4 * (self.table.chains.len() * core.open) as u64 > last {
            return Ok(());
        }
        let base = (core.scale / i64::from(state.edges.nodes)).max(state.largest_cost() >> 6);
        let mut failures = 0;
        while failures < ROUNDS {
            self.arrange(state, store, trial)?;
            let first = trial.random.below(self.table.chains.len() as u32);
            let (mut toll, mut is_joined) = (base, Some(false));
            for round in first..first + ROUNDS {
                if is_joined == Some(false) && self.shortest.work < 2 * last {
                    is_joined = self.join(state, store, toll, round as usize)?;
                    toll = (toll + toll / 2).min(state.cap);
                }
            }
            let known = state.candidate.weight;
            if is_joined == Some(true) {
                state.offer(store, &core.fixed, self.arcs.iter().copied());
                self.nodes.iter_mut().for_each(|node| node.toll = 0);
            }
            failures = if state.candidate.weight == known { failures + 1 } else { 0 };
            if self.shortest.work + self.search.work >= budget {
                break;
            }
        }
        store.work += self.shortest.work + self.search.work;
        Ok(())
    }
}
