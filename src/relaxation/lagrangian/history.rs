//! What the relaxation keeps from level to level: the edges that are left, and its multipliers.

use super::edges::Edges;
use crate::arena::{Carver, Stack};
use crate::store::Store;

/// The edges that may be left come first. They are sorted out only when that halves their number.
pub struct Live<'a> {
    edges: &'a mut [u32],
    len: usize,
    /// A level, and the length before it.
    cuts: Stack<'a, (u32, u32)>,
}

impl<'a> Live<'a> {
    pub fn new(carver: &mut Carver<'a>, edges: u32) -> Self {
        let cuts = carver.stack((u32::BITS + 1 - edges.leading_zeros()) as usize);
        Self { edges: carver.collect(edges as usize, |edge| edge as u32), len: edges as usize, cuts }
    }

    pub fn copy(&mut self, other: &Self) {
        self.len = other.len;
        self.edges[..other.len].copy_from_slice(other.edges());
        self.cuts.replace(&other.cuts);
    }

    pub fn edges(&self) -> &[u32] {
        &self.edges[..self.len]
    }

    /// Lists the chosen edges, and returns the number of open ones. `None` if too many are chosen.
    pub fn survey(&mut self, store: &mut Store, edges: &Edges, fixed: &mut Stack<u32>) -> Option<usize> {
        let (mut open, values) = (0, edges.values(store));
        fixed.clear();
        for &edge in self.edges() {
            let value = values(edge);
            open += usize::from(value.is_none());
            if value == Some(true) {
                (fixed.spare() > 0).then(|| fixed.push(edge))?;
            }
        }
        drop(values);
        store.work += self.len as u64 / 2;
        if 2 * (open + fixed.len()) < self.len {
            self.cuts.push((store.level, self.len as u32));
            let mut kept = 0;
            for place in 0..self.len {
                if !store.is_false(edges.literal(self.edges[place])) {
                    self.edges.swap(kept, place);
                    kept += 1;
                }
            }
            self.len = kept;
        }
        Some(open)
    }

    pub fn pop_to(&mut self, level: u32) {
        while let Some(&(_, len)) = self.cuts.last().filter(|cut| cut.0 > level) {
            self.len = len as usize;
            self.cuts.pop();
        }
    }
}

#[derive(Clone, Copy)]
pub struct Frame {
    level: u32,
    /// The value at which the first, long ascent ended.
    pub root: Option<i128>,
    /// Whether that ascent was a quick one.
    pub was_quick: bool,
    /// The work of the rounds since the last exact solve.
    pub inexact: u64,
    /// The limit and the number of open edges when the last round here began, if no other was to follow.
    pub seen: Option<(i128, usize)>,
}

/// A copy of the multipliers for each of the first levels that changed them. Deeper levels share the last.
pub struct Frames<'a> {
    frames: Stack<'a, Frame>,
    /// A spare copy, and then one for each frame.
    multipliers: Stack<'a, i64>,
    width: usize,
}

impl<'a> Frames<'a> {
    pub fn new(carver: &mut Carver<'a>, nodes: u32, width: usize) -> Self {
        let room =
            Self::most(nodes).saturating_mul(width).min(width.saturating_mul(3).saturating_add(1 << 18));
        Self { frames: carver.stack(Self::most(nodes) - 1), multipliers: carver.stack(room), width }
    }

    pub fn most(nodes: u32) -> usize {
        (nodes as usize / 4).saturating_sub(2).clamp(5, 48)
    }

    pub fn copy(&mut self, other: &Self) {
        self.frames.replace(&other.frames);
        self.multipliers.replace(&other.multipliers);
    }

    pub fn reset(&mut self) {
        self.frames.refill(1, Frame { level: 0, root: None, was_quick: false, inexact: 0, seen: None });
        self.multipliers.refill(2 * self.width, 0);
    }

    pub fn enter(&mut self, level: u32) {
        if self.frame().level < level && self.frames.spare() > 0 && self.multipliers.spare() >= self.width {
            let frame = Frame { level, ..*self.frame() };
            self.frames.push(frame);
            (0..self.width)
                .for_each(|_| self.multipliers.push(self.multipliers[self.multipliers.len() - self.width]));
        }
    }

    pub fn pop_to(&mut self, level: u32) {
        self.frames.retain(|frame| frame.level <= level);
        self.multipliers.truncate((1 + self.frames.len()) * self.width);
    }

    pub fn frame(&mut self) -> &mut Frame {
        self.frames.last_mut().expect("the root's frame")
    }

    pub fn multipliers(&mut self) -> &mut [i64] {
        let start = self.multipliers.len() - self.width;
        &mut self.multipliers[start..]
    }

    /// Copies the multipliers, for `go_back`.
    pub fn keep(&mut self) {
        let start = self.multipliers.len() - self.width;
        self.multipliers.copy_within(start.., 0);
    }

    pub fn go_back(&mut self) {
        let start = self.multipliers.len() - self.width;
        self.multipliers.copy_within(..self.width, start);
    }

    /// One row's multiplier in every frame.
    pub fn of_row(&mut self, row: usize) -> impl Iterator<Item = &mut i64> {
        self.multipliers.iter_mut().skip(row).step_by(self.width)
    }
}
