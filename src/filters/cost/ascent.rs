//! The multiplier loop: the volume algorithm (Barahona and Anbil 2000) in fixed point.
//!
//! A row holds a sum, its *load*, within a range. A positive multiplier prices the load above the range's
//! top, and a negative one the load below its bottom. The value of any multipliers is a lower bound, so
//! only that value has to be exact, and all that chooses them may round as it likes.

use crate::arena::{Carver, Stack};

/// Averages are in parts of this.
pub const ONE: i32 = 1 << 20;
/// The weight of a new solution in the average is in parts of this, and within that range.
pub const BLEND: i32 = 1 << 10;
const BLENDS: (i64, i64) = (6, 61);
/// Directions lose these bits, so that their squares add up in 64.
const COARSER: u32 = 8;
const LONGEST: i64 = 1 << 18;
const LEAST_NORM: i64 = 1 << (2 * (20 - COARSER) - 6);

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
    /// A load of 2 to this power counts as one.
    unit: u32,
    /// The multiplier stays within these.
    caps: [i64; 2],
    /// The multiplier of the best value so far.
    pub best: i64,
    /// The average load and the range, in `ONE`s of the unit.
    mean: i64,
    scaled: [i64; 2],
}

/// An end of a range that no load reaches.
pub const UNLIMITED: i64 = 1 << 60;

impl Row {
    pub fn new(range: [i64; 2], unit: u32, cap: i64, multiplier: i64) -> Self {
        let caps = [if range[0] > -UNLIMITED { -cap } else { 0 }, if range[1] < UNLIMITED { cap } else { 0 }];
        let mut row =
            Self { range, unit, caps, best: multiplier.clamp(caps[0], caps[1]), mean: 0, scaled: [0; 2] };
        row.scaled = range.map(|end| row.scale(end));
        row
    }

    fn scale(&self, load: i64) -> i64 {
        (load.clamp(-1 << 35, 1 << 35) << 20) >> self.unit
    }

    /// `total` is in `ONE`s.
    pub fn set_mean(&mut self, total: i64) {
        self.mean = total.clamp(-1 << 55, 1 << 55) >> self.unit;
    }

    /// Whether the row neither has a price nor is about to get one.
    pub fn is_idle(&self) -> bool {
        self.best == 0 && self.pull(self.mean) == 0
    }

    /// Which way a scaled load pulls the best multiplier.
    #[inline]
    fn pull(&self, load: i64) -> i64 {
        let [low, high] = self.scaled;
        let (low, high) = (if self.best > 0 { high } else { low }, if self.best < 0 { low } else { high });
        ((load - load.max(low).min(high)) >> COARSER).clamp(-LONGEST, LONGEST)
    }
}

/// The length of a step, in 65,536ths of the one that would close the gap.
#[derive(Clone, Copy)]
pub struct Stride {
    pub length: i64,
    stalls: u32,
    /// It shrinks after so many steps without a gain.
    patience: u32,
}

impl Stride {
    pub fn new(patience: u32) -> Self {
        Self { length: (1 << 16) / 10, stalls: 0, patience }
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
}

impl<'s> Ascent<'s> {
    pub fn new(carver: &mut Carver<'s>, rows: usize) -> Self {
        Self {
            rows: carver.stack(rows),
            multipliers: carver.stack(rows),
            loads: carver.stack(rows),
            value: 0,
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
        Some(keeps_rows)
    }

    /// Takes one step from the best multipliers, towards a value that is `gap` higher. Returns as `settle` does.
    pub fn step(&mut self, problem: &mut impl Subproblem, stride: &mut Stride, gap: i64) -> Option<bool> {
        let mut norm = 0;
        for (row, direction) in self.rows.iter().zip(self.multipliers.iter_mut()) {
            *direction = row.pull(row.mean);
            norm += *direction * *direction;
        }
        let length = ((i128::from(gap) * i128::from(stride.length)) << (20 - COARSER))
            / i128::from(norm.max(LEAST_NORM));
        let length = length.min(1 << 44) as i64;
        for (row, multiplier) in self.rows.iter().zip(self.multipliers.iter_mut()) {
            let moved = row.best + ((length * *multiplier) >> (16 + row.unit));
            // A multiplier rests at 0 before it prices the other end.
            let crosses = (moved.signum() * row.best.signum() < 0) & (row.range[0] != row.range[1]);
            *multiplier = if crosses { 0 } else { moved.clamp(row.caps[0], row.caps[1]) };
        }
        let (value, keeps_rows) = self.evaluate(problem)?;
        let gained = value > self.value;
        if gained {
            self.value = value;
            self.rows
                .iter_mut()
                .zip(self.multipliers.iter())
                .for_each(|(row, &multiplier)| row.best = multiplier);
        }
        let [mut old_old, mut old_new, mut new_new] = [0; 3];
        for (row, &load) in self.rows.iter().zip(self.loads.iter()) {
            let (old, new) = (row.pull(row.mean), row.pull(row.scale(load)));
            (old_old, old_new, new_new) = (old_old + old * old, old_new + old * new, new_new + new * new);
        }
        stride.adapt(gained, old_new >= 0);
        // The weight that makes the next direction shortest.
        let weight = ((old_old - old_new) / ((old_old - 2 * old_new + new_new) / i64::from(BLEND) + 1))
            .clamp(BLENDS.0, BLENDS.1);
        for (row, &load) in self.rows.iter_mut().zip(self.loads.iter()) {
            row.mean += ((row.scale(load) - row.mean) * weight) >> BLEND.ilog2();
        }
        problem.absorb(weight as i32);
        Some(keeps_rows)
    }
}
