//! Clauses and linear sums.

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;
use secateur::{Error, Fact, Integer, Literal, Outcome, Solver};

use crate::harness::{Case, Variable, Variables, check, solver};

const BOOLEANS: usize = 4;
const INTEGERS: usize = 3;
const WIDTH: i64 = 3;

/// Four Booleans, and three integers from `starts`. The last one has a literal for each value.
fn post_variables(
    solver: &mut Solver,
    starts: [i64; INTEGERS],
) -> Result<(Vec<Literal>, Vec<Integer>, Variables), Error> {
    let literals = (0..BOOLEANS).map(|_| solver.boolean()).collect::<Result<Vec<_>, _>>()?;
    let [a, b, c] = starts;
    let values = [c + WIDTH, c, c + 2, c, c + 1];
    let integers = vec![
        solver.integer(a, a + WIDTH)?,
        solver.integer(b, b + WIDTH)?,
        solver.integer_with_values(&values)?,
    ];
    let free = literals
        .iter()
        .map(|&literal| literal.into())
        .chain(integers.iter().map(|&integer| Variable::from(integer)));
    let variables = Variables { free: free.collect(), derived: Vec::new() };
    Ok((literals, integers, variables))
}

fn starts() -> impl Strategy<Value = [i64; INTEGERS]> {
    proptest::array::uniform(prop_oneof![8 => -4..3i64, 1 => Just(i64::MIN), 1 => Just(i64::MAX - WIDTH)])
}

#[derive(Debug)]
struct Clauses {
    starts: [i64; INTEGERS],
    /// Each fact is a variable's place, whether it is a lower bound, and the bound from the start.
    clauses: Vec<Vec<(usize, bool, i64)>>,
}

impl Clauses {
    fn bound(&self, place: usize, offset: i64) -> i64 {
        self.starts[place - BOOLEANS].saturating_add(offset)
    }
}

impl Case for Clauses {
    fn post(&self, solver: &mut Solver) -> Result<Variables, Error> {
        let (literals, integers, variables) = post_variables(solver, self.starts)?;
        for clause in &self.clauses {
            solver.clause(clause.iter().map(|&(place, lower, offset)| {
                match (literals.get(place), lower) {
                    (Some(&literal), _) => if lower { literal } else { !literal }.into(),
                    (None, true) => Fact::AtLeast(integers[place - BOOLEANS], self.bound(place, offset)),
                    (None, false) => Fact::AtMost(integers[place - BOOLEANS], self.bound(place, offset)),
                }
            }))?;
        }
        Ok(variables)
    }

    fn holds(&self, free: &[i64]) -> Option<Vec<i64>> {
        let holds = |&(place, lower, offset): &(usize, bool, i64)| match lower {
            _ if place < BOOLEANS => free[place] == i64::from(lower),
            true => free[place] >= self.bound(place, offset),
            false => free[place] <= self.bound(place, offset),
        };
        self.clauses.iter().all(|clause| clause.iter().any(holds)).then(Vec::new)
    }

    /// One clause is, if it speaks of each variable once and of none with value literals.
    fn is_exact(&self) -> bool {
        let mut places: Vec<_> =
            self.clauses.concat().iter().map(|fact| fact.0).chain([BOOLEANS + 2]).collect();
        places.sort_unstable();
        self.clauses.len() < 2 && places.windows(2).all(|pair| pair[0] < pair[1])
    }
}

#[test]
fn clauses_propagate_and_explain() {
    let clause = vec((0..BOOLEANS + INTEGERS, any::<bool>(), -1..=WIDTH + 1), 1..5);
    let clauses = prop_oneof![vec(clause.clone(), 1), vec(clause, 4..16)];
    check(300, (starts(), clauses).prop_map(|(starts, clauses)| Clauses { starts, clauses }));
}

