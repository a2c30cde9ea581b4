//! Posting the caller's own filters and branching rules.

use super::Solver;
use super::copy::{Copier, Record};
use super::error::{ErrorKind, Result};
use super::model::keep;
use super::size::sample::{INTEGER, On, Sample};
use crate::propagators::custom::{Branching, Callbacks, Custom, CustomFilter, Halted, Scope, Watched};
use crate::store::{Fact, Graph, Integer, Literal};
use crate::structure::Constraint;

/// A callback's state is the caller's, and a copy would share it.
macro_rules! not_copied {
    ($($record:ty),*) => {$(
        impl<'a, F> Record<'a> for $record where Self: Constraint<'a> {
            fn copy(&self, _: &mut Copier<'_>) -> Result {
                self.check_copy()
            }

            fn check_copy(&self) -> Result {
                Err(ErrorKind::BadArgument.because("callbacks cannot be copied: copy first, and add them to each solver"))
            }
        }
    )*};
}

not_copied!(Custom<'a, F>, Branching<F>);

const fn assert_small<T>() {
    assert!(
        size_of::<T>() <= size_of::<Callbacks>(),
        "a callback takes four words at most: pass a reference"
    );
}

impl<'a> Solver<'a> {
    /// Adds a constraint of the caller's, which watches some literals, integers, and all nodes and arcs of some
    /// graphs. It can read and narrow only these. `filter` is a value of at most four words, or a reference to one
    /// that is declared before the solver.
    ///
    /// If it breaks a rule of its [`Scope`] while propagating, the call that ran it ends with
    /// [`BadArgument`](crate::ErrorKind::BadArgument), as do later ones until that level is popped. At level 0 that is
    /// for good.
    ///
    /// ```
    /// use secateur::{CustomFilter, Fact, Halted, Integer, Outcome, Scope, Solver};
    ///
    /// #[derive(Clone, Copy)]
    /// struct Odd(Integer);
    ///
    /// impl CustomFilter for Odd {
    ///     fn propagate(&self, scope: &mut Scope) -> Result<(), Halted> {
    ///         let (min, max) = scope.bounds(self.0)?;
    ///         scope.deduce(Fact::AtLeast(self.0, min | 1), 0)?;
    ///         scope.deduce(Fact::AtMost(self.0, (max - 1) | 1), 0)
    ///     }
    /// }
    ///
    /// let mut solver = Solver::with_allocator(&std::alloc::System, usize::MAX);
    /// let x = solver.integer(0, 10)?;
    /// solver.custom_filter(Odd(x), [], [x], [])?;
    /// solver.seal()?;
    /// assert_eq!(solver.count([])?, Outcome::Feasible);
    /// assert_eq!(solver.statistic("solutions")?, 5);
    /// # Ok::<(), secateur::Error>(())
    /// ```
    pub fn custom_filter<F: CustomFilter + Copy + Send + 'a>(
        &mut self,
        filter: F,
        literals: impl IntoIterator<Item = Literal, IntoIter: Clone>,
        integers: impl IntoIterator<Item = Integer, IntoIter: Clone>,
        graphs: impl IntoIterator<Item = Graph, IntoIter: Clone>,
    ) -> Result {
        const { assert_small::<F>() };
        let (literals, integers, graphs) = (literals.into_iter(), integers.into_iter(), graphs.into_iter());
        self.0.write(|state, _| {
            state.build(|model, arena| {
                literals.clone().try_for_each(|literal| model.literal(literal))?;
                model.check_integers(integers.clone())?;
                graphs.clone().try_for_each(|graph| model.graph(graph).map(drop))?;
                let vars = graphs.map(|graph| model.graphs[graph.0 as usize].var);
                let runs = vars.flat_map(|var| var.node_runs.into_iter().chain(var.arc_runs));
                let runs = keep(arena, runs.filter(|run| run.len > 0))?;
                let literals = keep(arena, literals.map(|literal| Literal::new(literal.boolean(), true)))?;
                let integers = keep(arena, integers)?;
                runs.sort_unstable_by_key(|run| run.first);
                literals.sort_unstable();
                integers.sort_unstable();
                model.post(arena, Custom { filter, watched: Watched { literals, integers, runs } }).map(drop)
            })
        })
    }

    /// Adds a rule that the built-in search asks for its next decision while any variable is open. It names an open fact
    /// to try first, or with `None` leaves the choice. `rule` is a reference, or a value of at most four words.
    ///
    /// Post it last, to have it asked before every constraint. Hints and heuristics still come first. If it names a
    /// decided fact or returns an error, the search ends with [`BadArgument`](crate::ErrorKind::BadArgument).
    pub fn branching_rule<R>(&mut self, rule: R) -> Result
    where
        R: Fn(&Scope) -> core::result::Result<Option<Fact>, Halted> + Copy + Send + Sync + 'a,
    {
        const { assert_small::<R>() };
        self.0.write(|state, _| state.build(|model, arena| model.post(arena, Branching(rule)).map(drop)))
    }
}

/// Stands for the largest callback, and is never run.
#[derive(Clone, Copy, Default)]
struct Largest(#[expect(dead_code)] Callbacks);

impl CustomFilter for Largest {
    fn propagate(&self, _: &mut Scope) -> core::result::Result<(), Halted> {
        Ok(())
    }
}

pub const SAMPLES: &[Sample] = &[
    Sample(On::Graph, "custom_filter watched watched_graphs", |solver, a| {
        let graphs = a.integers("watched_graphs").map(|_| a.graph);
        solver.custom_filter(Largest::default(), a.literals("watched"), [INTEGER], graphs)
    }),
    Sample(On::Nothing, "branching_rule", |solver, _| {
        let largest = Largest::default();
        solver.branching_rule(move |_| {
            let _whole = &largest;
            Ok(None)
        })
    }),
];
