//! The core: a compact copy of the open edges that matter, with the rows that they are in.
//!
//! The chosen edges are contracted, and what they use is taken off the rows' ranges.

use super::edges::Counted;
use super::pool::{Slots, each_slot, insert_if};
use super::priced::{Capacity, Priced, RowTerms};
use super::state::{Scaled, State};
use super::sums::Terms;
use super::{Shape, sums};
use crate::arena::{Carver, Stack};
use crate::graph::NONE;
use crate::graph::cheapest::Cheapest;
use crate::graph::stop::Stoppable;
use crate::relaxation::volume::{Ascent, ONE, Row, StepSize, UNLIMITED};
use crate::store::Store;

/// A mean loses these bits between runs.
const FORGOTTEN_BITS: u32 = 5;

/// What is left of a range.
fn less(range: [i64; 2], used: i64) -> [i64; 2] {
    range.map(|end| if end.abs() < UNLIMITED { end - used } else { end })
}

pub struct Core<'s> {
    /// The number and the ends of each open edge here, and of each chosen one.
    pub ids: Stack<'s, u32>,
    pub ends: Stack<'s, [u32; 2]>,
    pub fixed: Stack<'s, u32>,
    pub fixed_ends: Stack<'s, [u32; 2]>,
    /// Whether there are open edges that are not here.
    pub is_partial: bool,
    /// The open edges of the whole graph, when the core was carved.
    pub open: usize,
    pub priced: Priced<'s>,
    pub ascent: Ascent<'s>,
    /// The number here of each of the state's rows. Those that are not here have 0.
    pub rows: &'s mut [u32],
    /// The rows of the pool that are here.
    slots: Slots,
    /// For each slot its open edges and its chosen ones, and for each node its chosen ones.
    counts: &'s mut [[u32; 2]],
    used: &'s mut [u32],
    /// The size of the costs in a solution: what gains and steps are measured against.
    pub scale: i64,
}

impl<'s> Core<'s> {
    /// Gives `None` if there is no shape, as while measuring.
    pub fn new(
        carver: &mut Carver<'s>,
        most: Capacity,
        degree_rows: usize,
        shape: Option<&'s mut dyn Cheapest>,
    ) -> Option<Self> {
        let rows = degree_rows + most.sums + most.slots;
        let (ids, ends, fixed, fixed_ends) = (
            carver.stack(most.edges),
            carver.stack(most.edges),
            carver.stack(most.taken),
            carver.stack(most.taken),
        );
        let (ascent, rows) = (Ascent::new(carver, rows + 1), carver.filled(rows, 0));
        let (counts, used) = (carver.filled(most.slots, [0; 2]), carver.filled(degree_rows, 0));
        let priced = Priced::new(carver, most, shape)?;
        Some(Self {
            ids,
            ends,
            fixed,
            fixed_ends,
            is_partial: false,
            open: 0,
            priced,
            ascent,
            rows,
            slots: Slots::default(),
            counts,
            used,
            scale: 0,
        })
    }

    pub fn place(&self, state: &State, edge: u32) -> Option<u32> {
        let place = state.marks[edge as usize].place;
        (self.ids.get(place as usize) == Some(&edge)).then_some(place)
    }

    /// The multiplier of one of the state's rows in the last solve.
    #[inline]
    pub fn multiplier(&self, row: usize) -> i64 {
        self.ascent.multipliers[self.rows[row] as usize]
    }

    /// The open edges of the last solution.
    pub fn taken(&self) -> impl Iterator<Item = u32> + Clone {
        self.priced.taken.iter().map(|&place| self.ids[place as usize])
    }

    /// Solves at the best multipliers. Returns whether that keeps every row, or `None` if there is no solution.
    pub fn settle(&mut self, store: &mut Store) -> Stoppable<Option<bool>> {
        let keeps_rows = self.ascent.settle(&mut (&mut self.priced, &store.stop));
        self.book(store).map(|()| keeps_rows)
    }

    pub fn step(&mut self, store: &mut Store, step_size: &mut StepSize, gap: i64) -> Stoppable<Option<bool>> {
        let keeps_rows = self.ascent.step(&mut (&mut self.priced, &store.stop), step_size, gap);
        self.book(store).map(|()| keeps_rows)
    }

