//! Where one run finds solution after solution, each a little better, the search asks for twice the gain at once.

/// So many in a row come one by one.
const STEPS: u32 = 6;

#[derive(Default)]
pub struct Leaps {
    /// The solutions of this run, and the cost of the first.
    solutions: u32,
    first: Option<i64>,
    /// The limit that the next decision is to set.
    limit: Option<i64>,
}

impl Leaps {
    /// Notes a solution's cost, and returns whether to leap from the base.
    pub fn note(&mut self, cost: i64) -> bool {
        let gain = self.first.get_or_insert(cost).abs_diff(cost);
        self.solutions += 1;
        self.limit = (self.solutions > STEPS).then(|| cost.saturating_sub_unsigned(gain));
        self.limit.is_some()
    }

    /// The limit of a leap that is due, between the least and the greatest cost that are left.
    pub fn take(&mut self, (low, high): (i64, i64)) -> Option<i64> {
        self.limit
            .take()
            .map(|limit| limit.max(low.midpoint(high).min(high.saturating_sub(1))))
            .filter(|&limit| (low..high).contains(&limit))
    }
}
