//! A matrix of hours, with teachers down and classes across.

use std::iter::repeat_n;

use super::layout::{Frame, Top};
use super::{Lessons, count, headings};
use crate::read::error::quote;
use crate::read::header::count_cells;
use crate::read::names::NameColumn;
use crate::read::table::{Row, Table};
use crate::read::{InputError, Text};

pub fn read(text: &Text, mut table: Table, frame: Frame) -> Result<Lessons, InputError> {
    let mut head = None;
    let (mut teachers, mut lines, mut ends) = (NameColumn::default(), Vec::new(), [Vec::new(), Vec::new()]);
    let as_matrix = |error: InputError| {
        error.with_hint("the file is read as a matrix, and rows would need the header `teacher,class,hours`")
    };
    while let Some(row) = table.next_row()? {
        let head = match &mut head {
            Some(head) => head,
            None if frame.top == Top::Hours => head.insert(Head::read(&row, frame)?),
            None => {
                head = Some(Head::read(&row, frame).map_err(as_matrix)?);
                continue;
            }
        };
        match frame.top {
            Top::Hours => teachers.push(&format!("x{}", lines.len() + 1)),
            _ => teachers.push(name(&row, frame.left, "the teacher")?),
        }
        head.add(&row, lines.len() as u32, &mut ends).map_err(as_matrix)?;
        lines.push(row.line);
    }
    let Some(head) = head.filter(|_| !lines.is_empty()) else {
        return Err(as_matrix(text.error("there are classes but no teacher; add a row a teacher")));
    };
    let classes = head.names.finish_distinct().map_err(|(name, _)| {
        text.error_at(head.line, format!("the class {} heads two columns; join them", quote(&name)))
    });
    let teachers = teachers.finish_distinct().map_err(|(name, [first, again])| {
        let cause = format!("the teacher {} is also on line {}; join the rows", quote(&name), lines[first]);
        text.error_at(lines[again], cause)
    });
    let (classes, teachers) = (classes.map_err(as_matrix)?, teachers.map_err(as_matrix)?);
    Ok(Lessons { file: text.name.clone(), names: [teachers, classes], ends, is_matrix: true })
}

/// The columns, as the top row sets them.
struct Head {
    line: usize,
    /// The first column of hours.
    start: usize,
    /// From there on, the class of each column that has one.
    classes: Vec<Option<u32>>,
    /// The cells that every row must have.
    width: usize,
    names: NameColumn,
}

impl Head {
    fn read(row: &Row, frame: Frame) -> Result<Self, InputError> {
        let (mut names, mut classes, mut count) = (NameColumn::default(), Vec::new(), 0);
        let start = frame.left + usize::from(frame.top != Top::Hours);
        let shift = usize::from(frame.top == Top::Classes);
        let mut width = start;
        for column in start - shift..row.len() {
            let is_empty = row.cell(column).is_empty();
            if frame.top == Top::Hours {
                names.push(&format!("y{}", count + 1));
            } else if is_empty {
                classes.push(None);
                continue;
            } else {
                names.push(name(row, column, "the class")?);
            }
            classes.push(Some(count));
            count += 1;
            if !is_empty {
                width = column + shift + 1;
            }
        }
        if let Some(label) = headings::labels(row.cells().skip(start - shift)).first() {
            return Err(row.error(format!(
                "{} seems to head something other than a class; remove the column, or use another name",
                quote(label)
            )));
        }
        Ok(Self { line: row.line, start, classes, width, names })
    }

    /// Appends the lessons in a teacher's row to `ends`.
    fn add(&self, row: &Row, teacher: u32, ends: &mut [Vec<u32>; 2]) -> Result<(), InputError> {
        if row.len() < self.width {
            let (cells, width) = (count_cells(row.len()), self.width);
            return Err(row.error(format!("this row has {cells} but needs {width}; write 0 for no lesson")));
        }
        for column in (self.start..row.len()).filter(|&column| !row.cell(column).is_empty()) {
            let Some(&Some(class)) = self.classes.get(column - self.start) else {
                return Err(row.error(format!(
                    "column {} holds {} but has no class on line {}; fill it in there",
                    column + 1,
                    quote(row.cell(column)),
                    self.line
                )));
            };
            let count = count(row, column, ends[0].len())?;
            ends[0].extend(repeat_n(teacher, count));
            ends[1].extend(repeat_n(class, count));
        }
        Ok(())
    }
}

/// A name at the edge of the matrix, where a spreadsheet may have sums instead.
fn name<'a>(row: &Row<'a>, column: usize, what: &str) -> Result<&'a str, InputError> {
    let name = super::name(row, column, what)?;
    if headings::is_sum(name) {
        let found = quote(name);
        return Err(row.error(format!("{what} {found} seems to hold sums; remove them, or use another name")));
    }
    Ok(name)
}