    /// Ends a solve. This fails if that was stopped.
    fn book(&mut self, store: &mut Store) -> Stoppable {
        store.work += core::mem::take(&mut self.priced.work);
        self.poll(store)
    }

    /// Polls for one sweep.
    pub fn poll(&self, store: &Store) -> Stoppable {
        store.stop.poll((self.ids.len() + self.fixed.len()) as u64)
    }

    /// Works out the reduced costs, after `settle`.
    pub fn certify(&mut self, store: &Store) -> Stoppable {
        self.poll(store)?;
        self.priced.shape.certify(&self.priced.weights, &self.priced.taken);
        self.poll(store)
    }

    /// Sets `scale`, after `settle`. Where the solution costs too little to tell, the other edges give the scale,
    /// or a better bound that is known.
    pub fn weigh(&mut self, state: &State, store: &Store) {
        let (costs, cost) = (&self.priced.costs, state.cost);
        let solution = self
            .taken()
            .chain(self.fixed.iter().copied())
            .map(|edge| cost.of(&state.edges, edge).abs())
            .sum::<i64>();
        let mean = costs.iter().map(|cost| cost.abs() >> 8).sum::<i64>() / costs.len().max(1) as i64;
        let behind = (cost.floor(store) - self.ascent.value)
            .clamp(0, (state.cap * i64::from(state.edges.nodes)).into()) as i64;
        self.scale = solution.max(mean << 10).max(cost.unit()).max(2 * behind);
    }

    /// Copies the edges, with no rows. `fixed` is set. Returns false if the chosen edges clash.
    pub fn load_edges(&mut self, state: &mut State, store: &mut Store, cost: Scaled) -> Stoppable<bool> {
        let State { edges, live, marks, pool, .. } = state;
        each_slot(pool.used, |slot| {
            pool.slots[slot].listed().for_each(|edge| marks[edge as usize].mean |= 1)
        });
        self.ids.clear();
        // A row may list any skip, so none is left out.
        let is_wanted = |edge: u32| {
            (!self.is_partial | (marks[edge as usize].mean > 0) | (edge >= edges.graph.arcs))
                && store.is_open(edges.literal(edge))
        };
        self.ids.extend(live.edges().iter().copied().filter(|&edge| is_wanted(edge)));
        (0..).zip(self.ids.iter()).for_each(|(place, &edge)| marks[edge as usize].place = place);
        for (ends, ids) in [(&mut self.ends, &self.ids), (&mut self.fixed_ends, &self.fixed)] {
            ends.clear();
            ends.extend(ids.iter().map(|&edge| edges.ends(edge)));
        }
        self.poll(store)?;
        let priced = &mut self.priced;
        priced.costs.clear();
        priced.costs.extend(self.ids.iter().map(|&edge| cost.of(edges, edge)));
        priced.means.clear();
        priced
            .means
            .extend(self.ids.iter().map(|&edge| i32::from(marks[edge as usize].mean) << FORGOTTEN_BITS));
        priced.fixed_cost = self.fixed.iter().map(|&edge| i128::from(cost.of(edges, edge))).sum();
        priced.has_ports = false;
        priced.sums.clear();
        priced.terms.clear();
        priced.found.clear();
        priced.members.clear();
        self.slots = Slots::default();
        self.rows.fill(0);
        self.ascent.clear();
        self.ascent.add(Row::new([-UNLIMITED, UNLIMITED], 0, 0, 0));
        store.work += (live.edges().len() / 2 + 4 * self.ids.len() + self.rows.len()) as u64;
        self.poll(store)?;
        let fits = self.priced.shape.load(&self.fixed_ends, &self.ends);
        self.poll(store)?;
        self.priced.shape.recall(if fits { state.memory } else { &[] });
        self.poll(store)?;
        Ok(fits)
    }

    /// Adds all rows, after `load_edges`.
    pub fn load_rows(&mut self, state: &mut State, store: &Store, shape: &dyn Shape) -> Stoppable {
        if state.edges.counted != Counted::Nowhere {
            self.load_degrees(state, store, shape);
        }
        for sum in state.side_sums() {
            self.poll(store)?;
            self.load_sum(state, store, sum);
        }
        self.poll(store)?;
        self.load_pool(state, store);
        self.poll(store)?;
        self.set_means();
        Ok(())
    }

