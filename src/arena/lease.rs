//! Memory that is written a second time, once all that refers to it is gone.
//!
//! Only [`Owner::rewrite`] does that, between the two closures that it is given. No local variable can then hold a piece of the
//! state, so what is left to trust is the state itself: see [`Evict`].

use core::marker::PhantomData;
use core::mem::MaybeUninit;
use core::ptr::NonNull;

use super::owner::Outlives;
use super::{Bytes, Carver, Owner, Tenant};

/// A state with one part that can be dropped and built anew.
///
/// No other part may keep what is carved from a [`Lease`], or the [items](Table::items) of a table. All parts have one
/// lifetime, so the compiler cannot check that.
pub trait Evict: Tenant {
    /// Drops that part, and returns the block that it was carved from. Gives `None` if it has not been built.
    fn evict<'s, 'x>(state: &'s mut Self::In<'x>) -> Option<&'s mut Lease<'x>>;
}

/// A slice that is shared, and that its owner can still change.
#[derive(Clone, Copy)]
pub struct Table<'a, T>(NonNull<[T]>, PhantomData<&'a [T]>);

// SAFETY: it is read as a shared slice is, and written only by the one thread that may change its owner.
unsafe impl<T: Sync> Sync for Table<'_, T> {}
// SAFETY: the same.
unsafe impl<T: Send + Sync> Send for Table<'_, T> {}

impl<'a, T: Copy> Table<'a, T> {
    pub fn new(items: &'a mut [T]) -> Self {
        Self(items.into(), PhantomData)
    }

    pub fn items(self) -> &'a [T] {
        // SAFETY: they last for `'a`, and are written only after an eviction.
        unsafe { self.0.as_ref() }
    }

    /// # Safety
    /// No reference to the items from before is used again.
    unsafe fn reclaim(mut self) -> &'a mut [T] {
        // SAFETY: they came from a `&'a mut`, and the caller vouches for the rest.
        unsafe { self.0.as_mut() }
    }
}

/// A block that can be carved again.
pub struct Lease<'a>(Table<'a, MaybeUninit<u8>>);

impl<'a> Lease<'a> {
    /// It comes with its first carver.
    pub fn new(block: &'a mut Bytes) -> (Self, Carver<'a>) {
        let block = Table::new(block);
        // SAFETY: nothing has been lent yet.
        (Self(block), Carver::over(unsafe { block.reclaim() }))
    }
}

impl<'a, T: Evict> Owner<'a, T> {
    /// Fills the table that `choose` gives with new items. A part that had to be evicted for that is then built again.
    pub fn rewrite<I: Copy + 'static, E>(
        &mut self,
        choose: impl for<'x> FnOnce(&mut T::In<'x>, Outlives<'a, 'x>) -> Result<Table<'x, I>, E>,
        item: impl Fn(usize) -> I,
        rebuild: impl for<'x> FnOnce(&mut T::In<'x>, Carver<'x>),
    ) -> Result<(), E> {
        self.write(|state, outlives| {
            let table = choose(state, outlives)?;
            let block = T::evict(state).map(|lease| lease.0);
            // SAFETY: `choose` could leave references only in the state, and those have gone with the evicted part.
            let (items, block) = unsafe { (table.reclaim(), block.map(|block| block.reclaim())) };
            items.iter_mut().enumerate().for_each(|(index, slot)| *slot = item(index));
            if let Some(block) = block {
                rebuild(state, Carver::over(block));
            }
            Ok(())
        })
    }
}
