//! Dominators. O(m log n).
//!
//! `a` dominates `b` when every path from the root to `b` passes `a`. A node dominates itself.
//!
//! Semidominators come from path compression (Lengauer and Tarjan 1979). A node's immediate
//! dominator is then the deepest one above its parent that is not past its semidominator
//! (Georgiadis, Tarjan and Werneck 2006), and skew-binary jumps (Myers 1983) find that in O(log n).

use core::hint::select_unpredictable;

use super::depth_first::{DepthFirst, Visitor};
use super::stop::{Stop, Stoppable};
use super::{Digraph, NONE, PREFETCH_BATCH, prefetch};
use crate::arena::{Carver, Stack};

/// A reached node. Its place in the table, and its links, are preorder numbers.
#[derive(Clone, Copy)]
struct Reached {
    node: u32,
    /// The parent in the search tree, and then the immediate dominator.
    above: u32,
    /// The semidominator, and then a jump up the dominator tree.
    far: u32,
}

pub struct Dominators<'a> {
    numbers: &'a mut [u32],
    reached: Stack<'a, Reached>,
    /// The tails of the arcs from a later node to an earlier one, by head, and where those of each head start.
    tails: Stack<'a, u32>,
    starts: &'a mut [u32],
    /// Two numbers for each reached node. Each step says what they are.
    pairs: Stack<'a, [u32; 2]>,
    path: Stack<'a, u32>,
}

impl<'a> Dominators<'a> {
    pub fn new(carver: &mut Carver<'a>, nodes: usize, arcs: usize) -> Self {
        Self {
            numbers: carver.filled(nodes, NONE),
            reached: carver.stack(nodes),
            tails: carver.stack(arcs + 1),
            starts: carver.filled(nodes + 1, 0),
            pairs: carver.stack(nodes),
            path: carver.stack(nodes),
        }
    }

    pub fn find(&mut self, graph: &Digraph, root: u32, search: &mut DepthFirst, stop: &Stop) -> Stoppable {
        self.numbers.fill(NONE);
        self.reached.clear();
        self.starts.fill(0);
        search.run(graph, root, self, stop)?;
        self.sort_backward_arcs(graph, stop)?;
        self.find_semidominators(stop)?;
        self.find_immediate_dominators(stop)?;
        // From here on a pair is the entry time in the dominator tree, and the size of the subtree.
        super::lay_out_subtrees(&mut self.pairs, |w| self.reached[w].above);
        Ok(())
    }

    /// A counting sort, for which the search has counted. On a large graph its cache misses overlap, where those of
    /// lists would queue. So that no branch waits for one, all other arcs are written to a spare place at the end.
    fn sort_backward_arcs(&mut self, graph: &Digraph, stop: &Stop) -> Stoppable {
        (1..self.starts.len()).for_each(|head| self.starts[head] += self.starts[head - 1]);
        let spare = self.numbers.len();
        self.tails.refill(self.starts[spare] as usize + 1, 0);
        for (node, &tail) in (0..).zip(self.numbers.iter()).filter(|&(_, &tail)| tail != NONE) {
            stop.visit()?;
            for &next in graph.successors(node) {
                let head = self.numbers[next as usize];
                let start = &mut self.starts[select_unpredictable(head < tail, head as usize, spare)];
                *start -= u32::from(head < tail);
                self.tails[*start as usize] = tail;
            }
        }
        Ok(())
    }

    /// A pair is an ancestor, and the least semidominator on the way up to it.
    fn find_semidominators(&mut self, stop: &Stop) -> Stoppable {
        self.pairs.clear();
        self.pairs.extend(self.reached.iter().map(|reached| [reached.above, reached.far]));
        for w in (1..self.reached.len()).rev() {
            if w % PREFETCH_BATCH == 0 {
                let tails = &self.tails[self.starts[w - PREFETCH_BATCH] as usize..self.starts[w] as usize];
                prefetch(tails.iter().map(|&tail| self.pairs[self.pairs[tail as usize][0] as usize][0]));
            }
            stop.visit()?;
            let mut semi = self.pairs[w][1];
            for index in self.starts[w]..self.starts[w + 1] {
                semi = semi.min(self.compress(self.tails[index as usize], w as u32));
            }
            (self.pairs[w][1], self.reached[w].far) = (semi, semi);
        }
        Ok(())
    }

    /// The least semidominator among `v` and those of its ancestors that come after `w`.
    fn compress(&mut self, v: u32, w: u32) -> u32 {
        let mut top = v;
        while self.pairs[top as usize][0] > w {
            self.path.push(top);
            top = self.pairs[top as usize][0];
        }
        let [ancestor, mut least] = self.pairs[top as usize];
        while let Some(node) = self.path.pop() {
            least = least.min(self.pairs[node as usize][1]);
            self.pairs[node as usize] = [ancestor, least];
        }
        least
    }

    /// A pair is the depth in the dominator tree, and the size of the subtree, for now 1.
    fn find_immediate_dominators(&mut self, stop: &Stop) -> Stoppable {
        self.pairs[0] = [0, 1];
        for w in 1..self.reached.len() {
            stop.poll(1)?;
            let Reached { mut above, far: semi, node } = self.reached[w];
            while above > semi {
                let next = self.reached[above as usize];
                above = if next.far > semi { next.far } else { next.above };
            }
            let jump = self.reached[above as usize].far;
            let leap = self.reached[jump as usize].far;
            let depths = [above, jump, leap].map(|node| self.pairs[node as usize][0]);
            let far = if depths[0] - depths[1] == depths[1] - depths[2] { leap } else { above };
            self.reached[w] = Reached { node, above, far };
            self.pairs[w] = [depths[0] + 1, 1];
        }
        Ok(())
    }

    /// The reached nodes but the root, each with its immediate dominator and before that one.
    pub fn bottom_up(&self) -> impl Iterator<Item = (u32, u32)> {
        self.reached[1..]
            .iter()
            .rev()
            .map(|reached| (reached.node, self.reached[reached.above as usize].node))
    }

    /// The entry time and the size of a node's subtree, which is empty if it is not reached.
    pub fn span(&self, node: u32) -> [u32; 2] {
        self.pairs.get(self.numbers[node as usize] as usize).copied().unwrap_or([NONE, 0])
    }

    /// False unless both are reached.
    pub fn dominates(&self, a: u32, b: u32) -> bool {
        let [entry, size] = self.span(a);
        self.span(b)[0].wrapping_sub(entry) < size
    }
}

impl Visitor for Dominators<'_> {
    #[inline]
    fn meet(&mut self, from: u32, to: u32) -> bool {
        let (tail, head) = (self.numbers.get(from as usize).copied().unwrap_or(0), self.numbers[to as usize]);
        if head == NONE {
            self.numbers[to as usize] = self.reached.len() as u32;
            self.reached.push(Reached { node: to, above: tail, far: tail });
        } else if head < tail {
            self.starts[head as usize] += 1;
        } else {
            let semi = &mut self.reached[head as usize].far;
            *semi = tail.min(*semi);
        }
        head == NONE
    }
}