    fn add_row(&mut self, state: &mut State, row: usize, range: [i64; 2], unit: u32, cap: i64) -> u32 {
        self.rows[row] = self.ascent.add(Row::new(range, unit, cap, state.frames.multipliers()[row]));
        self.rows[row]
    }

    fn load_degrees(&mut self, state: &mut State, store: &Store, shape: &dyn Shape) {
        let skipped = usize::from(state.edges.counted == Counted::AtHead);
        self.used.fill(0);
        self.fixed_ends
            .iter()
            .flat_map(|ends| &ends[skipped..])
            .for_each(|&node| self.used[node as usize] += 1);
        self.ends.iter().flat_map(|ends| &ends[skipped..]).for_each(|&node| self.rows[node as usize] = NONE);
        for node in 0..self.used.len() {
            if core::mem::take(&mut self.rows[node]) == NONE {
                let used = i64::from(self.used[node]);
                let range = less(shape.degree(store, node as u32), used);
                if range != [-UNLIMITED, UNLIMITED] {
                    self.add_row(state, node, range, 0, state.cap);
                }
            }
        }
        let port = |&[tail, head]: &[u32; 2]| {
            [if skipped == 0 { self.rows[tail as usize] } else { 0 }, self.rows[head as usize]]
        };
        self.priced.ports.clear();
        self.priced.ports.extend(self.ends.iter().map(port));
        self.priced.has_ports = true;
    }

    fn load_sum(&mut self, state: &mut State, store: &Store, index: usize) {
        let (sum, edges, start) = (state.sums.all[index], state.edges, self.priced.terms.len() as u32);
        let rounded = |weight: i64| (weight >> sum.shift()) as i32;
        match sum.terms {
            Terms::Weights(weights) => {
                let terms = (0..)
                    .zip(self.ids.iter())
                    .map(|(place, &edge)| (place, rounded(edges.weight(weights, edge))));
                self.priced.terms.extend(terms.filter(|term| term.1 != 0));
            }
            Terms::Linear(linear) => {
                for (edge, weight) in sums::on_edges(linear, &edges) {
                    let term = self.place(state, edge).map(|place| (place, rounded(weight)));
                    self.priced.terms.extend(term);
                }
            }
        }
        let range = sum.rounded(sum.room(store, &edges, &self.fixed), &edges);
        let cap = state.cap >> (sum.bits - sum.shift());
        let row = self.add_row(state, state.first_sum() + index, range, sum.unit, cap);
        self.priced.sums.push(RowTerms { row, start, end: self.priced.terms.len() as u32 });
    }

    /// Visits the edges here of some rows of the pool, each with its row's slot.
    fn each_member(&self, state: &State, slots: &Slots, mut visit: impl FnMut(usize, u32)) {
        for (place, &ends) in (0..).zip(self.ends.iter()) {
            state.pool.rows_of(ends, slots, |slot| visit(slot, place));
        }
        each_slot(*slots, |slot| {
            state.pool.slots[slot]
                .listed()
                .filter_map(|edge| self.place(state, edge))
                .for_each(|place| visit(slot, place));
        });
    }

    /// Adds the rows of the pool that are not here yet. One whose edges do not fit is dropped.
    pub fn load_pool(&mut self, state: &mut State, store: &Store) {
        let mut new: Slots = core::array::from_fn(|word| state.pool.used[word] & !self.slots[word]);
        if new == Slots::default() {
            return;
        }
        let (counts, mut dropped, known) =
            (core::mem::take(&mut self.counts), Slots::default(), self.priced.found.len());
        counts.fill([0; 2]);
        self.each_member(state, &new, |slot, _| counts[slot][0] += 1);
        self.fixed_ends.iter().for_each(|&ends| state.pool.rows_of(ends, &new, |slot| counts[slot][1] += 1));
        each_slot(new, |slot| {
            let ([open, fixed], start) = (counts[slot], self.priced.members.len() as u32);
            if open as usize > self.priced.members.spare() {
                insert_if(&mut dropped, slot, true);
                new[slot / 64] &= !(1 << (slot % 64));
                return;
            }
            let listed =
                state.pool.slots[slot].listed().filter(|&edge| store.is_true(state.edges.literal(edge)));
            let used = i64::from(fixed) + listed.count() as i64;
            let range = less(state.pool.slots[slot].range, used);
            let row = self.add_row(state, state.first_slot() + slot, range, 0, state.cap);
            self.priced.members.extend((0..open).map(|_| 0));
            self.priced.found.push(RowTerms { row, start, end: start + open });
            insert_if(&mut self.slots, slot, true);
            counts[slot][0] = start;
        });
        state.drop_rows(&dropped);
        let mut members = core::mem::replace(&mut self.priced.members, Stack::over(&mut []));
        self.each_member(state, &new, |slot, place| {
            members[counts[slot][0] as usize] = place;
            counts[slot][0] += 1;
        });
        (self.priced.members, self.counts) = (members, counts);
        self.priced.work += 4 * self.ids.len() as u64;
        self.set_found_means(known);
    }

