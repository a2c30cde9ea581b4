//! Memory from the caller's allocator, up to a cap.

use core::alloc::{GlobalAlloc, Layout};
use core::ptr::NonNull;

use super::{ALIGN, Bytes, OutOfMemory};

/// An allocator, and how much more may be taken from it.
pub struct Allowance<'a> {
    allocator: &'a (dyn GlobalAlloc + Sync),
    left: usize,
    /// The bytes of the blocks that it has given out and not got back.
    taken: usize,
}

impl<'a> Allowance<'a> {
    pub fn new(allocator: &'a (dyn GlobalAlloc + Sync), cap: usize) -> Self {
        Self { allocator, left: cap, taken: 0 }
    }

    pub fn taken(&self) -> usize {
        self.taken
    }

    /// Adds all that another began with.
    pub(super) fn absorb(&mut self, other: Self) {
        self.left += other.left + other.taken;
    }

    /// Moves all that is left into an allowance of its own.
    pub(super) fn split_off(&mut self) -> Self {
        Self::new(self.allocator, core::mem::take(&mut self.left))
    }

    pub(super) fn block(&mut self, size: usize) -> Result<Block<'a>, OutOfMemory> {
        let layout = Layout::from_size_align(size, ALIGN).ok().filter(|_| (1..=self.left).contains(&size));
        let layout = layout.ok_or(OutOfMemory)?;
        // SAFETY: the size is not zero.
        let start = NonNull::new(unsafe { self.allocator.alloc(layout) }).ok_or(OutOfMemory)?;
        (self.left, self.taken) = (self.left - size, self.taken + size);
        Ok(Block { allocator: self.allocator, start, layout })
    }

    /// Frees a block, so that its size can be taken again.
    pub(super) fn refund(&mut self, block: Block) {
        (self.left, self.taken) = (self.left + block.layout.size(), self.taken - block.layout.size());
    }
}

/// One allocation, aligned to [`ALIGN`]. It is freed when this is dropped.
pub(super) struct Block<'a> {
    allocator: &'a (dyn GlobalAlloc + Sync),
    pub start: NonNull<u8>,
    layout: Layout,
}

// SAFETY: the block is this value's own, and the allocator is `Sync`.
unsafe impl Send for Block<'_> {}

impl Drop for Block<'_> {
    fn drop(&mut self) {
        // SAFETY: `Allowance::block` got it from this allocator, with this layout.
        unsafe { self.allocator.dealloc(self.start.as_ptr(), self.layout) }
    }
}

/// Blocks that live and die together, chained through their headers.
pub(super) struct Heap<'a> {
    pub allowance: Allowance<'a>,
    newest: Option<NonNull<Header>>,
}

#[repr(align(16))]
struct Header {
    size: usize,
    older: Option<NonNull<Header>>,
}

// SAFETY: the headers are reached through this value alone, and the allocator is `Sync`.
unsafe impl Send for Heap<'_> {}

impl<'a> Heap<'a> {
    pub fn new(allowance: Allowance<'a>) -> Self {
        Self { allowance, newest: None }
    }

    pub fn block(&mut self, len: usize) -> Result<&'a mut Bytes, OutOfMemory> {
        let size = len.checked_add(size_of::<Header>()).ok_or(OutOfMemory)?;
        let header = core::mem::ManuallyDrop::new(self.allowance.block(size)?).start.cast::<Header>();
        // SAFETY: the block is fresh, aligned for a header, and holds one followed by `len` bytes.
        unsafe {
            header.write(Header { size, older: self.newest.replace(header) });
            Ok(core::slice::from_raw_parts_mut(header.add(1).cast().as_ptr(), len))
        }
    }
}

impl Drop for Heap<'_> {
    fn drop(&mut self) {
        while let Some(header) = self.newest {
            // SAFETY: `block` wrote this header, and allocated its block with this layout.
            unsafe {
                let Header { size, older } = header.read();
                self.newest = older;
                let layout = Layout::from_size_align_unchecked(size, ALIGN);
                drop(Block { allocator: self.allowance.allocator, start: header.cast(), layout });
            }
        }
    }
}
