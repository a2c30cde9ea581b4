//! Propagators that work only while a literal is true.
//!
//! Each is wrapped, and hears nothing while the switch is not true. When that change is handed out, it is told of all
//! that it has missed, as if a host had assigned it in one batch. Undoing the change takes that back in reverse. Both
//! take time in the number of variables that it watches, whatever the length of the trail.

use super::delivery::FirstHalt;
use super::watches::Watch;
use super::{
    Addend, Change, Changes, Delivery, Followed, Installer, Needs, Pace, Propagator, Setback, Subject, Why,
};
use crate::arena::Carver;
use crate::graph::NONE;
use crate::rows::Rule;
use crate::store::{Bound, Integer, Literal, Past, Run, Step, Store, View};

/// The tag of the watch on the switch. No list of subjects is this long.
const SWITCH: u32 = u32::MAX;

/// A watch whose changes go through `notify`.
#[derive(Clone, Copy)]
pub struct Heard {
    watch: Watch,
    of: Of,
}

#[derive(Clone, Copy)]
enum Of {
    /// A literal is a run of one.
    Booleans(Run),
    /// With the bounds that the propagator started from, which the root forgets when it merges changes.
    Integer(Integer, [i64; 2]),
}

impl Heard {
    pub(super) fn new(subject: Subject, watch: Watch) -> Self {
        let of = match subject {
            Subject::Nodes(run) | Subject::Arcs(run) => Of::Booleans(run),
            Subject::Literal(literal) => Of::Booleans(Run { id: NONE, first: literal.boolean(), len: 1 }),
            Subject::Integer(integer) => Of::Integer(integer, [0; 2]),
        };
        Self { watch, of }
    }

    /// The number of its Booleans or bounds.
    fn len(&self) -> u32 {
        if let Of::Booleans(run) = self.of { run.len } else { 2 }
    }

    /// What had become of one of those by `past`, as one change.
    fn change(&self, index: u32, past: Past) -> Option<Change> {
        match self.of {
            Of::Booleans(run) => {
                let value = past.value(run.literal(index))?;
                self.watch.wants(value).then(|| self.watch.decided(index, value))
            }
            Of::Integer(integer, posted) => {
                let new = past.bound(2 * integer.0 + index);
                let old = Bound { value: posted[index as usize], ..new };
                (old.value != new.value && self.watch.wants(new.is_upper()))
                    .then(|| self.watch.moved(old, new))
            }
        }
    }

    /// Where the Boolean of `literal` is among its own.
    fn index_of(&self, literal: Literal) -> Option<u32> {
        if let Of::Booleans(run) = self.of { run.index_of(literal) } else { None }
    }
}

struct Switched<'a> {
    inner: &'a mut dyn Propagator,
    heard: &'a mut [Heard],
    switch: Literal,
    /// The value of the switch, once that has been handed out.
    state: Option<bool>,
}

/// Holds a propagator's position while it is being wrapped.
struct Vacant;

impl Propagator for Vacant {}

impl Needs {
    /// The most that these propagators take besides, under so many switches.
    pub fn of_switching(&self, switches: usize) -> Self {
        let tables = Carver::size_of::<Heard>(self.watches.saturating_add(switches));
        let bytes = Carver::size_of::<Switched>(1).saturating_mul(self.propagators).saturating_add(tables);
        Self { bytes, watches: self.propagators, watches_literals: true, ..Self::default() }
    }
}

impl<'a> Installer<'_, 'a> {
    /// Adds the propagators of `install`, to work only while `switch` is true.
    pub fn switched(&mut self, switch: Literal, install: &dyn Fn(&mut Installer<'_, 'a>)) {
        let (uses, first) = (self.uses, self.needs.propagators);
        let own = Installer::measure(|into| {
            (into.uses, into.switch) = (uses, Some(switch));
            install(into);
        });
        // Watches are visited from the newest, so a propagator that also reads the switch gets these last.
        let subject = Subject::Literal(switch);
        let on_switch = |propagator| Watch::new(propagator, subject, SWITCH, 0, Delivery::Switch);
        (first..first + own.propagators)
            .for_each(|propagator| self.add_watch(subject, on_switch(propagator as u32)));
        self.heard = self.carver.filled(own.watches, Heard::new(subject, on_switch(NONE)));
        self.heard_len = 0;
        self.switch = Some(switch);
        install(self);
        self.switch = None;
        let mut rest = core::mem::take(&mut self.heard);
        for propagator in first..first + own.propagators {
            let (room, vacant) = (self.carver.uninit::<Switched>(1), self.carver.place(Vacant));
            let (Some(propagators), Some(vacant)) = (&mut self.propagators, vacant) else { continue };
            let len = rest.iter().take_while(|heard| heard.watch.propagator == propagator as u32).count();
            let heard = rest.split_off_mut(..len).expect("a part of the table");
            let inner = core::mem::replace(&mut propagators.all[propagator], vacant);
            propagators.all[propagator] = room[0].write(Switched { inner, heard, switch, state: None });
        }
    }
}

