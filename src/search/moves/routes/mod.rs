//! Ruin and recreate for routes, paths and circuits, with any resources, precedences and optional nodes.
//!
//! A step removes a few strings of stops, and each goes back to its cheapest place. A path is one route from its virtual
//! depot, and a circuit one from any node that it must have.

mod anchor;
mod edit;
mod first;
mod insertion;
mod lags;
mod legs;
mod loading;
mod plan;
mod resources;
mod ruin;
mod splice;

use super::list::List;
use crate::arena::Stack;
use crate::engine::Installer;
use crate::graph::NONE;
use crate::graph::stop::Stoppable;
use crate::local_search::{Moves, Order, Penalty, Quantity, Score, Setting, Trial};
use crate::store::{GraphVar, Integer, Literal, Past, Run};
use crate::structure::walk::Walk;
use crate::structure::{Circuit, Graphs, Posted, Visit};
use anchor::Anchor;
use insertion::Place;
use lags::Lags;
use legs::Legs;
use plan::Plan;
use resources::Resources;
use splice::Fleet;

/// With fewer arcs a node than this, a single node rarely fits between two others.
const DENSE: usize = 8;
/// On such a graph, or without resources and precedences, the search has so much work for each arc first. Most such proofs are over by then.
const DELAY: u64 = 256;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Need {
    Required,
    Optional,
    Barred,
}

/// What is known of a node.
#[derive(Clone, Copy)]
struct Customer {
    cost: f64,
    need: Need,
    /// How much of the resources it takes, and how far it is from the depot.
    size: f32,
    remoteness: f32,
    /// Whether the first solution has come to it.
    is_listed: bool,
    /// Its neighbours in a solution that is being read.
    onward: [u32; 2],
}

struct Routes<'a> {
    /// The graph, and the undirected one that it orients.
    posted: Posted<'a>,
    undirected: Option<Posted<'a>>,
    visit: Visit,
    plan: Plan<'a>,
    resources: Resources<'a>,
    lags: Lags<'a>,
    visits: Stack<'a, Customer>,
    visits_cost: f64,
    anchor: Anchor,
    /// The fewest and the most routes, and what each costs.
    counts: [u32; 2],
    route_cost: f64,
    /// What this step makes of a new route.
    fleet: Fleet,
    /// What a unit of the neighbours' distance costs, where they are ranked by cost alone.
    cost_of_distance: Option<f64>,
    barred: Penalty,
    too_few: Penalty,
    disorder: Penalty,
    /// The step's edits: a node, and the stop after which it was, or [`NONE`] if it has been inserted.
    journal: Stack<'a, [u32; 2]>,
    /// The stops of a splice.
    moved: Stack<'a, u32>,
    /// The broken precedences before the step.
    kept_broken: u32,
    /// The routes whose labels are out of date.
    stale: List<'a>,
    /// For the node being priced: its places, and how much nearer each stop is than its last neighbour, if it is.
    places: Stack<'a, Place>,
    nearer: &'a mut [f32],
}

fn is_sparse(walk: &Walk) -> bool {
    walk.graph.links() < (walk.graph.nodes as usize).saturating_mul(DENSE.min(walk.graph.nodes as usize / 2))
}

pub fn install<'a>(into: &mut Installer<'_, 'a>, circuit: &Circuit<'a>, graphs: Graphs<'_, 'a>) {
    let (posted, walk) = (graphs(circuit.graph), circuit.walk());
    let (nodes, resources) = (walk.graph.nodes as usize, posted.all_resources().count());
    let is_plain = walk.shared_depot().is_none() && resources == 0 && posted.precedences.is_none();
    if !into.uses.local_search || is_plain && is_sparse(&walk) {
        return;
    }
    let undirected = posted.undirected.map(graphs);
    let routes = if walk.shared_depot().is_some() { nodes } else { 1 };
    let (carver, pairs) = (&mut *into.carver, posted.all_precedences().map(|it| it.pairs.len()).sum());
    let legs = Legs::new(carver, walk, posted.edges(graphs));
    let moves = Routes {
        posted,
        undirected,
        visit: circuit.visit,
        plan: Plan::new(carver, legs, routes),
        resources: Resources::new(carver, resources, nodes, routes),
        lags: Lags::new(carver, pairs, resources > 0, nodes, routes),
        visits: carver.stack(nodes),
        visits_cost: 0.0,
        anchor: Anchor::Depot,
        counts: [1; 2],
        route_cost: 0.0,
        fleet: Fleet::Free,
        cost_of_distance: None,
        barred: Penalty::default(),
        too_few: Penalty::default(),
        disorder: Penalty::default(),
        journal: carver.stack(4 * nodes),
        moved: carver.stack(nodes),
        kept_broken: 0,
        stale: List::new(carver, routes),
        places: carver.stack(Place::most(nodes + routes)),
        nearer: carver.filled(nodes + routes, 0.0),
    };
    into.moves(moves, nodes, 2 * nodes + routes);
}

