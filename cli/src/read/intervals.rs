//! The rows of `alldiff`: `name,min,max`.

use std::path::Path;

use super::error::quote;
use super::names::Spellings;
use super::{InputError, Text, records, slips};
use crate::warn::warn;

const HEADINGS: [&[&str]; 3] = [
    &["name", "variable", "var", "id"],
    &["min", "minimum", "low", "lower", "lo", "from", "earliest"],
    &["max", "maximum", "high", "upper", "hi", "to", "latest"],
];

/// Rows in the file's order. Their names differ, and no range is reversed.
pub struct Intervals {
    pub names: Spellings,
    pub min: Vec<i64>,
    pub max: Vec<i64>,
}

pub fn intervals(path: &Path) -> Result<Intervals, InputError> {
    let text = Text::load(path)?;
    let mut names = Spellings::default();
    let (mut min, mut max, mut lines) = (Vec::new(), Vec::new(), Vec::new());
    records::read(
        &text,
        HEADINGS,
        |_| false,
        |row, [name, low, high]| {
            names.push(row.name(name, "the name")?);
            let (low, high) = (row.integer(low, "the minimum")?, row.integer(high, "the maximum")?);
            if low > high {
                return Err(row.error(format!("the minimum {low} is above the maximum {high}; swap them")));
            }
            min.push(low);
            max.push(high);
            lines.push(row.line);
            Ok(())
        },
    )?;
    if let Some((name, [first, again])) = names.first_repeat() {
        let cause =
            format!("the name {} is also on line {}; give each row its own", quote(&name), lines[first]);
        return Err(text.error_at(lines[again], cause));
    }
    slips::total(&text.name, &names, "a row").into_iter().for_each(warn);
    Ok(Intervals { names, min, max })
}
