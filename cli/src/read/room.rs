//! Memory for what grows with a file. A lack of it is a message, not an abort.

use std::collections::TryReserveError;

pub const CAUSE: &str =
    "there is not enough memory to read it; raise the limit on memory, or use a smaller file";

#[derive(Clone, Copy, Debug)]
pub struct NoRoom;

impl From<TryReserveError> for NoRoom {
    fn from(_: TryReserveError) -> Self {
        Self
    }
}

#[inline]
pub fn push<T>(items: &mut Vec<T>, item: T) -> Result<(), NoRoom> {
    items.try_reserve(1)?;
    items.push(item);
    Ok(())
}

pub fn collect<T>(items: impl ExactSizeIterator<Item = T>) -> Result<Vec<T>, NoRoom> {
    let mut collected = Vec::new();
    collected.try_reserve_exact(items.len())?;
    collected.extend(items);
    Ok(collected)
}

/// Whether so many bytes are to be had, before a library that would abort asks for them.
pub fn check(bytes: usize) -> Result<(), NoRoom> {
    Ok(std::hint::black_box(&mut Vec::<u8>::new()).try_reserve_exact(bytes)?)
}
