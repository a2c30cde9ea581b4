//! Runs a built model in the chosen mode, within the limits.

use std::alloc::System;
use std::time::Duration;

use secateur::{Effort, ErrorKind, Integer, Outcome, Solver};

use crate::args::{Mode, RunFlags};
use crate::output::warn;
use crate::read::InputError;
use crate::report::{Limit, Report, Stats, Status};
use crate::standing::Standing;
use crate::threads::Team;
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
    solver_for(flags.mode(), flags, pause)
}

/// The same, for another mode than the user's.
pub fn solver_for<'a>(
    mode: Mode,
    flags: &RunFlags,
    pause: &'a (dyn Fn() -> bool + Sync),
) -> Result<Solver<'a>, InputError> {
    let mut solver = Solver::with_allocator(&System, flags.memory.unwrap_or(usize::MAX));
    solver.set_stop(Some(pause));
    // The command adds no clause after sealing, and filtering stays at the root.
    let mut options = vec![("reserve.clause_bytes", 0)];
    if mode == Mode::Filter {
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

/// Builds the model, and then seals and runs it. `build` returns the objective, and a way to read a
/// solution. The solver keeps the filtered state; the report has the rest.
pub fn run<'g, S: Send, R: Fn(&Solver) -> Result<S, secateur::Error> + Sync>(
    solver: &mut Solver,
    flags: &RunFlags,
    watch: &Watch,
    build: impl FnOnce(&mut Solver) -> Result<(Option<Integer>, R), Failure>,
) -> Result<(Report<'g>, Option<S>), Failure> {
    let (mode, read) = (flags.mode(), watch.elapsed());
    let (mut objective, mut of_team, mut solution) = (None, None, None);
    let result = build(solver).and_then(|(built, reader)| {
        objective = built.filter(|_| mode == Mode::Minimize);
        solver.seal()?;
        watch.take_over();
        if flags.threads > 1 && mode != Mode::Filter {
            let (outcome, standing, best) = Team::new(flags, watch, objective, &reader).search(solver);
            (of_team, solution) = (Some(standing), best);
            return Ok(outcome?);
        }
        let outcome = drive(solver, flags, watch, objective);
        solution = solver.has_solution().then(|| reader(solver)).transpose()?;
        Ok(outcome?)
    });
    let standing = of_team.unwrap_or_else(|| Standing::of(solver, objective));
    let mut report = report(standing, flags, watch, read, result)?;
    if let Some(objective) = objective.filter(|_| report.status != Status::Infeasible) {
        report.bound = report.bound.or(Some(solver.bounds(objective)?.0));
    }
    Ok((report, solution))
}

/// Warns of a lack of memory, which is a limit. Any other failure is passed on.
pub fn memory_limit(failure: Failure, flags: &RunFlags, watch: &Watch) -> Result<Limit, Failure> {
    match failure {
        Failure::Solver(error) if error.kind() == ErrorKind::OutOfMemory => {
            watch.finish();
            warn(format_args!("{error}{}", if flags.memory.is_some() { " (see --memory)" } else { "" }));
            Ok(Limit::Memory)
        }
        failure => Err(failure),
    }
}

/// The status, limit, bound, count and statistics of a run that ended with `result`. Reading took `read`.
pub fn report<'g>(
    standing: Standing,
    flags: &RunFlags,
    watch: &Watch,
    read: Duration,
    result: Result<Outcome, Failure>,
) -> Result<Report<'g>, Failure> {
    let found = if standing.has_solution { Status::Feasible } else { Status::Unknown };
    let (status, limit) = match result {
        Ok(Outcome::Consistent) => (Status::Filtered, None),
        Ok(Outcome::Feasible) => (Status::Feasible, None),
        Ok(Outcome::Optimal) => (Status::Optimal, None),
        Ok(Outcome::Infeasible) => (Status::Infeasible, None),
        Ok(_) => (found, watch.limit().or(Some(Limit::Budget))),
        Err(failure) => (found, Some(memory_limit(failure, flags, watch)?)),
    };
    let stats = Stats {
        seconds: (watch.elapsed() - read).as_secs_f64(),
        read_seconds: read.as_secs_f64(),
        decisions: standing.decisions,
        failures: standing.failures,
        arena_bytes: standing.arena_bytes,
    };
    Ok(Report {
        status,
        limit,
        bound: standing.bound.filter(|_| status != Status::Infeasible),
        solutions: (flags.mode() == Mode::Count).then_some(standing.solutions),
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
        && watch.show(|| Standing::of(solver, objective).line(mode))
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
