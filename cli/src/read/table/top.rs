//! Finds the top row of a table, below any title. What is passed over must be something that could not be a row.

use std::cell::LazyCell;
use std::collections::HashSet;

use super::rows::{BLANKS, Row, Rows, is_skipped};
use super::separator;
use super::spelling::is_amount;
use crate::read::error::quote;
use crate::read::flags::Header;
use crate::read::headings::{error_value, is_one_of};
use crate::read::text::line_at;
use crate::read::{InputError, Text};

/// The header is looked for in so many rows.
const TOP_ROWS: usize = 10;
/// So many rows below it are searched for its words.
const SAMPLE_ROWS: usize = 100;

/// A row that is kept, such as the top one.
#[derive(Default)]
pub struct Top {
    pub line: usize,
    /// Without the empty cells at its end.
    pub cells: Vec<String>,
    /// Whether it stands in a comment, as in `# from,to`. So it is a header or nothing.
    pub is_comment: bool,
}

impl Top {
    pub fn new(row: &Row) -> Self {
        let mut cells: Vec<String> = row.cells().map(str::to_owned).collect();
        while cells.pop_if(|cell| cell.is_empty()).is_some() {}
        Self { line: row.line, cells, is_comment: false }
    }

    /// Takes the next row, if there is a sound one.
    pub fn take(rows: &mut Rows) -> Option<Self> {
        rows.next_row().ok().flatten().map(|row| Self::new(&row))
    }

    pub fn cell(&self, column: usize) -> &str {
        self.cells.get(column).map_or("", String::as_str)
    }

    /// The columns whose cells pass a test.
    pub fn matching(&self, test: impl Fn(&str) -> bool) -> Vec<usize> {
        (0..self.cells.len()).filter(|&column| test(&self.cells[column])).collect()
    }

    pub fn filled(&self) -> Vec<usize> {
        self.matching(|cell| !cell.is_empty())
    }

    /// The columns headed by one of `words`.
    pub fn find(&self, words: &[&str]) -> Vec<usize> {
        self.matching(|cell| is_one_of(cell, words))
    }

    pub fn has_number(&self) -> bool {
        self.cells.iter().any(|cell| is_amount(cell))
    }

    /// The row, for a message.
    pub fn quoted(&self) -> String {
        quote(&self.cells.join(","))
    }
}

/// The rows from the top one on, and that row if it is a header.
pub fn find<'a>(
    text: &'a Text,
    is_header: impl Fn(&Top, &Rows) -> bool,
    is_name: &impl Fn(&str) -> bool,
) -> Result<(Rows<'a>, Option<Top>), InputError> {
    let first_line = text.body.split_inclusive('\n').next().unwrap_or_default();
    let declared = separator::declared(first_line);
    let rows_at = |(line, body): (usize, &'a str)| {
        let rows = Rows::new(&text.name, body, line, BLANKS);
        rows.cut_at(declared.or(text.is_sheet.then_some(b',')).unwrap_or_else(|| separator::detect(&rows)))
    };
    let start = declared.map_or((0, &text.body[..]), |_| (1, &text.body[first_line.len()..]));
    let is_header =
        |top: &Top, below: &Rows| !top.cells.iter().any(|cell| is_name(cell)) && is_header(top, below);
    let rows_left = if text.flags.header == Some(Header::No) { 0 } else { TOP_ROWS };

    // A title has other separators than the table, or none, so each line is tried as the table's first.
    let mut titles: Vec<Rows> = Vec::new();
    for (place, comment) in lines(start).take(rows_left) {
        let header_at = |rows: Rows<'a>| {
            let mut below = rows.clone();
            Top::take(&mut below).map(|top| (rows, top, below))
        };
        let commented = comment
            .map(rows_at)
            .and_then(header_at)
            .map(|(rows, top, below)| (rows, Top { is_comment: !top.cell(0).is_empty(), ..top }, below));
        let commented = commented.filter(|(_, top, below)| {
            let is_heading = |cell: &String| cell.is_empty() || cell.contains(char::is_alphanumeric);
            let is_as_wide = below.clone().next_row().ok().flatten().is_some_and(|row| {
                row.len() >= top.cells.len() && Top::new(&row).cells.len() <= top.cells.len()
            });
            is_as_wide && top.cells.iter().all(is_heading)
        });
        let rows = rows_at(place);
        let mut candidates = header_at(rows.clone()).into_iter().chain(commented);
        let Some((rows, header, below)) = candidates.find(|(_, top, below)| is_header(top, below)) else {
            titles.push(rows);
            continue;
        };
        return match row_among(&titles, &header, below, is_name) {
            None => Ok((rows, Some(header))),
            Some((doubtful, false)) if !header.is_comment => Err(text.error_at(
                doubtful.line,
                format!(
                    "{} could be a title or a row, since line {} looks like a header; \
                     start a title with `# `, and put the header above all rows",
                    doubtful.quoted(),
                    header.line
                ),
            )),
            Some(_) => break,
        };
    }
    Ok((rows_at(start), None))
}

