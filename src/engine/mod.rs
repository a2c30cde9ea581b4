//! Runs the propagators to their fixpoint, and takes their work back level by level.

mod analysis;
mod backjump;
mod changes;
mod clauses;
mod cycles;
mod delivery;
mod elimination;
mod equalities;
mod host;
mod install;
mod learnt;
mod level;
mod needs;
mod propagator;
mod reasons;
mod relaxations;
mod removals;
mod resolvent;
mod schedule;
mod share;
mod strategy;
mod switched;
#[cfg(test)]
#[path = "../../tests/internal/cells.rs"]
mod tests;
mod watches;
mod why;

pub use analysis::{Analysis, Base, LearntClause};
pub use changes::{Changes, Followed, Setback};
pub use clauses::Clauses;
pub use host::Adopted;
pub use install::{Entry, Installer, Strategies};
pub use needs::{Extent, InstallProgram, Needs, Uses};
pub use propagator::{Addend, Change, Handle, Pace, Propagator, Tier};
pub use schedule::Effort;
pub use share::Share;
pub use strategy::{
    Aim, Aside, Branch, Brancher, Context, Heuristic, Method, Mode, Relaxation, Request, Visitor,
};
pub use watches::{Delivery, Subject, on};
pub use why::Why;

use core::ops::Range;

use crate::arena::{Bytes, Carver, OutOfMemory, Reserve, double};
use crate::graph::stop::{Stop, Stoppable, Stopped};
use crate::store::{Cause, Event, Fact, Halt, MOST_VARIABLES, Run, Step, Store};
use changes::Fixpoint;
use delivery::FirstHalt;
use install::Propagators;
use learnt::Learnt;
use level::Level;
use removals::Batch;
use resolvent::Resolvent;
use schedule::{Schedule, Yield};
use watches::Watches;

/// Every size that the engine's layout depends on.
#[derive(Clone, Copy)]
pub struct Sizes {
    pub booleans: usize,
    pub integers: usize,
    pub runs: usize,
    pub needs: Needs,
    pub levels: usize,
    pub bound_changes: usize,
    pub clause_words: usize,
    pub learnt_words: usize,
    /// Whether presolve keeps the definitions of integers.
    pub has_definitions: bool,
    /// Whether the separators serve a host.
    pub has_separation: bool,
}

/// Whether propagation came to its end.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Progress {
    Fixpoint,
    Stopped,
}

/// Asks whether to stop after this much work, a few hundred microseconds.
const POLL_INTERVAL: u64 = 1 << 14;
/// A long pop is made in parts of so many changes.
const POP_PART: u32 = 1 << 15;

pub struct Engine<'a> {
    pub store: Store<'a>,
    propagators: Propagators<'a>,
    clauses: Clauses<'a>,
    learnt: Learnt<'a>,
    levels: Reserve<'a, Level>,
    fixpoint: Fixpoint,
    scratch: &'a mut Bytes,
    /// For the reasons that must not give up.
    never: Stop<'a>,
    resolvent: Resolvent<'a>,
    /// The work from which it is worth while to look for a cycle again.
    next_shortcut: u64,
    /// The reasons for which a propagator had nothing better than its whole scope.
    pub fallbacks: u64,
    /// Set by a conflict or a full reserve. It stays until `halt_level` is popped.
    halt: Option<Halt>,
    halt_level: u32,
    next_poll: u64,
    aim: Aim<'a>,
    /// The latest watches, by which relaxations hear of the aim's objective.
    objective_watches: usize,
    /// Only then may an explanation be given up.
    is_analysing: bool,
}

