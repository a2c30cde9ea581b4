//! Counts how many intervals cover a point, as intervals come and go (Fenwick 1994). O(log n) each.

use crate::arena::Carver;

pub struct Fenwick<'a> {
    /// Partial sums of the differences between neighbouring points.
    sums: &'a mut [i32],
}

impl<'a> Fenwick<'a> {
    pub fn new(carver: &mut Carver<'a>, points: usize) -> Self {
        Self { sums: carver.filled(points, 0) }
    }

    /// Adds the `len` points from `start` with `sign` 1, or takes them away with -1.
    pub fn add(&mut self, [start, len]: [u32; 2], sign: i32) {
        for (mut index, sign) in [(start as usize, sign), (start as usize + len as usize, -sign)] {
            while let Some(sum) = self.sums.get_mut(index) {
                *sum += sign;
                index |= index + 1;
            }
        }
    }

    pub fn covers(&self, point: u32) -> bool {
        let lower = |&end: &usize| Some(end & (end - 1)).filter(|&end| end > 0);
        core::iter::successors(Some(point as usize + 1), lower).map(|end| self.sums[end - 1]).sum::<i32>() > 0
    }
}
