//! Conflict analysis: a learnt clause with one fact of the conflict's level, its first unique implication point
//! (Marques-Silva and Sakallah 1999), less the facts that the others imply (Sörensson and Biere 2009).
//!
//! Given facts have no reason, and stay in the clause. So every clause follows from the model alone.

use core::cell::RefCell;
use core::ops::Range;

use super::Engine;
use super::reasons::Marks;
use crate::arena::{Carver, Stack};
use crate::graph::stop::Stoppable;
use crate::store::{Cause, Fact};

/// What the facts of a search's base, level 1, rest on.
#[derive(Clone)]
pub struct Base {
    /// The positions of the assumptions.
    pub assumed: Range<u32>,
    /// The first position that holds what the search has proved without a clause, or its limit on the cost.
    pub proved: u32,
    /// Whether the facts from there on follow from the assumptions and from `limit`. Solutions that were given out
    /// make them not.
    pub is_implied: bool,
    pub limit: Option<u32>,
}

impl Base {
    /// Whether a clause can do without a fact of the base.
    fn spares(&self, position: u32) -> bool {
        if position < self.proved { self.assumed.is_empty() } else { self.is_implied }
    }
}

/// The clause that a conflict has taught, whose facts stand in the [`Analysis`]. Without one, only `level` is known.
#[derive(Clone, Copy)]
pub struct LearntClause {
    /// The facts up to this level contradict each other.
    pub level: u32,
    /// If there is a clause: the lowest level at which it asserts a fact.
    pub asserts_at: Option<u32>,
    glue: u32,
}

/// Lists of positions. Their room limits the conflicts that can be analysed.
pub struct Analysis<'a> {
    /// The facts that are marked.
    seen: Stack<'a, u32>,
    /// The facts in question while the clause is shortened.
    path: Stack<'a, u32>,
    /// The facts that the clause negates, the latest first.
    clause: Stack<'a, u32>,
    /// The same as facts of the clause, which outlive a pop.
    facts: Stack<'a, Fact>,
}

impl<'a> Analysis<'a> {
    pub fn new(carver: &mut Carver<'a>, positions: usize) -> Self {
        Self {
            seen: carver.stack(positions),
            path: carver.stack(positions.div_ceil(2)),
            clause: carver.stack(positions / 2),
            facts: carver.stack(positions / 2),
        }
    }

    /// Whether the latest clause has one fact.
    pub fn is_unit(&self) -> bool {
        self.facts.len() == 1
    }
}

struct Analyser<'r, 'a> {
    engine: &'r mut Engine<'a>,
    lists: &'r mut Analysis<'a>,
    /// The facts of the conflict and those that they imply, and those that they were found not to.
    marks: Marks<'r>,
    needed: Marks<'r>,
    /// Whether the clause spares a fact that the search has proved.
    rests_on_proof: bool,
    base: &'r Base,
    /// The work at which it gives up.
    deadline: u64,
}

/// So many later changes of a bound are looked for in the clause.
const REPLACEMENTS: usize = 32;

/// Marks an entry of the path whose premises lie above it.
const EXPANDED: u32 = 1 << 31;

/// Adds the premises of a deduction, or of the conflict, that are `new`. Returns whether they fit, and it may go on.
fn list(engine: &mut Engine, subject: Option<u32>, into: &mut Stack<u32>, new: impl Fn(u32) -> bool) -> bool {
    let state = RefCell::new((into, true));
    engine.store.work += engine.premises(subject, &|position| {
        let (into, fits) = &mut *state.borrow_mut();
        *fits &= into.spare() > 0;
        if *fits && new(position) {
            into.push(position);
        }
    });
    state.into_inner().1 && engine.store.stop.visit().is_ok()
}

impl Analyser<'_, '_> {
    /// Marks the premises of a deduction, or of the conflict. Returns where those that are new start in `seen`.
    fn expand(&mut self, subject: Option<u32>) -> Option<usize> {
        let (first, marks) = (self.lists.seen.len(), self.marks);
        list(self.engine, subject, &mut self.lists.seen, |position| marks.insert(position)).then_some(first)
    }

    /// Resolves the facts of the level that begins at `start` until one is left, and returns it.
    fn resolve(&mut self, start: u32, top: u32) -> Option<u32> {
        let here = |positions: &[u32]| positions.iter().filter(|&&position| position >= start).count();
        let mut pending = here(&self.lists.seen);
        for position in (start..=top).rev() {
            if !self.marks.contains(position) {
                continue;
            }
            if pending == 1 {
                return Some(position);
            }
            let cause = self.engine.store.entry(position).1;
            (cause != Cause::GIVEN && self.engine.store.work < self.deadline).then_some(())?;
            self.touch(cause);
            let first = self.expand(Some(position))?;
            pending = pending + here(&self.lists.seen[first..]) - 1;
        }
        None
    }

