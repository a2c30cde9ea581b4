//! The worked examples of Cambazard and Bourreau (2004), and the cases that their printed rules get
//! wrong. Nodes count from 1, `1>2` is an open arc and `1>2!` a required one.

use secateur::{Effort, Error, Outcome, Solver, Visit};

use crate::circuits::{Cycles, Shape};
use crate::graphs::Plain;
use crate::harness::{Case, Variable, Variables, check_one, solver};
use crate::networks::Network;

const MULTI_PATH: &str = "1>2 1>3 2>3 3>4 3>5 3>6 6>5 5>7";

#[derive(Debug)]
struct Example {
    path: Cycles,
    required_arcs: Vec<usize>,
    required_nodes: Vec<usize>,
}

fn graph(arcs: &str) -> Plain {
    let arcs: Vec<_> = arcs
        .split(' ')
        .map(|arc| arc.as_bytes())
        .map(|arc| (u32::from(arc[0] - b'1'), u32::from(arc[2] - b'1')))
        .collect();
    Plain { directed: true, nodes: arcs.iter().map(|&(tail, head)| tail.max(head) + 1).max().unwrap(), arcs }
}

impl Case for Example {
    fn post(&self, solver: &mut Solver) -> Result<Variables, Error> {
        let (graph, variables) = self.path.post_on(solver)?;
        self.required_arcs
            .iter()
            .try_for_each(|&arc| solver.clause([solver.arc(graph, arc as u32)?.into()]))?;
        self.required_nodes
            .iter()
            .try_for_each(|&node| solver.clause([solver.node(graph, node as u32)?.into()]))?;
        Ok(variables)
    }

    fn holds(&self, free: &[i64]) -> Option<Vec<i64>> {
        let derived = self.path.holds(free)?;
        let required = self
            .required_arcs
            .iter()
            .map(|&arc| free[arc])
            .chain(self.required_nodes.iter().map(|&node| derived[node]));
        (required.min() != Some(0)).then_some(derived)
    }

    fn is_exact(&self) -> bool {
        self.path.is_exact()
    }
}

/// What full propagation leaves of some Booleans, each as `0`, `1` or `?`.
fn states(case: &dyn Case, pick: impl Fn(Variables) -> Vec<Variable>) -> String {
    let mut solver = solver();
    let variables = pick(case.post(&mut solver).unwrap());
    solver.seal().unwrap();
    if solver.propagate(Effort::Full) == Ok(Outcome::Infeasible) {
        return "fails".into();
    }
    let sign = |(min, max)| if min < max { '?' } else { char::from(b'0' + min as u8) };
    variables.iter().map(|variable| sign(variable.domain(&solver).unwrap())).collect()
}

/// The number of solutions, and the states of the arcs and of the nodes.
fn solve(arcs: &str, [from, to]: [u32; 2], via: &[usize]) -> String {
    let shape = Shape::Path { starts: vec![from - 1], ends: vec![to - 1] };
    let example = Example {
        path: Cycles { graph: graph(arcs), shape, visit: Visit::Chosen, weights: Vec::new() },
        required_arcs: (0..)
            .zip(arcs.split(' '))
            .filter(|(_, arc)| arc.ends_with('!'))
            .map(|(arc, _)| arc)
            .collect(),
        required_nodes: via.iter().map(|node| node - 1).collect(),
    };
    let all_but_last = |variables: Vec<Variable>| variables[..variables.len() - 1].to_vec();
    let (arcs, nodes) =
        (states(&example, |all| all_but_last(all.free)), states(&example, |all| all_but_last(all.derived)));
    format!("{} {arcs} {nodes}", check_one(&example, 1))
}

#[test]
fn the_multi_path_graph_is_filtered_exactly() {
    assert_eq!(solve(MULTI_PATH, [1, 7], &[]), "4 ???0???1 1?101?1");
    assert_eq!(solve(MULTI_PATH, [2, 4], &[]), "1 00110000 0111000");
    assert_eq!(solve(MULTI_PATH, [1, 4], &[]), "2 ???10000 1?11000");
    assert_eq!(solve("1>2 1>3 2>3 3>4 3>5", [1, 5], &[]), "2 ???01 1?101");
    let network =
        Network { graph: graph(MULTI_PATH), ends: vec![(0, 6), (1, 3), (0, 3)], capacities: vec![3; 8] };
    assert_eq!(states(&network, |all| all.derived[..8].to_vec()), "??11???1");
}

#[test]
fn an_arc_goes_when_one_node_lies_both_before_and_after_it() {
    assert_eq!(solve("1>2 1>4 2>3 2>4 3>2", [1, 4], &[]), "2 ??0?0 1?01");
}

#[test]
fn an_impossible_arc_may_survive_in_a_graph_with_cycles() {
    assert_eq!(solve("1>3 1>4 2>4 2>5 3>2 3>5 4>2 4>3", [1, 5], &[]), "5 ???????? 1???1");
}

#[test]
fn a_lone_arc_stays() {
    assert_eq!(solve("1>2", [1, 2], &[]), "1 1 11");
}

#[test]
fn a_required_arc_is_more_than_its_two_ends() {
    assert_eq!(solve("1>2 2>3 1>3! 1>3", [1, 3], &[]), "1 0010 101");
}

#[test]
fn an_arc_between_required_nodes_need_not_be_required() {
    assert_eq!(solve("1>2 2>3 1>3", [1, 3], &[]), "2 ??? 1?1");
}

#[test]
fn required_nodes_on_rival_branches_fail() {
    assert_eq!(solve("1>2 2>3 2>4 3>5 4>5", [1, 5], &[3, 4]), "0 fails fails");
}

#[test]
fn connectivity_is_checked_again_after_the_ranks() {
    assert_eq!(solve("1>2 1>3 2>4 3>4", [1, 4], &[2]), "1 1010 1101");
}

#[test]
fn the_end_is_required_beside_a_dead_branch() {
    assert_eq!(solve("1>2 1>3", [1, 2], &[]), "1 10 110");
}

#[test]
fn nodes_that_no_dominator_shows_to_be_required_are_not_lost() {
    assert!(solve("1>2 1>3 2>4 3>4 4>2 4>3 2>5 3>5", [1, 5], &[4]).starts_with("2 ???????? "));
}

#[test]
fn an_arc_with_the_same_cut_on_both_sides_may_be_possible() {
    assert_eq!(solve("1>2 1>3 2>4 3>4 4>5 5>2 5>3 2>6 3>6", [1, 6], &[]), "4 ????????? 1????1");
}

#[test]
fn equal_ends_leave_the_empty_path() {
    assert_eq!(solve("1>1 1>2 2>1", [1, 1], &[]), "1 000 10");
}
