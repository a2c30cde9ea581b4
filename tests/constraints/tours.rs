//! The local search on circuits and paths through all nodes, with side constraints. Effort is bounded by counted work.

use secateur::{Metric, Outcome, Visit};

use crate::graphs::Plain;
use crate::harness::{Dice, solver};
use crate::points::Cloud;

/// The cost and the bound of a trip that takes some arcs, keeps off others, and has a budget on a second weight.
fn trip(directed: bool, ends: Option<[&[u32]; 2]>, nodes: u32, work: u64, seed: u64) -> [i64; 2] {
    let mut dice = Dice(seed);
    let (cloud, plain) =
        (Cloud::new(&mut dice, Metric::Euclidean, 0, nodes as usize), Plain::complete(directed, nodes));
    let mut solver = solver();
    let graph = plain.post(&mut solver).unwrap();
    match ends {
        Some([starts, ends]) => _ = solver.path(graph, Visit::All, starts, ends).unwrap(),
        None => solver.circuit(graph, Visit::All).unwrap(),
    }
    let lengths = Vec::from_iter(plain.arcs.iter().map(|&(a, b)| cloud.length(a, b)));
    let length = solver.weight(graph, &lengths).unwrap();
    let fuel = solver.weight(graph, &Vec::from_iter(lengths.iter().map(|_| dice.below(100) as i64))).unwrap();
    solver.linear([], [(fuel, 1)], 0, 35 * i64::from(nodes)).unwrap();

    let arc = |solver: &secateur::Solver, ends| {
        solver.arc(graph, plain.arcs.iter().position(|&arc| arc == ends).unwrap() as u32).unwrap()
    };
    let [needed, either, or] = [(3, nodes - 1), (10, 11), (12, 13)].map(|ends| arc(&solver, ends));
    solver.clause([needed.into()]).unwrap();
    solver.clause([either.into(), or.into()]).unwrap();
    let short = Vec::from_iter((0..).zip(&lengths).filter(|it| (1..9000).contains(it.1)).map(|it| it.0));
    for _ in 0..20 {
        let pair = [(); 2].map(|()| (!solver.arc(graph, short[dice.below(short.len())]).unwrap()).into());
        solver.clause(pair).unwrap();
    }
    solver.seal().unwrap();
    solver.set_option("budget.work", work).unwrap();
    assert_ne!(solver.minimize(length, []), Ok(Outcome::Infeasible));
    [solver.value(length).unwrap(), solver.lower_bound().unwrap()]
}

#[test]
fn side_constraints_leave_a_trip_near_its_bound() {
    let (open, fixed): ([&[u32]; 2], [&[u32]; 2]) = ([&[], &[]], [&[0, 1], &[5]]);
    for (seed, ends) in (1..).zip([None, Some(open), Some(fixed)]) {
        for (directed, percent) in [(false, 4), (true, 12)] {
            let [cost, bound] = trip(directed, ends, 120, 120_000_000, seed);
            assert!(100 * cost < (100 + percent) * bound, "{directed}, {ends:?}: {bound}..{cost}");
        }
    }
}

#[test]
fn arcs_both_ways_give_as_short_a_tour_as_edges() {
    let cloud = Cloud::new(&mut Dice(8), Metric::Euclidean, 0, 200);
    let [of_edges, of_arcs] = [false, true].map(|directed| {
        let (plain, mut solver) = (Plain::complete(directed, 200), solver());
        let graph = plain.post(&mut solver).unwrap();
        solver.circuit(graph, Visit::All).unwrap();
        let lengths = Vec::from_iter(plain.arcs.iter().map(|&(a, b)| cloud.length(a, b)));
        let length = solver.weight(graph, &lengths).unwrap();
        solver.seal().unwrap();
        solver.set_option("budget.work", 50_000_000).unwrap();
        solver.minimize(length, []).unwrap();
        solver.value(length).unwrap()
    });
    assert!(of_edges.abs_diff(of_arcs) < of_edges as u64 / 500, "{of_edges} and {of_arcs}");
}
