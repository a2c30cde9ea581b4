//! A solver inside a program: hints, callbacks, stops and the stateless calls. The harness runs most of them on every
//! constraint too.

use std::ops::ControlFlow;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use secateur::{Effort, ErrorKind, Fact, Graph, Integer, Literal, Outcome, Solver, Visit};

use crate::graphs::Plain;
use crate::harness::{Dice, refused, solver};

const NODES: u32 = 30;

/// A complete directed graph, whose first arcs lead round its nodes in order.
fn tour() -> (Solver<'static>, Graph, Integer, Vec<Fact>) {
    let arcs = (1..NODES).flat_map(|step| (0..NODES).map(move |tail| (tail, (tail + step) % NODES)));
    let (plain, mut solver, mut dice) =
        (Plain { directed: true, nodes: NODES, arcs: arcs.collect() }, solver(), Dice(1));
    let graph = plain.post(&mut solver).unwrap();
    solver.circuit(graph, Visit::All).unwrap();
    let weights: Vec<_> = plain.arcs.iter().map(|_| dice.below(1000) as i64).collect();
    let cost = solver.weight(graph, &weights).unwrap();
    solver.seal().unwrap();
    let round = (0..NODES).map(|arc| solver.arc(graph, arc).unwrap().into()).collect();
    (solver, graph, cost, round)
}

#[test]
fn the_chosen_arcs_are_hint_enough_and_a_part_of_them_is_kept() {
    let (mut solver, graph, cost, round) = tour();
    assert_eq!(solver.minimize(cost, []), Ok(Outcome::Optimal));
    let least = solver.value(cost).unwrap();
    for hinted in [NODES, NODES / 2] {
        solver.set_hint(round[..hinted as usize].iter().copied()).unwrap();
        assert_eq!(solver.minimize_with(cost, [], |_| ControlFlow::Break(())), Ok(Outcome::Stopped));
        assert!(solver.chosen_arcs(graph).unwrap().take(hinted as usize).eq(0..hinted));
        assert_eq!((solver.resume(), solver.value(cost)), (Ok(Outcome::Optimal), Ok(least)));
    }
    solver.set_hint([]).and_then(|()| solver.solve([])).unwrap();
    assert!(!solver.chosen_arcs(graph).unwrap().take(5).eq(0..5));
}

#[test]
fn an_optimisation_in_progress_takes_a_better_solution_as_its_hint() {
    let (mut solver, graph, cost, round) = tour();
    assert_eq!(solver.minimize(cost, []), Ok(Outcome::Optimal));
    let (least, arcs) = (solver.value(cost).unwrap(), Vec::from_iter(solver.chosen_arcs(graph).unwrap()));
    let best: Vec<_> = arcs.iter().map(|&arc| solver.arc(graph, arc).unwrap().into()).collect();
    solver.set_option("search.proposals", 0).and_then(|()| solver.set_hint(round)).unwrap();
    assert_eq!(solver.minimize_with(cost, [], |_| ControlFlow::Break(())), Ok(Outcome::Stopped));
    assert!(solver.value(cost).unwrap() > least);
    let decisions = solver.statistic("decisions");
    solver.set_hint(best).unwrap();
    assert_eq!(solver.resume_with(|_| ControlFlow::Break(())), Ok(Outcome::Stopped));
    assert_eq!((solver.value(cost), solver.statistic("decisions")), (Ok(least), decisions));
    assert_eq!((solver.resume(), solver.lower_bound()), (Ok(Outcome::Optimal), Some(least)));
}

#[test]
fn a_budget_spans_the_solutions_of_one_call() {
    let mut solver = solver();
    let literals: Vec<_> = (0..40).map(|_| solver.boolean().unwrap()).collect();
    // Each solution takes a decision for each of these.
    (0..30).for_each(|_| _ = solver.boolean().unwrap());
    let falses = solver.integer(0, 40).unwrap();
    solver.linear(literals.iter().map(|&literal| (!literal, 1)), [(falses, -1)], 0, 0).unwrap();
    solver.set_option("budget.decisions", 150).and_then(|()| solver.seal()).unwrap();
    let mut seen = 0;
    let outcome = solver.minimize_with(falses, [], |_| {
        seen += 1;
        ControlFlow::Continue(())
    });
    assert_eq!((outcome, solver.statistic("decisions")), (Ok(Outcome::Stopped), Ok(150)));
    assert!(seen > 1 && solver.statistic("solutions") == Ok(seen));
}

#[test]
fn a_check_names_what_is_open_and_bad_facts_change_nothing() {
    let (mut solver, _, cost, round) = tour();
    assert_eq!(solver.check(round.iter().copied()), Ok(Outcome::Feasible));
    assert_eq!(solver.check(round.iter().copied().chain([Fact::AtMost(cost, 9)])), Ok(Outcome::Infeasible));
    refused(solver.check(round[3..].iter().copied()), ErrorKind::BadArgument, "open the literal: 31");
    let stranger = [Literal::from_dimacs(9999).unwrap().into()];
    refused(solver.check(stranger), ErrorKind::BadHandle, "literal");
    refused(solver.narrow(Effort::Full, stranger, |_| unreachable!()), ErrorKind::BadHandle, "literal");
    refused(solver.set_hint(stranger), ErrorKind::BadHandle, "literal");
    assert_eq!((solver.level(), solver.deductions().unwrap().count()), (0, 0));
}

#[test]
fn a_search_in_progress_does_not_show_and_yields_to_the_host() {
    let mut solver = solver();
    let x = solver.integer(i64::MIN, i64::MAX).unwrap();
    solver.seal().unwrap();
    assert_eq!(solver.solve([Fact::AtLeast(x, 5)]), Ok(Outcome::Feasible));
    assert_eq!((solver.level(), solver.bounds(x)), (0, Ok((i64::MIN, i64::MAX))));
    assert_eq!(solver.propagate(Effort::Full), Ok(Outcome::Consistent));
    assert_eq!(solver.value(x), Ok(5));
    refused(solver.next_solution(), ErrorKind::WrongPhase, "needs a search");
    assert_eq!((solver.minimize(x, []), solver.value(x)), (Ok(Outcome::Optimal), Ok(i64::MIN)));
}

#[test]
fn a_search_stops_when_asked_and_goes_on_in_another_thread() {
    let stopped = AtomicBool::new(true);
    let stop = || stopped.load(Relaxed);
    let mut solver = solver();
    solver.set_stop_callback(Some(&stop));
    solver.integer(1, 100_000).unwrap();
    solver.seal().unwrap();
    assert_eq!(solver.count([]), Ok(Outcome::Stopped));
    stopped.store(false, Relaxed);
    let count = move || (solver.resume(), solver.statistic("solutions"));
    assert_eq!(
        std::thread::scope(|scope| scope.spawn(count).join().unwrap()),
        (Ok(Outcome::Feasible), Ok(100_000))
    );
}
