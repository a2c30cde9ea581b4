//! A worked example for `spanning_tree`, and the cases that Brongniart, Dhaenens and Talbi (2007) get wrong as printed.

use secateur::ErrorKind::{BadArgument, BadHandle};
use secateur::{Degree, Direction, Effort, Fact, Graph, Integer, Literal, Outcome, Solver};

use crate::graphs::{Arc, Plain};
use crate::harness::{refused, solution_count, solver};

struct Example {
    solver: Solver<'static>,
    graph: Graph,
    edges: Vec<Literal>,
    cost: Integer,
}

impl Example {
    fn new(nodes: u32, edges: &[Arc], costs: &[i64]) -> Self {
        let mut solver = solver();
        let graph = Plain { directed: false, nodes, arcs: edges.to_vec() }.post(&mut solver).unwrap();
        solver.spanning_tree(graph).unwrap();
        let cost = solver.weight(graph, costs).unwrap();
        let edges = (0..edges.len() as u32).map(|edge| solver.arc(graph, edge).unwrap()).collect();
        Self { solver, graph, edges, cost }
    }

    fn sealed(mut self) -> Self {
        self.solver.seal().unwrap();
        self
    }

    fn states(&self) -> String {
        let sign =
            |&edge| self.solver.state(edge).unwrap().map_or('.', |state| if state { '1' } else { '0' });
        self.edges.iter().map(sign).collect()
    }

    /// The least cost and the edges after propagation, from a limit and edges given as `1`, `0` or `.`.
    fn given(&mut self, most: i64, edges: &str) -> Option<(i64, String)> {
        let decided = self.edges.iter().zip(edges.chars()).filter(|(_, sign)| *sign != '.');
        let facts = decided.map(|(&edge, sign)| if sign == '1' { edge } else { !edge }.into());
        self.solver.push().unwrap();
        self.solver.assign(facts.chain([Fact::AtMost(self.cost, most)])).unwrap();
        let is_consistent = self.solver.propagate(Effort::Full).unwrap() == Outcome::Consistent;
        let result = is_consistent.then(|| (self.solver.bounds(self.cost).unwrap().0, self.states()));
        self.solver.pop_to(0).unwrap();
        result
    }

    fn optimum(&mut self) -> i64 {
        assert_eq!(self.solver.minimize(self.cost, []), Ok(Outcome::Optimal));
        self.solver.value(self.cost).unwrap()
    }
}

fn worked() -> Example {
    Example::new(4, &[(0, 1), (0, 2), (0, 3), (1, 2), (2, 3), (1, 3)], &[1, 1, 1, 3, 4, 6])
}

#[test]
fn the_worked_example_has_its_trees_and_its_flips() {
    let mut example = worked().sealed();
    assert_eq!(solution_count(&mut example.solver), 16);
    assert_eq!(example.given(2, ""), None);
    for (most, edges) in
        [(3, "111000"), (4, "111000"), (5, "..1.00"), (6, ".....0"), (7, ".....0"), (8, "......")]
    {
        assert_eq!(example.given(most, ""), Some((3, edges.into())));
    }
    let flips =
        ["0", ".0", "..0", "...1", "....1", ".....1"].map(|edges| example.given(99, edges).unwrap().0);
    assert_eq!(flips, [5, 5, 6, 5, 6, 8]);
}

#[test]
fn multipliers_prove_the_optimum_under_a_degree_limit() {
    for (method, bound) in [(0, 5), (1, 5), (2, 3), (3, 5)] {
        let mut example = worked();
        example.solver.degree_limits(example.graph, Degree::Total, &[0], &[2, 3, 3, 3]).unwrap();
        example.solver.set_option("spanning.method", method).unwrap();
        let mut example = example.sealed();
        assert_eq!((example.given(99, "").unwrap().0, example.optimum()), (bound, 5), "method {method}");
        example.solver.count([Fact::AtMost(example.cost, 5)]).unwrap();
        assert_eq!(example.solver.statistic("solutions"), Ok(2));
    }
}

