//! Which propagator runs next.

use super::changes::Cursor;
use super::{Pace, Share, Tier};
use crate::arena::{Carver, Stack};
use crate::graph::NONE;

/// How much propagation to do.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Effort {
    /// Every rule, to the strength that each constraint documents.
    Full,
    /// The incremental rules alone. They still reject a wrong full assignment.
    Cheap,
    /// The incremental rules, and each whole-graph pass as often as it has been paying.
    Adaptive,
}

/// A pass that never pays takes an eighth of the time.
const MOST_PATIENCE: u64 = 8 * Share::EVEN;
const STEP: u64 = Share::EVEN / 4;

/// What came of a pass.
#[derive(Clone, Copy)]
pub enum Yield {
    Conflict,
    Deductions,
    Nothing,
}

#[derive(Clone, Copy)]
struct Slot {
    awake: bool,
    tier: Tier,
    /// The next cheap propagator in the queue.
    next: u32,
}

#[derive(Clone, Copy, Default)]
struct Pass {
    propagator: u32,
    /// The level of its last run.
    level: u32,
    /// The main work is that of the cheap propagators.
    share: Share,
    /// Only if it can follow changes.
    cursor: Option<Cursor>,
}

/// Whether propagators of each tier were waiting, as recorded with a level.
#[derive(Clone, Copy)]
pub struct Backlog {
    pub cheap: bool,
    pub passes: bool,
}

pub struct Schedule<'a> {
    slots: Stack<'a, Slot>,
    first: u32,
    last: u32,
    passes: Stack<'a, Pass>,
    passes_awake: u32,
    /// Passes take turns, from this one.
    turn: usize,
    /// The pass that runs alone, or `NONE`.
    alone: u32,
    /// The part of all work that was not cheap.
    heavy_work: u64,
}

impl<'a> Schedule<'a> {
    pub fn new(carver: &mut Carver<'a>, propagators: usize, passes: usize) -> Self {
        let (slots, passes) = (carver.stack(propagators), carver.stack(passes));
        Self { slots, first: NONE, last: NONE, passes, passes_awake: 0, turn: 0, alone: NONE, heavy_work: 0 }
    }

    /// Adds the next propagator, awake.
    pub fn add(&mut self, tier: Tier) {
        let propagator = self.slots.len() as u32;
        self.slots.push(Slot { awake: false, tier, next: NONE });
        if tier != Tier::Cheap {
            self.passes.push(Pass { propagator, ..Pass::default() });
        }
        self.wake(propagator);
    }

    /// Gives the pass last added a cursor.
    pub fn add_cursor(&mut self) {
        self.passes.last_mut().into_iter().for_each(|pass| pass.cursor = Some(Cursor::default()));
    }

    /// That of the pass last taken.
    pub fn cursor(&mut self) -> Option<&mut Cursor> {
        self.passes[self.turn].cursor.as_mut()
    }

    #[inline]
    pub fn wake(&mut self, propagator: u32) {
        let slot = &mut self.slots[propagator as usize];
        if core::mem::replace(&mut slot.awake, true) {
            return;
        }
        if slot.tier != Tier::Cheap {
            self.passes_awake += 1;
            return;
        }
        slot.next = NONE;
        let last = core::mem::replace(&mut self.last, propagator);
        *if self.first == NONE { &mut self.first } else { &mut self.slots[last as usize].next } = propagator;
    }

    /// Makes the propagator last taken the next again.
    pub fn put_back(&mut self, propagator: u32) {
        if self.is_pass(propagator) || self.first == NONE {
            return self.wake(propagator);
        }
        let next = core::mem::replace(&mut self.first, propagator);
        self.slots[propagator as usize] = Slot { awake: true, tier: Tier::Cheap, next };
    }

    pub fn is_pass(&self, propagator: u32) -> bool {
        self.slots.get(propagator as usize).is_some_and(|slot| slot.tier != Tier::Cheap)
    }

