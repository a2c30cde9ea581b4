//! Objective probing: the limits within which a proof searches.
//!
//! A limit just above the lower bound fixes far more than the best solution does, and each that is refuted raises the bound.

/// The first limit is this part of the bound above it.
const FIRST_MARGIN: u64 = 2048;

#[derive(Default)]
pub struct Probing {
    /// The bound at the first probe, and how far above it the last limit was.
    margin: Option<(i64, u64)>,
    /// The work of the last probe, and whether that was over twice that of the one before.
    spent: Option<u64>,
    is_steep: bool,
}

impl Probing {
    /// The margin doubles while probes are cheap, and then grows by half. There is none close to the `high` limit.
    pub fn next_limit(&mut self, low: i64, high: i64) -> Option<i64> {
        let (start, margin) = match self.margin {
            Some((start, margin)) => (start, margin.saturating_add(margin >> u32::from(self.is_steep))),
            None => (low, low.unsigned_abs() / FIRST_MARGIN),
        };
        let limit = start.saturating_add_unsigned(margin).max(low);
        let margin = limit.abs_diff(start);
        self.margin = Some((start, margin));
        (limit.saturating_add_unsigned(margin / 2) < high).then_some(limit)
    }

    pub fn book(&mut self, spent: u64, is_broken_off: bool) {
        self.is_steep = is_broken_off || self.spent.replace(spent).is_some_and(|before| spent / 2 > before);
        self.margin = self.margin.map(|(start, margin)| (start, margin >> u32::from(is_broken_off)));
    }
}
