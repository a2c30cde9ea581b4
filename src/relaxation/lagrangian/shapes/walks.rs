//! The relaxations of `path`, `circuit` and `routes`.
//!
//! | Graph | Subproblem | Rows |
//! | --- | --- | --- |
//! | Undirected, once every node is decided | A 1-tree (Held and Karp 1971) | Degrees and blossoms |
//! | Directed | A cycle cover, in which a node may be skipped | Subtours |
//! | Directed routes | An arborescence to the depot, with any arcs out of it | The arcs into each node |

use crate::arena::Carver;
use crate::engine::{Delivery, Installer};
use crate::graph::NONE;
use crate::graph::cheapest::{Arborescence, Cheapest, Cover, Role, Spanning};
use crate::graph::stop::Stoppable;
use crate::relaxation::lagrangian::core::Core;
use crate::relaxation::lagrangian::edges::{Counted, Edges, NodeWeights};
use crate::relaxation::lagrangian::order::Order;
use crate::relaxation::lagrangian::parameters::FEW_ROWS;
use crate::relaxation::lagrangian::pool::Pool;
use crate::relaxation::lagrangian::prefixes::Prefixes;
use crate::relaxation::lagrangian::separators::subtours::Cycles;
use crate::relaxation::lagrangian::separators::{blossoms, subtours};
use crate::relaxation::lagrangian::state::State;
use crate::relaxation::lagrangian::{self, Depth, Setup, Shape, Traits};
use crate::relaxation::volume::UNLIMITED;
use crate::store::{Step, Store, View};
use crate::structure::walk::{Kind, Walk};
use crate::structure::{Graphs, Posted, Visit};

/// The arcs, and an edge for each node that skips it.
fn skipping<'a>(walk: &Walk<'a>, model: (&Posted<'a>, Graphs<'_, 'a>), counted: Counted) -> Edges<'a> {
    let (count, node_weights) =
        (walk.graph.arcs + walk.graph.nodes, NodeWeights::OnArcs { depot: walk.shared_depot() });
    Edges { count, node_weights, ..Edges::of(walk.graph, model, counted) }
}

/// `model` has the graph as the caller gave it. Does nothing unless that is directed.
pub fn install_for_routes<'a>(
    into: &mut Installer<'_, 'a>,
    model: (&Posted<'a>, Graphs<'_, 'a>),
    walk: Walk<'a>,
    setup: Setup,
) {
    if let Some(depot) = walk.shared_depot().filter(|_| walk.graph.directed) {
        let edges = Edges { edges_a_node: 2, ..skipping(&walk, model, Counted::AtHead) };
        lagrangian::install(into, model, (Fleet { walk, depot }, edges, Traits::PLAIN), setup);
        into.watch_each(walk.subjects(), Delivery::Wake);
    }
}

/// For a circuit or a path, of either direction.
pub fn install_for_cycle<'a>(
    into: &mut Installer<'_, 'a>,
    model: (&Posted<'a>, Graphs<'_, 'a>),
    walk: Walk<'a>,
    visit: Visit,
    setup: Setup,
) {
    let (graph, precedences) = (walk.graph, model.0.precedences);
    if graph.directed {
        let order = Order::new(into.carver, graph.nodes, precedences);
        let slots = Pool::capacity((graph.nodes as usize) << if precedences.is_some() { 3 } else { 2 });
        let traits =
            Traits { quick: &FEW_ROWS, separates_every: 4, slots, overlap: slots / 4, ..Traits::PLAIN };
        let edges = skipping(&walk, model, Counted::Nowhere);
        lagrangian::install(into, model, (Covers { walk, order }, edges, traits), setup);
        into.spare_scratch(precedences.map_or(0, |_| Prefixes::bytes(graph.nodes)));
    } else {
        let first_diverted = if let Kind::Path { first_end } = walk.kind { first_end } else { NONE };
        let nodes = graph.nodes + u32::from(first_diverted != NONE);
        let node_weights = if visit == Visit::All { NodeWeights::Constant } else { NodeWeights::Nowhere };
        let edges =
            Edges { nodes, first_diverted, node_weights, ..Edges::of(graph, model, Counted::AtBothEnds) };
        let caps = into.carver.filled(nodes as usize, 0);
        lagrangian::install(
            into,
            model,
            (OneTrees { walk, caps }, edges, Traits::with_blossoms(nodes)),
            setup,
        );
    }
}

/// The depot of a path is two nodes here: one for the starts, and a virtual one for the ends.
struct OneTrees<'a> {
    walk: Walk<'a>,
    caps: &'a mut [u32],
}

