//! The driver for the built-in search, and reading its solution.

use core::ops::ControlFlow;

use super::error::{Error, ErrorKind, Result};
use super::host::breakdown;
use super::seal::Sealed;
use super::{Solver, State};
use crate::search::{Counts, Outcome, Settings, Task};
use crate::store::{Fact, Graph, Integer, Literal, Objective, Solution};

type Improved<'f, 'a> = &'f mut dyn FnMut(&Solver<'a>) -> ControlFlow<()>;

fn go_on(_: &Solver) -> ControlFlow<()> {
    ControlFlow::Continue(())
}

impl<'a> State<'a> {
    /// Searches on, with what is left of the budgets of a call that began at some counts, and may work up to `last`.
    fn resume(&mut self, (start, last): (Counts, u64)) -> Result<Outcome> {
        let (whole, stop) = (self.options.search, &mut self.stopper(last));
        let (search, (engine, model)) = self.search()?;
        let left = Settings {
            decisions: whole.decisions.saturating_sub(search.counts.decisions - start.decisions),
            failures: whole.failures.saturating_sub(search.counts.failures - start.failures),
            ..whole
        };
        search.resume((engine, model), &left, stop).map_err(|_| breakdown(engine))
    }

    fn objective(&self) -> Option<Objective> {
        self.sealed.as_ref()?.search.objective()
    }

    fn solution(&self) -> Result<&Solution<'a>> {
        let solution = &self.sealed()?.search.solution;
        ErrorKind::WrongPhase
            .because("the latest search has no solution to read")
            .unless(solution.is_found())?;
        Ok(solution)
    }

    fn proved(&self, is_maximised: bool) -> Option<i64> {
        let search = &self.sealed.as_ref()?.search;
        let objective = search.objective().filter(|objective| objective.is_maximised == is_maximised)?;
        search.bound.map(|cost| objective.convert(cost))
    }
}

impl<'a> Solver<'a> {
    fn search(
        &mut self,
        task: Task,
        assumptions: impl Iterator<Item = Fact> + Clone,
        improved: Improved<'_, 'a>,
    ) -> Result<Outcome> {
        let last = self.read(|state| state.begin_call());
        let outcome = self.write(|state| {
            state.model.facts(assumptions.clone())?;
            let goal = state.goal(task.objective())?;
            let (settings, stop) = (state.options.search, &mut state.stopper(last));
            let (search, (engine, model)) = state.search()?;
            search
                .start((engine, model), (task, goal), assumptions, &settings, stop)
                .map_err(|_| breakdown(engine))
        })?;
        self.pass_pauses(outcome, (Counts::default(), last), improved)
    }

    /// Reports each better solution and goes on, as [`State::resume`] does.
    fn pass_pauses(
        &mut self,
        mut outcome: Outcome,
        call: (Counts, u64),
        improved: Improved<'_, 'a>,
    ) -> Result<Outcome> {
        while outcome == Outcome::Feasible && self.read(|state| state.objective().is_some()) {
            if improved(self).is_break() {
                return Ok(Outcome::Stopped);
            }
            outcome = self.write(|state| state.resume(call))?;
        }
        Ok(outcome)
    }

    /// Sets facts that each later [`solve`](Self::solve) or optimisation tries first, in place of
    /// those set before. The solver must be sealed.
    ///
    /// They may be partial or wrong, and no solution is lost. If they fix a solution in which the assumptions hold,
    /// that is the first one found. An optimisation that is in progress tries them too, soon after it is resumed.
    pub fn set_hint(&mut self, facts: impl IntoIterator<Item = Fact, IntoIter: Clone>) -> Result {
        self.write(|state| {
            let facts = facts.into_iter();
            state.model.facts(facts.clone())?;
            let Sealed { engine, search, .. } = state.sealed_mut()?;
            search.hint.set(&engine.store, facts);
            Ok(())
        })
    }

