//! How the trail finds room: it grows, or it merges the steps of a bound into one.

use super::trail::{BOUND, BoundChange};
use super::{Cause, Halt, Literal, MOST_VARIABLES, Step, Store};
use crate::arena::double;
use crate::graph::NONE;

/// A merge above the root must free one part in so many of the changes that it looks at, or it would soon be due again.
const WORTHWHILE: u32 = 16;

/// While there is room, so many stale changes are left as they are, with their exact reasons.
const STALE_KEPT: u32 = 32;

impl Store<'_> {
    /// The words of `marks` for a trail of so many positions.
    pub(super) fn mark_words(positions: usize) -> usize {
        2 * positions.div_ceil(32)
    }

    /// Makes room for one more change. A merge above the root coarsens reasons, so it is the last resort.
    #[cold]
    pub(super) fn make_room(&mut self) -> Step {
        if self.root_len == NONE {
            self.merge_root_changes();
        } else if !self.grow() {
            self.merge_newest_changes(0);
        }
        if self.changes.spare() > 0 { Ok(()) } else { Err(Halt::OutOfMemory) }
    }

    /// Keeps the laps from piling up if a side creeps, since no amount of memory may hold them.
    pub fn merge_laps(&mut self, side: u32) {
        if self.root_len != NONE && self.waves.creeps(side) && self.changes.len() >= self.waves.next_merge {
            let left = self.merge_newest_changes(STALE_KEPT);
            self.waves.next_merge = self.changes.len() + left.max(2 * STALE_KEPT) as usize;
        }
    }

    fn grow(&mut self) -> bool {
        let Some(allowance) = self.growth.allowance.as_mut().filter(|_| self.growth.bound_changes) else {
            return false;
        };
        let full = self.changes.len();
        let most = Self::most_changes(self.bounds.len() / 2, MOST_VARIABLES as usize);
        let grown = double(full, [full + 1, most], |changes| {
            let positions = self.values.len() + changes;
            self.marks.grow_to(Self::mark_words(positions), allowance)?;
            self.marks.pad(0);
            self.trail.grow_to(positions, allowance)?;
            self.changes.grow_to(changes, allowance)
        });
        grown.is_ok()
    }

    /// Root changes are never undone or explained, so each side needs only its newest.
    pub(super) fn merge_root_changes(&mut self) {
        if let Some(stale) = self.changes.iter().find(|change| change.replaced_at != NONE) {
            self.merge(stale.position);
        }
    }

    /// Merges the deduced bounds with which this level ends, if more than `few` are stale. Returns how many it leaves.
    fn merge_newest_changes(&mut self, few: u32) -> u32 {
        let newest = (self.level_start..self.now()).rev().map_while(|position| {
            let entry = self.trail[position as usize];
            entry.change().filter(|_| entry.cause != Cause::GIVEN).map(|index| &self.changes[index])
        });
        let (len, stale) =
            newest.fold((0, 0), |(len, stale), change| (len + 1, stale + u32::from(self.is_stale(change))));
        if stale <= few.max(len / WORTHWHILE) {
            return len;
        }
        let first = self.now() - len;
        self.trail[first as usize..].iter_mut().for_each(|entry| entry.cause = entry.cause.merged());
        self.cause = self.cause.merged();
        self.merge(first);
        len - stale
    }

    /// Whether a change can become part of the next of its side. A change is undone as it was handed out, so above the
    /// root the propagators must have seen both or neither.
    fn is_stale(&self, change: &BoundChange) -> bool {
        let is_alike = change.replaced_at < self.dispatched || change.position >= self.dispatched;
        change.replaced_at != NONE && (is_alike || self.root_len == NONE)
    }

    /// Takes the stale changes from `first` on, where a bound stands, out of the trail.
    fn merge(&mut self, first: u32) {
        let (mut kept, mut kept_changes) = (first, self.trail[first as usize].change().expect("a bound"));
        let (mut dispatched, mut read) = (self.dispatched, self.read);
        debug_assert!(self.root_len == NONE || first >= self.level_start, "no level starts among what moves");
        self.work += u64::from(self.now() - first);
        for position in first..self.now() {
            let mut entry = self.trail[position as usize];
            if let Some(index) = entry.change() {
                let change = self.changes[index];
                let next = self.trail.get(change.replaced_at as usize).and_then(|next| next.change());
                if let Some(next) = next.filter(|_| self.is_stale(&change)) {
                    self.changes[next].previous = change.previous;
                    if position >= self.dispatched || change.replaced_at < self.dispatched {
                        self.changes[next].old = change.old;
                    }
                    dispatched -= u32::from(position < self.dispatched);
                    read -= u32::from(position < self.read);
                    continue;
                }
                self.mark_replaced(change.previous, kept);
                *next.map_or(&mut self.latest[change.side as usize], |next| {
                    &mut self.changes[next].previous
                }) = kept_changes as u32;
                self.changes[kept_changes] = BoundChange { position: kept, ..change };
                entry.what = BOUND | kept_changes as u32;
                kept_changes += 1;
            } else {
                self.positions[Literal(entry.what).boolean() as usize] = kept;
            }
            self.trail[kept as usize] = entry;
            kept += 1;
        }
        (self.dispatched, self.read) = (dispatched, read);
        self.merged += u64::from(self.now() - kept);
        self.trail.truncate(kept as usize);
        self.changes.truncate(kept_changes);
    }
}
