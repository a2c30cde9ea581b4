//! Tells which kind of table holds a graph: an edge list, points or a matrix.

use super::table::{Rows, Table, Top};
use super::{Format, GraphFile, InputError, Reading, Text, coordinates, edges, matrix, points};

/// What a top row says that its table is.
fn headed_as(top: &Top, below: &Rows) -> Option<Format> {
    let is_points = coordinates::is_header(top, below);
    match edges::header(top) {
        Some(header) if header.is_plain || !is_points => Some(Format::Edges),
        _ if is_points => Some(Format::Points),
        _ if edges::has_dictionary(top) => Some(Format::Edges),
        _ => None,
    }
}

pub fn read(text: &Text, reading: &Reading) -> Result<GraphFile, InputError> {
    let is_header = |top: &Top, below: &Rows| match reading.format {
        Some(Format::Points) => coordinates::is_header(top, below),
        Some(Format::Matrix) => matrix::is_header(top, below),
        Some(_) => edges::header(top).is_some(),
        None => headed_as(top, below).is_some() || matrix::is_header(top, below),
    };
    let table = Table::open(text, is_header, |_| false)?;
    if table.top.cells.is_empty() {
        return Err(text.error("there is no arc, so the graph has no node; add rows `from,to`"));
    }
    let headed = table.has_header.then(|| headed_as(&table.top, &table.rows_below_top())).flatten();
    if headed.is_some() && reading.format.is_none() {
        // The nodes of a matrix may have names such as `X` and `Y`, or `source` and `target`.
        if let Ok(Some(frame)) = matrix::frame(&table, reading)
            && frame.is_beyond_doubt()
        {
            return matrix::read(&table, &frame, reading);
        }
        if edges::header(&table.top).is_some_and(|ends| ends.are_guessed)
            && coordinates::is_header(&table.top, &table.rows_below_top())
        {
            return Err(table.error_at_top(
                "could head an edge list or a table of points; say which with --format edges or --format points",
            ));
        }
    }
    match reading.format.or(headed) {
        Some(Format::Points) => points::read(table),
        Some(Format::Edges) => edges::read(table, reading),
        _ => match matrix::frame(&table, reading)? {
            Some(frame) => matrix::read(&table, &frame, reading),
            None => edges::read(table, reading),
        },
    }
}
