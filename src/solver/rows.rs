//! Rows and clauses for a host to take over: the model's simple rules, and the cuts that a point breaks.

use super::error::{Error, ErrorKind, Result};
use super::seal::Sealed;
use super::{Solver, State};
use crate::engine::{Effort, Engine};
use crate::rows::{HostRow as Row, Separation};
use crate::search::Outcome;
use crate::store::{Fact, Literal};

/// A linear program may leave a value so far outside its bounds.
const SLACK: f64 = 1e-3;

const NOT_RESERVED: Error =
    ErrorKind::WrongPhase.because("the model was sealed without the option reserve.separation");

impl<'a> State<'a> {
    /// Runs the cheap propagators at level 0. With `Infeasible`, it has shown a row that nothing keeps.
    fn settle_root(&mut self, show: &mut dyn FnMut(Row)) -> Result<Outcome> {
        self.at_root()?;
        let outcome = self.propagate(Effort::Cheap, self.begin_call())?;
        if outcome == Outcome::Infeasible {
            show(Row::at_least(1, &|_| {}));
        }
        Ok(outcome)
    }

    fn rules(&mut self, show: &mut dyn FnMut(Row)) -> Result {
        // Rules hold however far that has come.
        if self.settle_root(show)? == Outcome::Infeasible {
            return Ok(());
        }
        let engine = &self.sealed()?.engine;
        for literal in (0..engine.store.booleans()).map(|boolean| Literal::new(boolean, true)) {
            if let Some(is_true) = engine.store.value(literal) {
                Row::show_fixed(literal, is_true, show);
            }
        }
        engine.rules(&mut |rule| rule.show(&engine.store, show));
        Ok(())
    }

    fn separation(&mut self) -> Result<(&mut Separation<'a>, &mut Engine<'a>)> {
        let Sealed { separation, engine, .. } = self.at_root()?;
        Ok((separation.as_deref_mut().ok_or(NOT_RESERVED)?, engine))
    }

    /// Shows the core of the latest search as a row.
    fn deny_core(&mut self, show: &mut dyn FnMut(Row)) -> Result {
        let Sealed { separation, engine, search, .. } = self.sealed_mut()?;
        let core = |deny: &mut dyn FnMut(Literal)| {
            search.core(engine, &mut |fact| match fact {
                Fact::Literal(literal) => deny(literal),
                _ => unreachable!("only literals were assumed"),
            });
        };
        separation.as_mut().ok_or(NOT_RESERVED)?.deny(core, show);
        Ok(())
    }

    /// Gives no outcome for a whole point against which it has found nothing.
    fn separate(
        &mut self,
        point: impl Iterator<Item = (Literal, f64)> + Clone,
        most: usize,
        show: &mut dyn FnMut(Row),
    ) -> Result<Option<Outcome>> {
        let outside =
            ErrorKind::BadArgument.because("a value must be from 0 to 1, and is not for the literal");
        for (literal, value) in point.clone() {
            self.model.literal(literal)?;
            outside.at(literal.to_dimacs()).unless((-SLACK..=1.0 + SLACK).contains(&value))?;
        }
        ErrorKind::BadArgument.because("there must be room for a row at least").unless(most > 0)?;
        let (seed, (separation, engine)) = (self.options.search.seed, self.separation()?);
        let twice = ErrorKind::BadArgument.because("the point has two values for the literal");
        separation.load(&engine.store, point).map_err(|literal| twice.at(literal.to_dimacs()))?;

        match self.settle_root(show)? {
            Outcome::Infeasible => return Ok(Some(Outcome::Consistent)),
            Outcome::Stopped => return Ok(Some(Outcome::Stopped)),
            _ => {}
        }
        let (separation, engine) = self.separation()?;
        let shown = separation.separate(engine.store_and_scratch(), seed, most, show);
        Ok((shown > 0 || !separation.is_whole()).then_some(Outcome::Consistent))
    }
}

impl Solver<'_> {
    /// Shows the model's simple rules as rows: the literals that are decided, the degrees, that an arc needs its ends, and the
    /// sums. They hold in every solution, and are mostly not all of the model. Those of sections are left out.
    ///
    /// An integer is replaced by its bounds. This needs level 0, ends a search in progress, and propagates cheaply first.
    pub fn rules(&mut self, mut show: impl FnMut(Row)) -> Result {
        self.write(|state| state.rules(&mut show))
    }

    /// Writes the [`rules`](Self::rules) as clauses, with no new variable. `None` ends a clause.
    ///
    /// A limit is left out if it takes more than `most` clauses or 65,536, or has more than 64 literals and is not one clause.
    pub fn rule_clauses(&mut self, most: u32, mut write: impl FnMut(Option<Literal>)) -> Result {
        self.rules(|row| row.clauses(most, &mut write))
    }

    /// Shows rows that hold in every solution and that `point` breaks: `most` at most, the furthest from the point first.
    /// Returns `Consistent`, or `Stopped` without a row.
    ///
    /// The point gives literals a value from 0 to 1, and a row has no other literals than those. A whole-numbered point gets a
    /// row unless some solution agrees with it: where the separators find none, [`solve`](Self::solve) decides, and its core is
    /// the row. That replaces the last solution. A value within 0.0001 of 0 or 1 is whole. A point with fractions may break a row that is not found.
    ///
    /// It needs the option `reserve.separation` and level 0, ends a search in progress, and propagates cheaply first.
    ///
    /// ```
    /// use secateur::{Direction, Solver, Visit};
    ///
    /// let mut solver = Solver::with_allocator(&std::alloc::System, usize::MAX);
    /// solver.set_option("reserve.separation", 1)?;
    /// // Two triangles, and three edges between them.
    /// let (tails, heads) = ([0, 1, 2, 3, 4, 5, 0, 1, 2], [1, 2, 0, 4, 5, 3, 3, 4, 5]);
    /// let prism = solver.graph(Direction::Undirected, 6, &tails, &heads)?;
    /// solver.circuit(prism, Visit::All)?;
    /// solver.seal()?;
    ///
    /// let edges = (0..9).map(|edge| solver.arc(prism, edge)).collect::<Result<Vec<_>, _>>()?;
    /// let values = [0.9, 0.9, 0.9, 0.9, 0.9, 0.9, 0.2, 0.2, 0.2];
    /// let mut rows = Vec::new();
    /// solver.separate(edges.iter().copied().zip(values), 1, |row| {
    ///     let mut terms = Vec::new();
    ///     row.terms(|literal, weight| terms.push((literal, weight)));
    ///     terms.sort();
    ///     rows.push((terms, row.min));
    /// })?;
    /// assert_eq!(rows, [(vec![(edges[6], 1), (edges[7], 1), (edges[8], 1)], 2)]);
    /// # Ok::<(), secateur::Error>(())
    /// ```
    pub fn separate(
        &mut self,
        point: impl IntoIterator<Item = (Literal, f64), IntoIter: Clone>,
        most: usize,
        mut show: impl FnMut(Row),
    ) -> Result<Outcome> {
        let point = point.into_iter();
        if let Some(outcome) = self.write(|state| state.separate(point.clone(), most, &mut show))? {
            return Ok(outcome);
        }
        match self.solve(point.map(|(literal, value)| if value > 0.5 { literal } else { !literal }.into()))? {
            Outcome::Infeasible => {
                self.write(|state| state.deny_core(&mut show)).map(|()| Outcome::Consistent)
            }
            Outcome::Stopped => Ok(Outcome::Stopped),
            _ => Ok(Outcome::Consistent),
        }
    }
}
