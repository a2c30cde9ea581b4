//! `secateur tree`.

use std::path::PathBuf;

use clap::Args;
use secateur::{Degree, Graph, Solver};

use super::degrees::{self, NodeRange};
use super::graph::{self, Shape, fix};
use super::input;
use crate::args::{EXIT_STATUS, GraphFlags, NOTATION, RunFlags};
use crate::draw::Marks;
use crate::model::loads::Loads;
use crate::model::network::Network;
use crate::model::{Counts, Step};
use crate::range::Range;
use crate::read::{self, Decimal, GraphFile};
use crate::report::{Report, Status};
use crate::run::Failure;
use crate::topics::Topic;
use crate::warn::warn;
use crate::watch::Watch;
use crate::why::graph::{Requirements, Rule};

/// Give each node one arc to its parent, so that the nodes form trees. A root takes its loop
#[derive(Args)]
#[command(after_help = format!("\
Examples:
  The cheapest tree to `hub`, with at most two children a node:
    secateur tree network.csv --roots hub --children ..2
  The number of ways to cover a graph by two or three trees:
    secateur tree graph.col --any-root --trees 2..3 --count
  What follows if arc 7 is lost:
    secateur tree network.csv --roots hub --forbid-arcs 7 --filter

{NOTATION}

{EXIT_STATUS}"))]
pub struct Flags {
    /// The number of trees [default: any]
    #[arg(long, value_name = "RANGE", allow_hyphen_values = true)]
    trees: Option<Range>,
    /// The number of children of each node [default: any]
    #[arg(long, value_name = "RANGE", allow_hyphen_values = true)]
    children: Option<Range>,
    /// Narrow the number of children of some nodes, by rows NODE MIN MAX
    #[arg(long, value_name = "FILE")]
    degrees: Option<PathBuf>,
    /// The nodes that may be roots; one without a loop gets one of weight 0 [default: those with a loop]
    #[arg(long, value_name = "LIST", allow_negative_numbers = true)]
    roots: Vec<String>,
    /// Let every node be a root
    #[arg(long, conflicts_with = "roots")]
    any_root: bool,
    /// The most that the demands of a branch may add up to [default: the file's]
    #[arg(long, value_name = "C")]
    capacity: Option<Decimal>,
    #[command(flatten)]
    graph: GraphFlags,
    #[command(flatten)]
    pub run: RunFlags,
}

/// On more arcs the solver would only add up a weight that nothing limits, and yet keep room for a bound.
const MOST_BOUNDED_ARCS: usize = 1 << 16;

#[derive(Default)]
struct Forest {
    trees: Range,
    children: Option<Range>,
    degrees: Vec<NodeRange>,
    /// Loops at nodes that may not be roots.
    barred_loops: Vec<u32>,
    lists_roots: bool,
    loads: Option<Loads>,
}

pub fn run(flags: &Flags, watch: &Watch) -> Result<u8, Failure> {
    let mut file = input::read(&flags.graph, &flags.run, &[Topic::Demands])?;
    let forest = Forest {
        trees: flags.trees.clone().unwrap_or_default(),
        children: flags.children.clone(),
        degrees: degrees::read(flags.degrees.as_deref(), &file)?,
        barred_loops: add_roots(&mut file, flags)?,
        lists_roots: !flags.roots.is_empty(),
        loads: Loads::read(&file, flags.capacity)?,
    };
    if !(0..file.tails.len()).any(|arc| file.tails[arc] == file.heads[arc]) {
        warn("no node has a loop, so none can be a root; name some with --roots, or use --any-root");
    }
    graph::solve(&Network::of_arcs(&file, &flags.graph)?, &forest, &flags.graph, &flags.run, watch)
}

/// Gives a loop to each node that may be a root and has none. Returns the loops at other nodes.
fn add_roots(file: &mut GraphFile, flags: &Flags) -> Result<Vec<u32>, Failure> {
    if flags.roots.is_empty() && !flags.any_root {
        return Ok(Vec::new());
    }
    let mut may_be_root = vec![flags.any_root; file.nodes.len()];
    for list in &flags.roots {
        read::nodes("--roots", list, file)?.into_iter().for_each(|node| may_be_root[node as usize] = true);
    }
    let (mut lacks_loop, mut barred) = (may_be_root.clone(), Vec::new());
    for (arc, (&node, _)) in
        (0..).zip(file.tails.iter().zip(&file.heads)).filter(|(_, (tail, head))| tail == head)
    {
        lacks_loop[node as usize] = false;
        barred.extend((!may_be_root[node as usize]).then_some(arc));
    }
    (0..).zip(lacks_loop).filter(|&(_, lacks)| lacks).for_each(|(node, _)| file.add_free_loop(node));
    Ok(barred)
}

