//! Disjoint sets that remember which merge first joined any two items. O(log n) a question.

use crate::arena::{Carver, Stack};
use crate::graph::NONE;

#[derive(Clone, Copy)]
struct Item {
    /// The item that this one was put under, or at a top the size of the set.
    link: u32,
    /// When that was, or `NONE` at a top.
    time: u32,
}

pub struct Merges<'a> {
    items: Stack<'a, Item>,
}

impl<'a> Merges<'a> {
    pub fn new(carver: &mut Carver<'a>, items: usize) -> Self {
        Self { items: carver.stack(items) }
    }

    pub fn reset(&mut self, items: u32) {
        self.items.refill(items as usize, Item { link: 1, time: NONE });
    }

    /// Joins two different sets. `time` is not below that of any earlier merge.
    pub fn join(&mut self, pair: [u32; 2], time: u32) {
        let [a, b] = pair.map(|mut item| {
            while self.items[item as usize].time != NONE {
                item = self.items[item as usize].link;
            }
            item as usize
        });
        debug_assert!(a != b && time != NONE);
        let (small, large) = if self.items[a].link < self.items[b].link { (a, b) } else { (b, a) };
        self.items[large].link += self.items[small].link;
        self.items[small] = Item { link: large as u32, time };
    }

    /// When an item came together with the top of its set, or 0 if it is that top.
    pub fn time_to_top(&self, item: u32) -> u32 {
        let items =
            core::iter::successors(self.items.get(item as usize), |it| self.items.get(it.link as usize));
        items.take_while(|it| it.time != NONE).last().map_or(0, |it| it.time)
    }

    /// When two different items came together, or `NONE` if they have not.
    #[inline]
    pub fn time(&self, [mut a, mut b]: [u32; 2]) -> u32 {
        loop {
            let (x, y) = (self.items[a as usize], self.items[b as usize]);
            let time = x.time.min(y.time);
            (a, b) = if x.time < y.time { (x.link, b) } else { (a, y.link) };
            if a == b || time == NONE {
                return time;
            }
        }
    }
}
