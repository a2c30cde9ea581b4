//! In a tree, each node's load is its own demand plus the loads of its children. No demand is negative.
//!
//! A node's sum is kept bounds consistent from below, and from above once its children are known.
//! Sound. O(degree) for a change. 4 bytes a node.

use super::sweep;
use super::sweep::Sweep;
use crate::arena::Carver;
use crate::engine::{Addend, Change, Delivery, Installer, Propagator, Subject, Tier, Why, on};
use crate::separators::capacity;
use crate::store::{Fact, Step, Store, View, each};
use crate::structure::{Constraint, Graphs, Loads};

struct LoadPropagator<'a> {
    rule: Loads<'a>,
    /// The open arcs into each node.
    open: &'a mut [u32],
}

impl<'a> Constraint<'a> for Loads<'a> {
    fn install(&self, _: Graphs<'_, 'a>, into: &mut Installer<'_, 'a>) {
        let nodes = self.graph.nodes as usize;
        let open = into.carver.collect(nodes, |node| self.graph.entering(node as u32).len() as u32);
        into.add(Tier::Cheap, LoadPropagator { rule: *self, open })
            .watch_graph(&self.graph, on::ARCS, Delivery::Notify)
            .watch_each(self.loads.iter().map(|&load| Subject::Integer(load)), Delivery::Notify)
            .scratch(|carver| Sweep::new(carver, &self.graph))
            .bound_changes(sweep::bound_changes(&self.graph));
        capacity::install(into, &self.graph, capacity::Source::Tree(*self));
    }
}

impl Loads<'_> {
    fn bounds(&self, store: &impl View, node: u32) -> [i128; 2] {
        let load = self.loads[node as usize];
        [store.min(load).max(0).into(), store.max(load).into()]
    }

    fn revise(&self, store: &mut Store, node: u32) -> Step {
        let children = self.graph.entering(node).iter().filter(|link| link.node != node);
        store.work += self.graph.entering(node).len() as u64;
        store.cause.payload = node;
        let (mut sum, mut is_known) = ([i128::from(each(self.demands, node)); 2], true);
        for link in children.clone() {
            let (value, [low, high]) = (store.value(self.graph.arc(link.arc)), self.bounds(store, link.node));
            is_known &= value.is_some();
            sum = if value == Some(true) { [sum[0] + low, sum[1] + high] } else { sum };
        }
        let [low, high] = self.bounds(store, node);
        let (low, high) = (low.max(sum[0]), if is_known { high.min(sum[1]) } else { high });
        if low > high {
            return store.fail();
        }
        for link in children {
            // An integer that several children share may have moved since the sum. That only weakens this.
            let (arc, [child_low, child_high]) = (self.graph.arc(link.arc), self.bounds(store, link.node));
            if store.is_open(arc) && sum[0] + child_low > high {
                store.set(!arc)?;
            } else if store.is_true(arc) {
                let least = if is_known { low - (sum[1] - child_high) } else { 0 };
                store.confine(
                    self.loads[link.node as usize],
                    least.max(child_low) as i64,
                    child_high.min(high - (sum[0] - child_low)) as i64,
                )?;
            }
        }
        store.confine(self.loads[node as usize], low as i64, high as i64)
    }

    /// Cites why a node's load cannot be its sum.
    fn refute(&self, why: &Why, node: u32) -> Option<()> {
        let children = self.graph.entering(node).iter().filter(|link| link.node != node);
        let children = children.map(|link| (self.graph.arc(link.arc), link.node));
        let (load, demand) = (|node: u32| self.loads[node as usize], i128::from(each(self.demands, node)));
        let chosen = children.clone().filter(|&(arc, _)| why.is_true(arc));
        if why.cite_any(chosen.clone().map(|(_, child)| Fact::AtMost(load(child), -1))).is_some() {
            return Some(());
        }
        let [low, high] = self.bounds(why, node);
        let least = demand + chosen.clone().map(|(_, child)| self.bounds(why, child)[0]).sum::<i128>();
        if least > high {
            let mut spare = least - high - 1;
            for (arc, child) in chosen {
                let adds = self.bounds(why, child)[0];
                if adds <= spare {
                    spare -= adds;
                } else {
                    why.cite(arc);
                    why.cite_min(load(child));
                }
            }
            why.cite(Fact::AtMost(load(node), (high + spare).min(i64::MAX.into()) as i64));
            return Some(());
        }
        let possible = children.clone().filter(|&(arc, _)| !why.is_false(arc));
        let most = demand + possible.map(|(_, child)| self.bounds(why, child)[1].max(0)).sum::<i128>();
        (most < low).then_some(())?;
        why.cite(Fact::AtLeast(load(node), most as i64 + 1));
        children.for_each(
            |(arc, child)| if why.is_false(arc) { why.cite(!arc) } else { why.cite_max(load(child)) },
        );
        Some(())
    }
}

impl Propagator for LoadPropagator<'_> {
    fn notify(&mut self, store: &mut Store, change: Change) -> Step<bool> {
        let (rule, graph) = (&self.rule, &self.rule.graph);
        if let Change::Arc { arc, .. } = change {
            self.open[graph.ends(arc)[1] as usize] -= 1;
        }
        match change {
            _ if sweep::is_due(store, graph) => return Ok(true),
            Change::Arc { arc, chosen } => {
                let parent = graph.ends(arc)[1];
                if chosen || self.open[parent as usize] == 0 {
                    rule.revise(store, parent)?;
                }
            }
            Change::Bound { tag: node, .. } if change.is_current(store, rule.loads[node as usize]) => {
                rule.revise(store, node)?;
                for link in graph.leaving(node).iter().filter(|link| link.node != node) {
                    let ([low, _], [parent_low, parent_high]) =
                        (rule.bounds(store, node), rule.bounds(store, link.node));
                    if store.value(graph.arc(link.arc)).unwrap_or(low + parent_low > parent_high) {
                        rule.revise(store, link.node)?;
                    }
                }
            }
            _ => {}
        }
        Ok(false)
    }

    fn explain(&self, why: &mut Why, _: &mut Carver) -> Option<()> {
        self.rule.refute(why, why.payload)
    }

    /// A load is no less than the demand and the chosen children's loads, and no more than with all that are possible.
    fn inequality(&self, why: &Why, _: &mut Carver, sign: i64, term: Addend) -> Option<i128> {
        let (Loads { graph, demands, loads, .. }, node) = (self.rule, why.payload);
        for link in graph.entering(node).iter().filter(|link| link.node != node) {
            let arc = graph.arc(link.arc);
            if why.cite_any([if sign > 0 { arc } else { !arc }]).is_some() == (sign > 0) {
                term(loads[link.node as usize], sign);
            }
        }
        term(loads[node as usize], -sign);
        Some(-i128::from(sign) * i128::from(each(demands, node)))
    }

    fn undo(&mut self, change: Change) {
        if let Change::Arc { arc, .. } = change {
            self.open[self.rule.graph.ends(arc)[1] as usize] += 1;
        }
    }

    fn propagate(&mut self, store: &mut Store, scratch: &mut Carver) -> Step {
        let graph = &self.rule.graph;
        let mut sweep = Sweep::new(scratch, graph);
        let downwards = sweep.order(store, graph, |node| [graph.entering(node), graph.leaving(node)]);
        downwards.iter().rev().chain(downwards).try_for_each(|&node| {
            store.stop.visit()?;
            self.rule.revise(store, node)
        })
    }
}
