//! Of two nodes that are both on a path, one comes first.
//!
//! The chosen arcs form chains, of which one may be tied to the start and one to the end. A pair orders
//! two chains, and that order is closed transitively. An arc goes when it would join two chains the
//! wrong way round, or two that need a third between them. Sound. O(m + pairs), and k³/64 to close the
//! order of k chains.

pub mod chains;
mod reason;

use crate::arena::Carver;
use crate::engine::{Delivery, Installer, Propagator, Tier, Why, on};
use crate::graph::NONE;
use crate::store::{Step, Store};
use crate::structure::walk::Walk;
use chains::Chains;

pub fn install<'a>(into: &mut Installer<'_, 'a>, walk: Walk<'a>, pairs: &'a [(u32, u32)]) {
    into.add(Tier::Check, PrecedencePropagator { walk, pairs })
        .watch_graph(&walk.graph, on::ARCS | on::NODE_CHOSEN, Delivery::Repeat)
        .scratch(|carver| reason::Refuter::new(carver, &walk, pairs));
}

struct PrecedencePropagator<'a> {
    walk: Walk<'a>,
    pairs: &'a [(u32, u32)],
}

impl Propagator for PrecedencePropagator<'_> {
    fn propagate(&mut self, store: &mut Store, scratch: &mut Carver) -> Step {
        let graph = &self.walk.graph;
        let mut chains = Chains::new(scratch, &self.walk);
        store.work += chains.survey(store, &self.walk, self.pairs);
        store.cause.payload = NONE;
        if chains.is_under_way() && chains.onward(store, &self.walk, |_| 0)?.is_none() {
            return store.fail();
        }
        for &(a, b) in self.pairs {
            let (earlier, later) = (chains.nodes[a as usize], chains.nodes[b as usize]);
            if earlier.chain == later.chain {
                if earlier.place > later.place {
                    return store.fail();
                }
            } else if later.chain == chains.first {
                store.set(!graph.node(a))?;
            } else if earlier.chain == chains.last {
                store.set(!graph.node(b))?;
            } else if store.is_true(graph.node(a)) && store.is_true(graph.node(b)) {
                chains.order([earlier.chain, later.chain]);
            }
        }
        store.work += chains.close() + u64::from(graph.arcs);
        if let Some(row) = (0..chains.rows).find(|&row| chains.bit(row, row)) {
            store.cause.payload =
                chains.nodes.iter().position(|node| node.row == row as u32).map_or(NONE, |node| node as u32);
            return store.fail();
        }
        for arc in 0..graph.arcs {
            if !store.is_open(graph.arc(arc)) {
                continue;
            }
            let [tail, head] = graph.ends(arc);
            if !chains.may_join(chains.chain(tail), chains.chain(head)) {
                store.cause.payload = tail;
                store.set(!graph.arc(arc))?;
            }
        }
        Ok(())
    }

    fn explain(&self, why: &mut Why, scratch: &mut Carver) -> Option<()> {
        reason::Refuter::new(scratch, &self.walk, self.pairs).refute(why)
    }
}
