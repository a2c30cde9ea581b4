//! A RANGE on the command line: a set of integers, written as intervals.

use std::fmt;
use std::str::FromStr;

use secateur::{Fact, Integer, Literal, Solver};

/// Rising intervals, with a gap between each two. There may be none.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Range(Vec<(i64, i64)>);

impl Default for Range {
    /// Every integer.
    fn default() -> Self {
        Self(vec![(i64::MIN, i64::MAX)])
    }
}

impl FromStr for Range {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        text.split(',').map(interval).collect::<Result<_, _>>().map(Self::union)
    }
}

impl fmt::Display for Range {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let end = |end: i64, open| if end == open { String::new() } else { end.to_string() };
        let interval = |&(low, high): &(i64, i64)| {
            if low == high {
                low.to_string()
            } else {
                format!("{}..{}", end(low, i64::MIN), end(high, i64::MAX))
            }
        };
        f.write_str(&self.0.iter().map(interval).collect::<Vec<_>>().join(","))
    }
}

fn interval(text: &str) -> Result<(i64, i64), String> {
    let number = |end: &str| {
        end.trim().parse().map_err(|_| {
            format!("`{end}` is not a 64-bit integer; write a range as 3, 1..4, ..4, 2.. or 1,3..5")
        })
    };
    let end = |end: &str, open| if end.trim().is_empty() { Ok(open) } else { number(end) };
    let (low, high) = match text.split_once("..") {
        Some((low, high)) => (end(low, i64::MIN)?, end(high, i64::MAX)?),
        None => (number(text)?, number(text)?),
    };
    if low <= high {
        Ok((low, high))
    } else {
        Err(format!("the range {text} is reversed; write {high}..{low}"))
    }
}

impl Range {
    /// Intervals may be empty, overlap and come in any order.
    pub fn union(mut intervals: Vec<(i64, i64)>) -> Self {
        intervals.retain(|(low, high)| low <= high);
        intervals.sort_unstable();
        intervals.dedup_by(|next, kept| {
            let touches = next.0 <= kept.1.saturating_add(1);
            kept.1 = if touches { kept.1.max(next.1) } else { kept.1 };
            touches
        });
        Self(intervals)
    }

    /// The part from `low` to `high`.
    pub fn within(&self, low: i64, high: i64) -> Self {
        Self(self.0.iter().map(|&(a, b)| (a.max(low), b.min(high))).filter(|(a, b)| a <= b).collect())
    }

    /// What a shift or a reflection makes of it.
    pub fn map(&self, image: impl Fn(i64) -> i64) -> Self {
        let interval = |&(low, high): &(i64, i64)| (image(low).min(image(high)), image(low).max(image(high)));
        Self::union(self.0.iter().map(interval).collect())
    }

    /// The least and the greatest member.
    pub fn hull(&self) -> Option<(i64, i64)> {
        Some((self.0.first()?.0, self.0.last()?.1))
    }

    pub fn has_gaps(&self) -> bool {
        self.0.len() > 1
    }

    pub fn members(&self) -> impl Iterator<Item = i64> {
        self.0.iter().flat_map(|&(low, high)| low..=high)
    }

    /// Requires that `integer` is a member.
    pub fn impose(&self, solver: &mut Solver, integer: Integer) -> Result<(), secateur::Error> {
        self.impose_if(solver, integer, None)
    }

    /// The same, while `switch` is true if there is one.
    pub fn impose_if(
        &self,
        solver: &mut Solver,
        integer: Integer,
        switch: Option<Literal>,
    ) -> Result<(), secateur::Error> {
        let (min, max) = solver.bounds(integer)?;
        let range = self.within(min, max);
        let mut clause = |facts: &[Fact]| {
            solver.clause(facts.iter().copied().chain(switch.map(|switch| (!switch).into())))
        };
        let Some((low, high)) = range.hull() else { return clause(&[]) };
        if low > min {
            clause(&[Fact::AtLeast(integer, low)])?;
        }
        if high < max {
            clause(&[Fact::AtMost(integer, high)])?;
        }
        let mut gaps = range
            .0
            .windows(2)
            .map(|pair| [Fact::AtMost(integer, pair[0].1), Fact::AtLeast(integer, pair[1].0)]);
        gaps.try_for_each(|either| clause(&either))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn intervals_are_sorted_and_merged() {
        assert_eq!("7.., 3..5,1,..-2,4..6".parse(), Ok(Range(vec![(i64::MIN, -2), (1, 1), (3, i64::MAX)])));
        assert_eq!("7..,1,..-2,3..4".parse::<Range>().unwrap().to_string(), "..-2,1,3..4,7..");
        assert_eq!("..".parse(), Ok(Range::default()));
        assert_eq!("4..1".parse::<Range>().unwrap_err(), "the range 4..1 is reversed; write 1..4");
        assert!(["", "1,", "1...3", "x", "1.5"].iter().all(|text| text.parse::<Range>().is_err()));
    }
}
