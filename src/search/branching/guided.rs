//! Repairs a candidate that the engine has rejected: it decides as that does, as far as it can, but for a stretch.

use crate::graph::Random;
use crate::store::{Literal, Store};

/// It changes from run to run.
#[derive(Clone, Copy, Default)]
pub struct Guided {
    /// Where among the candidate's literals it starts, and how many it follows, in parts of 2¹⁶.
    start: u32,
    share: u32,
}

impl Guided {
    /// Half of all runs are left to the other branchers.
    pub fn draw(random: &mut Random) -> Self {
        let left_out = 1 << 16 >> random.below(6);
        Self { start: random.below(1 << 16), share: random.below(2) * ((1 << 16) - left_out / 2) }
    }

    pub fn decision(&self, store: &mut Store, candidate: &[Literal]) -> Option<Literal> {
        let [start, count] =
            [self.start, self.share].map(|part| ((candidate.len() as u64 * u64::from(part)) >> 16) as usize);
        store.work += count as u64 / 4;
        candidate[start..]
            .iter()
            .chain(candidate)
            .take(count)
            .copied()
            .find(|&literal| store.is_open(literal))
    }
}
