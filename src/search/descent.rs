//! What the search does at a fixpoint that is no solution: it begins a turn, runs a heuristic or makes a decision.

use super::scheduler::{Standing, Turn};
use super::{BASE, Search, Stage, Task};
use crate::arena::OutOfMemory;
use crate::engine::{Aim, Branch, Engine, Mode, Request};
use crate::store::{Fact, Halt, Step};
use crate::structure::Structure;

/// What the portfolio is asked.
#[derive(Clone, Copy)]
pub enum Question {
    NextHeuristic,
    Neighbourhood,
    LeadingBranchers,
    Branchers,
    /// The candidate that this heuristic has at hand.
    Candidate(u32),
}

fn push(engine: &mut Engine) -> Step {
    engine.push().map_err(|_| Halt::OutOfMemory)
}

fn decide(engine: &mut Engine, decision: Fact) -> Step {
    push(engine).map(|()| engine.assign(decision))
}

impl<'a> Search<'a> {
    /// Goes back to the base. Under a bound, the next turn waits for what propagation makes of that.
    pub(super) fn restart(&mut self, engine: &mut Engine<'a>) {
        self.pop_to(engine, BASE);
        if core::mem::take(&mut self.owes_units) {
            engine.assert_learnt_units();
        }
        (self.stage, self.candidate) = (Stage::Branching, None);
        self.neighbourhoods.leave(
            engine.store.work,
            self.counts.solutions,
            engine.store.work >= self.scheduler.deadline,
        );
        self.scheduler.end_offer(&self.standing(engine, true));
        if !self.scheduler.is_bounded {
            engine.lose_patience();
            self.next_turn(engine, true);
        }
    }

    /// Ends a turn that has had its work.
    pub(super) fn break_off(&mut self, engine: &mut Engine<'a>) -> Result<(), OutOfMemory> {
        if engine.level() > BASE {
            self.restart(engine);
        }
        self.raise_bound(engine);
        if self.scheduler.is_bounded { self.begin_turn(engine, true).map(drop) } else { Ok(()) }
    }

    pub(super) fn standing(&self, engine: &Engine, is_open: bool) -> Standing {
        let improves = engine.aim().goal.is_some_and(|goal| self.portfolio.optimises(&goal));
        Standing {
            work: engine.store.work,
            best: self.best(),
            costs: self.objective().map_or((0, 0), |objective| objective.costs(&engine.store)),
            has_heuristics: self.has_heuristics && (self.counts.solutions == 0 || improves),
            has_candidate: self.portfolio.has_candidate(&engine.store),
            has_neighbourhoods: self.allows_heuristics && self.best().is_some(),
            booleans: engine.store.booleans(),
            is_open,
        }
    }

    fn next_turn(&mut self, engine: &Engine, is_open: bool) -> Turn {
        let turn = self.scheduler.next(&self.standing(engine, is_open));
        self.portfolio.begin_round();
        self.stage = match turn {
            Turn::Heuristics => Stage::Heuristics,
            Turn::Neighbourhood => Stage::Neighbourhood,
            _ => self.stage,
        };
        turn
    }

    /// Begins the next turn under a bound, at the base. Returns whether that has made a move.
    fn begin_turn(&mut self, engine: &mut Engine<'a>, is_open: bool) -> Result<bool, OutOfMemory> {
        let (turn, mode) = (self.next_turn(engine, is_open), self.scheduler.mode());
        if engine.aim().mode != mode {
            engine.lose_patience();
        }
        engine.set_aim(Aim {
            mode,
            is_long: self.scheduler.is_long(),
            is_taken: self.scheduler.is_taken,
            ..engine.aim()
        });
        self.skipped_branchers = 0;
        if let (Turn::Proof(Some(limit)), Some(objective)) = (turn, self.objective()) {
            engine.push()?;
            engine.assign(objective.costs_at_most(limit));
        }
        Ok(matches!(turn, Turn::Heuristics | Turn::Neighbourhood | Turn::Root | Turn::Proof(Some(_))))
    }

