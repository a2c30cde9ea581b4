//! A timetable for a spreadsheet: the grid as CSV.

use std::borrow::Cow;
use std::fs::File;
use std::io::{self, Write};
use std::path::Path;

use csv::{Terminator, WriterBuilder};
use same_file::Handle;

use crate::read::InputError;
use crate::schedule::{Cell, Schedule, check_grid};

/// Without it, Excel does not take a file for UTF-8.
const BYTE_ORDER_MARK: &str = "\u{feff}";

/// A spreadsheet may take a cell that starts with one of these for a formula.
const FORMULA_STARTS: [char; 10] = ['=', '+', '-', '@', '\t', '\r', '＝', '＋', '－', '＠'];

/// Refuses to write over one of the `inputs`, by whatever name or link.
pub fn check_path<'a>(path: &Path, mut inputs: impl Iterator<Item = &'a Path>) -> Result<(), InputError> {
    let refuse = |cause: String| Err(InputError::new("--csv", None, cause));
    if path.as_os_str() == "-" {
        return refuse("standard output has the answer; name a file".into());
    }
    // Opening a named pipe could wait for ever.
    let open = |path: &Path| path.is_file().then(|| Handle::from_path(path).ok()).flatten();
    let Some(output) = open(path) else { return Ok(()) };
    let open_input = |input: &Path| if input.as_os_str() == "-" { Handle::stdin().ok() } else { open(input) };
    if inputs.any(|input| open_input(input).is_some_and(|input| input == output)) {
        return refuse(format!("{} is also an input, and would be lost; name another file", path.display()));
    }
    Ok(())
}

pub fn write(path: &Path, schedule: &Schedule) -> io::Result<()> {
    check_grid(schedule.teachers.len(), schedule.hours).map_err(io::Error::other)?;
    let mut file = File::create(path)?;
    file.write_all(BYTE_ORDER_MARK.as_bytes())?;
    let mut sheet =
        WriterBuilder::new().terminator(Terminator::CRLF).buffer_capacity(1 << 16).from_writer(file);
    sheet.write_field("teacher")?;
    sheet.write_record((1..=schedule.hours).map(|hour| hour.to_string()))?;
    for (teacher, name) in (0..).zip(schedule.teachers.iter()) {
        sheet.write_field(&*as_text(name))?;
        for cell in schedule.row(teacher, 0..schedule.hours) {
            let text = match cell {
                Cell::Free => "".into(),
                Cell::Unavailable => "(unavailable)".into(),
                Cell::Teaches(lesson) => {
                    let class = as_text(schedule.classes.get(lesson.class));
                    lesson.room.map(|room| format!("{class} (room {room})").into()).unwrap_or(class)
                }
            };
            sheet.write_field(&*text)?;
        }
        sheet.write_record(None::<&str>)?;
    }
    sheet.flush()
}

fn as_text(name: &str) -> Cow<'_, str> {
    if name.starts_with(FORMULA_STARTS) { format!("'{name}").into() } else { name.into() }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_what_could_start_a_formula_gets_an_apostrophe() {
        for name in ["=SUM(A1)", "+1", "-x", "@a", "\t=1", "\r=1", "＝1"] {
            assert_eq!(as_text(name), format!("'{name}"));
        }
        assert_eq!(["a=b", "7", "Zoë"].map(as_text), ["a=b", "7", "Zoë"]);
    }
}
