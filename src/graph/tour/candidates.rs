//! The few legs at each node that a search tries, with their lengths.

use crate::arena::{Carver, Stack};
use crate::graph::nearest::Nearest;

pub struct Candidates<'a> {
    /// The best that have been offered for each row since it was cleared.
    pub ranking: Nearest<'a>,
    width: usize,
    counts: &'a mut [u8],
    legs: Stack<'a, (u32, i64)>,
}

impl<'a> Candidates<'a> {
    /// A row takes `width` legs at most, and its ranking has so many `ranks`.
    pub fn new(carver: &mut Carver<'a>, rows: usize, ranks: usize, width: usize) -> Self {
        let width = width.min(rows);
        Self {
            ranking: Nearest::new(carver, rows, ranks),
            width,
            counts: carver.filled(rows, 0),
            legs: carver.stack(rows.saturating_mul(width)),
        }
    }

    pub fn clear(&mut self) {
        self.counts.fill(0);
        self.legs.refill(self.counts.len() * self.width, (0, 0));
    }

    /// Leaves each row as many legs as its ranking has.
    pub fn trim(&mut self) {
        (0..).zip(self.counts.iter_mut()).for_each(|(row, count)| *count = self.ranking.of(row).len() as u8);
    }

    /// Adds a leg to a row, if it is new and there is room.
    pub fn add(&mut self, row: u32, node: u32, length: i64) {
        let known = self.of(row);
        if known.len() < self.width && known.iter().all(|leg| leg.0 != node) {
            let place = row as usize * self.width + known.len();
            self.legs[place] = (node, length);
            self.counts[row as usize] += 1;
        }
    }

    /// Adds the first so many of a row's ranking to it.
    pub fn take(&mut self, row: u32, count: usize, length: impl Fn(u32) -> i64) {
        for index in 0..self.ranking.of(row).len().min(count) {
            let node = self.ranking.of(row)[index];
            self.add(row, node, length(node));
        }
    }

    #[inline]
    pub fn of(&self, row: u32) -> &[(u32, i64)] {
        &self.legs[row as usize * self.width..][..self.counts[row as usize].into()]
    }
}
