//! Node potentials that make negative lengths harmless (Johnson 1977), where no cycle is negative.
//!
//! They come from sweeps in reverse postorder. One settles an acyclic graph, and it gives up after a few.

use crate::arena::{Carver, Stack};
use crate::graph::Digraph;
use crate::graph::depth_first::{DepthFirst, Visitor};
use crate::graph::stop::{Stop, Stoppable};
use crate::store::View;
use crate::structure::walk::Walk;

const MOST_SWEEPS: usize = 32;
/// So low a potential could overflow a length.
const LOWEST: i64 = -(1 << 61);

pub struct Potentials<'s> {
    steps: Digraph<'s>,
    search: DepthFirst<'s>,
    postorder: Postorder<'s>,
    /// The depot's is that of the target. As the source it has 0.
    values: &'s mut [i64],
    is_shifted: bool,
}

struct Postorder<'s> {
    nodes: Stack<'s, u32>,
    is_seen: &'s mut [bool],
}

impl Visitor for Postorder<'_> {
    fn meet(&mut self, _: u32, to: u32) -> bool {
        !core::mem::replace(&mut self.is_seen[to as usize], true)
    }

    fn leave(&mut self, node: u32, _: u32) {
        self.nodes.push(node);
    }
}

impl<'s> Potentials<'s> {
    pub fn new(carver: &mut Carver<'s>, walk: &Walk) -> Self {
        // A negative edge is a negative cycle.
        let (nodes, arcs) =
            if walk.graph.directed { (walk.graph.nodes as usize, walk.graph.arcs as usize) } else { (0, 0) };
        let postorder = Postorder { nodes: carver.stack(nodes), is_seen: carver.filled(nodes, false) };
        Self {
            steps: Digraph::new(carver, nodes, arcs),
            search: DepthFirst::new(carver, nodes),
            postorder,
            values: carver.filled(nodes, 0),
            is_shifted: false,
        }
    }

    /// Forgets the shift, for new lengths.
    pub fn clear(&mut self) {
        self.is_shifted = false;
    }

    /// What the shift adds to the length of any arc between two nodes.
    pub fn added(&self, [tail, head]: [u32; 2]) -> i64 {
        let at_tail = self.values.split_last().and_then(|(_, others)| others.get(tail as usize));
        if self.is_shifted { at_tail.unwrap_or(&0) - self.values[head as usize] } else { 0 }
    }

    /// Shifts the lengths of the possible arcs so that none is negative, if it can. Returns what a path's
    /// true length then exceeds its new one by.
    pub fn shift(
        &mut self,
        store: &impl View,
        walk: &Walk,
        lengths: &mut [i64],
        work: &mut u64,
        stop: &Stop,
    ) -> Stoppable<i64> {
        let (graph, depot) = (&walk.graph, walk.graph.nodes - 1);
        if !graph.directed {
            return Ok(0);
        }
        if self.postorder.nodes.is_empty() {
            (0..graph.nodes)
                .for_each(|node| self.steps.push(walk.forward(store, node).map(|link| link.node)));
            (0..graph.nodes)
                .rev()
                .try_for_each(|node| self.search.run(&self.steps, node, &mut self.postorder, stop))?;
        }
        self.values.fill(0);
        let at_tail = |values: &[i64], tail: u32| if tail == depot { 0 } else { values[tail as usize] };
        for _ in 0..MOST_SWEEPS {
            let mut is_settled = true;
            *work += self.steps.size() as u64;
            for (tail, link) in self
                .postorder
                .nodes
                .iter()
                .rev()
                .flat_map(|&tail| walk.forward(store, tail).map(move |link| (tail, link)))
            {
                stop.poll(1)?;
                let offer = at_tail(self.values, tail) + lengths[link.arc as usize];
                if offer < LOWEST {
                    return Ok(0);
                }
                is_settled &= offer >= self.values[link.node as usize];
                self.values[link.node as usize] = offer.min(self.values[link.node as usize]);
            }
            if is_settled {
                for (tail, link) in
                    (0..graph.nodes).flat_map(|tail| walk.forward(store, tail).map(move |link| (tail, link)))
                {
                    lengths[link.arc as usize] +=
                        at_tail(self.values, tail) - self.values[link.node as usize];
                }
                self.is_shifted = true;
                return Ok(self.values[depot as usize]);
            }
        }
        Ok(0)
    }
}
