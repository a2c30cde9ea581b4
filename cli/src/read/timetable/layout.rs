//! Tells rows from a matrix, and a matrix with names from a bare one.
//!
//! `Ann,7,4` is four lessons with class 7, or the top of a matrix with classes 7 and 4. A layout is
//! taken only when the words of the top row, or the cells below it, rule out the others.

use super::headings::{self, Column};
use crate::read::InputError;
use crate::read::headings::is_one_of;
use crate::read::names::{Interner, NameColumn};
use crate::read::number::{integer, is_number};
use crate::read::table::{BLANKS, Table, Top};

#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub enum Layout {
    /// Rows of teacher, class and hours
    Rows,
    /// Teachers down and classes across
    Matrix,
}

/// Where a matrix has its names.
#[derive(Clone, Copy)]
pub struct Frame {
    /// The first column that is used. It holds the teachers, unless the matrix is bare.
    pub left: usize,
    pub top: TopRow,
}

/// What the top row of a matrix holds.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum TopRow {
    /// Hours, like every other row: the matrix is bare.
    Hours,
    CornerAndClasses,
    /// The classes alone, since an empty corner does not show between blanks.
    Classes,
}

/// The frame of the matrix in `table`, or `None` if it has rows.
pub fn matrix_frame(table: &Table, layout: Option<Layout>) -> Result<Option<Frame>, InputError> {
    let is_header = headings::find(&table.top).iter().all(|columns| !columns.is_empty());
    if table.top.cells.is_empty() || layout.map_or(is_header, |layout| layout == Layout::Rows) {
        return Ok(None);
    }
    let survey = Survey::of(table)?;
    let frame = Frame { left: survey.used[0], top: survey.top() };
    let layout =
        layout.map_or_else(|| survey.layout(frame.top), Ok).map_err(|doubt| table.error_at_top(doubt))?;
    Ok((layout == Layout::Matrix).then_some(frame))
}

/// What a table holds, whatever its layout.
struct Survey<'t> {
    first: &'t Top,
    /// The columns that are not empty throughout, but for an unnamed index.
    used: Vec<usize>,
    /// Those with something other than a number below the top row.
    worded: Vec<usize>,
    /// The first used column, below the top row: its different cells, and the index of each row's.
    side_names: Interner,
    side: Vec<u32>,
    /// Whether blanks separate the cells, and each row below the top has one more than it.
    top_is_short: bool,
}

impl<'t> Survey<'t> {
    fn of(table: &'t Table) -> Result<Self, InputError> {
        let first = &table.top;
        // For each column: whether it has anything, and whether it has a word below the top.
        let mut columns: Vec<_> = first.cells.iter().map(|cell| (!cell.is_empty(), false)).collect();
        let (mut rows, mut top_is_short) = (table.rows_below_top(), true);
        while let Some(row) = rows.next_row()? {
            top_is_short &= table.separator() == BLANKS && row.len() == first.cells.len() + 1;
            columns.resize(columns.len().max(row.len()), (false, false));
            for (column, cell) in columns.iter_mut().zip(row.cells()).filter(|(_, cell)| !cell.is_empty()) {
                *column = (true, column.1 || !is_number(cell));
            }
        }
        let has_index = matches!(&first.cells[..], [index, corner, ..] if index.is_empty() && is_one_of(corner, &["teacher"]));
        let used: Vec<_> = (has_index.into()..columns.len()).filter(|&column| columns[column].0).collect();
        let worded = used.iter().copied().filter(|&column| columns[column].1).collect();
        let (mut rows, mut side) = (table.rows_below_top(), NameColumn::default());
        while let Some(row) = rows.next_row()? {
            side.push(row.cell(used[0]));
        }
        let (side_names, side) = table.text.fits(side.finish())?;
        Ok(Self { first, used, worded, side_names, side, top_is_short })
    }

    fn corner(&self) -> &str {
        &self.first.cells[self.used[0]]
    }

    /// The cells of the top row to the right of the corner.
    fn across(&self) -> impl Iterator<Item = &str> {
        self.first.cells[self.used[0] + 1..].iter().map(String::as_str).filter(|cell| !cell.is_empty())
    }

