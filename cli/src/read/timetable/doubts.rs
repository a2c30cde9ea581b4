//! Names in a file of lessons that may be no teacher or class: totals, and lists of several.

use super::Cells;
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
        let summed = last_if_sum(cells, side);
        for (index, name) in (0..).zip(names.spellings().iter()) {
            let doubt = if !flags.no_totals && (is_total(name) || summed == Some(index)) {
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

/// The last row (side 0) or column of a matrix, if it adds up two others or more. In fewer than three lines that may well
/// be chance, so it then has to lack the digit that all other names have.
fn last_if_sum(cells: &Cells, side: usize) -> Option<u32> {
    let (names, lines) = (cells.names[side].spellings(), cells.names[1 - side].len());
    let last = (names.len() as u32).checked_sub(1).filter(|_| cells.lines.is_some())?;
    let is_unlike = (0..=last).all(|index| names.get(index).contains(char::is_numeric) == (index < last));
    let (mut excess, mut others) = (vec![0; lines], Vec::new());
    for ((&end, &line), &hours) in cells.ends[side].iter().zip(&cells.ends[1 - side]).zip(&cells.hours) {
        excess[line as usize] += if end == last { hours } else { -hours };
        if end != last && hours > 0 && others.len() < 2 && !others.contains(&end) {
            others.push(end);
        }
    }
    ((lines > 2 || is_unlike) && others.len() == 2 && excess.iter().all(|&excess| excess == 0))
        .then_some(last)
}
