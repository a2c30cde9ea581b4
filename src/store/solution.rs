//! A copy of the last solution, which outlives the search's levels.

use super::{Fact, Integer, Literal, Run, Store};
use crate::arena::{Carver, Stack};

pub struct Solution<'a> {
    found: bool,
    /// The Booleans, 32 to a word.
    words: Stack<'a, u32>,
    integers: Stack<'a, i64>,
}

impl<'a> Solution<'a> {
    pub fn new(carver: &mut Carver<'a>, booleans: usize, integers: usize) -> Self {
        Self { found: false, words: carver.stack(booleans.div_ceil(32)), integers: carver.stack(integers) }
    }

    pub fn clear(&mut self) {
        self.found = false;
        self.words.clear();
        self.integers.clear();
    }

    /// Copies a full assignment.
    pub fn copy(&mut self, store: &mut Store) {
        store.work += u64::from(store.booleans() + store.integers()) / 8;
        self.clear();
        self.found = true;
        self.words.extend((0..store.booleans()).step_by(32).map(|first| store.word(first)));
        self.integers.extend((0..store.integers()).map(|integer| store.min(Integer(integer))));
    }

    pub fn is_found(&self) -> bool {
        self.found
    }

    pub fn if_found(&self) -> Option<&Self> {
        self.found.then_some(self)
    }

    pub fn holds(&self, literal: Literal) -> bool {
        self.literals()(literal)
    }

    /// [`holds`](Self::holds), which borrows only the words.
    pub fn literals<'s>(&'s self) -> impl Fn(Literal) -> bool + Copy + use<'s> {
        let words = &*self.words;
        move |literal| {
            (words[literal.boolean() as usize / 32] >> (literal.boolean() % 32) & 1 == 1)
                == literal.is_positive()
        }
    }

    /// The Booleans of a run that are true, in rising order.
    pub fn true_in(&self, run: Run) -> impl Iterator<Item = Literal> {
        let end = run.first + run.len;
        let booleans = (run.first / 32..end.div_ceil(32)).flat_map(|index| {
            let rest = |word: u32| Some(word).filter(|&word| word != 0);
            let words =
                core::iter::successors(rest(self.words[index as usize]), move |word| rest(word & (word - 1)));
            words.map(move |word| 32 * index + word.trailing_zeros())
        });
        booleans.filter(move |boolean| (run.first..end).contains(boolean)).map(|it| Literal::new(it, true))
    }

    /// A decision on the same open variable as `fact`, which agrees with this solution.
    pub fn towards(&self, store: &Store, fact: Fact) -> Fact {
        match fact {
            Fact::Literal(literal) => if self.holds(literal) { literal } else { !literal }.into(),
            Fact::AtLeast(integer, _) | Fact::AtMost(integer, _) => {
                // A caller's filter that changes its mind may have removed the value.
                let value = self.value(integer).clamp(store.min(integer), store.max(integer));
                if value < store.max(integer) {
                    Fact::AtMost(integer, value)
                } else {
                    Fact::AtLeast(integer, value)
                }
            }
        }
    }

    pub fn value(&self, integer: Integer) -> i64 {
        self.integers[integer.0 as usize]
    }
}
