//! The heuristic for tours and paths: a walk along the edges that the bound likes, shortened by [`LinKernighan`].
//!
//! It visits the nodes that the relaxation mostly does. A leg for which there is no possible edge is
//! allowed, at a length that the search will try hard to avoid.

use crate::arena::{Carver, Stack};
use crate::graph::stop::Stoppable;
use crate::graph::tour::{Distances, LinKernighan};
use crate::graph::{NONE, hash};
use crate::relaxation::lagrangian::core::Core;
use crate::relaxation::lagrangian::edges::Edges;
use crate::relaxation::lagrangian::order::Order;
use crate::relaxation::lagrangian::state::State;
use crate::relaxation::lagrangian::{Repair, Solved, Trial, order};
use crate::relaxation::volume::ONE;
use crate::store::Store;

/// The neighbours that a node has on each side.
const NEAR: usize = 6;
/// It ends after so many kicks a node that gain nothing.
const KICKS: u32 = 2;
/// The most exchanges of a chain.
const DEPTH: usize = 3;

pub struct TourRepair;

impl Repair for TourRepair {
    fn scratch(&self, edges: &Edges) -> usize {
        Carver::measure(|carver| Legs::new(carver, edges))
    }

    fn repair(&self, solved: Solved, store: &mut Store, scratch: &mut Carver, trial: Trial) -> Stoppable {
        let (Solved { shape, state, core }, none) = (solved, Order::default());
        let order = shape.order().unwrap_or(&none);
        improve(state, core, order, store, scratch, trial)
    }
}

#[derive(Clone, Copy)]
struct Near {
    len: usize,
    ranks: [i64; NEAR],
    nodes: [(u32, i64); NEAR],
}

struct Legs<'s> {
    /// The edges, by a hash of their ends.
    table: Stack<'s, u32>,
    near: Stack<'s, Near>,
    is_due: &'s mut [bool],
    set: &'s mut [u64],
    search: LinKernighan<'s>,
    taken: Stack<'s, u32>,
}

struct Map<'m, 'a, 's> {
    state: &'m State<'a>,
    store: &'m Store<'m>,
    order: &'m Order<'m>,
    table: &'m mut Stack<'s, u32>,
    near: &'m mut [Near],
    set: &'m mut [u64],
    /// The length of a leg that has no edge.
    missing: i64,
    /// What a removed edge costs more. A trip that has one is then past the limit.
    penalty: i64,
}

impl Map<'_, '_, '_> {
    fn key(&self, [a, b]: [u32; 2]) -> [u32; 2] {
        if self.is_directed() { [a, b] } else { [a.min(b), a.max(b)] }
    }

    /// The slot that holds the edge between two nodes, or else would.
    #[inline]
    fn slot(&self, ends: [u32; 2]) -> usize {
        let key = self.key(ends);
        let is_other = |&edge: &u32| edge != NONE && self.key(self.state.edges.ends(edge)) != key;
        hash::probe(self.table, hash::of_u64(hash::pair(key[0], key[1])), is_other)
    }

    /// The cost of an edge. A chosen one is too short ever to be dropped.
    fn cost(&self, edge: u32) -> i64 {
        let edges = &self.state.edges;
        match self.store.value(edges.literal(edge)) {
            Some(true) => -8 * self.missing,
            Some(false) => self.state.cost.of(edges, edge) + self.penalty,
            None => self.state.cost.of(edges, edge),
        }
    }

    /// Whether two nodes are the halves of an undirected path's depot.
    fn is_hinge(&self, ends: [u32; 2]) -> bool {
        let edges = &self.state.edges;
        edges.nodes > edges.graph.nodes && ends[0].min(ends[1]) == edges.nodes - 2
    }

    fn fill(&mut self, core: &Core) -> Stoppable {
        let edges = &self.state.edges;
        self.table.refill(2 * edges.graph.arcs as usize + 1, NONE);
        for edge in 0..edges.graph.arcs {
            self.store.stop.visit()?;
            let slot = self.slot(edges.ends(edge));
            if self.table[slot] == NONE || self.cost(edge) < self.cost(self.table[slot]) {
                self.table[slot] = edge;
            }
        }
        let priced = &core.priced;
        let rank = |place: usize| match priced.means[place] {
            share if share > ONE / 64 => -i64::from(share),
            _ => priced.shape.reduced_cost(core.ends[place], priced.weights[place]).max(0),
        };
        let open = core.ends.iter().enumerate().map(|(place, &ends)| (ends, rank(place)));
        let hinge =
            Some([edges.nodes.saturating_sub(2), edges.nodes - 1]).filter(|&ends| self.is_hinge(ends));
        let fixed = core.fixed_ends.iter().copied().chain(hinge).map(|ends| (ends, i64::MIN));
        for ([tail, head], rank) in fixed.chain(open).filter(|([tail, head], _)| tail != head) {
            self.store.stop.visit()?;
            let length = self.length(tail, head);
            for (row, node) in [(self.row(tail, 1), head), (self.row(head, 0), tail)] {
                let near = &mut self.near[row];
                let place = near.ranks[..near.len].partition_point(|&known| known <= rank);
                if place < NEAR {
                    near.ranks.copy_within(place..NEAR - 1, place + 1);
                    near.nodes.copy_within(place..NEAR - 1, place + 1);
                    (near.ranks[place], near.nodes[place], near.len) =
                        (rank, (node, length), NEAR.min(near.len + 1));
                }
            }
        }
        Ok(())
    }

    fn row(&self, node: u32, side: usize) -> usize {
        node as usize + if self.is_directed() { side * self.state.edges.nodes as usize } else { 0 }
    }

    /// Walks from the trip's first node through all that are due. Returns the work done.
    fn walk(&mut self, trip: &mut Stack<u32>, is_due: &mut [bool]) -> Stoppable<u64> {
        let (edges, mut first_due, mut work) = (&self.state.edges, 0, 0);
        self.set.fill(0);
        (0..is_due.len() as u32)
            .filter(|&node| is_due[node as usize])
            .for_each(|node| order::insert(self.set, node));
        while let Some(&last) = trip.last() {
            self.store.stop.visit()?;
            is_due[last as usize] = false;
            self.set[last as usize / 64] &= !(1 << (last % 64));
            let is_free =
                |&node: &u32| is_due[node as usize] && !order::meet(self.order.of(node, 0), self.set);
            first_due += is_due[first_due..].iter().take_while(|&&is_due| !is_due).count();
            let next = self.near(last, 1).iter().map(|near| near.0).find(is_free).or_else(|| {
                let row = edges.graph.leaving(last.min(edges.graph.nodes - 1));
                work += 4 * row.len() as u64;
                row.iter().map(|link| link.node).filter(is_free).min_by_key(|&node| self.length(last, node))
            });
            let Some(next) = next.or_else(|| (first_due as u32..is_due.len() as u32).find(is_free)) else {
                break;
            };
            trip.push(next);
        }
        Ok(work)
    }
}

