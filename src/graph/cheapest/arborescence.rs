//! The cheapest way for each node to take one arc, so that all lead to a root (Edmonds 1967; Tarjan 1977).
//! O(m log n).
//!
//! A loop stands for an arc to the root. Any of the root's own arcs may be taken besides.

use super::heaps::Heaps;
use super::merges::Merges;
use super::pieces::Pieces;
use super::{Cheapest, NEVER, Relief};
use crate::arena::{Carver, Stack};
use crate::graph::NONE;
use crate::graph::stop::{Stop, Stoppable};
use crate::graph::union_find::top;

/// A piece, or a contracted cycle of sets.
#[derive(Clone, Copy)]
struct Set {
    heap: u32,
    /// The cheapest arc out, and what that cost. In the end, the cost of all sets around this one is added.
    arc: u32,
    dual: i64,
    around: u32,
    /// The piece from which the walk came that met it, or `NONE`.
    walk: u32,
}

const NEW: Set = Set { heap: NONE, arc: NONE, dual: 0, around: NONE, walk: NONE };

pub struct Arborescence<'a> {
    root: u32,
    pieces: Pieces<'a>,
    /// The pieces of each open arc. A tail of `NONE` is the root itself.
    ends: Stack<'a, [u32; 2]>,
    has_arc: &'a mut [bool],
    heaps: Heaps<'a>,
    sets: Stack<'a, Set>,
    outermost: Stack<'a, u32>,
    merges: Merges<'a>,
    work: u64,
}

impl<'a> Arborescence<'a> {
    pub fn new(carver: &mut Carver<'a>, nodes: usize, arcs: usize, root: u32) -> Self {
        Self {
            root,
            pieces: Pieces::new(carver, nodes),
            ends: carver.stack(arcs),
            has_arc: carver.filled(nodes, false),
            heaps: Heaps::new(carver, arcs),
            sets: carver.stack(2 * nodes),
            outermost: carver.stack(2 * nodes),
            merges: Merges::new(carver, nodes),
            work: 0,
        }
    }

    /// An arc that no solution can take becomes a loop.
    fn place(&self, [tail, head]: [u32; 2]) -> [u32; 2] {
        let [from, to] =
            [tail, if tail == head { self.root } else { head }].map(|end| self.pieces.of[end as usize]);
        if tail == self.root {
            [NONE, to]
        } else {
            [from, if self.has_arc[tail as usize] { from } else { to }]
        }
    }

    /// Has a set take its cheapest arc out, and returns the set that this leads to.
    fn leave(&mut self, set: u32, stop: &Stop) -> Stoppable<Option<u32>> {
        loop {
            stop.visit()?;
            let arc = self.sets[set as usize].heap;
            let Some(&[_, head]) = self.ends.get(arc as usize) else { return Ok(None) };
            let next = top(&mut self.outermost, head);
            self.work += 8;
            if next != set {
                let dual = self.heaps.level(arc);
                self.sets[set as usize] = Set { arc, dual, ..self.sets[set as usize] };
                return Ok(Some(next));
            }
            self.sets[set as usize].heap = self.heaps.pop(arc);
            self.work += 4 * u64::from(self.ends.len().ilog2());
        }
    }

    /// Makes one set of the cycle through `member`.
    fn contract(&mut self, mut member: u32) -> u32 {
        let (cycle, mut heap) = (self.sets.len() as u32, NONE);
        self.outermost.push(cycle);
        let first = self.ends[self.sets[member as usize].arc as usize][0];
        while member != cycle {
            let Set { heap: own, arc, .. } = self.sets[member as usize];
            heap = self.heaps.meld(heap, own);
            (self.sets[member as usize].around, self.outermost[member as usize]) = (cycle, cycle);
            member = top(&mut self.outermost, self.ends[arc as usize][1]);
            if member != cycle {
                self.merges.join([first, self.ends[arc as usize][1]], cycle);
            }
        }
        self.sets.push(Set { heap, ..NEW });
        cycle
    }

    /// From the outside in, a set keeps its arc unless an arc that leaves a set around it starts in it.
    fn expand(&mut self, taken: &mut Stack<u32>) {
        for set in (0..self.sets.len() as u32).rev() {
            let Set { arc, around, .. } = self.sets[set as usize];
            self.sets[set as usize].dual += self.sets.get(around as usize).map_or(0, |around| around.dual);
            if arc != NONE {
                taken.push(arc);
                let mut inner = self.ends[arc as usize][0];
                while inner != set {
                    self.sets[inner as usize].arc = NONE;
                    inner = self.sets[inner as usize].around;
                }
            }
        }
    }
}

impl Cheapest for Arborescence<'_> {
    fn load(&mut self, fixed: &[[u32; 2]], open: &[[u32; 2]]) -> bool {
        let root = self.root;
        let fixed = fixed.iter().filter(|ends| ends[0] != root);
        self.has_arc.fill(false);
        if fixed.clone().any(|ends| core::mem::replace(&mut self.has_arc[ends[0] as usize], true))
            || !self
                .pieces
                .contract(fixed.map(|&[tail, head]| [tail, if tail == head { root } else { head }]), |_| true)
        {
            return false;
        }
        self.ends.clear();
        for &ends in open {
            self.ends.push(self.place(ends));
        }
        self.work += (self.has_arc.len() + open.len()) as u64;
        true
    }

    fn solve(&mut self, weights: &[i64], taken: &mut Stack<u32>, stop: &Stop) -> Stoppable<bool> {
        let (count, root) = (self.pieces.count, self.pieces.of[self.root as usize]);
        self.heaps.reset(weights);
        self.merges.reset(count);
        self.sets.refill(count as usize, NEW);
        self.outermost.clear();
        self.outermost.extend(0..count);
        for (arc, &[from, to]) in (0..).zip(self.ends.iter()) {
            stop.poll(1)?;
            if from == NONE {
                taken.extend((weights[arc as usize] < 0).then_some(arc));
            } else if from != to {
                self.sets[from as usize].heap = self.heaps.meld(self.sets[from as usize].heap, arc);
            }
        }
        self.work += 3 * weights.len() as u64;
        self.sets[root as usize].walk = root;
        for walk in 0..count {
            let mut set = walk;
            while self.sets[set as usize].walk == NONE {
                self.sets[set as usize].walk = walk;
                let Some(next) = self.leave(set, stop)? else { return Ok(false) };
                set = if self.sets[next as usize].walk == walk { self.contract(next) } else { next };
            }
        }
        stop.poll(count.into())?;
        self.expand(taken);
        stop.poll(count.into())?;
        Ok(true)
    }

    fn reduced_cost(&self, ends: [u32; 2], weight: i64) -> i64 {
        match self.place(ends) {
            [NONE, _] => weight,
            [from, to] if from == to => NEVER,
            [from, to] => {
                let shared = self.sets.get(self.merges.time([from, to]) as usize).map_or(0, |set| set.dual);
                weight - (self.sets[from as usize].dual - shared)
            }
        }
    }

    fn relief(&self, node: u32, is_head: bool) -> Relief {
        let set = self.sets.get(self.place([node; 2])[0] as usize).filter(|_| !is_head);
        Relief { own: set.map_or(0, |set| set.dual), shared: 0 }
    }

    fn work(&mut self) -> u64 {
        core::mem::take(&mut self.work)
    }
}
