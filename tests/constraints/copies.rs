//! Copies of models. The harness also checks that a copy of each of its cases searches just as the original does.

use std::mem::MaybeUninit;

use secateur::ErrorKind::{OutOfMemory, WrongPhase};
use secateur::{Effort, Error, Fact, Integer, Literal, Outcome, Solver, Visit};

use crate::graphs::Plain;
use crate::harness::{Dice, refused, seeds, solution_count, solver};

/// A path with a cost, and a free integer. Returns the arcs, and those two.
fn build(solver: &mut Solver) -> Result<(Vec<Literal>, [Integer; 2]), Error> {
    let plain = Plain::from_successors("234 345 245 235 1");
    let graph = plain.post(solver)?;
    solver.path(graph, Visit::Chosen, &[0], &[3, 4])?;
    let cost = solver.weight(graph, &Vec::from_iter(1..=plain.arcs.len() as i64))?;
    Ok((plain.literals(solver, graph), [cost, solver.integer(0, 3)?]))
}

#[test]
fn a_copy_has_what_holds_for_good_and_outlives_its_source() -> Result<(), Error> {
    let mut counts = std::collections::BTreeSet::new();
    for mut dice in seeds(300).map(Dice) {
        let (mut buffer, mut copy) = (vec![MaybeUninit::uninit(); 1 << 17], solver());
        let mut source = Solver::with_buffer(&mut buffer);
        let (literals, [cost, free]) = build(&mut source)?;
        source.clause([(!literals[2]).into(), Fact::AtLeast(free, 1)])?;
        source.seal()?;
        let fact = |dice: &mut Dice| match dice.below(5) {
            0 => Fact::AtMost(cost, 15 + dice.below(15) as i64),
            1 => Fact::AtLeast(free, dice.below(4) as i64),
            2 => literals[dice.below(literals.len())].into(),
            _ => (!literals[dice.below(literals.len())]).into(),
        };
        for _ in 0..dice.below(8) {
            match dice.below(4) {
                0 => source.assign([fact(&mut dice)])?,
                1 => source.propagate(Effort::Full).map(drop)?,
                _ => source.clause(Vec::from_iter((0..1 + dice.below(3)).map(|_| fact(&mut dice))))?,
            }
        }
        // Neither a level nor the cut of a search goes along.
        if dice.below(2) == 0 {
            source.push()?;
            source.assign([fact(&mut dice), fact(&mut dice)])?;
            source.propagate(Effort::Full)?;
        } else {
            source.minimize(cost, [fact(&mut dice)])?;
        }
        source.copy_into(&mut copy)?;
        source.pop_to(0)?;
        let expected = solution_count(&mut source);
        drop(source);
        std::hint::black_box(&mut buffer).fill(MaybeUninit::new(0xA5));

        copy.integer(0, 1)?;
        copy.seal()?;
        assert_eq!(solution_count(&mut copy), 2 * expected);
        counts.insert(expected);
    }
    assert!(counts.contains(&0) && counts.len() > 20, "{counts:?}");
    Ok(())
}

#[test]
fn a_copy_has_the_options_and_leaves_a_search_in_progress_alone() -> Result<(), Error> {
    let (mut source, mut copy) = (solver(), solver());
    build(&mut source)?;
    source.seal()?;
    let all = solution_count(&mut source);
    source.set_option("budget.decisions", 5)?;
    assert_eq!(source.count([])?, Outcome::Stopped);
    source.copy_into(&mut copy)?;
    copy.seal()?;
    assert_eq!(copy.count([])?, Outcome::Stopped);
    for solver in [&mut source, &mut copy] {
        while solver.resume()? == Outcome::Stopped {}
        assert_eq!(solver.statistic("solutions")?, all);
    }
    Ok(())
}

#[test]
fn a_target_that_is_short_or_in_use_is_left_as_it_was() -> Result<(), Error> {
    let mut source = solver();
    build(&mut source)?;
    let bytes = source.statistic("arena_bytes")? as usize;
    let mut buffer = vec![MaybeUninit::uninit(); bytes - 1];
    let mut target = Solver::with_buffer(&mut buffer);
    refused(source.copy_into(&mut target), OutOfMemory, &format!("in its target are: {bytes}"));
    assert_eq!(target.statistic("arena_bytes")?, 0);
    target.boolean()?;
    refused(source.copy_into(&mut target), WrongPhase, "without a model");
    target.seal()?;
    assert_eq!(solution_count(&mut target), 2);

    let mut sealed = solver();
    sealed.seal()?;
    refused(source.copy_into(&mut sealed), WrongPhase, "without a model");
    Ok(())
}