#[derive(Debug)]
struct Linear {
    starts: [i64; INTEGERS],
    /// Each term is a variable's place, whether a literal is positive, and the weight.
    terms: Vec<(usize, bool, i64)>,
    min: i64,
    max: i64,
}

impl Case for Linear {
    fn post(&self, solver: &mut Solver) -> Result<Variables, Error> {
        let (literals, integers, variables) = post_variables(solver, self.starts)?;
        let (booleans, others): (Vec<_>, Vec<_>) = self.terms.iter().partition(|term| term.0 < BOOLEANS);
        let literal = |&&(place, positive, weight): &&(usize, bool, i64)| {
            (if positive { literals[place] } else { !literals[place] }, weight)
        };
        let integer = |&&(place, _, weight): &&(usize, bool, i64)| (integers[place - BOOLEANS], weight);
        solver.linear(booleans.iter().map(literal), others.iter().map(integer), self.min, self.max)?;
        Ok(variables)
    }

    fn holds(&self, free: &[i64]) -> Option<Vec<i64>> {
        let value = |place: usize, positive: bool| {
            if place < BOOLEANS && !positive { 1 - free[place] } else { free[place] }
        };
        let sum: i128 = self
            .terms
            .iter()
            .map(|&(place, positive, weight)| i128::from(weight) * i128::from(value(place, positive)))
            .sum();
        let keeps_min = self.min == i64::MIN || sum >= self.min.into();
        (keeps_min && (self.max == i64::MAX || sum <= self.max.into())).then(Vec::new)
    }

    /// One limit is, if each variable stands once.
    fn is_exact(&self) -> bool {
        let small = self.starts.iter().all(|start| start.unsigned_abs() < 9)
            && self.terms.iter().all(|term| term.2.abs() < 9);
        small
            && (self.min == i64::MIN || self.max == i64::MAX)
            && self.terms.windows(2).all(|pair| pair[0].0 < pair[1].0)
    }
}

fn limits() -> impl Strategy<Value = (i64, i64)> {
    (-12..12i64, 0..4i64)
        .prop_flat_map(|(a, width)| select(vec![(a, a + width), (i64::MIN, a), (a, i64::MAX)]))
}

/// A short sum is added up anew in each run, and only a longer one follows single changes.
#[test]
fn a_sum_of_all_seven_variables_is_bounds_consistent() {
    let terms = vec((any::<bool>(), select(&[-5, -2, -1, 1, 2, 3])), BOOLEANS + INTEGERS);
    let cases =
        (proptest::array::uniform(-3..1i64), terms, limits()).prop_map(|(starts, terms, (min, max))| {
            let terms = terms.into_iter().enumerate().map(|(place, (sign, weight))| (place, sign, weight));
            Linear { starts, terms: terms.collect(), min, max }
        });
    check(40, cases);
}

#[test]
fn linear_sums_are_bounds_consistent_and_never_overflow() {
    let weight = prop_oneof![12 => -5..6i64, 1 => Just(1 << 59), 1 => Just(-(1 << 59))];
    let terms = vec((0..BOOLEANS + INTEGERS, any::<bool>(), weight), 0..8);
    let cases =
        (starts(), terms, any::<bool>(), limits()).prop_map(|(starts, mut terms, once, (min, max))| {
            if once {
                terms.sort_unstable();
                terms.dedup_by_key(|term| term.0);
            }
            Linear { starts, terms, min, max }
        });
    check(300, cases);
}

#[test]
fn an_open_side_of_a_sum_is_no_limit() {
    for (weight, min, max) in [(10_000_000_000, 0, i64::MAX), (-10_000_000_000, i64::MIN, 0)] {
        let mut solver = solver();
        let x = solver.integer(0, 1_000_000_000).unwrap();
        solver.linear([], [(x, weight)], min, max).and_then(|()| solver.seal()).unwrap();
        assert_eq!(solver.solve([Fact::AtLeast(x, 1_000_000_000)]), Ok(Outcome::Feasible));
    }
}
