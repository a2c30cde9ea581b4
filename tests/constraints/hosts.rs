//! What a host takes over: that each family of cuts comes out, the rules, traced reasons, and changed weights.

use std::alloc::System;
use std::mem::MaybeUninit;

use secateur::{
    Characteristic, Direction, Effort, Error, ErrorKind, Fact, Graph, Growth, Integer, Outcome, Relation,
    Solver, Visit, buffer_size,
};

use crate::harness::rows::{Kept, cuts, literal};
use crate::harness::{Dice, seeds, solver};

fn clique(solver: &mut Solver, direction: Direction, nodes: u32) -> (Graph, Vec<[u32; 2]>) {
    let pairs = (0..nodes).flat_map(|a| (0..nodes).map(move |b| [a, b]));
    let ends = Vec::from_iter(pairs.filter(|[a, b]| a < b || a > b && direction == Direction::Directed));
    let [tails, heads] = [0, 1].map(|end| Vec::from_iter(ends.iter().map(|it| it[end])));
    (solver.graph(direction, nodes, &tails, &heads).unwrap(), ends)
}

/// Checks that a point on a clique's arcs, which keeps the rules, is cut off, and that no solution is. It returns the rows.
fn cut_off(
    (direction, nodes): (Direction, u32),
    post: impl Fn(&mut Solver, Graph, &[[u32; 2]]) -> Result<(), Error>,
    values: &[([u32; 2], f64)],
) -> Vec<Kept> {
    let mut solver = solver();
    solver.set_option("reserve.separation", 1).unwrap();
    let (graph, ends) = clique(&mut solver, direction, nodes);
    post(&mut solver, graph, &ends).unwrap();
    solver.seal().unwrap();
    let value = |ends| values.iter().find(|it| it.0 == ends).map_or(0.0, |it| it.1);
    let point = Vec::from_iter((0..nodes).map(|_| None).chain(ends.iter().map(|&it| Some(value(it)))));
    let rows = cuts(&mut solver, &point, 100);
    assert!(rows.iter().any(|row| !row.terms.is_empty()));

    let mut outcome = solver.solve([]);
    assert_eq!(outcome, Ok(Outcome::Feasible));
    for _ in 0..5000 {
        if outcome == Ok(Outcome::Feasible) {
            let values =
                Vec::from_iter((0..point.len()).map(|it| solver.is_true(literal(it)).unwrap().into()));
            assert!(rows.iter().all(|row| row.holds(&values)));
            outcome = solver.next_solution();
        }
    }
    rows
}

/// Two triangles of halves, and three whole edges between them. No subtour row cuts that off.
const PRISM: [([u32; 2], f64); 9] = [
    ([0, 1], 0.5),
    ([1, 2], 0.5),
    ([0, 2], 0.5),
    ([3, 4], 0.5),
    ([4, 5], 0.5),
    ([3, 5], 0.5),
    ([0, 3], 1.0),
    ([1, 4], 1.0),
    ([2, 5], 1.0),
];

#[test]
fn a_comb_comes_out_without_an_objective() {
    let circuit = |solver: &mut Solver, graph, _: &_| solver.circuit(graph, Visit::All);
    cut_off((Direction::Undirected, 6), circuit, &PRISM);
    let both_ways = PRISM.map(|([a, b], value)| [([a, b], value / 2.0), ([b, a], value / 2.0)]);
    cut_off((Direction::Directed, 6), circuit, both_ways.as_flattened());
}

#[test]
fn a_subtour_of_a_clique_is_written_on_the_edges_within_it() {
    let rings = [[0, 1], [1, 2], [0, 2], [3, 4], [4, 5], [5, 6], [6, 7], [3, 7]].map(|ends| (ends, 1.0));
    let rows =
        cut_off((Direction::Undirected, 8), |solver, graph, _| solver.circuit(graph, Visit::All), &rings);
    assert_eq!((&rows[0].terms[..], rows[0].limits[0]), (&[(8, -1), (9, -1), (15, -1)][..], -2));
}

#[test]
fn a_capacity_cut_is_on_the_edges_when_the_host_lacks_their_directions() {
    let routes = |solver: &mut Solver, graph, _: &_| {
        let count = solver.integer(1, 3)?;
        solver.routes(graph, Visit::All, 0, count)?;
        let loads = (0..6).map(|node| solver.integer(0, 3 * node.min(1))).collect::<Result<Vec<_>, _>>()?;
        solver.accumulate(graph, Growth::AtLeast, &[1], loads)
    };
    // The mean of two routes, each through all five stops.
    let [first, second] = [[[0, 1], [4, 5], [3, 4], [0, 5]], [[0, 1], [4, 5], [3, 5], [0, 4]]];
    let value = |ends| [first, second].as_flattened().iter().filter(|&&it| it == ends).count() as f64 / 2.0;
    let halves = [first, second].concat().into_iter().map(|ends| (ends, value(ends)));
    cut_off(
        (Direction::Undirected, 6),
        routes,
        &Vec::from_iter(halves.chain([([1, 2], 1.0), ([2, 3], 1.0)])),
    );
}

