//! A weighted sum of literals and integers lies within limits, or equals an integer.
//!
//! Bounds consistent for each limit alone, when no variable stands twice. O(1) for a change, and
//! one sweep of the terms when the slack falls below the widest open one. No memory a term.

mod reason;
mod reified;
mod short;
mod terms;

pub use reified::ReifiedSum;
pub use terms::{Arcs, Leaving, Loops, Nodes};

use crate::arena::Carver;
use crate::engine::{Addend, Change, Delivery, Installer, Propagator, Subject, Tier, Why};
use crate::rows;
use crate::store::{Integer, Literal, Step, Store};
use crate::structure::total::Total;
use crate::structure::{Constraint, Equation, Graphs, Linear, Role, Weights};
use reason::raised;
use short::Short;
use terms::Terms;

impl<'a> Constraint<'a> for Linear<'a> {
    fn install(&self, _: Graphs<'_, 'a>, into: &mut Installer<'_, 'a>) {
        let sum = Sum::new(self.literals, self.integers, self.total);
        if sum.is_short() {
            sum.watch_short(into.add(Tier::Cheap, Short(sum)), false);
        } else {
            sum.watch(into.add(Tier::Cheap, sum));
        }
        let (total, limits) = self.total.as_row();
        let sum = rows::Sum {
            literals: self.literals,
            run: Default::default(),
            integers: self.integers,
            total,
            limits,
        };
        into.side_row(self.literals.len(), self.integers.len()).sum(sum);
    }

    fn as_equation(&self, _: Graphs<'_, 'a>, show: &mut dyn FnMut(&Equation)) {
        let Self { literals, integers, total, .. } = *self;
        show(&Equation { literals, run: Default::default(), integers, total });
    }

    fn role(&self) -> Role {
        Role::Own
    }
}

impl<'a> Constraint<'a> for Weights<'a> {
    fn install(&self, graphs: Graphs<'_, 'a>, into: &mut Installer<'_, 'a>) {
        install(into, Arcs(graphs(self.graph).var, self.of_arc.items()), &[], Total::Equal(self.total));
        let (run, (total, limits)) =
            ((graphs(self.graph).var.arc_runs[0], self.of_arc.items()), Total::Equal(self.total).as_row());
        into.side_row(0, 0).sum(rows::Sum { literals: &[], run, integers: &[], total, limits });
    }

    fn as_equation(&self, graphs: Graphs<'_, 'a>, show: &mut dyn FnMut(&Equation)) {
        let run = (graphs(self.graph).var.arc_runs[0], self.of_arc.items());
        show(&Equation { literals: &[], run, integers: &[], total: Total::Equal(self.total) });
    }

    fn role(&self) -> Role {
        Role::Own
    }
}

pub fn install<'a>(
    into: &mut Installer<'_, 'a>,
    terms: impl Terms + 'a,
    integers: &'a [(Integer, i64)],
    total: Total,
) {
    let sum = Sum::new(terms, integers, total);
    sum.watch(into.add(Tier::Cheap, sum));
}

type Listed<'a> = Sum<'a, &'a [(Literal, i64)]>;

#[derive(Clone, Copy)]
struct Sum<'a, T> {
    terms: T,
    integers: &'a [(Integer, i64)],
    total: Total,
    /// The least and the greatest sum that the domains allow.
    reach: [i128; 2],
    /// No open term spans more than these.
    widest_literal: u64,
    widest_integer: i128,
}

impl<'a, T: Terms> Sum<'a, T> {
    fn new(terms: T, integers: &'a [(Integer, i64)], total: Total) -> Self {
        Self { terms, integers, total, reach: [0; 2], widest_literal: u64::MAX, widest_integer: i128::MAX }
    }

    fn watch(&self, into: &mut Installer) {
        self.terms.watch(into);
        into.watch_each(
            self.integers.iter().map(|&(integer, _)| Subject::Integer(integer)),
            Delivery::Notify,
        );
        self.watch_total(into);
    }

    fn watch_total(&self, into: &mut Installer) {
        if let Total::Equal(total) = self.total {
            into.watch_each([Subject::Integer(total)], Delivery::Wake);
        }
        if !self.integers.is_empty() || matches!(self.total, Total::Equal(_)) {
            into.bound_changes(self.terms.most());
        }
    }

    /// Adds the integers' terms to the least and the greatest sum of the literals'.
    #[inline]
    fn with_integers(&self, store: &Store, [least, most]: [i64; 2]) -> [i128; 2] {
        self.integers.iter().fold([least.into(), most.into()], |[least, most], &(integer, weight)| {
            let (min, max) = (store.min(integer), store.max(integer));
            let (low, high) = if weight > 0 { (min, max) } else { (max, min) };
            [least + i128::from(weight) * i128::from(low), most + i128::from(weight) * i128::from(high)]
        })
    }

    /// The least and the greatest sum that both the domains and the limits allow, if any does.
    #[inline]
    fn range(&self, store: &Store) -> Option<[i128; 2]> {
        let ([least, greatest], [low, high]) = (self.reach, self.total.limits(store));
        let low = low.map_or(least, |low| least.max(low.into()));
        let high = high.map_or(greatest, |high| greatest.min(high.into()));
        (low <= high).then_some([low, high])
    }

    /// Which end of `reach` a change moves, and by how much.
    #[inline]
    fn shift(&self, change: Change) -> Option<(usize, i128)> {
        let shift = match change {
            Change::Bound { tag, old, new, .. } => {
                i128::from(self.integers[tag as usize].1) * (i128::from(new) - i128::from(old))
            }
            _ => {
                self.terms.decided(change).map(|(weight, holds)| if holds { weight } else { -weight })?.into()
            }
        };
        (shift != 0).then_some((usize::from(shift < 0), shift))
    }

