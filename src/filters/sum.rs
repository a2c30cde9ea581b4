//! A weighted sum of literals and integers lies within limits, or equals an integer.
//!
//! Bounds consistent for each limit alone, when no variable stands twice. O(1) for a change, and
//! one sweep of the terms when the slack falls below the widest open one. No memory a term.

use super::posted::{Linear, Weights};
use super::total::Total;
use super::{Constraint, Graphs, each};
use crate::arena::Carver;
use crate::engine::{Change, Delivery, Filter, Installer, Subject, Tier, Why, on};
use crate::store::{Fact, GraphVar, Integer, Literal, Step, Store, View};

/// The literals of a sum, and their weights.
pub trait Terms: Send + Copy {
    /// No fewer than there are terms, judging by counts alone.
    fn most(&self) -> usize;
    fn iter(&self) -> impl Iterator<Item = (Literal, i64)>;
    /// The weight that a change decides, and whether it is now in the sum.
    fn decided(&self, change: Change) -> Option<(i64, bool)>;
    fn watch(&self, into: &mut Installer);
}

impl Terms for &[(Literal, i64)] {
    fn most(&self) -> usize {
        self.len()
    }

    fn iter(&self) -> impl Iterator<Item = (Literal, i64)> {
        <[_]>::iter(self).copied()
    }

    fn decided(&self, change: Change) -> Option<(i64, bool)> {
        if let Change::Literal { tag, holds } = change { Some((self[tag as usize].1, holds)) } else { None }
    }

    fn watch(&self, into: &mut Installer) {
        into.watch_each(Terms::iter(self).map(|(literal, _)| Subject::Literal(literal)), Delivery::Notify);
    }
}

/// The arcs of a graph, with a weight each or one for all.
#[derive(Clone, Copy)]
pub struct Arcs<'a>(pub GraphVar<'a>, pub &'a [i64]);

impl Terms for Arcs<'_> {
    fn most(&self) -> usize {
        self.0.arcs as usize
    }

    fn iter(&self) -> impl Iterator<Item = (Literal, i64)> {
        (0..self.0.arcs).map(|arc| (self.0.arc(arc), each(self.1, arc)))
    }

    fn decided(&self, change: Change) -> Option<(i64, bool)> {
        if let Change::Arc { arc, chosen } = change { Some((each(self.1, arc), chosen)) } else { None }
    }

    fn watch(&self, into: &mut Installer) {
        into.watch_graph(&self.0, on::ARCS, Delivery::Notify);
    }
}

/// The nodes of a graph, of weight 1.
#[derive(Clone, Copy)]
pub struct Nodes<'a>(pub GraphVar<'a>);

impl Terms for Nodes<'_> {
    fn most(&self) -> usize {
        self.0.nodes as usize
    }

    fn iter(&self) -> impl Iterator<Item = (Literal, i64)> {
        (0..self.0.nodes).map(|node| (self.0.node(node), 1))
    }

    fn decided(&self, change: Change) -> Option<(i64, bool)> {
        if let Change::Node { chosen, .. } = change { Some((1, chosen)) } else { None }
    }

    fn watch(&self, into: &mut Installer) {
        into.watch_graph(&self.0, on::NODES, Delivery::Notify);
    }
}

/// The loops of a graph, of weight 1.
#[derive(Clone, Copy)]
pub struct Loops<'a>(pub GraphVar<'a>);

impl Terms for Loops<'_> {
    fn most(&self) -> usize {
        self.0.nodes as usize
    }

    fn iter(&self) -> impl Iterator<Item = (Literal, i64)> {
        self.0.loops().iter().map(|link| (self.0.arc(link.arc), 1))
    }

    fn decided(&self, change: Change) -> Option<(i64, bool)> {
        let Change::Arc { arc, chosen } = change else { return None };
        let [tail, head] = self.0.ends(arc);
        (tail == head).then_some((1, chosen))
    }

    fn watch(&self, into: &mut Installer) {
        into.watch_graph(&self.0, on::ARCS, Delivery::Notify);
    }
}

/// The arcs out of one node, or its edges, of weight 1.
#[derive(Clone, Copy)]
pub struct Leaving<'a>(pub GraphVar<'a>, pub u32);

impl Terms for Leaving<'_> {
    fn most(&self) -> usize {
        self.0.arcs as usize
    }

    fn iter(&self) -> impl Iterator<Item = (Literal, i64)> {
        self.0.leaving(self.1).iter().map(|link| (self.0.arc(link.arc), 1))
    }

    fn decided(&self, change: Change) -> Option<(i64, bool)> {
        let Change::Arc { arc, chosen } = change else { return None };
        let [tail, head] = self.0.ends(arc);
        (tail == self.1 || head == self.1 && !self.0.directed).then_some((1, chosen))
    }

    fn watch(&self, into: &mut Installer) {
        into.watch_graph(&self.0, on::ARCS, Delivery::Notify);
    }
}

impl<'a> Constraint<'a> for Linear<'a> {
    fn install(&self, _: Graphs<'_, 'a>, into: &mut Installer<'_, 'a>) {
        install(into, self.literals, self.integers, self.total);
    }
}