    fn set_found_means(&mut self, first: usize) {
        for &span in &self.priced.found[first..] {
            let total = span
                .of(&self.priced.members)
                .iter()
                .map(|&edge| i64::from(self.priced.means[edge as usize]))
                .sum();
            self.ascent.rows[span.row as usize].set_mean(total);
        }
    }

    /// Works out the rows' average loads from the edges' shares.
    pub fn set_means(&mut self) {
        let (priced, Ascent { rows, loads, .. }) = (&self.priced, &mut self.ascent);
        loads.fill(0);
        for (ports, &mean) in priced.ports.iter().zip(priced.means.iter()).filter(|_| priced.has_ports) {
            ports.iter().for_each(|&row| loads[row as usize] += i64::from(mean));
        }
        for &span in priced.sums.iter() {
            let terms = span
                .of(&priced.terms)
                .iter()
                .map(|&(edge, coefficient)| i64::from(priced.means[edge as usize]) * i64::from(coefficient));
            loads[span.row as usize] = terms.fold(0, i64::saturating_add);
        }
        rows.iter_mut().zip(loads.iter()).for_each(|(row, &total)| row.set_mean(total));
        self.set_found_means(0);
    }

    /// Makes the last solution the average, if what was inherited has less than half as many edges.
    pub fn ensure_means(&mut self) {
        let priced = &mut self.priced;
        if 2 * priced.means.iter().map(|&mean| i64::from(mean)).sum::<i64>()
            < priced.taken.len() as i64 * i64::from(ONE)
        {
            priced.taken.iter().for_each(|&edge| priced.means[edge as usize] = ONE);
            self.set_means();
        }
    }

    /// Keeps the best multipliers.
    pub fn save_multipliers(&self, state: &mut State) {
        for (multiplier, &row) in state.frames.multipliers().iter_mut().zip(self.rows.iter()) {
            *multiplier = self.ascent.rows[row as usize].best();
        }
    }

    pub fn restore_multipliers(&mut self, state: &mut State) {
        for (&multiplier, &row) in state.frames.multipliers().iter().zip(self.rows.iter()) {
            self.ascent.rows[row as usize].set_best(multiplier);
        }
    }

    /// Keeps the edges' shares. Those of the last solution stay in the core, and the others with `keeps_all`.
    pub fn save_means(&self, state: &mut State, keeps_all: bool) {
        for (place, (&edge, &mean)) in self.ids.iter().zip(self.priced.means.iter()).enumerate() {
            let share = if mean < ONE / 512 { 0 } else { (mean >> FORGOTTEN_BITS) as u16 };
            state.marks[edge as usize].mean = share.max((keeps_all || self.priced.is_taken(place)).into());
        }
    }

    /// Frees the slots of the rows that are of no use here, nor at a level below.
    pub fn drop_idle_rows(&self, state: &mut State) {
        let (first, mut idle) = (state.first_slot(), Slots::default());
        each_slot(self.slots, |slot| {
            let is_idle = self.ascent.rows[self.rows[first + slot] as usize].is_idle()
                && state.frames.of_row(first + slot).all(|multiplier| *multiplier == 0);
            insert_if(&mut idle, slot, is_idle);
        });
        state.pool.remove(&idle);
    }
}
