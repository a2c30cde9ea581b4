//! A priority queue for small keys that change often. Every operation is O(1).

use super::NONE;
use crate::arena::Carver;

/// Keys from here up count as equal.
const LARGEST_KEY: u32 = u32::BITS - 1;

#[derive(Clone, Copy)]
struct Item {
    key: u32,
    previous: u32,
    next: u32,
}

const ABSENT: Item = Item { key: NONE, previous: NONE, next: NONE };

/// Among items of the least key, the one whose key changed last comes first.
pub struct Buckets<'a> {
    items: &'a mut [Item],
    firsts: [u32; LARGEST_KEY as usize + 1],
    filled: u32,
}

impl<'a> Buckets<'a> {
    pub fn new(carver: &mut Carver<'a>, items: usize) -> Self {
        Self { items: carver.filled(items, ABSENT), firsts: [NONE; LARGEST_KEY as usize + 1], filled: 0 }
    }

    /// Gives an item a key, or with `None` takes it out.
    pub fn set(&mut self, item: u32, key: Option<u32>) {
        let key = key.map_or(NONE, |key| key.min(LARGEST_KEY));
        let old = self.items[item as usize];
        if old.key == key {
            return;
        }
        if old.key != NONE {
            match self.items.get_mut(old.previous as usize) {
                Some(previous) => previous.next = old.next,
                None => self.firsts[old.key as usize] = old.next,
            }
            match self.items.get_mut(old.next as usize) {
                Some(next) => next.previous = old.previous,
                None if old.previous == NONE => self.filled &= !(1 << old.key),
                None => {}
            }
        }
        let mut next = NONE;
        if key != NONE {
            next = core::mem::replace(&mut self.firsts[key as usize], item);
            self.filled |= 1 << key;
            if let Some(next) = self.items.get_mut(next as usize) {
                next.previous = item;
            }
        }
        self.items[item as usize] = Item { key, previous: NONE, next };
    }

    pub fn contains(&self, item: u32) -> bool {
        self.items[item as usize].key != NONE
    }

    /// An item of the least key, and that key.
    pub fn least(&self) -> Option<(u32, u32)> {
        let key = self.filled.trailing_zeros();
        self.firsts.get(key as usize).map(|&item| (item, key))
    }
}
