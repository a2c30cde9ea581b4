//! The driver for the built-in search, and reading its solution.

use core::ops::ControlFlow;

use super::Solver;
use super::error::{ErrorKind, Result};
use super::host::breakdown;
use super::seal::Sealed;
use crate::search::{Counts, Goal, Outcome, Settings, Solution};
use crate::store::{Fact, Graph, Integer, Literal, Objective};

type Improved<'f, 'a> = &'f mut dyn FnMut(&Solver<'a>) -> ControlFlow<()>;

fn go_on(_: &Solver) -> ControlFlow<()> {
    ControlFlow::Continue(())
}

impl<'a> Solver<'a> {
    fn search(
        &mut self,
        goal: Goal,
        assumptions: impl Iterator<Item = Fact> + Clone,
        improved: Improved<'_, 'a>,
    ) -> Result<Outcome> {
        self.model.facts(assumptions.clone())?;
        let (settings, mut stop) = (self.options.search, self.stopper());
        let Sealed { engine, search } = self.at_root()?;
        let outcome =
            search.start(engine, goal, assumptions, &settings, &mut stop).map_err(|_| breakdown(engine))?;
        self.pass_pauses(outcome, Counts::default(), &mut stop, improved)
    }

    /// Reports each better solution and goes on, on what is left of the budgets of a call that began at `start`.
    fn pass_pauses(
        &mut self,
        mut outcome: Outcome,
        start: Counts,
        stop: &mut dyn FnMut(u64) -> bool,
        improved: Improved<'_, 'a>,
    ) -> Result<Outcome> {
        while outcome == Outcome::Feasible && self.sealed()?.search.objective().is_some() {
            if improved(self).is_break() {
                return Ok(Outcome::Stopped);
            }
            let whole = self.options.search;
            let Sealed { engine, search } = self.sealed_mut()?;
            let left = Settings {
                decisions: whole.decisions.saturating_sub(search.counts.decisions - start.decisions),
                failures: whole.failures.saturating_sub(search.counts.failures - start.failures),
                ..whole
            };
            outcome = search.resume(engine, &left, stop).map_err(|_| breakdown(engine))?;
        }
        Ok(outcome)
    }

    /// Sets facts that each later [`solve`](Self::solve) or optimisation tries first, in place of
    /// those set before. The solver must be sealed.
    ///
    /// They may be partial or wrong, and no solution is lost. If they fix a solution in which the assumptions hold,
    /// that is the first one found.
    pub fn set_hint(&mut self, facts: impl IntoIterator<Item = Fact, IntoIter: Clone>) -> Result {
        let facts = facts.into_iter();
        self.model.facts(facts.clone())?;
        let Sealed { engine, search } = self.sealed_mut()?;
        search.hint.set(&engine.store, facts);
        Ok(())
    }

    /// Looks for a solution in which the assumptions hold, and returns `Feasible`, `Infeasible` or `Stopped`.
    ///
    /// Each search starts at level 0, ends any search in progress, and leaves the model as it was. If a
    /// reserve runs out, the search ends with that error; its best solution and bound stay readable.
    pub fn solve(&mut self, assumptions: impl IntoIterator<Item = Fact, IntoIter: Clone>) -> Result<Outcome> {
        self.search(Goal::Find, assumptions.into_iter(), &mut go_on)
    }

    /// After a solution of [`solve`](Self::solve), looks for one that has not been given yet, and returns
    /// `Infeasible` when none is left. Solutions differ when any Boolean or integer does.
    ///
    /// ```
    /// use secateur::{Outcome, Solver};
    ///
    /// let mut solver = Solver::with_allocator(&std::alloc::System, usize::MAX);
    /// let x = solver.integer_with_values(&[2, 3, 5])?;
    /// solver.seal()?;
    ///
    /// let (mut outcome, mut sum) = (solver.solve([])?, 0);
    /// while outcome == Outcome::Feasible {
    ///     sum += solver.value(x)?;
    ///     outcome = solver.next_solution()?;
    /// }
    /// assert_eq!((outcome, sum), (Outcome::Infeasible, 10));
    /// # Ok::<(), secateur::Error>(())
    /// ```
    pub fn next_solution(&mut self) -> Result<Outcome> {
        let search = &self.sealed()?.search;
        let error = ErrorKind::WrongPhase
            .because("the next solution needs a search that solve began and that has not ended");
        error.unless(search.can_resume() && search.goal() == Goal::Find)?;
        self.resume()
    }

    /// Counts the solutions into the statistic `solutions`, and returns `Feasible`, `Infeasible` or
    /// `Stopped`. None is kept.
    pub fn count(&mut self, assumptions: impl IntoIterator<Item = Fact, IntoIter: Clone>) -> Result<Outcome> {
        self.search(Goal::Count, assumptions.into_iter(), &mut go_on)
    }

