//! The best solution of a shape and its rows that has not been assigned yet.

use super::state::State;
use crate::arena::{Carver, Stack};
use crate::store::Store;

pub struct Candidate<'a> {
    edges: Stack<'a, u32>,
    /// `None` if there is no candidate.
    pub weight: Option<i64>,
}

impl<'a> Candidate<'a> {
    pub fn new(carver: &mut Carver<'a>, most: usize) -> Self {
        Self { edges: carver.stack(most), weight: None }
    }

    pub fn copy(&mut self, other: &Self) {
        self.edges.replace(&other.edges);
        self.weight = other.weight;
    }
}

impl State<'_> {
    fn is_too_light(&self, store: &Store, weight: i64) -> bool {
        self.cost.exact.is_some_and(|cost| cost.is_exact() && weight < cost.min(store))
    }

    fn fits(&self, store: &Store, weight: i64) -> bool {
        self.cost.exact.is_none_or(|cost| weight <= cost.max(store)) && !self.is_too_light(store, weight)
    }

    /// Whether there is a candidate that could be assigned here.
    pub fn is_ready(&self, store: &Store) -> bool {
        self.candidate.weight.is_some_and(|weight| self.fits(store, weight))
            && !self.candidate.edges.iter().any(|&edge| store.is_false(self.edges.literal(edge)))
    }

    /// Takes a solution of the shape, made of the `fixed` edges and some `open` ones, if it keeps the sums
    /// and is better than the candidate. One that is past the limit may serve when a probe is taken back.
    pub fn offer(&mut self, store: &mut Store, fixed: &[u32], open: impl Iterator<Item = u32> + Clone) {
        let (edges, all) = (self.edges, fixed.iter().copied().chain(open.clone()));
        let weight = self.cost.exact.map_or(0, |cost| {
            cost.sign() * all.clone().map(|edge| edges.term(&cost.source, edge)).sum::<i64>()
        });
        let is_better = self.candidate.weight.is_none_or(|known| weight < known);
        store.work += u64::from(edges.nodes) * (1 + self.sums.count as u64) / 2;
        let keeps = |sum: usize| {
            let ([low, high], sum) = (self.sums.all[sum].room(store, &edges, fixed), self.sums.all[sum]);
            (low..=high).contains(&open.clone().map(|edge| i128::from(sum.of(&edges, edge))).sum())
        };
        if !self.is_too_light(store, weight)
            && (is_better || self.fits(store, weight) && !self.is_ready(store))
            && self.side_sums().all(keeps)
        {
            self.candidate.edges.clear();
            self.candidate.edges.extend(all);
            self.candidate.weight = Some(weight);
        }
    }

    /// Assigns the candidate if it is ready, and forgets it.
    pub fn assign_candidate(&mut self, store: &mut Store) {
        if self.is_ready(store) {
            let graph = &self.edges.graph;
            graph.choose_only(store, self.candidate.edges.iter().copied().filter(|&edge| edge < graph.arcs));
        }
        self.candidate.weight = None;
    }
}
