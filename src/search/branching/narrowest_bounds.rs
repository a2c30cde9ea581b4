//! Gives the integer with the narrowest bounds its least value. That suits a propagator which does not see a value that is
//! removed between the bounds.

use crate::engine::{Branch, Brancher, Context};
use crate::store::{Fact, Integer, Store};

pub struct NarrowestBounds<'a>(pub &'a [Integer]);

impl Brancher for NarrowestBounds<'_> {
    fn decide(&mut self, store: &mut Store, _: &mut Context) -> Option<Branch> {
        store.work += self.0.len() as u64;
        let open = self.0.iter().copied().filter(|&integer| !store.is_fixed(integer));
        let narrowest = open.min_by_key(|&integer| store.max(integer).abs_diff(store.min(integer)))?;
        Some(Branch::On(Fact::AtMost(narrowest, store.min(narrowest))))
    }
}
