//! The whole-graph pass of a circuit: what a cycle through one chosen node, the anchor, can reach.
//!
//! The anchor is split into a source and a target, so that the cycle is a path between them.
//!
//! 1. A node that lies on no such path goes.
//! 2. In a topological order of the strong components, no arc may jump over a chosen node, and a lone
//!    node that no arc jumps is chosen. Routes skip this, since each may pass by the others' nodes.
//! 3. Whatever dominates a chosen node, from the source or towards the target, is chosen.
//! 4. An arc goes when one node dominates its tail from the source and its head towards the target.
//! 5. A chosen node's only way out, or in, is chosen.
//!
//! An acyclic graph needs neither 3 nor 4, and is arc consistent after three rounds of O(n + m).
//! Otherwise a round is O(m log n), and rounds repeat until nothing changes. `detours` follows changes from there.

use super::barriers::{Barriers, Split};
use super::detours;
use crate::arena::{Carver, Stack};
use crate::engine::{Changes, Delivery, Followed, Installer, Propagator, Setback, Tier, Why, on};
use crate::graph::components::Components;
use crate::graph::depth_first::DepthFirst;
use crate::graph::dominators::Dominators;
use crate::graph::fenwick::Fenwick;
use crate::graph::stop::Stoppable;
use crate::graph::{Digraph, Link, NONE};
use crate::propagators::common::cut;
use crate::propagators::common::ranked::{Plain, Ranked};
use crate::propagators::common::replay::{News, Replay};
use crate::store::{Step, Store, View};
use crate::structure::only;
use crate::structure::walk::Walk;

/// A payload is four times the anchor, or `NONE`. Rule 5 adds 2 for the arc's head, and 1 for the way in.
struct Reach<'a> {
    walk: Walk<'a>,
    ranked: Ranked<'a, 2>,
    /// The anchor that the ranks are for.
    planted: u32,
    /// Whether the last round has changed nothing.
    is_settled: bool,
}

pub fn install<'a>(into: &mut Installer<'_, 'a>, walk: Walk<'a>) {
    let ranked = Ranked::new(into, Replay::new(walk.graph), walk.graph.nodes + 1);
    let scratch = ranked.scratch();
    into.add(Tier::Pass, Reach { walk, ranked, planted: NONE, is_settled: false })
        .follows(scratch)
        .watch_graph(&walk.graph, on::ARC_REMOVED | on::NODE_CHOSEN, Delivery::Repeat)
        .watch_each(walk.subjects(), Delivery::Repeat)
        .scratch(|carver| Round::new(carver, &walk))
        .scratch(|carver| Barriers::new(carver, &walk));
}

impl Propagator for Reach<'_> {
    fn propagate(&mut self, store: &mut Store, scratch: &mut Carver) -> Step {
        let before = store.now();
        self.ranked.fall_behind();
        Round::new(scratch, &self.walk).run(store)?;
        self.is_settled = store.now() == before;
        Ok(())
    }

    fn follow(&mut self, store: &mut Store, scratch: &mut Carver, changes: &Changes) -> Followed<u32> {
        let (walk, anchor) = (&self.walk, self.walk.anchor(store));
        let is_new = |anchor| !store.before(changes.first).is_true(walk.graph.node(anchor));
        if !self.is_settled || anchor.is_some_and(is_new) {
            return Err(Setback::TooFar);
        }
        let Some(anchor) = anchor else {
            return self.ranked.search((store, scratch, changes), Plain, |seen, work, news| match news {
                News::Removed(_, ends @ [tail, head]) if tail != head => {
                    Ok(work.searches.join((seen, true), ends, &mut work.path)?.is_ok())
                }
                _ => Ok(true),
            });
        };
        if core::mem::replace(&mut self.planted, anchor) != anchor {
            self.ranked.plant(0, [anchor]);
            self.ranked.plant(1, [walk.graph.nodes]);
        }
        store.cause.payload = 4 * anchor;
        detours::follow(&mut self.ranked, (walk, anchor), (store, scratch, changes))
    }

    fn explain(&self, why: &mut Why, scratch: &mut Carver) -> Option<()> {
        let (walk, graph) = (&self.walk, &self.walk.graph);
        if why.suppose_ends(graph) {
            return Some(());
        }
        let chosen = why.supposed_arc(graph, true);
        let source = if why.payload == NONE { graph.ends(chosen?)[0] } else { why.payload / 4 };
        why.cite_all(walk.depot().is_none().then(|| graph.node(source)));
        let mut barriers = Barriers::new(scratch, walk);
        let mut refute = |forced| barriers.refute(&Split { walk, why, source, forced });
        if let Some(arc) = chosen {
            return walk.ways(arc).try_for_each(|ends| refute(Some((arc, ends))));
        }
        let Some(arc) = why.supposed_arc(graph, false) else { return refute(None) };
        let (node, enters) = (graph.ends(arc)[why.payload as usize / 2 % 2], why.payload % 2 == 1);
        why.cite(graph.node(node));
        graph.leaving(node).iter().try_for_each(|link| {
            let [tail, head] = if enters { [link.node, node] } else { [node, link.node] };
            match why.is_false(graph.arc(link.arc)) {
                _ if !walk.allows(link.arc, tail, head) => Some(()),
                true => why.cite_any([!graph.arc(link.arc)]),
                false => refute(Some((link.arc, [tail, head]))),
            }
        })
    }
}

