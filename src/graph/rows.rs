//! Items sorted into rows by counting.

use crate::arena::{Carver, Stack};

pub struct Rows<'a, T> {
    starts: Stack<'a, u32>,
    items: Stack<'a, T>,
}

impl<'a, T: Copy> Rows<'a, T> {
    pub fn new(carver: &mut Carver<'a>, rows: usize, items: usize) -> Self {
        Self { starts: carver.stack(rows + 2), items: carver.stack(items) }
    }

    /// Takes items with their rows, and keeps their order within each. `blank` is any item.
    pub fn fill(&mut self, rows: usize, blank: T, items: impl Iterator<Item = (u32, T)> + Clone) {
        self.starts.refill(rows + 2, 0);
        items.clone().for_each(|(row, _)| self.starts[row as usize + 2] += 1);
        (2..rows + 2).for_each(|row| self.starts[row] += self.starts[row - 1]);
        self.items.refill(self.starts[rows + 1] as usize, blank);
        items.for_each(|(row, item)| {
            let next = &mut self.starts[row as usize + 1];
            self.items[*next as usize] = item;
            *next += 1;
        });
    }

    pub fn row_mut(&mut self, row: u32) -> &mut [T] {
        &mut self.items[self.starts[row as usize] as usize..self.starts[row as usize + 1] as usize]
    }

    #[inline]
    pub fn row(&self, row: u32) -> &[T] {
        &self.items[self.starts[row as usize] as usize..self.starts[row as usize + 1] as usize]
    }
}
