//! Tells what separates the cells of a table.

use super::rows::{BLANKS, Rows};

/// So many rows are looked at, or fewer if they are long.
const SAMPLE_ROWS: usize = 100;
const SAMPLE_BYTES: usize = 1 << 18;

/// The separator that a line such as `sep=;` declares, as spreadsheets write it.
pub fn declared(line: &str) -> Option<u8> {
    match line.trim_end_matches(['\r', '\n']).as_bytes() {
        [b's', b'e', b'p', b'=', mark @ (b',' | b';' | b'\t' | b'|' | b' ')] => Some(*mark),
        _ => None,
    }
}

/// Of tab, semicolon and comma, the first that cuts the top row and leaves all rows one width.
pub fn detect(rows: &Rows) -> u8 {
    let cuts_top = |&mark: &u8| {
        let mut rows = rows.cut_at(mark);
        // A wrong separator leaves quotes in the middle of a cell, and so does a slip.
        let Ok(Some(top)) = rows.next_row() else { return false };
        // A tab beside another separator, or at either end of the row, is padding.
        let filled: Vec<_> = top.cells().filter(|cell| !cell.is_empty()).take(2).collect();
        let tabs_cut = matches!(filled[..], [left, right] if !left.ends_with([',', ';']) && !right.starts_with([',', ';']));
        if mark == b'\t' { tabs_cut } else { top.len() > 1 }
    };
    let marks: Vec<u8> = b"\t;,".iter().copied().filter(cuts_top).collect();
    let is_even = |&mark: &u8| even_width(rows.cut_at(mark)).is_some_and(|width| width > 1);
    let last_resorts = if matches!(marks[..], [] | [b'\t']) { &[BLANKS, b'|'][..] } else { &[] };
    marks.iter().chain(last_resorts).copied().find(is_even).or(marks.first().copied()).unwrap_or(BLANKS)
}

/// The width of the first rows, if they have one.
fn even_width(mut rows: Rows) -> Option<usize> {
    let (start, width) = (rows.left(), rows.next_row().ok()??.len());
    for _ in 1..SAMPLE_ROWS {
        match rows.next_row() {
            Ok(Some(row)) if row.len() != width => return None,
            Ok(Some(_)) => {}
            _ => break,
        }
        if start - rows.left() > SAMPLE_BYTES {
            break;
        }
    }
    Some(width)
}
