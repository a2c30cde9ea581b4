//! Long steps poll the stop callback, and a search that it stops again and again is the search that it never stops.

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use secateur::{
    Characteristic, Consistency, Degree, Effort, Error, Fact, Graph, Integer, Literal, Outcome, Relation,
    School, Solver, Visit,
};

use crate::graphs::{board, grid, planted};
use crate::harness::{Dice, seeds, solver};

/// Enough for the bounds on costs to count as large.
const NODES: u32 = 2500;
/// A search is followed for so much work.
const WORK: u64 = 1 << 24;

type Built = Result<Option<Integer>, Error>;
/// Posts a model, and returns its objective.
type Build = fn(&mut Solver) -> Built;

fn weigh(solver: &mut Solver, graph: Graph, arcs: usize, least: i64) -> Result<Integer, Error> {
    let mut dice = Dice(least as u64);
    solver.weight(graph, &Vec::from_iter((0..arcs).map(|_| least + dice.below(100) as i64)))
}

/// A random graph with a Hamiltonian path, and the length of its arcs.
fn network(solver: &mut Solver, directed: bool) -> Result<(Graph, Option<Integer>), Error> {
    let graph = planted(directed, NODES, 4, 1).post(solver)?;
    Ok((graph, Some(weigh(solver, graph, 4 * NODES as usize, 1)?)))
}

fn require(solver: &mut Solver, graph: Graph, step: usize) -> Result<(), Error> {
    (0..NODES).step_by(step).try_for_each(|node| solver.clause([solver.node(graph, node)?.into()]))
}

fn binary_tree(solver: &mut Solver, directed: bool) -> Built {
    let mut plain = planted(directed, NODES, 4, 1);
    plain.arcs.push((NODES - 1, NODES - 1));
    let (graph, one) = (plain.post(solver)?, solver.integer(1, 1)?);
    solver.tree(graph, one)?;
    solver.degree_limits(graph, Degree::Children, &[0], &[2])?;
    weigh(solver, graph, plain.arcs.len(), 1).map(Some)
}

fn tour(solver: &mut Solver, directed: bool) -> Built {
    let plain = board(directed, NODES.isqrt(), &[(0, 1), (1, 0), (1, 1), (1, -1)]);
    let graph = plain.post(solver)?;
    solver.circuit(graph, Visit::All)?;
    weigh(solver, graph, plain.arcs.len(), 1).map(Some)
}

