//! Multipliers that mix several limits on a path into one (Sellmann 2003).
//!
//! Any sum of the limits, with factors that are not negative, is a limit too. The factors are found by
//! multiplicative weights: a limit that the mix's shortest path breaks counts for more next time. They
//! stay from call to call, and need no undoing, since any are valid.

use crate::arena::Carver;
use crate::filters::sum::WEIGHT_LIMIT;

/// The share of the limit that counts most, and the least share that any keeps.
const WHOLE: i128 = 1 << 16;
const LEAST: i128 = 1 << 4;
/// A limit's factor is its share times this, over its range. So all ranges count alike.
const RESOLUTION: i128 = 1 << 24;

#[derive(Clone, Copy)]
struct Row {
    share: i128,
    /// The sum of the absolute weights.
    mass: u64,
    /// From the row's own shortest path up to its limit, both included.
    range: i128,
    factor: i64,
}

pub struct Mix<'a> {
    rows: &'a mut [Row],
}

impl<'a> Mix<'a> {
    pub fn new(carver: &mut Carver<'a>, rows: usize) -> Self {
        Self { rows: carver.filled(rows, Row { share: WHOLE, mass: 0, range: 1, factor: 0 }) }
    }

    pub fn set_mass(&mut self, row: usize, mass: u64) {
        self.rows[row].mass = mass;
    }

    /// Tells how much room a row has between its least sum and its limit.
    pub fn set_room(&mut self, row: usize, room: i128) {
        self.rows[row].range = room + 1;
    }

    pub fn rows(&self) -> usize {
        self.rows.len()
    }

    pub fn factor(&self, row: usize) -> i64 {
        self.rows[row].factor
    }

    /// Moves a row's share, given by how much the last path passed its limit. Later steps are shorter.
    pub fn learn(&mut self, row: usize, excess: i128, step: u32) {
        let row = &mut self.rows[row];
        row.share +=
            row.share * excess.clamp(-row.range, row.range) / (row.range * (2 + i128::from(step) / 4));
    }

    /// Works out the factors, so small that the mixed weights obey the limit on any sum.
    pub fn settle(&mut self) {
        let largest = self.rows.iter().map(|row| row.share).max().unwrap_or(WHOLE);
        for row in self.rows.iter_mut() {
            row.share = LEAST.max(row.share * WHOLE / largest);
            row.factor = (row.share * RESOLUTION / row.range).max(1) as i64;
        }
        let mass: u128 = self.rows.iter().map(|row| row.factor as u128 * u128::from(row.mass.max(1))).sum();
        let shift = (mass / u128::from(WEIGHT_LIMIT / 2)).checked_ilog2().map_or(0, |log| log + 1);
        self.rows.iter_mut().for_each(|row| row.factor = row.factor.checked_shr(shift).unwrap_or(0));
    }
}
