//! Keeps the blocks of an allocator together with all that is carved from them.
//!
//! What is carved lives only as long as its owner, and no lifetime names that. So the state is lent only to closures that
//! work for any lifetime `'x`. They can keep no piece of it, and can put nothing into it that might end sooner.

use core::alloc::GlobalAlloc;
use core::marker::PhantomData;
use core::mem::ManuallyDrop;

use super::heap::{Allowance, Heap};
use super::{Arena, Bytes, Inside};

/// A family of types that hold an arena and what is carved from it.
pub trait Tenant {
    type In<'x>;

    fn new(arena: Arena<'_>) -> Self::In<'_>;
    fn arena<'s, 'x>(state: &'s mut Self::In<'x>) -> &'s mut Arena<'x>;
}

/// Tells a closure that `'a` outlives `'x`, so that what the owner borrows can go into its state.
pub type Outlives<'a, 'x> = PhantomData<&'x &'a ()>;

pub struct Owner<'a, T: Tenant> {
    state: Inside<T::In<'a>>,
    /// It is taken from the arena at the end, to be dropped after the state.
    heap: Option<Heap<'a>>,
}

impl<'a, T: Tenant> Owner<'a, T> {
    pub fn over(buffer: &'a mut Bytes) -> Self {
        Self { state: Inside::new(T::new(Arena::over(buffer))), heap: None }
    }

    pub fn with_allocator(allocator: &'a (dyn GlobalAlloc + Sync), cap: usize) -> Self {
        let heap = Some(ManuallyDrop::new(Heap::new(Allowance::new(allocator, cap))));
        Self { state: Inside::new(T::new(Arena { heap, ..Arena::over(&mut []) })), heap: None }
    }

    pub fn read<'s, R>(&'s self, read: impl for<'x> FnOnce(&'s T::In<'x>) -> R) -> R {
        read(&self.state)
    }

    pub fn write<R>(&mut self, write: impl for<'x> FnOnce(&mut T::In<'x>, Outlives<'a, 'x>) -> R) -> R {
        write(&mut self.state, PhantomData)
    }
}

impl<T: Tenant> Drop for Owner<'_, T> {
    fn drop(&mut self) {
        self.heap = T::arena(&mut self.state).heap.take().map(ManuallyDrop::into_inner);
    }
}
