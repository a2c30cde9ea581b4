//! State that several parts of one solver reach, as a brancher reaches the relaxation that it follows.

use core::ops::Deref;

/// A reference to a `RefCell` or to `Cell`s in the arena, which may move to another thread with its solver.
pub struct Shared<'a, T: ?Sized>(Option<&'a T>);

// SAFETY: all copies of one `Shared` are made at sealing or in a search, and are kept in that solver's own state. That
// moves between threads only as a whole, and is not `Sync`. So no two threads ever reach the value at once.
unsafe impl<T: ?Sized + Send> Send for Shared<'_, T> {}

impl<'a, T: ?Sized> Shared<'a, T> {
    /// There is no value while measuring, and nothing reads it then.
    pub fn new(value: Option<&'a T>) -> Self {
        Self(value)
    }

    pub fn value(self) -> Option<&'a T> {
        self.0
    }
}

impl<T: ?Sized> Clone for Shared<'_, T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T: ?Sized> Copy for Shared<'_, T> {}

impl<T: ?Sized> Deref for Shared<'_, T> {
    type Target = T;

    fn deref(&self) -> &T {
        self.0.expect("a value that was carved")
    }
}
