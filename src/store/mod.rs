//! The variables, and the one trail of all their changes.

mod cells;
mod divisor;
mod fact;
mod graph;
mod objective;
mod past;
mod room;
mod solution;
mod trail;
mod view;
mod waves;

pub use cells::TrailedCell;
pub use divisor::gcd;
pub use fact::{Atom, Bound, Fact, Graph, Integer, Literal, MOST_VARIABLES};
pub use graph::{GraphVar, Run, each};
pub use objective::{Goal, Objective, Terms};
pub use past::Past;
pub use solution::Solution;
pub use trail::{Cause, Event};
pub use view::View;

use crate::arena::{Allowance, Carver, Reserve};
use crate::graph::NONE;
use crate::graph::stop::{Stop, Stopped};
use cells::Cells;
use trail::{BoundChange, Entry};
use waves::Waves;

/// Why propagation cannot go on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Halt {
    /// The facts contradict each other.
    Conflict,
    /// A reserve is full. What was deduced holds, but more may follow from it.
    OutOfMemory,
    /// A propagator has given up a long step. The engine takes that back, so it never stays halted for this.
    Stopped,
}

impl From<Stopped> for Halt {
    fn from(_: Stopped) -> Self {
        Self::Stopped
    }
}

/// The result of changing the store.
pub type Step<T = ()> = Result<T, Halt>;

/// The last conflict: what ran into it, and the false fact that it tried to set, if any.
#[derive(Clone, Copy)]
pub struct Conflict {
    pub cause: Cause,
    pub refused: Option<Fact>,
}

/// The memory that reserves may take after sealing, and which of them may.
#[derive(Default)]
pub struct Growth<'a> {
    pub allowance: Option<Allowance<'a>>,
    pub levels: bool,
    pub bound_changes: bool,
    pub clauses: bool,
}

const OPEN: u8 = 0;

/// An integer whose bounds are further apart is [wide](Store::is_wide).
const NARROW: u64 = 16;

pub struct Store<'a> {
    /// `OPEN`, 1 for true or 2 for false.
    values: &'a mut [u8],
    /// Where each assigned Boolean stands on the trail.
    positions: &'a mut [u32],
    /// The bound of each side. See [`Bound`].
    bounds: &'a mut [i64],
    /// The newest change of each side, as an index into `changes`.
    latest: &'a mut [u32],
    trail: Reserve<'a, Entry>,
    changes: Reserve<'a, BoundChange>,
    /// Two bits for each position of the trail, which are the engine's to use.
    pub marks: Reserve<'a, u32>,
    pub growth: Growth<'a>,
    pub waves: Waves<'a>,
    pub cells: Cells<'a>,
    /// How many entries merges have taken out of the trail. That moves its positions.
    pub merged: u64,
    /// The trail's length at the first push. `NONE` while at the root.
    root_len: u32,
    /// The entries before this have been handed to the propagators.
    dispatched: u32,
    /// The entries before this have been read by the host.
    read: u32,
    /// The trail's length at the latest push that stands.
    pub level_start: u32,
    /// The number of pushes that stand.
    pub level: u32,
    /// The cause given to changes from now on.
    pub cause: Cause,
    pub conflict: Conflict,
    /// The integer that the change being handed out has made a hole in.
    pub holed: Option<Integer>,
    /// What a caller's callback did wrong. It halts as a full reserve does, and this tells the two apart.
    pub misuse: Option<&'static str>,
    /// Counted work, roughly in arcs looked at. It stands in for a clock.
    pub work: u64,
    pub stop: Stop<'a>,
}

impl<'a> Store<'a> {
    /// `reserve` is the number of bound changes that fit above the root. `cells` counts the cells and their saves.
    pub fn new(
        carver: &mut Carver<'a>,
        booleans: usize,
        integers: usize,
        reserve: usize,
        cells: [usize; 2],
        domain: impl Fn(usize) -> (i64, i64),
    ) -> Self {
        let changes = Self::most_changes(integers, reserve);
        let positions = booleans.saturating_add(changes);
        let mut marks = Reserve::new(carver, Self::mark_words(positions));
        marks.pad(0);
        let side = |side: usize| if side & 1 == 0 { domain(side / 2).0 } else { !domain(side / 2).1 };
        Self {
            values: carver.filled(booleans, OPEN),
            positions: carver.filled(booleans, 0),
            bounds: carver.collect(2 * integers, side),
            latest: carver.filled(2 * integers, NONE),
            trail: Reserve::new(carver, positions),
            changes: Reserve::new(carver, changes),
            marks,
            growth: Growth::default(),
            merged: 0,
            waves: Waves::new(carver, 2 * integers),
            cells: Cells::new(carver, cells),
            root_len: NONE,
            dispatched: 0,
            read: 0,
            level_start: 0,
            level: 0,
            cause: Cause::GIVEN,
            conflict: Conflict { cause: Cause::GIVEN, refused: None },
            holed: None,
            misuse: None,
            work: 0,
            stop: Stop::new(None),
        }
    }

    /// The root keeps one change a side, and needs room for enough more to pay for merging them.
    fn most_changes(integers: usize, reserve: usize) -> usize {
        reserve.saturating_add(3 * integers + 1)
    }

    pub fn booleans(&self) -> u32 {
        self.values.len() as u32
    }

    pub fn integers(&self) -> u32 {
        self.bounds.len() as u32 / 2
    }

    /// The number of Booleans that are not open.
    pub fn decided(&self) -> usize {
        self.trail.len() - self.changes.len()
    }

    pub fn has_open_booleans(&self) -> bool {
        self.decided() < self.values.len()
    }

