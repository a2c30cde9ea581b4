//! Names in a file of lessons that may be no teacher or class: totals, and lists of several.

use super::Cells;
use super::headings::is_second;
use crate::read::InputError;
use crate::read::error::quote;
use crate::read::flags::Similar;
use crate::read::headings::is_total;
use crate::read::names::Interner;
use crate::read::table::{TOTAL_REMEDY, Table};

pub(super) fn check(table: &Table, cells: &Cells) -> Result<(), InputError> {
    let flags = &table.text.flags;
    for (side, what) in ["teacher", "class"].into_iter().enumerate() {
        let names = &cells.names[side];
        let summed =
            [0, names.len().saturating_sub(1) as u32].map(|at| is_sum(cells, side, at).then_some(at));
        for (index, name) in (0..).zip(names.spellings().iter()) {
            let doubt = if !flags.no_totals && (is_total(name) || summed.contains(&Some(index))) {
                format!("could be a {what} or a total; {TOTAL_REMEDY}")
            } else if flags.similar_names != Some(Similar::Different) && is_list(name, names) {
                format!(
                    "could be one {what} or several, but a lesson has only one; \
                     give it to one of them, or add --similar-names different if this is a {what} of its own"
                )
            } else {
                continue;
            };
            let cause = format!("{} {doubt}", quote(name));
            let cell = cells.ends[side].iter().position(|&end| end == index);
            return Err(match cell.filter(|_| side == 0 || cells.lines.is_none()) {
                Some(cell) => cells.error_at(table, cell, cause),
                None => table.text.error(cause),
            });
        }
    }
    Ok(())
}

/// Refuses a row that gives its lessons a second teacher or class, who would be booked twice.
pub(super) fn check_seconds(table: &Table) -> Result<(), InputError> {
    for column in table.top.matching(|heading| table.has_header && is_second(heading)) {
        table.each_row(&[], |row| match row.cell(column) {
            "" => Ok(()),
            name => Err(row.error(format!(
                "{} is under {}, but a lesson has only one teacher and one class; remove the column",
                quote(name),
                quote(table.top.cell(column))
            ))),
        })?;
    }
    Ok(())
}

/// Whether a name such as `7A, 7B` or `7A 7B` is made of others.
fn is_list(name: &str, names: &Interner) -> bool {
    const MARKS: [char; 6] = [',', ';', '+', '/', '&', '|'];
    let is_known = |part: &str| part != name && names.find(part).is_some();
    if !name.contains(MARKS) && !name.contains(' ') {
        return false;
    }
    name.split(MARKS).flat_map(|part| part.split(" and ")).map(str::trim).any(is_known)
        || name.split(' ').all(is_known)
}

/// Whether a row (side 0) or column of a matrix adds up two others or more. That may be chance, so it has to be the last, in
/// three lines or more, or else to lack the digit that all other names have. A column that lacks it may also exceed the sum,
/// as the hours of a contract do.
fn is_sum(cells: &Cells, side: usize, sum: u32) -> bool {
    let (names, lines) = (cells.names[side].spellings(), cells.names[1 - side].len());
    let is_unlike =
        (0..).zip(names.iter()).all(|(index, name)| name.contains(char::is_numeric) == (index != sum));
    if cells.lines.is_none() || !(is_unlike || sum > 0 && lines > 2) {
        return false;
    }
    let (mut excess, mut others) = (vec![0; lines], Vec::new());
    for ((&end, &line), &hours) in cells.ends[side].iter().zip(&cells.ends[1 - side]).zip(&cells.hours) {
        excess[line as usize] += if end == sum { hours } else { -hours };
        if end != sum && hours > 0 && others.len() < 2 && !others.contains(&end) {
            others.push(end);
        }
    }
    others.len() == 2 && excess.iter().all(|&excess| excess == 0 || excess > 0 && is_unlike && side == 1)
}