impl Routes<'_> {
    fn is_ordered(&self) -> bool {
        self.posted.resources.is_some() || self.posted.precedences.is_some()
    }

    fn lacking_routes(&self) -> u32 {
        self.counts[0].saturating_sub(self.plan.used)
    }
}

impl Moves for Routes<'_> {
    fn graph(&self) -> (GraphVar<'_>, Run) {
        (self.plan.legs.walk.graph, self.plan.legs.edges)
    }

    fn serves(&self, setting: &Setting) -> Option<u64> {
        let graph = &self.plan.legs.walk.graph;
        let delay = if self.is_ordered() && !is_sparse(&self.plan.legs.walk) {
            0
        } else {
            DELAY * u64::from(graph.arcs)
        };
        ((setting.goal.is_some() || self.is_ordered()) && graph.nodes > 3).then_some(delay)
    }

    fn load(&mut self, setting: &Setting, trial: &mut Trial) -> Stoppable<f64> {
        self.read(setting, trial)
    }

    fn narrow(&mut self, view: &Past, trial: &mut Trial) -> bool {
        let has_changed = self.resources.read_bounds(&self.plan, view);
        trial.work += 4 * u64::from(self.plan.nodes);
        if has_changed {
            self.settle_lags(trial);
        }
        has_changed
    }

    fn locate(&self, integer: Integer) -> Option<Quantity> {
        self.resources.locate(integer)
    }

    fn span(&self, quantity: u32) -> [f64; 2] {
        self.resources.span(&self.plan, quantity)
    }

    fn construct(&mut self, trial: &mut Trial) {
        self.make_all_pending(trial);
    }

    fn adopt(&mut self, chosen: &[Literal], trial: &mut Trial) {
        self.follow(chosen, trial);
    }

    fn perturb(&mut self, near: Option<u32>, trial: &mut Trial) {
        if !self.lags.is_empty() {
            self.refresh(trial);
        }
        let seed = near.unwrap_or_else(|| trial.random.below(self.plan.nodes));
        self.reshape(seed, trial);
        self.ruin(seed, trial);
    }

    fn price(&mut self, node: u32, trial: &mut Trial) -> Option<(f64, u32)> {
        self.cheapest_place(node, trial)
    }

    fn insert(&mut self, node: u32, after: u32, trial: &mut Trial) {
        // Another node may have been priced since.
        if self.lags.has_thresholds() {
            self.lags.set_windows(&self.plan, &mut self.resources, node, false);
        }
        self.fleet = if self.fleet == Fleet::Growing { Fleet::Free } else { self.fleet };
        self.insert_stop(node, after, trial);
    }

    fn score(&mut self, trial: &mut Trial) -> Score {
        self.refresh(trial);
        let Plan { cost, barred, used, .. } = self.plan;
        let faults = [
            (barred, self.barred),
            (self.lacking_routes().into(), self.too_few),
            (self.lags.broken.into(), self.disorder),
        ];
        let mut score = Score {
            cost: cost + self.visits_cost + self.route_cost * f64::from(used),
            penalty: faults.iter().map(|(count, penalty)| count * penalty.weight).sum(),
            is_feasible: faults.iter().all(|fault| fault.0 == 0.0) && used <= self.counts[1],
        };
        self.resources.add_to(&mut score);
        score
    }

    fn conclude(&mut self, keeps: bool, trial: &mut Trial) {
        self.fleet = Fleet::Free;
        self.keep_or_undo(keeps, trial);
    }

    fn reweigh(&mut self, is_feasible: bool, trial: &mut Trial) {
        self.shift_anchor(trial);
        self.refresh(trial);
        self.barred.adapt(self.plan.barred > 0.0, is_feasible);
        self.too_few.adapt(self.lacking_routes() > 0, is_feasible);
        self.disorder.adapt(self.lags.broken > 0, is_feasible);
        self.resources.reweigh(&self.plan, is_feasible);
    }

    fn list(&self, chosen: &mut Stack<Literal>) {
        let (plan, graph) = (&self.plan, &self.plan.legs.walk.graph);
        chosen.extend((plan.used > 0 || self.anchor != Anchor::Movable).then(|| graph.node(plan.depot)));
        if let (Anchor::WithLoop(arc), 0) = (self.anchor, plan.used) {
            chosen.push(graph.arc(arc));
        }
        for stop in plan.used_routes().iter().flat_map(|&route| plan.onward(plan.base(route))) {
            chosen.extend((stop < plan.nodes).then(|| graph.node(stop)));
            chosen.extend(Some(plan.at(stop).leg.arc).filter(|&arc| arc != NONE).map(|arc| graph.arc(arc)));
        }
    }
}
