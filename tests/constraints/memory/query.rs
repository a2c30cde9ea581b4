//! The size that the query gives suffices, and is not much more than a model takes.

use std::mem::MaybeUninit;

use secateur::{
    Characteristic, Consistency, CustomFilter, Direction, Error, ErrorKind, Generator, Halted, Integer,
    Literal, Relation, Scope, Solver, Visit, buffer_size, characteristic_bounds,
};

use super::Counts;
use super::graph_models::{CHARACTERISTICS, build, build_in_sections, mixture, models};
use super::list_models::{NAMED, build_distinct, build_named};
use crate::harness::{Dice, refused, seeds, solver};
use crate::timetables::{Lessons, has_searched};

/// Checks the query on a model that `build` seals and counts. Returns the model, and the size.
fn built_to_fit(
    name: &str,
    build: impl Fn(&mut Solver) -> Result<Counts, Error>,
) -> (Solver<'static>, usize) {
    let mut unlimited = solver();
    let counts = build(&mut unlimited).unwrap();
    // The query must suppose that a walk and its sums are outside the sections, with room for labels and a linear
    // program.
    let has = |keys: &[&str]| counts.iter().any(|count| keys.contains(&count.0) && count.1 > 0);
    let may_bound = has(&["only_if"]) && has(&["path", "circuit", "routes"]) && has(&["weight"]);
    let size = buffer_size(counts).unwrap();
    let used = unlimited.statistic("arena_bytes").unwrap();
    assert!(may_bound || size as u64 <= 2 * used, "{name}: {size} for {used}");

    let mut buffer = vec![MaybeUninit::new(0xA5); size + 1];
    let mut solver = Solver::with_buffer(&mut buffer[1..]);
    build(&mut solver).unwrap();
    assert_eq!(solver.statistic("arena_bytes"), Ok(used), "{name} has shrunk");
    (unlimited, size)
}

/// The same, and a copy of the model fits too.
pub fn assert_query_fits(name: &str, build: impl Fn(&mut Solver) -> Result<Counts, Error>) {
    let (model, size) = built_to_fit(name, build);
    let (used, mut buffer) =
        (model.statistic("arena_bytes").unwrap(), vec![MaybeUninit::new(0xA5); size + 1]);
    let mut copy = Solver::with_buffer(&mut buffer[1..]);
    model.copy_into(&mut copy).unwrap();
    copy.seal().unwrap();
    // A bound that has moved at level 0 is one more clause in the copy.
    assert!(copy.statistic("arena_bytes").unwrap().abs_diff(used) <= 256, "the copy of {name}");
}

#[test]
fn the_query_suffices_and_is_at_most_twice_the_need() {
    for (index, (directed, parts)) in models().enumerate() {
        for nodes in [3, 40, 3000] {
            assert_query_fits(&format!("model {index} on {nodes} nodes"), |solver| {
                build(solver, directed, nodes, parts)
            });
        }
    }
}

#[test]
fn the_query_suffices_for_a_sum_on_both_literals_of_one_arc() {
    assert_query_fits("one arc", |solver| {
        let graph = solver.graph(Direction::Directed, 50, &[0], &[0])?;
        let (arc, total) = (solver.arc(graph, 0)?, solver.integer(0, 2)?);
        solver.circuit(graph, Visit::All)?;
        solver.linear([(arc, 1), (!arc, 2)], [(total, -1)], 0, 0)?;
        solver.seal()?;
        Ok(vec![("nodes", 50), ("arcs", 1), ("circuit", 1), ("integer", 1), ("linear", 1), ("terms", 3)])
    });
}

#[test]
fn the_query_fits_sections() {
    for (index, (directed, parts)) in models().enumerate() {
        for (nodes, sections) in [(3, 1), (3, 9), (40, 1), (40, 3)] {
            assert_query_fits(&format!("model {index} on {nodes} nodes in {sections} sections"), |solver| {
                build_in_sections(solver, (directed, nodes), parts, sections)
            });
        }
    }
}

