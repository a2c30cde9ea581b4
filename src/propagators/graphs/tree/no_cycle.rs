//! The incremental rule of `tree`: no arc closes a cycle.
//!
//! The chosen arcs join nodes into pieces. In a directed graph only the top of a piece has open
//! arcs, so one node is scanned for each chosen arc. In an undirected one the smaller piece is, and
//! a loop is an edge to a virtual node, so that no piece gets two.

use crate::arena::{Carver, Stack};
use crate::engine::{Change, Delivery, Installer, Propagator, Tier, Why, on};
use crate::graph::Link;
use crate::graph::flood::Flood;
use crate::graph::union_find::{Union, UnionFind};
use crate::store::{GraphVar, Step, Store, View};

/// A chosen arc pays for scanning a row this many times as long as its tail's.
const SCAN_RATIO: usize = 8;

#[derive(Clone, Copy)]
struct Join {
    arc: u32,
    union: Union,
    /// The mark that the kept leader had.
    mark: u32,
}

struct NoCycle<'a> {
    graph: GraphVar<'a>,
    pieces: UnionFind<'a>,
    /// Directed: the top of each leader's piece. Undirected: the next node in a ring of the piece.
    marks: &'a mut [u32],
    /// It has no room if nothing is ever undone.
    joins: Stack<'a, Join>,
}

pub fn install<'a>(into: &mut Installer<'_, 'a>, graph: GraphVar<'a>) {
    let nodes = graph.nodes as usize;
    let propagator = NoCycle {
        graph,
        pieces: UnionFind::new(into.carver, nodes + 1),
        marks: into.carver.collect(nodes + 1, |node| node as u32),
        joins: into.carver.stack(if into.uses.levels { nodes } else { 0 }),
    };
    into.add(Tier::Cheap, propagator)
        .watch_graph(&graph, on::ARC_CHOSEN, Delivery::Notify)
        .scratch(|carver| Flood::new(carver, nodes + 1));
}

impl NoCycle<'_> {
    fn keep(&mut self, join: Join) {
        if self.joins.spare() > 0 {
            self.joins.push(join);
        }
    }

    /// Forbids the open arcs from `node` into the piece of `leader`.
    fn separate(&self, store: &mut Store, node: u32, leader: u32) {
        let row = self.graph.leaving(node);
        store.work += row.len() as u64;
        for link in row {
            let arc = self.graph.arc(link.arc);
            let other = if link.node == node { self.graph.nodes } else { link.node };
            if store.is_open(arc) && self.pieces.leader(other) == leader {
                store.set_if_open(!arc);
            }
        }
    }

    fn hang(&mut self, store: &mut Store, arc: u32, [child, parent]: [u32; 2]) -> Step {
        let top = self.marks[self.pieces.leader(parent) as usize];
        let Some(union) = self.pieces.join(child, parent) else { return store.fail() };
        let mark = core::mem::replace(&mut self.marks[union.kept as usize], top);
        self.keep(Join { arc, union, mark });
        // A hub may be the top again and again. Its arcs are left to the pass, or fail when chosen.
        if store.has_open_booleans()
            && self.graph.leaving(top).len() <= SCAN_RATIO * (1 + self.graph.leaving(child).len())
        {
            self.separate(store, top, union.kept);
        }
        Ok(())
    }

    fn connect(&mut self, store: &mut Store, arc: u32, ends: [u32; 2]) -> Step {
        // The virtual node has no row to scan, so its piece counts as the largest.
        let rank = |leader| (leader == self.graph.nodes, self.pieces.size(leader));
        let [a, b] = ends.map(|end| self.pieces.leader(end));
        let (small, large) = if rank(a) < rank(b) { (a, b) } else { (b, a) };
        if small == large {
            return store.fail();
        }
        let mut node = small;
        for _ in 0..if store.has_open_booleans() { self.pieces.size(small) } else { 0 } {
            self.separate(store, node, large);
            node = self.marks[node as usize];
        }
        let union = self.pieces.absorb(large, small);
        self.keep(Join { arc, union, mark: self.marks[large as usize] });
        self.marks.swap(large as usize, small as usize);
        Ok(())
    }
}

impl Propagator for NoCycle<'_> {
    fn notify(&mut self, store: &mut Store, change: Change) -> Step<bool> {
        let Change::Arc { arc, .. } = change else { return Ok(false) };
        store.cause.payload = arc;
        match self.graph.ends(arc) {
            [tail, head] if self.graph.directed && tail == head => {}
            ends if self.graph.directed => self.hang(store, arc, ends)?,
            [a, b] => self.connect(store, arc, [a, if a == b { self.graph.nodes } else { b }])?,
        }
        Ok(false)
    }

    /// The rest of the cycle, whichever way its arcs point.
    fn explain(&self, why: &mut Why, scratch: &mut Carver) -> Option<()> {
        let (graph, root) = (&self.graph, self.graph.nodes);
        let closing = why.supposed_arc(graph, true).unwrap_or(why.payload);
        let steps = |node| {
            let links = (node < root).then(|| graph.incident(node)).into_iter().flatten();
            let links =
                links.map(move |link| if link.node == node { Link { node: root, ..link } } else { link });
            let loops = if node == root && !graph.directed { graph.loops() } else { &[] };
            links
                .chain(loops.iter().copied())
                .filter(|link| link.arc != closing && why.is_true(graph.arc(link.arc)))
        };
        let (mut flood, [tail, head]) = (Flood::new(scratch, root as usize + 1), graph.ends(closing));
        let goal = if tail == head { root } else { tail };
        flood.run(head, goal, steps, why.stop).ok()?.then(|| {
            why.cite_all(flood.path_to(goal).map(|link| link.arc).chain([closing]).map(|arc| graph.arc(arc)))
        })
    }

    fn undo(&mut self, change: Change) {
        let (Change::Arc { arc, .. }, Some(&join)) = (change, self.joins.last()) else { return };
        if join.arc == arc {
            self.joins.pop();
            self.pieces.undo(join.union);
            let joined = core::mem::replace(&mut self.marks[join.union.kept as usize], join.mark);
            if !self.graph.directed {
                self.marks[join.union.absorbed as usize] = joined;
            }
        }
    }
}
