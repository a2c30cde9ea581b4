//! What a switch needs besides its wrapped propagators: its own variables rest while it is false.

use core::ops::Range;

use crate::arena::Carver;
use crate::engine::{Delivery, Installer, Propagator, Subject, Tier, Why};
use crate::store::{Integer, Literal, Step, Store};

struct Rest<'a> {
    switch: Literal,
    booleans: Range<u32>,
    first_integer: u32,
    /// The least value of each integer, as it was posted.
    least: &'a mut [i64],
}

/// While `switch` is false, so are `booleans`, and `integers` take their least values.
pub fn install_rest(into: &mut Installer, switch: Literal, booleans: Range<u32>, integers: Range<u32>) {
    if booleans.is_empty() && integers.is_empty() {
        return;
    }
    let least = into.carver.filled(integers.len(), 0);
    into.add(Tier::Cheap, Rest { switch, booleans, first_integer: integers.start, least })
        .watch_each([Subject::Literal(switch)], Delivery::Wake)
        .bound_changes(integers.len());
}

impl Propagator for Rest<'_> {
    fn start(&mut self, store: &Store) {
        for (integer, least) in (self.first_integer..).zip(self.least.iter_mut()) {
            *least = store.min(Integer(integer));
        }
    }

    fn propagate(&mut self, store: &mut Store, _: &mut Carver) -> Step {
        if !store.is_false(self.switch) {
            return Ok(());
        }
        store.work += (self.booleans.len() + self.least.len()) as u64;
        self.booleans.clone().try_for_each(|boolean| store.set(Literal::new(boolean, false)))?;
        let mut integers = (self.first_integer..).zip(self.least.iter());
        integers.try_for_each(|(integer, &least)| store.set_max(Integer(integer), least))
    }

    fn explain(&self, why: &mut Why, _: &mut Carver) -> Option<()> {
        why.cite_any([!self.switch])
    }
}
