//! `secateur path`.

use std::path::PathBuf;

use clap::Args;
use secateur::{Graph, Solver};

use super::graph::{self, Shape};
use super::revisit::{RevisitFlag, stops};
use super::visits::{VisitFlags, Visits, trace};
use super::{input, points, tour};
use crate::args::{EXIT_STATUS, GraphFlags, Mode, NOTATION, RunFlags};
use crate::draw::Marks;
use crate::model::network::Network;
use crate::model::travel::TimeFlags;
use crate::model::windows::Windows;
use crate::model::{Counts, Step};
use crate::read::{self, GraphFile, InputError};
use crate::report::{Report, Status};
use crate::run::Failure;
use crate::topics::{Topic, about, has_windows};
use crate::watch::Watch;
use crate::why::graph::{Requirements, Rule};

/// Find a path that repeats no node
#[derive(Args)]
#[command(after_help = format!("\
Examples:
  The cheapest way from `depot` to `mine` that takes 10 minutes at most:
    secateur path roads.csv --from depot --to mine --limit minutes=..10
  A way that calls at two places and keeps out of a third:
    secateur path roads.csv --from depot --to mine --via farm,dock --avoid mill
  A Hamiltonian path, with any ends:
    secateur path graph.col --all-nodes --any

{NOTATION}

{EXIT_STATUS}"))]
pub struct Flags {
    /// The first node
    #[arg(long, value_name = "NODE", allow_negative_numbers = true)]
    from: Option<String>,
    /// The last node
    #[arg(long, value_name = "NODE", allow_negative_numbers = true)]
    to: Option<String>,
    #[command(flatten)]
    visits: VisitFlags,
    /// Visit every node that is not avoided; the ends may then be left open
    #[arg(long)]
    all_nodes: bool,
    /// Rows a,b: where both are on the path, a comes first
    #[arg(long, value_name = "FILE")]
    before: Option<PathBuf>,
    #[command(flatten)]
    revisit: RevisitFlag,
    #[command(flatten)]
    times: TimeFlags,
    #[command(flatten)]
    graph: GraphFlags,
    #[command(flatten)]
    pub run: RunFlags,
}

#[derive(Default)]
struct Path {
    from: Option<u32>,
    to: Option<u32>,
    visits: Visits,
    before: Vec<(u32, u32)>,
    /// Those two as the flags give them.
    asked: (Visits, Vec<(u32, u32)>),
    /// Whether a path and its reverse would both be counted.
    counts_twice: bool,
    windows: Option<Windows>,
    hint: Option<&'static str>,
}

pub fn run(flags: &Flags, watch: &Watch) -> Result<u8, Failure> {
    let obeyed = [Topic::Windows, Topic::Prizes, Topic::Precedences];
    let trip = input::Trip { has_stops: false, takes_points: flags.all_nodes };
    let mut file = input::read_for_trip(&flags.graph, &flags.run, &obeyed, trip)?;
    let (mut path, shared) = (Path::read(flags, &file)?, (&flags.graph, &flags.run));
    let ends: Vec<_> = path.from.into_iter().chain(path.to).collect();
    let obstacles = [
        (flags.revisit.revisit, "--revisit"),
        (flags.before.is_some(), "--before"),
        (path.from.is_some() && path.from == path.to, "a path to its own start"),
    ];
    points::join_for(&mut file, &obstacles)?;
    points::join_for_visits(&mut file, &path.visits, &ends)?;
    if let Some(set) = file.points.take() {
        flags.times.refuse_without_windows()?;
        let ends = points::Ends::Path([path.from, path.to]);
        return points::solve((file, set), (&path.visits, path.marks()), ends, shared, watch);
    }
    if flags.revisit.revisit {
        let stops = stops(&file, &path.visits, &ends);
        let mut ordered = path.before.iter().flat_map(|&(a, b)| [a, b]);
        if let Some(node) = ordered.find(|node| stops.binary_search(node).is_err()) {
            let cause = "is in an order, which --revisit keeps among stops; add it to --via";
            return Err(about(&file, node, cause).into());
        }
        if path.from.is_some() && path.from == path.to {
            if !path.before.is_empty() || has_windows(&file) {
                let cause = "a way back to its start cannot have an order; for time windows, use `routes --vehicles 1`";
                return Err(InputError::new("--to", cause).into());
            }
            return tour::solve(file, (path.visits, path.from), &flags.revisit, shared, watch);
        }
    }
    path.hint =
        flags.revisit.hint(&file, (&path.visits, &ends), shared).filter(|_| path.visits.has_required());
    let mut network = flags.revisit.network(&mut file, (&path.visits, &ends), shared)?;
    if has_windows(network.file) {
        network.direct();
    }
    path.windows = Windows::read(&network, path.from.unwrap_or(0), &flags.times, &flags.run)?;
    graph::solve(&network, &path, &flags.graph, &flags.run, watch)
}

