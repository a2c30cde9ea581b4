//! Memory that is written a second time, once the one value that refers to it is gone.
//!
//! That value is the *holder*: the sealed part of a solver. It is the only one to keep what is carved from a [`Lease`], and
//! the only one to keep the items of a [`Table`] from one call to the next.
//!
//! The compiler does not check that, nor that the value given to [`Vacancy::evict`] is the holder. So these functions are sound
//! only as `solver/seal.rs` and `solver/weights.rs` call them.

use core::marker::PhantomData;
use core::mem::MaybeUninit;
use core::ptr::NonNull;

use super::{Bytes, Carver};

/// Shows that there is no holder, for as long as it lives.
pub struct Vacancy<'v>(PhantomData<&'v mut ()>);

impl<'v> Vacancy<'v> {
    /// Drops the holder.
    pub fn evict<H>(holder: &'v mut Option<H>) -> Self {
        *holder = None;
        Self(PhantomData)
    }
}

/// A slice that the holder shares, and that can be changed while there is none.
#[derive(Clone, Copy)]
pub struct Table<'a, T>(NonNull<[T]>, PhantomData<&'a [T]>);

// SAFETY: it is read as a shared slice is, and written only by the one thread that may change its solver.
unsafe impl<T: Sync> Sync for Table<'_, T> {}
// SAFETY: the same.
unsafe impl<T: Send + Sync> Send for Table<'_, T> {}

impl<'a, T: Copy> Table<'a, T> {
    pub fn new(items: &'a mut [T]) -> Self {
        Self(items.into(), PhantomData)
    }

    pub fn items(self) -> &'a [T] {
        // SAFETY: they last for `'a`, and are not written before the holder is gone.
        unsafe { self.0.as_ref() }
    }

    pub fn rewrite(self, _: &Vacancy, item: impl Fn(usize) -> T) {
        // SAFETY: the index is in range, and no reference to the items is left.
        (0..self.0.len()).for_each(|index| unsafe { self.0.cast::<T>().add(index).write(item(index)) });
    }
}

/// The block that the holder is carved from.
pub struct Lease<'a>(Table<'a, MaybeUninit<u8>>);

impl<'a> Lease<'a> {
    pub fn new(block: &'a mut Bytes) -> Self {
        Self(Table::new(block))
    }

    /// A carver for the next holder.
    pub fn renew(&mut self, _: Vacancy) -> Carver<'a> {
        // SAFETY: the block is this value's for `'a`, and all that was carved from it has gone with the last holder.
        Carver::over(unsafe { self.0.0.as_mut() })
    }
}
