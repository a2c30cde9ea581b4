//! The variables as they were at a position of the trail.

use super::trail::BoundChange;
use super::{Atom, Bound, Cause, Fact, Integer, Literal, Store};

/// The state just before one position. Within the root, that holds only until its changes are next merged.
#[derive(Clone, Copy)]
pub struct Past<'s> {
    store: &'s Store<'s>,
    position: u32,
}

impl Store<'_> {
    pub fn before(&self, position: u32) -> Past<'_> {
        Past { store: self, position }
    }

    /// The changes of one side, the newest first.
    fn history(&self, side: u32) -> impl Iterator<Item = &BoundChange> {
        let change = |index: u32| self.changes.get(index as usize);
        core::iter::successors(change(self.latest[side as usize]), move |newer| change(newer.previous))
    }

    /// The position and the cause of a side's newest change.
    pub fn last_move(&self, side: u32) -> Option<(u32, Cause)> {
        self.history(side).next().map(|change| (change.position, self.entry(change.position).1))
    }

    /// Where a fact that holds came to hold. `None` when it holds at the root.
    #[inline(always)]
    pub fn position_of(&self, fact: Fact) -> Option<u32> {
        debug_assert!(self.holds(fact), "an open Boolean keeps a stale position");
        let position = match fact.unpack() {
            Atom::Literal(literal) => self.positions[literal.boolean() as usize],
            Atom::Bound(bound) => self.history(bound.side).find(|change| change.old < bound.value)?.position,
        };
        (position >= self.root_len()).then_some(position)
    }
}

impl<'s> Past<'s> {
    pub fn position(&self) -> u32 {
        self.position
    }

    #[inline]
    pub fn is_true(&self, literal: Literal) -> bool {
        self.store.is_true(literal) && self.store.positions[literal.boolean() as usize] < self.position
    }

    #[inline]
    pub fn holds(&self, fact: Fact) -> bool {
        match fact.unpack() {
            Atom::Literal(literal) => self.is_true(literal),
            Atom::Bound(bound) => self.bound(bound.side).value >= bound.value,
        }
    }

    pub fn bound(&self, side: u32) -> Bound {
        let later = self.store.history(side).take_while(|change| change.position >= self.position);
        Bound { side, value: later.last().map_or(self.store.bounds[side as usize], |change| change.old) }
    }

    /// The positions where a side has moved, the newest first.
    pub fn changes(self, side: u32) -> impl Iterator<Item = u32> + 's {
        self.store
            .history(side)
            .map(|change| change.position)
            .skip_while(move |&position| position >= self.position)
    }

    pub fn bounds(&self, integer: Integer) -> (i64, i64) {
        (self.bound(2 * integer.0).limit(), self.bound(2 * integer.0 + 1).limit())
    }
}
