//! Extends a path with precedences from its start, towards the nearest chosen node that may come next.

use crate::arena::Stack;
use crate::engine::{Branch, Brancher, Context};
use crate::propagators::graphs::order::precedences::chains::Chains;
use crate::store::Store;
use crate::structure::Posted;
use crate::structure::walk::Walk;

pub struct NextStop<'a> {
    pub walk: Walk<'a>,
    /// The graph, and the undirected one that it orients.
    pub weighed: [Option<Posted<'a>>; 2],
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
                && graph.entering(graph.ends(arc)[0]).iter().any(|link| store.is_true(graph.arc(link.arc)))
        };
        if !self.route.last().is_some_and(goes_on) {
            let mut chains = Chains::new(&mut context.scratch, &self.walk);
            store.work += chains.survey(store, &self.walk, self.pairs);
            let costs =
                self.weighed.map(|posted| Some((posted?.cost(context.request.goal)?, posted?.var.arcs)));
            let (is_weighed, noise) = (costs.iter().any(Option::is_some), context.random.noise());
            // Arcs `e` and `edges + e` of an orientation are one edge.
            let own = self.weighed[0].map_or(0, |posted| posted.var.arcs);
            let weight = |arc| {
                costs
                    .iter()
                    .flatten()
                    .filter(|_| arc < own)
                    .map(|(cost, arcs)| cost.of(arc % arcs))
                    .sum::<i64>()
            };
            let goal = chains
                .onward(store, &self.walk, |arc| if is_weighed { weight(arc).max(0) } else { 8 + noise(arc) })
                .ok()?;
            self.route.clear();
            self.route.extend(chains.shortest.path_to(goal?).map(|link| link.arc));
        }
        self.route.last().map(|&arc| graph.arc(arc)).filter(|&arc| store.is_open(arc)).map(Branch::from)
    }
}
