//! A timetable for a person: teachers down and hours across.

use std::borrow::Cow;
use std::io::{self, Write};
use std::ops::Range;

use unicode_width::UnicodeWidthStr;

use super::{Text, plain};
use crate::read::Spellings;
use crate::schedule::{Cell, Schedule, check_grid};
use crate::wording::counted;

/// The blanks before each column.
const GAP: usize = 2;

/// A name as it is printed, and the columns that it takes on a screen.
type Label<'a> = (Cow<'a, str>, usize);

fn labels(names: &Spellings) -> Vec<Label<'_>> {
    names.iter().map(plain).map(|name| (name.clone(), name.width())).collect()
}

fn digits(number: u32) -> usize {
    number.checked_ilog10().unwrap_or(0) as usize + 1
}

/// The part of a timetable that is shown, measured.
struct Grid<'a> {
    schedule: &'a Schedule<'a>,
    teachers: Vec<Label<'a>>,
    classes: Vec<Label<'a>>,
    /// The width of the teachers' column, and of each hour's.
    side: usize,
    widths: Vec<usize>,
    has_unavailable: bool,
}

impl<'a> Grid<'a> {
    fn new(schedule: &'a Schedule, teachers: usize, hours: u32) -> Self {
        let mut grid = Self {
            schedule,
            teachers: labels(schedule.teachers),
            classes: labels(schedule.classes),
            side: 0,
            widths: (1..=hours).map(digits).collect(),
            has_unavailable: false,
        };
        grid.teachers.truncate(teachers);
        for teacher in 0..teachers {
            grid.side = grid.side.max(grid.teachers[teacher].1);
            for (hour, cell) in schedule.row(teacher as u32, 0..hours).enumerate() {
                grid.widths[hour] = grid.widths[hour].max(grid.width(cell));
                grid.has_unavailable |= matches!(cell, Cell::Unavailable);
            }
        }
        grid
    }

    fn width(&self, cell: Cell) -> usize {
        let Cell::Teaches(lesson) = cell else { return 1 };
        self.classes[lesson.class as usize].1 + lesson.room.map_or(0, |room| " []".len() + digits(room))
    }

    /// The hours from `start` that fit in so many columns, and one at least.
    fn band(&self, start: u32, columns: usize) -> Range<u32> {
        let ends = self.widths[start as usize..].iter().scan(GAP + self.side, |end, width| {
            *end += GAP + width;
            Some(*end)
        });
        start..start + ends.take_while(|&end| end <= columns).count().max(1) as u32
    }

    /// Each cell is padded only when another follows, so that no line ends in blanks.
    fn write(&self, out: &mut impl Write, hours: Range<u32>) -> io::Result<()> {
        let widths = &self.widths[hours.start as usize..];
        let mut owed = GAP + self.side;
        for (hour, width) in hours.clone().zip(widths) {
            pad(out, owed + GAP)?;
            write!(out, "{}", hour + 1)?;
            owed = width - digits(hour + 1);
        }
        writeln!(out)?;
        for (teacher, (name, width)) in (0..).zip(&self.teachers) {
            write!(out, "  {name}")?;
            owed = self.side - width;
            for (cell, width) in self.schedule.row(teacher, hours.clone()).zip(widths) {
                pad(out, owed + GAP)?;
                match cell {
                    Cell::Free => out.write_all(b".")?,
                    Cell::Unavailable => out.write_all(b"#")?,
                    Cell::Teaches(lesson) => {
                        out.write_all(self.classes[lesson.class as usize].0.as_bytes())?;
                        lesson.room.map_or(Ok(()), |room| write!(out, " [{room}]"))?;
                    }
                }
                owed = width - self.width(cell);
            }
            writeln!(out)?;
        }
        Ok(())
    }
}

fn pad(out: &mut impl Write, blanks: usize) -> io::Result<()> {
    (0..blanks).try_for_each(|_| out.write_all(b" "))
}

impl<W: Write> Text<W> {
    pub(super) fn grid(&mut self, schedule: &Schedule) -> io::Result<()> {
        let (all_teachers, all_hours) = (schedule.teachers.len(), schedule.hours as usize);
        let (teachers, hours) = (all_teachers.min(self.shown), all_hours.min(self.shown) as u32);
        if let Err(cause) = check_grid(teachers, hours) {
            return writeln!(self.out, "  {cause}");
        }
        let grid = Grid::new(schedule, teachers, hours);
        let mut start = 0;
        while start < hours {
            if start > 0 {
                writeln!(self.out)?;
            }
            let band = grid.band(start, self.width);
            start = band.end;
            grid.write(&mut self.out, band)?;
        }
        let has_rooms = schedule.lessons.first().is_some_and(|lesson| lesson.room.is_some());
        let key = [(has_rooms, "[n] is the room"), (grid.has_unavailable, "# is an unavailable hour")];
        let key: Vec<_> = key.into_iter().filter_map(|(is_used, text)| is_used.then_some(text)).collect();
        if !key.is_empty() {
            writeln!(self.out, "  {}", key.join(", and "))?;
        }
        let cut = [(all_teachers - teachers, "more teacher"), (all_hours - hours as usize, "more hour")];
        let cut: Vec<_> =
            cut.into_iter().filter(|cut| cut.0 > 0).map(|(rest, noun)| counted(rest, noun)).collect();
        if hours > 0 && !cut.is_empty() {
            writeln!(self.out, "  and {} (a pipe, a file, --csv or --json gets all)", cut.join(" and "))?;
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::read::lessons;

    #[test]
    fn a_terminal_gets_a_cut_grid_in_bands_that_fit() {
        let file = tempfile::NamedTempFile::new().unwrap();
        std::fs::write(&file, "A,one,4\nB,two,1\nC,two,1\nD,two,1\n").unwrap();
        let lessons = lessons(file.path(), None, &Default::default()).unwrap();
        let schedule = Schedule::new(&lessons, &[0, 1, 2, 3, 0, 2, 3], Vec::new(), false);
        let mut text = Text { out: Vec::new(), shown: 3, width: 13 };
        text.grid(&schedule).unwrap();
        let expected = "     1    2\n  A  one  one\n  B  two  .\n  C  .    .\n\n     3\n  A  one\n  B  .\n  C  two\n  \
            and 1 more teacher and 1 more hour (a pipe, a file, --csv or --json gets all)\n";
        assert_eq!(String::from_utf8(text.out).unwrap(), expected);
    }
}