impl<'a> Engine<'a> {
    /// Lays out all but the propagators, which take `sizes.needs.bytes` more.
    pub fn new(
        carver: &mut Carver<'a>,
        sizes: &Sizes,
        domain: impl Fn(usize) -> (i64, i64),
        run: impl Fn(usize) -> Run,
    ) -> Self {
        let Sizes { booleans, integers, runs, needs, .. } = *sizes;
        let watched_booleans = if needs.watches_literals { booleans } else { 0 };
        Self {
            store: Store::new(
                carver,
                booleans,
                integers,
                sizes.bound_changes,
                [needs.cells, needs.saves],
                domain,
            ),
            propagators: Propagators {
                all: carver.stack(needs.propagators),
                relaxations: carver.stack(needs.relaxations),
                watches: Watches::new(carver, run, [runs, integers, watched_booleans, needs.watches]),
                schedule: Schedule::new(carver, needs.propagators, needs.passes),
            },
            clauses: Clauses::new(carver, [booleans, integers, sizes.clause_words], Cause::CLAUSE),
            learnt: Learnt::new(carver, booleans, integers, sizes.learnt_words),
            levels: Reserve::new(carver, sizes.levels),
            fixpoint: Fixpoint::default(),
            scratch: carver.uninit(needs.scratch),
            resolvent: Resolvent::new(carver, integers),
            next_shortcut: 0,
            never: Stop::new(None),
            fallbacks: 0,
            halt: None,
            halt_level: 0,
            next_poll: 0,
            aim: Aim::default(),
            objective_watches: 0,
            is_analysing: false,
        }
    }

    /// Installs the propagators and starts them.
    pub fn install(
        &mut self,
        carver: &mut Carver<'a>,
        strategies: &mut Strategies<'a>,
        install: impl FnOnce(&mut Installer<'_, 'a>),
    ) {
        install(&mut Installer::new(carver, Some((&mut self.propagators, strategies))));
        self.propagators.all.iter_mut().for_each(|propagator| propagator.start(&self.store));
    }

    pub fn level(&self) -> u32 {
        self.levels.len() as u32
    }

    /// The position where a level starts. One that is not open starts now.
    pub fn level_start(&self, level: u32) -> u32 {
        let Some(below) = level.checked_sub(1) else { return 0 };
        self.levels.get(below as usize).map_or(self.store.now(), |level| level.start())
    }

    /// `None` stands for a position in the root.
    fn level_of(&self, position: impl Into<Option<u32>>) -> u32 {
        let Some(position) = position.into() else { return 0 };
        self.levels.partition_point(|level| level.start() <= position) as u32
    }

    /// All work so far, the part of it that went into watching learnt clauses, and their deductions.
    pub fn accounts(&self) -> [u64; 3] {
        [self.store.work, self.learnt.clauses.work, self.learnt.clauses.deductions]
    }

