//! Repairs a tree that breaks degree limits or side rows: by chains of exchanges, and else greedily.

use super::exchange::Exchange;
use super::greedy::Greedy;
use crate::arena::Carver;
use crate::graph::sort::sort_by_key;
use crate::graph::stop::{Stop, Stoppable};
use crate::relaxation::lagrangian::core::Core;
use crate::relaxation::lagrangian::edges::Edges;
use crate::relaxation::lagrangian::state::State;
use crate::relaxation::lagrangian::{Repair, Shape, Solved, Trial, is_leaf};
use crate::store::Store;

/// The tries at mending a tree, at the base of a search and at its nodes.
const BASE_TRIES: u32 = 8;
const TRIES: u32 = 2;
/// Those at a node may take so many sweeps of the core.
const SWEEPS: u64 = 400;
/// These are parts of an edge's mean cost: the reduced cost up to which an edge may come in, and the noise in its weight.
const REACH: i64 = 2;
const NOISE: i64 = 200;

pub struct TreeRepair;

impl Repair for TreeRepair {
    fn scratch(&self, edges: &Edges, sums: usize) -> usize {
        Carver::measure(|carver| Exchange::new(carver, edges))
            .max(Carver::measure(|carver| Greedy::new(carver, edges, sums)))
            .saturating_add(Carver::size_of::<u32>(edges.nodes as usize))
    }

    fn repair(&mut self, solved: Solved, store: &mut Store, scratch: &mut Carver, trial: Trial) -> Stoppable {
        let Solved { shape, state, core } = solved;
        let (edges, cost) = (state.edges, state.cost);
        let (mut tree, lent) = (scratch.stack(edges.nodes as usize), &mut scratch.lend());
        let mut exchange = Exchange::new(lent, &edges);
        let mean = core.scale / i64::from(edges.nodes);
        exchange.load(
            core,
            (mean / REACH).max(cost.unit()),
            |node| is_leaf(shape.caps(), node),
            &store.stop,
        )?;
        // A candidate costs some sweeps of the graph, so as much is worth spending on a better one.
        exchange.budget =
            trial.budget.map_or(SWEEPS * core.ids.len() as u64, |budget| budget.max(4 * core.open as u64));
        let mut is_found = false;
        for _ in 0..if trial.budget.is_some() { BASE_TRIES } else { TRIES } {
            let offer = |store: &mut Store, exchange: &Exchange| {
                state.offer(store, &core.fixed, exchange.tree().map(|place| core.ids[place as usize]))
            };
            is_found |= exchange.mend(store, core, mean / NOISE, trial.random, offer)?;
            if exchange.is_spent()
                || state.candidate.weight.is_some_and(|weight| weight <= cost.least(core.ascent.value))
            {
                break;
            }
        }
        store.work += exchange.work;
        if trial.budget.is_some() && (!is_found || state.side_sums().next().is_some()) {
            tree.extend(exchange.tree());
            let mut greedy = Greedy::new(scratch, &edges, state.sums.count);
            complete(shape, state, store, core, &mut greedy, tree.iter().copied())?;
        }
        Ok(())
    }
}

/// Completes a tree greedily: from the edges of `first`, then those of the core, and then all others.
fn complete(
    shape: &dyn Shape,
    state: &mut State,
    store: &mut Store,
    core: &Core,
    greedy: &mut Greedy,
    first: impl Iterator<Item = u32>,
) -> Stoppable {
    let by_weight = |greedy: &mut Greedy, stop: &Stop| -> Stoppable {
        sort_by_key(&mut greedy.order, |&place| (core.priced.weights[place as usize], place), stop)?;
        greedy.order.iter_mut().for_each(|place| *place = core.ids[*place as usize]);
        Ok(())
    };
    greedy.start(state, store, core, |node| shape.degree(store, node)[1]);
    greedy.order.extend(first);
    by_weight(greedy, &store.stop)?;
    let mut is_complete = greedy.extend(state, store)?;
    if !is_complete {
        greedy.order.extend(0..core.ids.len() as u32);
        by_weight(greedy, &store.stop)?;
        is_complete = greedy.extend(state, store)?;
    }
    if !is_complete && core.is_partial {
        for &edge in state.live.edges() {
            if store.is_open(state.edges.literal(edge)) && greedy.fits(&state.edges, state.edges.ends(edge)) {
                greedy.order.push(edge);
            }
        }
        sort_by_key(&mut greedy.order, |&edge| (state.cost.of(&state.edges, edge), edge), &store.stop)?;
        is_complete = greedy.extend(state, store)?;
    }
    let has_enough = |node| {
        let [low, high] = shape.degree(store, node);
        high.min(state.edges.nodes.into()) - greedy.room(node) >= low
    };
    if is_complete && (0..state.edges.nodes).all(has_enough) {
        state.offer(store, &core.fixed, greedy.taken.iter().copied());
    }
    Ok(())
}
