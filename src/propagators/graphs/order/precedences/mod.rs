//! Of two nodes that are both on a path, one comes first.
//!
//! The chosen arcs form chains, of which one may be tied to the start and one to the end. A pair orders
//! two chains, and that order is closed transitively. An arc goes when it would join two chains the
//! wrong way round, or two that need a third between them. Sound. O(m + pairs), and k³/64 to close the
//! order of k chains.
//!
//! Its advice extends the path from the start, towards the nearest chosen node that may come next.

mod chains;
mod reason;

use crate::arena::{Carver, Stack};
use crate::engine::{Delivery, Installer, Propagator, Request, Tier, Why, on};
use crate::graph::NONE;
use crate::store::{Fact, Step, Store};
use crate::structure::walk::Walk;
use crate::structure::{Constraint, Graphs, Posted, Precedences, Signed};
use chains::Chains;

impl<'a> Constraint<'a> for Precedences<'a> {
    fn install(&self, graphs: Graphs<'_, 'a>, into: &mut Installer<'_, 'a>) {
        let posted = graphs(self.graph);
        let route = into.carver.stack(self.walk.graph.nodes as usize);
        let weighed = [posted, posted.undirected.map_or(posted, graphs)];
        let propagator = PrecedencePropagator { walk: self.walk, weighed, pairs: self.pairs, route };
        into.add(Tier::Check, propagator)
            .watch_graph(&self.walk.graph, on::ARCS | on::NODE_CHOSEN, Delivery::Repeat)
            .guides()
            .scratch(|carver| reason::Refuter::new(carver, &self.walk, self.pairs));
    }
}

struct PrecedencePropagator<'a> {
    walk: Walk<'a>,
    /// The graph, and the undirected one that it orients or else itself again.
    weighed: [Posted<'a>; 2],
    pairs: &'a [(u32, u32)],
    /// What is left of the last way advised, from its end back.
    route: Stack<'a, u32>,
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

    fn advise(&mut self, store: &mut Store, scratch: &mut Carver, request: &mut Request) -> Option<Fact> {
        let graph = &self.walk.graph;
        while self.route.last().is_some_and(|&arc| store.is_true(graph.arc(arc))) {
            self.route.pop();
        }
        // The way found last time still serves if it goes on from the tip.
        let goes_on = |&arc: &u32| {
            store.is_open(graph.arc(arc))
                && graph.entering(graph.ends(arc)[0]).iter().any(|link| store.is_true(graph.arc(link.arc)))
        };
        if !self.route.last().is_some_and(goes_on) {
            let mut chains = Chains::new(scratch, &self.walk);
            store.work += chains.survey(store, &self.walk, self.pairs);
            let (weights, noise) = (
                self.weighed.iter().find_map(|posted| posted.objective(store.objective)),
                request.random.noise(),
            );
            // Arcs `e` and `edges + e` of an orientation are one edge.
            let weight = |signed: Signed, arc| {
                if arc < self.weighed[0].var.arcs { signed.of(arc % signed.weights.arcs).max(0) } else { 0 }
            };
            let goal = chains
                .onward(store, &self.walk, |arc| {
                    weights.map_or_else(|| 8 + noise(arc), |weights| weight(weights, arc))
                })
                .ok()?;
            self.route.clear();
            self.route.extend(chains.shortest.path_to(goal?).map(|link| link.arc));
        }
        self.route.last().map(|&arc| graph.arc(arc)).filter(|&arc| store.is_open(arc)).map(Fact::from)
    }
}
