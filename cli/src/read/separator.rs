//! Tells what separates the cells of a table.

use super::number::is_number;

/// Stands for any run of spaces and tabs.
pub const BLANKS: u8 = b' ';

/// How many rows are looked at.
const SAMPLE_ROWS: usize = 100;

/// Whether a line is blank or a comment.
pub fn is_skipped(line: &str) -> bool {
    matches!(line.trim_ascii_start().as_bytes(), [] | [b'#', ..])
}

/// If `text` starts with a line such as `#,from,to`, over one of as many cells: the length up to its first separator.
pub fn index_heading(text: &str) -> Option<usize> {
    let rest = text.trim_start_matches(' ').strip_prefix('#')?.trim_start_matches(' ');
    let mark = rest.chars().next().filter(|mark| matches!(mark, ',' | ';' | '\t'))?;
    let mut lines = rest.lines().map(mask_quotes);
    let top = lines.next().filter(|top| top.contains(|c: char| c.is_alphabetic() || c == '"'))?;
    let below = lines.find(|line| line.contains(|c: char| c.is_alphanumeric() || c == '"'))?;
    (below.matches(mark).count() == top.matches(mark).count()).then_some(text.len() - rest.len())
}

/// A bit for each column in which `1.000` could be a thousand, with the last for all later ones. Semicolons are the
/// custom where a point sets off thousands. Between tabs, a program that prints decimals gives each number its point.
pub fn grouped_columns(body: &str, separator: u8) -> u64 {
    if separator != b'\t' {
        return if separator == b';' { u64::MAX } else { 0 };
    }
    let rows = body.lines().filter(|line| !is_skipped(line)).take(SAMPLE_ROWS);
    let cells = rows.flat_map(|row| row.split('\t').map(str::trim).enumerate());
    let pointless = cells.filter(|(_, cell)| !cell.contains('.') && is_number(cell));
    pointless.fold(0, |columns, (column, _)| columns | 1 << column.min(63))
}

/// The error value of a spreadsheet that `text` starts with, in any language: `#N/A`, `#REF!`, `#NAME?`.
pub fn error_value(text: &str) -> Option<&str> {
    let word =
        text.trim_ascii_start().strip_prefix('#')?.split([',', ';', '|', ' ', '\t', '\r', '\n']).next()?;
    let is_code = word.contains(char::is_uppercase) && !word.contains(char::is_lowercase);
    let is_missing = word.starts_with("N/") || matches!(word, "NV" | "NB" | "Н/Д");
    (is_code && (is_missing || word.ends_with(['!', '?'])))
        .then(|| &text.trim_ascii_start()[..1 + word.len()])
}

/// The separator that a line such as `sep=;` declares, as spreadsheets write it.
pub fn declared(line: &str) -> Option<u8> {
    match line.trim_end_matches('\r').as_bytes() {
        [b's', b'e', b'p', b'=', mark @ (b',' | b';' | b'\t' | b'|' | b' ')] => Some(*mark),
        _ => None,
    }
}

/// Of tab, semicolon and comma, the first that the top row has and that cuts all rows to one width.
pub fn detect(body: &str) -> u8 {
    let rows: Vec<String> =
        body.lines().filter(|line| !is_skipped(line)).take(SAMPLE_ROWS).map(mask_quotes).collect();
    let Some(top) = rows.first() else { return BLANKS };
    let width = |row: &str, mark: u8| match mark {
        BLANKS => row.split_ascii_whitespace().count(),
        _ => row.split(char::from(mark)).count(),
    };
    let is_even = |mark: u8| rows.iter().all(|row| width(row, mark) == width(top, mark));
    // A tab beside another separator, or at either end of the row, is padding.
    let tabs_separate = top.trim_ascii().split_once('\t').is_some_and(|(left, right)| {
        !left.trim_end().ends_with([',', ';']) && !right.trim_start().starts_with([',', ';'])
    });
    let marks: Vec<u8> = [(b'\t', tabs_separate), (b';', top.contains(';')), (b',', top.contains(','))]
        .into_iter()
        .filter_map(|(mark, found)| found.then_some(mark))
        .collect();
    match (marks.iter().find(|&&mark| is_even(mark)), &marks[..]) {
        (Some(&mark), _) => mark,
        (None, []) => BLANKS,
        // Columns lined up with tabs and spaces.
        (None, [b'\t']) if is_even(BLANKS) => BLANKS,
        (None, [mark, ..]) => *mark,
    }
}

/// The line without what its quotes enclose. A quote inside a word, as in `5"`, opens nothing.
fn mask_quotes(line: &str) -> String {
    let mut masked = String::new();
    let mut inside = false;
    for character in line.chars() {
        if character == '"' && (inside || !masked.ends_with(char::is_alphanumeric)) {
            inside = !inside;
        } else if inside {
            continue;
        }
        masked.push(character);
    }
    masked
}
