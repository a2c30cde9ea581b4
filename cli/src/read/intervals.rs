//! The rows of `alldiff`: `name,min,max`.

use std::path::Path;

use super::error::quote;
use super::names::{Spellings, first_repeat};
use super::table::records::{self, Field};
use super::{InputError, TableFlags, Text, similar};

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
    let (names, indices) = similar::settle(&text, names, "rows")?;
    if let Some([first, again]) = first_repeat(&indices) {
        let (name, line) = (quote(names.spellings().get(first as u32)), table.line_of(first));
        return Err(table
            .error_in_row(again, format!("the name {name} is also on line {line}; give each row its own")));
    }
    Ok(Intervals { names: names.into_spellings(), min, max })
}
