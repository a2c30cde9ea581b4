//! Subtours among the clusters that arise as arcs are merged: first the point's, from the heaviest down, and then others, from the
//! least reduced cost up. The later clusters are those that the program would turn to once the earlier ones are cut off.

use super::partition::Partition;
use super::{ARCS_EACH, LEAST_VIOLATION};
use crate::arena::{Carver, Stack};
use crate::rows::Call;

/// A cluster is given out only once it has grown by this part since the last that it holds.
const GROWTH: u32 = 4;

#[derive(Clone, Copy)]
struct Cluster {
    /// The size that it must reach to be given out.
    due: u32,
    /// Its most visited node, with that value, and the value of its cut.
    witness: (f32, u32),
    crossings: f32,
}

pub struct Clusters<'s> {
    clusters: Partition<'s, Cluster>,
    order: Stack<'s, (f32, [u32; 2])>,
    set: Stack<'s, u32>,
}

impl<'s> Clusters<'s> {
    pub fn new(carver: &mut Carver<'s>, nodes: usize) -> Self {
        Self {
            clusters: Partition::new(carver, nodes),
            order: carver.stack(2 * ARCS_EACH * nodes),
            set: carver.stack(nodes),
        }
    }

    fn merge(&mut self, large: u32, small: u32, call: &mut Call) {
        let (gone, size) = (self.clusters[small], self.clusters.size(small));
        let spokes = self.clusters.members(small, size).flat_map(|node| call.spokes(node));
        let between: f32 =
            spokes.filter(|it| self.clusters.cluster_of(it.node) == large).map(|it| it.value).sum();
        self.clusters.join(large, small);
        let kept = &mut self.clusters[large];
        kept.due = kept.due.max(gone.due);
        kept.crossings += gone.crossings - 2.0 * between;
        kept.witness = if gone.witness.0 > kept.witness.0 { gone.witness } else { kept.witness };
        call.work += 8 * u64::from(size);
    }

    /// Gives each cluster to `add` that is visited less often than its witness and the `anchor` ask, which it never holds.
    pub fn find(&mut self, anchor: u32, call: &mut Call, add: &mut dyn FnMut(&[u32], u32)) {
        let graph = call.part.graph;
        self.clusters.reset((0..graph.nodes).map(|node| {
            let (witness, crossings) =
                (((call.value)(graph.node(node)), node), call.spokes(node).iter().map(|it| it.value).sum());
            Cluster { due: 0, witness, crossings }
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
        let absence = 1.0 - self.clusters[anchor].witness.0;
        for turn in 0..self.order.len() {
            let (key, ends) = self.order[turn];
            let mut pair = ends.map(|end| self.clusters.cluster_of(end));
            if pair[0] == pair[1] {
                continue;
            }
            pair.sort_unstable_by_key(|&cluster| (self.clusters.size(cluster), cluster));
            let [small, large] = pair;
            self.merge(large, small, call);
            let (Cluster { due, witness, crossings }, size) =
                (self.clusters[large], self.clusters.size(large));
            let least_violation = if key < 0.0 { LEAST_VIOLATION } else { 0.1 };
            if size >= due && crossings < 2.0 * (witness.0 - absence - least_violation) {
                self.clusters[large].due = size + 1 + size / GROWTH;
                self.set.clear();
                self.set.extend(self.clusters.members(large, size));
                add(&self.set, witness.1);
            }
        }
    }
}
