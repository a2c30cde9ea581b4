//! The reason why a sum passes a limit: enough of its terms, and bounds no tighter than needed.

use super::Sum;
use super::terms::Terms;
use crate::engine::Why;
use crate::store::{Integer, Literal, View};
use crate::structure::total::Total;

/// If a term times `sign` is at its greatest: the literal that makes it so, and by how much.
pub(super) fn raised(why: &Why, sign: i64, (literal, weight): (Literal, i64)) -> Option<(Literal, u64)> {
    let raises = if sign * weight > 0 { literal } else { !literal };
    why.is_true(raises).then_some((raises, weight.unsigned_abs()))
}

impl<T: Terms> Sum<'_, T> {
    /// The integer terms times `sign`, and the most that all terms then add up to. `None` if that side is open.
    pub(super) fn side(
        &self,
        why: &Why,
        sign: i64,
    ) -> Option<(impl Iterator<Item = (Integer, i64)> + Clone, i128)> {
        let (total, limit) = match self.total {
            Total::Between(..) => (None, self.total.limits(why)[usize::from(sign > 0)]?),
            Total::Equal(total) => (Some((total, -1)), 0),
        };
        let integers = self.integers.iter().copied().chain(total);
        Some((
            integers.map(move |(integer, weight)| (integer, sign * weight)),
            i128::from(sign) * i128::from(limit),
        ))
    }

    /// Cites why the sum times `sign` is above its limit, if it is. Light terms are left out as far as that holds.
    pub(super) fn refute(&self, why: &Why, sign: i64) -> Option<()> {
        let (integers, limit) = self.side(why, sign)?;
        let (mut spare, mut widest) = (-limit - 1, 0);
        let raised = |term| raised(why, sign, term);
        for term in self.terms.iter() {
            let width = raised(term).map_or(0, |raised| raised.1);
            (spare, widest) =
                (spare + i128::from((sign * term.1).min(0)) + i128::from(width), widest.max(width));
        }
        let end = |integer, weight| if weight > 0 { why.min(integer) } else { why.max(integer) };
        let least = |(integer, weight)| i128::from(weight) * i128::from(end(integer, weight));
        spare += integers.clone().map(least).sum::<i128>();
        (spare >= 0).then_some(())?;
        let light = if spare > 0 { widest / 4 } else { 0 };
        for widths in [1..=light, light + 1..=widest].into_iter().filter(|widths| !widths.is_empty()) {
            for (fact, width) in self.terms.iter().filter_map(raised).filter(|term| widths.contains(&term.1))
            {
                why.cite_or_spare(fact, width.into(), &mut spare);
            }
        }
        for (integer, weight) in integers.filter(|term| term.1 != 0) {
            why.cite_term(integer, weight.into(), &mut spare);
        }
        Some(())
    }
}
