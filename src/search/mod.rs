//! The built-in search: depth first, with primal heuristics, learning, restarts, branch and bound, and objective probing.
//!
//! It works above a base level that holds the assumptions, so the model is the same afterwards. A
//! level starts with its decision, and when that is exhausted its negation joins the level below.
//! All state is in [`Search`] and the engine, so a search stops and resumes at no cost.

pub mod branching;
mod descent;
mod failure;
pub mod heuristics;
mod hint;
mod learning;
mod local;
pub mod moves;
mod neighbourhoods;
pub mod points;
mod portfolio;
mod restarts;
mod scheduler;
mod split;

pub use scheduler::Policy;
pub use split::{Break, Part, split};

use core::ops::Range;

use crate::arena::{Carver, OutOfMemory};
use crate::engine::{Aim, Effort, Engine, Progress, Sizes};
use crate::store::{Fact, Goal, Halt, Objective, Solution};
use crate::structure::Structure;
use branching::first_open::FirstOpen;
use branching::guided::Guided;
use descent::Question;
use failure::Retreat;
use hint::Hinted;
use learning::Learning;
use neighbourhoods::Neighbourhoods;
use portfolio::Portfolio;
use restarts::Restarts;
use scheduler::{LearningShare, Scheduler, Turn};

/// The answer of a search or a propagation.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Outcome {
    /// Propagation is complete and found no contradiction. A solution may or may not exist.
    Consistent,
    /// A solution is found, or a count is complete and not zero.
    Feasible,
    /// A solution is found, and no better one exists.
    Optimal,
    /// No solution exists, or none besides those already given.
    Infeasible,
    /// A budget or the stop callback ended the call before it had the answer.
    Stopped,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Task {
    Find,
    Count,
    Optimize(Objective),
}

impl Task {
    pub fn objective(self) -> Option<Objective> {
        if let Self::Optimize(objective) = self { Some(objective) } else { None }
    }
}

/// The counts of one search, across its resumptions.
#[derive(Clone, Copy, Default)]
pub struct Counts {
    pub decisions: u64,
    pub failures: u64,
    pub restarts: u64,
    pub solutions: u64,
    pub learnt: u64,
}

#[derive(Clone, Copy)]
pub struct Settings {
    pub seed: u64,
    pub heuristics: bool,
    pub learning: Policy,
    pub cuts: Policy,
    /// What one call may spend.
    pub decisions: u64,
    pub failures: u64,
}

const BASE: u32 = 1;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Stage {
    Idle,
    /// It has come to its end. Its levels are popped when the engine is next needed, which is often never.
    Finished,
    /// Running the heuristics in turn. Their candidates all go on one level above the base.
    Heuristics,
    /// About to assign what a neighbourhood keeps, on that level too.
    Neighbourhood,
    /// Going down to a heuristic's solution again, by single decisions that can be refuted.
    Retracing,
    Branching,
    /// At a solution that has been given out. A search that minimises pauses at each, with `Feasible`.
    AtSolution,
}

pub struct Search<'a> {
    task: Task,
    stage: Stage,
    pub counts: Counts,
    pub solution: Solution<'a>,
    pub hint: Hinted<'a>,
    /// No solution has a cost below this. See [`Objective`].
    pub bound: Option<i64>,
    /// Only solutions with a cost up to this are still of interest.
    limit: Option<i64>,
    /// The work at its start.
    began: u64,
    /// Positions on the trail. See [`Base`](crate::engine::Base).
    assumed: Range<u32>,
    proved: u32,
    /// No jump goes below this level, since solutions lie behind its refutations.
    floor: u32,
    learning: Learning<'a>,
    pub portfolio: Portfolio<'a>,
    scheduler: Scheduler,
    restarts: Restarts,
    /// The failures since the last decision.
    streak: u64,
    first_open: FirstOpen,
    guided: Guided,
    neighbourhoods: Neighbourhoods,
    /// Whether anything may propose solutions, and whether the model has heuristics for that.
    may_propose: bool,
    has_heuristics: bool,
    /// Whether it has side constraints, as the local search sees them, and whether that knows the objective.
    has_sides: bool,
    sees_goal: bool,
    /// The level that holds a candidate and not a decision, if one does.
    candidate: Option<u32>,
    /// Whether a candidate has come or gone since the last decision. The same one might come for ever.
    follows_candidate: bool,
    /// Short runs give each brancher a turn at deciding first.
    skipped_branchers: u32,
    is_restart: bool,
    /// What the portfolio was asked when it gave up. The search goes on there.
    question: Option<Question>,
    /// Whether the analysis of the conflict at hand was given up. The conflict is counted already.
    is_analysing: bool,
    /// Whether propagation was stopped. It goes on before anything else that is due.
    is_propagating: bool,
    retreat: Option<Retreat>,
}

