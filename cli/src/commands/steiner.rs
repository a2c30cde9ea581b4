//! `secateur steiner`.

use clap::Args;
use secateur::{Degree, Graph, Solver};

use super::degrees;
use super::graph::{self, Shape, fix};
use super::input;
use super::visits::{VisitFlags, Visits};
use crate::args::{EXIT_STATUS, GraphFlags, NOTATION, RunFlags};
use crate::draw::Marks;
use crate::model::Counts;
use crate::model::network::Network;
use crate::read::InputError;
use crate::run::Failure;
use crate::topics::Topic;
use crate::watch::Watch;
use crate::why::graph::Requirements;

/// Join the --via nodes, or the file's terminals, by the cheapest tree. Without a root, each arc is an edge
#[derive(Args)]
#[command(after_help = format!("\
Examples:
  The cheapest tree for the terminals of a SteinLib file:
    secateur steiner graph.stp
  The cheapest one that joins three places and keeps clear of a fourth:
    secateur steiner roads.csv --via mill,dock,mine --avoid farm

{NOTATION}

{EXIT_STATUS}"))]
pub struct Flags {
    /// Keep the arcs' direction, and let them lead away from this node [default: the file's]
    #[arg(long, value_name = "NODE", allow_negative_numbers = true)]
    root: Option<String>,
    #[command(flatten)]
    visits: VisitFlags,
    #[command(flatten)]
    graph: GraphFlags,
    #[command(flatten)]
    pub run: RunFlags,
}

struct Steiner {
    visits: Visits,
    root: Option<u32>,
}

pub fn run(flags: &Flags, watch: &Watch) -> Result<u8, Failure> {
    let mut file = input::read(&flags.graph, &flags.run, &[Topic::Prizes, Topic::Degrees])?;
    let root = file.node_of_flag("--root", flags.root.as_deref())?.or(file.terms.root);
    if root.is_none() {
        input::drop_direction(&mut file, "name the node that the arcs lead from by --root")?;
    }
    let mut visits = Visits::read(&flags.visits, &file)?;
    if flags.visits.via.is_empty() {
        visits.via.clone_from(&file.terminals);
    }
    if visits.via.is_empty() && file.by_node.prize.is_none() {
        let (source, cause) = match flags.visits.via[..] {
            [] => (file.name.as_str(), "the file names no terminal; give the nodes to join by --via"),
            _ => ("--via", "the list is empty; a tree needs a terminal"),
        };
        return Err(InputError::new(source, cause).into());
    }
    visits.implied.extend(root);
    let network = Network::of_arcs(&file, &flags.graph)?;
    graph::solve(&network, &Steiner { visits, root }, &flags.graph, &flags.run, watch)
}

impl Shape for Steiner {
    fn post(&self, solver: &mut Solver, graph: Graph, network: &Network) -> Result<Counts, Failure> {
        self.visits.fix(solver, graph)?;
        self.visits.post_some(solver, graph, network.nodes())?;
        match self.root.filter(|_| network.directed) {
            None => solver.steiner_tree(graph)?,
            Some(root) => {
                for (arc, (&tail, &head)) in (0..).zip(network.tails.iter().zip(network.heads.iter())) {
                    if head == tail || head == root {
                        fix(solver, solver.arc(graph, arc)?, false)?;
                    }
                }
                solver.reachable(graph, root)?;
                solver.degree_limits(graph, Degree::In, &[0], &[1])?;
            }
        }
        degrees::limit_by_file(solver, graph, network.file)?;
        Ok(Vec::new())
    }

    fn relaxed(&self, requirements: &mut Requirements) -> Self {
        Self { visits: self.visits.relaxed(None, requirements), ..*self }
    }

    fn marks(&self) -> Marks {
        Marks { terminals: self.visits.via.iter().copied().chain(self.root).collect(), ..self.visits.marks() }
    }
}
