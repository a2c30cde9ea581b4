//! A comb as a label for each node, and the local search that moves nodes in and out of its sets.

use super::super::LEAST_VIOLATION;
use super::shrunk::Shrunk;
use crate::arena::{Carver, Stack};
use crate::graph::{NONE, Random};

pub const MOST_TEETH: usize = 31;
/// The search ends after so many moves that give no better comb, or once it is so much worse.
const PATIENCE: usize = 12;
const MOST_LOSS: f32 = 1.01;

#[derive(Clone, Copy, PartialEq, Eq)]
struct Label {
    is_in_handle: bool,
    tooth: u32,
}

const OUTSIDE: Label = Label { is_in_handle: false, tooth: NONE };

impl Label {
    /// How many of the comb's sets an edge between two such nodes crosses.
    #[inline]
    fn crossings(self, other: Self) -> f32 {
        let teeth = (u8::from(self.tooth != NONE) + u8::from(other.tooth != NONE))
            * u8::from(self.tooth != other.tooth);
        (teeth + u8::from(self.is_in_handle != other.is_in_handle)).into()
    }
}

#[derive(Clone, Copy)]
struct Node {
    label: Label,
    /// Its best move, with what that adds to the crossings.
    next: (f32, Label),
    is_met: bool,
    has_moved: bool,
}

const UNMET: Node = Node { label: OUTSIDE, next: (f32::MAX, OUTSIDE), is_met: false, has_moved: false };

pub struct Comb<'s> {
    nodes: &'s mut [Node],
    /// Those that are or were in a set, or beside one.
    met: Stack<'s, u32>,
    /// For each tooth, its nodes outside the handle and in it.
    sizes: Stack<'s, [u32; 2]>,
    /// The moves since the best comb, with the labels that they replaced.
    journal: Stack<'s, (u32, Label)>,
    pub work: u64,
}

impl<'s> Comb<'s> {
    pub fn new(carver: &mut Carver<'s>, nodes: usize) -> Self {
        let (met, sizes, journal) = (carver.stack(nodes), carver.stack(MOST_TEETH), carver.stack(64));
        Self { nodes: carver.filled(nodes, UNMET), met, sizes, journal, work: 0 }
    }

    pub fn begin(&mut self, teeth: u32) {
        while let Some(node) = self.met.pop() {
            self.nodes[node as usize] = UNMET;
        }
        self.sizes.refill(teeth as usize, [0; 2]);
    }

    fn meet(&mut self, node: u32) {
        if !core::mem::replace(&mut self.nodes[node as usize].is_met, true) {
            self.met.push(node);
        }
    }

    fn relabel(&mut self, node: u32, label: Label) -> Label {
        let old = core::mem::replace(&mut self.nodes[node as usize].label, label);
        self.sizes
            .get_mut(old.tooth as usize)
            .into_iter()
            .for_each(|it| it[usize::from(old.is_in_handle)] -= 1);
        self.sizes
            .get_mut(label.tooth as usize)
            .into_iter()
            .for_each(|it| it[usize::from(label.is_in_handle)] += 1);
        old
    }

    /// Puts a node in a tooth, or with [`NONE`] in the handle. Returns false if it has a tooth already.
    pub fn insert(&mut self, node: u32, set: u32) -> bool {
        let old = self.nodes[node as usize].label;
        self.meet(node);
        self.relabel(
            node,
            if set == NONE { Label { is_in_handle: true, ..old } } else { Label { tooth: set, ..old } },
        );
        self.work += 2;
        set == NONE || old.tooth == NONE
    }

    pub fn nodes_of(&self, set: u32) -> impl Iterator<Item = u32> {
        let is_in = move |label: Label| if set == NONE { label.is_in_handle } else { label.tooth == set };
        self.met.iter().copied().filter(move |&node| is_in(self.nodes[node as usize].label))
    }

    fn crossings(&self, graph: &Shrunk, node: u32, label: Label) -> f32 {
        graph
            .at(node)
            .iter()
            .map(|&(other, value)| value * label.crossings(self.nodes[other as usize].label))
            .sum()
    }

    /// Finds a node's best move: to the side of the handle or the tooth of a neighbour, or to both.
    fn find_move(&mut self, graph: &Shrunk, node: u32, random: &mut Random) {
        let Node { label: own, has_moved, .. } = self.nodes[node as usize];
        let (mut next, mut now) = (UNMET.next, None);
        for &(other, _) in graph.at(node).iter().filter(|_| !has_moved) {
            let theirs = self.nodes[other as usize].label;
            let labels = [theirs, Label { tooth: own.tooth, ..theirs }, Label { tooth: theirs.tooth, ..own }];
            let count = usize::from(theirs != own) + 2 * usize::from(labels[1] != own && labels[2] != own);
            for label in labels.into_iter().take(count) {
                let now = *now.get_or_insert_with(|| self.crossings(graph, node, own));
                let change = self.crossings(graph, node, label) - now + random.below(256) as f32 / 1e6;
                next = if change < next.0 { (change, label) } else { next };
                self.work += 2 + graph.at(node).len() as u64;
            }
        }
        self.nodes[node as usize].next = next;
        self.work += 4;
    }

    /// Returns the number of teeth, if it has found a broken comb.
    pub fn tighten(&mut self, graph: &Shrunk, random: &mut Random) -> Option<u32> {
        self.sizes.iter().all(|sizes| !sizes.contains(&0)).then_some(())?;
        let teeth = self.sizes.len() as u32;
        for place in 0..self.met.len() {
            graph.at(self.met[place]).iter().for_each(|&(other, _)| self.meet(other));
        }
        let twice: f32 =
            self.met.iter().map(|&it| self.crossings(graph, it, self.nodes[it as usize].label)).sum();
        (0..self.met.len()).for_each(|place| self.find_move(graph, self.met[place], random));
        let mut slack = twice / 2.0 - (3 * teeth + 1) as f32;
        let mut best = slack;
        self.journal.clear();
        while self.journal.len() < PATIENCE && slack < best + MOST_LOSS {
            let may_leave = |it: Label| {
                self.sizes.get(it.tooth as usize).is_none_or(|n| n[usize::from(it.is_in_handle)] > 1)
            };
            let (mut change, mut chosen) = (f32::MAX, None);
            for &node in self.met.iter() {
                let Node { label, next, .. } = self.nodes[node as usize];
                if next.0 < change && may_leave(label) {
                    (change, chosen) = (next.0, Some((node, next.1)));
                }
            }
            self.work += self.met.len() as u64 / 2;
            let Some((node, label)) = chosen else { break };
            let old = self.relabel(node, label);
            self.journal.push((node, old));
            self.nodes[node as usize].has_moved = true;
            slack += change;
            if slack < best - 0.002 {
                best = slack;
                self.journal.clear();
            }
            for other in graph.at(node).iter().map(|edge| edge.0).chain([node]) {
                self.meet(other);
                self.find_move(graph, other, random);
            }
        }
        while let Some((node, label)) = self.journal.pop() {
            self.relabel(node, label);
        }
        (best < -LEAST_VIOLATION).then_some(teeth)
    }
}
