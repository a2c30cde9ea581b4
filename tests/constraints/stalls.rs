//! Easy models, on which the counted work must grow little faster than the model.

use secateur::{Consistency, Direction, Error, Fact, Integer, Outcome, Relation, Solver, Visit};

use crate::harness::solver;
use crate::pieces_and_trees::grid;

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

#[test]
fn an_integer_without_limits_is_tried_near_0() -> Result<(), Error> {
    let mut solver = solver();
    let integers = many(3, |_| solver.integer(i64::MIN, i64::MAX))?;
    solver.clause([Fact::AtMost(integers[1], -7)])?;
    solver.clause([Fact::AtLeast(integers[2], 7)])?;
    solver.seal()?;
    assert_eq!(solver.solve([])?, Outcome::Feasible);
    assert_eq!(many(3, |place| solver.value(integers[place as usize]))?, [0, -7, 7]);
    Ok(())
}
