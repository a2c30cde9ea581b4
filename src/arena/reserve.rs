//! A stack that can outgrow its room.

use core::ops::{Deref, DerefMut};

use super::heap::{Allowance, Block};
use super::{ALIGN, Carver, Inside, OutOfMemory, Stack};

/// It starts in the arena, and moves to a block of its own when it is given more room.
pub struct Reserve<'a, T> {
    /// It may point into `block`, so only its items are ever lent.
    stack: Inside<Stack<'a, T>>,
    block: Option<Block<'a>>,
}

impl<T> Default for Reserve<'_, T> {
    fn default() -> Self {
        Self { stack: Inside::new(Stack::over(&mut [])), block: None }
    }
}

impl<'a, T: Copy> Reserve<'a, T> {
    pub fn new(carver: &mut Carver<'a>, capacity: usize) -> Self {
        Self { stack: Inside::new(carver.stack(capacity)), block: None }
    }

    pub fn capacity(&self) -> usize {
        self.stack.capacity()
    }

    /// Makes room for `capacity` items in all. On `Err` nothing has changed.
    pub fn grow_to(&mut self, capacity: usize, allowance: &mut Allowance<'a>) -> Result<(), OutOfMemory> {
        const { assert!(align_of::<T>() <= ALIGN) };
        if capacity > self.capacity() {
            let block = allowance.block(Carver::size_of::<T>(capacity))?;
            debug_assert!(block.start.cast::<T>().is_aligned(), "the allocator keeps to the layout");
            // SAFETY: the block is fresh, aligned and large enough, and is kept for as long as the stack.
            let room = unsafe { core::slice::from_raw_parts_mut(block.start.cast().as_ptr(), capacity) };
            let mut stack = Stack::over(room);
            stack.replace(self);
            *self.stack = stack;
            self.block.replace(block).into_iter().for_each(|old| allowance.refund(old));
        }
        Ok(())
    }

    pub fn spare(&self) -> usize {
        self.stack.spare()
    }

    pub fn push(&mut self, item: T) {
        self.stack.push(item);
    }

    pub fn extend(&mut self, items: impl IntoIterator<Item = T>) {
        self.stack.extend(items);
    }

    /// Fills the spare room with copies of `item`.
    pub fn pad(&mut self, item: T) {
        self.extend(core::iter::repeat_n(item, self.spare()));
    }

    pub fn truncate(&mut self, len: usize) {
        self.stack.truncate(len);
    }
}

/// Has `grow_to` double a `capacity`, or else come as near to that as there is memory. It must reach `least`, and may
/// not pass `most`.
#[cold]
pub fn double(
    capacity: usize,
    [least, most]: [usize; 2],
    mut grow_to: impl FnMut(usize) -> Result<(), OutOfMemory>,
) -> Result<(), OutOfMemory> {
    // Smaller steps would copy the items again and again.
    let steps = (0..5).map(|halvings| capacity.saturating_add(capacity >> halvings).min(most).max(least));
    steps.filter(|&step| step <= most).find_map(|step| grow_to(step).ok()).ok_or(OutOfMemory)
}

impl<T> Deref for Reserve<'_, T> {
    type Target = [T];

    fn deref(&self) -> &[T] {
        &self.stack
    }
}

impl<T> DerefMut for Reserve<'_, T> {
    fn deref_mut(&mut self) -> &mut [T] {
        &mut self.stack
    }
}
