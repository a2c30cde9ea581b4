//! The cycle cover of a circuit: each node has one successor and one predecessor, and a node that may
//! be left out may be its own. A shared depot is the successor of as many nodes as there are routes,
//! and a node that it may lead to needs no other predecessor.
//!
//! Arc consistent for that relaxation, in which an edge may serve both ways. O(n + m) once warm, and `residual` follows changes.

use super::residual::Residual;
use crate::arena::Carver;
use crate::engine::{Changes, Delivery, Followed, Installer, Propagator, Tier, Why, on};
use crate::graph::NONE;
use crate::graph::assignment::{Assignment, Flow};
use crate::propagators::common::hall::Hall;
use crate::store::{GraphVar, Step, Store, View};
use crate::structure::walk::Walk;

struct Matching<'a> {
    walk: Walk<'a>,
    successors: Assignment<'a>,
    residual: Residual<'a>,
}

fn flow<'s>(carver: &mut Carver<'s>, graph: &GraphVar) -> Flow<'s> {
    let nodes = graph.nodes as usize;
    Flow::new(carver, nodes, nodes, graph.links() + nodes)
}

fn hall<'s>(carver: &mut Carver<'s>, graph: &GraphVar) -> Hall<'s> {
    let nodes = graph.nodes as usize;
    Hall::new(carver, nodes, nodes, graph.links() + nodes)
}

/// How many nodes have this one as their successor. The depot is its own too, since each variable takes one value.
fn limits(walk: &Walk, store: &impl View, node: u32) -> (u32, u32) {
    let (graph, Some(depot)) = (&walk.graph, walk.shared_depot()) else { return (1, 1) };
    if node == depot {
        let (low, high) = walk.visits(store, node);
        return (low + 1, high + 1);
    }
    let mut from_depot =
        graph.entering(node).iter().filter(|link| link.node == depot).map(|link| graph.arc(link.arc));
    from_depot
        .find(|&arc| !store.is_false(arc))
        .map_or((1, 1), |arc| (0, (!graph.directed || !store.is_true(arc)).into()))
}

pub fn install<'a>(into: &mut Installer<'_, 'a>, walk: Walk<'a>) {
    let successors = Assignment::new(into.carver, walk.graph.nodes as usize);
    let residual = Residual::new(into, walk);
    let scratch = residual.scratch();
    into.add(Tier::Pass, Matching { walk, successors, residual })
        .follows(scratch)
        .watch_graph(&walk.graph, on::ARC_REMOVED | on::NODE_CHOSEN, Delivery::Wake)
        .watch_each(walk.subjects(), Delivery::Wake)
        .scratch(|carver| flow(carver, &walk.graph))
        .scratch(|carver| hall(carver, &walk.graph));
}

impl Propagator for Matching<'_> {
    fn follow(&mut self, store: &mut Store, scratch: &mut Carver, changes: &Changes) -> Followed<u32> {
        self.residual.follow(self.successors.mates_mut(), (store, scratch, changes)).map(|()| store.now())
    }

    fn propagate(&mut self, store: &mut Store, scratch: &mut Carver) -> Step {
        self.residual.fall_behind();
        let (walk, graph) = (&self.walk, &self.walk.graph);
        let depot = walk.shared_depot().unwrap_or(NONE);
        let mut flow = flow(scratch, graph);
        for node in 0..graph.nodes {
            store.stop.visit()?;
            let is_own =
                node == depot || !store.is_true(graph.node(node)) || graph.has_possible_loop(store, node);
            let others = walk.backward(store, node).map(|link| link.node).filter(|&other| other != depot);
            flow.push_value(limits(walk, store, node), others.chain(is_own.then_some(node)));
        }
        let options = |node| {
            let own = (!store.is_true(graph.node(node))).then_some(node);
            own.into_iter()
                .chain(walk.forward(store, node).map(|link| link.node).filter(move |_| node != depot))
        };
        let solved = flow.solve(&mut self.successors, options, &store.stop)?;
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

    fn explain(&self, why: &mut Why, scratch: &mut Carver) -> Option<()> {
        let (walk, graph, why) = (&self.walk, &self.walk.graph, &*why);
        let depot = walk.shared_depot().unwrap_or(NONE);
        let mut refute = |forced: Option<[u32; 2]>| {
            let options = |node| {
                let is_left = move |value| forced.is_none_or(|[tail, head]| tail != node || head == value);
                let arcs = graph.leaving(node).iter().filter(move |link| {
                    node != depot && (link.node == node || walk.allows(link.arc, node, link.node))
                });
                let own = (node, if node == depot { graph.node(node) } else { !graph.node(node) });
                let options = arcs.map(|link| (link.node, graph.arc(link.arc))).chain([own]);
                options.filter(move |option| node == depot || is_left(option.0))
            };
            let range = |node| if forced == Some([depot, node]) { (0, 0) } else { limits(walk, why, node) };
            hall(&mut scratch.lend(), graph).refute(why, &self.successors, range, options)
        };
        match why.supposed_arc(graph, true) {
            Some(arc) => walk.ways(arc).try_for_each(|ends| refute(Some(ends))),
            None => refute(why.supposed_node(graph, false).map(|node| [node; 2])),
        }
    }
}
