//! Tells a matrix from an edge list, and finds its names.

use hashbrown::HashSet;

use crate::read::error::quote;
use crate::read::flags::Header;
use crate::read::headings::is_in;
use crate::read::look::look;
use crate::read::number::{integer, ungrouped};
use crate::read::table::{Rows, Table, Top, is_amount};
use crate::read::{Format, InputError, Reading};

/// A square of numbers this wide is too unusual an edge list to be taken for one.
const WIDE: usize = 5;

/// Where a matrix has its names and its cells.
pub struct Frame {
    pub size: usize,
    /// The first column that is used.
    pub left: usize,
    /// The names along the top, and down the first column. Either may be empty.
    pub across: Vec<String>,
    pub down: Vec<String>,
    /// The headings of further columns, which hold no number.
    pub notes: Vec<String>,
}

impl Frame {
    /// Whether no other kind of table has this shape, whatever the words of its top row.
    pub fn is_beyond_doubt(&self) -> bool {
        !self.across.is_empty() && (!self.down.is_empty() || self.size >= WIDE)
    }
}

/// Whether a row has names that also start the next two.
pub fn is_header(top: &Top, below: &Rows) -> bool {
    let mut below = below.clone();
    let mut starts_with_name = || {
        let row = Top::take(&mut below).unwrap_or_default();
        row.filled().first().is_some_and(|&left| {
            let (name, across) = (look(row.cell(left)), top.cells.get(left..).unwrap_or_default());
            across.len() > 2 && !is_amount(&across[0]) && across.iter().any(|cell| look(cell) == name)
        })
    };
    !top.is_comment && starts_with_name() && starts_with_name()
}

/// What a table has along its edges and near its diagonal.
struct Outline {
    left: usize,
    width: usize,
    /// Up to the last column with a number below the top row.
    numeric_width: usize,
    /// For each row its first cell, and its three cells from one before the diagonal.
    side: Vec<String>,
    band: Vec<[String; 3]>,
}

impl Outline {
    /// `None` if the rows are too many for a square.
    fn of(table: &Table) -> Result<Option<Self>, InputError> {
        let (mut rows, mut count, mut left, mut right) = (table.rows(), 0, usize::MAX, 0);
        let mut numeric_right = 0;
        while let Some(row) = rows.next_row()? {
            let last_number =
                (numeric_right..row.len()).rfind(|&column| count > 0 && is_amount(row.cell(column)));
            numeric_right = last_number.map_or(numeric_right, |last| last + 1);
            let filled = || (0..row.len()).filter(|&column| !row.cell(column).is_empty());
            (left, count) = (left.min(filled().next().unwrap_or(left)), count + 1);
            right = right.max(filled().next_back().map_or(0, |last| last + 1));
            if count > right + 1 {
                return Ok(None);
            }
        }
        let (mut rows, mut side, mut band) = (table.rows(), Vec::new(), Vec::new());
        while let Some(row) = rows.next_row()? {
            let diagonal = left + side.len();
            band.push(
                [diagonal.wrapping_sub(1), diagonal, diagonal + 1].map(|column| row.cell(column).to_owned()),
            );
            side.push(row.cell(left).to_owned());
        }
        Ok(Some(Self {
            left,
            width: right - left,
            numeric_width: numeric_right.saturating_sub(left),
            side,
            band,
        }))
    }

    /// Whether a diagonal, from a row on and at a place in the band, holds no weights: its cells are all alike, and
    /// nothing, 0 or a stand-in such as 9999.
    fn is_blank(&self, first_row: usize, place: usize) -> bool {
        let cells = || self.band[first_row..].iter().map(|band| band[place].as_str());
        let is_stand_in =
            |cell: &str| ungrouped(cell).ok().is_none_or(|value| value.units == 0 || value >= 999.into());
        cells().next().is_some_and(|first| is_stand_in(first) && cells().all(|cell| cell == first))
    }
}

fn counts_up(cells: &[String]) -> bool {
    [0, 1]
        .into_iter()
        .any(|first| cells.iter().zip(first..).all(|(cell, number)| integer(cell) == Ok(number)))
}

