//! The reasons of the whole-graph pass: cuts that no cycle through the anchor can get past.
//!
//! With the anchor split into a source and a target, one of these is so:
//!
//! 1. The source does not reach a chosen node, or that does not reach the target.
//! 2. Of two chosen nodes, neither reaches the other.
//! 3. One node is on every way to an arc, and on every way on from it.

use crate::arena::Carver;
use crate::engine::Why;
use crate::graph::components::Components;
use crate::graph::depth_first::DepthFirst;
use crate::graph::dominators::Dominators;
use crate::graph::flood::Flood;
use crate::graph::{Digraph, Link, NONE};
use crate::propagators::common::cut::cite_closed;
use crate::store::View;
use crate::structure::walk::Walk;

/// An arc with the way that it is walked: from its tail to its head.
pub type Way = (u32, [u32; 2]);

#[derive(Clone, Copy, PartialEq, Eq)]
enum Side {
    Forward,
    Backward,
}

/// The split graph, in which an arc may be forced.
#[derive(Clone, Copy)]
pub struct Split<'w> {
    pub walk: &'w Walk<'w>,
    pub why: &'w Why<'w>,
    pub source: u32,
    pub forced: Option<Way>,
}

impl Split<'_> {
    fn target(&self) -> u32 {
        self.walk.graph.nodes
    }

    /// The links at a node that the forced arc leaves, whether removed or not. They lead to the graph's own nodes.
    fn links(&self, side: Side, node: u32) -> impl Iterator<Item = Link> {
        let (graph, shared) = (&self.walk.graph, self.walk.shared_depot());
        let near = if node == self.target() { self.source } else { node };
        let row = match side {
            Side::Forward if node != self.target() => graph.leaving(near),
            Side::Backward if node != self.source => graph.entering(near),
            _ => &[],
        };
        row.iter().copied().filter(move |link| {
            let ends = if side == Side::Forward { [near, link.node] } else { [link.node, near] };
            let is_displaced = self.forced.is_some_and(|(arc, forced)| {
                (arc, forced) != (link.arc, ends)
                    && [0, 1].into_iter().any(|end| ends[end] == forced[end] && Some(ends[end]) != shared)
            });
            !is_displaced && self.walk.allows(link.arc, ends[0], ends[1])
        })
    }

    fn far(&self, side: Side, node: u32) -> u32 {
        if side == Side::Forward && node == self.source { self.target() } else { node }
    }

    fn steps(&self, side: Side, node: u32) -> impl Iterator<Item = Link> {
        let graph = &self.walk.graph;
        let is_possible = |link: &Link| {
            !self.why.is_false(graph.arc(link.arc)) && !self.why.is_false(graph.node(link.node))
        };
        self.links(side, node)
            .filter(is_possible)
            .map(move |link| Link { node: self.far(side, link.node), ..link })
    }

    /// Cites the cut round all that `start` reaches without passing `avoided`.
    fn cite_cut(&self, flood: &mut Flood, side: Side, start: u32, avoided: u32) -> Option<()> {
        flood
            .run(
                start,
                NONE,
                |node| self.steps(side, node).take_while(move |_| node != avoided),
                self.why.stop,
            )
            .ok()?;
        let links = flood.nodes().filter(|&node| node != avoided).flat_map(|node| self.links(side, node));
        let is_outside = |node| node != avoided && !flood.has(node);
        cite_closed(self.why, &self.walk.graph, links.filter(|link| is_outside(self.far(side, link.node))))
    }

    fn is_forced(&self, node: u32) -> bool {
        self.forced.is_some_and(|(_, ends)| ends.contains(&node))
    }

    /// The nodes besides the anchor that must be visited. Those that need no citing come first.
    fn needed(&self) -> impl Iterator<Item = u32> {
        let (graph, others) = (&self.walk.graph, (0..self.target()).filter(|&node| node != self.source));
        let free = others.clone().filter(|&node| self.is_forced(node) || self.why.is_free(graph.node(node)));
        free.chain(others.filter(|&node| self.why.is_true(graph.node(node))))
    }

    fn cite_needed(&self, node: u32) {
        self.why.cite_all((!self.is_forced(node)).then(|| self.walk.graph.node(node)));
    }
}

