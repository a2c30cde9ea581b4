//! What is still open of a graph, as a network for the bound and the heuristic.

use super::Priced;
use crate::arena::Carver;
use crate::graph::shortest::Shortest;
use crate::graph::steiner::ascent::Ascent;
use crate::graph::steiner::heuristic::{Tree, guided};
use crate::graph::steiner::{Edge, Network};
use crate::graph::stop::{Stop, Stoppable};
use crate::graph::union_find::UnionFind;
use crate::graph::{NONE, Random};
use crate::store::{GraphVar, Step, Store, View};
use crate::structure::Span;

/// All that an ascent needs to be run again. It fits a payload.
#[derive(Clone, Copy)]
pub struct Ticket {
    /// `NONE` if no node is chosen.
    pub root: u32,
    /// Two that differ only in the last bit give the same order.
    draw: u32,
}

impl Ticket {
    pub fn draw(graph: &GraphVar, root: u32, random: &mut Random) -> Self {
        Self { root, draw: 2 * random.below(u32::MAX / (graph.nodes + 1) / 2) }
    }

    pub fn twin(self, root: u32) -> Self {
        Self { root, draw: self.draw ^ 1 }
    }

    pub fn pack(self, graph: &GraphVar) -> u32 {
        self.root.wrapping_add(1) + (graph.nodes + 1) * self.draw
    }

    pub fn unpack(graph: &GraphVar, payload: u32) -> Self {
        Self { root: (payload % (graph.nodes + 1)).wrapping_sub(1), draw: payload / (graph.nodes + 1) }
    }

    pub fn random(self) -> Random {
        Random::new(u64::from(self.draw / 2) << 32 | u64::from(self.root))
    }
}

pub struct Problem<'s, 'g> {
    graph: &'g GraphVar<'g>,
    /// Where direction does not matter, the ends of the chosen arcs are one node.
    pub pieces: UnionFind<'s>,
    pub network: Network<'s>,
    /// The weight that the network leaves out.
    pub fixed: i64,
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
        weights: Option<Priced>,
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
        weights: Option<Priced>,
        is_turned: bool,
        stop: &Stop,
    ) -> Stoppable {
        let (graph, network) = (self.graph, &mut self.network);
        (self.fixed, network.is_two_way) = (0, span.is_two_way());
        self.least = weights.map_or(i64::MIN.into(), |weights| weights.weigh(weights.cost.min(store)));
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
            let weight = weights.map_or(0, |weights| weights.of_node(node));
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
        self.network.root = if root == NONE { NONE } else { self.pieces.leader(root) };
        self.fixed += self.network.weights.get_mut(root as usize).map_or(0, core::mem::take);
    }

    /// A lower bound on the weight, by dual ascent. `None` if there is no tree.
    pub fn ascend(
        &mut self,
        random: &mut Random,
        observe: &mut dyn FnMut(&Shortest, i64),
        stop: &Stop,
    ) -> Stoppable<Option<i128>> {
        Ok(self
            .ascent
            .run(&self.network, random, Ascent::budget(&self.network), observe, stop)?
            .map(|bound| bound + i128::from(self.fixed)))
    }

    /// A bound that can be found again from the payload.
    pub fn repeatable_bound(&mut self, store: &mut Store, ticket: Ticket) -> Step<i128> {
        store.cause.payload = ticket.pack(self.graph);
        self.set_root(ticket.root);
        self.bound(store, &mut ticket.random())
    }

    pub fn bound(&mut self, store: &mut Store, random: &mut Random) -> Step<i128> {
        let bound = self.ascend(random, &mut |_, _| {}, &store.stop)?;
        self.book(store);
        let Some(bound) = bound else { return store.fail() };
        self.least = self.least.max(bound);
        Ok(bound)
    }

    /// Raises the total to the `bound` just found, and decides what would take it past its limit.
    pub fn deduce(&mut self, store: &mut Store, weights: Priced, bound: i128) -> Step {
        weights.set_min(store, bound)?;
        let slack = weights.max(store) - bound;
        let Some(slack) = i64::try_from(slack).ok().filter(|&slack| slack < i64::MAX) else { return Ok(()) };
        if self.network.root == NONE {
            let mut dear = (0..self.graph.nodes).filter(|&node| self.ascent.with_node(node) > slack);
            return dear.try_for_each(|node| store.set(!self.graph.node(node)));
        }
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
        let (network, (search, reduced)) = (&self.network, self.ascent.parts());
        let guided = guided(network, reduced);
        let length = |dart, noise, is_first| {
            let is_favourite = is_first && favourites.binary_search(&network.edge(dart).name).is_ok();
            if is_favourite { 0 } else { guided(dart, noise, is_first) }
        };
        let effort = (random, patience, self.least - i128::from(self.fixed));
        let weight = self.tree.find(network, search, effort, length, &store.stop)?;
        drop(guided);
        self.book(store);
        Ok(weight.map(|weight| weight + self.fixed))
    }

    fn book(&mut self, store: &mut Store) {
        store.work += core::mem::take(&mut self.ascent.parts().0.work);
    }
}
