//! The nodes to visit or avoid, and putting the arcs of a path or a tour in order.

use clap::Args;
use secateur::{Graph, Solver, Visit};

use super::graph::{Step, fix};
use crate::draw::Marks;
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
            everywhere: false,
        })
    }

    /// The listed nodes, each with whether it is visited.
    fn listed(&self) -> impl Iterator<Item = (u32, bool)> {
        self.via.iter().map(|&node| (node, true)).chain(self.avoid.iter().map(|&node| (node, false)))
    }

    pub fn marks(&self) -> Marks {
        Marks { nodes: self.listed().collect(), ..Marks::default() }
    }

    /// Fixes the listed nodes.
    pub fn fix(&self, solver: &mut Solver, graph: Graph) -> Result<(), secateur::Error> {
        self.listed().try_for_each(|(node, visited)| fix(solver, solver.node(graph, node)?, visited))
    }

    /// Fixes all nodes that it speaks of, and returns what is left for the constraint to say of them.
    pub fn post(&self, solver: &mut Solver, graph: Graph, nodes: usize) -> Result<Visit, secateur::Error> {
        if self.everywhere && self.avoid.is_empty() {
            return Ok(Visit::All);
        }
        let mut is_left = vec![true; nodes];
        self.avoid.iter().for_each(|&node| is_left[node as usize] = false);
        let left =
            (0..).zip(&is_left).filter(|&(_, &is_left)| is_left && self.everywhere).map(|(node, _)| node);
        for node in left {
            fix(solver, solver.node(graph, node)?, true)?;
        }
        self.fix(solver, graph)?;
        if !is_left.contains(&true) {
            solver.clause([])?;
        }
        Ok(Visit::Chosen)
    }

    /// Makes each listed node a requirement, and returns what is left. Without its requirement, a node may be
    /// visited or not. `everywhere` is one too if there is a `flag` for it that could be dropped.
    pub fn relaxed(&self, flag: Option<&str>, requirements: &mut Requirements) -> Self {
        for (flag, nodes, visited) in [("--via", &self.via, true), ("--avoid", &self.avoid, false)] {
            for &node in nodes {
                requirements.add(flag, requirements.names(&[node]), Rule::Nodes(vec![node], visited));
            }
        }
        if !self.everywhere || flag.is_none() && self.avoid.is_empty() {
            return Self { everywhere: self.everywhere, ..Self::default() };
        }
        let mut left: Vec<_> = (0..requirements.file.nodes.len() as u32).map(Some).collect();
        self.avoid.iter().for_each(|&node| left[node as usize] = None);
        let rule = Rule::Nodes(left.into_iter().flatten().collect(), true);
        match flag {
            Some(flag) => requirements.add_bare(flag, rule),
            None => requirements.given.push(rule),
        }
        Self::default()
    }
}

/// Walks the arcs of a path or a cycle from `start`.
pub fn trace(file: &GraphFile, chosen: &[u32], start: u32) -> Vec<Step> {
    let ends = |arc: u32| [file.tails[arc as usize], file.heads[arc as usize]];
    let mut exits = vec![[None; 2]; file.nodes.len()];
    for &arc in chosen.iter().rev() {
        for end in ends(arc).into_iter().take(if file.directed { 1 } else { 2 }) {
            exits[end as usize] = [Some(arc), exits[end as usize][0]];
        }
    }
    let step = |from: u32, came_by: Option<u32>| {
        let arc = exits[from as usize].into_iter().find(|&arc| arc != came_by)??;
        Some((arc, from, ends(arc)[0] ^ ends(arc)[1] ^ from))
    };
    std::iter::successors(step(start, None), |&(arc, _, to)| step(to, Some(arc))).take(chosen.len()).collect()
}
