//! The built-in search: depth first, with proposals, restarts, and branch and bound.
//!
//! It works above a base level that holds the assumptions, so the model is the same afterwards. A
//! level starts with its decision, and when that is exhausted its negation joins the level below.
//! All state is in [`Search`] and the engine, so a search stops and resumes at no cost.

mod branching;
mod restarts;
mod solution;

pub use solution::Solution;

use crate::arena::{Carver, OutOfMemory, Stack};
use crate::engine::{Effort, Engine, Progress, Request, Sizes};
use crate::graph::Random;
use crate::store::{Fact, Halt, Integer, Literal};
use branching::FirstOpen;
use restarts::Restarts;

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
pub enum Goal {
    Find,
    Count,
    Minimize(Integer),
}

/// The counts of one search, across its resumptions.
#[derive(Clone, Copy, Default)]
pub struct Counts {
    pub decisions: u64,
    pub failures: u64,
    pub restarts: u64,
    pub solutions: u64,
}

#[derive(Clone, Copy)]
pub struct Settings {
    pub seed: u64,
    pub proposals: bool,
    /// What one call may spend.
    pub decisions: u64,
    pub failures: u64,
}

const BASE: u32 = 1;

/// A proposal may take this much work a Boolean, and this much more.
const PROPOSAL_WORK_EACH: u64 = 64;
const PROPOSAL_WORK: u64 = 1 << 14;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Stage {
    /// No search, or one that has come to its end.
    Idle,
    /// At the base, about to ask for proposals.
    Proposing,
    /// Taking the literals of a proposal as decisions.
    Replaying,
    Branching,
    /// At a solution that has been given out.
    AtSolution,
}

pub struct Search<'a> {
    goal: Goal,
    stage: Stage,
    pub counts: Counts,
    pub solution: Solution<'a>,
    /// No solution has an objective below this.
    pub bound: Option<i64>,
    random: Random,
    restarts: Restarts,
    /// The failures since the last decision.
    streak: u64,
    first_open: FirstOpen,
    proposal: Stack<'a, Literal>,
    /// The next literal of the proposal, and the next guide to ask for one.
    replayed: usize,
    next_guide: usize,
    /// The work of branching less that of proposals, so that each gets half. It is booked up to `booked`.
    proposal_credit: i64,
    booked: u64,
    proposes: bool,
    /// Short runs give each guide a turn at advising first.
    skipped_guides: u32,
}

impl<'a> Search<'a> {
    pub fn new(carver: &mut Carver<'a>, sizes: &Sizes) -> Self {
        Self {
            goal: Goal::Find,
            stage: Stage::Idle,
            counts: Counts::default(),
            solution: Solution::new(carver, sizes.booleans, sizes.integers),
            bound: None,
            random: Random::new(0),
            restarts: Restarts::new(),
            streak: 0,
            first_open: FirstOpen::default(),
            proposal: carver.stack(sizes.needs.proposal),
            replayed: 0,
            next_guide: 0,
            proposal_credit: 0,
            booked: 0,
            proposes: true,
            skipped_guides: 0,
        }
    }

    /// Whether a search holds levels of the engine.
    pub fn is_active(&self) -> bool {
        self.stage != Stage::Idle
    }

    pub fn goal(&self) -> Goal {
        self.goal
    }

    pub fn is_at_solution(&self) -> bool {
        self.stage == Stage::AtSolution
    }

    /// Gives the levels back. The solution and the counts stay.
    pub fn end(&mut self, engine: &mut Engine) {
        if self.is_active() {
            self.pop_to(engine, 0);
            self.stage = Stage::Idle;
        }
    }

