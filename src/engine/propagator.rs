//! What the engine asks of a propagator.

use core::cell::RefCell;

use super::delivery::FirstHalt;
use super::{Changes, Followed, Setback, Why};
use crate::arena::{Carver, Shared};
use crate::rows::Rule;
use crate::store::{Integer, Past, Step, Store};

/// What [`Installer::share`](super::Installer::share) gives. No two of its users run at once.
pub type Handle<'a, T> = Shared<'a, RefCell<T>>;

/// A change that a propagator watches.
#[derive(Clone, Copy)]
pub enum Change {
    Node {
        node: u32,
        chosen: bool,
    },
    Arc {
        arc: u32,
        chosen: bool,
    },
    /// A watched literal is decided. `tag` is what the propagator gave with the watch.
    Literal {
        tag: u32,
        holds: bool,
    },
    /// One end of a watched integer moved inwards.
    Bound {
        tag: u32,
        upper: bool,
        old: i64,
        new: i64,
    },
}

impl Change {
    /// Whether this is a change of `integer`'s bound that no later one, still to be handed out, replaces.
    pub fn is_current(self, store: &Store, integer: Integer) -> bool {
        matches!(self, Self::Bound { upper, new, .. } if new == if upper { store.max(integer) } else { store.min(integer) })
    }
}

/// When [`Propagator::propagate`] runs.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Tier {
    /// At every effort, once all changes have been handed out.
    Cheap,
    /// After the cheap propagators, and only as the effort allows. It may be skipped for good, so other
    /// propagators must reject a wrong full assignment.
    Pass,
    /// A pass that also runs, at any effort, once every Boolean is decided.
    Check,
}

/// How soon a pass wants to run again.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Pace {
    /// When it is woken, and has been paying.
    Adaptive,
    /// The same, but it has stopped short of its fixpoint, and counts as woken.
    Unfinished,
    /// Whenever it is woken.
    Always,
    /// Even if nothing wakes it.
    Again,
    /// Whenever it is woken, and the adaptive effort runs no other pass until it says otherwise.
    Alone,
    /// The same, even if nothing wakes it.
    Ahead,
}

/// Takes a term of a sum: an integer and its weight.
pub type Addend<'t> = &'t mut dyn FnMut(Integer, i64);

/// One rule of a constraint. It reads only the variables that it watches: they are its scope, and
/// its reasons are drawn from there.
///
/// `propagate` polls `store.stop` if it can take long. When a poll fails, it returns with its own state as it was, and
/// the engine takes back the rest. The same holds for branchers and heuristics.
pub trait Propagator: Send {
    /// Reads the domains as they were posted. Every later change comes through `notify`.
    fn start(&mut self, _store: &Store) {}

    /// Takes in one change and makes the deductions that are cheap to see. Returns whether
    /// `propagate` should run.
    ///
    /// It updates its own state before anything can fail, since `undo` follows either way. The
    /// store may be ahead of it, by changes that are still to be handed out.
    fn notify(&mut self, _store: &mut Store, _change: Change) -> Step<bool> {
        Ok(true)
    }

    /// Takes back the latest change that `notify` took in.
    fn undo(&mut self, _change: Change) {}

    /// Takes back the change of its switch, which came just after `past`. See `switched.rs`.
    fn reopen(&mut self, _past: Past) {}

    /// Does what `notify` does for each of some removed arcs, which are numbered from `first`. It goes on past a
    /// halt, and reports the first. That saves the engine a call for each arc.
    fn notify_removed(&mut self, store: &mut Store, first: u32, arcs: &[u32]) -> Step<bool> {
        let (mut wakes, mut first_halt) = (false, FirstHalt::default());
        for &arc in arcs {
            wakes |=
                first_halt.keep(self.notify(store, Change::Arc { arc: first + arc, chosen: false }), store);
        }
        first_halt.finish(store).map(|()| wakes)
    }

