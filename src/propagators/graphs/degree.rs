//! The number of chosen arcs at each node lies within limits, or equals an integer.
//!
//! Limits bind the chosen nodes only. Each node's count is bounds consistent. O(1) for a change,
//! and O(degree) when it fills a limit. 8 bytes a node.

use crate::arena::Carver;
use crate::engine::{Change, Delivery, Installer, Propagator, Tier, Why, on};
use crate::graph::{Adjacency, Link};
use crate::rows::Rule;
use crate::store::{Fact, Step, Store, View};
use crate::structure::{Allowed, Constraint, Graphs, Limits, Tally};

impl Tally {
    /// The links that count at a node, with what each adds.
    fn links<'a>(self, graph: &Adjacency<'a>, node: u32) -> impl Iterator<Item = (Link, u32)> + use<'a> {
        let first = if self.leaving { graph.leaving(node) } else { graph.entering(node) };
        let second = if self.leaving && self.entering && graph.directed { graph.entering(node) } else { &[] };
        let links = first.iter().chain(second.iter().filter(move |link| link.node != node));
        links
            .map(move |&link| (link, if link.node == node { self.loops } else { 1 }))
            .filter(|&(_, adds)| adds > 0)
    }

    /// Visits the nodes at which an arc counts, with what it adds.
    #[inline]
    fn each_end(self, [tail, head]: [u32; 2], mut visit: impl FnMut(usize, u32)) {
        let adds = if tail == head { self.loops } else { self.leaving.into() };
        if adds > 0 {
            visit(tail as usize, adds);
        }
        if self.entering && tail != head {
            visit(head as usize, 1);
        }
    }
}

impl<'a> Constraint<'a> for Limits<'a> {
    fn install(&self, _: Graphs<'_, 'a>, into: &mut Installer<'_, 'a>) {
        let graph = self.graph;
        let counts = into.carver.filled(graph.nodes as usize, Count::default());
        into.add(Tier::Cheap, DegreePropagator { limits: *self, counts, few: u32::MAX })
            .watch_graph(&graph, on::ARCS | on::NODE_CHOSEN, Delivery::Notify)
            .watch_each(self.subjects(), Delivery::Notify);
        if let Allowed::Equal(_) = self.allowed {
            into.bound_changes((graph.arcs as usize) << u32::from(self.tally.leaving && self.tally.entering));
        }
    }
}

#[derive(Clone, Copy, Default)]
struct Count {
    chosen: u32,
    possible: u32,
}

/// Which limit a change may have filled. Looking at the other too would scan a node once a change.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Filled {
    Low,
    High,
}

struct DegreePropagator<'a> {
    limits: Limits<'a>,
    counts: &'a mut [Count],
    /// While a node has more possible arcs than this, losing one changes nothing.
    few: u32,
}

impl DegreePropagator<'_> {
    fn check_ends(&self, store: &mut Store, ends: [u32; 2], chosen: bool) -> Step {
        let (filled, mut step) = (if chosen { Filled::High } else { Filled::Low }, Ok(()));
        self.limits.tally.each_end(ends, |node, _| {
            if step.is_ok() && (chosen || self.counts[node].possible <= self.few) {
                step = self.check(store, node as u32, filled);
            }
        });
        step
    }

    #[inline]
    fn check(&self, store: &mut Store, node: u32, filled: Filled) -> Step {
        store.cause.payload = node;
        let count = self.counts[node as usize];
        let (chosen, possible) = (i64::from(count.chosen), i64::from(count.possible));
        let integer = self.limits.integers().get(node as usize);
        if let Some(&integer) = integer {
            store.confine(integer, chosen - self.limits.tally.offset, possible - self.limits.tally.offset)?;
        }
        let (low, high) = self.limits.range(store, node);
        if chosen.max(low) > possible.min(high) {
            return store.set(!self.limits.graph.node(node));
        }
        let full = match filled {
            Filled::High => chosen == high,
            Filled::Low => {
                possible == low && (integer.is_some() || store.is_true(self.limits.graph.node(node)))
            }
        };
        if full && chosen < possible && store.has_open_booleans() {
            for (link, _) in self.limits.tally.links(&self.limits.graph, node) {
                let arc = self.limits.graph.arc(link.arc);
                store.set_if_open(if filled == Filled::Low { arc } else { !arc });
                store.work += 1;
            }
        }
        Ok(())
    }
}

