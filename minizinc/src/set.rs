//! Sets of integers, as ranges.

/// Its ranges rise, and neither meet nor are empty.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Set(Vec<[i64; 2]>);

impl Set {
    pub const ALL: [i64; 2] = [i64::MIN, i64::MAX];
    /// The numbers that MiniZinc reads back, which a variable without a domain may be.
    pub const READABLE: [i64; 2] = [-i64::MAX + 1, i64::MAX - 1];

    /// Takes rising ranges.
    pub fn of(ranges: impl IntoIterator<Item = [i64; 2]>) -> Self {
        let mut all: Vec<[i64; 2]> = Vec::new();
        for [low, high] in ranges.into_iter().filter(|[low, high]| low <= high) {
            match all.last_mut() {
                Some(last) if last[1].saturating_add(1) >= low => last[1] = high.max(last[1]),
                _ => all.push([low, high]),
            }
        }
        Self(all)
    }

    pub fn ranges(&self) -> &[[i64; 2]] {
        &self.0
    }

    pub fn bounds(&self) -> Option<[i64; 2]> {
        Some([self.0.first()?[0], self.0.last()?[1]])
    }

    pub fn size(&self) -> u64 {
        self.0.iter().fold(0, |size, [low, high]| size.saturating_add(high.abs_diff(*low).saturating_add(1)))
    }

    pub fn values(&self) -> impl Iterator<Item = i64> + Clone {
        self.0.iter().flat_map(|&[low, high]| low..=high)
    }

    pub fn contains(&self, value: i64) -> bool {
        self.0.get(self.0.partition_point(|range| range[1] < value)).is_some_and(|range| range[0] <= value)
    }

    pub fn within(&self, [min, max]: [i64; 2]) -> Self {
        Self::of(self.0.iter().map(|&[low, high]| [low.max(min), high.min(max)]))
    }

    pub fn of_values(values: impl IntoIterator<Item = i64>) -> Self {
        let mut values = Vec::from_iter(values);
        values.sort_unstable();
        Self::of(values.into_iter().map(|value| [value; 2]))
    }

    pub fn complement(&self) -> Self {
        let lows = [Some(i64::MIN)].into_iter().chain(self.0.iter().map(|range| range[1].checked_add(1)));
        let highs = self.0.iter().map(|range| range[0].checked_sub(1)).chain([Some(i64::MAX)]);
        Self::of(lows.zip(highs).filter_map(|(low, high)| Some([low?, high?])))
    }
}
