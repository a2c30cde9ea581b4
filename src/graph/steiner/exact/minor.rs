//! An instance while it is reduced: nodes and edges can be deleted, and edges contracted.

use super::bundles::Bundles;
use super::instances::{DROPPED, Instances, Node};
use crate::arena::{Carver, Stack};
use crate::graph::NONE;
use crate::graph::steiner::Edge;
use crate::graph::stop::{Stop, Stoppable};

/// Dart 2e leads along edge e, and 2e + 1 back. Those that leave one node are linked in a list.
#[derive(Clone, Copy)]
pub struct Dart {
    pub weight: i64,
    /// `NONE` once the edge is gone.
    pub head: u32,
    bundle: u32,
    previous: u32,
    next: u32,
}

#[derive(Clone, Copy)]
struct List {
    first: u32,
    len: u32,
    is_gone: bool,
    is_waiting: bool,
}

pub struct Minor<'s> {
    nodes: &'s mut [Node],
    lists: &'s mut [List],
    darts: &'s mut [Dart],
    /// The nodes that have come down to two edges or fewer.
    waiting: Stack<'s, u32>,
    numbers: &'s mut [u32],
    fixed: i64,
    pub required: u32,
    pub edges: u32,
    /// The lightest tree of one node that a reduction has lost, with its bundle.
    pub single: (i64, u32),
    pub work: u64,
}

impl<'s> Minor<'s> {
    pub fn new(carver: &mut Carver<'s>, nodes: usize, edges: usize) -> Self {
        Self {
            nodes: carver.filled(nodes, Node { weight: 0, bundle: NONE, is_required: false }),
            lists: carver.filled(nodes, List { first: NONE, len: 0, is_gone: false, is_waiting: false }),
            darts: carver
                .filled(2 * edges, Dart { weight: 0, head: NONE, bundle: NONE, previous: NONE, next: NONE }),
            waiting: carver.stack(nodes),
            numbers: carver.filled(nodes, NONE),
            fixed: 0,
            required: 0,
            edges: 0,
            single: (i64::MAX, NONE),
            work: 2 * nodes as u64 + 4 * edges as u64,
        }
    }

    /// The instance has the size that it was made for. Returns the edges that it has not dropped.
    pub fn load(&mut self, instances: &Instances, stop: &Stop) -> Stoppable<usize> {
        self.nodes.copy_from_slice(instances.nodes());
        self.fixed = instances.top.fixed;
        self.required = self.nodes.iter().filter(|node| node.is_required).count() as u32;
        for (edge, &Edge { weight, ends, name }) in
            instances.edges().iter().filter(|edge| edge.name != DROPPED).enumerate()
        {
            stop.poll(2)?;
            self.edges += 1;
            for (dart, head) in [(2 * edge, ends[1]), (2 * edge + 1, ends[0])] {
                self.darts[dart] = Dart { weight, head, bundle: name, previous: NONE, next: NONE };
            }
            (2 * edge as u32..).take(2).for_each(|dart| self.link(dart));
        }
        self.all_nodes().for_each(|node| self.wake(node));
        Ok(self.edges as usize)
    }

    pub fn save(&mut self, instances: &mut Instances) {
        let left = || (0..self.nodes.len()).filter(|&node| !self.lists[node].is_gone);
        (0..).zip(left()).for_each(|(number, node)| self.numbers[node] = number);
        let edges = self.darts.chunks(2).filter(|darts| darts[0].head != NONE).map(|darts| Edge {
            weight: darts[0].weight,
            ends: [1, 0].map(|side| self.numbers[darts[side].head as usize]),
            name: darts[0].bundle,
        });
        instances.replace(self.fixed, left().map(|node| self.nodes[node]), edges);
    }

    /// Those that are gone too, which have no edge and are not required.
    pub fn all_nodes(&self) -> core::ops::Range<u32> {
        0..self.nodes.len() as u32
    }

    /// A dart of each edge that is left.
    pub fn all_edges(&self) -> impl Iterator<Item = u32> {
        (0..self.darts.len() as u32).step_by(2).filter(|&dart| self.dart(dart).head != NONE)
    }

    pub fn node(&self, node: u32) -> Node {
        self.nodes[node as usize]
    }

    pub fn dart(&self, dart: u32) -> Dart {
        self.darts[dart as usize]
    }

    /// The tail and the head.
    pub fn ends(&self, dart: u32) -> [u32; 2] {
        [self.dart(dart ^ 1).head, self.dart(dart).head]
    }

    pub fn degree(&self, node: u32) -> u32 {
        self.lists[node as usize].len
    }

