//! The built-in search: depth first, with primal heuristics, learning, restarts, branch and bound, and objective probing.
//!
//! It works above a base level that holds the assumptions, so the model is the same afterwards. A
//! level starts with its decision, and when that is exhausted its negation joins the level below.
//! All state is in [`Search`] and the engine, so a search stops and resumes at no cost.

pub mod branching;
mod descent;
mod explore;
mod failure;
pub mod heuristics;
mod hint;
mod leaps;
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
use crate::engine::{Accounts, Aim, Effort, Engine, Progress, Sizes};
use crate::store::{Fact, Goal, Halt, Objective, Solution};
use crate::structure::Structure;
use branching::first_open::FirstOpen;
use descent::Question;
use failure::Retreat;
use hint::Hinted;
use leaps::Leaps;
use learning::Learning;
use neighbourhoods::Neighbourhoods;
use portfolio::Portfolio;
use restarts::Restarts;
use scheduler::{LearningShare, Scheduler};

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

/// The level that holds the assumptions.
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
    leaps: Leaps,
    /// The failures since the last decision.
    streak: u64,
    first_open: FirstOpen,
    neighbourhoods: Neighbourhoods,
    /// Whether any primal method may run, local search and neighbourhoods included, and whether a `Heuristic` will.
    allows_heuristics: bool,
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
    /// Whether a learnt clause of one fact has been asserted above the base only.
    owes_units: bool,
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
        let no_learning = LearningShare::new(Policy::Never, false, Accounts::default());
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
            scheduler: Scheduler::new(0, false, no_learning, None, 0),
            restarts: Restarts::new(),
            leaps: Leaps::default(),
            streak: 0,
            first_open: FirstOpen::default(),
            neighbourhoods: Neighbourhoods::new(),
            allows_heuristics: false,
            has_heuristics: false,
            has_sides: false,
            sees_goal: false,
            candidate: None,
            follows_candidate: false,
            skipped_branchers: 0,
            is_restart: false,
            owes_units: false,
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
        self.leaps = Leaps::default();
        (self.is_propagating, self.owes_units) = (false, false);
        (self.first_open, self.follows_candidate, self.skipped_branchers) = (FirstOpen::default(), false, 0);
        (self.limit, self.began, self.proved, self.is_restart) = (None, engine.store.work, u32::MAX, false);
        let nodes = model.all_posted().map(|posted| posted.var.nodes as usize).max().unwrap_or(0);
        (self.learning.is_general, self.learning.runs) =
            (engine.propagators() >= nodes && task != Task::Count, 0);
        let policy = if self.learning.has_room { settings.learning } else { Policy::Never };
        let learning = LearningShare::new(policy, self.learning.is_general, engine.accounts());
        // What follows at the root serves every later search. If stopped, it goes on at the base.
        let at_root = engine.propagate(Effort::Cheap, stop);
        engine.push()?;
        let mut assumptions = assumptions.peekable();
        let is_unconditional = assumptions.peek().is_none();
        assumptions.for_each(|fact| engine.assign(fact));
        self.assumed = engine.level_start(BASE)..engine.store.now();
        engine.assert_learnt_units();
        (self.allows_heuristics, self.neighbourhoods) =
            (settings.heuristics && task != Task::Count, Neighbourhoods::new());
        self.has_heuristics = self.allows_heuristics && !self.portfolio.tables.heuristics.is_empty();
        self.hint.begin(task, self.has_heuristics);
        let delay = self.begin_locally(engine, model, goal, settings.seed).filter(|_| self.allows_heuristics);

        let is_alone =
            goal.is_some() && is_unconditional && engine.clauses().end() == 0 && model.is_one_shape();
        let aim = Aim { goal, base: BASE, assumed: self.assumed.end, is_alone, ..engine.aim() };
        self.scheduler =
            Scheduler::new(engine.store.work, engine.set_aim(aim), learning, delay, engine.store.booleans());
        self.scheduler.plan_cuts(settings.cuts, engine.takeover(), engine.store.work);
        self.restart(engine);
        if at_root == Ok(Progress::Stopped) {
            Ok(Outcome::Stopped)
        } else {
            self.resume((engine, model), settings, stop)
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
}
