//! Instances too large to enumerate. Effort is bounded by counted failures, and each solution is checked.

use secateur::{Degree, Effort, Outcome};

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
        find_tree(board(directed, 40, &[(0, 1), (1, 0)]), children, true);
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
    };
    let thread = std::thread::Builder::new().stack_size(64 * 1024).spawn(move || [true, false].map(run));
    thread.unwrap().join().unwrap();
}
