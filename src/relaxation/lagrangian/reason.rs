//! The reason of a bound: the decided edges whose priced weights matter.
//!
//! It solves the shape under the multipliers of the deduction, at first with no edge decided that would need citing.
//! While the solution is within the limit, the decisions that it breaks are cited and imposed.

use super::edges::{Counted, Edges};
use super::pool::{Slots, each_slot, insert_if};
use super::priced::Capacity;
use super::state::{Scaled, State};
use super::sums::Terms;
use super::{Shape, sums};
use crate::arena::{Carver, Stack};
use crate::engine::Why;
use crate::graph::cheapest::Head;
use crate::relaxation::volume::UNLIMITED;
use crate::store::{Integer, Literal, View};

const MOST_SOLVES: u32 = 64;

/// Shows every edge as open.
struct Undecided<'v>(&'v Why<'v>, &'v Edges<'v>);

impl View for Undecided<'_> {
    fn is_true(&self, literal: Literal) -> bool {
        self.1.edge_of(literal).is_none() && self.0.is_true(literal)
    }

    fn min(&self, integer: Integer) -> i64 {
        self.0.min(integer)
    }

    fn max(&self, integer: Integer) -> i64 {
        self.0.max(integer)
    }
}

pub struct Reason<'s> {
    /// For each edge, its priced weight and whether the last solution takes it.
    priced: &'s mut [i64],
    is_taken: &'s mut [bool],
    /// What the rows' ranges add to the value.
    constant: i128,
    /// The edges that are open so far, with their ends and weights, and the ends of those that are imposed.
    open: Stack<'s, u32>,
    ends: Stack<'s, [u32; 2]>,
    weights: Stack<'s, i64>,
    fixed: Stack<'s, [u32; 2]>,
    taken: Stack<'s, u32>,
    memory: Stack<'s, Head>,
}

impl<'s> Reason<'s> {
    pub fn new(carver: &mut Carver<'s>, most: Capacity, nodes: u32) -> Self {
        Self {
            priced: carver.filled(most.edges, 0),
            is_taken: carver.filled(most.edges, false),
            constant: 0,
            open: carver.stack(most.edges),
            ends: carver.stack(most.edges),
            weights: carver.stack(most.edges),
            fixed: carver.stack(most.taken),
            taken: carver.stack(most.taken),
            memory: carver.stack(nodes as usize),
        }
    }

    /// Takes in a row's range, and returns its multiplier, or 0 if it has no end on that side.
    fn bind(&mut self, why: &Why, multiplier: i64, range: impl FnOnce() -> [i64; 2]) -> i64 {
        let end = (multiplier != 0).then(|| why.citing(range)[usize::from(multiplier > 0)]);
        let Some(end) = end.filter(|end| end.abs() < UNLIMITED) else { return 0 };
        self.constant -= i128::from(multiplier) * i128::from(end);
        multiplier
    }

