//! Takes few different values, as the greedy rule for piercing intervals does: the integer that ends first gets the greatest
//! value that another has within its bounds, or else its own greatest.

use crate::engine::{Branch, Brancher, Context, Installer};
use crate::store::{Fact, Integer, Store};
use crate::structure::{Constraint, Graphs};

pub struct SharedValues<'a>(pub &'a [Integer]);

impl<'a> Constraint<'a> for SharedValues<'a> {
    fn install(&self, _: Graphs<'_, 'a>, into: &mut Installer<'_, 'a>) {
        into.brancher(Self(self.0));
    }
}

impl Brancher for SharedValues<'_> {
    fn decide(&mut self, store: &mut Store, _: &mut Context) -> Option<Branch> {
        store.work += 2 * self.0.len() as u64;
        let integers = self.0.iter().copied();
        let first = integers.clone().filter(|&it| !store.is_fixed(it)).min_by_key(|&it| store.max(it))?;
        let (min, max) = (store.min(first), store.max(first));
        let taken = integers.filter(|&it| store.is_fixed(it)).map(|it| store.min(it));
        let value = taken.filter(|value| (min..=max).contains(value)).max().unwrap_or(max);
        Some(Branch::On(if min < value { Fact::AtLeast(first, value) } else { Fact::AtMost(first, value) }))
    }
}
