//! What all graph commands share: their flags in the model, and their answer.

use secateur::{Graph, Literal, Solver};

use super::findings::{Posted, decided, prizes};
use crate::args::{GraphFlags, Mode, RunFlags};
use crate::draw::{Marks, Subject};
use crate::model::network::Network;
use crate::model::sums::{Sum, check_sum};
use crate::model::{Counts, Step};
use crate::output;
use crate::range::Range;
use crate::read::InputError;
use crate::report::{Basis, Report, Status, UsedArc};
use crate::run::{self, Failure};
use crate::total::Total;
use crate::watch::Watch;
use crate::why::graph::{Requirements, Rule, explain};

/// The part of a command that is its own.
pub trait Shape: Sync {
    /// Posts the constraints, and returns the integers that `--filter` reports beside the cost.
    fn post(&self, solver: &mut Solver, graph: Graph, network: &Network) -> Result<Counts, Failure>;

    /// The same shape without what the user requires of it, which it adds to `requirements`.
    fn relaxed(&self, requirements: &mut Requirements) -> Self;

    /// Whether some nodes are required and others optional.
    fn has_waypoints(&self) -> bool {
        false
    }

    /// If one arc enters each chosen node but a few that are always chosen, those few.
    fn entered_once(&self) -> Option<Vec<u32>> {
        None
    }

    /// Whether it bounds a cost that is neither limited nor minimised, on so many arcs.
    fn bounds_free_cost(&self, _arcs: usize) -> bool {
        true
    }

    /// What it asks of single arcs and nodes, for a picture.
    fn marks(&self) -> Marks {
        Marks::default()
    }

    /// Orients and orders the arcs of a solution.
    fn arrange(&self, network: &Network, chosen: Vec<u32>) -> Vec<Step> {
        network.as_listed(chosen)
    }

    /// Adds what only it knows to a report, which has a solution if there are `steps`.
    fn describe<'g>(&self, _network: &Network<'g>, _steps: Option<&[Step]>, _report: &mut Report<'g>) {}
}

/// A flag that limits a sum.
struct Limited<'n> {
    flag: &'static str,
    typed: String,
    sum: Sum<'n>,
    range: Range,
}

/// `--limit` and `--max-cost`. `basis` learns which columns they use.
fn limits<'n>(
    network: &'n Network,
    flags: &GraphFlags,
    basis: &mut Basis,
) -> Result<Vec<Limited<'n>>, InputError> {
    let (file, mut limits) = (network.file, Vec::new());
    let range = |flag, total: &Total, scale, values| {
        total.units(scale, values, file).map_err(|cause| InputError::new(flag, cause))
    };
    for (name, total) in &flags.limit {
        let (sum, scale, values) = if file.is_weight_column(name) {
            (Sum::weight(network), file.scale, &file.weights[..])
        } else {
            let column = file.column(name)?;
            check_sum(file, &format!("values of `{name}`"), column.units.iter().copied())?;
            basis.ignored_columns.retain(|&heading| heading != column.heading);
            basis.precision = basis.precision.max(column.scale.precision());
            (Sum::of_arcs(network.column(column.units), column.scale), column.scale, column.units)
        };
        limits.push(Limited {
            flag: "--limit",
            typed: format!("{name}={total}"),
            sum,
            range: range("--limit", total, scale, Some(values))?,
        });
    }
    if let Some(total) = flags.max_cost.or(file.terms.cost_limit).map(Total::at_most) {
        let (flag, sum) = ("--max-cost", Sum::cost(network));
        let range = range(flag, &total, file.scale, (!sum.has_nodes()).then_some(&file.weights))?;
        limits.push(Limited { flag, typed: total.to_string(), sum, range });
    }
    Ok(limits)
}

pub fn fix(solver: &mut Solver, literal: Literal, value: bool) -> Result<(), secateur::Error> {
    solver.clause([if value { literal } else { !literal }.into()])
}

/// What a run asks of a network, beside the shape.
struct Question<'n> {
    network: &'n Network<'n>,
    objective: Sum<'n>,
    maximizes: bool,
    limits: Vec<Limited<'n>>,
    mode: Mode,
}