    /// Starts a search from the root, and runs it as `resume` does.
    pub fn start(
        &mut self,
        engine: &mut Engine,
        goal: Goal,
        assumptions: impl Iterator<Item = Fact>,
        settings: &Settings,
        stop: &mut dyn FnMut(u64) -> bool,
    ) -> Result<Outcome, OutOfMemory> {
        self.end(engine);
        self.solution.clear();
        (self.goal, self.counts, self.bound) = (goal, Counts::default(), None);
        (self.random, self.restarts) = (Random::new(settings.seed), Restarts::new());
        (self.first_open, self.streak, self.skipped_guides) = (FirstOpen::default(), 0, 0);
        self.proposes = settings.proposals && goal != Goal::Count && engine.guides() > 0;
        // What follows at the root serves every later search. If stopped, it goes on at the base.
        let at_root = engine.propagate(Effort::Cheap, stop);
        engine.push()?;
        assumptions.for_each(|fact| engine.assign(fact));
        (self.stage, self.proposal_credit, self.booked) = (Stage::Branching, 0, engine.store.work);
        self.restart(engine);
        if at_root == Ok(Progress::Stopped) {
            Ok(Outcome::Stopped)
        } else {
            self.resume(engine, settings, stop)
        }
    }

    /// Searches on, until an answer, the end of a budget, or a yes from `stop`.
    pub fn resume(
        &mut self,
        engine: &mut Engine,
        settings: &Settings,
        stop: &mut dyn FnMut(u64) -> bool,
    ) -> Result<Outcome, OutOfMemory> {
        let result = self.explore(engine, settings, stop);
        if !matches!(result, Ok(Outcome::Stopped)) && !self.is_at_solution() {
            self.end(engine);
        }
        result
    }

    fn explore(
        &mut self,
        engine: &mut Engine,
        settings: &Settings,
        stop: &mut dyn FnMut(u64) -> bool,
    ) -> Result<Outcome, OutOfMemory> {
        let start = self.counts;
        if self.is_at_solution() && !self.backtrack(engine) {
            self.stage = Stage::Branching;
            return Ok(Outcome::Infeasible);
        }
        let given = if self.goal == Goal::Find { self.counts.solutions } else { 0 };
        loop {
            let effort = if self.stage == Stage::Branching { Effort::Adaptive } else { Effort::Cheap };
            let goes_on = match engine.propagate(effort, stop) {
                Err(Halt::OutOfMemory) => return Err(OutOfMemory),
                Err(Halt::Conflict) => self.fail(engine),
                Ok(Progress::Stopped) => return Ok(Outcome::Stopped),
                Ok(Progress::Fixpoint) => {
                    self.raise_bound(engine);
                    if self.first_open.is_done(&engine.store) {
                        self.record(engine);
                        if self.goal == Goal::Find {
                            return Ok(Outcome::Feasible);
                        }
                        self.pass_solution(engine)
                    } else if self.counts.decisions - start.decisions >= settings.decisions
                        || self.counts.failures - start.failures >= settings.failures
                    {
                        return Ok(Outcome::Stopped);
                    } else {
                        self.descend(engine).map(|()| true)?
                    }
                }
            };
            if !goes_on {
                self.bound = self.best();
                return Ok(match self.goal {
                    _ if self.counts.solutions == given => Outcome::Infeasible,
                    Goal::Minimize(_) => Outcome::Optimal,
                    _ => Outcome::Feasible,
                });
            }
        }
    }

    fn objective(&self) -> Option<Integer> {
        if let Goal::Minimize(objective) = self.goal { Some(objective) } else { None }
    }

    fn best(&self) -> Option<i64> {
        self.objective().filter(|_| self.solution.is_found()).map(|objective| self.solution.value(objective))
    }

    /// What is left to search lies above the base, and is better than the best so far.
    fn raise_bound(&mut self, engine: &Engine) {
        if engine.level() == BASE {
            self.bound = self.bound.max(self.objective().map(|objective| engine.store.min(objective)));
        }
    }

    fn record(&mut self, engine: &mut Engine) {
        self.counts.solutions += 1;
        if self.goal != Goal::Count {
            self.solution.copy(&mut engine.store);
        }
        if self.goal == Goal::Find {
            self.stage = Stage::AtSolution;
        }
    }

    /// Moves on from a solution. Returns false when the search is complete.
    fn pass_solution(&mut self, engine: &mut Engine) -> bool {
        if self.objective().is_some() && self.best() == self.bound {
            return false;
        }
        // A proposal's decisions make a poor tree to search for better solutions in.
        if self.stage == Stage::Replaying {
            self.restart(engine);
            return true;
        }
        self.backtrack(engine)
    }

