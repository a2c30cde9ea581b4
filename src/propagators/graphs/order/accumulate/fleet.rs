//! What all routes together must gather, against what they can hold. O(m).
//!
//! Each chosen node adds its least amount to some route, and a route holds no more than its last node
//! allows. What is left over is all that the routes may waste between them, so each must end nearly full.

use super::Accumulate;
use crate::arena::Carver;
use crate::engine::{Delivery, Installer, Propagator, Tier, Why, on};
use crate::store::{Fact, Integer, Step, Store, View};
use crate::structure::walk::Kind;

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
        .watch_each(rule.subjects().chain(walk.subjects()), Delivery::Wake);
}

impl Fleet<'_> {
    /// The nodes that must be visited, each with the least amount that an arc brings to it.
    fn demands<'s>(&'s self, store: &'s impl View) -> impl Iterator<Item = (u32, i128)> + 's {
        let graph = &self.rule.graph;
        graph.chosen_nodes(store).filter(|&node| node != self.depot).filter_map(move |node| {
            let amounts = graph.possible(store, graph.entering(node)).map(|link| self.rule.amount(link.arc));
            Some((node, amounts.min()?))
        })
    }

    /// How much a route can hold that ends with a node.
    fn holds(&self, store: &impl View, last: u32) -> i128 {
        self.rule.bounds(store, last)[1] - self.rule.bounds(store, self.depot)[0]
    }

    /// The routes whose end `is_known`, what they leave for the others, and the most that one of those holds.
    fn survey(&self, store: &impl View, is_known: impl Fn(u32) -> bool) -> [i128; 3] {
        let graph = &self.rule.graph;
        let (mut ended, mut short, mut largest) =
            (0, self.demands(store).map(|(_, least)| least).sum::<i128>(), 0);
        for link in graph.possible(store, graph.entering(self.depot)) {
            if is_known(link.arc) {
                (ended, short) = (ended + 1, short - self.holds(store, link.node));
            } else {
                largest = self.holds(store, link.node).max(largest);
            }
        }
        [ended, short, largest]
    }

    fn most_routes(&self, store: &impl View) -> i128 {
        store.max(self.routes).min(self.rule.graph.nodes.into()).into()
    }

    /// Cites that a node takes `least`, as far as there is not so much to `spare`.
    fn cite_demand(&self, why: &Why, (node, least): (u32, i128), spare: &mut i128) {
        let (graph, row) = (&self.rule.graph, self.rule.graph.entering(node));
        let cheaper = row
            .iter()
            .filter(|link| self.rule.amount(link.arc) < least && !why.is_free(!graph.arc(link.arc)));
        let lowest = cheaper.clone().map(|link| self.rule.amount(link.arc)).min();
        let gain = least - if why.is_free(graph.node(node)) { lowest.unwrap_or(least) } else { 0 };
        if gain <= *spare {
            *spare -= gain;
        } else if lowest.is_none() || why.cite_any(row.iter().map(|link| graph.arc(link.arc))).is_none() {
            why.cite(graph.node(node));
            why.cite_all(cheaper.map(|link| !graph.arc(link.arc)));
        }
    }
}

impl Propagator for Fleet<'_> {
    fn propagate(&mut self, store: &mut Store, _: &mut Carver) -> Step {
        let Self { ref rule, depot, routes } = *self;
        let graph = &rule.graph;
        store.work += u64::from(graph.arcs / 4 + graph.nodes);
        if !rule.never_falls {
            return Ok(());
        }
        let [ended, short, largest] = self.survey(store, |arc| store.is_true(graph.arc(arc)));
        let (start, spare) =
            (rule.bounds(store, depot)[0], (self.most_routes(store) - ended) * largest - short);
        if spare < 0 {
            return store.fail();
        }
        if short > 0 {
            store.set_min(routes, (ended + (short + largest - 1) / largest) as i64)?;
        }
        for link in graph.entering(depot) {
            let (arc, [low, high]) = (graph.arc(link.arc), rule.bounds(store, link.node));
            if store.is_true(arc) {
                store.hasten_min(rule.quantities[link.node as usize], low.max(high - spare) as i64)?;
            } else if high - start < largest - spare {
                store.set(!arc)?;
            }
        }
        Ok(())
    }

    fn explain(&self, why: &mut Why, _: &mut Carver) -> Option<()> {
        let (why, rule, graph) = (&*why, &self.rule, &self.rule.graph);
        // Each route is counted as the largest, and one whose end is known by what it differs from that.
        let [ended, short, largest] = self.survey(why, |arc| why.is_true(graph.arc(arc)));
        let left = self.most_routes(why) - ended;
        let ends = graph.entering(self.depot);
        why.cite_max(self.routes);
        if left < 0 {
            why.cite_all(ends.iter().map(|link| graph.arc(link.arc)).filter(|&arc| why.is_true(arc)));
            return Some(());
        }
        let mut spare = Some(short - left * largest - 1).filter(|&spare| spare >= 0)?;
        why.cite_min(rule.quantities[self.depot as usize]);
        let full = (rule.bounds(why, self.depot)[0] + largest).min(i64::MAX.into()) as i64;
        for link in ends {
            let (arc, quantity) = (graph.arc(link.arc), rule.quantities[link.node as usize]);
            let gain = largest - self.holds(why, link.node);
            if why.is_true(arc) && !(0..=spare).contains(&gain) {
                why.cite_all(Some(arc).filter(|_| gain > 0));
                why.cite_max(quantity);
            } else {
                spare -= if why.is_true(arc) { gain } else { 0 };
                why.cite_any(
                    [!graph.node(link.node), !arc]
                        .map(Fact::from)
                        .into_iter()
                        .chain([Fact::AtMost(quantity, full)]),
                )?;
            }
        }
        self.demands(why).for_each(|demand| self.cite_demand(why, demand, &mut spare));
        Some(())
    }
}
