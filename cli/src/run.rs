//! Runs a built model in the chosen mode, within the limits.

use std::alloc::System;
use std::time::Duration;

use secateur::{Effort, ErrorKind, Integer, Outcome, Solver};

use crate::args::{Mode, RunFlags};
use crate::output::{gap, warn};
use crate::read::InputError;
use crate::report::{Limit, Report, Stats, Status};
use crate::watch::Watch;

/// Why a command has no answer.
pub enum Failure {
    Input(InputError),
    Solver(secateur::Error),
}

impl From<InputError> for Failure {
    fn from(error: InputError) -> Self {
        Self::Input(error)
    }
}

impl From<secateur::Error> for Failure {
    fn from(error: secateur::Error) -> Self {
        Self::Solver(error)
    }
}

/// A solver with the user's options, which pauses when `pause` says to.
pub fn solver<'a>(flags: &RunFlags, pause: &'a (dyn Fn() -> bool + Sync)) -> Result<Solver<'a>, InputError> {
    let mut solver = Solver::with_allocator(&System, flags.memory.unwrap_or(usize::MAX));
    solver.set_stop(Some(pause));
    // The command adds no clause after sealing, and filtering stays at the root.
    let mut options = vec![("reserve.clause_bytes", 0)];
    if flags.mode() == Mode::Filter {
        options.extend([("reserve.levels", 0), ("reserve.bound_changes", 0)]);
    }
    options.extend(flags.seed.map(|seed| ("seed", seed)));
    options.extend(flags.set.iter().map(|(key, value)| (key.as_str(), *value)));
    for (key, value) in options {
        solver
            .set_option(key, value)
            .map_err(|error| InputError::new(&format!("--set {key}"), None, error.to_string()))?;
    }
    Ok(solver)
}

/// Builds the model, which returns its objective, and then seals and runs it. The solver keeps the
/// solution or the filtered state; the report has the rest.
pub fn run<'g>(
    solver: &mut Solver,
    flags: &RunFlags,
    watch: &Watch,
    build: impl FnOnce(&mut Solver) -> Result<Option<Integer>, Failure>,
) -> Result<Report<'g>, Failure> {
    let (mode, read) = (flags.mode(), watch.elapsed());
    let mut objective = None;
    let result = build(solver).and_then(|built| {
        objective = built.filter(|_| mode == Mode::Minimize);
        solver.seal()?;
        watch.take_over();
        Ok(drive(solver, flags, watch, objective)?)
    });
    let mut report = report(solver, flags, watch, read, result)?;
    if let Some(objective) = objective.filter(|_| report.status != Status::Infeasible) {
        report.bound = report.bound.or(Some(solver.bounds(objective)?.0));
    }
    Ok(report)
}

/// The status, limit, bound, count and statistics of a run that ended with `result`. Reading took `read`.
pub fn report<'g>(
    solver: &Solver,
    flags: &RunFlags,
    watch: &Watch,
    read: Duration,
    result: Result<Outcome, Failure>,
) -> Result<Report<'g>, Failure> {
    let found = if solver.has_solution() { Status::Feasible } else { Status::Unknown };
    let (status, limit) = match result {
        Ok(Outcome::Consistent) => (Status::Filtered, None),
        Ok(Outcome::Feasible) => (Status::Feasible, None),
        Ok(Outcome::Optimal) => (Status::Optimal, None),
        Ok(Outcome::Infeasible) => (Status::Infeasible, None),
        Ok(_) => (found, watch.limit().or(Some(Limit::Budget))),
        Err(Failure::Solver(error)) if error.kind() == ErrorKind::OutOfMemory => {
            watch.finish();
            warn(format_args!("{error}{}", if flags.memory.is_some() { " (see --memory)" } else { "" }));
            (found, Some(Limit::Memory))
        }
        Err(failure) => return Err(failure),
    };
    let stats = Stats {
        seconds: (watch.elapsed() - read).as_secs_f64(),
        read_seconds: read.as_secs_f64(),
        decisions: solver.statistic("decisions")?,
        failures: solver.statistic("failures")?,
        arena_bytes: solver.statistic("arena_bytes")?,
    };
    Ok(Report {
        status,
        limit,
        bound: solver.lower_bound().filter(|_| status != Status::Infeasible),
        solutions: (flags.mode() == Mode::Count).then_some(solver.statistic("solutions")?),
        stats,
        ..Report::default()
    })
}

/// Calls the solver, and again after each pause for the progress line.
fn drive(
    solver: &mut Solver,
    flags: &RunFlags,
    watch: &Watch,
    objective: Option<Integer>,
) -> Result<Outcome, secateur::Error> {
    let mode = flags.mode();
    let mut outcome = match objective {
        Some(objective) => solver.minimize(objective, [])?,
        None if mode == Mode::Filter => solver.propagate(Effort::Full)?,
        None if mode == Mode::Count => solver.count([])?,
        None => solver.solve([])?,
    };
    while outcome == Outcome::Stopped
        && watch.limit().is_none()
        && watch.show(|| progress(solver, mode, objective))
    {
        // The solver's budgets are for one call, and the user's are for all.
        for (key, budget) in flags.set.iter().filter(|&&(_, budget)| budget > 0) {
            if let Some(statistic) = key.strip_prefix("budget.") {
                match budget.saturating_sub(solver.statistic(statistic)?) {
                    0 => return Ok(outcome),
                    left => solver.set_option(key, left)?,
                }
            }
        }
        outcome = if mode == Mode::Filter { solver.propagate(Effort::Full)? } else { solver.resume()? };
    }
    Ok(outcome)
}

fn progress(solver: &Solver, mode: Mode, objective: Option<Integer>) -> String {
    if mode == Mode::Filter {
        return "filtering".into();
    }
    let statistic = |key| format!("{} {key}", solver.statistic(key).unwrap_or(0));
    let mut parts = Vec::new();
    let (best, bound) = (objective.and_then(|objective| solver.value(objective).ok()), solver.lower_bound());
    parts.extend(best.map(|best| format!("best {best}")));
    parts.extend(bound.map(|bound| format!("bound {bound}")));
    parts.extend(best.zip(bound).map(|(best, bound)| gap(best, bound)));
    parts.extend((mode == Mode::Count).then(|| statistic("solutions")));
    parts.extend(["decisions", "failures"].map(statistic));
    parts.join(", ")
}
