//! Assigns the path that labelling has found, once.

use crate::engine::{Context, Handle, Heuristic};
use crate::graph::stop::Stoppable;
use crate::relaxation::labelling::Labels;
use crate::store::{Goal, Store};

pub struct LabelledPath<'a>(pub Handle<'a, Labels<'a>>);

impl Heuristic for LabelledPath<'_> {
    fn run(&mut self, store: &mut Store, _: &mut Context, _: u64) -> Stoppable {
        let mut labels = self.0.borrow_mut();
        let graph = labels.walk().graph;
        if core::mem::take(&mut labels.is_fresh) && labels.is_possible(store) {
            graph.choose_only(store, labels.path.iter().copied());
        }
        Ok(())
    }

    fn optimises(&self, _: &Goal) -> bool {
        self.0.borrow().is_fresh
    }
}