impl Forest {
    /// Gives every node a loop, and makes it one requirement that only the listed nodes take theirs.
    fn relax_roots(&self, requirements: &mut Requirements) {
        let (file, mut barred) = (requirements.network.file, self.barred_loops.clone());
        let mut may_be_root = vec![None; file.nodes.len()];
        for (arc, (&tail, &head)) in (0..).zip(file.tails.iter().zip(&file.heads)) {
            if tail == head {
                may_be_root[tail as usize] = Some(barred.binary_search(&arc).is_err());
            }
        }
        let nodes =
            |state| (0..).zip(&may_be_root).filter(|&(_, &own)| own == state).map(|(node, _)| node).collect();
        let roots: Vec<_> = nodes(Some(true));
        requirements.more_loops = nodes(None);
        barred.extend((file.tails.len() as u32..).take(requirements.more_loops.len()));
        requirements.add("--roots", requirements.names(&roots), Rule::Arcs(barred, false));
    }

    fn limit_children(&self, solver: &mut Solver, graph: Graph, nodes: usize) -> Result<(), secateur::Error> {
        let range = self.children.clone().unwrap_or_default().within(0, u32::MAX.into());
        let Some((low, high)) = range.hull() else { return solver.clause([]) };
        degrees::limit(solver, graph, Degree::Children, ((low as u32, high as u32), &self.degrees), nodes)?;
        if range.has_gaps() {
            let counts = (0..nodes).map(|_| solver.integer(low, high)).collect::<Result<Vec<_>, _>>()?;
            counts.iter().try_for_each(|&count| range.impose(solver, count))?;
            solver.degrees(graph, Degree::Children, counts)?;
        }
        Ok(())
    }
}

impl Shape for Forest {
    fn post(&self, solver: &mut Solver, graph: Graph, network: &Network) -> Result<Counts, Failure> {
        let nodes = network.nodes();
        let range = self.trees.within(0, nodes as i64);
        let trees = if range.has_gaps() {
            solver.integer_with_values(&range.members().collect::<Vec<_>>())?
        } else {
            solver.integer(0, nodes as i64)?
        };
        range.impose(solver, trees)?;
        solver.tree(graph, trees)?;
        for &arc in &self.barred_loops {
            fix(solver, solver.arc(graph, arc)?, false)?;
        }
        if self.children.is_some() || !self.degrees.is_empty() {
            self.limit_children(solver, graph, nodes)?;
        }
        self.loads.iter().try_for_each(|loads| loads.post_on_tree(solver, graph))?;
        Ok(vec![("trees", trees)])
    }

    fn relaxed(&self, requirements: &mut Requirements) -> Self {
        if self.lists_roots {
            self.relax_roots(requirements);
        }
        if self.trees != Range::default() {
            requirements.add("--trees", &self.trees, Rule::Count("trees", self.trees.clone()));
        }
        if let Some(range) = &self.children {
            requirements.add("--children", range, Rule::Degree(Degree::Children, None, range.clone()));
        }
        degrees::list(&self.degrees, Degree::Children, requirements);
        if let Some(loads) = &self.loads {
            requirements.add("--capacity", loads.given, Rule::TreeLoads(loads.clone()));
        }
        Self::default()
    }

    fn bounds_free_cost(&self, arcs: usize) -> bool {
        arcs <= MOST_BOUNDED_ARCS
    }

    fn marks(&self) -> Marks {
        Marks { arcs: self.barred_loops.iter().map(|&arc| (arc, false)).collect(), ..Marks::default() }
    }

    fn describe<'g>(&self, network: &Network<'g>, _: Option<&[Step]>, report: &mut Report<'g>) {
        if let Some(loads) = self.loads.as_ref().filter(|_| report.status == Status::Infeasible) {
            let mut may_be_root = vec![false; network.nodes()];
            let loops = network.tails.iter().zip(network.heads.iter()).filter(|(tail, head)| tail == head);
            loops.for_each(|(&node, _)| may_be_root[node as usize] = true);
            report.reason = loads
                .blame(network.file, (0..network.nodes() as u32).filter(|&node| !may_be_root[node as usize]));
        }
    }

    /// An edge points to the root. A leaf has one edge left, which is the one to its parent.
    fn arrange(&self, network: &Network, chosen: Vec<u32>) -> Vec<Step> {
        let mut steps = network.as_listed(chosen);
        if network.directed {
            return steps;
        }
        // For each node, how many steps touch it and the exclusive or of their places.
        let mut left = vec![(0u32, 0usize); network.nodes()];
        for (place, step) in steps.iter().enumerate() {
            for node in [step.from, step.to] {
                let (count, places) = &mut left[node as usize];
                (*count, *places) = (*count + 1, *places ^ place);
            }
        }
        for mut leaf in 0..left.len() as u32 {
            while let (1, place) = left[leaf as usize] {
                let Step { arc, from, to } = steps[place];
                let parent = from ^ to ^ leaf;
                steps[place] = Step { arc, from: leaf, to: parent };
                left[leaf as usize].0 = 0;
                let (count, places) = &mut left[parent as usize];
                (*count, *places) = (*count - 1, *places ^ place);
                leaf = parent;
            }
        }
        steps
    }
}
