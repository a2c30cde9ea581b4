//! Chosen nodes that hang together: each cut between two of them has a chosen arc or node (Menger 1927).
//!
//! Where direction matters, only the arcs that enter the far side count. Where it does not, [`Spans`] are stronger for the edges.

use super::spans::Spans;
use super::{ARCS_EACH, LEAST_VIOLATION, amount};
use crate::arena::{Carver, Stack};
use crate::engine::{InstallProgram, Installer};
use crate::graph::Link;
use crate::graph::min_cut::{MinCut, Way};
use crate::graph::stop::Stop;
use crate::rows::{Call, Draft, Part, Rival, Separator, Side};
use crate::store::{GraphVar, Past, Run};
use crate::structure::Span;

struct Connection<'a> {
    graph: GraphVar<'a>,
    span: Span,
}

/// Node `v` is an arc from `2v` to `2v + 1` in the network.
struct Cuts<'s> {
    flow: MinCut<'s>,
    inside: &'s mut [bool],
}

fn layout<'s>(carver: &mut Carver<'s>, nodes: usize) -> (Cuts<'s>, Stack<'s, (i32, u32)>) {
    let flow = MinCut::new(carver, 2 * nodes, (1 + 2 * ARCS_EACH) * nodes);
    (Cuts { flow, inside: carver.filled(2 * nodes, false) }, carver.stack(nodes))
}

/// Makes a graph whose chosen nodes hang together a part of the linear program.
pub fn install<'a>(
    into: &mut Installer<'_, 'a>,
    graph: GraphVar<'a>,
    span: Span,
    program: Option<InstallProgram>,
) {
    let nodes = graph.nodes as usize;
    into.part(Part { has_successors: false, ..Part::new(graph, Run::default(), None, Rival::Peer) }, program);
    into.separator(&graph, Connection { graph, span }, |it| (layout(it, nodes), Spans::new(it, nodes)));
}

impl Connection<'_> {
    /// Adds the row that a node is reached from the anchor, or with [`Way::Forwards`] reaches that, if the point breaks it.
    fn cut(
        &self,
        Cuts { flow, inside }: &mut Cuts,
        [node, anchor]: [u32; 2],
        way: Way,
        call: &mut Call,
        rows: &mut Draft,
    ) {
        let (graph, ends) = (&self.graph, [node, anchor].map(|end| self.graph.node(end)));
        let demand = amount(ends.map(call.value).iter().sum::<f32>() - 1.0 - LEAST_VIOLATION);
        // The search enters a node at one half, and leaves it at the other.
        let [entry, exit] = if way == Way::Forwards { [0, 1] } else { [1, 0] };
        if !Stop::never(|stop| {
            flow.separates([2 * node + exit, 2 * anchor + entry], way, demand, |_| false, stop)
        }) {
            return;
        }
        flow.source_side().iter().for_each(|&half| inside[half as usize] = true);
        for (other, half) in flow.source_side().iter().map(|&half| (half / 2, half % 2)) {
            let is_beyond = |link: &Link| link.node != node && !inside[(2 * link.node + entry) as usize];
            if half == exit {
                let is_two_way = self.span.is_two_way() && graph.directed;
                let lists = [(Way::Forwards, graph.leaving(other)), (Way::Backwards, graph.entering(other))];
                for (_, links) in lists.into_iter().filter(|it| it.0 == way || is_two_way) {
                    let links = graph.possible(&call.view, links).filter(is_beyond);
                    links.for_each(|link| _ = rows.literal(graph.arc(link.arc), 1));
                }
                call.work += graph.leaving(other).len() as u64;
            } else if !inside[(2 * other + exit) as usize] {
                rows.literal(graph.node(other), 1);
            }
        }
        flow.source_side().iter().for_each(|&half| inside[half as usize] = false);
        rows.literal(ends[0], -1).literal(ends[1], -1).at_least(Side::Both, -1);
    }
}

impl Separator for Connection<'_> {
    fn begin(&self, view: &Past, rows: &mut Draft) {
        if self.span.is_two_way() {
            Spans::begin(self.span, view, rows);
        }
    }

    fn separate(&self, call: &mut Call, rows: &mut Draft) {
        let (graph, value) = (&self.graph, call.value);
        for (ends, spoke) in call.arcs() {
            for node in ends
                .map(|end| graph.node(end))
                .into_iter()
                .filter(|&it| value(it) + LEAST_VIOLATION < spoke.value)
            {
                rows.literal(node, 1).literal(graph.arc(spoke.arc), -1).at_least(Side::Both, 0);
            }
        }
        // The most visited come first, and the root before all.
        let (mut cuts, mut order) = layout(&mut call.scratch, graph.nodes as usize);
        order.extend(
            (0..graph.nodes).map(|node| (amount(value(graph.node(node))), node)).filter(|it| it.0 > 0),
        );
        let salt = call.random.word() | 1;
        order.sort_unstable_by_key(|&(value, node)| {
            (self.span != Span::From(node), -value, node.wrapping_mul(salt))
        });
        if self.span.is_two_way() {
            Spans::new(&mut call.scratch, graph.nodes as usize).separate(self.span, &order, call, rows);
        }
        let Some(&(_, anchor)) = order.first() else { return };
        if matches!(self.span, Span::From(root) if root != anchor) {
            return;
        }
        let nodes = order.iter().map(|&(value, node)| ([2 * node, 2 * node + 1], value));
        let arcs = call.arcs().flat_map(|([tail, head], spoke)| {
            let ways = [[2 * tail + 1, 2 * head], [2 * head + 1, 2 * tail]];
            ways.into_iter()
                .take(1 + usize::from(self.span.is_two_way()))
                .map(move |ends| (ends, amount(spoke.value)))
        });
        cuts.flow.load(nodes.chain(arcs));
        call.random.shuffle(&mut order[1..]);
        for &(_, node) in &order[1..] {
            if call.work + rows.work + cuts.flow.work < call.budget {
                let ways = [Way::Backwards, Way::Forwards]
                    .into_iter()
                    .take(1 + usize::from(self.span == Span::Strong));
                ways.for_each(|way| self.cut(&mut cuts, [node, anchor], way, call, rows));
            }
        }
        call.work += cuts.flow.work + 32 * u64::from(graph.nodes);
    }
}
