//! The relaxation of `spanning_tree` and `tree`: the same without degree limits and side rows.
//!
//! The loops of a `tree` lead to a virtual root, whose degree is the number of trees.

use crate::arena::Carver;
use crate::engine::{Delivery, Installer, Subject};
use crate::graph::cheapest::{Arborescence, Cheapest, Role, Spanning};
use crate::graph::stop::Stoppable;
use crate::relaxation::lagrangian::core::Core;
use crate::relaxation::lagrangian::edges::{Counted, Edges};
use crate::relaxation::lagrangian::separators::blossoms;
use crate::relaxation::lagrangian::state::State;
use crate::relaxation::lagrangian::{self, Depth, Setup, Shape, Traits};
use crate::relaxation::volume::UNLIMITED;
use crate::store::{Integer, Store, View};
use crate::structure::{Graphs, Limits, Posted};

struct Trees<'a> {
    posted: Posted<'a>,
    /// `None` for a spanning tree.
    trees: Option<Integer>,
    /// Empty unless the graph is undirected and has limits.
    caps: &'a mut [u32],
}

pub fn install<'a>(
    into: &mut Installer<'_, 'a>,
    model: (&Posted<'a>, Graphs<'_, 'a>),
    trees: Option<Integer>,
    setup: Setup,
) {
    let (posted, graph) = (*model.0, model.0.var);
    let counted = if graph.directed { Counted::AtHead } else { Counted::AtBothEnds };
    let (nodes, diverts_loops) = (graph.nodes + u32::from(trees.is_some()), trees.is_some());
    let edges = Edges { nodes, diverts_loops, ..Edges::of(graph, model, counted) };
    let has_limits = posted.child_limits().next().is_some();
    let has_blossoms = has_limits && !graph.directed;
    let traits = Traits {
        has_rows: has_limits || trees.is_some(),
        bounds_each: true,
        is_exact: trees.is_none(),
        ..if has_blossoms { Traits::with_blossoms(nodes) } else { Traits::PLAIN }
    };
    let caps = into.carver.filled(if has_blossoms { nodes as usize } else { 0 }, 0);
    lagrangian::install(into, model, (Trees { posted, trees, caps }, edges, traits), setup);
    into.watch_each(
        posted.child_limits().flat_map(Limits::subjects).chain(trees.map(Subject::Integer)),
        Delivery::Wake,
    );
}

impl Shape for Trees<'_> {
    fn start(&mut self, store: &Store) {
        for node in 0..self.caps.len() {
            self.caps[node] = self.degree(store, node as u32)[1].clamp(0, u32::MAX.into()) as u32;
        }
    }

    fn caps(&self) -> &[u32] {
        self.caps
    }

    fn solver<'s>(
        &self,
        carver: &mut Carver<'s>,
        edges: &Edges,
        _: Option<&dyn View>,
    ) -> Option<&'s mut dyn Cheapest> {
        let (nodes, count) = (edges.nodes as usize, edges.count as usize);
        if edges.graph.directed {
            let solver = Arborescence::new(carver, nodes, count, edges.nodes.saturating_sub(1));
            return Some(carver.place(solver)?);
        }
        let solver = Spanning::new(carver, nodes, count, |node| {
            if lagrangian::is_leaf(self.caps, node) { Role::Outside(1) } else { Role::Inside }
        });
        Some(carver.place(solver)?)
    }

    fn scratch(&self, edges: &Edges) -> usize {
        blossoms::scratch(edges.nodes)
    }

    fn degree(&self, store: &dyn View, node: u32) -> [i64; 2] {
        let graph = &self.posted.var;
        let (low, high) = match self.trees {
            Some(trees) if node == graph.nodes => (store.min(trees), store.max(trees)),
            Some(_) => {
                let ((low, high), parent) =
                    (self.posted.child_range(&store, node, true), i64::from(!graph.directed));
                (i64::from(low) + parent, i64::from(high) + parent)
            }
            None => self.posted.degree_range(&store, node),
        };
        // Every tree gives a node so many.
        let least = i64::from(!graph.directed || node == graph.nodes).min(graph.arcs.into());
        [
            if low > least { low.min(u32::MAX.into()) } else { -UNLIMITED },
            if high < graph.nodes.into() { high.max(-1) } else { UNLIMITED },
        ]
    }

    fn separate(
        &mut self,
        state: &mut State,
        store: &mut Store,
        core: &Core,
        scratch: &mut Carver,
        depth: Depth,
    ) -> Stoppable {
        if !self.caps.is_empty() {
            blossoms::separate(self.caps, state, store, core, scratch, depth)?;
        }
        Ok(())
    }
}
