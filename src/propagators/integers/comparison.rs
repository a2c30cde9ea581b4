//! Two integers stand in a relation: always, or for each arc of a graph exactly when it is chosen.
//!
//! Arc consistent for each pair, on bounds and on the values that have literals. A change of an integer costs O(1) for
//! each of its arcs, or O(d) where d values are compared for equality.

use crate::arena::Carver;
use crate::engine::{Addend, Change, Delivery, Installer, Propagator, Subject, Tier, Why, on};
use crate::store::{GraphVar, Halt, Integer, Step, Store, View};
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

/// A relation between two integers, which may be the same.
#[derive(Clone, Copy)]
pub struct Comparison<'a> {
    pub left: Domain<'a>,
    pub relation: Relation,
    pub right: Domain<'a>,
}

impl Comparison<'_> {
    fn negated(self) -> Self {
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

    fn can_hold(self, store: &mut Store) -> bool {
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
    fn inequality(self, sign: i64, term: Addend) -> Option<i128> {
        let limit = match (self.relation, sign > 0) {
            (Relation::Equal, _) | (Relation::AtMost, true) | (Relation::AtLeast, false) => 0,
            (Relation::Less, true) | (Relation::Greater, false) => -1,
            _ => return None,
        };
        term(self.left.integer, sign);
        term(self.right.integer, -sign);
        Some(limit)
    }

    fn enforce(self, store: &mut Store) -> Step {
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
        self.left.watch(into, Delivery::Repeat);
        self.right.watch(into, Delivery::Repeat);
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

/// Each node stands for an integer, and an arc is chosen when that of its tail has the relation to that of its head.
#[derive(Clone, Copy)]
pub struct ComparedEnds<'a> {
    pub graph: GraphVar<'a>,
    pub integers: &'a [Domain<'a>],
    pub relation: Relation,
}

impl<'a> Constraint<'a> for ComparedEnds<'a> {
    fn install(&self, _: Graphs<'_, 'a>, into: &mut Installer<'_, 'a>) {
        into.add(Tier::Cheap, Reviser { ends: *self, narrowings: 0 }).watch_graph(
            &self.graph,
            on::ARCS,
            Delivery::Notify,
        );
        into.bound_changes(self.graph.arcs as usize);
        for (node, domain) in (0..).zip(self.integers) {
            into.watch(Subject::Integer(domain.integer), node, 0, Delivery::Notify);
            for &(_, literal) in domain.values {
                into.watch(Subject::Literal(literal), node, 0, Delivery::Notify);
            }
        }
    }
}

impl ComparedEnds<'_> {
    /// What holds when an arc is chosen.
    fn comparison(&self, arc: u32) -> Comparison<'_> {
        let [left, right] = self.graph.ends(arc).map(|end| self.integers[end as usize]);
        Comparison { left, relation: self.relation, right }
    }

    /// What holds of an arc that is decided, which is cited.
    fn decided(&self, why: &Why, arc: u32) -> Option<Comparison<'_>> {
        let chosen = why.citing(|| why.value(self.graph.arc(arc)))?;
        Some(if chosen { self.comparison(arc) } else { self.comparison(arc).negated() })
    }

    fn revise(&self, store: &mut Store, arc: u32) -> Step {
        store.cause.payload = arc;
        let (chosen, arc) = (self.comparison(arc), self.graph.arc(arc));
        store.work += 2;
        match store.value(arc) {
            Some(true) => chosen.enforce(store),
            Some(false) => chosen.negated().enforce(store),
            None if !chosen.can_hold(store) => store.set(!arc),
            None if !chosen.negated().can_hold(store) => store.set(arc),
            None => Ok(()),
        }
    }
}

/// The arcs at one node that take long to revise.
const HUB: usize = 1 << 14;

/// Change by change, a bound crosses a chain of n inequalities in n waves. A sweep each way takes it there at once.
struct Reviser<'a> {
    ends: ComparedEnds<'a>,
    /// The changes of bounds since the last sweep. Once they outnumber the arcs, the next is due.
    narrowings: u32,
}

impl Propagator for Reviser<'_> {
    fn notify(&mut self, store: &mut Store, change: Change) -> Step<bool> {
        let ends = &self.ends;
        if self.narrowings > ends.graph.arcs {
            return Ok(true);
        }
        let integer = |node: u32| ends.integers[node as usize].integer;
        let has_holes = matches!(ends.relation, Relation::Equal | Relation::NotEqual);
        let node = match change {
            Change::Arc { arc, .. } => return ends.revise(store, arc).map(|()| false),
            Change::Bound { tag, .. } if change.is_current(store, integer(tag)) => {
                self.narrowings += u32::from(!has_holes);
                tag
            }
            // The change of a bound speaks for all the values that a fixed integer loses.
            Change::Literal { tag, holds: false } if has_holes && !store.is_fixed(integer(tag)) => tag,
            _ => return Ok(false),
        };
        // A sweep costs little more than this, and can be stopped.
        if ends.graph.leaving(node).len().max(ends.graph.entering(node).len())
            > HUB.max(ends.graph.arcs as usize / 4)
        {
            return Ok(true);
        }
        ends.graph.incident(node).try_for_each(|link| ends.revise(store, link.arc)).map(|()| false)
    }

    fn propagate(&mut self, store: &mut Store, _: &mut Carver) -> Step {
        let arcs = 0..self.ends.graph.arcs;
        let step = arcs.clone().chain(arcs.rev()).try_for_each(|arc| {
            store.stop.poll(2)?;
            self.ends.revise(store, arc)
        });
        if step != Err(Halt::Stopped) {
            self.narrowings = 0;
        }
        step
    }

    /// The arc of the payload is decided, and its ends compare the other way.
    fn explain(&self, why: &mut Why, _: &mut Carver) -> Option<()> {
        self.ends.decided(why, why.payload)?.refute(why)
    }

    fn inequality(&self, why: &Why, _: &mut Carver, sign: i64, term: Addend) -> Option<i128> {
        self.ends.decided(why, why.payload)?.inequality(sign, term)
    }

    fn any_different(&self, why: &Why, node: u32, test: &mut dyn FnMut(Integer) -> bool) -> bool {
        let ComparedEnds { graph, integers, relation } = self.ends;
        let differs = |arc| if relation == Relation::Equal { !graph.arc(arc) } else { graph.arc(arc) };
        matches!(relation, Relation::Equal | Relation::NotEqual)
            && graph.incident(node).any(|link| {
                why.is_true(differs(link.arc))
                    && test(integers[link.node as usize].integer)
                    && why.cite_any([differs(link.arc)]).is_some()
            })
    }
}
