//! A finished timetable: its lessons for JSON, and its grid of teachers by hours.

use std::ops::Range;

use serde::{Serialize, Serializer};

use crate::read::{Lessons, Spellings};

/// A grid grows with teachers times hours, however few the lessons. A larger one is not written.
const MAX_CELLS: u64 = 100_000_000;

/// Hours count from 0 here, and rooms from 1.
#[derive(Clone, Copy)]
pub struct Lesson {
    teacher: u32,
    hour: u32,
    pub class: u32,
    pub room: Option<u32>,
}

/// What a teacher does in an hour.
#[derive(Clone, Copy)]
pub enum Cell {
    Free,
    Unavailable,
    Teaches(Lesson),
}

pub struct Schedule<'g> {
    pub teachers: &'g Spellings,
    pub classes: &'g Spellings,
    pub hours: u32,
    /// By teacher, and then by hour.
    pub lessons: Vec<Lesson>,
    /// Teachers and hours, in the same order.
    unavailable: Vec<[u32; 2]>,
}

impl<'g> Schedule<'g> {
    /// Lesson `i` of `file` is in `hours[i]`. With rooms, those of an hour go to its teachers in order.
    pub fn new(file: &'g Lessons, hours: &[u32], mut unavailable: Vec<[u32; 2]>, has_rooms: bool) -> Self {
        let [teachers, classes] = &file.ends;
        let mut lessons: Vec<_> = (teachers.iter().zip(classes).zip(hours))
            .map(|((&teacher, &class), &hour)| Lesson { teacher, hour, class, room: None })
            .collect();
        lessons.sort_unstable_by_key(|lesson| (lesson.teacher, lesson.hour));
        let hours = hours.iter().max().map_or(0, |last| last + 1);
        if has_rooms {
            let mut taken = vec![0; hours as usize];
            for lesson in &mut lessons {
                taken[lesson.hour as usize] += 1;
                lesson.room = Some(taken[lesson.hour as usize]);
            }
        }
        unavailable.sort_unstable();
        unavailable.dedup();
        let [teachers, classes] = file.names.each_ref().map(|names| names.spellings());
        Self { teachers, classes, hours, lessons, unavailable }
    }

    /// The cells of a teacher in some of the hours.
    pub fn row(&self, teacher: u32, hours: Range<u32>) -> impl Iterator<Item = Cell> {
        let (start, place) = ([teacher, hours.start], |lesson: &Lesson| [lesson.teacher, lesson.hour]);
        let lessons = &self.lessons[self.lessons.partition_point(|lesson| place(lesson) < start)..];
        let away = &self.unavailable[self.unavailable.partition_point(|&pair| pair < start)..];
        let (mut lessons, mut away) = (lessons.iter().peekable(), away.iter().peekable());
        hours.map(move |hour| match lessons.next_if(|lesson| place(lesson) == [teacher, hour]) {
            Some(&lesson) => Cell::Teaches(lesson),
            None if away.next_if_eq(&&[teacher, hour]).is_some() => Cell::Unavailable,
            None => Cell::Free,
        })
    }
}

/// Refuses a grid that is too large to write.
pub fn check_grid(teachers: usize, hours: u32) -> Result<(), String> {
    if teachers as u64 * u64::from(hours) <= MAX_CELLS {
        return Ok(());
    }
    Err(format!(
        "a grid of {teachers} teachers by {hours} hours is over the limit of {MAX_CELLS} cells; \
         --json lists the lessons"
    ))
}

#[derive(Serialize)]
struct NamedLesson<'g> {
    teacher: &'g str,
    class: &'g str,
    hour: u32,
    #[serde(skip_serializing_if = "Option::is_none")]
    room: Option<u32>,
}

impl Serialize for Schedule<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self.lessons.iter().map(|lesson| NamedLesson {
            teacher: self.teachers.get(lesson.teacher),
            class: self.classes.get(lesson.class),
            hour: lesson.hour + 1,
            room: lesson.room,
        }))
    }
}