pub struct Barriers<'s> {
    flood: Flood<'s>,
    steps: Digraph<'s>,
    search: DepthFirst<'s>,
    components: Components<'s>,
    dominators: Dominators<'s>,
    /// A needed node of each component, and then the nodes that dominate the forced arc.
    notes: &'s mut [u32],
}

impl<'s> Barriers<'s> {
    pub fn new(carver: &mut Carver<'s>, walk: &Walk) -> Self {
        let (nodes, links) = (walk.graph.nodes as usize + 1, walk.graph.links());
        Self {
            flood: Flood::new(carver, nodes),
            steps: Digraph::new(carver, nodes, links),
            search: DepthFirst::new(carver, nodes),
            components: Components::new(carver, nodes),
            dominators: Dominators::new(carver, nodes, links),
            notes: carver.filled(nodes, NONE),
        }
    }

    /// Cites why no cycle passes the anchor, the chosen nodes and the forced arc.
    pub fn refute(&mut self, split: &Split) -> Option<()> {
        let (walk, why) = (split.walk, split.why);
        for (end, side, back) in
            [(split.source, Side::Forward, Side::Backward), (split.target(), Side::Backward, Side::Forward)]
        {
            self.flood.run(end, NONE, |node| split.steps(side, node), why.stop).ok()?;
            if let Some(lost) = split.needed().find(|&node| !self.flood.has(node)) {
                split.cite_needed(lost);
                return split.cite_cut(&mut self.flood, back, lost, NONE);
            }
        }
        if !self.flood.has(split.source) {
            why.citing(|| walk.must_leave(why, split.source)).then_some(())?;
            return split.cite_cut(&mut self.flood, Side::Forward, split.source, NONE);
        }
        let heads = |node| split.steps(Side::Forward, node).map(|link| link.node);
        self.steps.load(split.target() + 1, heads, why.stop).ok()?;
        if let Some(pair) = walk.shared_depot().is_none().then(|| self.find_incomparable(split)).flatten() {
            pair.into_iter().for_each(|node| split.cite_needed(node));
            return pair
                .into_iter()
                .try_for_each(|node| split.cite_cut(&mut self.flood, Side::Forward, node, NONE));
        }
        let (_, [tail, head]) = split.forced.filter(|(_, ends)| !ends.contains(&split.source))?;
        let twice = self.find_bottleneck(split, [tail, head])?;
        split.cite_cut(&mut self.flood, Side::Backward, tail, twice)?;
        split.cite_cut(&mut self.flood, Side::Forward, head, twice)
    }

    /// Two needed nodes of which neither reaches the other.
    fn find_incomparable(&mut self, split: &Split) -> Option<[u32; 2]> {
        self.components.find(&self.steps, &mut self.search, split.why.stop).ok()?;
        let rank = |node| self.components.of(node);
        self.notes.fill(NONE);
        for node in split.needed() {
            let note = &mut self.notes[rank(node) as usize];
            *note = if *note == NONE { node } else { *note };
        }
        // No arc leads to a higher rank.
        let needed = self.notes.iter().copied().filter(|&node| node != NONE);
        needed.clone().zip(needed.skip(1)).map(<[u32; 2]>::from).find(|&[later, earlier]| {
            let steps = |node| split.steps(Side::Forward, node).filter(|link| rank(link.node) >= rank(later));
            self.flood.run(earlier, later, steps, split.why.stop) == Ok(false)
        })
    }

    fn find_bottleneck(&mut self, split: &Split, [tail, head]: [u32; 2]) -> Option<u32> {
        self.dominators.find(&self.steps, split.source, &mut self.search, split.why.stop).ok()?;
        for (node, note) in (0..).zip(self.notes.iter_mut()) {
            *note = self.dominators.dominates(node, tail).into();
        }
        self.dominators.find(&self.steps, head, &mut self.search, split.why.stop).ok()?;
        (0..split.target())
            .find(|&node| self.notes[node as usize] == 1 && self.dominators.dominates(node, split.target()))
    }
}
