//! The two bounds that pair off nodes without a chosen arc: the fewest arcs, and the most components.
//!
//! Both are sharp. At either, a solution is a maximum matching of those nodes with one arc for each that is left
//! over, and the rules are arc consistent. The matching stays warm between passes.

mod reason;

use crate::arena::Carver;
use crate::engine::{Change, Delivery, Installer, Pace, Propagator, Tier, Why, on};
use crate::graph::NONE;
use crate::graph::matching::Matching;
use crate::graph::stop::{Stop, Stoppable};
use crate::graph::union_find::UnionFind;
use crate::store::{GraphVar, Halt, Step, Store, View};
use crate::structure::total::Total;

/// One part of a round may take so many sweeps' work, and this much more.
const PART_SWEEPS: u64 = 16;
const LEAST_PART: u64 = 1 << 20;

struct Work<'s> {
    /// Whether a node is among those to pair off.
    is_single: &'s mut [bool],
    matching: Matching<'s>,
    pieces: UnionFind<'s>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Extreme {
    /// Every chosen node without a chosen arc needs one, and an arc serves two at most.
    FewestArcs,
    /// A node with a possible loop is a component by itself, and any other takes a partner to be a new one.
    MostComponents,
}

/// Pruning by a matching can take O(nm), so it goes round the nodes a part at a time.
#[derive(Clone, Copy)]
struct Round {
    next: u32,
    /// The nodes that it has not come to since the last change.
    left: u32,
}

struct Pairing<'a> {
    graph: GraphVar<'a>,
    count: Total,
    extreme: Extreme,
    mates: &'a mut [u32],
    round: Round,
}

pub fn install<'a>(into: &mut Installer<'_, 'a>, graph: GraphVar<'a>, count: Total, extreme: Extreme) {
    let (mates, round) =
        (into.carver.filled(graph.nodes as usize, NONE), Round { next: 0, left: graph.nodes });
    into.add(Tier::Check, Pairing { graph, count, extreme, mates, round })
        .watch_graph(&graph, on::ARCS | on::NODE_CHOSEN, Delivery::Notify)
        .scratch(|carver| (carver.filled(graph.nodes as usize, NONE), Work::new(carver, &graph)));
    count.watch(into, &graph);
}

impl Pairing<'_> {
    /// Applies the bound, and returns whether it is tight.
    fn bound(&mut self, store: &mut Store, work: &mut Work) -> Step<bool> {
        let graph = &self.graph;
        let bound = work.bound(store, graph, self.extreme, self.mates, &store.stop)?;
        if self.extreme == Extreme::FewestArcs {
            return self.count.at_least(store, bound);
        }
        let is_tight = self.count.at_most(store, bound)?;
        if is_tight {
            let is_needed = |&node: &u32| !work.is_single[node as usize] || !work.matching.is_avoidable(node);
            (0..graph.nodes).filter(is_needed).for_each(|node| store.set_if_open(graph.node(node)));
        }
        Ok(is_tight)
    }

    fn run_part(&mut self, store: &mut Store, scratch: &mut Carver) -> Step {
        let mut work = Work::new(scratch, &self.graph);
        let (is_tight, graph) = (self.bound(store, &mut work), &self.graph);
        let size = u64::from(graph.nodes + graph.arcs);
        if is_tight == Ok(true) {
            work.matching.find_cycles(self.mates, &store.stop)?;
            let end = work.matching.work() + LEAST_PART + PART_SWEEPS * size;
            let (before, mut left) =
                (store.now(), if self.round.left == 0 { graph.nodes } else { self.round.left });
            while left > 0 && work.matching.work() < end {
                work.prune(store, graph, (self.round.next, self.mates), self.extreme)?;
                store.stop.visit()?;
                (self.round.next, left) = ((self.round.next + 1) % graph.nodes, left - 1);
            }
            self.round.left = if store.now() > before { graph.nodes } else { left };
        } else {
            self.round.left = 0;
        }
        store.work += 2 * size + work.matching.work();
        is_tight.map(drop)
    }
}

