//! The rows of `alldiff`: `name,min,max`.

use std::path::Path;

use super::names::Spellings;
use super::table::records::{self, Field};
use super::{InputError, TableFlags, Text};

const FIELDS: [Field; 3] = [
    Field { what: "the name", headings: &["name", "variable", "var", "id"] },
    Field { what: "the minimum", headings: &["min", "minimum", "low", "lower", "lo", "from", "earliest"] },
    Field { what: "the maximum", headings: &["max", "maximum", "high", "upper", "hi", "to", "latest"] },
];

/// Rows in the file's order. Their names differ, and no range is reversed.
pub struct Intervals {
    pub names: Spellings,
    pub min: Vec<i64>,
    pub max: Vec<i64>,
}

pub fn intervals(path: &Path, flags: &TableFlags) -> Result<Intervals, InputError> {
    let text = Text::load(path, flags)?;
    let mut table = records::open(&text, &FIELDS, |_| false)?;
    let found = records::find(&table.top, &FIELDS);
    let ([names], [min, max]) = records::read(&mut table, &FIELDS, &found)?;
    records::check_order(&table, &min, &max)?;
    Ok(Intervals { names: table.distinct_names(names, "row")?.into_spellings(), min, max })
}
