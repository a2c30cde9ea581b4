//! Finds how an objective is made, however it was written.
//!
//! At sealing, an equation *defines* an integer if that has the weight 1 or -1 there, and all its other integers are fixed
//! or defined already. When a search begins, the definitions are substituted into its objective, the latest first. An
//! objective without one may still be limited, from its good side, by a single inequality, or by a single one whose other
//! integers are defined. Integers that nothing defines stay in it.

use core::cell::Cell;

use crate::arena::{Carver, Shared, Stack};
use crate::store::{Goal, Integer, Objective, Store, Terms, each};
use crate::structure::total::Total;
use crate::structure::{Equation, Structure, WEIGHT_LIMIT};

/// A definition that rests on a later one takes another sweep, and there are so many at most.
const SWEEPS: usize = 8;

#[derive(Clone, Copy, Default)]
struct Variable {
    /// Whether it is fixed or defined, and whether as the total of one weight.
    is_known: bool,
    is_weight: bool,
}

pub struct Definitions<'a> {
    variables: &'a mut [Variable],
    /// Integers with their constraints. Each rests on those before it.
    order: Stack<'a, (Integer, u32)>,
    /// The weights in what is left of the objective.
    of_boolean: Shared<'a, [Cell<i64>]>,
    of_integer: Shared<'a, [Cell<i64>]>,
}

impl Equation<'_> {
    /// The integers' terms, with the total moved over to them.
    fn terms(&self) -> impl Iterator<Item = (Integer, i64)> {
        let total = if let Total::Equal(total) = self.total { Some((total, -1)) } else { None };
        self.integers.iter().copied().filter(|term| term.1 != 0).chain(total)
    }

    /// The least and the greatest sum of all terms, where there is one.
    fn range(&self, store: &Store) -> [Option<i64>; 2] {
        if let Total::Equal(_) = self.total { [Some(0); 2] } else { self.total.limits(store) }
    }
}

impl<'a> Definitions<'a> {
    pub fn new(carver: &mut Carver<'a>, booleans: usize, integers: usize) -> Self {
        let [of_boolean, of_integer] = [booleans, integers]
            .map(|count| Shared::new(Some(Cell::from_mut(carver.filled(count, 0)).as_slice_of_cells())));
        Self {
            variables: carver.filled(integers, Variable::default()),
            order: carver.stack(integers),
            of_boolean,
            of_integer,
        }
    }

    /// How many integers of an equation are not known, and the last of those with its weight.
    fn unknown(&self, equation: &Equation) -> (usize, (Integer, i64)) {
        let terms = equation.terms().filter(|term| !self.variables[term.0.0 as usize].is_known);
        terms.fold((0, (Integer(0), 0)), |(count, _), term| (count + 1, term))
    }

    /// The store is as it was posted.
    pub fn find(&mut self, store: &Store, model: &dyn Structure) {
        if self.variables.is_empty() {
            return;
        }
        for (integer, variable) in (0..).zip(self.variables.iter_mut()) {
            variable.is_known = store.is_fixed(Integer(integer));
        }
        for _ in 0..SWEEPS {
            let known = self.order.len();
            model.equations(0..usize::MAX, &mut |constraint, equation| {
                let [low, high] = equation.range(store);
                let is_equal = low.map_or(i128::MIN, i128::from) == high.map_or(i128::MAX, i128::from);
                if let (true, (1, (integer, 1 | -1))) = (is_equal, self.unknown(equation)) {
                    let is_weight = equation.run.0.len > 0;
                    self.variables[integer.0 as usize] = Variable { is_known: true, is_weight };
                    self.order.push((integer, constraint as u32));
                }
            });
            if self.order.len() == known {
                break;
            }
        }
    }

