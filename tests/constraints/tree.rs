//! `tree`, alone and with what is fused to it.

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::subsequence;
use secateur::{Error, Solver};

use crate::costs::dot;
use crate::degrees::{Degrees, degrees};
use crate::domains::Values;
use crate::graphs::{Plain, graphs};
use crate::harness::{Case, Variables, check};

#[derive(Clone, Debug)]
pub struct Tree {
    pub graph: Plain,
    /// The numbers of trees allowed, rising.
    pub trees: Vec<i64>,
    pub degrees: Vec<Degrees>,
    pub weights: Option<Vec<i64>>,
}

impl Case for Tree {
    fn post(&self, solver: &mut Solver) -> Result<Variables, Error> {
        let graph = self.graph.post(solver)?;
        let has_holes = self.trees.windows(2).any(|pair| pair[0] + 1 < pair[1]);
        let trees = Values::over(self.trees.clone(), has_holes).post(solver)?;
        solver.tree(graph, trees)?;
        let mut derived = vec![trees.into()];
        for degrees in &self.degrees {
            derived.extend(degrees.post(solver, graph)?);
        }
        if let Some(weights) = &self.weights {
            derived.push(solver.weight(graph, weights)?.into());
        }
        Ok(Variables { free: self.graph.arc_variables(solver, graph), derived })
    }

    fn holds(&self, free: &[i64]) -> Option<Vec<i64>> {
        (free.iter().sum::<i64>() == self.graph.nodes.into()).then_some(())?;
        let chosen = self.graph.chosen(free);
        let mut derived = vec![chosen.loops().count() as i64];
        (chosen.is_forest() && self.trees.contains(&derived[0])).then_some(())?;
        for degrees in &self.degrees {
            derived.extend(degrees.hold(&chosen, |_| true)?);
        }
        derived.extend(self.weights.iter().map(|weights| dot(weights, free)));
        Some(derived)
    }

    fn is_exact(&self) -> bool {
        self.degrees.is_empty() && self.weights.is_none()
    }
}

fn plain_trees() -> impl Strategy<Value = Tree> {
    (graphs(6, 13, 3), subsequence(vec![0, 1, 2, 3, 4, 5], 1..=4)).prop_map(|(graph, trees)| Tree {
        graph,
        trees,
        degrees: Vec::new(),
        weights: None,
    })
}

#[test]
fn tree_is_arc_consistent() {
    check(6000, plain_trees());
}

#[test]
fn tree_with_degrees_and_weights_is_sound() {
    let cases = plain_trees().prop_flat_map(|tree| {
        let weights = proptest::option::of(vec(-5..10i64, tree.graph.arcs.len()));
        (vec(degrees(tree.graph.nodes), 0..=2), weights).prop_map(move |(degrees, weights)| Tree {
            degrees,
            weights,
            ..tree.clone()
        })
    });
    check(4000, cases);
}