/// The query extrapolates from short lists, and measures each key by itself.
#[test]
fn the_query_suffices_for_any_mixture() {
    for mut dice in seeds(150).map(Dice) {
        let (directed, nodes) = (dice.below(2) == 0, [3, 7, 19, 37, 150, 700][dice.below(6)]);
        let parts = mixture(&mut dice, directed);
        let mut solver = solver();
        let sections = [0, 0, 2][dice.below(3)];
        let counts = build_in_sections(&mut solver, (directed, nodes), &parts, sections).unwrap();
        let (size, used) =
            (buffer_size(counts.clone()).unwrap() as u64, solver.statistic("arena_bytes").unwrap());
        assert!(used < size, "{counts:?}: {size} for {used}");
    }
}

#[test]
fn the_query_fits_each_named_constraint() {
    for named in NAMED {
        for sizes in
            [[0, 0, 1], [1, 0, 9], [3, 0, 1], [3, 40, 9], [40, 0, 1], [40, 3, 3], [40, 40, 1], [150, 0, 1]]
        {
            assert_query_fits(&format!("{} of {sizes:?}", named.0), |solver| {
                build_named(solver, named, sizes)
            });
        }
    }
}

#[test]
fn the_query_fits_the_general_integers() {
    type Post = fn(&mut Solver, &[Integer], Literal) -> Result<Counts, Error>;
    let posts: [(&str, Post); 8] = [
        ("table", |solver, x, _| {
            let cells = Vec::from_iter((0..7 * x.len() as i64).map(|cell| cell % 1000));
            solver.table(x.to_vec(), &cells)?;
            Ok(vec![("table", x.len() as u64), ("table_cells", cells.len() as u64)])
        }),
        ("cumulative", |solver, x, _| {
            solver.cumulative(x.iter().map(|&it| [it; 3]), x[0]).map(|()| vec![("cumulative", 1)])
        }),
        ("maximum", |solver, x, _| solver.maximum(x.to_vec(), x[0]).map(|()| vec![("maximum", 1)])),
        ("product", |solver, x, _| solver.product(x[0], x[0], x[0]).map(|()| vec![("product", 1)])),
        ("affine", |solver, x, _| solver.affine(x[0], 2, 1).map(|_| vec![("affine", 1)])),
        ("equality", |solver, x, _| solver.equality(x[0], 1).map(|_| vec![("equality", 1)])),
        ("compare_iff", |solver, x, on| {
            solver.compare_iff(on, x[0], Relation::Equal, x[0]).map(|()| vec![("compare_iff", 1)])
        }),
        ("linear_iff", |solver, x, on| {
            solver.linear_iff(on, [], x.iter().map(|&it| (it, 1)), 0, 5)?;
            Ok(vec![("linear_iff", 1), ("reified_terms", x.len() as u64)])
        }),
    ];
    for ((name, post), [length, calls]) in
        posts.into_iter().flat_map(|it| [[1, 99], [7, 9], [300, 1]].map(|sizes| (it, sizes)))
    {
        assert_query_fits(&format!("{calls} of {name} on {length}"), |solver| {
            let integers = Result::<Vec<_>, _>::from_iter((0..length).map(|_| solver.integer(0, 999)))?;
            let (on, longest) =
                (solver.boolean()?, ["cumulative.tasks", "maximum.variables"].map(|key| (key, length)));
            let mut counts = [vec![("integer", length), ("boolean", 1)], longest.into()].concat();
            (0..calls).try_for_each(|_| post(solver, &integers, on).map(|own| counts.extend(own)))?;
            solver.seal().map(|()| counts)
        });
    }
}

#[derive(Clone, Copy)]
struct Idle;

impl CustomFilter for Idle {
    fn propagate(&self, _: &mut Scope) -> Result<(), Halted> {
        Ok(())
    }
}

