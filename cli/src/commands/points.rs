//! A tour or a path through many points, without an edge for each pair.

use secateur::{Outcome, Solver};

use super::visits::Visits;
use crate::args::{GraphFlags, Mode, RunFlags};
use crate::draw::{Marks, Subject};
use crate::measure::Measure;
use crate::model::sums::share_scale;
use crate::output;
use crate::read::{GraphFile, InputError, PointSet};
use crate::report::{Basis, UsedArc};
use crate::run::{self, Failure};
use crate::standing::{BUDGETS, Standing};
use crate::threads::SLICE;
use crate::topics::has_windows;
use crate::total::Total;
use crate::watch::Watch;

/// A trip through fewer points may be no cycle, which the graph's own rules decide.
const FEWEST: usize = 4;

/// Joins a file's points if something needs their edges. The `obstacles` tell whether each does, and what it is called.
pub fn join_for(file: &mut GraphFile, obstacles: &[(bool, &str)]) -> Result<(), InputError> {
    let cause = obstacles.iter().find(|obstacle| obstacle.0 && file.points.is_some());
    cause.map_or(Ok(()), |(_, cause)| file.join_points(cause).and_then(|()| share_scale(file)))
}

/// The same for the flags that all graph commands have, and for what the file asks.
pub fn join_for_flags(file: &mut GraphFile, flags: &GraphFlags, run: &RunFlags) -> Result<(), InputError> {
    let is_set = |budget| run.set.iter().any(|(key, value)| key == budget && *value > 0);
    let obstacles = [
        (run.mode() == Mode::Count, "--count"),
        (run.mode() == Mode::Filter, "--filter"),
        (run.maximize, "--maximize"),
        (!flags.require_arcs.is_empty(), "--require-arcs"),
        (!flags.forbid_arcs.is_empty(), "--forbid-arcs"),
        (!flags.limit.is_empty(), "--limit"),
        (is_set(BUDGETS[0]), BUDGETS[0]),
        (is_set(BUDGETS[1]), BUDGETS[1]),
        (run.why && flags.max_cost.is_some(), "--why"),
        (file.by_node.prize.is_some(), "a trip with prizes"),
        (has_windows(file), "a trip with time windows"),
    ];
    join_for(file, &obstacles)
}

/// The same for the visits of a trip with these ends.
pub fn join_for_visits(file: &mut GraphFile, visits: &Visits, ends: &[u32]) -> Result<(), InputError> {
    if file.points.is_none() {
        return Ok(());
    }
    let obstacles = [
        (!visits.everywhere, "a trip that may leave points out"),
        (visits.clash(ends, file.nodes.len()), "--avoid"),
        (visits.required(file.nodes.len()).len() < FEWEST, "--avoid"),
    ];
    join_for(file, &obstacles)
}

/// Searches until a limit, a proof, or a trip that will do.
fn search(
    solver: &mut Solver,
    begin: impl FnOnce(&mut Solver) -> Result<Outcome, secateur::Error>,
    most: i64,
    (flags, watch): (&RunFlags, &Watch),
) -> Result<Outcome, secateur::Error> {
    let mut work = Standing::of(solver, None).work_left(flags);
    solver.set_option("budget.work", work.min(SLICE))?;
    let mut outcome = begin(solver)?;
    loop {
        let standing = Standing { best: solver.tour_length().ok(), ..Standing::of(solver, None) };
        work = standing.work_left(flags);
        if standing.bound > Some(most) {
            return Ok(Outcome::Infeasible);
        } else if flags.any && standing.best.is_some_and(|best| best <= most) {
            return Ok(Outcome::Feasible);
        } else if outcome != Outcome::Stopped || work == 0 || watch.limit().is_some() {
            return Ok(outcome);
        }
        watch.show(|| standing.line(Mode::Minimize, watch.measure()));
        solver.set_option("budget.work", work.min(SLICE))?;
        outcome = solver.resume()?;
    }
}

/// Where a trip begins and ends. `None` leaves that open.
#[derive(Clone, Copy)]
pub enum Ends {
    Round(Option<u32>),
    Path([Option<u32>; 2]),
}

/// Solves, prints the answer and returns the exit status.
pub fn solve(
    (mut file, set): (GraphFile, PointSet),
    (visits, marks): (&Visits, Marks),
    ends: Ends,
    (flags, run_flags): (&GraphFlags, &RunFlags),
    watch: &Watch,
) -> Result<u8, Failure> {
    let limit = flags
        .max_cost
        .or(file.terms.cost_limit)
        .map(|most| Total::at_most(most).units(file.scale, None, &file));
    let limit = limit.transpose().map_err(|cause| InputError::new("--max-cost", cause))?;
    let most = limit.map_or(i64::MAX, |range| range.hull().map_or(i64::MIN, |hull| hull.1));
    let nodes = visits.required(file.nodes.len());
    let index = |node: u32| nodes.partition_point(|&other| other < node) as u32;
    let own_ends = match ends {
        Ends::Round(start) => [Some(index(start.unwrap_or(0))); 2],
        Ends::Path(ends) => ends.map(|end| end.map(index)),
    };

    let (read, stop) = (watch.elapsed(), || watch.limit().is_some());
    let mut solver = run::solver(run_flags, &stop)?;
    watch.count_in(Measure { scale: file.scale, ..Measure::default() });
    watch.take_over();
    let point = |index: usize| set.points[nodes[index] as usize];
    let begin = |solver: &mut Solver| solver.open_tour(set.ruler, nodes.len(), point, own_ends);
    let outcome = search(&mut solver, begin, most, (run_flags, watch));
    let length = solver.tour_length().ok().filter(|&length| length <= most);
    let mut standing = Standing { has_solution: length.is_some(), ..Standing::of(&solver, None) };
    standing.bound = standing.bound.filter(|_| !run_flags.any);
    let mut report = run::report(standing, run_flags, watch, read, outcome.map_err(Failure::from))?;
    watch.finish();

    // The picture has no other edges than the trip's.
    if length.is_some() {
        let mut order = Vec::from_iter(solver.tour_order()?.map(|index| nodes[index as usize]));
        if matches!(ends, Ends::Round(_)) {
            order.push(order[0]);
            // It leaves by the edge with the lower number.
            if order[1] > order[order.len() - 2] {
                order.reverse();
            }
        }
        (file.tails, file.heads) = (order[..order.len() - 1].to_vec(), order[1..].to_vec());
        file.weights = order.windows(2).map(|leg| set.length([leg[0], leg[1]])).collect();
    }
    let used = |index: usize| {
        let ends @ [from, to] = [file.tails[index], file.heads[index]];
        let (from, to, weight) = (file.nodes.name(from), file.nodes.name(to), file.weights[index]);
        UsedArc { id: set.edge(ends) + 1, index: index as u32, from, to, weight: file.scale.show(weight) }
    };
    report.arcs = length.map(|_| (0..file.tails.len()).map(used).collect());
    report.objective = length.map(|length| file.scale.show(length));
    report.basis = Basis::of(&file);
    Ok(output::deliver(&report, run_flags.json, run_flags.draw.as_ref(), Subject::Graph(&file, &marks)))
}
