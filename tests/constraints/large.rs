//! Instances too large to enumerate. Effort is bounded by counted failures, and each solution is checked.

use std::collections::BTreeSet;

use secateur::{
    Characteristic, Consistency, Culprit, Degree, Effort, Fact, Generator, Outcome, Relation, Visit,
    colour_bipartite, colour_simple,
};

use crate::characteristics::{ALL, assume};
use crate::colourings::Edges;
use crate::comparisons::relates;
use crate::connectivity::Span;
use crate::graphs::Plain;
use crate::harness::{Dice, seeds, solver};
use crate::intervals::{filtered, narrowed, posted};
use crate::timetables::Lessons;

/// A random graph with a Hamiltonian path from its first node to its last.
pub fn planted(directed: bool, nodes: u32, degree: usize, seed: u64) -> Plain {
    let (mut dice, mut order) = (Dice(seed), Vec::from_iter(0..nodes));
    dice.shuffle(&mut order[1..nodes as usize - 1]);
    let mut arcs: Vec<_> = order.windows(2).map(|pair| (pair[0], pair[1])).collect();
    while arcs.len() < degree * nodes as usize {
        let [tail, head] = [0; 2].map(|_| dice.below(nodes as usize) as u32);
        arcs.extend((tail != head).then_some((tail, head)));
    }
    dice.shuffle(&mut arcs);
    Plain { directed, nodes, arcs }
}

/// A square board, on which a step is any of `moves`, either way.
pub fn board(directed: bool, side: u32, moves: &[(u32, i32)]) -> Plain {
    let mut arcs = Vec::new();
    for (from, &(down, right)) in (0..side * side).flat_map(|from| moves.iter().map(move |step| (from, step)))
    {
        let (row, column) = (from / side + down, (from % side).wrapping_add_signed(right));
        if row < side && column < side {
            arcs.push((from, row * side + column));
            arcs.extend(directed.then_some((row * side + column, from)));
        }
    }
    Plain { directed, nodes: side * side, arcs }
}

fn find_tree(mut plain: Plain, children: u32, proposals: bool) {
    plain.arcs.push((plain.nodes - 1, plain.nodes - 1));
    let mut solver = solver();
    let graph = plain.post(&mut solver).unwrap();
    let one = solver.integer(1, 1).unwrap();
    solver.tree(graph, one).unwrap();
    solver.degree_limits(graph, Degree::Children, &[0], &[children]).unwrap();
    solver.set_option("budget.failures", if proposals { 500 } else { 50_000 }).unwrap();
    solver.set_option("search.proposals", proposals.into()).unwrap();
    solver.seal().unwrap();
    assert_eq!(solver.solve([]), Ok(Outcome::Feasible));
    let tree = plain.solution(&solver, graph);
    assert!(tree.is_forest() && tree.degrees(Degree::Children).iter().all(|&count| count <= children.into()));
}

#[test]
fn trees_of_small_degree_are_found_in_sparse_graphs() {
    for (directed, children) in [(true, 1), (true, 2), (false, 1), (false, 2)] {
        find_tree(planted(directed, 5000, 3, 1), children, true);
        find_tree(planted(directed, 200, 3, 2), children, false);
        find_tree(board(directed, 40, &GRID), children, true);
    }
}

const GRID: [(u32, i32); 2] = [(0, 1), (1, 0)];
const KNIGHT: [(u32, i32); 4] = [(1, 2), (1, -2), (2, 1), (2, -1)];

#[test]
fn tours_of_boards_are_found() {
    for (directed, moves) in [(true, &GRID[..]), (false, &GRID), (true, &KNIGHT), (false, &KNIGHT)] {
        for (side, outcome) in [(40, Outcome::Feasible), (41, Outcome::Infeasible)] {
            let (plain, mut solver) = (board(directed, side, moves), solver());
            let graph = plain.post(&mut solver).unwrap();
            solver.circuit(graph, Visit::All).unwrap();
            solver.set_option("budget.failures", 2000).unwrap();
            solver.seal().unwrap();
            assert_eq!(solver.solve([]), Ok(outcome));
            assert!(side == 41 || plain.solution(&solver, graph).as_circuit().unwrap().len() == 1600);
        }
    }
}

