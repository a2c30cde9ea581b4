//! The caller's own filters and branching rules.
//!
//! They reach the store only through a [`Scope`], which checks each access. A filter thus reads only what it watches,
//! which is all that the fallback reason needs. Misuse halts like a full reserve, so it never becomes an answer.

use core::cell::Cell;

use super::{Constraint, Graphs};
use crate::arena::Carver;
use crate::engine::{Delivery, Filter, Hint, Installer, Request, Subject, Tier, Why, on};
use crate::store::{Fact, Halt, Integer, Literal, Run, Step, Store, View};

/// Why a callback cannot go on. It passes this up with `?`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Halted {
    /// The constraint cannot hold.
    Conflict,
    /// The reserve of bound changes is full.
    OutOfMemory,
    /// The callback has broken a rule, or gives up.
    Error,
}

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

/// A store of any lifetime.
trait Deduce: View {
    /// Without a fact, it fails.
    fn deduce(&mut self, fact: Option<Fact>, tag: u32) -> Step;
}

impl Deduce for Store<'_> {
    fn deduce(&mut self, fact: Option<Fact>, tag: u32) -> Step {
        self.cause.payload = tag;
        match fact {
            Some(fact) => self.assert(fact),
            None => self.fail(),
        }
    }
}

/// A request for a reason, of any lifetime.
trait Cite: View {
    /// Returns whether the fact held.
    fn cite_if_held(&self, fact: Fact) -> bool;
}

impl Cite for Why<'_> {
    fn cite_if_held(&self, fact: Fact) -> bool {
        self.cite_any([fact]).is_some()
    }
}

enum Access<'s> {
    Propagate(&'s mut dyn Deduce),
    Explain(&'s dyn Cite),
    Branch(&'s dyn View),
}

/// What a callback sees of the variables: a filter those that it watches, and a branching rule all.
///
/// After one call has given an error, all later ones give the same, and it counts even if the callback drops it.
pub struct Scope<'s> {
    access: Access<'s>,
    covers: &'s dyn Fn(Fact) -> bool,
    /// The first error, and for misuse its text.
    halted: Cell<Option<(Halted, &'static str)>>,
    calls: Cell<u64>,
}

impl<'s> Scope<'s> {
    fn new(access: Access<'s>, covers: &'s dyn Fn(Fact) -> bool) -> Self {
        Self { access, covers, halted: Cell::new(None), calls: Cell::new(0) }
    }

    /// Keeps the first error, and returns it.
    fn halt(&self, halted: Halted, text: &'static str) -> Halted {
        let first = self.halted.get().unwrap_or((halted, text));
        self.halted.set(Some(first));
        first.0
    }

    fn admit(&self, fact: Option<Fact>) -> Result<&dyn View, Halted> {
        self.calls.set(self.calls.get() + 1);
        if self.halted.get().is_some() || !fact.is_none_or(self.covers) {
            return Err(self.halt(Halted::Error, "a callback used a variable that is not in its scope"));
        }
        Ok(match &self.access {
            Access::Propagate(store) => &**store,
            Access::Explain(why) => *why,
            Access::Branch(store) => *store,
        })
    }

    /// Whether a literal is true, false or (`None`) open.
    pub fn state(&self, literal: Literal) -> Result<Option<bool>, Halted> {
        self.admit(Some(literal.into())).map(|view| view.value(literal))
    }

    /// The least and the greatest value of an integer.
    pub fn bounds(&self, integer: Integer) -> Result<(i64, i64), Halted> {
        self.admit(Some(Fact::AtLeast(integer, 0))).map(|view| (view.min(integer), view.max(integer)))
    }

    fn conclude(&mut self, fact: Option<Fact>, tag: u32) -> Result<(), Halted> {
        self.admit(fact)?;
        let Access::Propagate(store) = &mut self.access else {
            return Err(self.halt(Halted::Error, "a callback deduced outside propagation"));
        };
        let step = store.deduce(fact, tag);
        step.map_err(|halt| {
            self.halt(if halt == Halt::Conflict { Halted::Conflict } else { Halted::OutOfMemory }, "")
        })
    }

    /// While propagating, makes a fact hold. One that is false is a conflict. `tag` comes back with the request for
    /// its reason.
    pub fn deduce(&mut self, fact: impl Into<Fact>, tag: u32) -> Result<(), Halted> {
        self.conclude(Some(fact.into()), tag)
    }

    /// While propagating, reports that the constraint cannot hold. The result is always an error.
    pub fn fail(&mut self, tag: u32) -> Result<(), Halted> {
        self.conclude(None, tag)
    }

    /// While explaining, adds a fact to the reason. It must hold in this scope.
    pub fn cite(&mut self, fact: impl Into<Fact>) -> Result<(), Halted> {
        let fact = fact.into();
        self.admit(Some(fact))?;
        match self.access {
            Access::Explain(why) if why.cite_if_held(fact) => Ok(()),
            _ => Err(self.halt(Halted::Error, "a callback cited a fact outside a reason")),
        }
    }

    /// Ends a callback that has returned `result`.
    fn close<T>(self, result: Result<T, Halted>) -> Closed<T> {
        let returned = result.map_err(|_| (Halted::Error, "a callback returned an error"));
        Closed { result: self.halted.get().map_or(returned, Err), work: self.calls.get() }
    }
}

struct Closed<T> {
    result: Result<T, (Halted, &'static str)>,
    work: u64,
}

impl<T> Closed<T> {
    fn book(self, store: &mut Store) -> Step<T> {
        store.work += self.work;
        self.result.map_err(|(halted, text)| {
            store.misuse = (halted == Halted::Error).then_some(text);
            if halted == Halted::Conflict { Halt::Conflict } else { Halt::OutOfMemory }
        })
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

impl<F: CustomFilter + Send> Filter for Custom<'_, F> {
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
        into.add(Tier::Cheap, *self).guides();
    }
}

impl<R: Rule> Filter for Branching<R> {
    fn look_ahead(&mut self, store: &mut Store, _: &mut Carver, _: &mut Request) -> Step<Option<Hint>> {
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
        Ok(scope.close(result).book(store)?.map(Hint::Try))
    }
}