/// How many lines there are above some text, and that text to the end of the file.
type Place<'a> = (usize, &'a str);

/// The start of each line that has more than separators, with what follows the `#` of a comment right above it.
fn lines((mut line, mut rest): Place) -> impl Iterator<Item = (Place, Option<Place>)> {
    std::iter::from_fn(move || {
        let mut comment = None;
        loop {
            let (place, content) = ((line, rest), rest.split_inclusive('\n').next()?);
            (line, rest) = (line + 1, &rest[content.len()..]);
            if is_skipped(content) && !content.trim_ascii().is_empty() {
                comment = Some((place.0, &place.1.trim_ascii_start()[1..]));
            } else if content.contains(|c: char| !c.is_whitespace() && !",;|\"".contains(c)) {
                return Some((place, comment));
            }
        }
    })
}

/// The first of the lines above a header that could be a row, and whether the header's words are then names.
fn row_among(
    titles: &[Rows],
    header: &Top,
    mut below: Rows,
    is_name: &impl Fn(&str) -> bool,
) -> Option<(Top, bool)> {
    titles.first()?;
    // A sorted or joined file may have short rows up there, or other separators. A list's items may hold blanks.
    let own = if header.cells.len() > 1 { below.separator } else { b',' };
    let has_numbers = Top::take(&mut below.clone()).is_some_and(|row| row.has_number());
    let could_be_row = |row: &Top| {
        let width = row.filled().len();
        row.cells.iter().any(|cell| is_name(cell))
            || width > 1 && (row.has_number() || !has_numbers && width == header.filled().len())
    };
    let cuts =
        titles.iter().flat_map(|rows| [own, b',', b';', b'\t'].map(|mark| Top::take(&mut rows.cut_at(mark))));
    let above: Vec<Top> = cuts.flatten().filter(|row| row.line < header.line && could_be_row(row)).collect();
    above.first()?;
    // Words that other rows have too are names, as `source` and `target` may be.
    let has_heading = |row: &Top| {
        row.cells != header.cells
            && row.cells.iter().any(|cell| !cell.is_empty() && header.cells.contains(cell))
    };
    let mut below = std::iter::from_fn(|| Top::take(&mut below)).take(SAMPLE_ROWS);
    let are_names = above.iter().any(has_heading) || below.any(|row| has_heading(&row));
    above.into_iter().next().map(|row| (row, are_names))
}

/// Refuses a comment that could be a row, since a spreadsheet saves a name such as `#1` without quotes. It starts with a
/// known name, or has the shape of the first row of `data`. With a blank after its `#`, another row must have that name too.
pub fn check_comments(
    text: &Text,
    top: &Top,
    data: &Rows,
    is_name: &impl Fn(&str) -> bool,
) -> Result<(), InputError> {
    let (body, model) = (&text.body, Top::take(&mut data.clone()).unwrap_or_default());
    let (width, numbers) = (top.cells.len(), model.matching(is_amount));
    let mut first = data.clone();
    Top::take(&mut first);
    let from_data = first.again().left();
    let marked = LazyCell::new(|| {
        let mut rows = data.clone();
        let cells = std::iter::from_fn(|| Top::take(&mut rows)).flat_map(|row| row.cells);
        HashSet::<String>::from_iter(cells.filter(|cell| cell.starts_with('#')))
    });
    for at in memchr::memchr_iter(b'#', body.as_bytes()) {
        let before = body[..at].trim_end_matches(' ');
        if !(before.is_empty() || before.ends_with('\n')) {
            continue;
        }
        let line = body[at..].lines().next().unwrap_or_default();
        let masked = line.replacen('#', "_", 1);
        let Some(row) = Top::take(&mut Rows::new("", &masked, 0, data.separator)) else { continue };
        let has_shape = width > 1
            && (2..=width).contains(&row.cells.len())
            && (data.separator != BLANKS || row.cells.len() == width)
            && row.filled().len() >= model.filled().len().min(3)
            && numbers
                .iter()
                .all(|&column| column == 0 || row.cell(column).is_empty() || is_amount(row.cell(column)));
        // Words alone are prose between blanks, and above the table a header that its writer has made a comment.
        let is_prose = !line.contains(|c: char| c.is_ascii_digit())
            && (data.separator == BLANKS || body.len() - at > from_data);
        let name = row.cell(0).replacen('_', "#", 1);
        let is_known = is_name(line.trim_end()) || is_name(&name);
        let is_row = has_shape && !is_prose && (!line[1..].starts_with([' ', '#']) || marked.contains(&name));
        // Between blanks, the `#` of any comment is a cell.
        if (is_known || is_row) && (name != "#" || data.separator != BLANKS) && error_value(line).is_none() {
            let number = line_at(body.as_bytes(), at);
            if number != top.line {
                let remedy = "put a name that starts with `#` in quotes, or a blank after `#` for a comment";
                return Err(
                    text.error_at(number, format!("{} could be a comment or a row; {remedy}", quote(line)))
                );
            }
        }
    }
    Ok(())
}