#[test]
fn paths_through_all_nodes_or_some_are_proposed() {
    for (seed, (directed, every)) in (0..).zip([(true, 1), (true, 20), (false, 1), (false, 20)].repeat(5)) {
        let (plain, mut solver) = (planted(directed, 2000, 4, seed), solver());
        let graph = plain.post(&mut solver).unwrap();
        solver.path(graph, Visit::Chosen, &[0], &[1999]).unwrap();
        solver.seal().unwrap();
        let via: Vec<_> =
            (0..2000).step_by(every).map(|node| solver.node(graph, node).unwrap().into()).collect();
        assert_eq!((solver.solve(via), solver.statistic("failures")), (Ok(Outcome::Feasible), Ok(0)));
        let path = plain.solution(&solver, graph).as_path(0).unwrap();
        assert!(path.last() == Some(&1999) && (0..2000).step_by(every).all(|node| path.contains(&node)));
    }
}

/// The cheap edges of a grid form a square ring. The corners are required, and the ends of a path are neighbours on it.
#[test]
fn a_cheap_way_through_a_few_nodes_of_a_grid_comes_at_once() {
    const SIDE: u32 = 60;
    let is_on_ring = |node: u32| (node / SIDE).abs_diff(30).max((node % SIDE).abs_diff(30)) == 20;
    let across = (0..SIDE * SIDE).filter(|node| node % SIDE > 0).map(|node| (node - 1, node));
    let edges: Vec<_> = across.chain((SIDE..SIDE * SIDE).map(|node| (node - SIDE, node))).collect();
    for (case, (directed, is_oriented)) in
        [(true, false), (false, false), (false, true)].repeat(2).into_iter().enumerate()
    {
        let turned = edges.iter().filter(|_| directed).map(|&(tail, head)| (head, tail));
        let plain =
            Plain { directed, nodes: SIDE * SIDE, arcs: edges.iter().copied().chain(turned).collect() };
        let (mut dice, mut solver, is_path) = (Dice(case as u64), solver(), case < 3);
        let weight =
            |&(a, b): &(u32, u32)| if is_on_ring(a) && is_on_ring(b) { 1 } else { 2 + dice.below(20) as i64 };
        let (graph, weights) =
            (plain.post(&mut solver).unwrap(), Vec::from_iter(plain.arcs.iter().map(weight)));
        if is_path {
            solver.path(graph, Visit::Chosen, &[10 * SIDE + 30], &[10 * SIDE + 31]).unwrap();
        } else {
            solver.circuit(graph, Visit::Chosen).unwrap();
        }
        let cost = solver.weight(graph, &weights).unwrap();
        is_oriented.then(|| solver.orientation(graph).unwrap());
        let corners = [10, 50]
            .map(|row| [10, 50].map(|column| solver.node(graph, row * SIDE + column).unwrap().into()));
        solver.set_option("budget.work", 40_000_000).and_then(|()| solver.seal()).unwrap();
        let ring = 160 - i64::from(is_path);
        let is_done = |solver: &secateur::Solver| match solver.value(cost) == Ok(ring) {
            true => std::ops::ControlFlow::Break(()),
            false => std::ops::ControlFlow::Continue(()),
        };
        solver.minimize_with(cost, corners.concat(), is_done).unwrap();
        assert_eq!(solver.value(cost), Ok(ring), "case {case}");
    }
}

#[test]
fn a_long_path_needs_little_stack() {
    let run = |directed| {
        let mut plain = planted(directed, 200_000, 1, 1);
        plain.arcs.extend([(0, 0), (plain.nodes - 1, plain.nodes - 1)]);
        let mut solver = solver();
        let graph = plain.post(&mut solver).unwrap();
        let trees = solver.integer(1, 2).unwrap();
        solver.tree(graph, trees).unwrap();
        solver.degree_limits(graph, Degree::Children, &[0], &[2]).unwrap();
        solver.seal().unwrap();
        assert_eq!(solver.propagate(Effort::Full), Ok(Outcome::Consistent));
        assert_eq!(solver.solve([]), Ok(Outcome::Feasible));
        assert!(plain.solution(&solver, graph).is_forest());

        let mut solver = crate::harness::solver();
        let graph = plain.post(&mut solver).unwrap();
        solver.path(graph, Visit::Chosen, &[], &[plain.nodes - 1]).unwrap();
        solver.weight(graph, &[1]).unwrap();
        solver.seal().unwrap();
        assert_eq!(solver.propagate(Effort::Full), Ok(Outcome::Consistent));
        assert_eq!(solver.solve([solver.node(graph, 0).unwrap().into()]), Ok(Outcome::Feasible));
    };
    let thread = std::thread::Builder::new().stack_size(64 * 1024).spawn(move || [true, false].map(run));
    thread.unwrap().join().unwrap();
}