impl Switched<'_> {
    fn is_on(&self) -> bool {
        self.state == Some(true)
    }

    /// The switch is the change that is being handed out. The propagator's own watches on it come last, since the engine
    /// undoes those itself, before `reopen`.
    fn catch_up(&mut self, store: &mut Store) -> Step {
        let (mut first_halt, cause) = (FirstHalt::default(), store.cause);
        let earlier =
            self.heard.iter().flat_map(|heard| (0..heard.len()).map(move |index| (heard, index, 1)));
        let own = self.heard.iter().filter_map(|heard| Some((heard, heard.index_of(self.switch)?, 0)));
        for (heard, index, back) in earlier.chain(own) {
            store.work += 1;
            // At the root a deduction may merge changes and move the positions, so none is kept.
            if let Some(change) = heard.change(index, store.before(store.dispatched() - back)) {
                store.cause = cause;
                first_halt.keep(self.inner.notify(store, change), store);
            }
        }
        first_halt.finish(store)
    }
}

#[deny(clippy::missing_trait_methods)]
impl Propagator for Switched<'_> {
    fn start(&mut self, store: &Store) {
        for heard in self.heard.iter_mut() {
            if let Of::Integer(integer, posted) = &mut heard.of {
                *posted = [store.min(*integer), !store.max(*integer)];
            }
        }
        self.inner.start(store);
    }

    fn notify(&mut self, store: &mut Store, change: Change) -> Step<bool> {
        match change {
            Change::Literal { tag: SWITCH, holds } => {
                self.state = Some(holds);
                if holds { self.catch_up(store).map(|()| true) } else { Ok(false) }
            }
            _ if self.is_on() => self.inner.notify(store, change),
            _ => Ok(false),
        }
    }

    fn undo(&mut self, change: Change) {
        if self.is_on() {
            self.inner.undo(change);
        }
    }

    fn reopen(&mut self, past: Past) {
        if self.state.take() == Some(true) {
            for heard in self.heard.iter().rev() {
                let changes = (0..heard.len()).rev().filter_map(|index| heard.change(index, past));
                changes.for_each(|change| self.inner.undo(change));
            }
        }
    }

    fn notify_removed(&mut self, store: &mut Store, first: u32, arcs: &[u32]) -> Step<bool> {
        if self.is_on() { self.inner.notify_removed(store, first, arcs) } else { Ok(false) }
    }

    fn undo_removed(&mut self, first: u32, arcs: &[u32]) {
        if self.is_on() {
            self.inner.undo_removed(first, arcs);
        }
    }

    fn propagate(&mut self, store: &mut Store, scratch: &mut Carver) -> Step {
        if self.is_on() { self.inner.propagate(store, scratch) } else { Ok(()) }
    }

    fn follow(&mut self, store: &mut Store, scratch: &mut Carver, changes: &Changes) -> Followed<u32> {
        match self.is_on() {
            true if store.before(changes.first).is_true(self.switch) => {
                self.inner.follow(store, scratch, changes)
            }
            true => Err(Setback::TooFar),
            false => Ok(store.now()),
        }
    }

    /// Its rows would hold only under the switch.
    fn rules(&self, _: &Store, _: &mut dyn FnMut(Rule)) {}

    fn explain(&self, why: &mut Why, scratch: &mut Carver) -> Option<()> {
        why.cite(self.switch);
        self.inner.explain(why, scratch)
    }

    fn inequality(&self, why: &Why, scratch: &mut Carver, sign: i64, term: Addend) -> Option<i128> {
        why.cite(self.switch);
        self.inner.inequality(why, scratch, sign, term)
    }

    fn any_different(&self, why: &Why, tag: u32, test: &mut dyn FnMut(Integer) -> bool) -> bool {
        self.is_on() && self.inner.any_different(why, tag, test) && why.cite_any([self.switch]).is_some()
    }

    fn pace(&self) -> Pace {
        if self.is_on() { self.inner.pace() } else { Pace::Adaptive }
    }
}
