//! Instances too large to enumerate. Effort is bounded by counted failures, and each solution is checked.

use std::ops::ControlFlow;

use secateur::{Characteristic, Degree, Effort, Fact, Generator, Outcome, Relation, Solver, Visit};

use crate::connectivity::Span;
use crate::domains::relates;
use crate::graphs::{Plain, board, grid, planted};
use crate::harness::{Dice, seeds, solver};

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
        find_tree(grid(directed, 40), children, true);
    }
}

#[test]
fn tours_of_boards_are_found() {
    let (rook, knight) = (&[(0, 1), (1, 0)][..], &[(1, 2), (1, -2), (2, 1), (2, -1)][..]);
    for (directed, moves) in [(true, rook), (false, rook), (true, knight), (false, knight)] {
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
    for (case, (directed, is_oriented)) in
        [(true, false), (false, false), (false, true)].repeat(2).into_iter().enumerate()
    {
        let plain = grid(directed, SIDE);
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
        let is_done = |solver: &Solver| match solver.value(cost) == Ok(ring) {
            true => ControlFlow::Break(()),
            false => ControlFlow::Continue(()),
        };
        solver.minimize_with(cost, corners.concat(), is_done).unwrap();
        assert_eq!(solver.value(cost), Ok(ring), "case {case}");
    }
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