    fn truth(literal: Literal) -> u8 {
        1 + (literal.0 & 1) as u8
    }

    pub fn is_true(&self, literal: Literal) -> bool {
        self.values[literal.boolean() as usize] == Self::truth(literal)
    }

    pub fn is_false(&self, literal: Literal) -> bool {
        self.is_true(!literal)
    }

    pub fn is_open(&self, literal: Literal) -> bool {
        self.values[literal.boolean() as usize] == OPEN
    }

    pub fn value(&self, literal: Literal) -> Option<bool> {
        (!self.is_open(literal)).then(|| self.is_true(literal))
    }

    /// The values in a run, by index, with `None` past its end. It spares a sweep the work of making literals.
    #[inline]
    pub fn values_of(&self, run: Run) -> impl Fn(u32) -> Option<Option<bool>> {
        let values = &self.values[run.first as usize..][..run.len as usize];
        let is_true = Self::truth(run.literal(0));
        move |index| values.get(index as usize).map(|&value| (value != OPEN).then_some(value == is_true))
    }

    /// Whether each of 32 Booleans from `first` on is true, as far as there are any.
    pub fn word(&self, first: u32) -> u32 {
        let (values, is_true) =
            (self.values[first as usize..].iter().take(32), Self::truth(Literal::new(0, true)));
        values.rev().fold(0, |word, &value| word << 1 | u32::from(value == is_true))
    }

    pub fn min(&self, integer: Integer) -> i64 {
        self.bounds[2 * integer.0 as usize]
    }

    pub fn max(&self, integer: Integer) -> i64 {
        !self.bounds[2 * integer.0 as usize + 1]
    }

    pub fn is_fixed(&self, integer: Integer) -> bool {
        self.min(integer) == self.max(integer)
    }

    /// Whether it has so many values at the root that a search should not try them one by one.
    pub fn is_wide(&self, integer: Integer) -> bool {
        let (min, max) = self.before(self.root_len()).bounds(integer);
        max.abs_diff(min) > NARROW
    }

    pub fn holds(&self, fact: Fact) -> bool {
        match fact.unpack() {
            Atom::Literal(literal) => self.is_true(literal),
            Atom::Bound(bound) => self.holds_bound(bound),
        }
    }

    pub fn refutes(&self, fact: Fact) -> bool {
        match fact.unpack() {
            Atom::Literal(literal) => self.is_false(literal),
            Atom::Bound(bound) => self.refutes_bound(bound),
        }
    }

    #[inline]
    pub fn holds_bound(&self, bound: Bound) -> bool {
        self.bounds[bound.side as usize] >= bound.value
    }

    #[inline]
    pub fn refutes_bound(&self, bound: Bound) -> bool {
        bound.value > !self.bounds[bound.side as usize ^ 1]
    }

    /// Reports that the facts so far cannot all hold.
    pub fn fail<T>(&mut self) -> Step<T> {
        self.conflict = Conflict { cause: self.cause, refused: None };
        Err(Halt::Conflict)
    }

    #[cold]
    fn refuse(&mut self, fact: Fact) -> Step {
        self.conflict = Conflict { cause: self.cause, refused: Some(fact) };
        Err(Halt::Conflict)
    }

    /// Makes a literal true.
    #[inline]
    pub fn set(&mut self, literal: Literal) -> Step {
        if self.is_false(literal) {
            return self.refuse(literal.into());
        }
        self.set_if_open(literal);
        Ok(())
    }

    /// Makes a literal true unless it is decided, either way.
    #[inline]
    pub fn set_if_open(&mut self, literal: Literal) {
        if self.is_open(literal) {
            self.values[literal.boolean() as usize] = Self::truth(literal);
            self.positions[literal.boolean() as usize] = self.trail.len() as u32;
            self.trail.push(Entry::literal(literal, self.cause));
        }
    }

    pub fn set_min(&mut self, integer: Integer, value: i64) -> Step {
        self.raise(Bound::lower(integer, value))
    }

    pub fn set_max(&mut self, integer: Integer, value: i64) -> Step {
        self.raise(Bound::upper(integer, value))
    }

    /// [`assert`](Self::assert) for a rule that has no inequality to show for a bound. It leaves one that is creeping, so that a
    /// cycle through it comes to an end, but still fails where the fact is false.
    pub fn hasten(&mut self, fact: Fact) -> Step {
        match fact.unpack() {
            Atom::Bound(bound) if self.waves.creeps(bound.side) && !self.refutes_bound(bound) => Ok(()),
            _ => self.assert(fact),
        }
    }

    pub fn hasten_min(&mut self, integer: Integer, value: i64) -> Step {
        self.hasten(Fact::AtLeast(integer, value))
    }

    pub fn hasten_max(&mut self, integer: Integer, value: i64) -> Step {
        self.hasten(Fact::AtMost(integer, value))
    }

    /// Narrows an integer from both sides.
    pub fn confine(&mut self, integer: Integer, low: i64, high: i64) -> Step {
        self.set_min(integer, low)?;
        self.set_max(integer, high)
    }

    pub fn assert(&mut self, fact: Fact) -> Step {
        match fact.unpack() {
            Atom::Literal(literal) => self.set(literal),
            Atom::Bound(bound) => self.raise(bound),
        }
    }

    #[inline]
    fn raise(&mut self, bound: Bound) -> Step {
        if self.holds_bound(bound) {
            Ok(())
        } else if self.refutes_bound(bound) {
            self.refuse(bound.into())
        } else {
            self.record(bound)
        }
    }
}
