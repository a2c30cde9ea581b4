//! On the same small models, the reasons of a search's bounds hold, and the linear program's however old they are.

use std::alloc::System;
use std::vec::Vec;

use super::{Family, pick, post, solutions};
use crate::engine::{Aim, Effort, Engine};
use crate::graph::Random;
use crate::solver::seal::Sealed;
use crate::store::{Goal, Objective};
use crate::{Fact, Integer, Literal, Solver};

/// Calls `test` at the base of a search for the least or the greatest weight, with the program's number as a propagator, and all
/// solutions with their costs. Most searches have assumptions, on which the rows may rest.
fn at_base<T>(
    family: Family,
    seed: u64,
    test: impl FnOnce((&mut Engine, u32), Objective, &[(i64, Vec<i64>)]) -> T,
) -> Option<T> {
    let [(mut listing, _), (mut bounding, weight)] = [(); 2].map(|()| {
        let mut solver = Solver::with_allocator(&System, usize::MAX);
        let weight = post(&mut solver, family, &mut Random::new(seed)).unwrap();
        (solver, weight)
    });
    let objective = Objective { integer: weight, is_maximised: seed.is_multiple_of(4) };
    let all = solutions(&mut listing);
    let place = listing.statistic("booleans").unwrap() as usize + weight.0 as usize;
    let all = Vec::from_iter(all.into_iter().map(|values| (objective.convert(values[place]), values)));
    bounding.seal().unwrap();
    bounding.write(|state| {
        let Sealed { engine, search, .. } = state.sealed.as_mut().filter(|_| !all.is_empty())?;
        assert!(engine.propagate(Effort::Cheap, &mut |_| false).is_ok() && engine.push().is_ok());
        let (random, booleans) = (&mut Random::new(seed), engine.store.booleans());
        let kept = &all[random.below(all.len() as u32) as usize].1;
        let literals = (0..booleans).map(|it| Literal::new(it, kept[it as usize] == 1).into());
        let integers = (0..engine.store.integers()).map(Integer).filter(|&it| it != weight);
        let limits = integers.map(|it| Fact::AtMost(it, kept[(booleans + it.0) as usize]));
        let [few, many] = [[0, 0], [2, 0], [0, 6]][seed as usize % 3];
        let facts = literals.map(|fact| (fact, few)).chain(limits.map(|fact| (fact, many)));
        facts.filter(|&(_, odds)| random.below(8) < odds).for_each(|(fact, _)| engine.assign(fact));
        let assumed = engine.store.now();
        assert!(engine.propagate(Effort::Cheap, &mut |_| false).is_ok());
        let goal = Some(Goal { objective, terms: None, mixed: None });
        engine.set_aim(Aim { goal, base: 1, assumed, is_taken: true, ..Aim::default() });
        Some(test((engine, search.portfolio.tables.branchers.last()?.propagator), objective, &all))
    })
}

fn holds(fact: Fact, values: &[i64], booleans: u32) -> bool {
    let value = |integer: Integer| values[(booleans + integer.0) as usize];
    match fact {
        Fact::Literal(literal) => values[literal.boolean() as usize] == literal.is_positive().into(),
        Fact::AtLeast(integer, min) => value(integer) >= min,
        Fact::AtMost(integer, max) => value(integer) <= max,
    }
}

/// Asserts that the reason of a fact implies it, or without one, that the conflict's rules out all solutions.
fn check_reason(engine: &mut Engine, fact: Option<Fact>, all: &[(i64, Vec<i64>)]) {
    let (booleans, mut premises) = (engine.store.booleans(), Vec::new());
    match fact {
        Some(fact) => engine.explain(fact, None, &mut |premise| premises.push(premise)),
        None => engine.explain_conflict(None, &mut |premise| premises.push(premise)),
    }
    let mut covered = all.iter().filter(|it| premises.iter().all(|&premise| holds(premise, &it.1, booleans)));
    let is_implied = covered.all(|it| fact.is_some_and(|fact| holds(fact, &it.1, booleans)));
    assert!(is_implied, "{premises:?} do not imply {fact:?}");
}

/// Dives with pops. After each step it asks for the reasons of the bound, of a conflict, and of all that the program has deduced
/// on the way. Returns how many of the last were from earlier levels.
fn dive(
    (engine, program): (&mut Engine, u32),
    objective: Objective,
    all: &[(i64, Vec<i64>)],
    random: &mut Random,
) -> usize {
    let (booleans, mut old) = (engine.store.booleans(), 0);
    let is_left = |values: &[i64]| {
        (0..booleans).all(|it| !engine.store.is_true(Literal::new(it, values[it as usize] == 0)))
    };
    let costs = Vec::from_iter(all.iter().filter(|it| is_left(&it.1)).map(|it| it.0));
    let costs = [(); 3].map(|()| pick(random, &costs));
    engine.assign(objective.costs_at_most(costs.into_iter().min().unwrap()));
    for _ in 0..24 {
        let has_failed = engine.propagate(Effort::Full, &mut |_| false).is_err();
        let total = objective.integer;
        let bound = match objective.is_maximised {
            true => Fact::AtMost(total, engine.store.max(total)),
            false => Fact::AtLeast(total, engine.store.min(total)),
        };
        check_reason(engine, (!has_failed).then_some(bound), all);
        let literals = (0..booleans).flat_map(|it| [true, false].map(|sign| Literal::new(it, sign)));
        for fact in literals.clone().map(Fact::from) {
            let position = engine.store.holds(fact).then(|| engine.store.position_of(fact)).flatten();
            if let Some(position) = position.filter(|&it| engine.store.entry(it).1.propagator == program) {
                check_reason(engine, Some(fact), all);
                old += usize::from((engine.level_start(2)..engine.store.level_start).contains(&position));
            }
        }
        let open = Vec::from_iter(literals.filter(|&literal| engine.store.value(literal).is_none()));
        if has_failed || open.is_empty() {
            let Some(above) = engine.level().checked_sub(1).filter(|&above| above > 0) else { break };
            engine.pop_to(1 + random.below(above), |_| {});
        } else {
            engine.push().ok().unwrap();
            // A limit on a quantity or a count does not follow from the arcs, so a reason has to cite it.
            let integer = Integer(random.below(engine.store.integers()));
            let limit = Fact::AtMost(integer, engine.store.min(integer).midpoint(engine.store.max(integer)));
            let is_limited = integer != total && !engine.store.holds(limit) && random.below(2) == 0;
            engine.assign(if is_limited { limit } else { pick(random, &open).into() });
        }
    }
    old
}

#[test]
fn the_programs_reasons_hold_however_old_they_are() {
    for family in [Family::Circuit, Family::Capacity, Family::Windows, Family::TreeLoads, Family::Connection]
    {
        let dive = |seed| {
            at_base(family, seed, |engine, objective, all| {
                dive(engine, objective, all, &mut Random::new(!seed))
            })
        };
        let old: usize = (0..300).filter_map(dive).sum();
        assert!(old > 10, "{family:?}: only {old} old reasons");
    }
}
