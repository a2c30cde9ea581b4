//! One interface that either measures a layout or carves it.

use core::mem::{MaybeUninit, needs_drop, take};

use super::{ALIGN, Bytes, Stack};

/// Hands out typed pieces of one block. A measuring carver hands out empty ones and adds up the sizes.
pub struct Carver<'a> {
    /// `None` while measuring.
    block: Option<&'a mut Bytes>,
    used: usize,
}

impl<'a> Carver<'a> {
    pub fn measuring() -> Self {
        Self { block: None, used: 0 }
    }

    /// Carves `block`, which is aligned and as large as the layout was measured to be.
    pub fn over(block: &'a mut Bytes) -> Self {
        debug_assert!(block.is_empty() || block.as_ptr().addr().is_multiple_of(ALIGN));
        Self { block: Some(block), used: 0 }
    }

    /// A carver over what is left, whose pieces are free again when it is dropped.
    pub fn lend(&mut self) -> Carver<'_> {
        Carver { block: self.block.as_deref_mut(), used: 0 }
    }

    /// The size of a layout. It saturates, so that an absurd one is merely too large.
    pub fn measure<T>(layout: impl FnOnce(&mut Self) -> T) -> usize {
        let mut carver = Self::measuring();
        layout(&mut carver);
        carver.used
    }

    /// The size of one piece of `len` items.
    pub const fn size_of<T>(len: usize) -> usize {
        size_of::<T>().saturating_mul(len).saturating_add(ALIGN - 1) / ALIGN * ALIGN
    }

    pub fn used(&self) -> usize {
        self.used
    }

    /// The bytes that are still to be handed out.
    pub fn left(&self) -> usize {
        self.block.as_ref().map_or(0, |block| block.len())
    }

    pub fn is_measuring(&self) -> bool {
        self.block.is_none()
    }

    /// Room for `len` items, left untouched.
    pub fn uninit<T>(&mut self, len: usize) -> &'a mut [MaybeUninit<T>] {
        const { assert!(align_of::<T>() <= ALIGN && !needs_drop::<T>()) };
        let size = Self::size_of::<T>(len);
        self.used = self.used.saturating_add(size);
        let Some(block) = self.block.as_mut().filter(|_| len > 0) else { return &mut [] };
        let (piece, rest) = take(block).split_at_mut(size);
        *block = rest;
        let start = piece.as_mut_ptr().cast::<MaybeUninit<T>>();
        assert!(start.is_aligned());
        // SAFETY: `piece` is ours for `'a`, aligned, and has room for `len` items of any contents.
        unsafe { core::slice::from_raw_parts_mut(start, len) }
    }

    pub fn stack<T>(&mut self, capacity: usize) -> Stack<'a, T> {
        Stack::over(self.uninit(capacity))
    }

    /// A slice whose items come from their indices. `item` is not called while measuring.
    pub fn collect<T>(&mut self, len: usize, mut item: impl FnMut(usize) -> T) -> &'a mut [T] {
        let room = self.uninit(len);
        for (index, slot) in room.iter_mut().enumerate() {
            slot.write(item(index));
        }
        // SAFETY: every item was just written.
        unsafe { core::slice::from_raw_parts_mut(room.as_mut_ptr().cast(), room.len()) }
    }

    pub fn filled<T: Copy>(&mut self, len: usize, value: T) -> &'a mut [T] {
        self.collect(len, |_| value)
    }

    pub fn copy<T: Copy>(&mut self, items: &[T]) -> &'a mut [T] {
        self.collect(items.len(), |index| items[index])
    }

    /// Moves one value in. Gives `None` while measuring.
    pub fn place<T>(&mut self, value: T) -> Option<&'a mut T> {
        self.uninit(1).first_mut().map(|slot| slot.write(value))
    }
}
