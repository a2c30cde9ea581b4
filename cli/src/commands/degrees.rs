//! The flag `--degrees`.

use std::path::Path;

use secateur::{Degree, Graph, Solver};

use crate::range::Range;
use crate::read::{self, GraphFile, InputError};
use crate::why::graph::{Requirements, Rule};

/// A node with its least and its greatest degree.
pub type NodeRange = (u32, u32, u32);

pub fn read(path: Option<&Path>, file: &GraphFile) -> Result<Vec<NodeRange>, InputError> {
    path.map_or(Ok(Vec::new()), |path| read::degrees(path, file))
}

/// Limits all nodes to one range, and some to their own as well.
pub fn limit(
    solver: &mut Solver,
    graph: Graph,
    degree: Degree,
    ((low, high), rows): ((u32, u32), &[NodeRange]),
    nodes: usize,
) -> Result<(), secateur::Error> {
    let len = if rows.is_empty() { 1 } else { nodes };
    let (mut min, mut max) = (vec![low; len], vec![high; len]);
    for &(node, low, high) in rows {
        let node = node as usize;
        (min[node], max[node]) = (min[node].max(low), max[node].min(high));
        if min[node] > max[node] {
            return solver.clause([]);
        }
    }
    solver.degree_limits(graph, degree, &min, &max)
}

/// Posts the limits that an STP file has.
pub fn limit_by_file(solver: &mut Solver, graph: Graph, file: &GraphFile) -> Result<(), secateur::Error> {
    file.terms.max_degrees.iter().try_for_each(|most| solver.degree_limits(graph, Degree::Total, &[0], most))
}

/// Makes each row a requirement.
pub fn list(rows: &[NodeRange], degree: Degree, requirements: &mut Requirements) {
    for &(node, low, high) in rows {
        let rule = Rule::Degree(degree, Some(node), Range::default().within(low.into(), high.into()));
        requirements.add("--degrees", format!("{},{low},{high}", requirements.names(&[node])), rule);
    }
}
