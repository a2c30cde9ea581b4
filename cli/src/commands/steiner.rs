//! `secateur steiner`.

use clap::Args;
use secateur::{Graph, Integer, Solver};

use super::graph::{self, Shape, Step};
use super::visits::{VisitFlags, Visits};
use crate::args::{EXIT_STATUS, GraphFlags, NOTATION, RunFlags};
use crate::draw::Marks;
use crate::read::{GraphFile, InputError};
use crate::run::Failure;
use crate::watch::Watch;
use crate::why::graph::{Requirements, Rule};

/// Join the --via nodes, or the file's terminals, by the cheapest tree. Each arc is taken as an edge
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
    #[command(flatten)]
    visits: VisitFlags,
    #[command(flatten)]
    graph: GraphFlags,
    #[command(flatten)]
    pub run: RunFlags,
}

struct Steiner(Visits);

pub fn run(flags: &Flags, watch: &Watch) -> Result<u8, Failure> {
    let mut file = graph::read(&flags.graph, &flags.run)?;
    file.directed = false;
    let mut visits = Visits::read(&flags.visits, &file)?;
    if flags.visits.via.is_empty() {
        visits.via.clone_from(&file.terminals);
    }
    if visits.via.is_empty() {
        let (source, cause) = match flags.visits.via[..] {
            [] => (file.name.as_str(), "the file names no terminal; give the nodes to join by --via"),
            _ => ("--via", "the list is empty; a tree needs a terminal"),
        };
        return Err(InputError::new(source, None, cause).into());
    }
    let answer = graph::solve(&file, &Steiner(visits), &flags.graph, &flags.run, watch)?;
    watch.finish();
    Ok(answer.deliver(&flags.run))
}

impl Shape for Steiner {
    fn post(
        &self,
        solver: &mut Solver,
        graph: Graph,
        _: &GraphFile,
    ) -> Result<Vec<(&'static str, Integer)>, Failure> {
        self.0.fix(solver, graph)?;
        solver.steiner_tree(graph)?;
        Ok(Vec::new())
    }

    fn relaxed(&self, requirements: &mut Requirements) -> Self {
        requirements.given.push(Rule::SomeNode);
        Self(self.0.relaxed(None, requirements))
    }

    fn marks(&self) -> Marks {
        Marks { terminals: self.0.via.clone(), ..self.0.marks() }
    }

    fn arrange(&self, file: &GraphFile, chosen: Vec<u32>) -> Vec<Step> {
        graph::as_listed(file, chosen)
    }
}
