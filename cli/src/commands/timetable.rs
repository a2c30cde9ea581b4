//! `secateur timetable`.

use std::ops::ControlFlow;
use std::path::{Path, PathBuf};

use clap::Args;
use secateur::{Culprit, Outcome, School, Shortage};

use crate::args::{EXIT_STATUS, Mode, RunFlags, at_least};
use crate::draw::Subject;
use crate::output::{self, files, sheet};
use crate::read::{self, InputError, Layout, Lessons, Unavailable};
use crate::report::Status;
use crate::run::{self, Failure};
use crate::schedule::Schedule;
use crate::standing::Standing;
use crate::watch::Watch;
use crate::why::timetable::{Asked, explain};
use crate::wording::counted;

/// Give each lesson an hour, so that no teacher or class has two at once, in the fewest hours
#[derive(Args)]
#[command(mut_arg("maximize", |flag| flag.hide(true)))]
#[command(
    mut_arg("minimize", |flag| flag.help("Find the fewest hours and prove it; this is the default")),
    mut_arg("count", |flag| flag.hide(true)),
    mut_arg("filter", |flag| flag.hide(true)),
    after_help = format!("\
Examples:
  The shortest timetable, from rows such as `Ada,7a,3`:
    secateur timetable school.csv
  With three rooms and some absences, also written for a spreadsheet:
    secateur timetable school.csv --rooms 3 --unavailable away.csv --csv week.csv

{EXIT_STATUS}")
)]
pub struct Flags {
    /// Rows `teacher,class,hours`, or a matrix with teachers down and classes across; - is standard input
    file: PathBuf,
    /// The file's layout, when its content does not tell
    #[arg(long)]
    format: Option<Layout>,
    /// The most lessons in one hour
    #[arg(long, value_name = "S", value_parser = |text: &str| at_least(1, text), allow_negative_numbers = true)]
    rooms: Option<u32>,
    /// The most hours
    #[arg(long, value_name = "K", value_parser = |text: &str| at_least(0, text), allow_negative_numbers = true)]
    hours: Option<u32>,
    /// Rows `name,hour`: that teacher or class has no lesson then. Hours count from 1
    #[arg(long, value_name = "FILE")]
    unavailable: Option<PathBuf>,
    /// Also write the grid to this file, for a spreadsheet
    #[arg(long, value_name = "FILE")]
    pub csv: Option<PathBuf>,
    #[command(flatten)]
    tables: read::TableFlags,
    #[command(flatten)]
    pub run: RunFlags,
}

pub fn run(flags: &Flags, watch: &Watch) -> Result<u8, Failure> {
    check(flags)?;
    // The search cannot be resumed, so it does not pause for the progress line.
    let stop = || {
        watch.show(|| "searching".into());
        watch.limit().is_some()
    };
    let mut solver = run::solver(&flags.run, &stop)?;
    let lessons = read::lessons(&flags.file, flags.format, &flags.tables)?;
    let away = flags.unavailable.as_ref().map(|path| read::unavailable(path, &lessons)).transpose()?;
    let [teachers_away, classes_away]: Unavailable = away.unwrap_or_default();
    let read = watch.elapsed();

    let school = School::new(&lessons.ends[0], &lessons.ends[1])
        .rooms(flags.rooms.unwrap_or(u32::MAX))
        .most_hours(flags.hours.unwrap_or(u32::MAX))
        .teachers_away(&teachers_away)
        .classes_away(&classes_away);
    let mut hours = vec![0; lessons.ends[0].len()];
    watch.take_over();
    let outcome = match watch.limit() {
        Some(_) => Ok(Outcome::Stopped),
        None if flags.run.any => solver.timetable_with(&school, &mut hours, |_, _| ControlFlow::Break(())),
        None => solver.timetable(&school, &mut hours),
    };
    let (standing, shortage) = (Standing::of(&solver, None), solver.shortage());
    let outcome = if flags.run.any && standing.has_solution { Ok(Outcome::Feasible) } else { outcome };
    let mut report = run::report(standing, &flags.run, watch, read, outcome.map_err(Failure::from))?;
    if report.status == Status::Infeasible {
        report.reason = Some(blame(shortage, &lessons, flags));
    }
    if report.status == Status::Infeasible && flags.run.why {
        drop(solver);
        let (hours, away) = (flags.hours.unwrap_or(u32::MAX), [teachers_away.clone(), classes_away]);
        let asked = Asked { lessons: &lessons, hours, rooms: flags.rooms, away };
        explain(&mut report, asked, shortage.map(|shortage| shortage.culprit), (&flags.run, watch))?;
    }
    watch.finish();
    report.schedule =
        standing.has_solution.then(|| Schedule::new(&lessons, &hours, teachers_away, flags.rooms.is_some()));
    report.objective = report.schedule.as_ref().map(|schedule| i64::from(schedule.hours).into());
    let is_saved = flags.csv.as_ref().is_none_or(|path| save(path, report.schedule.as_ref()));
    let exit = output::deliver(&report, flags.run.json, flags.run.draw.as_ref(), Subject::Lessons(&lessons));
    Ok(if is_saved { exit } else { 1 })
}

fn check(flags: &Flags) -> Result<(), InputError> {
    let refuse = |flag| Err(InputError::new(flag, "timetable only seeks the fewest hours; leave it out"));
    match flags.run.mode() {
        Mode::Count => refuse("--count"),
        Mode::Filter => refuse("--filter"),
        _ if flags.run.maximize => refuse("--maximize"),
        Mode::Any | Mode::Minimize => Ok(()),
    }
}

/// Writes the timetable or, without one, empties the file. False if that failed.
fn save(path: &Path, schedule: Option<&Schedule>) -> bool {
    let Some(schedule) = schedule else {
        return files::empty(path);
    };
    files::is_saved(path, sheet::write(path, schedule))
}

/// Why there is no timetable. Only `--hours` can cause that.
fn blame(shortage: Option<Shortage>, file: &Lessons, flags: &Flags) -> String {
    let limit = counted(flags.hours.unwrap_or(u32::MAX), "hour");
    let Some(Shortage { culprit, lessons, places, .. }) = shortage else {
        return format!("a complete search found no timetable within {limit}");
    };
    let [teachers, classes] = file.names.each_ref().map(|names| names.spellings());
    let lessons = counted(lessons, "lesson");
    let noun = if flags.hours == Some(places) { "hour" } else { "available hour" };
    let hours = if places == 0 { format!("no {noun}s") } else { format!("only {}", counted(places, noun)) };
    match culprit {
        Culprit::Teacher(teacher) => {
            format!("teacher {} has {lessons} but {hours}", teachers.get(teacher))
        }
        Culprit::Class(class) => format!("class {} has {lessons} but {hours}", classes.get(class)),
        Culprit::Pair(teacher, class) => format!(
            "teacher {} and class {} have {lessons} together but share {hours}",
            teachers.get(teacher),
            classes.get(class)
        ),
        Culprit::Rooms => {
            let rooms = counted(flags.rooms.unwrap_or(u32::MAX), "room");
            format!("only {places} of {lessons} fit in {rooms} and {limit}")
        }
        _ => format!(
            "only {places} of {lessons} fit in {limit}, with the teachers, classes and rooms available"
        ),
    }
}
