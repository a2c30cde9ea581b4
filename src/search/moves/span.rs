//! What the quantities of routes and of trees have in common.

use crate::arena::{Carver, Stack};
use crate::local_search::{max, min};
use crate::store::Integer;

pub const ENDLESS: f64 = 1e100;

/// Finds the quantities that an integer stands for, by their indices.
pub struct Directory<'a>(Stack<'a, (Integer, u32)>);

impl<'a> Directory<'a> {
    pub fn new(carver: &mut Carver<'a>, quantities: usize) -> Self {
        Self(carver.stack(quantities))
    }

    /// Takes lists of integers. The indices of each begin `stride` after those of the one before.
    pub fn fill<'l>(&mut self, lists: impl Iterator<Item = &'l [Integer]>, stride: usize) {
        self.0.clear();
        for (list, first) in lists.zip((0..).map(|list| list * stride as u32)) {
            self.0.extend(list.iter().copied().zip(first..));
        }
        self.0.sort_unstable();
    }

    /// The least index from `first` on.
    pub fn find(&self, integer: Integer, first: u32) -> Option<u32> {
        let entry = self.0.get(self.0.partition_point(|&entry| entry < (integer, first)))?;
        (entry.0 == integer).then_some(entry.1)
    }
}

/// The values that a quantity can have with the least excess.
#[derive(Clone, Copy)]
pub struct Span {
    pub low: f64,
    pub high: f64,
    pub excess: f64,
}

impl Span {
    pub const ANY: Self = Self { low: -ENDLESS, high: ENDLESS, excess: 0.0 };

    #[inline]
    pub fn plus(self, least: f64, most: f64) -> Self {
        Self { low: self.low + least, high: self.high + most, excess: self.excess }
    }

    #[inline]
    pub fn within(self, [low, high]: [f64; 2]) -> Self {
        let excess = self.excess + max(max(self.low - high, low - self.high), 0.0);
        Self { low: min(max(self.low, low), high), high: max(min(self.high, high), low), excess }
    }
}
