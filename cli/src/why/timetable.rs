//! The conflict of `timetable`. That is a job and no model, so it is done again without each requirement in turn.

use secateur::{Culprit, Outcome, School};

use super::{cell, conclude, stop, typed};
use crate::args::RunFlags;
use crate::read::{Lessons, Unavailable};
use crate::report::Report;
use crate::run::{self, Failure};
use crate::watch::Watch;

pub struct Asked<'a> {
    pub lessons: &'a Lessons,
    pub hours: u32,
    pub rooms: Option<u32>,
    pub away: Unavailable,
}

impl Asked<'_> {
    /// Whether there is a timetable, unless a limit comes first.
    fn is_feasible(&self, flags: &RunFlags, watch: &Watch) -> Result<Option<bool>, Failure> {
        let ([teachers, classes], stop) = (&self.lessons.ends, || stop(watch));
        if stop() {
            return Ok(None);
        }
        let school = School::new(teachers, classes).rooms(self.rooms.unwrap_or(u32::MAX));
        let school = school.most_hours(self.hours).teachers_away(&self.away[0]).classes_away(&self.away[1]);
        let mut solver = run::solver(flags, &stop)?;
        let outcome = solver.timetable(&school, &mut vec![0; teachers.len()]);
        Ok(if solver.has_solution() {
            Some(true)
        } else {
            (outcome? == Outcome::Infeasible).then_some(false)
        })
    }

    /// Each requirement as it is typed.
    fn items(&self) -> Vec<String> {
        let mut items = vec![typed("--hours", self.hours)];
        items.extend(self.rooms.map(|rooms| typed("--rooms", rooms)));
        for (names, rows) in self.lessons.names.iter().zip(&self.away) {
            let row = |&[who, hour]: &[u32; 2]| format!("{},{}", cell(names.spellings().get(who)), hour + 1);
            items.extend(rows.iter().map(|pair| typed("--unavailable", row(pair))));
        }
        items
    }

    /// Drops all that it can do without, and returns whether it got to the end. `--hours` is always needed.
    fn shrink(&mut self, flags: &RunFlags, watch: &Watch) -> Result<bool, Failure> {
        if let Some(rooms) = self.rooms.take() {
            let verdict = self.is_feasible(flags, watch);
            self.rooms = (!matches!(verdict, Ok(Some(false)))).then_some(rooms);
            if verdict?.is_none() {
                return Ok(false);
            }
        }
        for side in 0..2 {
            for place in (0..self.away[side].len()).rev() {
                let row = self.away[side].remove(place);
                let verdict = self.is_feasible(flags, watch);
                if !matches!(verdict, Ok(Some(false))) {
                    self.away[side].insert(place, row);
                }
                if verdict?.is_none() {
                    return Ok(false);
                }
            }
        }
        Ok(true)
    }
}

pub fn explain(
    report: &mut Report,
    mut asked: Asked,
    culprit: Option<Culprit>,
    (flags, watch): (&RunFlags, &Watch),
) -> Result<(), Failure> {
    // Where a count has named someone, nobody else's absence matters.
    let named = match culprit {
        Some(Culprit::Teacher(teacher)) => Some([Some(teacher), None]),
        Some(Culprit::Class(class)) => Some([None, Some(class)]),
        Some(Culprit::Pair(teacher, class)) => Some([Some(teacher), Some(class)]),
        _ => None,
    };
    for (side, rows) in asked.away.iter_mut().enumerate() {
        rows.retain(|&[who, hour]| hour < asked.hours && named.is_none_or(|named| named[side] == Some(who)));
    }
    let shrunk = asked.shrink(flags, watch);
    conclude(report, asked.items(), shrunk, (flags, watch))
}
