//! The worked example of Beldiceanu, Flener and Lorca (2006), and the cases that their printed
//! algorithm gets wrong. A graph is written as the possible parents of nodes 1, 2 and so on.

use secateur::{Degree, Effort, Fact, Outcome};

use crate::degrees::Degrees;
use crate::graphs::Plain;
use crate::harness::{Case, Variable, check_one, solver};
use crate::tree::Tree;

const TABLE_1: &str = "2467 1 47 34 6789 5 56 578 589";

fn tree(parents: &str, trees: &[i64], children: &[(u32, u32)]) -> Tree {
    let degrees = Degrees { degree: Degree::Children, ranges: children.to_vec(), as_integers: true };
    let degrees = (!children.is_empty()).then_some(degrees).into_iter().collect();
    Tree { graph: Plain::from_successors(parents), trees: trees.to_vec(), degrees, weights: None }
}

/// The parents that are left, and the bounds of the number of trees and then of each node's children.
fn filtered(case: &Tree) -> (String, Vec<(i64, i64)>) {
    let mut solver = solver();
    let variables = case.post(&mut solver).unwrap();
    solver.seal().unwrap();
    assert_eq!(solver.propagate(Effort::Full), Ok(Outcome::Consistent));
    let mut parents = vec![String::new(); case.graph.nodes as usize];
    for (&(tail, head), variable) in case.graph.arcs.iter().zip(variables.free) {
        if matches!(variable, Variable::Boolean(arc) if solver.state(arc).unwrap() != Some(false)) {
            parents[tail as usize] += &(head + 1).to_string();
        }
    }
    (parents.join(" "), variables.derived.iter().map(|variable| variable.domain(&solver).unwrap()).collect())
}

fn counts_by_trees(parents: &str, children: &[(u32, u32)]) -> [u64; 3] {
    let mut solver = solver();
    let Variable::Integer(trees) = tree(parents, &[1, 2, 3], children).post(&mut solver).unwrap().derived[0]
    else {
        panic!()
    };
    solver.seal().unwrap();
    [1, 2, 3].map(|count| {
        solver.count([Fact::AtLeast(trees, count), Fact::AtMost(trees, count)]).unwrap();
        solver.statistic("solutions").unwrap()
    })
}

fn case_a() -> [(u32, u32); 9] {
    std::array::from_fn(|node| if node == 1 { (0, 0) } else { (1, 1) })
}

#[test]
fn table_1_has_the_known_counts() {
    assert_eq!(counts_by_trees(TABLE_1, &case_a()), [1, 0, 0]);
    assert_eq!(counts_by_trees(TABLE_1, &[(0, 2); 9]), [22, 58, 24]);
    assert_eq!(counts_by_trees(TABLE_1, &[(0, 8); 9]), [30, 72, 24]);
    let rows_exchanged = "2467 1 47 6789 34 5 56 578 589";
    let totals = [case_a(), [(0, 2); 9], [(0, 8); 9]]
        .map(|children| counts_by_trees(rows_exchanged, &children).iter().sum::<u64>());
    assert_eq!(totals, [1, 94, 126]);
}

#[test]
fn table_1_case_a_needs_no_search() {
    assert_eq!(filtered(&tree(TABLE_1, &[1, 2, 3], &case_a())).0, "4 1 7 3 9 5 6 8 8");
}

#[test]
fn table_1_cases_b_and_c_reach_the_consistent_parents() {
    for children in [&[(0, 2); 9][..], &[(0, 8); 9], &[]] {
        let (parents, bounds) = filtered(&tree(TABLE_1, &[0, 1, 2, 3, 4, 5], children));
        assert_eq!((parents.as_str(), bounds[0]), ("467 1 47 34 89 5 56 578 589", (1, 3)));
        assert_eq!(filtered(&tree(TABLE_1, &[1], children)).0, "467 1 7 3 89 5 56 578 589");
    }
    let children = filtered(&tree(TABLE_1, &[1, 2, 3], &[(0, 8); 9])).1;
    assert_eq!(children[1..], [(1, 1), (0, 0), (0, 1), (0, 2), (1, 4), (0, 2), (0, 3), (0, 2), (0, 1)]);
}

/// Checks a trap in full, and returns the parents that are left.
fn trap(parents: &str, trees: &[i64], children: &[(u32, u32)]) -> String {
    let case = tree(parents, trees, children);
    assert!(check_one(&case, 1) > 0);
    filtered(&case).0
}

#[test]
fn inner_arcs_of_a_component_with_one_exit_may_stay() {
    assert_eq!(trap("23 2 1", &[1, 2, 3], &[]), "2 2 1");
}

#[test]
fn a_dominator_need_not_be_a_strong_articulation_point() {
    assert_eq!(trap("123 2 1", &[1, 2], &[]), "12 2 1");
}

#[test]
fn removing_loops_makes_new_dominators() {
    assert_eq!(trap("13 2 12", &[1], &[]), "3 2 2");
}

#[test]
fn a_hole_in_the_number_of_trees_removes_an_arc() {
    assert_eq!(trap("123 12 3", &[1, 3], &[]), "13 12 3");
}

#[test]
fn the_flow_sees_the_number_of_trees() {
    assert_eq!(trap("1 123 13", &[2], &[(1, 1), (0, 0), (0, 2)]), "1 12 13");
}

#[test]
fn two_children_fill_the_two_parents_that_they_share() {
    let (parents, bounds) = filtered(&tree("1 2 12 12 167 6 7", &[4], &[(0, 1); 7]));
    assert_eq!((parents.as_str(), &bounds[1..3]), ("1 2 12 12 67 6 7", &[(1, 1); 2][..]));
}

#[test]
fn a_loop_is_not_a_child() {
    assert_eq!(filtered(&tree("1 1", &[1], &[(0, 5); 2])).1, [(1, 1), (1, 1), (0, 0)]);
}

#[test]
fn with_children_propagation_is_sound_but_not_exact() {
    let children = [(0, 1), (0, 2), (1, 1)];
    assert!(trap("23 23 13", &[1, 2], &children).ends_with(" 13"));
    assert_eq!(check_one(&tree("23 23 1", &[1, 2], &children), 1), 0);
}

#[test]
fn no_nodes_make_no_trees() {
    for (trees, solutions) in [(vec![0, 1], 1), (vec![1], 0)] {
        for directed in [true, false] {
            let graph = Plain { directed, nodes: 0, arcs: Vec::new() };
            assert_eq!(
                check_one(&Tree { graph, trees: trees.clone(), degrees: Vec::new(), weights: None }, 1),
                solutions
            );
        }
    }
}
