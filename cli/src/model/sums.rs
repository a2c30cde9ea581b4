//! What is added up over a solution: a column, the cost or the prizes.

use std::borrow::Cow;

use secateur::{Graph, Integer, Solver};

use super::network::Network;
use super::{Step, WEIGHT_LIMIT};
use crate::measure::Measure;
use crate::read::{ByNode, GraphFile, InputError, Scale};

fn is_summable(numbers: impl IntoIterator<Item = i64>) -> bool {
    numbers.into_iter().fold(0u64, |sum, number| sum.saturating_add(number.unsigned_abs())) < WEIGHT_LIMIT
}

pub fn check_sum(
    file: &GraphFile,
    what: &str,
    numbers: impl IntoIterator<Item = i64>,
) -> Result<(), InputError> {
    let cause = || {
        format!(
            "the {what} are too large to add up; scale them so that their absolute values total less than 2^62"
        )
    };
    if is_summable(numbers) { Ok(()) } else { Err(InputError::new(&file.name, cause())) }
}

/// Gives the weights a unit that suits the prizes and the nodes' weights too.
pub fn share_scale(file: &mut GraphFile) -> Result<(), InputError> {
    let cells = [&file.by_node.prize, &file.terms.node_weights].into_iter().flatten().flatten().flatten();
    let of_nodes: Vec<_> = cells.copied().collect();
    if !of_nodes.is_empty() {
        let weights = file.weights.iter().map(|&weight| file.scale.show(weight));
        file.rescale(Scale::fitting(weights.chain(of_nodes.iter().copied()), &file.name)?);
    }
    let of_nodes = of_nodes.into_iter().map(|value| file.scale.round(value));
    check_sum(file, "weights", file.weights.iter().copied().chain(of_nodes))
}

/// A constant, and a term for each chosen arc and each chosen node. A table without terms is empty.
#[derive(Clone, Default, PartialEq)]
pub struct Sum<'n> {
    by_arc: Cow<'n, [i64]>,
    by_node: Vec<i64>,
    constant: i64,
    scale: Scale,
}

impl<'n> Sum<'n> {
    pub fn of_arcs(by_arc: Cow<'n, [i64]>, scale: Scale) -> Self {
        Self { by_arc, scale, ..Self::default() }
    }

    pub fn weight(network: &'n Network) -> Self {
        Self::of_arcs(Cow::from(&network.weights[..]), network.file.scale)
    }

    /// The prizes that are collected.
    pub fn prizes(file: &GraphFile) -> Self {
        Self { by_node: units(file, &file.by_node.prize), scale: file.scale, ..Self::default() }
    }

    /// The weights of the arcs and the nodes and, unless prizes are sought for themselves, those that are missed.
    pub fn cost(network: &'n Network) -> Self {
        let file = network.file;
        let mut cost = Self { by_node: units(file, &file.terms.node_weights), ..Self::weight(network) };
        if file.by_node.prize.is_some() && !file.terms.seeks_prizes {
            cost.by_node.resize(network.nodes(), 0);
            for (term, prize) in cost.by_node.iter_mut().zip(units(file, &file.by_node.prize)) {
                *term -= prize;
                cost.constant += prize;
            }
        }
        cost
    }

    pub fn has_nodes(&self) -> bool {
        !self.by_node.is_empty()
    }

    pub fn value(&self, steps: &[Step], nodes: &[u32]) -> i64 {
        let of_arcs = steps.iter().filter_map(|step| self.by_arc.get(step.arc as usize));
        self.constant
            + of_arcs.chain(nodes.iter().filter_map(|&node| self.by_node.get(node as usize))).sum::<i64>()
    }

    /// Posts an integer that stands for it.
    pub fn post(
        &self,
        solver: &mut Solver,
        graph: Graph,
        is_negated: bool,
    ) -> Result<(Integer, Measure), secateur::Error> {
        let (sign, arcs) = (if is_negated { -1 } else { 1 }, solver.arc_count(graph)? as usize);
        let mut weights = Cow::from(&self.by_arc[..]);
        if is_negated || weights.len() != arcs {
            weights.to_mut().iter_mut().for_each(|weight| *weight *= sign);
            weights.to_mut().resize(arcs, 0);
        }
        let measure = Measure { scale: self.scale, is_negated, offset: self.constant };
        if !self.has_nodes() {
            return Ok((solver.weight(graph, &weights)?, measure));
        }
        let of_arcs =
            weights.iter().any(|&weight| weight != 0).then(|| solver.weight(graph, &weights)).transpose()?;
        let (mut least, mut most) = of_arcs.map_or(Ok((0, 0)), |weight| solver.bounds(weight))?;
        let mut terms = Vec::new();
        for (node, term) in
            (0..).zip(&self.by_node).map(|(node, term)| (node, sign * term)).filter(|pair| pair.1 != 0)
        {
            terms.push((solver.node(graph, node)?, term));
            (least, most) = (least + term.min(0), most + term.max(0));
        }
        let total = solver.integer(least, most)?;
        solver.linear(terms, of_arcs.map(|weight| (weight, 1)).into_iter().chain([(total, -1)]), 0, 0)?;
        Ok((total, measure))
    }

    /// The same for a posted trip, in which one arc enters each chosen node but the `given` ones, which are chosen. A node's
    /// term moves to those arcs, where the trip's bounds see it.
    pub fn post_on_trip(
        &self,
        solver: &mut Solver,
        (graph, network): (Graph, &Network),
        given: &[u32],
        is_negated: bool,
    ) -> Result<(Integer, Measure), secateur::Error> {
        let (mut by_node, mut constant) = (self.by_node.clone(), self.constant);
        given.iter().for_each(|&node| constant += std::mem::take(&mut by_node[node as usize]));
        let ways = [&network.heads, &network.tails].into_iter().take(if network.directed { 1 } else { 2 });
        let term = |(arc, &head): (usize, &u32)| self.by_arc.get(arc).unwrap_or(&0) + by_node[head as usize];
        let by_arc: Vec<_> = ways.flat_map(|heads| heads.iter().enumerate().map(term)).collect();
        if !is_summable(by_arc.iter().copied()) {
            return self.post(solver, graph, is_negated);
        }
        let oriented = solver.orientation(graph)?;
        Self { constant, ..Self::of_arcs(by_arc.into(), self.scale) }.post(solver, oriented, is_negated)
    }
}

fn units(file: &GraphFile, column: &ByNode) -> Vec<i64> {
    column.iter().flatten().map(|cell| file.scale.round(cell.unwrap_or_default())).collect()
}
