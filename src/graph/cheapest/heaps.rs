//! Pairing heaps (Fredman, Sedgewick, Sleator and Tarjan 1986) over one array of items.
//!
//! A heap goes by its least item, or `NONE`. Each key is stored less its parent's, so that all keys of a
//! heap shift in O(1).

use crate::arena::{Carver, Stack};
use crate::graph::NONE;

#[derive(Clone, Copy)]
struct Item {
    key: i64,
    child: u32,
    sibling: u32,
}

pub struct Heaps<'a> {
    items: Stack<'a, Item>,
}

impl<'a> Heaps<'a> {
    pub fn new(carver: &mut Carver<'a>, items: usize) -> Self {
        Self { items: carver.stack(items) }
    }

    /// Makes each item a heap of its own.
    pub fn reset(&mut self, keys: &[i64]) {
        self.items.clear();
        self.items.extend(keys.iter().map(|&key| Item { key, child: NONE, sibling: NONE }));
    }

    /// Lowers all keys of a heap until the least is 0, and returns by how much.
    pub fn level(&mut self, heap: u32) -> i64 {
        core::mem::take(&mut self.items[heap as usize].key)
    }

    #[inline]
    pub fn meld(&mut self, a: u32, b: u32) -> u32 {
        if a == NONE || b == NONE {
            return a.min(b);
        }
        let (top, below) =
            if self.items[b as usize].key < self.items[a as usize].key { (b, a) } else { (a, b) };
        let Item { key, child, .. } = self.items[top as usize];
        self.items[below as usize].key -= key;
        self.items[below as usize].sibling = child;
        self.items[top as usize].child = below;
        top
    }

    /// The heap without its least item.
    pub fn pop(&mut self, heap: u32) -> u32 {
        let Item { key, child: mut next, .. } = self.items[heap as usize];
        let mut pairs = NONE;
        while next != NONE {
            let [a, b] = [(); 2].map(|()| {
                let Some(item) = self.items.get_mut(next as usize) else { return NONE };
                item.key += key;
                core::mem::replace(&mut next, item.sibling)
            });
            let pair = self.meld(a, b);
            self.items[pair as usize].sibling = core::mem::replace(&mut pairs, pair);
        }
        let mut rest = NONE;
        while pairs != NONE {
            let pair = pairs;
            pairs = self.items[pair as usize].sibling;
            rest = self.meld(rest, pair);
        }
        rest
    }
}
