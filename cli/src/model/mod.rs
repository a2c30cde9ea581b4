//! The parts of a graph command's model, which both its answer and `--why` are built from.

pub mod loads;
pub mod network;
mod roads;
pub mod sums;
pub mod travel;
pub mod windows;

use secateur::Integer;

/// An arc the way it is used.
#[derive(Clone, Copy)]
pub struct Step {
    pub arc: u32,
    pub from: u32,
    pub to: u32,
}

impl Step {
    pub fn reversed(self) -> Self {
        Self { from: self.to, to: self.from, ..self }
    }
}

/// The integers of a shape, such as its number of trees, by their names.
pub type Counts = Vec<(&'static str, Integer)>;

/// The solver refuses weights whose absolute values add up to this.
const WEIGHT_LIMIT: u64 = 1 << 62;
