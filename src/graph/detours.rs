//! Answers a few questions of dominance without the dominator tree.
//!
//! A dominator of `b` is above `b` in any spanning tree, and in a shallow one few nodes are. Where
//! `a` is, a search back from `b` looks for a detour round it, and mostly finds one at once. On a
//! large graph this is three times faster than [`super::dominators`], whose depth-first search
//! waits for one cache miss after another. It gives up once its searches have cost O(n + m).

use super::stop::{Stop, Stoppable};
use super::{Digraph, NONE, PREFETCH_BATCH, prefetch};
use crate::arena::{Carver, Stack};

pub struct Detours<'a> {
    /// The reached nodes in breadth-first order, each with the place of its parent.
    order: Stack<'a, [u32; 2]>,
    /// By place, and then by node: the entry time in the breadth-first tree and the size of the subtree.
    placed_spans: Stack<'a, [u32; 2]>,
    spans: &'a mut [[u32; 2]],
    /// A bit a node, clear between searches.
    seen: &'a mut [u32],
    queue: Stack<'a, u32>,
    budget: usize,
}

/// Sets a node's bit, and returns whether it was clear.
fn first_sight(seen: &mut [u32], node: u32) -> bool {
    let (word, bit) = (&mut seen[node as usize / 32], 1 << (node % 32));
    core::mem::replace(word, *word | bit) & bit == 0
}

impl<'a> Detours<'a> {
    pub fn new(carver: &mut Carver<'a>, nodes: usize) -> Self {
        Self {
            order: carver.stack(nodes),
            placed_spans: carver.stack(nodes),
            spans: carver.filled(nodes, [NONE, 0]),
            seen: carver.filled(nodes.div_ceil(32), 0),
            queue: carver.stack(nodes),
            budget: 0,
        }
    }

    /// Builds the tree, once, and returns how many nodes the root reaches, itself included.
    pub fn span(&mut self, graph: &Digraph, root: u32, stop: &Stop) -> Stoppable<u32> {
        first_sight(self.seen, root);
        self.order.push([root, 0]);
        let mut next = 0;
        while let Some(&[node, _]) = self.order.get(next) {
            if next % PREFETCH_BATCH == 0 {
                let ahead = self.order[next..].iter().take(PREFETCH_BATCH);
                prefetch(ahead.map(|&[node, _]| graph.successors(node).first().copied().unwrap_or(0)));
            }
            stop.visit()?;
            let children = graph.successors(node).iter().filter(|&&child| first_sight(self.seen, child));
            self.order.extend(children.map(|&child| [child, next as u32]));
            next += 1;
        }
        self.seen.fill(0);
        self.budget = graph.size();

        self.placed_spans.extend(core::iter::repeat_n([0, 1], next));
        super::lay_out_subtrees(&mut self.placed_spans, |place| self.order[place][1]);
        for (&[node, _], &span) in self.order.iter().zip(self.placed_spans.iter()) {
            self.spans[node as usize] = span;
        }
        Ok(next as u32)
    }

    fn is_above(&self, a: u32, b: u32) -> bool {
        let [entry, size] = self.spans[a as usize];
        self.spans[b as usize][0].wrapping_sub(entry) < size
    }

    /// Whether `a` dominates another node `b`, in a graph where all nodes are reached. `None` when it
    /// has given up, or is stopped. `predecessors` lists the graph's arcs from their heads, and may leave the root out.
    #[inline]
    pub fn dominates<I: Iterator<Item = u32>>(
        &mut self,
        graph: &Digraph,
        [a, b]: [u32; 2],
        predecessors: impl Fn(u32) -> I,
        stop: &Stop,
    ) -> Option<bool> {
        let size = self.spans[a as usize][1] as usize;
        if size == 1 || !self.is_above(a, b) {
            return Some(false);
        }
        // With most nodes below `a`, it is quicker to see from outside that there is no other way in.
        let successors = |node| graph.successors(node).iter().copied();
        if 2 * size > self.order.len() && !self.crosses(a, self.order[0][0], successors, stop)? {
            return Some(true);
        }
        self.crosses(a, b, predecessors, stop).map(|detour| !detour)
    }

    /// Whether a search from `start` that avoids `a` crosses the border of the subtree of `a`.
    fn crosses<I: Iterator<Item = u32>>(
        &mut self,
        a: u32,
        start: u32,
        steps: impl Fn(u32) -> I,
        stop: &Stop,
    ) -> Option<bool> {
        let inside = self.is_above(a, start);
        self.queue.extend((start != a && first_sight(self.seen, start)).then_some(start));
        let (mut next, mut answer) = (0, Some(false));
        while let Some(&node) = self.queue.get(next).filter(|_| answer == Some(false)) {
            stop.visit().ok()?;
            next += 1;
            for other in steps(node).filter(|&other| other != a) {
                self.budget = self.budget.saturating_sub(1);
                if self.budget == 0 || self.is_above(a, other) != inside {
                    answer = (self.budget > 0).then_some(true);
                    break;
                }
                self.queue.extend(first_sight(self.seen, other).then_some(other));
            }
        }
        while let Some(node) = self.queue.pop() {
            self.seen[node as usize / 32] = 0;
        }
        answer
    }
}
