//! What a search for the least cost has to show when its budget ends.

use secateur::{Degree, Error, Graph, Outcome, Solver, Visit};

use crate::graphs::{Plain, pairs, planted};
use crate::harness::{Dice, solver};

struct Stopped {
    outcome: Outcome,
    best: Option<i64>,
    bound: i64,
    work: u64,
}

fn minimize(
    plain: &Plain,
    weights: &[i64],
    work: u64,
    shape: impl Fn(&mut Solver, Graph) -> Result<(), Error>,
) -> Stopped {
    let mut solver = solver();
    let graph = plain.post(&mut solver).unwrap();
    shape(&mut solver, graph).unwrap();
    let cost = solver.weight(graph, weights).unwrap();
    solver.set_option("budget.work", work).unwrap();
    solver.seal().unwrap();
    let outcome = solver.minimize(cost, []).unwrap();
    let (best, work) = (solver.value(cost).ok(), solver.statistic("work").unwrap());
    Stopped { outcome, best, bound: solver.lower_bound().unwrap_or(i64::MAX), work }
}

fn random_weights(plain: &Plain) -> Vec<i64> {
    let mut dice = Dice(3);
    plain.arcs.iter().map(|_| 1 + dice.below(1000) as i64).collect()
}

/// The complete graph on random points, with their distances.
fn plane(nodes: u32) -> (Plain, Vec<i64>) {
    let mut dice = Dice(1);
    let points: Vec<_> = (0..nodes).map(|_| [(); 2].map(|()| dice.below(10_000) as i64)).collect();
    let distance = |(a, b): (u32, u32)| {
        let (a, b) = (points[a as usize], points[b as usize]);
        ((a[0] - b[0]).pow(2) + (a[1] - b[1]).pow(2)).isqrt()
    };
    (Plain::clique(nodes), pairs(nodes).map(distance).collect())
}

fn assert_within(percent: i64, Stopped { best, bound, .. }: Stopped) {
    let best = best.expect("a solution");
    assert!(bound <= best && 100 * (best - bound) <= percent * bound, "{best} is far from {bound}");
}

#[test]
fn a_tour_is_near_its_bound() {
    let (plain, weights) = plane(400);
    assert_within(2, minimize(&plain, &weights, 1 << 26, |solver, graph| solver.circuit(graph, Visit::All)));
}

#[test]
fn a_tree_with_no_degree_to_spare_is_near_its_bound() {
    let (plain, weights) = plane(401);
    let caps: Vec<_> =
        (0..401).map(|node| [1, 1, 3, 2][node % 4] + u32::from(node % 4 == 0 && node > 0)).collect();
    let tree = |solver: &mut Solver, graph| {
        solver.spanning_tree(graph).and(solver.degree_limits(graph, Degree::Total, &[0], &caps))
    };
    assert_within(3, minimize(&plain, &weights, 1 << 28, tree));
}

#[test]
fn the_first_tree_of_a_dense_graph_is_mostly_the_best() {
    let plain = Plain::clique(400);
    let firsts = (0..12).filter(|&seed| {
        let (mut solver, mut dice) = (solver(), Dice(seed));
        let graph = plain.post(&mut solver).unwrap();
        solver.spanning_tree(graph).unwrap();
        solver.degree_limits(graph, Degree::Total, &[0], &[3]).unwrap();
        let weights = Vec::from_iter(plain.arcs.iter().map(|_| 1 + dice.below(500) as i64));
        let cost = solver.weight(graph, &weights).unwrap();
        solver.seal().unwrap();
        assert_eq!(solver.minimize(cost, []), Ok(Outcome::Optimal));
        solver.statistic("solutions") == Ok(1)
    });
    assert!(firsts.count() >= 11);
}

#[test]
fn a_large_path_has_a_solution_before_its_bound_is_ready() {
    let (plain, budget) = (planted(true, 30_000, 4, 1), 1 << 24);
    for (visit, stops) in [(Visit::All, 0), (Visit::Chosen, 60)] {
        let stopped = minimize(&plain, &random_weights(&plain), budget, |solver, graph| {
            solver.path(graph, visit, &[0], &[29_999])?;
            (1..=stops).try_for_each(|stop| solver.clause([solver.node(graph, 400 * stop)?.into()]))
        });
        assert!(
            stopped.best.is_some() && stopped.work < 3 * budget,
            "{:?} after {}",
            stopped.best,
            stopped.work
        );
    }
}

#[test]
fn degrees_that_no_tree_has_are_refuted_at_once() {
    let plain = Plain::clique(30);
    let table =
        |first: u32, others: u32| Vec::from_iter((0..30).map(|node| if node < 3 { first } else { others }));
    for (min, max) in [(table(0, 0), table(1, 2)), (table(2, 2), table(30, 30))] {
        let stopped = minimize(&plain, &random_weights(&plain), 1 << 22, |solver, graph| {
            solver.spanning_tree(graph).and(solver.degree_limits(graph, Degree::Total, &min, &max))
        });
        assert_eq!(stopped.outcome, Outcome::Infeasible);
    }
}
