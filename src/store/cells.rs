//! Trailed cells: numbers that a pop restores.
//!
//! A cell is saved once a level, when it is first written there. The saves lie apart from the trail, so no merge moves
//! them. Each cell has room for as many as were reserved for it, and none can take another's.

use super::Store;
use crate::arena::{Carver, Stack};

/// A number that starts at 0. A pop restores it, and so does a step that is given up.
#[derive(Clone, Copy)]
pub struct TrailedCell {
    pub index: u32,
    /// At how many levels of one branch it can be written, the root aside.
    pub depth: u32,
}

#[derive(Clone, Copy, Default)]
struct Slot {
    value: u64,
    /// The level at which it was last written, and how many saves it has.
    level: u32,
    saves: u32,
    /// The step in which it was last written, and its value before that step.
    step: u64,
    before_step: u64,
}

#[derive(Clone, Copy)]
struct Save {
    index: u32,
    level: u32,
    value: u64,
}

pub struct Cells<'a> {
    slots: &'a mut [Slot],
    /// In the order of the levels that made them.
    saves: Stack<'a, Save>,
    step: u64,
}

impl<'a> Cells<'a> {
    /// `saves` is the sum of the cells' depths.
    pub(super) fn new(carver: &mut Carver<'a>, [cells, saves]: [usize; 2]) -> Self {
        Self { slots: carver.filled(cells, Slot::default()), saves: carver.stack(saves), step: 0 }
    }

    pub fn begin_step(&mut self) {
        self.step += 1;
    }

    /// Steps are seldom given up, so this looks at every cell.
    #[cold]
    pub fn take_back_step(&mut self) {
        for slot in self.slots.iter_mut().filter(|slot| slot.step == self.step) {
            slot.value = slot.before_step;
        }
    }

    pub fn pop_to(&mut self, level: u32) {
        while let Some(&save) = self.saves.last().filter(|save| self.slots[save.index as usize].level > level)
        {
            let slot = &mut self.slots[save.index as usize];
            (slot.value, slot.level, slot.saves) = (save.value, save.level, slot.saves - 1);
            self.saves.pop();
        }
    }
}

impl Store<'_> {
    pub fn cell(&self, cell: TrailedCell) -> u64 {
        self.cells.slots[cell.index as usize].value
    }

    /// Returns false, and leaves the cell as it is, if it has been written at `depth` earlier levels.
    pub fn set_cell(&mut self, TrailedCell { index, depth }: TrailedCell, value: u64) -> bool {
        let Cells { slots, saves, step } = &mut self.cells;
        let slot = &mut slots[index as usize];
        debug_assert!(slot.level <= self.level, "a pop has restored the cell");
        if slot.level < self.level && slot.value != value {
            if slot.saves == depth {
                return false;
            }
            saves.push(Save { index, level: slot.level, value: slot.value });
            (slot.level, slot.saves) = (self.level, slot.saves + 1);
        }
        if slot.step != *step {
            (slot.step, slot.before_step) = (*step, slot.value);
        }
        slot.value = value;
        true
    }
}
