//! What is wrong with an input, and where.

use std::fmt;

/// Bad input. Shown as `FILE:LINE: cause`, or `FILE: cause` when no line is to blame.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct InputError {
    file: String,
    line: Option<usize>,
    cause: String,
}

impl InputError {
    /// The source is a file or a flag. The cause says what was found and how to fix it.
    #[cold]
    pub fn new(source: &str, cause: impl Into<String>) -> Self {
        Self { file: source.to_owned(), line: None, cause: cause.into() }
    }

    /// Lines count from 1.
    #[cold]
    pub fn at(file: &str, line: usize, cause: impl Into<String>) -> Self {
        Self { line: Some(line), ..Self::new(file, cause) }
    }

    pub(super) fn line(&self) -> Option<usize> {
        self.line
    }

    pub(super) fn with_hint(mut self, hint: &str) -> Self {
        self.cause = format!("{}; {hint}", self.cause);
        self
    }
}

impl fmt::Display for InputError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.line {
            Some(line) => write!(f, "{}:{line}: {}", self.file, self.cause),
            None => write!(f, "{}: {}", self.file, self.cause),
        }
    }
}

impl std::error::Error for InputError {}

/// A piece of input fit for a message: in backticks, short, and with control characters escaped.
pub fn quote(found: &str) -> String {
    const LONGEST: usize = 60;
    let mut quoted = String::from("`");
    for (index, character) in found.chars().enumerate() {
        if index == LONGEST {
            quoted.push_str("...");
            break;
        } else if character.is_control() {
            quoted.extend(character.escape_default());
        } else {
            quoted.push(character);
        }
    }
    quoted + "`"
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn shows_the_line_when_there_is_one() {
        assert_eq!(InputError::at("g.csv", 3, "bad").to_string(), "g.csv:3: bad");
        assert_eq!(InputError::new("g.csv", "bad").to_string(), "g.csv: bad");
    }

    #[test]
    fn quotes_stay_short_and_printable() {
        assert_eq!(quote("a\tb\x1b"), "`a\\tb\\u{1b}`");
        assert_eq!(quote(&"é".repeat(99)), format!("`{}...`", "é".repeat(60)));
    }
}
