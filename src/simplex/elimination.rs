//! Gaussian elimination on a sparse basis, with pivots that cause little fill (Markowitz 1957).
//!
//! It sweeps over the columns that are left, and takes each pivot whose fill is within a limit. That rises as they grow rare.

use super::factor::{Entry, Factor, TINY};
use crate::arena::{Carver, Stack};
use crate::graph::NONE;

/// A pivot is at least this part of the largest entry in its column, and that is at least so large.
const STABILITY: f64 = 0.1;
const LEAST_PIVOT: f64 = 1e-9;

/// An entry, in a list for its row and one for its column.
#[derive(Clone, Copy)]
struct Cell {
    row: u32,
    column: u32,
    value: f64,
    right: u32,
    down: u32,
}

/// A row or a column.
#[derive(Clone, Copy)]
struct Line {
    first: u32,
    /// Its cells in the part that is left, or [`NONE`] once it has had its pivot.
    count: u32,
}

const EMPTY: Line = Line { first: NONE, count: 0 };

pub struct Elimination<'a> {
    cells: Stack<'a, Cell>,
    rows: Stack<'a, Line>,
    columns: Stack<'a, Line>,
    /// For each column, a list of its cells in rows that have had their pivot.
    upper: Stack<'a, u32>,
    left: Stack<'a, u32>,
    /// For each row, its multiple of the pivot's row, and the last column that had a cell there.
    multiples: Stack<'a, (f64, u32)>,
    pub work: u64,
}

impl<'a> Elimination<'a> {
    pub fn new(carver: &mut Carver<'a>, size: usize, entries: usize) -> Self {
        Self {
            cells: carver.stack(entries),
            rows: carver.stack(size),
            columns: carver.stack(size),
            upper: carver.stack(size),
            left: carver.stack(size),
            multiples: carver.stack(size),
            work: 0,
        }
    }

    pub fn begin(&mut self, size: usize) {
        self.cells.clear();
        self.rows.refill(size, EMPTY);
        self.columns.refill(size, EMPTY);
        self.upper.refill(size, NONE);
        self.multiples.refill(size, (0.0, NONE));
        self.left.clear();
        self.left.extend(0..size as u32);
    }

    /// Gives `None`, as all that follow do, if there is no room.
    pub fn insert(&mut self, row: u32, column: u32, value: f64) -> Option<()> {
        (self.cells.spare() > 0).then_some(())?;
        let cell = self.cells.len() as u32;
        let [right, down] = [&mut self.rows[row as usize], &mut self.columns[column as usize]].map(|line| {
            line.count += 1;
            core::mem::replace(&mut line.first, cell)
        });
        self.cells.push(Cell { row, column, value, right, down });
        Some(())
    }

    /// Visits the cells of a column in the rows that are left. It moves the others out of its list.
    #[inline]
    fn tidy(&mut self, column: u32, mut visit: impl FnMut(&mut Cell, &mut Line)) {
        let (mut next, mut kept) = (self.columns[column as usize].first, NONE);
        while let Some(cell) = self.cells.get_mut(next as usize) {
            let (row, this) = (&mut self.rows[cell.row as usize], core::mem::replace(&mut next, cell.down));
            self.work += 1;
            if row.count == NONE {
                cell.down = core::mem::replace(&mut self.upper[column as usize], this);
                continue;
            }
            visit(cell, row);
            if cell.value.abs() > TINY {
                cell.down = core::mem::replace(&mut kept, this);
            } else {
                (cell.value, row.count) = (0.0, row.count - 1);
                self.columns[column as usize].count -= 1;
            }
        }
        self.columns[column as usize].first = kept;
    }

    /// The row of a column's best pivot, with the most fill that it can cause.
    fn choose(&mut self, column: u32) -> Option<(u64, u32)> {
        let (mut largest, mut best) = (0.0, (NONE, NONE));
        self.tidy(column, |cell, _| largest = cell.value.abs().max(largest));
        self.tidy(column, |cell, row| {
            if cell.value.abs() >= STABILITY * largest {
                best = best.min((row.count, cell.row));
            }
        });
        let others = self.columns[column as usize].count.saturating_sub(1);
        (largest > LEAST_PIVOT).then(|| (u64::from(best.0 - 1) * u64::from(others), best.1))
    }

    fn list(&self, first: u32) -> impl Iterator<Item = &Cell> + Clone {
        core::iter::successors(self.cells.get(first as usize), |cell| self.cells.get(cell.down as usize))
    }

    /// The column is tidy.
    fn pivot(&mut self, row: u32, column: u32, factor: &mut Factor) -> Option<()> {
        let cells = self.list(self.columns[column as usize].first);
        let pivot = cells.clone().find(|cell| cell.row == row)?.value;
        let above = self.list(self.upper[column as usize]).map(|it| Entry { index: it.row, value: it.value });
        factor.add_upper(row, column, pivot, above)?;
        let below = cells.filter(|cell| cell.row != row);
        let below =
            factor.add_lower(row, below.map(|it| Entry { index: it.row, value: it.value / pivot }))?;
        (self.rows[row as usize].count, self.columns[column as usize].count) = (NONE, NONE);
        let multiples = &mut core::mem::replace(&mut self.multiples, Stack::over(&mut []));
        for entry in below {
            multiples[entry.index as usize] = (entry.value, NONE);
            self.rows[entry.index as usize].count -= 1;
        }
        let (mut next, mut has_room) = (self.rows[row as usize].first, true);
        while let Some(&Cell { column, value, right, .. }) = self.cells.get(next as usize) {
            (next, self.work) = (right, self.work + 1 + below.len() as u64);
            if value == 0.0 || self.columns[column as usize].count == NONE {
                continue;
            }
            self.columns[column as usize].count -= 1;
            if !below.is_empty() {
                self.tidy(column, |cell, _| {
                    let (multiple, seen) = &mut multiples[cell.row as usize];
                    (cell.value, *seen) = (cell.value - *multiple * value, column);
                });
            }
            for entry in below.iter().filter(|entry| multiples[entry.index as usize].1 != column) {
                has_room &= self.insert(entry.index, column, -entry.value * value).is_some();
            }
        }
        below.iter().for_each(|entry| multiples[entry.index as usize].0 = 0.0);
        core::mem::swap(&mut self.multiples, multiples);
        has_room.then_some(())
    }

    /// Factors as much of the matrix as is regular.
    pub fn run(&mut self, factor: &mut Factor) -> Option<()> {
        let mut limit = 0;
        while !self.left.is_empty() {
            let (before, mut kept, mut least) = (self.left.len(), 0, u64::MAX);
            for place in 0..before {
                let column = self.left[place];
                match self.choose(column) {
                    Some((fill, row)) if fill <= limit => self.pivot(row, column, factor)?,
                    Some((fill, _)) => (self.left[kept], kept, least) = (column, kept + 1, fill.min(least)),
                    None => {}
                }
            }
            self.left.truncate(kept);
            if 8 * kept > 7 * before {
                limit = least.max(limit + limit / 2 + 1);
            }
        }
        Some(())
    }

    /// Pairs each column that has had no pivot with such a row.
    pub fn singular(&self) -> impl Iterator<Item = (usize, usize)> {
        let [columns, rows] =
            [&self.columns, &self.rows].map(|lines| (0..lines.len()).filter(|&it| lines[it].count != NONE));
        columns.zip(rows)
    }
}
