//! Wrong calls are refused, name their cause and change nothing.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use secateur::ErrorKind::{BadArgument, BadHandle, TooLarge, WrongPhase};
use secateur::{
    Characteristic, Degree, Direction, Effort, Error, ErrorKind, Fact, Generator, Graph, Growth, Integer,
    Literal, Outcome, Relation, Solver, Visit, buffer_size, characteristic_bounds,
};

use crate::harness::solver;

#[track_caller]
pub fn refused<T>(result: Result<T, Error>, kind: ErrorKind, cause: &str) {
    let Err(error) = result else { panic!("accepted, but expected: {cause}") };
    assert!(error.kind() == kind && error.to_string().contains(cause), "{:?}: {error}", error.kind());
}

#[test]
fn bad_building_calls_leave_the_model_as_it_was() {
    let mut solver = solver();
    let graph = solver.graph(Direction::Undirected, 2, &[0], &[1]).unwrap();
    let (literal, integer) = (Literal::from_dimacs(-4).unwrap(), Integer::from_index(0));
    refused(solver.graph(Direction::Directed, 2, &[0], &[2]), BadHandle, "no such node: 2");
    refused(solver.graph(Direction::Directed, 2, &[0], &[]), BadArgument, "as many heads");
    refused(solver.graph(Direction::Directed, u32::MAX, &[], &[]), TooLarge, "most Booleans");
    refused(solver.integer(2, 1), BadArgument, "reversed");
    refused(solver.integer_with_values(&[]), BadArgument, "at least one");
    refused(solver.arc(graph, 1), BadHandle, "no such arc: 1");
    refused(solver.node(Graph::from_index(1), 0), BadHandle, "no such graph: 1");
    refused(solver.clause([literal.into()]), BadHandle, "no such literal: -4");
    refused(solver.tree(graph, integer), BadHandle, "no such integer: 0");
    refused(solver.successor(graph, 0), BadArgument, "directed");
    refused(solver.weight(graph, &[1, 2]), BadArgument, "one each, which is: 1");
    refused(solver.weight(graph, &[-(1 << 62)]), TooLarge, "2^62");
    refused(solver.degree_limits(graph, Degree::Total, &[0, 3], &[2]), BadArgument, "reversed");
    refused(solver.degrees(graph, Degree::Total, []), BadArgument, "for each node");
    refused(solver.set_option("sead", 1), BadArgument, "unknown key");
    refused(solver.solve([]), WrongPhase, "not sealed");
    refused(solver.push(), WrongPhase, "not sealed");
    refused(buffer_size([("trees", 1)]), BadArgument, "unknown key");
    refused(buffer_size([("arcs", u64::MAX)]), TooLarge, "counts");
    solver.seal().unwrap();
    assert_eq!((solver.count([]), solver.statistic("solutions")), (Ok(Outcome::Feasible), Ok(5)));
}

#[test]
fn an_order_needs_its_shape_and_a_refused_one_leaves_no_orientation() {
    let mut solver = solver();
    let graph = solver.graph(Direction::Undirected, 3, &[0, 1, 2], &[1, 2, 0]).unwrap();
    let integers = [solver.integer(0, 0).unwrap(); 3];
    refused(solver.orientation(graph), BadArgument, "needs a tree, a path");
    refused(solver.path(graph, Visit::All, &[3], &[]), BadHandle, "no such node: 3");
    refused(solver.paths(graph, &[0], &[], &[1]), BadArgument, "as many ends");
    solver.circuit(graph, Visit::All).unwrap();
    refused(solver.precedences(graph, [(0, 1)]), BadArgument, "needs a path");
    refused(solver.ancestor(graph, 0, 1), BadArgument, "needs a tree");
    refused(solver.incomparable(graph, 1, 1), BadArgument, "must differ");
    refused(solver.accumulate(graph, Growth::Exact, &[0], integers), BadArgument, "no start");
    refused(solver.subtree_loads(graph, &[-1], integers), BadArgument, "negative");
    solver.seal().unwrap();
    assert_eq!((solver.count([]), solver.statistic("solutions")), (Ok(Outcome::Feasible), Ok(1)));
}

