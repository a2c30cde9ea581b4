//! Ruin and recreate for rooted trees over all nodes, with any loads, depths and degree limits.
//!
//! A step cuts a few nodes that lie near each other off their parents. Each orphan then takes the cheapest arc from any of its
//! nodes to another tree, or a loop, and is turned round to suit that.

mod hanging;
mod quantities;
mod ruin;

use super::forest::{Forest, Pointing, Ways};
use crate::arena::Stack;
use crate::engine::Installer;
use crate::graph::stop::Stoppable;
use crate::graph::{Link, NONE};
use crate::local_search::{Moves, Order, Penalty, Quantity, Score, Setting, Trial};
use crate::search::moves::list::List;
use crate::store::{GraphVar, Integer, Literal, Past, Run};
use crate::structure::total::narrowed;
use crate::structure::{Graphs, Posted, Tree};
use hanging::{Exit, LEAST_EFFORT};
use quantities::Quantities;

/// Without an objective, or with fewer arcs a node than this, the search has so much work for each arc first. Such trees may be
/// deep, and each edit takes time in the depth.
const DENSE: u32 = 8;
const DELAY: u64 = 256;

struct Trees<'a> {
    /// The graph, and the undirected one that it orients.
    posted: Posted<'a>,
    undirected: Option<Posted<'a>>,
    forest: Forest<'a>,
    ways: Ways<'a>,
    quantities: Quantities<'a>,
    exits: Stack<'a, Exit>,
    /// For each arc, the cheapest one the other way, or [`NONE`].
    backs: Stack<'a, u32>,
    /// The number of trees: its integer, its range, and what each costs.
    count: Integer,
    counts: (u32, u32),
    root_cost: f64,
    miscount: Penalty,
    /// The nodes round the step's seed, or those of an orphan.
    list: List<'a>,
    /// What it costs to make each of those the top.
    turns: Stack<'a, f64>,
    /// How many nodes of an orphan are tried as its top, and how many ways of each.
    effort: usize,
    /// Whether orphans keep off each other in this step, since their depths are only guesses.
    shuns_orphans: bool,
    /// The nodes that the step has cut off.
    orphans: Stack<'a, u32>,
}

pub fn install<'a>(into: &mut Installer<'_, 'a>, tree: &Tree<'a>, graphs: Graphs<'_, 'a>) {
    let posted = graphs(tree.graph);
    if !into.uses.local_search || posted.loads.is_none() && posted.resources.is_none() {
        return;
    }
    let (carver, nodes, undirected) =
        (&mut *into.carver, posted.var.nodes as usize, posted.undirected.map(graphs));
    let edges = posted.edges(graphs);
    let forest = Forest::new(carver, posted.var, edges, Pointing::ToParent);
    let moves = Trees {
        posted,
        undirected,
        ways: Ways::new(carver, &forest),
        forest,
        quantities: Quantities::new(carver, &posted),
        exits: carver.stack(nodes),
        backs: carver.stack(posted.var.arcs as usize),
        count: tree.trees.integer,
        counts: (0, 0),
        root_cost: 0.0,
        miscount: Penalty::default(),
        list: List::new(carver, nodes),
        turns: carver.stack(nodes),
        effort: 0,
        shuns_orphans: false,
        orphans: carver.stack(nodes),
    };
    into.moves(moves, nodes, 2 * nodes);
}

impl Trees<'_> {
    /// By how many trees a number of them is wrong.
    fn miscounted(&self, roots: u32) -> f64 {
        self.counts.0.saturating_sub(roots).max(roots.saturating_sub(self.counts.1)).into()
    }

    /// The link that an arc gives its tail.
    fn link(&self, arc: u32) -> Link {
        let [tail, head] = self.forest.graph.ends(arc);
        Link { arc, node: if tail == head { NONE } else { head } }
    }

    /// Works out all quantities anew, between steps.
    fn recount(&mut self, trial: &mut Trial) {
        self.quantities.recount(&self.forest, &mut self.list, trial);
        self.conclude(true, trial);
    }
}

