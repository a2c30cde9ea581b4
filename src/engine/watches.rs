//! Which propagator hears of which change.

use super::Change;
use crate::arena::{Carver, Stack};
use crate::graph::NONE;
use crate::store::{Event, Integer, Literal, Run};

/// The kinds of change of a graph, as bits.
pub mod on {
    pub const ARC_CHOSEN: u8 = 1;
    pub const ARC_REMOVED: u8 = 2;
    pub const NODE_CHOSEN: u8 = 4;
    pub const NODE_REMOVED: u8 = 8;
    pub const ARCS: u8 = ARC_CHOSEN | ARC_REMOVED;
    pub const NODES: u8 = NODE_CHOSEN | NODE_REMOVED;
    /// What leaves the chosen nodes fewer ways to each other.
    pub const SHRINKING: u8 = ARC_REMOVED | NODE_CHOSEN;
}

/// How a change reaches the propagator.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Delivery {
    /// Through `notify`, and back through `undo`.
    Notify,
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

#[derive(Clone, Copy)]
pub struct Watch {
    pub propagator: u32,
    pub tag: u32,
    next: u32,
    /// Bit 0 asks for a Boolean that turns true, and bit 1 for one that turns false.
    values: u8,
    /// Set for nodes as against arcs, and for a negative literal.
    other_kind: bool,
    pub delivery: Delivery,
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
        [runs, integers, booleans, watches]: [usize; 4],
    ) -> Self {
        Self {
            runs: carver.collect(runs, run),
            of_run: carver.filled(runs, NONE),
            of_integer: carver.filled(integers, NONE),
            of_boolean: carver.filled(booleans, NONE),
            watches: carver.stack(watches),
        }
    }

    /// `kinds` matters for nodes and arcs only.
    pub fn add(&mut self, propagator: u32, subject: Subject, tag: u32, kinds: u8, delivery: Delivery) {
        if let Subject::Arcs(run) | Subject::Nodes(run) = subject {
            debug_assert_eq!(run.first, self.runs[run.id as usize].first, "a switch reads the run as given");
        }
        let (first, values, other_kind) = match subject {
            Subject::Arcs(run) => (&mut self.of_run[run.id as usize], kinds & 3, false),
            Subject::Nodes(run) => (&mut self.of_run[run.id as usize], kinds >> 2, true),
            Subject::Integer(integer) => (&mut self.of_integer[integer.0 as usize], 3, false),
            Subject::Literal(literal) => {
                (&mut self.of_boolean[literal.boolean() as usize], 3, !literal.is_positive())
            }
        };
        let next = core::mem::replace(first, self.watches.len() as u32);
        self.watches.push(Watch { propagator, tag, next, values, other_kind, delivery });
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
        self.run_of(literal).filter(|&run| self.of_removals(run).all(|watch| !watch.other_kind))
    }

    pub fn is_watched_alone(&self, literal: Literal) -> bool {
        self.of_boolean.get(literal.boolean() as usize).is_some_and(|&first| first != NONE)
    }

    pub fn of_removals(&self, run: Run) -> impl Iterator<Item = &Watch> {
        self.list(self.of_run[run.id as usize]).filter(|watch| watch.values & 2 != 0)
    }

    /// Visits the watches that ask for this event, or with `whole_scope` all that cover its variable.
    #[inline]
    pub fn each(&self, event: Event, whole_scope: bool, mut visit: impl FnMut(&Watch, Change)) {
        let literal = match event {
            Event::Literal(literal) => literal,
            Event::Bound { old, new } => {
                for watch in self.list(self.of_integer[new.integer().0 as usize]) {
                    visit(
                        watch,
                        Change::Bound {
                            tag: watch.tag,
                            upper: new.is_upper(),
                            old: old.limit(),
                            new: new.limit(),
                        },
                    );
                }
                return;
            }
        };
        let (boolean, chosen) = (literal.boolean(), literal.is_positive());
        if let Some(run) = self.run_of(literal) {
            let value = if chosen { 1 } else { 2 };
            for watch in self
                .list(self.of_run[run.id as usize])
                .filter(|watch| watch.values & value != 0 || whole_scope)
            {
                let index = watch.tag + (boolean - run.first);
                visit(
                    watch,
                    if watch.other_kind {
                        Change::Node { node: index, chosen }
                    } else {
                        Change::Arc { arc: index, chosen }
                    },
                );
            }
        }
        for watch in self.list(self.of_boolean.get(boolean as usize).copied().unwrap_or(NONE)) {
            visit(watch, Change::Literal { tag: watch.tag, holds: chosen != watch.other_kind });
        }
    }
}
