//! Mixes several limits on a path into one (Sellmann 2003).
//!
//! Any sum of the limits, with factors that are not negative, is a limit too. One weight leads with a fixed
//! factor, and those of the others are the multipliers of an [`Ascent`]. They stay from call to call, and need
//! no undoing, since any are valid.

use crate::arena::Carver;
use crate::relaxation::volume::{Ascent, Row, StepSize, Subproblem, UNLIMITED};
use crate::store::{Objective, Store};
use crate::structure::{WEIGHT_LIMIT, Weights};

/// The steps of one run.
const STEPS: u32 = 10;
/// For a few rows and a few steps.
const BRISK: StepSize = StepSize::new(500, 1, [200, 900]);
/// The leading factor leaves the others room to be 2 to this power times as heavy.
const HEADROOM: u32 = 8;
const LARGEST_LEAD: i64 = 1 << 24;

#[derive(Clone, Copy)]
pub struct Term<'a> {
    pub weights: &'a Weights<'a>,
    pub factor: i64,
    /// The greatest factor with which the mixed weights obey the limit on any sum.
    cap: i64,
}

pub struct Mix<'a> {
    pub terms: &'a mut [Term<'a>],
    lead: Option<usize>,
}

/// `route` returns a lower bound on a path's mixed weight, and lists the sums of the path that gives it.
struct Routing<'m, 'a, F> {
    mix: &'m mut Mix<'a>,
    route: F,
}

impl<F: FnMut(&Mix, &mut [i64]) -> Option<i128>> Subproblem for Routing<'_, '_, F> {
    fn solve(&mut self, multipliers: &[i64], loads: &mut [i64]) -> Option<i128> {
        self.mix.set_factors(multipliers.iter().copied());
        let mixed = (self.route)(self.mix, loads)?;
        let prices = multipliers
            .iter()
            .zip(loads.iter())
            .map(|(&factor, &load)| i128::from(factor) * i128::from(load));
        Some(mixed - prices.sum::<i128>())
    }
}

impl<'a> Mix<'a> {
    pub fn new(carver: &mut Carver<'a>, mut all: impl Iterator<Item = &'a Weights<'a>> + Clone) -> Self {
        let count = all.clone().count();
        let term = |_| {
            let weights = all.next().expect("as many as were counted");
            let norm = (0..weights.arcs).map(|arc| weights.of(arc).unsigned_abs()).sum::<u64>();
            Term { weights, factor: 0, cap: ((WEIGHT_LIMIT - 1) / count as u64 / norm.max(1 << 16)) as i64 }
        };
        Self { terms: carver.collect(count, term), lead: None }
    }

    pub fn row_of(&self, objective: Option<Objective>) -> Option<usize> {
        self.terms.iter().position(|term| Some(Objective::least(term.weights.total)) == objective)
    }

    /// Lets the objective lead, or else the weight that did, or else the last posted. Returns whether it is the objective.
    pub fn follow(&mut self, objective: Option<Objective>) -> bool {
        let objective = self.row_of(objective);
        let lead = objective.or(self.lead).unwrap_or(0);
        if self.lead.replace(lead) != Some(lead) {
            self.terms.iter_mut().for_each(|term| term.factor = 0);
            let cap = self.terms[lead].cap;
            self.terms[lead].factor = (cap >> HEADROOM).clamp(1, LARGEST_LEAD).min(cap);
        }
        objective.is_some()
    }

    fn set_factors(&mut self, factors: impl Iterator<Item = i64>) {
        let others =
            self.terms.iter_mut().zip(factors).enumerate().filter(|&(row, _)| Some(row) != self.lead);
        others.for_each(|(_, (term, factor))| term.factor = factor);
    }

    pub fn weight(&self, arc: u32) -> i64 {
        self.terms.iter().map(|term| term.factor * term.weights.of(arc)).sum()
    }

    pub fn limit(&self, store: &Store) -> i128 {
        self.terms
            .iter()
            .map(|term| i128::from(term.factor) * i128::from(store.max(term.weights.total)))
            .sum()
    }

    /// Seeks factors under which even the shortest path passes the mixed limit. `route` then gives `None`, and so
    /// does this. Otherwise it returns whether the bound has risen enough for another run to pay.
    pub fn improve(
        &mut self,
        store: &mut Store,
        mut ascent: Ascent,
        mut route: impl FnMut(&mut Store, &Mix, &mut [i64]) -> Option<i128>,
    ) -> Option<bool> {
        for (row, term) in self.terms.iter().enumerate() {
            let (min, max) = (store.min(term.weights.total), store.max(term.weights.total));
            let range = [-UNLIMITED, if Some(row) == self.lead { UNLIMITED } else { max }];
            ascent.add(Row::new(range, (max.abs_diff(min) / 4).max(1).ilog2(), term.cap, term.factor));
        }
        let Term { weights, factor, .. } = self.terms[self.lead.unwrap_or(0)];
        let (factor, total) = (i128::from(factor), weights.total);
        let (limit, scale) = (
            factor * i128::from(store.max(total)),
            factor * i128::from(store.min(total).unsigned_abs() / 4 + 1),
        );
        let mut routing = Routing { mix: self, route: |mix: &Mix, sums: &mut [i64]| route(store, mix, sums) };
        ascent.settle(&mut routing)?;
        ascent.forget();
        let (start, mut step_size) = (ascent.value, BRISK);
        let gap = |value: i128| (limit + factor - value).min(scale).clamp(1, i64::MAX.into()) as i64;
        for _ in 0..STEPS {
            if !ascent.rows.iter().all(Row::is_idle) {
                ascent.step(&mut routing, &mut step_size, gap(ascent.value))?;
            }
        }
        self.set_factors(ascent.rows.iter().map(Row::best));
        Some(ascent.value - start > (gap(start) / 16).into())
    }
}
