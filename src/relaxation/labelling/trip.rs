//! One trip through a graph as labelling takes it: from a node that it must hold, round to that node again.

use super::resources::{Resource, Table};
use crate::engine::Why;
use crate::graph::labelling::{BITS, Network, Node, RESOURCES, Step};
use crate::graph::stop::Stoppable;
use crate::graph::{Link, NONE};
use crate::store::{Goal, Integer, Store, Terms};
use crate::structure::walk::{Kind, Walk};
use crate::structure::{ArcCosts, Cost, Oriented, Posted};

/// Only so many of a graph's resources and sums are looked at.
const MOST_RESOURCES: usize = 16;

#[derive(Clone, Copy)]
pub struct Trip<'a> {
    pub walk: Walk<'a>,
    pub graphs: Oriented<'a>,
}

/// What the arcs of each of the graphs add to the objective.
#[derive(Clone, Copy)]
pub struct Prices<'a> {
    pub cost: Cost<'a>,
    of_arcs: ArcCosts<'a>,
}

impl<'a> Trip<'a> {
    fn posted(&self) -> impl Iterator<Item = (usize, Posted<'a>)> + use<'a> {
        self.graphs.into_iter().flatten().enumerate()
    }

    /// All that may limit it, the objective's own sums included.
    pub fn sums(&self) -> impl Iterator<Item = Resource<'a>> + use<'a> {
        let all = self.posted().flat_map(|(side, posted)| {
            let linears = posted.all_linears().chain(posted.all_node_linears()).map(Resource::Linear);
            let weights = posted.all_weights().map(move |weights| Resource::Weights(weights, side));
            posted.all_resources().map(Resource::Accumulate).chain(weights).chain(linears)
        });
        all.take(MOST_RESOURCES)
    }

    pub fn resources(&self, objective: Integer) -> impl Iterator<Item = Resource<'a>> + use<'a> {
        self.sums().filter(move |sum| !sum.holds(objective))
    }

    /// `None` unless the objective is a sum over its graphs.
    pub fn prices(&self, goal: Goal<'a>) -> Option<Prices<'a>> {
        let runs = self.posted().map(|(_, posted)| posted.var.arc_runs[0]);
        let runs = runs.chain([self.walk.graph.node_runs[0]]);
        goal.terms.is_none_or(|terms: Terms| terms.count_in(runs) == terms.count).then_some(())?;
        let of_arcs = ArcCosts::new(&self.graphs, Some(goal));
        Some(Prices { cost: of_arcs.known()?, of_arcs })
    }

    /// The number that an arc has in each of the graphs. The arcs of a path's virtual depot are in none.
    pub fn numbers(&self, arc: u32) -> [Option<u32>; 2] {
        let is_real = arc < self.walk.graph.arc_runs[0].len;
        self.graphs.map(|posted| posted.filter(|_| is_real).map(|posted| arc % posted.var.arcs))
    }

    fn price(&self, prices: &Prices, Link { arc, node }: Link) -> i64 {
        let (graph, cost) = (&self.walk.graph, prices.cost);
        let of_node = if node < graph.node_runs[0].len { cost.of_node(graph.node(node)) } else { 0 };
        of_node + prices.of_arcs.of(arc)
    }

    /// Whether any step gains, so that there may be negative cycles.
    pub fn has_gains(&self, prices: &Prices) -> bool {
        let graph = &self.walk.graph;
        (0..graph.nodes).flat_map(|node| graph.leaving(node)).any(|&link| self.price(prices, link) < 0)
    }

    /// The most nodes and steps of its network.
    pub fn extent(&self) -> [usize; 2] {
        let graph = &self.walk.graph;
        [graph.nodes as usize + 1, (graph.arcs as usize).saturating_mul(2 - usize::from(graph.directed)) + 1]
    }

    /// The node where it starts, if it is a single trip.
    pub fn anchor(&self, store: &Store) -> Option<u32> {
        self.walk.anchor(store).filter(|&anchor| self.walk.visits(store, anchor).1 == 1)
    }

    /// Fills the network, whose sink is one more node. Returns the tightness of its first resource, unless labelling has
    /// nothing to go by.
    pub fn load(
        &self,
        store: &mut Store,
        (prices, anchor): (&Prices, u32),
        (network, table): (&mut Network, &mut Table),
    ) -> Stoppable<Option<i64>> {
        let (walk, graph) = (&self.walk, &self.walk.graph);
        let is_required = |node| node != anchor && store.is_true(graph.node(node));
        network.terminals = [anchor, graph.nodes];
        network.nodes.extend((0..graph.nodes).map(is_required).chain([false]).map(Node::new));
        if network.nodes.iter().filter(|node| node.is_required).count() > BITS {
            return Ok(None);
        }
        let step = |tail, link: Link| Step {
            ends: [tail, if link.node == anchor { graph.nodes } else { link.node }],
            name: link.arc,
            cost: self.price(prices, link),
            amounts: [0; RESOURCES],
        };
        for tail in 0..graph.nodes {
            store.stop.poll(graph.leaving(tail).len() as u64)?;
            network.steps.extend(walk.forward(store, tail).map(|link| step(tail, link)));
        }
        // The anchor may be alone: on its loop, or as a depot without a route.
        if let Kind::Single = walk.kind {
            let loops = graph.possible(store, graph.loops()).filter(|link| link.node == anchor);
            network.steps.extend(loops.map(|link| step(anchor, link)));
        } else if walk.visits(store, anchor).0 == 0 {
            network.steps.push(step(anchor, Link { arc: NONE, node: anchor }));
        }
        store.work += u64::from(graph.arcs) + 3 * network.steps.len() as u64;

        let mut tightest = [None; RESOURCES];
        for resource in self.resources(prices.cost.objective.integer) {
            let mut new = table.read(store, self, resource, network)?.map(|tightness| (tightness, resource));
            for known in &mut tightest {
                if known.map(|it: (i64, _)| it.0) < new.map(|it| it.0) {
                    core::mem::swap(known, &mut new);
                }
            }
        }
        for (column, &(_, resource)) in tightest.iter().flatten().enumerate() {
            table.read(store, self, resource, network)?;
            table.write(network, column);
        }
        Ok(tightest[0].map(|it| it.0))
    }

    /// Cites all that `load` reads besides the graph's own literals.
    pub fn cite(&self, why: &Why, objective: Integer) {
        self.resources(objective).for_each(|resource| resource.cite(why));
        if let Kind::Routes { count, .. } = self.walk.kind {
            why.cite_min(count[0].0);
            why.cite_max(count[0].0);
        }
    }
}