    pub fn learnt_clauses<'s>(
        &'s self,
    ) -> impl Iterator<Item = impl Iterator<Item = Fact> + Clone + use<'s>> + use<'s> {
        let words = &*self.learnt.clauses.words;
        self.learnt.all().map(move |clause| clauses::facts(words, clause))
    }

    pub fn halt(&self) -> Option<Halt> {
        self.halt
    }

    pub fn has_failed_for_good(&self) -> bool {
        self.halt == Some(Halt::Conflict) && self.halt_level == 0
    }

    pub fn clauses(&self) -> &Clauses<'a> {
        &self.clauses
    }

    fn note(&mut self, step: Step) {
        if let Err(halt) = step {
            (self.halt, self.halt_level) = (Some(halt), self.level());
        }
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
            self.propagators.watches.each(event, false, |watch, change| {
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

    /// Gives a fact from outside. A clash shows in `halt`, and in the next `propagate`.
    pub fn assign(&mut self, fact: Fact) {
        if self.halt.is_none() {
            self.store.cause = Cause::GIVEN;
            let step = self.store.assert(fact);
            self.note(step);
        }
    }

    /// Adds a clause at the root.
    pub fn add_clause(&mut self, facts: impl Iterator<Item = Fact> + Clone) -> Result<(), OutOfMemory> {
        if self.halt.is_none() {
            let step = self.clauses.add(&mut self.store, facts)?;
            self.note(step);
        }
        Ok(())
    }

    /// Propagates until nothing changes or `stop`, given the work so far, says to. After a stop,
    /// the next call goes on exactly where this one ended.
    pub fn propagate(&mut self, effort: Effort, stop: &mut dyn FnMut(u64) -> bool) -> Step<Progress> {
        let mut batch = Batch::new();
        while self.halt.is_none() {
            if self.store.stop.is_asked() {
                return Ok(Progress::Stopped);
            }
            if self.store.work >= self.next_poll {
                self.next_poll = self.store.work + POLL_INTERVAL;
                if stop(self.store.work) {
                    return Ok(Progress::Stopped);
                }
            }
            let step = if let Some(side) = self.store.waves.suspect.take() {
                self.curb(side)
            } else if self.gather(&mut batch, self.store.dispatched()..self.store.now()) {
                self.dispatch_batch(&batch)
            } else if let Some((event, cause)) = self.store.dispatch() {
                self.dispatch(event, cause)
            } else if let Some(propagator) = self.propagators.schedule.next_cheap() {
                self.run(propagator)
            } else if let Some(propagator) =
                self.propagators.schedule.next_pass(effort, self.store.work, !self.store.has_open_booleans())
            {
                self.follow(propagator, effort).unwrap_or_else(|| self.run_pass(propagator))
            } else {
                self.store.waves.begin(self.store.work);
                return Ok(Progress::Fixpoint);
            };
            if step == Err(Halt::Stopped) {
                return Ok(Progress::Stopped);
            }
            self.note(step);
        }
        Err(self.halt.unwrap_or(Halt::Conflict))
    }

    /// Hands one change to all who watch it, even past a conflict, so that all can undo it alike.
    #[inline]
    fn dispatch(&mut self, event: Event, cause: Cause) -> Step {
        let Propagators { all, watches, schedule, .. } = &mut self.propagators;
        let store = &mut self.store;
        let mut first_halt = FirstHalt::default();
        first_halt.keep(self.clauses.notify(store, event), store);
        first_halt.keep(self.learnt.clauses.notify(store, event), store);
        store.work += 1;
        watches.each(event, false, |watch, change| {
            first_halt.deliver((store, schedule), watch, (cause, 1), |store| {
                all[watch.propagator as usize].notify(store, change)
            });
        });
        first_halt.finish(store)
    }

    /// Takes a step. If it gives up, its work, cells and changes are taken back, so that another try does
    /// the same. Only deductions at the root and merged ones stay, since they cannot be undone.
    #[inline]
    fn attempt<T>(&mut self, step: impl FnOnce(&mut Self) -> T) -> Stoppable<T> {
        let (work, before, merged) = (self.store.work, self.store.now(), self.store.merged);
        self.store.cells.begin_step();
        let result = step(self);
        self.store.stop.end_step().map(|()| result).inspect_err(|_| {
            self.store.work = work;
            self.store.cells.take_back_step();
            if self.store.level > 0 && self.store.merged == merged {
                self.store.undo_to(before, self.store.dispatched(), false);
            }
        })
    }

    /// Has a brancher or a heuristic take a step, with the scratch space. What it assigns has this `cause`.
    pub fn consult<T>(&mut self, cause: Cause, step: impl FnOnce(&mut Store, Carver) -> T) -> Stoppable<T> {
        self.store.cause = cause;
        self.attempt(|Self { store, scratch, .. }| step(store, Carver::over(scratch)))
    }

    /// Takes in what a leading brancher has deduced for a propagator.
    pub fn take_deductions(&mut self, propagator: u32, step: Step) {
        self.note(step);
        if (propagator as usize) < self.propagators.all.len() {
            self.propagators.schedule.wake(propagator);
        }
    }

    fn run(&mut self, propagator: u32) -> Step {
        self.store.cause = Cause { propagator, payload: 0 };
        let step = self.attempt(|Self { propagators, store, scratch, .. }| {
            store.work += 1;
            propagators.all[propagator as usize].propagate(store, &mut Carver::over(scratch))
        });
        step.inspect_err(|_| self.propagators.schedule.put_back(propagator))?
    }

    fn run_pass(&mut self, propagator: u32) -> Step {
        let (start, before) = (self.store.work, self.store.progress());
        let step = self.run(propagator);
        let result = match step {
            Err(Halt::Stopped) => return step,
            Err(_) => Yield::Conflict,
            Ok(()) if self.store.progress() != before => Yield::Deductions,
            Ok(()) => Yield::Nothing,
        };
        if let Some(cursor) = self.propagators.schedule.cursor().filter(|_| step.is_ok()) {
            cursor.renew(&self.store, &self.fixpoint, self.store.work - start);
        }
        let pace = self.propagators.all[propagator as usize].pace();
        self.propagators.schedule.ran(self.store.level, [start, self.store.work], result, pace);
        step
    }

    /// Has the adaptive effort run every pass at its next chance.
    pub fn lose_patience(&mut self) {
        self.propagators.schedule.lose_patience();
    }
}
