//! Cuts a search into parts, for the caller to spread over threads or machines.
//!
//! The largest part is cut in two, again and again, by the decision that a proof would make there. A part's size is what
//! propagation leaves open in it, as in cube and conquer (Heule et al. 2011). Halving by depth would not do, since
//! choosing an arc leaves far less than removing it. The tree of cuts lies in the caller's array.

use core::borrow::Borrow;

use super::BASE;
use super::branching::first_open::FirstOpen;
use super::portfolio::Portfolio;
use crate::engine::{Aim, Branch, Effort, Engine, Progress, Request};
use crate::graph::stop::Stoppable;
use crate::store::{Fact, Goal, Halt, Integer, Literal};

/// One part of a [`split`](crate::Solver::split) search. [`Part::facts`] gives the assumptions that select it.
///
/// Part 0 begins as the whole. Each later one is cut from an earlier one, which keeps the rest.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Part {
    /// What holds here, and not in the rest. It means nothing in part 0.
    pub fact: Fact,
    /// The part that this one was cut from.
    pub parent: u32,
    /// A guess at its size: the open Booleans and the open bits of integers. With 0, it has one solution at most.
    pub size: u32,
}

impl Default for Part {
    fn default() -> Self {
        Self { fact: Literal::new(0, true).into(), parent: 0, size: u32::MAX }
    }
}

impl Part {
    /// What [`facts`](Self::facts) gives, for an index that is there.
    pub(crate) fn selection(
        parts: impl IntoIterator<Item: Borrow<Self>, IntoIter: DoubleEndedIterator + ExactSizeIterator + Clone>,
        index: usize,
    ) -> impl Iterator<Item = Fact> + Clone {
        let mut owner = index;
        parts.into_iter().enumerate().skip(1).rev().filter_map(move |(place, part)| {
            let Self { fact, parent, .. } = *part.borrow();
            if place == owner {
                owner = parent as usize;
                return Some(fact);
            }
            fact.negated().filter(|_| parent as usize == owner)
        })
    }
}

/// Why a split ends before its array is full.
pub enum Break {
    Refuted,
    Stopped,
    OutOfMemory,
}

struct Splitter<'s, 'a> {
    engine: &'s mut Engine<'a>,
    stop: &'s mut dyn FnMut(u64) -> bool,
    portfolio: &'s mut Portfolio<'a>,
    first_open: FirstOpen,
}

impl Splitter<'_, '_> {
    fn propagate(&mut self) -> Result<(), Break> {
        match self.engine.propagate(Effort::Full, self.stop) {
            Ok(Progress::Fixpoint) => Ok(()),
            Ok(Progress::Stopped) | Err(Halt::Stopped) => Err(Break::Stopped),
            Err(Halt::Conflict) => Err(Break::Refuted),
            Err(Halt::OutOfMemory) => Err(Break::OutOfMemory),
        }
    }

    /// Opens a level with these facts.
    fn enter(&mut self, facts: impl IntoIterator<Item = Fact>) -> Result<(), Break> {
        self.engine.push().map_err(|_| Break::OutOfMemory)?;
        facts.into_iter().for_each(|fact| self.engine.assign(fact));
        self.propagate()
    }

    fn pop_to(&mut self, level: u32) {
        self.engine.pop_to(level, |event| self.first_open.reopen(event));
    }

    fn size(&mut self) -> u32 {
        let store = &mut self.engine.store;
        store.work += u64::from(store.integers());
        let widths =
            (0..store.integers()).map(|index| store.max(Integer(index)).abs_diff(store.min(Integer(index))));
        let bits = widths.map(|width| u64::BITS - width.leading_zeros());
        bits.fold(store.booleans() - store.decided() as u32, u32::saturating_add)
    }

    /// The size of one side of a decision, unless propagation refutes it.
    fn probe(&mut self, fact: Fact) -> Result<Option<u32>, Break> {
        let size = match self.enter([fact]) {
            Ok(()) => Some(self.size()),
            Err(Break::Refuted) => None,
            Err(other) => return Err(other),
        };
        self.pop_to(BASE + 1);
        Ok(size)
    }

