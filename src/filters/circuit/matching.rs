//! The cycle cover of a circuit: each node has one successor and one predecessor, and a node that may
//! be left out may be its own. A shared depot is the successor of as many nodes as there are routes,
//! and a node that it may lead to needs no other predecessor.
//!
//! Arc consistent for that relaxation, in which an edge may serve both ways. O(n + m) once warm.

use super::Walk;
use crate::arena::Carver;
use crate::engine::{Delivery, Filter, Installer, Tier, on};
use crate::graph::NONE;
use crate::graph::assignment::{Assignment, Flow};
use crate::store::{GraphVar, Step, Store};

struct Matching<'a> {
    walk: Walk<'a>,
    successors: Assignment<'a>,
}

fn flow<'s>(carver: &mut Carver<'s>, graph: &GraphVar) -> Flow<'s> {
    let nodes = graph.nodes as usize;
    Flow::new(carver, nodes, nodes, graph.links() + nodes)
}

pub fn install<'a>(into: &mut Installer<'_, 'a>, walk: Walk<'a>) {
    let successors = Assignment::new(into.carver, walk.graph.nodes as usize);
    into.add(Tier::Pass, Matching { walk, successors })
        .watch_graph(&walk.graph, on::ARC_REMOVED | on::NODE_CHOSEN, Delivery::Wake)
        .watch_each(walk.subjects(), Delivery::Wake)
        .scratch(|carver| flow(carver, &walk.graph));
}

impl Filter for Matching<'_> {
    fn propagate(&mut self, store: &mut Store, scratch: &mut Carver) -> Step {
        let (walk, graph) = (&self.walk, &self.walk.graph);
        let depot = walk.shared_depot().unwrap_or(NONE);
        let mut flow = flow(scratch, graph);
        for node in 0..graph.nodes {
            let (low, high) = walk.visits(store, node);
            // The depot is its own successor too, since each variable takes one value.
            let is_own =
                node == depot || !store.is_true(graph.node(node)) || graph.has_possible_loop(store, node);
            let mut from_depot = walk.backward(store, node).filter(|link| link.node == depot).peekable();
            let limits = match from_depot.peek() {
                _ if node == depot => (low + 1, high + 1),
                Some(link) => (0, u32::from(!graph.directed || !store.is_true(graph.arc(link.arc)))),
                None => (1, 1),
            };
            let others = walk.backward(store, node).map(|link| link.node).filter(|&other| other != depot);
            flow.push_value(limits, others.chain(is_own.then_some(node)));
        }
        let options = |node| {
            let own = (!store.is_true(graph.node(node))).then_some(node);
            own.into_iter()
                .chain(walk.forward(store, node).map(|link| link.node).filter(move |_| node != depot))
        };
        let solved = flow.solve(&mut self.successors, options);
        store.work += flow.work + 2 * u64::from(graph.arcs);
        if !solved {
            return store.fail();
        }

        let supports = |[tail, head]: [u32; 2]| {
            if tail == depot {
                flow.fixed_load(head) != Some(1)
            } else {
                flow.supports(&self.successors, tail, head)
            }
        };
        for arc in 0..graph.arcs {
            let [tail, head] = graph.ends(arc);
            if tail != head && !store.is_false(graph.arc(arc)) && !walk.ways(arc).any(supports) {
                store.set(!graph.arc(arc))?;
            }
        }
        (0..graph.nodes)
            .filter(|&node| node != depot && !supports([node; 2]))
            .try_for_each(|node| store.set(graph.node(node)))
    }
}
