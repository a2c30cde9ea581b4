//! A timetable as a grid of teachers by hours. Without one, the lessons that it was to hold.

use std::iter::once;

use super::table::{self, Cell, MOST_COLUMNS, MOST_ROWS};
use super::{Caption, Format};
use crate::read::Lessons;
use crate::report::Report;
use crate::schedule::{self, Schedule};

/// The classes take these in turn. They only help the eye, since each cell has its name.
const TINTS: [&str; 10] = [
    "#cfe5fa", "#fde3b8", "#d3efcf", "#f9d3dc", "#e2d9f7", "#fbf4b4", "#c6eeea", "#f2d9c9", "#e4efb9",
    "#f4d5f2",
];
const UNAVAILABLE: &str = "#b4bcc4";

pub fn draw(lessons: &Lessons, report: &Report, mut caption: Caption, format: Format) -> String {
    let teachers = lessons.names[0].spellings();
    let shown = teachers.len().min(MOST_ROWS);
    let mut rows = match &report.schedule {
        Some(schedule) => hours(schedule, shown, &mut caption),
        None => {
            caption.note_no_answer(report, "the lessons of each teacher with each class");
            asked(lessons, shown, &mut caption)
        }
    };
    caption.note_cut(shown, teachers.len(), "teachers");
    for (row, name) in rows.iter_mut().zip(once("teacher").chain(teachers.iter())) {
        row.insert(0, Cell::heading(name));
    }
    table::draw(&rows, &caption, format)
}

fn hours(schedule: &Schedule, teachers: usize, caption: &mut Caption) -> Vec<Vec<Cell>> {
    let (hours, mut is_any_away) = (schedule.hours.min(MOST_COLUMNS as u32), false);
    let mut cell = |cell| match cell {
        schedule::Cell::Free => Cell::plain(""),
        schedule::Cell::Unavailable => {
            is_any_away = true;
            Cell::new("×", UNAVAILABLE)
        }
        schedule::Cell::Teaches(lesson) => {
            let tint = TINTS[lesson.class as usize % TINTS.len()];
            let mut cell = Cell::new(schedule.classes.get(lesson.class), tint);
            cell.detail = lesson.room.map(|room| format!("room {room}"));
            cell
        }
    };
    let mut rows = vec![(1..=hours).map(|hour| Cell::heading(&hour.to_string())).collect()];
    rows.extend((0..teachers as u32).map(|teacher| schedule.row(teacher, 0..hours).map(&mut cell).collect()));
    let away = if is_any_away { ", or × if the teacher is unavailable" } else { "" };
    caption.note(&format!("Hours go across. A cell holds the class{away}."));
    caption.note_cut(hours as usize, schedule.hours as usize, "hours");
    rows
}

fn asked(lessons: &Lessons, teachers: usize, caption: &mut Caption) -> Vec<Vec<Cell>> {
    let classes = lessons.names[1].spellings();
    let shown = classes.len().min(MOST_COLUMNS);
    caption.note_cut(shown, classes.len(), "classes");
    let mut counts = vec![vec![0u32; shown]; teachers];
    for (&teacher, &class) in lessons.ends[0].iter().zip(&lessons.ends[1]) {
        if let Some(count) = counts.get_mut(teacher as usize).and_then(|row| row.get_mut(class as usize)) {
            *count += 1;
        }
    }
    let cell = |&count: &u32| Cell::plain(&if count > 0 { count.to_string() } else { String::new() });
    let headings = classes.iter().take(shown).map(Cell::heading).collect();
    once(headings).chain(counts.iter().map(|row| row.iter().map(cell).collect())).collect()
}
