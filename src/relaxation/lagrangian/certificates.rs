//! The cost and the multipliers of the latest deductions, kept for their reasons. The oldest give way.

use super::history::Frames;
use super::state::Scaled;
use crate::arena::{Carver, Stack};

#[derive(Clone, Copy)]
struct Certificate<'a> {
    /// Where its deductions start on the trail.
    position: u32,
    level: u32,
    cost: Scaled<'a>,
}

pub struct Certificates<'a> {
    /// A ring, with `width` multipliers for each slot.
    certificates: Stack<'a, Certificate<'a>>,
    multipliers: Stack<'a, i64>,
    width: usize,
    slots: usize,
    standing: core::ops::Range<usize>,
}

impl<'a> Certificates<'a> {
    pub fn new(carver: &mut Carver<'a>, nodes: u32, width: usize) -> Self {
        let (most, standing) = (Frames::most(nodes), 0..0);
        let room = most.saturating_mul(width).min(width.saturating_add(1 << 18));
        let slots = room.checked_div(width).unwrap_or(most);
        Self { certificates: carver.stack(most), multipliers: carver.stack(room), width, slots, standing }
    }

    pub fn push(
        &mut self,
        [position, level]: [u32; 2],
        cost: Scaled<'a>,
        multipliers: impl Iterator<Item = i64>,
    ) {
        let (certificate, slot) = (Certificate { position, level, cost }, self.standing.end % self.slots);
        if slot == self.certificates.len() {
            self.certificates.push(certificate);
            self.multipliers.extend(core::iter::repeat_n(0, self.width));
        }
        self.certificates[slot] = certificate;
        self.multipliers[slot * self.width..].iter_mut().zip(multipliers).for_each(|(kept, new)| *kept = new);
        self.standing.end += 1;
        if self.standing.len() > self.slots {
            let start = (self.standing.start + 1) % self.slots;
            self.standing = start..start + self.slots;
        }
    }

    /// Copies which certificates stand, and not what they are. Another try of a step pushes the same ones again, and any
    /// multipliers are sound.
    pub fn copy_extent(&mut self, other: &Self) {
        self.standing = other.standing.clone();
    }

    pub fn pop_to(&mut self, level: u32) {
        while !self.standing.is_empty()
            && self.certificates[(self.standing.end - 1) % self.slots].level > level
        {
            self.standing.end -= 1;
        }
    }

    /// The latest that is not after a position.
    pub fn at(&self, position: u32) -> Option<(Scaled<'a>, &[i64])> {
        let mut slots = self.standing.clone().rev().map(|index| index % self.slots);
        let slot = slots.find(|&slot| self.certificates[slot].position <= position)?;
        Some((self.certificates[slot].cost, &self.multipliers[slot * self.width..][..self.width]))
    }
}
