//! Reads a graph's costs, decided Booleans and degree limits.

use super::{Forest, Node, Pointing, Site, Totals};
use crate::graph::stop::Stoppable;
use crate::local_search::{Penalty, Setting, Trial, max};
use crate::store::{Past, View};
use crate::structure::{ArcCosts, Limits, Posted};

/// A required arc gains so many times the dearest cost.
const HUGE: f64 = 1024.0;

impl Forest<'_> {
    /// Starts with no node. Beside the graph comes the `undirected` one that it orients.
    pub fn read(
        &mut self,
        posted: &Posted,
        undirected: Option<&Posted>,
        setting: &Setting,
        trial: &mut Trial,
    ) -> Stoppable {
        let (graph, view) = (self.graph, &setting.view);
        self.totals = Totals::default();
        self.nodes.reset(Node::OUT);
        self.roles.reset(0);
        self.sites.clear();
        self.sites.extend((0..graph.nodes).map(|node| graph.node(node)).map(|node| Site {
            cost: setting.cost_of(node),
            value: view.value(node),
            is_shared: trial.rows.is_shared(node),
            ranges: [[0, i32::MAX]; 2],
        }));
        self.totals.lacking += self.sites.iter().filter(|site| site.value == Some(true)).count() as u32;
        self.read_arcs(ArcCosts::new(&[Some(*posted), undirected.copied()], setting.goal), setting, trial)?;
        self.has_limits = false;
        for limits in posted.all_limits().chain(undirected.into_iter().flat_map(Posted::all_limits)) {
            self.read_limits(limits, view);
        }
        self.kept = self.totals;
        trial.work += 4 * u64::from(graph.nodes + graph.arcs);
        Ok(())
    }

    /// Requires a node, before any is in.
    pub fn require(&mut self, node: u32) {
        let value = self.sites[node as usize].value.replace(true);
        self.totals.lacking += u32::from(value != Some(true));
        self.kept = self.totals;
    }

    /// Sets the penalties, for nodes that typically cost so much.
    pub fn scale(&mut self, typical: f64) {
        self.strain = Penalty::new(typical);
    }

    /// The assumptions are not propagated, so it draws from them what it relies on.
    fn read_arcs(&mut self, costs: ArcCosts, setting: &Setting, trial: &Trial) -> Stoppable {
        let (graph, view, edges) = (self.graph, &setting.view, self.edges.len);
        let mut dearest = self.sites.iter().fold(1.0, |dearest, site| max(dearest, site.cost.abs()));
        self.costs.clear();
        self.has_rows = false;
        for arc in 0..graph.arcs {
            setting.stop.poll(2)?;
            let twin = (arc + edges).checked_rem(2 * edges);
            let is_removed = self.literals(arc).any(|literal| view.is_false(literal))
                || graph.ends(arc).iter().any(|&end| self.sites[end as usize].value == Some(false))
                || twin.is_some_and(|twin| view.is_true(graph.arc(twin)));
            let cost = match self.literals(arc).any(|literal| view.is_true(literal)) {
                _ if is_removed => f64::INFINITY,
                true => f64::NEG_INFINITY,
                false => costs.of(arc) as f64,
            };
            if cost == f64::NEG_INFINITY {
                let is_counted = twin.is_some_and(|twin| self.costs.get(twin as usize) == Some(&cost));
                self.totals.lacking += u32::from(!is_counted);
                graph.ends(arc).into_iter().for_each(|end| self.require(end));
            } else if !is_removed {
                dearest = max(dearest, cost.abs());
            }
            self.has_rows |=
                !trial.rows.is_empty() && self.literals(arc).any(|literal| trial.rows.has(literal));
            self.costs.push(cost);
        }
        self.huge = HUGE * dearest;
        self.costs.iter_mut().for_each(|cost| *cost = max(*cost, -self.huge));
        Ok(())
    }

    /// A limit that is neither on the children nor on the degree is left to the engine.
    fn read_limits(&mut self, limits: &Limits, view: &Past) {
        let tally = limits.tally;
        let kind = match (tally.leaving, tally.entering, self.pointing) {
            (true, true, _) => usize::from(tally.loops == 0),
            (false, true, Pointing::ToParent) | (true, false, Pointing::ToChild) => 0,
            _ => return,
        };
        for (node, site) in (0..).zip(self.sites.iter_mut()) {
            let (low, high) = limits.range(view, node);
            let [low, high] =
                [low, high].map(|end| end.saturating_sub(tally.offset).clamp(0, i32::MAX.into()) as i32);
            site.ranges[kind] = [site.ranges[kind][0].max(low), site.ranges[kind][1].min(high)];
        }
        self.has_limits = true;
    }
}
