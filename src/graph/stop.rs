//! How a long step asks whether to stop.
//!
//! It polls as it works, and gives up by returning [`Stopped`]. It is then begun again later. So that it ends some
//! day, each further try may go on for longer after the caller has said to stop.

use core::cell::Cell;

/// The callback is asked after this much work, a few milliseconds if each step of it misses the cache.
const INTERVAL: u64 = 1 << 15;
const NODE_WORK: u64 = 8;
/// The work for which the second try of a step goes on after a stop, and how that grows from try to try.
const FIRST_GRACE: u64 = 1 << 16;
const GRACE_RATIO: u64 = 4;

/// A step has given up.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Stopped;

pub type Stoppable<T = ()> = Result<T, Stopped>;

pub type Callback<'a> = &'a (dyn Fn() -> bool + Sync);

#[derive(Clone, Copy, PartialEq, Eq)]
enum State {
    Running,
    /// The callback has said to stop.
    Asked,
    /// The grace after that is over too. Every poll fails.
    GivenUp,
}

pub struct Stop<'a> {
    pub callback: Option<Callback<'a>>,
    /// While this is set no poll fails, since the step could not be taken back.
    pub is_deferred: bool,
    state: Cell<State>,
    /// The work until the next question, or until the grace is over. It is apart from the counted work, which steers the
    /// search.
    left: Cell<u64>,
    grace: u64,
}

impl<'a> Stop<'a> {
    pub fn new(callback: Option<Callback<'a>>) -> Self {
        Self {
            callback,
            is_deferred: false,
            state: Cell::new(State::Running),
            left: Cell::new(INTERVAL),
            grace: 0,
        }
    }

    /// Runs what must not give up.
    pub fn never<T>(run: impl FnOnce(&Stop) -> Stoppable<T>) -> T {
        run(&Stop::new(None)).unwrap_or_else(|_| unreachable!())
    }

    /// Tells of some work since the last poll, roughly in arcs looked at.
    #[inline]
    pub fn poll(&self, work: u64) -> Stoppable {
        match self.left.get().checked_sub(work) {
            Some(left @ 1..) => {
                self.left.set(left);
                Ok(())
            }
            _ => self.ask(),
        }
    }

    /// Polls for one node, with its arcs.
    #[inline]
    pub fn visit(&self) -> Stoppable {
        self.poll(NODE_WORK)
    }

    #[cold]
    fn ask(&self) -> Stoppable {
        let (state, left) = match self.state.get() {
            State::Running if !self.callback.is_some_and(|callback| callback()) => (State::Running, INTERVAL),
            _ if self.is_deferred => (State::Asked, INTERVAL),
            State::Running if self.grace > 0 => (State::Asked, self.grace),
            _ => (State::GivenUp, 0),
        };
        self.state.set(state);
        self.left.set(left);
        if state == State::GivenUp { Err(Stopped) } else { Ok(()) }
    }

    /// Tells of work between steps. A stop then shows in `is_asked`.
    pub fn pass(&mut self, work: u64) {
        self.is_deferred = true;
        _ = self.poll(work);
        self.is_deferred = false;
    }

    pub fn is_asked(&self) -> bool {
        self.state.get() != State::Running
    }

    pub fn has_given_up(&self) -> bool {
        self.state.get() == State::GivenUp
    }

    /// Ends a step, and tells whether it has given up.
    #[inline]
    pub fn end_step(&mut self) -> Stoppable {
        let has_given_up = self.has_given_up();
        self.grace = if has_given_up { FIRST_GRACE.max(self.grace.saturating_mul(GRACE_RATIO)) } else { 0 };
        if has_given_up { Err(Stopped) } else { Ok(()) }
    }

    /// Forgets the stop, for the caller's next call.
    pub fn go_on(&self) {
        self.state.set(State::Running);
        self.left.set(INTERVAL);
    }
}