    fn touch(&mut self, cause: Cause) {
        if cause.propagator == Cause::LEARNT {
            self.engine.learnt.touch(cause.payload);
        }
    }

    fn is_spare(&self, position: u32) -> bool {
        position < self.engine.level_start(2) && self.base.spares(position)
    }

    /// Notes what is found of a fact, so that it is not asked again.
    fn settle(&mut self, position: u32, is_implied: bool) {
        if self.lists.seen.spare() > 0 && (if is_implied { self.marks } else { self.needed }).insert(position)
        {
            self.lists.seen.push(position);
        }
    }

    /// Stacks the premises of a fact that are still in question. Returns false if one of them is known to be needed,
    /// or if its reason is dear.
    fn push_premises(&mut self, position: u32, levels: u64) -> bool {
        let (cause, marks, first) = (self.engine.store.entry(position).1, self.marks, self.lists.path.len());
        // With no room to note what is found, shared premises would be asked again on each way to them.
        let is_dear = self.engine.propagators.schedule.is_pass(cause.propagator)
            || self.engine.store.work >= self.deadline
            || self.lists.seen.spare() == 0;
        cause != Cause::GIVEN
            && !is_dear
            && list(self.engine, Some(position), &mut self.lists.path, |premise| !marks.contains(premise))
            && self.lists.path[first..].iter().all(|&premise| {
                !self.needed.contains(premise)
                    && (levels >> (self.engine.level_of(premise) % 64) & 1 == 1 || self.is_spare(premise))
            })
    }

    /// Whether the other marked facts imply this one. `levels` has a bit for each of theirs.
    fn is_redundant(&mut self, subject: u32, levels: u64) -> bool {
        debug_assert!(self.engine.store.now() & EXPANDED == 0, "a position leaves the top bit free");
        self.lists.path.refill(1, subject);
        while let Some(top) = self.lists.path.pop() {
            let position = top & !EXPANDED;
            if top != position || self.is_spare(position) {
                self.rests_on_proof |= position >= self.base.proved && self.is_spare(position);
                self.settle(position, true);
            } else if position == subject || !self.marks.contains(position) {
                self.lists.path.push(position | EXPANDED);
                if !self.push_premises(position, levels) {
                    self.lists.path.retain(|entry| entry & EXPANDED != 0);
                    (1..self.lists.path.len())
                        .for_each(|depth| self.settle(self.lists.path[depth] & !EXPANDED, false));
                    return false;
                }
            }
        }
        true
    }

    /// Lists the clause without its redundant facts, given the `uip` of the level that begins at `start`. Returns its glue: the
    /// number of levels that it spans.
    fn minimise(&mut self, uip: u32, start: u32) -> Option<u32> {
        let (known, mut levels) = (self.lists.seen.len(), 0u64);
        let earlier = self.lists.seen.iter().filter(|&&position| position < start);
        earlier.for_each(|&position| levels |= 1 << (self.engine.level_of(position) % 64));
        self.lists.clause.clear();
        let keep = |clause: &mut Stack<u32>, position| (clause.spare() > 0).then(|| clause.push(position));
        keep(&mut self.lists.clause, uip)?;
        for index in 0..known {
            let position = self.lists.seen[index];
            self.engine.store.stop.visit().ok()?;
            if position < start && !self.is_redundant(position, levels) {
                keep(&mut self.lists.clause, position)?;
            }
        }
        if self.rests_on_proof {
            let mut grounds = self.base.assumed.clone().chain(self.base.limit);
            grounds.try_for_each(|position| keep(&mut self.lists.clause, position))?;
        }
        let (Analysis { clause, facts, .. }, store) = (&mut *self.lists, &self.engine.store);
        let (mut start, mut glue) = (u32::MAX, 0);
        clause.sort_unstable_by_key(|&position| !position);
        facts.clear();
        for index in 0..clause.len() {
            let (position, kept) = (clause[index], facts.len());
            // A later bound of the same side says more.
            let mut same_side = [position].into_iter().chain(store.replacements(position).take(REPLACEMENTS));
            if same_side.any(|later| clause[..kept].binary_search_by_key(&!later, |&it| !it).is_ok()) {
                continue;
            }
            clause[kept] = position;
            facts.push(Fact::from(store.entry(position).0).negated().expect("a change has an opposite"));
            if position < start {
                (start, glue) = (self.engine.level_start(self.engine.level_of(position)), glue + 1);
            }
        }
        clause.truncate(facts.len());
        Some(glue)
    }