impl Question<'_> {
    /// Whether the objective has to be posted, though nothing limits it.
    fn shows_objective(&self, shape: &impl Shape) -> bool {
        match self.mode {
            Mode::Minimize => true,
            Mode::Filter => {
                !self.limits.is_empty()
                    || self.objective.has_nodes()
                    || shape.bounds_free_cost(self.network.tails.len())
            }
            Mode::Any | Mode::Count => false,
        }
    }

    fn post(&self, solver: &mut Solver, shape: &impl Shape) -> Result<Posted, Failure> {
        let Self { network, objective, mode, .. } = self;
        let graph = network.post(solver, &[])?;
        network.asked.iter().try_for_each(|&asked| network.fix(solver, graph, asked, None))?;
        let (on_objective, others): (Vec<_>, Vec<_>) =
            self.limits.iter().partition(|limit| limit.sum == *objective);
        for limit in others {
            let (integer, measure) = limit.sum.post(solver, graph, false)?;
            measure.impose(solver, integer, &limit.range, None)?;
        }
        let is_needed = !on_objective.is_empty() || self.shows_objective(shape);
        // An orientation would make a tour count twice.
        let may_orient = *mode != Mode::Count;
        let trip = shape.entered_once().filter(|_| is_needed && may_orient && objective.has_nodes());
        let mut posted = (is_needed && trip.is_none())
            .then(|| objective.post(solver, graph, self.maximizes))
            .transpose()?;
        let counts = shape.post(solver, graph, network)?;
        if let Some(given) = trip {
            posted = Some(objective.post_on_trip(solver, (graph, network), &given, self.maximizes)?);
        }
        if let Some((integer, measure)) = posted {
            on_objective.iter().try_for_each(|limit| measure.impose(solver, integer, &limit.range, None))?;
            // The bound for such nodes needs to know the direction.
            if shape.has_waypoints() && may_orient {
                solver.orientation(graph)?;
            }
        }
        Ok(Posted { graph, objective: posted, counts })
    }
}

/// Solves, prints the answer and returns the exit status.
pub fn solve(
    network: &Network,
    shape: &impl Shape,
    flags: &GraphFlags,
    run_flags: &RunFlags,
    watch: &Watch,
) -> Result<u8, Failure> {
    let (file, seeks_prizes) = (network.file, network.file.terms.seeks_prizes);
    let mut basis = Basis::of(file);
    let question = Question {
        network,
        objective: if seeks_prizes { Sum::prizes(file) } else { Sum::cost(network) },
        maximizes: seeks_prizes || run_flags.maximize,
        limits: limits(network, flags, &mut basis)?,
        mode: run_flags.mode(),
    };
    let stop = || watch.limit().is_some();
    let mut solver = run::solver(run_flags, &stop)?;
    let mut model = None;
    let (mut report, chosen) = run::run(&mut solver, (run_flags, watch), |solver| {
        let &mut Posted { graph, objective, .. } = model.insert(question.post(solver, shape)?);
        objective.iter().for_each(|&(_, measure)| watch.count_in(measure));
        let nodes = if question.objective.has_nodes() { network.nodes() as u32 } else { 0 };
        let read = move |solver: &Solver| {
            let mut chosen = Vec::new();
            for node in 0..nodes {
                chosen.extend(solver.is_true(solver.node(graph, node)?)?.then_some(node));
            }
            Ok((Vec::from_iter(solver.chosen_arcs(graph)?), chosen))
        };
        Ok((objective.map(|(integer, _)| integer), read))
    })?;
    if let Some(model) = model.filter(|_| report.status == Status::Filtered) {
        report.decided = Some(decided(&solver, network, model)?);
    }
    if report.status == Status::Infeasible && run_flags.why {
        drop(solver);
        let mut requirements = Requirements::new(network);
        let bare = shape.relaxed(&mut requirements);
        for &(arc, chosen) in &network.asked {
            let flag = if chosen { "--require-arcs" } else { "--forbid-arcs" };
            requirements.add(flag, arc + 1, Rule::FileArc(arc, chosen));
        }
        for Limited { flag, typed, sum, range } in &question.limits {
            requirements.add(flag, typed, Rule::Sum(sum, range.clone()));
        }
        let post = |solver: &mut Solver, graph| bare.post(solver, graph, network);
        explain(&mut report, (&post, shape.has_waypoints()), &requirements, (run_flags, watch))?;
    }
    watch.finish();
    report.basis = basis;
    let solution = chosen.map(|(arcs, nodes)| (shape.arrange(network, arcs), nodes));
    if let Some((steps, nodes)) = &solution {
        let used = |Step { arc, from, to }| UsedArc {
            id: u64::from(arc) + 1,
            index: arc,
            from: file.nodes.name(from),
            to: file.nodes.name(to),
            weight: file.scale.show(file.weights[arc as usize]),
        };
        report.arcs = Some(network.expand(steps).into_iter().map(used).collect());
        report.objective = Some(file.scale.show(question.objective.value(steps, nodes)));
        report.prizes = prizes(network, steps, nodes);
    }
    shape.describe(network, solution.as_ref().map(|(steps, _)| &steps[..]), &mut report);
    let mut marks = Marks::default();
    if run_flags.draw.is_some() {
        marks = shape.marks();
        marks
            .arcs
            .extend(file.fixed_arcs.iter().map(|&arc| (arc, true)).chain(network.asked.iter().copied()));
    }
    Ok(output::deliver(&report, run_flags.json, run_flags.draw.as_ref(), Subject::Graph(file, &marks)))
}