    /// Moves on from a conflict. Returns false when the search is complete.
    fn fail(&mut self, engine: &mut Engine) -> bool {
        self.counts.failures += 1;
        self.streak += 1;
        if engine.level() <= BASE {
            return false;
        }
        // A restart would meet again the solutions that have been given out or counted.
        let may_restart = self.objective().is_some() || self.goal == Goal::Find && self.counts.solutions == 0;
        if self.stage == Stage::Replaying {
            self.restart(engine);
        } else if may_restart && self.restarts.fail(self.streak) {
            self.counts.restarts += 1;
            self.skipped_guides =
                if self.restarts.is_long() { 0 } else { self.random.below(engine.guides()) };
            self.restart(engine);
        } else {
            return self.backtrack(engine);
        }
        true
    }

    fn pop_to(&mut self, engine: &mut Engine, level: u32) {
        engine.pop_to(level, |event| self.first_open.reopen(event));
        if let (Some(objective), Some(best), true) = (self.objective(), self.best(), level >= BASE) {
            // `pass_solution` ends the search at the least 64-bit number, which is its own bound.
            engine.assign(Fact::AtMost(objective, best - 1));
        }
    }

    fn restart(&mut self, engine: &mut Engine) {
        self.pop_to(engine, BASE);
        engine.lose_patience();
        self.leave_stage(engine);
        let proposes = self.proposes && self.counts.solutions == 0 && self.proposal_credit >= 0;
        self.stage = if proposes { Stage::Proposing } else { Stage::Branching };
    }

    /// Books the work done since the last call to the current stage.
    fn leave_stage(&mut self, engine: &Engine) {
        let work = (engine.store.work - core::mem::replace(&mut self.booked, engine.store.work)) as i64;
        self.proposal_credit += if self.stage == Stage::Branching { work } else { -1 - work };
    }

    /// Refutes the last decision. Returns false when there is none.
    fn backtrack(&mut self, engine: &mut Engine) -> bool {
        let Some(below) = engine.level().checked_sub(1).filter(|&below| below >= BASE) else { return false };
        self.first_open.refute(engine.decision());
        let refutation = engine.decision().negated().expect("a decision was open");
        self.pop_to(engine, below);
        engine.assign(refutation);
        self.stage = Stage::Branching;
        true
    }

    /// Takes one step down from a fixpoint that is no solution.
    fn descend(&mut self, engine: &mut Engine) -> Result<(), OutOfMemory> {
        let decision = if self.stage == Stage::Branching {
            let advice = engine.advice(
                self.skipped_guides,
                &mut Request { objective: self.objective(), random: &mut self.random },
            );
            advice.or_else(|| Some(self.first_open.decision(&engine.store, self.objective())))
        } else {
            self.replay(engine).map(Fact::from)
        };
        if let Some(decision) = decision {
            engine.push()?;
            engine.assign(decision);
            self.counts.decisions += 1;
            self.streak = 0;
        }
        Ok(())
    }

    /// The next literal that the guides propose. With none, the stage has changed.
    fn replay(&mut self, engine: &mut Engine) -> Option<Literal> {
        if self.stage == Stage::Proposing {
            (self.stage, self.next_guide) = (Stage::Replaying, 0);
            self.proposal.clear();
        }
        loop {
            while let Some(&literal) = self.proposal.get(self.replayed) {
                self.replayed += 1;
                match engine.store.value(literal) {
                    None => return Some(literal),
                    Some(true) => {}
                    Some(false) => {
                        self.restart(engine);
                        return None;
                    }
                }
            }
            let budget = PROPOSAL_WORK + PROPOSAL_WORK_EACH * u64::from(engine.store.booleans());
            let request = &mut Request { objective: self.objective(), random: &mut self.random };
            engine.propose(&mut self.next_guide, request, budget, &mut self.proposal);
            self.replayed = 0;
            if self.proposal.is_empty() && engine.level() == BASE {
                self.restart(engine);
                return None;
            } else if self.proposal.is_empty() {
                self.leave_stage(engine);
                self.stage = Stage::Branching;
                return None;
            }
        }
    }
}
