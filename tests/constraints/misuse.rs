//! Wrong calls are refused, name their cause and change nothing.

use secateur::ErrorKind::{BadArgument, BadHandle, TooLarge, WrongPhase};
use secateur::{
    Characteristic, Consistency, Degree, Direction, Effort, Fact, Generator, Graph, Growth, Integer, Literal,
    Outcome, Relation, School, Solver, Visit, alldifferent_bounds, balance_colours, buffer_size,
    characteristic_bounds, colour_bipartite, colour_simple,
};

use crate::colourings::{Edges, Method};
use crate::harness::{refused, solution_count, solver};
use crate::timetables::Lessons;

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
    refused(solver.weight(graph, &[1, 2]), BadArgument, "1 item for all, or as many as: 1");
    refused(solver.weight(graph, &[-(1 << 62)]), TooLarge, "2^62");
    refused(solver.degree_limits(graph, Degree::Total, &[0, 3], &[2]), BadArgument, "reversed");
    refused(solver.degrees(graph, Degree::Total, []), BadArgument, "for each node");
    refused(solver.set_option("sead", 1), BadArgument, "unknown key");
    refused(solver.solve([]), WrongPhase, "not sealed");
    refused(solver.push(), WrongPhase, "not sealed");
    refused(
        buffer_size([("nodes", 3), ("trees", 1)]),
        BadArgument,
        "unknown key, in the count whose index is: 1",
    );
    assert_eq!(buffer_size([("integer", 300), ("integer", 200)]), buffer_size([("integer", 500)]));
    refused(buffer_size([("integer", 1), ("integer", u64::MAX)]), TooLarge, "past what a model can hold");
    refused(buffer_size([("arcs", u64::MAX)]), TooLarge, "counts");
    solver.seal().unwrap();
    assert_eq!(solution_count(&mut solver), 5);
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
    assert_eq!(solution_count(&mut solver), 1);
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
    refused(solver.node_count(no_graph), BadHandle, "no such graph: 2");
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
    assert_eq!(solution_count(&mut solver), 10);

    let bounds = |characteristic, heads: &[u32], arcs: &[Option<bool>]| {
        let workspace = &mut vec![std::mem::MaybeUninit::uninit(); 1 << 14];
        characteristic_bounds(workspace, characteristic, Direction::Undirected, &[None; 2], &[0], heads, arcs)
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
    assert_eq!(solution_count(&mut solver), 6);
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
fn bad_calls_for_distinct_values_leave_the_model_as_it_was() {
    let mut solver = solver();
    let (x, plain) = (solver.integer_with_values(&[0, 1, 2]).unwrap(), solver.integer(0, 1).unwrap());
    let stranger = Integer::from_index(2);
    for consistency in [Consistency::Bounds, Consistency::Domain] {
        refused(solver.alldifferent([x, x, stranger], consistency), BadHandle, "no such integer: 2");
    }
    refused(solver.alldifferent([x, x, plain], Consistency::Domain), BadArgument, "without is: 1");
    refused(solver.cardinality([x, plain], []), BadArgument, "without is: 1");
    refused(solver.cardinality([stranger], []), BadHandle, "no such integer: 2");
    refused(solver.cardinality([x], [(0, stranger)]), BadHandle, "no such integer: 2");
    refused(solver.cardinality([x], [(1, plain), (0, plain), (1, x)]), BadArgument, "two counts: 1");
    refused(solver.cardinality([x], [(7, plain), (7, plain)]), BadArgument, "two counts: 7");
    solver.seal().unwrap();
    refused(solver.alldifferent([x], Consistency::Bounds), WrongPhase, "sealed");
    refused(solver.cardinality([x], []), WrongPhase, "sealed");
    assert_eq!(solution_count(&mut solver), 6);

    let (workspace, mut min) = (&mut [std::mem::MaybeUninit::uninit(); 1024], [1, 1, 5]);
    refused(alldifferent_bounds(workspace, &mut min, &mut [1, 9]), BadArgument, "as many maxima");
    refused(alldifferent_bounds(workspace, &mut min, &mut [1, 9, 4]), BadArgument, "minimum of: 5");
    assert_eq!(min, [1, 1, 5]);
}

#[test]
fn bad_colourings_are_refused() {
    let workspace = &mut [std::mem::MaybeUninit::uninit(); 1024];
    let balance: Method = |workspace, nodes, tails, heads, colours| {
        balance_colours(workspace, nodes, tails, heads, colours, 9).map(|()| 9)
    };
    for method in [colour_bipartite, colour_simple, balance] {
        let mut colours = [7, 8];
        refused(method(workspace, 3, &[0, 1], &[1], &mut colours), BadArgument, "as many heads");
        refused(method(workspace, 3, &[0], &[1], &mut colours), BadArgument, "and colours");
        refused(method(workspace, 3, &[0, 1], &[1, 3], &mut colours), BadHandle, "no such node: 3");
        refused(method(workspace, 3, &[0, 2], &[1, 2], &mut colours), BadArgument, "is one: 1");
        refused(method(workspace, u32::MAX, &[0, 1], &[1, 2], &mut colours), TooLarge, "most nodes");
        assert_eq!(colours, [7, 8]);
    }
    let path = Edges::new(4, [(0, 1), (2, 3), (2, 1)]);
    refused(path.balanced(&[0, 0, 2], 2), BadArgument, "not below the count, at edge: 2");
    refused(path.balanced(&[0, 1, 1], 2), BadArgument, "the later is edge: 2");
    refused(path.balanced(&[0, 0, 1], 0), BadArgument, "not below the count");
    refused(balance_colours(workspace, 0, &[], &[], &mut [], u32::MAX), TooLarge, "colours");
}

#[test]
fn a_refused_timetable_leaves_the_solver_new() {
    let (school, hours, mut new) = (School::new(&[0, 0], &[0, 1]), &mut [7; 2], solver());
    refused(new.timetable(&school, &mut [0; 3]), BadArgument, "each lesson");
    refused(new.timetable(&School::new(&[0, 0], &[0]), hours), BadArgument, "each lesson");
    refused(new.timetable(&school.rooms(0), hours), BadArgument, "a room");
    refused(
        new.timetable(&School::new(&[0, u32::MAX], &[0, u32::MAX]), hours),
        TooLarge,
        "teachers and classes",
    );
    let (mut built, mut sealed) = (solver(), solver());
    built.boolean().unwrap();
    sealed.seal().unwrap();
    refused(built.timetable(&school, hours), WrongPhase, "without a model");
    refused(sealed.timetable(&school, hours), WrongPhase, "sealed");
    assert!(
        *hours == [7; 2] && !new.has_solution() && new.lower_bound().is_none() && new.shortage().is_none()
    );
    assert_eq!((new.timetable(&school, hours), built.seal()), (Ok(Outcome::Optimal), Ok(())));

    let keys = ["teachers", "classes", "lessons", "unavailable", "search_hours"]
        .map(|key| format!("timetable.{key}"));
    refused(buffer_size(keys.iter().map(|key| (key.as_str(), 1 << 28))), TooLarge, "counts");
}

#[test]
fn a_solver_is_used_up_by_a_timetable_and_shows_none_of_its_variables() {
    let (literal, integer) = (Literal::from_dimacs(1).unwrap(), Integer::from_index(0));
    let searched = Lessons::new([]).with_rivals(3);
    for lessons in [Lessons::new([(0, 0)]), Lessons { most_hours: 0, ..searched.clone() }, searched] {
        let mut solver = solver();
        let fewest = lessons.fewest_hours(&mut solver);
        let results = [
            solver.timetable(&School::new(&[], &[]), &mut []).map(drop),
            solver.boolean().map(drop),
            solver.clause([]),
            solver.seal(),
            solver.solve([]).map(drop),
            solver.count([]).map(drop),
            solver.next_solution().map(drop),
            solver.resume().map(drop),
            solver.push(),
            solver.pop_to(0),
            solver.assign([]),
            solver.propagate(Effort::Full).map(drop),
            solver.deductions().map(drop),
            solver.explain_conflict(drop),
        ];
        results.into_iter().for_each(|result| refused(result, WrongPhase, "used up"));
        refused(solver.state(literal), BadHandle, "no such literal");
        refused(solver.bounds(integer), BadHandle, "no such integer");
        assert_eq!(
            (solver.level(), solver.has_solution(), solver.lower_bound()),
            (0, fewest.is_some(), fewest.map(i64::from))
        );
    }
}