    pub(super) fn descend(&mut self, engine: &mut Engine<'a>, model: &dyn Structure<'a>) -> Step {
        let goes_on = self.scheduler.is_plain() && engine.store.work < self.scheduler.deadline;
        let ends_turn = engine.level() == BASE && !goes_on;
        self.question = match (self.question, self.stage) {
            (Some(question), _) => Some(question),
            (_, Stage::Heuristics) => Some(Question::NextHeuristic),
            (_, Stage::Neighbourhood) => Some(Question::Neighbourhood),
            (_, Stage::Retracing) => {
                let decision =
                    self.solution.towards(&engine.store, self.first_open.decision(&engine.store, None));
                return decide(engine, decision);
            }
            _ if ends_turn && self.begin_turn(engine, false).map_err(|_| Halt::OutOfMemory)? => None,
            _ if self.leap(engine)? => None,
            _ if !engine.store.has_open_booleans() && self.refute_difference(engine) => None,
            _ => Some(Question::LeadingBranchers),
        };
        while let Some(question) = self.question {
            self.question = self.ask(engine, model, question)?;
        }
        Ok(())
    }

    /// Decides on a lower cost if a leap is due, and returns whether it has.
    fn leap(&mut self, engine: &mut Engine<'a>) -> Step<bool> {
        let objective = self.objective().filter(|_| self.scheduler.turn == Turn::Restarts);
        let limit =
            objective.and_then(|it| Some(it.costs_at_most(self.leaps.take(it.costs(&engine.store))?)));
        limit.map_or(Ok(false), |limit| decide(engine, limit).map(|()| true))
    }

    /// Acts on the portfolio's answer, and returns the next question. It changes nothing before it has that answer.
    fn ask(
        &mut self,
        engine: &mut Engine<'a>,
        model: &dyn Structure<'a>,
        question: Question,
    ) -> Step<Option<Question>> {
        let (objective, is_first) = (self.objective(), self.task == Task::Find && self.counts.solutions == 0);
        let is_proving = match self.scheduler.is_bounded {
            true => self.scheduler.mode() == Mode::Proof,
            false => is_first && self.restarts.is_long(),
        };
        let is_free = self.has_heuristics && !self.follows_candidate && self.candidate.is_none();
        let request = Request {
            goal: engine.aim().goal,
            best: self.solution.if_found(),
            is_proving,
            is_restart: self.is_restart && !is_proving,
            takes_candidates: is_free && (is_first || objective.is_some()),
        };
        let before = engine.store.progress();
        let answer = match question {
            Question::NextHeuristic => {
                if engine.level() == BASE {
                    push(engine)?;
                }
                let improves = self.counts.solutions > 0 && self.candidate.is_none();
                if self.portfolio.run_next(engine, request, self.scheduler.allowance(), improves)? {
                    (self.counts.decisions, self.candidate) = (self.counts.decisions + 1, Some(BASE + 1));
                } else if self.candidate.is_some() {
                    self.stage = Stage::Branching;
                } else {
                    self.restart(engine);
                }
                return Ok(None);
            }
            Question::Neighbourhood => {
                push(engine)?;
                let (neighbourhoods, solutions) = (&mut self.neighbourhoods, self.counts.solutions);
                self.portfolio.consult(engine, request, |store, context| {
                    neighbourhoods.enter(store, context, model, solutions)
                })?;
                (self.counts.decisions, self.candidate) = (self.counts.decisions + 1, Some(BASE + 1));
                (self.stage, self.skipped_branchers) = (Stage::Branching, self.portfolio.draw_skip());
                return Ok(None);
            }
            Question::LeadingBranchers => {
                let answer = self.portfolio.branch(engine, request, true, 0)?;
                let has_deduced = engine.store.progress() > before || engine.halt().is_some();
                self.is_restart &= !has_deduced;
                if answer.is_none() {
                    return Ok((!has_deduced).then_some(Question::Branchers));
                }
                answer
            }
            Question::Branchers => {
                let leads = self.is_plain() && self.learning.leads(&self.scheduler.learning);
                let active = leads.then(|| self.learning.activity.decision(&mut engine.store, request.best));
                match active.flatten() {
                    Some(active) => Some(Branch::On(active)),
                    None => self.portfolio.branch(engine, request, false, self.skipped_branchers)?,
                }
            }
            Question::Candidate(heuristic) => {
                self.portfolio.run(engine, request, heuristic, 0).map(|()| None)?
            }
        };
        let decision = match answer {
            Some(Branch::Candidate(heuristic)) => {
                return push(engine).map(|()| Some(Question::Candidate(heuristic)));
            }
            Some(Branch::On(fact)) => Some(fact),
            _ => None,
        };
        (self.counts.decisions, self.streak, self.is_restart) = (self.counts.decisions + 1, 0, false);
        self.follows_candidate = matches!(question, Question::Candidate(_));
        if self.follows_candidate {
            self.candidate = Some(engine.level());
            return Ok(None);
        }
        let decision = decision.unwrap_or_else(|| self.first_open.decision(&engine.store, objective));
        decide(engine, decision).map(|()| None)
    }
}
