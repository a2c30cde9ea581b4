//! `secateur tour`.

use clap::Args;
use secateur::{Graph, Solver};

use super::graph::{self, Shape};
use super::revisit::{RevisitFlag, stops};
use super::visits::{VisitFlags, Visits, trace};
use super::{input, points};
use crate::args::{EXIT_STATUS, GraphFlags, NOTATION, RunFlags};
use crate::draw::Marks;
use crate::model::network::Network;
use crate::model::{Counts, Step};
use crate::read::GraphFile;
use crate::report::{Report, Status};
use crate::run::Failure;
use crate::topics::Topic;
use crate::watch::Watch;
use crate::why::graph::Requirements;

/// Find one cycle through every node or, with --via, through those nodes and any others
#[derive(Args)]
#[command(after_help = format!("\
Examples:
  The shortest round trip of a table with the columns name, lat and lon, as a map:
    secateur tour towns.csv --draw tour.svg
  The shortest that calls at three places, and may pass a junction twice:
    secateur tour roads.csv --via depot,mine,farm --revisit
  A Hamiltonian cycle:
    secateur tour graph.hcp --any

{NOTATION}

{EXIT_STATUS}"))]
pub struct Flags {
    #[command(flatten)]
    visits: VisitFlags,
    #[command(flatten)]
    revisit: RevisitFlag,
    #[command(flatten)]
    graph: GraphFlags,
    #[command(flatten)]
    pub run: RunFlags,
}

struct Tour {
    visits: Visits,
    /// Where the answer begins, if not at the first of its nodes.
    start: Option<u32>,
    hint: Option<&'static str>,
}

pub fn run(flags: &Flags, watch: &Watch) -> Result<u8, Failure> {
    let trip = input::Trip { has_stops: flags.revisit.revisit, takes_points: true };
    let mut file = input::read_for_trip(&flags.graph, &flags.run, &[Topic::Prizes], trip)?;
    let (visits, start) =
        (Visits::of_round_trips(&flags.visits, &file, flags.revisit.revisit)?, file.terms.depot);
    points::join_for(&mut file, &[(flags.revisit.revisit, "--revisit"), (!visits.via.is_empty(), "--via")])?;
    points::join_for_visits(&mut file, &visits, start.as_slice())?;
    if let Some(set) = file.points.take() {
        let (shared, tour) = ((&flags.graph, &flags.run), Tour { visits, start, hint: None });
        return points::solve(
            (file, set),
            (&tour.visits, tour.marks()),
            points::Ends::Round(start),
            shared,
            watch,
        );
    }
    solve(file, (visits, start), &flags.revisit, (&flags.graph, &flags.run), watch)
}

/// Finds a tour with these visits, which has to pass any start.
pub fn solve(
    mut file: GraphFile,
    (mut visits, start): (Visits, Option<u32>),
    revisit: &RevisitFlag,
    (flags, run): (&GraphFlags, &RunFlags),
    watch: &Watch,
) -> Result<u8, Failure> {
    visits.implied.extend(start);
    let hint = revisit.hint(&file, (&visits, &[]), (flags, run));
    let mut network = revisit.network(&mut file, (&visits, &[]), (flags, run))?;
    let (file, nodes) = (network.file, network.nodes());
    // The search for a conflict drops nodes of `--via`, and needs the short tours that remain.
    let required = if run.why {
        Visits { via: Vec::new(), ..visits.clone() }.required(nodes)
    } else {
        visits.required(nodes)
    };
    if (file.is_distances || revisit.revisit) && required.len() <= 2 {
        network.copy_edges(|ends| required.iter().all(|node| ends.contains(node)));
    }
    if revisit.revisit || file.by_node.prize.is_some() || file.is_distances && nodes == 1 {
        let stops = if revisit.revisit { stops(file, &visits, &[]) } else { (0..nodes as u32).collect() };
        stops
            .into_iter()
            .filter(|stop| required.iter().all(|node| node == stop))
            .for_each(|stop| network.add_stay(stop));
    }
    graph::solve(&network, &Tour { visits, start, hint }, flags, run, watch)
}

impl Shape for Tour {
    fn post(&self, solver: &mut Solver, graph: Graph, network: &Network) -> Result<Counts, Failure> {
        let visit = self.visits.post(solver, graph, network.nodes())?;
        self.visits.post_some(solver, graph, network.nodes())?;
        solver.circuit(graph, visit)?;
        Ok(Vec::new())
    }

    fn has_waypoints(&self) -> bool {
        !self.visits.everywhere
    }

    fn entered_once(&self) -> Option<Vec<u32>> {
        Some(Vec::new())
    }

    fn relaxed(&self, requirements: &mut Requirements) -> Self {
        Self { visits: self.visits.relaxed(None, requirements), ..*self }
    }

    fn marks(&self) -> Marks {
        Marks { terminals: self.start.into_iter().collect(), ..self.visits.marks() }
    }

    fn arrange(&self, network: &Network, chosen: Vec<u32>) -> Vec<Step> {
        let first =
            chosen.iter().map(|&arc| network.tails[arc as usize].min(network.heads[arc as usize])).min();
        trace(network, &chosen, self.start.or(first).unwrap_or(0))
    }

    fn describe<'g>(&self, network: &Network<'g>, steps: Option<&[Step]>, report: &mut Report<'g>) {
        let names = |steps: &[Step]| steps.iter().map(|step| network.file.nodes.name(step.from)).collect();
        report.stops = steps.filter(|_| network.has_legs()).map(names);
        report.hint = self.hint.filter(|_| report.status == Status::Infeasible);
    }
}