impl Moves for Trees<'_> {
    fn graph(&self) -> (GraphVar<'_>, Run) {
        (self.forest.graph, self.forest.edges)
    }

    fn serves(&self, setting: &Setting) -> Option<u64> {
        let graph = &self.forest.graph;
        let is_urgent = setting.goal.is_some() && graph.arcs / DENSE >= graph.nodes;
        (graph.nodes > 2).then_some(if is_urgent { 0 } else { DELAY * u64::from(graph.arcs) })
    }

    fn load(&mut self, setting: &Setting, trial: &mut Trial) -> Stoppable<f64> {
        self.forest.read(&self.posted, self.undirected.as_ref(), setting, trial)?;
        let typical = self.ways.read(&self.forest, setting.stop, trial)?;
        self.list.reset();
        self.survey(setting.stop, typical, trial)?;
        let typical = typical + self.quantities.read(&self.posted, &self.forest, &self.ways, setting);
        self.forest.scale(typical);
        self.quantities.scale(typical);
        self.counts = narrowed(setting.view.bounds(self.count));
        self.root_cost = setting.rate_of(self.count);
        (self.miscount, self.effort) = (Penalty::new(typical), LEAST_EFFORT);
        self.turns.refill(self.exits.len(), 0.0);
        (0..self.forest.graph.nodes).for_each(|node| self.forest.set_node(node, true, trial));
        self.recount(trial);
        Ok(typical)
    }

    fn narrow(&mut self, view: &Past, trial: &mut Trial) -> bool {
        let counts = core::mem::replace(&mut self.counts, narrowed(view.bounds(self.count)));
        let has_changed = self.quantities.read_bounds(view);
        if has_changed {
            self.recount(trial);
        }
        has_changed || counts != self.counts
    }

    fn locate(&self, integer: Integer) -> Option<Quantity> {
        self.quantities.locate(integer)
    }

    fn span(&self, quantity: u32) -> [f64; 2] {
        self.quantities.span(quantity)
    }

    fn construct(&mut self, trial: &mut Trial) {
        self.shuns_orphans = self.quantities.has_depths();
        let order = if self.shuns_orphans { Order::Nearest } else { Order::Farthest };
        for node in 0..self.forest.graph.nodes {
            match self.exits[node as usize].arcs[0] {
                arc if arc != NONE && self.forest.is_required(arc) => self.insert(node, arc, trial),
                _ => self.make_pending(node, order, trial),
            }
        }
    }

    fn adopt(&mut self, chosen: &[Literal], trial: &mut Trial) {
        let graph = self.forest.graph;
        (0..graph.nodes).for_each(|node| _ = self.forest.detach(node, trial));
        for arc in chosen.iter().filter_map(|&literal| graph.arc_of(literal)) {
            self.forest.attach(graph.ends(arc)[0], self.link(arc), trial);
        }
        self.recount(trial);
    }

    fn perturb(&mut self, near: Option<u32>, trial: &mut Trial) {
        let seed = near.unwrap_or_else(|| trial.random.below(self.forest.graph.nodes));
        self.ruin(seed, trial);
    }

    fn price(&mut self, node: u32, trial: &mut Trial) -> Option<(f64, u32)> {
        self.forest.is_orphan(node).then(|| self.cheapest_arc(node, trial))?
    }

    fn insert(&mut self, _: u32, arc: u32, trial: &mut Trial) {
        let top = self.forest.graph.ends(arc)[0];
        self.quantities.turn(&self.forest, top, trial);
        self.forest.evert(top, |arc| self.backs[arc as usize], trial);
        self.forest.attach(top, self.link(arc), trial);
        self.quantities.carry(&self.forest, top, 1.0, trial);
        self.quantities.hand_down(&self.forest, top, &mut self.list, trial);
    }

    fn score(&mut self, _: &mut Trial) -> Score {
        let (mut score, totals) = (self.forest.score(), self.forest.totals);
        score.cost += self.root_cost * f64::from(totals.roots);
        score.penalty += self.miscount.weight * self.miscounted(totals.roots)
            + self.forest.huge * f64::from(totals.orphans);
        score.is_feasible &= totals.orphans == 0 && self.miscounted(totals.roots) == 0.0;
        self.quantities.add_to(&mut score);
        score
    }

    fn conclude(&mut self, keeps: bool, trial: &mut Trial) {
        self.forest.conclude(keeps, trial);
        self.quantities.conclude(keeps, trial);
    }

    fn reweigh(&mut self, is_feasible: bool, _: &mut Trial) {
        self.forest.reweigh(is_feasible);
        self.quantities.reweigh(is_feasible);
        self.miscount.adapt(self.miscounted(self.forest.totals.roots) > 0.0, is_feasible);
    }

    fn list(&self, chosen: &mut Stack<Literal>) {
        let graph = &self.forest.graph;
        chosen.extend(
            (0..graph.nodes).flat_map(|node| [graph.node(node), graph.arc(self.forest.at(node).up.arc)]),
        );
    }
}
