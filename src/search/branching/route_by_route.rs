//! Completes one route after another, each by the arc that a resource makes most urgent, so that waste shows early.

use crate::engine::{Branch, Brancher, Context};
use crate::store::Store;
use crate::structure::Accumulate;

pub struct RouteByRoute<'a>(pub &'a Accumulate<'a>);

impl Brancher for RouteByRoute<'_> {
    fn decide(&mut self, store: &mut Store, context: &mut Context) -> Option<Branch> {
        let (resource, graph, depot) = (self.0, &self.0.graph, self.0.walk?.shared_depot()?);
        store.work += u64::from(graph.nodes);
        let chosen = |node| graph.chosen(store, graph.leaving(node)).map(|link| link.node);
        let tip_of = |first| {
            core::iter::successors(Some(first), |&node| chosen(node).next().filter(|_| node != depot)).last()
        };
        let tip = chosen(depot).filter_map(tip_of).find(|&tip| tip != depot).unwrap_or(depot);
        let open = graph.leaving(tip).iter().filter(|link| store.is_open(graph.arc(link.arc)));
        let best = open.min_by_key(|link| {
            let (leaves, [low, high]) = (resource.bounds(store, tip)[0], resource.bounds(store, link.node));
            let delay = low.max(leaves + resource.amount(link.arc)) + high - 2 * leaves;
            let is_wanted = link.node != depot && store.is_true(graph.node(link.node));
            (!is_wanted, link.node != depot, delay + delay / 8 * i128::from(context.random.below(4)))
        });
        best.filter(|link| store.is_true(graph.node(link.node))).map(|link| graph.arc(link.arc).into())
    }
}
