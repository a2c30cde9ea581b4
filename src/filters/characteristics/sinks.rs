//! The number of sinks, or with the arcs turned round of sources. Neither bound is sharp. O(n + m).
//!
//! A chosen node with no possible arc out is a sink. A node can be one if it has a possible arc in from another, and no
//! chosen arc out. The rules are sound at the first bound and arc consistent at the second.

use crate::engine::{Installer, on};
use crate::filters::sum::Total;
use crate::filters::{count, only};
use crate::store::GraphVar;

pub fn install<'a>(into: &mut Installer<'_, 'a>, graph: GraphVar<'a>, sinks: Total, is_turned: bool) {
    let exit = move |node| if is_turned { graph.head_port(node) } else { node };
    count::install(into, &graph, (sinks, on::SHRINKING), move |store, _| {
        let exits = |node| graph.row(exit(node));
        let sure =
            graph.chosen_nodes(store).filter(|&node| graph.possible(store, exits(node)).next().is_none());
        let least = sure.count() as u32;
        store.work += 2 * u64::from(graph.nodes);
        for node in 0..if sinks.at_least(store, least)? { graph.nodes } else { 0 } {
            if graph.possible(store, exits(node)).next().is_none() {
                store.set_if_open(!graph.node(node));
            } else if let Some(link) = only(graph.possible(store, exits(node)))
                && store.is_true(graph.node(node))
            {
                store.set_if_open(graph.arc(link.arc));
            }
        }
        Ok(())
    });
    count::install(into, &graph, (sinks, on::ARCS), move |store, scratch| {
        let mut candidates = scratch.stack(graph.nodes as usize);
        candidates.extend((0..graph.nodes).filter(|&node| {
            graph.neighbours(store, graph.twin(exit(node))).next().is_some()
                && !graph.row(exit(node)).iter().any(|link| store.is_true(graph.arc(link.arc)))
        }));
        store.work += u64::from(graph.nodes + graph.arcs);
        if sinks.at_most(store, candidates.len() as u32)? {
            for &node in candidates.iter() {
                store.set(graph.node(node))?;
                graph.row(exit(node)).iter().try_for_each(|link| store.set(!graph.arc(link.arc)))?;
            }
        }
        Ok(())
    })
    .scratch(|carver| carver.stack::<u32>(graph.nodes as usize));
}
