//! The tree of a core, hung from the last node, in which edges can be exchanged.

use crate::arena::{Carver, Stack};
use crate::graph::rows::Rows;
use crate::graph::shortest::SOURCE;
use crate::graph::union_find::top;
use crate::graph::{Link, NONE};
use crate::relaxation::lagrangian::core::Core;

/// Stands for a chosen edge, which cannot be exchanged. An open one goes by its place in the core.
pub const FIXED: u32 = NONE - 1;

#[derive(Clone, Copy)]
struct Node {
    up: Link,
    /// Its subtree's places in `order`.
    first: u32,
    size: u32,
    /// While numbering, the children that are not listed yet.
    waiting: u32,
}

pub struct Rooted<'s> {
    nodes: &'s mut [Node],
    /// The nodes in preorder, as of the last numbering.
    order: &'s mut [u32],
    at: Rows<'s, Link>,
    list: Stack<'s, u32>,
    pub work: u64,
}

impl<'s> Rooted<'s> {
    pub fn new(carver: &mut Carver<'s>, nodes: usize) -> Self {
        Self {
            nodes: carver.filled(nodes, Node { up: SOURCE, first: 0, size: 0, waiting: 0 }),
            order: carver.filled(nodes, 0),
            at: Rows::new(carver, nodes, 2 * nodes),
            list: carver.stack(nodes + 1),
            work: 0,
        }
    }

    /// Moves those of some open edges to the front that, taken in turn, join the chosen ones into a tree. Returns them, unless
    /// they are too few.
    pub fn span<'p>(&mut self, core: &Core, places: &'p mut [u32]) -> Option<&'p [u32]> {
        let (links, mut count) = (&mut *self.order, 0);
        links.iter_mut().zip(0..).for_each(|(link, node)| *link = node);
        let mut joins = |ends: [u32; 2]| {
            let [a, b] = ends.map(|end| top(links, end));
            links[a as usize] = b;
            a != b
        };
        core.fixed_ends.iter().for_each(|&ends| _ = joins(ends));
        for turn in 0..places.len() {
            if joins(core.ends[places[turn] as usize]) {
                places.swap(count, turn);
                count += 1;
            }
        }
        (count == core.priced.taken.len()).then_some(&places[..count])
    }

    /// Takes the tree of some open edges and the chosen ones.
    pub fn load(&mut self, core: &Core, places: &[u32]) {
        let open = places.iter().map(|&place| (place, core.ends[place as usize]));
        let tree = open.chain(core.fixed_ends.iter().map(|&ends| (FIXED, ends)));
        let links = tree.flat_map(|(arc, [a, b])| [(a, Link { arc, node: b }), (b, Link { arc, node: a })]);
        self.at.fill(self.nodes.len(), SOURCE, links);
        self.list.refill(1, self.nodes.len() as u32 - 1);
        while let Some(parent) = self.list.pop() {
            for &Link { arc, node } in self.at.row(parent) {
                if node != self.up(parent).node {
                    self.nodes[node as usize].up = Link { arc, node: parent };
                    self.list.push(node);
                }
            }
        }
    }

    /// The edge to the parent.
    pub fn up(&self, node: u32) -> Link {
        self.nodes[node as usize].up
    }

    pub fn open_edges(&self) -> impl Iterator<Item = u32> + Clone {
        self.nodes.iter().map(|node| node.up.arc).filter(|&place| place < FIXED)
    }

    /// Puts the nodes in preorder. The next three methods speak of the tree as it is now.
    pub fn number(&mut self) {
        let (root, nodes) = (self.nodes.len() - 1, &mut *self.nodes);
        nodes.iter_mut().for_each(|node| (node.size, node.waiting) = (1, 0));
        (0..root).for_each(|node| nodes[nodes[node].up.node as usize].waiting += 1);
        self.list.clear();
        self.list.extend((0..).zip(nodes.iter()).filter(|(_, node)| node.waiting == 0).map(|(node, _)| node));
        for turn in 0..root {
            let child = self.list[turn] as usize;
            let Node { up, size, .. } = nodes[child];
            let parent = &mut nodes[up.node as usize];
            let offset = parent.size;
            (parent.size, parent.waiting) = (offset + size, parent.waiting - 1);
            self.list.push_if(parent.waiting == 0, up.node);
            nodes[child].first = offset;
        }
        for &node in self.list.iter().rev() {
            let start = nodes.get(nodes[node as usize].up.node as usize).map_or(0, |parent| parent.first);
            nodes[node as usize].first += start;
            self.order[nodes[node as usize].first as usize] = node;
        }
    }

    /// A test of whether a node is in the subtree of `top`.
    pub fn subtree(&self, top: u32) -> impl Fn(u32) -> bool {
        let Node { first, size, .. } = self.nodes[top as usize];
        move |node| self.nodes[node as usize].first.wrapping_sub(first) < size
    }

    /// The nodes in that subtree, or all others if they are fewer.
    pub fn smaller_side(&self, top: u32) -> impl Iterator<Item = u32> {
        let Node { first, size, .. } = self.nodes[top as usize];
        let (before, rest) = self.order.split_at(first as usize);
        let (inside, after) = rest.split_at(size as usize);
        let [a, b] = if 2 * inside.len() < self.order.len() { [inside, &[]] } else { [before, after] };
        a.iter().chain(b).copied()
    }

    /// The first child, or the one after another.
    pub fn next_child(&self, parent: u32, after: Option<u32>) -> Option<u32> {
        let end = |node: u32| self.nodes[node as usize].first + self.nodes[node as usize].size;
        let place = after.map_or(self.nodes[parent as usize].first + 1, end);
        (place < end(parent)).then(|| self.order[place as usize])
    }

    /// Replaces one edge by another, if that leaves a tree. In a directed graph both must leave the same node.
    pub fn exchange(&mut self, core: &Core, old: u32, new: u32) -> bool {
        let Some(lower) = core.ends[old as usize].into_iter().find(|&end| self.up(end).arc == old) else {
            return false;
        };
        let ends = core.ends[new as usize];
        let is_below = ends.map(|mut node| {
            while node != lower && node != NONE {
                (node, self.work) = (self.up(node).node, self.work + 1);
            }
            node == lower
        });
        if is_below[0] == is_below[1] {
            return false;
        }
        let mut node = ends[usize::from(is_below[1])];
        let mut up = Link { arc: new, node: ends[usize::from(is_below[0])] };
        while up.node != lower {
            let above = core::mem::replace(&mut self.nodes[node as usize].up, up);
            (node, up) = (above.node, Link { node, ..above });
        }
        true
    }
}
