//! Finds handles whose blossoms are broken, or nearly (Edmonds 1965). The teeth are the heavy edges that leave the handle.
//!
//! The handles tried are the clusters that arise as edges are merged from the most fractional down.

use super::super::ARCS_EACH;
use super::comb::{Comb, MOST_TEETH};
use super::shrunk::{Shrunk, WHOLE};
use crate::arena::{Carver, Stack};
use crate::graph::{NONE, Random};

/// A blossom is broken if its waste is below 1.
const MOST_WASTE: f32 = 1.25;

/// A cluster goes by its first node, and its nodes stay in a row when it joins another.
#[derive(Clone, Copy)]
struct Node {
    cluster: u32,
    next: u32,
    last: u32,
    size: u32,
    /// By how much the edges that leave are off 0 or 1, and whether an odd number of them is heavy.
    waste: f32,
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
    nodes: Stack<'s, Node>,
    handles: Stack<'s, Handle>,
    teeth: Stack<'s, [u32; 2]>,
    inside: Stack<'s, bool>,
    pub work: u64,
}

fn doubt(value: f32) -> f32 {
    value.min(1.0 - value).max(0.0)
}

impl<'s> Blossoms<'s> {
    pub fn new(carver: &mut Carver<'s>, nodes: usize) -> Self {
        Self {
            order: carver.stack(ARCS_EACH * nodes),
            nodes: carver.stack(nodes),
            handles: carver.stack(2 * nodes),
            teeth: carver.stack(2 * MOST_TEETH),
            inside: carver.stack(nodes),
            work: 0,
        }
    }

    fn members(nodes: &[Node], first: u32, size: u32) -> impl Iterator<Item = u32> + Clone {
        core::iter::successors(Some(first), |&node| nodes.get(node as usize).map(|it| it.next))
            .take(size as usize)
    }

    /// Notes a cluster's blossom. The edge is the most doubtful one that leaves it, if any does.
    fn note(&mut self, first: u32, (ends, value): ([u32; 2], f32)) {
        let Node { size, waste, is_odd, .. } = self.nodes[first as usize];
        let (waste, flipped) =
            if is_odd { (waste, [NONE; 2]) } else { (waste + 1.0 - 2.0 * doubt(value), ends) };
        if size > 2 && waste < MOST_WASTE && (is_odd || ends[0] != NONE) {
            self.handles.push(Handle { first, size, flipped });
        }
    }

    fn merge(&mut self, graph: &Shrunk, large: u32, small: u32) {
        let gone = self.nodes[small as usize];
        let edges = Self::members(&self.nodes, small, gone.size).flat_map(|node| graph.at(node));
        let between: f32 =
            edges.filter(|it| self.nodes[it.0 as usize].cluster == large).map(|it| doubt(it.1)).sum();
        let mut node = small;
        while let Some(member) = self.nodes.get_mut(node as usize) {
            (member.cluster, node) = (large, member.next);
        }
        let kept = &mut self.nodes[large as usize];
        let last = core::mem::replace(&mut kept.last, gone.last);
        (kept.size, kept.waste) = (kept.size + gone.size, kept.waste + gone.waste - 2.0 * between);
        kept.is_odd ^= gone.is_odd;
        self.nodes[last as usize].next = small;
        self.work += 6 * u64::from(gone.size);
    }

    /// With `random`, the edges are merged in a somewhat different order.
    pub fn find(&mut self, graph: &Shrunk, mut random: Option<&mut Random>) {
        self.nodes.clear();
        self.nodes.extend((0..graph.nodes()).map(|node| {
            let values = graph.at(node).iter().map(|edge| edge.1);
            let (waste, is_odd) =
                (values.clone().map(doubt).sum(), values.filter(|&it| it > 0.5).count() % 2 == 1);
            Node { cluster: node, next: NONE, last: node, size: 1, waste, is_odd }
        }));
        self.inside.refill(self.nodes.len(), false);
        self.order.clear();
        for (ends, value) in graph.edges().filter(|edge| edge.1 < WHOLE) {
            let noise = random.as_mut().map_or(1, |random| 64 + random.below(256));
            self.order.push((doubt(value) * noise as f32, ends, value));
        }
        self.order.sort_unstable_by_key(|&(key, ends, _)| (!key.to_bits(), ends));
        for turn in 0..self.order.len() {
            let (_, ends, value) = self.order[turn];
            let mut clusters = ends.map(|end| self.nodes[end as usize].cluster);
            if clusters[0] != clusters[1] {
                clusters.into_iter().for_each(|cluster| self.note(cluster, (ends, value)));
                clusters.sort_unstable_by_key(|&cluster| (self.nodes[cluster as usize].size, cluster));
                self.merge(graph, clusters[1], clusters[0]);
            }
        }
        for node in 0..graph.nodes() {
            if self.nodes[node as usize].cluster == node {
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
        let members = Self::members(&self.nodes, first, size);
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
