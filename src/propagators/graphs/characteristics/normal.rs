//! The chosen nodes are the ends of the chosen arcs, and no others.
//!
//! Arc consistent. A degree of at least 1 does all but one rule: a chosen node's only neighbour is chosen. O(1) for
//! a change.

use crate::arena::Carver;
use crate::engine::{Change, Delivery, Installer, Propagator, Tier, Why, on};
use crate::propagators::common::cut::cite_closed;
use crate::store::{GraphVar, Step, Store};
use crate::structure::{Allowed, Constraint, Degree, Graphs, Limits, Tally};

/// Sums over the far ends of a node's possible arcs. They are all one node when their variance is 0.
#[derive(Clone, Copy, Default)]
struct Moments {
    count: i64,
    sum: i64,
    squares: i128,
}

struct OnlyNeighbour<'a> {
    graph: GraphVar<'a>,
    moments: &'a mut [Moments],
}

pub fn install<'a>(into: &mut Installer<'_, 'a>, graph: GraphVar<'a>, graphs: Graphs<'_, 'a>) {
    let tally = Tally { loops: 1, ..Tally::of(Degree::Total, graph.directed) };
    Limits { graph, tally, allowed: Allowed::Between { low: &[1], high: &[u32::MAX] }, older: None }
        .install(graphs, into);
    let moments = into.carver.filled(graph.nodes as usize, Moments::default());
    into.add(Tier::Cheap, OnlyNeighbour { graph, moments }).watch_graph(
        &graph,
        on::SHRINKING,
        Delivery::Notify,
    );
}

impl OnlyNeighbour<'_> {
    fn count(&mut self, arc: u32, sign: i64) {
        let [tail, head] = self.graph.ends(arc);
        for (node, other) in [(tail, i64::from(head)), (head, i64::from(tail))] {
            let moments = &mut self.moments[node as usize];
            moments.count += sign;
            moments.sum += sign * other;
            moments.squares += i128::from(sign * other * other);
        }
    }

    fn check(&self, store: &mut Store, node: u32) -> Step {
        let Moments { count, sum, squares } = self.moments[node as usize];
        let is_alone = count > 0 && i128::from(sum) * i128::from(sum) == squares * i128::from(count);
        if is_alone && store.is_true(self.graph.node(node)) {
            store.cause.payload = node;
            store.set(self.graph.node((sum / count) as u32))?;
        }
        Ok(())
    }
}

impl Propagator for OnlyNeighbour<'_> {
    fn start(&mut self, _: &Store) {
        (0..self.graph.arcs).for_each(|arc| self.count(arc, 1));
    }

    fn notify(&mut self, store: &mut Store, change: Change) -> Step<bool> {
        match change {
            Change::Arc { arc, .. } => {
                self.count(arc, -1);
                self.graph.ends(arc).into_iter().try_for_each(|end| self.check(store, end))?;
            }
            Change::Node { node, .. } => self.check(store, node)?,
            _ => {}
        }
        Ok(false)
    }

    fn undo(&mut self, change: Change) {
        if let Change::Arc { arc, .. } = change {
            self.count(arc, 1);
        }
    }

    /// The node of the payload is chosen, and has lost all its arcs.
    fn explain(&self, why: &mut Why, _: &mut Carver) -> Option<()> {
        why.cite_any([self.graph.node(why.payload)])?;
        cite_closed(why, &self.graph, self.graph.incident(why.payload))
    }
}
