//! Circuits, paths and routes: the degrees, and that a set is visited if a node inside it and one outside are.

use super::clusters::Clusters;
use super::combs::Combs;
use super::{LEAST_VIOLATION, amount, min_cut};
use crate::arena::{Carver, Stack};
use crate::engine::{InstallProgram, Installer};
use crate::graph::NONE;
use crate::graph::min_cut::{MinCut, Way};
use crate::graph::stop::Stop;
use crate::rows::{Call, Draft, Part, Rival, Separator, Side, Spoke};
use crate::store::{Past, Run, View};
use crate::structure::walk::{Kind, Walk};

/// Combs wait while one node in so many gives a subtour.
const MANY_SUBTOURS: usize = 16;

struct Walks<'a> {
    walk: Walk<'a>,
    visits_all: bool,
}

struct Subtours<'s> {
    flow: MinCut<'s>,
    clusters: Clusters<'s>,
    /// The nodes, each with its value, the most visited first.
    order: Stack<'s, (i32, u32)>,
    is_sink: &'s mut [bool],
    tied: Stack<'s, u32>,
    inside: &'s mut [bool],
}

/// Makes a walk a part of the linear program.
pub fn install<'a>(
    into: &mut Installer<'_, 'a>,
    walk: Walk<'a>,
    edges: Run,
    rival: Rival,
    program: Option<InstallProgram>,
) {
    let nodes = walk.graph.nodes as usize;
    into.part(Part::new(walk.graph, edges, walk.shared_depot(), rival), program);
    into.separator(&walk.graph, Walks { walk, visits_all: false }, |carver| {
        (Subtours::new(carver, nodes), Combs::new(carver, nodes))
    });
}

impl Draft<'_, '_> {
    /// Adds the row that a set is visited if two nodes are, of which it holds one.
    fn subtour(&mut self, (set, inside): (&[u32], &mut [bool]), witnesses: [u32; 2], view: &Past) {
        let (side, unit) = self.visits();
        let least = self.either_side(set, inside).less_optional(&witnesses, unit, view) - 1;
        self.at_least(side, (least * unit).into());
    }
}

impl<'s> Subtours<'s> {
    fn new(carver: &mut Carver<'s>, nodes: usize) -> Self {
        let ([is_sink, inside], clusters) =
            ([(); 2].map(|()| carver.filled(nodes, false)), Clusters::new(carver, nodes));
        Self {
            flow: min_cut(carver, nodes),
            clusters,
            order: carver.stack(nodes),
            is_sink,
            tied: carver.stack(nodes),
            inside,
        }
    }

    /// Sends a flow from each node to those before it, which keeps the flows short (Hao and Orlin 1994).
    fn separate(&mut self, (walk, visits_all): (&Walk, bool), call: &mut Call, rows: &mut Draft) {
        let (graph, view) = (&walk.graph, call.view);
        self.flow.load(call.arcs().map(|(ends, spoke)| (ends, amount(spoke.value))));
        self.flow.reset(Way::Both);
        self.order.extend((0..graph.nodes).map(|node| (amount((call.value)(graph.node(node))), node)));
        let salt = call.random.word() | 1;
        self.order.sort_unstable_by_key(|&(value, node)| {
            (Some(node) != walk.depot(), -value, node.wrapping_mul(salt))
        });
        let Some(&(most, anchor)) = self.order.first() else { return };
        for &(value, node) in self.order.iter() {
            let (demand, sinks) = (2 * (value + most - amount(1.0 + LEAST_VIOLATION)), &*self.is_sink);
            let is_sink = |node: u32| sinks[node as usize];
            if node != anchor
                && !is_sink(node)
                && Stop::never(|stop| self.flow.lacks(node, demand, (is_sink, |_| false), stop))
            {
                rows.subtour((self.flow.source_side(), self.inside), [node, anchor], &view);
            }
            // A node that is tied to the sinks by half of its arcs can be left out of any set.
            self.is_sink[node as usize] = true;
            self.tied.extend(visits_all.then_some(node));
            while let Some(sink) = self.tied.pop() {
                for Spoke { node, .. } in
                    call.spokes(sink).iter().filter(|spoke| Some(spoke.node) != walk.depot())
                {
                    let ties = call.spokes(*node).iter().filter(|spoke| self.is_sink[spoke.node as usize]);
                    if !self.is_sink[*node as usize]
                        && ties.map(|spoke| spoke.value).sum::<f32>() > 1.0 - 1e-4
                    {
                        self.is_sink[*node as usize] = true;
                        self.tied.push(*node);
                    }
                }
            }
        }
        if rows.added == 0 {
            return;
        }
        // An edge is taken no more than either end.
        for (ends, spoke) in call.arcs().filter(|(ends, _)| !ends.contains(&anchor)) {
            let values = ends.map(|end| (call.value)(graph.node(end)));
            if spoke.value > values[0].min(values[1]) + LEAST_VIOLATION {
                rows.subtour((&ends, self.inside), [ends[usize::from(values[1] > values[0])], anchor], &view);
            }
        }
        self.clusters.find(anchor, call, &mut |set, witness| {
            rows.subtour((set, self.inside), [witness, anchor], &view)
        });
    }
}

impl Separator for Walks<'_> {
    fn prepare(&mut self, part: &mut Part, view: &Past) -> u64 {
        let graph = &self.walk.graph;
        let mut anchors = graph
            .chosen_nodes(view)
            .filter(|&node| self.walk.shared_depot().is_none_or(|depot| node == depot));
        part.anchors = [(); 3].map(|()| anchors.next().unwrap_or(NONE));
        part.is_symmetric = true;
        self.visits_all = graph.chosen_nodes(view).count() == graph.nodes as usize;
        graph.nodes.into()
    }

    fn begin(&self, view: &Past, rows: &mut Draft) {
        let (graph, (side, unit)) = (&self.walk.graph, rows.visits());
        for node in 0..graph.nodes {
            for side in [side].into_iter().chain((side == Side::Entering).then_some(Side::Leaving)) {
                rows.set([node]);
                let loops = graph
                    .leaving(node)
                    .iter()
                    .filter(|link| link.node == node)
                    .map(|link| graph.arc(link.arc));
                loops.filter(|&arc| !view.is_false(arc)).for_each(|arc| _ = rows.literal(arc, unit));
                match self.walk.kind {
                    Kind::Routes { depot, count } if node == depot => rows.integer(count[0].0, -unit),
                    _ => rows.literal(graph.node(node), -unit),
                };
                rows.equal(side, 0);
            }
        }
        if let (Kind::Path { first_end }, Side::Both) = (self.walk.kind, side) {
            (graph.arc_runs[0].len..first_end).for_each(|start| _ = rows.literal(graph.arc(start), 1));
            rows.equal(side, 1);
        }
        rows.work += u64::from(graph.arcs) / 2;
    }

    fn separate(&self, call: &mut Call, rows: &mut Draft) {
        let nodes = self.walk.graph.nodes as usize;
        let mut subtours = Subtours::new(&mut call.scratch, nodes);
        subtours.separate((&self.walk, self.visits_all), call, rows);
        call.work += subtours.flow.work + 48 * nodes as u64;
        if self.visits_all && MANY_SUBTOURS * rows.added <= nodes {
            Combs::new(&mut call.scratch, nodes).separate(call, rows);
        }
    }
}