#[derive(Clone, Copy, Default)]
struct Rank {
    nodes: u32,
    /// The components before this one that hold a chosen node.
    chosen_before: u32,
    /// The arcs that jump this component less those that jump the one before.
    jumps: i32,
}

struct Round<'s, 'w> {
    walk: &'w Walk<'w>,
    /// The anchor stands for the source, and one more node for the target.
    source: u32,
    target: u32,
    /// For each arc, a bit for each way of walking it that this round has ruled out.
    dead: &'s mut [u8],
    steps: Digraph<'s>,
    search: DepthFirst<'s>,
    components: Components<'s>,
    ranks: &'s mut [Rank],
    dominators: Dominators<'s>,
    /// Each node's interval in the tree of dominators from the source.
    earlier: &'s mut [[u32; 2]],
    by_entry: &'s mut [u32],
    above: Stack<'s, u32>,
    cover: Fenwick<'s>,
}

fn way(tail: u32, head: u32) -> u8 {
    1 << u8::from(head < tail)
}

impl<'s, 'w> Round<'s, 'w> {
    fn new(carver: &mut Carver<'s>, walk: &'w Walk<'w>) -> Self {
        let (nodes, links) = (walk.graph.nodes as usize + 1, walk.graph.links());
        Self {
            walk,
            source: NONE,
            target: walk.graph.nodes,
            dead: carver.filled(walk.graph.arcs as usize, 0),
            steps: Digraph::new(carver, nodes, links),
            search: DepthFirst::new(carver, nodes),
            components: Components::new(carver, nodes),
            ranks: carver.filled(nodes + 1, Rank::default()),
            dominators: Dominators::new(carver, nodes, links),
            earlier: carver.filled(nodes, [NONE, 0]),
            by_entry: carver.filled(nodes, NONE),
            above: carver.stack(nodes),
            cover: Fenwick::new(carver, nodes),
        }
    }

    fn run(&mut self, store: &mut Store) -> Step {
        let graph = &self.walk.graph;
        self.copy_forward(store)?;
        self.components.find(&self.steps, &mut self.search, &store.stop)?;
        let Some(anchor) = self.walk.anchor(store) else {
            store.cause.payload = NONE;
            return cut::remove_between(store, graph, |node| self.components.of(node));
        };
        let inside = self.components.of(anchor);
        store.cause.payload = 4 * anchor;
        cut::remove_outside(store, graph, |node| self.components.of(node) == inside)?;
        self.source = anchor;
        self.copy_forward(store)?;
        if self.steps.successors(anchor).is_empty() {
            // The anchor is alone, on its loop or without a route.
            return Ok(());
        }
        let is_acyclic = self.walk.shared_depot().is_none() && self.rank(store)?;
        if !is_acyclic {
            self.dominate(store)?;
        }
        self.apply(store)
    }

    fn copy_forward(&mut self, store: &mut Store) -> Stoppable {
        let (walk, source, target) = (self.walk, self.source, self.target);
        self.steps.truncate(0);
        for node in 0..target {
            store.stop.visit()?;
            let is_left = |link: &Link| {
                !store.is_false(walk.graph.node(node))
                    && !store.is_false(walk.graph.node(link.node))
                    && self.dead[link.arc as usize] & way(node, link.node) == 0
            };
            self.steps.push(
                walk.forward(store, node)
                    .filter(is_left)
                    .map(|link| if link.node == source { target } else { link.node }),
            );
        }
        self.steps.push([]);
        store.work += u64::from(walk.graph.arcs) + 2 * self.steps.size() as u64;
        Ok(())
    }

