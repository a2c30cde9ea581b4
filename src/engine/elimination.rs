//! Fourier–Motzkin elimination along the trail: each integer of an inequality goes by the inequality that moved its
//! bound, as Jovanović and de Moura (2013) resolve conflicts.
//!
//! Its steps depend only on the trail before one position, so a reason is found by doing them again.

use core::cell::Cell;

use super::install::Propagators;
use super::resolvent::{Resolvent, Term};
use super::{Engine, Why};
use crate::arena::{Bytes, Carver};
use crate::graph::stop::Stop;
use crate::store::{Bound, Cause, Event, Fact, Integer, Store};

/// A term's `before` is the position of the change that brought it in, or this if it is not to be eliminated.
const KEPT: u32 = u32::MAX;

/// One side of the constraint that made the change at a position, or the conflict. See [`super::Propagator::inequality`].
#[derive(Clone, Copy)]
struct Source {
    cause: Cause,
    change: u32,
    sign: i64,
}

pub struct Elimination<'e, 'a> {
    pub store: &'e Store<'a>,
    pub propagators: &'e Propagators<'a>,
    scratch: &'e mut Bytes,
    pub resolvent: &'e mut Resolvent<'a>,
    never: &'e Stop<'a>,
    pub position: u32,
    /// Whether it takes a bound's newest change where there is no earlier one. The trail may hold less than a whole lap.
    pub goes_round: bool,
    /// Takes the positions of the facts that the resolvent rests on.
    cited: &'e dyn Fn(u32),
    pub work: u64,
}

/// The position of the latest fact that a contradiction rests on, or `None` if those are all at the root.
pub type Latest = Option<u32>;

impl<'a> Engine<'a> {
    pub(super) fn elimination<'e>(
        &'e mut self,
        position: u32,
        cited: &'e dyn Fn(u32),
    ) -> Elimination<'e, 'a> {
        let Self { store, propagators, scratch, resolvent, never, .. } = self;
        Elimination {
            store,
            propagators,
            scratch,
            resolvent,
            never,
            position,
            goes_round: true,
            cited,
            work: 0,
        }
    }

    /// Runs an elimination on the whole trail, and counts its work. The cell follows what it cites.
    pub(super) fn eliminate<T>(&mut self, run: impl FnOnce(&mut Elimination, &Cell<Latest>) -> T) -> T {
        let latest = Cell::new(None);
        let cited = &|position| latest.set(latest.get().max(Some(position)));
        let elimination = &mut self.elimination(self.store.now(), cited);
        let (result, work) = (run(elimination, &latest), elimination.work);
        self.store.work += work;
        result
    }
}

