//! Limits on degrees, alone and as a part of other cases.

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;
use secateur::{Degree, Error, Graph, Solver};

use crate::graphs::{Plain, graphs};
use crate::harness::{Case, Variable, Variables, check};

#[derive(Clone, Debug)]
pub struct Degrees {
    pub degree: Degree,
    pub ranges: Vec<(u32, u32)>,
    pub as_integers: bool,
}

impl Degrees {
    /// Returns the integers, if there are any.
    pub fn post(&self, solver: &mut Solver, graph: Graph) -> Result<Vec<Variable>, Error> {
        if !self.as_integers {
            let (min, max): (Vec<_>, Vec<_>) = self.ranges.iter().copied().unzip();
            return solver.degree_limits(graph, self.degree, &min, &max).map(|()| Vec::new());
        }
        let integers = self.ranges.iter().map(|&(min, max)| solver.integer(min.into(), max.into()));
        let integers = integers.collect::<Result<Vec<_>, _>>()?;
        solver.degrees(graph, self.degree, integers.iter().copied())?;
        Ok(integers.into_iter().map(Variable::from).collect())
    }

    /// The values of the integers, if the limits hold. Limits bind chosen nodes, and integers all.
    pub fn hold(&self, chosen: &Plain, is_chosen: impl Fn(usize) -> bool) -> Option<Vec<i64>> {
        let counts = chosen.degrees(self.degree);
        let mut bound =
            self.ranges.iter().enumerate().filter(|&(node, _)| self.as_integers || is_chosen(node));
        let hold = bound.all(|(node, &(min, max))| (min.into()..=max.into()).contains(&counts[node]));
        hold.then(|| if self.as_integers { counts } else { Vec::new() })
    }
}

pub fn degrees(nodes: u32) -> BoxedStrategy<Degrees> {
    let degree = select(&[Degree::Children, Degree::Children, Degree::In, Degree::Out, Degree::Total]);
    let range = select(&[
        (0, 0),
        (0, 1),
        (0, 1),
        (0, 2),
        (0, 2),
        (0, 2),
        (0, 9),
        (0, 9),
        (1, 1),
        (1, 2),
        (1, 3),
        (2, 2),
    ]);
    (degree, vec(range, nodes as usize), any::<bool>())
        .prop_map(|(degree, ranges, as_integers)| Degrees { degree, ranges, as_integers })
        .boxed()
}

#[derive(Debug)]
struct Subgraph {
    graph: Plain,
    degrees: Option<Degrees>,
}

impl Case for Subgraph {
    fn post(&self, solver: &mut Solver) -> Result<Variables, Error> {
        let graph = self.graph.post(solver)?;
        let free =
            [self.graph.arc_variables(solver, graph), self.graph.node_variables(solver, graph)].concat();
        let derived =
            self.degrees.as_ref().map(|degrees| degrees.post(solver, graph)).transpose()?.unwrap_or_default();
        Ok(Variables { free, derived })
    }

    fn holds(&self, free: &[i64]) -> Option<Vec<i64>> {
        let (chosen, nodes) = (self.graph.chosen(free), &free[self.graph.arcs.len()..]);
        chosen
            .arcs
            .iter()
            .all(|&(tail, head)| nodes[tail as usize] + nodes[head as usize] == 2)
            .then_some(())?;
        self.degrees
            .as_ref()
            .map_or(Some(Vec::new()), |degrees| degrees.hold(&chosen, |node| nodes[node] == 1))
    }

    fn is_exact(&self) -> bool {
        self.degrees.is_none()
    }
}

#[test]
fn degrees_bind_the_chosen_nodes() {
    let cases = graphs(4, 7, 2).prop_flat_map(|graph| {
        proptest::option::weighted(0.9, degrees(graph.nodes))
            .prop_map(move |degrees| Subgraph { graph: graph.clone(), degrees })
    });
    check(1000, cases);
}
