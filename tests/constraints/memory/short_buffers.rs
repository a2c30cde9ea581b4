//! With too little memory, a call gives its usual answer or says so, and leaves nothing behind.

use std::fmt::Debug;
use std::mem::MaybeUninit;

use secateur::{
    Consistency, Direction, Error, ErrorKind, Graph, Integer, Literal, Outcome, Solver, alldifferent_bounds,
    balance_colours, buffer_size, characteristic_bounds, colour_bipartite, colour_simple,
};

use super::Counts;
use super::graph_models::{CHARACTERISTICS, build, models};
use super::list_models::{NAMED, build_distinct, build_named};
use crate::harness::{refused, solution_count, solver};
use crate::timetables::Lessons;

/// Runs a job in dirty buffers of so many sizes up to `enough`, at odd places.
fn sweep<T: PartialEq + Debug>(
    name: &str,
    [enough, sizes]: [usize; 2],
    expected: &T,
    job: impl Fn(&mut [MaybeUninit<u8>]) -> Result<T, Error>,
) {
    let mut buffer = vec![MaybeUninit::new(0xFF); enough];
    for size in (0..=enough).rev().step_by((enough / sizes) | 1) {
        match job(&mut buffer[enough - size..]) {
            Ok(answer) => assert_eq!(&answer, expected, "{name} in {size} bytes"),
            Err(error) => {
                assert!(error.kind() == ErrorKind::OutOfMemory && size < enough, "{name} in {size}: {error}")
            }
        }
    }
}

/// The same for a job of a solver, in a buffer and under a cap. A long job gets fewer sizes. Returns what it takes unasked.
fn sweep_solver<T: PartialEq + Debug>(name: &str, job: impl Fn(&mut Solver) -> Result<T, Error>) -> usize {
    let mut unlimited = solver();
    let expected = job(&mut unlimited).unwrap();
    let [used, work] = ["arena_bytes", "work"].map(|key| unlimited.statistic(key).unwrap() as usize);
    sweep(name, [used + 16, (200_000 / (1 + work)).clamp(6, 100)], &expected, |buffer| {
        match job(&mut Solver::with_allocator(&std::alloc::System, buffer.len())) {
            Ok(answer) => assert_eq!(answer, expected, "{name} under a cap of {}", buffer.len()),
            Err(error) => assert_eq!(error.kind(), ErrorKind::OutOfMemory, "{name}"),
        }
        job(&mut Solver::with_buffer(buffer))
    });
    used
}

/// Sweeps a model's count of solutions and the minima of its first integers. Its reserves must shrink to fit.
fn sweep_model(name: &str, build: impl Fn(&mut Solver) -> Result<Counts, Error>) {
    let used = sweep_solver(name, |solver| {
        build(solver)?;
        solver.solve([])?;
        solver.count([])?;
        let (count, mut minima) = (solver.statistic("solutions")?, Vec::new());
        for integer in (0..3).map(Integer::from_index) {
            if solver.bounds(integer).is_ok() {
                minima.push((solver.minimize(integer, [])?, solver.value(integer).ok()));
            }
        }
        Ok((count, minima))
    });
    let buffer = &mut vec![MaybeUninit::uninit(); used - 1000];
    assert!(build(&mut Solver::with_buffer(buffer)).is_ok(), "{name} does not shrink");
}

#[test]
fn every_buffer_size_gives_a_graph_model_its_answers_or_is_short() {
    for (index, (directed, parts)) in models().enumerate() {
        sweep_model(&format!("model {index}"), |solver| build(solver, directed, 3, parts));
    }
}

#[test]
fn every_buffer_size_gives_a_model_of_lists_its_answers_or_is_short() {
    for named in NAMED {
        for values in [0, 3] {
            sweep_model(named.0, |solver| build_named(solver, named, [2, values, 1]));
        }
    }
    for name in ["alldifferent", "alldifferent_domain", "cardinality"] {
        sweep_model(name, |solver| build_distinct(solver, name, [3, 3, 1, 1]));
    }
}

#[test]
fn every_buffer_size_gives_a_timetable_its_hours_or_is_short() {
    let plain = Lessons::new((0..12).map(|lesson| (lesson % 3, lesson % 4)));
    let hard = Lessons { most_hours: 6, ..plain.clone().with_rivals(5) };
    for lessons in [Lessons { rooms: 2, ..plain.clone() }, plain, Lessons { rooms: 3, ..hard.clone() }, hard]
    {
        sweep_solver("a timetable", |solver| {
            let (outcome, best) = lessons.run(solver);
            Ok((outcome?, best.map(|(hours, _)| hours)))
        });
    }
}