    fn price(&mut self, why: &Why, state: &State, shape: &dyn Shape, cost: Scaled, multipliers: &mut [i64]) {
        let (edges, first_slot, mut slots) = (&state.edges, state.first_slot(), Slots::default());
        for (node, multiplier) in (0..).zip(&mut multipliers[..state.first_sum()]) {
            *multiplier = self.bind(why, *multiplier, || shape.degree(why, node));
        }
        for (sum, &multiplier) in state.sums.all.iter().zip(&multipliers[state.first_sum()..]) {
            let range = || sum.rounded(sum.room(&Undecided(why, edges), edges, &[]), edges);
            let multiplier = self.bind(why, multiplier, range);
            let add = |(edge, weight): (u32, i64)| {
                self.priced[edge as usize] += multiplier * (weight >> sum.shift())
            };
            match sum.terms {
                _ if multiplier == 0 => {}
                Terms::Linear(linear) => sums::on_edges(linear, edges).for_each(add),
                Terms::Weights(weights) => {
                    (0..edges.count).map(|edge| (edge, edges.weight(weights, edge))).for_each(add)
                }
            }
        }
        // A slot may have another row by now. That only makes the bound weaker.
        each_slot(state.pool.used, |slot| {
            let row = &state.pool.slots[slot];
            let multiplier = self.bind(why, multipliers[first_slot + slot], || row.range);
            insert_if(&mut slots, slot, multiplier != 0);
            row.listed().for_each(|edge| self.priced[edge as usize] += multiplier);
        });
        let uncounted = match edges.counted {
            Counted::Nowhere => 2,
            Counted::AtHead => 1,
            Counted::AtBothEnds => 0,
        };
        for (edge, weight) in (0..).zip(self.priced.iter_mut()) {
            let ends = edges.ends(edge);
            *weight += cost.of(edges, edge)
                + ends[uncounted..].iter().map(|&end| multipliers[end as usize]).sum::<i64>();
            state.pool.rows_of(ends, &slots, |slot| *weight += multipliers[first_slot + slot]);
        }
    }

    /// Imposes the decisions that `is_wanted`, and cites them. Returns whether there were any.
    fn impose(
        &mut self,
        why: &Why,
        edges: &Edges,
        is_wanted: impl Fn(Literal, bool) -> bool,
    ) -> Option<bool> {
        let (before, mut fits) = (self.open.len(), true);
        self.open.retain(|edge| {
            let literal = edges.literal(edge);
            let Some(is_chosen) = why.value(literal) else { return true };
            let fact = if is_chosen { literal } else { !literal };
            if !is_wanted(fact, is_chosen != self.is_taken[edge as usize]) {
                return true;
            }
            why.cite(fact);
            fits &= !is_chosen || self.fixed.spare() > 0;
            if is_chosen && fits {
                self.fixed.push(edges.ends(edge));
                self.constant += i128::from(self.priced[edge as usize]);
            }
            false
        });
        fits.then_some(self.open.len() < before)
    }

    pub fn refute(mut self, why: &Why, state: &State, shape: &dyn Shape, scratch: &mut Carver) -> Option<()> {
        let (edges, (cost, kept)) =
            (&state.edges, state.certificates.at(why.position()).unwrap_or((state.cost, &[])));
        let multipliers = scratch.collect(state.rows(), |row| kept.get(row).copied().unwrap_or(0));
        why.citing(|| shape.fits(why)).then_some(())?;
        let solver = why.citing(|| shape.solver(scratch, edges, Some(why)))?;
        self.price(why, state, shape, cost, multipliers);
        why.stop.poll(edges.count.into()).ok()?;
        self.memory.extend(state.memory.iter().copied());
        self.open.extend(0..edges.count);
        self.impose(why, edges, |fact, _| why.is_free(fact))?;
        for _ in 0..MOST_SOLVES {
            why.stop.poll(edges.count.into()).ok()?;
            self.ends.clear();
            self.ends.extend(self.open.iter().map(|&edge| edges.ends(edge)));
            self.weights.clear();
            self.weights.extend(self.open.iter().map(|&edge| self.priced[edge as usize]));
            self.taken.clear();
            if !solver.load(&self.fixed, &self.ends) {
                return Some(());
            }
            solver.recall(&self.memory);
            if !solver.solve(&self.weights, &mut self.taken, why.stop).ok()? {
                return Some(());
            }
            solver.remember(&mut self.memory);
            let weight =
                self.taken.iter().map(|&place| i128::from(self.weights[place as usize])).sum::<i128>();
            if self.constant + weight > cost.limit(why) {
                why.citing(|| cost.limit(why));
                return Some(());
            }
            self.is_taken.fill(false);
            self.taken.iter().for_each(|&place| self.is_taken[self.open[place as usize] as usize] = true);
            self.impose(why, edges, |_, is_broken| is_broken)?.then_some(())?;
        }
        None
    }
}