    fn corner_says_teacher(&self) -> bool {
        headings::puts_teachers_down(self.corner())
    }

    /// How the top row reads, if this is a matrix.
    fn top(&self) -> TopRow {
        let is_like_corner = |cell| is_number(cell) == is_number(self.corner());
        if self.worded.is_empty() && is_number(self.corner()) && self.across().all(is_number) {
            TopRow::Hours
        } else if self.top_is_short
            && self.worded == [0]
            && !self.corner_says_teacher()
            && self.across().all(is_like_corner)
        {
            TopRow::Classes
        } else {
            TopRow::CornerAndClasses
        }
    }

    /// The only layout that fits, or the doubt about the top row and its remedy.
    fn layout(&self, top: TopRow) -> Result<Layout, &'static str> {
        let (corner, width) = (self.corner(), self.used.len());
        let has_heading = headings::labels(self.across())
            .into_iter()
            .any(|cell| matches!(headings::column(cell), Some(Column::Class | Column::Hours)));
        // Without a corner, the first cell is a class, and may well have the word in its name.
        let says_class = match top {
            TopRow::Classes => headings::column(corner) == Some(Column::Class),
            _ => headings::may_put_classes_down(corner),
        };
        let side_has_words = self.worded.first() == self.used.first();
        let numbers_across = self.across().all(is_number);
        match top {
            TopRow::Hours if width == 3 => {
                Err("could be a teacher, a class and their hours, or the first row of \
                 a bare matrix; say which with --format rows or --format matrix")
            }
            TopRow::Hours if self.used[0] > 0 => Err("could be classes or hours, beside an empty column; \
                 fill in the teachers there, or remove the column if all are hours"),
            TopRow::Hours if self.looks_numbered() => {
                Err("starts a table of numbers whose first column could \
                 number the teachers; if so, make the top row `teacher` and the classes; if all are hours, \
                 add --format matrix")
            }
            TopRow::Hours => Ok(Layout::Matrix),
            _ if has_heading && width <= 3 => Ok(Layout::Rows),
            _ if says_class => Err("could have the classes down or across; put the teachers \
                 down and write `teacher` in the corner, or use the header `teacher,class,hours`"),
            TopRow::Classes => Ok(Layout::Matrix),
            _ if self.corner_says_teacher() => Ok(Layout::Matrix),
            _ if corner.is_empty() && numbers_across && !side_has_words => Err("could be classes or hours; \
                 write `teacher` in the empty corner if they are classes, and 0 if they are hours"),
            _ if corner.is_empty() => Ok(Layout::Matrix),
            _ if self.cannot_be_matrix() => Ok(Layout::Rows),
            _ if width == 3 => Err("could start rows of teacher, class and hours, or a matrix with two \
                 classes; for rows, start with the header `teacher,class,hours`; for a matrix, start with \
                 `teacher` and the classes"),
            _ if width > 3 && side_has_words && !self.across().any(is_number) => Ok(Layout::Matrix),
            _ => {
                Err("may or may not be the top of a matrix; start a matrix with `teacher` and the classes, \
                 and rows with the header `teacher,class,hours`")
            }
        }
    }

    /// A matrix has a teacher or more, each once. Its hours are numbers, but one slip there does not make
    /// rows of a wide table.
    fn cannot_be_matrix(&self) -> bool {
        let repeats =
            self.side_names.len() < self.side.len() || self.side_names.find(self.corner()).is_some();
        self.side.is_empty()
            || self.across().next().is_none()
            || (self.used.len() == 3 || self.first.filled().len() == 3)
                && (self.worded.contains(&self.used[1]) || repeats)
    }

    /// Whether the first column of a table of numbers counts up, from the top or under a top row that does.
    fn looks_numbered(&self) -> bool {
        let side = || self.side.iter().map(|&index| self.side_names.spellings().get(index));
        self.side.len() >= 2
            && (counts_up([self.corner()].into_iter().chain(side()))
                || counts_up(side()) && counts_up(self.across()))
    }
}

/// Whether the cells are rising numbers above 0.
fn counts_up<'a>(mut cells: impl Iterator<Item = &'a str>) -> bool {
    cells.try_fold(0, |last, cell| integer(cell).ok().filter(|&number| number > last)).is_some()
}
