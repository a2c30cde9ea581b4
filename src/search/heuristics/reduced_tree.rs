//! Hands the search the best tree that the reductions have led to.

use super::steiner_tree::choose;
use crate::engine::{Context, Handle, Heuristic};
use crate::graph::NONE;
use crate::graph::stop::Stoppable;
use crate::relaxation::steiner::Steiner;
use crate::store::{Goal, Store};

pub struct ReducedTree<'a>(pub Handle<'a, Steiner<'a>>);

impl Heuristic for ReducedTree<'_> {
    fn run(&mut self, store: &mut Store, _: &mut Context, _: u64) -> Stoppable {
        let is_due = self.has_candidate(store);
        let steiner = &mut *self.0.borrow_mut();
        let (graph, Some(reduced)) = (steiner.posted.var, steiner.reduced.as_mut().filter(|_| is_due)) else {
            return Ok(());
        };
        let exact = &reduced.exact;
        if exact.best_node != NONE {
            store.set_if_open(graph.node(exact.best_node));
        }
        exact.best_edges.iter().for_each(|&arc| choose(&graph, store, arc));
        graph.choose_only(store, core::iter::empty());
        reduced.offered = Some(exact.best_weight);
        Ok(())
    }

    fn optimises(&self, _: &Goal) -> bool {
        self.0.borrow().objective.is_some()
    }

    fn has_candidate(&self, store: &Store) -> bool {
        let steiner = self.0.borrow();
        steiner
            .reduced
            .as_ref()
            .zip(steiner.objective)
            .is_some_and(|(reduced, cost)| reduced.has_candidate(store, cost))
    }
}