    /// Looks for a solution in which the assumptions hold, and returns `Feasible`, `Infeasible` or `Stopped`.
    ///
    /// Each search starts at level 0, ends any search in progress, and leaves the model as it was. If a
    /// reserve runs out, the search ends with that error; its best solution and bound stay readable.
    pub fn solve(&mut self, assumptions: impl IntoIterator<Item = Fact, IntoIter: Clone>) -> Result<Outcome> {
        self.search(Task::Find, assumptions.into_iter(), &mut go_on)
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
        let is_listing = |sealed: &Sealed| sealed.search.can_resume() && sealed.search.task() == Task::Find;
        let error = ErrorKind::WrongPhase
            .because("the next solution needs a search that solve began and that has not ended");
        error.unless(self.read(|state| state.sealed().map(is_listing))?)?;
        self.resume()
    }

    /// Counts the solutions into the statistic `solutions`, and returns `Feasible`, `Infeasible` or
    /// `Stopped`. None is kept.
    pub fn count(&mut self, assumptions: impl IntoIterator<Item = Fact, IntoIter: Clone>) -> Result<Outcome> {
        self.search(Task::Count, assumptions.into_iter(), &mut go_on)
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
        self.search(Task::Optimize(Objective::least(objective)), assumptions.into_iter(), &mut improved)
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
        self.search(Task::Optimize(Objective::greatest(objective)), assumptions.into_iter(), &mut improved)
    }

    /// Goes on with a search that was stopped, exactly where it was, with a new budget.
    pub fn resume(&mut self) -> Result<Outcome> {
        self.resume_with(go_on)
    }

    /// [`resume`](Self::resume), with the callback of [`minimize_with`](Self::minimize_with). Other searches do not
    /// call it.
    pub fn resume_with(&mut self, mut improved: impl FnMut(&Self) -> ControlFlow<()>) -> Result<Outcome> {
        if let Some(result) = self.write(|state| state.resume_tour()) {
            return result;
        }
        let call = self.read(|state| {
            let search = &state.sealed()?.search;
            ErrorKind::WrongPhase.because("there is no search to resume").unless(search.can_resume())?;
            Ok::<_, Error>((search.counts, state.begin_call()))
        })?;
        let outcome = self.write(|state| state.resume(call))?;
        self.pass_pauses(outcome, call, &mut improved)
    }

    /// Whether the latest search has a solution to read. When an enumeration has ended, its last one stays.
    pub fn has_solution(&self) -> bool {
        self.read(|state| match (state.timetable, &state.tour) {
            (Some(timetable), _) => timetable.best.is_some(),
            (_, Some(tour)) => tour.length().is_some(),
            _ => state.solution().is_ok(),
        })
    }

    /// Whether a literal is true in the solution.
    pub fn is_true(&self, literal: Literal) -> Result<bool> {
        self.read(|state| {
            state.model.literal(literal)?;
            Ok(state.solution()?.holds(literal))
        })
    }

    /// The value of an integer in the solution.
    pub fn value(&self, integer: Integer) -> Result<i64> {
        self.read(|state| {
            state.model.integer(integer)?;
            Ok(state.solution()?.value(integer))
        })
    }

    /// The arcs that the solution chooses, in rising order.
    pub fn chosen_arcs(&self, graph: Graph) -> Result<impl Iterator<Item = u32> + Clone> {
        let (graph, holds) =
            self.read(|state| Ok::<_, Error>((state.model.graph(graph)?.var, state.solution()?.literals())))?;
        Ok((0..graph.arcs).filter(move |&arc| holds(graph.arc(arc))))
    }

    /// What the latest [`minimize`](Self::minimize) has proved: no solution has an objective below this.
    /// After a [`timetable`](Self::timetable), the same for its hours, and after a [`tour`](Self::tour) for its length.
    /// `None` after other searches, and when there is no solution.
    pub fn lower_bound(&self) -> Option<i64> {
        self.read(|state| match (state.timetable, &state.tour) {
            (Some(timetable), _) => timetable.bound.map(i64::from),
            (_, Some(tour)) => Some(tour.bound()),
            _ => state.proved(false),
        })
    }

    /// What the latest [`maximize`](Self::maximize) has proved: no solution has an objective above this. `None` after
    /// other searches, and when there is no solution.
    pub fn upper_bound(&self) -> Option<i64> {
        self.read(|state| state.proved(true))
    }
}
