//! Looks at the open edges that are not in a partial core: which of them belong in it, and which can go.

use core::hint::select_unpredictable as select;

use super::core::Core;
use super::edges::{Counted, Edges};
use super::pool::{Slots, each_slot, insert_if};
use super::state::State;
use super::sums;
use super::sums::Terms;
use crate::arena::{Carver, Stack};
use crate::graph::cheapest::Relief;
use crate::graph::stop::Stoppable;
use crate::graph::{NONE, hash};
use crate::store::Store;

/// The core has so many of each node's most promising edges.
pub const NEAREST: usize = 5;

/// What a port adds to a quick bound on the reduced cost of its edges.
#[derive(Clone, Copy)]
struct Port {
    price: i64,
    shared: i64,
    /// The reduced cost from which an edge is not among its nearest.
    far: i64,
}

pub struct Pricing<'s> {
    ports: &'s mut [Port],
    /// For each port, reduced costs with their edges, in rising order.
    nearest: &'s mut [[(i64, u32); NEAREST]],
    /// What the linear sums add to each edge.
    extra: &'s mut [i64],
    /// The edges whose reduced cost is past the slack. Some may be decided already, and those of the core may be here wrongly.
    pub removable: Stack<'s, u32>,
}

const EMPTY: [(i64, u32); NEAREST] = [(i64::MAX, NONE); NEAREST];

impl<'s> Pricing<'s> {
    pub fn new(carver: &mut Carver<'s>, edges: &Edges, has_linears: bool) -> Self {
        Self {
            ports: carver.filled(edges.ports(), Port { price: 0, shared: 0, far: i64::MAX }),
            nearest: carver.filled(edges.ports(), EMPTY),
            extra: carver.filled(if has_linears { edges.count as usize } else { 0 }, 0),
            removable: carver.stack(edges.count as usize),
        }
    }

    #[inline]
    fn ports(edges: &Edges, [tail, head]: [u32; 2]) -> [usize; 2] {
        [tail as usize, (head + if edges.graph.directed { edges.nodes } else { 0 }) as usize]
    }

    #[inline]
    fn offer(&mut self, [tail, head]: [usize; 2], reduced: i64, edge: u32) {
        if reduced < self.ports[tail].far {
            self.insert(tail, reduced, edge);
        }
        if reduced < self.ports[head].far {
            self.insert(head, reduced, edge);
        }
    }

    fn insert(&mut self, port: usize, reduced: i64, edge: u32) {
        let (row, mut item) = (&mut self.nearest[port], (reduced, edge));
        for known in row.iter_mut() {
            (*known, item) = select(reduced < known.0, (item, *known), (*known, item));
        }
        self.ports[port].far = row[NEAREST - 1].0;
    }

    fn admit(&mut self, state: &mut State) {
        let nearest = self.nearest.iter().flatten().filter(|&&(_, edge)| edge != NONE);
        nearest.for_each(|&(_, edge)| state.marks[edge as usize].mean |= 1);
        self.nearest.fill(EMPTY);
        self.ports.iter_mut().for_each(|port| port.far = i64::MAX);
    }

    /// Puts each node's cheapest edges into the next core.
    pub fn seed(&mut self, state: &mut State, store: &mut Store) {
        let (edges, cost) = (state.edges, state.cost);
        let cost_of = cost.of_each(&edges);
        for &edge in state.live.edges() {
            // Ties fall at random, or all nodes would choose the same few neighbours.
            let cost = cost_of(edge) + i64::from(hash::of_u32(edge) >> 24);
            let ports = Self::ports(&edges, edges.ends(edge));
            if cost < self.ports[ports[0]].far.max(self.ports[ports[1]].far)
                && store.is_open(edges.literal(edge))
            {
                self.offer(ports, cost, edge);
            }
        }
        store.work += state.live.edges().len() as u64;
        self.admit(state);
    }

    /// The price of the degree row that an edge counts in at one of its ends.
    #[inline]
    fn degree_price(edges: &Edges, core: &Core, node: u32, is_head: bool) -> i64 {
        match edges.counted {
            Counted::AtHead if !is_head => 0,
            Counted::Nowhere => 0,
            _ => core.multiplier(node as usize),
        }
    }

    /// Sets the ports' parts of the quick bound. `negative` has the pool's rows with a multiplier below 0.
    fn set_ports(&mut self, state: &State, core: &Core, negative: &Slots) {
        let edges = &state.edges;
        for (index, port) in (0..).zip(self.ports.iter_mut()) {
            let (node, is_head) = (index % edges.nodes, index >= edges.nodes);
            let Relief { own, shared } = core.priced.shape.relief(node, is_head);
            (port.price, port.shared) = (Self::degree_price(edges, core, node, is_head) - own, shared);
            if !is_head {
                state.pool.rows_from(node, negative, |slot| {
                    port.price += core.multiplier(state.first_slot() + slot)
                });
            }
        }
    }

