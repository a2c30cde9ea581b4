//! Finds the header of a table below a title, such as a spreadsheet has in its first rows.

use super::header::FirstRow;
use super::number::is_number;
use super::table::{Start, Table};
use super::{InputError, Text, slips};
use crate::warn::warn;

/// The header is looked for in so many rows.
const TOP_ROWS: usize = 10;
/// So many rows below it are searched for its words.
const SAMPLE_ROWS: usize = 100;

/// The table from its header on, if a row near the top is one. What stands above is refused if it could be a row, and
/// otherwise passed over with a warning. `is_name` tells a cell that is known to be data.
pub fn below(
    text: &Text,
    is_header: impl Fn(&FirstRow) -> bool,
    is_name: impl Fn(&str) -> bool,
) -> Result<Table<'_>, InputError> {
    let table = find(text, is_header, &is_name)?;
    slips::comment(text, &table, is_name).into_iter().for_each(warn);
    Ok(table)
}

fn find(
    text: &Text,
    is_header: impl Fn(&FirstRow) -> bool,
    is_name: impl Fn(&str) -> bool,
) -> Result<Table<'_>, InputError> {
    let is_header = |row: &FirstRow| is_header(row) && !row.cells.iter().any(|cell| is_name(cell));
    let top = Start::of(text);
    // A title has other separators than the table, or none, so each line is tried as the table's first.
    let mut candidates = top.lines(text).take(TOP_ROWS).enumerate().filter_map(|(place, start)| {
        let mut table = Table::new(text, start);
        let row = FirstRow::new(&table.next_row().ok()??);
        Some((place, start, row, table))
    });
    let found = candidates.find(|(_, _, row, _)| is_header(row));
    let first = found.as_ref().map_or(top, |&(_, start, ..)| start);
    let Some((1.., start, header, mut table)) = found else { return Ok(Table::new(text, first)) };
    let mut below = Vec::new();
    while let Some(row) = table.next_row()?.filter(|_| below.len() < SAMPLE_ROWS) {
        below.push(FirstRow::new(&row));
    }
    let has_number = |row: &FirstRow| row.cells.iter().any(|cell| is_number(cell));
    let has_numbers = below.first().is_some_and(has_number);
    let could_be_row = |row: &FirstRow| {
        let width = row.filled().len();
        row.cells.iter().any(|cell| is_name(cell))
            || width > 1 && (has_number(row) || !has_numbers && width == header.filled().len())
    };
    // A sorted or joined file may have short rows up there, or other separators. A list's items may hold blanks.
    let (titles, mut above) = (top.lines(text).take_while(|above| above.line < start.line), Vec::new());
    let own = if header.cells.len() > 1 { table.separator } else { b',' };
    for (start, separator) in titles.flat_map(|start| [own, b',', b';', b'\t'].map(|mark| (start, mark))) {
        let mut table = Table::new(text, start.cut_at(separator));
        above.extend(table.next_row().ok().flatten().map(|row| FirstRow::new(&row)));
    }
    above.retain(|row| row.line < header.line && could_be_row(row));
    let Some(doubtful) = above.first() else {
        warn(format_args!(
            "{}:{}: what stands above this header is taken as a title",
            text.name, header.line
        ));
        return Ok(Table::new(text, start));
    };
    // Words that other rows have too are names, as `source` and `target` may be.
    let is_heading = |cell: &String| !cell.is_empty() && header.cells.contains(cell);
    if above.iter().chain(&below).any(|row| row.cells != header.cells && row.cells.iter().any(is_heading)) {
        return Ok(Table::new(text, top));
    }
    Err(text.error_at(
        doubtful.line,
        format!(
            "{} could be a title or a row, since line {} looks like a header; \
             start a title with `#`, and put the header above all rows",
            doubtful.quoted(),
            header.line
        ),
    ))
}

#[cfg(test)]
mod tests {
    use super::super::testing::{refused, show};

    #[test]
    fn a_title_is_passed_over_whatever_separates_its_words() {
        let titles = [
            "Roads",
            "Roads of 2024",
            "Roads, March 2024",
            "Roads;;\n;;\n\nby Zoë;;",
            "\"Roads",
            "sep=;\nRoads",
        ];
        for title in titles.into_iter().chain(["Von;Nach;Kosten"]) {
            assert_eq!(show(&format!("{title}\nfrom;to;cost\na;b;7\n")), "a>b:7", "{title}");
        }
        assert_eq!(show("Roads,\nfrom,to\na,b\n"), "a>b:1");
        assert_eq!(show("Roads\n,From,To,Cost\n0,a,b,7\n"), "a>b:7");
        assert_eq!(show("Our road network\nfrom to cost\na b 7\n"), "a>b:7");
        refused("Roads\n\nfrom,to,cost\na,b,x\n", "f:4: the weight `x`");
    }

    #[test]
    fn what_could_be_a_row_is_not_dropped() {
        refused("Roads, March\nfrom,to\na,b\n", "f:1: `Roads,March` could be a title or a row, since line 2");
        refused(
            "Roads\nc,d,1\nfrom,to,cost\na,b,7\n",
            "f:2: `c,d,1` could be a title or a row, since line 3",
        );
        refused("a,b,1,\nfrom,to,cost,note\ng,a,9,toll\n", "f:1: `a,b,1` could be a title or a row");
        refused("a,b,1\nfrom;to;cost\nc;d;1\n", "f:1: `a,b,1` could be a title or a row");
        assert_eq!(show("source,a\nsource,target\na,target\n"), "source>a:1 source>target:1 a>target:1");
    }
}