fn on_a_small_stack(run: fn()) {
    std::thread::Builder::new().stack_size(64 * 1024).spawn(run).unwrap().join().unwrap();
}

/// It is odd, so that the ring is one blossom.
const LONG: u32 = 20_001;

fn ring(directed: bool) -> Plain {
    Plain { directed, nodes: LONG, arcs: (0..LONG).map(|node| (node, (node + 1) % LONG)).collect() }
}

#[test]
fn long_rings_are_joined_on_a_small_stack() {
    on_a_small_stack(|| {
        let (all, half) = (LONG as usize, LONG as usize / 2);
        for (span, directed, arcs) in [
            (Span::Connected, false, half),
            (Span::Tree, false, half),
            (Span::From(0), true, half),
            (Span::Strong, true, all),
        ] {
            let (plain, mut solver) = (ring(directed), solver());
            let graph = plain.post(&mut solver).unwrap();
            span.post(&mut solver, graph).unwrap();
            let total = solver.weight(graph, &[1]).unwrap();
            solver.seal().unwrap();
            let ends = [0, LONG / 2].map(|node| solver.node(graph, node).unwrap().into());
            assert_eq!(solver.minimize(total, ends), Ok(Outcome::Optimal), "{span:?}");
            assert!(solver.chosen_arcs(graph).unwrap().eq(0..arcs as u32), "{span:?}");
        }
        for directed in [false, true] {
            let mut solver = solver();
            let graph = ring(directed).post(&mut solver).unwrap();
            solver.acyclic(graph).unwrap();
            solver.seal().unwrap();
            let path = Vec::from_iter((1..LONG).map(|arc| solver.arc(graph, arc).unwrap().into()));
            assert!(assume(&mut solver, &path, Effort::Full));
            assert_eq!(solver.state(solver.arc(graph, 0).unwrap()), Ok(Some(false)));
        }
    });
}

#[test]
fn long_rings_are_counted_on_a_small_stack() {
    on_a_small_stack(|| {
        let (all, half) = (i64::from(LONG), i64::from(LONG / 2));
        let ranges = [(half + 1, all), (all, all), (1, half), (1, all), (0, all), (0, all)];
        for (characteristic, (low, high)) in ALL.into_iter().zip(ranges) {
            let mut solver = solver();
            let (graph, count) = (ring(true).post(&mut solver).unwrap(), solver.integer(0, all).unwrap());
            solver.characteristic(graph, characteristic, Relation::Equal, count).unwrap();
            solver.seal().unwrap();
            let nodes = Vec::from_iter((0..LONG).map(|node| solver.node(graph, node).unwrap().into()));
            assert!(assume(&mut solver, &nodes, Effort::Full));
            assert_eq!(solver.bounds(count), Ok((low, high)), "{characteristic:?}");
            assert!(assume(&mut solver, &[Fact::AtMost(count, low)], Effort::Full), "{characteristic:?}");
            solver.pop_to(1).unwrap();
            // Not every node can be a sink.
            let is_reached = !matches!(characteristic, Characteristic::Sinks | Characteristic::Sources);
            assert_eq!(assume(&mut solver, &[Fact::AtLeast(count, high)], Effort::Full), is_reached);
        }
    });
}

#[test]
fn a_long_chain_of_comparisons_is_solved() {
    for relation in [Relation::Less, Relation::Greater] {
        let (mut solver, nodes) = (solver(), 1000);
        let integers = Vec::from_iter((0..nodes).map(|_| solver.integer(1, nodes.into()).unwrap()));
        let (graph, count) =
            (solver.generate(Generator::Path, nodes).unwrap(), solver.integer(0, 9999).unwrap());
        solver.compare_ends(graph, integers.iter().copied(), relation).unwrap();
        solver.characteristic(graph, Characteristic::Arcs, Relation::Equal, count).unwrap();
        solver.seal().unwrap();
        assert_eq!(solver.solve([Fact::AtLeast(count, i64::from(nodes) - 1)]), Ok(Outcome::Feasible));
        let values = Vec::from_iter(integers.iter().map(|&integer| solver.value(integer).unwrap()));
        assert!(values.windows(2).all(|pair| relates(pair[0], relation, pair[1])));
    }
}

