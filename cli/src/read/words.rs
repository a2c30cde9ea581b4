//! A cursor over lines of blank-separated words, for DIMACS, STP, TSPLIB and Solomon's files.

use super::error::quote;
use super::{Decimal, InputError, Text, number};

#[derive(Clone)]
pub struct Words<'a> {
    pub file: &'a str,
    text: &'a str,
    at: usize,
    /// From 1; 0 before the first call of `next_line`.
    line: usize,
}

impl<'a> Words<'a> {
    pub fn new(text: &'a Text) -> Self {
        Self { file: &text.name, text: &text.body, at: 0, line: 0 }
    }

    pub fn line(&self) -> usize {
        self.line
    }

    #[cold]
    pub fn error(&self, cause: impl Into<String>) -> InputError {
        InputError::at(self.file, self.line, cause)
    }

    /// Moves to the next line that is neither blank nor a `#` comment. If there is none, returns false
    /// and keeps the number of the last line that was.
    #[inline(always)]
    pub fn next_line(&mut self) -> bool {
        let mut line = self.line;
        loop {
            if line > 0 {
                if !self.at_line_end() {
                    self.rest();
                }
                if self.at_file_end() {
                    return false;
                }
                self.at += 1;
            }
            line += 1;
            if !self.at_line_end() && self.byte() != b'#' {
                self.line = line;
                return true;
            }
        }
    }

    /// Moves to the next word, on this line or a later one. False if there is none.
    pub fn seek_word(&mut self) -> bool {
        !self.at_line_end() || self.next_line()
    }

    /// The byte under the cursor; the end of the file counts as a line end.
    #[inline]
    pub fn byte(&self) -> u8 {
        self.text.as_bytes().get(self.at).copied().unwrap_or(b'\n')
    }

    /// Skips blanks, and tells whether the line has no more words.
    #[inline]
    pub fn at_line_end(&mut self) -> bool {
        while matches!(self.byte(), b' ' | b'\t' | b'\r' | b'\x0c') {
            self.at += 1;
        }
        self.byte() == b'\n'
    }

    pub fn at_file_end(&self) -> bool {
        self.at == self.text.len()
    }

    /// Takes the next word of the line, which is empty at its end.
    #[inline]
    pub fn word(&mut self) -> &'a str {
        self.at_line_end();
        self.take_while(|byte| !byte.is_ascii_whitespace())
    }

    /// Takes a word and the colon after it, if there is one, and tells whether there was.
    pub fn keyword(&mut self) -> (&'a str, bool) {
        let keyword = self.take_while(|byte| !byte.is_ascii_whitespace() && byte != b':');
        let colon = !self.at_line_end() && self.byte() == b':';
        self.at += usize::from(colon);
        (keyword, colon)
    }

    /// Takes what is left of the line.
    pub fn rest(&mut self) -> &'a str {
        self.take_while(|byte| byte != b'\n').trim_ascii()
    }

    #[inline]
    fn take_while(&mut self, keep: impl Fn(u8) -> bool) -> &'a str {
        let start = self.at;
        self.at += self.text.as_bytes()[start..].iter().take_while(|&&byte| keep(byte)).count();
        &self.text[start..self.at]
    }

    /// Takes the next word of the line if it is a few digits, as nearly every word of a large file is.
    #[inline(always)]
    fn digits(&mut self) -> Option<i64> {
        /// So many digits cannot overflow.
        const SAFE_DIGITS: usize = 18;
        self.at_line_end();
        let start = self.at;
        let mut value = 0_i64;
        while let digit @ b'0'..=b'9' = self.byte() {
            value = value.wrapping_mul(10).wrapping_add(i64::from(digit - b'0'));
            self.at += 1;
        }
        if matches!(self.at - start, 1..=SAFE_DIGITS) && self.byte().is_ascii_whitespace() {
            return Some(value);
        }
        self.at = start;
        None
    }

    /// Takes the next word of the line as an integer. `what` names it in a message: "the node".
    #[inline(always)]
    pub fn integer(&mut self, what: &str) -> Result<i64, InputError> {
        self.digits().map_or_else(|| self.parsed(what, number::integer), Ok)
    }

    #[inline(always)]
    pub fn decimal(&mut self, what: &str) -> Result<Decimal, InputError> {
        self.digits().map_or_else(|| self.parsed(what, number::decimal), |units| Ok(units.into()))
    }

    /// Takes a whole number from 0. No count comes near `u32::MAX`, so a larger one means the same.
    pub fn count(&mut self, what: &str) -> Result<u32, InputError> {
        match self.integer(what)? {
            ..0 => Err(self.error(format!("{what} cannot be negative"))),
            count => Ok(count.try_into().unwrap_or(u32::MAX)),
        }
    }

    #[inline(never)]
    fn parsed<T>(&mut self, what: &str, parse: fn(&str) -> Result<T, number::Flaw>) -> Result<T, InputError> {
        let word = self.word();
        parse(word).map_err(|flaw| self.error(flaw.explain(what, word)))
    }

    /// Takes a node number, 1 to `count`, and gives its index.
    #[inline(always)]
    pub fn node(&mut self, count: usize) -> Result<u32, InputError> {
        match self.integer("the node")? {
            number if (1..=count as i64).contains(&number) => Ok(number as u32 - 1),
            number => {
                Err(self.error(format!("there is no node {number}; the header gives nodes 1 to {count}")))
            }
        }
    }

    /// Takes the next word of the line as a coordinate.
    pub fn coordinate(&mut self) -> Result<f64, InputError> {
        let word = self.word();
        word.parse().ok().filter(|value: &f64| value.is_finite()).ok_or_else(|| {
            self.error(match word {
                "" => "a coordinate is missing; write all of them after the node's number".into(),
                _ => format!("the coordinate {} is not a number; write it like 12.5", quote(word)),
            })
        })
    }

    /// Checks that the line has no more words.
    #[inline(always)]
    pub fn end_line(&mut self) -> Result<(), InputError> {
        if self.at_line_end() {
            return Ok(());
        }
        Err(self.surplus())
    }

    #[cold]
    fn surplus(&mut self) -> InputError {
        let rest = quote(self.rest());
        self.error(format!("found {rest} where the line should end; remove it"))
    }
}
