//! Easy models stay easy. Effort is measured in counted work.

use secateur::{Degree, Effort, Fact, Outcome, Solver};

use crate::graphs::Plain;
use crate::harness::solver;

const NODES: u32 = 4000;

/// A sealed solver's work may be this many times the size of its model.
fn assert_linear(solver: &Solver) {
    let work = solver.statistic("work").unwrap();
    assert!(work < 200 * u64::from(NODES), "{work}");
}

#[test]
fn a_tree_round_a_hub_takes_linear_work() {
    for (directed, any_root) in [(true, false), (true, true), (false, true)] {
        let spokes = (1..NODES).flat_map(|node| [(node, 0), (0, node), (node, node % (NODES - 1) + 1)]);
        let loops = (0..if any_root { NODES } else { 1 }).map(|node| (node, node));
        let mut solver = solver();
        let graph =
            Plain { directed, nodes: NODES, arcs: spokes.chain(loops).collect() }.post(&mut solver).unwrap();
        let one = solver.integer(1, 1).unwrap();
        solver.tree(graph, one).unwrap();
        solver.seal().unwrap();
        assert_eq!(
            (solver.propagate(Effort::Full), solver.solve([])),
            (Ok(Outcome::Consistent), Ok(Outcome::Feasible))
        );
        assert_linear(&solver);
    }
}

#[test]
fn a_batch_of_changes_at_one_node_takes_linear_work() {
    let mut solver = solver();
    let graph = Plain { directed: true, nodes: NODES, arcs: (1..NODES).map(|node| (node, 0)).collect() }
        .post(&mut solver)
        .unwrap();
    let degrees: Vec<_> = (0..NODES).map(|_| solver.integer(0, NODES.into()).unwrap()).collect();
    solver.degrees(graph, Degree::In, degrees.iter().copied()).unwrap();
    solver.clause([Fact::AtMost(degrees[0], 0), Fact::AtLeast(degrees[0], 3000)]).unwrap();
    solver.seal().unwrap();
    solver.propagate(Effort::Full).unwrap();
    let half: Vec<Fact> = (0..NODES / 2).map(|arc| (!solver.arc(graph, arc).unwrap()).into()).collect();
    solver.assign(half).unwrap();
    assert_eq!(
        (solver.propagate(Effort::Full), solver.bounds(degrees[0])),
        (Ok(Outcome::Consistent), Ok((0, 0)))
    );
    assert_linear(&solver);
}

#[test]
fn many_wide_integers_fit_the_default_reserves() {
    let mut solver = solver();
    (0..20 * NODES).for_each(|_| _ = solver.integer(i64::MIN, i64::MAX).unwrap());
    solver.seal().unwrap();
    assert_eq!(solver.solve([]), Ok(Outcome::Feasible));
}

#[test]
fn integers_that_follow_a_long_sum_fit_the_default_reserves() {
    let mut solver = solver();
    let terms: Vec<_> = (0..NODES).map(|_| (solver.boolean().unwrap(), 1)).collect();
    let chain = [0; 10].map(|_| solver.integer(0, NODES.into()).unwrap());
    solver.linear(terms, [(chain[0], -1)], 0, 0).unwrap();
    chain.windows(2).for_each(|pair| solver.linear([], [(pair[0], 1), (pair[1], -1)], 0, i64::MAX).unwrap());
    solver.seal().unwrap();
    assert_eq!(solver.solve([]), Ok(Outcome::Feasible));
}

#[test]
fn maximising_by_a_negated_integer_takes_few_solutions() {
    let mut solver = solver();
    let (gain, loss) = (solver.integer(0, 1 << 40).unwrap(), solver.integer(-(1 << 40), 0).unwrap());
    solver.linear([], [(gain, 1), (loss, 1)], 0, 0).unwrap();
    solver.set_option("budget.decisions", 100).unwrap();
    solver.seal().unwrap();
    assert_eq!((solver.minimize(loss, []), solver.value(gain)), (Ok(Outcome::Optimal), Ok(1 << 40)));
}

#[test]
fn an_integer_that_stands_twice_in_a_sum_is_one_term() {
    let mut solver = solver();
    let x = solver.integer(i64::MIN, i64::MAX).unwrap();
    solver.linear([], [(x, 1), (x, -1)], 1, 1).unwrap();
    solver.set_option("budget.work", 100).unwrap();
    solver.seal().unwrap();
    assert_eq!(solver.solve([]), Ok(Outcome::Infeasible));
}
