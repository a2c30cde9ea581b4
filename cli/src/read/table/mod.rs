//! The reader under all tables. It finds the separator and the header, and refuses rows that may be no data. Each kind of
//! table says what its header looks like, and takes its columns as names or as [`Numbers`].

mod numbers;
pub mod records;
mod rows;
mod separator;
mod spelling;
mod top;

pub use numbers::{Numbers, Writing};
pub use rows::{BLANKS, Row, Rows};
pub use spelling::is_amount;
pub use top::Top;

use super::error::quote;
use super::flags::Header;
use super::headings::is_total;
use super::names::{Interner, NameColumn, first_repeat};
use super::{InputError, Text, similar};

pub const TOTAL_REMEDY: &str = "remove it if it holds sums, and otherwise add --no-totals";

pub struct Table<'a> {
    pub text: &'a Text,
    /// It has no cells if the file has only comments.
    pub top: Top,
    pub has_header: bool,
    /// What a message suggests for a top row that may be a header in other words.
    usual_header: String,
    from_top: Rows<'a>,
    below_top: Rows<'a>,
}

impl<'a> Table<'a> {
    /// `is_header` judges a row, given those below it. `is_name` tells a cell that is known to be data.
    pub fn open(
        text: &'a Text,
        is_header: impl Fn(&Top, &Rows) -> bool,
        is_name: impl Fn(&str) -> bool,
    ) -> Result<Self, InputError> {
        if !text.body.contains(|c: char| !c.is_whitespace() && !",;\"".contains(c)) {
            return Err(text.error(
                "the file is empty, as a failed export leaves it; if no rows are meant, write a header or a `#`",
            ));
        }
        let (from_top, header) = top::find(text, is_header, &is_name)?;
        let mut below_top = from_top.clone();
        let first = below_top.next_row()?.map(|row| Top::new(&row));
        let has_header = header.is_some() || text.flags.header == Some(Header::Yes);
        let table = Self {
            text,
            top: header.or(first).unwrap_or_default(),
            has_header,
            usual_header: String::new(),
            from_top,
            below_top,
        };
        top::check_comments(text, &table.top, &table.data(), &is_name)?;
        Ok(table)
    }

    /// The same table, with each line as one cell.
    pub fn uncut(self) -> Self {
        let (from_top, mut below_top) = (self.from_top.cut_at(0), self.from_top.cut_at(0));
        Self { top: Top::take(&mut below_top).unwrap_or_default(), from_top, below_top, ..self }
    }

    pub fn separator(&self) -> u8 {
        self.from_top.separator
    }

