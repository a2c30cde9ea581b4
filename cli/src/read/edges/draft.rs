//! A column beside the ends of the arcs, and what its heading says of it.

use crate::read::error::quote;
use crate::read::headings::{before_unit, is_in, is_one_of, is_unit, stem, words};
use crate::read::table::Numbers;

const USUAL: &[&str] = &["weight", "cost", "length", "distance", "dist"];
/// The last words of headings whose columns may hold numbers, but never weights.
const LABELS: &str = "id ids key no nr name label code ref osmid fid gid oid objectid \
    note notes comment comments remarks description date timestamp timeset geometry geom wkt";
/// The same, but not after a measure, as in `cost per edge`.
const WEAK_LABELS: &str = "index number row edge arc";
/// Words that make a column one of amounts, whatever its cells hold.
const MEASURES: &str = "weight cost length distance dist price fare toll time duration";

/// A column other than the ends, while it is read.
pub struct Draft<'a> {
    pub heading: String,
    /// Among all columns of its table, from 0.
    pub place: usize,
    pub numbers: Numbers<'a>,
}

pub fn is_usual(heading: &str) -> bool {
    let stem = stem(heading);
    let bare = ["edge", "arc", "total"].iter().find_map(|filler| stem.strip_prefix(filler)).unwrap_or(&stem);
    USUAL.contains(&bare)
}

/// Whether a heading speaks of an amount or of its unit.
pub fn is_measure(heading: &str) -> bool {
    words(heading).iter().any(|word| is_in(word, MEASURES) || word.len() > 1 && is_unit(word))
}

/// What messages call a cell of a column.
pub fn what(heading: &str) -> String {
    if is_usual(heading) { "the weight".into() } else { format!("in column {}, the value", quote(heading)) }
}

impl Draft<'_> {
    /// How likely it is to hold the weights: by its heading, by most of its cells, or by any sign at all.
    pub fn rank(&self) -> Option<u8> {
        let (is_measure, last) = (is_measure(&self.heading), words(before_unit(&self.heading)).pop());
        let is_label = last
            .is_some_and(|word| is_in(&word, LABELS) || !is_measure && is_in(&word, WEAK_LABELS))
            || is_one_of(&self.heading, &["unnamed0"]);
        match &self.numbers {
            _ if is_usual(&self.heading) => Some(3),
            _ if is_label => None,
            numbers if numbers.numeric > numbers.worded => Some(2),
            numbers => (numbers.numeric > 0 || numbers.has_figures || is_measure).then_some(1),
        }
    }

    /// Whether it is meant as amounts that cannot be read, such as a `fare` of `USD 5`.
    pub fn is_spoilt(&self) -> bool {
        self.rank() == Some(1)
            && is_measure(&self.heading)
            && (self.numbers.has_figures || self.numbers.worded == 0)
    }
}
