//! Compares any constraint with its definition, by enumeration.
//!
//! A [`Case`] posts a small model and says which assignments are solutions. The harness lists those,
//! and then checks both drivers against the list.
//!
//! Cases and strategies are taken as trait objects, so that the harness is compiled once, and not for each test.

mod calls;
mod deep;
mod host;
pub mod rows;
mod search;
mod split;
mod switched;

use std::alloc::System;
use std::cell::Cell;
use std::fmt::Debug;

pub use calls::{States, assume, fact, refused, solution_count, states};
pub use deep::{check_deeply, outlines};
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed, TestRunner};
use secateur::{Effort, Error, Fact, Integer, Literal, Outcome, Solver};
pub use switched::Switched;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Variable {
    Boolean(Literal),
    Integer(Integer),
}

impl From<Literal> for Variable {
    fn from(literal: Literal) -> Self {
        Self::Boolean(literal)
    }
}

impl From<Integer> for Variable {
    fn from(integer: Integer) -> Self {
        Self::Integer(integer)
    }
}

impl Variable {
    pub fn domain(self, solver: &Solver) -> Result<(i64, i64), Error> {
        match self {
            Self::Boolean(literal) => {
                Ok(solver.state(literal)?.map_or((0, 1), |value| (value.into(), value.into())))
            }
            Self::Integer(integer) => solver.bounds(integer),
        }
    }

    fn value(self, solver: &Solver) -> i64 {
        match self {
            Self::Boolean(literal) => solver.is_true(literal).unwrap().into(),
            Self::Integer(integer) => solver.value(integer).unwrap(),
        }
    }

    fn equals(self, value: i64) -> Vec<Fact> {
        match self {
            Self::Boolean(literal) => vec![if value == 1 { literal } else { !literal }.into()],
            Self::Integer(integer) => vec![Fact::AtLeast(integer, value), Fact::AtMost(integer, value)],
        }
    }
}

/// The variables that a definition speaks of. Any others must follow from these.
#[derive(Default)]
pub struct Variables {
    /// These are enumerated.
    pub free: Vec<Variable>,
    /// The definition works these out from the free ones.
    pub derived: Vec<Variable>,
}

pub trait Case: Debug {
    fn post(&self, solver: &mut Solver) -> Result<Variables, Error>;

    /// The definition: the values of the derived variables, if the free ones make a solution.
    fn holds(&self, free: &[i64]) -> Option<Vec<i64>>;

    /// Whether full propagation leaves only values and bounds that a solution has.
    fn is_exact(&self) -> bool;

    fn can_be_copied(&self) -> bool {
        true
    }
}

fn setting(name: &str) -> u32 {
    std::env::var(name).map_or(1, |value| value.parse().expect("a number"))
}

/// The seeds for a test that rolls its own `count` cases, under the same settings as [`check`].
pub fn seeds(count: u32) -> impl Iterator<Item = u64> {
    (u64::from(setting("SECATEUR_SEED")) * 1_000_000..).take((count * setting("SECATEUR_ROUNDS")) as usize)
}

/// Checks `count` cases, one in eight of them under a switch. `SECATEUR_SEED` picks others, and `SECATEUR_ROUNDS`
/// multiplies their number.
pub fn check(count: u32, cases: impl Strategy<Value: Case + 'static> + 'static) {
    check_by(count, boxed(cases), |case, seed| {
        if seed % 8 == 0 { check_one(&Switched::new(case), seed) } else { check_one(case, seed) }
    });
}

/// The same, for cases that set switches of their own.
pub fn check_plain(count: u32, cases: impl Strategy<Value: Case + 'static> + 'static) {
    check_by(count, boxed(cases), check_one);
}

fn boxed(cases: impl Strategy<Value: Case + 'static> + 'static) -> BoxedStrategy<Box<dyn Case>> {
    cases.prop_map(|case| Box::new(case) as Box<dyn Case>).boxed()
}

