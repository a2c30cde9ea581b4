//! The conflict of a graph command. The model is built again without its requirements, and each of those comes back under
//! a literal of its own, which is assumed.

use std::fmt::Display;

use secateur::{Degree, Direction, Fact, Graph, Integer, Literal, Outcome, Solver};

use super::{cell, conclude, stop, typed};
use crate::args::{Mode, RunFlags};
use crate::commands::Shape;
use crate::range::Range;
use crate::read::GraphFile;
use crate::report::Report;
use crate::run::{self, Failure};
use crate::watch::Watch;

pub enum Rule<'g> {
    /// These are all chosen, or none is.
    Arcs(Vec<u32>, bool),
    Nodes(Vec<u32>, bool),
    SomeNode,
    /// Limits the integer that the shape gives under this name.
    Count(&'static str, Range),
    /// Limits the total of a column.
    Sum(&'g [i64], Range),
    /// Limits the degree of a node, or of all.
    Degree(Degree, Option<u32>, Range),
    Before(u32, u32),
}

pub struct Requirements<'g> {
    pub file: &'g GraphFile,
    /// Those that the user could drop, each as it is typed.
    listed: Vec<(String, Rule<'g>)>,
    /// Those that belong to the question.
    pub given: Vec<Rule<'g>>,
    /// Nodes that get a free loop, numbered after the file's arcs.
    pub more_loops: Vec<u32>,
}

impl<'g> Requirements<'g> {
    pub fn new(file: &'g GraphFile) -> Self {
        Self { file, listed: Vec::new(), given: Vec::new(), more_loops: Vec::new() }
    }

    pub fn add(&mut self, flag: &str, value: impl Display, rule: Rule<'g>) {
        self.listed.push((typed(flag, value), rule));
    }

    pub fn add_bare(&mut self, flag: &str, rule: Rule<'g>) {
        self.listed.push((flag.into(), rule));
    }

    /// Nodes as a list, or as the start of a row.
    pub fn names(&self, nodes: &[u32]) -> String {
        let name = |&node: &u32| cell(&self.file.nodes.name(node).to_string()).into_owned();
        nodes.iter().map(name).collect::<Vec<_>>().join(",")
    }
}

/// The variables that rules speak of. Sums and degrees are made when the first rule needs them.
struct Model<'m, 'a> {
    solver: &'m mut Solver<'a>,
    graph: Graph,
    nodes: u32,
    arcs: usize,
    counts: Vec<(&'static str, Integer)>,
    sums: Vec<(&'m [i64], Integer)>,
    degrees: Vec<Integer>,
}

impl<'m> Model<'m, '_> {
    fn sum(&mut self, column: &'m [i64]) -> Result<Integer, secateur::Error> {
        if let Some(&(_, sum)) = self.sums.iter().find(|&&(known, _)| known == column) {
            return Ok(sum);
        }
        let mut weights = column.to_vec();
        weights.resize(self.arcs, 0);
        self.solver.weight(self.graph, &weights).inspect(|&sum| self.sums.push((column, sum)))
    }

    fn fix(&mut self, literal: Literal, value: bool, switch: Option<Literal>) -> Result<(), secateur::Error> {
        let literal = if value { literal } else { !literal };
        self.solver.clause(switch.map(|switch| !switch).into_iter().chain([literal]).map(Fact::from))
    }

    /// Most rules are clauses over what is posted for good, so the constraints keep their joint strength.
    fn post(&mut self, rule: &Rule<'m>, switch: Option<Literal>) -> Result<(), secateur::Error> {
        let graph = self.graph;
        match *rule {
            Rule::Arcs(ref arcs, chosen) => {
                arcs.iter().try_for_each(|&arc| self.fix(self.solver.arc(graph, arc)?, chosen, switch))
            }
            Rule::Nodes(ref nodes, chosen) => {
                nodes.iter().try_for_each(|&node| self.fix(self.solver.node(graph, node)?, chosen, switch))
            }
            Rule::SomeNode => {
                let nodes = (0..self.nodes).map(|node| self.solver.node(graph, node));
                let literals =
                    nodes.chain(switch.map(|switch| Ok(!switch))).collect::<Result<Vec<_>, _>>()?;
                self.solver.clause(literals.into_iter().map(Fact::from))
            }
            Rule::Count(name, ref range) => {
                let &(_, count) = self.counts.iter().find(|count| count.0 == name).expect("a posted count");
                range.impose_if(self.solver, count, switch)
            }
            Rule::Sum(column, ref range) => {
                let sum = self.sum(column)?;
                range.impose_if(self.solver, sum, switch)
            }
            Rule::Degree(degree, node, ref range) => {
                if self.degrees.is_empty() {
                    let each = (0..self.nodes).map(|_| self.solver.integer(0, self.nodes.into()));
                    self.degrees = each.collect::<Result<_, _>>()?;
                    self.solver.degrees(graph, degree, self.degrees.iter().copied())?;
                }
                let degrees = node.map_or(&self.degrees[..], |node| &self.degrees[node as usize..][..1]);
                degrees.iter().try_for_each(|&degree| range.impose_if(self.solver, degree, switch))
            }
            Rule::Before(a, b) if a == b => self.fix(self.solver.node(graph, a)?, false, switch),
            Rule::Before(a, b) => {
                // Made outside the scope, it serves all pairs.
                self.solver.orientation(graph)?;
                self.solver.only_if(switch)?;
                self.solver.precedences(graph, [(a, b)])?;
                self.solver.only_if(None)
            }
        }
    }
}

/// Builds and seals the model, and returns the assumption of each listed requirement. They rise.
fn build(
    solver: &mut Solver,
    (shape, has_waypoints): (&impl Shape, bool),
    requirements: &Requirements,
) -> Result<Vec<Fact>, Failure> {
    let Requirements { file, listed, given, more_loops } = requirements;
    let direction = if file.directed { Direction::Directed } else { Direction::Undirected };
    let [tails, heads] = [&file.tails, &file.heads].map(|ends| [&ends[..], more_loops].concat());
    let nodes = file.nodes.len() as u32;
    let graph = solver.graph(direction, nodes, &tails, &heads)?;
    let counts = shape.post(solver, graph, file)?;
    let switches = listed.iter().map(|_| solver.boolean()).collect::<Result<Vec<_>, _>>()?;
    let mut model =
        Model { solver, graph, nodes, arcs: tails.len(), counts, sums: Vec::new(), degrees: Vec::new() };
    given.iter().try_for_each(|rule| model.post(rule, None))?;
    listed.iter().zip(&switches).try_for_each(|((_, rule), &switch)| model.post(rule, Some(switch)))?;
    if has_waypoints && !model.sums.is_empty() {
        solver.orientation(graph)?;
    }
    solver.seal()?;
    Ok(switches.into_iter().map(Fact::from).collect())
}

/// Finds the conflict of a shape that has proved infeasible. `shared` adds the requirements that all shapes have.
pub fn explain<'g>(
    report: &mut Report,
    shape: &impl Shape,
    shared: impl FnOnce(&mut Requirements<'g>),
    (file, flags, watch): (&'g GraphFile, &RunFlags, &Watch),
) -> Result<(), Failure> {
    let mut requirements = Requirements::new(file);
    let bare = shape.relaxed(&mut requirements);
    shared(&mut requirements);
    let mut blamed: Vec<_> = (0..requirements.listed.len()).collect();
    let stop = || stop(watch);
    let mut solver = run::solver_for(Mode::Any, flags, &stop)?;
    let shrunk = if blamed.is_empty() || stop() {
        Ok(blamed.is_empty())
    } else {
        build(&mut solver, (&bare, shape.has_waypoints()), &requirements).and_then(|switches| {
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
