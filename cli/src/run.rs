//! Runs a built model in the chosen mode, within the limits.

use std::alloc::System;
use std::time::Duration;

use secateur::{Effort, ErrorKind, Integer, Outcome, Solver};

use crate::args::{Mode, RunFlags};
use crate::read::InputError;
use crate::report::{Limit, Report, Stats, Status};
use crate::standing::Standing;
use crate::threads::{SLICE, Team};
use crate::warn::warn;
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

/// A solver with the user's options, which stops when `stop` says to.
pub fn solver<'a>(flags: &RunFlags, stop: &'a (dyn Fn() -> bool + Sync)) -> Result<Solver<'a>, InputError> {
    solver_for(flags.mode(), flags, stop)
}

/// The same, for another mode than the user's.
pub fn solver_for<'a>(
    mode: Mode,
    flags: &RunFlags,
    stop: &'a (dyn Fn() -> bool + Sync),
) -> Result<Solver<'a>, InputError> {
    let mut solver = Solver::with_allocator(&System, flags.memory.unwrap_or(usize::MAX));
    solver.set_stop_callback(Some(stop));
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
            .map_err(|error| InputError::new(&format!("--set {key}"), error.to_string()))?;
    }
    Ok(solver)
}

/// Builds the model, and then seals and runs it. `build` returns the objective, and a way to read a solution. The
/// solver keeps the filtered state; the report has the rest.
pub fn run<'g, S: Send, R: Fn(&Solver) -> Result<S, secateur::Error> + Sync>(
    solver: &mut Solver,
    (flags, watch): (&RunFlags, &Watch),
    build: impl FnOnce(&mut Solver) -> Result<(Option<Integer>, R), Failure>,
) -> Result<(Report<'g>, Option<S>), Failure> {
    let read = watch.elapsed();
    let (objective, reader) = match build(solver).and_then(|built| Ok(solver.seal().map(|()| built)?)) {
        Ok(built) => built,
        Err(failure) => {
            return Ok((report(Standing::of(solver, None), flags, watch, read, Err(failure))?, None));
        }
    };
    watch.take_over();
    let objective = objective.filter(|_| flags.mode() == Mode::Minimize);
    let (outcome, mut standing, solution) = if flags.mode() == Mode::Filter {
        (filter(solver, flags, watch), Standing::of(solver, None), None)
    } else {
        Team::new(flags, watch, objective, &reader).search(solver)
    };
    let floor = objective.and_then(|objective| solver.bounds(objective).ok()).map(|bounds| bounds.0);
    standing.bound = standing.bound.or(floor);
    Ok((report(standing, flags, watch, read, outcome.map_err(Failure::from))?, solution))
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
        bound: standing
            .bound
            .filter(|_| status != Status::Infeasible)
            .map(|bound| watch.measure().show(bound)),
        maximizes: watch.measure().is_negated,
        solutions: (flags.mode() == Mode::Count).then_some(standing.solutions),
        stats,
        ..Report::default()
    })
}

/// Propagates in slices, for the progress line.
fn filter(solver: &mut Solver, flags: &RunFlags, watch: &Watch) -> Result<Outcome, secateur::Error> {
    let mut work = Standing::of(solver, None).work_left(flags);
    loop {
        solver.set_option("budget.work", work.clamp(1, SLICE))?;
        let outcome = solver.propagate(Effort::Full)?;
        let standing = Standing::of(solver, None);
        work = standing.work_left(flags);
        if outcome != Outcome::Stopped || work == 0 || watch.limit().is_some() {
            return Ok(outcome);
        }
        watch.show(|| standing.line(Mode::Filter, watch.measure()));
    }
}
