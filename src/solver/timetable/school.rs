//! What a timetable is asked for, and what can stand in its way.

/// The lessons of a timetable, and its limits. Teachers, classes and hours are each numbered from 0.
#[derive(Clone, Copy, Debug)]
pub struct School<'s> {
    pub(super) teachers: &'s [u32],
    pub(super) classes: &'s [u32],
    pub(super) rooms: u32,
    pub(super) most_hours: u32,
    pub(super) away: [&'s [[u32; 2]]; 2],
}

impl<'s> School<'s> {
    /// Lesson `i` takes one hour of teacher `teachers[i]` and of class `classes[i]`. Memory grows with the largest numbers.
    pub fn new(teachers: &'s [u32], classes: &'s [u32]) -> Self {
        Self { teachers, classes, rooms: u32::MAX, most_hours: u32::MAX, away: [&[]; 2] }
    }

    /// Allows at most so many lessons in one hour, which is 1 or more.
    pub fn rooms(self, rooms: u32) -> Self {
        Self { rooms, ..self }
    }

    /// Allows only the first so many hours.
    pub fn most_hours(self, most_hours: u32) -> Self {
        Self { most_hours, ..self }
    }

    /// Gives pairs of a teacher and an hour in which that teacher is unavailable.
    pub fn teachers_away(self, pairs: &'s [[u32; 2]]) -> Self {
        Self { away: [pairs, self.away[1]], ..self }
    }

    /// Gives pairs of a class and an hour in which that class is unavailable.
    pub fn classes_away(self, pairs: &'s [[u32; 2]]) -> Self {
        Self { away: [self.away[0], pairs], ..self }
    }
}

/// Who or what has more lessons than places for them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Culprit {
    /// A teacher. The places are the hours in which the teacher is available.
    Teacher(u32),
    /// A class, likewise.
    Class(u32),
    /// A teacher and a class. The places are the hours in which both are available.
    Pair(u32, u32),
    /// The limit on rooms. The places are the rooms times the hours.
    Rooms,
    /// The limit on hours. In each, there are as many places as there are rooms, available teachers or available classes,
    /// whichever is least.
    Hours,
}

/// A count that shows that no timetable exists.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Shortage {
    /// Whose lessons are counted. For a limit, they are all the lessons.
    pub culprit: Culprit,
    /// The number of those lessons.
    pub lessons: u32,
    /// The places that they have, which are fewer.
    pub places: u32,
}
