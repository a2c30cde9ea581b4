//! A column of numbers, which share their decimal mark and their unit.
//!
//! `1,234` by itself has two readings. The other cells of its column settle it, or else a flag.

use super::BLANKS;
use super::spelling::{
    Marks, is_amount, marked, minutes, narrowed, plain, stands_for_number, trimmed, with_unit,
};
use crate::read::error::quote;
use crate::read::flags::Mark;
use crate::read::number::Flaw;
use crate::read::{Amounts, Decimal, InputError, Text, room};

/// What stands in for the decimal places of a cell that is empty, or whose one mark may set off thousands.
const EMPTY: u8 = u8::MAX;
const DOUBTFUL: [u8; 2] = [EMPTY - 1, EMPTY - 2];
/// Any more would be rounded away.
const MOST_PLACES: u8 = EMPTY - 3;

/// After a cell that is no number, so many more are looked at to tell what the column holds.
const SAMPLE_CELLS: usize = 1000;

/// What a cell may have beside digits and marks.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Writing {
    Plain,
    /// A unit or a currency, if it is the same in all cells.
    WithUnit,
    /// `8:30` for 510 minutes, if all cells are such.
    Minutes,
    /// A degree sign, and no mark sets off thousands.
    Degrees,
}

pub struct Numbers<'a> {
    text: &'a Text,
    separator: u8,
    what: String,
    writing: Writing,
    units: Vec<i64>,
    places: Vec<u8>,
    /// That of the first number.
    unit: Option<String>,
    /// By mark: whether a cell has shown it to be the decimal one, and the first cell that left it in doubt.
    is_decimal: [bool; 2],
    doubts: [Option<InputError>; 2],
    has_unmarked: bool,
    /// The first cell that is no number, that is empty, and that is not whole.
    fault: Option<InputError>,
    gap: Option<usize>,
    fraction: Option<InputError>,
    /// How many cells are numbers or stand for one, and how many are other text.
    pub numeric: usize,
    pub worded: usize,
    /// Whether such text has a figure in it, as `about 7` does.
    pub has_figures: bool,
    looked_further: usize,
}

impl<'a> Numbers<'a> {
    /// `separator` is that of the table, which tells its customs.
    pub fn new(text: &'a Text, separator: u8, what: String, writing: Writing) -> Self {
        let (units, places, unit, is_decimal, doubts, has_unmarked) = Default::default();
        let (fault, gap, fraction, numeric, worded, has_figures, looked_further) = Default::default();
        Self {
            text,
            separator,
            what,
            writing,
            units,
            places,
            unit,
            is_decimal,
            doubts,
            has_unmarked,
            fault,
            gap,
            fraction,
            numeric,
            worded,
            has_figures,
            looked_further,
        }
    }

    pub fn has_decimal_commas(&self) -> bool {
        let is_shown = self.is_decimal[Mark::Comma as usize] && self.fraction.is_some();
        is_shown || self.text.flags.decimal_mark == Some(Mark::Comma)
    }

    pub fn has_clock_times(&self) -> bool {
        self.unit.as_deref() == Some(":")
    }

    /// A cell that is no number is an error only if the values are asked for.
    #[inline]
    pub fn push(&mut self, cell: &str, line: usize) {
        if self.fault.is_some() {
            if self.looked_further < SAMPLE_CELLS && !cell.is_empty() {
                self.looked_further += 1;
                self.count_odd(cell);
            }
        } else if let Err(fault) = self.take(cell, line) {
            self.count_odd(cell);
            self.fault = Some(fault);
            (self.units, self.places) = Default::default();
        }
    }

    #[cold]
    fn count_odd(&mut self, cell: &str) {
        *(if is_amount(cell) || stands_for_number(cell) { &mut self.numeric } else { &mut self.worded }) += 1;
        self.has_figures |=
            cell.split(|c: char| !c.is_alphanumeric()).any(|word| word.starts_with(char::is_numeric));
    }

    #[inline]
    fn take(&mut self, cell: &str, line: usize) -> Result<(), InputError> {
        if cell.is_empty() {
            self.gap.get_or_insert(line);
            return self.store(0, EMPTY);
        }
        let (value, marks) = match plain(cell) {
            Some(parsed) if self.unit.as_ref().is_some_and(String::is_empty) => parsed,
            _ => self.parse(cell).map_err(|cause| self.text.error_at(line, cause))?,
        };
        let mut places = value.places.min(MOST_PLACES);
        let flawed = |flaw: Flaw| self.text.error_at(line, flaw.explain(&self.what, cell));
        match marks {
            Marks::None => self.has_unmarked = true,
            Marks::Decimal(mark) => self.is_decimal[mark as usize] = true,
            Marks::Doubtful(mark) => {
                places = DOUBTFUL[mark as usize];
                self.doubts[mark as usize].get_or_insert_with(|| flawed(Flaw::Grouped));
            }
        }
        if value.places > 0 && self.fraction.is_none() {
            self.fraction = Some(flawed(Flaw::Fraction));
        }
        self.numeric += 1;
        self.store(value.units, places)
    }

