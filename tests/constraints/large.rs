//! Instances too large to enumerate. Effort is bounded by counted failures, and each solution is checked.

use secateur::{Degree, Effort, Outcome, Visit};

use crate::graphs::Plain;
use crate::harness::{Dice, solver};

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
