//! A cursor over lines of blank-separated words, for DIMACS, STP and TSPLIB.

use super::error::quote;
use super::{InputError, Text, number};

#[derive(Clone)]
pub struct Words<'a> {
    file: &'a str,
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
        InputError::new(self.file, Some(self.line), cause)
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

    /// Takes the next word of the line as an integer. `what` names it in a message: "the weight".
    #[inline(always)]
    pub fn integer(&mut self, what: &str) -> Result<i64, InputError> {
        /// So many digits cannot overflow.
        const SAFE_DIGITS: usize = 18;
        self.at_line_end();
        // Nearly every word of a large file is a few digits, which are worth reading in one pass.
        let start = self.at;
        let mut value = 0_i64;
        while let digit @ b'0'..=b'9' = self.byte() {
            value = value.wrapping_mul(10).wrapping_add(i64::from(digit - b'0'));
            self.at += 1;
        }
        if matches!(self.at - start, 1..=SAFE_DIGITS) && self.byte().is_ascii_whitespace() {
            return Ok(value);
        }
        self.at = start;
        self.unusual_integer(what)
    }

    #[inline(never)]
    fn unusual_integer(&mut self, what: &str) -> Result<i64, InputError> {
        let word = self.word();
        number::integer(word).map_err(|flaw| self.error(flaw.explain(what, word)))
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

    /// Takes the rest of a line as `TAIL HEAD [WEIGHT]`. `weighted` tells whether an earlier line had a
    /// weight, and is kept up to date.
    #[inline(always)]
    pub fn arc(&mut self, node_count: usize, weighted: &mut bool) -> Result<(u32, u32, i64), InputError> {
        let (tail, head) = (self.node(node_count)?, self.node(node_count)?);
        if self.at_line_end() {
            if *weighted && self.at_file_end() {
                return Err(self.error("the file ends before this arc's weight; it seems to be cut short"));
            }
            return Ok((tail, head, 1));
        }
        *weighted = true;
        let weight = self.integer("the weight")?;
        self.end_line()?;
        Ok((tail, head, weight))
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
