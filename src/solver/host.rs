//! The driver for a host solver, which makes the decisions itself.

use super::error::{Error, ErrorKind, Result};
use super::seal::Sealed;
use super::{Solver, State};
use crate::engine::{Branch, Effort, Engine, Progress, Request};
use crate::search::Outcome;
use crate::store::{Fact, Halt, Integer, Literal, Past};

pub(super) const FULL_RESERVE: Error = ErrorKind::OutOfMemory.because(
    "out of memory: give the solver more, or before sealing raise reserve.levels or reserve.bound_changes",
);

/// The error for an engine that cannot go on, though it has no conflict.
pub(super) fn breakdown(engine: &Engine) -> Error {
    engine.store.misuse.map_or(FULL_RESERVE, |text| ErrorKind::BadArgument.because(text))
}

impl State<'_> {
    /// The variables as the host sees them: a search in progress does not show.
    fn visible(&self) -> Option<Past<'_>> {
        let Sealed { engine, search, .. } = self.sealed.as_ref()?;
        Some(engine.store.before(if search.is_active() {
            engine.store.root_len()
        } else {
            engine.store.now()
        }))
    }

    pub(super) fn propagate(&mut self, effort: Effort, last: u64) -> Result<Outcome> {
        let (stop, engine) = (&mut self.stopper(last), self.sealed_mut()?.hand_over());
        match engine.propagate(effort, stop) {
            Ok(Progress::Fixpoint) => Ok(Outcome::Consistent),
            Ok(Progress::Stopped) | Err(Halt::Stopped) => Ok(Outcome::Stopped),
            Err(Halt::Conflict) => Ok(Outcome::Infeasible),
            Err(Halt::OutOfMemory) => Err(breakdown(engine)),
        }
    }

    fn suggest(&mut self) -> Result<Option<Literal>> {
        let outcome = self.propagate(Effort::Cheap, self.begin_call())?;
        let Sealed { engine, search, .. } = self.sealed_mut()?;
        if outcome != Outcome::Consistent || !engine.store.has_open_booleans() {
            return Ok(None);
        }
        match search.portfolio.branch(engine, Request::default(), false, 0) {
            Ok(Some(Branch::On(Fact::Literal(literal)))) => Ok(Some(literal)),
            _ => Ok(None),
        }
    }

    fn explain(&mut self, fact: Fact, traces: bool, premise: &mut dyn FnMut(Fact)) -> Result {
        self.model.facts([fact].into_iter())?;
        let holds = self.visible().is_none_or(|visible| visible.holds(fact));
        ErrorKind::BadArgument.because("the fact to explain does not hold").unless(holds)?;
        let sealed = self.sealed_mut()?;
        sealed.hand_over();
        sealed.engine.explain(fact, traces.then_some(&mut sealed.adopted), premise);
        Ok(())
    }

    fn explain_conflict(&mut self, traces: bool, premise: &mut dyn FnMut(Fact)) -> Result {
        let Sealed { engine, search, adopted, .. } = self.sealed_mut()?;
        let in_conflict = engine.halt() == Some(Halt::Conflict) && !search.is_active();
        ErrorKind::WrongPhase.because("there is no conflict to explain").unless(in_conflict)?;
        engine.explain_conflict(traces.then_some(adopted), premise);
        Ok(())
    }
}