fn check_by(count: u32, cases: BoxedStrategy<Box<dyn Case>>, check: fn(&dyn Case, u64) -> usize) {
    let config = Config {
        cases: count * setting("SECATEUR_ROUNDS"),
        rng_seed: RngSeed::Fixed(setting("SECATEUR_SEED").into()),
        failure_persistence: None,
        ..Config::default()
    };
    let result = TestRunner::new(config).run(&(cases, any::<u64>()), |(case, seed)| {
        check(&*case, seed);
        Ok(())
    });
    result.unwrap_or_else(|failure| panic!("{failure}"));
}

/// Checks one case, and returns its number of solutions.
pub fn check_one(case: &dyn Case, seed: u64) -> usize {
    let mut dice = Dice(seed);
    let truth = Truth::of(case, &[Vec::new()], &mut dice);
    host::walk(&mut sealed(case), &truth, case.is_exact(), &mut dice);
    // The second of the twins is a copy, and must search just as the first does.
    let is_second = Cell::new(false);
    let twin = || {
        if is_second.replace(true) && case.can_be_copied() {
            copied(case, seed.is_multiple_of(3))
        } else {
            sealed(case)
        }
    };
    search::compare(twin, &truth, &mut dice);
    if dice.below(2) == 0 {
        split::compare(|| sealed(case), &truth, case.is_exact(), &mut dice);
    }
    if dice.below(3) == 0 {
        rows::compare(case, &truth, &mut dice);
    }
    truth.solutions.len()
}

pub fn solver<'a>() -> Solver<'a> {
    Solver::with_allocator(&System, usize::MAX)
}

fn sealed(case: &dyn Case) -> Solver<'static> {
    let mut solver = solver();
    case.post(&mut solver).unwrap();
    solver.seal().unwrap();
    solver
}

/// A sealed copy of a model that is gone.
fn copied(case: &dyn Case, seals_first: bool) -> Solver<'static> {
    let (mut source, mut copy) = (solver(), solver());
    case.post(&mut source).unwrap();
    if seals_first {
        source.seal().unwrap();
    }
    source.copy_into(&mut copy).unwrap();
    drop(source);
    copy.seal().unwrap();
    copy
}

pub struct Dice(pub u64);

impl Dice {
    pub fn below(&mut self, end: usize) -> usize {
        self.0 = self.0.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
        (((self.0 >> 32) * end as u64) >> 32) as usize
    }

    pub fn shuffle<T>(&mut self, items: &mut [T]) {
        (1..items.len()).rev().for_each(|last| items.swap(last, self.below(last + 1)));
    }

    fn effort(&mut self) -> Effort {
        [Effort::Full, Effort::Full, Effort::Cheap, Effort::Adaptive][self.below(4)]
    }
}

/// The least and the greatest value of every variable of a model: its Booleans, then its integers.
type Domains = Vec<(i64, i64)>;

/// All values within `ranges` that begin with `outline`.
fn completions(outline: &[i64], ranges: &Domains) -> impl Iterator<Item = Vec<i64>> {
    let first = outline.iter().copied().chain(ranges[outline.len()..].iter().map(|range| range.0));
    std::iter::successors(Some(Vec::from_iter(first)), |values| {
        let digit = (outline.len()..values.len()).find(|&digit| values[digit] < ranges[digit].1)?;
        let mut next = values.clone();
        next[digit] += 1;
        (outline.len()..digit).for_each(|lower| next[lower] = ranges[lower].0);
        Some(next)
    })
}

struct Truth {
    variables: Vec<Variable>,
    booleans: usize,
    /// The domains as posted.
    posted: Domains,
    solutions: Vec<Vec<i64>>,
}