    /// `rise` and `fall` are how far the sum may move from its least and its greatest value.
    fn fix_literals(&mut self, store: &mut Store, rise: i128, fall: i128) {
        let [rise, fall] = [rise, fall].map(|slack| u64::try_from(slack).unwrap_or(u64::MAX));
        if self.widest_literal <= rise.min(fall) || !store.has_open_booleans() {
            return;
        }
        let mut widest = 0;
        for (literal, weight) in self.terms.iter() {
            if store.is_open(literal) {
                let (raises, width) = (if weight > 0 { literal } else { !literal }, weight.unsigned_abs());
                widest = widest.max(width);
                if width > rise.min(fall) {
                    store.set_if_open(if width > rise { !raises } else { raises });
                }
            }
            store.work += 1;
        }
        // A literal fixed here may be popped before `notify` sees it, and then `undo` will not.
        if widest <= rise.min(fall) {
            self.widest_literal = widest;
        }
    }

    #[inline]
    fn narrow_integers(&mut self, store: &mut Store, rise: i128, fall: i128) -> Step {
        if self.widest_integer <= rise.min(fall) {
            return Ok(());
        }
        let mut widest = 0;
        store.work += self.integers.len() as u64;
        for &(integer, weight) in self.integers {
            let (min, max) = (i128::from(store.min(integer)), i128::from(store.max(integer)));
            let size = i128::from(weight).abs();
            let width = size * (max - min);
            let (up, down) = if weight > 0 { (rise, fall) } else { (fall, rise) };
            widest = widest.max(width);
            let steps = |slack: i128| if size == 1 { slack } else { slack / size };
            if width > up {
                store.set_max(integer, (min + steps(up)) as i64)?;
            }
            if width > down {
                store.set_min(integer, (max - steps(down)) as i64)?;
            }
        }
        if widest <= rise.min(fall) {
            self.widest_integer = widest;
        }
        Ok(())
    }
}

impl<T: Terms> Propagator for Sum<'_, T> {
    fn start(&mut self, store: &Store) {
        let (least, most, widest) =
            self.terms.iter().fold((0, 0, 0), |(least, most, widest), (_, weight)| {
                (least + weight.min(0), most + weight.max(0), weight.unsigned_abs().max(widest))
            });
        (self.reach, self.widest_literal) = (self.with_integers(store, [least, most]), widest);
    }

    #[inline]
    fn notify(&mut self, _: &mut Store, change: Change) -> Step<bool> {
        Ok(self.shift(change).map(|(end, shift)| self.reach[end] += shift).is_some())
    }

    /// The weights of one sum add up within 64 bits, so a batch touches the wide `reach` only once.
    fn notify_removed(&mut self, _: &mut Store, first: u32, arcs: &[u32]) -> Step<bool> {
        let lost = arcs
            .iter()
            .filter_map(|&arc| self.terms.decided(Change::Arc { arc: first + arc, chosen: false }));
        let [least, most] =
            lost.fold([0; 2], |[least, most], (weight, _)| [least + weight.min(0), most + weight.max(0)]);
        self.reach = [self.reach[0] - i128::from(least), self.reach[1] - i128::from(most)];
        Ok(least != most)
    }

    #[inline]
    fn undo(&mut self, change: Change) {
        let Some((end, shift)) = self.shift(change) else { return };
        self.reach[end] -= shift;
        match change {
            Change::Bound { .. } => self.widest_integer = i128::MAX,
            _ => self.widest_literal = self.widest_literal.max(shift.unsigned_abs() as u64),
        }
    }

    #[inline]
    fn propagate(&mut self, store: &mut Store, _: &mut Carver) -> Step {
        let [least, greatest] = self.reach;
        let Some([low, high]) = self.range(store) else { return store.fail() };
        if let Total::Equal(total) = self.total {
            store.confine(total, low as i64, high as i64)?;
        }
        self.fix_literals(store, high - least, greatest - low);
        self.narrow_integers(store, high - least, greatest - low)
    }

    fn rules(&self, store: &Store, show: &mut dyn FnMut(rows::Rule)) {
        let limits = self.total.limits(store);
        let limits = [0, 1].map(|end| {
            let helps = |&(integer, weight): &(Integer, i64)| {
                let bound = if (weight > 0) == (end == 0) { store.max(integer) } else { store.min(integer) };
                i128::from(weight) * i128::from(bound)
            };
            Some(i128::from(limits[end]?) - self.integers.iter().map(helps).sum::<i128>())
        });
        show(rows::Rule { terms: &|add| self.terms.iter().for_each(|it| add(it.0, it.1)), limits });
    }

    fn explain(&self, why: &mut Why, _: &mut Carver) -> Option<()> {
        self.refute(why, 1).or_else(|| self.refute(why, -1))
    }

    fn inequality(&self, why: &Why, _: &mut Carver, sign: i64, term: Addend) -> Option<i128> {
        let (integers, mut limit) = self.side(why, sign)?;
        // With one integer it closes no cycle, and its literals may be very many.
        integers.clone().nth(1)?;
        integers.for_each(|(integer, weight)| term(integer, weight));
        for (literal, weight) in self.terms.iter() {
            limit -= i128::from((sign * weight).min(0));
            if let Some((raises, width)) = raised(why, sign, (literal, weight)) {
                why.cite(raises);
                limit -= i128::from(width);
            }
        }
        Some(limit)
    }
}
