//! The relaxation of `spanning_tree` and `tree`: the same without degree limits and side rows.
//!
//! The loops of a `tree` lead to a virtual root, whose degree is the number of trees.

use super::ascent::UNLIMITED;
use super::blossoms::Blossoms;
use super::core::Core;
use super::edges::{Counted, Edges};
use super::exchange::Exchange;
use super::greedy::Greedy;
use super::manner::MANY_ROWS;
use super::pool::Pool;
use super::state::State;
use super::sums::weights_on;
use super::{Depth, Hook, Relaxation, Traits, Trial};
use crate::arena::Carver;
use crate::engine::{Delivery, Installer, Subject};
use crate::graph::cheapest::{Arborescence, Cheapest, Role, Spanning};
use crate::graph::sort::sort_by_key;
use crate::graph::stop::{Stop, Stoppable};
use crate::store::{Integer, Store, View};
use crate::structure::{Graphs, Limits, Posted};

/// The tries at mending a tree, at the base of a search and at its nodes.
const BASE_TRIES: u32 = 8;
const TRIES: u32 = 2;
/// Those at a node may take so many sweeps of the core.
const SWEEPS: u64 = 400;
/// These are parts of an edge's mean cost: how far an edge may rise and yet come in, and the noise in its weight.
const REACH: i64 = 2;
const NOISE: i64 = 200;
/// The further passes for blossoms at the root.
const RANDOM_PASSES: u32 = 6;

/// The most edges at each node in any solution, and the search for the rows that follow from that.
pub struct Caps<'a> {
    pub of_node: &'a mut [u32],
}

impl<'a> Caps<'a> {
    pub fn new(carver: &mut Carver<'a>, nodes: u32) -> Self {
        Self { of_node: carver.filled(nodes as usize, 0) }
    }

    pub fn separate(
        &self,
        state: &mut State,
        store: &mut Store,
        core: &Core,
        scratch: &mut Carver,
        depth: Depth,
    ) -> Stoppable {
        let mut blossoms = Blossoms::new(scratch, self.of_node.len());
        blossoms.load(core);
        blossoms.find(self.of_node, &mut state.pool, None, &store.stop)?;
        for _ in 0..if depth == Depth::Root { RANDOM_PASSES } else { 0 } {
            blossoms.find(self.of_node, &mut state.pool, Some(&mut state.separation.random), &store.stop)?;
        }
        store.work += blossoms.work;
        Ok(())
    }

    /// The slots that blossoms are worth.
    pub fn slots(nodes: u32) -> usize {
        Pool::capacity(nodes as usize)
    }
}

struct Trees<'a> {
    posted: Posted<'a>,
    /// `None` for a spanning tree.
    trees: Option<Integer>,
    /// Empty unless the graph is undirected and has limits.
    caps: Caps<'a>,
    sums: usize,
}

/// Does nothing without weights, unless the shape brings a hook of its own.
pub fn install<'a>(
    into: &mut Installer<'_, 'a>,
    posted: Posted<'a>,
    graphs: Graphs<'_, 'a>,
    trees: Option<Integer>,
    own: Option<Hook>,
) {
    let (graph, weights) = (posted.var, weights_on(&posted, graphs).count());
    let Some(hook) = own.or(weights_on(&posted, graphs).next().map(|weights| weights.bound)) else { return };
    let counted = if graph.directed { Counted::AtHead } else { Counted::AtBothEnds };
    let (nodes, diverts_loops) = (graph.nodes + u32::from(trees.is_some()), trees.is_some());
    let edges = Edges { nodes, diverts_loops, ..Edges::of(graph, graph.arcs, counted) };
    let has_limits = posted.child_limits().next().is_some();
    let has_blossoms = has_limits && !graph.directed;
    let traits = Traits {
        has_rows: has_limits || trees.is_some(),
        bounds_each: true,
        is_exact: trees.is_none(),
        edges_a_node: 1,
        haste: &MANY_ROWS,
        separates_every: 0,
        has_tour: false,
        slots: if has_blossoms { Caps::slots(nodes) } else { 0 },
        overlap: if has_blossoms { (nodes as usize / 16).clamp(1, 16) } else { 0 },
    };
    let caps = Caps::new(into.carver, if has_blossoms { nodes } else { 0 });
    let sums = weights + posted.all_linears().count();
    super::install(into, (Trees { posted, trees, caps, sums }, hook), (edges, traits), (&posted, graphs));
    into.watch_each(
        posted.child_limits().flat_map(Limits::subjects).chain(trees.map(Subject::Integer)),
        Delivery::Wake,
    );
}

