//! What all routes together must gather, against what they can hold. O(m).
//!
//! Each chosen node adds its least amount to some route, and a route holds no more than its last node
//! allows. What is left over is all that the routes may waste between them, so each must end nearly full.
//! Its advice completes one route after another, so that waste shows early.

use super::Accumulate;
use crate::arena::Carver;
use crate::engine::{Delivery, Filter, Installer, Request, Tier, on};
use crate::filters::circuit::Kind;
use crate::store::{Fact, Integer, Step, Store};

struct Fleet<'a> {
    rule: Accumulate<'a>,
    depot: u32,
    routes: Integer,
}

pub fn install<'a>(into: &mut Installer<'_, 'a>, rule: Accumulate<'a>) {
    let Some(walk) = rule.walk else { return };
    let Kind::Routes { depot, count } = walk.kind else { return };
    into.add(Tier::Pass, Fleet { rule, depot, routes: count[0].0 })
        .watch_graph(&rule.graph, on::ARCS | on::NODE_CHOSEN, Delivery::Repeat)
        .watch_each(rule.subjects().chain(walk.subjects()), Delivery::Wake)
        .guides();
}

impl Filter for Fleet<'_> {
    fn propagate(&mut self, store: &mut Store, _: &mut Carver) -> Step {
        let Self { ref rule, depot, routes } = *self;
        let graph = &rule.graph;
        store.work += u64::from(graph.arcs / 4 + graph.nodes);
        if !rule.never_falls() {
            return Ok(());
        }
        let chosen = (0..graph.nodes).filter(|&node| node != depot && store.is_true(graph.node(node)));
        let least_in =
            |node| graph.possible(store, graph.entering(node)).map(|link| rule.amount(link.arc)).min();
        let mut short: i128 = chosen.filter_map(least_in).sum();

        let start = rule.bounds(store, depot)[0];
        let (mut ended, mut largest) = (0, 0);
        for link in graph.possible(store, graph.entering(depot)) {
            let holds = rule.bounds(store, link.node)[1] - start;
            if store.is_true(graph.arc(link.arc)) {
                (ended, short) = (ended + 1, short - holds);
            } else {
                largest = holds.max(largest);
            }
        }
        let most = i128::from(store.max(routes).min(graph.nodes.into()));
        let spare = (most - ended) * largest - short;
        if spare < 0 {
            return store.fail();
        }
        if short > 0 {
            store.set_min(routes, (ended + (short + largest - 1) / largest) as i64)?;
        }
        for link in graph.entering(depot) {
            let (arc, [low, high]) = (graph.arc(link.arc), rule.bounds(store, link.node));
            if store.is_true(arc) {
                store.set_min(rule.quantities[link.node as usize], low.max(high - spare) as i64)?;
            } else if high - start < largest - spare {
                store.set(!arc)?;
            }
        }
        Ok(())
    }

    fn advise(&mut self, store: &mut Store, _: &mut Carver, request: &mut Request) -> Option<Fact> {
        let (rule, graph, depot) = (&self.rule, &self.rule.graph, self.depot);
        store.work += u64::from(graph.nodes);
        let chosen = |node: u32| {
            graph.leaving(node).iter().filter(|link| store.is_true(graph.arc(link.arc))).map(|link| link.node)
        };
        let tip_of = |first| {
            core::iter::successors(Some(first), |&node| chosen(node).next().filter(|_| node != depot)).last()
        };
        let tip = chosen(depot).filter_map(tip_of).find(|&tip| tip != depot).unwrap_or(depot);
        let open = graph.leaving(tip).iter().filter(|link| store.is_open(graph.arc(link.arc)));
        let best = open.min_by_key(|link| {
            let (leaves, [low, high]) = (rule.bounds(store, tip)[0], rule.bounds(store, link.node));
            let delay = low.max(leaves + rule.amount(link.arc)) + high - 2 * leaves;
            let is_wanted = link.node != depot && store.is_true(graph.node(link.node));
            (!is_wanted, link.node != depot, delay + delay / 8 * i128::from(request.random.below(4)))
        });
        best.filter(|link| store.is_true(graph.node(link.node))).map(|link| graph.arc(link.arc).into())
    }
}