#[test]
fn a_tree_is_cut_where_a_set_has_too_many_edges() {
    // Each cut has a whole edge's worth, so only the edges within the triangle give it away.
    let values = [([0, 1], 0.8), ([1, 2], 0.8), ([0, 2], 0.8), ([2, 3], 0.55), ([3, 4], 0.5), ([0, 4], 0.55)];
    cut_off((Direction::Undirected, 5), |solver, graph, _| solver.spanning_tree(graph), &values);
    let steiner = |solver: &mut Solver, graph, _: &_| {
        (0..5).try_for_each(|node| solver.clause([literal(node).into()]))?;
        solver.steiner_tree(graph)
    };
    cut_off((Direction::Undirected, 5), steiner, &values);
}

#[test]
fn a_set_that_too_little_enters_or_leaves_is_cut_off() {
    let inner = [[0, 1], [1, 0], [2, 3], [3, 2]].map(|ends| (ends, 1.0));
    for [onward, back] in [[0.5, 1.0], [1.0, 0.5]] {
        let strong = |solver: &mut Solver, graph, _: &_| {
            (0..4).try_for_each(|node| solver.clause([literal(node).into()]))?;
            solver.strongly_connected(graph)
        };
        cut_off(
            (Direction::Directed, 4),
            strong,
            &[&inner[..], &[([1, 2], onward), ([3, 0], back)]].concat(),
        );
    }
}

/// The triangles hang together in pairs. A flow finds one of each pair, and the clusters find the other too.
#[test]
fn each_subtour_but_the_anchors_comes_out_at_once() {
    let sides = [0, 3, 6, 9].map(|a| [([a, a + 1], 1.0), ([a + 1, a + 2], 1.0), ([a, a + 2], 0.8)]);
    let links = [[0, 3], [2, 5], [6, 9], [8, 11]].map(|ends| (ends, 0.2));
    let circuit = |solver: &mut Solver, graph, _: &_| solver.circuit(graph, Visit::All);
    let rows = cut_off((Direction::Undirected, 12), circuit, &[sides.as_flattened(), &links].concat());
    assert!(rows.iter().filter(|row| row.terms.len() == 3).count() >= 3, "{rows:?}");
}

#[test]
fn a_late_path_is_cut_off() {
    let windows = |solver: &mut Solver, graph, _: &_| {
        solver.path(graph, Visit::All, &[0], &[4])?;
        let times = [0, 3, 2, 3, 9].map(|latest| solver.integer(0, latest).unwrap());
        solver.accumulate(graph, Growth::AtLeast, &[1], times)
    };
    let arcs = [[0, 1], [1, 3], [3, 2], [2, 4]].map(|it| (it, 0.9));
    let others = [[0, 2], [2, 1], [1, 3], [3, 4]].map(|it| (it, 0.1));
    cut_off((Direction::Directed, 5), windows, &[&[([1, 3], 1.0)], &arcs[..], &others].concat());
}

#[test]
fn separation_fits_the_buffer_of_the_size_query_and_bears_a_dense_point() {
    let counts = [("nodes", 24), ("arcs", 276), ("undirected", 1), ("circuit", 1), ("reserve.separation", 1)];
    let mut buffer = vec![MaybeUninit::uninit(); buffer_size(counts).unwrap()];
    let mut solver = Solver::with_buffer(&mut buffer);
    solver.set_option("reserve.separation", 1).unwrap();
    let (graph, ends) = clique(&mut solver, Direction::Undirected, 24);
    solver.circuit(graph, Visit::All).unwrap();
    solver.seal().unwrap();
    let value = |&[a, b]: &[u32; 2]| Some(if a / 12 == b / 12 { (2.0 - 12e-4) / 11.0 } else { 1e-4 });
    let point = Vec::from_iter([None; 24].into_iter().chain(ends.iter().map(value)));
    assert!(cuts(&mut solver, &point, 100).iter().any(|row| row.terms.len() == 66));
    let even = Vec::from_iter(point.iter().map(|value| value.map(|_| 2.0 / 23.0)));
    assert!(cuts(&mut solver, &even, 100).is_empty());
}

