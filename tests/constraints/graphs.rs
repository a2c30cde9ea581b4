//! Graphs for tests: random ones, regular ones, and ones written as text.

use proptest::collection::vec;
use proptest::prelude::*;
use secateur::{Direction, Error, Graph, Literal, Solver};

use crate::harness::{Dice, Variable};

pub type Arc = (u32, u32);

#[derive(Clone, Debug)]
pub struct Plain {
    pub directed: bool,
    pub nodes: u32,
    pub arcs: Vec<Arc>,
}

/// Multigraphs in which about `loops` arcs in ten are loops.
pub fn graphs(most_nodes: u32, most_arcs: usize, loops: u32) -> BoxedStrategy<Plain> {
    (any::<bool>(), 1..=most_nodes)
        .prop_flat_map(move |(directed, nodes)| {
            let arc = (0..nodes, 1..nodes.max(2), 0..10u32);
            let arc = arc.prop_map(move |(tail, step, kind)| {
                (tail, if kind < loops { tail } else { (tail + step) % nodes })
            });
            let most = most_arcs.min(4 * nodes as usize);
            vec(arc, most / 2..=most).prop_map(move |arcs| Plain { directed, nodes, arcs })
        })
        .boxed()
}

/// Graphs of which most have a Hamiltonian cycle.
pub fn round_graphs(most_nodes: u32, most_arcs: usize) -> BoxedStrategy<Plain> {
    (graphs(most_nodes, most_arcs, 1), 0..3)
        .prop_map(|(graph, kind)| if kind > 0 { graph.with_cycle() } else { graph })
        .boxed()
}

impl Plain {
    /// A directed graph from the heads of each node's arcs, as digits from 1: `"23 2 1"`.
    pub fn from_successors(text: &str) -> Self {
        let rows = (0..).zip(text.split(' '));
        let arcs = rows
            .clone()
            .flat_map(|(tail, heads)| heads.bytes().map(move |head| (tail, u32::from(head - b'1'))));
        Self { directed: true, nodes: rows.count() as u32, arcs: arcs.collect() }
    }

    /// A multigraph whose arcs have any ends.
    pub fn random(dice: &mut Dice, directed: bool, nodes: usize, arcs: usize) -> Self {
        let arcs = (0..arcs).map(|_| (dice.below(nodes) as u32, dice.below(nodes) as u32)).collect();
        Self { directed, nodes: nodes as u32, arcs }
    }

    /// A cycle through all nodes, and so many more arcs without a loop or a twin.
    pub fn chorded(dice: &mut Dice, directed: bool, nodes: u32, chords: usize) -> Self {
        let pairs = (0..nodes).flat_map(|tail| (0..nodes).map(move |head| (tail, head)));
        let is_chord = |&(tail, head): &Arc| {
            (directed && tail != head || tail < head && head - tail < nodes - 1) && (tail + 1) % nodes != head
        };
        let mut others = Vec::from_iter(pairs.filter(is_chord));
        dice.shuffle(&mut others);
        let cycle = (0..nodes).map(|node| (node, (node + 1) % nodes));
        Self { directed, nodes, arcs: cycle.chain(others.into_iter().take(chords)).collect() }
    }

    /// Its first arcs are a cycle through all nodes, and the others come in any order.
    pub fn complete(directed: bool, nodes: u32) -> Self {
        Self::chorded(&mut Dice(0), directed, nodes, usize::MAX)
    }

    /// The complete undirected graph, with its edges in the order of [`pairs`].
    pub fn clique(nodes: u32) -> Self {
        Self { directed: false, nodes, arcs: pairs(nodes).collect() }
    }

    /// Each pair of nodes so many times, loops included.
    pub fn with_all_pairs(directed: bool, nodes: u32, times: usize) -> Self {
        let pairs = (0..nodes).flat_map(|tail| (0..nodes).map(move |head| (tail, head)));
        let arcs = pairs.filter(|(tail, head)| directed || tail <= head);
        Self { directed, nodes, arcs: Vec::from_iter(arcs).repeat(times) }
    }

    /// A cycle through all nodes in order.
    pub fn ring(directed: bool, nodes: u32) -> Self {
        Self { directed, nodes, arcs: vec![(0, 0); nodes as usize] }.with_cycle()
    }

    /// The arcs of its orientation: its own, and if it is undirected each of them turned.
    pub fn oriented(&self) -> Self {
        let back = self.turned().arcs.into_iter().filter(|_| !self.directed);
        Self { directed: true, arcs: self.arcs.iter().copied().chain(back).collect(), ..*self }
    }

    /// The same graph with a cycle through all nodes laid over its first arcs, so that it has long solutions.
    pub fn with_cycle(mut self) -> Self {
        (0..self.nodes).zip(&mut self.arcs).for_each(|(node, arc)| *arc = (node, (node + 1) % self.nodes));
        self
    }

    /// For each node, 1 if it is among `nodes`.
    pub fn marks(&self, nodes: &[u32]) -> Vec<i64> {
        (0..self.nodes).map(|node| nodes.contains(&node).into()).collect()
    }

    pub fn post(&self, solver: &mut Solver) -> Result<Graph, Error> {
        let (tails, heads): (Vec<_>, Vec<_>) = self.arcs.iter().copied().unzip();
        solver.graph(self.direction(), self.nodes, &tails, &heads)
    }

    pub fn direction(&self) -> Direction {
        if self.directed { Direction::Directed } else { Direction::Undirected }
    }

    /// The literals of the arcs, and then those of the nodes.
    pub fn literals(&self, solver: &Solver, graph: Graph) -> Vec<Literal> {
        let arcs = (0..self.arcs.len() as u32).map(|arc| solver.arc(graph, arc).unwrap());
        arcs.chain((0..self.nodes).map(|node| solver.node(graph, node).unwrap())).collect()
    }

    pub fn arc_variables(&self, solver: &Solver, graph: Graph) -> Vec<Variable> {
        (0..self.arcs.len() as u32).map(|arc| solver.arc(graph, arc).unwrap().into()).collect()
    }

    pub fn node_variables(&self, solver: &Solver, graph: Graph) -> Vec<Variable> {
        (0..self.nodes).map(|node| solver.node(graph, node).unwrap().into()).collect()
    }

    /// The graph of the arcs whose values, which come first, are 1.
    pub fn chosen(&self, values: &[i64]) -> Self {
        let arcs = self.arcs.iter().zip(values).filter(|(_, value)| **value == 1).map(|(&arc, _)| arc);
        Self { arcs: arcs.collect(), ..*self }
    }

    /// The graph of the arcs in a solver's solution.
    pub fn solution(&self, solver: &Solver, graph: Graph) -> Self {
        Self {
            arcs: solver.chosen_arcs(graph).unwrap().map(|arc| self.arcs[arc as usize]).collect(),
            ..*self
        }
    }
}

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

pub fn grid(directed: bool, side: u32) -> Plain {
    board(directed, side, &[(0, 1), (1, 0)])
}

/// Each two nodes once, the later one first.
pub fn pairs(nodes: u32) -> impl Iterator<Item = Arc> {
    (0..nodes).flat_map(|tail| (0..tail).map(move |head| (tail, head)))
}