    pub fn next_cheap(&mut self) -> Option<u32> {
        let slot = self.slots.get_mut(self.first as usize)?;
        slot.awake = false;
        Some(core::mem::replace(&mut self.first, slot.next))
    }

    /// Takes the next pass that is awake and worth its cost. `ran` or `followed` comes next.
    pub fn next_pass(&mut self, effort: Effort, work: u64, is_decided: bool) -> Option<u32> {
        if self.passes_awake == 0 || effort == Effort::Cheap && !is_decided {
            return None;
        }
        let cheap_work = work - self.heavy_work;
        self.turn = (self.turn..self.passes.len()).chain(0..self.turn).find(|&turn| {
            let pass = self.passes[turn];
            let Slot { awake, tier, .. } = self.slots[pass.propagator as usize];
            let is_due = effort == Effort::Adaptive
                && pass.share.is_due(cheap_work)
                && [NONE, pass.propagator].contains(&self.alone);
            awake
                && if is_decided && effort != Effort::Full {
                    tier == Tier::Check
                } else {
                    is_due || effort == Effort::Full
                }
        })?;
        let propagator = self.passes[self.turn].propagator;
        self.slots[propagator as usize].awake = false;
        self.passes_awake -= 1;
        Some(propagator)
    }

    /// Records the run of the pass last taken, which took the work from `start` to `end`.
    pub fn ran(&mut self, level: u32, [start, end]: [u64; 2], result: Yield, pace: Pace) {
        let is_adaptive = matches!(pace, Pace::Adaptive | Pace::Unfinished);
        self.heavy_work += end - start;
        let pass = &mut self.passes[self.turn];
        pass.level = level;
        self.alone = if matches!(pace, Pace::Alone | Pace::Ahead) { pass.propagator } else { NONE };
        pass.share.patience = MOST_PATIENCE.min(match result {
            _ if !is_adaptive => 0,
            Yield::Conflict => 0,
            Yield::Deductions => pass.share.patience + STEP,
            Yield::Nothing => 2 * pass.share.patience + STEP,
        });
        pass.share.charge(end - self.heavy_work, end - start);
        if matches!(pace, Pace::Again | Pace::Ahead | Pace::Unfinished) {
            let propagator = pass.propagator;
            self.wake(propagator);
        }
        self.turn += 1;
    }

    /// Records that the pass last taken has followed its changes. If those went too far, it keeps its turn.
    pub fn followed(&mut self, level: u32, work: u64, is_too_far: bool) {
        self.heavy_work += work;
        self.passes[self.turn].level = level;
        if is_too_far { self.wake(self.passes[self.turn].propagator) } else { self.turn += 1 }
    }

    /// Makes every pass due at its next waking, as it is at first.
    pub fn lose_patience(&mut self) {
        (self.turn, self.alone) = (0, NONE);
        self.passes.iter_mut().for_each(|pass| pass.share = Share::default());
    }

    /// Makes a pass the next, if it is awake.
    pub fn favour(&mut self, propagator: u32) {
        self.turn = self.passes.partition_point(|pass| pass.propagator < propagator);
    }

    pub fn backlog(&self) -> Backlog {
        Backlog { cheap: self.first != NONE, passes: self.passes_awake > 0 }
    }

    /// Returns to `level`, which was left with `backlog`. Work put off then is due again.
    pub fn restore(&mut self, level: u32, backlog: Backlog) {
        while self.next_cheap().is_some() {}
        self.alone = if level == 0 { NONE } else { self.alone };
        if backlog.cheap {
            for propagator in 0..self.slots.len() {
                if self.slots[propagator].tier == Tier::Cheap {
                    self.wake(propagator as u32);
                }
            }
        }
        if backlog.passes || self.passes_awake > 0 {
            self.passes_awake = 0;
            for pass in self.passes.iter() {
                let awake = &mut self.slots[pass.propagator as usize].awake;
                *awake = backlog.passes && (*awake || pass.level > level);
                self.passes_awake += u32::from(*awake);
            }
        }
    }
}
