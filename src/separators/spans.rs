//! Generalised subtour rows, which say of the edges what directed cuts say of their orientations (Goemans and Myung 1993).
//!
//! A tree has fewer edges within a set than nodes, if it has any. A connected graph may have more, so there the row counts what is
//! left: the other edges must join each other node to the set.

use super::{ARCS_EACH, LEAST_VIOLATION, amount};
use crate::arena::Carver;
use crate::graph::min_cut::{MinCut, Way};
use crate::graph::stop::Stop;
use crate::rows::{Call, Draft, Side};
use crate::store::{Past, View};
use crate::structure::Span;

/// It has two more nodes: a source for those that have more than twice their value in edges, and a sink for the others.
pub struct Spans<'s> {
    flow: MinCut<'s>,
    is_sink: &'s mut [bool],
    inside: &'s mut [bool],
}

impl Draft<'_, '_> {
    /// Adds the nodes of a set with this sign, and the edges within it with the other. With `within` false, it adds all the rest.
    fn nodes_less_edges(&mut self, is_inside: impl Fn(u32) -> bool, within: bool, view: &Past) -> &mut Self {
        let (graph, sign) = (self.part().graph, if within { 1 } else { -1 });
        for node in (0..graph.nodes).filter(|&node| is_inside(node) == within) {
            if !view.is_false(graph.node(node)) {
                self.literal(graph.node(node), sign);
            }
            for link in graph.around(view, node).filter(|link| link.node != node) {
                let is_listed = is_inside(link.node) == within;
                if is_listed && link.node > node || !is_listed && !within {
                    self.literal(graph.arc(link.arc), -sign);
                }
            }
            self.work += graph.leaving(node).len() as u64;
        }
        self.work += u64::from(graph.nodes) / 4;
        self
    }
}

impl<'s> Spans<'s> {
    pub fn new(carver: &mut Carver<'s>, nodes: usize) -> Self {
        let [is_sink, inside] = [(); 2].map(|()| carver.filled(nodes + 2, false));
        Self { flow: MinCut::new(carver, nodes + 2, (1 + ARCS_EACH) * nodes), is_sink, inside }
    }

    /// The edges are at least the nodes less one, and in a tree that has a node no more.
    pub fn begin(span: Span, view: &Past, rows: &mut Draft) {
        let is_exact = span == Span::Tree && rows.part().graph.chosen_nodes(view).next().is_some();
        let row = rows.nodes_less_edges(|_| false, false, view);
        if is_exact { row.equal(Side::Both, -1) } else { row.at_least(Side::Both, -1) }
    }

    /// Adds the row of the set that the flow has reached, which holds the witness.
    fn add(&mut self, span: Span, witness: u32, call: &Call, rows: &mut Draft) {
        self.flow.source_side().iter().for_each(|&node| self.inside[node as usize] = true);
        let is_tree = span == Span::Tree;
        let row = rows.nodes_less_edges(|node| self.inside[node as usize], is_tree, &call.view);
        row.literal(call.part.graph.node(witness), -1).at_least(Side::Both, i64::from(is_tree) - 1);
        self.flow.source_side().iter().for_each(|&node| self.inside[node as usize] = false);
    }

    /// Takes the nodes with their values, the most visited first. Once the source's flow is placed, what a set can still send
    /// out is its nodes less its edges (Padberg and Wolsey 1983).
    pub fn separate(&mut self, span: Span, order: &[(i32, u32)], call: &mut Call, rows: &mut Draft) {
        let [source, sink] = [0, 1].map(|more| call.part.graph.nodes + more);
        let surplus = |&(value, node): &(i32, u32)| {
            let edges = call.spokes(node).iter().map(|spoke| spoke.value).sum::<f32>();
            (node, value.saturating_sub(amount(edges / 2.0)))
        };
        let ties = order
            .iter()
            .map(surplus)
            .map(|(node, it)| (if it < 0 { [source, node] } else { [node, sink] }, it.saturating_abs()));
        self.flow.load(ties.chain(call.arcs().map(|(ends, spoke)| (ends, amount(spoke.value / 2.0)))));
        self.flow.reset(Way::Both);
        self.is_sink[sink as usize] = true;
        let spare = if span == Span::Tree {
            0.0
        } else {
            let nodes = order.iter().map(|it| (call.value)(call.part.graph.node(it.1))).sum::<f32>();
            (call.arcs().map(|(_, spoke)| spoke.value).sum::<f32>() + 1.0 - nodes).max(0.0)
        };
        let supply = self.flow.capacity_out(source);
        Stop::never(|stop| self.flow.lacks(source, supply, (|node| node == sink, |_| false), stop));
        // The most visited node of a set is its witness, so the earlier ones are left out.
        for &(value, node) in order {
            let (demand, sinks) = (value - amount(spare + LEAST_VIOLATION), &*self.is_sink);
            let ends = (|other: u32| sinks[other as usize], |other| other == source);
            if Stop::never(|stop| self.flow.lacks(node, demand, ends, stop)) {
                self.add(span, node, call, rows);
            }
            self.is_sink[node as usize] = true;
        }
        call.work += self.flow.work;
    }
}
