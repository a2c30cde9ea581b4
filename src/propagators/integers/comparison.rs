//! Two integers stand in a relation.
//!
//! Arc consistent, on bounds and on the values that have literals. O(1), or O(d) where d values are compared for equality.

use crate::arena::Carver;
use crate::engine::{Addend, Delivery, Installer, Propagator, Tier, Why};
use crate::store::{Step, Store};
use crate::structure::domain::{Domain, cite_above};
use crate::structure::{Constraint, Graphs};

/// How one integer compares with another.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Relation {
    /// =
    Equal,
    /// ≠
    NotEqual,
    /// ≤
    AtMost,
    /// ≥
    AtLeast,
    /// <
    Less,
    /// \>
    Greater,
}

impl Relation {
    /// An order needs no more than the bounds.
    #[inline]
    pub(super) fn sees_holes(self) -> bool {
        matches!(self, Self::Equal | Self::NotEqual)
    }
}

/// A relation between two integers, which may be the same.
#[derive(Clone, Copy)]
pub struct Comparison<'a> {
    pub left: Domain<'a>,
    pub relation: Relation,
    pub right: Domain<'a>,
}

impl Comparison<'_> {
    pub fn negated(self) -> Self {
        let relation = match self.relation {
            Relation::Equal => Relation::NotEqual,
            Relation::NotEqual => Relation::Equal,
            Relation::AtMost => Relation::Greater,
            Relation::Greater => Relation::AtMost,
            Relation::AtLeast => Relation::Less,
            Relation::Less => Relation::AtLeast,
        };
        Self { relation, ..self }
    }

    pub fn watch(self, into: &mut Installer) {
        for side in [self.left, self.right] {
            let values = if self.relation.sees_holes() { side.values } else { &[] };
            Domain { values, ..side }.watch(into, 0, Delivery::Repeat);
        }
    }

    pub fn can_hold(self, store: &mut Store) -> bool {
        let (left, right) = (self.left.integer, self.right.integer);
        match self.relation {
            relation if left == right => {
                matches!(relation, Relation::Equal | Relation::AtMost | Relation::AtLeast)
            }
            Relation::Equal => self.left.overlaps(store, &self.right),
            Relation::NotEqual => store.min(left) != store.max(right) || store.max(left) != store.min(right),
            Relation::AtMost => store.min(left) <= store.max(right),
            Relation::Less => store.min(left) < store.max(right),
            Relation::AtLeast => store.max(left) >= store.min(right),
            Relation::Greater => store.max(left) > store.min(right),
        }
    }

    /// Cites that it cannot hold, if it cannot.
    pub fn refute(self, why: &Why) -> Option<()> {
        let (small, large, gap) = match self.relation {
            relation if self.left.integer == self.right.integer => {
                return matches!(relation, Relation::NotEqual | Relation::Less | Relation::Greater)
                    .then_some(());
            }
            Relation::Equal => return self.left.cite_disjoint(why, &self.right),
            Relation::NotEqual => {
                return (self.left.cite_only_value(why)? == self.right.cite_only_value(why)?).then_some(());
            }
            Relation::AtMost => (self.left, self.right, 0),
            Relation::Less => (self.left, self.right, 1),
            Relation::AtLeast => (self.right, self.left, 0),
            Relation::Greater => (self.right, self.left, 1),
        };
        cite_above(why, [small.integer, large.integer], gap)
    }

    /// Gives the terms of `sign × (left - right)`, and returns the most that it is.
    pub fn inequality(self, sign: i64, term: Addend) -> Option<i128> {
        let limit = match (self.relation, sign > 0) {
            (Relation::Equal, _) | (Relation::AtMost, true) | (Relation::AtLeast, false) => 0,
            (Relation::Less, true) | (Relation::Greater, false) => -1,
            _ => return None,
        };
        term(self.left.integer, sign);
        term(self.right.integer, -sign);
        Some(limit)
    }

    pub fn enforce(self, store: &mut Store) -> Step {
        if !self.can_hold(store) {
            return store.fail();
        }
        let mut both_ways = [(self.left, self.right), (self.right, self.left)].into_iter();
        let (left, right) = (self.left.integer, self.right.integer);
        let (small, large, gap) = match self.relation {
            _ if left == right => return Ok(()),
            Relation::Equal => {
                return both_ways.try_for_each(|(this, other)| this.keep_within(store, &other));
            }
            Relation::NotEqual => {
                return both_ways.try_for_each(|(this, other)| {
                    if store.is_fixed(other.integer) {
                        this.remove(store, store.min(other.integer))
                    } else {
                        Ok(())
                    }
                });
            }
            Relation::AtMost => (left, right, 0),
            Relation::Less => (left, right, 1),
            Relation::AtLeast => (right, left, 0),
            Relation::Greater => (right, left, 1),
        };
        store.set_max(small, store.max(large) - gap)?;
        store.set_min(large, store.min(small) + gap)
    }
}

impl<'a> Constraint<'a> for Comparison<'a> {
    fn install(&self, _: Graphs<'_, 'a>, into: &mut Installer<'_, 'a>) {
        into.add(Tier::Cheap, *self);
        self.watch(into);
    }
}

impl Propagator for Comparison<'_> {
    fn propagate(&mut self, store: &mut Store, _: &mut Carver) -> Step {
        self.enforce(store)
    }

    fn explain(&self, why: &mut Why, _: &mut Carver) -> Option<()> {
        self.refute(why)
    }

    fn inequality(&self, _: &Why, _: &mut Carver, sign: i64, term: Addend) -> Option<i128> {
        Comparison::inequality(*self, sign, term)
    }
}
