//! The LU factors of a basis, which follow its changes by the update of Forrest and Tomlin (1972).
//!
//! A vector has a *slot* for each row, or a *place* for each column of the basis. An update moves one row to a fresh slot, so
//! nothing is ever deleted, and updates can be taken back.

use core::ops::Range;

use crate::arena::{Carver, Stack};

/// What is smaller counts as 0.
pub const TINY: f64 = 1e-12;
pub const MOST_UPDATES: usize = 160;

#[derive(Clone, Copy)]
pub struct Entry {
    pub index: u32,
    pub value: f64,
}

/// A column of L, or the row that an update has eliminated.
#[derive(Clone, Copy)]
struct Eta {
    slot: u32,
    entries: [u32; 2],
}

/// A column of U.
#[derive(Clone, Copy)]
struct Pivot {
    slot: u32,
    place: u32,
    entries: [u32; 2],
    inverse: f64,
    is_replaced: bool,
}

pub struct Factor<'a> {
    size: usize,
    entries: Stack<'a, Entry>,
    lower: Stack<'a, Eta>,
    upper: Stack<'a, Pivot>,
    /// Each with the pivot that it has replaced.
    updates: Stack<'a, (Eta, u32)>,
    pivot_at: Stack<'a, u32>,
    /// What the next update needs of the latest solves for a row and for a column.
    row: Stack<'a, Entry>,
    spike: Stack<'a, Entry>,
}

fn range([start, end]: [u32; 2]) -> Range<usize> {
    start as usize..end as usize
}

#[inline]
fn dot(entries: &[Entry], vector: &[f64]) -> f64 {
    entries.iter().fold(0.0, |sum, entry| sum + entry.value * vector[entry.index as usize])
}

#[inline]
fn subtract(entries: &[Entry], times: f64, vector: &mut [f64]) {
    entries.iter().for_each(|entry| vector[entry.index as usize] -= times * entry.value);
}

fn gather(vector: &[f64], entries: &mut Stack<Entry>) {
    entries.clear();
    (0..).zip(vector).for_each(|(index, &value)| entries.push_if(value.abs() > TINY, Entry { index, value }));
}

impl<'a> Factor<'a> {
    pub fn new(carver: &mut Carver<'a>, size: usize, entries: usize) -> Self {
        Self {
            size: 0,
            entries: carver.stack(entries),
            lower: carver.stack(size),
            upper: carver.stack(size + MOST_UPDATES),
            updates: carver.stack(MOST_UPDATES),
            pivot_at: carver.stack(size),
            row: carver.stack(size + MOST_UPDATES),
            spike: carver.stack(size + MOST_UPDATES),
        }
    }

    pub fn begin(&mut self, size: usize) {
        self.size = size;
        self.entries.clear();
        self.lower.clear();
        self.upper.clear();
        self.updates.clear();
        self.pivot_at.refill(size, 0);
    }

    fn keep(entries: &mut Stack<Entry>, new: impl Iterator<Item = Entry>) -> Option<[u32; 2]> {
        let (start, room) = (entries.len() as u32, entries.spare());
        entries.extend(new.take(room));
        (entries.spare() > 0).then_some([start, entries.len() as u32])
    }

    /// Gives `None` if there is no room.
    pub fn add_upper(
        &mut self,
        slot: u32,
        place: u32,
        pivot: f64,
        above: impl Iterator<Item = Entry>,
    ) -> Option<()> {
        let entries = Self::keep(&mut self.entries, above)?;
        self.pivot_at[place as usize] = self.upper.len() as u32;
        self.upper.push(Pivot { slot, place, entries, inverse: 1.0 / pivot, is_replaced: false });
        Some(())
    }

    pub fn add_lower(&mut self, slot: u32, below: impl Iterator<Item = Entry>) -> Option<&[Entry]> {
        let entries = Self::keep(&mut self.entries, below)?;
        self.lower.extend((entries[0] < entries[1]).then_some(Eta { slot, entries }));
        Some(&self.entries[range(entries)])
    }

    pub fn updates(&self) -> usize {
        self.updates.len()
    }

    /// About the steps of one solve.
    pub fn weight(&self) -> u64 {
        (self.entries.len() + 2 * self.upper.len()) as u64
    }