/// The frame of a table that is a matrix, or `None` if it is an edge list.
pub fn frame(table: &Table, reading: &Reading) -> Result<Option<Frame>, InputError> {
    let (is_told, header) = (reading.format == Some(Format::Matrix), table.text.flags.header);
    let no_matrix = || {
        let next = Top::take(&mut table.rows_below_top()).unwrap_or_default();
        let has_corner = next.filled().first().is_some_and(|&left| table.top.cell(left).is_empty());
        let is_named = !table.top.has_number() && (table.has_header || has_name_twice(table));
        if is_told || header.is_none() && (has_corner || is_named) {
            return Err(table.error_at_top(&format!(
                "seems to start a matrix, but {}; give it the same names along the top and down the side, \
                 or head an edge list `from,to` and points `x,y`",
                mismatch(table)
            )));
        }
        Ok(None)
    };
    let Some(outline) = Outline::of(table)? else { return no_matrix() };
    let Outline { left, width, ref side, .. } = outline;
    let (top, rows) = (table.top.cells.get(left..).unwrap_or_default(), side.len());
    let frame = |size, across: &[String], down: &[String]| {
        let notes = top.get(size + 1..).filter(|_| !across.is_empty()).unwrap_or_default().into();
        Ok(Some(Frame { size, left, across: across.into(), down: down.into(), notes }))
    };
    let are_numbers = |cells: &[String]| cells.iter().all(|cell| is_amount(cell));
    let are_words = |cells: &[String]| cells.iter().all(|cell| !cell.is_empty() && !is_amount(cell));

    // Names on both sides. Between blanks, an empty corner leaves no trace.
    let is_square = outline.numeric_width <= rows && width <= top.len().max(rows) && top.len() + 1 >= rows;
    if rows > 2 && is_square && header != Some(Header::No) {
        let (corner, across) = top[..top.len().min(rows)].split_at(usize::from(top.len() >= rows));
        let [mut one, mut other] =
            [across, &side[1..]].map(|names| Vec::from_iter(names.iter().map(|name| look(name))));
        one.sort_unstable();
        other.sort_unstable();
        let corner = corner.first().map(String::as_str);
        let may_be_cells =
            corner.is_some() && are_numbers(across) && outline.is_blank(0, 1) && header.is_none();
        let is_corner = match corner {
            _ if header.is_some() => true,
            None => width == rows,
            Some(corner) if is_amount(corner) => false,
            Some(corner) => corner.is_empty() || is_told || !are_numbers(across) || outline.is_blank(1, 1),
        };
        if one == other && may_be_cells && (corner == Some("") || counts_up(across)) {
            return Err(table.error_at_top(
                "could name the nodes of a matrix, or be its first row; say which with --header yes or --header no",
            ));
        } else if one == other && is_corner {
            if !is_told && rows <= WIDE && counts_up(across) && !outline.is_blank(1, 1) {
                return Err(table.error_at_top(
                    "could start a matrix, or an edge list with an index; \
                     say which with --format matrix, or --format edges --header yes",
                ));
            }
            return frame(rows - 1, across, &side[1..]);
        }
    }
    // Names on one side.
    let is_named = are_words(top) || counts_up(top) && (is_told || width > 3) || header == Some(Header::Yes);
    if rows == width + 1 && top.len() == width && is_named && (is_told || width > 2 && outline.is_blank(1, 0))
    {
        return frame(width, top, &[]);
    }
    if rows + 1 == width
        && (is_told || rows > 2 && (are_words(side) || counts_up(side)) && outline.is_blank(0, 2))
    {
        return frame(rows, &[], side);
    }
    // No names. Such a table is also an edge list, which is usual only if it is narrow.
    let is_cell = |cell: &String| cell.is_empty() || is_amount(cell) || is_gap(cell);
    if !is_told && rows > 2 && rows < width && are_numbers(top) && outline.is_blank(0, 1) {
        return Err(table.error_at_top(
            "could start a matrix that lacks its last rows, or an edge list; add those rows, or --format edges",
        ));
    }
    if rows != width
        || !is_told && !top.iter().chain(side).skip(1).filter(|cell| **cell != top[0]).all(is_cell)
    {
        return no_matrix();
    }
    // The arcs `0 1` and `1 0` mean the same either way.
    let is_blank = outline.is_blank(0, 1) && (rows > 2 || side.last().is_some_and(|cell| cell != "1"));
    let has_even_diagonal = outline.band.iter().all(|band| band[1] == outline.band[0][1]);
    if is_told || is_blank && rows > 3 {
        frame(rows, &[], &[])
    } else if rows >= WIDE || is_blank && rows > 1 || has_even_diagonal && rows > 3 {
        Err(table.error_at_top(
            "could start a matrix or an edge list; say which with --format matrix or --format edges",
        ))
    } else {
        Ok(None)
    }
}

/// Whether a wide top row has a name that starts one of the next few rows, as if others were misspelt.
fn has_name_twice(table: &Table) -> bool {
    let (top, mut rows) = (&table.top, table.rows_below_top());
    let mut next = std::iter::from_fn(|| Top::take(&mut rows)).take(3);
    top.filled().len() > 3 && next.any(|row| is_amount(row.cell(1)) && top.cells[1..].contains(&row.cells[0]))
}

/// Why a table is no matrix with names.
fn mismatch(table: &Table) -> String {
    let (across, mut rows) =
        (HashSet::<_>::from_iter(table.top.cells.iter().map(|name| look(name))), table.rows_below_top());
    let names =
        std::iter::from_fn(|| Some(rows.next_row().ok()??.cells().find(|cell| !cell.is_empty())?.to_owned()));
    let stray = names.take(across.len()).find(|name| !across.contains(&look(name)));
    stray.map_or("it is not square".into(), |name| format!("{} heads a row and no column", quote(&name)))
}

/// Whether a cell says in so many words that there is no arc.
pub fn is_gap(cell: &str) -> bool {
    !cell.starts_with(|c: char| c.is_ascii_digit()) && is_in(&cell.to_lowercase(), "inf infinity ∞")
}
