//! `secateur alldiff`.

use std::path::PathBuf;

use clap::Args;
use secateur::{Consistency, Outcome, Solver, alldifferent_bounds, buffer_size};

use crate::args::{EXIT_STATUS, Mode, RunFlags};
use crate::draw::Subject;
use crate::output;
use crate::read::{self, InputError, Intervals};
use crate::report::{ByName, Status};
use crate::run::{self, Failure};
use crate::standing::Standing;
use crate::watch::Watch;
use crate::why;

/// A reason names at most this many rows.
const NAMED: usize = 10;

/// Give each row a different whole number from its range
#[derive(Args)]
#[command(mut_arg("minimize", |flag| flag.hide(true)), mut_arg("maximize", |flag| flag.hide(true)))]
#[command(after_help = format!("\
Examples:
  A slot for each talk, from rows such as `Ada,3,6`:
    secateur alldiff talks.csv
  The first and the last slot that each can have:
    secateur alldiff talks.csv --filter

{EXIT_STATUS}"))]
pub struct Flags {
    /// Rows `name,min,max`, with or without that header; - is standard input
    file: PathBuf,
    #[command(flatten)]
    tables: read::TableFlags,
    #[command(flatten)]
    pub run: RunFlags,
}

pub fn run(flags: &Flags, watch: &Watch) -> Result<u8, Failure> {
    let mode = flags.run.mode();
    if flags.run.minimize || flags.run.maximize {
        let flag = if flags.run.maximize { "--maximize" } else { "--minimize" };
        let cause = "alldiff has no cost; leave it out, or use --count or --filter";
        return Err(InputError::new(flag, cause).into());
    }
    let stop = || watch.limit().is_some();
    let mut solver = run::solver(&flags.run, &stop)?;
    let mut rows = read::intervals(&flags.file, &flags.tables)?;
    let given = flags.run.draw.as_ref().map(|_| (rows.min.clone(), rows.max.clone()));
    let read = watch.elapsed();

    let workspace = buffer_size([("alldifferent_bounds.intervals", rows.min.len() as u64)])?;
    let workspace = workspace.min(flags.run.memory.unwrap_or(usize::MAX));
    let (mut reason, mut crowded) = (None, None);
    let narrowed = match watch.limit() {
        Some(_) => Ok(Outcome::Stopped),
        None => narrow(&mut rows, workspace).map(|overfull| {
            crowded = overfull;
            reason = overfull.map(|overfull| blame(&rows, overfull));
            if reason.is_some() { Outcome::Infeasible } else { Outcome::Consistent }
        }),
    };
    let ranges = || rows.min.iter().copied().zip(rows.max.iter().copied());
    let (mut report, values) = if narrowed == Ok(Outcome::Consistent) && mode != Mode::Filter {
        run::run(&mut solver, (&flags.run, watch), |solver| {
            let integers: Vec<_> =
                ranges().map(|(min, max)| solver.integer(min, max)).collect::<Result<_, _>>()?;
            solver.alldifferent(integers.iter().copied(), Consistency::Bounds)?;
            Ok((None, move |solver: &Solver| integers.iter().map(|&integer| solver.value(integer)).collect()))
        })?
    } else {
        let standing = Standing::of(&solver, None);
        (run::report(standing, &flags.run, watch, read, narrowed.map_err(Failure::from))?, None)
    };
    report.conflict = (flags.run.why && reason.is_some()).then(|| why::rows::conflict(&rows));
    // Narrowing is part of solving, and its memory is returned before the solver takes any.
    report.stats.read_seconds = read.as_secs_f64();
    report.stats.seconds = (watch.elapsed() - read).as_secs_f64();
    report.stats.arena_bytes = report.stats.arena_bytes.max(workspace as u64);
    watch.finish();

    report.reason = reason;
    if report.status == Status::Filtered {
        report.bounds = Some(ByName { names: &rows.names, items: ranges().collect() });
    }
    report.values = values.map(|items| ByName { names: &rows.names, items });
    let (min, max) = given.unwrap_or_default();
    let subject = Subject::Ranges { names: &rows.names, given: [&min, &max], overfull: crowded };
    Ok(output::deliver(&report, flags.run.json, flags.run.draw.as_ref(), subject))
}

/// Makes the ranges tight, or gives an overfull interval.
fn narrow(rows: &mut Intervals, bytes: usize) -> Result<Option<(i64, i64)>, secateur::Error> {
    let mut workspace = Vec::<u8>::new();
    // If the system refuses, the workspace stays empty, and that is reported as a lack of memory.
    workspace.try_reserve_exact(bytes).ok();
    let narrowed = alldifferent_bounds(workspace.spare_capacity_mut(), &mut rows.min, &mut rows.max)?;
    Ok(narrowed.err().map(|overfull| (overfull.min, overfull.max)))
}

fn blame(rows: &Intervals, (low, high): (i64, i64)) -> String {
    let mut inside = (0..rows.min.len()).filter(|&row| low <= rows.min[row] && rows.max[row] <= high);
    let named: Vec<_> = inside.by_ref().take(NAMED).map(|row| rows.names.get(row as u32)).collect();
    let rest = inside.count();
    let more = if rest > 0 { format!(" and {rest} more") } else { String::new() };
    format!("{} rows lie within {low}..{high}: {}{more}", named.len() + rest, named.join(", "))
}
