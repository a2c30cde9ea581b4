//! A root reaches each chosen node of a directed graph.
//!
//! The nodes that it cannot reach go, and whatever all ways to a chosen node pass stays. O(m log n).

use super::apart::Ways;
use super::passage::Passage;
use crate::arena::Carver;
use crate::engine::{Installer, Why, on};
use crate::graph::NONE;
use crate::graph::flood::Flood;
use crate::propagators::common::count;
use crate::propagators::common::cut::is_lost;
use crate::store::{GraphVar, Store};
use crate::structure::total::AT_MOST_ONE;

pub fn install<'a>(into: &mut Installer<'_, 'a>, graph: GraphVar<'a>, root: u32) {
    let run = move |store: &mut Store, scratch: &mut Carver| {
        let mut passage = Passage::new(scratch, &graph);
        passage.require(store, &graph, ([root].into_iter(), true), |_| 0)?;
        let mut unreached = (0..graph.nodes).filter(|&node| !passage.is_reached(node));
        unreached.try_for_each(|node| store.set(!graph.node(node)))
    };
    let explain = move |why: &mut Why, scratch: &mut Carver| {
        let (why, mut flood) = (&*why, Flood::new(scratch, graph.nodes as usize));
        let steps = |node| graph.leaving(node).iter().copied().filter(|&link| !is_lost(why, &graph, link));
        flood.run(root, NONE, steps, why.stop).ok()?;
        let unreached = graph.chosen_nodes(why).filter(|&node| !flood.has(node));
        let node = unreached.min_by_key(|&node| !why.is_free(graph.node(node)))?;
        why.cite(graph.node(node));
        Ways { graph, is_directed: true }.cite_order(why, &mut flood, &[root, node])
    };
    count::install(into, &graph, (AT_MOST_ONE, on::SHRINKING), run, explain)
        .scratch(|carver| Passage::new(carver, &graph))
        .scratch(|carver| Flood::new(carver, graph.nodes as usize));
}
