//! A sparse matrix, which is written by rows and also read by columns.

use crate::arena::{Carver, Stack};
use crate::graph::rows::Rows;

/// A coefficient, with its column or its row.
pub type Coefficient = (u32, f32);

pub struct Matrix<'a> {
    /// Where each row ends.
    ends: Stack<'a, u32>,
    by_row: Stack<'a, Coefficient>,
    by_column: Rows<'a, Coefficient>,
}

impl<'a> Matrix<'a> {
    pub fn new(carver: &mut Carver<'a>, rows: usize, columns: usize, entries: usize) -> Self {
        Self {
            ends: carver.stack(rows),
            by_row: carver.stack(entries),
            by_column: Rows::new(carver, columns, entries),
        }
    }

    pub fn clear(&mut self) {
        self.ends.clear();
        self.by_row.clear();
    }

    pub fn len(&self) -> usize {
        self.by_row.len()
    }

    /// The entries that it has room for.
    pub fn spare(&self) -> usize {
        self.by_row.spare()
    }

    /// Adds a row, with as much of it as fits.
    pub fn push(&mut self, row: impl Iterator<Item = Coefficient>) {
        let room = self.spare();
        self.by_row.extend(row.take(room));
        self.ends.push(self.by_row.len() as u32);
    }

    pub fn retain(&mut self, keeps: impl Fn(usize) -> bool) {
        let (mut start, mut rows, mut len) = (0, 0, 0);
        for row in 0..self.ends.len() {
            let end = self.ends[row] as usize;
            if keeps(row) {
                self.by_row.copy_within(start..end, len);
                len += end - start;
                (self.ends[rows], rows) = (len as u32, rows + 1);
            }
            start = end;
        }
        self.ends.truncate(rows);
        self.by_row.truncate(len);
    }

    /// Makes it readable by columns.
    pub fn transpose(&mut self, columns: usize) {
        let (ends, by_row) = (&*self.ends, &*self.by_row);
        let entries = (0..ends.len()).flat_map(|row| {
            Self::slice(ends, by_row, row).iter().map(move |&(column, value)| (column, (row as u32, value)))
        });
        self.by_column.fill(columns, (0, 0.0), entries);
    }

    fn slice<'m>(ends: &[u32], by_row: &'m [Coefficient], row: usize) -> &'m [Coefficient] {
        &by_row[ends.get(row.wrapping_sub(1)).map_or(0, |&end| end as usize)..ends[row] as usize]
    }

    #[inline]
    pub fn row(&self, row: usize) -> &[Coefficient] {
        Self::slice(&self.ends, &self.by_row, row)
    }

    #[inline]
    pub fn column(&self, column: usize) -> &[Coefficient] {
        self.by_column.row(column as u32)
    }
}
