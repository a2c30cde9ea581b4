//! A quantity that grows by each arc's amount: along a path or a route, or from a root down a tree.
//!
//! Each arc is kept bounds consistent with the two quantities at its ends, in O(degree) for a change.
//! With no negative amount, two passes add what follows from the whole graph. Sound.

mod earliest;
mod fleet;

use super::sweep;
use super::sweep::Sweep;
use crate::arena::Carver;
use crate::engine::{Addend, Change, Delivery, Installer, Propagator, Subject, Tier, Why, on};
use crate::graph::Link;
use crate::store::{Fact, Integer, Step, Store, View};
use crate::structure::domain::weakest_above;
use crate::structure::{Accumulate, Growth};

impl<'a> Accumulate<'a> {
    pub fn install_propagators(&self, into: &mut Installer<'_, 'a>) {
        into.add(Tier::Cheap, *self)
            .watch_graph(&self.graph, on::ARC_CHOSEN, Delivery::Notify)
            .watch_each(self.subjects(), Delivery::Notify)
            .bound_changes(sweep::bound_changes(&self.graph))
            .scratch(|carver| Sweep::new(carver, &self.graph));
        earliest::install(into, *self);
        fleet::install(into, *self);
    }

    fn subjects(&self) -> impl Iterator<Item = Subject> + use<'a> {
        self.quantities.iter().map(|&quantity| Subject::Integer(quantity))
    }

    /// The arcs to the nodes after `node`, and those from the nodes before it.
    fn rows(&self, node: u32) -> [&'a [Link]; 2] {
        let rows = [self.graph.leaving(node), self.graph.entering(node)];
        if self.walk.is_some() { rows } else { [rows[1], rows[0]] }
    }

    /// Whether an arc between these carries the quantity. A loop does not, nor one back to the depot.
    fn carries(&self, before: u32, after: u32) -> bool {
        before != after && self.walk.is_none_or(|walk| walk.shared_depot() != Some(after))
    }

    /// The node before an arc, and the one after it.
    fn ends(&self, arc: u32) -> [u32; 2] {
        let [tail, head] = self.graph.ends(arc);
        if self.walk.is_some() { [tail, head] } else { [head, tail] }
    }

    fn revise(&self, store: &mut Store, arc: u32) -> Step {
        let (literal, [before, after]) = (self.graph.arc(arc), self.ends(arc));
        store.work += 1;
        if store.is_false(literal) || !self.carries(before, after) {
            return Ok(());
        }
        let (amount, [low, high], [next_low, next_high]) =
            (self.amount(arc), self.bounds(store, before), self.bounds(store, after));
        store.cause.payload = arc;
        let exact = self.growth == Growth::Exact;
        let is_same = self.quantities[before as usize] == self.quantities[after as usize];
        let passes_itself = is_same && (amount > 0 || exact && amount < 0);
        if passes_itself || low + amount > next_high || exact && high + amount < next_low {
            return store.set(!literal);
        }
        if store.is_true(literal) {
            let [before, after] = [before, after].map(|node| self.quantities[node as usize]);
            store.set_min(after, next_low.max(low + amount) as i64)?;
            store.set_max(before, high.min(next_high - amount) as i64)?;
            if exact {
                store.set_max(after, next_high.min(high + amount) as i64)?;
                store.set_min(before, low.max(next_low - amount) as i64)?;
            }
        }
        Ok(())
    }
}

/// Cites why `first + gap <= second` cannot hold.
fn cite_gap(why: &Why, [first, second]: [Integer; 2], gap: i128) -> Option<()> {
    if first == second {
        return (gap > 0).then_some(());
    }
    // On the complements, so that it is the deadline that is used in full if it is free.
    let max = why.max(second);
    let [max, min] =
        weakest_above(why, Fact::AtMost(second, max), [!max, !why.min(first)], gap)?.map(|it| !it);
    why.cite_all([Fact::AtLeast(first, min), Fact::AtMost(second, max)]);
    Some(())
}

impl Propagator for Accumulate<'_> {
    fn notify(&mut self, store: &mut Store, change: Change) -> Step<bool> {
        match change {
            _ if sweep::is_due(store, &self.graph) => return Ok(true),
            Change::Arc { arc, .. } => self.revise(store, arc)?,
            Change::Bound { tag, .. } if change.is_current(store, self.quantities[tag as usize]) => {
                self.rows(tag).into_iter().flatten().try_for_each(|link| self.revise(store, link.arc))?;
            }
            _ => {}
        }
        Ok(false)
    }

    fn propagate(&mut self, store: &mut Store, scratch: &mut Carver) -> Step {
        let mut sweep = Sweep::new(scratch, &self.graph);
        let order = sweep.order(store, &self.graph, |node| self.rows(node));
        let mut links =
            order.iter().chain(order.iter().rev()).chain(order).flat_map(|&node| self.rows(node)[0]);
        links.try_for_each(|link| {
            store.stop.poll(1)?;
            self.revise(store, link.arc)
        })
    }

    fn explain(&self, why: &mut Why, _: &mut Carver) -> Option<()> {
        let (arc, amount) = (why.payload, self.amount(why.payload));
        let [before, after] = self.ends(arc).map(|node| self.quantities[node as usize]);
        why.cite_any([self.graph.arc(arc)])?;
        cite_gap(why, [before, after], amount)
            .or_else(|| (self.growth == Growth::Exact).then(|| cite_gap(why, [after, before], -amount))?)
    }

    fn inequality(&self, why: &Why, _: &mut Carver, sign: i64, term: Addend) -> Option<i128> {
        let [before, after] = self.ends(why.payload).map(|node| self.quantities[node as usize]);
        (sign > 0 || self.growth == Growth::Exact).then(|| why.cite(self.graph.arc(why.payload)))?;
        term(before, sign);
        term(after, -sign);
        Some(-i128::from(sign) * self.amount(why.payload))
    }
}
