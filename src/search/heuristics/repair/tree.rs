//! Repairs a tree that breaks degree limits, by chains of exchanges.

use super::exchange::Exchange;
use crate::arena::Carver;
use crate::graph::stop::Stoppable;
use crate::relaxation::lagrangian::edges::Edges;
use crate::relaxation::lagrangian::{Repair, Solved, Trial, is_leaf};
use crate::store::Store;

/// The tries at mending a tree: at the base of a search or on a dense graph, and at other nodes.
const MANY_TRIES: u32 = 8;
const TRIES: u32 = 2;
/// Those at a node may take so many sweeps of the core, and any so many of the whole graph.
const SWEEPS: u64 = 400;
const GRAPH_SWEEPS: u64 = 6;
/// These are parts of an edge's mean cost: the reduced cost up to which an edge may come in, and the noise in its weight.
const REACH: i64 = 2;
const NOISE: i64 = 100;

pub struct TreeRepair;

impl Repair for TreeRepair {
    fn scratch(&self, edges: &Edges) -> usize {
        Carver::measure(|carver| Exchange::new(carver, edges))
    }

    fn repair(&self, solved: Solved, store: &mut Store, scratch: &mut Carver, trial: Trial) -> Stoppable {
        let Solved { shape, state, core } = solved;
        let (edges, cost) = (state.edges, state.cost);
        let mut exchange = Exchange::new(scratch, &edges);
        let mean = core.scale / i64::from(edges.nodes);
        exchange.load(
            core,
            (mean / REACH).max(cost.unit()),
            |node| is_leaf(shape.caps(), node),
            &store.stop,
        )?;
        // Another round or a candidate costs some sweeps of the graph, so as much is worth spending on a better tree.
        exchange.budget =
            trial.budget.unwrap_or(SWEEPS * core.ids.len() as u64).max(GRAPH_SWEEPS * core.open as u64);
        for _ in 0..if trial.budget.is_some() || core.is_partial { MANY_TRIES } else { TRIES } {
            let offer = |store: &mut Store, exchange: &Exchange| {
                state.offer(store, &core.fixed, exchange.tree().map(|place| core.ids[place as usize]))
            };
            exchange.mend(store, core, mean / NOISE, trial.random, offer)?;
            if exchange.is_spent()
                || state.candidate.weight.is_some_and(|weight| weight <= cost.least(core.ascent.value))
            {
                break;
            }
        }
        store.work += exchange.work;
        Ok(())
    }
}
