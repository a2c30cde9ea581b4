//! What is still open of a graph, as a network for the bound and the heuristic.

use super::Span;
use crate::arena::Carver;
use crate::filters::sum::Weights;
use crate::graph::Random;
use crate::graph::steiner::ascent::Ascent;
use crate::graph::steiner::heuristic::Tree;
use crate::graph::steiner::{Edge, Network};
use crate::graph::union_find::UnionFind;
use crate::store::{GraphVar, Step, Store};

/// An ascent is cut short after so many sweeps' work, and this much more.
const MOST_SWEEPS: u64 = 64;
const LEAST_WORK: u64 = 1 << 22;

pub struct Problem<'s, 'g> {
    graph: &'g GraphVar<'g>,
    /// Where direction does not matter, the ends of the chosen arcs are one node.
    pieces: UnionFind<'s>,
    pub network: Network<'s>,
    /// The weight that the network leaves out.
    pub fixed: i64,
    pub ascent: Ascent<'s>,
    pub tree: Tree<'s>,
}

impl<'s, 'g> Problem<'s, 'g> {
    pub fn new(carver: &mut Carver<'s>, graph: &'g GraphVar<'g>) -> Self {
        let (nodes, arcs) = (graph.nodes as usize, graph.arcs as usize);
        Self {
            graph,
            pieces: UnionFind::new(carver, nodes),
            network: Network::new(carver, nodes, arcs),
            fixed: 0,
            ascent: Ascent::new(carver, nodes, arcs),
            tree: Tree::new(carver, nodes),
        }
    }

    /// Without `weights` every arc weighs 1. Only a tree has to choose among the negative arcs: any other shape is
    /// credited with them all.
    pub fn load(&mut self, store: &mut Store, span: Span, weights: Option<&Weights>, is_turned: bool) {
        let (graph, network) = (self.graph, &mut self.network);
        (self.fixed, network.is_two_way) = (0, matches!(span, Span::Tree | Span::Connected));
        network.edges.clear();
        for arc in (0..graph.arcs).filter(|&arc| !store.is_false(graph.arc(arc))) {
            let (mut weight, [tail, head]) = (weights.map_or(1, |weights| weights.of(arc)), graph.ends(arc));
            let is_chosen = store.is_true(graph.arc(arc));
            if is_chosen || weight < 0 && span != Span::Tree {
                self.fixed += core::mem::take(&mut weight);
            }
            if is_chosen && network.is_two_way {
                self.pieces.join(tail, head);
            } else {
                network.edges.push(Edge {
                    weight,
                    ends: if is_turned { [head, tail] } else { [tail, head] },
                    name: arc,
                });
            }
        }
        network.edges.iter_mut().for_each(|edge| edge.ends = edge.ends.map(|end| self.pieces.leader(end)));
        graph
            .chosen_nodes(store)
            .for_each(|node| network.is_required[self.pieces.leader(node) as usize] = true);
        network.link();
        store.work += u64::from(graph.arcs) / 2 + 4 * network.size();
    }

    pub fn set_root(&mut self, root: u32) {
        self.network.root = self.pieces.leader(root);
    }

    /// A lower bound on the weight, by dual ascent.
    pub fn bound(&mut self, store: &mut Store) -> Step<i128> {
        let bound = self.ascent.run(&self.network, LEAST_WORK + MOST_SWEEPS * self.network.size());
        self.book(store);
        bound.map_or_else(|| store.fail(), |bound| Ok(bound + i128::from(self.fixed)))
    }

    /// Raises the total to the `bound` just found, and decides what would take it past its limit.
    pub fn deduce(&mut self, store: &mut Store, weights: &Weights, bound: i128) -> Step {
        store.set_min(weights.total, bound.clamp(i64::MIN.into(), i64::MAX.into()) as i64)?;
        let slack = i128::from(store.max(weights.total)) - bound;
        let Some(slack) = i64::try_from(slack).ok().filter(|&slack| slack < i64::MAX) else { return Ok(()) };
        self.ascent.find_excesses(&self.network, slack);
        self.book(store);
        let (graph, ascent) = (self.graph, &self.ascent);
        for node in (0..graph.nodes).filter(|&node| self.pieces.leader(node) == node) {
            if ascent.with_node(node) > slack {
                store.set(!graph.node(node))?;
            }
            if ascent.without_node(node) > slack {
                store.set(graph.node(node))?;
            }
        }
        let mut dear = (0..)
            .zip(self.network.edges.iter())
            .filter(|&(edge, _)| ascent.with_edge(&self.network, edge) > slack);
        dear.try_for_each(|(_, edge)| store.set(!graph.arc(edge.name)))
    }

    /// Builds a tree and returns its weight. With `is_guided` it prefers the darts that the last bound has paid for.
    pub fn improvise(&mut self, store: &mut Store, random: &mut Random, is_guided: bool) -> Option<i64> {
        let (network, noise) = (&self.network, random.noise());
        let (search, reduced) = self.ascent.parts();
        let length = |dart: u32| {
            let cost = network.cost(dart).saturating_mul(16 + noise(dart / 2));
            cost.saturating_add(if is_guided { reduced[dart as usize].saturating_mul(256) } else { 0 })
        };
        let weight = self.tree.build(network, search, length);
        self.book(store);
        weight.map(|weight| weight + self.fixed)
    }

    fn book(&mut self, store: &mut Store) {
        store.work += core::mem::take(&mut self.ascent.parts().0.work);
    }
}
