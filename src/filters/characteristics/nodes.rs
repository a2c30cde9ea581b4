//! The fewest nodes: the chosen ones, and those that it takes to give each a neighbour. Sound. O(m + n log n).

use crate::arena::Carver;
use crate::engine::{Installer, on};
use crate::filters::connectivity::neighbours::Neighbours;
use crate::filters::count;
use crate::filters::sum::Total;
use crate::store::GraphVar;

pub fn install_fewest<'a>(into: &mut Installer<'_, 'a>, graph: GraphVar<'a>, nodes: Total) {
    count::install(into, &graph, (nodes, on::SHRINKING), move |store, scratch| {
        let (mut neighbours, is_chosen) = work(scratch, &graph);
        let chosen =
            graph.chosen_nodes(store).inspect(|&node| is_chosen[node as usize] = true).count() as u32;
        let more = neighbours.count(store, &graph, |node| node, |node| is_chosen[node as usize]);
        if nodes.at_least(store, chosen + more)? {
            let useless = (0..graph.nodes).filter(|&node| !neighbours.may_count(node));
            useless.for_each(|node| store.set_if_open(!graph.node(node)));
        }
        Ok(())
    })
    .scratch(|carver| work(carver, &graph));
}

fn work<'s>(carver: &mut Carver<'s>, graph: &GraphVar) -> (Neighbours<'s>, &'s mut [bool]) {
    (Neighbours::new(carver, graph), carver.filled(graph.nodes as usize, false))
}
