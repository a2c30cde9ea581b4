//! The lessons of a timetable, as rows `teacher,class,hours` or as a matrix.

mod headings;
mod layout;
mod matrix;
mod unavailable;

use std::collections::HashMap;
use std::iter::repeat_n;
use std::path::Path;

pub use layout::Layout;
pub use unavailable::{Unavailable, unavailable};

use super::error::quote;
use super::limits::MAX_LESSONS;
use super::names::{Interner, NameColumn};
use super::number::{self, Flaw};
use super::table::{Row, Table};
use super::{InputError, Text, records, separator, title};

/// Each pair of arrays has the teachers first, and then the classes.
pub struct Lessons {
    /// What messages call the file.
    pub file: String,
    /// In the file's order, and with those who have no lesson.
    pub names: [Interner; 2],
    /// The teacher and the class of each lesson.
    pub ends: [Vec<u32>; 2],
    is_matrix: bool,
}

impl Lessons {
    /// What may be a slip in the file, but may also be meant.
    pub fn warnings(&self) -> impl Iterator<Item = String> {
        self.twins().chain([0, 1].into_iter().filter_map(|side| self.sums(side)))
    }

    /// Warns if the last row (side 0) or column of a matrix adds up two or more others, in each of three or
    /// more lines.
    fn sums(&self, side: usize) -> Option<String> {
        let (ends, lines) = (&self.ends[side], self.names[1 - side].spellings().len());
        if !self.is_matrix || lines < 3 {
            return None;
        }
        let (&first, &last) = (ends.iter().min()?, ends.iter().max()?);
        let mut excess = vec![0; lines];
        for (&end, &line) in ends.iter().zip(&self.ends[1 - side]) {
            excess[line as usize] += if end == last { 1 } else { -1 };
        }
        (excess.iter().all(|&excess| excess == 0) && ends.iter().any(|&end| first < end && end < last)).then(|| {
            format!(
                "{}: {} is taken as a {}, but its hours are the sums of the others; remove it if it is a total",
                self.file,
                quote(self.names[side].spellings().get(last)),
                ["teacher", "class"][side]
            )
        })
    }

    /// Warns of the first two teachers, and classes, whose names differ only in letter case or runs of white
    /// space. If they are meant to be one, the timetable may give that one two lessons at once.
    fn twins(&self) -> impl Iterator<Item = String> {
        let key = |name: &str| name.split_whitespace().collect::<Vec<_>>().join(" ").to_lowercase();
        self.names.iter().zip(["teachers", "classes"]).filter_map(move |(names, side)| {
            let mut seen = HashMap::new();
            let twins = names.spellings().iter().find_map(|name| Some([seen.insert(key(name), name)?, name]));
            let [first, second] = twins?.map(quote);
            Some(format!(
                "{}: {first} and {second} are taken as two {side}; spell them alike if they are one",
                self.file
            ))
        })
    }
}

/// Without a `layout`, the content tells it.
pub fn lessons(path: &Path, layout: Option<Layout>) -> Result<Lessons, InputError> {
    parse(&Text::load(path)?, layout)
}

fn parse(text: &Text, layout: Option<Layout>) -> Result<Lessons, InputError> {
    let table = title::below(text, headings::is_header, |_| false)?;
    match layout::matrix_frame(text, &table, layout)? {
        Some(frame) => matrix::read(text, table, frame),
        None => rows(text, table),
    }
}

fn rows(text: &Text, table: Table) -> Result<Lessons, InputError> {
    let (mut teachers, mut classes) = (NameColumn::default(), NameColumn::default());
    let (mut counts, mut total) = (Vec::new(), 0);
    records::read_with(
        table,
        ["teacher", "class", "hours"],
        headings::find,
        |_| false,
        |row, [teacher, class, hours]| {
            teachers.push(name(row, teacher, "the teacher")?);
            classes.push(name(row, class, "the class")?);
            let count = count(row, hours, total)?;
            counts.push(count);
            total += count;
            Ok(())
        },
    )?;
    let ((teachers, tails), (classes, heads)) = (teachers.finish(), classes.finish());
    let ends = [tails, heads]
        .map(|side| side.into_iter().zip(&counts).flat_map(|(name, &count)| repeat_n(name, count)).collect());
    Ok(Lessons { file: text.name.clone(), names: [teachers, classes], ends, is_matrix: false })
}

/// The name of a teacher or a class.
fn name<'a>(row: &Row<'a>, column: usize, what: &str) -> Result<&'a str, InputError> {
    let name = row.name(column, what)?;
    if separator::error_value(name) == Some(name) {
        return Err(
            row.error(format!("{what} {} is a spreadsheet's error value; mend the cell", quote(name)))
        );
    }
    Ok(name)
}

/// The number of lessons in a cell, when the file has had `total` before it.
fn count(row: &Row, column: usize, total: usize) -> Result<usize, InputError> {
    let cell = row.cell(column);
    if number::integer(cell) == Err(Flaw::Fraction) {
        let found = quote(cell);
        return Err(row.error(format!("{found} hours are not whole lessons; count in shorter periods")));
    }
    let count = row.integer(column, "the number of hours")?;
    match usize::try_from(count) {
        Ok(count) if count <= MAX_LESSONS - total => Ok(count),
        _ if count < 0 => Err(row.error(format!("the number of hours is {count}; it cannot be negative"))),
        _ => {
            Err(row
                .error(format!("with these {count}, the lessons are more than the limit of {MAX_LESSONS}")))
        }
    }
}

#[cfg(test)]
mod tests;
