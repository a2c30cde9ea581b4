//! What an answer says of the prizes of a solution, and of a filtered model.

use secateur::{Graph, Integer, Solver};

use crate::measure::Measure;
use crate::model::network::Network;
use crate::model::sums::Sum;
use crate::model::{Counts, Step};
use crate::report::{Decided, Prizes};

/// The variables of a model that its answer is read from.
pub struct Posted {
    pub graph: Graph,
    /// Unless nothing needs it.
    pub objective: Option<(Integer, Measure)>,
    pub counts: Counts,
}

/// `nodes` are the chosen ones, rising.
pub fn prizes<'g>(network: &Network<'g>, steps: &[Step], nodes: &[u32]) -> Option<Prizes<'g>> {
    let file = network.file;
    file.by_node.prize.as_ref()?;
    let (won, skipped): (Vec<_>, Vec<_>) =
        file.by_node.prized().partition(|node| nodes.binary_search(node).is_ok());
    let (worth, names) =
        (Sum::prizes(file), |nodes: &[u32]| nodes.iter().map(|&node| file.nodes.name(node)).collect());
    Some(Prizes {
        are_sought: file.terms.seeks_prizes,
        weight: file.scale.show(Sum::weight(network).value(steps, &[])),
        collected: file.scale.show(worth.value(&[], &won)),
        missed: file.scale.show(worth.value(&[], &skipped)),
        nodes: names(nodes),
        skipped: names(&skipped),
    })
}

pub fn decided<'g>(
    solver: &Solver,
    network: &Network<'g>,
    Posted { graph, objective, counts }: Posted,
) -> Result<Decided<'g>, secateur::Error> {
    let (file, mut decided, mut cost) = (network.file, Decided::default(), (0, 0));
    for (arc, &weight) in (0..).zip(&file.weights) {
        let [forth, back] = network.uses(solver, graph, arc)?;
        let state = match (solver.state(forth)?, solver.state(back)?) {
            (Some(true), _) | (_, Some(true)) => Some(true),
            (forth, back) => forth.and(back),
        };
        let [least, most] = [weight < 0, weight > 0].map(|open| i64::from(state.unwrap_or(open)) * weight);
        cost = (cost.0 + least, cost.1 + most);
        match state {
            Some(true) => decided.required_arcs.push(arc + 1),
            Some(false) if file.terms.repeats.binary_search_by_key(&arc, |pair| pair.0).is_ok() => {}
            Some(false) => decided.forbidden_arcs.push(arc + 1),
            None => decided.open_arcs += 1,
        }
    }
    for node in 0..file.nodes.len() as u32 {
        match solver.state(solver.node(graph, node)?)? {
            Some(true) => decided.required_nodes.push(file.nodes.name(node)),
            Some(false) => decided.forbidden_nodes.push(file.nodes.name(node)),
            None => {}
        }
    }
    decided.bounds.push(match objective {
        Some((integer, measure)) => {
            (if file.terms.seeks_prizes { "prizes" } else { "cost" }, measure.bounds(solver, integer)?)
        }
        None => ("cost", (file.scale.show(cost.0), file.scale.show(cost.1))),
    });
    for (name, count) in counts {
        decided.bounds.push((name, Measure::default().bounds(solver, count)?));
    }
    Ok(decided)
}
