//! Numbered 64-bit values in rising order. Where they span less than 2³², each shares a word with its number.

use crate::arena::{Carver, Stack};

/// Sorting by insertion gives up after so many moves for each item.
const MOST_MOVES: usize = 4;

pub struct Sorted<'a> {
    /// The number, below the value less `base`.
    words: Stack<'a, u64>,
    base: i64,
    /// Empty, unless they span more. Then it has the values, by number.
    wide: Stack<'a, i64>,
}

/// Sorts by insertion while the items are nearly in order.
fn sort<K: Ord>(words: &mut [u64], key: impl Fn(u64) -> K) {
    let mut moves = MOST_MOVES * words.len();
    for next in 1..words.len() {
        let (word, own) = (words[next], key(words[next]));
        let place = words[..next].iter().rposition(|&other| key(other) < own).map_or(0, |place| place + 1);
        if place < next {
            let Some(left) = moves.checked_sub(next - place) else {
                return words.sort_unstable_by_key(|&word| key(word));
            };
            words.copy_within(place..next, place + 1);
            (words[place], moves) = (word, left);
        }
    }
}

impl<'a> Sorted<'a> {
    pub fn new(carver: &mut Carver<'a>, count: usize) -> Self {
        Self { words: carver.stack(count), base: 0, wide: carver.stack(count) }
    }

    /// Takes the value of each number from 0. `order` lists those, and it is quickest if that nearly sorts them.
    pub fn load(&mut self, order: impl ExactSizeIterator<Item = u32>, value: impl Fn(u32) -> i64) {
        let values = (0..order.len() as u32).map(&value);
        let (least, most) = values
            .clone()
            .fold((i64::MAX, i64::MIN), |(least, most), value| (least.min(value), most.max(value)));
        self.base = least;
        self.words.clear();
        self.wide.clear();
        if most.abs_diff(least) <= u32::MAX.into() {
            self.words.extend(order.map(|number| value(number).abs_diff(least) << 32 | u64::from(number)));
            sort(&mut self.words, |word| word);
        } else {
            self.wide.extend(values);
            self.words.extend(order.map(u64::from));
            sort(&mut self.words, |number| (self.wide[number as usize], number));
        }
    }

    pub fn len(&self) -> usize {
        self.words.len()
    }

    #[inline]
    pub fn number(&self, place: usize) -> u32 {
        self.words[place] as u32
    }

    #[inline]
    pub fn value(&self, place: usize) -> i64 {
        let word = self.words[place];
        if self.wide.is_empty() {
            self.base.wrapping_add_unsigned(word >> 32)
        } else {
            self.wide[word as u32 as usize]
        }
    }

    /// Replaces each value by its complement, which turns the order round.
    pub fn mirror(&mut self) {
        self.words.reverse();
        self.words.iter_mut().for_each(|word| *word ^= u64::MAX << 32);
        self.base = !self.base.wrapping_add(u32::MAX.into());
        self.wide.iter_mut().for_each(|value| *value = !*value);
    }
}
