//! Turns the side constraints into rows, and reads their limits again when bounds have moved.

use super::{Lag, Owner, Row, Rows, SHORT, Term, Variable};
use crate::graph::NONE;
use crate::local_search::{Penalty, Side, Sum, max};
use crate::store::{Fact, Literal, Past, Run, View, each};

/// A budget charges this part of its penalty for each unit that is used, so that it is not wasted while it lasts.
const RENT: f64 = 0.5;

/// How far [`Rows::narrow`] has come.
#[derive(Default)]
pub struct Cursor {
    /// The side constraints that it has been shown.
    pub sides: u32,
    row: usize,
}

/// The limits on a sum's literals, with its integers at whichever bounds help.
fn relaxed(sum: Sum, view: &Past) -> [i128; 2] {
    sum.integers.iter().fold(sum.limits, |[low, high], &(integer, weight)| {
        let [a, b] = [view.min(integer), view.max(integer)].map(|end| i128::from(end) * i128::from(weight));
        [low.saturating_sub(a.max(b)), high.saturating_sub(a.min(b))]
    })
}

impl<'a> Rows<'a> {
    /// Forgets all rows and owners.
    pub fn clear(&mut self) {
        let booleans = self.variables.capacity();
        self.variables.refill(booleans, Variable { first_term: NONE, owner: Owner::Nobody, is_true: false });
        self.rows.clear();
        self.weights.clear();
        self.terms.clear();
        self.lags.clear();
        self.touched.clear();
        (self.shown, self.eased, self.tracks_all) = (0, 0, false);
    }

    pub fn own(&mut self, run: Run, owner: Owner) {
        let variables = self.variables.iter_mut().skip(run.first as usize).take(run.len as usize);
        variables.for_each(|variable| variable.owner = owner);
    }

    /// Takes a constraint in, with all Booleans false, unless nothing that a part does can break it, now or if it
    /// `may_narrow`. It returns the work.
    pub fn add(&mut self, side: Side<'_, 'a>, view: &Past, may_narrow: bool) -> u64 {
        let (first, mut range, mut count) = (self.terms.len(), [0; 2], 0);
        let mut tally = |weight: i64| {
            range[usize::from(weight > 0)] += i128::from(weight);
            count += 1;
        };
        self.shown += 1;
        let (weights, limits, constant, may_narrow) = match side {
            _ if self.rows.spare() == 0 => return 1,
            Side::Weights(run, weights, limits) => {
                (0..run.len).for_each(|index| tally(each(weights, index)));
                (Some((self.rows.len() as u32, run, weights)), limits, Some(0), may_narrow)
            }
            Side::Sum(sum) if sum.has_objective && !may_narrow => return 1,
            Side::Sum(sum) => {
                self.add_lags(sum);
                let constant = self.append(&mut sum.literals.iter().copied(), view, tally);
                (None, relaxed(sum, view), constant, may_narrow && !sum.integers.is_empty())
            }
            Side::Clause(facts) => {
                let mut has_bound = false;
                let mut literals = facts.filter_map(|fact| {
                    has_bound |=
                        fact.integer().is_some() && !fact.negated().is_some_and(|fact| view.holds(fact));
                    if let Fact::Literal(literal) = fact { Some((literal, 1)) } else { None }
                });
                let constant = self.append(&mut literals, view, tally);
                (None, [1, i128::MAX], constant.filter(|_| !has_bound), false)
            }
        };
        let limits = limits.map(|limit| limit.saturating_sub(constant.unwrap_or(0)));
        let is_free = |term: &Term| self.variables[term.boolean as usize].owner == Owner::Nobody;
        let (terms, binds) = (&self.terms[first..], [limits[0] > range[0], limits[1] < range[1]]);
        if constant.is_none()
            || binds == [false; 2] && !may_narrow
            || weights.is_none() && terms.iter().all(is_free)
        {
            self.terms.truncate(first);
            return count;
        }
        let unit = max((range[1] - range[0]) as f64 / count as f64, 1.0);
        let is_budget = count > SHORT.into() && binds != [true; 2];
        let rent = if is_budget { RENT * if binds[0] { -1.0 } else { 1.0 } } else { 0.0 };
        self.rows.push(Row {
            sum: 0.0,
            limits: limits.map(|limit| limit as f64),
            rent,
            penalty: Penalty::new(1.0 / unit),
            unit,
            terms: [first as u32, self.terms.len() as u32],
            has_free: terms.iter().any(is_free),
            side: if may_narrow { self.shown } else { NONE },
            constant: constant.unwrap_or(0) as f64,
            has_moved: [false; 2],
        });
        self.weights.extend(weights);
        for (index, term) in (0..).zip(self.terms.iter_mut()).skip(first) {
            term.next = core::mem::replace(&mut self.variables[term.boolean as usize].first_term, index);
        }
        count
    }

