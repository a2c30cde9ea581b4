//! Each node stands for an integer, and an arc is chosen exactly when that of its tail has a relation to that of its head.
//!
//! Arc consistent for each arc. A change of an integer costs a [`Comparison`] for each of its arcs.

use super::comparison::{Comparison, Relation};
use crate::arena::Carver;
use crate::engine::{Addend, Change, Delivery, Installer, Propagator, Subject, Tier, Why, on};
use crate::store::{GraphVar, Halt, Integer, Step, Store, View};
use crate::structure::domain::Domain;
use crate::structure::{Constraint, Graphs};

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
            into.watch(Subject::Integer(domain.integer), node, on::BOUNDS, Delivery::Notify);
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
        let sees_holes = ends.relation.sees_holes();
        let node = match change {
            Change::Arc { arc, .. } => return ends.revise(store, arc).map(|()| false),
            Change::Bound { tag, .. } if change.is_current(store, integer(tag)) => {
                self.narrowings += u32::from(!sees_holes);
                tag
            }
            // The change of a bound speaks for all the values that a fixed integer loses.
            Change::Literal { tag, holds: false } if sees_holes && !store.is_fixed(integer(tag)) => tag,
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
        relation.sees_holes()
            && graph.incident(node).any(|link| {
                why.is_true(differs(link.arc))
                    && test(integers[link.node as usize].integer)
                    && why.cite_any([differs(link.arc)]).is_some()
            })
    }
}
