//! An array whose changes can be taken back.

use core::ops::Deref;

use crate::arena::{Carver, Stack};

pub struct Logged<'a, T> {
    items: Stack<'a, T>,
    is_logged: Stack<'a, bool>,
    /// The items that have been edited, each once and as it was.
    pub log: Stack<'a, (u32, T)>,
}

impl<'a, T: Copy> Logged<'a, T> {
    pub fn new(carver: &mut Carver<'a>, len: usize) -> Self {
        Self { items: carver.stack(len), is_logged: carver.stack(len), log: carver.stack(len) }
    }

    pub fn reset(&mut self, item: T) {
        let len = self.items.capacity();
        self.items.refill(len, item);
        self.is_logged.refill(len, false);
        self.log.clear();
    }

    #[inline]
    pub fn edit(&mut self, index: u32) -> &mut T {
        let item = &mut self.items[index as usize];
        if !core::mem::replace(&mut self.is_logged[index as usize], true) {
            self.log.push((index, *item));
        }
        item
    }

    /// Keeps the edits, or takes them back.
    pub fn conclude(&mut self, keeps: bool) {
        for &(index, old) in self.log.iter() {
            self.is_logged[index as usize] = false;
            if !keeps {
                self.items[index as usize] = old;
            }
        }
        self.log.clear();
    }
}

impl<T> Deref for Logged<'_, T> {
    type Target = [T];

    fn deref(&self) -> &[T] {
        &self.items
    }
}
