//! What the search does at a fixpoint that is no solution: a guess, a proposal or a decision.

use super::guesses::{Guesses, Turn};
use super::{BASE, Goal, Search, Stage};
use crate::arena::OutOfMemory;
use crate::engine::{Engine, Hint, Request};
use crate::store::{Halt, Purpose, Step};

/// With more failures than this for each solution, counting or listing them is mostly proving.
const HARD: u64 = 64;

/// What the guides are asked.
#[derive(Clone, Copy)]
pub enum Question {
    Proposal,
    LookAhead,
    Advice,
    /// The solution that this guide has hinted at.
    Plan(usize),
}

fn push(engine: &mut Engine) -> Step {
    engine.push().map_err(|_| Halt::OutOfMemory)
}

impl Search<'_> {
    pub(super) fn turn(&self) -> Option<Turn> {
        self.guesses.as_ref().map(|guesses| guesses.turn)
    }

    /// Ends a turn that has had its work.
    pub(super) fn break_off(&mut self, engine: &mut Engine) -> Result<(), OutOfMemory> {
        if engine.level() > BASE {
            self.restart(engine);
        }
        self.raise_bound(engine);
        self.next_turn(engine, true).map(drop)
    }

    /// Begins the next turn of a search by guesses, at the base. Returns whether that has made a move.
    fn next_turn(&mut self, engine: &mut Engine, is_open: bool) -> Result<bool, OutOfMemory> {
        let (best, objective) = (self.best(), self.objective());
        let Some((guesses, objective)) = self.guesses.as_mut().zip(objective) else { return Ok(false) };
        let range = objective.costs(&engine.store);
        let turn = guesses.next(engine.store.work, best, range, is_open);
        let purpose = match turn {
            Turn::Dive => Purpose::Dive,
            Turn::Roam => Purpose::Roam,
            _ => Purpose::Proof,
        };
        if engine.store.purpose != purpose {
            engine.aim_at(Some(objective), purpose);
            engine.lose_patience();
        }
        self.skipped_guides = 0;
        match turn {
            Turn::Proposal => {
                self.proposals.begin_round();
                self.stage = Stage::Proposing;
            }
            Turn::Proof(Some(guess)) => {
                engine.push()?;
                engine.assign(objective.costs_at_most(guess));
            }
            _ => return Ok(false),
        }
        Ok(true)
    }

    pub(super) fn descend(&mut self, engine: &mut Engine) -> Step {
        let is_roaming =
            |guesses: &Guesses| guesses.turn == Turn::Roam && engine.store.work < guesses.deadline;
        let ends_turn = engine.level() == BASE && !self.guesses.as_ref().is_some_and(is_roaming);
        self.question = match (self.question, self.stage) {
            (Some(question), _) => Some(question),
            (_, Stage::Proposing) => Some(Question::Proposal),
            (_, Stage::Retracing) => {
                let decision =
                    self.solution.towards(&engine.store, self.first_open.decision(&engine.store, None));
                return push(engine).map(|()| engine.assign(decision));
            }
            _ if ends_turn && self.next_turn(engine, false).map_err(|_| Halt::OutOfMemory)? => None,
            _ if !engine.store.has_open_booleans() && self.refute_difference(engine) => None,
            _ => Some(Question::LookAhead),
        };
        while let Some(question) = self.question {
            self.question = self.ask(engine, question)?;
        }
        Ok(())
    }

    /// Acts on the guides' answer, and returns the next question. It changes nothing before it has that answer.
    fn ask(&mut self, engine: &mut Engine, question: Question) -> Step<Option<Question>> {
        let (objective, is_first) = (self.objective(), self.goal == Goal::Find && self.counts.solutions == 0);
        let is_proving = match self.turn() {
            Some(_) => engine.store.purpose == Purpose::Proof,
            None if is_first => self.restarts.is_long(),
            None => self.counts.failures > HARD * (1 + self.counts.solutions),
        };
        let proposes = self.proposes
            && !self.has_proposed
            && self.proposal.is_none()
            && (is_first || objective.is_some());
        let is_restart = self.is_restart && !is_proving;
        let request = &mut Request { random: &mut self.random, is_proving, is_restart, proposes };
        let (before, is_open) = (engine.store.progress(), engine.store.has_open_booleans());
        let advice = match question {
            Question::Proposal => return self.propose(engine).map(|()| None),
            Question::LookAhead | Question::Advice if !is_open => None,
            Question::LookAhead => match engine.look_ahead(request)? {
                _ if engine.store.progress() > before || engine.halt().is_some() => {
                    self.is_restart = false;
                    return Ok(None);
                }
                Some((guide, Hint::Propose)) => return push(engine).map(|()| Some(Question::Plan(guide))),
                Some((_, Hint::Try(fact))) => Some(fact),
                None => return Ok(Some(Question::Advice)),
            },
            Question::Advice => {
                let may_lead = self.guesses.as_ref().is_none_or(|guesses| guesses.turn == Turn::Roam);
                match may_lead.then(|| self.learning.decision(&mut engine.store)).flatten() {
                    Some(active) => Some(active.into()),
                    None => engine.advice(self.skipped_guides, request)?,
                }
            }
            Question::Plan(guide) => engine.propose(guide, request, 0).map(|()| None)?,
        };
        (self.counts.decisions, self.streak, self.is_restart) = (self.counts.decisions + 1, 0, false);
        self.has_proposed = matches!(question, Question::Plan(_));
        if self.has_proposed {
            self.proposal = Some(engine.level());
            return Ok(None);
        }
        let decision = advice.unwrap_or_else(|| self.first_open.decision(&engine.store, objective));
        push(engine)?;
        engine.assign(decision);
        Ok(None)
    }

    fn propose(&mut self, engine: &mut Engine) -> Step {
        if engine.level() == BASE {
            push(engine)?;
        }
        let request =
            &mut Request { random: &mut self.random, is_proving: false, is_restart: false, proposes: true };
        let allowance = self.guesses.as_ref().map_or(0, Guesses::allowance);
        let improves = self.counts.solutions > 0 && self.proposal.is_none();
        if self.proposals.next(engine, request, allowance, improves)? {
            (self.counts.decisions, self.proposal) = (self.counts.decisions + 1, Some(BASE + 1));
        } else if self.proposal.is_some() {
            self.stage = Stage::Branching;
        } else {
            self.restart(engine);
        }
        Ok(())
    }
}
