//! Cuts a text into rows of trimmed cells, without an allocation a row.

use std::ops::Range;

use csv_core::{ReadFieldResult, ReaderBuilder, Terminator};

use crate::read::InputError;
use crate::read::error::quote;
use crate::read::headings::error_value;

/// Stands for any run of spaces and tabs.
pub const BLANKS: u8 = b' ';

pub struct Rows<'a> {
    file: &'a str,
    rest: &'a str,
    /// The number of the last line taken.
    line: usize,
    /// The same two, as they were before the latest row.
    latest: (&'a str, usize),
    pub separator: u8,
    /// Where the current row's cells lie: in its line or, if that has quotes, in `unquoted`.
    cells: Vec<Range<usize>>,
    unquoted: String,
    /// Made when a quote calls for it.
    parser: Option<Box<csv_core::Reader>>,
    /// The parser's output, for one cell.
    field: Vec<u8>,
}

/// A row with at least one cell that is not empty.
pub struct Row<'a> {
    file: &'a str,
    pub line: usize,
    text: &'a str,
    cells: &'a [Range<usize>],
}

impl Clone for Rows<'_> {
    fn clone(&self) -> Self {
        self.cut_at(self.separator)
    }
}

impl<'a> Rows<'a> {
    /// `line` counts the lines of the file above `body`.
    pub fn new(file: &'a str, body: &'a str, line: usize, separator: u8) -> Self {
        let (cells, unquoted, parser, field) = Default::default();
        Self { file, rest: body, line, latest: (body, line), separator, cells, unquoted, parser, field }
    }

    /// The further rows, with another separator. With 0 each is one cell, since a text has no zero byte.
    pub fn cut_at(&self, separator: u8) -> Self {
        Self::new(self.file, self.rest, self.line, separator)
    }

    /// The rows from the latest one on.
    pub fn again(&self) -> Self {
        Self::new(self.file, self.latest.0, self.latest.1, self.separator)
    }

    /// How many bytes are left.
    pub fn left(&self) -> usize {
        self.rest.len()
    }