    /// Rule 2. Returns whether the graph is acyclic.
    fn rank(&mut self, store: &mut Store) -> Step<bool> {
        let graph = &self.walk.graph;
        self.components.find(&self.steps, &mut self.search, &store.stop)?;
        // Arcs lead to lower ranks.
        let rank = |node| self.components.of(node) as usize;
        for node in 0..graph.nodes {
            self.ranks[rank(node)].nodes += 1;
            self.ranks[rank(node) + 1].chosen_before |= u32::from(store.is_true(graph.node(node)));
        }
        (1..self.ranks.len())
            .for_each(|index| self.ranks[index].chosen_before += self.ranks[index - 1].chosen_before);
        for tail in (0..graph.nodes).filter(|&tail| !store.is_false(graph.node(tail))) {
            store.stop.visit()?;
            for link in self.walk.forward(store, tail).filter(|link| !store.is_false(graph.node(link.node))) {
                let (from, to) =
                    (rank(tail), rank(if link.node == self.source { self.target } else { link.node }));
                if from > to && self.ranks[from].chosen_before > self.ranks[to + 1].chosen_before {
                    self.dead[link.arc as usize] |= way(tail, link.node);
                } else if from > to {
                    self.ranks[to + 1].jumps += 1;
                    self.ranks[from].jumps -= 1;
                }
            }
        }
        (1..self.ranks.len()).for_each(|index| self.ranks[index].jumps += self.ranks[index - 1].jumps);
        let must_leave = self.walk.must_leave(store, self.source);
        for node in (0..graph.nodes).filter(|_| must_leave) {
            let Rank { nodes, jumps, .. } = self.ranks[rank(node)];
            if (nodes, jumps) == (1, 0) && (rank(self.target)..rank(self.source)).contains(&rank(node)) {
                store.set(graph.node(node))?;
            }
        }
        Ok(self.components.count() == graph.nodes + 1)
    }

    /// Rules 3 and 4.
    fn dominate(&mut self, store: &mut Store) -> Step {
        let (walk, source, target) = (self.walk, self.source, self.target);
        self.copy_forward(store)?;
        self.find_dominators(store, source, target)?;
        for node in 0..target {
            self.earlier[node as usize] = self.dominators.span(node);
        }
        self.steps.truncate(0);
        for node in 0..=target {
            store.stop.visit()?;
            let head = if node == target { source } else { node };
            let is_left =
                |link: &Link| node != source && self.dead[link.arc as usize] & way(link.node, head) == 0;
            self.steps.push(walk.backward(store, head).filter(is_left).map(|link| link.node));
        }
        self.find_dominators(store, target, source)?;

        // Walks the second tree. `cover` holds what the nodes above dominate in the first.
        for node in 0..target {
            if let Some(slot) = self.by_entry.get_mut(self.dominators.span(node)[0] as usize) {
                *slot = node;
            }
        }
        for &head in self.by_entry.iter().filter(|&&node| node != NONE && node != source) {
            while let Some(&top) = self.above.last().filter(|&&top| !self.dominators.dominates(top, head)) {
                self.cover.add(self.earlier[top as usize], -1);
                self.above.pop();
            }
            store.stop.visit()?;
            self.above.push(head);
            self.cover.add(self.earlier[head as usize], 1);
            for link in walk.backward(store, head) {
                let entry = self.earlier[link.node as usize][0];
                if entry == NONE || self.cover.covers(entry) {
                    self.dead[link.arc as usize] |= way(link.node, head);
                }
            }
        }
        Ok(())
    }

    /// Builds the tree from `root`, and applies rules 1 and 3 to it. `end` is the anchor's other half.
    fn find_dominators(&mut self, store: &mut Store, root: u32, end: u32) -> Step {
        let graph = &self.walk.graph;
        self.dominators.find(&self.steps, root, &mut self.search, &store.stop)?;
        store.work += 4 * self.steps.size() as u64;
        cut::remove_outside(store, graph, |node| {
            node == self.source || self.dominators.dominates(root, node)
        })?;
        let must_leave = self.walk.must_leave(store, self.source);
        for (node, above) in self.dominators.bottom_up().filter(|&(_, above)| above != root) {
            let is_visited = if node == end { must_leave } else { store.is_true(graph.node(node)) };
            if is_visited {
                store.set(graph.node(above))?;
            }
        }
        Ok(())
    }

    /// Removes the arcs that cannot be walked either way, and applies rule 5 to edges. For arcs the
    /// count of degrees does that.
    fn apply(&self, store: &mut Store) -> Step {
        let graph = &self.walk.graph;
        let is_left = |arc: u32, [tail, head]: [u32; 2]| self.dead[arc as usize] & way(tail, head) == 0;
        for arc in (0..graph.arcs).filter(|&arc| self.dead[arc as usize] != 0) {
            if !self.walk.ways(arc).any(|ends| is_left(arc, ends)) {
                store.set(!graph.arc(arc))?;
            }
        }
        for node in (0..graph.nodes).filter(|&node| !graph.directed && node != self.source) {
            store.stop.visit()?;
            let leaving =
                only(self.walk.forward(store, node).filter(|link| is_left(link.arc, [node, link.node])));
            let entering =
                only(self.walk.backward(store, node).filter(|link| is_left(link.arc, [link.node, node])));
            for (enters, link) in (0..).zip([leaving, entering]) {
                if let Some(Link { arc, .. }) = link.filter(|_| store.is_true(graph.node(node))) {
                    store.cause.payload =
                        4 * self.source + 2 * u32::from(graph.ends(arc)[1] == node) + enters;
                    store.set(graph.arc(arc))?;
                }
            }
        }
        Ok(())
    }
}
