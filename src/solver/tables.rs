//! Posting the constraints that look something up in a table.

use super::Solver;
use super::copy::{Plain, record};
use super::error::{ErrorKind, Result};
use super::model::{check_count, keep};
use super::size::abridged::LONGEST;
use super::size::sample::{INTEGER, On, PASSED, Sample};
use crate::propagators::integers::element::Element;
use crate::propagators::integers::table::{Item, Table};
use crate::store::Integer;

record!(Element<'a> { index, table, value });
record!(Table<'a> { columns, cells, items, rows });

impl Plain for Item {}

impl Solver<'_> {
    /// Requires that `value` equals the entry of `table` at `index`, which counts from 0. With an empty table there is
    /// no solution. For a table of constants, give integers of one value, or make the
    /// value from the index's literals by [`integer_with_literals`](Self::integer_with_literals).
    ///
    /// Arc consistent, if no integer is given twice.
    pub fn element(
        &mut self,
        index: Integer,
        table: impl IntoIterator<Item = Integer, IntoIter: Clone>,
        value: Integer,
    ) -> Result {
        let table = table.into_iter();
        self.build(|model, arena| {
            model.check_integers(table.clone())?;
            let (index, value) = (model.domain(index)?, model.domain(value)?);
            let table = model.keep_domains(arena, table)?;
            model.post(arena, Element { index, table, value }).map(drop)
        })
    }

    /// Requires that `integers` have the values of one row of a table. `cells` holds the rows one after another.
    ///
    /// Arc consistent, if no integer is given twice.
    pub fn table(
        &mut self,
        integers: impl IntoIterator<Item = Integer, IntoIter: Clone>,
        cells: &[i64],
    ) -> Result {
        let integers = integers.into_iter();
        self.build(|model, arena| {
            let width = integers.clone().count();
            let error =
                ErrorKind::BadArgument.because("a table needs an integer, and whole rows of the length");
            error.at(width).unless(width > 0 && cells.len().is_multiple_of(width))?;
            check_count(cells.len(), "the most cells of a table is")?;
            model.check_integers(integers.clone())?;
            let columns = model.keep_domains(arena, integers)?;
            let (key, all) = (|cell: u32| (cell % width as u32, cells[cell as usize]), 0..cells.len() as u32);
            let height = (cells.len() / width).max(1) as u32;
            let rows = keep(arena, all.clone().map(|place| place % height * width as u32 + place / height))?;
            rows.chunks_mut(height as usize)
                .for_each(|column| column.sort_unstable_by_key(|&cell| (cells[cell as usize], cell)));
            let groups = rows.chunk_by(|&a, &b| key(a) == key(b));
            let items = groups.clone().scan(0, |end, group| {
                let (column, value) = key(group[0]);
                *end += group.len() as u32;
                Some(Item { value, end: *end, column })
            });
            let (items, numbers) = (keep(arena, items)?, keep(arena, all)?);
            (0..)
                .zip(groups)
                .for_each(|(item, group)| group.iter().for_each(|&cell| numbers[cell as usize] = item));
            rows.iter_mut().for_each(|cell| *cell -= *cell % width as u32);
            model.post(arena, Table { columns, cells: numbers, items, rows }).map(drop)
        })
    }
}

const DISTINCT: [i64; LONGEST] = {
    let (mut values, mut place) = ([0; LONGEST], 0);
    while place < LONGEST {
        (values[place], place) = (place as i64, place + 1);
    }
    values
};

pub const SAMPLES: &[Sample] = &[
    Sample(On::Nothing, "element passed_values element.variables", |solver, a| {
        solver.element(INTEGER, a.integers("element.variables").map(|_| INTEGER), PASSED)
    }),
    // A column takes no more than a table of its own.
    Sample(On::Nothing, "table table_cells", |solver, a| {
        solver.table([INTEGER], a.table("table_cells", &DISTINCT))
    }),
];
