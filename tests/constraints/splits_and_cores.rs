//! Splits and minimal cores of models that are too large for the harness.

use secateur::{ErrorKind, Fact, Outcome, Part, Solver};

use crate::graphs::Plain;
use crate::harness::{Dice, seeds, solver};

/// The 7^5 spanning trees of a complete graph.
fn trees(options: &[(&str, u64)]) -> Solver<'static> {
    let mut solver = solver();
    options.iter().for_each(|&(key, value)| solver.set_option(key, value).unwrap());
    let graph = Plain::clique(7).post(&mut solver).unwrap();
    solver.spanning_tree(graph).unwrap();
    solver.seal().unwrap();
    solver
}

fn counts(parts: &[Part]) -> Vec<u64> {
    let mut solver = trees(&[]);
    let count =
        |index| solver.count(Part::facts(parts, index).unwrap()).and(solver.statistic("solutions")).unwrap();
    (0..parts.len()).map(count).collect()
}

#[test]
fn no_part_is_most_of_the_search() {
    let mut room = [Part::default(); 32];
    let counts = counts(trees(&[]).split(None, [], &mut room).unwrap().1);
    assert_eq!((counts.len(), counts.iter().sum()), (32, 16807));
    assert!(counts.iter().all(|&count| 0 < count && count < 16807 / 8), "{counts:?}");
}

#[test]
fn a_stopped_split_covers_the_search() {
    let mut room = [Part::default(); 4000];
    let (outcome, parts) = trees(&[("budget.work", 20_000)]).split(None, [], &mut room).unwrap();
    assert!(outcome == Outcome::Stopped && parts.len() > 1);
    assert_eq!(counts(parts).iter().sum::<u64>(), 16807);
}

#[test]
fn a_split_without_room_is_refused_and_leaves_no_level() {
    let mut solver = trees(&[("reserve.levels", 2)]);
    assert_eq!(solver.split(None, [], &mut []).unwrap_err().kind(), ErrorKind::BadArgument);
    assert_eq!(solver.split(None, [], &mut [Part::default(); 2]).unwrap_err().kind(), ErrorKind::OutOfMemory);
    assert_eq!(solver.level(), 0);
}

#[test]
fn a_few_needed_assumptions_among_many_take_few_searches() {
    const MANY: usize = 2000;
    for seed in seeds(4) {
        let (mut solver, mut dice) = (solver(), Dice(seed));
        let [a, b] = [(); 2].map(|()| solver.boolean().unwrap());
        let literals: Vec<_> = (0..MANY).map(|_| solver.boolean().unwrap()).collect();
        let mut needed = literals.clone();
        dice.shuffle(&mut needed);
        needed.truncate(1 + dice.below(5));
        // Only a search shows the clash, and without learning its core has every assumption.
        for pair in [[a, b], [a, !b], [!a, b], [!a, !b]] {
            solver.clause(needed.iter().map(|&literal| !literal).chain(pair).map(Fact::from)).unwrap();
        }
        solver.set_option("search.learning", 0).unwrap();
        solver.seal().unwrap();
        let mut facts: Vec<Fact> = literals.iter().map(|&literal| literal.into()).collect();
        assert_eq!(solver.minimal_core(&mut facts), Ok((Outcome::Infeasible, Some(needed.len()))));
        assert!(needed.iter().all(|&literal| facts[..needed.len()].contains(&literal.into())));
        // Each search assumes or decides every literal, so one for each of them would take MANY² at least.
        let work = solver.statistic("work").unwrap();
        assert!(work < (MANY * MANY / 4) as u64, "seed {seed}: {work}");
    }
}

#[test]
fn a_part_that_is_not_there_is_refused() {
    let refusal = Part::facts([Part::default(); 2], 2).err().unwrap();
    assert_eq!((refusal.kind(), refusal.to_string()), (ErrorKind::BadHandle, "no such part: 2".into()));
}
