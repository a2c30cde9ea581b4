//! What the caller's own filters and branching rules take.

use super::plan::Plan;
use crate::arena::ALIGN;
use crate::propagators::custom::{Branching, Callbacks, Custom, CustomFilter, Halted, Scope, Watched};
use crate::store::{Literal, Run};

/// Stands for the largest filter, and is never run.
#[derive(Clone, Copy)]
struct Largest(#[expect(dead_code)] Callbacks);

impl CustomFilter for Largest {
    fn propagate(&self, _: &mut Scope) -> Result<(), Halted> {
        Ok(())
    }
}

impl Plan<'_> {
    pub fn callbacks(&mut self) {
        let (count, filter) = (self.count, Largest(Callbacks::default()));
        self.post([0, 0], count("custom_filter"), |_| Custom { filter, watched: Watched::default() });
        self.take(3 * ALIGN, count("custom_filter"));
        self.take(size_of::<Literal>(), count("watched"));
        self.watch(count("watched"), 1, true);
        self.take(4 * size_of::<Run>(), count("watched_graphs"));
        self.watch(4, count("watched_graphs"), false);
        self.post([0, 0], count("branching_rule"), |_| {
            Branching(move |_: &Scope| {
                let _whole = &filter;
                Ok(None)
            })
        });
    }
}
