//! The multiplier loop: the volume algorithm (Barahona and Anbil 2000) in fixed point.
//!
//! A row holds a sum, its *load*, within a range. A positive multiplier prices the load above the range's
//! top, and a negative one the load below its bottom. The value of any multipliers is a lower bound, so
//! only that value has to be exact, and all that chooses them may round as it likes.

use core::hint::select_unpredictable as select;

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
    /// The average load and the range, in `ONE`s of the unit.
    mean: i64,
    ends: [i64; 2],
    /// Which way the average pulls that multiplier.
    direction: i32,
    /// A load of 2 to this power counts as one.
    unit: u8,
    is_equation: bool,
}

/// An end of a range that no load reaches.
pub const UNLIMITED: i64 = 1 << 60;

/// `clamp` without branches. Which way they go differs from row to row, so they would often be guessed wrong.
#[inline]
fn clip(value: i64, low: i64, high: i64) -> i64 {
    select(value < low, low, select(value > high, high, value))
}

impl Row {
    pub fn new(range: [i64; 2], unit: u32, cap: i64, multiplier: i64) -> Self {
        let caps = [-cap * i64::from(range[0] > -UNLIMITED), cap * i64::from(range[1] < UNLIMITED)];
        let (unit, is_equation) = (unit.min(LARGEST_UNIT) as u8, range[0] == range[1]);
        let mut row = Self { range, best: 0, caps, mean: 0, ends: [0; 2], direction: 0, unit, is_equation };
        row.ends = range.map(|end| row.scale(end));
        row.set_best(clip(multiplier, caps[0], caps[1]));
        row
    }

    pub fn best(&self) -> i64 {
        self.best
    }

    #[inline]
    pub fn set_best(&mut self, multiplier: i64) {
        self.best = multiplier;
        self.direction = self.pull(self.mean) as i32;
    }

    /// `total` is in `ONE`s.
    pub fn set_mean(&mut self, total: i64) {
        self.mean = (total >> self.unit).clamp(-1 << 51, 1 << 51);
        self.set_best(self.best);
    }

    /// Whether the row neither has a price nor is about to get one.
    pub fn is_idle(&self) -> bool {
        self.best == 0 && self.direction == 0
    }

    #[inline]
    fn scale(&self, load: i64) -> i64 {
        if self.unit == 0 && i32::try_from(load).is_ok() {
            return load * i64::from(ONE);
        }
        let unit = u32::from(self.unit);
        let (up, down) = (ONE.ilog2().saturating_sub(unit), unit.saturating_sub(ONE.ilog2()));
        (load >> down).clamp(-1 << 31, 1 << 31) << up
    }

    /// How far a scaled load is from those that leave the best multiplier where it is.
    #[inline]
    fn pull(&self, load: i64) -> i64 {
        let [low, high] = self.ends;
        let calm = clip(load, select(self.best > 0, high, low), select(self.best < 0, low, high));
        clip((load - calm) >> COARSER, -LONGEST, LONGEST)
    }

    /// The multiplier after a step. It rests at 0 before it prices the other end.
    #[inline]
    fn moved(&self, length: i64) -> i64 {
        let moved = self.best + ((length * i64::from(self.direction)) >> (16 + self.unit));
        let side = if self.is_equation { 0 } else { self.best };
        clip(moved, select(side > 0, 0, self.caps[0]), select(side < 0, 0, self.caps[1]))
    }
}

#[derive(Clone, Copy)]
pub struct StepSize {
    /// The length of a step, in 65,536ths of the one that would close the gap.
    pub length: i64,
    stalls: u32,
    /// It shrinks after so many steps without a gain.
    patience: u32,
    /// The least and the greatest weight of a new solution in the average, in `BLEND`s.
    blends: [i64; 2],
}

impl StepSize {
    /// `length` is in thousandths.
    pub const fn new(length: i64, patience: u32, blends: [i64; 2]) -> Self {
        Self { length: (length << 16) / 1000, stalls: 0, patience, blends }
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

/// What one solve has shown, and how its loads pull.
struct Solved {
    value: i128,
    keeps_rows: bool,
    /// The product of its pull with the direction, and with itself.
    agreement: i64,
    length: i64,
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

    /// Solves at the multipliers at hand, and scales the loads.
    fn evaluate(&mut self, problem: &mut impl Subproblem) -> Option<Solved> {
        let mut value = problem.solve(&self.multipliers, &mut self.loads)?;
        let (mut keeps_rows, mut agreement, mut length) = (true, 0, 0);
        for ((row, &multiplier), load) in
            self.rows.iter().zip(self.multipliers.iter()).zip(self.loads.iter_mut())
        {
            let [low, high] = row.range;
            value += i128::from(multiplier) * i128::from(*load - select(multiplier > 0, high, low));
            keeps_rows &= (low <= *load) & (*load <= high);
            *load = row.scale(*load);
            let pull = row.pull(*load);
            (agreement, length) = (agreement + pull * i64::from(row.direction), length + pull * pull);
        }
        Some(Solved { value, keeps_rows, agreement, length })
    }

    /// Solves at the best multipliers, and makes that the value. Returns whether the solution keeps every row,
    /// or `None` if there is none.
    pub fn settle(&mut self, problem: &mut impl Subproblem) -> Option<bool> {
        self.multipliers
            .iter_mut()
            .zip(self.rows.iter())
            .for_each(|(multiplier, row)| *multiplier = row.best);
        let solved = self.evaluate(problem)?;
        (self.value, self.spread) = (solved.value, solved.length);
        Some(solved.keeps_rows)
    }

    /// Makes the last solution the average, after `settle`.
    pub fn forget(&mut self) {
        for (row, &load) in self.rows.iter_mut().zip(self.loads.iter()) {
            row.mean = load;
            row.set_best(row.best);
        }
    }

    /// Takes one step from the best multipliers, towards a value that is `gap` higher. Returns as `settle` does.
    pub fn step(
        &mut self,
        problem: &mut impl Subproblem,
        step_size: &mut StepSize,
        gap: i64,
    ) -> Option<bool> {
        let norm = self.rows.iter().map(|row| i64::from(row.direction).pow(2)).sum::<i64>();
        let length = ((i128::from(gap) * i128::from(step_size.length)) << (ONE.ilog2() - COARSER))
            / i128::from(norm.max(LEAST_NORM).max(self.spread / SPREAD_RATIO));
        let length = length.min(1 << 44) as i64;
        for (row, multiplier) in self.rows.iter().zip(self.multipliers.iter_mut()) {
            *multiplier = row.moved(length);
        }
        let solved = self.evaluate(problem)?;
        self.spread = norm - solved.agreement + (solved.length - solved.agreement);
        // The weight that makes the next direction shortest.
        let weight = ((norm - solved.agreement) / (self.spread / i64::from(BLEND) + 1))
            .clamp(step_size.blends[0], step_size.blends[1]);
        let gained = solved.value > self.value;
        for ((row, &load), &multiplier) in
            self.rows.iter_mut().zip(self.loads.iter()).zip(self.multipliers.iter())
        {
            row.mean += ((load - row.mean) * weight) >> BLEND.ilog2();
            row.set_best(if gained { multiplier } else { row.best });
        }
        step_size.adapt(gained, solved.agreement >= 0);
        self.value = self.value.max(solved.value);
        problem.absorb(weight as i32);
        Some(solved.keeps_rows)
    }
}
