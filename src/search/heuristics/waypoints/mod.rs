//! Builds a path or a circuit through a few chosen nodes of a large graph.
//!
//! It orders those *waypoints* by their distances, and joins them by shortest paths that keep out of each other's way. The
//! order of the shortest walk may cross itself badly, so it tries others whose walk is shorter than the best solution.

mod order;
mod ways;

use crate::arena::{Carver, Stack};
use crate::engine::{Context, Heuristic, Installer, Request};
use crate::graph::Random;
use crate::graph::stop::Stoppable;
use crate::store::{Goal, Store};
use crate::structure::walk::Walk;
use crate::structure::{ArcCosts, Circuit, Graphs, Posted, Visit, Weights};
use order::Order;
use ways::Ways;

/// The most chains that it joins. A set of them is a word.
const MOST: usize = 64;
/// One order takes about so many sweeps over the graph for each chain, and a smaller budget is of no use.
const SWEEPS_EACH: u64 = 8;
/// With so many nodes for each chain, little else finds good solutions. So whatever the budget it may take this much work,
/// and so many sweeps to find a first one.
const SPARSE: usize = 64;
const SPARSE_WORK: u64 = 1 << 22;
const SPARSE_SWEEPS: u64 = 192;
/// It ends after at most so many orders that gain nothing.
const PATIENCE: usize = 64;

/// A chain of chosen arcs, or a chosen node that has none.
#[derive(Clone, Copy)]
struct Chain {
    first: u32,
    last: u32,
}

struct Waypoints<'a> {
    walk: Walk<'a>,
    /// The graph, and the undirected one that it orients.
    posted: Posted<'a>,
    undirected: Option<Posted<'a>>,
    /// The price of the last run's candidate. If the search has not taken it, the next round is left to other heuristics.
    candidate_price: Option<i128>,
    /// Where any solution will do, quicker heuristics have the first round, and every other one.
    is_due: bool,
}

struct Work<'s, 'a> {
    chains: Stack<'s, Chain>,
    order: Order<'s>,
    ways: Ways<'s, 'a>,
    /// The arcs of the chains, and those that join them in the best solution of this run.
    chosen: Stack<'s, u32>,
    best: Stack<'s, u32>,
}

impl<'s, 'a> Work<'s, 'a> {
    fn new(carver: &mut Carver<'s>, walk: Walk<'a>) -> Self {
        let nodes = walk.graph.nodes as usize;
        let most = MOST.min(nodes / 2);
        Self {
            chains: carver.stack(most),
            order: Order::new(carver, most),
            ways: Ways::new(carver, walk, most),
            chosen: carver.stack(nodes),
            best: carver.stack(nodes),
        }
    }
}

pub fn install<'a>(into: &mut Installer<'_, 'a>, circuit: &Circuit<'a>, graphs: Graphs<'_, 'a>) {
    let (posted, walk) = (graphs(circuit.graph), circuit.walk());
    if into.uses.heuristics && circuit.visit == Visit::Chosen && posted.orientation.is_none() {
        let undirected = posted.undirected.map(graphs);
        into.heuristic(Waypoints { walk, posted, undirected, candidate_price: None, is_due: false })
            .scratch(|carver| Work::new(carver, walk));
    }
}

impl<'a> Waypoints<'a> {
    /// The edge that an arc is a direction of. For an arc that is none, it is past all edges.
    fn edge(&self, arc: u32) -> u32 {
        let edges = self.undirected.map_or(0, |posted| posted.var.arcs);
        if arc < edges { arc } else { arc - edges }
    }

    /// Twice what an arc adds to the cost, with half of what its ends do.
    fn prices<'s>(&'s self, goal: Option<Goal<'s>>) -> impl Fn(u32) -> i128 + 's {
        let costs = ArcCosts::new(&[Some(self.posted), self.undirected], goal);
        let (graph, has_terms) = (&self.walk.graph, goal.is_some_and(|goal| goal.terms.is_some()));
        move |arc| {
            let Some(goal) = goal else { return 1 };
            if !has_terms {
                return 2 * i128::from(costs.of(arc));
            }
            let [tail, head] = graph.ends(arc).map(|end| i128::from(goal.cost_of(graph.node(end))));
            2 * i128::from(costs.of_edge(arc) + goal.cost_of(graph.arc(arc))) + tail + head
        }
    }

    /// Finds the chains, and which must come before which. Returns false if there are none, or too many.
    fn survey(&self, store: &Store, work: &mut Work, random: &mut Random) -> Stoppable<bool> {
        let (walk, graph) = (&self.walk, &self.walk.graph);
        for first in graph.chosen_nodes(store) {
            store.stop.visit()?;
            let entries = graph.chosen(store, graph.entering(first)).count();
            if entries > usize::from(!graph.directed) || work.ways.chain_of(first).is_some() {
                continue;
            }
            if work.chains.spare() == 0 {
                return Ok(false);
            }
            // A chain of edges may be walked either way, unless it holds the depot of a path.
            let (mut next, mut last, mut is_turned) =
                (Some(first), first, !graph.directed && random.below(2) == 0);
            while let Some(node) = next {
                work.ways.set_chain(node, work.chains.len());
                let mut links = graph.chosen(store, graph.leaving(node));
                let link = links.find(|link| work.ways.chain_of(link.node).is_none());
                if let Some(link) =
                    link.filter(|link| walk.depot().is_some_and(|it| it == node || it == link.node))
                {
                    is_turned = !walk.allows(link.arc, node, link.node);
                }
                (last, next) = (node, link.map(|link| link.node));
            }
            work.chains.push(if is_turned {
                Chain { first: last, last: first }
            } else {
                Chain { first, last }
            });
        }
        let start = walk.depot().and_then(|depot| work.ways.chain_of(depot));
        let pairs = self.posted.all_precedences().flat_map(|precedences| precedences.pairs);
        let pairs = pairs.filter_map(|&(a, b)| work.ways.chain_of(a).zip(work.ways.chain_of(b)));
        work.order.begin(work.chains.len(), start.unwrap_or(0), pairs);
        Ok(!work.chains.is_empty())
    }

