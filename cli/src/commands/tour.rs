//! `secateur tour`.

use clap::Args;
use secateur::{Graph, Integer, Solver};

use super::graph::{self, Shape, Step};
use super::visits::{VisitFlags, Visits, trace};
use crate::args::{EXIT_STATUS, GraphFlags, NOTATION, RunFlags};
use crate::draw::Marks;
use crate::read::{GraphFile, InputError};
use crate::run::Failure;
use crate::watch::Watch;
use crate::why::graph::{Requirements, Rule};

/// Find one cycle through every node or, with --via, through those nodes and any others
#[derive(Args)]
#[command(after_help = format!("\
Examples:
  A Hamiltonian cycle:
    secateur tour graph.hcp --any
  The cheapest round trip that calls at two places:
    secateur tour roads.csv --via depot,mine

{NOTATION}

{EXIT_STATUS}"))]
pub struct Flags {
    #[command(flatten)]
    visits: VisitFlags,
    #[command(flatten)]
    graph: GraphFlags,
    #[command(flatten)]
    pub run: RunFlags,
}

struct Tour(Visits);

pub fn run(flags: &Flags, watch: &Watch) -> Result<u8, Failure> {
    let file = graph::read(&flags.graph, &flags.run)?;
    let visits = Visits::read(&flags.visits, &file)?;
    if visits.via.is_empty() && !flags.visits.via.is_empty() {
        return Err(InputError::new(
            "--via",
            None,
            "the list is empty; leave the flag out to visit every node",
        )
        .into());
    }
    let tour = Tour(Visits { everywhere: visits.via.is_empty(), ..visits });
    graph::solve(&file, &tour, &flags.graph, &flags.run, watch)
}

impl Shape for Tour {
    fn post(
        &self,
        solver: &mut Solver,
        graph: Graph,
        file: &GraphFile,
    ) -> Result<Vec<(&'static str, Integer)>, Failure> {
        let visit = self.0.post(solver, graph, file.nodes.len())?;
        solver.circuit(graph, visit)?;
        Ok(Vec::new())
    }

    fn has_waypoints(&self) -> bool {
        !self.0.everywhere
    }

    fn relaxed(&self, requirements: &mut Requirements) -> Self {
        requirements.given.push(Rule::SomeNode);
        Self(self.0.relaxed(None, requirements))
    }

    fn marks(&self) -> Marks {
        self.0.marks()
    }

    fn arrange(&self, file: &GraphFile, chosen: Vec<u32>) -> Vec<Step> {
        let first = chosen.iter().map(|&arc| file.tails[arc as usize].min(file.heads[arc as usize])).min();
        trace(file, &chosen, first.unwrap_or(0))
    }
}
