//! Easy models stay easy. Effort is measured in counted work.

use secateur::{Degree, Effort, Fact, Growth, Outcome, Solver, Visit};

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

/// Each node leads to the next two.
fn ladder(directed: bool, nodes: u32) -> Plain {
    Plain {
        directed,
        nodes,
        arcs: (1..=2).flat_map(|step| (step..nodes).map(move |node| (node - step, node))).collect(),
    }
}

#[test]
fn quantities_along_a_long_path_or_a_deep_tree_take_linear_work() {
    for (directed, growth) in [(true, Some(Growth::AtLeast)), (false, Some(Growth::Exact)), (true, None)] {
        let (mut solver, mut plain) = (solver(), ladder(directed, NODES / 2));
        plain.arcs.push((plain.nodes - 1, plain.nodes - 1));
        let graph = plain.post(&mut solver).unwrap();
        let integers: Vec<_> = (0..plain.nodes).map(|_| solver.integer(0, 1 << 20).unwrap()).collect();
        if let Some(growth) = growth {
            solver.path(graph, Visit::All, &[0], &[plain.nodes - 1]).unwrap();
            solver.accumulate(graph, growth, &[1], integers).unwrap();
        } else {
            let one = solver.integer(1, 1).unwrap();
            solver.tree(graph, one).unwrap();
            solver.subtree_loads(graph, &[1], integers).unwrap();
        }
        solver.seal().unwrap();
        assert_eq!(solver.solve([]), Ok(Outcome::Feasible));
        assert_linear(&solver);
    }
}

#[test]
fn a_longest_path_in_an_acyclic_graph_needs_no_search() {
    let (mut solver, plain) = (solver(), ladder(true, 300));
    let graph = plain.post(&mut solver).unwrap();
    let weight = |&(tail, head): &(u32, u32)| -i64::from((tail * 37 + head * head) % 100);
    let cost = solver.weight(graph, &Vec::from_iter(plain.arcs.iter().map(weight))).unwrap();
    solver.path(graph, Visit::Chosen, &[0], &[299]).unwrap();
    solver.set_option("budget.failures", 3).unwrap();
    solver.seal().unwrap();
    let mut least = vec![0, weight(&(0, 1))];
    for node in 2..300 {
        least.push((node - 2..node).map(|tail| least[tail as usize] + weight(&(tail, node))).min().unwrap());
    }
    assert_eq!((solver.minimize(cost, []), solver.value(cost)), (Ok(Outcome::Optimal), Ok(least[299])));
}

#[test]
fn a_proposal_that_always_fails_does_not_starve_the_search() {
    let mut solver = solver();
    let graph = ladder(true, 4).post(&mut solver).unwrap();
    solver.path(graph, Visit::Chosen, &[0], &[3]).unwrap();
    let pigeons = [0; 5].map(|_| [0; 4].map(|_| solver.boolean().unwrap()));
    pigeons.iter().for_each(|holes| solver.clause(holes.map(Fact::from)).unwrap());
    (0..4).for_each(|hole| solver.linear(pigeons.map(|holes| (holes[hole], 1)), [], 0, 1).unwrap());
    solver.set_option("budget.failures", 100_000).unwrap();
    solver.seal().unwrap();
    assert_eq!(solver.solve([]), Ok(Outcome::Infeasible));
}