    /// The next row, passing over comments and rows with nothing in them.
    pub fn next_row(&mut self) -> Result<Option<Row<'_>>, InputError> {
        while !self.rest.is_empty() {
            let start = self.rest;
            let length = memchr::memchr(b'\n', start.as_bytes()).map_or(start.len(), |end| end + 1);
            let line;
            (line, self.rest) = start.split_at(length);
            self.line += 1;
            if is_skipped(line) {
                if let Some(value) = error_value(line) {
                    let cause = format!(
                        "{} is a spreadsheet's error value; mend the cell, or put a blank after `#` for a comment",
                        quote(value)
                    );
                    return Err(InputError::at(self.file, self.line, cause));
                }
                continue;
            }
            let number = self.line;
            let plain = self.split_plain(line);
            if !plain {
                self.split_quoted(start)?;
            }
            if self.cells.iter().any(|cell| !cell.is_empty()) {
                let text = if plain { line } else { &self.unquoted };
                self.latest = (start, number - 1);
                return Ok(Some(Row { file: self.file, line: number, text, cells: &self.cells }));
            }
        }
        Ok(None)
    }

    /// Finds the cells of a line in place. Gives up, returning false, at a quote.
    fn split_plain(&mut self, line: &str) -> bool {
        self.cells.clear();
        let blanks = self.separator == BLANKS;
        let mut start = 0;
        for (at, byte) in line.bytes().enumerate() {
            if byte == self.separator || (blanks && byte == b'\t') {
                self.push_cell(line, start..at);
                start = at + 1;
            } else if byte == b'"' {
                return false;
            }
        }
        self.push_cell(line, start..line.len() - usize::from(line.ends_with('\n')));
        true
    }

    #[inline]
    fn push_cell(&mut self, line: &str, cell: Range<usize>) {
        let cell = trimmed(line, cell);
        if self.separator != BLANKS || !cell.is_empty() {
            self.cells.push(cell);
        }
    }

    /// Takes the row at the start of `rest`, which may run over several lines inside quotes.
    fn split_quoted(&mut self, mut rest: &'a str) -> Result<(), InputError> {
        self.cells.clear();
        self.unquoted.clear();
        let (file, line, separator) = (self.file, self.line, char::from(self.separator));
        let is_padding = |c: char| c != '\n' && c.is_whitespace() && (c != separator || separator == ' ');
        let ends_cell = |c: char| c == separator || c == '\n' || (separator == ' ' && c == '\t');
        loop {
            // The parser would take a quote after padding for a letter, so it is given cells one by one.
            rest = rest.trim_start_matches(is_padding);
            let start = self.unquoted.len();
            let length = if rest.starts_with('"') {
                self.unquote(rest).ok_or_else(|| {
                    let found = quote(rest.lines().next().unwrap_or_default());
                    InputError::at(
                        file,
                        line,
                        format!(
                            "the quote that opens {found} is not closed at the end of its cell; \
                         close it, and double any quote inside"
                        ),
                    )
                })?
            } else {
                let length = rest.find(ends_cell).map_or(rest.len(), |end| end + 1);
                self.unquoted.push_str(rest[..length].trim_end_matches(ends_cell));
                length
            };
            let taken;
            (taken, rest) = rest.split_at(length);
            let cell = trimmed(&self.unquoted, start..self.unquoted.len());
            if self.separator != BLANKS || !cell.is_empty() || taken.starts_with('"') {
                self.cells.push(cell);
            }
            self.line +=
                taken.strip_suffix('\n').unwrap_or(taken).bytes().filter(|&byte| byte == b'\n').count();
            if taken.ends_with('\n') || !taken.ends_with(ends_cell) {
                self.rest = rest;
                return Ok(());
            }
        }
    }

    /// Appends the quoted cell at the start of `rest` to `unquoted`, and gives its length with the
    /// separator after it. `None` if its quotes are out of order.
    fn unquote(&mut self, rest: &str) -> Option<usize> {
        const CHUNK: usize = 256;
        let (mut read, mut written) = (0, 0);
        let build =
            || ReaderBuilder::new().delimiter(self.separator).terminator(Terminator::Any(b'\n')).build();
        let parser = self.parser.get_or_insert_with(|| build().into());
        parser.reset();
        loop {
            if self.field.len() < written + CHUNK {
                self.field.resize(written + CHUNK, 0);
            }
            let (result, input, output) =
                parser.read_field(&rest.as_bytes()[read..], &mut self.field[written..]);
            (read, written) = (read + input, written + output);
            if matches!(result, ReadFieldResult::Field { .. } | ReadFieldResult::End) {
                break;
            }
        }
        // The parser accepts anything, and so would let a stray quote swallow the rows below it.
        let raw =
            rest[..read].trim_end_matches(|c: char| c.is_whitespace() || c == char::from(self.separator));
        let inside = raw.strip_prefix('"')?.strip_suffix('"')?;
        if inside.contains('"') && inside.split("\"\"").any(|part| part.contains('"')) {
            return None;
        }
        self.unquoted.push_str(str::from_utf8(&self.field[..written]).ok()?);
        Some(read)
    }
}

/// Whether a line is blank or a comment.
pub fn is_skipped(line: &str) -> bool {
    matches!(line.trim_ascii_start().as_bytes(), [] | [b'#', ..])
}

/// The part of `text[cell]` inside its padding.
#[inline(always)]
fn trimmed(text: &str, cell: Range<usize>) -> Range<usize> {
    if let [b'!'..=b'~', .., b'!'..=b'~'] | [b'!'..=b'~'] = text.as_bytes()[cell.clone()] {
        return cell;
    }
    trimmed_slowly(text, cell)
}

fn trimmed_slowly(text: &str, cell: Range<usize>) -> Range<usize> {
    let is_padding = |c: char| c.is_whitespace() || matches!(c, '\u{feff}' | '\u{200b}');
    let rest = text[cell.clone()].trim_start_matches(is_padding);
    let start = cell.end - rest.len();
    start..start + rest.trim_end_matches(is_padding).len()
}

impl<'a> Row<'a> {
    /// How many cells there are, empty ones included.
    pub fn len(&self) -> usize {
        self.cells.len()
    }

