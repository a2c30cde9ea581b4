//! The integers that name the head of a node's chosen arc.

use proptest::prelude::*;
use secateur::{Error, Solver};

use crate::circuits::{Cycles, circuits};
use crate::graphs::{Plain, graphs, round_graphs};
use crate::harness::{Case, Variable, Variables, check};

#[derive(Debug)]
struct Successors(Plain);

impl Case for Successors {
    fn post(&self, solver: &mut Solver) -> Result<Variables, Error> {
        let graph = self.0.post(solver)?;
        let derived = (0..self.0.nodes)
            .map(|node| solver.successor(graph, node).map(Variable::from))
            .collect::<Result<_, _>>()?;
        for node in 0..self.0.nodes {
            solver.clause([solver.node(graph, node)?.into()])?;
        }
        Ok(Variables { free: self.0.arc_variables(solver, graph), derived })
    }

    fn holds(&self, free: &[i64]) -> Option<Vec<i64>> {
        let mut arcs = self.0.chosen(free).arcs;
        arcs.sort_unstable();
        arcs.iter()
            .map(|arc| arc.0)
            .eq(0..self.0.nodes)
            .then(|| arcs.iter().map(|arc| arc.1.into()).collect())
    }

    fn is_exact(&self) -> bool {
        true
    }
}

#[test]
fn a_successor_is_the_head_of_the_one_chosen_arc() {
    check(500, graphs(4, 11, 2).prop_map(|graph| Successors(Plain { directed: true, ..graph })));
}

/// A circuit stated on successors, in which a node that is left out is its own.
#[derive(Debug)]
struct Circuit(Cycles);

impl Case for Circuit {
    fn post(&self, solver: &mut Solver) -> Result<Variables, Error> {
        let (graph, mut variables) = self.0.post_on(solver)?;
        for node in 0..self.0.graph.nodes {
            variables.derived.push(Variable::from(solver.successor_or_self(graph, node)?));
        }
        Ok(variables)
    }

    fn holds(&self, free: &[i64]) -> Option<Vec<i64>> {
        let (derived, mut successors) = (self.0.holds(free)?, Vec::from_iter(0..self.0.graph.nodes.into()));
        self.0
            .graph
            .chosen(free)
            .arcs
            .iter()
            .for_each(|&(tail, head)| successors[tail as usize] = head.into());
        Some([derived, successors].concat())
    }

    fn is_exact(&self) -> bool {
        false
    }
}

#[test]
fn a_circuit_can_be_stated_on_successors() {
    check(
        300,
        circuits(round_graphs(5, 10).prop_map(|graph| Plain { directed: true, ..graph })).prop_map(Circuit),
    );
}
