//! Tables with a fixed set of columns and an optional header, such as `name,min,max`.

use super::error::quote;
use super::header::{FirstRow, count_cells};
use super::table::{Row, Table};
use super::{InputError, Text, title};

/// Calls `each` with every row of data and the places of its columns, in the order of `headings`.
///
/// A heading is a list of the lower-case words that may name its column, the usual one first. The first
/// row is a header if it names every column once and `is_data` holds for none of its cells; the columns may
/// then come in any order, among others. Any other first row goes to `each`, so none is skipped by mistake.
pub fn read<const N: usize>(
    text: &Text,
    headings: [&[&str]; N],
    is_data: impl Fn(&str) -> bool,
    each: impl FnMut(&Row, [usize; N]) -> Result<(), InputError>,
) -> Result<(), InputError> {
    let find = |first: &FirstRow| headings.map(|words| first.find(words));
    read_with(table(text, headings, &is_data)?, headings.map(|words| words[0]), find, is_data, each)
}

/// The table, without a title above its header.
pub fn table<'a, const N: usize>(
    text: &'a Text,
    headings: [&[&str]; N],
    is_data: impl Fn(&str) -> bool,
) -> Result<Table<'a>, InputError> {
    title::below(text, |row| headings.iter().all(|words| !row.find(words).is_empty()), is_data)
}

/// Like [`read`], with the `usual` headings, and `find` to give the columns that each could be.
pub fn read_with<const N: usize>(
    mut table: Table,
    usual: [&str; N],
    find: impl Fn(&FirstRow) -> [Vec<usize>; N],
    is_data: impl Fn(&str) -> bool,
    mut each: impl FnMut(&Row, [usize; N]) -> Result<(), InputError>,
) -> Result<(), InputError> {
    let Some(row) = table.next_row()? else { return Ok(()) };
    let mut first = FirstRow::new(&row);
    let (found, names, usual) = (find(&first), usual, usual.join(","));

    let columns = if found.iter().all(|columns| !columns.is_empty()) && !row.cells().any(is_data) {
        if let Some((columns, name)) = found.iter().zip(names).find(|(columns, _)| columns.len() > 1) {
            let [one, other] = [0, 1].map(|at| quote(row.cell(columns[at])));
            return Err(row.error(format!(
                "{one} and {other} could both be the column `{name}`; join them, or remove or rename one"
            )));
        }
        first.allow_index();
        found.map(|columns| columns[0])
    } else {
        let columns = first.filled().try_into().map_err(|filled: Vec<usize>| {
            row.error(format!(
                "{} has {}; write rows as `{usual}`",
                first.quoted(),
                count_cells(filled.len())
            ))
        })?;
        each(&row, columns)
            .map_err(|error| error.with_hint(&format!("if this row is a header, write it as `{usual}`")))?;
        columns
    };
    while let Some(row) = table.next_row()? {
        first.check(&row)?;
        each(&row, columns)?;
    }
    Ok(())
}
