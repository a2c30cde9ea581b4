//! What a propagator sees when it is asked for a reason.
//!
//! Every reason is a refutation. The propagator is shown the domains as they were just before its deduction, with the
//! opposite of that *supposed*. It finds a contradiction there, and cites the facts that it rests on. So one routine
//! explains a propagator's conflicts and all its deductions, and a reason is valid by its own proof, whatever was deduced.

use core::cell::Cell;

use crate::graph::NONE;
use crate::graph::stop::Stop;
use crate::store::{Cause, Fact, GraphVar, Integer, Literal, Past, Store, View};

pub struct Why<'w> {
    store: &'w Store<'w>,
    past: Past<'w>,
    /// The opposite of the deduction, or of the fact that a conflict refused. `None` for any other conflict.
    supposed: Option<Fact>,
    /// That if it is a literal, and two that follow from it.
    literals: [Literal; 3],
    /// What the propagator had put into `store.cause.payload`.
    pub payload: u32,
    /// A long explanation polls this, and gives up with `None`.
    pub stop: &'w Stop<'w>,
    is_citing: Cell<bool>,
    reads: Cell<u64>,
    /// Takes the position of each fact that is cited. Some come more than once.
    cited: &'w dyn Fn(u32),
}

impl<'w> Why<'w> {
    pub(super) fn new(
        store: &'w Store,
        position: u32,
        supposed: Option<Fact>,
        payload: u32,
        cited: &'w dyn Fn(u32),
        stop: &'w Stop,
    ) -> Self {
        let literal = if let Some(Fact::Literal(literal)) = supposed { literal } else { Literal(NONE) };
        let (past, literals) = (store.before(position), [literal; 3]);
        Self {
            store,
            past,
            supposed,
            literals,
            payload,
            stop,
            is_citing: Cell::new(false),
            reads: Cell::new(0),
            cited,
        }
    }

    /// The position on the trail of what is explained.
    pub fn position(&self) -> u32 {
        self.past.position()
    }