impl<'e> Elimination<'e, '_> {
    pub fn why(&self, supposed: Option<Fact>) -> Why<'e> {
        Why::new(self.store, self.position, supposed, 0, self.cited, self.never)
    }

    fn moved_at(&self, change: u32) -> Bound {
        let (Event::Bound { new, .. }, _) = self.store.entry(change) else { unreachable!("a bound moved") };
        new
    }

    /// Visits the terms of a source, and returns its limit.
    fn read(
        &mut self,
        Source { cause, sign, .. }: Source,
        cited: &dyn Fn(u32),
        mut visit: impl FnMut(&mut Resolvent, Integer, i64),
    ) -> Option<i128> {
        let propagator = self.propagators.all.get(cause.unmerged().propagator as usize)?;
        let why = Why::new(self.store, self.position, None, cause.payload, cited, self.never);
        let limit =
            propagator.inequality(&why, &mut Carver::over(self.scratch), sign, &mut |integer, weight| {
                self.work += 1;
                visit(self.resolvent, integer, weight);
            });
        self.work += why.reads() / 2;
        limit
    }

    /// The inequality that made a change, if one did, and the absolute weight there of the integer that moved.
    fn source(&mut self, change: u32) -> Option<(Source, i64)> {
        let (moved, cause) = (self.moved_at(change), self.store.entry(change).1);
        [1, -1].into_iter().map(|sign| Source { cause, change, sign }).find_map(|source| {
            let mut own = 0;
            self.read(source, &|_| {}, |_, integer, weight| {
                own += if integer == moved.integer() { weight } else { 0 };
            })?;
            (own != 0 && (own > 0) == moved.is_upper()).then_some((source, own.abs()))
        })
    }

    /// Adds a multiple of an inequality, and tells `met` of its integers.
    fn add(&mut self, source: Source, factor: i64, mut met: impl FnMut(Integer)) -> Option<()> {
        let mut fits = Some(());
        let limit = self.read(source, self.cited, |resolvent, integer, weight| {
            let term =
                weight.checked_mul(factor).map(|weight| Term { integer, before: source.change, weight });
            fits = fits.and(term).and_then(|term| resolvent.add(term));
            met(integer);
        });
        self.work += 4 * self.resolvent.terms.len() as u64;
        let why = self.why(None);
        self.resolvent.finish(fits.and(limit)?.checked_mul(factor.into())?, &why)
    }

    /// Starts from the inequality that made a change. Returns the integer that moved, which is not eliminated.
    pub fn start_at(&mut self, change: u32) -> Option<Integer> {
        let ((source, _), integer) = (self.source(change)?, self.moved_at(change).integer());
        self.resolvent.clear();
        self.add(source, 1, drop)?;
        self.resolvent.term(integer).into_iter().for_each(|term| term.before = KEPT);
        Some(integer)
    }

    /// Starts from the inequality that the conflict violates, if it does one. No integer is kept, and no step goes round.
    pub fn start_at_conflict(&mut self) -> Option<()> {
        let (cause, position, cited) = (self.store.conflict.cause, self.position, self.cited);
        if cause.propagator == Cause::CYCLE {
            let kept = self.start_at(cause.payload)?;
            self.violate(None, u64::MAX)?;
            self.resolvent.term(kept).into_iter().for_each(|term| term.before = position);
        } else {
            let mut start = |source, cited| {
                self.cited = cited;
                self.resolvent.clear();
                self.add(source, 1, drop).and_then(|()| self.violate(None, 0))
            };
            let mut sides = [1, -1].into_iter().map(|sign| Source { cause, change: position, sign });
            let violated = sides.find(|&side| start(side, &|_| {}).is_some())?;
            start(violated, cited)?;
        }
        self.goes_round = false;
        Some(())
    }

    /// Starts from the supposition that one integer is less than another.
    pub fn start_from_less(&mut self, [less, more]: [Integer; 2]) -> Option<()> {
        let (why, before) = (self.why(None), self.position);
        self.resolvent.clear();
        self.resolvent.add(Term { integer: less, before, weight: 1 })?;
        self.resolvent.add(Term { integer: more, before, weight: -1 })?;
        self.resolvent.finish(-1, &why)
    }

    /// Eliminates the term whose bound moved last, and tells `met` of the integers that this brings in. Returns the change
    /// whose inequality it used. After `None` it must be started anew.
    pub fn step(&mut self, met: impl FnMut(Integer)) -> Option<u32> {
        let past = self.store.before(self.position);
        loop {
            self.work += self.resolvent.terms.len() as u64;
            let open = self.resolvent.terms.iter_mut().filter(|term| term.before != KEPT);
            let moved = open.filter_map(|term| Some((past.changes(term.side()).next()?, term)));
            let (newest, term) = moved.max_by_key(|&(newest, _)| newest)?;
            let (before, weight) = (core::mem::replace(&mut term.before, KEPT), term.weight);
            // The change that counted came before the one that brought the term in.
            let earlier =
                past.changes(term.side()).inspect(|_| self.work += 1).find(|&change| change < before);
            let change = earlier.or(self.goes_round.then_some(newest));
            if let Some((source, own)) = change.and_then(|change| self.source(change)) {
                self.resolvent.scale(own)?;
                return self.add(source, weight.abs(), met).map(|()| source.change);
            }
        }
    }

    /// Eliminates until the bounds, with one that is `supposed`, violate the resolvent. It gives up at `budget` work.
    fn violate(&mut self, supposed: Option<Fact>, budget: u64) -> Option<()> {
        while self.resolvent.slack(&self.why(supposed)) >= 0 {
            (self.work < budget).then(|| self.step(drop))??;
        }
        Some(())
    }

    /// The same, and cites those bounds.
    pub fn refute(&mut self, supposed: Option<Fact>, budget: u64) -> Option<()> {
        self.violate(supposed, budget).map(|()| self.resolvent.cite_violation(&self.why(supposed)))
    }
}
