//! Items filed under 64-bit keys: a hash table whose chains are linked both ways. 12 bytes an item.

use super::NONE;
use crate::arena::Carver;

pub struct HashChains<'a> {
    firsts: &'a mut [u32],
    /// The item before and the one after.
    links: &'a mut [[u32; 2]],
}

impl<'a> HashChains<'a> {
    pub fn new(carver: &mut Carver<'a>, items: usize) -> Self {
        Self { firsts: carver.filled(items + 1, NONE), links: carver.filled(items, [NONE; 2]) }
    }

    /// Files all items anew, from a key for each.
    pub fn refill(&mut self, keys: impl Iterator<Item = i64>) {
        self.firsts.fill(NONE);
        (0..).zip(keys).for_each(|(item, key)| self.insert(item, key));
    }

    /// Keys in a row get chains in a row.
    #[inline]
    fn chain(&self, key: i64) -> usize {
        ((key as u32).wrapping_add((key >> 32) as u32) % self.firsts.len() as u32) as usize
    }

    fn insert(&mut self, item: u32, key: i64) {
        let next = core::mem::replace(&mut self.firsts[self.chain(key)], item);
        self.links[item as usize] = [NONE, next];
        self.links.get_mut(next as usize).into_iter().for_each(|links| links[0] = item);
    }

    /// Files an item under another key.
    pub fn refile(&mut self, item: u32, [old, new]: [i64; 2]) {
        let ([previous, next], chain) = (self.links[item as usize], self.chain(old));
        *self.links.get_mut(previous as usize).map_or(&mut self.firsts[chain], |links| &mut links[1]) = next;
        self.links.get_mut(next as usize).into_iter().for_each(|links| links[0] = previous);
        self.insert(item, new);
    }

    /// The items of a key, among others.
    #[inline]
    pub fn near(&self, key: i64) -> impl Iterator<Item = u32> {
        let item = |item| Some(item).filter(|&item| item != NONE);
        core::iter::successors(item(self.firsts[self.chain(key)]), move |&last| {
            item(self.links[last as usize][1])
        })
    }
}