impl Truth {
    /// Enumerates the solutions, whose free values all begin with one of the `outlines`. On the way, full
    /// assignments must be judged right at any effort.
    fn of(case: &dyn Case, outlines: &[Vec<i64>], dice: &mut Dice) -> Self {
        let mut solver = solver();
        let Variables { free, derived } = case.post(&mut solver).unwrap();
        let exists = |variable: &Variable| variable.domain(&solver).is_ok();
        let mut variables: Vec<_> =
            (1..).map(|number| Literal::from_dimacs(number).unwrap().into()).take_while(exists).collect();
        let booleans = variables.len();
        variables.extend((0..).map(|index| Integer::from_index(index).into()).take_while(exists));
        let mut truth = Self { variables, booleans, posted: Vec::new(), solutions: Vec::new() };
        truth.posted = truth.domains(&solver);
        let ranges: Domains = free.iter().map(|variable| variable.domain(&solver).unwrap()).collect();
        solver.seal().unwrap();

        let rest = &ranges[outlines.first().map_or(0, Vec::len)..];
        let sizes = rest.iter().map(|(min, max)| (max - min + 1) as usize);
        let total = sizes.fold(outlines.len(), usize::saturating_mul);
        for values in outlines.iter().flat_map(|outline| completions(outline, &ranges)) {
            let expected = case.holds(&values);
            if expected.is_some() || dice.below(total) < 64 {
                let facts = free.iter().zip(&values).flat_map(|(variable, &value)| variable.equals(value));
                if dice.below(4) == 0 {
                    let verdict = solver.check(facts.clone());
                    assert_eq!(
                        verdict == Ok(Outcome::Feasible),
                        expected.is_some(),
                        "{values:?}: {verdict:?}"
                    );
                }
                solver.push().unwrap();
                solver.assign(facts).unwrap();
                let outcome = solver.propagate(dice.effort()).unwrap();
                let domains = truth.domains(&solver);
                let is_full = domains.iter().all(|(min, max)| min == max);
                if let Some(expected) = expected {
                    assert!(
                        outcome == Outcome::Consistent && is_full,
                        "{values:?} gives {outcome:?}, {domains:?}"
                    );
                    let found: Vec<_> =
                        derived.iter().map(|variable| variable.domain(&solver).unwrap().0).collect();
                    assert_eq!(found, expected, "derived from {values:?}");
                    truth.solutions.push(domains.iter().map(|domain| domain.0).collect());
                } else {
                    assert!(outcome == Outcome::Infeasible || !is_full, "{values:?} is accepted");
                }
                solver.pop_to(0).unwrap();
            }
        }
        truth
    }

    fn domains(&self, solver: &Solver) -> Domains {
        self.variables.iter().map(|variable| variable.domain(solver).unwrap()).collect()
    }

    /// A fact as the place of its variable and the values that it allows.
    fn allowed(&self, fact: Fact) -> (usize, i64, i64) {
        match fact {
            Fact::Literal(literal) => {
                let value = i64::from(literal.to_dimacs() > 0);
                (literal.to_dimacs().unsigned_abs() as usize - 1, value, value)
            }
            Fact::AtLeast(integer, min) => (self.booleans + integer.index() as usize, min, i64::MAX),
            Fact::AtMost(integer, max) => (self.booleans + integer.index() as usize, i64::MIN, max),
            _ => unreachable!(),
        }
    }

    fn entails(&self, domains: &Domains, fact: Fact) -> bool {
        let (place, min, max) = self.allowed(fact);
        min <= domains[place].0 && domains[place].1 <= max
    }

    fn satisfies(&self, solution: &[i64], fact: Fact) -> bool {
        let (place, min, max) = self.allowed(fact);
        (min..=max).contains(&solution[place])
    }

    fn given(&self, facts: &[Fact]) -> Vec<&Vec<i64>> {
        self.solutions
            .iter()
            .filter(|solution| facts.iter().all(|&fact| self.satisfies(solution, fact)))
            .collect()
    }

    /// A fact about some variable, most often one that `domains` leave open.
    fn some_fact(&self, domains: &Domains, dice: &mut Dice) -> Option<Fact> {
        let open = (0..domains.len()).filter(|&place| domains[place].0 < domains[place].1);
        let places: Vec<_> = if dice.below(8) == 0 { (0..domains.len()).collect() } else { open.collect() };
        let place = *places.get(dice.below(places.len()))?;
        let (min, max) = self.posted[place];
        let facts =
            self.variables[place].equals(min + dice.below(max.abs_diff(min).min(50) as usize + 1) as i64);
        Some(facts[dice.below(facts.len())])
    }
}
