//! Each Boolean of a whole is true when that of any part is, and no more parts than its capacity are.
//!
//! It ties a network to the paths in it, and an edge to its two directions. Arc consistent. O(1) for
//! a change, and O(parts) when that decides them. 8 bytes a Boolean of the whole.

use crate::arena::Carver;
use crate::engine::{Change, Delivery, Installer, Propagator, Subject, Tier, Why, on};
use crate::propagators::common::once;
use crate::store::{GraphVar, Literal, Run, Step, Store, View, each};
use crate::structure::{Constraint, Graphs};

/// The capacities of a whole that limits no part.
pub const UNLIMITED: &[u32] = &[u32::MAX];

#[derive(Clone, Copy)]
pub struct Sharing<'a> {
    pub whole: Run,
    /// The first of `runs` consecutive runs of one length, which hold the parts one after another.
    pub first: Run,
    pub runs: u32,
    /// One for each Boolean of the whole, or one for all.
    pub capacities: &'a [u32],
}

impl<'a> Constraint<'a> for Sharing<'a> {
    fn install(&self, _: Graphs<'_, 'a>, into: &mut Installer<'_, 'a>) {
        let Self { whole, first, runs, .. } = *self;
        let Some(parts) = (runs * first.len).checked_div(whole.len) else { return };
        let counts = into.carver.filled(whole.len as usize, Count { chosen: 0, possible: parts });
        into.add(Tier::Cheap, SharingPropagator { sharing: *self, parts, counts });
        into.watch(Subject::Arcs(whole), 0, on::ARCS, Delivery::Notify);
        for index in 0..runs {
            let tag = whole.len + index * first.len;
            into.watch(Subject::Arcs(first.later(index)), tag, on::ARCS, Delivery::Notify);
        }
    }
}

/// An edge is chosen when one of its directions is: arc `e` from tail to head, or arc `edges + e` back.
pub struct Orientation<'a> {
    pub edges: Run,
    pub directed: GraphVar<'a>,
}

impl<'a> Constraint<'a> for Orientation<'a> {
    fn install(&self, graphs: Graphs<'_, 'a>, into: &mut Installer<'_, 'a>) {
        Sharing { whole: self.edges, first: self.directed.arc_runs[0], runs: 1, capacities: &[1] }
            .install(graphs, into);
        once::install(into, self.directed, |store, graph| {
            let mut backwards = graph.loops().iter().filter(|link| link.arc >= graph.arcs / 2);
            backwards.try_for_each(|link| store.set(!graph.arc(link.arc)))
        });
    }
}

#[derive(Clone, Copy)]
struct Count {
    chosen: u32,
    possible: u32,
}

struct SharingPropagator<'a> {
    sharing: Sharing<'a>,
    parts: u32,
    counts: &'a mut [Count],
}

impl SharingPropagator<'_> {
    /// Takes a change in, with `sign` 1, or back, with -1. Returns the index that it concerns, and whether
    /// it leaves less room for the parts.
    fn count(&mut self, change: Change, sign: i32) -> Option<(u32, bool)> {
        let Change::Arc { arc, chosen } = change else { return None };
        let (len, is_part) = (self.sharing.whole.len, arc >= self.sharing.whole.len);
        let count = &mut self.counts[(arc % len) as usize];
        if is_part && chosen {
            count.chosen = count.chosen.wrapping_add_signed(sign);
        } else if is_part {
            count.possible = count.possible.wrapping_add_signed(-sign);
        }
        Some((arc % len, chosen == is_part))
    }

    fn parts(&self, index: u32) -> impl Iterator<Item = Literal> + Clone {
        let Sharing { whole, first, .. } = self.sharing;
        (0..self.parts).map(move |part| first.literal(part * whole.len + index))
    }

    fn check(&self, store: &mut Store, index: u32, less_room: bool) -> Step {
        let Sharing { whole, capacities, .. } = self.sharing;
        store.cause.payload = index;
        let (Count { chosen, possible }, literal) = (self.counts[index as usize], whole.literal(index));
        let capacity = each(capacities, index);
        if chosen > capacity {
            return store.fail();
        }
        if chosen > 0 {
            store.set(literal)?;
        }
        if possible.min(capacity) == 0 {
            store.set(!literal)?;
        }
        let parts = self.parts(index);
        if less_room && (chosen == capacity || store.is_false(literal)) {
            parts.for_each(|part| store.set_if_open(!part));
        } else if !less_room && (chosen, possible) == (0, 1) && store.is_true(literal) {
            parts.for_each(|part| store.set_if_open(part));
        }
        Ok(())
    }
}

impl Propagator for SharingPropagator<'_> {
    fn notify(&mut self, store: &mut Store, change: Change) -> Step<bool> {
        self.count(change, 1)
            .map_or(Ok(()), |(index, less_room)| self.check(store, index, less_room))
            .map(|()| false)
    }

    fn undo(&mut self, change: Change) {
        self.count(change, -1);
    }

    fn propagate(&mut self, store: &mut Store, _: &mut Carver) -> Step {
        (0..self.sharing.whole.len).try_for_each(|index| self.check(store, index, true))
    }

    fn explain(&self, why: &mut Why, _: &mut Carver) -> Option<()> {
        let (whole, parts) = (self.sharing.whole.literal(why.payload), self.parts(why.payload));
        let capacity = each(self.sharing.capacities, why.payload) as usize;
        let chosen = parts.clone().filter(|&part| why.is_true(part));
        if why.is_false(whole) && why.cite_any(parts.clone()).is_some() {
            why.cite(!whole);
        } else if chosen.clone().count() > capacity {
            let free = chosen.clone().filter(|&part| why.is_free(part)).count();
            why.cite_all(chosen.filter(|&part| !why.is_free(part)).take((capacity + 1).saturating_sub(free)));
        } else {
            why.cite_any([whole])?;
            return parts.filter(|_| capacity > 0).try_for_each(|part| why.cite_any([!part]));
        }
        Some(())
    }
}
