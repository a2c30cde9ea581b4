//! The nodes to visit or avoid, and putting the arcs of a path or a tour in order.

use clap::Args;
use secateur::{Graph, Solver, Visit};

use super::graph::fix;
use crate::draw::Marks;
use crate::model::Step;
use crate::model::network::Network;
use crate::read::{self, GraphFile, InputError};
use crate::why::graph::{Requirements, Rule};

#[derive(Args)]
pub struct VisitFlags {
    /// Nodes that must be visited
    #[arg(long, value_name = "LIST", allow_negative_numbers = true)]
    pub via: Vec<String>,
    /// Nodes that must not be visited
    #[arg(long, value_name = "LIST", allow_negative_numbers = true)]
    avoid: Vec<String>,
}

#[derive(Clone, Default)]
pub struct Visits {
    pub via: Vec<u32>,
    pub avoid: Vec<u32>,
    /// Those that the question requires, though no flag lists them.
    pub implied: Vec<u32>,
    /// Whether every node that is not avoided is visited.
    pub everywhere: bool,
}

impl Visits {
    pub fn read(flags: &VisitFlags, file: &GraphFile) -> Result<Self, InputError> {
        let nodes = |flag, lists: &[String]| {
            lists
                .iter()
                .map(|list| read::nodes(flag, list, file))
                .collect::<Result<Vec<_>, _>>()
                .map(|lists| lists.concat())
        };
        Ok(Self {
            via: nodes("--via", &flags.via)?,
            avoid: nodes("--avoid", &flags.avoid)?,
            ..Self::default()
        })
    }

    /// The same for `tour` and `routes`, which go everywhere unless there is `--via`.
    pub fn of_round_trips(flags: &VisitFlags, file: &GraphFile, revisit: bool) -> Result<Self, InputError> {
        let visits = Self::read(flags, file)?;
        match (flags.via.is_empty(), visits.via.is_empty()) {
            (false, true) => {
                Err(InputError::new("--via", "the list is empty; leave the flag out to visit every node"))
            }
            (false, false) => Ok(visits),
            // On roads, the other nodes are junctions.
            _ if revisit && !file.by_node.listed.is_empty() => {
                Ok(visits.with(file.by_node.listed.iter().copied(), file))
            }
            _ => Ok(visits.with_all(file)),
        }
    }

    /// Requires all nodes that are not avoided, and have no prize.
    pub fn with_all(self, file: &GraphFile) -> Self {
        match file.by_node.prize {
            Some(_) => self.with(0..file.nodes.len() as u32, file),
            None => Self { everywhere: true, ..self },
        }
    }

    /// The same for some nodes.
    fn with(self, nodes: impl Iterator<Item = u32>, file: &GraphFile) -> Self {
        let is_left = self.left(file.nodes.len());
        let has_prize =
            |node: usize| file.by_node.prize.as_ref().is_some_and(|prizes| prizes[node].is_some());
        Self {
            implied: nodes.filter(|&node| is_left[node as usize] && !has_prize(node as usize)).collect(),
            ..self
        }
    }

    /// For each node, whether it is not avoided.
    fn left(&self, nodes: usize) -> Vec<bool> {
        let mut is_left = vec![true; nodes];
        self.avoid.iter().for_each(|&node| is_left[node as usize] = false);
        is_left
    }

    /// Whether a node is to be avoided that is to be visited, or is one of the `ends`.
    pub fn clash(&self, ends: &[u32], nodes: usize) -> bool {
        let is_left = self.left(nodes);
        self.via.iter().chain(ends).any(|&node| !is_left[node as usize])
    }

    pub fn has_required(&self) -> bool {
        self.everywhere || !self.via.is_empty() || !self.implied.is_empty()
    }

    /// The nodes that must be visited, rising.
    pub fn required(&self, nodes: usize) -> Vec<u32> {
        let mut is_required = if self.everywhere { self.left(nodes) } else { vec![false; nodes] };
        self.via.iter().chain(&self.implied).for_each(|&node| is_required[node as usize] = true);
        (0..).zip(is_required).filter_map(|(node, is_required)| is_required.then_some(node)).collect()
    }

