//! The first row of a table: the words in it, and the shape that it sets for the others.

use super::InputError;
use super::error::quote;
use super::table::Row;

pub struct FirstRow {
    pub line: usize,
    /// Without the empty cells at its end.
    pub cells: Vec<String>,
    pub is_cut_at_blanks: bool,
    /// Columns that are empty here, and so must be everywhere.
    gaps: Vec<usize>,
}

impl FirstRow {
    pub fn new(row: &Row) -> Self {
        let mut cells: Vec<String> = row.cells().map(str::to_owned).collect();
        while cells.pop_if(|cell| cell.is_empty()).is_some() {}
        let gaps = (0..cells.len()).filter(|&column| cells[column].is_empty()).collect();
        Self { line: row.line, cells, is_cut_at_blanks: row.is_cut_at_blanks(), gaps }
    }

    /// Takes this row as a header. That allows unnamed columns at its left, where data frames put their index.
    pub fn allow_index(&mut self) {
        let unnamed = self.cells.iter().take_while(|cell| cell.is_empty()).count();
        self.gaps.retain(|&column| column >= unnamed);
    }

    /// The columns whose cells are not empty.
    pub fn filled(&self) -> Vec<usize> {
        (0..self.cells.len()).filter(|&column| !self.cells[column].is_empty()).collect()
    }

    /// The columns headed by one of `words`.
    pub fn find(&self, words: &[&str]) -> Vec<usize> {
        (0..self.cells.len()).filter(|&column| is_one_of(&self.cells[column], words)).collect()
    }

    /// The row, for a message.
    pub fn quoted(&self) -> String {
        quote(&self.cells.join(","))
    }

    /// Checks that a later row has the same columns.
    #[inline]
    pub fn check(&self, row: &Row) -> Result<(), InputError> {
        let (width, line) = (self.cells.len(), self.line);
        if row.len() < width || (width..row.len()).any(|column| !row.cell(column).is_empty()) {
            return Err(row.error(format!(
                "this row has {} but line {line} has {width}; \
                 give all rows the same columns, put names that hold the separator in quotes, and \
                 start titles with `#`",
                count_cells(row.len())
            )));
        }
        match self.gaps.iter().find(|&&column| !row.cell(column).is_empty()) {
            None => Ok(()),
            Some(&column) => Err(row.error(format!(
                "column {} holds {} here but is empty on line {line}; fill it in there",
                column + 1,
                quote(row.cell(column))
            ))),
        }
    }
}

pub fn count_cells(count: usize) -> String {
    format!("{count} {}", if count == 1 { "cell" } else { "cells" })
}

/// Whether a heading is one of `words`, which are in lower case. Letter case, punctuation, a unit in
/// brackets and an ending such as `_id` do not count: `FromNodeId` is `from`, and `Cost (EUR)` is `cost`.
pub fn is_one_of(heading: &str, words: &[&str]) -> bool {
    let letters: String =
        before_unit(heading).to_lowercase().chars().filter(|c| c.is_alphanumeric()).collect();
    words
        .iter()
        .filter_map(|word| letters.strip_prefix(word))
        .any(|ending| matches!(ending, "" | "id" | "name" | "node" | "nodeid" | "vertex"))
}

/// The words of a text, in lower case. One ends at punctuation, and before a capital that follows a small letter.
pub fn words(text: &str) -> Vec<String> {
    let (mut spaced, mut last) = (String::new(), ' ');
    for character in text.chars() {
        if last.is_lowercase() && character.is_uppercase() {
            spaced.push(' ');
        }
        spaced.push(if character.is_alphanumeric() { character } else { ' ' });
        last = character;
    }
    spaced.split_whitespace().map(str::to_lowercase).collect()
}

/// A heading up to its first bracket.
pub fn before_unit(heading: &str) -> &str {
    heading.split(['(', '[', '（']).next().unwrap_or_default()
}
