//! A linear inequality over integers, from which others eliminate one integer at a time (Fourier 1826), with the
//! rounding that integers allow (Chvátal 1973). It follows from the inequalities that went into it, and from what it cites.

use super::Why;
use crate::arena::{Carver, Stack};
use crate::store::{Bound, Integer, View, gcd};

/// The absolute weights add up to less than this, and the limit is below its square. So no sum passes 128 bits.
const MOST_WEIGHT: u128 = 1 << 62;

#[derive(Clone, Copy)]
pub struct Term {
    pub integer: Integer,
    /// See `elimination.rs`.
    pub before: u32,
    pub weight: i64,
}

impl Term {
    /// The side whose bound gives the term its least value.
    pub fn side(self) -> u32 {
        2 * self.integer.0 + u32::from(self.weight < 0)
    }

    fn least(self, view: &impl View) -> i128 {
        let end = if self.weight < 0 { view.max(self.integer) } else { view.min(self.integer) };
        i128::from(self.weight) * i128::from(end)
    }
}

/// The sum of its terms is at most its limit. After a `None`, which is an overflow, it must be cleared.
pub struct Resolvent<'a> {
    pub terms: Stack<'a, Term>,
    /// For each integer that has a term, its index.
    indices: &'a mut [u32],
    limit: i128,
}

impl<'a> Resolvent<'a> {
    pub fn new(carver: &mut Carver<'a>, integers: usize) -> Self {
        Self { terms: carver.stack(integers), indices: carver.filled(integers, 0), limit: 0 }
    }

    pub fn clear(&mut self) {
        self.terms.clear();
        self.limit = 0;
    }

    pub fn term(&mut self, integer: Integer) -> Option<&mut Term> {
        self.terms.get_mut(self.indices[integer.0 as usize] as usize).filter(|term| term.integer == integer)
    }

    pub fn scale(&mut self, factor: i64) -> Option<()> {
        self.limit = self.limit.checked_mul(factor.into())?;
        self.terms
            .iter_mut()
            .try_for_each(|term| term.weight.checked_mul(factor).map(|new| term.weight = new))
    }

    /// Adds a term. One that is there already keeps its `before`.
    pub fn add(&mut self, added: Term) -> Option<()> {
        match self.term(added.integer) {
            Some(term) => term.weight = term.weight.checked_add(added.weight)?,
            None => {
                self.indices[added.integer.0 as usize] = self.terms.len() as u32;
                self.terms.push(added);
            }
        }
        Some(())
    }

    /// Ends an addition, with the `limit` of what was added, and divides by the greatest common divisor. A fixed integer
    /// that would spoil that is replaced by its value.
    pub fn finish(&mut self, limit: i128, why: &Why) -> Option<()> {
        self.limit =
            self.limit.checked_add(limit).filter(|limit| limit.unsigned_abs() < MOST_WEIGHT.pow(2))?;
        let weights = self.terms.iter().map(|term| u128::from(term.weight.unsigned_abs()));
        (weights.sum::<u128>() < MOST_WEIGHT).then_some(())?;
        let past = why.earlier(why.position());
        let open = self.terms.iter().filter(|term| past.min(term.integer) < past.max(term.integer));
        let divisor = open.fold(0, |divisor, term| gcd(divisor, term.weight.unsigned_abs())).max(1) as i64;
        for term in self.terms.iter_mut().filter(|term| term.weight % divisor != 0) {
            why.cite(past.bound(term.side()));
            self.limit -= term.least(&past);
            term.weight = 0;
        }
        self.terms.retain(|term| term.weight != 0);
        for (index, term) in (0..).zip(self.terms.iter_mut()) {
            term.weight /= divisor;
            self.indices[term.integer.0 as usize] = index;
        }
        self.limit = self.limit.div_euclid(divisor.into());
        Some(())
    }

    /// How far the least sum is below the limit. The inequality cannot hold if that is negative.
    pub fn slack(&self, view: &impl View) -> i128 {
        self.limit - self.terms.iter().map(|term| term.least(view)).sum::<i128>()
    }

    /// Cites bounds, no tighter than needed, that make the slack negative.
    pub fn cite_violation(&self, why: &Why) {
        let mut spare = -self.slack(why) - 1;
        self.terms.iter().for_each(|term| why.cite_term(term.integer, term.weight.into(), &mut spare));
    }

    /// The bound that a `slack`, which is not negative, puts on an integer, and how many values that removes.
    pub fn bound(&mut self, integer: Integer, slack: i128, view: &impl View) -> Option<(u64, Bound)> {
        let (weight, min, max) = (self.term(integer)?.weight, view.min(integer), view.max(integer));
        let width = u64::try_from(slack / i128::from(weight.abs())).ok()?;
        let removed = max.abs_diff(min).checked_sub(width).filter(|&removed| removed > 0)?;
        let lower = Bound::lower(integer, min.wrapping_add_unsigned(removed));
        Some((
            removed,
            if weight < 0 { lower } else { Bound::upper(integer, min.wrapping_add_unsigned(width)) },
        ))
    }
}
