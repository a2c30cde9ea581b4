//! The trail: recording changes, handing them out, and undoing them.

use super::{Bound, Fact, Literal, OPEN, Step, Store};
use crate::graph::NONE;

/// Who made a change, and one word of their own to recall why.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Cause {
    pub propagator: u32,
    pub payload: u32,
}

impl Cause {
    /// An assignment, an assumption or a decision: it has no reason.
    pub const GIVEN: Self = Self { propagator: NONE, payload: 0 };
    /// These stand for the model's clauses and the learnt ones, where a propagator's number would be.
    pub const CLAUSE: u32 = NONE - 1;
    pub const LEARNT: u32 = NONE - 2;
    /// This stands for a cycle of inequalities.
    pub const CYCLE: u32 = NONE - 3;
    /// This is added to a propagator's number where a merge has taken its premises. Only the given facts are then its reason.
    const MERGED: u32 = 1 << 31;

    pub(super) fn merged(self) -> Self {
        let nobody = Self::CYCLE - 1;
        if self == Self::GIVEN {
            self
        } else {
            Self { propagator: (self.propagator | Self::MERGED).min(nobody), ..self }
        }
    }

    pub fn is_merged(self) -> bool {
        (Self::MERGED..Self::CYCLE).contains(&self.propagator)
    }

    /// The propagator's own number, if a propagator made the change.
    pub fn unmerged(self) -> Self {
        Self { propagator: self.propagator & !Self::MERGED, ..self }
    }
}

pub(super) const BOUND: u32 = 1 << 31;

#[derive(Clone, Copy)]
pub(super) struct Entry {
    /// A literal, or `BOUND` and an index into the bound changes.
    pub what: u32,
    pub cause: Cause,
}

impl Entry {
    pub(super) fn literal(literal: Literal, cause: Cause) -> Self {
        debug_assert!(literal.0 & BOUND == 0, "a literal leaves the top bit free");
        Self { what: literal.0, cause }
    }

    pub(super) fn change(self) -> Option<usize> {
        (self.what & BOUND != 0).then_some((self.what & !BOUND) as usize)
    }
}

#[derive(Clone, Copy)]
pub(super) struct BoundChange {
    pub old: i64,
    pub new: i64,
    pub side: u32,
    pub position: u32,
    /// The change that this one replaced.
    pub previous: u32,
    /// The position of the change that replaced this one, or `NONE`.
    pub replaced_at: u32,
}

/// One entry of the trail.
#[derive(Clone, Copy)]
pub enum Event {
    Literal(Literal),
    Bound { old: Bound, new: Bound },
}

impl From<Event> for Fact {
    fn from(event: Event) -> Self {
        match event {
            Event::Literal(literal) => literal.into(),
            Event::Bound { new, .. } => new.into(),
        }
    }
}

