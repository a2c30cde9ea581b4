//! Which propagator hears of which change.

use super::Change;
use crate::arena::{Carver, Stack};
use crate::graph::NONE;
use crate::store::{Bound, Event, Integer, Literal, Run};

/// The kinds of change of a graph, or of an integer, as bits.
pub mod on {
    pub const ARC_CHOSEN: u8 = 1;
    pub const ARC_REMOVED: u8 = 2;
    pub const NODE_CHOSEN: u8 = 4;
    pub const NODE_REMOVED: u8 = 8;
    pub const ARCS: u8 = ARC_CHOSEN | ARC_REMOVED;
    pub const NODES: u8 = NODE_CHOSEN | NODE_REMOVED;
    /// What leaves the chosen nodes fewer ways to each other.
    pub const SHRINKING: u8 = ARC_REMOVED | NODE_CHOSEN;

    pub const MIN: u8 = 1;
    pub const MAX: u8 = 2;
    pub const BOUNDS: u8 = MIN | MAX;
    /// A value between the bounds is lost. That only wakes, whoever has removed it.
    pub const HOLES: u8 = 4;
}

/// How a change reaches the propagator.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Delivery {
    /// Through `notify`, and back through `undo`.
    Notify,
    /// Through `notify` alone, for a propagator that has nothing to undo.
    Tell,
    /// It only wakes the propagator, and not even that if the propagator made it. So one run of such a
    /// propagator must reach its own fixpoint.
    Wake,
    /// It only wakes the propagator, whoever made it.
    Repeat,
    /// Through `notify`, and back through `reopen`.
    Switch,
}

#[derive(Clone, Copy)]
pub enum Subject {
    /// The Booleans of a run, reported as nodes or arcs that are numbered from the watch's tag.
    Nodes(Run),
    Arcs(Run),
    Integer(Integer),
    Literal(Literal),
}

/// How a watch reports a Boolean.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Kind {
    Node,
    Arc,
    Literal,
    Negation,
}

#[derive(Clone, Copy)]
pub struct Watch {
    pub propagator: u32,
    pub tag: u32,
    next: u32,
    kind: Kind,
    /// The bits of [`on::MIN`], [`on::MAX`] and [`on::HOLES`]. For a Boolean, the first two are turning false and turning true.
    wants: u8,
    pub delivery: Delivery,
    /// Whether this watch, or one after it in its list, takes changes back.
    leads_to_undo: bool,
}

impl Watch {
    /// `kinds` does not matter for a literal.
    pub fn new(propagator: u32, subject: Subject, tag: u32, kinds: u8, delivery: Delivery) -> Self {
        let asked =
            |[removed, chosen]: [u8; 2]| u8::from(kinds & removed != 0) | u8::from(kinds & chosen != 0) << 1;
        let (kind, wants) = match subject {
            Subject::Nodes(_) => (Kind::Node, asked([on::NODE_REMOVED, on::NODE_CHOSEN])),
            Subject::Arcs(_) => (Kind::Arc, asked([on::ARC_REMOVED, on::ARC_CHOSEN])),
            Subject::Literal(literal) if !literal.is_positive() => (Kind::Negation, on::BOUNDS),
            Subject::Literal(_) => (Kind::Literal, on::BOUNDS),
            Subject::Integer(_) => (Kind::Literal, kinds),
        };
        let leads_to_undo = matches!(delivery, Delivery::Notify | Delivery::Switch);
        Self { propagator, tag, next: NONE, kind, wants, delivery, leads_to_undo }
    }

    /// Whether it asks for a Boolean that takes this value or, with `true` for the upper one, for a bound that moves.
    #[inline]
    pub fn wants(&self, which: bool) -> bool {
        self.wants >> u8::from(which) & 1 == 1
    }

    /// What it reports when the Boolean at `index` of its subject takes a value.
    #[inline]
    pub fn decided(&self, index: u32, value: bool) -> Change {
        match self.kind {
            Kind::Node => Change::Node { node: self.tag + index, chosen: value },
            Kind::Arc => Change::Arc { arc: self.tag + index, chosen: value },
            kind => Change::Literal { tag: self.tag, holds: value == (kind == Kind::Literal) },
        }
    }

    /// The same when a bound of its integer moves.
    #[inline]
    pub fn moved(&self, old: Bound, new: Bound) -> Change {
        Change::Bound { tag: self.tag, upper: new.is_upper(), old: old.limit(), new: new.limit() }
    }
}

