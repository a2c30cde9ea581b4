//! Reasons and conflicts, worked out on demand from the trail. Within the engine a premise is its position there.

use core::cell::Cell;
use core::ops::Range;

use super::{Adopted, Audience, Engine, Propagators, Why};
use crate::arena::Carver;
use crate::store::{Cause, Event, Fact};

/// A set of positions on the trail, which is empty between uses.
#[derive(Clone, Copy)]
pub struct Marks<'a>(&'a [Cell<u32>]);

impl<'a> Marks<'a> {
    pub fn over(words: &'a mut [u32]) -> Self {
        Self(Cell::from_mut(words).as_slice_of_cells())
    }

    pub fn halves(self) -> (Self, Self) {
        let (first, second) = self.0.split_at(self.0.len() / 2);
        (Self(first), Self(second))
    }

    /// Returns whether the position is new.
    pub fn insert(self, position: u32) -> bool {
        let (word, bit) = (&self.0[position as usize / 32], 1 << (position % 32));
        word.replace(word.get() | bit) & bit == 0
    }

    pub fn contains(self, position: u32) -> bool {
        self.0[position as usize / 32].get() >> (position % 32) & 1 == 1
    }

    pub fn remove(self, position: u32) {
        self.0[position as usize / 32].update(|word| word & !(1 << (position % 32)));
    }

    /// The last position before the end of a range. None is below its start.
    pub fn last_in(self, Range { start, end }: Range<u32>) -> Option<u32> {
        let last = end.checked_sub(1)?;
        (start / 32..=last / 32).rev().find_map(|index| {
            let mask = if index == last / 32 { u32::MAX >> (31 - last % 32) } else { u32::MAX };
            Some(32 * index + (self.0[index as usize].get() & mask).checked_ilog2()?)
        })
    }

    /// Takes out the positions from `first` to `last`, and those near them, in rising order.
    pub fn drain(self, [first, last]: [u32; 2], mut visit: impl FnMut(u32)) {
        for index in first / 32..=last / 32 {
            let mut word = self.0[index as usize].take();
            while word != 0 {
                visit(32 * index + word.trailing_zeros());
                word &= word - 1;
            }
        }
    }
}

impl Engine<'_> {
    /// Lists earlier facts that imply `fact`, which holds. Root facts are left out, and a given
    /// fact is its own reason. With `own`, they are all given or adopted.
    pub fn explain(&mut self, fact: Fact, own: Option<&mut Adopted>, premise: &mut dyn FnMut(Fact)) {
        let Some(position) = self.store.position_of(fact) else { return };
        match self.store.entry(position) {
            (event, Cause::GIVEN) => premise(event.into()),
            _ => self.list(Some(position), own, premise),
        }
    }

    /// Lists facts that cannot all hold. They do hold, but for a given fact that was refused.
    pub fn explain_conflict(&mut self, own: Option<&mut Adopted>, premise: &mut dyn FnMut(Fact)) {
        if self.halt_level > 0 {
            self.list(None, own, premise);
            self.store.conflict.refused.filter(|_| self.store.conflict.cause == Cause::GIVEN).map(premise);
        }
    }

    /// Gives each premise once, in the order of the trail.
    fn list(&mut self, subject: Option<u32>, own: Option<&mut Adopted>, premise: &mut dyn FnMut(Fact)) {
        if let Some(adopted) = own {
            return self.trace(subject, adopted, premise);
        }
        let (mut words, span) = (core::mem::take(&mut self.store.marks), Cell::new([u32::MAX, 0]));
        let marks = Marks::over(&mut words);
        self.premises(subject, &|position| {
            marks.insert(position);
            span.set([span.get()[0].min(position), span.get()[1].max(position)]);
        });
        marks.drain(span.get(), |position| premise(self.store.entry(position).0.into()));
        self.store.marks = words;
    }

    /// Gives the premises of the deduction at a position, or of the conflict. Some may come more than once. Returns about
    /// the work that it took.
    pub fn premises(&mut self, subject: Option<u32>, cited: &dyn Fn(u32)) -> u64 {
        let store = &self.store;
        let (conclusion, cause) = match subject.map(|position| store.entry(position)) {
            Some((event, cause)) => (Some(event.into()), cause),
            None => (store.conflict.refused, store.conflict.cause),
        };
        let (position, opposite) = (subject.unwrap_or(store.now()), conclusion.and_then(Fact::negated));
        let cite = |fact| store.position_of(fact).into_iter().for_each(cited);
        opposite.filter(|_| subject.is_none()).into_iter().for_each(cite);
        if let Cause::CLAUSE | Cause::LEARNT = cause.propagator {
            let clauses =
                if cause.propagator == Cause::CLAUSE { &self.clauses } else { &self.learnt.clauses };
            let others = clauses.facts(cause.payload).filter(|&fact| Some(fact) != conclusion);
            return others.filter_map(Fact::negated).map(cite).count() as u64;
        }
        if cause.propagator == Cause::CYCLE {
            return self.explain_shortcut(position, cause.payload, opposite, cited);
        }
        if cause.is_merged() {
            (store.root_len()..position)
                .filter(|&earlier| store.entry(earlier).1 == Cause::GIVEN)
                .for_each(cited);
            self.fallbacks += 1;
            return u64::from(position - store.root_len());
        }
        let Some(propagator) = self.propagators.all.get(cause.propagator as usize) else { return 1 };
        let mut scratch = Carver::over(self.scratch);
        let stop = if self.is_analysing { &store.stop } else { &self.never };
        let mut why = Why::new(store, position, opposite, cause.payload, cited, stop);
        let found = propagator.explain(&mut why, &mut scratch);
        let work = 4 + why.reads() / 2 + scratch.used() as u64 / 256;
        if stop.poll(work).is_err() || found.is_some() {
            return work;
        }
        self.fallbacks += 1;
        self.scope(cause.propagator, position).for_each(cited);
        work + u64::from(position - self.store.root_len())
    }

    /// The fallback reason: all that a propagator knew at a position.
    fn scope(&self, propagator: u32, position: u32) -> impl Iterator<Item = u32> {
        (self.store.root_len()..position).filter(move |&earlier| {
            let (Propagators { watches, schedule, .. }, (event, _)) =
                (&self.propagators, self.store.entry(earlier));
            let mut is_watched = schedule.sees_holes(propagator)
                && matches!(event, Event::Literal(literal) if watches.is_watched_alone(literal));
            watches.each(event, Audience::Scope, |watch, _| is_watched |= watch.propagator == propagator);
            is_watched && self.store.replacements(earlier).next().is_none_or(|next| next >= position)
        })
    }
}
