//! The number of sinks, or with the arcs turned round of sources. Neither bound is sharp. O(n + m).
//!
//! A chosen node with no possible arc out is a sink. A node can be one if it has a possible arc in from another, and no
//! chosen arc out. The rules are sound at the first bound and arc consistent at the second.

use crate::arena::Carver;
use crate::engine::{Installer, Why, on};
use crate::propagators::common::count;
use crate::propagators::common::cut::cite_closed;
use crate::store::{GraphVar, Store};
use crate::structure::only;
use crate::structure::total::{Total, cite_first};

pub fn install<'a>(into: &mut Installer<'_, 'a>, graph: GraphVar<'a>, sinks: Total, is_turned: bool) {
    let first_exit = if is_turned { graph.head_port(0) } else { 0 };
    install_fewest(into, graph, sinks, first_exit);
    install_most(into, graph, sinks, first_exit);
}

fn install_fewest<'a>(into: &mut Installer<'_, 'a>, graph: GraphVar<'a>, sinks: Total, first_exit: u32) {
    let exits = move |node| graph.row(first_exit + node);
    let run = move |store: &mut Store, _: &mut Carver| {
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
    };
    let explain = move |why: &mut Why, _: &mut Carver| {
        let sure = graph.chosen_nodes(why).filter(|&node| graph.possible(why, exits(node)).next().is_none());
        cite_first(sure, sinks.cite_too_many(why), |node| {
            why.cite(graph.node(node));
            cite_closed(why, &graph, exits(node).iter().copied());
        })
    };
    count::install(into, &graph, (sinks, on::SHRINKING), run, explain);
}

fn install_most<'a>(into: &mut Installer<'_, 'a>, graph: GraphVar<'a>, sinks: Total, first_exit: u32) {
    let exit = move |node| first_exit + node;
    let run = move |store: &mut Store, scratch: &mut Carver| {
        let mut candidates = scratch.stack(graph.nodes as usize);
        candidates.extend((0..graph.nodes).filter(|&node| {
            graph.neighbours(store, graph.twin(exit(node))).next().is_some()
                && graph.chosen(store, graph.row(exit(node))).next().is_none()
        }));
        store.work += u64::from(graph.nodes + graph.arcs);
        if sinks.at_most(store, candidates.len() as u32)? {
            for &node in candidates.iter() {
                store.set(graph.node(node))?;
                graph.row(exit(node)).iter().try_for_each(|link| store.set(!graph.arc(link.arc)))?;
            }
        }
        Ok(())
    };
    let explain = move |why: &mut Why, _: &mut Carver| {
        let cite_no_sink = |&node: &u32| {
            let exits = graph.row(exit(node)).iter().map(|link| graph.arc(link.arc));
            let entry = graph.twin(exit(node));
            why.cite_any([!graph.node(node)].into_iter().chain(exits)).is_some()
                || graph.neighbours(why, entry).next().is_none()
                    && cite_closed(
                        why,
                        &graph,
                        graph.row(entry).iter().copied().filter(|link| link.node != node),
                    )
                    .is_some()
        };
        cite_first((0..graph.nodes).filter(cite_no_sink), sinks.cite_too_few(why, graph.nodes), drop)
    };
    count::install(into, &graph, (sinks, on::ARCS), run, explain)
        .scratch(|carver| carver.stack::<u32>(graph.nodes as usize));
}
