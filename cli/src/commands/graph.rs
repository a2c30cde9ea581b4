//! What all graph commands share: their flags in the model, and their answer.

use secateur::{Direction, Graph, Integer, Literal, Solver};

use crate::args::{GraphFlags, Mode, RunFlags};
use crate::draw::{Marks, Subject};
use crate::output;
use crate::range::Range;
use crate::read::{self, GraphFile, InputError, Scale};
use crate::report::{Basis, Decided, Status, UsedArc};
use crate::run::{self, Failure};
use crate::total::Total;
use crate::watch::Watch;
use crate::why::graph::{Requirements, Rule, explain};

/// The solver refuses weights whose absolute values add up to this.
const WEIGHT_LIMIT: u64 = 1 << 62;

/// An arc the way it is used: its index, where it starts and where it ends.
pub type Step = (u32, u32, u32);

/// The part of a command that is its own.
pub trait Shape: Sync {
    /// Posts the constraints, and returns the integers that `--filter` reports beside the cost.
    fn post(
        &self,
        solver: &mut Solver,
        graph: Graph,
        file: &GraphFile,
    ) -> Result<Vec<(&'static str, Integer)>, Failure>;

    /// The same shape without what the user requires of it, which it adds to `requirements`.
    fn relaxed(&self, requirements: &mut Requirements) -> Self;

    /// Whether some nodes are required and others optional.
    fn has_waypoints(&self) -> bool {
        false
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
    fn arrange(&self, file: &GraphFile, chosen: Vec<u32>) -> Vec<Step>;
}

/// The arcs the way the file has them.
pub fn as_listed(file: &GraphFile, arcs: Vec<u32>) -> Vec<Step> {
    arcs.into_iter().map(|arc| (arc, file.tails[arc as usize], file.heads[arc as usize])).collect()
}

pub fn read(flags: &GraphFlags, run_flags: &RunFlags) -> Result<GraphFile, InputError> {
    let mut file = read::graph(&flags.file, flags.format, run_flags.draw.is_some())?;
    file.directed &= !flags.undirected;
    check_sum(&file, "weights", &file.weights)?;
    Ok(file)
}

fn check_sum(file: &GraphFile, what: &str, numbers: &[i64]) -> Result<(), InputError> {
    if numbers.iter().fold(0u64, |sum, number| sum.saturating_add(number.unsigned_abs())) < WEIGHT_LIMIT {
        return Ok(());
    }
    let cause = format!(
        "the {what} are too large to add up; scale them so that their absolute values total less than 2^62"
    );
    Err(InputError::new(&file.name, None, cause))
}

/// A flag that limits the total of a column.
struct Sum<'g> {
    flag: &'static str,
    typed: String,
    units: &'g [i64],
    range: Range,
}

/// The shared flags, checked against the file.
struct Demands<'g> {
    /// Arcs, each with whether it is required or forbidden.
    arcs: Vec<(u32, bool)>,
    sums: Vec<Sum<'g>>,
    basis: Basis<'g>,
}

impl<'g> Demands<'g> {
    fn read(file: &'g GraphFile, flags: &GraphFlags) -> Result<Self, InputError> {
        let mut arcs: Vec<_> = file.fixed_arcs.iter().map(|&arc| (arc, true)).collect();
        for (flag, lists, chosen) in
            [("--require-arcs", &flags.require_arcs, true), ("--forbid-arcs", &flags.forbid_arcs, false)]
        {
            for list in lists {
                arcs.extend(read::arcs(flag, list, file.tails.len())?.into_iter().map(|arc| (arc, chosen)));
            }
        }
        let mut basis = Basis {
            weight_column: file.weight_column.as_deref(),
            ignored_columns: file.unused.iter().map(String::as_str).collect(),
            precision: file.scale.precision(),
            weights: file.weights_are,
        };
        let mut sums = Vec::new();
        let mut add = |flag, typed, units, range: Result<Range, String>| {
            sums.push(Sum {
                flag,
                typed,
                units,
                range: range.map_err(|cause| InputError::new(flag, None, cause))?,
            });
            Ok::<_, InputError>(())
        };
        for (name, total) in &flags.limit {
            let column = file.column(name)?;
            check_sum(file, &format!("values of `{name}`"), column.units)?;
            basis.ignored_columns.retain(|&heading| heading != column.heading);
            basis.precision = basis.precision.max(column.scale.precision());
            add("--limit", format!("{name}={total}"), column.units, total.units(column.scale, file))?;
        }
        if let Some(total) = flags.max_cost.map(Total::at_most) {
            add("--max-cost", total.to_string(), &file.weights, total.units(file.scale, file))?;
        }
        Ok(Self { arcs, sums, basis })
    }

    fn list(&self, requirements: &mut Requirements<'g>) {
        let file = requirements.file;
        requirements.given.push(Rule::Arcs(file.fixed_arcs.clone(), true));
        for &(arc, chosen) in &self.arcs[file.fixed_arcs.len()..] {
            let flag = if chosen { "--require-arcs" } else { "--forbid-arcs" };
            requirements.add(flag, arc + 1, Rule::Arcs(vec![arc], chosen));
        }
        for sum in &self.sums {
            requirements.add(sum.flag, &sum.typed, Rule::Sum(sum.units, sum.range.clone()));
        }
    }
}

