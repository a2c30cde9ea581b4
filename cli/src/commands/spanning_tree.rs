//! `secateur spanning-tree`.

use std::path::PathBuf;

use clap::Args;
use secateur::{Degree, Graph, Solver};

use super::degrees::{self, NodeRange};
use super::graph::{self, Shape};
use super::input;
use crate::args::{EXIT_STATUS, GraphFlags, NOTATION, RunFlags, at_least};
use crate::model::Counts;
use crate::model::network::Network;
use crate::range::Range;
use crate::run::Failure;
use crate::topics::Topic;
use crate::watch::Watch;
use crate::why::graph::{Requirements, Rule};

/// Join all nodes by the cheapest tree. Each arc is taken as an edge
#[derive(Args)]
#[command(after_help = format!("\
Examples:
  The cheapest tree with at most three edges at a node:
    secateur spanning-tree network.csv --max-degree 3
  The cheapest one within a budget on another column:
    secateur spanning-tree network.csv --limit risk=..40
  The edges that every tree of cost 120 or less has, and those that none has:
    secateur spanning-tree network.csv --max-cost 120 --filter

{NOTATION}

{EXIT_STATUS}"))]
pub struct Flags {
    /// The most edges at any node
    #[arg(long, value_name = "D", value_parser = |text: &str| at_least(0, text), allow_negative_numbers = true)]
    max_degree: Option<u32>,
    /// Narrow the number of edges at some nodes, by rows NODE MIN MAX
    #[arg(long, value_name = "FILE")]
    degrees: Option<PathBuf>,
    #[command(flatten)]
    graph: GraphFlags,
    #[command(flatten)]
    pub run: RunFlags,
}

struct SpanningTree {
    max_degree: Option<u32>,
    degrees: Vec<NodeRange>,
}

pub fn run(flags: &Flags, watch: &Watch) -> Result<u8, Failure> {
    let mut file = input::read(&flags.graph, &flags.run, &[Topic::Degrees])?;
    input::drop_direction(&mut file, "use `tree`")?;
    let tree = SpanningTree {
        max_degree: flags.max_degree,
        degrees: degrees::read(flags.degrees.as_deref(), &file)?,
    };
    graph::solve(&Network::of_arcs(&file, &flags.graph)?, &tree, &flags.graph, &flags.run, watch)
}

impl Shape for SpanningTree {
    fn post(&self, solver: &mut Solver, graph: Graph, network: &Network) -> Result<Counts, Failure> {
        solver.spanning_tree(graph)?;
        if self.max_degree.is_some() || !self.degrees.is_empty() {
            let all = (0, self.max_degree.unwrap_or(u32::MAX));
            degrees::limit(solver, graph, Degree::Total, (all, &self.degrees), network.nodes())?;
        }
        degrees::limit_by_file(solver, graph, network.file)?;
        Ok(Vec::new())
    }

    fn relaxed(&self, requirements: &mut Requirements) -> Self {
        if let Some(max) = self.max_degree {
            let range = Range::default().within(0, max.into());
            requirements.add("--max-degree", max, Rule::Degree(Degree::Total, None, range));
        }
        degrees::list(&self.degrees, Degree::Total, requirements);
        Self { max_degree: None, degrees: Vec::new() }
    }
}
