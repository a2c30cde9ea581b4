//! How the search goes back: by a learnt clause, or else by refuting its last decision.
//!
//! The latter needs no memory, so the search is complete whatever is forgotten. A refutation is a given fact of the
//! level below, and once solutions lie behind it, no jump may take it back.

use super::leaps::Leaps;
use super::scheduler::Turn;
use super::{BASE, Search, Stage, Task};
use crate::engine::{Base, Engine, LearntClause};
use crate::graph::stop::Stoppable;
use crate::store::Fact;

/// In a general model, one run in so many skips none of the branchers.
const KEEP_ORDER_EVERY: u64 = 4;
/// Until there is a solution, one run in so many tries the first open Boolean false, and the others true.
const FALSE_FIRST_EVERY: u64 = 3;

/// Why the search goes back to its base. That is a step of its own, since it can take long.
#[derive(Clone, Copy)]
pub enum Retreat {
    Restart,
    /// A turn has had its work.
    BreakOff,
    /// The local search has a candidate.
    Offer,
    /// The caller has set a hint.
    Hint,
}

impl<'a> Search<'a> {
    /// Whether solutions have been given out or counted that a restart would meet again.
    fn is_listing(&self) -> bool {
        self.objective().is_none() && (self.task == Task::Count || self.counts.solutions > 0)
    }

    pub(super) fn is_plain(&self) -> bool {
        self.scheduler.is_plain() || self.scheduler.turn == Turn::Neighbourhood && self.learning.is_general
    }

    fn base(&self, engine: &Engine) -> Base {
        let end = engine.store.before(engine.level_start(BASE + 1));
        let limit = self.objective().map(|objective| objective.costs_at_most(objective.costs(&end).1));
        Base {
            assumed: self.assumed.clone(),
            proved: self.proved,
            is_implied: self.objective().is_some() || self.counts.solutions == 0,
            limit: limit.and_then(|limit| engine.store.position_of(limit)),
        }
    }

    /// Lists assumptions that cannot all hold, after a search that has ended without a solution.
    pub fn core(&self, engine: &mut Engine<'a>, member: &mut dyn FnMut(Fact)) {
        // It may take about as long as the search did.
        let budget = (1 << 20) + 2 * (engine.store.work - self.began);
        engine.core(&self.base(engine), budget, member);
    }

    /// Moves on from a conflict. Returns false when the search is complete.
    pub(super) fn fail(&mut self, engine: &mut Engine<'a>) -> Stoppable<bool> {
        // A Lagrangian bound's search rests on multipliers that each node improves, and its reasons are dear. The program's are not.
        let has_reasons = self.is_plain() || engine.aim().is_taken;
        if !has_reasons || self.candidate == Some(engine.level()) {
            self.prepare_backtrack(engine)?;
        }
        let is_resumed = core::mem::take(&mut self.is_analysing);
        self.counts.failures += u64::from(!is_resumed);
        self.streak += u64::from(!is_resumed);
        if engine.level() <= BASE {
            return Ok(false);
        }
        if self.candidate == Some(engine.level()) {
            self.withdraw(engine, engine.level());
            return Ok(true);
        }
        let lowest = if is_resumed { engine.level() } else { engine.conflict_level() };
        let may_learn = is_resumed
            || has_reasons
                && lowest == engine.level()
                && self.scheduler.learning.book_conflict(engine.accounts());
        let learnt = may_learn.then(|| {
            self.learning.analyse(engine, &self.base(engine), self.floor, &mut self.scheduler.learning)
        });
        let learnt = learnt.transpose().inspect_err(|_| self.is_analysing = true)?;
        let level = learnt.map_or(lowest, |learnt| learnt.level);
        if level <= BASE {
            return Ok(false);
        }
        if self.learning.is_general {
            self.restarts.reach(engine.level());
        }
        let has_jumped = learnt.is_some_and(|learnt| self.jump(engine, learnt));
        let may_restart =
            !self.is_listing() && !matches!(self.scheduler.turn, Turn::Proof(_) | Turn::Neighbourhood);
        if self.neighbourhoods.fail() {
            self.retreat = Some(Retreat::Restart);
        } else if may_restart && self.restarts.fail(if has_jumped { 1 } else { self.streak }) {
            self.schedule_restart();
        } else if !has_jumped && self.candidate == Some(level) {
            self.withdraw(engine, level);
        } else if !has_jumped {
            self.undo_to(engine, level);
            return Ok(self.backtrack(engine));
        }
        Ok(true)
    }