    /// The domains at an earlier position, with nothing supposed. All that held there can be cited.
    pub fn earlier(&self, position: u32) -> Past<'w> {
        self.store.before(position.min(self.position()))
    }

    /// The domains before the whole row of deductions that share this one's propagator and payload.
    pub fn before_row(&self) -> Past<'w> {
        let (store, position) = (self.store, self.position());
        let cause = if position < store.now() { store.entry(position).1 } else { store.conflict.cause };
        let row = (store.root_len()..position).rev().take_while(|&earlier| store.entry(earlier).1 == cause);
        store.before(row.last().unwrap_or(position))
    }

    /// Returns what was supposed, which from here on is not.
    pub fn suppose_nothing(&mut self) -> Option<Fact> {
        self.literals = [Literal(NONE); 3];
        self.supposed.take()
    }

    pub fn supposed(&self) -> Option<Fact> {
        self.supposed
    }

    pub fn supposed_literal(&self) -> Option<Literal> {
        if let Some(Fact::Literal(literal)) = self.supposed { Some(literal) } else { None }
    }

    /// The arc of `graph` that is supposed to be chosen, or removed.
    pub fn supposed_arc(&self, graph: &GraphVar, chosen: bool) -> Option<u32> {
        graph.arc_of(self.supposed_literal().filter(|literal| literal.is_positive() == chosen)?)
    }

    /// The same for a node.
    pub fn supposed_node(&self, graph: &GraphVar, chosen: bool) -> Option<u32> {
        graph.node_by(self.supposed_literal().filter(|literal| literal.is_positive() == chosen)?)
    }

    /// If an arc of `graph` is supposed to be chosen, supposes its ends too. Returns true if one of them is removed:
    /// that is cited, and is the whole reason.
    pub fn suppose_ends(&mut self, graph: &GraphVar) -> bool {
        let Some(arc) = self.supposed_arc(graph, true) else { return false };
        let ends = graph.ends(arc).map(|end| graph.node(end));
        let removed = ends.into_iter().find(|&end| self.is_false(end));
        match removed {
            Some(end) => self.cite(!end),
            None => self.literals[1..].copy_from_slice(&ends),
        }
        removed.is_some()
    }

    /// How many facts it has been asked about.
    pub(super) fn reads(&self) -> u64 {
        self.reads.get()
    }

    /// Counts work that is as much as being asked about so many.
    pub fn count(&self, reads: u64) {
        self.reads.update(|all| all + reads);
    }

    fn supposes_bound(&self, fact: Fact) -> bool {
        match (self.supposed, fact) {
            (Some(Fact::AtLeast(a, supposed)), Fact::AtLeast(b, min)) => a == b && supposed >= min,
            (Some(Fact::AtMost(a, supposed)), Fact::AtMost(b, max)) => a == b && supposed <= max,
            _ => false,
        }
    }

    /// Where a fact came to hold, if it does. That is `None` if it is supposed or holds at the root.
    #[inline(always)]
    fn source(&self, fact: Fact) -> Option<Option<u32>> {
        self.count(1);
        match fact {
            Fact::Literal(literal) if self.literals.contains(&literal) => Some(None),
            Fact::Literal(literal) => self.past.is_true(literal).then(|| self.store.position_of(fact)),
            _ => self.source_of_bound(fact),
        }
    }

    fn source_of_bound(&self, fact: Fact) -> Option<Option<u32>> {
        if self.supposes_bound(fact) {
            Some(None)
        } else {
            let source = self.store.holds(fact).then(|| self.store.position_of(fact))?;
            source.is_none_or(|position| position < self.position()).then_some(source)
        }
    }

    #[inline]
    pub fn holds(&self, fact: impl Into<Fact>) -> bool {
        self.source(fact.into()).is_some()
    }

    /// Whether a fact holds and adds nothing to a reason, since it is supposed or holds at the root.
    #[inline]
    pub fn is_free(&self, fact: impl Into<Fact>) -> bool {
        self.source(fact.into()) == Some(None)
    }

    /// Adds a fact that holds to the reason.
    #[inline]
    pub fn cite(&self, fact: impl Into<Fact>) {
        self.source(fact.into()).expect("a reason cites what held").into_iter().for_each(self.cited);
    }

    /// Cites the facts before a position that were given, from which all else up to there follows.
    pub fn cite_given(&self, end: u32) {
        let positions = (self.store.root_len()..end.min(self.position())).inspect(|_| self.count(1));
        positions.filter(|&position| self.store.entry(position).1 == Cause::GIVEN).for_each(self.cited);
    }

    pub fn cite_all<F: Into<Fact>>(&self, facts: impl IntoIterator<Item = F>) {
        facts.into_iter().for_each(|fact| self.cite(fact));
    }

    /// Cites one of some facts: one that is free, or else the first that holds. `None` if none does.
    pub fn cite_any<F: Into<Fact> + Copy>(&self, facts: impl IntoIterator<Item = F> + Clone) -> Option<()> {
        if !facts.clone().into_iter().any(|fact| self.is_free(fact)) {
            self.cite(facts.into_iter().find(|&fact| self.holds(fact))?);
        }
        Some(())
    }

    /// Cites a fact that adds `weight` to a contradiction, unless that has so much to `spare`.
    #[inline]
    pub fn cite_or_spare(&self, fact: impl Into<Fact>, weight: i128, spare: &mut i128) {
        let fact = fact.into();
        if weight > *spare {
            self.cite(fact);
        } else if !self.is_free(fact) {
            *spare -= weight;
        }
    }

    /// Cites the bound that gives a term of a sum its least value, weakened by as much as the contradiction has to `spare`.
    pub fn cite_term(&self, integer: Integer, weight: i128, spare: &mut i128) {
        let end = if weight > 0 { self.min(integer) } else { self.max(integer) };
        let bound = |end| if weight > 0 { Fact::AtLeast(integer, end) } else { Fact::AtMost(integer, end) };
        if !self.is_free(bound(end)) {
            let weaker = (i128::from(end) - *spare / weight).clamp(i64::MIN.into(), i64::MAX.into());
            *spare -= (i128::from(end) - weaker) * weight;
            self.cite(bound(weaker as i64));
        }
    }

    pub fn cite_min(&self, integer: Integer) {
        self.cite(Fact::AtLeast(integer, self.min(integer)));
    }

    pub fn cite_max(&self, integer: Integer) {
        self.cite(Fact::AtMost(integer, self.max(integer)));
    }

    /// Cites every decided literal and every bound that `read` looks at. So its result holds wherever the reason does.
    pub fn citing<T>(&self, read: impl FnOnce() -> T) -> T {
        let before = self.is_citing.replace(true);
        let result = read();
        self.is_citing.set(before);
        result
    }

    #[cold]
    fn read_literal(&self, literal: Literal) {
        self.cite_any([literal, !literal]);
    }

    fn read(&self, fact: Fact) {
        if self.is_citing.get() {
            self.cite(fact);
        }
    }
}

impl View for Why<'_> {
    #[inline]
    fn is_true(&self, literal: Literal) -> bool {
        if self.is_citing.get() {
            self.read_literal(literal);
        }
        self.holds(literal)
    }

    fn min(&self, integer: Integer) -> i64 {
        let min = match (self.past.bound(2 * integer.0).limit(), self.supposed) {
            (min, Some(Fact::AtLeast(subject, value))) if subject == integer => min.max(value),
            (min, _) => min,
        };
        self.read(Fact::AtLeast(integer, min));
        min
    }

    fn max(&self, integer: Integer) -> i64 {
        let max = match (self.past.bound(2 * integer.0 + 1).limit(), self.supposed) {
            (max, Some(Fact::AtMost(subject, value))) if subject == integer => max.min(value),
            (max, _) => max,
        };
        self.read(Fact::AtMost(integer, max));
        max
    }
}
