//! Takes the first open literal of a relaxation's solution, such as the next arc of a shortest path.

use crate::engine::{Branch, Brancher, Context, Handle, Relaxation};
use crate::store::Store;

pub struct FollowPoint<'a, R>(pub Handle<'a, R>);

impl<'a, R: Relaxation<'a>> Brancher for FollowPoint<'a, R> {
    fn decide(&mut self, store: &mut Store, context: &mut Context) -> Option<Branch> {
        let mut first = None;
        self.0
            .borrow_mut()
            .point(store, &mut context.scratch, &mut |literal, _| _ = first.get_or_insert(literal))
            .ok()?;
        first.map(Branch::from)
    }
}