/// Linked lists of watches: one a run, one an integer and, if any is watched alone, one a Boolean.
pub struct Watches<'a> {
    runs: &'a [Run],
    of_run: &'a mut [u32],
    of_integer: &'a mut [u32],
    of_boolean: &'a mut [u32],
    watches: Stack<'a, Watch>,
}

impl<'a> Watches<'a> {
    pub fn new(
        carver: &mut Carver<'a>,
        run: impl Fn(usize) -> Run,
        runs: usize,
        integers: usize,
        booleans: usize,
        watches: usize,
    ) -> Self {
        Self {
            runs: carver.collect(runs, run),
            of_run: carver.filled(runs, NONE),
            of_integer: carver.filled(integers, NONE),
            of_boolean: carver.filled(booleans, NONE),
            watches: carver.stack(watches),
        }
    }

    pub fn add(&mut self, subject: Subject, watch: Watch) {
        let first = match subject {
            Subject::Nodes(run) | Subject::Arcs(run) => {
                debug_assert_eq!(
                    run.first, self.runs[run.id as usize].first,
                    "a switch reads the run as given"
                );
                &mut self.of_run[run.id as usize]
            }
            Subject::Integer(integer) => &mut self.of_integer[integer.0 as usize],
            Subject::Literal(literal) => &mut self.of_boolean[literal.boolean() as usize],
        };
        let next = core::mem::replace(first, self.watches.len() as u32);
        let leads_to_undo =
            watch.leads_to_undo || self.watches.get(next as usize).is_some_and(|it| it.leads_to_undo);
        self.watches.push(Watch { next, leads_to_undo, ..watch });
    }

    /// Takes away the latest watches of all, which are on this integer.
    pub fn remove_latest(&mut self, integer: Integer, count: usize) {
        for _ in 0..count {
            debug_assert_eq!(self.of_integer[integer.0 as usize] as usize, self.watches.len() - 1);
            self.of_integer[integer.0 as usize] = self.watches.pop().expect("a watch that was added").next;
        }
    }

    fn list(&self, first: u32) -> impl Iterator<Item = &Watch> {
        core::iter::successors(self.watches.get(first as usize), |watch| {
            self.watches.get(watch.next as usize)
        })
    }

    #[inline]
    fn run_of(&self, literal: Literal) -> Option<Run> {
        let run = self.runs.partition_point(|run| run.first <= literal.boolean()).wrapping_sub(1);
        self.runs.get(run).copied().filter(|run| run.index_of(literal).is_some())
    }

    /// The run of a literal, unless it is watched as nodes.
    pub fn run_of_arc(&self, literal: Literal) -> Option<Run> {
        self.run_of(literal).filter(|&run| self.of_removals(run).all(|watch| watch.kind == Kind::Arc))
    }

    pub fn is_watched_alone(&self, literal: Literal) -> bool {
        self.of_boolean.get(literal.boolean() as usize).is_some_and(|&first| first != NONE)
    }

    pub fn of_removals(&self, run: Run) -> impl Iterator<Item = &Watch> {
        self.list(self.of_run[run.id as usize]).filter(|watch| watch.wants(false))
    }

    pub fn of_holes(&self, integer: Integer) -> impl Iterator<Item = &Watch> {
        self.list(self.of_integer[integer.0 as usize]).filter(|watch| watch.wants & on::HOLES != 0)
    }

    /// Visits some of the watches on the variable of an event.
    #[inline]
    pub fn each(&self, event: Event, audience: Audience, mut visit: impl FnMut(&Watch, Change)) {
        let list = |first: u32, which: bool| {
            let watches =
                self.list(first).take_while(move |watch| audience != Audience::Undo || watch.leads_to_undo);
            watches.filter(move |watch| audience == Audience::Scope || watch.wants(which))
        };
        let literal = match event {
            Event::Literal(literal) => literal,
            Event::Bound { old, new } => {
                let watches = list(self.of_integer[new.integer().0 as usize], new.is_upper());
                return watches.for_each(|watch| visit(watch, watch.moved(old, new)));
            }
        };
        let (boolean, value) = (literal.boolean(), literal.is_positive());
        if let Some(run) = self.run_of(literal) {
            for watch in list(self.of_run[run.id as usize], value) {
                visit(watch, watch.decided(boolean - run.first, value));
            }
        }
        for watch in list(self.of_boolean.get(boolean as usize).copied().unwrap_or(NONE), value) {
            visit(watch, watch.decided(0, value));
        }
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Audience {
    /// All watches that cover the variable.
    Scope,
    /// Those that ask for the event.
    Asking,
    /// The same, but some that do not take it back are left out.
    Undo,
}
