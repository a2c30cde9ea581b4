//! Points whose graph is complete. A trip through many of them does without its edges.

use secateur::{Point, Ruler};

/// More points are *many*. A proof for those is unlikely, and the search for a short trip is far better without the edges.
pub const FEW_POINTS: usize = 1000;

#[derive(Debug)]
pub struct PointSet {
    pub ruler: Ruler,
    pub points: Vec<Point>,
}

impl PointSet {
    /// The length of the edge between two points.
    pub fn length(&self, ends: [u32; 2]) -> i64 {
        let [from, to] = ends.map(|end| self.ruler.place(self.points[end as usize]));
        self.ruler.length(from, to)
    }

    /// The index of that edge, in the order 1-2, 1-3, ..., 2-3.
    pub fn edge(&self, [a, b]: [u32; 2]) -> u64 {
        let [tail, head, count] = [a.min(b), a.max(b), self.points.len() as u32].map(u64::from);
        tail * (2 * count - tail - 1) / 2 + head - tail - 1
    }
}
