//! The local search and the neighbourhoods reach planted solutions, and change neither an optimum nor a stopped search.

use std::ops::ControlFlow;
use std::sync::atomic::{AtomicU32, Ordering};

use secateur::{Consistency, Graph, Growth, Integer, Outcome, Solver, Visit};

use crate::graphs::Plain;
use crate::harness::{Dice, seeds, solver};
use crate::planted_routes::{Planted, Posted};

/// Whether a solution of at most that cost comes within so much work.
fn reaches(mut solver: Solver, Posted { objective, assumptions, cost }: Posted, work: u64) -> bool {
    solver.seal().unwrap();
    solver.set_option("budget.work", work).unwrap();
    let is_there = |solver: &Solver| solver.value(objective).is_ok_and(|value| value <= cost);
    let go_on =
        |solver: &Solver| if is_there(solver) { ControlFlow::Break(()) } else { ControlFlow::Continue(()) };
    assert_ne!(solver.minimize_with(objective, assumptions, go_on), Ok(Outcome::Infeasible));
    is_there(&solver)
}

/// The heuristics reach the target, and in an eighth of that work the search alone does not.
fn assert_heuristics_reach(work: u64, post: impl Fn(&mut Solver<'static>) -> (Integer, i64)) {
    for proposals in [1, 0] {
        let mut solver = solver();
        solver.set_option("search.proposals", proposals).unwrap();
        let (objective, cost) = post(&mut solver);
        let posted = Posted { objective, assumptions: Vec::new(), cost };
        assert_eq!(reaches(solver, posted, work >> (3 - 3 * proposals)), proposals == 1);
    }
}

#[test]
fn routes_come_near_their_planted_solutions_under_any_side_constraints() {
    for planted in seeds(60).map(|seed| Planted::random(seed, 24)) {
        let mut solver = solver();
        let posted = planted.post(&mut solver);
        let posted = Posted { cost: posted.cost + 30 * planted.scale, ..posted };
        assert!(reaches(solver, posted, 1 << 30), "{planted:?}");
    }
}

#[test]
fn the_optimum_is_that_of_the_search_without_heuristics() {
    for planted in seeds(150).map(|seed| Planted::random(seed, 6 + seed as u32 % 4)) {
        let optima = [0, 1].map(|proposals| {
            let mut solver = solver();
            solver.set_option("search.proposals", proposals).unwrap();
            let Posted { objective, assumptions, cost } = planted.post(&mut solver);
            solver.seal().unwrap();
            assert_eq!(solver.minimize(objective, assumptions), Ok(Outcome::Optimal), "{planted:?}");
            solver.lower_bound().filter(|&least| least <= cost).unwrap()
        });
        assert_eq!(optima[0], optima[1], "{planted:?}");
    }
}

#[test]
fn a_search_that_is_stopped_often_meets_the_same_solutions() {
    static POLLS: AtomicU32 = AtomicU32::new(0);
    const WORK: u64 = 1 << 23;
    for planted in seeds(12).map(|seed| Planted::random(seed, 36)) {
        let solutions = [false, true].map(|stops| {
            let mut solver = solver();
            let Posted { objective, assumptions, .. } = planted.post(&mut solver);
            solver.seal().unwrap();
            let mut met = Vec::new();
            let mut note = |solver: &Solver| {
                met.push((solver.value(objective).unwrap(), solver.statistic("work").unwrap()));
                ControlFlow::Continue(())
            };
            solver.set_option("budget.work", 1 << 18).unwrap();
            let mut outcome = solver.minimize_with(objective, assumptions, &mut note).unwrap();
            solver.set_option("budget.work", if stops { 10_000 } else { WORK }).unwrap();
            solver.set_stop_callback(
                stops.then_some(&|| POLLS.fetch_add(1, Ordering::Relaxed).is_multiple_of(5)),
            );
            while outcome == Outcome::Stopped && solver.statistic("work").unwrap() < WORK {
                outcome = solver.resume_with(&mut note).unwrap();
            }
            met.retain(|&(_, work)| work < WORK);
            met
        });
        assert_eq!(solutions[0], solutions[1], "{planted:?}");
    }
}

#[test]
fn a_search_that_is_always_told_to_stop_gets_on() {
    for planted in seeds(4).map(|seed| Planted::random(seed, 24)) {
        let mut solver = solver();
        let Posted { objective, assumptions, .. } = planted.post(&mut solver);
        solver.seal().unwrap();
        solver.set_stop_callback(Some(&|| true));
        let is_on = |solver: &Solver| solver.statistic("work").unwrap() < 1 << 22;
        let mut outcome = solver.minimize(objective, assumptions).unwrap();
        for calls in 0.. {
            if outcome != Outcome::Stopped || !is_on(&solver) {
                break;
            }
            assert!(calls < 100_000, "{planted:?}");
            outcome = solver.resume().unwrap();
        }
    }
}

/// The complete directed graph on some points of a line, and its distances.
fn line(solver: &mut Solver, places: &[i64]) -> (Graph, Vec<i64>) {
    let plain = Plain::complete(true, places.len() as u32);
    let distances = plain.arcs.iter().map(|&(a, b)| (places[a as usize] - places[b as usize]).abs());
    (plain.post(solver).unwrap(), distances.collect())
}

/// A depot at 0, and 1 to `count` on either side of it, in any order.
fn both_sides(count: i64) -> Vec<i64> {
    let mut places = Vec::from_iter((1..=count).flat_map(|place| [place, -place]));
    Dice(1).shuffle(&mut places);
    [vec![0], places].concat()
}

#[test]
fn an_objective_may_be_made_of_times() {
    // Two vans go straight out, one to each side.
    for (is_sum, least) in [(true, 20 * 21), (false, 20)] {
        assert_heuristics_reach(1 << 24, |solver| {
            let ((graph, distances), vans) = (line(solver, &both_sides(20)), solver.integer(1, 2).unwrap());
            solver.routes(graph, Visit::All, 0, vans).unwrap();
            let times = Vec::from_iter((0..41).map(|node| solver.integer(0, 9999 * node.min(1)).unwrap()));
            solver.accumulate(graph, Growth::AtLeast, &distances, times.iter().copied()).unwrap();
            let objective = solver.integer(0, 1 << 40).unwrap();
            for part in times.chunks(if is_sum { times.len() } else { 1 }) {
                solver
                    .linear([], part.iter().map(|&time| (time, 1)).chain([(objective, -1)]), i64::MIN, 0)
                    .unwrap();
            }
            (objective, least)
        });
    }
}

#[test]
fn several_circuits_share_out_the_nodes() {
    assert_heuristics_reach(1 << 24, |solver| {
        let (places, total) = (both_sides(16), solver.integer(0, 1 << 40).unwrap());
        let vans = [(); 4].map(|()| {
            let (graph, distances) = line(solver, &places);
            let stops = Vec::from_iter((0..33).map(|node| solver.node(graph, node).unwrap()));
            solver.circuit(graph, Visit::Chosen).unwrap();
            solver.clause([stops[0].into()]).unwrap();
            solver.linear(stops[1..].iter().map(|&stop| (stop, 1)), [], 0, 8).unwrap();
            (stops, solver.weight(graph, &distances).unwrap())
        });
        (1..33).for_each(|node| solver.linear(vans.iter().map(|van| (van.0[node], 1)), [], 1, 1).unwrap());
        solver.linear([], vans.iter().map(|van| (van.1, 1)).chain([(total, -1)]), 0, 0).unwrap();
        // On each side, one van takes the near half and one the far.
        (total, 2 * 2 * (8 + 16))
    });
}

#[test]
fn neighbourhoods_serve_a_model_without_a_graph() {
    assert_heuristics_reach(1 << 26, |solver| {
        // An assignment, whose planted values alone cost nothing.
        let (dice, mut planted) = (&mut Dice(3), Vec::from_iter(0..30));
        dice.shuffle(&mut planted);
        let values = Vec::from_iter(0..30);
        let integers = Vec::from_iter(values.iter().map(|_| solver.integer_with_values(&values).unwrap()));
        solver.alldifferent(integers.iter().copied(), Consistency::Domain).unwrap();
        let pairs = integers
            .iter()
            .zip(planted)
            .flat_map(|(&it, own)| values.iter().map(move |&value| (it, own, value)));
        let terms = Vec::from_iter(
            pairs.map(|(it, own, value)| (solver.equals(it, value).unwrap(), (own - value).pow(2))),
        );
        let total = solver.integer(0, 1 << 40).unwrap();
        solver.linear(terms, [(total, -1)], 0, 0).unwrap();
        (total, 0)
    });
}
