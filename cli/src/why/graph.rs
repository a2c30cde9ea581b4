//! The conflict of a graph command. The model is built again without its requirements, and each of those comes back under
//! a literal of its own, which is assumed.

use std::fmt::Display;

use secateur::{Degree, Fact, Graph, Integer, Literal, Outcome, Solver};

use super::{cell, conclude, stop, typed};
use crate::args::{Mode, RunFlags};
use crate::measure::Measure;
use crate::model::Counts;
use crate::model::loads::Loads;
use crate::model::network::Network;
use crate::model::sums::Sum;
use crate::model::windows::Windows;
use crate::range::Range;
use crate::report::Report;
use crate::run::{self, Failure};
use crate::watch::Watch;

/// Posts a shape.
type PostShape<'p> = &'p dyn Fn(&mut Solver, Graph) -> Result<Counts, Failure>;

pub enum Rule<'g> {
    /// These are all chosen, or none is.
    Arcs(Vec<u32>, bool),
    Nodes(Vec<u32>, bool),
    /// An arc by its place in the file, which the network may have twice.
    FileArc(u32, bool),
    /// Limits the integer that the shape gives under this name.
    Count(&'static str, Range),
    Sum(&'g Sum<'g>, Range),
    /// Limits the degree of a node, or of all.
    Degree(Degree, Option<u32>, Range),
    Before(u32, u32),
    /// With the depot.
    RouteLoads(Loads, u32),
    TreeLoads(Loads),
    /// The end of a node's time window.
    Deadline(u32, i64),
}

pub struct Requirements<'g> {
    pub network: &'g Network<'g>,
    /// Those that the user could drop, each as it is typed.
    listed: Vec<(String, Rule<'g>)>,
    /// Those that belong to the question.
    pub given: Vec<Rule<'g>>,
    /// Nodes that get a free loop, numbered after the file's arcs.
    pub more_loops: Vec<u32>,
    /// What deadlines are part of.
    windows: Option<Windows>,
}

impl<'g> Requirements<'g> {
    pub fn new(network: &'g Network<'g>) -> Self {
        Self { network, windows: None, listed: Vec::new(), given: Vec::new(), more_loops: Vec::new() }
    }

    pub fn add(&mut self, flag: &str, value: impl Display, rule: Rule<'g>) {
        self.listed.push((typed(flag, value), rule));
    }

    pub fn add_bare(&mut self, flag: &str, rule: Rule<'g>) {
        self.listed.push((flag.into(), rule));
    }

    /// Makes each deadline a requirement.
    pub fn add_windows(&mut self, windows: Option<&Windows>) {
        let Some(windows) = windows else { return };
        for (node, due) in windows.deadlines() {
            let item = format!("{} due {}", self.names(&[node]), windows.scale.show(due));
            self.listed.push((item, Rule::Deadline(node, due)));
        }
        self.windows = Some(windows.clone());
    }

    /// Nodes as a list, or as the start of a row.
    pub fn names(&self, nodes: &[u32]) -> String {
        let name = |&node: &u32| cell(&self.network.file.nodes.name(node).to_string()).into_owned();
        nodes.iter().map(name).collect::<Vec<_>>().join(",")
    }
}

/// The variables that rules speak of. Sums and degrees are made when the first rule needs them.
struct Model<'m, 'a> {
    solver: &'m mut Solver<'a>,
    graph: Graph,
    network: &'m Network<'m>,
    counts: Counts,
    sums: Vec<(&'m Sum<'m>, (Integer, Measure))>,
    degrees: Vec<Integer>,
    /// With the start of service at each node.
    windows: Option<(&'m Windows, Vec<Integer>)>,
}

impl<'m> Model<'m, '_> {
    fn sum(&mut self, sum: &'m Sum<'m>) -> Result<(Integer, Measure), secateur::Error> {
        if let Some(&(_, posted)) = self.sums.iter().find(|&&(known, _)| known == sum) {
            return Ok(posted);
        }
        sum.post(self.solver, self.graph, false).inspect(|&posted| self.sums.push((sum, posted)))
    }

    fn count(&self, name: &str) -> Integer {
        self.counts.iter().find(|count| count.0 == name).expect("a posted count").1
    }

    /// Posts constraints on an order, which hold only while `switch` is true.
    fn switched(
        &mut self,
        switch: Option<Literal>,
        post: impl FnOnce(&mut Solver) -> Result<(), secateur::Error>,
    ) -> Result<(), secateur::Error> {
        // Made outside the section, it serves them all.
        self.solver.orientation(self.graph)?;
        self.solver.only_if(switch)?;
        post(self.solver)?;
        self.solver.only_if(None)
    }

    fn fix(&mut self, literal: Literal, value: bool, switch: Option<Literal>) -> Result<(), secateur::Error> {
        let literal = if value { literal } else { !literal };
        self.solver.clause(switch.map(|switch| !switch).into_iter().chain([literal]).map(Fact::from))
    }