    /// Reads the limits of a side constraint anew, and returns whether they have moved. All are shown in the same order.
    pub fn narrow(&mut self, side: Side, view: &Past, cursor: &mut Cursor) -> bool {
        cursor.sides += 1;
        let is_earlier = |row: &&Row| row.side == NONE || row.side < cursor.sides;
        cursor.row += self.rows[cursor.row..].iter().take_while(is_earlier).count();
        let Some(row) = self.rows.get_mut(cursor.row).filter(|row| row.side == cursor.sides) else {
            return false;
        };
        let limits = match side {
            Side::Weights(_, _, limits) => limits,
            Side::Sum(sum) => relaxed(sum, view),
            Side::Clause(_) => return false,
        };
        let limits = limits.map(|limit| limit as f64 - row.constant);
        row.has_moved = [0, 1].map(|end| row.has_moved[end] || row.limits[end] != limits[end]);
        core::mem::replace(&mut row.limits, limits) != limits
    }

    fn add_lags(&mut self, Sum { literals, integers, limits: [low, high], .. }: Sum) {
        if let ([], &[(plus, 1), (minus, -1)] | &[(minus, -1), (plus, 1)]) = (literals, integers) {
            for (first, second, gap) in [(minus, plus, low), (plus, minus, -high)] {
                let gap = i64::try_from(gap).ok().filter(|_| self.lags.spare() > 0);
                self.lags.extend(gap.map(|gap| Lag { first, second, gap }));
            }
        }
    }

    /// Appends the open terms of the next row. Returns the constant that is left over, unless they do not fit.
    fn append(
        &mut self,
        terms: &mut dyn Iterator<Item = (Literal, i64)>,
        view: &Past,
        mut tally: impl FnMut(i64),
    ) -> Option<i128> {
        let (row, mut constant) = (self.rows.len() as u32, 0);
        for (literal, weight) in terms.filter(|term| term.1 != 0 && !view.is_false(term.0)) {
            if view.is_true(literal) || !literal.is_positive() {
                constant += i128::from(weight);
            }
            if view.is_open(literal) {
                (self.terms.spare() > 0).then_some(())?;
                let weight = if literal.is_positive() { weight } else { -weight };
                self.terms.push(Term {
                    coefficient: weight as f64,
                    boolean: literal.boolean(),
                    row,
                    next: NONE,
                });
                tally(weight);
            }
        }
        Some(constant)
    }

    /// Sets the penalties for nodes that typically cost so much.
    pub fn scale(&mut self, typical: f64) {
        for index in 0..self.rows.len() {
            // A shared node has to go somewhere, and would follow the lowest rent.
            let Row { terms: [first, end], rent, .. } = self.rows[index];
            if rent != 0.0 && first < end && self.is_shared(self.flip_of(first + (end - first) / 2)) {
                self.rows[index].rent = 0.0;
            }
        }
        self.rows.iter_mut().for_each(|row| row.penalty = Penalty::new(typical / row.unit));
        self.recount();
    }
}
