//! What the engine asks of a filter.

use crate::arena::Carver;
use crate::graph::Random;
use crate::store::{Fact, Integer, Step, Store};

/// A change that a filter watches.
#[derive(Clone, Copy)]
pub enum Change {
    /// The node is chosen or removed, whichever is watched.
    Node {
        node: u32,
    },
    Arc {
        arc: u32,
        chosen: bool,
    },
    /// A watched literal is decided. `tag` is what the filter gave with the watch.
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

/// When [`Filter::propagate`] runs.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Tier {
    /// At every effort, once all changes have been handed out.
    Cheap,
    /// After the cheap filters, and only as the effort allows. It may be skipped for good, so other
    /// filters must reject a wrong full assignment.
    Pass,
    /// A pass that also runs, at any effort, once every Boolean is decided.
    Check,
}

/// What the search tells a filter when it asks for help.
pub struct Request<'r> {
    pub random: &'r mut Random,
    /// The integer being minimised.
    pub objective: Option<Integer>,
}

/// One rule of a constraint. It reads only the variables that it watches: they are its scope, and
/// its reasons are drawn from there.
pub trait Filter: Send {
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

    /// Runs once at the start and then when woken, with every change handed out.
    fn propagate(&mut self, _store: &mut Store, _scratch: &mut Carver) -> Step {
        Ok(())
    }

    /// Names an open fact to try next. It is asked while any Boolean is open.
    fn advise(&mut self, _store: &mut Store, _scratch: &mut Carver, _request: &mut Request) -> Option<Fact> {
        None
    }

    /// Looks for literals that would satisfy the whole constraint, with about `budget` work, and sets
    /// them. They are guesses, which the search takes back if they fail.
    fn propose(&mut self, _store: &mut Store, _scratch: &mut Carver, _request: &mut Request, _budget: u64) {}
}
