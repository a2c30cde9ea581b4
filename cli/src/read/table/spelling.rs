//! One number, as spreadsheets write it: `1234.5`, `1234,5`, `1.234,5`, `$1,234.50`, `12 km` or `8:30`.

use std::borrow::Cow;

use unicode_normalization::UnicodeNormalization;

use crate::read::Decimal;
use crate::read::flags::Mark;
use crate::read::headings::{error_value, is_in, is_unit};
use crate::read::number::{self, Flaw};

/// What the marks of a number show.
pub enum Marks {
    None,
    Decimal(Mark),
    /// The value is that with the mark setting off thousands.
    Doubtful(Mark),
}

/// Whether a cell is a number, with or without a unit.
pub fn is_amount(cell: &str) -> bool {
    cell.contains(char::is_numeric) && !matches!(with_unit(&narrowed(cell)), Err(Flaw::NotANumber))
}

/// As `#N/A` and `NaN` do.
pub fn stands_for_number(cell: &str) -> bool {
    error_value(cell).is_some() || is_in(&cell.to_lowercase(), "nan inf -inf infinity")
}

/// With full-width digits and no-break spaces made plain.
pub fn narrowed(cell: &str) -> Cow<'_, str> {
    let narrow =
        |c: char| if c.is_whitespace() || c >= '\u{ff00}' { c.nfkc().next().unwrap_or(c) } else { c };
    if cell.is_ascii() { cell.into() } else { cell.chars().map(narrow).collect() }
}

/// Digits with at most one mark, which is nearly every cell of a large file.
#[inline]
pub fn plain(cell: &str) -> Option<(Decimal, Marks)> {
    /// So many cannot overflow.
    const SAFE_DIGITS: usize = 18;
    let (sign, digits) = cell.strip_prefix('-').map_or((1, cell), |digits| (-1, digits));
    if !(1..=SAFE_DIGITS).contains(&digits.len()) {
        return None;
    }
    let (mut units, mut mark) = (0, None);
    for (at, byte) in digits.bytes().enumerate() {
        match byte {
            b'0'..=b'9' => units = units * 10 + sign * i64::from(byte - b'0'),
            b'.' if mark.is_none() && at > 0 => mark = Some((Mark::Point, at)),
            b',' if mark.is_none() && at > 0 => mark = Some((Mark::Comma, at)),
            _ => return None,
        }
    }
    Some(match mark.map(|(mark, whole)| (mark, whole, digits.len() - whole - 1)) {
        None => (units.into(), Marks::None),
        Some((mark, 1..=3, 3)) if !digits.starts_with('0') => (units.into(), Marks::Doubtful(mark)),
        Some((mark, _, places)) => (trimmed(units, places as u8), Marks::Decimal(mark)),
    })
}

pub fn trimmed(mut units: i64, mut places: u8) -> Decimal {
    while places > 0 && units % 10 == 0 {
        (units, places) = (units / 10, places - 1);
    }
    Decimal { units, places }
}

/// A number with a currency before or after it, or a unit after it.
pub fn with_unit(cell: &str) -> Result<((Decimal, Marks), &str), Flaw> {
    let is_currency = |c: char| "$£¥%".contains(c) || ('\u{20a0}'..='\u{20c0}').contains(&c);
    let (sign, unsigned) = cell.split_at(usize::from(cell.starts_with('-')));
    let after = unsigned.trim_start_matches(is_currency);
    if after.len() < unsigned.len() {
        return Ok((
            marked(&[sign, after.trim_start()].concat())?,
            &unsigned[..unsigned.len() - after.len()],
        ));
    }
    let (number, unit) =
        cell.split_at(cell.trim_end_matches(|c: char| c.is_alphabetic() || is_currency(c)).len());
    if unit.chars().all(is_currency) || is_unit(&unit.to_lowercase()) {
        return Ok((marked(number.trim_end())?, unit));
    }
    Err(Flaw::NotANumber)
}

/// A number whose thousands may be set off.
pub fn marked(cell: &str) -> Result<(Decimal, Marks), Flaw> {
    let mark = |c: char| match c {
        '.' => Some(Mark::Point),
        ',' => Some(Mark::Comma),
        _ => None,
    };
    let Some(first) = cell.chars().find(|c| ".,' \u{2019}".contains(*c)) else {
        return Ok((number::ungrouped(cell)?, Marks::None));
    };
    let decimal = cell.chars().find(|&c| c != first && mark(c).is_some());
    let whole = decimal.and_then(|decimal| cell.split(decimal).next()).unwrap_or(cell);
    let groups: Vec<_> = whole.trim_start_matches(['-', '+', '\u{2212}']).split(first).collect();
    let is_group = |group: &&str| group.len() == 3 && group.bytes().all(|byte| byte.is_ascii_digit());
    if !matches!(groups[0].len(), 1..=3) || groups[0].starts_with('0') || !groups[1..].iter().all(is_group) {
        return Ok((number::ungrouped(cell)?, mark(first).map_or(Marks::None, Marks::Decimal)));
    }
    let marks = match (decimal.and_then(mark), mark(first)) {
        (Some(decimal), _) => Marks::Decimal(decimal),
        (None, None) => Marks::None,
        (None, Some(only)) if groups.len() == 2 => Marks::Doubtful(only),
        (None, Some(Mark::Point)) => Marks::Decimal(Mark::Comma),
        (None, Some(Mark::Comma)) => Marks::Decimal(Mark::Point),
    };
    Ok((number::ungrouped(&[&whole.replace(first, ""), &cell[whole.len()..]].concat())?, marks))
}

/// Reads `8:30` or `08:30:00`.
pub fn minutes(cell: &str) -> Result<Decimal, Flaw> {
    match cell.split(':').map(str::parse::<u16>).collect::<Result<Vec<_>, _>>().as_deref() {
        Ok(&[hours, minutes @ 0..60] | &[hours, minutes @ 0..60, 0]) => {
            Ok((60 * i64::from(hours) + i64::from(minutes)).into())
        }
        _ => Err(Flaw::NotANumber),
    }
}
