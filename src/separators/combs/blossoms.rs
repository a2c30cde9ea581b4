//! Finds handles whose blossoms are broken, or nearly (Edmonds 1965). The teeth are the heavy edges that leave the handle.
//!
//! The handles tried are the clusters that arise as edges are merged from the most fractional down.

use super::super::ARCS_EACH;
use super::super::partition::Partition;
use super::comb::{Comb, MOST_TEETH};
use super::shrunk::{Shrunk, WHOLE};
use crate::arena::{Carver, Stack};
use crate::graph::{NONE, Random};

/// A blossom is broken if its slack is below 1.
const MOST_SLACK: f32 = 1.25;

#[derive(Clone, Copy)]
struct Cluster {
    /// By how much the edges that leave are off 0 or 1, and whether an odd number of them is heavy.
    slack: f32,
    is_odd: bool,
}

#[derive(Clone, Copy)]
pub struct Handle {
    first: u32,
    size: u32,
    /// The edge that changes sides for the sake of parity.
    flipped: [u32; 2],
}

pub struct Blossoms<'s> {
    order: Stack<'s, (f32, [u32; 2], f32)>,
    clusters: Partition<'s, Cluster>,
    handles: Stack<'s, Handle>,
    teeth: Stack<'s, [u32; 2]>,
    inside: Stack<'s, bool>,
    pub work: u64,
}

fn fractionality(value: f32) -> f32 {
    value.min(1.0 - value).max(0.0)
}

impl<'s> Blossoms<'s> {
    pub fn new(carver: &mut Carver<'s>, nodes: usize) -> Self {
        Self {
            order: carver.stack(ARCS_EACH * nodes),
            clusters: Partition::new(carver, nodes),
            handles: carver.stack(2 * nodes),
            teeth: carver.stack(2 * MOST_TEETH),
            inside: carver.stack(nodes),
            work: 0,
        }
    }

    /// Notes a cluster's blossom. The edge is the most fractional one that leaves it, if any does.
    fn note(&mut self, first: u32, (ends, value): ([u32; 2], f32)) {
        let (Cluster { slack, is_odd }, size) = (self.clusters[first], self.clusters.size(first));
        let (slack, flipped) =
            if is_odd { (slack, [NONE; 2]) } else { (slack + 1.0 - 2.0 * fractionality(value), ends) };
        if size > 2 && slack < MOST_SLACK && (is_odd || ends[0] != NONE) {
            self.handles.push(Handle { first, size, flipped });
        }
    }

    fn merge(&mut self, graph: &Shrunk, large: u32, small: u32) {
        let (gone, size) = (self.clusters[small], self.clusters.size(small));
        let edges = self.clusters.members(small, size).flat_map(|node| graph.at(node));
        let between: f32 =
            edges.filter(|it| self.clusters.cluster_of(it.0) == large).map(|it| fractionality(it.1)).sum();
        self.clusters.join(large, small);
        let kept = &mut self.clusters[large];
        kept.slack = kept.slack + gone.slack - 2.0 * between;
        kept.is_odd ^= gone.is_odd;
        self.work += 6 * u64::from(size);
    }

    /// With `random`, the edges are merged in a somewhat different order.
    pub fn find(&mut self, graph: &Shrunk, mut random: Option<&mut Random>) {
        self.clusters.reset((0..graph.nodes()).map(|node| {
            let values = graph.at(node).iter().map(|edge| edge.1);
            let (slack, is_odd) =
                (values.clone().map(fractionality).sum(), values.filter(|&it| it > 0.5).count() % 2 == 1);
            Cluster { slack, is_odd }
        }));
        self.inside.refill(graph.nodes() as usize, false);
        self.order.clear();
        for (ends, value) in graph.edges().filter(|edge| edge.1 < WHOLE) {
            let noise = random.as_mut().map_or(1, |random| 64 + random.below(256));
            self.order.push((fractionality(value) * noise as f32, ends, value));
        }
        self.order.sort_unstable_by_key(|&(key, ends, _)| (!key.to_bits(), ends));
        for turn in 0..self.order.len() {
            let (_, ends, value) = self.order[turn];
            let mut clusters = ends.map(|end| self.clusters.cluster_of(end));
            if clusters[0] != clusters[1] {
                clusters.into_iter().for_each(|cluster| self.note(cluster, (ends, value)));
                clusters.sort_unstable_by_key(|&cluster| (self.clusters.size(cluster), cluster));
                self.merge(graph, clusters[1], clusters[0]);
            }
        }
        for node in 0..graph.nodes() {
            if self.clusters.cluster_of(node) == node {
                self.note(node, ([NONE; 2], 0.0));
            }
        }
        self.work += 24 * self.order.len() as u64;
    }

    pub fn next(&mut self) -> Option<Handle> {
        self.handles.pop()
    }

    /// Makes a blossom a comb on the nodes that the graph was loaded with. Two teeth that meet go, and their node changes sides.
    pub fn make_comb(
        &mut self,
        Handle { first, size, flipped }: Handle,
        graph: &Shrunk,
        comb: &mut Comb,
    ) -> bool {
        let members = self.clusters.members(first, size);
        members.clone().for_each(|node| self.inside[node as usize] = true);
        self.teeth.clear();
        for node in members.clone() {
            let is_tooth = |&&(other, value): &&(u32, f32)| {
                (value > 0.5) != (flipped == [node.min(other), node.max(other)])
            };
            let room = self.teeth.spare();
            let teeth = graph.at(node).iter().filter(|edge| !self.inside[edge.0 as usize]).filter(is_tooth);
            self.teeth.extend(teeth.map(|edge| [node, edge.0]).take(room));
        }
        self.work += 8 * u64::from(size) + (self.teeth.len() as u64).pow(2);
        let teeth = &*self.teeth;
        let is_met =
            |tooth: &[u32; 2], end: usize| teeth.iter().filter(|other| other[end] == tooth[end]).count() > 1;
        let kept = teeth.iter().filter(|tooth| !is_met(tooth, 0) && !is_met(tooth, 1));
        let count = kept.clone().count();
        let is_comb = count % 2 == 1 && (3..=MOST_TEETH).contains(&count);
        if is_comb {
            comb.begin(count as u32);
            teeth
                .iter()
                .filter(|tooth| is_met(tooth, 0))
                .for_each(|tooth| self.inside[tooth[0] as usize] = false);
            let added = teeth.iter().filter(|tooth| is_met(tooth, 1)).map(|tooth| tooth[1]);
            let handle = members
                .clone()
                .filter(|&node| self.inside[node as usize])
                .chain(added)
                .map(|node| (node, NONE));
            for (node, set) in
                handle.chain(kept.zip(0..).flat_map(|(tooth, set)| tooth.map(|node| (node, set))))
            {
                graph.members(node).for_each(|member| _ = comb.insert(member, set));
            }
        }
        members.for_each(|node| self.inside[node as usize] = false);
        is_comb
    }
}
