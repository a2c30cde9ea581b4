//! Inserting and removing stops so that it can be taken back, and keeping the labels up to date.

use super::{Anchor, Routes};
use crate::graph::NONE;
use crate::local_search::Trial;
use crate::store::Literal;

/// A solution from elsewhere gets so many sweeps to settle its lags.
const SWEEPS: usize = 32;

impl Routes<'_> {
    pub(super) fn refresh(&mut self, trial: &mut Trial) {
        while let Some(&route) = self.stale.last() {
            self.stale.remove(route);
            let base = self.plan.base(route);
            self.refresh_between(base, self.plan.at(base).previous, trial);
        }
    }

    /// Works out the labels after the stop `first`, and those up to `last`.
    fn refresh_between(&mut self, first: u32, last: u32, trial: &mut Trial) {
        let route = self.plan.at(first).route;
        trial.work += self.resources.refresh(&self.plan, route, first, last);
        if !self.lags.is_empty() {
            self.lags.rank(&self.plan, first);
            trial.work += u64::from(self.plan.routes[route as usize].len);
        }
    }

    /// Sets the windows of a node and of its partners, after it has come or gone.
    fn set_windows_round(&mut self, node: u32) {
        for node in self.lags.partners(node).chain(self.lags.partners(node).next().map(|_| node)) {
            self.lags.set_windows(&self.plan, &mut self.resources, node, false);
            if self.plan.at(node).route != NONE {
                self.stale.insert(self.plan.at(node).route);
            }
        }
    }

    pub(super) fn put(&mut self, node: u32, after: u32, trial: &mut Trial) {
        if let Some(opening) = self.opening().filter(|_| self.plan.used == 0) {
            trial.rows.set(opening);
        }
        self.plan.insert(node, after, &mut trial.rows);
        self.visits_cost += self.visits[node as usize].cost;
        trial.work += 8;
    }

    pub(super) fn take(&mut self, node: u32, trial: &mut Trial) {
        self.stale.insert(self.plan.at(node).route);
        self.plan.remove(node, &mut trial.rows);
        if let Some(opening) = self.opening().filter(|_| self.plan.used == 0) {
            trial.rows.set(!opening);
        }
        self.visits_cost -= self.visits[node as usize].cost;
        trial.work += 8;
    }

    /// Inserts a stop, where there are no lags, and leaves the labels for later.
    pub(super) fn append_stop(&mut self, node: u32, after: u32, trial: &mut Trial) {
        self.journal.push([node, NONE]);
        self.put(node, after, trial);
        self.stale.insert(self.plan.at(node).route);
    }

    /// The labels must be up to date.
    pub(super) fn insert_stop(&mut self, node: u32, after: u32, trial: &mut Trial) {
        self.journal.push([node, NONE]);
        self.put(node, after, trial);
        self.refresh_between(after, node, trial);
        if self.lags.has_precedences {
            self.lags.broken += self.lags.broken_at(&self.plan, node);
        }
        if self.lags.has_thresholds() {
            self.lags.draw(&self.plan, &self.resources, node, &mut trial.random);
            self.set_windows_round(node);
        }
    }

    /// The ranks must be in order.
    pub(super) fn remove_stop(&mut self, node: u32, trial: &mut Trial) {
        self.journal.push([node, self.plan.at(node).previous]);
        if self.lags.broken > 0 {
            self.lags.broken -= self.lags.broken_at(&self.plan, node);
        }
        self.take(node, trial);
        if self.lags.has_thresholds() {
            self.set_windows_round(node);
        }
    }

    pub(super) fn keep_or_undo(&mut self, keeps: bool, trial: &mut Trial) {
        for entry in (0..self.journal.len()).rev() {
            let [node, after] = self.journal[entry];
            if !keeps && after == NONE {
                self.take(node, trial);
            } else if !keeps {
                self.put(node, after, trial);
                self.stale.insert(self.plan.at(node).route);
            }
            if self.lags.has_thresholds() {
                self.lags.conclude(node, keeps);
                self.set_windows_round(node);
            }
        }
        self.journal.clear();
        if keeps { self.kept_broken = self.lags.broken } else { self.lags.broken = self.kept_broken }
    }

    /// Builds the routes that some Booleans choose.
    pub(super) fn follow(&mut self, chosen: &[Literal], trial: &mut Trial) {
        let walk = self.plan.legs.walk;
        for node in 0..self.plan.nodes {
            self.visits[node as usize].onward = [NONE; 2];
            if self.plan.has(node) {
                self.take(node, trial);
            }
        }
        if self.anchor == Anchor::Movable
            && let Some(node) = chosen.iter().find_map(|&literal| walk.graph.node_by(literal))
        {
            self.set_anchor(node);
        }
        let depot = self.plan.depot;
        let ways =
            || chosen.iter().filter_map(|&literal| walk.graph.arc_of(literal)).flat_map(|arc| walk.ways(arc));
        for [tail, head] in ways().filter(|way| way[1] != depot) {
            let onward = &mut self.visits[tail as usize].onward;
            *onward = [head, onward[0]];
        }
        for [_, first] in ways().filter(|way| way[0] == depot) {
            let Some(route) = self.plan.empty_route().filter(|_| !self.plan.has(first)) else { continue };
            let (mut after, mut next) = (self.plan.base(route), Some(first));
            while let Some(node) = next {
                self.put(node, after, trial);
                let onward = self.visits[node as usize].onward;
                (after, next) = (node, onward.into_iter().find(|&next| next != NONE && !self.plan.has(next)));
            }
            self.stale.insert(route);
        }
        self.settle_lags(trial);
    }

    /// Works out all labels, with the earliest thresholds.
    pub(super) fn settle_lags(&mut self, trial: &mut Trial) {
        self.lags.forget_thresholds();
        let mut sweeps = if self.lags.has_thresholds() { SWEEPS } else { 0 };
        loop {
            (0..self.plan.nodes)
                .for_each(|it| self.lags.set_windows(&self.plan, &mut self.resources, it, sweeps > 0));
            (0..self.plan.used as usize).for_each(|place| self.stale.insert(self.plan.used_routes()[place]));
            self.refresh(trial);
            if sweeps == 0 {
                break;
            }
            sweeps = if self.lags.follow_first_ends(&self.plan, &self.resources) { sweeps - 1 } else { 0 };
        }
        self.lags.broken =
            (0..self.plan.nodes).map(|node| self.lags.broken_at(&self.plan, node)).sum::<u32>() / 2;
        self.kept_broken = self.lags.broken;
    }
}
