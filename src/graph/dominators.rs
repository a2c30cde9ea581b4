//! Dominators, by Lengauer and Tarjan (1979) with plain path compression. O(m log n).
//!
//! `a` dominates `b` when every path from the root to `b` passes `a`. A node dominates itself.

use super::depth_first::{DepthFirst, Visitor};
use super::{Digraph, NONE};
use crate::arena::{Carver, Stack};

/// A reached node. Its place in the table, and all its fields but `node`, are preorder numbers.
#[derive(Clone, Copy)]
struct Reached {
    node: u32,
    /// The parent in the search tree, and in the end the immediate dominator.
    above: u32,
    /// The first node that has this one as its semidominator, and the next with the same one.
    first_waiting: u32,
    next_waiting: u32,
}

/// A node of the forest that is compressed, apart because the inner loop reads nothing else.
#[derive(Clone, Copy)]
struct Linked {
    ancestor: u32,
    semi: u32,
    /// The least semidominator on the compressed path, and the node that has it.
    least: u32,
    holder: u32,
}

pub struct Dominators<'a> {
    numbers: &'a mut [u32],
    reached: Stack<'a, Reached>,
    forest: Stack<'a, Linked>,
    path: Stack<'a, u32>,
    /// For each node, its entry time in the dominator tree and the size of its subtree.
    spans: &'a mut [[u32; 2]],
}

impl<'a> Dominators<'a> {
    pub fn new(carver: &mut Carver<'a>, nodes: usize) -> Self {
        Self {
            numbers: carver.filled(nodes, NONE),
            reached: carver.stack(nodes),
            forest: carver.stack(nodes),
            path: carver.stack(nodes),
            spans: carver.filled(nodes, [NONE, 0]),
        }
    }

    /// Builds the tree. `predecessors` lists the arcs of `graph` from their other end.
    pub fn find<I: Iterator<Item = u32>>(
        &mut self,
        graph: &Digraph,
        root: u32,
        predecessors: impl Fn(u32) -> I,
        search: &mut DepthFirst,
    ) {
        self.numbers.fill(NONE);
        self.reached.clear();
        self.forest.clear();
        search.run(graph, root, self);

        for w in (0..self.reached.len() as u32).rev() {
            let mut waiting = self.reached[w as usize].first_waiting;
            while waiting != NONE {
                let Linked { least, holder, .. } = self.evaluate(waiting, w);
                let entry = &mut self.reached[waiting as usize];
                entry.above = if least < w { holder } else { w };
                waiting = entry.next_waiting;
            }
            if w == 0 {
                break;
            }
            let mut semi = w;
            predecessors(self.reached[w as usize].node).for_each(|node| match self.numbers[node as usize] {
                NONE => {}
                v if v <= w => semi = semi.min(v),
                v => semi = semi.min(self.evaluate(v, w).least),
            });
            let linked = &mut self.forest[w as usize];
            (linked.semi, linked.least) = (semi, semi);
            self.reached[w as usize].next_waiting = self.reached[semi as usize].first_waiting;
            self.reached[semi as usize].first_waiting = w;
        }
        for w in 1..self.reached.len() {
            let above = self.reached[w].above;
            if above != self.forest[w].semi {
                self.reached[w].above = self.reached[above as usize].above;
            }
        }
        self.number_the_tree();
    }

    /// Compresses the path from `v` through the nodes after `w`, which are the linked ones.
    fn evaluate(&mut self, v: u32, w: u32) -> Linked {
        let mut top = v;
        while self.forest[top as usize].ancestor > w {
            self.path.push(top);
            top = self.forest[top as usize].ancestor;
        }
        let mut above = self.forest[top as usize];
        while let Some(node) = self.path.pop() {
            let linked = &mut self.forest[node as usize];
            linked.ancestor = above.ancestor;
            if above.least < linked.least {
                (linked.least, linked.holder) = (above.least, above.holder);
            }
            above = *linked;
        }
        above
    }

    /// Lays the subtrees out as intervals. The forest is spent, so its fields hold sizes and times.
    fn number_the_tree(&mut self) {
        self.forest.iter_mut().for_each(|linked| linked.semi = 1);
        for w in (1..self.reached.len()).rev() {
            self.forest[self.reached[w].above as usize].semi += self.forest[w].semi;
        }
        self.spans.fill([NONE, 0]);
        for w in 0..self.reached.len() {
            let size = self.forest[w].semi;
            let mut entry = 0;
            if w > 0 {
                let next_free = &mut self.forest[self.reached[w].above as usize].least;
                entry = *next_free;
                *next_free += size;
            }
            self.forest[w].least = entry + 1;
            self.spans[self.reached[w].node as usize] = [entry, size];
        }
    }

    /// How many nodes the root reaches, itself included.
    pub fn reached(&self) -> u32 {
        self.reached.len() as u32
    }

    /// Whether `a` dominates any node but itself.
    pub fn dominates_others(&self, a: u32) -> bool {
        self.spans[a as usize][1] > 1
    }

    /// False unless both are reached.
    pub fn dominates(&self, a: u32, b: u32) -> bool {
        let [entry, size] = self.spans[a as usize];
        self.spans[b as usize][0].wrapping_sub(entry) < size
    }
}

impl Visitor for Dominators<'_> {
    fn meet(&mut self, from: u32, to: u32) -> bool {
        if self.numbers[to as usize] != NONE {
            return false;
        }
        let number = self.reached.len() as u32;
        let above = if from == NONE { 0 } else { self.numbers[from as usize] };
        self.numbers[to as usize] = number;
        self.reached.push(Reached { node: to, above, first_waiting: NONE, next_waiting: NONE });
        self.forest.push(Linked { ancestor: above, semi: number, least: number, holder: number });
        true
    }
}
