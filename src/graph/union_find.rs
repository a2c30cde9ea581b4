//! Disjoint sets. [`UnionFind`] joins by size and never compresses, so that a union can be undone. O(log n).

use crate::arena::Carver;

pub struct UnionFind<'a> {
    /// A parent, or minus the size of the set at its leader.
    links: &'a mut [i32],
}

/// One union: enough to undo it.
#[derive(Clone, Copy)]
pub struct Union {
    pub kept: u32,
    pub absorbed: u32,
    absorbed_size: u32,
}

impl<'a> UnionFind<'a> {
    pub fn new(carver: &mut Carver<'a>, items: usize) -> Self {
        Self { links: carver.filled(items, -1) }
    }

    pub fn reset(&mut self) {
        self.links.fill(-1);
    }

    pub fn leader(&self, mut item: u32) -> u32 {
        while let Ok(parent) = u32::try_from(self.links[item as usize]) {
            item = parent;
        }
        item
    }

    pub fn size(&self, leader: u32) -> u32 {
        self.links[leader as usize].unsigned_abs()
    }

    /// Joins the sets of two items. Gives `None` when they are in one already.
    pub fn join(&mut self, a: u32, b: u32) -> Option<Union> {
        let (a, b) = (self.leader(a), self.leader(b));
        (a != b).then(|| if self.size(a) < self.size(b) { self.absorb(b, a) } else { self.absorb(a, b) })
    }

    /// Joins two leaders, whatever their sizes.
    pub fn absorb(&mut self, kept: u32, absorbed: u32) -> Union {
        debug_assert!(kept != absorbed && self.links[kept as usize] < 0 && self.links[absorbed as usize] < 0);
        let absorbed_size = self.size(absorbed);
        self.links[kept as usize] -= absorbed_size as i32;
        self.links[absorbed as usize] = kept as i32;
        Union { kept, absorbed, absorbed_size }
    }

    /// Undoes the latest union that still stands.
    pub fn undo(&mut self, union: Union) {
        debug_assert!(
            self.links[union.kept as usize] < 0 && self.links[union.absorbed as usize] == union.kept as i32
        );
        self.links[union.kept as usize] += union.absorbed_size as i32;
        self.links[union.absorbed as usize] = -(union.absorbed_size as i32);
    }
}

/// The top of an item in a forest that is never undone, whose tops `link` to themselves. It halves the path.
#[inline]
pub fn top_by<T>(items: &mut [T], mut item: u32, link: impl Fn(&mut T) -> &mut u32) -> u32 {
    loop {
        let parent = *link(&mut items[item as usize]);
        if parent == item {
            return item;
        }
        let above = *link(&mut items[parent as usize]);
        (*link(&mut items[item as usize]), item) = (above, above);
    }
}

/// The same, where the items are bare links.
#[inline]
pub fn top(links: &mut [u32], item: u32) -> u32 {
    top_by(links, item, |link| link)
}