fn propose_joined(spans: &[Span]) {
    for (seed, &span) in seeds(2 * spans.len() as u32).zip(spans.iter().cycle()) {
        let (mut plain, mut solver) = (span.fit(planted(true, 3000, 3, seed)), solver());
        plain.arcs.push((2999, 0));
        let graph = plain.post(&mut solver).unwrap();
        span.post(&mut solver, graph).unwrap();
        solver.set_option("budget.decisions", 100).unwrap();
        solver.seal().unwrap();
        let literals = plain.literals(&solver, graph);
        let terminals = literals[plain.arcs.len()..].iter().step_by(20);
        assert_eq!(
            solver.solve(terminals.clone().map(|&node| node.into())),
            Ok(Outcome::Feasible),
            "{span:?}"
        );
        assert_eq!(solver.statistic("failures"), Ok(0), "seed {seed}");
        let values = Vec::from_iter(literals.iter().map(|&literal| solver.is_true(literal).unwrap().into()));
        assert!(span.holds(&plain, &values) && terminals.clone().all(|&node| solver.is_true(node).unwrap()));
    }
}

#[test]
fn large_graphs_that_join_their_terminals_are_proposed() {
    propose_joined(&[Span::Connected, Span::From(0), Span::Tree, Span::OneComponent]);
}

#[test]
fn large_strongly_connected_graphs_are_proposed() {
    propose_joined(&[Span::Strong, Span::OneStrongComponent]);
}

#[test]
fn large_graphs_with_given_characteristics_are_proposed() {
    use Characteristic::*;
    let wishes: [&[_]; 4] = [
        &[(Components, 500)],
        &[(Arcs, 2500), (Nodes, 2000)],
        &[(StrongComponents, 1500)],
        &[(Sinks, 400), (Sources, 600)],
    ];
    for (seed, wish) in seeds(4).zip(wishes.into_iter().cycle()) {
        let (plain, mut solver) = (planted(true, 3000, 3, seed), solver());
        let graph = plain.post(&mut solver).unwrap();
        for &(characteristic, value) in wish {
            let count = solver.integer(value, value).unwrap();
            solver.characteristic(graph, characteristic, Relation::Equal, count).unwrap();
        }
        solver.set_option("budget.decisions", 100).unwrap();
        solver.seal().unwrap();
        assert_eq!(solver.solve([]), Ok(Outcome::Feasible), "seed {seed}, {wish:?}");
        let chosen = plain.solution(&solver, graph);
        let (ends, [ins, outs]) = (chosen.ends(), [Degree::In, Degree::Out].map(|it| chosen.degrees(it)));
        let without =
            |degrees: &[i64]| ends.iter().zip(degrees).filter(|pair| pair == &(&1, &0)).count() as i64;
        for &(characteristic, value) in wish {
            let count = match characteristic {
                Arcs => chosen.arcs.len() as i64,
                Components => {
                    let (edges, mut left, mut count) = (chosen.undirected(), ends.clone(), 0);
                    while let Some(node) = left.iter().position(|&mark| mark == 1) {
                        left.iter_mut()
                            .zip(edges.reached(node as u32))
                            .for_each(|(mark, is)| *mark &= i64::from(!is));
                        count += 1;
                    }
                    count
                }
                Sinks => without(&outs),
                Sources => without(&ins),
                _ => ends.iter().sum(),
            };
            assert!(
                count == value && (characteristic != StrongComponents || chosen.is_acyclic()),
                "seed {seed}"
            );
        }
    }
}

#[test]
fn pruning_by_a_matching_can_be_stopped_and_goes_on_to_the_same_end() {
    // Each node of a strip of triangles takes a search of the whole strip.
    const NODES: u32 = 2000;
    let arcs = (0..NODES).flat_map(|node| [(node, node + 1), (node, node + 2)]).filter(|arc| arc.1 < NODES);
    let (plain, mut solver) = (Plain { directed: false, nodes: NODES, arcs: arcs.collect() }, solver());
    let (graph, half) = (plain.post(&mut solver).unwrap(), solver.integer(0, (NODES / 2).into()).unwrap());
    (0..NODES).for_each(|node| solver.clause([solver.node(graph, node).unwrap().into()]).unwrap());
    solver.characteristic(graph, Characteristic::Arcs, Relation::Equal, half).unwrap();
    solver.set_option("budget.work", 1 << 16).unwrap();
    solver.seal().unwrap();
    let mut works = vec![0];
    while solver.propagate(Effort::Full) == Ok(Outcome::Stopped) {
        works.push(solver.statistic("work").unwrap());
    }
    assert!(works.len() > 3 && works.windows(2).all(|pair| pair[1] - pair[0] < 1 << 21), "{works:?}");
    // Two neighbours part the strip, so an even number of nodes must come before them.
    let is_lost = |arc: &u32| solver.state(solver.arc(graph, *arc).unwrap()) == Ok(Some(false));
    let lost =
        Vec::from_iter((0..plain.arcs.len() as u32).filter(is_lost).map(|arc| plain.arcs[arc as usize]));
    assert!(lost.into_iter().eq((1..NODES - 1).step_by(2).map(|node| (node, node + 1))));
}

