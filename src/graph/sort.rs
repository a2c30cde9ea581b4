//! A sort that can be stopped. Quicksort cuts a long slice into short ones, which the library's sort takes whole.

use super::stop::{Stop, Stoppable};

const SHORT: usize = 1 << 15;
/// Below so many cuts a slice is sorted whole, however long, so that bad pivots cannot make it quadratic.
const DEEPEST: usize = 32;

/// Sorts by a key that differs from item to item.
pub fn sort_by_key<T, K: Ord>(items: &mut [T], key: impl Fn(&T) -> K, stop: &Stop) -> Stoppable {
    // The slices still to sort lie from `start` to each of `ends`, with their pivots between them.
    let (mut start, mut ends, mut depth) = (0, [items.len(); DEEPEST], 1);
    while depth > 0 {
        let part = &mut items[start..ends[depth - 1]];
        if part.len() <= SHORT || depth == DEEPEST {
            part.sort_unstable_by_key(&key);
            stop.poll(part.len() as u64)?;
            (start, depth) = (ends[depth - 1] + 1, depth - 1);
        } else {
            (ends[depth], depth) = (start + partition(part, &key), depth + 1);
            stop.poll(part.len() as u64)?;
        }
    }
    Ok(())
}

/// Puts the median of three items in its place, with the lesser items before it, and returns that place.
fn partition<T, K: Ord>(items: &mut [T], key: impl Fn(&T) -> K) -> usize {
    let last = items.len() - 1;
    let [a, b, c] = [1, 3, 5].map(|sixths| last / 6 * sixths).map(|place| (key(&items[place]), place));
    let (pivot, place) = if a < b { c.clamp(a, b) } else { c.clamp(b, a) };
    items.swap(place, last);
    let mut lesser = 0;
    for place in 0..last {
        items.swap(lesser, place);
        lesser += usize::from(key(&items[lesser]) < pivot);
    }
    items.swap(lesser, last);
    lesser
}