    /// Most rules are clauses over what is posted for good, so the constraints keep their joint strength.
    fn post(&mut self, rule: &Rule<'m>, switch: Option<Literal>) -> Result<(), secateur::Error> {
        let (graph, network) = (self.graph, self.network);
        match *rule {
            Rule::Arcs(ref arcs, chosen) => {
                arcs.iter().try_for_each(|&arc| self.fix(self.solver.arc(graph, arc)?, chosen, switch))
            }
            Rule::Nodes(ref nodes, chosen) => {
                nodes.iter().try_for_each(|&node| self.fix(self.solver.node(graph, node)?, chosen, switch))
            }
            Rule::FileArc(arc, chosen) => network.fix(self.solver, graph, (arc, chosen), switch),
            Rule::Count(name, ref range) => {
                let count = self.count(name);
                range.impose_if(self.solver, count, switch)
            }
            Rule::Sum(sum, ref range) => {
                let (integer, measure) = self.sum(sum)?;
                measure.impose(self.solver, integer, range, switch)
            }
            Rule::Degree(degree, node, ref range) => {
                if self.degrees.is_empty() {
                    let each = (0..network.nodes()).map(|_| self.solver.integer(0, network.nodes() as i64));
                    self.degrees = each.collect::<Result<_, _>>()?;
                    self.solver.degrees(graph, degree, self.degrees.iter().copied())?;
                }
                let degrees = node.map_or(&self.degrees[..], |node| &self.degrees[node as usize..][..1]);
                degrees.iter().try_for_each(|&degree| range.impose_if(self.solver, degree, switch))
            }
            Rule::Before(a, b) if a == b => self.fix(self.solver.node(graph, a)?, false, switch),
            Rule::Before(a, b) => self.switched(switch, |solver| solver.precedences(graph, [(a, b)])),
            Rule::RouteLoads(ref loads, depot) => {
                let routes = self.count("routes");
                self.switched(switch, |solver| {
                    loads.post_on_routes(solver, (graph, network), (depot, routes))
                })
            }
            Rule::TreeLoads(ref loads) => self.switched(switch, |solver| loads.post_on_tree(solver, graph)),
            Rule::Deadline(node, due) => {
                let (windows, times) = self.windows.as_ref().expect("deadlines come with their windows");
                windows.post_deadline(self.solver, (graph, network, times), (node, due), switch)
            }
        }
    }
}

/// Builds and seals the model, and returns the assumption of each listed requirement. They rise.
fn build(
    solver: &mut Solver,
    (post_shape, has_waypoints): (PostShape, bool),
    requirements: &Requirements,
) -> Result<Vec<Fact>, Failure> {
    let Requirements { network, listed, given, more_loops, windows } = requirements;
    let graph = network.post(solver, more_loops)?;
    let counts = post_shape(solver, graph)?;
    let times = windows.as_ref().map(|windows| windows.post_times(solver, graph)).transpose()?;
    let windows = windows.as_ref().zip(times);
    let switches = listed.iter().map(|_| solver.boolean()).collect::<Result<Vec<_>, _>>()?;
    let mut model = Model { solver, graph, network, counts, sums: Vec::new(), degrees: Vec::new(), windows };
    given.iter().try_for_each(|rule| model.post(rule, None))?;
    listed.iter().zip(&switches).try_for_each(|((_, rule), &switch)| model.post(rule, Some(switch)))?;
    if has_waypoints && !model.sums.is_empty() {
        solver.orientation(graph)?;
    }
    solver.seal()?;
    Ok(switches.into_iter().map(Fact::from).collect())
}

/// Finds the conflict of a shape that has proved infeasible. `bare` posts what is left of that without the requirements,
/// and says whether it had waypoints.
pub fn explain(
    report: &mut Report,
    bare: (PostShape, bool),
    requirements: &Requirements,
    (flags, watch): (&RunFlags, &Watch),
) -> Result<(), Failure> {
    let mut blamed: Vec<_> = (0..requirements.listed.len()).collect();
    let stop = || stop(watch);
    let mut solver = run::solver_for(Mode::Any, flags, &stop)?;
    let shrunk = if blamed.is_empty() || stop() {
        Ok(blamed.is_empty())
    } else {
        build(&mut solver, bare, requirements).and_then(|switches| {
            let mut core = switches.clone();
            let (outcome, len) = solver.minimal_core(&mut core)?;
            assert!(outcome != Outcome::Feasible, "the requirements have been proved to clash");
            core.truncate(len.unwrap_or(core.len()));
            core.sort_unstable();
            blamed.retain(|&place| core.binary_search(&switches[place]).is_ok());
            Ok(outcome == Outcome::Infeasible)
        })
    };
    report.stats.arena_bytes = report.stats.arena_bytes.max(solver.statistic("arena_bytes")?);
    let items = blamed.into_iter().map(|place| requirements.listed[place].0.clone()).collect();
    conclude(report, items, shrunk, (flags, watch))
}
