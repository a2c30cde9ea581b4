//! Conflict analysis: a clause with one fact of the conflict's level, the first through which all of it runs
//! (Marques-Silva and Sakallah 1999), less the facts that the others imply (Sörensson and Biere 2009).
//!
//! Given facts have no reason, and stay in the clause. So every clause follows from the model alone.

use core::cell::RefCell;
use core::ops::Range;

use super::Engine;
use super::reasons::Marks;
use crate::arena::{Carver, Stack};
use crate::store::{Cause, Fact};

/// What the facts of a search's base, level 1, rest on.
#[derive(Clone)]
pub struct Base {
    /// The places of the assumptions.
    pub assumed: Range<u32>,
    /// The first place that holds what the search has proved without a clause, or its limit on the cost.
    pub proved: u32,
    /// Whether the facts from there on follow from the assumptions and from `limit`. Solutions that were given out
    /// make them not.
    pub is_implied: bool,
    pub limit: Option<u32>,
}

impl Base {
    /// Whether a clause can do without a fact of the base.
    fn spares(&self, place: u32) -> bool {
        if place < self.proved { self.assumed.is_empty() } else { self.is_implied }
    }
}

/// What a conflict has shown.
#[derive(Clone, Copy)]
pub struct Lesson {
    /// The facts up to this level contradict each other.
    pub level: u32,
    /// If there is a clause: the lowest level at which it asserts a fact.
    pub asserts_at: Option<u32>,
    glue: u32,
}

/// Lists of places. Their room limits the conflicts that can be analysed.
pub struct Analysis<'a> {
    /// The facts that are marked.
    met: Stack<'a, u32>,
    /// The facts that the clause negates, the latest first.
    clause: Stack<'a, u32>,
    /// The same as facts of the clause, which outlive a pop.
    facts: Stack<'a, Fact>,
}

impl<'a> Analysis<'a> {
    pub fn new(carver: &mut Carver<'a>, places: usize) -> Self {
        Self { met: carver.stack(places), clause: carver.stack(places / 2), facts: carver.stack(places / 2) }
    }
}

struct Run<'r, 'a> {
    engine: &'r mut Engine<'a>,
    lists: &'r mut Analysis<'a>,
    marks: Marks<'r>,
    base: &'r Base,
    /// The work at which it gives up.
    deadline: u64,
}

impl Run<'_, '_> {
    /// Marks the premises of a deduction, or of the conflict. Returns where those that are new start in `met`.
    fn expand(&mut self, subject: Option<u32>) -> Option<usize> {
        let (first, marks) = (self.lists.met.len(), self.marks);
        let met = RefCell::new((&mut self.lists.met, true));
        let work = self.engine.premises(subject, &|place| {
            let (met, fits) = &mut *met.borrow_mut();
            *fits &= met.spare() > 0;
            if *fits && marks.insert(place) {
                met.push(place);
            }
        });
        let fits = met.into_inner().1;
        self.engine.store.work += work;
        fits.then_some(first)
    }

    fn unmark(&mut self, first: usize) {
        self.lists.met[first..].iter().for_each(|&place| self.marks.remove(place));
        self.lists.met.truncate(first);
    }

    /// Resolves the facts of the level that begins at `start` until one is left, and returns it.
    fn resolve(&mut self, start: u32, top: u32) -> Option<u32> {
        let here = |places: &[u32]| places.iter().filter(|&&place| place >= start).count();
        let mut pending = here(&self.lists.met);
        for place in (start..=top).rev() {
            if !self.marks.contains(place) {
                continue;
            }
            if pending == 1 {
                return Some(place);
            }
            let cause = self.engine.store.entry(place).1;
            (cause != Cause::GIVEN && self.engine.store.work < self.deadline).then_some(())?;
            self.touch(cause);
            let first = self.expand(Some(place))?;
            pending = pending + here(&self.lists.met[first..]) - 1;
        }
        None
    }

    fn touch(&mut self, cause: Cause) {
        if cause.filter == Cause::LEARNT {
            self.engine.learnt.touch(cause.payload);
        }
    }

    fn is_spare(&self, place: u32) -> bool {
        place < self.engine.level_start(2) && self.base.spares(place)
    }

    /// Whether the marked facts imply this one. `levels` has a bit for each of theirs. Only cheap reasons are asked.
    fn is_redundant(&mut self, place: u32, levels: u64) -> bool {
        let (first, mut place) = (self.lists.met.len(), place);
        let mut next = first;
        loop {
            let cause = self.engine.store.entry(place).1;
            let is_cheap = cause != Cause::GIVEN && !self.engine.filters.schedule.is_pass(cause.filter);
            let new = if self.is_spare(place) {
                Some(self.lists.met.len())
            } else {
                (is_cheap && self.engine.store.work < self.deadline)
                    .then(|| self.expand(Some(place)))
                    .flatten()
            };
            let may_follow =
                |&place: &u32| levels >> (self.engine.level_of(place) % 64) & 1 == 1 || self.is_spare(place);
            if !new.is_some_and(|new| self.lists.met[new..].iter().all(may_follow)) {
                self.unmark(first);
                return false;
            }
            let Some(&premise) = self.lists.met.get(next) else { return true };
            (place, next) = (premise, next + 1);
        }
    }

