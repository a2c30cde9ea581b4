//! Tables of some names and then some whole numbers, with an optional header, such as `name,min,max`.

use super::{Table, Top, Writing, count_cells};
use crate::read::flags::Header;
use crate::read::names::NameColumn;
use crate::read::{InputError, Text, room};

pub struct Field {
    /// What messages call one of its cells: "the minimum".
    pub what: &'static str,
    /// The usual one first.
    pub headings: &'static [&'static str],
}

/// The table, whose header is a row that names every field. `is_name` tells a cell that is known to be data.
pub fn open<'a>(
    text: &'a Text,
    fields: &[Field],
    is_name: impl Fn(&str) -> bool,
) -> Result<Table<'a>, InputError> {
    Table::open(text, |top, _| find(top, fields).iter().all(|columns| !columns.is_empty()), is_name)
}

/// For each field, the columns that are headed as it.
pub fn find(top: &Top, fields: &[Field]) -> Vec<Vec<usize>> {
    fields.iter().map(|field| top.find(field.headings)).collect()
}

/// Reads the `NAMES` first fields and the `NUMBERS` others. Under a header that has each, as `found` tells, they may come
/// in any order, among others. Any other top row is data, so none is passed over by mistake.
pub fn read<const NAMES: usize, const NUMBERS: usize>(
    table: &mut Table,
    fields: &[Field],
    found: &[Vec<usize>],
) -> Result<([NameColumn; NAMES], [Vec<i64>; NUMBERS]), InputError> {
    let usual = fields.iter().map(|field| field.headings[0]).collect::<Vec<_>>().join(",");
    let mut columns = Vec::new();
    if table.has_header && found.iter().all(|columns| !columns.is_empty()) {
        for (field, found) in fields.iter().zip(found) {
            columns.extend(table.only(found, field.headings[0])?);
        }
    } else {
        table.has_header = table.text.flags.header == Some(Header::Yes);
        columns = table.top.filled();
        if columns.is_empty() {
            columns.extend(0..fields.len());
        } else if columns.len() != fields.len() {
            return Err(
                table.error_at_top(&format!("has {}; write rows as `{usual}`", count_cells(columns.len())))
            );
        }
    }

    table.usual_header = usual;
    let table = &*table;
    let mut names = [(); NAMES].map(|()| NameColumn::default());
    let mut numbers: [_; NUMBERS] =
        std::array::from_fn(|at| table.numbers(fields[NAMES + at].what, Writing::Plain));
    table.each_row(&columns[..NAMES], |row| {
        for (at, names) in names.iter_mut().enumerate() {
            names.push(row.name(columns[at], fields[at].what)?);
        }
        numbers
            .iter_mut()
            .zip(&columns[NAMES..])
            .for_each(|(numbers, &at)| numbers.push(row.cell(at), row.line));
        Ok(())
    })?;
    let mut wholes = [(); NUMBERS].map(|()| Vec::new());
    for (wholes, numbers) in wholes.iter_mut().zip(numbers) {
        *wholes = numbers.wholes().map_err(|error| table.hinted(error))?;
    }
    Ok((names, wholes))
}

/// Refuses a minimum above its maximum.
pub fn check_order(table: &Table, min: &[i64], max: &[i64]) -> Result<(), InputError> {
    let Some(row) = min.iter().zip(max).position(|(min, max)| min > max) else { return Ok(()) };
    Err(table
        .error_in_row(row, format!("the minimum {} is above the maximum {}; swap them", min[row], max[row])))
}

/// What each name of a column stands for. `find` gives that, or the cause for a message.
pub fn look_up<T>(
    table: &Table,
    column: NameColumn,
    find: impl Fn(&str) -> Result<T, String>,
) -> Result<Vec<T>, InputError> {
    let (names, indices) = table.text.fits(column.finish())?;
    let mut found = Vec::new();
    for (row, index) in indices.into_iter().enumerate() {
        let item = find(names.spellings().get(index))
            .map_err(|cause| table.hinted(table.error_in_row(row, cause)))?;
        table.text.fits(room::push(&mut found, item))?;
    }
    Ok(found)
}
