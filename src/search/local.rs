//! How the search runs the local search, and a bound aside.
//!
//! Those need nothing of the engine, so a *slice* of one may come between any two steps. Only a candidate takes the base.

use super::failure::Retreat;
use super::{BASE, Search};
use crate::arena::OutOfMemory;
use crate::engine::Engine;
use crate::graph::stop::Stoppable;
use crate::local_search::{Setting, Show, Side, Slice, Sum};
use crate::store::{Goal, Integer, Past, Store};
use crate::structure::{Equation, Structure};

/// Shows the constraints that may be rows, but for the weight that is the objective. Sections count if their switch is `assumed`.
fn show_sides<'a>(
    engine: &Engine,
    model: &dyn Structure<'a>,
    view: &Past,
    objective: Option<Integer>,
    assumed: &Past,
    show: Show<'_, 'a>,
) {
    for posted in model.all_posted() {
        for weights in posted.all_weights().filter(|weights| Some(weights.total) != objective) {
            let (low, high) = view.bounds(weights.total);
            show(Side::Weights(posted.var.arc_runs[0], weights.of_arc.items(), [low.into(), high.into()]));
        }
    }
    model.equations_under(assumed, &mut |&Equation { literals, integers, total, run }| {
        if run.0.len == 0 {
            let has_objective = integers.iter().any(|term| Some(term.0) == objective);
            let [low, high] = total.limits(view);
            let limits = [low.map_or(-i128::MAX, i128::from), high.map_or(i128::MAX, i128::from)];
            show(Side::Sum(Sum { literals, integers, limits, has_objective }));
        }
    });
    engine.clauses().since(0).for_each(|clause| show(Side::Clause(&mut engine.clauses().facts(clause))));
}

impl<'a> Search<'a> {
    /// Returns the work that the local search had best wait for, if it serves this search.
    pub(super) fn begin_locally(
        &mut self,
        engine: &Engine<'a>,
        model: &dyn Structure<'a>,
        goal: Option<Goal<'a>>,
        seed: u64,
    ) -> Option<u64> {
        self.portfolio.tables.local.as_ref()?;
        let (view, objective) =
            (engine.store.before(self.assumed.end), goal.map(|goal| goal.objective.integer));
        self.has_sides = engine.clauses().end() > 0;
        if !self.has_sides {
            model.equations_under(&view, &mut |it| {
                self.has_sides |=
                    it.run.0.len == 0 && it.integers.iter().all(|term| Some(term.0) != objective);
            });
        }
        self.sees_goal = goal.is_none() || model.all_posted().any(|posted| posted.cost(goal).is_some());
        let setting = self.setting(&engine.store, goal);
        self.portfolio.tables.local.as_mut()?.begin(&setting, seed)
    }

    fn setting<'s>(&self, store: &'s Store, goal: Option<Goal<'s>>) -> Setting<'s> {
        Setting {
            goal: goal.map(Goal::estimate),
            view: store.before(self.assumed.end),
            has_sides: self.has_sides,
            stop: &store.stop,
        }
    }

    /// The work at which the next slice comes.
    pub(super) fn slice_due(&self) -> u64 {
        let is_wanted = self.objective().is_some() || self.counts.solutions == 0;
        let due = self.scheduler.local_search_due().min(self.scheduler.aside_due);
        if is_wanted && self.is_between_steps() { due } else { u64::MAX }
    }

    pub(super) fn run_slice(&mut self, engine: &mut Engine<'a>, model: &dyn Structure<'a>) -> Stoppable {
        if engine.store.work < self.scheduler.aside_due {
            return self.search_locally(engine, model);
        }
        let aside = engine.work_aside(self.scheduler.slice(engine.store.work));
        self.scheduler.book_aside(aside.as_ref());
        self.bound = self.bound.max(aside.and_then(|aside| aside.bound));
        Ok(())
    }

    fn search_locally(&mut self, engine: &mut Engine<'a>, model: &dyn Structure<'a>) -> Stoppable {
        let (goal, objective) = (engine.aim().goal, self.objective().map(|objective| objective.integer));
        let setting = self.setting(&engine.store, goal);
        let Some(local) = &mut self.portfolio.tables.local else { return Ok(()) };
        let result = local.run(&Slice {
            setting,
            sides: &|view, show| show_sides(engine, model, view, objective, &setting.view, show),
            base: (!self.sees_goal).then(|| engine.store.before(engine.level_start(BASE + 1))),
            best: self.solution.if_found(),
            budget: self.scheduler.slice(engine.store.work),
        });
        engine.store.stop.end_step()?;
        let (work, has_candidate) = result?;
        engine.store.work += work;
        let base = engine.store.before(engine.level_start(BASE + 1));
        self.scheduler.judge_gap(self.best(), self.objective().map_or(i64::MIN, |it| it.costs(&base).0));
        self.scheduler.book_slice(work, engine.store.work);
        let is_due = self.scheduler.may_offer(if goal.is_some() { engine.store.booleans() } else { 0 });
        self.retreat = (has_candidate && is_due).then_some(Retreat::Offer);
        Ok(())
    }

    /// Goes back to the base, and begins the turn of an offer unless the engine halts there. Returns whether it has.
    pub(super) fn begin_offer(&mut self, engine: &mut Engine<'a>, is_hint: bool) -> bool {
        self.pop_to(engine, BASE);
        if engine.halt().is_some() {
            return false;
        }
        self.scheduler.offer(&self.standing(engine, true));
        self.hint.is_offered = is_hint;
        true
    }

    /// Assigns the local search's candidate. As a hint does, it comes before propagation at the base.
    pub(super) fn offer(&mut self, engine: &mut Engine<'a>) -> Result<(), OutOfMemory> {
        if self.begin_offer(engine, false) {
            engine.push()?;
            self.portfolio.tables.local.iter_mut().for_each(|local| local.assign(&mut engine.store));
            (self.candidate, self.counts.decisions) = (Some(BASE + 1), self.counts.decisions + 1);
        }
        Ok(())
    }
}
