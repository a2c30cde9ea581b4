//! A vector of fixed capacity over borrowed memory.

use core::mem::MaybeUninit;
use core::ops::{Deref, DerefMut};

/// A stack that touches only the memory it fills, so that a generous reserve costs no time.
pub struct Stack<'a, T> {
    room: &'a mut [MaybeUninit<T>],
    len: usize,
}

impl<'a, T> Stack<'a, T> {
    pub fn over(room: &'a mut [MaybeUninit<T>]) -> Self {
        Self { room, len: 0 }
    }

    pub fn capacity(&self) -> usize {
        self.room.len()
    }

    /// How many more items fit.
    pub fn spare(&self) -> usize {
        self.room.len() - self.len
    }

    /// Panics when full: a caller either checks `spare`, or has sized the stack by an invariant.
    pub fn push(&mut self, item: T) {
        self.room[self.len].write(item);
        self.len += 1;
    }

    /// Pushes without a branch on `wanted`. There must be room either way.
    pub fn push_if(&mut self, wanted: bool, item: T) {
        self.room[self.len].write(item);
        self.len += usize::from(wanted);
    }

    pub fn extend(&mut self, items: impl IntoIterator<Item = T>) {
        let room = &mut *self.room;
        self.len = items.into_iter().fold(self.len, |len, item| {
            room[len].write(item);
            len + 1
        });
    }

    pub fn truncate(&mut self, len: usize) {
        self.len = self.len.min(len);
    }

    pub fn clear(&mut self) {
        self.len = 0;
    }
}

impl<T: Copy> Stack<'_, T> {
    pub fn pop(&mut self) -> Option<T> {
        let item = *self.last()?;
        self.len -= 1;
        Some(item)
    }

    /// Replaces the contents by `len` copies of `item`.
    pub fn refill(&mut self, len: usize, item: T) {
        self.room[..len].fill(MaybeUninit::new(item));
        self.len = len;
    }

    pub fn replace(&mut self, items: &[T]) {
        self.room[..items.len()]
            .iter_mut()
            .zip(items)
            .for_each(|(slot, &item)| *slot = MaybeUninit::new(item));
        self.len = items.len();
    }

    /// Keeps the items that `keep` accepts, in order.
    pub fn retain(&mut self, mut keep: impl FnMut(T) -> bool) {
        let mut kept = 0;
        for index in 0..self.len {
            let item = self[index];
            if keep(item) {
                self[kept] = item;
                kept += 1;
            }
        }
        self.len = kept;
    }
}

impl<T> Deref for Stack<'_, T> {
    type Target = [T];

    fn deref(&self) -> &[T] {
        // SAFETY: `len` grows only over items that have been written.
        unsafe { core::slice::from_raw_parts(self.room.as_ptr().cast(), self.len) }
    }
}

impl<T> DerefMut for Stack<'_, T> {
    fn deref_mut(&mut self) -> &mut [T] {
        // SAFETY: as in `deref`.
        unsafe { core::slice::from_raw_parts_mut(self.room.as_mut_ptr().cast(), self.len) }
    }
}
