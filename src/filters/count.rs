//! A pass that bounds a count of a whole graph from one side, and prunes where that bound is tight.

use super::sum::Total;
use crate::arena::Carver;
use crate::engine::{Change, Delivery, Filter, Installer, Subject, Tier, Why};
use crate::store::{GraphVar, Step, Store};

/// The count of a shape that has one component or none.
pub const AT_MOST_ONE: Total = Total::Between(0, 1);

impl Total {
    /// Has the latest filter hear of the changes of a count of `graph`.
    pub fn watch(self, into: &mut Installer, graph: &GraphVar) {
        if let Self::Equal(count) = self {
            into.watch_each([Subject::Integer(count)], Delivery::Notify).bound_changes(graph.nodes as usize);
        }
    }

    /// The count is within its bounds already, so one is tight only once the count is fixed. A single strong component has
    /// a rule that needs no tight bound.
    pub fn may_be_tight(self, store: &Store) -> bool {
        let (low, high) = self.range(store);
        low == high || high == 1
    }

    /// Holds the count to `least` or more. Returns whether it can be no more.
    pub fn at_least(self, store: &mut Store, least: u32) -> Step<bool> {
        match self {
            Self::Equal(count) => store.set_min(count, least.into())?,
            Self::Between(_, high) if high < least.into() => store.fail()?,
            Self::Between(..) => {}
        }
        Ok(self.range(store).1 == least.into())
    }

    /// Holds the count to `most` or less. Returns whether it can be no less.
    pub fn at_most(self, store: &mut Store, most: u32) -> Step<bool> {
        match self {
            Self::Equal(count) => store.set_max(count, most.into())?,
            Self::Between(low, _) if low > most.into() => store.fail()?,
            Self::Between(..) => {}
        }
        Ok(self.range(store).0 == most.into())
    }

    /// Cites the upper limit, and returns the least count that is above it.
    pub fn cite_too_many(self, why: &Why) -> usize {
        if let Self::Equal(count) = self {
            why.cite_max(count);
        }
        self.range(why).1.saturating_add(1).clamp(0, u32::MAX.into()) as usize
    }

    /// Cites the lower limit, and returns how many of `all` must be lost for the count to be below it.
    pub fn cite_too_few(self, why: &Why, all: u32) -> usize {
        if let Self::Equal(count) = self {
            why.cite_min(count);
        }
        (i64::from(all) + 1).saturating_sub(self.range(why).0).clamp(0, u32::MAX.into()) as usize
    }
}

/// Cites the first `count` of some things, if there are so many.
pub fn cite_first<T>(things: impl Iterator<Item = T>, count: usize, cite: impl FnMut(T)) -> Option<()> {
    (things.take(count).map(cite).count() == count).then_some(())
}

struct Pass<F, E> {
    count: Total,
    run: F,
    explain: E,
}

impl<F, E> Filter for Pass<F, E>
where
    F: FnMut(&mut Store, &mut Carver) -> Step + Send,
    E: Fn(&mut Why, &mut Carver) -> Option<()> + Send,
{
    fn notify(&mut self, store: &mut Store, _: Change) -> Step<bool> {
        Ok(self.count.may_be_tight(store))
    }

    fn propagate(&mut self, store: &mut Store, scratch: &mut Carver) -> Step {
        store.cause.payload = store.now();
        (self.run)(store, scratch)
    }

    fn explain(&self, why: &mut Why, scratch: &mut Carver) -> Option<()> {
        (self.explain)(why, scratch)
    }
}

/// Has `run` follow the `kinds` of change, its own included. It also judges each full assignment. The
/// payload that `explain` finds is the place where the run began.
pub fn install<'a, 'i, 'j>(
    into: &'j mut Installer<'i, 'a>,
    graph: &GraphVar,
    (count, kinds): (Total, u8),
    run: impl FnMut(&mut Store, &mut Carver) -> Step + Send + 'a,
    explain: impl Fn(&mut Why, &mut Carver) -> Option<()> + Send + 'a,
) -> &'j mut Installer<'i, 'a> {
    into.add(Tier::Check, Pass { count, run, explain }).watch_graph(graph, kinds, Delivery::Repeat);
    count.watch(into, graph);
    into
}
