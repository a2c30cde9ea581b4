//! A matrix of hours, with teachers down and classes across.

use super::layout::{Frame, TopRow};
use super::{Cells, headings};
use crate::read::error::quote;
use crate::read::headings::is_total;
use crate::read::names::{NameColumn, first_repeat};
use crate::read::room::{self, NoRoom};
use crate::read::table::{Numbers, Row, Table, Writing, count_cells};
use crate::read::{InputError, similar};

pub fn read(table: &Table, frame: Frame) -> Result<Cells, InputError> {
    let (text, mut rows, mut head) = (table.text, table.rows(), None);
    let (mut teachers, mut lines, mut ends) = (NameColumn::default(), Vec::new(), [Vec::new(), Vec::new()]);
    let mut hours = table.numbers(super::HOURS, Writing::Plain);
    let as_matrix = |error: InputError| {
        error.with_hint("the file is read as a matrix, and rows would need the header `teacher,class,hours`")
    };
    while let Some(row) = rows.next_row()? {
        let head = match &mut head {
            Some(head) => head,
            None if frame.top == TopRow::Hours => head.insert(Head::read(&row, frame)?),
            None => {
                head = Some(Head::read(&row, frame).map_err(as_matrix)?);
                continue;
            }
        };
        match frame.top {
            TopRow::Hours => teachers.push(&format!("x{}", lines.len() + 1)),
            _ => teachers.push(row.name(frame.left, "the teacher")?),
        }
        text.fits(ends.iter_mut().try_for_each(|ends| ends.try_reserve(row.len()).map_err(NoRoom::from)))?;
        head.add(&row, lines.len() as u32, &mut ends, &mut hours).map_err(as_matrix)?;
        text.fits(room::push(&mut lines, row.line))?;
    }
    let Some(head) = head.filter(|_| !lines.is_empty()) else {
        return Err(as_matrix(text.error("there are classes but no teacher; add a row a teacher")));
    };
    let (classes, indices) = similar::settle(text, head.names, "classes")?;
    if let Some([first, _]) = first_repeat(&indices) {
        let name = quote(classes.spellings().get(first as u32));
        return Err(as_matrix(
            text.error_at(head.line, format!("the class {name} heads two columns; join them")),
        ));
    }
    let (teachers, indices) = similar::settle(text, teachers, "teachers")?;
    if let Some([first, again]) = first_repeat(&indices) {
        let name = quote(teachers.spellings().get(first as u32));
        let cause = format!("the teacher {name} is also on line {}; join the rows", lines[first]);
        return Err(as_matrix(text.error_at(lines[again], cause)));
    }
    let hours = hours.wholes().map_err(as_matrix)?;
    Ok(Cells { names: [teachers, classes], ends, hours, lines: Some(lines) })
}

/// The columns, as the top row sets them.
struct Head {
    line: usize,
    /// The first column of hours.
    start: usize,
    /// From there on, the class of each column that has one.
    classes: Vec<Option<u32>>,
    /// The columns of remarks.
    notes: Vec<usize>,
    /// The cells that every row must have.
    width: usize,
    names: NameColumn,
}

impl Head {
    fn read(row: &Row, frame: Frame) -> Result<Self, InputError> {
        let (mut names, mut classes, mut count) = (NameColumn::default(), Vec::new(), 0);
        let start = frame.left + usize::from(frame.top != TopRow::Hours);
        let shift = usize::from(frame.top == TopRow::Classes);
        let (mut width, mut notes) = (start, Vec::new());
        for column in start - shift..row.len() {
            let is_empty = row.cell(column).is_empty();
            if frame.top == TopRow::Hours {
                names.push(&format!("y{}", count + 1));
            } else if is_empty || headings::is_note(row.cell(column)) {
                notes.extend((!is_empty).then_some(column + shift));
                classes.push(None);
                continue;
            } else {
                names.push(row.name(column, "the class")?);
            }
            classes.push(Some(count));
            count += 1;
            if !is_empty {
                width = column + shift + 1;
            }
        }
        if let Some(label) = headings::labels(
            row.cells().skip(start - shift).filter(|cell| !is_total(cell) && !headings::is_note(cell)),
        )
        .first()
        {
            return Err(row.error(format!(
                "{} seems to head something other than a class; remove the column, or use another name",
                quote(label)
            )));
        }
        Ok(Self { line: row.line, start, classes, notes, width, names })
    }

    /// Appends the cells of a teacher's row that are not empty.
    fn add(
        &self,
        row: &Row,
        teacher: u32,
        ends: &mut [Vec<u32>; 2],
        hours: &mut Numbers,
    ) -> Result<(), InputError> {
        if row.len() < self.width {
            let (cells, width) = (count_cells(row.len()), self.width);
            return Err(row.error(format!("this row has {cells} but needs {width}; write 0 for no lesson")));
        }
        for column in (self.start..row.len())
            .filter(|&column| !row.cell(column).is_empty() && !self.notes.contains(&column))
        {
            let Some(&Some(class)) = self.classes.get(column - self.start) else {
                return Err(row.error(format!(
                    "column {} holds {} but has no class on line {}; fill it in there",
                    column + 1,
                    quote(row.cell(column)),
                    self.line
                )));
            };
            hours.push(row.cell(column), row.line);
            ends[0].push(teacher);
            ends[1].push(class);
        }
        Ok(())
    }
}