#[test]
fn a_graph_too_large_for_the_linear_program_is_separated() {
    // Two rings, and a rung at each place.
    const RING: u32 = 2100;
    let rings = (0..2 * RING).map(|node| (node, node / RING * RING + (node + 1) % RING));
    let (tails, heads): (Vec<_>, Vec<_>) = rings.chain((0..RING).map(|node| (node, RING + node))).unzip();
    let mut solver = solver();
    solver.set_option("reserve.separation", 1).unwrap();
    let prism = solver.graph(Direction::Undirected, 2 * RING, &tails, &heads).unwrap();
    solver.circuit(prism, Visit::All).unwrap();
    solver.seal().unwrap();
    let values = [None, None, Some(1.0 - 1e-4), Some(1.0 - 1e-4), Some(2e-4)];
    let point = Vec::from_iter(values.into_iter().flat_map(|value| [value; RING as usize]));
    assert!(cuts(&mut solver, &point, 10).iter().any(|row| row.terms.len() == RING as usize));
}

#[test]
fn the_rules_of_a_circuit_are_its_degrees_and_ends() {
    let mut solver = solver();
    let (graph, _) = clique(&mut solver, Direction::Undirected, 5);
    solver.circuit(graph, Visit::Chosen).unwrap();
    solver.seal().unwrap();
    let mut rows = Vec::new();
    solver.rules(|row| rows.push(Kept::of(row))).unwrap();
    assert_eq!(rows.len(), 2 * 10 + 5);
    assert_eq!(
        (&rows[20].terms[..], rows[20].limits),
        (&[(0, -2), (5, 1), (6, 1), (7, 1), (8, 1)][..], [0, 0])
    );

    solver.assign((0..5).map(|node| literal(node).into())).unwrap();
    let counts = [4, 3].map(|most| {
        let mut clauses = 0;
        solver.rule_clauses(most, |item| clauses += usize::from(item.is_none())).unwrap();
        clauses
    });
    assert_eq!(counts, [5 + 5 * (4 + 4), 5]);
}

#[test]
fn a_trace_stops_at_what_the_host_has_assigned_too() {
    let mut solver = solver();
    let [a, b, c] = [(); 3].map(|()| solver.boolean().unwrap());
    let x = solver.integer(0, 9).unwrap();
    solver.clause([(!a).into(), b.into()]).unwrap();
    solver.clause([(!b).into(), Fact::AtLeast(x, 5)]).unwrap();
    solver.clause([Fact::AtMost(x, 4), c.into()]).unwrap();
    solver.seal().unwrap();
    for (adopts, pushes, expected) in [(true, false, b), (false, false, a), (true, true, a)] {
        solver.push().unwrap();
        solver.assign([a.into()]).unwrap();
        solver.propagate(Effort::Full).unwrap();
        pushes.then(|| solver.push().unwrap());
        solver.assign(adopts.then_some(b.into())).unwrap();
        let mut reason = Vec::new();
        solver.trace(c.into(), |fact| reason.push(fact)).unwrap();
        solver.assign([(!c).into()]).unwrap();
        solver.trace_conflict(|fact| reason.push(fact)).unwrap();
        assert_eq!(reason, [expected, expected, !c].map(Fact::from));
        solver.pop_to(0).unwrap();
    }
}

#[test]
fn suggestions_lead_round_a_knights_tour_without_a_failure() {
    let is_move = |&[a, b]: &[u32; 2]| a < b && (a / 12).abs_diff(b / 12) * (a % 12).abs_diff(b % 12) == 2;
    let moves = (0..144 * 144).map(|pair| [pair / 144, pair % 144]).filter(is_move);
    let (tails, heads): (Vec<_>, Vec<_>) = moves.map(|[a, b]| (a, b)).unzip();
    let mut solver = solver();
    let board = solver.graph(Direction::Undirected, 144, &tails, &heads).unwrap();
    solver.circuit(board, Visit::All).unwrap();
    solver.seal().unwrap();
    while let Some(literal) = solver.suggest().unwrap() {
        solver.push().unwrap();
        solver.assign([literal.into()]).unwrap();
    }
    assert_eq!(solver.check([]), Ok(Outcome::Feasible));
}

/// A model of some shape, with a limit on the total in some, and in some the weight in a section.
fn weighed(solver: &mut Solver, shape: u64, weights: &[i64]) -> Result<(Graph, Integer), Error> {
    let (graph, _) = clique(solver, Direction::Undirected, 7);
    match shape % 4 {
        0 => solver.circuit(graph, Visit::All)?,
        1 => solver.path(graph, Visit::Chosen, &[0], &[6]).map(drop)?,
        2 => solver.spanning_tree(graph)?,
        _ => solver.steiner_tree(graph)?,
    }
    if shape.is_multiple_of(5) {
        let switch = solver.boolean()?;
        solver.clause([switch.into()])?;
        solver.only_if(Some(switch))?;
    }
    let total = solver.weight(graph, weights)?;
    solver.only_if(None)?;
    shape.is_multiple_of(3).then(|| solver.clause([Fact::AtMost(total, 5)])).transpose()?;
    Ok((graph, total))
}

