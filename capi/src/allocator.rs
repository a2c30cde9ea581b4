//! The caller's callbacks as the allocator that the core wants.
//!
//! They promise no alignment, so each block is longer by the alignment asked for. The aligned part
//! starts at least one byte in, and the byte before it tells how far.

use core::alloc::{GlobalAlloc, Layout};
use core::cell::Cell;
use core::ffi::c_void;
use core::ptr::null_mut;

/// Returns a block of `size` bytes, with any alignment and contents, or NULL if there is none.
pub type GetCallback = Option<unsafe extern "C" fn(context: *mut c_void, size: usize) -> *mut c_void>;

/// Takes back a block. `block` and `size` are those of the call that gave it.
pub type ReleaseCallback =
    Option<unsafe extern "C" fn(context: *mut c_void, block: *mut c_void, size: usize)>;

pub(crate) struct Allocator {
    pub(crate) get: unsafe extern "C" fn(*mut c_void, usize) -> *mut c_void,
    pub(crate) release: ReleaseCallback,
    pub(crate) context: *mut c_void,
    /// What is left of the cap. It is kept here and not in the core, which sees neither the handle nor
    /// the padding.
    pub(crate) allowance: Cell<usize>,
}

// SAFETY: only its own solver uses an allocator, and one thread at a time uses a solver.
unsafe impl Sync for Allocator {}

// SAFETY: a block from `get` is fresh and as long as asked, and the part given out is aligned and inside it.
unsafe impl GlobalAlloc for Allocator {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        let size = layout.size() + layout.align();
        if size > self.allowance.get() || layout.align() > u8::MAX.into() {
            return null_mut();
        }
        // SAFETY: the caller of `secateur_new_with_allocator` vouches for the callback and its context.
        let block = unsafe { (self.get)(self.context, size) }.cast::<u8>();
        if block.is_null() {
            return block;
        }
        self.allowance.set(self.allowance.get() - size);
        let offset = layout.align() - block.addr() % layout.align();
        // SAFETY: the offset is from 1 to the alignment, which the block has to spare.
        unsafe {
            block.add(offset - 1).write(offset as u8);
            block.add(offset)
        }
    }

    unsafe fn dealloc(&self, start: *mut u8, layout: Layout) {
        let size = layout.size() + layout.align();
        if let Some(release) = self.release {
            self.allowance.set(self.allowance.get() + size);
            // SAFETY: `alloc` gave `start` for this layout, and wrote the offset before it.
            unsafe { release(self.context, start.sub(start.sub(1).read().into()).cast(), size) }
        }
    }
}
