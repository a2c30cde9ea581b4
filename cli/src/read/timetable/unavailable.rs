//! The hours in which teachers and classes can have no lesson: rows `name,hour`.

use std::path::Path;

use super::Lessons;
use super::headings::is_note;
use crate::read::error::quote;
use crate::read::headings::is_one_of;
use crate::read::look::meant;
use crate::read::table::records::{self, Field};
use crate::read::{InputError, Text};

const FIELDS: [Field; 2] = [
    Field { what: "the name", headings: &["name", "teacher", "class", "who"] },
    Field { what: "the hour", headings: &["hour", "period", "slot"] },
];

/// Pairs of a teacher and an hour from 0, and then those of the classes.
pub type Unavailable = [Vec<[u32; 2]>; 2];

pub fn unavailable(path: &Path, lessons: &Lessons) -> Result<Unavailable, InputError> {
    let text = Text::load(path, &lessons.flags)?;
    let mut table = records::open(&text, &FIELDS, |_| false)?;
    // A third column, such as a day or an end, would change what the hour means.
    if table.top.matching(|cell| !cell.is_empty() && !is_note(cell) && !is_one_of(cell, &["reason"])).len()
        > 2
    {
        return Err(table.error_at_top(
            "has more than a name and an hour; write a row `name,hour` for each hour, and count the hours \
             through the week: with 6 a day, Tuesday starts at 7",
        ));
    }
    let found = records::find(&table.top, &FIELDS);
    let ([names], [hours]) = records::read(&mut table, &FIELDS, &found)?;
    let mut unavailable = Unavailable::default();
    let people = records::look_up(&table, names, |name| find(lessons, name))?;
    for (row, ((side, index), hour)) in people.into_iter().zip(hours).enumerate() {
        if hour < 1 {
            return Err(table.error_in_row(row, format!("there is no hour {hour}; hours start at 1")));
        }
        // No timetable reaches an hour that does not fit.
        unavailable[side].extend(u32::try_from(hour - 1).map(|hour| [index, hour]));
    }
    Ok(unavailable)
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
