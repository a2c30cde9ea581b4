//! The engine runs the propagators to their fixpoint, takes their work back level by level, and explains it.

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
mod propagation;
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
pub use propagation::Progress;
pub use propagator::{Addend, Change, Handle, Pace, Propagator, Tier};
pub use schedule::Effort;
pub use share::Share;
pub use strategy::{
    Aim, Aside, Branch, Brancher, Context, Heuristic, Method, Mode, Relaxation, Request, Visitor,
};
pub use watches::{Delivery, Subject, on};
pub use why::Why;

use crate::arena::{Bytes, Carver, OutOfMemory, Reserve};
use crate::graph::stop::Stop;
use crate::store::{Cause, Fact, Halt, Run, Step, Store};
use changes::Fixpoint;
use install::Propagators;
use learnt::Learnt;
use level::Level;
use resolvent::Resolvent;
use schedule::Schedule;
use watches::{Audience, Watches};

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

/// All work so far, the part of it that went into watching learnt clauses, and their deductions.
#[derive(Clone, Copy, Default)]
pub struct Accounts {
    pub work: u64,
    pub watching: u64,
    pub deductions: u64,
}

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
                watches: Watches::new(carver, run, runs, integers, watched_booleans, needs.watches),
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

    pub fn propagators(&self) -> usize {
        self.propagators.all.len()
    }

    pub fn accounts(&self) -> Accounts {
        let learnt = &self.learnt.clauses;
        Accounts { work: self.store.work, watching: learnt.work, deductions: learnt.deductions }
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
}