impl<'a> Search<'a> {
    pub fn new(carver: &mut Carver<'a>, sizes: &Sizes) -> Self {
        Self {
            task: Task::Find,
            stage: Stage::Idle,
            counts: Counts::default(),
            solution: Solution::new(carver, sizes.booleans, sizes.integers),
            hint: Hinted::new(carver, sizes.booleans, sizes.integers),
            bound: None,
            limit: None,
            began: 0,
            assumed: 0..0,
            proved: u32::MAX,
            floor: BASE,
            learning: Learning::new(carver, sizes),
            portfolio: Portfolio::new(carver, sizes),
            scheduler: Scheduler::new(0, false, LearningShare::new(Policy::Never, [0; 3]), None),
            restarts: Restarts::new(),
            streak: 0,
            first_open: FirstOpen::default(),
            guided: Guided::default(),
            neighbourhoods: Neighbourhoods::new(),
            may_propose: false,
            has_heuristics: false,
            has_sides: false,
            sees_goal: false,
            candidate: None,
            follows_candidate: false,
            skipped_branchers: 0,
            is_restart: false,
            question: None,
            is_analysing: false,
            is_propagating: false,
            retreat: None,
        }
    }

    /// Whether a search holds levels of the engine.
    pub fn is_active(&self) -> bool {
        self.stage != Stage::Idle
    }

    pub fn can_resume(&self) -> bool {
        self.is_active() && self.stage != Stage::Finished
    }

    pub fn task(&self) -> Task {
        self.task
    }

    /// Whether it is branching, with no candidate and no step that it has given up.
    fn is_between_steps(&self) -> bool {
        self.stage == Stage::Branching
            && self.candidate.is_none()
            && self.question.is_none()
            && !self.is_analysing
    }

    pub fn is_at_solution(&self) -> bool {
        self.stage == Stage::AtSolution
    }

    /// Gives the levels back. The solution and the counts stay.
    pub fn end(&mut self, engine: &mut Engine<'a>) {
        if self.is_active() {
            self.pop_to(engine, 0);
            engine.drop_aim();
            self.stage = Stage::Idle;
        }
    }

