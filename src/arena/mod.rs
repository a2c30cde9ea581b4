//! Typed slices out of memory that the caller owns.
//!
//! Every structure has one layout routine, written against a [`Carver`]. Run on a measuring
//! carver it adds up sizes; run on a real one it hands out the slices. [`Arena::carve`] does one
//! after the other, so a request either fits whole or takes nothing.
//!
//! Nothing placed here is ever dropped. This module holds all the `unsafe` of the core.
#![allow(unsafe_code)]

mod carver;
mod heap;
mod inside;
mod list;
mod owner;
mod reserve;
mod shared;
mod stack;

use core::mem::{ManuallyDrop, MaybeUninit, take};

pub use carver::Carver;
pub use heap::Allowance;
pub use list::List;
pub use owner::{Owner, Tenant};
pub use reserve::{Reserve, double};
pub use shared::Shared;
pub use stack::Stack;

use heap::Heap;
use inside::Inside;

/// Uninitialised bytes.
pub type Bytes = [MaybeUninit<u8>];

/// Every piece starts at a multiple of this, so that sizes add up the same in any order.
pub const ALIGN: usize = 16;

/// Small requests share blocks of this size. Larger ones get a block each.
const SHARED_BLOCK: usize = 4096;

/// The memory asked for is not there.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct OutOfMemory;

/// The source of all state: one buffer, or blocks from an allocator up to a cap.
///
/// It never frees a block, so what it carves may last for `'a`. Only an [`Owner`] makes one that has blocks.
pub struct Arena<'a> {
    free: Inside<&'a mut Bytes>,
    heap: Option<ManuallyDrop<Heap<'a>>>,
    used: usize,
}

impl<'a> Arena<'a> {
    pub fn over(buffer: &'a mut Bytes) -> Self {
        let skip = (buffer.as_ptr().addr().wrapping_neg() % ALIGN).min(buffer.len());
        Self { free: Inside::new(&mut buffer[skip..]), heap: None, used: 0 }
    }

    /// The bytes handed out so far.
    pub fn used(&self) -> usize {
        self.used
    }

    /// Gives up what is left of the cap, if there is an allocator.
    pub fn surrender(&mut self) -> Option<Allowance<'a>> {
        self.heap.as_mut().map(|heap| heap.allowance.split_off())
    }

    /// Measures `layout`, takes that much and runs it again for real.
    pub fn carve<T>(&mut self, mut layout: impl FnMut(&mut Carver<'a>) -> T) -> Result<T, OutOfMemory> {
        let mut carver = self.take(Carver::measure(&mut layout))?;
        Ok(layout(&mut carver))
    }

    /// Moves one value into the arena.
    pub fn place<T>(&mut self, value: T) -> Result<&'a mut T, OutOfMemory> {
        self.take(Carver::size_of::<T>(1))?.place(value).ok_or(OutOfMemory)
    }

    /// Takes `size` bytes, a sum of sizes that a carver measured.
    pub fn take(&mut self, size: usize) -> Result<Carver<'a>, OutOfMemory> {
        if size > self.free.len() {
            let heap = self.heap.as_mut().ok_or(OutOfMemory)?;
            let shared = if size < SHARED_BLOCK / 4 { heap.block(SHARED_BLOCK).ok() } else { None };
            match shared {
                Some(block) => *self.free = block,
                None => {
                    let block = heap.block(size)?;
                    self.used += size;
                    return Ok(Carver::over(block));
                }
            }
        }
        let (taken, rest) = take(&mut *self.free).split_at_mut(size);
        *self.free = rest;
        self.used += size;
        Ok(Carver::over(taken))
    }
}

#[cfg(test)]
mod tests {
    use std::alloc::System;
    use std::vec;

    use super::*;

    #[test]
    fn pieces_are_aligned_and_disjoint_at_any_offset() {
        let mut buffer = [MaybeUninit::new(0xA5); 200];
        for offset in 0..ALIGN {
            let mut arena = Arena::over(&mut buffer[offset..]);
            let (bytes, wide) = arena.carve(|c| (c.filled(3, 1u8), c.filled(2, -1i128))).unwrap();
            assert_eq!(wide.as_ptr().addr() % ALIGN, 0);
            assert_eq!((&*bytes, &*wide), (&[1; 3][..], &[-1; 2][..]));
            assert_eq!(arena.used(), 48);
        }
    }

    enum Bare {}

    impl Tenant for Bare {
        type In<'x> = Arena<'x>;

        fn new(arena: Arena<'_>) -> Arena<'_> {
            arena
        }

        fn arena<'s, 'x>(state: &'s mut Self::In<'x>) -> &'s mut Arena<'x> {
            state
        }
    }

    #[test]
    fn a_request_that_does_not_fit_takes_nothing() {
        let mut buffer = vec![MaybeUninit::uninit(); 100];
        for mut owner in [Owner::<Bare>::over(&mut buffer), Owner::with_allocator(&System, 100)] {
            owner.write(|arena, _| {
                assert!(arena.carve(|c| (c.filled(8, 0u64), c.filled(8, 0u64))).is_err());
                assert!(arena.carve(|c| c.filled(usize::MAX, 0u64)).is_err());
                assert_eq!(arena.used(), 0);
                assert_eq!(arena.carve(|c| c.filled(8, 7u64)).unwrap(), [7; 8]);
            });
        }
    }

    #[test]
    fn a_list_keeps_its_order_across_segments_and_truncation() {
        Owner::<Bare>::with_allocator(&System, usize::MAX).write(|arena, _| {
            let mut list = List::new();
            for item in 0..100u64 {
                list.push(arena, item).unwrap();
            }
            assert_eq!(arena.used(), List::<u64>::bytes(100));
            list.truncate(5);
            list.push(arena, 77).unwrap();
            assert!(list.iter().copied().eq([0, 1, 2, 3, 4, 77]));
            assert_eq!(list.get(6), None);
        });
    }

    #[test]
    fn a_reserve_keeps_its_items_as_it_grows_and_gives_back_what_it_leaves() {
        let (allowance, mut reserve) = (&mut Allowance::new(&System, 1000), Reserve::default());
        for item in 0..50u64 {
            if reserve.spare() == 0 {
                let full = reserve.len();
                double(full, [full + 1, usize::MAX], |items| reserve.grow_to(items, allowance)).unwrap();
            }
            reserve.push(item);
        }
        assert_eq!(reserve.grow_to(99, allowance), Err(OutOfMemory));
        assert!(reserve.iter().copied().eq(0..50) && allowance.taken() == 8 * reserve.capacity());
    }
}
