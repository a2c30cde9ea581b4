//! Alternating trees, grown breadth first, with blossoms (Edmonds 1965) labelled as by Gabow (1976).

use crate::arena::{Carver, Stack};
use crate::graph::stop::{Stop, Stoppable};
use crate::graph::union_find::top_by;
use crate::graph::{Digraph, NONE};

#[derive(Clone, Copy)]
struct Label {
    root: u32,
    /// Towards the base of the node's blossom.
    base: u32,
    /// For a node first reached as an odd one: from where.
    from: u32,
    /// For such a node that is now even: the edge that closed its blossom, with the end on its own side first.
    bridge: [u32; 2],
    visit: u32,
    is_even: bool,
    /// At a root: its tree has been used for a path.
    is_spent: bool,
}

const UNREACHED: Label = Label {
    root: NONE,
    base: NONE,
    from: NONE,
    bridge: [NONE; 2],
    visit: 0,
    is_even: false,
    is_spent: false,
};

pub struct Forest<'a> {
    labels: &'a mut [Label],
    reached: Stack<'a, u32>,
    /// The even nodes, of which the first `scanned` are done with.
    queue: Stack<'a, u32>,
    scanned: usize,
    pending: Stack<'a, [u32; 2]>,
    visits: u32,
    pub work: u64,
}

impl<'a> Forest<'a> {
    pub fn new(carver: &mut Carver<'a>, nodes: usize) -> Self {
        Self {
            labels: carver.filled(nodes, UNREACHED),
            reached: carver.stack(nodes),
            queue: carver.stack(nodes),
            scanned: 0,
            pending: carver.stack(nodes),
            visits: 0,
            work: 0,
        }
    }

    /// Begins anew. The mates of `roots`, if they have any, must be kept out of the search.
    pub fn plant(&mut self, roots: impl IntoIterator<Item = u32>) {
        self.reached.iter().for_each(|&node| self.labels[node as usize] = UNREACHED);
        self.reached.clear();
        self.queue.clear();
        (self.scanned, self.visits) = (0, 0);
        roots.into_iter().for_each(|root| self.reach(root, root, NONE));
    }

    /// Labels a node as odd, or with no `from` as even.
    fn reach(&mut self, node: u32, root: u32, from: u32) {
        self.labels[node as usize] = Label { root, base: node, from, is_even: from == NONE, ..UNREACHED };
        self.reached.push(node);
        self.queue.extend((from == NONE).then_some(node));
    }

    pub fn is_reached(&self, node: u32) -> bool {
        self.labels[node as usize].root != NONE
    }

    /// Whether an alternating path of even length leads here from a root.
    pub fn is_even(&self, node: u32) -> bool {
        self.labels[node as usize].is_even
    }

    /// Grows the trees over the nodes that are `inside`, until an edge joins the even nodes of two.
    pub fn grow(
        &mut self,
        graph: &Digraph,
        mates: &[u32],
        inside: impl Fn(u32) -> bool,
        stop: &Stop,
    ) -> Stoppable<Option<[u32; 2]>> {
        while let Some(&node) = self.queue.get(self.scanned) {
            self.scanned += 1;
            stop.visit()?;
            let root = self.labels[node as usize].root;
            if self.labels[root as usize].is_spent {
                continue;
            }
            self.work += 2 + 2 * graph.successors(node).len() as u64;
            for &other in graph.successors(node).iter().filter(|&&other| inside(other)) {
                let label = self.labels[other as usize];
                if label.root == NONE {
                    self.reach(other, root, node);
                    self.reach(mates[other as usize], root, NONE);
                } else if label.is_even && label.root == root {
                    self.shrink(mates, [node, other]);
                } else if label.is_even && !self.labels[label.root as usize].is_spent {
                    return Ok(Some([node, other]));
                }
            }
        }
        Ok(None)
    }

    fn base(&mut self, node: u32) -> u32 {
        top_by(self.labels, node, |label| &mut label.base)
    }

    /// The base of the next blossom towards the root. The root's own is `NONE`.
    fn above(&mut self, mates: &[u32], base: u32) -> u32 {
        if self.labels[base as usize].root == base {
            return NONE;
        }
        self.base(self.labels[mates[base as usize] as usize].from)
    }

    fn shrink(&mut self, mates: &[u32], [a, b]: [u32; 2]) {
        let bases = [self.base(a), self.base(b)];
        if bases[0] == bases[1] {
            return;
        }
        // Both sides climb in turn, so that the search costs no more than twice the blossom.
        self.visits += 1;
        let [mut top, mut other] = bases;
        while top == NONE
            || core::mem::replace(&mut self.labels[top as usize].visit, self.visits) != self.visits
        {
            (top, other) = (other, if top == NONE { NONE } else { self.above(mates, top) });
        }
        for (mut base, bridge) in bases.into_iter().zip([[a, b], [b, a]]) {
            while base != top {
                let (odd, next) = (mates[base as usize], self.above(mates, base));
                self.labels[base as usize].base = top;
                let label = &mut self.labels[odd as usize];
                *label = Label { base: top, bridge, is_even: true, ..*label };
                self.queue.push(odd);
                base = next;
            }
        }
    }

    /// Exchanges the edges of the path through an edge that `grow` has given.
    pub fn augment(&mut self, mates: &mut [u32], [a, b]: [u32; 2]) {
        for pair in [[a, b], [b, a]] {
            self.labels[self.labels[pair[0] as usize].root as usize].is_spent = true;
            self.pending.push(pair);
            while let Some([node, mate]) = self.pending.pop() {
                let left = core::mem::replace(&mut mates[node as usize], mate);
                if left == NONE || mates[left as usize] != node {
                    continue;
                }
                match self.labels[node as usize].bridge {
                    [NONE, _] => {
                        let from = self.labels[left as usize].from;
                        mates[left as usize] = from;
                        self.pending.push([from, left]);
                    }
                    [near, far] => self.pending.extend([[far, near], [near, far]]),
                }
            }
        }
    }
}
