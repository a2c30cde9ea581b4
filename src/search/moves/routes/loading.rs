//! Reads the model at the start of a search, and finds the scale of its costs.

use super::{Anchor, Customer, Fleet, Need, Routes};
use crate::graph::NONE;
use crate::graph::stop::Stoppable;
use crate::local_search::{Penalty, Setting, Trial, max, min};
use crate::store::View;
use crate::structure::walk::Kind;
use crate::structure::{ArcCosts, Visit};

/// The legs of up to so many nodes stay in the cache.
const CACHED: u32 = 64;
/// A typical leg leads to the neighbour with this rank.
const TYPICAL: usize = 3;
/// Among neighbours, a barred leg is as remote as so many mean legs.
const BARRED: f64 = 16.0;

impl Routes<'_> {
    fn read_nodes(&mut self, setting: &Setting) {
        let (walk, visit) = (self.plan.legs.walk, self.visit);
        self.visits.clear();
        self.visits.extend((0..walk.graph.nodes).map(|node| walk.graph.node(node)).map(|node| Customer {
            cost: setting.cost_of(node),
            need: match setting.view.value(node) {
                Some(false) => Need::Barred,
                None if visit == Visit::Chosen => Need::Optional,
                _ => Need::Required,
            },
            size: 0.0,
            remoteness: 0.0,
            is_listed: false,
            onward: [NONE; 2],
        }));
    }

    /// Returns the mean size of a leg's cost.
    fn read_legs(&mut self, setting: &Setting, depot: u32) -> Stoppable<f64> {
        let costs = ArcCosts::new(&[Some(self.posted), self.undirected], setting.goal);
        let (arcs, graph) = (self.posted.var.arcs, self.plan.legs.walk.graph);
        let cost = |arc| if arc < arcs { costs.of(arc) as f64 } else { setting.cost_of(graph.arc(arc)) };
        self.plan.legs.load(setting, depot, cost)
    }

    pub(super) fn read(&mut self, setting: &Setting, trial: &mut Trial) -> Stoppable<f64> {
        self.read_nodes(setting);
        let (walk, depot) = (self.plan.legs.walk, self.choose_anchor(setting, trial));
        self.counts =
            if self.anchor == Anchor::Depot { walk.visits(&setting.view, depot).into() } else { [0, 1] };
        self.route_cost = match (walk.kind, self.anchor) {
            (_, Anchor::Movable) => self.visits[depot as usize].cost,
            (_, Anchor::WithLoop(arc)) => {
                -self.posted.cost(setting.goal).map_or(0, |cost| cost.of(arc)) as f64
            }
            (Kind::Routes { count, .. }, _) => setting.rate_of(count[0].0),
            _ => 0.0,
        };
        self.plan.reset(depot, self.counts[1]);
        (self.visits_cost, self.kept_broken) = (0.0, 0);
        self.fleet = Fleet::Free;
        self.journal.clear();
        self.stale.reset();

        let mean = self.read_legs(setting, depot)?;
        self.resources.load(self.posted.all_resources(), &self.plan, setting);
        let pairs = self.posted.all_precedences().flat_map(|it| it.pairs.iter().copied());
        self.lags.load(&self.plan, &self.resources, pairs, &trial.rows.lags);
        let is_by_cost = trial.rows.is_empty() && self.resources.all.iter().all(|resource| resource.is_load);
        self.cost_of_distance =
            (is_by_cost && self.anchor != Anchor::Movable && self.plan.nodes > CACHED).then_some(mean);
        let (typical, legs) = self.survey(setting, trial, mean)?;
        self.resources.scale(typical, legs, mean == 0.0 && !self.resources.has_rates());
        [self.barred, self.too_few, self.disorder] = [Penalty::new(typical); 3];
        let at_rest = self.opening().filter(|_| self.anchor != Anchor::Movable).map(|opening| !opening);
        let depot = (self.anchor != Anchor::Movable).then(|| walk.graph.node(depot));
        depot.into_iter().chain(at_rest).for_each(|literal| trial.rows.set(literal));
        trial.work += (12 + 2 * self.resources.all.len() as u64) * walk.graph.links() as u64;
        Ok(typical)
    }

    /// Finds the nodes' neighbours and their places in the orders of insertion. Returns what a node typically costs, and the
    /// length of a typical leg beside that of the mean.
    fn survey(&mut self, setting: &Setting, trial: &mut Trial, mean: f64) -> Stoppable<(f64, f64)> {
        let (resources, depot, rows) = (&self.resources, self.plan.depot, &mut trial.rows);
        let (unit, weight) = (if mean > 0.0 { 1.0 / mean } else { 0.0 }, Penalty::new(1.0).weight);
        let mut remoteness = |legs: &super::Legs, ends: [u32; 2], leg: super::legs::Leg| {
            let mut remoteness = unit * leg.cost + BARRED * f64::from(leg.barred);
            if !rows.is_empty() {
                remoteness +=
                    legs.literals(leg.arc).map(|literal| rows.price(&[literal])).sum::<f64>() / weight;
            }
            remoteness + resources.mismatch(ends, leg, mean == 0.0)
        };
        let stays = if self.anchor == Anchor::Movable { NONE } else { depot };
        self.plan.legs.find_near(setting, stays, &mut remoteness)?;

        let (legs, mut costs, mut lengths) = (&self.plan.legs, 0.0, 0.0);
        for (node, visit) in (0..).zip(self.visits.iter_mut()) {
            let mut distance = |other| {
                let [there, back] =
                    [[node, other], [other, node]].map(|it| remoteness(legs, it, legs.between(it[0], it[1])));
                min(min(there, back).abs(), 1.0)
            };
            let near = legs.near.of(node);
            let length = near.get(TYPICAL).or(near.last()).map_or(0.0, |&other| distance(other));
            (costs, lengths) = (costs + visit.cost.abs() + length * mean, lengths + length);
            let ways =
                [[depot, node], [node, depot]].map(|it| remoteness(legs, it, legs.between(it[0], it[1])));
            visit.remoteness = min(ways[0], ways[1]) as f32;
            let sizes = resources.all.iter().enumerate().map(|(index, resource)| {
                let label = resources.label(index, node);
                let width = min(label.bounds[1] - label.bounds[0], 1024.0 * resource.unit);
                (if resource.is_load { label.demand } else { -width }) / resource.unit
            });
            visit.size = sizes.sum::<f64>() as f32;
        }
        let nodes = f64::from(self.plan.nodes);
        let legs = max(lengths / nodes, 1.0 / 1024.0);
        Ok((max(costs / nodes + legs * resources.typical_cost(), 1.0 / 16.0), legs))
    }
}
