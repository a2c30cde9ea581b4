//! The multiplier loop: the volume algorithm (Barahona and Anbil 2000) in fixed point.
//!
//! A row holds a sum, its *load*, within a range. A positive multiplier prices the load above the range's
//! top, and a negative one the load below its bottom. The value of any multipliers is a lower bound, so
//! only that value has to be exact, and all that chooses them may round as it likes.

use crate::arena::{Carver, Stack};

/// Averages are in parts of this.
pub const ONE: i32 = 1 << 20;
/// The weight of a new solution in the average is in parts of this.
pub const BLEND: i32 = 1 << 10;
/// Directions lose these bits, so that their squares add up in 64.
const COARSER: u32 = 8;
const LARGEST_UNIT: u32 = 47;
const LONGEST: i64 = 1 << 18;
/// A direction's squared length counts as 1/64 at least, and as this part of the last solution's distance from it.
/// Without that, short directions make long steps, whose poor solutions keep the direction short.
const LEAST_NORM: i64 = 1 << (2 * (ONE.ilog2() - COARSER) - 6);
const SPREAD_RATIO: i64 = 64;

/// A problem that is easy once its rows are priced.
pub trait Subproblem {
    /// Finds a solution of the least cost plus priced loads. Sets the `loads`, and returns its cost alone.
    fn solve(&mut self, multipliers: &[i64], loads: &mut [i64]) -> Option<i128>;

    /// Gives the last solution `weight` in the average, if the problem keeps one.
    fn absorb(&mut self, _weight: i32) {}
}

#[derive(Clone, Copy)]
pub struct Row {
    pub range: [i64; 2],
    /// The multiplier of the best value so far, and its limits. An end that is unlimited has no price.
    best: i64,
    caps: [i64; 2],
    /// The average load, in `ONE`s of the unit, and the loads that leave the best multiplier where it is.
    mean: i64,
    calm: [i64; 2],
    /// Which way the average pulls that multiplier.
    direction: i32,
    /// A load of 2 to this power counts as one.
    unit: u32,
}

/// An end of a range that no load reaches.
pub const UNLIMITED: i64 = 1 << 60;

impl Row {
    pub fn new(range: [i64; 2], unit: u32, cap: i64, multiplier: i64) -> Self {
        let caps = [-cap * i64::from(range[0] > -UNLIMITED), cap * i64::from(range[1] < UNLIMITED)];
        let mut row =
            Self { range, best: 0, caps, mean: 0, calm: [0; 2], direction: 0, unit: unit.min(LARGEST_UNIT) };
        row.set_best(multiplier.clamp(caps[0], caps[1]));
        row
    }

    pub fn best(&self) -> i64 {
        self.best
    }

    #[inline]
    pub fn set_best(&mut self, multiplier: i64) {
        self.best = multiplier;
        self.calm = [multiplier > 0, multiplier >= 0].map(|end| self.scale(self.range[usize::from(end)]));
        self.direction = self.pull(self.mean) as i32;
    }

    /// `total` is in `ONE`s.
    pub fn set_mean(&mut self, total: i64) {
        self.mean = (total >> self.unit).clamp(-1 << 51, 1 << 51);
        self.direction = self.pull(self.mean) as i32;
    }

    /// Whether the row neither has a price nor is about to get one.
    pub fn is_idle(&self) -> bool {
        self.best == 0 && self.direction == 0
    }

    #[inline]
    fn scale(&self, load: i64) -> i64 {
        let (up, down) = (ONE.ilog2().saturating_sub(self.unit), self.unit.saturating_sub(ONE.ilog2()));
        (load >> down).clamp(-1 << 31, 1 << 31) << up
    }

    #[inline]
    fn pull(&self, load: i64) -> i64 {
        ((load - load.max(self.calm[0]).min(self.calm[1])) >> COARSER).clamp(-LONGEST, LONGEST)
    }
}

#[derive(Clone, Copy)]
pub struct Stride {
    /// The length of a step, in 65,536ths of the one that would close the gap.
    pub length: i64,
    stalls: u32,
    /// It shrinks after so many steps without a gain.
    patience: u32,
    /// The least and the greatest weight of a new solution in the average, in `BLEND`s.
    blends: [i64; 2],
}

impl Stride {
    pub fn new(patience: u32) -> Self {
        Self { length: (1 << 16) / 10, stalls: 0, patience, blends: [6, 61] }
    }

    /// For a few rows and a few steps.
    pub fn brisk() -> Self {
        Self { length: (1 << 16) / 2, stalls: 0, patience: 1, blends: [200, 900] }
    }

    fn adapt(&mut self, gained: bool, agrees: bool) {
        self.stalls = if gained { 0 } else { self.stalls + 1 };
        if gained && agrees {
            self.length = (self.length * 6 / 5 + 1).min(2 << 16);
        } else if self.stalls == self.patience {
            (self.length, self.stalls) = (self.length * 2 / 3 + 1, 0);
        }
    }
}

