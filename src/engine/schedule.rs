//! Which propagator runs next.

use core::ops::Range;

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

/// So many propagators are woken all at once, and more in stages.
const FEW: usize = 256;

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
    sees_holes: bool,
    /// The next cheap propagator in the queue, or a pass's place among the passes.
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

/// A bit for each of 32 passes.
#[derive(Clone, Copy, Default)]
struct PassBits {
    awake: u32,
    checks: u32,
    /// None of them last ran at a higher level.
    deepest: u32,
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
    /// While some cheap ones are awake and not in the queue yet, the power of 2 that picks the next of those. Otherwise 0.
    stage: usize,
    passes: Stack<'a, Pass>,
    bits: &'a mut [PassBits],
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
        Self {
            slots: carver.stack(propagators),
            bits: carver.filled(passes.div_ceil(32), PassBits::default()),
            passes: carver.stack(passes),
            first: NONE,
            last: NONE,
            stage: 1,
            passes_awake: 0,
            turn: 0,
            alone: NONE,
            heavy_work: 0,
        }
    }

    /// Adds the next propagator, awake.
    pub fn add(&mut self, tier: Tier) {
        let (propagator, next) = (self.slots.len() as u32, self.passes.len() as u32);
        self.slots.push(Slot { awake: tier == Tier::Cheap, tier, sees_holes: false, next });
        if tier != Tier::Cheap {
            self.bits[next as usize / 32].checks |= u32::from(tier == Tier::Check) << (next % 32);
            self.passes.push(Pass { propagator, ..Pass::default() });
            self.wake(propagator);
        }
    }

    /// Notes that the propagator last added reads value literals, which it does not watch one by one.
    pub fn see_holes(&mut self) {
        self.slots.last_mut().into_iter().for_each(|slot| slot.sees_holes = true);
    }

    pub fn sees_holes(&self, propagator: u32) -> bool {
        self.slots[propagator as usize].sees_holes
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
        if slot.tier == Tier::Cheap {
            return self.enqueue(propagator);
        }
        self.bits[slot.next as usize / 32].awake |= 1 << (slot.next % 32);
        self.passes_awake += 1;
    }

    #[inline]
    fn enqueue(&mut self, propagator: u32) {
        self.slots[propagator as usize].next = NONE;
        let last = core::mem::replace(&mut self.last, propagator);
        *if self.first == NONE { &mut self.first } else { &mut self.slots[last as usize].next } = propagator;
    }

    /// Queues every other one of those that are left. All at once, n inequalities in a chain would take n waves of n changes. In
    /// stages, each wave only joins two stretches of it.
    #[cold]
    fn release(&mut self) {
        while self.first == NONE && self.stage > 0 {
            let (stage, count) = (self.stage, self.slots.len());
            for propagator in (stage - 1..count).step_by(if count <= FEW { 1 } else { 2 * stage }) {
                if self.slots[propagator].tier == Tier::Cheap {
                    self.enqueue(propagator as u32);
                }
            }
            self.stage = if count <= FEW || 2 * stage > count { 0 } else { 2 * stage };
        }
    }

    fn put_to_sleep(&mut self, pass: usize) {
        self.slots[self.passes[pass].propagator as usize].awake = false;
        self.bits[pass / 32].awake &= !(1 << (pass % 32));
        self.passes_awake -= 1;
    }

    /// The first pass in a range that is awake and that `is_due`, perhaps among the checks alone.
    fn find(&self, places: Range<usize>, only_checks: bool, is_due: impl Fn(&Pass) -> bool) -> Option<usize> {
        let first = places.start / 32;
        for (index, &PassBits { awake, checks, .. }) in
            (first..).zip(&self.bits[first..places.end.div_ceil(32)])
        {
            let mut word = if only_checks { awake & checks } else { awake };
            while word != 0 {
                let place = 32 * index + word.trailing_zeros() as usize;
                if places.contains(&place) && is_due(&self.passes[place]) {
                    return Some(place);
                }
                word &= word - 1;
            }
        }
        None
    }

    /// Makes the propagator last taken the next again.
    pub fn put_back(&mut self, propagator: u32) {
        if self.is_pass(propagator) || self.first == NONE {
            return self.wake(propagator);
        }
        let next = core::mem::replace(&mut self.first, propagator);
        let slot = &mut self.slots[propagator as usize];
        (slot.awake, slot.next) = (true, next);
    }

    pub fn is_pass(&self, propagator: u32) -> bool {
        self.slots.get(propagator as usize).is_some_and(|slot| slot.tier != Tier::Cheap)
    }

    #[inline]
    pub fn next_cheap(&mut self) -> Option<u32> {
        if self.first == NONE && self.stage > 0 {
            self.release();
        }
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
        let only_checks = is_decided && effort != Effort::Full;
        let is_due = |pass: &Pass| {
            only_checks
                || effort == Effort::Full
                || pass.share.is_due(cheap_work) && [NONE, pass.propagator].contains(&self.alone)
        };
        self.turn = self
            .find(self.turn..self.passes.len(), only_checks, is_due)
            .or_else(|| self.find(0..self.turn, only_checks, is_due))?;
        self.put_to_sleep(self.turn);
        Some(self.passes[self.turn].propagator)
    }

    fn note_level(&mut self, level: u32) {
        self.passes[self.turn].level = level;
        let deepest = &mut self.bits[self.turn / 32].deepest;
        *deepest = level.max(*deepest);
    }

    /// Records the run of the pass last taken, which took the work from `start` to `end`.
    pub fn ran(&mut self, level: u32, [start, end]: [u64; 2], result: Yield, pace: Pace) {
        let is_adaptive = matches!(pace, Pace::Adaptive | Pace::Unfinished);
        self.heavy_work += end - start;
        self.note_level(level);
        let pass = &mut self.passes[self.turn];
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
        self.note_level(level);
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
        Backlog { cheap: self.first != NONE || self.stage > 0, passes: self.passes_awake > 0 }
    }

    /// Wakes those of a word's passes that last ran above `level`.
    fn wake_deeper(&mut self, word: usize, level: u32) {
        let mut deepest = 0;
        for place in 32 * word..self.passes.len().min(32 * word + 32) {
            let Pass { propagator, level: last, .. } = self.passes[place];
            deepest = deepest.max(last);
            if last > level {
                self.wake(propagator);
            }
        }
        self.bits[word].deepest = deepest;
    }

    /// Returns to `level`, which was left with `backlog`. Work put off then is due again.
    pub fn restore(&mut self, level: u32, backlog: Backlog) {
        while self.next_cheap().is_some() {}
        self.alone = if level == 0 { NONE } else { self.alone };
        if backlog.cheap {
            self.slots.iter_mut().for_each(|slot| slot.awake |= slot.tier == Tier::Cheap);
            self.stage = 1;
        }
        if backlog.passes {
            for word in 0..self.bits.len() {
                if self.bits[word].deepest > level {
                    self.wake_deeper(word, level);
                }
            }
        } else if self.passes_awake > 0 {
            for word in 0..self.bits.len() {
                while self.bits[word].awake != 0 {
                    self.put_to_sleep(32 * word + self.bits[word].awake.trailing_zeros() as usize);
                }
            }
        }
    }
}
