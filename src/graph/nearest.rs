//! The few nearest neighbours of each node, by any measure.

use super::NONE;
use crate::arena::{Carver, Stack};

pub struct Nearest<'a> {
    /// The most that a node has.
    width: usize,
    /// A row for each node, the nearest first, and padded with [`NONE`].
    nodes: Stack<'a, u32>,
    distances: Stack<'a, f32>,
}

impl<'a> Nearest<'a> {
    pub fn new(carver: &mut Carver<'a>, nodes: usize, width: usize) -> Self {
        let width = width.min(nodes).max(1);
        let size = nodes.saturating_mul(width);
        Self { width, nodes: carver.stack(size), distances: carver.stack(size) }
    }

    pub fn clear(&mut self) {
        let size = self.nodes.len() + self.nodes.spare();
        self.nodes.refill(size, NONE);
        self.distances.refill(size, f32::INFINITY);
    }

    /// Tells of a way between two nodes. Of several, the shortest counts.
    #[inline]
    pub fn offer(&mut self, node: u32, other: u32, distance: f32) {
        if distance < self.distances[(node as usize + 1) * self.width - 1] {
            self.insert(node as usize * self.width, other, distance);
        }
    }

    fn insert(&mut self, first: usize, other: u32, distance: f32) {
        let (nodes, distances) =
            (&mut self.nodes[first..][..self.width], &mut self.distances[first..][..self.width]);
        let place = distances.partition_point(|&known| known <= distance);
        let last = nodes.iter().position(|&known| known == other).unwrap_or(self.width - 1);
        if place <= last {
            nodes.copy_within(place..last, place + 1);
            distances.copy_within(place..last, place + 1);
            (nodes[place], distances[place]) = (other, distance);
        }
    }

    /// The distances to a node's neighbours, padded with infinity.
    #[inline]
    pub fn distances(&self, node: u32) -> &[f32] {
        &self.distances[node as usize * self.width..][..self.width]
    }

    #[inline]
    pub fn of(&self, node: u32) -> &[u32] {
        let row = &self.nodes[node as usize * self.width..][..self.width];
        if row[self.width - 1] == NONE { &row[..row.partition_point(|&node| node != NONE)] } else { row }
    }
}