    /// The terms of an earlier goal are lost.
    pub fn goal(&mut self, store: &Store, objective: Objective, model: &dyn Structure) -> Goal<'a> {
        let is_wanted = self.variables.get(objective.integer.0 as usize).is_some_and(|it| !it.is_weight);
        let terms = is_wanted.then(|| self.expand(store, objective, model)).flatten();
        let is_mixed = self.of_integer.iter().any(|weight| weight.get() != 0);
        let (terms, mixed) = (terms.filter(|it| !is_mixed && it.count > 0), terms.filter(|_| is_mixed));
        Goal { objective, terms, mixed }
    }

    fn expand(&mut self, store: &Store, objective: Objective, model: &dyn Structure) -> Option<Terms<'a>> {
        self.of_boolean.iter().chain(self.of_integer.iter()).for_each(|weight| weight.set(0));
        let (is_exact, mut constant) = (self.variables[objective.integer.0 as usize].is_known, Some(0));
        self.of_integer[objective.integer.0 as usize].set(1);
        if !is_exact {
            let limit = |equation: &Equation| {
                let (_, weight) = equation.terms().find(|term| term.0 == objective.integer)?;
                Some((weight, equation.range(store)[usize::from((weight > 0) == objective.is_maximised)]?))
            };
            // The limits with other integers that nothing defines, and those without: how many there are, and the last.
            let mut limits = [(0, 0); 2];
            model.equations(0..usize::MAX, &mut |constraint, equation| {
                if limit(equation).is_some() {
                    let kind = &mut limits[usize::from(self.unknown(equation).0 == 1)];
                    *kind = (kind.0 + 1, constraint);
                }
            });
            let ([_, (1, constraint)] | [(1, constraint), (0, _)]) = limits else { return None };
            model.equations(constraint..constraint + 1, &mut |_, equation| {
                let end = limit(equation).filter(|(weight, _)| weight.abs() == 1);
                constant = end.and_then(|(_, end)| self.substitute(equation, objective.integer, end));
            });
        }
        for turn in (0..self.order.len()).rev() {
            let (integer, constraint) = (self.order[turn].0, self.order[turn].1 as usize);
            model.equations(constraint..constraint + 1, &mut |_, equation| {
                let added = equation.range(store)[0].and_then(|end| self.substitute(equation, integer, end));
                constant = constant.zip(added).and_then(|(constant, added)| constant.checked_add(added));
            });
        }
        // What is left and known is fixed.
        let mut fixed = (0..).zip(self.of_integer.iter()).filter(|it| self.variables[it.0 as usize].is_known);
        let constant = fixed.try_fold(constant?, |constant: i64, (integer, weight)| {
            constant.checked_add(weight.take().checked_mul(store.min(Integer(integer)))?)
        })?;
        let weights = self.of_boolean.iter().map(|weight| weight.get().unsigned_abs());
        let count = weights.clone().filter(|&weight| weight != 0).count();
        let fits = weights.fold(constant.unsigned_abs(), u64::saturating_add) < WEIGHT_LIMIT;
        fits.then_some(Terms {
            of_boolean: self.of_boolean,
            of_integer: self.of_integer,
            count,
            constant,
            is_exact,
        })
    }

    /// Puts the other terms of an equation, whose sum is `end`, in the place of an integer. Returns the constant that this
    /// adds, or `None` if a number is too large.
    fn substitute(&mut self, equation: &Equation, integer: Integer, end: i64) -> Option<i64> {
        let weight = self.of_integer[integer.0 as usize].get();
        if weight == 0 {
            return Some(0);
        }
        // Taking this multiple of the equation off the objective cancels the integer.
        let factor = weight.checked_mul(equation.terms().find(|term| term.0 == integer)?.1)?;
        let less = |known: i64, weight: i64| known.checked_sub(factor.checked_mul(weight)?);
        for (integer, weight) in equation.terms() {
            let known = &self.of_integer[integer.0 as usize];
            known.set(less(known.get(), weight)?);
        }
        let ((run, weights), mut constant) = (equation.run, factor.checked_mul(end)?);
        let listed = (0..run.len).map(|index| (run.literal(index), each(weights, index)));
        for (literal, weight) in equation.literals.iter().copied().chain(listed) {
            let (known, is_positive) = (&self.of_boolean[literal.boolean() as usize], literal.is_positive());
            known.set(less(known.get(), if is_positive { weight } else { -weight })?);
            constant = less(constant, if is_positive { 0 } else { weight })?;
        }
        Some(constant)
    }
}