    /// The cell in a column, from 0. Empty past the end of the row.
    #[inline]
    pub fn cell(&self, column: usize) -> &'a str {
        self.cells.get(column).map_or("", |cell| &self.text[cell.clone()])
    }

    pub fn cells(&self) -> impl Iterator<Item = &'a str> {
        (0..self.len()).map(|column| self.cell(column))
    }

    #[cold]
    pub fn error(&self, cause: impl Into<String>) -> InputError {
        InputError::at(self.file, self.line, cause)
    }

    /// A cell that must hold a name. `what` stands for it in a message: "the node".
    #[inline]
    pub fn name(&self, column: usize, what: &str) -> Result<&'a str, InputError> {
        match self.cell(column) {
            "" => Err(self.error(format!(
                "{what} is missing from column {}; fill it in, or remove the row",
                column + 1
            ))),
            name if name.bytes().any(|byte| byte == b'\n') => {
                Err(self.error(format!("the name {} runs over a line end; check its quotes", quote(name))))
            }
            name if name.starts_with('#') && error_value(name) == Some(name) => {
                Err(self
                    .error(format!("{what} {} is a spreadsheet's error value; mend the cell", quote(name))))
            }
            name => Ok(name),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::read::table::Table;
    use crate::read::testing::{fails, text};

    fn rows(body: &str) -> Result<Vec<String>, InputError> {
        let text = text(body);
        let mut table = Table::open(&text, |_, _| false, |_| false)?.data();
        let mut rows = Vec::new();
        while let Some(row) = table.next_row()? {
            rows.push(format!("{}:{}", row.line, row.cells().collect::<Vec<_>>().join("|")));
        }
        Ok(rows)
    }

    #[test]
    fn finds_the_separator() {
        for body in [
            "a,b,1",
            "a;b;1",
            "a|b|1",
            "a\tb\t1",
            "  a  b 1 ",
            "a ,\tb,\u{a0}1\t\r\n",
            "\"a\" \"b\"  1 ",
            "\"a\", \"b\" ,\"1\"\r\n",
        ] {
            assert_eq!(rows(body).unwrap(), ["1:a|b|1"], "{body}");
        }
        assert_eq!(rows("x, y;b c;1,0").unwrap(), ["1:x, y|b c|1,0"]);
        assert_eq!(rows("x, y\tb c\t1").unwrap(), ["1:x, y|b c|1"]);
        assert_eq!(rows("a;b,c\nd,e").unwrap(), ["1:a;b|c", "2:d|e"]);
        assert_eq!(rows("a\t\tb\nlong\tb").unwrap(), ["1:a|b", "2:long|b"]);
        assert_eq!(rows("sep=|\r\na,b|c").unwrap(), ["2:a,b|c"]);
    }

    #[test]
    fn counts_every_line() {
        let body = "# it's \"odd\n\n\"a;\"\"x\"\"\", \"b,\r\nc\"\r\n,\n \n\"#d\",5\" pipe\ne,\"\"";
        assert_eq!(rows(body).unwrap(), ["3:a;\"x\"|b,\r\nc", "7:#d|5\" pipe", "8:e|"]);
        let long = "é".repeat(999);
        assert_eq!(rows(&format!("\"{long}\",")).unwrap(), [format!("1:{long}|")]);
    }

    #[test]
    fn an_error_value_is_no_comment() {
        for value in ["#N/A", "#REF!", "#DIV/0!", "#NAME?", "#NV", "#¡VALOR!"] {
            fails(
                rows(&format!("a,b\n{value},c")),
                &format!("f:2: `{value}` is a spreadsheet's error value"),
            );
        }
        assert_eq!(rows("# N/A,b\n#Why?\n#FROM,TO\n####\n#!\na,b").unwrap(), ["6:a|b"]);
    }

    #[test]
    fn a_stray_quote_swallows_nothing() {
        for body in ["a,b\nc,\"d\ne,f\n", "a,b\nc,\"d\ne,\"f\n", "a,b\nc,\"d\ne,\"f\"\n", "a,b\nc,\""] {
            fails(rows(body), "f:2: the quote that opens");
        }
    }
}