    /// The listed nodes, each with whether it is visited.
    fn listed(&self) -> impl Iterator<Item = (u32, bool)> {
        self.via.iter().map(|&node| (node, true)).chain(self.avoid.iter().map(|&node| (node, false)))
    }

    pub fn marks(&self) -> Marks {
        Marks { nodes: self.listed().collect(), ..Marks::default() }
    }

    /// Fixes the listed nodes, and the implied ones.
    pub fn fix(&self, solver: &mut Solver, graph: Graph) -> Result<(), secateur::Error> {
        self.listed()
            .chain(self.implied.iter().map(|&node| (node, true)))
            .try_for_each(|(node, visited)| fix(solver, solver.node(graph, node)?, visited))
    }

    /// Fixes all nodes that it speaks of, and returns what is left for the constraint to say of them.
    pub fn post(&self, solver: &mut Solver, graph: Graph, nodes: usize) -> Result<Visit, secateur::Error> {
        if self.everywhere && self.avoid.is_empty() {
            return Ok(Visit::All);
        }
        let is_left = self.left(nodes);
        for node in (0..nodes as u32).filter(|&node| self.everywhere && is_left[node as usize]) {
            fix(solver, solver.node(graph, node)?, true)?;
        }
        self.fix(solver, graph)?;
        if !is_left.contains(&true) {
            solver.clause([])?;
        }
        Ok(Visit::Chosen)
    }

    /// Keeps out the empty solution, if no required node does.
    pub fn post_some(&self, solver: &mut Solver, graph: Graph, nodes: usize) -> Result<(), secateur::Error> {
        if self.has_required() {
            return Ok(());
        }
        let literals =
            (0..nodes as u32).map(|node| solver.node(graph, node)).collect::<Result<Vec<_>, _>>()?;
        solver.clause(literals.into_iter().map(Into::into))
    }

    /// Makes each listed node a requirement, and returns what is left. Without its requirement, a node may be
    /// visited or not. `everywhere` is one too if there is a `flag` for it that could be dropped.
    pub fn relaxed(&self, flag: Option<&str>, requirements: &mut Requirements) -> Self {
        for (flag, nodes, visited) in [("--via", &self.via, true), ("--avoid", &self.avoid, false)] {
            for &node in nodes {
                requirements.add(flag, requirements.names(&[node]), Rule::Nodes(vec![node], visited));
            }
        }
        if self.everywhere && flag.is_none() && self.avoid.is_empty() {
            return Self { everywhere: true, ..Self::default() };
        }
        let others = Self { via: Vec::new(), ..self.clone() }.required(requirements.network.nodes());
        match flag.filter(|_| !others.is_empty()) {
            Some(flag) => requirements.add_bare(flag, Rule::Nodes(others, true)),
            None => requirements.given.push(Rule::Nodes(others, true)),
        }
        Self::default()
    }
}

/// Walks the arcs of a path or a cycle from `start`.
pub fn trace(network: &Network, chosen: &[u32], start: u32) -> Vec<Step> {
    let ends = |arc: u32| [network.tails[arc as usize], network.heads[arc as usize]];
    let mut exits = vec![[None; 2]; network.nodes()];
    for &arc in chosen.iter().rev() {
        for end in ends(arc).into_iter().take(if network.directed { 1 } else { 2 }) {
            exits[end as usize] = [Some(arc), exits[end as usize][0]];
        }
    }
    let step = |from: u32, came_by: Option<u32>| {
        let arc = exits[from as usize].into_iter().find(|&arc| arc != came_by)??;
        Some(Step { arc, from, to: ends(arc)[0] ^ ends(arc)[1] ^ from })
    };
    std::iter::successors(step(start, None), |last| step(last.to, Some(last.arc)))
        .take(chosen.len())
        .collect()
}
