//! Trees, whose arcs point to the parent: each node has one arc, and each set has one that leaves it or is a root's loop.

use super::{LEAST_VIOLATION, amount, min_cut};
use crate::arena::Carver;
use crate::engine::{InstallProgram, Installer};
use crate::graph::min_cut::{MinCut, Way};
use crate::graph::stop::Stop;
use crate::rows::{Call, Draft, Part, Rival, Separator, Side};
use crate::store::{GraphVar, Integer, Past, Run, View};

struct Trees<'a> {
    graph: GraphVar<'a>,
    count: Integer,
}

/// A loop leads to one more node.
fn layout<'s>(carver: &mut Carver<'s>, nodes: usize) -> (MinCut<'s>, &'s mut [bool]) {
    (min_cut(carver, nodes + 1), carver.filled(nodes, false))
}

/// Makes a directed tree a part of the linear program.
pub fn install<'a>(
    into: &mut Installer<'_, 'a>,
    graph: GraphVar<'a>,
    edges: Run,
    count: Integer,
    program: Option<InstallProgram>,
) {
    into.part(Part::new(graph, edges, None, Rival::Weak), program);
    into.separator(&graph, Trees { graph, count }, |carver| layout(carver, graph.nodes as usize));
}

impl Draft<'_, '_> {
    /// Adds the row that so many subtrees have their tops in a set. `inside` is all false, and stays so.
    pub(super) fn subtrees(&mut self, (set, inside): (&[u32], &mut [bool]), view: &Past, least: i64) {
        let graph = self.part().graph;
        self.set(set.iter().copied());
        set.iter().for_each(|&node| inside[node as usize] = true);
        let loops =
            graph.loops().iter().filter(|link| inside[link.node as usize]).map(|link| graph.arc(link.arc));
        loops.filter(|&arc| !view.is_false(arc)).for_each(|arc| _ = self.literal(arc, 1));
        set.iter().for_each(|&node| inside[node as usize] = false);
        self.work += graph.loops().len() as u64 / 2;
        self.at_least(Side::Leaving, least);
    }
}

impl Separator for Trees<'_> {
    fn prepare(&mut self, part: &mut Part, view: &Past) -> u64 {
        part.hub = self.graph.chosen(view, self.graph.loops()).next().map(|it| it.node);
        self.graph.loops().len() as u64
    }

    fn begin(&self, _: &Past, rows: &mut Draft) {
        let graph = &self.graph;
        for node in 0..graph.nodes {
            rows.set([node]);
            let loops = graph.leaving(node).iter().filter(|link| link.node == node);
            loops.for_each(|link| _ = rows.literal(graph.arc(link.arc), 1));
            rows.equal(Side::Leaving, 1);
        }
        graph.loops().iter().for_each(|link| _ = rows.literal(graph.arc(link.arc), 1));
        rows.integer(self.count, -1).equal(Side::Leaving, 0);
        rows.work += u64::from(graph.arcs) / 2;
    }

    fn separate(&self, call: &mut Call, rows: &mut Draft) {
        let (graph, (mut flow, inside)) = (&self.graph, layout(&mut call.scratch, self.graph.nodes as usize));
        let loops =
            graph.loops().iter().map(|link| ([link.node, graph.nodes], (call.value)(graph.arc(link.arc))));
        let arcs =
            loops.filter(|arc| arc.1 > 0.0).chain(call.arcs().map(|(ends, spoke)| (ends, spoke.value)));
        flow.load(arcs.map(|(ends, value)| (ends, amount(value))));
        flow.reset(Way::Forwards);
        for node in (0..graph.nodes).rev() {
            let demand = amount(1.0 - LEAST_VIOLATION);
            if Stop::never(|stop| flow.lacks(node, demand, (|other| other > node, |_| false), stop)) {
                rows.subtrees((flow.source_side(), inside), &call.view, 1);
            }
        }
        call.work += flow.work + 16 * u64::from(graph.nodes);
    }
}