    fn first_uip(&mut self, floor: u32, involved: &mut dyn FnMut(Fact)) -> LearntClause {
        let mut learnt = LearntClause { level: self.engine.level(), asserts_at: None, glue: 0 };
        let cause = self.engine.store.conflict.cause;
        self.touch(cause);
        if cause == Cause::GIVEN || self.expand(None).is_none() {
            return learnt;
        }
        let top = self.lists.seen.iter().copied().max();
        learnt.level = self.engine.level_of(top);
        let start = self.engine.level_start(learnt.level);
        let Some(uip) = top.filter(|_| learnt.level > floor).and_then(|top| self.resolve(start, top)) else {
            return learnt;
        };
        let (known, glue) = (self.lists.seen.len(), self.minimise(uip, start));
        if self.engine.store.stop.has_given_up() {
            return learnt;
        }
        let seen =
            self.lists.seen[..known].iter().filter(|&&position| position >= self.engine.level_start(2));
        seen.for_each(|&position| involved(self.engine.store.entry(position).0.into()));
        let Some(glue) = glue else { return learnt };
        let second = self.engine.level_of(self.lists.clause.get(1).copied());
        LearntClause { asserts_at: Some(second.max(floor)), glue, ..learnt }
    }
}

impl<'a> Engine<'a> {
    /// Analyses the conflict of a search that may not go back below `floor`, within about `budget` work. It tells
    /// `involved` of the facts above the base that had a part in it.
    pub fn analyse(
        &mut self,
        lists: &mut Analysis<'a>,
        base: &Base,
        floor: u32,
        budget: u64,
        involved: &mut dyn FnMut(Fact),
    ) -> Stoppable<LearntClause> {
        let before = (self.store.work, self.fallbacks);
        self.is_analysing = true;
        let (mut words, deadline) =
            (core::mem::take(&mut self.store.marks), self.store.work.saturating_add(budget));
        let (marks, needed) = Marks::over(&mut words).halves();
        let mut analyser =
            Analyser { engine: self, lists, marks, needed, rests_on_proof: false, base, deadline };
        let learnt = analyser.first_uip(floor, involved);
        while let Some(position) = lists.seen.pop() {
            marks.remove(position);
            needed.remove(position);
        }
        (self.store.marks, self.is_analysing) = (words, false);
        self.store
            .stop
            .end_step()
            .map(|()| learnt)
            .inspect_err(|_| (self.store.work, self.fallbacks) = before)
    }

    /// Keeps a learnt clause and asserts its fact, once its levels are popped. Without room for the clause it
    /// returns the fact, which is then the caller's to give.
    pub fn learn(&mut self, lists: &Analysis, learnt: LearntClause) -> Option<Fact> {
        self.halt.is_none().then_some(())?;
        let step = self.learnt.add(&mut self.store, lists.facts.iter().copied(), learnt.glue);
        self.note(step.unwrap_or(Ok(())));
        step.is_none().then_some(lists.facts[0])
    }

    /// Asserts the single facts that earlier searches have learnt.
    pub fn assert_learnt_units(&mut self) {
        if self.halt.is_none() {
            let step = self.learnt.assert_units(&mut self.store);
            self.note(step);
        }
    }

    /// Lists a core: the assumptions that a conflict within the base rests on. Where that is not known after `budget` work,
    /// or it rests on what was proved without a clause, those are all.
    pub fn core(&mut self, base: &Base, budget: u64, member: &mut dyn FnMut(Fact)) {
        if self.halt_level == 0 {
            return;
        }
        let (mut words, conflict) = (core::mem::take(&mut self.store.marks), self.store.conflict);
        let marks = Marks::over(&mut words);
        let mut work = self.premises(None, &|position| _ = marks.insert(position));
        let mut is_known = conflict.cause != Cause::GIVEN || base.proved == u32::MAX;
        if let Some(refused) = conflict.refused.filter(|_| conflict.cause == Cause::GIVEN && is_known) {
            member(refused);
        }
        for position in (base.assumed.start..self.store.now()).rev() {
            let (event, cause) = self.store.entry(position);
            if base.assumed.contains(&position) && (marks.contains(position) || !is_known) {
                member(event.into());
            } else if marks.contains(position) && is_known {
                is_known = cause != Cause::GIVEN && work < budget;
                if is_known {
                    work += self.premises(Some(position), &|position| _ = marks.insert(position));
                }
            }
            marks.remove(position);
        }
        self.store.marks = words;
    }
}