const MODELS: &[(&str, Build)] = &[
    ("a level that takes long to undo", |solver| {
        let plain = planted(true, 8 * NODES, 4, 1);
        let graph = plain.post(solver)?;
        solver.path(graph, Visit::All, &[0], &[plain.nodes - 1])?;
        weigh(solver, graph, plain.arcs.len(), 1).map(Some)
    }),
    ("directed tree", |solver| binary_tree(solver, true)),
    ("undirected tree", |solver| binary_tree(solver, false)),
    ("directed tour", |solver| tour(solver, true)),
    ("undirected tour", |solver| tour(solver, false)),
    ("spanning tree with a side row", |solver| {
        let (graph, length) = network(solver, false)?;
        let toll = weigh(solver, graph, 4 * NODES as usize, 2)?;
        solver.spanning_tree(graph)?;
        solver.degree_limits(graph, Degree::Total, &[1], &[3])?;
        solver.linear([], [(toll, 1)], 0, 40 * i64::from(NODES)).map(|()| length)
    }),
    ("path with two weights", |solver| {
        let (graph, length) = network(solver, true)?;
        let toll = weigh(solver, graph, 4 * NODES as usize, 2)?;
        solver.path(graph, Visit::Chosen, &[0], &[NODES - 1])?;
        require(solver, graph, 600)?;
        solver.linear([], [(toll, 1)], 0, 1200).map(|()| length)
    }),
    ("Steiner tree", |solver| {
        let (graph, length) = network(solver, false)?;
        solver.steiner_tree(graph)?;
        require(solver, graph, 13).map(|()| length)
    }),
    ("prizes within a budget", |solver| {
        let ((graph, length), won) = (network(solver, false)?, solver.integer(-i64::from(NODES), 0)?);
        let prizes = (0..NODES).step_by(3).map(|node| Ok((solver.node(graph, node)?, 1)));
        solver.linear(prizes.collect::<Result<Vec<_>, Error>>()?, [(won, 1)], 0, 0)?;
        solver.clause(length.map(|length| Fact::AtMost(length, 5000)))?;
        solver.steiner_tree(graph).map(|()| Some(won))
    }),
    ("tree with loads", |solver| {
        let mut plain = planted(true, NODES / 4, 4, 1);
        plain.arcs.extend((0..plain.nodes).map(|node| (node, node)));
        let (graph, trees) = (plain.post(solver)?, solver.integer(1, 100)?);
        let loads = (0..plain.nodes).map(|_| solver.integer(0, 12)).collect::<Result<Vec<_>, _>>()?;
        solver.tree(graph, trees)?;
        solver.subtree_loads(graph, &[1], loads)?;
        weigh(solver, graph, plain.arcs.len(), 1).map(Some)
    }),
    ("strong subgraph", |solver| {
        let plain = grid(true, NODES.isqrt());
        let graph = plain.post(solver)?;
        solver.strongly_connected(graph)?;
        require(solver, graph, 13)?;
        weigh(solver, graph, plain.arcs.len(), -5).map(Some)
    }),
    ("fewest arcs", |solver| {
        let (graph, arcs) = (planted(true, NODES, 4, 1).post(solver)?, solver.integer(0, NODES.into())?);
        require(solver, graph, 1)?;
        solver.characteristic(graph, Characteristic::Arcs, Relation::Equal, arcs).map(|()| Some(arcs))
    }),
    ("disjoint paths", |solver| {
        let graph = grid(false, NODES.isqrt()).post(solver)?;
        solver.paths(graph, &[0, 4, 8], &[NODES - 9, NODES - 5, NODES - 1], &[1]).map(|_| None)
    }),
    ("Hamiltonian path by learning", |solver| {
        solver.set_option("search.proposals", 0)?;
        solver.set_option("search.learning", 2)?;
        let graph = planted(true, NODES, 3, 1).post(solver)?;
        solver.path(graph, Visit::All, &[0], &[NODES - 1]).map(|_| None)
    }),
    ("alldifferent", |solver| {
        let (mut dice, count) = (Dice(1), 4 * NODES as usize);
        let mut integer = |own| {
            let values = std::collections::BTreeSet::from([own, dice.below(count), dice.below(count)]);
            solver.integer_with_values(&Vec::from_iter(values.into_iter().map(|value| value as i64)))
        };
        let integers = (0..count).map(&mut integer).collect::<Result<Vec<_>, _>>()?;
        solver.alldifferent(integers, Consistency::Domain).map(|()| None)
    }),
];

fn sealed<'a>(build: Build, stop: Option<&'a (dyn Fn() -> bool + Sync)>) -> (Solver<'a>, Option<Integer>) {
    let mut solver = solver();
    let objective = build(&mut solver).unwrap();
    solver.seal().unwrap();
    // What a search does not finish at the root it finishes at its base, which is another search.
    solver.propagate(Effort::Cheap).unwrap();
    solver.set_stop_callback(stop);
    (solver, objective)
}

fn start(solver: &mut Solver, objective: Option<Integer>) -> Outcome {
    match objective {
        Some(objective) => solver.minimize(objective, []).unwrap(),
        None => solver.solve([]).unwrap(),
    }
}

fn work(solver: &Solver) -> u64 {
    solver.statistic("work").unwrap()
}

fn literals(solver: &Solver) -> impl Iterator<Item = Literal> {
    (1..=solver.statistic("booleans").unwrap() as i32).filter_map(Literal::from_dimacs)
}

/// Says to stop at one poll in so many, but not regularly.
fn now_and_then(odds: u64) -> impl Fn() -> bool + Sync {
    let polls = AtomicU64::new(0);
    move || (polls.fetch_add(1, Relaxed).wrapping_mul(0x9E37_79B9_7F4A_7C15) >> 32).is_multiple_of(odds)
}