    /// For ports as they are: the least that they add to a weight, and the greatest reduced cost that is near any of them.
    fn extremes(&self, edges: &Edges) -> [i64; 2] {
        let (tails, heads) = self.ports.split_at(self.ports.len() - edges.nodes as usize);
        let least = |ports: &[Port]| ports.iter().map(|port| port.price).min();
        let prices = least(heads).unwrap_or(0) + least(tails).or(least(heads)).unwrap_or(0);
        let shared = self.ports.iter().map(|port| port.shared).max().unwrap_or(0);
        let far = self.ports.iter().map(|port| port.far).filter(|&far| far < i64::MAX).max().unwrap_or(0);
        [prices - shared, far.max(0)]
    }

    /// Prices every open edge against the core's certified solution, and puts the most promising into the next
    /// core. Returns whether that solution is the cheapest in the whole graph. Only then is `removable` valid.
    pub fn run(&mut self, state: &mut State, store: &mut Store, core: &Core) -> Stoppable<bool> {
        let (edges, cost, priced) = (state.edges, state.cost, &core.priced);
        let slack = cost.slack(store, core.ascent.value).max(0);
        self.extra.fill(0);
        let sum_rows = || {
            state
                .side_sums()
                .map(|sum| (state.sums.all[sum], core.multiplier(state.first_sum() + sum)))
                .filter(|row| row.1 != 0)
        };
        for (sum, multiplier) in sum_rows() {
            if let Terms::Linear(linear) = sum.terms {
                sums::on_edges(linear, &edges).for_each(|(edge, weight)| {
                    self.extra[edge as usize] += multiplier * (weight >> sum.shift())
                });
            }
        }
        let (first_slot, mut slots, mut negative) = (state.first_slot(), Slots::default(), Slots::default());
        each_slot(state.pool.used, |slot| {
            let multiplier = core.multiplier(first_slot + slot);
            insert_if(&mut slots, slot, multiplier != 0);
            insert_if(&mut negative, slot, multiplier < 0);
        });
        self.set_ports(state, core, &negative);
        for (place, (&edge, &ends)) in core.ids.iter().zip(core.ends.iter()).enumerate() {
            store.stop.poll(1)?;
            // So an edge that undercuts the solution always comes before those of the core.
            let reduced = if priced.is_taken(place) {
                0
            } else {
                priced.shape.reduced_cost(ends, priced.weights[place]).max(0)
            };
            self.offer(Self::ports(&edges, ends), reduced, edge);
        }
        // The quick bound is seldom off by more than the solution's weights differ.
        let weights = priced.taken.iter().map(|&edge| priced.weights[edge as usize]);
        let spread = weights.clone().max().zip(weights.min()).map_or(0, |(most, least)| most - least);
        let (has_sums, [least_added, far]) = (sum_rows().next().is_some(), self.extremes(&edges));
        let is_loose = slack > 4 * state.largest_cost();
        let far_cost = (if is_loose { far } else { far.max(slack) } + 1).saturating_sub(least_added);
        core.poll(store)?;
        self.removable.clear();
        let cost_of = cost.of_each(&edges);
        let (mut is_cheapest, mut looked_up) = (true, 0);
        for &edge in state.live.edges() {
            let mut weight = cost_of(edge);
            if has_sums {
                let dense = sum_rows().take_while(|row| matches!(row.0.terms, Terms::Weights(_)));
                weight += self.extra.get(edge as usize).unwrap_or(&0)
                    + dense
                        .map(|(sum, multiplier)| multiplier * (sum.of(&edges, edge) >> sum.shift()))
                        .sum::<i64>();
            }
            if weight >= far_cost {
                self.removable.extend((!is_loose).then_some(edge));
                continue;
            }
            let ends = edges.ends(edge);
            let ports = Self::ports(&edges, ends);
            let (tail, head) = (self.ports[ports[0]], self.ports[ports[1]]);
            let least = weight + tail.price + head.price - tail.shared.max(head.shared);
            if (least >= tail.far.max(head.far).max(0)) & ((least > slack) | (least <= slack - spread)) {
                self.removable.push_if(least > slack, edge);
                continue;
            }
            if !store.is_open(edges.literal(edge)) || core.place(state, edge).is_some() {
                continue;
            }
            weight += Self::degree_price(&edges, core, ends[0], false)
                + Self::degree_price(&edges, core, ends[1], true);
            state.pool.rows_of(ends, &slots, |slot| weight += core.multiplier(first_slot + slot));
            let reduced = priced.shape.reduced_cost(ends, weight);
            is_cheapest &= reduced >= 0;
            self.removable.push_if(reduced > slack, edge);
            self.offer(ports, reduced, edge);
            looked_up += 1;
            store.stop.visit()?;
        }
        store.work += state.live.edges().len() as u64 + 8 * looked_up;
        core.poll(store)?;
        core.save_means(state, !is_cheapest);
        self.admit(state);
        Ok(is_cheapest)
    }
}
