//! The caller's own filters and branching rules.
//!
//! They reach the store only through a [`Scope`], which checks each access. A filter thus reads only what it watches,
//! which is all that the fallback reason needs.

mod scope;

pub use scope::{Halted, Scope};

use crate::arena::Carver;
use crate::engine::{Branch, Brancher, Context, Delivery, Installer, Propagator, Subject, Tier, Why, on};
use crate::store::{Fact, Integer, Literal, Run, Step, Store};
use crate::structure::{Constraint, Graphs};
use scope::Access;

/// A constraint of the caller's, for [`Solver::custom_filter`](crate::Solver::custom_filter).
///
/// What it deduces must follow from its constraint and the domains that it reads in that call. It is not told of
/// pops, so it keeps nothing about domains between calls.
pub trait CustomFilter: Sync {
    /// Narrows the domains. It runs once at the start and after changes to what it watches, its own included, at every
    /// effort. Once all that it watches is decided, it must fail unless the constraint holds.
    ///
    /// Returning [`Halted::Conflict`] is the same as [`Scope::fail`] with the tag 0.
    fn propagate(&self, scope: &mut Scope) -> Result<(), Halted>;

    /// Cites facts that, with the constraint, imply `fact`, or for a [`fail`](Scope::fail) cannot all hold. The scope
    /// shows the domains as they were just before, and `tag` is what was given then.
    ///
    /// After any error, as by default, the reason is all that was known of what the filter watches. That the cited
    /// facts suffice is not checked.
    fn explain(&self, scope: &mut Scope, fact: Option<Fact>, tag: u32) -> Result<(), Halted> {
        let _ = (scope, fact, tag);
        Err(Halted::Error)
    }
}

impl<F: CustomFilter + ?Sized> CustomFilter for &F {
    fn propagate(&self, scope: &mut Scope) -> Result<(), Halted> {
        (**self).propagate(scope)
    }

    fn explain(&self, scope: &mut Scope, fact: Option<Fact>, tag: u32) -> Result<(), Halted> {
        (**self).explain(scope, fact, tag)
    }
}

/// Each list is sorted, and the literals are positive.
#[derive(Clone, Copy, Default)]
pub struct Watched<'a> {
    pub literals: &'a [Literal],
    pub integers: &'a [Integer],
    pub runs: &'a [Run],
}

impl Watched<'_> {
    fn covers(&self, fact: Fact) -> bool {
        match fact {
            Fact::Literal(literal) => {
                let after = self.runs.partition_point(|run| run.first <= literal.boolean());
                self.runs[..after].last().is_some_and(|run| run.index_of(literal).is_some())
                    || self.literals.binary_search(&Literal::new(literal.boolean(), true)).is_ok()
            }
            Fact::AtLeast(integer, _) | Fact::AtMost(integer, _) => {
                self.integers.binary_search(&integer).is_ok()
            }
        }
    }
}

/// The most that the size query allows for a caller's filter or rule.
pub type Callbacks = [usize; 4];

#[derive(Clone, Copy)]
pub struct Custom<'a, F> {
    pub filter: F,
    pub watched: Watched<'a>,
}

impl<'a, F: CustomFilter + Copy + Send + 'a> Constraint<'a> for Custom<'a, F> {
    fn install(&self, _: Graphs<'_, 'a>, into: &mut Installer<'_, 'a>) {
        let Watched { literals, integers, runs } = self.watched;
        let alone = literals.iter().copied().map(Subject::Literal);
        let subjects = alone.chain(integers.iter().copied().map(Subject::Integer));
        into.add(Tier::Cheap, *self).watch_each(subjects, Delivery::Repeat);
        // A watch that only wakes need not tell nodes from arcs.
        runs.iter().for_each(|&run| _ = into.watch(Subject::Arcs(run), 0, on::ARCS, Delivery::Repeat));
    }
}

impl<F: CustomFilter + Send> Propagator for Custom<'_, F> {
    fn propagate(&mut self, store: &mut Store, _: &mut Carver) -> Step {
        let covers = |fact| self.watched.covers(fact);
        let mut scope = Scope::new(Access::Propagate(store), &covers);
        let result = match self.filter.propagate(&mut scope) {
            Err(Halted::Conflict) => scope.fail(0),
            result => result,
        };
        scope.close(result).book(store)
    }

    fn explain(&self, why: &mut Why, _: &mut Carver) -> Option<()> {
        // The caller argues forwards, from what held, so nothing is supposed.
        let fact = why.suppose_nothing().and_then(Fact::negated);
        let covers = |fact| self.watched.covers(fact);
        let mut scope = Scope::new(Access::Explain(why), &covers);
        let result = self.filter.explain(&mut scope, fact, why.payload);
        scope.close(result).result.ok()
    }
}

#[derive(Clone, Copy)]
pub struct Branching<R>(pub R);

pub trait Rule: Fn(&Scope) -> Result<Option<Fact>, Halted> + Copy + Send + Sync {}

impl<R: Fn(&Scope) -> Result<Option<Fact>, Halted> + Copy + Send + Sync> Rule for R {}

impl<'a, R: Rule + 'a> Constraint<'a> for Branching<R> {
    fn install(&self, _: Graphs<'_, 'a>, into: &mut Installer<'_, 'a>) {
        _ = if into.uses.rule_leads { into.leading_brancher(*self) } else { into.brancher(*self) };
    }
}

impl<R: Rule> Brancher for Branching<R> {
    fn decides_integers(&self) -> bool {
        true
    }

    fn decide(&mut self, store: &mut Store, _: &mut Context) -> Option<Branch> {
        let exists = |fact| match fact {
            Fact::Literal(literal) => literal.boolean() < store.booleans(),
            Fact::AtLeast(integer, _) | Fact::AtMost(integer, _) => integer.0 < store.integers(),
        };
        let scope = Scope::new(Access::Branch(store), &exists);
        let result = (self.0)(&scope);
        if let Ok(Some(fact)) = result
            && scope.admit(Some(fact)).is_ok()
            && (store.holds(fact) || store.refutes(fact))
        {
            scope.halt(Halted::Error, "a branching rule named a fact that is decided");
        }
        scope
            .close(result)
            .book(store)
            .map_or_else(|halt| Some(Branch::Halted(halt)), |fact| fact.map(Branch::On))
    }
}