#[test]
fn long_chains_of_intervals_are_narrowed_on_a_small_stack() {
    on_a_small_stack(|| {
        let count = i64::from(LONG);
        // Each interval of the onion holds all before it, and each of the chain overlaps the next.
        let onion = Vec::from_iter((0..count).map(|layer| (-(layer + 1) / 2, layer / 2)));
        let peeled = (0..count).map(|layer| if layer % 2 == 0 { layer / 2 } else { -(layer + 1) / 2 });
        let chain = Vec::from_iter((0..count).rev().map(|link| ((link - 1).max(0), link)));
        for (given, values) in [(onion, Vec::from_iter(peeled)), (chain, (0..count).rev().collect())] {
            let expected = Some(values.into_iter().map(|value| (value, value)).collect());
            let (mut solver, integers) = posted(&given);
            assert!(narrowed(&given) == expected && filtered(&mut solver, &integers) == expected);
        }
        let (mut solver, integers) = posted(&vec![(1, count); LONG as usize]);
        assert_eq!(solver.solve([]), Ok(Outcome::Feasible));
        let values: BTreeSet<_> = integers.iter().map(|&integer| solver.value(integer).unwrap()).collect();
        assert!(values.into_iter().eq(1..=count));
    });
}

#[test]
fn a_long_ring_of_domains_has_two_matchings_on_a_small_stack() {
    on_a_small_stack(|| {
        let (mut solver, count) = (solver(), i64::from(LONG));
        let ring =
            Vec::from_iter((0..count).map(|at| solver.integer_with_values(&[at, (at + 1) % count]).unwrap()));
        solver.alldifferent(ring, Consistency::Domain).unwrap();
        solver.seal().unwrap();
        assert_eq!((solver.count([]), solver.statistic("solutions")), (Ok(Outcome::Feasible), Ok(2)));
    });
}

#[test]
fn long_rings_and_wide_stars_are_coloured_on_a_small_stack() {
    on_a_small_stack(|| {
        let odd = Edges::new(LONG, ring(false).arcs);
        let (colours, count) = odd.coloured(colour_simple).unwrap();
        assert!(count == 3 && odd.balanced(&colours, 3).is_ok() && odd.coloured(colour_bipartite).is_err());
        // A star beside a path, so that a table of nodes by colours would not fit.
        let both =
            Edges::new(2 * LONG, (1..LONG).flat_map(|node| [(0, node), (LONG + node - 1, LONG + node)]));
        for method in [colour_bipartite, colour_simple] {
            let (colours, count) = both.coloured(method).unwrap();
            assert!(count <= LONG && both.balanced(&colours, LONG).is_ok());
        }
    });
}

#[test]
fn large_schools_get_timetables_on_a_small_stack() {
    on_a_small_stack(|| {
        let mut lessons =
            Lessons::new((0..LONG - 1).map(|lesson| (lesson % 800, (lesson / 25 + lesson % 25 * 7) % 800)));
        assert_eq!(Lessons { rooms: 300, ..lessons.clone() }.fewest_hours(&mut solver()), Some(67));
        lessons.away[0].extend((0..800).map(|teacher| [teacher, teacher % 25]));
        assert_eq!(lessons.fewest_hours(&mut solver()), Some(26));

        // One teacher with many classes and as many absences, who has no hour in common with the last class.
        let mut lessons = Lessons::new((0..LONG).map(|class| (0, class)));
        lessons.away[0].extend((0..LONG).map(|hour| [0, 2 * hour]));
        lessons.away[1].extend((0..LONG).map(|hour| [LONG - 1, 2 * hour + 1]));
        let (mut solver, hours) = (solver(), &mut vec![0; lessons.count()]);
        assert_eq!(solver.timetable(&lessons.school().most_hours(2 * LONG), hours), Ok(Outcome::Infeasible));
        assert_eq!(solver.shortage().map(|shortage| shortage.culprit), Some(Culprit::Pair(0, LONG - 1)));
    });
}