    /// The same for `undo`, with the latest arc first.
    fn undo_removed(&mut self, first: u32, arcs: &[u32]) {
        arcs.iter().for_each(|&arc| self.undo(Change::Arc { arc: first + arc, chosen: false }));
    }

    /// Runs once at the start and then when woken, with every change handed out.
    fn propagate(&mut self, _store: &mut Store, _scratch: &mut Carver) -> Step {
        Ok(())
    }

    /// Deduces what `propagate` would, from the changes since it had nothing left to deduce. It returns the position up to
    /// which it has taken them in. See `changes.rs` and [`Installer::follows`](super::Installer::follows).
    ///
    /// It may poll only before its searches, which count against the budget instead.
    fn follow(&mut self, _store: &mut Store, _scratch: &mut Carver, _changes: &Changes) -> Followed<u32> {
        Err(Setback::TooFar)
    }

    /// Shows what a host can take over as rows. The store is at its root. A switched propagator is not asked.
    fn rules(&self, _store: &Store, _show: &mut dyn FnMut(Rule)) {}

    /// Finds a contradiction in `why`, and cites the facts that it rests on. With `None`, the reason is all that the
    /// propagator watches. Its own state is that of the present, and no guide to the past.
    fn explain(&self, _why: &mut Why, _scratch: &mut Carver) -> Option<()> {
        None
    }

    /// If the payload of `why` stands for a linear constraint: gives its terms times `sign`, which is 1 or -1, and returns
    /// the most that they add up to. It cites the literals that this rests on. See `cycles.rs`.
    fn inequality(&self, _why: &Why, _scratch: &mut Carver, _sign: i64, _term: Addend) -> Option<i128> {
        None
    }

    /// Whether `test` accepts an integer that must differ from the one that it watches under `tag`. If so, it then cites
    /// why they must. See `equalities.rs`.
    fn any_different(&self, _why: &Why, _tag: u32, _test: &mut dyn FnMut(Integer) -> bool) -> bool {
        false
    }

    /// Asked of a pass after each run.
    fn pace(&self) -> Pace {
        Pace::Adaptive
    }
}

/// One that a brancher or a heuristic reads too.
#[deny(clippy::missing_trait_methods)]
impl<P: Propagator + ?Sized> Propagator for Handle<'_, P> {
    fn start(&mut self, store: &Store) {
        self.borrow_mut().start(store);
    }

    fn notify(&mut self, store: &mut Store, change: Change) -> Step<bool> {
        self.borrow_mut().notify(store, change)
    }

    fn undo(&mut self, change: Change) {
        self.borrow_mut().undo(change);
    }

    fn reopen(&mut self, past: Past) {
        self.borrow_mut().reopen(past);
    }

    fn notify_removed(&mut self, store: &mut Store, first: u32, arcs: &[u32]) -> Step<bool> {
        self.borrow_mut().notify_removed(store, first, arcs)
    }

    fn undo_removed(&mut self, first: u32, arcs: &[u32]) {
        self.borrow_mut().undo_removed(first, arcs);
    }

    fn propagate(&mut self, store: &mut Store, scratch: &mut Carver) -> Step {
        self.borrow_mut().propagate(store, scratch)
    }

    fn follow(&mut self, store: &mut Store, scratch: &mut Carver, changes: &Changes) -> Followed<u32> {
        self.borrow_mut().follow(store, scratch, changes)
    }

    fn rules(&self, store: &Store, show: &mut dyn FnMut(Rule)) {
        self.borrow().rules(store, show);
    }

    fn explain(&self, why: &mut Why, scratch: &mut Carver) -> Option<()> {
        self.borrow().explain(why, scratch)
    }

    fn inequality(&self, why: &Why, scratch: &mut Carver, sign: i64, term: Addend) -> Option<i128> {
        self.borrow().inequality(why, scratch, sign, term)
    }

    fn any_different(&self, why: &Why, tag: u32, test: &mut dyn FnMut(Integer) -> bool) -> bool {
        self.borrow().any_different(why, tag, test)
    }

    fn pace(&self) -> Pace {
        self.borrow().pace()
    }
}
