//! The hours in which teachers and classes can have no lesson: rows `name,hour`.

use std::path::Path;

use super::Lessons;
use crate::read::error::quote;
use crate::read::header::is_one_of;
use crate::read::slips::meant;
use crate::read::table::Table;
use crate::read::{InputError, Text, records};

const HEADINGS: [&[&str]; 2] = [&["name", "teacher", "class", "who"], &["hour", "period", "slot"]];
const NOTES: &[&str] = &["note", "notes", "comment", "comments", "remark", "remarks", "reason"];

/// Pairs of a teacher and an hour from 0, and then those of the classes.
pub type Unavailable = [Vec<[u32; 2]>; 2];

pub fn unavailable(path: &Path, lessons: &Lessons) -> Result<Unavailable, InputError> {
    let text = Text::load(path)?;
    let table = records::table(&text, HEADINGS, |_| false)?;
    check_columns(table.clone())?;
    let mut unavailable = Unavailable::default();
    records::read_with(
        table,
        HEADINGS.map(|words| words[0]),
        |first| HEADINGS.map(|words| first.find(words)),
        |_| false,
        |row, [name, hour]| {
            let (side, index) =
                find(lessons, row.name(name, "the name")?).map_err(|cause| row.error(cause))?;
            let hour = row.integer(hour, "the hour")?;
            if hour < 1 {
                return Err(row.error(format!("there is no hour {hour}; hours start at 1")));
            }
            // No timetable reaches an hour that does not fit.
            unavailable[side].extend(u32::try_from(hour - 1).map(|hour| [index, hour]));
            Ok(())
        },
    )?;
    Ok(unavailable)
}

/// Refuses a third column, such as a day or an end, since it would change what the hour means.
fn check_columns(mut table: Table) -> Result<(), InputError> {
    let Some(row) = table.next_row()? else { return Ok(()) };
    let cells: Vec<_> = row.cells().filter(|cell| !cell.is_empty() && !is_one_of(cell, NOTES)).collect();
    if cells.len() <= 2 {
        return Ok(());
    }
    Err(row.error(format!(
        "{} has more than a name and an hour; write a row `name,hour` for each hour, and count the hours \
         through the week: with 6 a day, Tuesday starts at 7",
        quote(&cells.join(","))
    )))
}

/// The side that a name is on, and its index there.
fn find(lessons: &Lessons, name: &str) -> Result<(usize, u32), String> {
    let file = &lessons.file;
    match lessons.names.each_ref().map(|names| names.find(name)) {
        [Some(teacher), None] => Ok((0, teacher)),
        [None, Some(class)] => Ok((1, class)),
        [Some(_), Some(_)] => {
            Err(format!("{} is both a teacher and a class of {file}; rename one", quote(name)))
        }
        [None, None] => {
            let known = lessons.names.iter().flat_map(|names| names.spellings().iter());
            let advice = meant(name, known).unwrap_or_else(|| "write names as that file does".into());
            Err(format!("{} is neither a teacher nor a class of {file}; {advice}", quote(name)))
        }
    }
}