    /// Starts a search from the root, and runs it as `resume` does.
    pub fn start(
        &mut self,
        (engine, model): (&mut Engine<'a>, &dyn Structure<'a>),
        (task, goal): (Task, Option<Goal<'a>>),
        assumptions: impl Iterator<Item = Fact>,
        settings: &Settings,
        stop: &mut dyn FnMut(u64) -> bool,
    ) -> Result<Outcome, OutOfMemory> {
        self.end(engine);
        self.solution.clear();
        (self.question, self.is_analysing, self.retreat) = (None, false, None);
        (self.task, self.counts, self.bound) = (task, Counts::default(), None);
        (self.restarts, self.streak, self.learning.conflicts) = (Restarts::new(), 0, 0);
        self.portfolio.begin(settings.seed);
        (self.guided, self.is_propagating) = (Guided::default(), false);
        (self.first_open, self.follows_candidate, self.skipped_branchers) = (FirstOpen::default(), false, 0);
        (self.limit, self.began, self.proved, self.is_restart) = (None, engine.store.work, u32::MAX, false);
        let policy = if self.learning.has_room { settings.learning } else { Policy::Never };
        let learning = LearningShare::new(policy, engine.accounts());
        // What follows at the root serves every later search. If stopped, it goes on at the base.
        let at_root = engine.propagate(Effort::Cheap, stop);
        engine.push()?;
        let mut assumptions = assumptions.peekable();
        let is_unconditional = assumptions.peek().is_none();
        assumptions.for_each(|fact| engine.assign(fact));
        self.assumed = engine.level_start(BASE)..engine.store.now();
        engine.recall();
        (self.may_propose, self.neighbourhoods) =
            (settings.heuristics && task != Task::Count, Neighbourhoods::new());
        self.has_heuristics = self.may_propose && !self.portfolio.tables.heuristics.is_empty();
        self.hint.begin(task, self.has_heuristics);
        let delay = self.begin_locally((engine, model), goal, settings.seed).filter(|_| self.may_propose);
        let delay = delay.map(|delay| (delay, engine.store.booleans()));
        let is_alone =
            goal.is_some() && is_unconditional && engine.clauses().end() == 0 && model.is_one_shape();
        let aim = Aim { goal, base: BASE, assumed: self.assumed.end, is_alone, ..engine.aim() };
        self.scheduler = Scheduler::new(engine.store.work, engine.set_aim(aim), learning, delay);
        self.scheduler.plan_cuts(settings.cuts, engine.takeover(), engine.store.work);
        self.restart(engine);
        if at_root == Ok(Progress::Stopped) {
            Ok(Outcome::Stopped)
        } else {
            self.resume((engine, model), settings, stop)
        }
    }

    /// Searches on, until an answer, the end of a budget, or a yes from `stop`.
    pub fn resume(
        &mut self,
        (engine, model): (&mut Engine<'a>, &dyn Structure<'a>),
        settings: &Settings,
        stop: &mut dyn FnMut(u64) -> bool,
    ) -> Result<Outcome, OutOfMemory> {
        let result = self.explore((engine, model), settings, stop);
        if !matches!(result, Ok(Outcome::Stopped)) && !self.is_at_solution() {
            self.stage = Stage::Finished;
        }
        result
    }

    fn explore(
        &mut self,
        (engine, model): (&mut Engine<'a>, &dyn Structure<'a>),
        settings: &Settings,
        stop: &mut dyn FnMut(u64) -> bool,
    ) -> Result<Outcome, OutOfMemory> {
        let start = self.counts;
        let is_best = self.best().is_some() && self.best() == self.bound;
        if self.is_at_solution() && !is_best && self.prepare_backtrack(engine).is_err() {
            return Ok(Outcome::Stopped);
        }
        if self.is_at_solution() && self.objective().is_some() {
            self.stage = Stage::Branching;
            if !self.pass_solution(engine) {
                return Ok(self.conclude(0));
            }
        } else if self.is_at_solution() && self.candidate.is_some() {
            self.restart(engine);
            self.stage = Stage::Retracing;
        } else if self.is_at_solution() && !self.backtrack(engine) {
            self.stage = Stage::Branching;
            return Ok(Outcome::Infeasible);
        }
        let given = if self.task == Task::Find { self.counts.solutions } else { 0 };
        while self.counts.failures - start.failures < settings.failures {
            if self.retreat.is_some() && engine.prepare_pop(BASE).is_err() {
                return Ok(Outcome::Stopped);
            }
            match self.retreat.take() {
                Some(Retreat::Restart) => self.restart(engine),
                Some(Retreat::BreakOff) => self.break_off(engine)?,
                Some(Retreat::Offer) => self.offer(engine)?,
                Some(Retreat::Hint) => self.offer_hint(engine)?,
                None => {}
            }
            if self.best().is_some() && self.best() == self.bound {
                return Ok(self.conclude(given));
            }
            self.try_hint(engine);
            if self.turn_to_hint(engine) {
                continue;
            }
            if !self.is_propagating && engine.store.work >= self.slice_due() && engine.halt().is_none() {
                self.raise_bound(engine);
                // It is asked after the slice, so that each call gets further.
                if engine.store.stop.is_asked()
                    || self.run_slice(engine, model).is_err()
                    || stop(engine.store.work)
                {
                    return Ok(Outcome::Stopped);
                }
                continue;
            }
            let is_cheap = self.scheduler.is_plain() && self.learning.spares_passes(&self.scheduler.learning);
            let effort =
                if self.stage == Stage::Branching && !is_cheap { Effort::Adaptive } else { Effort::Cheap };
            // A full assignment is always checked.
            let is_timed = self.stage == Stage::Branching && engine.store.has_open_booleans();
            let deadline = if is_timed { self.scheduler.deadline } else { u64::MAX };
            let (mut is_late, pause) = (false, deadline.min(self.slice_due()));
            let progress = match self.question {
                Some(_) => Ok(Progress::Fixpoint),
                None => engine.propagate(effort, &mut |work| {
                    is_late = work >= pause;
                    is_late || stop(work)
                }),
            };
            self.is_propagating = !is_late && matches!(progress, Ok(Progress::Stopped) | Err(Halt::Stopped));
            let goes_on = match progress {
                Err(Halt::OutOfMemory) => return Err(OutOfMemory),
                Err(Halt::Conflict) => match self.fail(engine) {
                    Ok(goes_on) => goes_on,
                    Err(_) => return Ok(Outcome::Stopped),
                },
                Ok(Progress::Stopped) if is_late => {
                    self.raise_bound(engine);
                    self.retreat = (engine.store.work >= deadline).then_some(Retreat::BreakOff);
                    true
                }
                Ok(Progress::Stopped) | Err(Halt::Stopped) => {
                    self.raise_bound(engine);
                    return Ok(Outcome::Stopped);
                }
                Ok(Progress::Fixpoint) => {
                    self.raise_bound(engine);
                    let is_done = self.first_open.is_done(&engine.store);
                    if is_done && self.objective().is_none() {
                        self.floor = engine.level();
                    }
                    if is_done && self.stage == Stage::Retracing {
                        self.backtrack(engine)
                    } else if is_done {
                        self.record(engine);
                        if self.is_at_solution() {
                            return Ok(Outcome::Feasible);
                        }
                        self.pass_solution(engine)
                    } else if engine.store.work >= self.slice_due() {
                        // It would come first after a stop here.
                        true
                    } else if self.counts.decisions - start.decisions >= settings.decisions {
                        return Ok(Outcome::Stopped);
                    } else {
                        match self.descend(engine, model) {
                            Err(Halt::Stopped) => return Ok(Outcome::Stopped),
                            step => step.map(|()| true).map_err(|_| OutOfMemory)?,
                        }
                    }
                }
            };
            if !goes_on {
                return Ok(self.conclude(given));
            }
        }
        Ok(Outcome::Stopped)
    }

    /// The answer of a complete search, which had `given` out so many solutions before this call.
    fn conclude(&mut self, given: u64) -> Outcome {
        let is_cut_off =
            self.best().zip(self.limit).is_some_and(|(best, limit)| best.saturating_sub(1) > limit);
        self.bound = if is_cut_off { self.limit.map(|limit| limit + 1) } else { self.best() };
        match self.task {
            _ if self.counts.solutions == given || is_cut_off => Outcome::Infeasible,
            Task::Optimize(_) => Outcome::Optimal,
            _ => Outcome::Feasible,
        }
    }

    /// From its next failure on, the search in progress looks only for a cost up to `limit`.
    pub fn cut_off(&mut self, limit: i64) {
        self.limit = Some(self.limit.map_or(limit, |known| known.min(limit)));
    }

    /// Whether it has ended without any solution, and without a limit from outside.
    pub fn is_refuted(&self, engine: &Engine) -> bool {
        self.stage == Stage::Finished
            && (self.counts.solutions, self.limit, engine.halt()) == (0, None, Some(Halt::Conflict))
    }

    pub fn objective(&self) -> Option<Objective> {
        self.task.objective()
    }

    fn best(&self) -> Option<i64> {
        self.objective()
            .filter(|_| self.solution.is_found())
            .map(|objective| objective.convert(self.solution.value(objective.integer)))
    }

    /// What is left to search lies above the base, and is better than the best so far.
    fn raise_bound(&mut self, engine: &Engine) {
        if engine.level() == BASE {
            self.bound = self.bound.max(self.objective().map(|objective| objective.costs(&engine.store).0));
        }
    }

    fn record(&mut self, engine: &mut Engine<'a>) {
        self.counts.solutions += 1;
        if self.task != Task::Count {
            self.solution.copy(&mut engine.store);
            self.stage = Stage::AtSolution;
            let is_offer = self.scheduler.turn == Turn::Offer;
            let is_stale = !is_offer || self.hint.is_offered;
            self.portfolio.tables.local.iter_mut().for_each(|local| local.set_stale(is_stale));
            if is_offer && self.hint.is_offered {
                self.scheduler.adopt(self.best());
            }
        }
        // `pass_solution` ends the search at the least 64-bit number, which is its own bound.
        self.best().into_iter().for_each(|best| self.cut_off(best.saturating_sub(1)));
    }

    /// Moves on from a solution. Returns false when the search is complete.
    fn pass_solution(&mut self, engine: &mut Engine<'a>) -> bool {
        if self.best() == Some(self.bound.unwrap_or(i64::MIN)) {
            return false;
        }
        match self.candidate {
            // A neighbourhood may hold a better one yet.
            Some(level) if level == engine.level() || self.scheduler.turn != Turn::Neighbourhood => {
                self.withdraw(engine, level)
            }
            _ => return self.backtrack(engine),
        }
        true
    }

    /// Takes back the candidate on `level`. It was no decision, so nothing is refuted.
    fn withdraw(&mut self, engine: &mut Engine<'a>, level: u32) {
        self.follows_candidate = true;
        if level == BASE + 1 {
            self.restart(engine);
        } else {
            self.pop_to(engine, level - 1);
            self.candidate = None;
        }
    }
}
