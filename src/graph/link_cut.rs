//! A forest under edge insertions and deletions: link-cut trees (Sleator and Tarjan 1985).
//! Each operation is O(log n), amortised.

use super::NONE;
use crate::arena::Carver;

/// A node of the splay tree of one path. The parent of that tree's root is where the path hangs.
#[derive(Clone, Copy)]
struct Node {
    parent: u32,
    children: [u32; 2],
    /// The subtree is to be mirrored, and this node's children are not yet exchanged.
    flipped: bool,
}

pub struct LinkCut<'a> {
    nodes: &'a mut [Node],
    /// Rotations so far, for callers that count work.
    pub rotations: u64,
}

impl<'a> LinkCut<'a> {
    pub fn new(carver: &mut Carver<'a>, nodes: usize) -> Self {
        let lone = Node { parent: NONE, children: [NONE; 2], flipped: false };
        Self { nodes: carver.filled(nodes, lone), rotations: 0 }
    }

    /// Loads the first forest, on a new structure, by peeling leaves. O(n).
    pub fn load(&mut self, edges: impl Iterator<Item = [u32; 2]>) {
        // For now `children` holds the degree and the exclusive or of the neighbours.
        self.nodes.iter_mut().for_each(|node| node.children = [0, 0]);
        edges.for_each(|[a, b]| {
            for (node, other) in [(a, b), (b, a)] {
                let [degree, neighbours] = &mut self.at(node).children;
                (*degree, *neighbours) = (*degree + 1, *neighbours ^ other);
            }
        });
        for mut leaf in 0..self.nodes.len() as u32 {
            while let [1, parent] = self.at(leaf).children {
                *self.at(leaf) = Node { parent, children: [0, 0], flipped: false };
                let [degree, neighbours] = &mut self.at(parent).children;
                (*degree, *neighbours) = (*degree - 1, *neighbours ^ leaf);
                leaf = parent;
            }
        }
        self.nodes.iter_mut().for_each(|node| node.children = [NONE; 2]);
    }

    /// Adds an edge, unless it would close a cycle. Returns whether it did.
    pub fn link(&mut self, a: u32, b: u32) -> bool {
        self.make_root(a);
        self.expose(b);
        // Exposing `b` displaces `a` from the top of its splay tree exactly when they are connected.
        let apart = a != b && self.at(a).parent == NONE;
        if apart {
            self.at(a).parent = b;
        }
        apart
    }

    /// Removes an edge of the forest.
    pub fn cut(&mut self, a: u32, b: u32) {
        self.make_root(a);
        self.expose(b);
        debug_assert_eq!(self.at(b).children[0], a);
        self.at(b).children[0] = NONE;
        self.at(a).parent = NONE;
    }

    fn at(&mut self, node: u32) -> &mut Node {
        &mut self.nodes[node as usize]
    }

    fn make_root(&mut self, node: u32) {
        self.expose(node);
        self.at(node).flipped ^= true;
    }

    /// Makes the path from the root to `node` one splay tree, with `node` on top.
    fn expose(&mut self, node: u32) {
        let (mut below, mut current) = (NONE, node);
        while current != NONE {
            self.splay(current);
            self.at(current).children[1] = below;
            (below, current) = (current, self.at(current).parent);
        }
        self.splay(node);
    }

    /// The parent within the same splay tree.
    fn splay_parent(&self, node: u32) -> Option<u32> {
        let parent = self.nodes[node as usize].parent;
        self.nodes.get(parent as usize)?.children.contains(&node).then_some(parent)
    }

    fn side(&self, node: u32, parent: u32) -> usize {
        usize::from(self.nodes[parent as usize].children[1] == node)
    }

    fn push_flip(&mut self, node: u32) {
        if core::mem::take(&mut self.at(node).flipped) {
            self.at(node).children.reverse();
            for child in self.at(node).children {
                if let Some(child) = self.nodes.get_mut(child as usize) {
                    child.flipped ^= true;
                }
            }
        }
    }

    fn splay(&mut self, node: u32) {
        while let Some(parent) = self.splay_parent(node) {
            let grandparent = self.splay_parent(parent);
            grandparent.into_iter().chain([parent, node]).for_each(|node| self.push_flip(node));
            if let Some(grandparent) = grandparent {
                let straight = self.side(node, parent) == self.side(parent, grandparent);
                self.rotate(if straight { parent } else { node });
            }
            self.rotate(node);
        }
        self.push_flip(node);
    }

    fn rotate(&mut self, node: u32) {
        self.rotations += 1;
        let parent = self.at(node).parent;
        let side = self.side(node, parent);
        if let Some(grandparent) = self.splay_parent(parent) {
            let side = self.side(parent, grandparent);
            self.at(grandparent).children[side] = node;
        }
        self.at(node).parent = core::mem::replace(&mut self.at(parent).parent, node);
        let inner = core::mem::replace(&mut self.at(node).children[1 - side], parent);
        self.at(parent).children[side] = inner;
        if let Some(inner) = self.nodes.get_mut(inner as usize) {
            inner.parent = parent;
        }
    }
}
