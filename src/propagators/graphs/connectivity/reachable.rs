//! A root reaches each chosen node of a directed graph.
//!
//! The nodes that it cannot reach go, and whatever all ways to a chosen node pass stays. O(m log n) for a whole run, and
//! `rooted` follows changes.

use super::apart::Traversal;
use super::passage::Passage;
use super::rooted;
use crate::arena::Carver;
use crate::engine::{Changes, Delivery, Followed, Installer, Propagator, Tier, Why, on};
use crate::graph::NONE;
use crate::graph::flood::Flood;
use crate::propagators::common::cut::{is_lost, remove_outside};
use crate::propagators::common::ranked::{Plain, Ranked};
use crate::propagators::common::replay::Replay;
use crate::store::{GraphVar, Step, Store};

struct Reachable<'a> {
    graph: GraphVar<'a>,
    root: u32,
    ranked: Ranked<'a, 1>,
}

pub fn install<'a>(into: &mut Installer<'_, 'a>, graph: GraphVar<'a>, root: u32) {
    let ranked = Ranked::new(into, Replay::new(graph), graph.nodes);
    let scratch = ranked.scratch();
    into.add(Tier::Check, Reachable { graph, root, ranked })
        .watch_graph(&graph, on::SHRINKING, Delivery::Repeat)
        .follows(scratch)
        .scratch(|carver| Passage::new(carver, &graph))
        .scratch(|carver| Flood::new(carver, graph.nodes as usize));
}

impl Propagator for Reachable<'_> {
    fn start(&mut self, _: &Store) {
        self.ranked.plant(0, [self.root]);
    }

    fn propagate(&mut self, store: &mut Store, scratch: &mut Carver) -> Step {
        self.ranked.fall_behind();
        let (graph, mut passage) = (&self.graph, Passage::new(scratch, &self.graph));
        passage.require(store, graph, ([self.root].into_iter(), true), |_| 0)?;
        remove_outside(store, graph, |node| passage.is_reached(node))
    }

    fn follow(&mut self, store: &mut Store, scratch: &mut Carver, changes: &Changes) -> Followed<u32> {
        self.ranked.follow((store, scratch, changes), Plain, rooted::take_in).map(|_| store.now())
    }

    fn explain(&self, why: &mut Why, scratch: &mut Carver) -> Option<()> {
        let (graph, root) = (self.graph, self.root);
        let (why, mut flood) = (&*why, Flood::new(scratch, graph.nodes as usize));
        let steps = |node| graph.leaving(node).iter().copied().filter(|&link| !is_lost(why, &graph, link));
        flood.run(root, NONE, steps, why.stop).ok()?;
        let unreached = graph.chosen_nodes(why).filter(|&node| !flood.has(node));
        let node = unreached.min_by_key(|&node| !why.is_free(graph.node(node)))?;
        why.cite(graph.node(node));
        Traversal { graph, is_directed: true }.cite_order(why, &mut flood, &[root, node])
    }
}