    /// The graph's weights, each with whether it is on the edges.
    fn weights(&self) -> impl Iterator<Item = (&'a Weights<'a>, bool)> {
        let of_edges = self.undirected.into_iter().flat_map(|posted| posted.all_weights());
        self.posted
            .all_weights()
            .map(|weights| (weights, false))
            .chain(of_edges.map(|weights| (weights, true)))
    }

    /// If the joined ways pass the limit on a weight that is not the objective, makes that weight count for more.
    fn price_in_limit(&self, store: &Store, context: &mut Context, ways: &mut Ways, chosen: &[u32]) -> bool {
        let objective = context.request.goal.map(|goal| goal.objective.integer);
        self.weights().filter(|it| Some(it.0.total) != objective).any(|(weights, is_on_edges)| {
            let weight = |arc| weights.of(if is_on_edges { self.edge(arc) } else { arc });
            let total: i128 =
                ways.arcs().chain(chosen.iter().copied()).map(|arc| i128::from(weight(arc))).sum();
            let is_broken = total > store.max(weights.total).max(0).into();
            if is_broken {
                let part = i128::from(ways.length() >> context.random.below(4)) + 1;
                ways.lengthen(|arc| i128::from(weight(arc)) * part / total);
            }
            is_broken
        })
    }

    /// Leaves in `work.best` a solution that is better than the search's best, and returns its price. It may pass the `budget`,
    /// up to `most`, while there is no solution at all.
    fn search(
        &self,
        store: &Store,
        context: &mut Context,
        work: &mut Work,
        [budget, most]: [u64; 2],
    ) -> Stoppable<Option<i128>> {
        let (graph, request, count) = (&self.walk.graph, context.request, work.chains.len());
        let (Work { chains, order, ways, chosen, best }, price) = (work, self.prices(request.goal));
        ways.lengthen(&price);
        chosen.extend(graph.chosen_arcs(store).take(graph.nodes as usize));
        let fixed: i128 = chosen.iter().map(|&arc| price(arc)).sum();
        let mut known = self.price_of_best(request);
        // A way's length is its price, but for prizes and limits.
        let mut bar = known.saturating_sub(fixed).clamp(0, i64::MAX.into()) as i64;
        let (mut found, mut idle, mut is_measured) = (None, 0, false);
        while idle < PATIENCE.min(4 * count * count) {
            if core::mem::replace(&mut is_measured, true) {
                order.shake(bar, idle, context.random);
            } else {
                ways.measure(store, chains, order)?;
                order.shorten(context.random);
            }
            if order.shortest() >= bar {
                break;
            }
            idle += 1;
            if ways.join(store, chains, order, bar, context.random)? {
                let total = fixed + ways.arcs().map(&price).sum::<i128>();
                if self.price_in_limit(store, context, ways, chosen) {
                    (is_measured, bar) = (false, i64::MAX);
                // With two arcs, it might be one edge there and back.
                } else if total < known && chosen.len() + ways.arcs().count() > 2 {
                    (known, found, bar, idle) = (total, Some(total), ways.length(), 0);
                    best.clear();
                    best.extend(ways.arcs());
                    order.keep();
                }
            }
            let spent = ways.work() + order.work;
            let limit = if found.is_some() || request.best.is_some() { budget } else { most };
            if spent >= limit || found.is_some() && request.goal.is_none() {
                break;
            }
        }
        Ok(found)
    }

    fn price_of_best(&self, Request { goal, best, .. }: Request) -> i128 {
        let (graph, Some(best)) = (&self.walk.graph, best) else { return i128::MAX };
        let literals = graph.arc_runs.into_iter().flat_map(|run| best.true_in(run));
        literals.filter_map(|literal| graph.arc_of(literal)).map(self.prices(goal)).sum()
    }
}

impl Heuristic for Waypoints<'_> {
    fn run(&mut self, store: &mut Store, context: &mut Context, budget: u64) -> Stoppable {
        let is_optimising = context.request.goal.is_some_and(|goal| self.optimises(&goal));
        let is_refused =
            self.candidate_price.is_some_and(|price| price < self.price_of_best(context.request));
        if is_refused || !is_optimising && !self.is_due {
            (self.candidate_price, self.is_due) = (None, true);
            return Ok(());
        }
        let (graph, links) = (self.walk.graph, self.walk.graph.links() as u64);
        let mut work = Work::new(&mut context.scratch, self.walk);
        let (has_chains, count) = (self.survey(store, &mut work, context.random)?, work.chains.len());
        let least = if SPARSE * count <= graph.nodes as usize {
            [SPARSE_WORK, SPARSE_WORK.max(SPARSE_SWEEPS * links)]
        } else {
            [0; 2]
        };
        let budgets = least.map(|least| budget.max(least));
        let is_worthwhile =
            has_chains && (is_optimising || count > 1) && SWEEPS_EACH * count as u64 * links <= budgets[1];
        let found = if is_worthwhile { self.search(store, context, &mut work, budgets)? } else { None };
        if found.is_some() {
            graph.choose_only(store, work.best.iter().copied());
        }
        (self.candidate_price, self.is_due) = (found, false);
        store.work += u64::from(graph.nodes) + work.ways.work() + work.order.work;
        Ok(())
    }

    fn optimises(&self, goal: &Goal) -> bool {
        goal.terms.is_some() || self.weights().any(|(weights, _)| weights.total == goal.objective.integer)
    }
}
