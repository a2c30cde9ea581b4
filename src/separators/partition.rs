//! Clusters of nodes that are merged one pair at a time, each with some data.
//!
//! A cluster goes by its first node. Its nodes stay in a row when it joins another, so an earlier cluster can still be listed by
//! that node and its size.

use core::ops::{Index, IndexMut};

use crate::arena::{Carver, Stack};
use crate::graph::NONE;

#[derive(Clone, Copy)]
struct Node<T> {
    cluster: u32,
    next: u32,
    last: u32,
    size: u32,
    data: T,
}

pub struct Partition<'s, T>(Stack<'s, Node<T>>);

impl<'s, T: Copy> Partition<'s, T> {
    pub fn new(carver: &mut Carver<'s>, nodes: usize) -> Self {
        Self(carver.stack(nodes))
    }

    /// Makes each node a cluster of its own.
    pub fn reset(&mut self, data: impl Iterator<Item = T>) {
        self.0.clear();
        self.0.extend((0..).zip(data).map(|(node, data)| Node {
            cluster: node,
            next: NONE,
            last: node,
            size: 1,
            data,
        }));
    }

    pub fn cluster_of(&self, node: u32) -> u32 {
        self.0[node as usize].cluster
    }

    pub fn size(&self, cluster: u32) -> u32 {
        self.0[cluster as usize].size
    }

    pub fn members(&self, first: u32, size: u32) -> impl Iterator<Item = u32> + Clone {
        let nodes = &*self.0;
        core::iter::successors(Some(first), |&node| nodes.get(node as usize).map(|it| it.next))
            .take(size as usize)
    }

    /// Appends the nodes of `small` to `large`. The caller merges their data.
    pub fn join(&mut self, large: u32, small: u32) {
        let (gone, mut node) = (self.0[small as usize], small);
        while let Some(member) = self.0.get_mut(node as usize) {
            (member.cluster, node) = (large, member.next);
        }
        let kept = &mut self.0[large as usize];
        kept.size += gone.size;
        let last = core::mem::replace(&mut kept.last, gone.last);
        self.0[last as usize].next = small;
    }
}

impl<T> Index<u32> for Partition<'_, T> {
    type Output = T;

    fn index(&self, cluster: u32) -> &T {
        &self.0[cluster as usize].data
    }
}

impl<T> IndexMut<u32> for Partition<'_, T> {
    fn index_mut(&mut self, cluster: u32) -> &mut T {
        &mut self.0[cluster as usize].data
    }
}
