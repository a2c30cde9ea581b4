//! Paths, circuits and routes.

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;
use secateur::{Error, Graph, Solver, Visit};

use crate::costs::dot;
use crate::graphs::{Plain, graphs, round_graphs};
use crate::harness::{Case, Variables, check};

#[derive(Clone, Debug)]
pub enum Shape {
    Path { starts: Vec<u32>, ends: Vec<u32> },
    Circuit,
    Routes { depot: u32, counts: (i64, i64) },
}

#[derive(Clone, Debug)]
pub struct Cycles {
    pub graph: Plain,
    pub shape: Shape,
    pub visit: Visit,
    /// Each weighs the arcs, and limits the total.
    pub weights: Vec<(Vec<i64>, i64)>,
}

impl Cycles {
    /// A path's start is a free variable, after the arcs.
    pub fn post_on(&self, solver: &mut Solver) -> Result<(Graph, Variables), Error> {
        let graph = self.graph.post(solver)?;
        let (mut free, mut derived) =
            (self.graph.arc_variables(solver, graph), self.graph.node_variables(solver, graph));
        match self.shape {
            Shape::Path { ref starts, ref ends } => {
                let (start, end) = solver.path(graph, self.visit, starts, ends)?;
                free.push(start.into());
                derived.push(end.into());
            }
            Shape::Circuit => solver.circuit(graph, self.visit)?,
            Shape::Routes { depot, counts } => {
                let count = solver.integer(counts.0, counts.1)?;
                solver.routes(graph, self.visit, depot, count)?;
                derived.push(count.into());
            }
        }
        for (weights, most) in &self.weights {
            let total = solver.weight(graph, weights)?;
            solver.linear([], [(total, 1)], i64::MIN, *most)?;
            derived.push(total.into());
        }
        Ok((graph, Variables { free, derived }))
    }
}

impl Case for Cycles {
    fn post(&self, solver: &mut Solver) -> Result<Variables, Error> {
        self.post_on(solver).map(|(_, variables)| variables)
    }

    fn holds(&self, free: &[i64]) -> Option<Vec<i64>> {
        let (arcs, rest) = free.split_at(self.graph.arcs.len());
        (arcs.iter().sum::<i64>() <= 2 * i64::from(self.graph.nodes)).then_some(())?;
        let chosen = self.graph.chosen(arcs);
        let (nodes, integer) = match self.shape {
            Shape::Path { ref starts, ref ends } => {
                let nodes = chosen.as_path(rest[0] as u32)?;
                let allows = |list: &[u32], node| list.is_empty() || list.contains(&node);
                let last = nodes[nodes.len() - 1];
                (allows(starts, nodes[0]) && allows(ends, last)).then_some((nodes, Some(last.into())))?
            }
            Shape::Circuit => (chosen.as_circuit()?, None),
            Shape::Routes { depot, counts } => {
                let routes = chosen
                    .as_routes(depot)
                    .filter(|routes| (counts.0..=counts.1).contains(&(routes.len() as i64)))?;
                ([routes.concat(), vec![depot]].concat(), Some(routes.len() as i64))
            }
        };
        (self.visit == Visit::Chosen || nodes.len() == self.graph.nodes as usize).then_some(())?;
        let mut derived = [self.graph.marks(&nodes), Vec::from_iter(integer)].concat();
        for (weights, most) in &self.weights {
            let total = dot(weights, arcs);
            derived.push(Some(total).filter(|total| total <= most)?);
        }
        Some(derived)
    }

    fn is_exact(&self) -> bool {
        let is_acyclic = self.graph.directed && self.graph.arcs.iter().all(|(tail, head)| tail <= head);
        is_acyclic && self.weights.is_empty() && matches!(self.shape, Shape::Path { .. })
    }
}

fn visits() -> impl Strategy<Value = Visit> {
    select(&[Visit::All, Visit::Chosen, Visit::Chosen])
}

pub fn paths(graphs: impl Strategy<Value = Plain> + 'static) -> BoxedStrategy<Cycles> {
    (graphs, visits())
        .prop_flat_map(|(graph, visit)| {
            let nodes = graph.nodes;
            let ends = move |usual| prop_oneof![Just(vec![usual]), vec(0..nodes, 0..3)];
            (ends(0), ends(nodes - 1)).prop_map(move |(starts, ends)| Cycles {
                graph: graph.clone(),
                shape: Shape::Path { starts, ends },
                visit,
                weights: Vec::new(),
            })
        })
        .boxed()
}

pub fn routes(graphs: impl Strategy<Value = Plain> + 'static) -> BoxedStrategy<Cycles> {
    (graphs, visits(), 0..9u32, -1..3i64, 0..3i64)
        .prop_map(|(graph, visit, depot, min, more)| {
            let shape = Shape::Routes { depot: depot % graph.nodes, counts: (min, min + more) };
            Cycles { graph, shape, visit, weights: Vec::new() }
        })
        .boxed()
}

pub fn circuits(graphs: impl Strategy<Value = Plain> + 'static) -> BoxedStrategy<Cycles> {
    (graphs, visits())
        .prop_map(|(graph, visit)| Cycles { graph, shape: Shape::Circuit, visit, weights: Vec::new() })
        .boxed()
}

#[test]
fn a_path_in_an_acyclic_graph_is_arc_consistent() {
    let acyclic = graphs(7, 11, 1).prop_map(|graph| {
        let arcs = graph.arcs.iter().map(|&(a, b)| (a.min(b), a.max(b))).collect();
        Plain { directed: true, arcs, ..graph }
    });
    check(1000, paths(acyclic));
}

#[test]
fn a_path_is_sound() {
    check(1000, paths(round_graphs(7, 11)));
}

#[test]
fn a_path_with_limits_on_its_weights_is_sound() {
    let cases = (paths(round_graphs(6, 10)), select(&[1, 1, 1, 1 << 54])).prop_flat_map(|(path, scale)| {
        let weight = prop_oneof![4 => 0..10i64, 1 => -9..0i64].prop_map(move |weight| weight * scale);
        let row = (vec(weight, path.graph.arcs.len()), (-4..30i64).prop_map(move |most| most * scale));
        vec(row, 1..=3).prop_map(move |weights| Cycles { weights, ..path.clone() })
    });
    check(1500, cases);
}

#[test]
fn a_circuit_is_sound() {
    check(1500, circuits(round_graphs(7, 12)));
}

#[test]
fn routes_are_sound() {
    check(1500, routes(round_graphs(5, 12)));
}