    pub fn can_update(&self) -> bool {
        self.updates.spare() > 0 && self.entries.spare() > 2 * (self.size + MOST_UPDATES)
    }

    /// Solves for a column, which it takes from the slots and leaves 0 there. One that `enters` the basis says so.
    pub fn solve_column(&mut self, slots: &mut [f64], places: &mut [f64], enters: bool) {
        let entries = &*self.entries;
        for eta in self.lower.iter() {
            let value = slots[eta.slot as usize];
            if value.abs() > TINY {
                subtract(&entries[range(eta.entries)], value, slots);
            }
        }
        for (slot, (eta, _)) in (self.size..).zip(self.updates.iter()) {
            slots[slot] =
                core::mem::take(&mut slots[eta.slot as usize]) - dot(&entries[range(eta.entries)], slots);
        }
        if enters {
            gather(&slots[..self.upper.len()], &mut self.spike);
        }
        places[..self.size].fill(0.0);
        for pivot in self.upper.iter().rev() {
            let value = core::mem::take(&mut slots[pivot.slot as usize]);
            if value.abs() > TINY && !pivot.is_replaced {
                places[pivot.place as usize] = value * pivot.inverse;
                subtract(&entries[range(pivot.entries)], value * pivot.inverse, slots);
            }
        }
    }

    /// Solves for a row, which has these values at its places.
    pub fn solve_row(&mut self, at: impl Fn(u32) -> f64, slots: &mut [f64]) {
        self.solve_upper(0, at, slots);
        self.solve_lower(slots);
    }

    /// Finds one row of the inverse. Its place may then leave the basis.
    pub fn invert_row(&mut self, place: u32, slots: &mut [f64]) {
        self.solve_upper(self.pivot_at[place as usize] as usize, |other| f64::from(other == place), slots);
        gather(&slots[..self.upper.len()], &mut self.row);
        self.solve_lower(slots);
    }

    fn solve_upper(&self, first: usize, at: impl Fn(u32) -> f64, slots: &mut [f64]) {
        slots[..self.upper.len()].fill(0.0);
        for pivot in self.upper[first..].iter().filter(|pivot| !pivot.is_replaced) {
            let rest = at(pivot.place) - dot(&self.entries[range(pivot.entries)], slots);
            slots[pivot.slot as usize] = rest * pivot.inverse;
        }
    }

    fn solve_lower(&self, slots: &mut [f64]) {
        for (turn, (eta, _)) in self.updates.iter().enumerate().rev() {
            let value = core::mem::take(&mut slots[self.size + turn]);
            if value.abs() > TINY {
                slots[eta.slot as usize] = value;
                subtract(&self.entries[range(eta.entries)], value, slots);
            }
        }
        for eta in self.lower.iter().rev() {
            slots[eta.slot as usize] -= dot(&self.entries[range(eta.entries)], slots);
        }
    }

    /// Puts the column that enters at the place that leaves, where it has this `value`.
    pub fn update(&mut self, place: u32, value: f64) {
        let (replaced, slot) = (self.pivot_at[place as usize], self.upper.len() as u32);
        let old = &mut self.upper[replaced as usize];
        old.is_replaced = true;
        let (old, diagonal) = (old.slot, 1.0 / old.inverse);
        let row = self.row.iter().filter(|it| it.index != old);
        let row = row.map(|it| Entry { value: -it.value * diagonal, ..*it });
        let spike = self.spike.iter().copied().filter(|it| it.index != old);
        let [entries, above] = [Self::keep(&mut self.entries, row), Self::keep(&mut self.entries, spike)]
            .map(|kept| kept.expect("it can be updated"));
        self.updates.push((Eta { slot: old, entries }, replaced));
        self.pivot_at[place as usize] = slot;
        self.upper.push(Pivot {
            slot,
            place,
            entries: above,
            inverse: 1.0 / (diagonal * value),
            is_replaced: false,
        });
    }

    /// Takes back all but so many updates.
    pub fn take_back(&mut self, updates: usize) {
        while self.updates.len() > updates
            && let Some((eta, replaced)) = self.updates.pop()
        {
            self.upper.pop();
            self.entries.truncate(eta.entries[0] as usize);
            let pivot = &mut self.upper[replaced as usize];
            (pivot.is_replaced, self.pivot_at[pivot.place as usize]) = (false, replaced);
        }
    }
}