    /// Looks for a solution with the least `objective`, and returns `Optimal`, `Infeasible` or `Stopped`.
    /// When stopped, there may be a best solution so far, and a [`lower_bound`](Self::lower_bound).
    pub fn minimize(
        &mut self,
        objective: Integer,
        assumptions: impl IntoIterator<Item = Fact, IntoIter: Clone>,
    ) -> Result<Outcome> {
        self.minimize_with(objective, assumptions, go_on)
    }

    /// [`minimize`](Self::minimize), which calls `improved` at each solution that is better than those before.
    ///
    /// That can read the solution, the bound and the statistics. If it breaks, the answer is `Stopped`, and the
    /// search can be resumed. Budgets span the whole call.
    pub fn minimize_with(
        &mut self,
        objective: Integer,
        assumptions: impl IntoIterator<Item = Fact, IntoIter: Clone>,
        mut improved: impl FnMut(&Self) -> ControlFlow<()>,
    ) -> Result<Outcome> {
        self.model.integer(objective)?;
        self.search(Goal::Optimize(Objective::least(objective)), assumptions.into_iter(), &mut improved)
    }

    /// [`minimize`](Self::minimize) for the greatest `objective`, with an [`upper_bound`](Self::upper_bound).
    pub fn maximize(
        &mut self,
        objective: Integer,
        assumptions: impl IntoIterator<Item = Fact, IntoIter: Clone>,
    ) -> Result<Outcome> {
        self.maximize_with(objective, assumptions, go_on)
    }

    /// [`minimize_with`](Self::minimize_with) for the greatest `objective`.
    pub fn maximize_with(
        &mut self,
        objective: Integer,
        assumptions: impl IntoIterator<Item = Fact, IntoIter: Clone>,
        mut improved: impl FnMut(&Self) -> ControlFlow<()>,
    ) -> Result<Outcome> {
        self.model.integer(objective)?;
        self.search(Goal::Optimize(Objective::greatest(objective)), assumptions.into_iter(), &mut improved)
    }

    /// Goes on with a search that was stopped, exactly where it was, with a new budget.
    pub fn resume(&mut self) -> Result<Outcome> {
        self.resume_with(go_on)
    }

    /// [`resume`](Self::resume), with the callback of [`minimize_with`](Self::minimize_with). Other searches do not
    /// call it.
    pub fn resume_with(&mut self, mut improved: impl FnMut(&Self) -> ControlFlow<()>) -> Result<Outcome> {
        let (settings, mut stop) = (self.options.search, self.stopper());
        let Sealed { engine, search } = self.sealed_mut()?;
        ErrorKind::WrongPhase.because("there is no search to resume").unless(search.can_resume())?;
        let start = search.counts;
        let outcome = search.resume(engine, &settings, &mut stop).map_err(|_| breakdown(engine))?;
        self.pass_pauses(outcome, start, &mut stop, &mut improved)
    }

    /// Whether the latest search has a solution to read. When an enumeration has ended, its last one stays.
    pub fn has_solution(&self) -> bool {
        self.timetable.map_or(self.solution().is_ok(), |timetable| timetable.best.is_some())
    }

    fn solution(&self) -> Result<&Solution<'a>> {
        let solution = &self.sealed()?.search.solution;
        ErrorKind::WrongPhase
            .because("the latest search has no solution to read")
            .unless(solution.is_found())?;
        Ok(solution)
    }

    /// Whether a literal is true in the solution.
    pub fn is_true(&self, literal: Literal) -> Result<bool> {
        self.model.literal(literal)?;
        Ok(self.solution()?.holds(literal))
    }

    /// The value of an integer in the solution.
    pub fn value(&self, integer: Integer) -> Result<i64> {
        self.model.integer(integer)?;
        Ok(self.solution()?.value(integer))
    }

    /// The arcs that the solution chooses, in rising order.
    pub fn chosen_arcs(&self, graph: Graph) -> Result<impl Iterator<Item = u32> + Clone> {
        let (graph, solution) = (&self.model.graph(graph)?.var, self.solution()?);
        Ok((0..graph.arcs).filter(move |&arc| solution.holds(graph.arc(arc))))
    }

    /// What the latest [`minimize`](Self::minimize) has proved: no solution has an objective below this.
    /// After a [`timetable`](Self::timetable), the same for its hours. `None` after other searches, and when there is no solution.
    pub fn lower_bound(&self) -> Option<i64> {
        match self.timetable {
            Some(timetable) => timetable.bound.map(i64::from),
            None => self.proved(false),
        }
    }

    /// What the latest [`maximize`](Self::maximize) has proved: no solution has an objective above this. `None` after
    /// other searches, and when there is no solution.
    pub fn upper_bound(&self) -> Option<i64> {
        self.proved(true)
    }

    fn proved(&self, is_maximised: bool) -> Option<i64> {
        let search = &self.sealed.as_ref()?.search;
        let objective = search.objective().filter(|objective| objective.is_maximised == is_maximised)?;
        search.bound.map(|cost| objective.convert(cost))
    }
}