    pub fn leaving(&self, node: u32) -> impl Iterator<Item = (u32, Dart)> {
        let mut next = self.lists[node as usize].first;
        core::iter::from_fn(move || {
            let dart = *self.darts.get(next as usize)?;
            Some((core::mem::replace(&mut next, dart.next), dart))
        })
    }

    pub fn next_waiting(&mut self) -> Option<u32> {
        while let Some(node) = self.waiting.pop() {
            self.lists[node as usize].is_waiting = false;
            if !self.lists[node as usize].is_gone {
                return Some(node);
            }
        }
        None
    }

    fn wake(&mut self, node: u32) {
        let list = &mut self.lists[node as usize];
        if list.len <= 2 && !core::mem::replace(&mut list.is_waiting, true) {
            self.waiting.push(node);
        }
    }

    fn link(&mut self, dart: u32) {
        let list = &mut self.lists[self.darts[dart as usize ^ 1].head as usize];
        let next = core::mem::replace(&mut list.first, dart);
        list.len += 1;
        (self.darts[dart as usize].previous, self.darts[dart as usize].next) = (NONE, next);
        self.darts.get_mut(next as usize).into_iter().for_each(|next| next.previous = dart);
    }

    fn unlink(&mut self, dart: u32) {
        let (Dart { previous, next, .. }, [tail, _]) = (self.dart(dart), self.ends(dart));
        let list = &mut self.lists[tail as usize];
        list.len -= 1;
        *self.darts.get_mut(previous as usize).map_or(&mut list.first, |previous| &mut previous.next) = next;
        self.darts.get_mut(next as usize).into_iter().for_each(|next| next.previous = previous);
        self.work += 3;
    }

    pub fn delete_edge(&mut self, dart: u32) {
        [dart, dart ^ 1].into_iter().for_each(|dart| self.unlink(dart));
        for dart in [dart, dart ^ 1] {
            let head = core::mem::replace(&mut self.darts[dart as usize].head, NONE);
            self.wake(head);
        }
        self.edges -= 1;
    }

    /// Deletes the edges of a node whose darts out of it are `unwanted`.
    pub fn delete_edges(&mut self, node: u32, unwanted: impl Fn(u32, Dart) -> bool) {
        let mut next = self.lists[node as usize].first;
        while let Some(&dart) = self.darts.get(next as usize) {
            if unwanted(next, dart) {
                self.delete_edge(next);
            }
            next = dart.next;
        }
    }

    /// Notes the tree that is just this node.
    fn consider(&mut self, node: u32) {
        let Node { weight, bundle, is_required } = self.node(node);
        if self.required == u32::from(is_required) {
            self.single = self.single.min((self.fixed + weight, bundle));
        }
    }

    pub fn delete_node(&mut self, node: u32) {
        self.consider(node);
        self.delete_edges(node, |_, _| true);
        self.required -= u32::from(core::mem::take(&mut self.nodes[node as usize].is_required));
        self.lists[node as usize].is_gone = true;
    }

    /// Makes a dart leave another node.
    fn shift(&mut self, dart: u32, tail: u32) {
        if self.dart(dart).head == tail {
            return self.delete_edge(dart);
        }
        self.unlink(dart);
        self.darts[dart as usize ^ 1].head = tail;
        self.link(dart);
    }

    /// Makes one node of an edge and its ends, which is required if either was, or with `is_required`.
    pub fn contract(&mut self, dart: u32, is_required: bool, bundles: &mut Bundles) {
        let (mut ends, Dart { weight, bundle, .. }) = (self.ends(dart), self.dart(dart));
        ends.sort_unstable_by_key(|&end| (self.degree(end), end));
        let ([lost, kept], [a, b]) = (ends, ends.map(|end| self.node(end)));
        self.consider(kept);
        while let list @ List { len: 1.., .. } = self.lists[lost as usize] {
            self.shift(list.first, kept);
        }
        self.delete_node(lost);
        let (mut weight, is_required) =
            (weight + a.weight + b.weight, is_required || a.is_required || b.is_required);
        if is_required {
            self.fixed += core::mem::take(&mut weight);
            self.required += u32::from(!b.is_required);
        }
        self.nodes[kept as usize] =
            Node { weight, bundle: bundles.join([a.bundle, b.bundle, bundle]), is_required };
    }

    /// Makes one edge of a node and its two edges, given their darts out of it.
    pub fn bypass(&mut self, node: u32, [kept, lost]: [u32; 2], bundles: &mut Bundles) {
        let (a, b, middle) = (self.dart(kept), self.dart(lost), self.node(node));
        let edge = (a.weight + b.weight + middle.weight, bundles.join([a.bundle, b.bundle, middle.bundle]));
        for dart in &mut self.darts[kept as usize & !1..][..2] {
            (dart.weight, dart.bundle) = edge;
        }
        self.shift(kept, b.head);
        self.delete_node(node);
    }
}