#[test]
fn a_search_in_slices_is_the_whole_search() {
    let mut given_up = 0;
    for ((place, &(name, build)), seed) in
        seeds(1).flat_map(|seed| (0..).zip(MODELS).map(move |model| (model, seed)))
    {
        // The later models have the shorter steps.
        let (name, stop) = (
            format!("{name}, seed {seed}"),
            now_and_then(1 + Dice(seed + place).below(64) as u64 / (1 + place)),
        );
        let (mut sliced, objective) = sealed(build, Some(&stop));
        let mut outcome = start(&mut sliced, objective);
        while outcome == Outcome::Stopped && work(&sliced) < WORK {
            let before = work(&sliced);
            outcome = sliced.resume().unwrap();
            given_up += u32::from(work(&sliced) == before);
        }

        // A budget ends both at the same place.
        if outcome == Outcome::Stopped {
            sliced.set_stop_callback(None);
            sliced.set_option("budget.work", 1).unwrap();
            outcome = sliced.resume().unwrap();
        }
        let mut whole = sealed(build, None).0;
        let budget = work(&sliced) - work(&whole) + u64::from(outcome != Outcome::Stopped);
        whole.set_option("budget.work", budget).unwrap();
        assert_eq!(start(&mut whole, objective), outcome, "{name}");
        let [whole, sliced] = [whole, sliced].map(|solver| {
            let counts =
                ["work", "decisions", "failures", "solutions", "learnt"].map(|key| solver.statistic(key));
            let solution = Vec::from_iter(literals(&solver).map(|literal| solver.is_true(literal).ok()));
            ((counts, solver.lower_bound()), solution)
        });
        assert_eq!(whole.0, sliced.0, "{name}");
        assert!(whole.1 == sliced.1, "{name}: the solutions differ");
    }
    assert!(given_up > 100, "only {given_up} steps are given up");
}

#[test]
fn propagation_in_slices_reaches_the_same_fixpoint() {
    let always = || true;
    let tree: Build = |solver| {
        let (graph, length) = network(solver, false)?;
        solver.spanning_tree(graph).map(|()| length)
    };
    // The last models have no multipliers, so their fixpoint is unique.
    for &(name, build) in MODELS.iter().rev().take(3).chain(&[("spanning tree", tree)]) {
        let [whole, sliced] = [None, Some(&always as _)].map(|stop| {
            let (mut solver, objective) = sealed(build, stop);
            let settle = |solver: &mut Solver| {
                let mut outcomes = std::iter::repeat_with(|| solver.propagate(Effort::Full).unwrap());
                assert_eq!(outcomes.find(|&outcome| outcome != Outcome::Stopped), Some(Outcome::Consistent));
            };
            settle(&mut solver);
            solver.push().unwrap();
            let limit = objective.map(|total| Fact::AtMost(total, solver.bounds(total).unwrap().0 + 5));
            solver.assign(limit).unwrap();
            settle(&mut solver);
            Vec::from_iter(literals(&solver).map(|literal| solver.state(literal).unwrap()))
        });
        assert!(whole == sliced, "{name}");
    }
}

#[test]
fn long_steps_poll_as_they_work() {
    for &(name, build) in MODELS {
        let polls = AtomicU64::new(0);
        let count = || polls.fetch_add(1, Relaxed) == u64::MAX;
        let (mut solver, objective) = sealed(build, Some(&count));
        solver.set_option("budget.work", WORK / 4).unwrap();
        start(&mut solver, objective);
        let each = work(&solver) / polls.load(Relaxed);
        assert!(each < 1 << 18, "{name}: a poll for each {each} of work");
    }
}

#[test]
fn a_large_timetable_stops_before_it_is_coloured() {
    let (mut dice, always) = (Dice(1), || true);
    let [teachers, classes] = [(); 2].map(|()| Vec::from_iter((0..40_000).map(|_| dice.below(1000) as u32)));
    for away in [&[][..], &[[0, 0]]] {
        let mut solver = solver();
        solver.set_stop_callback(Some(&always));
        let outcome =
            solver.timetable(&School::new(&teachers, &classes).teachers_away(away), &mut [0; 40_000]);
        assert_eq!((outcome, solver.has_solution()), (Ok(Outcome::Stopped), false));
    }
}
