//! Numbers in any decimal spelling, read exactly.

use std::str::FromStr;

use super::Decimal;
use super::error::quote;

/// Why a text is no `i64`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Flaw {
    NotANumber,
    Fraction,
    TooLarge,
    /// As in `1,000`, which is one in some countries and a thousand in others.
    Grouped,
}

impl Flaw {
    /// The cause for a message. `what` names the value: "the weight".
    #[cold]
    pub fn explain(self, what: &str, found: &str) -> String {
        let problem = match self {
            _ if found.is_empty() => return format!("{what} is missing; write a number there"),
            Self::NotANumber => "is not a number; write one, such as 7",
            Self::Fraction => "is not a whole number; write one, such as 7",
            Self::TooLarge => "does not fit in 64 bits; scale all such values down",
            Self::Grouped => "may have a decimal mark or a thousands mark; write it in digits alone",
        };
        format!("{what} {} {problem}", quote(found))
    }
}

/// Reads `7`, `-7`, `7.0`, `7,0` or `0.7e1`.
#[inline]
pub fn integer(text: &str) -> Result<i64, Flaw> {
    text.parse().or_else(|_| match decimal(text)? {
        Decimal { units, places: 0 } => Ok(units),
        _ => Err(Flaw::Fraction),
    })
}

/// Whether `text` spells a number, whole or not.
pub fn is_number(text: &str) -> bool {
    integer(text) != Err(Flaw::NotANumber)
}

/// Whether the `mark` in `text` could be one that sets off thousands.
pub fn may_be_grouped(text: &str, mark: char) -> bool {
    text.split_once(mark).is_some_and(|(left, right)| {
        let left = split_sign(left).1;
        matches!(left.len(), 1..=3)
            && !left.starts_with('0')
            && right.len() == 3
            && all_digits(&[left, right])
    })
}

/// Reads a number with a point or a comma, unless the comma may set off thousands.
pub fn decimal(text: &str) -> Result<Decimal, Flaw> {
    if may_be_grouped(text, ',') { Err(Flaw::Grouped) } else { ungrouped(text) }
}

/// The value of a flag, with a point or a comma.
impl FromStr for Decimal {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        decimal(text.trim()).map_err(|flaw| flaw.explain("the value", text))
    }
}

/// Takes a point or a comma as the decimal mark. Decimals that do not fit in 64 bits are dropped, and the last digit
/// kept is then made odd, so that rounding it further gives what rounding all digits would.
pub fn ungrouped(text: &str) -> Result<Decimal, Flaw> {
    let (sign, unsigned) = split_sign(text);
    let (mantissa, exponent) = unsigned.split_once(['e', 'E']).unwrap_or((unsigned, "0"));
    let (whole, fraction) = mantissa.split_once(['.', ',']).unwrap_or((mantissa, ""));
    let (exponent_sign, exponent) = split_sign(exponent);
    if whole.len() + fraction.len() == 0 || exponent.is_empty() || !all_digits(&[whole, fraction, exponent]) {
        return Err(Flaw::NotANumber);
    }
    let exponent = exponent_sign * i64::from(exponent.parse().unwrap_or(u32::MAX));
    let shift = |units: i64, digit: u8| units.checked_mul(10)?.checked_add(sign * i64::from(digit - b'0'));

    // The place of the last digit taken, counted from the point.
    let (mut units, mut places) = (0, -exponent - whole.len() as i64);
    let mut digits = whole.bytes().chain(fraction.bytes()).peekable();
    while let Some(next) = digits.peek().and_then(|&digit| shift(units, digit)) {
        (units, places, _) = (next, places + 1, digits.next());
    }
    let is_cut = digits.any(|digit| digit != b'0');
    if is_cut && units % 2 == 0 {
        units = units.saturating_add(sign);
    }
    while places > 0 && units % 10 == 0 && units != 0 {
        (units, places) = (units / 10, places - 1);
    }
    while places < 0 && units != 0 {
        (units, places) = (shift(units, b'0').ok_or(Flaw::TooLarge)?, places + 1);
    }
    match u8::try_from(places) {
        _ if units == 0 => Ok(Decimal::default()),
        Ok(0) if is_cut => Err(Flaw::TooLarge),
        Ok(places) => Ok(Decimal { units, places }),
        Err(_) => Ok(Decimal { units: sign, places: u8::MAX }),
    }
}

fn split_sign(text: &str) -> (i64, &str) {
    match text.strip_prefix(['-', '\u{2212}']) {
        Some(rest) => (-1, rest),
        None => (1, text.strip_prefix('+').unwrap_or(text)),
    }
}

fn all_digits(parts: &[&str]) -> bool {
    parts.iter().all(|part| part.bytes().all(|byte| byte.is_ascii_digit()))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn whole_numbers_are_exact() {
        for text in ["7", "+7", "007", "7.", "7.000", "7,0", ".7e1", "700E-2", "7.0e+00"] {
            assert_eq!(integer(text), Ok(7), "{text}");
        }
        assert_eq!(integer("\u{2212}1e3"), Ok(-1000));
        assert_eq!(integer("9007199254740993.0"), Ok((1 << 53) + 1));
        assert_eq!(integer("-9.223372036854775808e18"), Ok(i64::MIN));
        assert_eq!(integer("0e99999999999999999999"), Ok(0));
    }

    #[test]
    fn the_rest_have_a_cause() {
        let cases: [(Flaw, &[&str]); 4] = [
            (Flaw::NotANumber, &["", "-", ".", "NaN", "inf", "e3", "1e", "--1", "7 km", "0x10", "1.0.0"]),
            (Flaw::Fraction, &["7.5", "7,5", "1e-1", "1.00000000000000000001", "1e-99999999999999999999"]),
            (Flaw::TooLarge, &["9223372036854775808", "1e19", "-1e99999999999999999999"]),
            (Flaw::Grouped, &["1,000", "-12,345"]),
        ];
        for (flaw, texts) in cases {
            for text in texts {
                assert_eq!(integer(text), Err(flaw), "{text}");
            }
        }
    }
}
