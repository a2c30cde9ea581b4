//! Subtours among the clusters that arise as arcs are merged: first the point's, from the heaviest down, and then others, from the
//! least reduced cost up. The later clusters are those that the program would turn to once the earlier ones are cut off.

use super::{ARCS_EACH, LEAST_VIOLATION};
use crate::arena::{Carver, Stack};
use crate::graph::NONE;
use crate::rows::Call;

/// A cluster is given out only once it has grown by this part since the last that it holds.
const GROWTH: u32 = 4;

/// A cluster goes by its first node, and its nodes stay in a row when it joins another.
#[derive(Clone, Copy)]
struct Node {
    cluster: u32,
    next: u32,
    last: u32,
    size: u32,
    /// The size that it must reach to be given out.
    due: u32,
    /// Its most visited node, with that value, and the value of its cut.
    witness: (f32, u32),
    crossings: f32,
}

pub struct Clusters<'s> {
    nodes: Stack<'s, Node>,
    order: Stack<'s, (f32, [u32; 2])>,
    set: Stack<'s, u32>,
}

impl<'s> Clusters<'s> {
    pub fn new(carver: &mut Carver<'s>, nodes: usize) -> Self {
        Self {
            nodes: carver.stack(nodes),
            order: carver.stack(2 * ARCS_EACH * nodes),
            set: carver.stack(nodes),
        }
    }

    fn list(&mut self, cluster: u32) {
        let members = core::iter::successors(Some(cluster), |&node| {
            Some(self.nodes[node as usize].next).filter(|&it| it != NONE)
        });
        self.set.clear();
        self.set.extend(members);
    }

    fn merge(&mut self, large: u32, small: u32, call: &mut Call) {
        self.list(small);
        let spokes = self.set.iter().flat_map(|&node| call.spokes(node));
        let between: f32 =
            spokes.filter(|it| self.nodes[it.node as usize].cluster == large).map(|it| it.value).sum();
        self.set.iter().for_each(|&node| self.nodes[node as usize].cluster = large);
        let (gone, kept) = (self.nodes[small as usize], &mut self.nodes[large as usize]);
        let last = core::mem::replace(&mut kept.last, gone.last);
        (kept.size, kept.due) = (kept.size + gone.size, kept.due.max(gone.due));
        kept.crossings += gone.crossings - 2.0 * between;
        kept.witness = if gone.witness.0 > kept.witness.0 { gone.witness } else { kept.witness };
        self.nodes[last as usize].next = small;
        call.work += 8 * u64::from(gone.size);
    }

    /// Gives each cluster to `add` that is visited less often than its witness and the `anchor` ask, which it never holds.
    pub fn find(&mut self, anchor: u32, call: &mut Call, add: &mut dyn FnMut(&[u32], u32)) {
        let graph = call.part.graph;
        self.nodes.extend((0..graph.nodes).map(|node| {
            let (witness, crossings) =
                (((call.value)(graph.node(node)), node), call.spokes(node).iter().map(|it| it.value).sum());
            Node { cluster: node, next: NONE, last: node, size: 1, due: 0, witness, crossings }
        }));
        let others = call
            .core
            .arcs(call.part.first_node, graph.nodes)
            .map(|(ends, it)| ((call.reduced)(it.column).max(0.0), ends));
        let arcs = call.arcs().map(|(ends, spoke)| (-spoke.value, ends)).chain(others);
        let room = self.order.spare();
        self.order.extend(arcs.filter(|(_, ends)| !ends.contains(&anchor)).take(room));
        self.order.sort_unstable_by(|a, b| a.0.total_cmp(&b.0).then(a.1.cmp(&b.1)));
        call.work += 16 * self.order.len() as u64;
        let absence = 1.0 - self.nodes[anchor as usize].witness.0;
        for turn in 0..self.order.len() {
            let (key, ends) = self.order[turn];
            let mut clusters = ends.map(|end| self.nodes[end as usize].cluster);
            if clusters[0] == clusters[1] {
                continue;
            }
            clusters.sort_unstable_by_key(|&cluster| (self.nodes[cluster as usize].size, cluster));
            self.merge(clusters[1], clusters[0], call);
            let Node { size, due, witness, crossings, .. } = self.nodes[clusters[1] as usize];
            if size >= due
                && crossings < 2.0 * (witness.0 - absence - if key < 0.0 { LEAST_VIOLATION } else { 0.1 })
            {
                self.nodes[clusters[1] as usize].due = size + 1 + size / GROWTH;
                self.list(clusters[1]);
                add(&self.set, witness.1);
            }
        }
    }
}
