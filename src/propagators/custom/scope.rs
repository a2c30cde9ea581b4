//! A callback's access to the variables. Misuse halts like a full reserve, so it never becomes an answer.

use core::cell::Cell;

use crate::engine::Why;
use crate::store::{Fact, Halt, Integer, Literal, Step, Store, View};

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

/// A store of any lifetime.
pub trait Deduce: View {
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
pub trait Cite: View {
    /// Returns whether the fact held.
    fn cite_if_held(&self, fact: Fact) -> bool;
}

impl Cite for Why<'_> {
    fn cite_if_held(&self, fact: Fact) -> bool {
        self.cite_any([fact]).is_some()
    }
}

pub enum Access<'s> {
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
    pub(super) fn new(access: Access<'s>, covers: &'s dyn Fn(Fact) -> bool) -> Self {
        Self { access, covers, halted: Cell::new(None), calls: Cell::new(0) }
    }

    /// Keeps the first error, and returns it.
    pub(super) fn halt(&self, halted: Halted, text: &'static str) -> Halted {
        let first = self.halted.get().unwrap_or((halted, text));
        self.halted.set(Some(first));
        first.0
    }

    pub(super) fn admit(&self, fact: Option<Fact>) -> Result<&dyn View, Halted> {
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
    pub(super) fn close<T>(self, result: Result<T, Halted>) -> Closed<T> {
        let returned = result.map_err(|_| (Halted::Error, "a callback returned an error"));
        Closed { result: self.halted.get().map_or(returned, Err), work: self.calls.get() }
    }
}

pub struct Closed<T> {
    pub result: Result<T, (Halted, &'static str)>,
    work: u64,
}

impl<T> Closed<T> {
    pub fn book(self, store: &mut Store) -> Step<T> {
        store.work += self.work;
        self.result.map_err(|(halted, text)| {
            store.misuse = (halted == Halted::Error).then_some(text);
            if halted == Halted::Conflict { Halt::Conflict } else { Halt::OutOfMemory }
        })
    }
}
