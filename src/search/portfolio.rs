//! The model's branchers and heuristics, and how they are asked. A question that is given up goes on, when it is put
//! again, with the same one.

use crate::arena::Carver;
use crate::engine::{Branch, Context, Engine, Entry, Request, Sizes, Strategies};
use crate::graph::Random;
use crate::graph::stop::Stoppable;
use crate::local_search::LocalSearch;
use crate::rows::Registry;
use crate::store::{Cause, Goal, Store};

/// A heuristic that seeks any solution may take this much work a Boolean. Each may take this much more.
const WORK_EACH: u64 = 64;
const WORK: u64 = 1 << 14;
/// One that optimises may take this much at once. On a small graph it cannot be stopped meanwhile.
const MOST_WORK: u64 = 1 << 25;

/// So many branchers are asked in their order at each decision.
const FOREMOST: usize = 32;

/// How the others are asked, so that a model of many parts does not ask them all each time.
#[derive(Clone, Copy, Default)]
struct Rest {
    /// The one that answered last, counted among them. It is asked first.
    latest: usize,
    /// The level at which none has answered. They are left alone above it.
    silent_at: Option<u32>,
}

pub struct Portfolio<'a> {
    pub tables: Strategies<'a>,
    pub random: Random,
    /// The branchers that had answered when a question to them was given up.
    answered: usize,
    /// For the plain ones, and for those that lead.
    rests: [Rest; 2],
    /// The heuristics that have run in this round.
    ran: usize,
}

fn is_on<T>(entry: &Entry<T>, store: &Store) -> bool {
    entry.switch.is_none_or(|switch| store.is_true(switch))
}

/// One that gives up leaves the random numbers as they were.
fn ask<T>(
    engine: &mut Engine,
    cause: Cause,
    random: &mut Random,
    request: Request,
    question: impl FnOnce(&mut Store, &mut Context) -> T,
) -> Stoppable<T> {
    let before = *random;
    engine
        .consult(cause, |store, mut scratch| {
            question(store, &mut Context { scratch: scratch.lend(), random, request })
        })
        .inspect_err(|_| *random = before)
}

impl<'a> Portfolio<'a> {
    pub fn new(carver: &mut Carver<'a>, sizes: &Sizes) -> Self {
        let needs = &sizes.needs;
        let tables = Strategies {
            branchers: carver.stack(needs.branchers),
            heuristics: carver.stack(needs.heuristics),
            local: LocalSearch::new(carver, needs.local, sizes.booleans),
            registry: (needs.program.is_some() || needs.has_host_parts)
                .then(|| Registry::new(carver, needs.rows)),
        };
        Self { tables, random: Random::new(0), answered: 0, rests: Default::default(), ran: 0 }
    }

    pub fn begin(&mut self, seed: u64) {
        (self.random, self.answered, self.rests, self.ran) = (Random::new(seed), 0, Default::default(), 0);
    }

    /// Asks the leading branchers or the plain ones, in a circle that starts after `skip` of them, until one answers.
    /// A leading one may deduce something or fail instead, which shows in the engine.
    pub fn branch(
        &mut self,
        engine: &mut Engine,
        request: Request,
        leading: bool,
        skip: u32,
    ) -> Stoppable<Option<Branch>> {
        let (count, before) = (self.tables.branchers.len(), engine.store.progress());
        let rest = &mut self.rests[usize::from(leading)];
        rest.silent_at.take_if(|level| engine.level() <= *level);
        let end = if rest.silent_at.is_some() { FOREMOST } else { count };
        for turn in core::mem::take(&mut self.answered)..end {
            let later = turn.checked_sub(FOREMOST).map(|later| (rest.latest + later) % (count - FOREMOST));
            let place = later.map_or(turn, |later| FOREMOST + later);
            let entry = &mut self.tables.branchers[count - 1 - (skip as usize + place) % count];
            let has_work = engine.store.has_open_booleans() || entry.item.0.decides_integers();
            if entry.item.1 != leading || !has_work || !is_on(entry, &engine.store) {
                continue;
            }
            let (cause, brancher) = (Cause { propagator: entry.propagator, payload: 0 }, &mut entry.item.0);
            let answer = ask(engine, cause, &mut self.random, request, |store, context| {
                brancher.decide(store, context)
            })
            .inspect_err(|_| self.answered = turn)?;
            let step = if let Some(Branch::Halted(halt)) = answer { Err(halt) } else { Ok(()) };
            if step.is_err() || engine.store.progress() > before {
                debug_assert!(leading || step.is_err(), "a plain brancher only reads the store");
                engine.take_deductions(cause.propagator, step);
                return Ok(None);
            }
            if answer.is_some() {
                rest.latest = later.unwrap_or(rest.latest);
                return Ok(answer);
            }
        }
        rest.silent_at = rest.silent_at.or((count > FOREMOST).then(|| engine.level()));
        Ok(None)
    }

    /// How many branchers to skip, so that each has its turn at deciding first.
    pub fn draw_skip(&mut self) -> u32 {
        self.random.below(self.tables.branchers.len() as u32)
    }

    pub fn optimises(&self, goal: &Goal) -> bool {
        self.tables.heuristics.iter().any(|entry| entry.item.optimises(goal))
    }

    pub fn has_candidate(&self, store: &Store) -> bool {
        self.tables.heuristics.iter().any(|entry| entry.item.has_candidate(store))
    }

    /// Lets one heuristic assign its candidate at the current level.
    pub fn run(&mut self, engine: &mut Engine, request: Request, heuristic: u32, budget: u64) -> Stoppable {
        let heuristic = &mut self.tables.heuristics[heuristic as usize].item;
        ask(engine, Cause::GIVEN, &mut self.random, request, |store, context| {
            heuristic.run(store, context, budget)
        })?
    }

    /// Lets the search take a step of its own, as a heuristic does.
    pub fn consult(
        &mut self,
        engine: &mut Engine,
        request: Request,
        step: impl FnOnce(&mut Store, &mut Context),
    ) -> Stoppable {
        ask(engine, Cause::GIVEN, &mut self.random, request, step)
    }

    pub fn begin_round(&mut self) {
        self.ran = 0;
    }

    /// Runs the round's heuristics until one assigns something, and returns false at its end. Those that optimise may take
    /// `allowance` work. With `improves`, the others are left out.
    pub fn run_next(
        &mut self,
        engine: &mut Engine,
        request: Request,
        allowance: u64,
        improves: bool,
    ) -> Stoppable<bool> {
        let (before, booleans) = (engine.store.progress(), u64::from(engine.store.booleans()));
        while let Some(next) = self.tables.heuristics.len().checked_sub(self.ran + 1)
            && engine.store.progress() == before
        {
            let entry = &self.tables.heuristics[next];
            let optimises = request.goal.is_some_and(|goal| entry.item.optimises(&goal));
            if is_on(entry, &engine.store) && (optimises || !improves) {
                let budget = if optimises { allowance.min(MOST_WORK) } else { WORK_EACH * booleans };
                self.run(engine, request, next as u32, WORK + budget)?;
            }
            self.ran += 1;
        }
        Ok(engine.store.progress() > before)
    }
}