/// Penalties must not pile up, skip fixed edges, take a constant with the wrong sign or round upwards.
#[test]
fn a_row_that_is_just_kept_adds_nothing_to_the_bound() {
    // A cycle has the same optimum as a path, and leaves the edges open.
    for (nodes, edges, cost) in [(2, 1, 0), (2, 2, 0), (4, 3, 1), (4, 4, 1)] {
        for (method, sign) in (0..4).flat_map(|method| [(method, 1), (method, -1)]) {
            let edges = Vec::from_iter((0..edges).map(|edge| (edge, (edge + 1) % nodes)));
            let (mut example, size) = (Example::new(nodes, &edges, &[cost]), i64::from(nodes) - 1);
            example
                .solver
                .linear(example.edges.iter().map(|&edge| (edge, sign)), [], i64::MIN, sign * size)
                .unwrap();
            example.solver.set_option("spanning.method", method).unwrap();
            let mut example = example.sealed();
            for edges in ["", "1", ""] {
                assert_eq!(example.given(size * cost, edges).unwrap().0, size * cost);
            }
            assert_eq!(example.optimum(), size * cost);
        }
    }
}

#[test]
fn fixed_edges_count_at_their_own_cost() {
    let huge = (1 << 60) - 1;
    let mut example =
        Example::new(4, &[(0, 1), (1, 2), (2, 3), (3, 0), (0, 2)], &[-huge, -huge, 1, 2, huge]).sealed();
    assert_eq!(example.given(i64::MAX, "11"), Some((1 - 2 * huge, "11..0".into())));
    assert_eq!(example.given(1 - 2 * huge, "11"), Some((1 - 2 * huge, "11100".into())));
    assert_eq!(example.given(i64::MAX, "0...1"), Some((1, "01..1".into())));
}

#[test]
fn a_mandatory_cycle_fails_and_so_does_a_forbidden_bridge() {
    let mut example = Example::new(4, &[(0, 1), (1, 2), (2, 0), (2, 3)], &[1]).sealed();
    assert_eq!([example.given(9, "111"), example.given(9, "...0")], [None, None]);
    assert_eq!(example.given(9, ""), Some((3, "...1".into())));
}

#[test]
fn what_follows_below_a_decision_does_not_hold_above_it() {
    let mut example = Example::new(3, &[(0, 1), (1, 2), (2, 0)], &[1, 2, 3]).sealed();
    assert_eq!(example.given(4, "..0"), Some((3, "110".into())));
    assert_eq!(example.given(4, ""), Some((3, "1..".into())));
    assert_eq!(example.given(4, ".0"), Some((4, "101".into())));
}

#[test]
fn one_node_has_the_empty_tree_and_parallel_edges_are_distinct() {
    assert_eq!(Example::new(1, &[], &[]).sealed().optimum(), 0);
    assert_eq!(Example::new(1, &[(0, 0)], &[-5]).sealed().given(9, ""), Some((0, "0".into())));
    let mut example = Example::new(2, &[(0, 1), (1, 0), (0, 1), (1, 1)], &[2, 2, 3, -9]).sealed();
    assert_eq!(example.given(2, ""), Some((2, "..00".into())));
}

#[test]
fn wrong_calls_are_refused() {
    let mut solver = solver();
    let directed = solver.graph(Direction::Directed, 2, &[0], &[1]).unwrap();
    let empty = solver.graph(Direction::Undirected, 0, &[], &[]).unwrap();
    refused(solver.spanning_tree(directed), BadArgument, "undirected");
    refused(solver.spanning_tree(empty), BadArgument, "with a node");
    refused(solver.spanning_tree(Graph::from_index(2)), BadHandle, "no such graph: 2");
    refused(solver.set_option("spanning.method", 4), BadArgument, "3 (CPD), not: 4");
    solver.seal().unwrap();
    assert_eq!(solution_count(&mut solver), 5);
}
