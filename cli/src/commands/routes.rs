//! `secateur routes`.

use clap::Args;
use secateur::{Graph, Solver};

use super::graph::{self, Shape};
use super::input;
use super::revisit::RevisitFlag;
use super::visits::{VisitFlags, Visits};
use crate::args::{EXIT_STATUS, GraphFlags, NOTATION, RunFlags, at_least};
use crate::draw::Marks;
use crate::model::loads::Loads;
use crate::model::network::Network;
use crate::model::travel::TimeFlags;
use crate::model::windows::Windows;
use crate::model::{Counts, Step};
use crate::range::Range;
use crate::read::{Decimal, InputError};
use crate::report::{Report, Status};
use crate::run::Failure;
use crate::topics::{Topic, about};
use crate::watch::Watch;
use crate::why::graph::{Requirements, Rule};
use crate::wording::counted;

/// Serve every node, or the --via nodes, by round trips from a depot
#[derive(Args)]
#[command(after_help = format!("\
Examples:
  Up to three vans, for a table with the columns name, x, y and demand:
    secateur routes shops.csv --depot bakery --capacity 40 --vehicles 3
  The same on roads, with the demands in a table of their own:
    secateur routes roads.csv --nodes orders.csv --depot depot --capacity 40 --revisit
  A file of CVRPLIB, which names its depot and its capacity:
    secateur routes city.vrp --time-limit 10

{NOTATION}

{EXIT_STATUS}"))]
pub struct Flags {
    /// Where each trip starts and ends [default: the file's]
    #[arg(long, value_name = "NODE", allow_negative_numbers = true)]
    depot: Option<String>,
    /// The most that the demands of a trip may add up to [default: the file's]
    #[arg(long, value_name = "C")]
    capacity: Option<Decimal>,
    /// The most trips [default: the file's, or any number]
    #[arg(long, value_name = "N", value_parser = |text: &str| at_least(0, text), allow_negative_numbers = true)]
    vehicles: Option<u32>,
    #[command(flatten)]
    visits: VisitFlags,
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
struct Routes {
    depot: u32,
    vehicles: Option<u32>,
    visits: Visits,
    loads: Option<Loads>,
    windows: Option<Windows>,
    hint: Option<&'static str>,
}

pub fn run(flags: &Flags, watch: &Watch) -> Result<u8, Failure> {
    let obeyed = [Topic::Demands, Topic::Windows, Topic::Prizes];
    let trip = input::Trip { has_stops: flags.revisit.revisit, takes_points: false };
    let mut file = input::read_for_trip(&flags.graph, &flags.run, &obeyed, trip)?;
    let depot = file.node_of_flag("--depot", flags.depot.as_deref())?.or(file.terms.depot);
    let depot =
        depot.ok_or_else(|| InputError::new("routes", "name the node where trips start, by --depot"))?;
    let loads = Loads::read(&file, flags.capacity)?;
    if loads.as_ref().is_some_and(|loads| loads.demands[depot as usize] != 0) {
        return Err(about(&file, depot, "is the depot, and has a demand; make that 0").into());
    }
    // The limit of an OPLib file is for one trip.
    let vehicles = flags.vehicles.or(file.terms.vehicles).or(file.terms.cost_limit.map(|_| 1));
    let mut visits = Visits::of_round_trips(&flags.visits, &file, flags.revisit.revisit)?;
    visits.implied.push(depot);
    let hint = flags
        .revisit
        .hint(&file, (&visits, &[depot]), (&flags.graph, &flags.run))
        .filter(|_| flags.times.travel_time.is_none());
    let mut network = flags.revisit.network(&mut file, (&visits, &[]), (&flags.graph, &flags.run))?;
    network.direct();
    let windows = Windows::read(&network, depot, &flags.times, &flags.run)?;
    let routes = Routes { depot, vehicles, visits, loads, windows, hint };
    graph::solve(&network, &routes, &flags.graph, &flags.run, watch)
}

impl Routes {
    /// The fewest trips that can carry what has to be served.
    fn fewest(&self, loads: &Loads, nodes: usize) -> i64 {
        let total: i64 =
            self.visits.required(nodes).into_iter().map(|node| loads.demands[node as usize]).sum();
        total.unsigned_abs().div_ceil(loads.capacity.max(1).unsigned_abs()) as i64
    }

    /// Why there is no solution, if the demands alone show it.
    fn blame(&self, network: &Network) -> Option<String> {
        let loads = self.loads.as_ref()?;
        loads.blame(network.file, self.visits.required(network.nodes()).into_iter()).or_else(|| {
            let (fewest, vehicles) = (self.fewest(loads, network.nodes()), self.vehicles?);
            (fewest > vehicles.into()).then(|| {
                let fewest = counted(fewest, "trip");
                format!("the demands take at least {fewest} of {}, but the most is {vehicles}", loads.given)
            })
        })
    }
}

impl Shape for Routes {
    fn post(&self, solver: &mut Solver, graph: Graph, network: &Network) -> Result<Counts, Failure> {
        let visit = self.visits.post(solver, graph, network.nodes())?;
        let count =
            solver.integer(0, self.vehicles.unwrap_or(u32::MAX).min(network.nodes() as u32 - 1).into())?;
        solver.routes(graph, visit, self.depot, count)?;
        if let Some(loads) = &self.loads {
            loads.post_on_routes(solver, (graph, network), (self.depot, count))?;
        }
        if let Some(windows) = &self.windows {
            windows.post_on_routes(solver, graph, network)?;
        }
        Ok(vec![("routes", count)])
    }

    fn entered_once(&self) -> Option<Vec<u32>> {
        Some(vec![self.depot])
    }

    fn relaxed(&self, requirements: &mut Requirements) -> Self {
        if let Some(most) = self.vehicles {
            requirements.add(
                "--vehicles",
                most,
                Rule::Count("routes", Range::default().within(0, most.into())),
            );
        }
        if let Some(loads) = &self.loads {
            requirements.add("--capacity", loads.given, Rule::RouteLoads(loads.clone(), self.depot));
        }
        requirements.add_windows(self.windows.as_ref());
        Self { depot: self.depot, visits: self.visits.relaxed(None, requirements), ..Self::default() }
    }

    fn marks(&self) -> Marks {
        Marks { terminals: vec![self.depot], ..self.visits.marks() }
    }

    fn arrange(&self, network: &Network, chosen: Vec<u32>) -> Vec<Step> {
        let (steps, mut exits) = (network.as_listed(chosen), vec![None; network.nodes()]);
        steps
            .iter()
            .filter(|step| step.from != self.depot)
            .for_each(|&step| exits[step.from as usize] = Some(step));
        let trip = |&first: &Step| std::iter::successors(Some(first), |step| exits[step.to as usize]);
        steps.iter().filter(|step| step.from == self.depot).flat_map(trip).collect()
    }

    fn describe<'g>(&self, network: &Network<'g>, steps: Option<&[Step]>, report: &mut Report<'g>) {
        let stops = |trip: &[Step]| trip.iter().map(|step| network.file.nodes.name(step.from)).collect();
        report.routes =
            steps.map(|steps| steps.split_inclusive(|step| step.to == self.depot).map(stops).collect());
        self.windows.iter().for_each(|windows| windows.describe(network.file, steps, report));
        if report.status == Status::Infeasible {
            report.reason = self.blame(network);
            report.hint = self.hint.filter(|_| report.reason.is_none());
        }
    }
}
