//! The least value that any way from a start gives each node. O(m log n).

use super::Accumulate;
use crate::arena::Carver;
use crate::engine::{Delivery, Filter, Installer, Tier, on};
use crate::graph::shortest::{SOURCE, Shortest};
use crate::store::{Step, Store};

pub fn install<'a>(into: &mut Installer<'_, 'a>, rule: Accumulate<'a>) {
    into.add(Tier::Pass, Earliest(rule))
        .watch_graph(
            &rule.walk.map_or(rule.graph, |walk| walk.graph),
            on::ARC_REMOVED | on::NODE_CHOSEN,
            Delivery::Wake,
        )
        .watch_each(rule.subjects(), Delivery::Wake)
        .scratch(|carver| Shortest::new(carver, rule.graph.nodes as usize));
}

struct Earliest<'a>(Accumulate<'a>);

impl Filter for Earliest<'_> {
    fn propagate(&mut self, store: &mut Store, scratch: &mut Carver) -> Step {
        let (rule, graph) = (&self.0, &self.0.graph);
        store.work += u64::from(graph.arcs);
        if !rule.never_falls() {
            return Ok(());
        }
        let mut least = Shortest::new(scratch, graph.nodes as usize);
        let mut start = |node: u32| least.offer(node, store.min(rule.quantities[node as usize]), SOURCE);
        match rule.walk.map(|walk| (walk, walk.shared_depot())) {
            Some((_, Some(depot))) => start(depot),
            Some((walk, None)) => walk.forward(store, graph.nodes).for_each(|link| start(link.node)),
            None => graph.possible(store, graph.loops()).for_each(|link| start(link.node)),
        }
        while let Some((node, value)) = least.settle() {
            for link in rule.rows(node)[0].iter().filter(|link| rule.carries(node, link.node)) {
                let ([low, high], next) =
                    (rule.bounds(store, link.node), i128::from(value) + rule.amount(link.arc));
                if next > high {
                    store.set(!graph.arc(link.arc))?;
                } else if !store.is_false(graph.arc(link.arc)) {
                    least.offer(link.node, low.max(next) as i64, SOURCE);
                }
            }
        }
        store.work += least.work;
        (0..graph.nodes).try_for_each(|node| match least.is_reached(node) {
            false => store.set(!graph.node(node)),
            true if store.is_true(graph.node(node)) => {
                store.set_min(rule.quantities[node as usize], least.distance(node))
            }
            true => Ok(()),
        })
    }
}