impl Store<'_> {
    /// The length of the trail: the position of the next change.
    pub fn now(&self) -> u32 {
        self.trail.len() as u32
    }

    /// A count that rises with each change, even where a merge shortens the trail.
    pub fn progress(&self) -> u64 {
        u64::from(self.now()) + self.merged
    }

    /// The position of the first change above the root.
    pub fn root_len(&self) -> u32 {
        self.root_len.min(self.now())
    }

    pub fn dispatched(&self) -> u32 {
        self.dispatched
    }

    #[inline]
    pub fn entry(&self, position: u32) -> (Event, Cause) {
        let entry = self.trail[position as usize];
        let event = entry.change().map_or(Event::Literal(Literal(entry.what)), |index| {
            let BoundChange { old, new, side, .. } = self.changes[index];
            Event::Bound { old: Bound { side, value: old }, new: Bound { side, value: new } }
        });
        (event, entry.cause)
    }

    /// Replaces the payloads of one propagator's changes above the root.
    pub fn edit_payloads(&mut self, propagator: u32, mut edit: impl FnMut(u32) -> u32) {
        let first = self.root_len() as usize;
        let causes = self.trail[first..].iter_mut().map(|entry| &mut entry.cause);
        causes
            .filter(|cause| cause.propagator == propagator)
            .for_each(|cause| cause.payload = edit(cause.payload));
    }

    /// Takes the oldest change that the propagators have not seen.
    #[inline]
    pub fn dispatch(&mut self) -> Option<(Event, Cause)> {
        (self.dispatched < self.now()).then(|| {
            self.dispatched += 1;
            let entry = self.entry(self.dispatched - 1);
            if let Event::Bound { new, .. } = entry.0 {
                self.waves.count(new.side);
            }
            entry
        })
    }

    /// Counts so many more changes as seen by the propagators.
    pub fn skip(&mut self, changes: u32) {
        debug_assert!(self.dispatched + changes <= self.now());
        self.dispatched += changes;
    }

    /// Counts so many fewer, which they have undone.
    pub fn rewind(&mut self, changes: u32) {
        self.dispatched -= changes;
    }

    /// Takes the oldest deduction that the host has not read.
    pub fn read(&mut self) -> Option<Fact> {
        while self.read < self.now() {
            let (event, cause) = self.entry(self.read);
            self.read += 1;
            if cause != Cause::GIVEN {
                return Some(event.into());
            }
        }
        None
    }

    pub(super) fn record(&mut self, bound: Bound) -> Step {
        if self.changes.spare() == 0 {
            self.make_room()?;
        }
        let (side, index) = (bound.side as usize, self.changes.len() as u32);
        debug_assert!(index & BOUND == 0, "an index leaves the top bit free");
        self.mark_replaced(self.latest[side], self.now());
        self.changes.push(BoundChange {
            old: core::mem::replace(&mut self.bounds[side], bound.value),
            new: bound.value,
            side: bound.side,
            position: self.now(),
            previous: core::mem::replace(&mut self.latest[side], index),
            replaced_at: NONE,
        });
        self.trail.push(Entry { what: BOUND | index, cause: self.cause });
        Ok(())
    }

    pub(super) fn mark_replaced(&mut self, change: u32, position: u32) {
        if let Some(change) = self.changes.get_mut(change as usize) {
            change.replaced_at = position;
        }
    }

    /// The positions of the changes that have replaced the entry at `position`, if that is a bound, in turn.
    pub fn replacements(&self, position: u32) -> impl Iterator<Item = u32> {
        let next = |&position: &u32| {
            Some(self.changes[self.trail[position as usize].change()?].replaced_at)
                .filter(|&next| next != NONE)
        };
        core::iter::successors(next(&position), next)
    }

    /// Changes from now on can be undone.
    pub fn leave_root(&mut self) {
        debug_assert!(self.root_len == NONE, "it is at the root");
        if self.changes.len() > self.bounds.len() {
            self.merge_root_changes();
        }
        self.root_len = self.now();
    }

    /// Undoes the changes from `len` on, and hands out those from `dispatched` on again.
    pub fn undo_to(&mut self, len: u32, dispatched: u32, to_root: bool) {
        debug_assert!((self.root_len()..=self.now()).contains(&len) && dispatched <= len);
        for position in (len..self.now()).rev() {
            let entry = self.trail[position as usize];
            match entry.change() {
                None => self.values[Literal(entry.what).boolean() as usize] = OPEN,
                Some(index) => {
                    let BoundChange { old, side, previous, .. } = self.changes[index];
                    debug_assert!(
                        self.latest[side as usize] == index as u32,
                        "changes are undone newest first"
                    );
                    (self.bounds[side as usize], self.latest[side as usize]) = (old, previous);
                    self.changes.truncate(index);
                    self.mark_replaced(previous, NONE);
                }
            }
        }
        self.trail.truncate(len as usize);
        self.dispatched = dispatched;
        self.read = self.read.min(len);
        if to_root {
            self.root_len = NONE;
        }
    }
}
