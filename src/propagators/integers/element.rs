//! An integer equals the entry of a table that an index picks.
//!
//! Arc consistent. O(n k log d) for n entries with k values each, where the integer has literals for d values.

use super::comparison::{Comparison, Relation};
use crate::arena::Carver;
use crate::engine::{Addend, Branch, Brancher, Change, Context, Delivery, Installer, Propagator, Tier, Why};
use crate::store::{Fact, Integer, Step, Store, View};
use crate::structure::domain::Domain;
use crate::structure::{Constraint, Graphs};

#[derive(Clone, Copy)]
pub struct Element<'a> {
    pub index: Domain<'a>,
    pub table: &'a [Domain<'a>],
    pub value: Domain<'a>,
}

impl<'a> Constraint<'a> for Element<'a> {
    fn install(&self, _: Graphs<'_, 'a>, into: &mut Installer<'_, 'a>) {
        into.add(Tier::Cheap, *self).scratch(|carver| self.offers(carver));
        [self.index, self.value].iter().for_each(|own| own.watch(into, 0, Delivery::Repeat));
        (0..).zip(self.table).for_each(|(place, entry)| entry.watch(into, place, Delivery::Tell));
        if self.index.values.is_empty() {
            into.brancher(FirstPlace(self.index.integer));
        }
    }
}

/// Decides an index without literals before any integer is split, since the entries may be far wider.
struct FirstPlace(Integer);

impl Brancher for FirstPlace {
    fn decide(&mut self, store: &mut Store, _: &mut Context) -> Option<Branch> {
        (!store.is_fixed(self.0)).then(|| Branch::On(Fact::AtMost(self.0, store.min(self.0))))
    }

    fn decides_integers(&self) -> bool {
        true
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

impl<'a> Element<'a> {
    /// For each value that has a literal, whether an entry offers it.
    fn offers<'s>(&self, carver: &mut Carver<'s>) -> &'s mut [bool] {
        carver.filled(self.value.values.len(), false)
    }

    fn picked(&self, place: i64) -> Option<Comparison<'a>> {
        let entry = self.table.get(usize::try_from(place).ok()?)?;
        Some(Comparison { left: *entry, relation: Relation::Equal, right: self.value })
    }

    /// Notes the values from `low` to `high` that an entry has. Returns how many are new.
    fn offer(
        &self,
        store: &mut Store,
        entry: &Domain,
        (low, high): (i64, i64),
        offers: &mut [bool],
    ) -> usize {
        let places = self.value.span(low, high);
        store.work += places.len() as u64 / 2;
        let own = self.value.values[places.clone()].iter().zip(&mut offers[places]);
        let new = own.filter(|(value, is_offered)| !**is_offered && entry.meets(store, value.0, value.0));
        new.map(|(_, is_offered)| *is_offered = true).count()
    }

    /// Whether an entry differs from the value by bounds that add nothing to a reason.
    fn is_freely_apart(&self, why: &Why, entry: Integer) -> bool {
        [[entry, self.value.integer], [self.value.integer, entry]].into_iter().any(|[upper, lower]| {
            let (min, max) = (why.min(upper), why.max(lower));
            min > max && why.is_free(Fact::AtLeast(upper, max + 1)) && why.is_free(Fact::AtMost(lower, max))
        })
    }
}

impl Propagator for Element<'_> {
    /// An entry matters only while the index can pick it.
    fn notify(&mut self, store: &mut Store, change: Change) -> Step<bool> {
        Ok(matches!(change, Change::Bound { tag, .. } if self.index.meets(store, tag.into(), tag.into())))
    }

    fn propagate(&mut self, store: &mut Store, scratch: &mut Carver) -> Step {
        let Self { index, table, value } = *self;
        store.confine(index.integer, 0, table.len() as i64 - 1)?;
        let (first, last) = (store.min(index.integer), store.max(index.integer));
        if let Some(picked) = self.picked(first).filter(|_| first == last) {
            return picked.enforce(store);
        }
        let (min, max) = (store.min(value.integer), store.max(value.integer));
        let (mut least, mut greatest, mut latest, offers) = (i64::MAX, i64::MIN, first, self.offers(scratch));
        let (within, mut wanted) = (value.span(min, max), 0);
        for place in within.clone() {
            offers[place] = store.is_false(value.values[place].1);
            wanted += usize::from(!offers[place]);
        }
        let listed = index.within(first, last).map(|(place, literal)| (place, Some(literal)));
        let plain = (first..=last).take_while(|_| index.values.is_empty()).map(|place| (place, None));
        store.work += ((last - first) as u64 + within.len() as u64) / 2;
        for (place, literal) in listed.chain(plain) {
            if literal.is_some_and(|literal| store.is_false(literal)) {
                continue;
            }
            store.stop.visit()?;
            let entry = &table[place as usize];
            match extremes(store, entry, min, max)
                .filter(|_| value.values.is_empty() || entry.overlaps(store, &value))
            {
                Some((low, high)) => {
                    (least, greatest, latest) = (least.min(low), greatest.max(high), place);
                    wanted -= if wanted > 0 { self.offer(store, entry, (low, high), offers) } else { 0 };
                }
                None => index.remove(store, place)?,
            }
        }
        if least > greatest {
            return store.fail();
        }
        store.set_max(index.integer, latest)?;
        store.hasten_min(value.integer, least)?;
        store.hasten_max(value.integer, greatest)?;
        value.rule_out(store, within.filter(|&place| !offers[place]))
    }

    /// Each entry that the index can pick differs from the value.
    fn explain(&self, why: &mut Why, _: &mut Carver) -> Option<()> {
        let index = &self.index;
        let differs = |place| self.picked(place).map_or(Some(()), |picked| picked.refute(why));
        if let Some(place) = index.cite_only_value(why) {
            return differs(place);
        }
        let (first, last) = why.citing(|| (why.min(index.integer), why.max(index.integer)));
        let places = first.max(0)..=last.min(self.table.len() as i64 - 1);
        places.filter(|&place| !self.is_freely_apart(why, self.table[place as usize].integer)).try_for_each(
            |place| index.cite_none_within(why, place, place).map(drop).or_else(|| differs(place)),
        )
    }

    fn inequality(&self, why: &Why, _: &mut Carver, sign: i64, term: Addend) -> Option<i128> {
        self.picked(self.index.cite_only_value(why)?)?.inequality(sign, term)
    }
}
