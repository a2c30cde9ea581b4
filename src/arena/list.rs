//! A list that grows in the arena without moving its items.

use super::{Arena, Carver, OutOfMemory, Stack};

const FIRST_SEGMENT: usize = 4;

/// Segments that double in size, the newest first. A lookup takes two steps on average.
pub struct List<'a, T> {
    newest: Option<&'a mut Segment<'a, T>>,
    len: usize,
}

struct Segment<'a, T> {
    start: usize,
    items: Stack<'a, T>,
    older: Option<&'a mut Segment<'a, T>>,
}

impl<'a, T> List<'a, T> {
    pub const fn new() -> Self {
        Self { newest: None, len: 0 }
    }

    /// The bytes that a list takes on its way to `len` items.
    pub fn bytes(len: usize) -> usize {
        let (mut start, mut bytes) = (0usize, 0usize);
        while start < len {
            bytes = bytes.saturating_add(Self::segment_bytes(start));
            start = start.saturating_add(Self::segment_len(start));
        }
        bytes
    }

    fn segment_len(start: usize) -> usize {
        start.max(FIRST_SEGMENT)
    }

    fn segment_bytes(start: usize) -> usize {
        Carver::size_of::<T>(Self::segment_len(start)).saturating_add(Carver::size_of::<Segment<T>>(1))
    }

    pub fn len(&self) -> usize {
        self.len
    }

    pub fn push(&mut self, arena: &mut Arena<'a>, item: T) -> Result<(), OutOfMemory> {
        if self.newest.as_ref().is_none_or(|segment| segment.items.spare() == 0) {
            let mut carver = arena.take(Self::segment_bytes(self.len))?;
            let items = carver.stack(Self::segment_len(self.len));
            self.newest = carver.place(Segment { start: self.len, items, older: self.newest.take() });
        }
        self.newest.as_mut().ok_or(OutOfMemory)?.items.push(item);
        debug_assert!(self.newest.as_ref().is_some_and(|it| it.start + it.items.len() == self.len + 1));
        self.len += 1;
        Ok(())
    }

    /// Forgets the items from `len` on.
    pub fn truncate(&mut self, len: usize) {
        while let Some(segment) = self.newest.take_if(|segment| segment.start > len) {
            self.newest = segment.older.take();
        }
        if let Some(segment) = &mut self.newest {
            segment.items.truncate(len - segment.start);
        }
        self.len = self.len.min(len);
    }

    pub fn get(&self, index: usize) -> Option<&T> {
        let mut segment = self.newest.as_deref()?;
        while index < segment.start {
            segment = segment.older.as_deref()?;
        }
        segment.items.get(index - segment.start)
    }

    pub fn get_mut(&mut self, index: usize) -> Option<&mut T> {
        let mut segment = self.newest.as_deref_mut()?;
        while index < segment.start {
            segment = segment.older.as_deref_mut()?;
        }
        segment.items.get_mut(index - segment.start)
    }

    /// The first index from which `is_before` no longer holds.
    pub fn partition_point(&self, is_before: impl Fn(&T) -> bool) -> usize {
        let mut segments = core::iter::successors(self.newest.as_deref(), |segment| segment.older.as_deref());
        let last = segments.find(|segment| segment.items.first().is_some_and(&is_before));
        last.map_or(0, |segment| segment.start + segment.items.partition_point(&is_before))
    }

    pub fn iter(&self) -> impl Iterator<Item = &T> {
        (0..self.len).filter_map(|index| self.get(index))
    }
}

impl<T> core::ops::Index<usize> for List<'_, T> {
    type Output = T;

    fn index(&self, index: usize) -> &T {
        self.get(index).expect("an index within the list")
    }
}
