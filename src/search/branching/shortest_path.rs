//! Follows the shortest path of a relaxation from its start, if that holds every chosen node.

use crate::engine::{Branch, Brancher, Context, Handle, Relaxation};
use crate::relaxation::shortest_paths::Distances;
use crate::store::Store;

pub struct ShortestPath<'a>(pub Handle<'a, Distances<'a>>);

impl Brancher for ShortestPath<'_> {
    fn decide(&mut self, store: &mut Store, context: &mut Context) -> Option<Branch> {
        let mut first = None;
        self.0
            .borrow_mut()
            .point(store, &mut context.scratch, &mut |arc, _| _ = first.get_or_insert(arc))
            .ok()?;
        first.map(Branch::from)
    }
}
