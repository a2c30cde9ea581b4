//! The two least weights among some darts.

use crate::graph::NONE;
use crate::graph::shortest::FAR;

#[derive(Clone, Copy)]
pub struct TwoLeast {
    /// The first dart with the least weight.
    pub dart: u32,
    pub weights: [i64; 2],
}

impl TwoLeast {
    pub const NONE: Self = Self { dart: NONE, weights: [FAR; 2] };

    #[inline]
    pub fn with(self, dart: u32, weight: i64) -> Self {
        let [first, second] = self.weights;
        let dart = if weight < first { dart } else { self.dart };
        Self { dart, weights: [first.min(weight), second.min(first.max(weight))] }
    }

    /// The least weight of any other dart.
    #[inline]
    pub fn without(&self, dart: u32) -> i64 {
        self.weights[usize::from(dart == self.dart)]
    }
}
