//! Extends a path with precedences from its start, towards the nearest chosen node that may come next.

use crate::arena::Stack;
use crate::engine::{Branch, Brancher, Context};
use crate::propagators::graphs::order::precedences::chains::Chains;
use crate::store::Store;
use crate::structure::walk::Walk;
use crate::structure::{ArcCosts, Oriented};

pub struct NextStop<'a> {
    pub walk: Walk<'a>,
    pub weighed: Oriented<'a>,
    pub pairs: &'a [(u32, u32)],
    /// What is left of the last way, from its end back.
    pub route: Stack<'a, u32>,
}

impl Brancher for NextStop<'_> {
    fn decide(&mut self, store: &mut Store, context: &mut Context) -> Option<Branch> {
        let graph = &self.walk.graph;
        while self.route.last().is_some_and(|&arc| store.is_true(graph.arc(arc))) {
            self.route.pop();
        }
        // The way found last time still serves if it goes on from the tip.
        let goes_on = |&arc: &u32| {
            store.is_open(graph.arc(arc))
                && graph.chosen(store, graph.entering(graph.ends(arc)[0])).next().is_some()
        };
        if !self.route.last().is_some_and(goes_on) {
            let mut chains = Chains::new(&mut context.scratch, &self.walk);
            store.work += chains.survey(store, &self.walk, self.pairs);
            let costs = ArcCosts::new(&self.weighed, context.request.goal);
            let (is_weighed, noise) = (costs.known().is_some(), context.random.noise());
            let goal = chains
                .onward(
                    store,
                    &self.walk,
                    |arc| if is_weighed { costs.of(arc).max(0) } else { 8 + noise(arc) },
                )
                .ok()?;
            self.route.clear();
            self.route.extend(chains.shortest.path_to(goal?).map(|link| link.arc));
        }
        self.route.last().map(|&arc| graph.arc(arc)).filter(|&arc| store.is_open(arc)).map(Branch::from)
    }
}
