//! The parts of a graph command's model, which both its answer and `--why` are built from.

pub mod loads;
pub mod network;
mod roads;
pub mod sums;
pub mod windows;

/// An arc the way it is used: its index, where it starts and where it ends.
pub type Step = (u32, u32, u32);

/// The solver refuses weights whose absolute values add up to this.
const WEIGHT_LIMIT: u64 = 1 << 62;
