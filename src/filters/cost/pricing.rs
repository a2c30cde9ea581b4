//! Looks at the open edges that are not in a partial core: which of them belong in it, and which can go.

use super::core::Core;
use super::edges::{Counted, Edges};
use super::pool::{Slots, each_slot};
use super::state::State;
use super::sums::{self, Terms};
use crate::arena::{Carver, Stack};
use crate::graph::NONE;
use crate::store::Store;

/// The core has so many of each node's most promising edges.
pub const NEAREST: usize = 5;

pub struct Pricing<'s> {
    /// For each port, rises with their edges, in rising order.
    nearest: &'s mut [[(i64, u32); NEAREST]],
    /// What the linear sums add to each edge.
    extra: &'s mut [i64],
    /// The edges whose rise is past the slack. Some may be decided already.
    pub doomed: Stack<'s, u32>,
}

const EMPTY: [(i64, u32); NEAREST] = [(i64::MAX, NONE); NEAREST];

impl<'s> Pricing<'s> {
    pub fn new(carver: &mut Carver<'s>, edges: &Edges, has_linears: bool) -> Self {
        Self {
            nearest: carver.filled((edges.nodes as usize) << u32::from(edges.graph.directed), EMPTY),
            extra: carver.filled(if has_linears { edges.count as usize } else { 0 }, 0),
            doomed: carver.stack(edges.count as usize),
        }
    }

    #[inline]
    fn ports(edges: &Edges, [tail, head]: [u32; 2]) -> [usize; 2] {
        [tail as usize, (head + if edges.graph.directed { edges.nodes } else { 0 }) as usize]
    }

    #[inline]
    fn offer(&mut self, ports: [usize; 2], rise: i64, edge: u32) {
        for port in ports {
            let row = &mut self.nearest[port];
            if rise < row[NEAREST - 1].0 {
                let place = row.iter().filter(|known| known.0 <= rise).count();
                row.copy_within(place..NEAREST - 1, place + 1);
                row[place] = (rise, edge);
            }
        }
    }

    fn admit(&mut self, state: &mut State) {
        let nearest = self.nearest.iter().flatten().filter(|&&(_, edge)| edge != NONE);
        nearest.for_each(|&(_, edge)| state.marks[edge as usize].mean |= 1);
        self.nearest.fill(EMPTY);
    }

    /// Puts each node's cheapest edges into the next core.
    pub fn seed(&mut self, state: &mut State, store: &mut Store) {
        let edges = &state.edges;
        for &edge in state.live.edges().iter().filter(|&&edge| store.is_open(edges.literal(edge))) {
            // Ties fall at random, or all nodes would choose the same few neighbours.
            let noise = i64::from(edge.wrapping_mul(0x9E37_79B9) >> 24);
            self.offer(Self::ports(edges, edges.ends(edge)), state.cost.of(edges, edge) + noise, edge);
        }
        store.work += state.live.edges().len() as u64;
        self.admit(state);
    }

    /// For a tree whose sums have no price: the cost from which an edge needs no closer look, and that from which
    /// it is doomed. The solution's weights lie from `cheapest` to `dearest`.
    fn far_costs(&self, state: &State, core: &Core, [cheapest, dearest]: [i64; 2], slack: i64) -> (i64, i64) {
        let (low, high) = core
            .degree_rows()
            .map(|row| core.ascent.multipliers[row as usize])
            .fold((0, 0), |(low, high), it| (it.min(low), it.max(high)));
        let nearest = self
            .nearest
            .iter()
            .map(|row| row[NEAREST - 1].0)
            .filter(|&rise| rise < i64::MAX)
            .max()
            .unwrap_or(0);
        let (far, doom) =
            (dearest - 2 * low + nearest + 1, (dearest - 2 * low + 1).saturating_add(slack.max(0)));
        if state.largest_cost() + 2 * high - cheapest <= slack {
            (far, i64::MAX)
        } else {
            (far.max(doom), doom)
        }
    }

