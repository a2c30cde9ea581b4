//! Easy models stay easy. Their counted work must grow little faster than they do.

use secateur::{
    Consistency, Degree, Direction, Effort, Error, Fact, Growth, Integer, Outcome, Relation, Solver, Visit,
};

use crate::graphs::{Plain, grid};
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
fn a_heuristic_that_always_fails_does_not_starve_the_search() {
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

/// Gives the objective to maximise, if it has one.
type Model = fn(&mut Solver, i64) -> Result<Option<Integer>, Error>;

fn many<T>(count: i64, make: impl FnMut(i64) -> Result<T, Error>) -> Result<Vec<T>, Error> {
    (0..count).map(make).collect()
}

/// The work may be so much for each of `size` items.
fn assert_quick(size: i64, each: u64, model: Model) {
    let mut solver = solver();
    let objective = model(&mut solver, size).unwrap();
    solver.set_option("budget.work", each * size as u64).unwrap();
    solver.seal().unwrap();
    let outcome = match objective {
        Some(objective) => solver.maximize(objective, []),
        None => solver.solve([]),
    };
    assert_eq!(outcome, Ok(objective.map_or(Outcome::Feasible, |_| Outcome::Optimal)));
}

#[test]
fn a_chain_of_inequalities() {
    assert_quick(10_000, 400, |solver, size| {
        let integers = many(size, |_| solver.integer(0, 1 << 30))?;
        integers
            .windows(2)
            .try_for_each(|pair| solver.compare(pair[0], Relation::Less, pair[1]))
            .map(|()| None)
    });
}

#[test]
fn the_most_of_many_booleans() {
    assert_quick(10_000, 1000, |solver, size| {
        let (terms, count) = (many(size, |_| Ok((solver.boolean()?, 1)))?, solver.integer(0, size)?);
        solver.linear(terms, [(count, -1)], 0, 0).map(|()| Some(count))
    });
}

#[test]
fn a_long_maximum() {
    assert_quick(10_000, 40, |solver, size| {
        let (integers, result) = (many(size, |_| solver.integer(0, 99))?, solver.integer(50, 99)?);
        solver.maximum(integers, result).map(|()| None)
    });
}

#[test]
fn a_long_cardinality() {
    assert_quick(10_000, 1500, |solver, size| {
        let integers = many(size, |_| solver.integer_with_values(&[0, 1, 2, 3]))?;
        let count = solver.integer(size / 4, size / 4)?;
        solver.cardinality(integers, (0..4).map(|value| (value, count))).map(|()| None)
    });
}

#[test]
fn many_small_alldifferents() {
    assert_quick(2000, 2000, |solver, size| {
        let one = |_| {
            let integers = many(5, |_| solver.integer_with_values(&[0, 1, 2, 3, 4]))?;
            solver.alldifferent(integers, Consistency::Domain)
        };
        many(size, one).map(|_| None)
    });
}

#[test]
fn few_values_among_many() {
    assert_quick(40, 40_000, |solver, size| {
        let (integers, count) = (many(size, |_| solver.integer(0, 20))?, solver.integer(9, 9)?);
        solver.nvalue(integers, count).map(|()| None)
    });
}

#[test]
fn so_many_values_of_wide_staggered_ranges() {
    fn model<const COUNT: i64>(solver: &mut Solver, size: i64) -> Result<Option<Integer>, Error> {
        let integers = many(size, |at| solver.integer(at * 617 % 2000, at * 617 % 2000 + 1000))?;
        let count = solver.integer(COUNT, COUNT)?;
        solver.nvalue(integers, count).map(|()| None)
    }
    [model::<2>, model::<7>, model::<25>].into_iter().for_each(|model| assert_quick(30, 100_000, model));
}

#[test]
fn so_many_members_in_so_many_runs() {
    assert_quick(300, 20_000, |solver, size| {
        let members = many(size, |_| solver.boolean())?;
        let (runs, count) = (solver.integer(size / 10, size / 10)?, solver.integer(size / 2, size / 2)?);
        solver.group(members, runs, count).map(|()| None)
    });
}

#[test]
fn a_large_forest() {
    assert_quick(1600, 1000, |solver, size| {
        let graph = grid(false, size.isqrt() as u32).post(solver)?;
        let edges = many(solver.arc_count(graph)?.into(), |edge| Ok((solver.arc(graph, edge as u32)?, 1)))?;
        solver.acyclic(graph)?;
        solver.linear(edges, [], size / 2, i64::MAX).map(|()| None)
    });
}

#[test]
fn routes_on_a_grid() {
    assert_quick(900, 2000, |solver, size| {
        let (graph, count) = (grid(true, size.isqrt() as u32).post(solver)?, solver.integer(1, 2)?);
        solver.routes(graph, Visit::All, 0, count).map(|()| None)
    });
}

#[test]
fn many_parts_that_each_take_a_failure() {
    assert_quick(2000, 4000, |solver, size| {
        let one = |_| {
            let graph = solver.graph(Direction::Directed, 3, &[0, 1, 1, 2, 2, 0], &[1, 0, 2, 1, 0, 2])?;
            let arcs = many(6, |arc| Ok((solver.arc(graph, arc as u32)?, 1)))?;
            solver.acyclic(graph).and(solver.linear(arcs, [], 3, 3))
        };
        many(size, one).map(|_| None)
    });
}