impl Distances for Map<'_, '_, '_> {
    fn is_directed(&self) -> bool {
        self.state.edges.graph.directed
    }

    #[inline]
    fn length(&self, from: u32, to: u32) -> i64 {
        match self.table[self.slot([from, to])] {
            NONE if self.is_hinge([from, to]) => -8 * self.missing,
            NONE => self.missing,
            edge => self.cost(edge),
        }
    }

    fn near(&self, node: u32, side: usize) -> &[(u32, i64)] {
        let near = &self.near[self.row(node, side)];
        &near.nodes[..near.len]
    }

    fn is_ordered(&self) -> bool {
        self.is_directed() && !self.order.is_empty()
    }

    fn may_swap(&mut self, first: &[u32], second: &[u32]) -> bool {
        self.set.fill(0);
        second.iter().for_each(|&node| order::insert(self.set, node));
        !first.iter().any(|&node| order::meet(self.order.of(node, 1), self.set))
    }
}

impl<'s> Legs<'s> {
    fn new(carver: &mut Carver<'s>, edges: &Edges) -> Self {
        let nodes = edges.nodes as usize;
        Self {
            table: carver.stack(2 * edges.graph.arcs as usize + 1),
            near: carver.stack(nodes << u32::from(edges.graph.directed)),
            is_due: carver.filled(nodes, false),
            set: carver.filled(nodes.div_ceil(64), 0),
            search: LinKernighan::new(carver, nodes, DEPTH),
            taken: carver.stack(nodes),
        }
    }
}

fn improve(
    state: &mut State,
    core: &Core,
    order: &Order,
    store: &mut Store,
    scratch: &mut Carver,
    trial: Trial,
) -> Stoppable {
    let (edges, Some(budget)) = (state.edges, trial.budget) else { return Ok(()) };
    let Legs { mut table, mut near, is_due, set, mut search, mut taken } = Legs::new(scratch, &edges);
    for node in 0..edges.nodes {
        store.stop.visit()?;
        let skip =
            (edges.count > edges.graph.arcs).then(|| core.place(state, edges.graph.arcs + node)).flatten();
        is_due[node as usize] = node >= edges.graph.nodes
            || store
                .value(edges.graph.node(node))
                .unwrap_or(skip.is_some_and(|skip| core.priced.means[skip as usize] < ONE / 2));
    }
    let Some(first) = is_due.iter().rposition(|&is_due| is_due) else { return Ok(()) };
    let missing = 4 * state.largest_cost();
    let penalty = (state.cost.slack(store, core.ascent.value) + 1).min(missing / 2);
    while near.spare() > 0 {
        store.stop.visit()?;
        near.push(Near { len: 0, ranks: [0; NEAR], nodes: [(0, 0); NEAR] });
    }
    let mut map = Map { state, store, order, table: &mut table, near: &mut near, set, missing, penalty };
    map.fill(core)?;
    let count = is_due.iter().filter(|&&is_due| is_due).count();
    search.trip.push(first as u32);
    let walked = map.walk(&mut search.trip, is_due)?;
    let budget = budget.saturating_sub(walked);
    let (mut idle, visited) = (0, search.trip.len());
    search.start(&mut map, budget, &store.stop)?;
    while visited >= 8 && search.work() < budget && idle < KICKS * visited as u32 {
        idle = if search.try_kick(&mut map, trial.random, &store.stop)? { 0 } else { idle + 1 };
    }
    search.write();

    let legs = search.trip.iter().zip(search.trip.iter().cycle().skip(1)).map(|(&from, &to)| [from, to]);
    taken.extend(legs.filter(|&ends| !map.is_hinge(ends)).map(|ends| map.table[map.slot(ends)]));
    store.stop.poll(edges.nodes.into())?;
    let (all, is_open) = (&*taken, |&edge: &u32| edge != NONE && store.is_open(edges.literal(edge)));
    let fixed = core.fixed.iter().filter(|&&edge| edge < edges.graph.arcs).count();
    let open = all.iter().copied().filter(is_open).count();
    store.work += walked + search.work() + 2 * u64::from(edges.count);
    if visited == count && count >= 3 && !all.contains(&NONE) && open + fixed == all.len() {
        taken.retain(|edge| store.is_open(edges.literal(edge)));
        state.offer(store, &core.fixed, taken.iter().copied());
    }
    Ok(())
}
