//! The arcs that are chosen because they gain, or because a row wants them. Any piece but a tree may have such.

use super::Pieces;
use crate::graph::Link;
use crate::local_search::{Trial, min};
use crate::search::moves::forest::Role;
use crate::store::Literal;
use crate::structure::Span;

impl Pieces<'_> {
    /// What the negative arcs between a node and the piece add.
    pub(super) fn chord_gains(&self, node: u32, trial: &mut Trial) -> f64 {
        let forest = &self.forest;
        forest.graph.incident(node).fold(0.0, |sum, link| {
            trial.work += 1;
            let is_inside = link.node == node || forest.has(link.node);
            if is_inside { sum + min(forest.costs[link.arc as usize], 0.0) } else { sum }
        })
    }

    /// Decides the chords at the nodes that have changed.
    pub(super) fn settle_chords(&mut self, trial: &mut Trial) {
        let forest = &mut self.forest;
        for place in 0..forest.nodes.log.len() {
            let node = forest.nodes.log[place].0;
            for Link { arc, node: other } in forest.graph.incident(node) {
                let pays = forest.has(node)
                    && forest.has(other)
                    && (forest.is_required(arc) || forest.arc_charge(arc, trial) < 0.0);
                if pays != forest.plays(arc, Role::Chord) {
                    forest.cast(arc, Role::Chord, pays, trial);
                }
                trial.work += 2;
            }
        }
    }

    /// Takes the piece that some Booleans choose, where there is none.
    pub(super) fn span_chosen(&mut self, chosen: &[Literal], trial: &mut Trial) {
        if self.has_chords {
            self.settle_chords(trial);
        }
        let (forest, reached) = (&mut self.forest, &mut self.own);
        let graph = forest.graph;
        let is_chosen = |forest: &super::Forest, arc: u32| {
            forest.costs[arc as usize] < f64::INFINITY && chosen.binary_search(&graph.arc(arc)).is_ok()
        };
        let first = chosen.iter().find_map(|&literal| graph.node_by(literal));
        let Some(root) = (if let Span::From(root) = self.span { Some(root) } else { first }) else { return };
        reached.clear();
        reached.insert(root);
        forest.set_node(root, true, trial);
        let mut place = 0;
        while let Some(&node) = reached.get(place) {
            for way in self.ways.down(node) {
                if !forest.has(way.link.node) && is_chosen(forest, way.link.arc) {
                    forest.set_node(way.link.node, true, trial);
                    forest.attach(way.link.node, Link { node, ..way.link }, trial);
                    reached.insert(way.link.node);
                }
            }
            (place, trial.work) = (place + 1, trial.work + 4 * self.ways.down(node).len() as u64);
        }
        for arc in chosen.iter().filter_map(|&literal| graph.arc_of(literal)).filter(|_| self.has_chords) {
            let is_inside = graph.ends(arc).into_iter().all(|end| forest.has(end));
            if is_inside && !forest.plays(arc, Role::Branch) {
                forest.cast(arc, Role::Chord, true, trial);
            }
        }
    }
}