#[test]
fn every_workspace_gives_a_plain_function_its_answer_or_is_short() {
    fn sweep_plain<T: PartialEq + Debug>(
        counts: &[(&str, u64)],
        job: impl Fn(&mut [MaybeUninit<u8>]) -> Result<T, Error>,
    ) {
        let size = buffer_size(counts.iter().copied()).unwrap();
        let expected = job(&mut vec![MaybeUninit::new(0); 9 * size]).unwrap();
        sweep(&format!("{counts:?}"), [size, 400], &expected, job);
    }
    let (tails, heads): (Vec<_>, Vec<_>) = (0..12).map(|edge| (edge / 4, 3 + edge % 4)).unzip();
    let graph = [("colouring.nodes", 7), ("colouring.edges", 12)];
    for colour in [colour_bipartite, colour_simple] {
        sweep_plain(&graph, |workspace| {
            let mut colours = [0; 12];
            colour(workspace, 7, &tails, &heads, &mut colours).map(|count| (count, colours))
        });
    }
    sweep_plain(&graph, |workspace| {
        let mut colours = [0, 1, 2, 3, 1, 2, 3, 0, 2, 3, 0, 1];
        balance_colours(workspace, 7, &tails, &heads, &mut colours, 6).map(|()| colours)
    });
    sweep_plain(&[("alldifferent_bounds.intervals", 4)], |workspace| {
        let (mut min, mut max) = ([1, 1, 1, 2], [2, 2, 4, 9]);
        alldifferent_bounds(workspace, &mut min, &mut max).map(|overfull| (overfull, min, max))
    });
    for (characteristic, key) in CHARACTERISTICS {
        sweep_plain(&[("nodes", 7), ("arcs", 12), (key, 1)], |workspace| {
            characteristic_bounds(
                workspace,
                characteristic,
                Direction::Directed,
                &[Some(true); 7],
                &tails,
                &heads,
                &[None; 12],
            )
        });
    }
}

/// The other tests of these functions show that the size suffices.
#[test]
fn half_the_workspace_of_the_query_is_too_little_for_intervals_and_colourings() {
    let half = |counts: &[(&str, u64)]| {
        vec![MaybeUninit::uninit(); buffer_size(counts.iter().copied()).unwrap() / 2]
    };
    let (tails, heads): (Vec<_>, Vec<_>) = (0..900).map(|edge| (edge / 30, 30 + edge % 30)).unzip();
    let colours = &mut Vec::from_iter(0..900);
    let graph = [("colouring.nodes", 60), ("colouring.edges", 900), ("colouring.colours", 90_000)];
    for result in [
        alldifferent_bounds(
            &mut half(&[("alldifferent_bounds.intervals", 900)]),
            &mut [0; 900],
            &mut [900; 900],
        )
        .map(drop),
        colour_bipartite(&mut half(&graph[..2]), 60, &tails, &heads, colours).map(drop),
        colour_simple(&mut half(&graph[..2]), 60, &tails, &heads, colours).map(drop),
        balance_colours(&mut half(&graph), 60, &tails, &heads, colours, 90_000),
    ] {
        refused(result, ErrorKind::OutOfMemory, "bytes that suffice");
    }
}

#[test]
fn a_named_constraint_that_runs_out_of_memory_leaves_nothing() {
    for named in NAMED {
        let mut refusals = 0;
        for size in (512..6000).step_by(48) {
            let mut buffer = vec![MaybeUninit::uninit(); size];
            let mut solver = Solver::with_buffer(&mut buffer);
            let (x, literal) = (solver.integer(0, 2).unwrap(), solver.boolean().unwrap());
            let Err(error) = named.2(&mut solver, vec![x; 3], [x; 2], &[literal; 3]) else { continue };
            assert_eq!(error.kind(), ErrorKind::OutOfMemory);
            assert_eq!(solver.boolean().map(Literal::to_dimacs), Ok(2));
            assert!(
                solver.bounds(Integer::from_index(1)).is_err()
                    && solver.arc_count(Graph::from_index(0)).is_err()
            );
            refusals += 1;
        }
        assert!(refusals > 5 || named.0 == "element", "{}", named.0);
    }
}

#[test]
fn a_call_for_distinct_values_that_runs_out_of_memory_leaves_nothing() {
    for consistency in [Consistency::Bounds, Consistency::Domain] {
        let mut refusals = 0;
        for size in (1200..4000).step_by(16) {
            let mut buffer = vec![MaybeUninit::new(0xFF); 9 * size];
            let mut solver = Solver::with_buffer(&mut buffer);
            let x = solver.integer_with_values(&[1, 2]).unwrap();
            let Err(error) = solver.alldifferent(vec![x; 3000], consistency) else { continue };
            assert_eq!(error.kind(), ErrorKind::OutOfMemory);
            if solver.seal().is_ok() && solver.count([]).is_ok() {
                assert_eq!(solver.statistic("solutions"), Ok(2));
                refusals += 1;
            }
        }
        assert!(refusals > 5);
    }
}

#[test]
fn a_model_that_cannot_be_sealed_can_be_with_a_smaller_reserve() {
    let mut buffer = vec![MaybeUninit::uninit(); 4000];
    let mut solver = Solver::with_buffer(&mut buffer);
    let x = solver.integer(3, 9).unwrap();
    assert_eq!(
        solver.integer_with_values(&Vec::from_iter(0..999)).unwrap_err().kind(),
        ErrorKind::OutOfMemory
    );
    solver.set_option("reserve.levels", 100_000).unwrap();
    assert_eq!(solver.seal().unwrap_err().kind(), ErrorKind::OutOfMemory);
    solver.set_option("reserve.levels", 10).unwrap();
    solver.seal().unwrap();
    assert_eq!(solution_count(&mut solver), 7);
    assert_eq!((solver.minimize(x, []), solver.value(x)), (Ok(Outcome::Optimal), Ok(3)));
}