impl Propagator for Pairing<'_> {
    fn notify(&mut self, store: &mut Store, change: Change) -> Step<bool> {
        self.undo(change);
        Ok(!matches!(change, Change::Bound { .. }) || self.count.may_be_tight(store))
    }

    fn undo(&mut self, _: Change) {
        self.round.left = self.graph.nodes;
    }

    fn propagate(&mut self, store: &mut Store, scratch: &mut Carver) -> Step {
        let (mates, round) = (scratch.copy(self.mates), self.round);
        let step = self.run_part(store, scratch);
        if step == Err(Halt::Stopped) {
            self.mates.copy_from_slice(mates);
            self.round = round;
        }
        step
    }

    fn explain(&self, why: &mut Why, scratch: &mut Carver) -> Option<()> {
        let graph = &self.graph;
        if why.suppose_ends(graph) {
            return Some(());
        }
        let (mates, mut work) = (scratch.copy(self.mates), Work::new(scratch, graph));
        work.bound(why, graph, self.extreme, mates, why.stop).ok()?;
        match self.extreme {
            Extreme::FewestArcs => work.cite_arcs(why, graph, self.count.cite_too_many(why)),
            Extreme::MostComponents => {
                work.cite_losses(why, graph, self.count.cite_too_few(why, graph.nodes))
            }
        }
    }

    fn pace(&self) -> Pace {
        if self.round.left > 0 { Pace::Unfinished } else { Pace::Adaptive }
    }
}

/// Makes `mates` a maximum matching of the single nodes by possible arcs, and returns its size.
pub fn pair_off(
    matching: &mut Matching,
    (store, graph): (&impl View, &GraphVar),
    is_single: impl Fn(u32) -> bool,
    mates: &mut [u32],
    stop: &Stop,
) -> Stoppable<u32> {
    for node in 0..graph.nodes {
        stop.visit()?;
        let others = is_single(node).then(|| graph.around(store, node)).into_iter().flatten();
        matching.graph.push(others.map(|link| link.node).filter(|&other| other != node && is_single(other)));
    }
    matching.maximize(mates, stop)
}

impl<'s> Work<'s> {
    fn new(carver: &mut Carver<'s>, graph: &GraphVar) -> Self {
        let nodes = graph.nodes as usize;
        Self {
            is_single: carver.filled(nodes, false),
            matching: Matching::new(carver, nodes, graph.arcs as usize),
            pieces: UnionFind::new(carver, nodes),
        }
    }

    /// Finds the single nodes, pairs them off, and returns the bound.
    fn bound(
        &mut self,
        store: &impl View,
        graph: &GraphVar,
        extreme: Extreme,
        mates: &mut [u32],
        stop: &Stop,
    ) -> Stoppable<u32> {
        if extreme == Extreme::FewestArcs {
            graph.chosen_nodes(store).for_each(|node| self.is_single[node as usize] = true);
            let chosen = self.settle(store, graph);
            let singles = self.is_single.iter().filter(|&&is_single| is_single).count() as u32;
            let is_single = |node| self.is_single[node as usize];
            return Ok(
                chosen + singles - pair_off(&mut self.matching, (store, graph), is_single, mates, stop)?
            );
        }
        (0..graph.nodes).for_each(|node| self.is_single[node as usize] = !store.is_false(graph.node(node)));
        self.settle(store, graph);
        graph.possible(store, graph.loops()).for_each(|link| self.is_single[link.node as usize] = false);
        let is_piece = |&node: &u32| {
            !self.is_single[node as usize]
                && !store.is_false(graph.node(node))
                && self.pieces.leader(node) == node
        };
        let pieces = (0..graph.nodes).filter(is_piece).count() as u32;
        let is_single = |node| self.is_single[node as usize];
        Ok(pieces + pair_off(&mut self.matching, (store, graph), is_single, mates, stop)?)
    }

    /// Takes in the chosen arcs, and counts them.
    fn settle(&mut self, store: &impl View, graph: &GraphVar) -> u32 {
        let ends = graph.chosen_arcs(store).map(|arc| graph.ends(arc));
        ends.fold(0, |count, [tail, head]| {
            (self.is_single[tail as usize], self.is_single[head as usize]) = (false, false);
            self.pieces.join(tail, head);
            count + 1
        })
    }

    /// Removes the arcs of a node that neither belong to a maximum matching nor serve a node that one leaves over. An arc
    /// that all solutions need is then the last one at a chosen node.
    fn prune(
        &mut self,
        store: &mut Store,
        graph: &GraphVar,
        (tail, mates): (u32, &[u32]),
        extreme: Extreme,
    ) -> Stoppable {
        for link in graph.leaving(tail).iter().filter(|link| graph.directed || link.node >= tail) {
            let (arc, ends) = (graph.arc(link.arc), [tail, link.node]);
            let stays = match ends.map(|end| self.is_single[end as usize]) {
                _ if !store.is_open(arc) => continue,
                [false, false] => {
                    extreme == Extreme::MostComponents
                        && self.pieces.leader(tail) == self.pieces.leader(link.node)
                }
                [true, true] if tail != link.node => self.matching.is_matchable(mates, ends, &store.stop)?,
                [is_tail, _] => self.matching.is_avoidable(if is_tail { tail } else { link.node }),
            };
            if !stays {
                store.set_if_open(!arc);
            }
        }
        Ok(())
    }
}