#[test]
fn a_changed_weight_gives_the_search_of_a_new_model() {
    let outcome = |solver: &mut Solver, total| {
        (solver.minimize(total, []), solver.value(total).ok(), solver.statistic("work"))
    };
    for seed in seeds(20) {
        let (mut dice, mut buffer) = (Dice(seed), vec![MaybeUninit::uninit(); 1 << 23]);
        let mut draw = || {
            let scale = [1, 1000][dice.below(2)];
            Vec::from_iter((0..21).map(|_| scale * (dice.below(20) as i64 - 6)))
        };
        let mut changing = if seed % 2 == 0 {
            Solver::with_allocator(&System, usize::MAX)
        } else {
            Solver::with_buffer(&mut buffer)
        };
        let (graph, total) = weighed(&mut changing, seed / 2, &draw()).unwrap();
        changing.set_weight(graph, total, &draw()).unwrap();
        changing.seal().unwrap();
        let bytes = changing.statistic("arena_bytes");
        for weights in [draw(), draw(), vec![-1], draw()] {
            changing.set_weight(graph, total, &weights).unwrap();
            assert_eq!((changing.has_solution(), changing.statistic("arena_bytes")), (false, bytes));
            let (mut new, all) = (solver(), Vec::from_iter(weights.iter().copied().cycle().take(21)));
            weighed(&mut new, seed / 2, &all).unwrap();
            new.seal().unwrap();
            assert_eq!(outcome(&mut changing, total), outcome(&mut new, total), "seed {seed}");
        }
    }
}

#[test]
fn a_weight_cannot_change_under_what_may_rest_on_it() {
    let kind = |result: Result<(), Error>| result.map_err(|error| error.kind());
    type Call = fn(&mut Solver, Integer) -> Result<(), Error>;
    let late: [Call; 3] = [
        |solver, total| solver.clause([Fact::AtMost(total, 90)]),
        |solver, total| solver.assign([Fact::AtMost(total, 90)]),
        |solver, _| solver.push(),
    ];
    for add in late {
        let (mut source, mut copy) = (solver(), solver());
        let (graph, total) = weighed(&mut source, 2, &[3; 21]).unwrap();
        source.seal().unwrap();
        source.propagate(Effort::Full).unwrap();
        source.copy_into(&mut copy).unwrap();
        assert_eq!(kind(copy.set_weight(graph, total, &[1])), Err(ErrorKind::WrongPhase));
        assert_eq!(kind(source.set_weight(graph, total, &[1, 2])), Err(ErrorKind::BadArgument));
        assert_eq!(kind(source.set_weight(graph, total, &[1 << 60])), Err(ErrorKind::TooLarge));
        add(&mut source, total).unwrap();
        assert_eq!(kind(source.set_weight(graph, total, &[1])), Err(ErrorKind::WrongPhase));
        assert_eq!(source.bounds(total).unwrap().0, 18);
    }
}

#[test]
fn graphs_without_nodes_or_arcs_do_no_harm() -> Result<(), Error> {
    let mut solver = solver();
    let (empty, lone) = (
        solver.graph(Direction::Undirected, 0, &[], &[])?,
        solver.graph(Direction::Undirected, 1, &[], &[])?,
    );
    let (count, other, total) = (solver.integer(-1, 0)?, solver.boolean()?, solver.weight(lone, &[5])?);
    solver.characteristic(empty, Characteristic::Components, Relation::Equal, count)?;
    solver.clause([Fact::AtMost(count, -1), other.into()])?;
    solver.set_weight(lone, total, &[])?;
    solver.seal()?;
    assert_eq!(solver.propagate(Effort::Full)?, Outcome::Consistent);
    assert_eq!((solver.bounds(count)?, solver.bounds(total)?), ((0, 0), (0, 0)));
    Ok(())
}

#[test]
fn a_point_that_is_nearly_whole_is_checked_as_a_whole_one() -> Result<(), Error> {
    let mut solver = solver();
    let (a, b, mut rows) = (solver.boolean()?, solver.boolean()?, 0);
    solver.set_option("reserve.separation", 1)?;
    solver.clause([(!a).into(), (!b).into()])?;
    solver.seal()?;
    solver.separate([(a, 1.0 - 1e-5), (b, 1.0)], 9, |_| rows += 1)?;
    assert_eq!(rows, 1);
    Ok(())
}
