//! The lessons of a timetable, as rows `teacher,class,hours` or as a matrix.

mod doubts;
mod headings;
mod layout;
mod matrix;
mod unavailable;

use std::iter::repeat_n;
use std::path::Path;

pub use layout::Layout;
pub use unavailable::{Unavailable, unavailable};

use super::limits::MAX_LESSONS;
use super::names::Interner;
use super::table::Table;
use super::table::records::{self, Field};
use super::{InputError, TableFlags, Text, room, similar};

const HOURS: &str = "the number of hours";

/// Each pair of arrays has the teachers first, and then the classes.
pub struct Lessons {
    /// What messages call the file.
    pub file: String,
    /// In the file's order, and with those who have no lesson.
    pub names: [Interner; 2],
    /// The teacher and the class of each lesson.
    pub ends: [Vec<u32>; 2],
    /// For the files that speak of its names.
    flags: TableFlags,
}

/// The cells of hours, in either layout.
struct Cells {
    names: [Interner; 2],
    /// The teacher and the class of each.
    ends: [Vec<u32>; 2],
    hours: Vec<i64>,
    /// In a matrix, the line of each teacher.
    lines: Option<Vec<usize>>,
}

impl Cells {
    fn error_at(&self, table: &Table, cell: usize, cause: String) -> InputError {
        let line = self
            .lines
            .as_ref()
            .map_or_else(|| table.line_of(cell), |lines| lines[self.ends[0][cell] as usize]);
        table.text.error_at(line, cause)
    }
}

/// Without a `layout`, the content tells it.
pub fn lessons(path: &Path, layout: Option<Layout>, flags: &TableFlags) -> Result<Lessons, InputError> {
    parse(&Text::load(path, flags)?, layout)
}

fn parse(text: &Text, layout: Option<Layout>) -> Result<Lessons, InputError> {
    let mut table = Table::open(text, |top, _| headings::is_header(top), |_| false)?;
    let cells = match layout::matrix_frame(&table, layout)? {
        Some(frame) => matrix::read(&table, frame)?,
        None => rows(&mut table)?,
    };
    let mut total = 0;
    for (cell, &count) in cells.hours.iter().enumerate() {
        let cause = match usize::try_from(count) {
            Ok(count) if count <= MAX_LESSONS - total => {
                total += count;
                continue;
            }
            _ if count < 0 => format!("{HOURS} is {count}; it cannot be negative"),
            _ => format!("with these {count}, the lessons are more than the limit of {MAX_LESSONS}"),
        };
        return Err(cells.error_at(&table, cell, cause));
    }
    doubts::check(&table, &cells)?;
    text.fits(room::check(2 * total * size_of::<u32>()))?;
    let ends = cells.ends.map(|side| {
        let mut ends = Vec::with_capacity(total);
        side.into_iter()
            .zip(&cells.hours)
            .for_each(|(name, &count)| ends.extend(repeat_n(name, count as usize)));
        ends
    });
    Ok(Lessons { file: text.name.clone(), names: cells.names, ends, flags: text.flags.for_other_files() })
}

fn rows(table: &mut Table) -> Result<Cells, InputError> {
    const FIELDS: [Field; 3] = [
        Field { what: "the teacher", headings: &["teacher"] },
        Field { what: "the class", headings: &["class"] },
        Field { what: HOURS, headings: &["hours"] },
    ];
    let found = headings::find(&table.top);
    let ([teachers, classes], [hours]) = records::read(table, &FIELDS, &found)?;
    doubts::check_seconds(table)?;
    let (teachers, tails) = similar::settle(table.text, teachers, "teachers")?;
    let (classes, heads) = similar::settle(table.text, classes, "classes")?;
    Ok(Cells { names: [teachers, classes], ends: [tails, heads], hours, lines: None })
}

#[cfg(test)]
mod tests;