    /// Ends a run, and chooses how the next will differ.
    fn schedule_restart(&mut self) {
        self.counts.restarts += 1;
        self.learning.runs += 1;
        (self.is_restart, self.leaps, self.retreat) = (true, Leaps::default(), Some(Retreat::Restart));
        let keeps_order = self.restarts.is_long()
            || self.learning.is_general && self.learning.runs.is_multiple_of(KEEP_ORDER_EVERY);
        self.skipped_branchers = if keeps_order { 0 } else { self.portfolio.draw_skip() };
        self.first_open.polarity =
            self.counts.solutions == 0 && !self.counts.restarts.is_multiple_of(FALSE_FIRST_EVERY);
    }

    /// Does the long part of leaving the current level, unless that is the base.
    pub(super) fn prepare_backtrack(&self, engine: &mut Engine<'a>) -> Stoppable {
        engine.prepare_pop(engine.level().saturating_sub(1).max(BASE))
    }

    /// Goes back to where the learnt clause asserts its fact, if there is one.
    fn jump(&mut self, engine: &mut Engine<'a>, learnt: LearntClause) -> bool {
        let Some(level) = learnt.asserts_at else { return false };
        self.first_open.refute(engine.decision(), true);
        if level == BASE && self.candidate == Some(BASE + 1) {
            self.restart(engine);
        }
        self.pop_to(engine, level);
        self.owes_units |= level > BASE && self.learning.lists.is_unit();
        self.counts.learnt += 1;
        engine.learn(&self.learning.lists, learnt).into_iter().for_each(|fact| self.give(engine, fact));
        true
    }

    /// Fails where an integer that this level has split can never differ from another, as it must. Returns whether it has.
    pub(super) fn refute_difference(&mut self, engine: &mut Engine<'a>) -> bool {
        let is_split = engine.level() > BASE
            && self.candidate != Some(engine.level())
            && engine.decision().integer().is_some_and(|integer| !engine.store.is_fixed(integer));
        let Some((integer, level)) = is_split.then(|| engine.find_false_difference()).flatten() else {
            return false;
        };
        self.undo_to(engine, level.max(BASE));
        let min = engine.store.min(integer);
        self.give(engine, Fact::AtMost(integer, min));
        self.give(engine, Fact::AtLeast(integer, min + 1));
        true
    }

    /// Assigns what the search has proved by itself.
    pub(super) fn give(&mut self, engine: &mut Engine<'a>, fact: Fact) {
        let is_proved = engine.level() == BASE && !engine.store.holds(fact);
        engine.assign(fact);
        // Its position is known only now, since the trail may have been merged to make room for it.
        if is_proved {
            self.proved = self.proved.min(engine.store.now() - u32::from(engine.store.holds(fact)));
        }
    }

    fn undo_to(&mut self, engine: &mut Engine<'a>, level: u32) {
        let saves_phase = self.learning.leads(&self.scheduler.learning);
        engine.pop_to(level, |event| {
            self.first_open.reopen(event);
            self.learning.activity.reopen(event, saves_phase);
        });
        self.candidate.take_if(|candidate| *candidate > level.max(BASE + 1));
        self.floor = self.floor.min(level).max(BASE);
    }

    pub(super) fn pop_to(&mut self, engine: &mut Engine<'a>, level: u32) {
        self.undo_to(engine, level);
        if let Some((objective, limit)) = self.objective().zip(self.limit).filter(|_| level >= BASE) {
            self.give(engine, objective.costs_at_most(limit));
        }
    }

    /// Refutes the last decision. Returns false when there is none.
    pub(super) fn backtrack(&mut self, engine: &mut Engine<'a>) -> bool {
        let Some(below) = engine.level().checked_sub(1).filter(|&below| below >= BASE) else { return false };
        self.first_open.refute(engine.decision(), false);
        let refutation = engine.decision().negated().expect("a decision was open");
        self.pop_to(engine, below);
        self.give(engine, refutation);
        self.stage = Stage::Branching;
        true
    }

    /// Takes back the candidate on `level`. It was no decision, so nothing is refuted.
    pub(super) fn withdraw(&mut self, engine: &mut Engine<'a>, level: u32) {
        self.follows_candidate = true;
        if level == BASE + 1 {
            self.restart(engine);
        } else {
            self.pop_to(engine, level - 1);
            self.candidate = None;
        }
    }
}