#[test]
fn the_query_fits_the_callers_filters_and_rules() {
    for (calls, each, graphs) in [(1, 1, 0), (300, 0, 0), (300, 1, 1), (3, 500, 0), (1, 0, 300)] {
        let (model, _) = built_to_fit("callbacks", |solver| {
            let (graph, integer) = (solver.graph(Direction::Directed, 2, &[0], &[1])?, solver.integer(0, 1)?);
            let (literal, filter) = (solver.node(graph, 0)?, &Idle as &dyn CustomFilter);
            for _ in 0..calls {
                solver.custom_filter(
                    filter,
                    vec![literal; each],
                    vec![integer; each],
                    vec![graph; graphs],
                )?;
                solver.branching_rule(move |scope| scope.state(literal).map(|_| None))?;
            }
            let counts = [
                ("nodes", 2),
                ("arcs", 1),
                ("integer", 1),
                ("custom_filter", calls),
                ("branching_rule", calls),
            ];
            let watched = [("watched", 2 * calls * each), ("watched_graphs", calls * graphs)];
            solver.seal()?;
            Ok(counts.into_iter().chain(watched).map(|(key, count)| (key, count as u64)).collect())
        });
        refused(model.copy_into(&mut solver()), ErrorKind::BadArgument, "cannot be copied");
    }
}

#[test]
fn the_query_fits_each_named_constraint_under_a_switch() {
    for named in NAMED {
        for sizes in [[1, 0, 9], [3, 40, 1], [40, 3, 3]] {
            assert_query_fits(&format!("{} of {sizes:?}", named.0), |solver| {
                let switch = solver.boolean()?;
                solver.only_if(Some(switch))?;
                let mut counts = build_named(solver, named, sizes)?;
                counts.extend([("only_if", 1), ("boolean", sizes[0] + 1)]);
                Ok(counts)
            });
        }
    }
}

#[test]
fn the_query_fits_many_generated_graphs() {
    assert_query_fits("twenty paths", |solver| {
        let limit = solver.integer(0, 5)?;
        for _ in 0..20 {
            let graph = solver.generate(Generator::PathWithLoops, 30)?;
            let days =
                (0..30).map(|_| solver.integer_with_values(&[0, 1, 2])).collect::<Result<Vec<_>, _>>()?;
            solver.compare_ends(graph, days, Relation::Equal)?;
            solver.characteristic(graph, Characteristic::Components, Relation::AtMost, limit)?;
            solver.characteristic(graph, Characteristic::Arcs, Relation::AtLeast, limit)?;
        }
        let mut counts = vec![("nodes", 30), ("arcs", 59), ("directed", 1), ("integer", 1)];
        counts.extend(["generate", "compare_ends", "ncc", "narc"].map(|key| (key, 20)));
        counts.extend([("integer_with_values", 600), ("values", 1800), ("passed_values", 1800)]);
        solver.seal().map(|()| counts)
    });
}

#[test]
fn the_query_sizes_the_workspace_of_characteristic_bounds() {
    for ((characteristic, key), place) in CHARACTERISTICS.into_iter().zip(0..) {
        for (direction, nodes) in
            [(Direction::Directed, 2), (Direction::Directed, 900), (Direction::Undirected, 900)]
        {
            if direction == Direction::Undirected && place >= 3 {
                continue;
            }
            // A ring, of which all nodes and the first arc are chosen.
            let (tails, heads): (Vec<_>, Vec<_>) = (0..nodes).map(|node| (node, (node + 1) % nodes)).unzip();
            let arcs = Vec::from_iter((0..nodes).map(|arc| (arc == 0).then_some(true)));
            let bounds = |size| {
                let (buffer, chosen) =
                    (&mut vec![MaybeUninit::new(0xA5); size + 1], vec![Some(true); arcs.len()]);
                characteristic_bounds(
                    &mut buffer[1..],
                    characteristic,
                    direction,
                    &chosen,
                    &tails,
                    &heads,
                    &arcs,
                )
            };
            let size = buffer_size([
                ("nodes", nodes.into()),
                ("arcs", nodes.into()),
                (key, 1),
                ("reserve.learning_bytes", 0),
            ])
            .unwrap();
            assert!(
                matches!(bounds(size), Ok(Some(_))) && bounds(size) == bounds(9 * size),
                "{key} on {nodes}"
            );
            assert_eq!(bounds(size / 20).unwrap_err().kind(), ErrorKind::OutOfMemory);
        }
    }
}