impl Solver<'_> {
    /// Whether a literal is true, false or (`None`) open at the current level.
    pub fn state(&self, literal: Literal) -> Result<Option<bool>> {
        self.read(|state| {
            state.model.literal(literal)?;
            let is_true = |literal| state.visible().is_some_and(|visible| visible.is_true(literal));
            Ok(if is_true(literal) { Some(true) } else { is_true(!literal).then_some(false) })
        })
    }

    /// The least and the greatest value of an integer at the current level.
    pub fn bounds(&self, integer: Integer) -> Result<(i64, i64)> {
        self.read(|state| {
            let record = state.model.integer(integer)?;
            Ok(state.visible().map_or((record.min, record.max), |visible| visible.bounds(integer)))
        })
    }

    /// The number of levels that the host has pushed and not popped.
    pub fn level(&self) -> u32 {
        self.read(|state| state.level())
    }

    /// Opens a level. What is assigned or deduced from here on is undone when it is popped.
    ///
    /// This call, like those below, ends a search in progress. Its solution stays readable.
    pub fn push(&mut self) -> Result {
        let full = ErrorKind::OutOfMemory.because(
            "no room for another level: give the solver more memory, or before sealing raise reserve.levels",
        );
        self.write(|state| state.sealed_mut()?.hand_over().push().map_err(|_| full))
    }

    /// Undoes all levels above `level`, and a conflict that arose in them.
    pub fn pop_to(&mut self, level: u32) -> Result {
        self.write(|state| {
            state.sealed()?;
            ErrorKind::BadArgument.because("no such level").at(level).unless(level <= state.level())?;
            let sealed = state.sealed_mut()?;
            sealed.hand_over();
            sealed.engine.pop_to(level, |undone| sealed.adopted.forget(undone));
            Ok(())
        })
    }

    /// Makes facts hold at the current level. At level 0 that is for good.
    ///
    /// A fact that is false is a conflict, which [`propagate`](Self::propagate) reports. So is a full reserve.
    pub fn assign(&mut self, facts: impl IntoIterator<Item = Fact, IntoIter: Clone>) -> Result {
        self.write(|state| {
            let facts = facts.into_iter();
            state.model.facts(facts.clone())?;
            let sealed = state.sealed_mut()?;
            let is_for_good = sealed.hand_over().level() == 0 && facts.clone().next().is_some();
            for fact in facts {
                sealed.adopted.note(fact, &sealed.engine.store);
                sealed.engine.assign(fact);
            }
            state.model.has_late_facts |= is_for_good;
            Ok(())
        })
    }

    /// Deduces what follows from the facts so far, and returns `Consistent`, `Infeasible` or `Stopped`.
    ///
    /// After `Stopped`, call it again to go on. After `Infeasible`, or the error that a reserve is full,
    /// it answers the same until the level where that happened is popped.
    ///
    /// ```
    /// use secateur::{Direction, Effort, Fact, Outcome, Solver};
    ///
    /// let mut solver = Solver::with_allocator(&std::alloc::System, usize::MAX);
    /// let triangle = solver.graph(Direction::Undirected, 3, &[0, 1, 2], &[1, 2, 0])?;
    /// solver.spanning_tree(triangle)?;
    /// solver.seal()?;
    /// let (first, second) = (solver.arc(triangle, 0)?, solver.arc(triangle, 1)?);
    ///
    /// // Without the first edge, the others are needed.
    /// solver.push()?;
    /// solver.assign([Fact::from(!first)])?;
    /// assert_eq!(solver.propagate(Effort::Full)?, Outcome::Consistent);
    /// assert!(solver.deductions()?.any(|fact| fact == second.into()));
    ///
    /// let mut reason = Vec::new();
    /// solver.explain(second.into(), |fact| reason.push(fact))?;
    /// assert_eq!(reason, [Fact::from(!first)]);
    ///
    /// solver.pop_to(0)?;
    /// assert_eq!(solver.state(second)?, None);
    /// # Ok::<(), secateur::Error>(())
    /// ```
    pub fn propagate(&mut self, effort: Effort) -> Result<Outcome> {
        self.write(|state| state.propagate(effort, state.begin_call()))
    }

    /// The deductions that have not been read, in the order made. Each is given once while it stands.
    /// The host's own assignments are not among them. A bound may be skipped for a later, tighter one.
    pub fn deductions(&mut self) -> Result<impl Iterator<Item = Fact>> {
        self.write(|state| state.sealed_mut().map(|sealed| _ = sealed.hand_over()))?;
        Ok(core::iter::from_fn(|| self.write(|state| state.sealed.as_mut()?.engine.store.read())))
    }

    /// An open literal that the constraints' own branching would try next. This propagates cheaply first, and gives none after
    /// a conflict or a stop, or if they have no preference among the literals.
    pub fn suggest(&mut self) -> Result<Option<Literal>> {
        self.write(|state| state.suggest())
    }

    /// Gives the reason for a fact that holds: facts that held before it and, with the model, imply it.
    ///
    /// Facts of level 0 are left out, so one of those has an empty reason. A fact that the host
    /// assigned has that assignment as its reason.
    pub fn explain(&mut self, fact: Fact, mut premise: impl FnMut(Fact)) -> Result {
        self.write(|state| state.explain(fact, false, &mut premise))
    }

    /// The same in the host's own assignments alone: each deduction in the reason is replaced by its own reason.
    ///
    /// A deduced literal counts as the host's once the host has assigned it too, before its next `push`. So a host that takes
    /// the deductions over in their order gets the nearest reason among the literals that it has.
    pub fn trace(&mut self, fact: Fact, mut premise: impl FnMut(Fact)) -> Result {
        self.write(|state| state.explain(fact, true, &mut premise))
    }

    /// Gives the reason for the conflict that [`propagate`](Self::propagate) found: facts that, with the
    /// model, cannot all hold. Each holds or was just assigned. Facts of level 0 are left out.
    pub fn explain_conflict(&mut self, mut premise: impl FnMut(Fact)) -> Result {
        self.write(|state| state.explain_conflict(false, &mut premise))
    }

    /// The same in the host's own assignments alone, as for [`trace`](Self::trace).
    pub fn trace_conflict(&mut self, mut premise: impl FnMut(Fact)) -> Result {
        self.write(|state| state.explain_conflict(true, &mut premise))
    }
}
