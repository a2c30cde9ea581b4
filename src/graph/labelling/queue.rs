//! The labels that are still to be settled, in a binary heap.

use crate::arena::{Carver, Stack};

/// A label's `parent`, extended by one `step`.
#[derive(Clone, Copy)]
pub struct Extension {
    /// The value of the first resource.
    pub value: i64,
    pub cost: i64,
    pub parent: u32,
    pub step: u32,
}

impl Extension {
    #[inline]
    fn key(&self) -> i128 {
        (i128::from(self.value) << 64) + i128::from(self.cost.cast_unsigned() ^ 1 << 63)
    }
}

pub struct Queue<'a>(Stack<'a, Extension>);

impl<'a> Queue<'a> {
    pub fn new(carver: &mut Carver<'a>, capacity: usize) -> Self {
        Self(carver.stack(capacity))
    }

    pub fn clear(&mut self) {
        self.0.clear();
    }

    /// Returns `None` if there is no room.
    pub fn push(&mut self, item: Extension) -> Option<()> {
        (self.0.spare() > 0).then(|| self.0.push(item))?;
        self.lift(self.0.len() - 1, item);
        Some(())
    }

    fn lift(&mut self, mut place: usize, item: Extension) {
        let heap = &mut *self.0;
        while place > 0 && heap[(place - 1) / 2].key() > item.key() {
            heap[place] = heap[(place - 1) / 2];
            place = (place - 1) / 2;
        }
        heap[place] = item;
    }

    /// Takes the one with the least value, and of those the cheapest.
    pub fn pop(&mut self) -> Option<Extension> {
        let last = self.0.pop()?;
        let (heap, mut place) = (&mut *self.0, 0);
        let Some(&first) = heap.first() else { return Some(last) };
        while let Some(left) = heap.get(2 * place + 1) {
            let is_right = heap.get(2 * place + 2).is_some_and(|right| right.key() < left.key());
            let child = 2 * place + 1 + usize::from(is_right);
            (heap[place], place) = (heap[child], child);
        }
        self.lift(place, last);
        Some(first)
    }
}