impl Propagator for DegreePropagator<'_> {
    fn start(&mut self, store: &Store) {
        if self.limits.integers().is_empty() {
            let lows = (0..self.limits.graph.nodes).map(|node| self.limits.range(store, node).0);
            self.few = lows.max().unwrap_or(0).try_into().unwrap_or(u32::MAX);
        }
        let Limits { graph, tally, .. } = self.limits;
        let sides = [(tally.leaving, 0), (tally.entering && graph.directed, graph.nodes)];
        for first in sides.into_iter().filter(|side| side.0).map(|side| side.1) {
            (first..)
                .zip(self.counts.iter_mut())
                .for_each(|(port, it)| it.possible += graph.row(port).len() as u32);
        }
        // A loop stands in each of its node's rows.
        let counted = sides.iter().filter(|side| side.0).count() as u32;
        for link in graph.loops() {
            let count = &mut self.counts[link.node as usize];
            count.possible = count.possible + tally.loops - counted;
        }
    }

    #[inline(always)]
    fn notify(&mut self, store: &mut Store, change: Change) -> Step<bool> {
        match change {
            Change::Arc { arc, chosen } => {
                let (ends, mut matters) = (self.limits.graph.ends(arc), chosen);
                self.limits.tally.each_end(ends, |node, adds| {
                    let count = &mut self.counts[node];
                    if chosen {
                        count.chosen += adds
                    } else {
                        count.possible -= adds
                    }
                    matters |= count.possible <= self.few;
                });
                if matters {
                    self.check_ends(store, ends, chosen)?;
                }
            }
            Change::Node { node, .. } => self.check(store, node, Filled::Low)?,
            Change::Bound { tag, upper, .. }
                if change.is_current(store, self.limits.integers()[tag as usize]) =>
            {
                self.check(store, tag, if upper { Filled::High } else { Filled::Low })?
            }
            _ => {}
        }
        Ok(false)
    }

    #[inline]
    fn undo(&mut self, change: Change) {
        if let Change::Arc { arc, chosen } = change {
            self.limits.tally.each_end(self.limits.graph.ends(arc), |node, adds| {
                let count = &mut self.counts[node];
                if chosen { count.chosen -= adds } else { count.possible += adds }
            });
        }
    }

    fn propagate(&mut self, store: &mut Store, _: &mut Carver) -> Step {
        store.work += u64::from(self.limits.graph.nodes);
        (0..self.limits.graph.nodes).try_for_each(|node| {
            self.check(store, node, Filled::High)?;
            self.check(store, node, Filled::Low)
        })
    }

    /// Each limit counts once if the node is chosen. Otherwise it has no arc.
    fn rules(&self, store: &Store, show: &mut dyn FnMut(Rule)) {
        let Limits { graph, tally, .. } = &self.limits;
        for node in 0..graph.nodes {
            let all = tally.links(graph, node).map(|link| i64::from(link.1)).sum::<i64>();
            let mut rule = |limit: i64, limits| {
                let terms = |add: &mut dyn FnMut(_, _)| {
                    tally.links(graph, node).for_each(|(link, adds)| add(graph.arc(link.arc), adds.into()));
                    add(graph.node(node), -limit.clamp(-1, all + 1));
                };
                show(Rule { terms: &terms, limits });
            };
            let (low, high) = self.limits.range(store, node);
            if low > 0 {
                rule(low, [Some(0), (low == high).then_some(0)]);
            }
            if high < all && (low <= 0 || low != high) {
                rule(high, [None, Some(0)]);
            }
        }
    }

    /// Too many arcs at the node of the payload are chosen, or too many removed.
    fn explain(&self, why: &mut Why, _: &mut Carver) -> Option<()> {
        let (Limits { graph, tally, .. }, node) = (&self.limits, why.payload);
        let arcs = || tally.links(graph, node).map(|(link, adds)| (graph.arc(link.arc), i64::from(adds)));
        let [chosen, possible] = arcs().fold([0; 2], |[chosen, possible], (arc, adds)| {
            [chosen + adds * i64::from(why.is_true(arc)), possible + adds * i64::from(!why.is_false(arc))]
        });
        let ((low, high), integer) =
            (self.limits.range(why, node), self.limits.integers().get(node as usize));
        let is_over = chosen > high;
        match integer {
            _ if !is_over && possible >= low => return None,
            Some(&integer) if is_over => why.cite_max(integer),
            Some(&integer) => why.cite_min(integer),
            None if is_over => {}
            None => why.cite_any([graph.node(node)])?,
        }
        let [low, high, chosen, possible] = [low, high, chosen, possible].map(i128::from);
        let mut spare = if is_over { chosen - high } else { low - possible } - 1;
        let facts = arcs().map(|(arc, adds)| (Fact::from(if is_over { arc } else { !arc }), adds));
        for (fact, adds) in facts.filter(|&(fact, _)| why.holds(fact)) {
            why.cite_or_spare(fact, adds.into(), &mut spare);
        }
        Some(())
    }
}