#[test]
fn bad_descriptions_leave_the_model_as_it_was() {
    let mut solver = solver();
    let edge = solver.graph(Direction::Undirected, 2, &[0], &[1]).unwrap();
    let (point, x) = (solver.generate(Generator::Path, 1).unwrap(), solver.integer(0, 0).unwrap());
    let (no_graph, no_integer) = (Graph::from_index(2), Integer::from_index(1));
    for post in [Solver::connected, Solver::strongly_connected, Solver::acyclic, Solver::steiner_tree] {
        refused(post(&mut solver, no_graph), BadHandle, "no such graph: 2");
    }
    refused(solver.strongly_connected(edge), BadArgument, "needs a directed graph");
    refused(solver.steiner_tree(point), BadArgument, "needs an undirected graph");
    refused(solver.reachable(edge, 2), BadHandle, "no such node: 2");
    refused(solver.characteristic(edge, Characteristic::Sinks, Relation::Less, x), BadArgument, "directed");
    refused(
        solver.characteristic(edge, Characteristic::Arcs, Relation::Less, no_integer),
        BadHandle,
        "integer: 1",
    );
    refused(solver.characteristic(no_graph, Characteristic::Arcs, Relation::Less, x), BadHandle, "graph: 2");
    refused(solver.generate(Generator::Product(3), 2), BadArgument, "first part");
    refused(solver.generate(Generator::Clique, 30_000), TooLarge, "most Booleans");
    refused(solver.generate(Generator::Path, u32::MAX), TooLarge, "most Booleans");
    refused(solver.arc_count(no_graph), BadHandle, "no such graph: 2");
    refused(solver.arc_ends(edge, 1), BadHandle, "no such arc: 1");
    refused(solver.compare_ends(edge, [x], Relation::Less), BadArgument, "for each node, which is: 2");
    refused(solver.compare_ends(edge, [x, no_integer], Relation::Less), BadHandle, "no such integer: 1");
    refused(solver.condition(edge, 1, []), BadHandle, "no such arc: 1");
    refused(
        solver.condition(edge, 0, [Fact::AtLeast(x, 1), Fact::AtMost(no_integer, 0)]),
        BadHandle,
        "integer: 1",
    );
    solver.seal().unwrap();
    refused(solver.connected(edge), WrongPhase, "sealed");
    refused(solver.condition(edge, 0, []), WrongPhase, "sealed");
    assert_eq!((solver.count([]), solver.statistic("solutions")), (Ok(Outcome::Feasible), Ok(10)));

    let bounds = |characteristic, heads: &[u32], arcs: &[Option<bool>]| {
        let workspace = &mut vec![std::mem::MaybeUninit::uninit(); 1 << 14];
        characteristic_bounds(
            workspace,
            characteristic,
            Direction::Undirected,
            &[None; 2],
            [&[0], heads],
            arcs,
        )
    };
    refused(bounds(Characteristic::Arcs, &[1], &[]), BadArgument, "a state for each arc");
    refused(bounds(Characteristic::Arcs, &[2], &[None]), BadHandle, "no such node: 2");
    refused(bounds(Characteristic::Sources, &[1], &[None]), BadArgument, "directed");
}

#[test]
fn bad_calls_of_named_constraints_leave_the_model_as_it_was() {
    let mut solver = solver();
    let (x, literal) = (solver.integer(0, 2).unwrap(), solver.boolean().unwrap());
    let (no_integer, no_literal) = (Integer::from_index(1), Literal::from_dimacs(2).unwrap());
    // The strangers are the handles that a call's own graph and integers would get.
    for [a, b] in [[x, no_integer], [no_integer, x]] {
        let results = [
            solver.nvalue([x, a], b),
            solver.not_all_equal([a, b]),
            solver.soft_alldifferent_var([x, a], b),
            solver.soft_alldifferent_ctr([x, a], b),
            solver.change([x, a], Relation::Less, b),
            solver.common([a], [b], x, x),
            solver.common([x], [x], a, b),
            solver.disjoint([a], [b]),
            solver.inverse([a], [b]),
            solver.element(a, [x], b),
            solver.element(x, [a, b], x),
            solver.group([literal], a, b),
            solver.cutset([literal], &[], &[], no_integer),
            solver.cycle([x, a], b),
        ];
        results.into_iter().for_each(|result| refused(result, BadHandle, "no such integer: 1"));
    }
    refused(solver.group([literal, no_literal], x, x), BadHandle, "no such literal: 2");
    refused(solver.cutset([no_literal], &[], &[], x), BadHandle, "no such literal: 2");
    refused(solver.cutset([literal], &[0], &[1], x), BadHandle, "no such node: 1");
    refused(solver.cutset([literal], &[0], &[], x), BadArgument, "as many heads");
    refused(solver.inverse([x], [x, x]), BadArgument, "as many predecessors");
    refused(solver.soft_alldifferent_var(std::iter::repeat_n(x, 30_000), x), TooLarge, "most Booleans");
    refused(solver.arc_count(Graph::from_index(0)), BadHandle, "no such graph: 0");
    refused(buffer_size([("cycle", 1), ("cycle.variables", 30_000)]), TooLarge, "counts");
    refused(
        buffer_size([("common", 1), ("common.variables", 1 << 28), ("common.others", 1 << 28)]),
        TooLarge,
        "counts",
    );
    solver.seal().unwrap();
    refused(solver.element(x, [x], x), WrongPhase, "sealed");
    assert_eq!((solver.count([]), solver.statistic("solutions")), (Ok(Outcome::Feasible), Ok(6)));
}

#[test]
fn calls_in_the_wrong_phase_are_refused() {
    let mut solver = solver();
    let literal = solver.boolean().unwrap();
    solver.seal().unwrap();
    refused(solver.seal(), WrongPhase, "already");
    refused(solver.boolean(), WrongPhase, "sealed");
    refused(solver.set_option("reserve.levels", 9), WrongPhase, "after sealing");
    refused(solver.is_true(literal), WrongPhase, "no solution to read");
    refused(solver.next_solution(), WrongPhase, "needs a search");
    refused(solver.resume(), WrongPhase, "no search");
    refused(solver.explain_conflict(drop), WrongPhase, "no conflict");
    refused(solver.explain(literal.into(), drop), BadArgument, "does not hold");
    solver.push().unwrap();
    refused(solver.solve([]), WrongPhase, "level 0");
    refused(solver.clause([literal.into()]), WrongPhase, "level 0");
    refused(solver.pop_to(2), BadArgument, "no such level: 2");
    assert_eq!((solver.level(), solver.state(literal)), (1, Ok(None)));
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
    refused(solver.next_solution(), WrongPhase, "needs a search");
    assert_eq!((solver.minimize(x, []), solver.value(x)), (Ok(Outcome::Optimal), Ok(i64::MIN)));
}

#[test]
fn a_search_stops_when_asked_and_goes_on_in_another_thread() {
    let stopped = AtomicBool::new(true);
    let stop = || stopped.load(Relaxed);
    let mut solver = Solver::with_allocator(&std::alloc::System, usize::MAX);
    solver.set_stop(Some(&stop));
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