#[test]
fn the_query_fits_alldifferent_and_cardinality() {
    for name in ["alldifferent", "alldifferent_domain", "cardinality"] {
        for [length, values, calls] in
            [[0, 1, 1], [1, 1, 99], [3, 40, 9], [9, 9, 99], [40, 40, 1], [3000, 2, 1]]
        {
            for sizes in [0, values].map(|step| [length, values, step, calls]) {
                assert_query_fits(&format!("{name} of {sizes:?}"), |solver| {
                    build_distinct(solver, name, sizes)
                });
            }
        }
    }
    assert_query_fits("repeated integers", |solver| {
        let x = solver.integer(0, 1)?;
        (0..99).try_for_each(|_| solver.alldifferent([x, x], Consistency::Bounds))?;
        solver.seal().map(|()| vec![("integer", 1), ("alldifferent", 99), ("alldifferent.variables", 2)])
    });
}

/// Checks the query on a timetable, with or without room for the complete search, which it then must need.
fn assert_query_fits_timetable(lessons: &Lessons, searches: bool) {
    let [teachers, classes] =
        lessons.people.each_ref().map(|side| side.iter().max().map_or(0, |&last| last + 1));
    let mut counts = vec![
        ("timetable.teachers", teachers.into()),
        ("timetable.classes", classes.into()),
        ("timetable.lessons", lessons.count() as u64),
        ("timetable.unavailable", lessons.away.concat().len() as u64),
    ];
    if searches {
        let mut buffer = vec![MaybeUninit::new(0xA5); buffer_size(counts.clone()).unwrap()];
        assert_eq!(
            lessons.run(&mut Solver::with_buffer(&mut buffer)).0.unwrap_err().kind(),
            ErrorKind::OutOfMemory
        );
        counts.push(("timetable.search_hours", lessons.most_hours.into()));
        counts.push(("timetable.rooms", (lessons.rooms < teachers.min(classes)).into()));
        let without_pairs = buffer_size(counts.clone()).unwrap();
        let pairs: std::collections::BTreeSet<_> = lessons.people[0].iter().zip(&lessons.people[1]).collect();
        counts.push(("timetable.pairs", pairs.len() as u64));
        assert!(buffer_size(counts.clone()).unwrap() <= without_pairs);
    }
    let (used_up, _) = built_to_fit(&format!("{counts:?}"), |solver| {
        lessons.run(solver).0?;
        assert_eq!(has_searched(solver), searches, "{counts:?}");
        Ok(counts.clone())
    });
    refused(used_up.copy_into(&mut solver()), ErrorKind::WrongPhase, "used up");
}

#[test]
fn the_query_fits_timetables() {
    for [teachers, classes, count] in [[1, 1, 30], [5, 7, 30], [30, 1, 300], [40, 33, 3000], [900, 900, 900]]
    {
        let mut lessons = Lessons::new((0..count).map(|lesson| (lesson % teachers, lesson % classes)));
        for rooms in [1, u32::MAX] {
            assert_query_fits_timetable(&Lessons { rooms, ..lessons.clone() }, false);
        }
        lessons.away[0].extend((0..count).map(|hour| [0, 2 * count + hour]));
        for rooms in [1, u32::MAX] {
            assert_query_fits_timetable(&Lessons { rooms, ..lessons.clone() }, false);
        }
    }
    for [teachers, classes, count, hours] in
        [[1, 1, 0, 2], [1, 1, 20, 21], [5, 7, 30, 8], [12, 1, 12, 13], [90, 90, 90, 3]]
    {
        let lessons = Lessons::new((0..count).map(|lesson| (lesson % teachers, lesson % classes)));
        assert_query_fits_timetable(&Lessons { most_hours: hours, ..lessons.with_rivals(hours) }, true);
    }
}