    /// The next decision, at a fixpoint that is no solution. With none, looking ahead has deduced something.
    fn decision(&mut self) -> Stoppable<Option<Fact>> {
        let (before, engine) = (self.engine.store.progress(), &mut *self.engine);
        let request = Request { goal: engine.aim().goal, is_proving: true, ..Request::default() };
        for leading in [true, false].into_iter().take(if engine.store.has_open_booleans() { 2 } else { 0 }) {
            match self.portfolio.branch(engine, request, leading, 0)? {
                Some(Branch::On(fact)) => return Ok(Some(fact)),
                _ if engine.store.progress() > before || engine.halt().is_some() => return Ok(None),
                _ => {}
            }
        }
        let objective = request.goal.map(|goal| goal.objective);
        // An integer is halved, as it is once its least value has failed.
        let least = self.first_open.decision(&engine.store, objective);
        self.first_open.refute(least, false);
        Ok(Some(self.first_open.decision(&engine.store, objective)))
    }

    /// Goes down into a part until both sides of a decision stand, and returns it with their sizes. With none, the part
    /// is one solution.
    fn fork(&mut self, facts: impl Iterator<Item = Fact>) -> Result<Option<(Fact, [u32; 2])>, Break> {
        self.pop_to(BASE);
        self.enter(facts)?;
        while !self.first_open.is_done(&self.engine.store) {
            if let Some(decision) = self.decision().map_err(|_| Break::Stopped)? {
                let opposite = decision.negated().expect("a decision is open");
                match self.probe(decision)? {
                    None => self.engine.assign(opposite),
                    Some(first) => match self.probe(opposite)? {
                        None => self.engine.assign(decision),
                        Some(second) => return Ok(Some((decision, [first, second]))),
                    },
                }
            }
            self.propagate()?;
        }
        Ok(None)
    }

    fn fill(&mut self, parts: &mut [Part], len: &mut usize) -> Result<(), Break> {
        parts[0].size = self.size();
        let mut refuted = 0;
        while *len < parts.len() {
            self.engine.store.work += *len as u64;
            let open = (0..*len).rev().filter(|&part| parts[part].size > 0);
            let Some(largest) = open.max_by_key(|&part| parts[part].size) else { break };
            match self.fork(Part::selection(&parts[..*len], largest)) {
                Ok(Some((fact, [size, rest]))) => {
                    parts[*len] = Part { fact, parent: largest as u32, size };
                    (parts[largest].size, *len) = (rest, *len + 1);
                }
                Ok(None) => parts[largest].size = 0,
                // It keeps its place, since other parts are told by its cuts.
                Err(Break::Refuted) => (parts[largest].size, refuted) = (0, refuted + 1),
                Err(other) => return Err(other),
            }
        }
        if refuted == *len { Err(Break::Refuted) } else { Ok(()) }
    }
}

/// Fills `parts`, which is not empty, as far as it gets, and returns how far that is. The engine is at its root, and the
/// caller pops it there again.
pub fn split<'a>(
    (engine, portfolio): (&mut Engine<'a>, &mut Portfolio<'a>),
    (goal, seed): (Option<Goal<'a>>, u64),
    assumptions: impl Iterator<Item = Fact>,
    parts: &mut [Part],
    stop: &mut dyn FnMut(u64) -> bool,
) -> (Result<(), Break>, usize) {
    parts[0] = Part::default();
    // As in a search, what follows at the root is kept. A conflict there shows again at the base.
    if engine.propagate(Effort::Cheap, stop) == Ok(Progress::Stopped) {
        return (Err(Break::Stopped), 1);
    }
    engine.set_aim(Aim { goal, base: BASE, ..engine.aim() });
    portfolio.begin(seed);
    let mut splitter = Splitter { engine, stop, portfolio, first_open: FirstOpen::default() };
    let mut len = 1;
    (splitter.enter(assumptions).and_then(|()| splitter.fill(parts, &mut len)), len)
}