    /// Lists the clause, given the one fact of the level that begins at `start`. Returns the levels that it spans.
    fn gather(&mut self, only: u32, start: u32) -> Option<u32> {
        let (known, mut levels) = (self.lists.met.len(), 0u64);
        let earlier = self.lists.met.iter().filter(|&&place| place < start);
        earlier.for_each(|&place| levels |= 1 << (self.engine.level_of(place) % 64));
        self.lists.clause.clear();
        let keep = |clause: &mut Stack<u32>, place| (clause.spare() > 0).then(|| clause.push(place));
        keep(&mut self.lists.clause, only)?;
        for index in 0..known {
            let place = self.lists.met[index];
            if place < start && !self.is_redundant(place, levels) {
                keep(&mut self.lists.clause, place)?;
            }
        }
        if self.lists.met.iter().any(|&place| place >= self.base.proved && self.is_spare(place)) {
            let mut grounds = self.base.assumed.clone().chain(self.base.limit);
            grounds.try_for_each(|place| keep(&mut self.lists.clause, place))?;
        }
        let (clause, facts, mut glue) = (&mut self.lists.clause, &mut self.lists.facts, 0);
        clause.sort_unstable_by_key(|&place| !place);
        let (mut last, mut start) = (None, u32::MAX);
        clause.retain(|place| last.replace(place) != Some(place));
        facts.clear();
        for &place in clause.iter() {
            facts.push(
                Fact::from(self.engine.store.entry(place).0).negated().expect("a change has an opposite"),
            );
            if place < start {
                (start, glue) = (self.engine.level_start(self.engine.level_of(place)), glue + 1);
            }
        }
        Some(glue)
    }

    fn lesson(&mut self, floor: u32, involved: &mut dyn FnMut(Fact)) -> Lesson {
        let mut lesson = Lesson { level: self.engine.level(), asserts_at: None, glue: 0 };
        let cause = self.engine.store.conflict.cause;
        self.touch(cause);
        if cause == Cause::GIVEN || self.expand(None).is_none() {
            return lesson;
        }
        let top = self.lists.met.iter().copied().max();
        lesson.level = top.map_or(0, |top| self.engine.level_of(top));
        let start = self.engine.level_start(lesson.level);
        let Some(only) = top.filter(|_| lesson.level > floor).and_then(|top| self.resolve(start, top)) else {
            return lesson;
        };
        let met = self.lists.met.iter().filter(|&&place| place >= self.engine.level_start(2));
        met.for_each(|&place| involved(self.engine.store.entry(place).0.into()));
        let Some(glue) = self.gather(only, start) else { return lesson };
        let second = self.lists.clause.get(1).map_or(0, |&place| self.engine.level_of(place));
        Lesson { asserts_at: Some(second.max(floor)), glue, ..lesson }
    }
}

impl<'a> Engine<'a> {
    /// Analyses the conflict of a search that may not go back below `floor`, within about `budget` work. It tells
    /// `involved` of the facts above the base that had a part in it.
    pub fn analyse(
        &mut self,
        lists: &mut Analysis<'a>,
        (base, floor): (&Base, u32),
        budget: u64,
        involved: &mut dyn FnMut(Fact),
    ) -> Lesson {
        let (words, deadline) = (core::mem::take(&mut self.marks), self.store.work.saturating_add(budget));
        let mut run = Run { engine: self, lists, marks: Marks::over(words), base, deadline };
        let lesson = run.lesson(floor, involved);
        run.unmark(0);
        self.marks = words;
        lesson
    }

    /// Keeps the clause of a lesson and asserts its fact, once its levels are popped. Without room for the clause it
    /// returns the fact, which is then the caller's to give.
    pub fn learn(&mut self, lists: &Analysis, lesson: Lesson) -> Option<Fact> {
        self.halt.is_none().then_some(())?;
        let step = self.learnt.add(&mut self.store, lists.facts.iter().copied(), lesson.glue);
        self.note(step.unwrap_or(Ok(())));
        step.is_none().then_some(lists.facts[0])
    }

    /// Asserts the single facts that earlier searches have learnt.
    pub fn recall(&mut self) {
        if self.halt.is_none() {
            let step = self.learnt.assert_units(&mut self.store);
            self.note(step);
        }
    }

    /// Lists the assumptions that a conflict within the base rests on. Where that is not known after `budget` work,
    /// or it rests on what was proved without a clause, those are all.
    pub fn blame(&mut self, base: &Base, budget: u64, blamed: &mut dyn FnMut(Fact)) {
        if self.halt_level == 0 {
            return;
        }
        let (words, conflict) = (core::mem::take(&mut self.marks), self.store.conflict);
        let marks = Marks::over(words);
        let mut work = self.premises(None, &|place| _ = marks.insert(place));
        let mut is_known = conflict.cause != Cause::GIVEN || base.proved == u32::MAX;
        conflict
            .refused
            .filter(|_| conflict.cause == Cause::GIVEN && is_known)
            .into_iter()
            .for_each(&mut *blamed);
        for place in (base.assumed.start..self.store.now()).rev() {
            let (event, cause) = self.store.entry(place);
            if base.assumed.contains(&place) && (marks.contains(place) || !is_known) {
                blamed(event.into());
            } else if marks.contains(place) && is_known {
                is_known = cause != Cause::GIVEN && work < budget;
                work +=
                    if is_known { self.premises(Some(place), &|place| _ = marks.insert(place)) } else { 0 };
            }
            marks.remove(place);
        }
        self.marks = words;
    }
}
