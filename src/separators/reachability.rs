//! Reachability cuts (Lysgaard 2006): the way from the depot to a node takes only arcs that may come before it, so one of those
//! enters each set round the node. The same holds for the way back. Nodes that no route can share need an arc each.

use super::{LEAST_VIOLATION, amount, min_cut};
use crate::arena::{Carver, Stack};
use crate::graph::min_cut::{MinCut, Way};
use crate::graph::stop::Stop;
use crate::rows::{Call, Draft, Side};

/// The most nodes that one row is about.
const MOST_TARGETS: usize = 8;

/// What may share a route with a node.
pub trait Horizon {
    /// Whether an arc may come before a node, with [`Way::Backwards`], or else after it.
    fn admits(&self, arc: u32, ends: [u32; 2], node: u32, way: Way) -> bool;

    /// Whether no route has both.
    fn are_apart(&self, a: u32, b: u32) -> bool;
}

pub struct Reachability<'s> {
    /// It has one more node, before the targets.
    flow: MinCut<'s>,
    targets: Stack<'s, u32>,
    nodes: Stack<'s, u32>,
    inside: &'s mut [bool],
}

impl<'s> Reachability<'s> {
    pub fn new(carver: &mut Carver<'s>, nodes: usize) -> Self {
        let (flow, targets) = (min_cut(carver, nodes + MOST_TARGETS), carver.stack(MOST_TARGETS));
        Self { flow, targets, nodes: carver.stack(nodes), inside: carver.filled(nodes + 1, false) }
    }

    fn cut(&mut self, horizon: &impl Horizon, (depot, way): (u32, Way), call: &mut Call, rows: &mut Draft) {
        let (graph, targets) = (call.part.graph, &*self.targets);
        let admits = |arc, ends| targets.iter().any(|&target| horizon.admits(arc, ends, target, way));
        let sources = targets
            .iter()
            .map(|&it| (if way == Way::Forwards { [graph.nodes, it] } else { [it, graph.nodes] }, 4.0));
        let arcs =
            call.arcs().filter(|&(ends, spoke)| admits(spoke.arc, ends)).map(|(ends, it)| (ends, it.value));
        self.flow.load(sources.chain(arcs).map(|(ends, value)| (ends, amount(value))));
        call.work += 6 * u64::from(graph.nodes) * (2 + targets.len() as u64);
        let demand =
            targets.iter().map(|&node| (call.value)(graph.node(node))).sum::<f32>() - 5.0 * LEAST_VIOLATION;
        if !Stop::never(|stop| {
            self.flow.separates([graph.nodes, depot], way, amount(demand), |_| false, stop)
        }) {
            return;
        }
        let set = &self.flow.source_side()[1..];
        set.iter().for_each(|&node| self.inside[node as usize] = true);
        if targets.iter().all(|&target| self.inside[target as usize]) {
            for &node in set {
                let links = if way == Way::Forwards { graph.leaving(node) } else { graph.entering(node) };
                for link in graph.possible(&call.view, links).filter(|link| !self.inside[link.node as usize])
                {
                    if admits(link.arc, graph.ends(link.arc)) {
                        rows.literal(graph.arc(link.arc), 1);
                    }
                }
                call.work += links.len() as u64 * targets.len() as u64;
            }
            let required = rows.less_optional(targets, 1, &call.view);
            rows.at_least(Side::Both, required.into());
        }
        set.iter().for_each(|&node| self.inside[node as usize] = false);
    }

    /// Adds a node that the point joins to the targets though it is apart from all, the nearest in arcs first.
    fn widen(&mut self, horizon: &impl Horizon, depot: u32, call: &mut Call) -> bool {
        let draw = call.random.word();
        let found = self.targets.iter().flat_map(|&target| call.spokes(target)).map(|spoke| spoke.node);
        let near =
            found.flat_map(|node| call.spokes(node).iter().filter(move |_| node != depot).map(|it| it.node));
        let far = near
            .clone()
            .flat_map(|node| call.spokes(node).iter().filter(move |_| node != depot).map(|it| it.node));
        let is_apart = |&node: &u32| {
            node != depot && self.targets.iter().all(|&it| it != node && horizon.are_apart(it, node))
        };
        let candidates = near.chain(far).filter(is_apart);
        let chosen = candidates.clone().nth(((u64::from(draw) * candidates.count() as u64) >> 32) as usize);
        call.work += 200 * self.targets.len() as u64;
        self.targets.extend(chosen);
        chosen.is_some()
    }

    pub fn separate(&mut self, horizon: &impl Horizon, depot: u32, call: &mut Call, rows: &mut Draft) {
        self.nodes.extend((0..call.part.graph.nodes).filter(|&node| node != depot));
        call.random.shuffle(&mut self.nodes);
        while call.work + rows.work + self.flow.work < call.budget
            && let Some(node) = self.nodes.pop()
        {
            self.targets.replace(&[node]);
            let before = rows.added;
            loop {
                [Way::Backwards, Way::Forwards]
                    .into_iter()
                    .for_each(|way| self.cut(horizon, (depot, way), call, rows));
                if rows.added > before || self.targets.spare() == 0 || !self.widen(horizon, depot, call) {
                    break;
                }
            }
        }
        call.work += self.flow.work;
    }
}
