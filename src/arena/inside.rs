//! A holder for values that point into the arena which lies beside them.

use core::mem::MaybeUninit;
use core::ops::{Deref, DerefMut};

/// A reference that is passed to a function must stay valid until that returns, even as a field. But a
/// function that takes a solver by value may drop it, and so free the blocks that its fields point into.
/// Within `MaybeUninit`, references make no such promise until they are used.
pub struct Inside<T>(MaybeUninit<T>);

impl<T> Inside<T> {
    pub fn new(value: T) -> Self {
        Self(MaybeUninit::new(value))
    }
}

impl<T> Drop for Inside<T> {
    fn drop(&mut self) {
        // SAFETY: `new` initialised it.
        unsafe { self.0.assume_init_drop() }
    }
}

impl<T> Deref for Inside<T> {
    type Target = T;

    fn deref(&self) -> &T {
        // SAFETY: `new` initialised it.
        unsafe { self.0.assume_init_ref() }
    }
}

impl<T> DerefMut for Inside<T> {
    fn deref_mut(&mut self) -> &mut T {
        // SAFETY: `new` initialised it.
        unsafe { self.0.assume_init_mut() }
    }
}