impl Shape for OneTrees<'_> {
    fn start(&mut self, _: &Store) {
        let depot = self.walk.depot().unwrap_or(NONE);
        (0..).zip(self.caps.iter_mut()).for_each(|(node, cap)| *cap = if node < depot { 2 } else { 1 });
    }

    fn fits(&self, store: &dyn View) -> bool {
        let nodes = (0..self.walk.graph.nodes).map(|node| self.walk.graph.node(node));
        !nodes.clone().any(|node| store.is_open(node))
            && nodes.filter(|&node| store.is_true(node)).nth(2).is_some()
    }

    fn solver<'s>(
        &self,
        carver: &mut Carver<'s>,
        edges: &Edges,
        store: Option<&dyn View>,
    ) -> Option<&'s mut dyn Cheapest> {
        let anchor = store.and_then(|store| self.walk.anchor(&store));
        let role = |node: u32| match self.walk.depot() {
            Some(depot) if node >= depot => Role::Outside(1),
            _ if Some(node) == anchor => Role::Outside(2),
            _ if store.is_some_and(|store| store.is_true(edges.graph.node(node))) => Role::Inside,
            _ => Role::Outside(0),
        };
        let solver = Spanning::new(carver, edges.nodes as usize, edges.count as usize, role);
        Some(carver.place(solver)?)
    }

    fn scratch(&self, edges: &Edges) -> usize {
        blossoms::scratch(edges.nodes)
    }

    fn degree(&self, store: &dyn View, node: u32) -> [i64; 2] {
        let is_skipped = node < self.walk.graph.nodes && store.is_false(self.walk.graph.node(node));
        [if is_skipped { 0 } else { self.caps[node as usize].into() }; 2]
    }

    fn separate(
        &mut self,
        state: &mut State,
        store: &mut Store,
        core: &Core,
        scratch: &mut Carver,
        depth: Depth,
    ) -> Stoppable {
        blossoms::separate(self.caps, state, store, core, scratch, depth)
    }
}

struct Covers<'a> {
    walk: Walk<'a>,
    order: Order<'a>,
}

impl Shape for Covers<'_> {
    fn applies(&mut self, store: &Store) -> bool {
        self.order.close(store, &self.walk.graph);
        true
    }

    fn order(&self) -> Option<&Order<'_>> {
        Some(&self.order)
    }

    fn solver<'s>(
        &self,
        carver: &mut Carver<'s>,
        edges: &Edges,
        _: Option<&dyn View>,
    ) -> Option<&'s mut dyn Cheapest> {
        let solver = Cover::new(carver, edges.nodes as usize, edges.count as usize);
        Some(carver.place(solver)?)
    }

    fn scratch(&self, edges: &Edges) -> usize {
        subtours::scratch(edges.nodes)
    }

    fn degree(&self, _: &dyn View, _: u32) -> [i64; 2] {
        [-UNLIMITED, UNLIMITED]
    }

    fn exhaust(&mut self, state: &mut State, store: &mut Store, core: &Core, scratch: &mut Carver) -> Step {
        let start = store.work;
        if !self.order.is_empty()
            && state.separation.prefixes.is_due(start)
            && let Some(mut prefixes) = Prefixes::new(scratch, self.walk.graph.nodes)
            && !prefixes.solve(state, store, core, &self.order)?
        {
            state.separation.prefixes.charge(store.work, store.work - start);
        }
        Ok(())
    }

    fn is_whole(&self, core: &Core, scratch: &mut Carver) -> bool {
        let mut cycles = Cycles::new(scratch, self.walk.graph.nodes as usize);
        cycles.trace(core, &self.walk.graph) <= 1 && cycles.keeps(&self.order)
    }

    fn separate(
        &mut self,
        state: &mut State,
        store: &mut Store,
        core: &Core,
        scratch: &mut Carver,
        depth: Depth,
    ) -> Stoppable {
        subtours::separate((&self.walk, &self.order), state, store, core, scratch, depth)
    }
}

struct Fleet<'a> {
    walk: Walk<'a>,
    depot: u32,
}

impl Shape for Fleet<'_> {
    fn solver<'s>(
        &self,
        carver: &mut Carver<'s>,
        edges: &Edges,
        _: Option<&dyn View>,
    ) -> Option<&'s mut dyn Cheapest> {
        let solver = Arborescence::new(carver, edges.nodes as usize, edges.count as usize, self.depot);
        Some(carver.place(solver)?)
    }

    fn scratch(&self, _: &Edges) -> usize {
        0
    }

    fn degree(&self, store: &dyn View, node: u32) -> [i64; 2] {
        let (low, high) = self.walk.visits(&store, node);
        [low.into(), high.into()]
    }
}
