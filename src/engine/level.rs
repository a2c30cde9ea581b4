//! Decision levels: opening one, and undoing those above another.

use core::ops::Range;

use super::removals::Batch;
use super::schedule::Backlog;
use super::{Audience, Delivery, Engine};
use crate::arena::{OutOfMemory, double};
use crate::graph::stop::{Stoppable, Stopped};
use crate::store::{Event, Fact, MOST_VARIABLES};

/// A long pop is made in parts of so many changes.
const POP_PART: u32 = 1 << 15;

const WAITING: u32 = 1 << 31;

/// What a push records, in 8 bytes: the trail's length and the dispatched part of it. Their top bits hold the backlog.
#[derive(Clone, Copy)]
pub struct Level([u32; 2]);

impl Level {
    fn new(start: u32, dispatched: u32, Backlog { cheap, passes }: Backlog) -> Self {
        debug_assert!(dispatched <= start && start < WAITING, "a position leaves the top bit free");
        let mark = |position, is_waiting| if is_waiting { position | WAITING } else { position };
        Self([mark(start, cheap), mark(dispatched, passes)])
    }

    fn start(self) -> u32 {
        self.0[0] & !WAITING
    }

    fn dispatched(self) -> u32 {
        self.0[1] & !WAITING
    }

    /// Whether all propagators had done their work.
    fn is_fixpoint(self) -> bool {
        self.0[0] == self.0[1] && self.0[0] & WAITING == 0
    }

    fn backlog(self) -> Backlog {
        Backlog { cheap: self.0[0] & WAITING != 0, passes: self.0[1] & WAITING != 0 }
    }
}

impl Engine<'_> {
    pub fn level(&self) -> u32 {
        self.levels.len() as u32
    }

    /// The position where a level starts. One that is not open starts now.
    pub fn level_start(&self, level: u32) -> u32 {
        let Some(below) = level.checked_sub(1) else { return 0 };
        self.levels.get(below as usize).map_or(self.store.now(), |level| level.start())
    }

    /// `None` stands for a position in the root.
    pub(super) fn level_of(&self, position: impl Into<Option<u32>>) -> u32 {
        let Some(position) = position.into() else { return 0 };
        self.levels.partition_point(|level| level.start() <= position) as u32
    }

    pub fn push(&mut self) -> Result<(), OutOfMemory> {
        if self.levels.spare() == 0 {
            let (growth, full) = (&mut self.store.growth, self.levels.len());
            let allowance = growth.allowance.as_mut().filter(|_| growth.levels).ok_or(OutOfMemory)?;
            double(full, [full + 1, MOST_VARIABLES as usize], |levels| {
                self.levels.grow_to(levels, allowance)
            })?;
        }
        if self.levels.is_empty() {
            self.store.leave_root();
        }
        self.store.level_start = self.store.now();
        let backlog = self.propagators.schedule.backlog();
        let level = Level::new(self.store.now(), self.store.dispatched(), backlog);
        if level.is_fixpoint() {
            self.fixpoint.reach(&self.store);
        }
        self.levels.push(level);
        self.store.level += 1;
        Ok(())
    }

    /// The first fact of the current level, which is above the root and not empty.
    pub fn decision(&self) -> Fact {
        self.store.entry(self.store.level_start).0.into()
    }

    /// Has the propagators undo the changes at some positions, which they have seen last.
    #[inline]
    fn take_back(&mut self, positions: Range<u32>, mut undone: impl FnMut(Event)) {
        let (mut batch, mut end) = (Batch::new(), positions.end);
        while end > positions.start {
            if self.gather(&mut batch, (positions.start..end).rev()) {
                self.undo_batch(&batch);
                batch.literals().for_each(|literal| undone(Event::Literal(literal)));
                end -= batch.len();
                continue;
            }
            end -= 1;
            let (event, _) = self.store.entry(end);
            self.propagators.watches.each(event, Audience::Undo, |watch, change| {
                if watch.delivery == Delivery::Notify {
                    self.propagators.all[watch.propagator as usize].undo(change);
                } else if watch.delivery == Delivery::Switch {
                    self.propagators.all[watch.propagator as usize].reopen(self.store.before(end));
                }
            });
            undone(event);
        }
    }

    /// Does the long part of a pop to `level`, which must follow. After a stop, the next call goes on with it.
    #[inline]
    pub fn prepare_pop(&mut self, level: u32) -> Stoppable {
        let Some(&first_popped) = self.levels.get(level as usize) else { return Ok(()) };
        while self.store.dispatched() > first_popped.dispatched() + POP_PART {
            let end = self.store.dispatched();
            self.take_back(end - POP_PART..end, drop);
            self.store.rewind(POP_PART);
            self.store.stop.pass(POP_PART.into());
            if self.store.stop.is_asked() {
                return Err(Stopped);
            }
        }
        Ok(())
    }

    /// Undoes the levels above `level`, and tells `undone` of each change.
    pub fn pop_to(&mut self, level: u32, mut undone: impl FnMut(Event)) {
        let Some(&first_popped) = self.levels.get(level as usize) else { return };
        let (len, dispatched) = (first_popped.start(), first_popped.dispatched());
        let end = self.store.dispatched().max(dispatched);
        (end..self.store.now()).for_each(|position| undone(self.store.entry(position).0));
        self.take_back(dispatched..end, &mut undone);
        self.propagators.relaxations.iter().for_each(|entry| entry.item.borrow_mut().pop_to(level));
        self.propagators.schedule.restore(level, first_popped.backlog());
        self.store.stop.pass((self.store.now() - len).into());
        self.store.undo_to(len, dispatched, level == 0);
        self.store.cells.pop_to(level);
        self.fixpoint.pop(&self.store);
        if first_popped.is_fixpoint() {
            self.fixpoint.reach(&self.store);
        }
        self.store.waves.begin(self.store.work);
        self.levels.truncate(level as usize);
        self.store.level = level;
        self.store.level_start = self.level_start(level);
        self.halt = self.halt.filter(|_| self.halt_level <= level);
        self.store.misuse = self.halt.and(self.store.misuse);
    }
}