    pub fn rows(&self) -> Rows<'a> {
        self.from_top.clone()
    }

    pub fn rows_below_top(&self) -> Rows<'a> {
        self.below_top.clone()
    }

    /// The rows that are no header, unchecked.
    pub fn data(&self) -> Rows<'a> {
        if self.has_header { self.rows_below_top() } else { self.rows() }
    }

    /// An empty column that takes numbers as this table writes them. `what` is one of them in a message: "the weight".
    pub fn numbers(&self, what: impl Into<String>, writing: Writing) -> Numbers<'a> {
        Numbers::new(self.text, self.separator(), what.into(), writing)
    }

    /// Calls `each` with every row of data, once it has the columns of the top row. The first or the last is refused if one of the
    /// columns `names` shows it to be a total.
    #[inline]
    pub fn each_row(
        &self,
        names: &[usize],
        mut each: impl FnMut(&Row) -> Result<(), InputError>,
    ) -> Result<(), InputError> {
        let (top, mut rows) = (&self.top, self.data());
        let (width, filled) = (top.cells.len(), top.filled());
        let first = filled.first().copied().unwrap_or_default();
        // Data frames put their index in unnamed columns at the left of a header.
        let gaps: Vec<_> =
            top.matching(str::is_empty).into_iter().filter(|&at| !self.has_header || at > first).collect();
        while let Some(row) = rows.next_row()? {
            if row.len() != width || !gaps.is_empty() {
                self.check_shape(&row, &gaps)?;
            }
            if self.has_header && filled.iter().all(|&column| row.cell(column) == top.cells[column]) {
                return Err(row.error("this row repeats the header; remove it"));
            }
            each(&row)?;
        }
        // A row with one name may well be called `sum`, so at the top that is taken at its word.
        let firsts = (names.len() > 1).then(|| self.data());
        firsts.into_iter().chain([rows.again()]).try_for_each(|rows| self.check_total(rows, names))
    }

    /// Refuses the next of some rows, if it has the name of a total that is not at home in the table.
    fn check_total(&self, mut rows: Rows, names: &[usize]) -> Result<(), InputError> {
        let Some(row) = rows.next_row()?.filter(|row| row.line != self.top.line) else { return Ok(()) };
        let mut cells = names.iter().map(|&column| row.cell(column));
        match cells
            .find(|name| !self.text.flags.no_totals && is_total(name) && self.is_alone(name, &row, names))
        {
            Some(name) => {
                Err(row.error(format!("the row of {} could be data or a total; {TOTAL_REMEDY}", quote(name))))
            }
            None => Ok(()),
        }
    }

    /// Whether a name of a row is only ever beside the names that it has there.
    fn is_alone(&self, name: &str, own: &Row, columns: &[usize]) -> bool {
        let mut rows = self.data();
        while let Ok(Some(row)) = rows.next_row() {
            if columns.iter().any(|&at| row.cell(at) == name)
                && columns.iter().any(|&at| row.cell(at) != own.cell(at))
            {
                return false;
            }
        }
        true
    }

    fn check_shape(&self, row: &Row, gaps: &[usize]) -> Result<(), InputError> {
        let (width, line) = (self.top.cells.len(), self.top.line);
        if row.len() < width || (width..row.len()).any(|column| !row.cell(column).is_empty()) {
            return Err(row.error(format!(
                "this row has {} but line {line} has {width}; give all rows the same columns, \
                 put cells that hold the separator in quotes, and start titles and counts with `# `",
                count_cells(row.len())
            )));
        }
        match gaps.iter().find(|&&column| !row.cell(column).is_empty()) {
            None => Ok(()),
            Some(&column) => Err(row.error(format!(
                "column {} holds {} here but is empty on line {line}; fill it in there",
                column + 1,
                quote(row.cell(column))
            ))),
        }
    }

    /// The line of a row of data, by its index.
    #[cold]
    pub fn line_of(&self, index: usize) -> usize {
        let mut rows = self.data();
        let mut lines = std::iter::from_fn(|| Some(rows.next_row().ok()??.line));
        lines.nth(index).unwrap_or(self.top.line)
    }

    pub fn error_in_row(&self, index: usize, cause: impl Into<String>) -> InputError {
        self.text.error_at(self.line_of(index), cause)
    }

    /// The names of a column in which each row must have its own. `noun` is what a row is: "point".
    pub fn distinct_names(&self, column: NameColumn, noun: &str) -> Result<Interner, InputError> {
        let (names, indices) = similar::settle(self.text, column, &format!("{noun}s"))?;
        let Some([first, again]) = first_repeat(&indices) else { return Ok(names) };
        let (name, line) = (quote(names.spellings().get(first as u32)), self.line_of(first));
        let cause = format!("the name {name} is also on line {line}; give each {noun} its own");
        Err(self.error_in_row(again, cause))
    }

    fn hinted(&self, error: InputError) -> InputError {
        if error.line() != Some(self.top.line) {
            return error;
        }
        error.with_hint(&format!("if this row is a header, write it as `{}`", self.usual_header))
    }

    /// An error that starts with the top row.
    pub fn error_at_top(&self, rest: &str) -> InputError {
        self.text.error_at(self.top.line, format!("{} {rest}", self.top.quoted()))
    }

    /// The one column of some that a heading could mean, if there is any.
    pub fn only(&self, columns: &[usize], name: &str) -> Result<Option<usize>, InputError> {
        let [one, other, ..] = *columns else { return Ok(columns.first().copied()) };
        let [one, other] = [one, other].map(|column| quote(self.top.cell(column)));
        let cause = format!(
            "{one} and {other} could both be the column `{name}`; join them, or remove or rename one"
        );
        Err(self.text.error_at(self.top.line, cause))
    }
}

pub fn count_cells(count: usize) -> String {
    format!("{count} {}", if count == 1 { "cell" } else { "cells" })
}

#[cfg(test)]
mod tests;
