//! Cases with too many arcs to try every set of them, on which the host goes far below the root.
//!
//! In a small case the root and the cheap propagators settle nearly everything, so a pass seldom has to give a reason.

use secateur::Outcome;

use super::{Case, Dice, Truth, host, sealed, seeds, solver};

/// The free values of each solution of a bare shape. They come from the search, which other cases check.
pub fn outlines(shape: &dyn Case) -> Vec<Vec<i64>> {
    let mut solver = solver();
    let free = shape.post(&mut solver).unwrap().free;
    solver.seal().unwrap();
    let (mut found, mut outcome) = (Vec::new(), solver.solve([]).unwrap());
    while outcome == Outcome::Feasible {
        found.push(Vec::from_iter(free.iter().map(|variable| variable.value(&solver))));
        outcome = solver.next_solution().unwrap();
    }
    found.sort();
    found
}

/// Checks `count` cases, each of which comes with the ways in which the free values of a solution can begin.
/// Returns how many in a thousand of their reasons were fallbacks, rounded up.
pub fn check_deeply<C: Case>(count: u32, roll: impl Fn(&mut Dice) -> (C, Vec<Vec<i64>>)) -> u64 {
    let (mut reasons, mut fallbacks) = (0, 0);
    for seed in seeds(count) {
        let dice = &mut Dice(seed);
        let (case, outlines) = roll(dice);
        // It is shown if the test fails.
        println!("seed {seed}: {case:?}");
        let (truth, mut solver) = (Truth::of(&case, &outlines, dice), sealed(&case));
        reasons += host::dive(&mut solver, &truth, dice);
        fallbacks += solver.statistic("fallback_reasons").unwrap();
    }
    assert!(reasons > 100 * u64::from(count), "most cases are settled at the root");
    (1000 * fallbacks).div_ceil(reasons)
}
