//! `secateur subgraph`.

use clap::Args;
use secateur::{Characteristic, Graph, Relation, Solver};

use super::graph::{self, Shape};
use super::input;
use super::visits::{VisitFlags, Visits};
use crate::args::{EXIT_STATUS, GraphFlags, Mode, NOTATION, RunFlags};
use crate::draw::Marks;
use crate::model::Counts;
use crate::model::network::Network;
use crate::range::Range;
use crate::read::InputError;
use crate::run::Failure;
use crate::topics::pass_over_terminals;
use crate::watch::Watch;
use crate::why::graph::{Requirements, Rule};

/// Choose any arcs, so that they and the nodes that they touch have the given counts
#[derive(Args)]
#[command(after_help = format!("\
Examples:
  The cheapest connected network that serves three places:
    secateur subgraph roads.csv --undirected --ncc 1 --via mill,farm,mine
  The number of ways to choose four arcs with a single sink:
    secateur subgraph roads.csv --narc 4 --nsink 1 --count
  Bounds on all the counts, given two arcs:
    secateur subgraph roads.csv --require-arcs 2,7 --filter

{NOTATION}

{EXIT_STATUS}"))]
pub struct Flags {
    /// The number of arcs
    #[arg(long, value_name = "RANGE", allow_hyphen_values = true)]
    narc: Option<Range>,
    /// The number of nodes
    #[arg(long, value_name = "RANGE", allow_hyphen_values = true)]
    nvertex: Option<Range>,
    /// The number of connected components, with direction ignored
    #[arg(long, value_name = "RANGE", allow_hyphen_values = true)]
    ncc: Option<Range>,
    /// The number of strongly connected components
    #[arg(long, value_name = "RANGE", allow_hyphen_values = true)]
    nscc: Option<Range>,
    /// The number of nodes with no arc out, and so no loop
    #[arg(long, value_name = "RANGE", allow_hyphen_values = true)]
    nsink: Option<Range>,
    /// The number of nodes with no arc in, and so no loop
    #[arg(long, value_name = "RANGE", allow_hyphen_values = true)]
    nsource: Option<Range>,
    #[command(flatten)]
    visits: VisitFlags,
    #[command(flatten)]
    graph: GraphFlags,
    #[command(flatten)]
    pub run: RunFlags,
}

struct Subgraph<'f> {
    /// The characteristics to post, with their names.
    counts: Vec<(&'static str, Characteristic, Option<&'f Range>)>,
    visits: Visits,
}

pub fn run(flags: &Flags, watch: &Watch) -> Result<u8, Failure> {
    let mut file = input::read(&flags.graph, &flags.run, &[])?;
    pass_over_terminals(&mut file);
    let mut counts = vec![
        ("narc", Characteristic::Arcs, flags.narc.as_ref()),
        ("nvertex", Characteristic::Nodes, flags.nvertex.as_ref()),
        ("ncc", Characteristic::Components, flags.ncc.as_ref()),
    ];
    let directed = [
        ("nscc", Characteristic::StrongComponents, flags.nscc.as_ref()),
        ("nsink", Characteristic::Sinks, flags.nsink.as_ref()),
        ("nsource", Characteristic::Sources, flags.nsource.as_ref()),
    ];
    if file.directed {
        counts.extend(directed);
    } else if let Some((name, ..)) = directed.iter().find(|(.., range)| range.is_some()) {
        let cause = "it needs a directed graph, and this one is undirected";
        return Err(InputError::new(&format!("--{name}"), cause).into());
    }
    // Any one of them keeps nodes without an arc out.
    if flags.run.mode() != Mode::Filter {
        let asked = counts.iter().filter(|(.., range)| range.is_some()).count();
        counts.sort_by_key(|(.., range)| range.is_none());
        counts.truncate(asked.max(1));
    }
    let subgraph = Subgraph { counts, visits: Visits::read(&flags.visits, &file)? };
    graph::solve(&Network::of_arcs(&file, &flags.graph)?, &subgraph, &flags.graph, &flags.run, watch)
}

impl Shape for Subgraph<'_> {
    fn post(&self, solver: &mut Solver, graph: Graph, network: &Network) -> Result<Counts, Failure> {
        self.visits.fix(solver, graph)?;
        let most = network.nodes().max(network.tails.len()) as i64;
        let post = |&(name, characteristic, range): &(_, _, Option<&Range>)| {
            let count = solver.integer(0, most)?;
            solver.characteristic(graph, characteristic, Relation::Equal, count)?;
            range.map_or(Ok(()), |range| range.impose(solver, count))?;
            Ok((name, count))
        };
        self.counts.iter().map(post).collect()
    }

    fn relaxed(&self, requirements: &mut Requirements) -> Self {
        for &(name, _, range) in &self.counts {
            if let Some(range) = range {
                requirements.add(&format!("--{name}"), range, Rule::Count(name, range.clone()));
            }
        }
        let counts =
            self.counts.iter().map(|&(name, characteristic, _)| (name, characteristic, None)).collect();
        Self { counts, visits: self.visits.relaxed(None, requirements) }
    }

    fn marks(&self) -> Marks {
        self.visits.marks()
    }
}
