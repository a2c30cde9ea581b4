//! What is still open of a graph, as a network for the bound and the heuristic.

use super::Span;
use crate::arena::Carver;
use crate::graph::Random;
use crate::graph::shortest::Shortest;
use crate::graph::steiner::ascent::Ascent;
use crate::graph::steiner::heuristic::Tree;
use crate::graph::steiner::{Edge, Network};
use crate::graph::stop::{Stop, Stoppable};
use crate::graph::union_find::UnionFind;
use crate::store::{GraphVar, Step, Store, View};
use crate::structure::Cost;

/// An ascent is cut short after so many sweeps' work, and this much more.
const MOST_SWEEPS: u64 = 16;
const LEAST_WORK: u64 = 1 << 25;

/// A dart's length is its cost times this and 0 to 3 more, and its reduced cost times the guidance: for the first tree,
/// and in the moves after it.
const NOISE: i64 = 6;
const FIRST_GUIDANCE: i64 = 64;
const LATER_GUIDANCE: i64 = 12;

pub struct Problem<'s, 'g> {
    graph: &'g GraphVar<'g>,
    /// Where direction does not matter, the ends of the chosen arcs are one node.
    pub pieces: UnionFind<'s>,
    pub network: Network<'s>,
    /// The weight that the network leaves out.
    fixed: i64,
    /// The best bound that is known.
    least: i128,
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
            least: i64::MIN.into(),
            ascent: Ascent::new(carver, nodes, arcs),
            tree: Tree::new(carver, nodes),
        }
    }

    /// Without `weights` every arc weighs 1. Only a tree has to choose among the negative arcs: any other shape is
    /// credited with them all.
    pub fn load(
        &mut self,
        store: &mut Store,
        span: Span,
        weights: Option<Cost>,
        is_turned: bool,
    ) -> Stoppable {
        self.read(store, span, weights, is_turned, &store.stop)?;
        store.work += u64::from(self.graph.arcs) / 2 + 4 * self.network.size();
        Ok(())
    }

    /// The same from any domains.
    pub fn read(
        &mut self,
        store: &impl View,
        span: Span,
        weights: Option<Cost>,
        is_turned: bool,
        stop: &Stop,
    ) -> Stoppable {
        let (graph, network) = (self.graph, &mut self.network);
        (self.fixed, network.is_two_way) = (0, matches!(span, Span::Tree | Span::Connected));
        self.least = weights.map_or(i64::MIN, |weights| weights.min(store)).into();
        network.edges.clear();
        self.ascent.forget();
        for arc in (0..graph.arcs).filter(|&arc| !store.is_false(graph.arc(arc))) {
            let (mut weight, [tail, head]) = (weights.map_or(1, |weights| weights.of(arc)), graph.ends(arc));
            let is_chosen = store.is_true(graph.arc(arc));
            stop.poll(1)?;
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
        for node in 0..graph.nodes {
            let (literal, leader) = (graph.node(node), self.pieces.leader(node));
            let weight = weights.map_or(0, |weights| weights.of_node(literal));
            network.is_required[leader as usize] |= store.is_true(literal);
            // A gain of a removed node, and any weight in a piece, would not hold once a reason leaves that fact out.
            let (fixed, open) = match store.value(literal) {
                Some(true) => (weight, 0),
                Some(false) => (0, weight.max(0)),
                None if self.pieces.size(leader) > 1 => (weight.min(0), 0),
                None => (0, weight),
            };
            (self.fixed, network.weights[node as usize]) = (self.fixed + fixed, open);
        }
        stop.poll(network.size())?;
        network.link();
        stop.poll(network.size())?;
        Ok(())
    }

    pub fn set_root(&mut self, root: u32) {
        self.network.root = self.pieces.leader(root);
        self.fixed += core::mem::take(&mut self.network.weights[root as usize]);
    }

    /// A lower bound on the weight, by dual ascent. `None` if there is no tree.
    pub fn ascend(
        &mut self,
        random: &mut Random,
        observe: &mut dyn FnMut(&Shortest, i64),
        stop: &Stop,
    ) -> Stoppable<Option<i128>> {
        let budget = LEAST_WORK + MOST_SWEEPS * self.network.size();
        Ok(self
            .ascent
            .run(&self.network, random, budget, observe, stop)?
            .map(|bound| bound + i128::from(self.fixed)))
    }

    /// A bound from `root` that can be found again: the payload holds that node, and is the seed.
    pub fn repeatable_bound(&mut self, store: &mut Store, root: u32, random: &mut Random) -> Step<i128> {
        store.cause.payload = root + self.graph.nodes * random.below(u32::MAX / self.graph.nodes);
        self.set_root(root);
        self.bound(store, &mut Random::new(store.cause.payload.into()))
    }

    pub fn bound(&mut self, store: &mut Store, random: &mut Random) -> Step<i128> {
        let bound = self.ascend(random, &mut |_, _| {}, &store.stop)?;
        self.book(store);
        let Some(bound) = bound else { return store.fail() };
        self.least = self.least.max(bound);
        Ok(bound)
    }

    /// Raises the total to the `bound` just found, and decides what would take it past its limit.
    pub fn deduce(&mut self, store: &mut Store, weights: Cost, bound: i128) -> Step {
        weights.set_min(store, bound.clamp(i64::MIN.into(), i64::MAX.into()) as i64)?;
        let slack = i128::from(weights.max(store)) - bound;
        let Some(slack) = i64::try_from(slack).ok().filter(|&slack| slack < i64::MAX) else { return Ok(()) };
        self.ascent.find_excesses(&self.network, slack, &store.stop)?;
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
        store.stop.poll(graph.nodes.into())?;
        let mut dear = (0..)
            .zip(self.network.edges.iter())
            .filter(|&(edge, _)| ascent.with_edge(&self.network, edge) > slack);
        dear.try_for_each(|(_, edge)| store.set(!graph.arc(edge.name)))
    }

    /// Builds a tree that keeps to `favourites`, a sorted list of arcs, and returns its weight. Local moves go on
    /// while they gain within `patience` work.
    pub fn build_tree(
        &mut self,
        store: &mut Store,
        random: &mut Random,
        favourites: &[u32],
        patience: u64,
    ) -> Stoppable<Option<i64>> {
        let (network, noise) = (&self.network, random.noise());
        let (search, reduced) = self.ascent.parts();
        // The darts that the last bound has paid for, if there is one, are the likely ones.
        let length = |dart: u32, noise: i64, guidance: i64| {
            let reduced = reduced.get(dart as usize).map_or(0, |reduced| reduced.saturating_mul(guidance));
            network.cost(dart).saturating_mul(NOISE + noise).saturating_add(reduced)
        };
        let mut weight = self.tree.build(
            network,
            search,
            |dart| {
                let is_favourite = favourites.binary_search(&network.edge(dart).name).is_ok();
                if is_favourite { 0 } else { length(dart, noise(dart / 2), FIRST_GUIDANCE) }
            },
            &store.stop,
        )?;
        if let Some(first) = weight.filter(|_| patience > 0) {
            let gap = i128::from(first + self.fixed) - self.least;
            let length = |dart, noise| length(dart, noise, LATER_GUIDANCE);
            weight =
                Some(self.tree.improve(network, search, (random, patience, gap), length, &store.stop)?);
        }
        self.book(store);
        Ok(weight.map(|weight| weight + self.fixed))
    }

    fn book(&mut self, store: &mut Store) {
        store.work += core::mem::take(&mut self.ascent.parts().0.work);
    }
}
