//! The least value that any way from a start gives each node. O(m log n).

use super::Accumulate;
use crate::arena::Carver;
use crate::engine::{Addend, Delivery, Installer, Propagator, Tier, Why, on};
use crate::graph::shortest::{SOURCE, Shortest};
use crate::propagators::common::rivals::Rivals;
use crate::store::{Fact, Step, Store, View};

pub fn install<'a>(into: &mut Installer<'_, 'a>, rule: Accumulate<'a>) {
    into.add(Tier::Pass, Earliest(rule))
        .watch_graph(
            &rule.walk.map_or(rule.graph, |walk| walk.graph),
            on::ARC_REMOVED | on::NODE_CHOSEN,
            Delivery::Wake,
        )
        .watch_each(rule.subjects(), Delivery::Wake)
        .scratch(|carver| workspace(carver, &rule));
}

fn workspace<'s, 'r>(
    carver: &mut Carver<'s>,
    rule: &'r Accumulate,
) -> (Shortest<'s>, Option<Rivals<'s, 'r>>) {
    (
        Shortest::new(carver, rule.graph.nodes as usize),
        rule.walk.as_ref().map(|walk| Rivals::new(carver, walk)),
    )
}

struct Earliest<'a>(Accumulate<'a>);

impl Propagator for Earliest<'_> {
    fn propagate(&mut self, store: &mut Store, scratch: &mut Carver) -> Step {
        let (rule, graph) = (&self.0, &self.0.graph);
        store.work += u64::from(graph.arcs);
        if !rule.never_falls {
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
            store.stop.visit()?;
            for link in rule.rows(node)[0].iter().filter(|link| rule.carries(node, link.node)) {
                let ([low, high], next) =
                    (rule.bounds(store, link.node), i128::from(value) + rule.amount(link.arc));
                if next > high {
                    store.cause.payload = link.node;
                    store.set(!graph.arc(link.arc))?;
                } else if !store.is_false(graph.arc(link.arc)) {
                    least.offer(link.node, low.max(next) as i64, SOURCE);
                }
            }
        }
        store.work += least.work;
        for node in 0..graph.nodes {
            store.cause.payload = node;
            if !least.is_reached(node) {
                store.set(!graph.node(node))?;
            } else if store.is_true(graph.node(node)) {
                store.hasten_min(rule.quantities[node as usize], least.distance(node))?;
            }
        }
        Ok(())
    }

    /// Searches back from the node of the payload with a deadline, which every way from a start misses. The labels
    /// are the deadlines complemented, so that the latest goes first.
    fn explain(&self, why: &mut Why, scratch: &mut Carver) -> Option<()> {
        let rule = &self.0;
        let (graph, (mut late, mut rivals)) =
            (rule.walk.map_or(rule.graph, |walk| walk.graph), workspace(scratch, rule));
        if why.supposed_arc(&graph, true).is_none_or(|arc| !graph.ends(arc).contains(&why.payload)) {
            why.cite_any([graph.node(why.payload)])?;
        }
        late.offer(why.payload, !i64::MAX, SOURCE);
        while let Some((node, label)) = late.settle() {
            why.stop.visit().ok()?;
            let (quantity, mut deadline) = (rule.quantities[node as usize], !label);
            if why.min(quantity) > deadline {
                why.cite(Fact::AtLeast(quantity, deadline + 1));
                continue;
            }
            if why.max(quantity) < deadline {
                deadline = why.max(quantity);
                why.cite_max(quantity);
            }
            (rule.walk.and_then(|walk| walk.shared_depot()) != Some(node)).then_some(())?;
            // Of these a node has exactly one. A start has a loop, or an arc from the virtual depot.
            let row = if rule.walk.is_some() { graph.entering(node) } else { graph.leaving(node) };
            let chosen = graph.chosen(why, row).min_by_key(|link| !why.is_free(graph.arc(link.arc)));
            why.cite_all(chosen.map(|link| graph.arc(link.arc)));
            for link in chosen.as_ref().map_or(row, core::slice::from_ref) {
                let before = rule.quantities.get(link.node as usize).filter(|_| link.node != node);
                let latest = before.map(|_| i128::from(deadline) - rule.amount(link.arc));
                let is_always_late = |(&before, latest): (_, i128)| {
                    i64::try_from(latest + 1)
                        .map_or(latest < 0, |min| why.is_free(Fact::AtLeast(before, min)))
                };
                if before.zip(latest).is_some_and(is_always_late) {
                    continue;
                }
                match &mut rivals {
                    _ if !why.is_false(graph.arc(link.arc)) => {
                        late.offer(link.node, !(latest? as i64), SOURCE)
                    }
                    Some(rivals) => rivals.cite(why, link.arc)?,
                    None => why.cite(!graph.arc(link.arc)),
                }
            }
        }
        Some(())
    }

    /// The *gate* is the end of what is chosen from the depot on. Where all ways to the node of the payload lead through
    /// that, the node is later than the gate by the shortest of them.
    fn inequality(&self, why: &Why, scratch: &mut Carver, sign: i64, term: Addend) -> Option<i128> {
        let (rule, goal, walk) = (&self.0, why.payload, self.0.walk.filter(|_| sign > 0)?);
        let (graph, depot) = (walk.graph, walk.depot().filter(|&depot| depot != goal)?);
        let next = |&node: &u32| graph.chosen(why, graph.leaving(node)).next();
        let chosen = core::iter::successors(Some(depot), |node| next(node).map(|link| link.node)).skip(1);
        let gate = chosen.take(graph.nodes as usize).take_while(|&node| node != goal && node != depot).last();
        let gate = gate.or(walk.shared_depot())?;
        let (mut back, Some(mut rivals)) = workspace(scratch, rule) else { return None };
        why.cite_any([graph.node(goal)])?;
        back.offer(goal, 0, SOURCE);
        while let Some((node, distance)) = back.settle() {
            for link in graph.entering(node).iter().filter(|_| node != gate) {
                if why.is_false(graph.arc(link.arc)) {
                    rivals.cite(why, link.arc)?;
                } else {
                    (link.node == gate || link.node != depot).then_some(())?;
                    back.offer(link.node, distance.saturating_add(rule.amount(link.arc) as i64), SOURCE);
                }
            }
        }
        term(rule.quantities[gate as usize], 1);
        term(rule.quantities[goal as usize], -1);
        back.is_reached(gate).then(|| -i128::from(back.distance(gate)))
    }
}