pub fn fix(solver: &mut Solver, literal: Literal, value: bool) -> Result<(), secateur::Error> {
    solver.clause([if value { literal } else { !literal }.into()])
}

/// Solves, prints the answer and returns the exit status.
pub fn solve(
    file: &GraphFile,
    shape: &impl Shape,
    flags: &GraphFlags,
    run_flags: &RunFlags,
    watch: &Watch,
) -> Result<u8, Failure> {
    let demands = Demands::read(file, flags)?;
    watch.count_in(file.scale);
    let pause = || watch.wants_pause();
    let mut solver = run::solver(run_flags, &pause)?;
    let (mut graph, mut integers) = (Graph::from_index(0), Vec::new());
    let (mut report, chosen) = run::run(&mut solver, (run_flags, watch), |solver| {
        let direction = if file.directed { Direction::Directed } else { Direction::Undirected };
        graph = solver.graph(direction, file.nodes.len() as u32, &file.tails, &file.heads)?;
        for &(arc, chosen) in &demands.arcs {
            fix(solver, solver.arc(graph, arc)?, chosen)?;
        }
        let (on_cost, others): (Vec<_>, Vec<_>) =
            demands.sums.iter().partition(|sum| sum.units == file.weights);
        for Sum { units, range, .. } in others {
            let sum = solver.weight(graph, units)?;
            range.impose(solver, sum)?;
        }
        let needs_cost = !on_cost.is_empty()
            || run_flags.mode() == Mode::Minimize
            || run_flags.mode() == Mode::Filter
                && (!flags.limit.is_empty() || shape.bounds_free_cost(file.tails.len()));
        // The solver's bounds are lower ones, so the dearest is sought as the cheapest under negated weights.
        let negated = run_flags.maximize.then(|| Vec::from_iter(file.weights.iter().map(|weight| -weight)));
        let weights = negated.as_ref().unwrap_or(&file.weights);
        let cost = needs_cost.then(|| solver.weight(graph, weights)).transpose()?;
        let ranges = on_cost.into_iter().map(|sum| sum.range.clone());
        for (cost, range) in cost.into_iter().cycle().zip(ranges) {
            if run_flags.maximize { range.negated() } else { range }.impose(solver, cost)?;
        }
        integers.extend(cost.map(|cost| ("cost", cost)));
        integers.extend(shape.post(solver, graph, file)?);
        // The bound for such nodes needs to know the direction, which would make a tour count twice.
        if cost.is_some() && shape.has_waypoints() && run_flags.mode() != Mode::Count {
            solver.orientation(graph)?;
        }
        Ok((cost, move |solver: &Solver| solver.chosen_arcs(graph).map(Vec::from_iter)))
    })?;
    if report.status == Status::Filtered {
        report.decided = Some(decided(&solver, graph, file, &integers)?);
    }
    if report.status == Status::Infeasible && run_flags.why {
        drop(solver);
        explain(&mut report, shape, |requirements| demands.list(requirements), (file, run_flags, watch))?;
    }
    watch.finish();
    let used = |(arc, from, to): Step| UsedArc {
        id: arc + 1,
        from: file.nodes.name(from),
        to: file.nodes.name(to),
        weight: file.scale.show(file.weights[arc as usize]),
    };
    report.arcs = chosen.map(|chosen| shape.arrange(file, chosen).into_iter().map(used).collect());
    report.objective =
        report.arcs.as_ref().map(|arcs| file.scale.show(arcs.iter().map(|arc| arc.weight.units).sum()));
    report.basis = demands.basis;
    let mut marks = Marks::default();
    if run_flags.draw.is_some() {
        marks = shape.marks();
        marks.arcs.extend(&demands.arcs);
    }
    Ok(output::deliver(&report, run_flags.json, run_flags.draw.as_ref(), Subject::Graph(file, &marks)))
}

fn decided<'g>(
    solver: &Solver,
    graph: Graph,
    file: &'g GraphFile,
    integers: &[(&'static str, Integer)],
) -> Result<Decided<'g>, secateur::Error> {
    let (mut decided, mut cost) = (Decided::default(), (0, 0));
    for (arc, &weight) in (0..).zip(&file.weights) {
        let state = solver.state(solver.arc(graph, arc)?)?;
        let [least, most] = [weight < 0, weight > 0].map(|open| i64::from(state.unwrap_or(open)) * weight);
        cost = (cost.0 + least, cost.1 + most);
        match state {
            Some(true) => decided.required_arcs.push(arc + 1),
            Some(false) => decided.forbidden_arcs.push(arc + 1),
            None => decided.open_arcs += 1,
        }
    }
    for node in 0..file.nodes.len() as u32 {
        match solver.state(solver.node(graph, node)?)? {
            Some(true) => decided.required_nodes.push(file.nodes.name(node)),
            Some(false) => decided.forbidden_nodes.push(file.nodes.name(node)),
            None => {}
        }
    }
    if !integers.iter().any(|&(name, _)| name == "cost") {
        decided.bounds.push(("cost", (file.scale.show(cost.0), file.scale.show(cost.1))));
    }
    for &(name, integer) in integers {
        let (scale, (least, most)) =
            (if name == "cost" { file.scale } else { Scale::default() }, solver.bounds(integer)?);
        decided.bounds.push((name, (scale.show(least), scale.show(most))));
    }
    Ok(decided)
}
