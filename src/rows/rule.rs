//! A row on literals alone, as a host takes it over.

use crate::store::{Literal, Store};

/// A list of weighted literals, which shows them one by one.
pub type Terms<'t> = &'t dyn Fn(&mut dyn FnMut(Literal, i64));

/// The most clauses of one limit, whatever the caller allows.
const MOST_CLAUSES: u32 = 1 << 16;
/// The most literals of a row that is turned into several clauses.
const WIDEST: usize = 64;

/// What a constraint says of some literals: their weights add up to within the limits. The absolute values of the weights add
/// up to less than 2⁶², and a literal's negation, if it is there, stands next to it.
pub struct Rule<'r> {
    pub terms: Terms<'r>,
    pub limits: [Option<i128>; 2],
}

/// A weighted sum of literals, which in every solution lies from `min` to `max`. A literal counts 1 when true and 0 when false.
#[derive(Clone, Copy)]
pub struct HostRow<'r> {
    /// With `i64::MIN` there is no lower limit.
    pub min: i64,
    /// With `i64::MAX` there is no upper limit.
    pub max: i64,
    terms: Terms<'r>,
}

impl core::fmt::Debug for HostRow<'_> {
    fn fmt(&self, f: &mut core::fmt::Formatter) -> core::fmt::Result {
        f.debug_struct("Row").field("min", &self.min).field("max", &self.max).finish_non_exhaustive()
    }
}

impl Rule<'_> {
    /// Shows each open Boolean once, with a weight that is not 0. Returns what the terms add up to beyond those.
    fn open_terms(&self, store: &Store, visit: &mut dyn FnMut(Literal, i64)) -> i64 {
        let (mut constant, mut latest) = (0, None::<(Literal, i64)>);
        let mut show = |term: Option<(Literal, i64)>| term.filter(|it| it.1 != 0).map(|it| visit(it.0, it.1));
        (self.terms)(&mut |literal, weight| {
            if let Some(value) = store.value(literal) {
                return constant += weight * i64::from(value);
            }
            let (positive, own) = if literal.is_positive() { (literal, weight) } else { (!literal, -weight) };
            constant += if literal.is_positive() { 0 } else { weight };
            match &mut latest {
                Some((same, sum)) if *same == positive => *sum += own,
                _ => _ = show(latest.replace((positive, own))),
            }
        });
        show(latest);
        constant
    }

    /// Shows it as a row on the open Booleans, unless nothing can break that.
    pub fn show(&self, store: &Store, show: &mut dyn FnMut(HostRow)) {
        let (mut least, mut most) = (0, 0);
        let constant = self.open_terms(store, &mut |_, weight| {
            (least, most) = (least + weight.min(0), most + weight.max(0))
        });
        let [min, max] = self.limits.map(|limit| {
            limit.map(|it| (it - i128::from(constant)).clamp((least - 1).into(), (most + 1).into()) as i64)
        });
        let (min, max) = (min.filter(|&min| min > least), max.filter(|&max| max < most));
        if min.or(max).is_some() {
            let (min, max) = (min.unwrap_or(i64::MIN), max.unwrap_or(i64::MAX));
            show(HostRow { min, max, terms: &|visit| _ = self.open_terms(store, visit) });
        }
    }
}

impl<'r> HostRow<'r> {
    /// Shows the row that fixes a literal.
    pub(crate) fn show_fixed(literal: Literal, is_true: bool, show: &mut dyn FnMut(HostRow)) {
        show(HostRow::at_least(is_true.into(), &|visit| visit(literal, if is_true { 1 } else { -1 })));
    }

    /// The row that the weights of some positive literals add up to `min` or more.
    pub(crate) fn at_least(min: i64, terms: Terms<'r>) -> Self {
        Self { min, max: i64::MAX, terms }
    }

    /// Visits its terms. Each literal is positive and comes once, and no weight is 0.
    pub fn terms(&self, mut visit: impl FnMut(Literal, i64)) {
        (self.terms)(&mut visit);
    }

    /// Writes each limit as the clauses that say the same, if those are `most` at most. `None` ends a clause.
    pub(crate) fn clauses(&self, most: u32, write: &mut dyn FnMut(Option<Literal>)) {
        let limits =
            [(1, (self.min > i64::MIN).then_some(self.min)), (-1, (self.max < i64::MAX).then(|| -self.max))];
        for (sign, least) in limits.into_iter().filter_map(|(sign, least)| Some((sign, least?))) {
            // A term is its literal that raises the sum, and by how much. Those that fail may weigh `slack` together.
            let term = |literal: Literal, weight: i64| {
                (weight.abs(), if sign * weight > 0 { literal } else { !literal })
            };
            let (mut terms, mut len) = ([(0, Literal::new(0, true)); WIDEST], 0);
            let (mut slack, mut total, mut lightest) = (-least, 0, i64::MAX);
            self.terms(|literal, weight| {
                terms.get_mut(len).into_iter().for_each(|slot| *slot = term(literal, weight));
                (len, slack) = (len + 1, slack + (sign * weight).max(0));
                (total, lightest) = (total + weight.abs(), lightest.min(weight.abs()));
            });
            if len == 0 || total - lightest <= slack {
                if most > 0 {
                    self.terms(|literal, weight| write(Some(term(literal, weight).1)));
                    write(None);
                }
            } else if let Some(terms) = terms.get_mut(..len) {
                terms.sort_unstable_by(|a, b| b.cmp(a));
                if covers(terms, slack).nth(most.min(MOST_CLAUSES) as usize).is_none() {
                    for cover in covers(terms, slack) {
                        (0..len)
                            .filter(|place| cover >> place & 1 == 1)
                            .for_each(|it| write(Some(terms[it].1)));
                        write(None);
                    }
                }
            }
        }
    }
}

/// The minimal sets of terms that weigh more than `slack`, as a bit for each term. The terms come heaviest first.
fn covers(terms: &[(i64, Literal)], slack: i64) -> impl Iterator<Item = u64> {
    let (mut chosen, mut sum, mut next) = (0u64, 0, 0);
    core::iter::from_fn(move || {
        loop {
            if next < terms.len() && sum + terms[next..].iter().map(|term| term.0).sum::<i64>() > slack {
                let (with_it, weight) = (chosen | 1 << next, terms[next].0);
                next += 1;
                if sum + weight > slack {
                    return Some(with_it);
                }
                (chosen, sum) = (with_it, sum + weight);
            } else {
                let last = chosen.checked_ilog2()? as usize;
                (chosen, sum, next) = (chosen ^ 1 << last, sum - terms[last].0, last + 1);
            }
        }
    })
}
