//! A directed graph of mostly two-way arcs, such as a road map, seen as an undirected one.
//!
//! There a chain can be turned round for nothing, without which cycles that run opposite ways on a plane
//! are hard to join. Each pair of opposite arcs is one edge. The anchor keeps its two ports, and a one-way
//! arc takes part only where a chosen arc beside it settles its direction.

use super::Cover;
use crate::arena::Carver;
use crate::graph::greedy_forest::{GreedyForest, Network, Size};
use crate::graph::{Link, NONE};
use crate::store::GraphVar;

/// For each arc, the one that goes the other way. That is itself if it can only be walked forwards, and
/// `NONE` if it takes no part.
pub struct Pairs<'s> {
    opposite: &'s mut [u32],
    /// A possible arc from the node at hand to each other.
    arc_to: &'s mut [u32],
    /// Whether a chosen arc leaves each node, and whether one enters it.
    is_tied: &'s mut [[bool; 2]],
}

impl<'s> Pairs<'s> {
    pub fn new(carver: &mut Carver<'s>, graph: &GraphVar) -> Self {
        let (nodes, arcs) = if graph.directed { (graph.nodes as usize, graph.arcs as usize) } else { (0, 0) };
        Self {
            opposite: carver.filled(arcs, NONE),
            arc_to: carver.filled(nodes, NONE),
            is_tied: carver.filled(nodes, [false; 2]),
        }
    }

    /// Pairs the arcs, unless more are one-way than there are pairs. Returns whether it did.
    pub fn find(&mut self, &Cover { graph, store, anchor, .. }: &Cover) -> bool {
        for [tail, head] in graph.chosen_arcs(store).map(|arc| graph.ends(arc)) {
            (self.is_tied[tail as usize][0], self.is_tied[head as usize][1]) = (true, true);
        }
        let (mut one_way, mut two_way) = (0, 0);
        for head in 0..graph.nodes {
            graph
                .possible(store, graph.leaving(head))
                .for_each(|link| self.arc_to[link.node as usize] = link.arc);
            for Link { arc, node: tail } in graph.possible(store, graph.entering(head)) {
                let back = self.arc_to[tail as usize];
                if [tail, head].contains(&anchor)
                    || self.is_tied[tail as usize][1]
                    || self.is_tied[head as usize][0]
                    || store.is_true(graph.arc(arc))
                {
                    self.opposite[arc as usize] = arc;
                } else if back == NONE || graph.ends(back)[0] != head {
                    one_way += 1;
                } else if tail < head {
                    self.opposite[arc as usize] = back;
                    two_way += 1;
                }
            }
            // Judging by the nodes so far spares a one-way graph most of this.
            if one_way > 256 + two_way {
                return false;
            }
        }
        two_way > 0 && one_way <= two_way
    }
}

pub struct Folded<'s> {
    pub cover: &'s Cover<'s>,
    pub pairs: &'s Pairs<'s>,
}

impl Folded<'_> {
    /// The port of the arcs into a node: its only one, unless it is the anchor.
    fn entry(&self, node: u32) -> u32 {
        if node == self.cover.anchor { self.cover.graph.nodes } else { node }
    }

    /// The arcs of the cycle that was found, each the way that the cycle runs.
    pub fn unfold(&self, forest: &GreedyForest) -> impl Iterator<Item = u32> {
        let (mut port, mut last) = (self.cover.anchor, NONE);
        core::iter::from_fn(move || {
            let (edge, next) = self.at(port).find(|&(edge, _)| edge != last && forest.takes(edge))?;
            let is_forwards = self.cover.graph.ends(edge)[0] == port;
            (port, last) = (next, edge);
            Some(if is_forwards { edge } else { self.pairs.opposite[edge as usize] })
        })
    }
}

impl Network for Folded<'_> {
    fn size(&self) -> Size {
        Size { ports: self.cover.graph.nodes + 1, ..self.cover.size() }
    }

    fn target(&self) -> Option<u32> {
        None
    }

    fn is_round(&self) -> bool {
        true
    }

    fn root(&self) -> u32 {
        self.cover.anchor
    }

    fn limits(&self, port: u32) -> (u32, u32) {
        if [self.cover.anchor, self.cover.graph.nodes].contains(&port) { (1, 1) } else { (2, 2) }
    }

    fn at(&self, port: u32) -> impl Iterator<Item = (u32, u32)> {
        let Cover { graph, anchor, .. } = *self.cover;
        let (node, leaving) =
            if port < graph.nodes { (port, graph.leaving(port)) } else { (anchor, &[][..]) };
        let entering = if port == anchor { &[] } else { graph.entering(node) };
        let arcs = leaving
            .iter()
            .map(|link| (link.arc, self.entry(link.node)))
            .chain(entering.iter().map(|link| (link.arc, link.node)));
        arcs.chain((node != anchor).then_some((graph.arcs + node, port)))
    }

    fn twin(&self, port: u32) -> u32 {
        port
    }

    fn value(&self, edge: u32) -> Option<bool> {
        if self.pairs.opposite.get(edge as usize) == Some(&NONE) {
            Some(false)
        } else {
            self.cover.value(edge)
        }
    }

    fn is_default(&self, edge: u32) -> bool {
        self.cover.is_default(edge)
    }

    fn ports(&self, edge: u32) -> [u32; 2] {
        let [tail, head] = self.cover.ends(edge);
        [tail, self.entry(head)]
    }

    fn nodes(&self, edge: u32) -> Option<[u32; 2]> {
        self.cover.nodes(edge)
    }
}