impl Path {
    fn read(flags: &Flags, file: &GraphFile) -> Result<Self, InputError> {
        // An SOP file asks for a path from its first node to its last, through all.
        let is_ordered = file.precedences.is_some();
        let from = file.node_of_flag("--from", flags.from.as_deref())?.or(is_ordered.then_some(0));
        let last = file.nodes.len() as u32 - 1;
        let to = file.node_of_flag("--to", flags.to.as_deref())?.or(is_ordered.then_some(last));
        let mut visits = Visits::read(&flags.visits, file)?;
        if flags.all_nodes || is_ordered {
            visits = visits.with_all(file);
        } else if from.and(to).is_none() {
            return Err(InputError::new("path", "give both --from and --to, or else --all-nodes"));
        }
        if flags.before.is_some() && from.is_none() {
            return Err(InputError::new("--before", "an order needs a start; give --from too"));
        }
        if has_windows(file) && from.is_none() {
            return Err(InputError::new("path", "time windows need a start; give --from"));
        }
        let mut before =
            flags.before.as_ref().map(|path| read::pairs(path, file)).transpose()?.unwrap_or_default();
        let asked = (visits.clone(), before.clone());
        before.extend(file.precedences.iter().flatten());
        // No node comes before itself, so such a one cannot be on the path.
        let impossible: Vec<_> = before.extract_if(.., |(a, b)| a == b).map(|(node, _)| node).collect();
        visits.via.extend(impossible.iter().filter(|node| visits.everywhere && !visits.avoid.contains(node)));
        visits.avoid.extend(impossible);
        let counts_twice = flags.run.mode() == Mode::Count && !file.directed && from.or(to).is_none();
        Ok(Self { from, to, visits, before, asked, counts_twice, ..Self::default() })
    }
}

impl Shape for Path {
    fn post(&self, solver: &mut Solver, graph: Graph, network: &Network) -> Result<Counts, Failure> {
        let visit = self.visits.post(solver, graph, network.nodes())?;
        let (start, end) = solver.path(graph, visit, self.from.as_slice(), self.to.as_slice())?;
        if self.counts_twice {
            solver.linear([], [(start, 1), (end, -1)], i64::MIN, 0)?;
        }
        if !self.before.is_empty() {
            solver.precedences(graph, self.before.iter().copied())?;
        }
        self.windows.iter().try_for_each(|windows| windows.post(solver, graph, network).map(drop))?;
        Ok(Vec::new())
    }

    fn has_waypoints(&self) -> bool {
        !self.visits.everywhere && self.visits.has_required()
    }

    fn entered_once(&self) -> Option<Vec<u32>> {
        self.from.map(|start| vec![start])
    }

    fn relaxed(&self, requirements: &mut Requirements) -> Self {
        let (asked, rows) = &self.asked;
        let of_file = requirements.network.file.precedences.as_ref();
        let flag = (of_file.is_none() && self.from.and(self.to).is_some()).then_some("--all-nodes");
        let visits = asked.relaxed(flag, requirements);
        for &(a, b) in rows {
            requirements.add("--before", requirements.names(&[a, b]), Rule::Before(a, b));
        }
        let (impossible, before): (Vec<_>, _) = of_file.into_iter().flatten().partition(|(a, b)| a == b);
        requirements.given.extend(impossible.into_iter().map(|(a, b)| Rule::Before(a, b)));
        requirements.add_windows(self.windows.as_ref());
        Self { from: self.from, to: self.to, visits, before, ..Self::default() }
    }

    fn marks(&self) -> Marks {
        Marks { terminals: self.from.into_iter().chain(self.to).collect(), ..self.visits.marks() }
    }

    fn arrange(&self, network: &Network, chosen: Vec<u32>) -> Vec<Step> {
        // The start has one arc, which leaves it.
        let mut balance = vec![0i8; network.nodes()];
        for &arc in &chosen {
            balance[network.tails[arc as usize] as usize] += 1;
            balance[network.heads[arc as usize] as usize] += if network.directed { -1 } else { 1 };
        }
        let open_start = (0..).zip(balance).find(|&(node, balance)| balance == 1 && Some(node) != self.to);
        trace(network, &chosen, self.from.or(open_start.map(|(node, _)| node)).unwrap_or(0))
    }

    fn describe<'g>(&self, network: &Network<'g>, steps: Option<&[Step]>, report: &mut Report<'g>) {
        let names = |steps: &[Step]| {
            let stops = steps.iter().map(|step| step.from).chain(steps.last().map(|step| step.to));
            stops.map(|stop| network.file.nodes.name(stop)).collect()
        };
        report.stops = steps.filter(|_| network.has_legs()).map(names);
        report.hint = self.hint.filter(|_| report.status == Status::Infeasible);
        self.windows.iter().for_each(|windows| windows.describe(network.file, steps, report));
    }
}
