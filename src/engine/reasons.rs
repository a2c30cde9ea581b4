//! Reasons and conflicts, worked out on demand from the trail.

use super::Engine;
use crate::store::{Cause, Fact};

impl Engine<'_> {
    /// Lists earlier facts that imply `fact`, which holds. Root facts are left out, and a given
    /// fact is its own reason.
    pub fn explain(&self, fact: Fact, premise: &mut dyn FnMut(Fact)) {
        let Some(place) = self.store.place_of(fact) else { return };
        match self.store.entry(place) {
            (event, Cause::GIVEN) => premise(event.into()),
            (event, cause) => self.premises(cause, Some(event.into()), place, premise),
        }
    }

    /// Lists facts that cannot all hold. They do hold, but for a given fact that was refused.
    pub fn explain_conflict(&self, premise: &mut dyn FnMut(Fact)) {
        if self.halt_level == 0 {
            return;
        }
        let conflict = self.store.conflict;
        match conflict.refused {
            Some(refused) if conflict.cause == Cause::GIVEN => premise(refused),
            refused => self.premises(conflict.cause, refused, self.store.now(), premise),
        }
        // The fallback reason has the opposite fact already: it is in the filter's scope.
        if conflict.cause.filter >= Cause::CLAUSE {
            let opposite = conflict.refused.and_then(Fact::negated);
            opposite.into_iter().filter(|&fact| self.store.place_of(fact).is_some()).for_each(premise);
        }
    }

    fn premises(&self, cause: Cause, conclusion: Option<Fact>, place: u32, premise: &mut dyn FnMut(Fact)) {
        if cause.filter == Cause::CLAUSE {
            let others = self.clauses.facts(cause.payload).filter(|&fact| Some(fact) != conclusion);
            others
                .filter_map(Fact::negated)
                .filter(|&fact| self.store.place_of(fact).is_some())
                .for_each(premise);
            return;
        }
        for earlier in self.store.root_len()..place {
            let (event, _) = self.store.entry(earlier);
            let mut in_scope = false;
            self.filters.watches.each(event, true, |watch, _| in_scope |= watch.filter == cause.filter);
            if in_scope && !self.store.is_replaced(earlier, place) {
                premise(event.into());
            }
        }
    }
}
