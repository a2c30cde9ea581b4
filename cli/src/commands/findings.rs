//! What an answer says of the prizes of a solution, and of a filtered model.

use secateur::{Graph, Integer, Solver};

use crate::measure::Measure;
use crate::model::Step;
use crate::model::network::Network;
use crate::model::sums::Sum;
use crate::report::{Decided, Prizes};

/// An integer that `--filter` reports, by its name.
pub type Reported = (&'static str, Integer, Measure);

/// `nodes` are the chosen ones, rising.
pub fn prizes<'g>(network: &Network<'g>, steps: &[Step], nodes: &[u32]) -> Option<Prizes<'g>> {
    let file = network.file;
    let prized = (0..).zip(file.by_node.prize.as_ref()?).filter_map(|(node, prize)| prize.map(|_| node));
    let (won, skipped): (Vec<_>, Vec<_>) = prized.partition(|node| nodes.binary_search(node).is_ok());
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
    (graph, objective, counts): (Graph, Option<Reported>, Vec<Reported>),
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
    if objective.is_none() {
        decided.bounds.push(("cost", (file.scale.show(cost.0), file.scale.show(cost.1))));
    }
    for (name, integer, measure) in objective.into_iter().chain(counts) {
        decided.bounds.push((name, measure.bounds(solver, integer)?));
    }
    Ok(decided)
}