    #[inline]
    fn store(&mut self, units: i64, places: u8) -> Result<(), InputError> {
        self.text.fits(room::push(&mut self.units, units).and(room::push(&mut self.places, places)))
    }

    #[inline(never)]
    fn parse(&mut self, cell: &str) -> Result<(Decimal, Marks), String> {
        let narrowed = narrowed(cell);
        let parsed = match self.writing {
            Writing::Minutes if cell.contains(':') => {
                minutes(&narrowed).map(|value| ((value, Marks::None), ":"))
            }
            Writing::WithUnit => with_unit(&narrowed),
            Writing::Degrees => marked(narrowed.trim_end_matches('°')).map(|parsed| (parsed, "")),
            _ => marked(&narrowed).map(|parsed| (parsed, "")),
        };
        let (parsed, unit) = parsed.map_err(|flaw| flaw.explain(&self.what, cell))?;
        if self.unit.get_or_insert_with(|| unit.into()).eq_ignore_ascii_case(unit) {
            return Ok(parsed);
        }
        Err(format!("{} {} may have another unit than those above; write all in one", self.what, quote(cell)))
    }

    /// Gives each doubtful cell its places, or refuses.
    fn settle(&mut self) -> Result<(), InputError> {
        self.fault.take().map_or(Ok(()), Err)?;
        for mark in [Mark::Point, Mark::Comma] {
            let Some(doubt) = self.doubts[mark as usize].take() else { continue };
            // Where commas set off decimals, they do not separate cells. A program that prints decimals gives each its point.
            let is_custom = mark == Mark::Point
                && (matches!(self.separator, b',' | b'|' | BLANKS)
                    || self.separator == b'\t' && !self.has_unmarked);
            let is_decimal = match [self.is_decimal[mark as usize], self.is_decimal[1 - mark as usize]] {
                _ if self.writing == Writing::Degrees => true,
                _ if self.text.flags.decimal_mark.is_some() => self.text.flags.decimal_mark == Some(mark),
                [is_shown, false] if is_shown || is_custom => true,
                [false, true] if !is_custom => false,
                _ => {
                    return Err(
                        doubt.with_hint("or say which with --decimal-mark point or --decimal-mark comma")
                    );
                }
            };
            let cells = self.units.iter_mut().zip(&mut self.places);
            for (units, places) in cells.filter(|(_, places)| **places == DOUBTFUL[mark as usize]) {
                let value = trimmed(*units, if is_decimal { 3 } else { 0 });
                (*units, *places) = (value.units, value.places);
                if value.places > 0 && self.fraction.is_none() {
                    self.fraction =
                        Some(self.text.error(Flaw::Fraction.explain(&self.what, &value.to_string())));
                }
            }
        }
        Ok(())
    }

    fn check_gaps(&self) -> Result<(), InputError> {
        let missing = |line| self.text.error_at(line, Flaw::NotANumber.explain(&self.what, ""));
        self.gap.filter(|_| self.fault.is_none()).map(missing).map_or(Ok(()), Err)
    }

    /// The values, of which none may be missing.
    pub fn amounts(mut self) -> Result<Amounts, InputError> {
        self.check_gaps()?;
        self.settle()?;
        let places = if self.fraction.is_some() { &self.places[..] } else { &[] };
        Amounts::in_one_unit(self.units, places, &self.text.name)
    }

    pub fn wholes(mut self) -> Result<Vec<i64>, InputError> {
        self.check_gaps()?;
        self.settle()?;
        self.fraction.map_or(Ok(self.units), Err)
    }

    /// The values as they are written, of which none may be missing.
    pub fn decimals(self) -> Result<Vec<Decimal>, InputError> {
        self.check_gaps()?;
        let text = self.text;
        text.fits(room::collect(self.optional()?.into_iter().map(Option::unwrap_or_default)))
    }

    pub fn optional(mut self) -> Result<Vec<Option<Decimal>>, InputError> {
        self.settle()?;
        let value = |(&units, &places): (&i64, &u8)| (places != EMPTY).then_some(Decimal { units, places });
        self.text.fits(room::collect(self.units.iter().zip(&self.places).map(value)))
    }
}
