//! How a pass *follows* the changes since it was last at its fixpoint, in place of a whole run.
//!
//! That position on the trail needs no undoing. After a pop it is where the level ends, if no work was waiting there.

use super::{Effort, Engine, Pace};
use crate::arena::Carver;
use crate::graph::nearby::{Budget, TooFar};
use crate::graph::stop::Stopped;
use crate::store::{Cause, Halt, Step, Store};

/// A pass follows a few changes, and one more for so much work of its whole run.
const FEW_CHANGES: u64 = 4;
const WORK_A_CHANGE: u64 = 32;
/// The least budget, and the most. No stop is seen while that is spent.
const LEAST_BUDGET: u64 = 1 << 9;
const MOST_BUDGET: u64 = 1 << 20;
/// A setback counts if it has cost this part of the budget. From the third in a row the pass skips following, for twice as many
/// runs each time.
const WASTE: u64 = 8;
const MOST_SETBACKS: u8 = 6;

/// What a pass is to follow.
pub struct Changes {
    /// The position of the first. All from there on count, whichever variable they are about.
    pub first: u32,
    pub budget: Budget,
}

/// Why a pass has not followed them.
pub enum Setback {
    /// It needs a whole run. What it has deduced stands.
    TooFar,
    Halt(Halt),
}

pub type Followed<T = ()> = Result<T, Setback>;

impl From<TooFar> for Setback {
    fn from(_: TooFar) -> Self {
        Self::TooFar
    }
}

impl From<Halt> for Setback {
    fn from(halt: Halt) -> Self {
        Self::Halt(halt)
    }
}

impl From<Stopped> for Setback {
    fn from(stopped: Stopped) -> Self {
        Self::Halt(stopped.into())
    }
}

/// The latest position on this branch where no propagator had anything to do.
#[derive(Clone, Copy, Default)]
pub struct Fixpoint {
    position: Option<u32>,
    /// The entries that had been merged by then. Another merge moves the position.
    merged: u64,
    pops: u64,
}

impl Fixpoint {
    pub fn reach(&mut self, store: &Store) {
        (self.position, self.merged) = (Some(store.now()), store.merged);
    }

    /// Goes with a pop, which has been made. A fixpoint just where the trail now ends may be that of a popped level, which had
    /// only found a conflict or set a cell.
    pub fn pop(&mut self, store: &Store) {
        self.position = self.position.filter(|&position| position < store.now());
        self.pops += 1;
    }

    /// While this stays the same, so does what a position means.
    fn epoch(&self, store: &Store) -> u64 {
        self.pops + store.merged
    }
}

/// How far one pass has read the trail, and how following has gone.
#[derive(Clone, Copy, Default)]
pub struct Cursor {
    epoch: u64,
    /// Within that epoch. `None` while a whole run is due.
    position: Option<u32>,
    /// The most work that a whole run has taken.
    whole: u64,
    setbacks: u8,
    skips: u8,
}

impl Cursor {
    fn changes(&self, store: &Store, fixpoint: &Fixpoint) -> Option<Changes> {
        let common = fixpoint.position.filter(|_| fixpoint.merged == store.merged);
        let first =
            if self.epoch == fixpoint.epoch(store) { common.max(Some(self.position?)) } else { common }?;
        let most = FEW_CHANGES + self.whole.min(2 * MOST_BUDGET) / WORK_A_CHANGE;
        let is_worth = self.skips == 0 && u64::from(store.now() - first) <= most;
        is_worth.then(|| Changes { first, budget: Budget::new(self.budget()) })
    }

    fn budget(&self) -> u64 {
        (self.whole / 2).clamp(LEAST_BUDGET, MOST_BUDGET)
    }

    /// Goes with an attempt to follow some changes, which has taken so much work.
    fn judge(&mut self, is_too_far: bool, work: u64) {
        if !is_too_far {
            self.setbacks = 0;
        } else if work >= self.budget() / WASTE {
            self.setbacks = MOST_SETBACKS.min(self.setbacks + 1);
            self.skips = (1 << self.setbacks) >> 2;
        }
    }

    /// Goes with a whole run that has reached its end.
    pub fn renew(&mut self, store: &Store, fixpoint: &Fixpoint, work: u64) {
        (self.epoch, self.position) = (fixpoint.epoch(store), Some(store.now()));
        (self.whole, self.skips) = (self.whole.max(work), self.skips.saturating_sub(1));
    }
}

impl Engine<'_> {
    /// Has the pass last taken follow its changes, as a step of its own. `None` if it is to make a whole run.
    ///
    /// A pass that waits for its turn has too many changes by then. So only those follow that do not wait.
    pub(super) fn follow(&mut self, propagator: u32, effort: Effort) -> Option<Step> {
        let waits =
            effort != Effort::Full && self.propagators.all[propagator as usize].pace() != Pace::Always;
        let cursor = self.propagators.schedule.cursor().filter(|_| !waits)?;
        let changes = cursor.changes(&self.store, &self.fixpoint)?;
        let (epoch, start, is_empty) =
            (self.fixpoint.epoch(&self.store), self.store.work, changes.first == self.store.now());
        self.store.cause = Cause { propagator, payload: 0 };
        let followed = self.attempt(|Self { propagators, store, scratch, .. }| {
            propagators.all[propagator as usize].follow(store, &mut Carver::over(scratch), &changes)
        });
        let Ok(followed) = followed else {
            self.propagators.schedule.put_back(propagator);
            return Some(Err(Halt::Stopped));
        };
        self.store.work += changes.budget.spent();
        self.store.stop.pass(changes.budget.spent());
        let cursor = self.propagators.schedule.cursor()?;
        let is_too_far = matches!(followed, Err(Setback::TooFar));
        if !is_empty {
            cursor.judge(is_too_far, self.store.work - start);
        }
        (cursor.epoch, cursor.position) = (epoch, followed.as_ref().ok().copied());
        self.propagators.schedule.followed(self.store.level, self.store.work - start, is_too_far);
        Some(if let Err(Setback::Halt(halt)) = followed { Err(halt) } else { Ok(()) })
    }
}
