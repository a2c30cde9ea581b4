//! The cost and the multipliers of the latest deductions, kept for their reasons. The oldest give way.

use super::history::Frames;
use super::state::Cost;
use super::sums::Sums;
use crate::arena::{Carver, Stack};
use crate::store::Integer;

#[derive(Clone, Copy)]
struct Certificate {
    /// Where its deductions start on the trail.
    place: u32,
    level: u32,
    /// The cost, with its weights told by their total.
    total: Option<Integer>,
    is_negated: bool,
    shift: i32,
}

pub struct Certificates<'a> {
    /// A ring, with `width` multipliers for each slot.
    certificates: Stack<'a, Certificate>,
    multipliers: Stack<'a, i64>,
    width: usize,
    slots: usize,
    standing: core::ops::Range<usize>,
}

impl<'a> Certificates<'a> {
    pub fn new(carver: &mut Carver<'a>, nodes: u32, width: usize) -> Self {
        let (most, standing) = (Self::most(nodes), 0..0);
        let room = most.saturating_mul(width).min(width.saturating_add(1 << 18));
        let slots = room.checked_div(width).unwrap_or(most);
        Self { certificates: carver.stack(most), multipliers: carver.stack(room), width, slots, standing }
    }

    pub fn most(nodes: u32) -> usize {
        Frames::most(nodes)
    }

    pub fn push(&mut self, [place, level]: [u32; 2], cost: Cost, multipliers: impl Iterator<Item = i64>) {
        let (Cost { weights, is_negated, shift }, slot) = (cost, self.standing.end % self.slots);
        let certificate =
            Certificate { place, level, total: weights.map(|weights| weights.total), is_negated, shift };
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

    /// The latest that is not after a place.
    pub fn at<'c>(&self, place: u32, sums: &Sums<'c>) -> Option<(Cost<'c>, &[i64])> {
        let mut slots = self.standing.clone().rev().map(|index| index % self.slots);
        let slot = slots.find(|&slot| self.certificates[slot].place <= place)?;
        let Certificate { total, is_negated, shift, .. } = self.certificates[slot];
        let weights = sums.weights().map(|(_, weights)| weights).find(|weights| Some(weights.total) == total);
        Some((Cost { weights, is_negated, shift }, &self.multipliers[slot * self.width..][..self.width]))
    }
}