    /// Prices every open edge against the core's certified solution, and puts the most promising into the next
    /// core. Returns whether that solution is the cheapest in the whole graph. Only then is `doomed` valid.
    pub fn run(&mut self, state: &mut State, store: &mut Store, core: &Core) -> bool {
        let slack = state.cost.slack(store, core.ascent.value);
        let (edges, priced) = (&state.edges, &core.priced);
        self.extra.fill(0);
        let sum_rows = || {
            state
                .side_sums()
                .map(|sum| (state.sums.all[sum], core.multiplier(state.first_sum() + sum)))
                .filter(|row| row.1 != 0)
        };
        let mut has_weights = false;
        for (sum, multiplier) in sum_rows() {
            match sum.terms {
                Terms::Linear(linear) => sums::on_edges(linear, edges).for_each(|(edge, weight)| {
                    self.extra[edge as usize] += multiplier * (weight >> sum.shift())
                }),
                Terms::Weights(_) => has_weights = true,
            }
        }
        let (first_slot, mut slots) = (state.first_slot(), Slots::default());
        each_slot(state.pool.used.into_iter(), |slot| {
            slots[slot / 64] |= u64::from(core.multiplier(first_slot + slot) != 0) << (slot % 64)
        });
        // In a tree an edge replaces one of the solution, and found rows only add to its weight.
        let dearest = priced
            .taken
            .iter()
            .map(|&edge| priced.weights[edge as usize])
            .max()
            .filter(|_| edges.counted == Counted::AtBothEnds);
        let cheapest = priced.taken.iter().map(|&edge| priced.weights[edge as usize]).min().unwrap_or(0);
        for (place, (&edge, &ends)) in core.ids.iter().zip(core.ends.iter()).enumerate() {
            // So an edge that undercuts the solution always comes before those of the core.
            let rise = if priced.is_taken(place) {
                0
            } else {
                priced.shape.rise(ends, priced.weights[place]).max(0)
            };
            self.offer(Self::ports(edges, ends), rise, edge);
        }
        self.doomed.clear();
        let (mut is_cheapest, mut looked_up) = (true, 0);
        let (far, doom) = dearest
            .filter(|_| sum_rows().next().is_none())
            .map_or((i64::MAX, 0), |dearest| self.far_costs(state, core, [cheapest, dearest], slack));
        for &edge in state.live.edges() {
            let cost = state.cost.of(edges, edge);
            if cost >= far {
                self.doomed.push_if(cost >= doom, edge);
                continue;
            }
            if !store.is_open(edges.literal(edge)) || core.place(state, edge).is_some() {
                continue;
            }
            let ends = edges.ends(edge);
            let mut weight = cost + self.extra.get(edge as usize).unwrap_or(&0);
            if edges.counted != Counted::Nowhere {
                weight += core.multiplier(ends[1] as usize)
                    + if edges.counted == Counted::AtBothEnds {
                        core.multiplier(ends[0] as usize)
                    } else {
                        0
                    };
            }
            if has_weights {
                let dense = sum_rows().take_while(|row| matches!(row.0.terms, Terms::Weights(_)));
                weight += dense
                    .map(|(sum, multiplier)| multiplier * (sum.of(edges, edge) >> sum.shift()))
                    .sum::<i64>();
            }
            let ports = Self::ports(edges, ends);
            let least = dearest.map_or(i64::MIN, |dearest| weight - dearest);
            let is_far = least >= 0 && ports.iter().all(|&port| least >= self.nearest[port][NEAREST - 1].0);
            if is_far && (least > slack || weight - cheapest <= slack) {
                self.doomed.push_if(least > slack, edge);
                continue;
            }
            state.pool.rows_of(ends, &slots, |slot| weight += core.multiplier(first_slot + slot));
            let rise = priced.shape.rise(ends, weight);
            is_cheapest &= rise >= 0;
            self.doomed.push_if(rise > slack, edge);
            self.offer(ports, rise, edge);
            looked_up += 1;
        }
        store.work += state.live.edges().len() as u64 + 4 * looked_up;
        core.save_means(state, !is_cheapest);
        self.admit(state);
        is_cheapest
    }
}
