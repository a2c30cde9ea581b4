//! The one store of rows. A row is a caller's sum, or else the cuts of some sets of nodes and a list of variables.

use super::{Part, Sum, Variable};
use crate::arena::{Carver, Stack};
use crate::graph::NONE;

/// Which arcs between a set and the other nodes count.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Side {
    Leaving,
    Entering,
    Both,
}

#[derive(Clone, Copy)]
pub(super) enum Body {
    /// A sum by its number, times 1 or -1.
    Sum(u32, i64),
    /// Each set is its size and its nodes, from the first of these words on. The list is from the second to the third.
    Found { part: u32, side: Side, words: [u32; 3] },
}

/// Its terms add up to `least` or more.
#[derive(Clone, Copy)]
pub struct Row {
    pub(super) body: Body,
    pub least: i128,
    pub is_equation: bool,
    /// Its number in the linear program, or [`NONE`] while it rests.
    pub place: u32,
    /// The rounds for which it has been of no use.
    pub age: u32,
}

impl Row {
    pub(super) fn new(body: Body, least: i128) -> Self {
        Self { body, least, is_equation: false, place: NONE, age: 0 }
    }
}

/// A listed variable is one word, whose lowest bits are its coefficient.
pub(super) const COEFFICIENT_BITS: u32 = 3;

pub struct RowStore<'a> {
    pub sums: Stack<'a, Sum<'a>>,
    pub parts: Stack<'a, Part<'a>>,
    pub all: Stack<'a, Row>,
    /// Equal rows have equal hashes.
    pub(super) hashes: Stack<'a, u64>,
    pub(super) words: Stack<'a, u32>,
    pub booleans: u32,
}

impl<'a> RowStore<'a> {
    pub fn new(carver: &mut Carver<'a>, booleans: usize, rows: usize, words: usize) -> Self {
        let (sums, parts, booleans) = (Stack::over(&mut []), Stack::over(&mut []), booleans as u32);
        Self {
            sums,
            parts,
            all: carver.stack(rows),
            hashes: carver.stack(rows),
            words: carver.stack(words),
            booleans,
        }
    }

    pub fn clear(&mut self) {
        self.all.clear();
        self.hashes.clear();
        self.words.clear();
    }

    /// The row of a sum's lower limit, or with `end` 1 of its upper one, if it has that.
    pub fn row_of_sum(&self, index: usize, end: usize) -> Option<Row> {
        let (sum, sign) = (&self.sums[index], [1, -1][end]);
        let negated = sum.literals.iter().filter(|term| !term.0.is_positive());
        let least = i128::from(sum.limits[end]?) - negated.map(|term| i128::from(term.1)).sum::<i128>();
        Some(Row::new(Body::Sum(index as u32, sign), least * i128::from(sign)))
    }

    /// Adds a row if there is room.
    pub fn push(&mut self, row: Row, hash: u64) {
        if self.all.spare() > 0 {
            self.all.push(row);
            self.hashes.push(hash);
        }
    }

    /// Where one of its sets is kept.
    pub fn offset_of(&self, set: &[u32]) -> u32 {
        ((set.as_ptr().addr() - self.words.as_ptr().addr()) / size_of::<u32>()) as u32
    }

    pub fn set_at(&self, offset: u32, len: u32) -> &[u32] {
        &self.words[offset as usize..][..len as usize]
    }

    pub fn sum_of(&self, row: &Row) -> Option<&Sum<'a>> {
        if let Body::Sum(index, _) = row.body { Some(&self.sums[index as usize]) } else { None }
    }

    /// A row's sets, each with its part and its side.
    pub fn sets(&self, row: &Row) -> impl Iterator<Item = (&Part<'a>, Side, &[u32])> + Clone {
        let (part, side, mut words) = match row.body {
            Body::Found { part, side, words } => {
                (part, side, &self.words[words[0] as usize..words[1] as usize])
            }
            Body::Sum(..) => (0, Side::Both, &[][..]),
        };
        core::iter::from_fn(move || {
            let (&size, rest) = words.split_first()?;
            words = &rest[size as usize..];
            Some((&self.parts[part as usize], side, &rest[..size as usize]))
        })
    }

    /// Visits a row's other terms, and returns how many they are. A variable may come more than once.
    #[inline]
    pub fn terms(&self, row: &Row, mut visit: impl FnMut(Variable, i128)) -> usize {
        match row.body {
            Body::Found { words: [_, start, end], .. } => {
                for &word in &self.words[start as usize..end as usize] {
                    let coefficient = (word as i32) << (32 - COEFFICIENT_BITS) >> (32 - COEFFICIENT_BITS);
                    visit(word >> COEFFICIENT_BITS, coefficient.into());
                }
                (end - start) as usize
            }
            Body::Sum(index, sign) => {
                let (sum, sign) = (&self.sums[index as usize], i128::from(sign));
                for &(literal, weight) in sum.literals {
                    visit(
                        literal.boolean(),
                        i128::from(weight) * if literal.is_positive() { sign } else { -sign },
                    );
                }
                (0..sum.run.0.len)
                    .for_each(|it| visit(sum.run.0.first + it, sign * i128::from(sum.weight(it))));
                sum.all_integers()
                    .for_each(|(it, weight)| visit(self.booleans + it.0, sign * i128::from(weight)));
                sum.literals.len() + sum.run.0.len as usize + sum.integers.len()
            }
        }
    }

    /// Whether less than a quarter of its room is left.
    pub fn is_crowded(&self) -> bool {
        3 * self.all.spare() < self.all.len() || 3 * self.words.spare() < self.words.len()
    }

    /// Forgets the found rows that `keeps` refuses. The others keep their order.
    pub fn retain(&mut self, keeps: impl Fn(&Row) -> bool) {
        let (mut rows, mut len) = (0, 0);
        for index in 0..self.all.len() {
            let mut row = self.all[index];
            if let Body::Found { words, .. } = &mut row.body {
                if !keeps(&self.all[index]) {
                    continue;
                }
                self.words.copy_within(words[0] as usize..words[2] as usize, len as usize);
                *words = words.map(|word| word - words[0] + len);
                len = words[2];
            }
            (self.all[rows], self.hashes[rows], rows) = (row, self.hashes[index], rows + 1);
        }
        self.all.truncate(rows);
        self.hashes.truncate(rows);
        self.words.truncate(len as usize);
    }
}