pub struct Ascent<'s> {
    pub rows: Stack<'s, Row>,
    /// Those of the last solve.
    pub multipliers: Stack<'s, i64>,
    pub loads: Stack<'s, i64>,
    /// The best value so far.
    pub value: i128,
    /// The squared distance of the last solution's pull from the average's.
    spread: i64,
}

impl<'s> Ascent<'s> {
    pub fn new(carver: &mut Carver<'s>, rows: usize) -> Self {
        Self {
            rows: carver.stack(rows),
            multipliers: carver.stack(rows),
            loads: carver.stack(rows),
            value: 0,
            spread: 0,
        }
    }

    pub fn clear(&mut self) {
        self.rows.clear();
        self.multipliers.clear();
        self.loads.clear();
    }

    /// Returns the row's number.
    pub fn add(&mut self, row: Row) -> u32 {
        self.rows.push(row);
        self.multipliers.push(row.best);
        self.loads.push(0);
        self.rows.len() as u32 - 1
    }

    /// The value of the multipliers at hand, and whether the solution keeps every row.
    fn evaluate(&mut self, problem: &mut impl Subproblem) -> Option<(i128, bool)> {
        let (mut value, mut keeps_rows) = (problem.solve(&self.multipliers, &mut self.loads)?, true);
        for ((row, &multiplier), &load) in
            self.rows.iter().zip(self.multipliers.iter()).zip(self.loads.iter())
        {
            value += i128::from(multiplier) * i128::from(load - row.range[usize::from(multiplier > 0)]);
            keeps_rows &= (row.range[0] <= load) & (load <= row.range[1]);
        }
        Some((value, keeps_rows))
    }

    /// Solves at the best multipliers, and makes that the value. Returns whether the solution keeps every row,
    /// or `None` if there is none.
    pub fn settle(&mut self, problem: &mut impl Subproblem) -> Option<bool> {
        self.multipliers
            .iter_mut()
            .zip(self.rows.iter())
            .for_each(|(multiplier, row)| *multiplier = row.best);
        let keeps_rows;
        (self.value, keeps_rows) = self.evaluate(problem)?;
        self.spread = self
            .rows
            .iter()
            .zip(self.loads.iter())
            .map(|(row, &load)| row.pull(row.scale(load)).pow(2))
            .sum();
        Some(keeps_rows)
    }

    /// Makes the last solution the average, after `settle`.
    pub fn forget(&mut self) {
        for (row, &load) in self.rows.iter_mut().zip(self.loads.iter()) {
            row.mean = row.scale(load);
            row.set_best(row.best);
        }
    }

    /// Takes one step from the best multipliers, towards a value that is `gap` higher. Returns as `settle` does.
    pub fn step(&mut self, problem: &mut impl Subproblem, stride: &mut Stride, gap: i64) -> Option<bool> {
        let norm = self.rows.iter().map(|row| i64::from(row.direction).pow(2)).sum::<i64>();
        let length = ((i128::from(gap) * i128::from(stride.length)) << (ONE.ilog2() - COARSER))
            / i128::from(norm.max(LEAST_NORM).max(self.spread / SPREAD_RATIO));
        let length = length.min(1 << 44) as i64;
        for (row, multiplier) in self.rows.iter().zip(self.multipliers.iter_mut()) {
            let moved = row.best + ((length * i64::from(row.direction)) >> (16 + row.unit));
            // A multiplier rests at 0 before it prices the other end.
            let crosses = (moved ^ row.best < 0) & (row.best != 0) & (row.range[0] != row.range[1]);
            *multiplier = if crosses { 0 } else { moved.max(row.caps[0]).min(row.caps[1]) };
        }
        let (value, keeps_rows) = self.evaluate(problem)?;
        let (mut agreement, mut distance) = (0, 0);
        for (row, load) in self.rows.iter().zip(self.loads.iter_mut()) {
            *load = row.scale(*load);
            let (old, new) = (i64::from(row.direction), row.pull(*load));
            (agreement, distance) = (agreement + old * new, distance + (old - new).pow(2));
        }
        // The weight that makes the next direction shortest.
        let weight = ((norm - agreement) / (distance / i64::from(BLEND) + 1))
            .clamp(stride.blends[0], stride.blends[1]);
        for (row, &load) in self.rows.iter_mut().zip(self.loads.iter()) {
            row.mean += ((load - row.mean) * weight) >> BLEND.ilog2();
            row.direction = row.pull(row.mean) as i32;
        }
        self.spread = distance;
        stride.adapt(value > self.value, agreement >= 0);
        if value > self.value {
            self.value = value;
            self.rows
                .iter_mut()
                .zip(self.multipliers.iter())
                .for_each(|(row, &multiplier)| row.set_best(multiplier));
        }
        problem.absorb(weight as i32);
        Some(keeps_rows)
    }
}
