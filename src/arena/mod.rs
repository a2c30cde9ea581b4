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
mod lease;
mod list;
mod owner;
mod reserve;
mod shared;
mod stack;

use core::mem::{ManuallyDrop, MaybeUninit, take};

pub use carver::Carver;
pub use heap::Allowance;
pub use lease::{Evict, Lease, Table};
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

    /// Takes back what it has surrendered, once all blocks from that have been dropped.
    pub fn regain(&mut self, allowance: Allowance<'a>) {
        if let Some(heap) = &mut self.heap {
            heap.allowance.absorb(allowance);
        }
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
#[path = "../../tests/internal/arena.rs"]
mod tests;
