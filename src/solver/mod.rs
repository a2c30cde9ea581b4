//! The public face: build a model, seal it, and then search it or drive it.

mod arithmetic;
mod catalogue;
mod census;
mod characteristics;
mod colouring;
mod connectivity;
mod constraints;
mod copy;
mod cores;
mod custom;
mod description;
mod distinct;
mod error;
mod host;
mod model;
mod options;
mod order;
mod paths;
mod points;
mod reified;
mod rows;
mod seal;
mod sections;
mod size;
mod solve;
mod split;
mod state;
mod stateless;
mod tables;
mod timetable;
mod variables;
mod weights;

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

use crate::arena::{Arena, Carver, Owner};
use crate::store::Integer;
use error::Result;
use model::Model;
use state::{State, USED_UP};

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
pub struct Solver<'a>(Owner<'a, State<'static>>);

impl fmt::Debug for Solver<'_> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        self.read(|state| {
            f.debug_struct("Solver")
                .field("booleans", &state.model.booleans)
                .field("integers", &state.model.integers.len())
                .field("graphs", &state.model.graphs.len())
                .field("is_sealed", &state.sealed.is_some())
                .finish_non_exhaustive()
        })
    }
}

impl<'a> Solver<'a> {
    /// A solver that keeps all its state in `buffer`, which may have any alignment and contents.
    /// [`buffer_size`] tells a size that suffices.
    pub fn with_buffer(buffer: &'a mut [MaybeUninit<u8>]) -> Self {
        Self(Owner::over(buffer))
    }

    /// A solver that takes blocks from `allocator`, `cap` bytes at most, and returns them when dropped. A cap of
    /// `usize::MAX` is none. After sealing it takes more only when a reserve that no option has set is full.
    ///
    /// ```
    /// let solver = secateur::Solver::with_allocator(&std::alloc::System, usize::MAX);
    /// ```
    pub fn with_allocator(allocator: &'a (dyn GlobalAlloc + Sync), cap: usize) -> Self {
        Self(Owner::with_allocator(allocator, cap))
    }

    /// Sets a callback that searches and [`propagate`](Self::propagate) poll as they work. When it
    /// returns true, they return [`Outcome::Stopped`](crate::Outcome::Stopped).
    pub fn set_stop_callback(&mut self, stop: Option<&'a (dyn Fn() -> bool + Sync)>) {
        self.0.write(|state, _| {
            state.stop = stop;
            state.sealed.iter_mut().for_each(|sealed| sealed.engine.store.stop.callback = stop);
        });
    }

    fn read<'s, T>(&'s self, read: impl FnOnce(&'s State) -> T) -> T {
        self.0.read(read)
    }

    fn write<T>(&mut self, write: impl FnOnce(&mut State) -> T) -> T {
        self.0.write(|state, _| write(state))
    }

    fn model<'s, T>(&'s self, read: impl FnOnce(&'s Model) -> T) -> T {
        self.read(|state| read(&state.model))
    }

    /// See [`State::build`].
    fn build<T>(
        &mut self,
        add: impl for<'x> FnOnce(&mut Model<'x>, &mut Arena<'x>) -> Result<T>,
    ) -> Result<T> {
        self.write(|state| state.build(add))
    }

    /// Checks some integers, and then makes several additions, all or none. They may amend only graphs of their own.
    fn whole<const N: usize>(
        &mut self,
        integers: [Integer; N],
        add: impl FnOnce(&mut Self) -> Result,
    ) -> Result {
        let mark = self.build(|model, _| model.check_integers(integers).map(|()| model.mark()))?;
        add(self).inspect_err(|_| self.write(|state| state.model.truncate(mark)))
    }
}

/// Lays out the memory of a plain function.
fn carve<'w, T>(
    workspace: &'w mut [MaybeUninit<u8>],
    mut layout: impl FnMut(&mut Carver<'w>) -> T,
) -> Result<T> {
    let needed = Carver::measure(&mut layout).saturating_add(crate::arena::ALIGN);
    let error = ErrorKind::OutOfMemory.because("out of memory: the bytes that suffice for the workspace are");
    Arena::over(workspace).carve(layout).map_err(|_| error.at(needed))
}
