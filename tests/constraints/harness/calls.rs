//! Short forms of the calls and assertions that many tests make.

use secateur::{Effort, Error, ErrorKind, Fact, Literal, Outcome, Solver};

/// The state of each arc, and then of each node.
pub type States = Vec<Option<bool>>;

pub fn states(solver: &Solver, literals: &[Literal]) -> States {
    literals.iter().map(|&literal| solver.state(literal).unwrap()).collect()
}

pub fn fact(literal: Literal, holds: bool) -> Fact {
    if holds { literal } else { !literal }.into()
}

/// Assigns facts on a new level, and tells whether they are consistent.
pub fn assume(solver: &mut Solver, facts: &[Fact], effort: Effort) -> bool {
    solver.push().unwrap();
    solver.assign(facts.iter().copied()).unwrap();
    solver.propagate(effort).unwrap() == Outcome::Consistent
}

/// Counts the solutions of a sealed model.
#[track_caller]
pub fn solution_count(solver: &mut Solver) -> u64 {
    let (outcome, count) = (solver.count([]), solver.statistic("solutions").unwrap());
    assert_eq!(outcome, Ok(if count > 0 { Outcome::Feasible } else { Outcome::Infeasible }));
    count
}

#[track_caller]
pub fn refused<T>(result: Result<T, Error>, kind: ErrorKind, cause: &str) {
    let Err(error) = result else { panic!("accepted, but expected: {cause}") };
    assert!(error.kind() == kind && error.to_string().contains(cause), "{:?}: {error}", error.kind());
}
