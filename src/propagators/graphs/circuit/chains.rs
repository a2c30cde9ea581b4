//! The incremental rule against subtours.
//!
//! The chosen arcs form chains, and each end of a chain knows the other. The arc between the two is
//! forbidden while any chosen node lies outside. Once a chain closes, all other nodes go. For routes
//! the depot's arcs are left out, and then no chain may close. O(1) for a chosen arc, and one row to
//! find the closing arc in.

use super::subtour::Subtour;
use crate::arena::{Carver, Stack};
use crate::engine::{Change, Delivery, Installer, Propagator, Tier, Why, on};
use crate::graph::NONE;
use crate::propagators::common::cut::remove_outside;
use crate::store::{GraphVar, Step, Store};
use crate::structure::walk::Walk;

#[derive(Clone, Copy)]
struct Node {
    /// At an end of a chain, the other end and the number of nodes. A lone node is both ends of its
    /// own. Inside a chain, `other` is `NONE`.
    other: u32,
    size: u32,
    /// The changes taken in that show this node to be chosen: its own and those of its arcs.
    witnesses: u32,
}

/// An arc that joined two chains, with the far ends and the sizes that they had.
#[derive(Clone, Copy)]
struct Join {
    arc: u32,
    far: [u32; 2],
    sizes: [u32; 2],
}

struct Chains<'a> {
    graph: GraphVar<'a>,
    /// The depot of routes, or `NONE`.
    shared: u32,
    nodes: &'a mut [Node],
    joins: Stack<'a, Join>,
    /// The nodes that have a witness.
    chosen: u32,
    /// The arc that closed the cycle, or `NONE`.
    closing: u32,
}

pub fn install<'a>(into: &mut Installer<'_, 'a>, walk: Walk<'a>) {
    let (graph, shared) = (walk.graph, walk.shared_depot().unwrap_or(NONE));
    let nodes =
        into.carver.collect(graph.nodes as usize, |node| Node { other: node as u32, size: 1, witnesses: 0 });
    let joins = into.carver.stack(graph.nodes as usize);
    into.add(Tier::Cheap, Chains { graph, shared, nodes, joins, chosen: 0, closing: NONE })
        .watch_graph(&graph, on::ARC_CHOSEN | on::NODE_CHOSEN, Delivery::Notify)
        .scratch(|carver| Subtour::new(carver, &graph));
}

impl Chains<'_> {
    fn witness(&mut self, change: Change, sign: i32) {
        let nodes = match change {
            Change::Arc { arc, .. } => self.graph.ends(arc),
            Change::Node { node, .. } => [node; 2],
            _ => return,
        };
        for node in nodes {
            let witnesses = &mut self.nodes[node as usize].witnesses;
            self.chosen -= u32::from(*witnesses > 0);
            *witnesses = witnesses.wrapping_add_signed(sign);
            self.chosen += u32::from(*witnesses > 0);
        }
    }

    /// Whether a chain of `size` nodes is not all there is to visit.
    fn is_partial(&self, size: u32) -> bool {
        size < self.chosen || self.shared != NONE
    }

    /// Forbids the arcs that would close the chain that `join` made, if it still stands and is partial.
    fn guard(&self, store: &mut Store, join: Join) {
        let [first, last] = join.far;
        if store.has_open_booleans()
            && self.nodes[first as usize].other == last
            && self.is_partial(self.nodes[first as usize].size)
        {
            let (leaving, entering) = (self.graph.leaving(last), self.graph.entering(first));
            let (row, other) =
                if leaving.len() < entering.len() { (leaving, first) } else { (entering, last) };
            store.work += row.len() as u64;
            row.iter()
                .filter(|link| link.node == other)
                .for_each(|link| store.set_if_open(!self.graph.arc(link.arc)));
        }
    }

    fn join(&mut self, store: &mut Store, arc: u32) -> Step {
        let near = self.graph.ends(arc).map(|end| (end, self.nodes[end as usize]));
        let (far, sizes) = (near.map(|(_, node)| node.other), near.map(|(_, node)| node.size));
        store.cause.payload = if far.contains(&NONE) || self.closing == NONE { arc } else { self.closing };
        if far.contains(&NONE) || self.closing != NONE {
            return store.fail();
        }
        if far[0] == near[1].0 {
            if self.is_partial(sizes[0]) {
                return store.fail();
            }
            self.closing = arc;
            store.work += u64::from(self.graph.nodes);
            return remove_outside(store, &self.graph, |node| self.nodes[node as usize].witnesses > 0);
        }
        // A loop at the end of a chain. Under a switch, no conflict of the degrees ends the changes here.
        if near[0].0 == near[1].0 {
            return store.fail();
        }
        near.iter().for_each(|&(end, _)| self.nodes[end as usize].other = NONE);
        for side in [0, 1] {
            let node = &mut self.nodes[far[side] as usize];
            (node.other, node.size) = (far[1 - side], sizes[0] + sizes[1]);
        }
        let join = Join { arc, far, sizes };
        self.joins.push(join);
        self.guard(store, join);
        Ok(())
    }
}

impl Propagator for Chains<'_> {
    fn notify(&mut self, store: &mut Store, change: Change) -> Step<bool> {
        // At most one chain is unguarded: one that holds every chosen node, and so was made last.
        let unguarded =
            self.joins.last().copied().filter(|join| !self.is_partial(join.sizes[0] + join.sizes[1]));
        let before = self.chosen;
        self.witness(change, 1);
        if let Change::Arc { arc, .. } = change
            && !self.graph.ends(arc).contains(&self.shared)
        {
            self.join(store, arc)?;
        }
        unguarded.into_iter().for_each(|join| self.guard(store, join));
        if before < 2 && self.chosen >= 2 {
            self.graph.loops().iter().try_for_each(|link| store.set(!self.graph.arc(link.arc)))?;
        }
        Ok(false)
    }

    fn explain(&self, why: &mut Why, scratch: &mut Carver) -> Option<()> {
        let closing = why.supposed_arc(&self.graph, true).unwrap_or(why.payload);
        Subtour::new(scratch, &self.graph).refute(why, &self.graph, self.shared, closing)
    }

    fn undo(&mut self, change: Change) {
        self.witness(change, -1);
        let Change::Arc { arc, .. } = change else { return };
        if self.closing == arc {
            self.closing = NONE;
        } else if let Some(&Join { far, sizes, .. }) = self.joins.last().filter(|join| join.arc == arc) {
            self.joins.pop();
            for (side, near) in self.graph.ends(arc).into_iter().enumerate() {
                for (end, other) in [(near, far[side]), (far[side], near)] {
                    let node = &mut self.nodes[end as usize];
                    (node.other, node.size) = (other, sizes[side]);
                }
            }
        }
    }
}