impl<'a> Constraint<'a> for Weights<'a> {
    fn install(&self, graphs: Graphs<'_, 'a>, into: &mut Installer<'_, 'a>) {
        install(into, Arcs(graphs(self.graph).var, self.of_arc), &[], Total::Equal(self.total));
    }
}

pub fn install<'a>(
    into: &mut Installer<'_, 'a>,
    terms: impl Terms + 'a,
    integers: &'a [(Integer, i64)],
    total: Total,
) {
    into.add(
        Tier::Cheap,
        Sum { terms, integers, total, reach: [0; 2], widest_literal: u64::MAX, widest_integer: i128::MAX },
    );
    terms.watch(into);
    into.watch_each(integers.iter().map(|&(integer, _)| Subject::Integer(integer)), Delivery::Notify);
    if let Total::Equal(total) = total {
        into.watch_each([Subject::Integer(total)], Delivery::Wake);
    }
    if !integers.is_empty() || matches!(total, Total::Equal(_)) {
        into.bound_changes(terms.most());
    }
}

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

impl<T: Terms> Sum<'_, T> {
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
            if width > up {
                store.set_max(integer, (min + up / size) as i64)?;
            }
            if width > down {
                store.set_min(integer, (max - down / size) as i64)?;
            }
        }
        if widest <= rise.min(fall) {
            self.widest_integer = widest;
        }
        Ok(())
    }
}

impl<T: Terms> Sum<'_, T> {
    /// Cites why the sum times `sign` is above its limit, if it is. Light terms are left out as far as that holds.
    fn refute(&self, why: &Why, sign: i128) -> Option<()> {
        let (total, limit) = match self.total {
            Total::Between(low, high) => (None, sign * i128::from(if sign > 0 { high } else { low })),
            Total::Equal(total) => (Some((total, -1)), 0),
        };
        let integers = || {
            self.integers.iter().copied().chain(total).map(|(integer, weight)| {
                let weight = sign * i128::from(weight);
                (integer, weight, if weight > 0 { why.min(integer) } else { why.max(integer) })
            })
        };
        let (mut spare, mut widest) = (-limit - 1, 0);
        let raised = |(literal, weight): (Literal, i64)| {
            let raises = if sign * i128::from(weight) > 0 { literal } else { !literal };
            why.is_true(raises).then_some((raises, weight.unsigned_abs()))
        };
        for term in self.terms.iter() {
            let width = raised(term).map_or(0, |raised| raised.1);
            (spare, widest) =
                (spare + (sign * i128::from(term.1)).min(0) + i128::from(width), widest.max(width));
        }
        spare += integers().map(|(_, weight, end)| weight * i128::from(end)).sum::<i128>();
        (spare >= 0).then_some(())?;
        let light = if spare > 0 { widest / 4 } else { 0 };
        for widths in [1..=light, light + 1..=widest].into_iter().filter(|widths| !widths.is_empty()) {
            for (fact, width) in self.terms.iter().filter_map(raised).filter(|term| widths.contains(&term.1))
            {
                why.cite_or_spare(fact, width.into(), &mut spare);
            }
        }
        for (integer, weight, end) in integers().filter(|term| term.1 != 0) {
            let bound =
                |end| if weight > 0 { Fact::AtLeast(integer, end) } else { Fact::AtMost(integer, end) };
            if !why.is_free(bound(end)) {
                let weaker = (i128::from(end) - spare / weight).clamp(i64::MIN.into(), i64::MAX.into());
                spare -= (i128::from(end) - weaker) * weight;
                why.cite(bound(weaker as i64));
            }
        }
        Some(())
    }
}

impl<T: Terms> Filter for Sum<'_, T> {
    fn start(&mut self, store: &Store) {
        let (least, most, widest) =
            self.terms.iter().fold((0, 0, 0), |(least, most, widest), (_, weight)| {
                (least + weight.min(0), most + weight.max(0), weight.unsigned_abs().max(widest))
            });
        (self.reach, self.widest_literal) = ([least.into(), most.into()], widest);
        let integers =
            self.integers.iter().map(|&(integer, weight)| (weight, store.min(integer), store.max(integer)));
        for (weight, min, max) in integers {
            let [a, b] = [min, max].map(|end| i128::from(weight) * i128::from(end));
            self.reach = [self.reach[0] + a.min(b), self.reach[1] + a.max(b)];
        }
    }

    #[inline]
    fn notify(&mut self, _: &mut Store, change: Change) -> Step<bool> {
        Ok(self.shift(change).map(|(end, shift)| self.reach[end] += shift).is_some())
    }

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

    fn propagate(&mut self, store: &mut Store, _: &mut Carver) -> Step {
        let [least, greatest] = self.reach;
        let (low, high) = self.total.range(store);
        let (low, high) = (least.max(low.into()), greatest.min(high.into()));
        if low > high {
            return store.fail();
        }
        if let Total::Equal(total) = self.total {
            store.confine(total, low as i64, high as i64)?;
        }
        self.fix_literals(store, high - least, greatest - low);
        self.narrow_integers(store, high - least, greatest - low)
    }

    fn explain(&self, why: &mut Why, _: &mut Carver) -> Option<()> {
        self.refute(why, 1).or_else(|| self.refute(why, -1))
    }
}
