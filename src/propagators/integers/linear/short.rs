//! A sum of a few terms is added up anew in each run. That is cheaper than hearing of each change, and of its undoing.

use super::Listed;
use crate::arena::Carver;
use crate::engine::{Addend, Delivery, Installer, Propagator, Subject, Why, on};
use crate::rows::Rule;
use crate::store::{Step, Store};

const MOST_TERMS: usize = 6;

/// A propagator that is built on a sum.
pub(super) trait Summing<'a>: Propagator {
    fn sum(&mut self) -> &mut Listed<'a>;
}

impl<'a> Summing<'a> for Listed<'a> {
    fn sum(&mut self) -> &mut Self {
        self
    }
}

pub(super) struct Short<P>(pub P);

impl Listed<'_> {
    pub(super) fn is_short(&self) -> bool {
        self.terms.len() + self.integers.len() <= MOST_TERMS
    }

    /// Only the bounds that move it towards a limit wake it, unless it must also see that the limits are kept.
    pub(super) fn watch_short(&self, into: &mut Installer, sees_both: bool) {
        let [has_low, has_high] = self.total.as_row().1.map(|limit| sees_both || limit.is_some());
        into.watch_each(self.terms.iter().map(|&(literal, _)| Subject::Literal(literal)), Delivery::Repeat);
        for &(integer, weight) in self.integers {
            let (rising, falling) = if weight > 0 { (on::MIN, on::MAX) } else { (on::MAX, on::MIN) };
            let kinds = (u8::from(has_high) * rising) | (u8::from(has_low) * falling);
            into.watch(Subject::Integer(integer), 0, kinds, Delivery::Repeat);
        }
        self.watch_total(into);
    }

    #[inline]
    fn recount(&mut self, store: &Store) {
        let (mut least, mut most) = (0, 0);
        for &(literal, weight) in self.terms {
            let (a, b) =
                (weight * i64::from(store.is_true(literal)), weight * i64::from(!store.is_false(literal)));
            (least, most) = (least + a.min(b), most + a.max(b));
        }
        (self.widest_literal, self.widest_integer) =
            (if self.terms.is_empty() { 0 } else { u64::MAX }, i128::MAX);
        self.reach = self.with_integers(store, [least, most]);
    }
}

impl<'a, P: Summing<'a>> Propagator for Short<P> {
    fn propagate(&mut self, store: &mut Store, scratch: &mut Carver) -> Step {
        self.0.sum().recount(store);
        self.0.propagate(store, scratch)
    }

    fn rules(&self, store: &Store, show: &mut dyn FnMut(Rule)) {
        self.0.rules(store, show);
    }

    fn explain(&self, why: &mut Why, scratch: &mut Carver) -> Option<()> {
        self.0.explain(why, scratch)
    }

    fn inequality(&self, why: &Why, scratch: &mut Carver, sign: i64, term: Addend) -> Option<i128> {
        self.0.inequality(why, scratch, sign, term)
    }
}