impl Trees<'_> {
    fn is_leaf(&self, node: u32) -> bool {
        self.caps.of_node.len() > 2 && self.caps.of_node[node as usize] == 1
    }

    /// Completes a tree greedily: from the edges of `first`, then those of the core, and then all others.
    fn complete(
        &self,
        state: &mut State,
        store: &mut Store,
        core: &Core,
        greedy: &mut Greedy,
        first: impl Iterator<Item = u32>,
    ) -> Stoppable {
        let by_weight = |greedy: &mut Greedy, stop: &Stop| -> Stoppable {
            sort_by_key(&mut greedy.order, |&place| (core.priced.weights[place as usize], place), stop)?;
            greedy.order.iter_mut().for_each(|place| *place = core.ids[*place as usize]);
            Ok(())
        };
        greedy.start(state, store, core, |node| self.degree(store, node)[1]);
        greedy.order.extend(first);
        by_weight(greedy, &store.stop)?;
        let mut is_complete = greedy.extend(state, store)?;
        if !is_complete {
            greedy.order.extend(0..core.ids.len() as u32);
            by_weight(greedy, &store.stop)?;
            is_complete = greedy.extend(state, store)?;
        }
        if !is_complete && core.is_partial {
            for &edge in state.live.edges() {
                if store.is_open(state.edges.literal(edge))
                    && greedy.fits(&state.edges, state.edges.ends(edge))
                {
                    greedy.order.push(edge);
                }
            }
            sort_by_key(&mut greedy.order, |&edge| (state.cost.of(&state.edges, edge), edge), &store.stop)?;
            is_complete = greedy.extend(state, store)?;
        }
        let has_enough = |node| {
            let [low, high] = self.degree(store, node);
            high.min(state.edges.nodes.into()) - greedy.room(node) >= low
        };
        if is_complete && (0..state.edges.nodes).all(has_enough) {
            state.offer(store, &core.fixed, greedy.taken.iter().copied());
        }
        Ok(())
    }
}

impl Relaxation for Trees<'_> {
    fn start(&mut self, store: &Store) {
        for node in 0..self.caps.of_node.len() {
            self.caps.of_node[node] = self.degree(store, node as u32)[1].clamp(0, u32::MAX.into()) as u32;
        }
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
            if self.is_leaf(node) { Role::Outside(1) } else { Role::Inside }
        });
        Some(carver.place(solver)?)
    }

    fn scratch(&self, edges: &Edges) -> usize {
        let nodes = edges.nodes as usize;
        let heuristics = Carver::measure(|carver| Exchange::new(carver, edges))
            .max(Carver::measure(|carver| Greedy::new(carver, edges, self.sums)))
            .saturating_add(Carver::size_of::<u32>(nodes));
        heuristics.max(Carver::measure(|carver| Blossoms::new(carver, nodes)))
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
        if !self.caps.of_node.is_empty() {
            self.caps.separate(state, store, core, scratch, depth)?;
        }
        Ok(())
    }

    fn improvise(
        &mut self,
        state: &mut State,
        store: &mut Store,
        core: &Core,
        scratch: &mut Carver,
        trial: Trial,
    ) -> Stoppable {
        let (edges, cost) = (state.edges, state.cost);
        let (mut tree, lent) = (scratch.stack(edges.nodes as usize), &mut scratch.lend());
        let mut exchange = Exchange::new(lent, &edges);
        let mean = core.mass / i64::from(edges.nodes);
        exchange.load(core, (mean / REACH).max(cost.unit()), |node| self.is_leaf(node), &store.stop)?;
        // A proposal costs some sweeps of the graph, so as much is worth spending on a better one.
        exchange.budget =
            trial.budget.map_or(SWEEPS * core.ids.len() as u64, |budget| budget.max(4 * core.open as u64));
        let mut is_found = false;
        for _ in 0..if trial.budget.is_some() { BASE_TRIES } else { TRIES } {
            let offer = |store: &mut Store, exchange: &Exchange| {
                state.offer(store, &core.fixed, exchange.tree().map(|place| core.ids[place as usize]))
            };
            is_found |= exchange.mend(store, core, mean / NOISE, trial.random, offer)?;
            if exchange.is_spent()
                || state.plan.weight.is_some_and(|weight| weight <= cost.least(core.ascent.value))
            {
                break;
            }
        }
        store.work += exchange.work;
        if trial.budget.is_some() && (!is_found || state.side_sums().next().is_some()) {
            tree.extend(exchange.tree());
            let mut greedy = Greedy::new(scratch, &edges, self.sums);
            self.complete(state, store, core, &mut greedy, tree.iter().copied())?;
        }
        Ok(())
    }
}
