//! An integer keeps only the values of the entries of a table that an index can still pick.
//!
//! This is implied by the description of `element`, and makes it arc consistent. O(n k log d) for n entries
//! with k values each, where the integer has literals for d values.

use crate::arena::Carver;
use crate::engine::{Delivery, Installer, Propagator, Tier, Why, on};
use crate::store::{GraphVar, Step, Store, View};
use crate::structure::domain::Domain;
use crate::structure::{Constraint, Graphs};

#[derive(Clone, Copy)]
pub struct Lookup<'a> {
    pub index: Domain<'a>,
    pub table: &'a [Domain<'a>],
    pub value: Domain<'a>,
    /// Arc i tells whether entry i equals the value.
    pub matches: GraphVar<'a>,
}

struct Supports<'a> {
    lookup: Lookup<'a>,
    /// For each value that has a literal, whether an entry offers it.
    is_offered: &'a mut [bool],
}

impl<'a> Constraint<'a> for Lookup<'a> {
    fn install(&self, _: Graphs<'_, 'a>, into: &mut Installer<'_, 'a>) {
        let is_offered = into.carver.filled(self.value.values.len(), false);
        into.add(Tier::Cheap, Supports { lookup: *self, is_offered }).watch_graph(
            &self.matches,
            on::ARC_REMOVED,
            Delivery::Repeat,
        );
        [self.index, self.value].iter().chain(self.table).for_each(|read| read.watch(into, Delivery::Repeat));
    }
}

/// The least and the greatest possible value from `low` to `high`.
fn extremes(store: &Store, domain: &Domain, low: i64, high: i64) -> Option<(i64, i64)> {
    let (low, high) = (low.max(store.min(domain.integer)), high.min(store.max(domain.integer)));
    if domain.values.is_empty() {
        return (low <= high).then_some((low, high));
    }
    let within = domain.values[domain.span(low, high)].iter();
    let mut possible = within.filter(|&&(_, literal)| !store.is_false(literal)).map(|&(value, _)| value);
    possible.next().map(|least| (least, possible.next_back().unwrap_or(least)))
}

impl Propagator for Supports<'_> {
    fn propagate(&mut self, store: &mut Store, _: &mut Carver) -> Step {
        let Lookup { index, table, value, matches } = self.lookup;
        let (min, max) = (store.min(value.integer), store.max(value.integer));
        let (mut least, mut greatest) = (i64::MAX, i64::MIN);
        self.is_offered.fill(false);
        store.work += (table.len() + value.values.len()) as u64;
        for (arc, entry) in (0..).zip(table) {
            if store.is_false(matches.arc(arc)) || !index.meets(store, arc.into(), arc.into()) {
                continue;
            }
            store.stop.visit()?;
            let Some((low, high)) = extremes(store, entry, min, max) else { continue };
            (least, greatest) = (least.min(low), greatest.max(high));
            let (all, own) = (value.span(low, high), &entry.values[entry.span(low, high)]);
            let mut offer = |place: usize| {
                let (offer, is_offered) = (value.values[place].0, &mut self.is_offered[place]);
                *is_offered = *is_offered || entry.meets(store, offer, offer);
            };
            let has_fewer = (1..all.len()).contains(&own.len());
            if has_fewer {
                own.iter().flat_map(|&(own, _)| value.span(own, own)).for_each(&mut offer);
            } else {
                all.clone().for_each(offer);
            }
            store.work += if has_fewer { own.len() } else { all.len() } as u64;
        }
        if least > greatest {
            return store.fail();
        }
        store.hasten_min(value.integer, least)?;
        store.hasten_max(value.integer, greatest)?;
        let mut lost = value.values.iter().zip(&*self.is_offered).filter(|(_, is_offered)| !**is_offered);
        lost.try_for_each(|(&(_, literal), _)| store.set(!literal))
    }

    /// Each entry that the index can pick differs from the value.
    fn explain(&self, why: &mut Why, _: &mut Carver) -> Option<()> {
        let Lookup { index, table, value, matches } = self.lookup;
        let picks = why.citing(|| why.min(index.integer)..=why.max(index.integer));
        let mut within = (0..).zip(table).filter(|&(arc, _)| picks.contains(&i64::from(arc)));
        within.try_for_each(|(arc, entry)| {
            why.cite_any([!matches.arc(arc)])
                .or_else(|| index.cite_none_within(why, arc.into(), arc.into()).map(drop))
                .or_else(|| value.cite_disjoint(why, entry))
        })
    }
}
