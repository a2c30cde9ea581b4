//! The conflict of `alldiff`: rows that are one too many for their values. O(n log n).

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::cell;
use crate::read::Intervals;
use crate::report::Conflict;

/// Hands out the values in rising order, each to the row that ends first. A row that gets none clashes with just those
/// that it could push aside, one after another.
pub fn conflict(rows: &Intervals) -> Conflict {
    let (min, max) = (|row: usize| i128::from(rows.min[row]), |row: usize| i128::from(rows.max[row]));
    let mut coming: Vec<_> = (0..rows.min.len()).collect();
    coming.sort_unstable_by_key(|&row| Reverse((rows.min[row], row)));
    let (mut waiting, mut served, mut value) = (BinaryHeap::new(), Vec::new(), 0);
    let late = loop {
        if waiting.is_empty() {
            value = min(*coming.last().expect("a row without a value"));
        }
        while let Some(row) = coming.pop_if(|row| min(*row) <= value) {
            waiting.push(Reverse((rows.max[row], row)));
        }
        let Reverse((_, row)) = waiting.pop().expect("a waiting row");
        if max(row) < value {
            break row;
        }
        served.push((value, row));
        value += 1;
    };
    let (mut blamed, mut low) = (vec![late], min(late));
    while let Some((_, row)) = served.pop_if(|&mut (value, _)| value >= low) {
        low = low.min(min(row));
        blamed.push(row);
    }
    blamed.sort_unstable();
    let spelt = |row: usize| format!("{},{},{}", cell(rows.names.get(row as u32)), min(row), max(row));
    Conflict { items: blamed.into_iter().map(spelt).collect(), is_minimal: true }
}
