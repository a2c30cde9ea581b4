//! A timetable for a spreadsheet: the grid as CSV.

use std::borrow::Cow;
use std::fs::File;
use std::io::{self, Write};
use std::path::Path;

use csv::{QuoteStyle, Terminator, WriterBuilder};

use crate::schedule::{Cell, Schedule, check_grid};

/// Without it, Excel does not take a file for UTF-8.
const BYTE_ORDER_MARK: &str = "\u{feff}";

/// A spreadsheet may take a cell that starts with one of these for a formula.
const FORMULA_STARTS: [char; 10] = ['=', '+', '-', '@', '\t', '\r', '＝', '＋', '－', '＠'];

/// The words that a spreadsheet reads as part of a date or a time, in full or by their first letters.
const DATE_WORDS: &str =
    "january february march april may june july august september october november december am pm";

/// Whether a file that starts so has the header that [`write`] gives it.
pub fn is_own(start: &str) -> bool {
    let Some(header) = start.lines().next().and_then(|line| line.strip_prefix(BYTE_ORDER_MARK)) else {
        return false;
    };
    let hours: String = (1..=header.len()).map(|hour| format!(",{hour}")).collect();
    header.strip_prefix("teacher").is_some_and(|rest| hours.starts_with(rest))
}

pub fn write(path: &Path, schedule: &Schedule) -> io::Result<()> {
    check_grid(schedule.teachers.len(), schedule.hours).map_err(io::Error::other)?;
    let mut file = File::create(path)?;
    file.write_all(BYTE_ORDER_MARK.as_bytes())?;
    let mut sheet = WriterBuilder::new()
        .quote_style(QuoteStyle::Never)
        .terminator(Terminator::CRLF)
        .buffer_capacity(1 << 16)
        .from_writer(file);
    sheet.write_field("teacher")?;
    sheet.write_record((1..=schedule.hours).map(|hour| hour.to_string()))?;
    for (teacher, name) in (0..).zip(schedule.teachers.iter()) {
        sheet.write_field(&*quoted(as_text(name)))?;
        for cell in schedule.row(teacher, 0..schedule.hours) {
            let text = match cell {
                Cell::Free => "".into(),
                Cell::Unavailable => "(unavailable)".into(),
                Cell::Teaches(lesson) => {
                    let class = schedule.classes.get(lesson.class);
                    match lesson.room {
                        Some(room) => as_text(&format!("{class} (room {room})")).into_owned().into(),
                        None => as_text(class),
                    }
                }
            };
            sheet.write_field(&*quoted(text))?;
        }
        sheet.write_record(None::<&str>)?;
    }
    sheet.flush()
}

fn as_text(name: &str) -> Cow<'_, str> {
    if name.starts_with(FORMULA_STARTS) || looks_like_value(name) {
        format!("'{name}").into()
    } else {
        name.into()
    }
}

/// Whether a spreadsheet may take a name for a number, a date or a truth value, and show it otherwise.
fn looks_like_value(name: &str) -> bool {
    if name.bytes().all(|byte| byte.is_ascii_digit()) {
        // From twelve digits on, it shows an exponent.
        return name.len() > 11 || name.len() > 1 && name.starts_with('0');
    }
    if !name.contains(|c: char| c.is_ascii_digit()) {
        return name.eq_ignore_ascii_case("true") || name.eq_ignore_ascii_case("false");
    }
    let is_date_word = |word: &str| {
        DATE_WORDS.split(' ').any(|full| {
            word.len() >= full.len().min(3)
                && full.get(..word.len()).is_some_and(|start| start.eq_ignore_ascii_case(word))
        })
    };
    name.replace(',', ".").parse::<f64>().is_ok()
        || name.split(|c: char| !c.is_alphabetic()).filter(|word| !word.is_empty()).all(is_date_word)
}

/// Semicolons and tabs get quotes too, since a spreadsheet may be set to cut at them.
fn quoted(cell: Cow<'_, str>) -> Cow<'_, str> {
    if cell.contains([',', ';', '\t', '"', '\r', '\n']) {
        format!("\"{}\"", cell.replace('"', "\"\"")).into()
    } else {
        cell
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_what_a_spreadsheet_would_change_gets_an_apostrophe() {
        for name in
            ["=SUM(A1)", "+1", "-x", "@a", "\t=1", "\r=1", "＝1", "1-2", "007", "1E1", "3/4", "Mar-1", "TRUE"]
        {
            assert_eq!(as_text(name), format!("'{name}"));
        }
        for name in ["a=b", "7", "10", "7a", "7e", "May", "Zoë", "1-2 (room 1)"] {
            assert_eq!(as_text(name), name);
        }
    }

    #[test]
    fn any_separator_gets_quotes() {
        assert_eq!(["a;b", "a\tb", "a b"].map(|cell| quoted(cell.into())), ["\"a;b\"", "\"a\tb\"", "a b"]);
    }
}
