//! The public face: build a model, seal it, and then search it or drive it.

mod blame;
mod catalogue;
mod characteristics;
mod colouring;
mod connectivity;
mod constraints;
mod copy;
mod custom;
mod description;
mod distinct;
mod error;
mod host;
mod model;
mod options;
mod order;
mod paths;
#[cfg(test)]
mod reason_sizes;
mod seal;
mod sections;
mod size;
mod solve;
mod split;
mod stateless;
mod timetable;
mod variables;

use core::alloc::GlobalAlloc;
use core::fmt;
use core::mem::MaybeUninit;

pub use characteristics::characteristic_bounds;
pub use colouring::{balance_colours, colour_bipartite, colour_simple};
pub use description::Generator;
pub use distinct::{Consistency, Overfull, alldifferent_bounds};
pub use error::{Error, ErrorKind};
pub use size::buffer_size;
pub use timetable::{Culprit, School, Shortage};
pub use variables::Direction;

use crate::arena::{Arena, Carver, Inside};
use error::Result;
use model::Model;
use options::Options;
use seal::{Outset, Sealed};

/// A model, and the state of solving it.
///
/// Add variables and constraints, and then [`seal`](Self::seal) it. There are then two ways
/// to go on, over the same state:
///
/// - the built-in search: [`solve`](Self::solve), [`next_solution`](Self::next_solution),
///   [`count`](Self::count) and [`minimize`](Self::minimize);
/// - a host solver's own: [`push`](Self::push), [`assign`](Self::assign),
///   [`propagate`](Self::propagate), [`deductions`](Self::deductions), [`explain`](Self::explain)
///   and [`pop_to`](Self::pop_to).
///
/// Inputs are copied. Solvers share nothing, and one may move between threads.
pub struct Solver<'a> {
    arena: Arena<'a>,
    model: Inside<Model<'a>>,
    options: Options,
    stop: Option<&'a (dyn Fn() -> bool + Sync)>,
    sealed: Inside<Option<Sealed<'a>>>,
    outset: Outset,
    /// Set once it has been used up for a timetable.
    timetable: Option<timetable::Progress>,
}

impl fmt::Debug for Solver<'_> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.debug_struct("Solver")
            .field("booleans", &self.model.booleans)
            .field("integers", &self.model.integers.len())
            .field("graphs", &self.model.graphs.len())
            .field("is_sealed", &self.sealed.is_some())
            .finish_non_exhaustive()
    }
}

impl<'a> Solver<'a> {
    /// A solver that keeps all its state in `buffer`, which may have any alignment and contents.
    /// [`buffer_size`] tells a size that suffices.
    pub fn with_buffer(buffer: &'a mut [MaybeUninit<u8>]) -> Self {
        Self::with_arena(Arena::over(buffer))
    }

    /// A solver that takes blocks from `allocator`, `cap` bytes at most, and returns them when dropped. A cap of
    /// `usize::MAX` is none. After sealing it takes more only when a reserve that no option has set is full.
    ///
    /// ```
    /// let solver = secateur::Solver::with_allocator(&std::alloc::System, usize::MAX);
    /// ```
    pub fn with_allocator(allocator: &'a (dyn GlobalAlloc + Sync), cap: usize) -> Self {
        Self::with_arena(Arena::with_allocator(allocator, cap))
    }

    fn with_arena(arena: Arena<'a>) -> Self {
        Self {
            arena,
            model: Inside::new(Model::new()),
            options: Options::new(),
            stop: None,
            sealed: Inside::new(None),
            outset: Outset::default(),
            timetable: None,
        }
    }

    /// Sets a callback that searches and [`propagate`](Self::propagate) poll as they work. When it
    /// returns true, they return [`Outcome::Stopped`](crate::Outcome::Stopped).
    pub fn set_stop_callback(&mut self, stop: Option<&'a (dyn Fn() -> bool + Sync)>) {
        self.stop = stop;
        self.sealed.iter_mut().for_each(|sealed| sealed.engine.store.stop.callback = stop);
    }

    /// Makes one addition to the model, whole or not at all.
    fn build<T>(&mut self, add: impl FnOnce(&mut Model<'a>, &mut Arena<'a>) -> Result<T>) -> Result<T> {
        USED_UP.unless(self.timetable.is_none())?;
        ErrorKind::WrongPhase
            .because("the model is sealed, and only clauses can be added")
            .unless(self.sealed.is_none())?;
        let mark = self.model.mark();
        add(&mut self.model, &mut self.arena).inspect_err(|_| self.model.truncate(mark))
    }

    fn sealed(&self) -> Result<&Sealed<'a>> {
        USED_UP.unless(self.timetable.is_none())?;
        self.sealed.as_ref().ok_or(NOT_SEALED)
    }

    fn sealed_mut(&mut self) -> Result<&mut Sealed<'a>> {
        USED_UP.unless(self.timetable.is_none())?;
        self.sealed.as_mut().ok_or(NOT_SEALED)
    }

    /// The question that one call asks the engine's work counter: whether to stop.
    fn stopper(&self) -> impl FnMut(u64) -> bool + use<'a> {
        self.sealed.iter().for_each(|sealed| sealed.engine.store.stop.go_on());
        let start = self.sealed.as_ref().map_or(0, |sealed| sealed.engine.store.work);
        let (last, stop) = (start.saturating_add(self.options.work), self.stop);
        move |work| work >= last || stop.is_some_and(|stop| stop())
    }
}

const NOT_SEALED: Error = ErrorKind::WrongPhase.because("the model is not sealed yet");
const USED_UP: Error = ErrorKind::WrongPhase.because("the solver has been used up for a timetable");

/// Lays out the memory of a plain function.
fn carve<'w, T>(
    workspace: &'w mut [MaybeUninit<u8>],
    mut layout: impl FnMut(&mut Carver<'w>) -> T,
) -> Result<T> {
    let needed = Carver::measure(&mut layout).saturating_add(crate::arena::ALIGN);
    let error = ErrorKind::OutOfMemory.because("out of memory: the bytes that suffice for the workspace are");
    Arena::over(workspace).carve(layout).map_err(|_| error.at(needed))
}
