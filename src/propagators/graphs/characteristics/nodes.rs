//! The fewest nodes: the chosen ones, and those that it takes to give each a neighbour. Sound. O(m + n log n).

use crate::arena::Carver;
use crate::engine::{Installer, Why, on};
use crate::propagators::common::count;
use crate::propagators::graphs::connectivity::neighbours::Neighbours;
use crate::store::{GraphVar, Store, View};
use crate::structure::total::{Total, cite_first};

pub fn install_fewest<'a>(into: &mut Installer<'_, 'a>, graph: GraphVar<'a>, nodes: Total) {
    let run = move |store: &mut Store, scratch: &mut Carver| {
        let (neighbours, [chosen, more]) = survey(store, scratch, &graph);
        store.work += Neighbours::work(&graph);
        if nodes.at_least(store, chosen + more)? {
            let useless = (0..graph.nodes).filter(|&node| !neighbours.may_count(node));
            useless.for_each(|node| store.set_if_open(!graph.node(node)));
        }
        Ok(())
    };
    let explain = move |why: &mut Why, scratch: &mut Carver| {
        let (start, too_many) = (why.earlier(why.payload), nodes.cite_too_many(why));
        let (neighbours, [_, more]) = survey(&start, scratch, &graph);
        neighbours.cite(why, &graph, &start)?;
        let others = graph.chosen_nodes(why).filter(|&node| !neighbours.may_count(node));
        cite_first(others, too_many.saturating_sub(more as usize), |node| why.cite(graph.node(node)))
    };
    count::install(into, &graph, (nodes, on::SHRINKING), run, explain).scratch(|carver| work(carver, &graph));
}

/// Counts the chosen nodes, and the neighbours that they still need.
fn survey<'s>(store: &impl View, scratch: &mut Carver<'s>, graph: &GraphVar) -> (Neighbours<'s>, [u32; 2]) {
    let (mut neighbours, is_chosen) = work(scratch, graph);
    let chosen = graph.chosen_nodes(store).inspect(|&node| is_chosen[node as usize] = true).count() as u32;
    let more = neighbours.count(store, graph, |node| node, |node| is_chosen[node as usize]);
    (neighbours, [chosen, more])
}

fn work<'s>(carver: &mut Carver<'s>, graph: &GraphVar) -> (Neighbours<'s>, &'s mut [bool]) {
    (Neighbours::new(carver, graph), carver.filled(graph.nodes as usize, false))
}
