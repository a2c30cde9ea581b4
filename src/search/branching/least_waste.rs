//! Takes the nodes in the order of a resource's bounds, and gives each the arc that wastes least of it.

use crate::engine::{Branch, Brancher, Context};
use crate::graph::Link;
use crate::propagators::graphs::order::accumulate::Accumulate;
use crate::store::Store;

pub struct LeastWaste<'a>(pub Accumulate<'a>);

impl Brancher for LeastWaste<'_> {
    fn decide(&mut self, store: &mut Store, context: &mut Context) -> Option<Branch> {
        let resource = &self.0;
        store.work += u64::from(resource.graph.nodes);
        let is_open = |node, link: &Link| {
            store.is_open(resource.graph.arc(link.arc)) && resource.carries(link.node, node)
        };
        let open = |node| resource.rows(node)[1].iter().filter(move |link| is_open(node, link));
        let waiting = (0..resource.graph.nodes)
            .filter(|&node| store.is_true(resource.graph.node(node)) && open(node).next().is_some());
        let node = waiting
            .min_by_key(|&node| (resource.bounds(store, node).iter().sum::<i128>(), context.random.word()))?;
        let best = open(node).min_by_key(|link| {
            let leaves = resource.bounds(store, link.node)[0];
            let arrives = resource.bounds(store, node)[0].max(leaves + resource.amount(link.arc));
            // Under a root the least value is what matters. On a route it is the least time spent.
            let waste = if resource.walk.is_some() { arrives - leaves } else { arrives };
            (
                waste + waste / 4 * i128::from(context.random.below(4)) * i128::from(resource.walk.is_some()),
                context.random.word(),
            )
        });
        best.map(|link| resource.graph.arc(link.arc).into())
    }
}
