//! What a sum or a count is held to, and the reasons why a count misses that.

use crate::engine::{Delivery, Installer, Subject, Why};
use crate::store::{Event, GraphVar, Integer, Step, Store, View};

#[derive(Clone, Copy)]
pub enum Total {
    Between(i64, i64),
    Equal(Integer),
}

/// The count of a shape that has one component or none.
pub const AT_MOST_ONE: Total = Total::Between(0, 1);

impl Total {
    pub fn range(self, store: &impl View) -> (i64, i64) {
        match self {
            Self::Between(low, high) => (low, high),
            Self::Equal(total) => (store.min(total), store.max(total)),
        }
    }

    /// The same for a sum, which may pass 64 bits. The ends of that range stand for no limit.
    pub fn limits(self, store: &impl View) -> [Option<i64>; 2] {
        let ((low, high), is_exact) = (self.range(store), matches!(self, Self::Equal(_)));
        [(is_exact || low > i64::MIN).then_some(low), (is_exact || high < i64::MAX).then_some(high)]
    }

    /// The integer to take off a sum, if there is one, and the limits on what is left.
    pub fn as_row(self) -> (Option<Integer>, [Option<i64>; 2]) {
        match self {
            Self::Between(low, high) => {
                (None, [(low > i64::MIN).then_some(low), (high < i64::MAX).then_some(high)])
            }
            Self::Equal(total) => (Some(total), [Some(0); 2]),
        }
    }

    /// Has the latest propagator hear of the changes of a count of `graph`.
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

    pub fn is_moved_by(self, event: Event) -> bool {
        matches!((self, event), (Self::Equal(total), Event::Bound { new, .. }) if total == new.integer())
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

/// Clamps a range of counts, which is not below 0, to 32 bits.
pub fn narrowed((low, high): (i64, i64)) -> (u32, u32) {
    let clamp = |count: i64| count.clamp(0, u32::MAX.into()) as u32;
    (clamp(low), clamp(high))
}
