//! The rows of `alldiff`: `name,min,max`.

use std::path::Path;

use super::error::quote;
use super::names::{NameColumn, Spellings};
use super::{InputError, Text, records};

const HEADINGS: [&[&str]; 3] = [
    &["name", "variable", "var", "id"],
    &["min", "minimum", "low", "lower", "lo", "from", "earliest"],
    &["max", "maximum", "high", "upper", "hi", "to", "latest"],
];

/// The bytes of the shortest row, with its line end.
const SHORTEST_ROW: usize = "a,1,1\n".len();

/// Rows in the file's order. Their names differ, and no range is reversed.
pub struct Intervals {
    pub names: Spellings,
    pub min: Vec<i64>,
    pub max: Vec<i64>,
}

pub fn intervals(path: &Path) -> Result<Intervals, InputError> {
    let text = Text::load(path)?;
    let expected =
        memchr::memchr_iter(b'\n', text.body.as_bytes()).count().min(text.body.len() / SHORTEST_ROW);
    let mut names = NameColumn::with_capacity(expected + 1);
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
    let names = names.finish_distinct().map_err(|(name, [first, again])| {
        let cause =
            format!("the name {} is also on line {}; give each row its own", quote(&name), lines[first]);
        text.error_at(lines[again], cause)
    })?;
    Ok(Intervals { names: names.into_spellings(), min, max })
}
