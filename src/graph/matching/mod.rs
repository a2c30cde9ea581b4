//! Maximum matchings of any undirected multigraph, and the nodes and edges that they need.
//!
//! A phase grows a tree from every free node at once, and augments along disjoint paths. It is O(m log n), and a
//! few are enough in practice, though n is the only limit. The last one gives the decomposition of Gallai and Edmonds.

mod forest;
#[cfg(test)]
#[path = "../../../tests/internal/matching.rs"]
mod tests;

use super::components::Components;
use super::depth_first::DepthFirst;
use super::{Digraph, NONE};
use crate::arena::Carver;
use crate::graph::stop::{Stop, Stoppable};
use forest::Forest;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Part {
    /// Some maximum matching leaves it free.
    Avoidable,
    /// Every one gives it an avoidable mate.
    Neighbour,
    /// Every one pairs these with each other.
    Perfect,
}

/// The node whose edges are being judged.
struct Focus {
    node: u32,
    /// The work at which one search for all its edges is cheaper than going on one by one.
    deadline: u64,
    is_searched: bool,
}

pub struct Matching<'a> {
    /// The caller lists each edge at both ends, and no loop.
    pub graph: Digraph<'a>,
    forest: Forest<'a>,
    parts: &'a mut [Part],
    components: Components<'a>,
    search: DepthFirst<'a>,
    focus: Focus,
}

impl<'a> Matching<'a> {
    pub fn new(carver: &mut Carver<'a>, nodes: usize, edges: usize) -> Self {
        Self {
            graph: Digraph::new(carver, nodes, 2 * edges),
            forest: Forest::new(carver, nodes),
            parts: carver.filled(nodes, Part::Perfect),
            components: Components::new(carver, nodes),
            search: DepthFirst::new(carver, nodes),
            focus: Focus { node: NONE, deadline: 0, is_searched: false },
        }
    }

    pub fn work(&self) -> u64 {
        self.forest.work + 2 * self.graph.size() as u64
    }

    /// Turns the matching of any graph on these nodes into a maximum one of this, and returns its size. A stop
    /// leaves it some matching.
    pub fn maximize(&mut self, mates: &mut [u32], stop: &Stop) -> Stoppable<u32> {
        let (graph, nodes) = (&self.graph, 0..self.graph.nodes());
        for (node, mate) in nodes.clone().zip(mates.iter_mut()) {
            *mate = if graph.successors(node).contains(mate) { *mate } else { NONE };
        }
        for node in nodes.clone() {
            stop.visit()?;
            let free = graph.successors(node).iter().filter(|&&other| mates[other as usize] == NONE);
            if mates[node as usize] == NONE
                && let Some(&other) = free.min_by_key(|&&other| graph.successors(other).len())
            {
                (mates[node as usize], mates[other as usize]) = (other, node);
            }
        }
        let mut has_grown = true;
        while core::mem::take(&mut has_grown) {
            let is_root = |&node: &u32| mates[node as usize] == NONE && !graph.successors(node).is_empty();
            self.forest.plant(nodes.clone().filter(is_root));
            while let Some(edge) = self.forest.grow(graph, mates, |_| true, stop)? {
                self.forest.augment(mates, edge);
                has_grown = true;
            }
        }
        for (node, part) in nodes.zip(self.parts.iter_mut()) {
            *part = match self.forest.is_reached(node) {
                _ if mates[node as usize] == NONE || self.forest.is_even(node) => Part::Avoidable,
                true => Part::Neighbour,
                false => Part::Perfect,
            };
        }
        Ok(mates.iter().filter(|&&mate| mate != NONE).count() as u32 / 2)
    }

    /// Whether some maximum matching leaves a node free.
    pub fn is_avoidable(&self, node: u32) -> bool {
        self.parts[node as usize] == Part::Avoidable
    }

    /// Whether a node is one of those whose removal shows that no matching is larger (Tutte and Berge).
    pub fn is_in_barrier(&self, node: u32) -> bool {
        self.parts[node as usize] == Part::Neighbour
    }

    /// Gets ready for `is_matchable`. An alternating cycle is a cycle of steps along an edge and on to the mate.
    pub fn find_cycles(&mut self, mates: &[u32], stop: &Stop) -> Stoppable {
        self.focus.node = NONE;
        // The steps take the place of the edges for a while: going to the mate twice changes nothing.
        let is_perfect = |node: u32| self.parts[node as usize] == Part::Perfect;
        for is_step in [true, false] {
            for node in (0..self.graph.nodes()).filter(|&node| is_perfect(node)) {
                let inside = self.graph.successors_mut(node).iter_mut().filter(|other| is_perfect(**other));
                inside.for_each(|other| *other = mates[*other as usize]);
            }
            if is_step {
                self.components.find_among(&self.graph, is_perfect, &mut self.search, stop)?;
            }
        }
        Ok(())
    }

    /// Whether some maximum matching has an edge. Asked node by node, all edges take O(nm) at worst.
    pub fn is_matchable(&mut self, mates: &[u32], [a, b]: [u32; 2], stop: &Stop) -> Stoppable<bool> {
        match [a, b].map(|end| self.parts[end as usize]) {
            [Part::Perfect, Part::Perfect] => {}
            parts => return Ok(parts.contains(&Part::Avoidable)),
        }
        let (components, freed) = (&self.components, [a, b].map(|end| mates[end as usize]));
        let is_near = |node| components.of(node) == components.of(a);
        // Where no cycle of steps can hold both ends of a matched edge, each is an alternating cycle.
        if freed[0] == b || !is_near(freed[1]) || !is_near(freed[0]) {
            return Ok(is_near(freed[1]));
        }
        if self.focus.node != a {
            let deadline = self.forest.work + self.graph.size() as u64;
            self.focus = Focus { node: a, deadline, is_searched: false };
        }
        if !self.focus.is_searched {
            // Two trees mostly meet long before one has covered the graph.
            if self.forest.work < self.focus.deadline {
                self.forest.plant(freed);
                if self
                    .forest
                    .grow(&self.graph, mates, |node| is_near(node) && node != a && node != b, stop)?
                    .is_some()
                {
                    return Ok(true);
                }
            }
            self.forest.plant([freed[0]]);
            self.forest.grow(&self.graph, mates, |node| is_near(node) && node != a, stop)?;
            self.focus.is_searched = true;
        }
        Ok(self.forest.is_even(b))
    }
}
