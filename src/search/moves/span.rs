//! What the quantities of routes and of trees have in common.

use crate::local_search::{max, min};
use crate::store::Integer;

pub const ENDLESS: f64 = 1e100;

/// The node whose quantity an integer is, given the least and the greatest of their numbers. They are mostly made in order.
pub fn node_of(integer: Integer, quantities: &[Integer], [least, most]: [u32; 2]) -> Option<u32> {
    let guess = Some(integer.0.checked_sub(least).filter(|_| integer.0 <= most)?);
    let guess = guess.filter(|&node| quantities.get(node as usize) == Some(&integer));
    guess.or_else(|| Some(quantities.iter().position(|&it| it == integer)? as u32))
}

/// The values that a quantity can have with the least excess.
#[derive(Clone, Copy)]
pub struct Span {
    pub low: f64,
    pub high: f64,
    pub excess: f64,
}

impl Span {
    pub const ANY: Self = Self { low: -ENDLESS, high: ENDLESS, excess: 0.0 };

    #[inline]
    pub fn plus(self, least: f64, most: f64) -> Self {
        Self { low: self.low + least, high: self.high + most, excess: self.excess }
    }

    #[inline]
    pub fn within(self, [low, high]: [f64; 2]) -> Self {
        let excess = self.excess + max(max(self.low - high, low - self.high), 0.0);
        Self { low: min(max(self.low, low), high), high: max(min(self.high, high), low), excess }
    }
}
