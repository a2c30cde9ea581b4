//! Decimals as whole numbers of a unit such as 0.01, which is all that the solver counts in.

use std::cmp::Ordering;
use std::{fmt, iter};

use serde::{Serialize, Serializer, ser};
use serde_json::value::RawValue;

use super::InputError;

/// A column with decimals keeps as many as leave its absolute values totalling less than this many units. That is well
/// below the solver's limit of 2^62, since its bounds multiply weights and commands add columns up.
pub const ROOM: f64 = (1_u64 << 53) as f64;
/// Where values are rounded anyway, the largest stays below so many units, since finer ones blunt the solver's bounds.
const SHARP: f64 = (1_u64 << 34) as f64;

/// The small values make the cheap solutions. So they keep about this many units even beside a huge stand-in for "no way", as long
/// as the total is within the utmost room.
const SMALL_UNITS: f64 = 1e7;
const UTMOST_ROOM: f64 = (1_u64 << 58) as f64;
/// A column is refused if its small values keep neither so many units nor so many decimals.
const FEWEST_UNITS: f64 = 1e5;
const FEWEST_PLACES: u8 = 6;
const TOO_WIDE: &str = "some numbers are so large that the decimals of others cannot be kept; \
    leave out what a huge number is meant to bar, or round the others yourself";

/// In a total, a term of so many units is one of few, whose rounding is slight.
const LARGE_TERM: i64 = 100_000;

/// `units` times ten to the power of minus `places`. It is printed, and serialised, without trailing zeros.
#[derive(Clone, Copy, Debug, Default)]
pub struct Decimal {
    pub units: i64,
    pub places: u8,
}

impl Decimal {
    /// In units of `places` decimals, rounded down, and what that drops as a fraction of a unit.
    fn split(self, places: u8) -> (i128, [i128; 2]) {
        // Any `i64` times or over a higher power is as far out of range.
        let power = |exponent: u8, most: u8| 10_i128.pow(exponent.min(most).into());
        let units = i128::from(self.units);
        if places >= self.places {
            return (units * power(places - self.places, 19), [0, 1]);
        }
        let divisor = power(self.places - places, 20);
        (units.div_euclid(divisor), [units.rem_euclid(divisor), divisor])
    }

    /// The product, with as many decimals as fit. It saturates.
    pub fn times(self, other: Self) -> Self {
        let mut units = i128::from(self.units) * i128::from(other.units);
        let mut places = u16::from(self.places) + u16::from(other.places);
        while places > 0 && (i64::try_from(units).is_err() || u8::try_from(places).is_err()) {
            (units, places) = (units / 10, places - 1);
        }
        Self { units: saturated(units), places: places as u8 }
    }

    pub fn to_f64(self) -> f64 {
        self.units as f64 / 10_f64.powi(self.places.into())
    }
}

impl From<i64> for Decimal {
    fn from(units: i64) -> Self {
        Self { units, places: 0 }
    }
}

impl Ord for Decimal {
    fn cmp(&self, other: &Self) -> Ordering {
        let places = self.places.max(other.places);
        self.split(places).0.cmp(&other.split(places).0)
    }
}

impl PartialOrd for Decimal {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Decimal {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Decimal {}

impl fmt::Display for Decimal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let places = usize::from(self.places);
        if places == 0 {
            return self.units.fmt(f);
        }
        let digits = format!("{:01$}", self.units.unsigned_abs(), places + 1);
        let (whole, fraction) = digits.split_at(digits.len() - places);
        let (sign, fraction) = (if self.units < 0 { "-" } else { "" }, fraction.trim_end_matches('0'));
        write!(f, "{sign}{whole}{}{fraction}", if fraction.is_empty() { "" } else { "." })
    }
}

impl Serialize for Decimal {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        if self.places == 0 {
            return serializer.serialize_i64(self.units);
        }
        RawValue::from_string(self.to_string()).map_err(ser::Error::custom)?.serialize(serializer)
    }
}

/// The unit that a column is counted in. The default is that of whole numbers.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Scale {
    pub places: u8,
    /// Whether some value lost digits, so that an answer has to state its precision.
    pub is_rounded: bool,
}

impl Scale {
    /// So many units, as the user writes them.
    pub fn show(self, units: i64) -> Decimal {
        Decimal { units, places: self.places }
    }

    /// The unit, if values were rounded to it.
    pub fn precision(self) -> Option<Decimal> {
        self.is_rounded.then(|| self.show(1))
    }

    /// The most units that keep to an upper limit. Like the others, it saturates.
    pub fn floor(self, limit: Decimal) -> i64 {
        saturated(limit.split(self.places).0)
    }

    /// The fewest units that reach a lower limit.
    pub fn ceil(self, limit: Decimal) -> i64 {
        let (units, [dropped, _]) = limit.split(self.places);
        saturated(units + i128::from(dropped > 0))
    }

    pub fn round(self, value: Decimal) -> i64 {
        let (units, [dropped, unit]) = value.split(self.places);
        saturated(units + i128::from(2 * dropped >= unit))
    }

    /// The coarsest scale that holds all values, or else the finest that there is room for. Values that are added to or
    /// compared with each other, such as weights and prizes, need one scale.
    ///
    /// An error names the `source`.
    pub fn fitting(values: impl Iterator<Item = Decimal>, source: &str) -> Result<Self, InputError> {
        let (mut wanted, mut total, mut largest, mut by_exponent) = (0, 0.0, 0.0_f64, [0_u64; 1 << 11]);
        for value in values.filter(|value| value.units != 0) {
            let size = value.to_f64().abs();
            (wanted, total, largest) = (value.places.max(wanted), total + size, size.max(largest));
            by_exponent[(size.to_bits() >> 52) as usize] += 1;
        }
        let fitting = |units: f64, size: f64| (units / size).log10() as u8;
        if wanted <= fitting(ROOM, total) {
            return Ok(Self { places: wanted, is_rounded: false });
        }
        let small = small_size(&by_exponent);
        let sharp = fitting(SHARP, largest).min(fitting(ROOM, total));
        let places = sharp.max(fitting(SMALL_UNITS, small)).min(fitting(UTMOST_ROOM, total)).min(wanted);
        let is_coarse = places < wanted.min(FEWEST_PLACES).min(fitting(FEWEST_UNITS, small));
        if is_coarse {
            return Err(InputError::new(source, TOO_WIDE));
        }
        Ok(Self { places, is_rounded: places < wanted })
    }

    /// How far rounding may have moved a total of so many terms: half a unit each.
    pub fn drift(self, terms: usize) -> Decimal {
        self.show(if self.is_rounded { terms.div_ceil(2) as i64 } else { 0 })
    }

    /// The units by which rounding may have moved a total of about `total`, with at most `most` terms. If those are known to be
    /// among some `values`, few may fit.
    pub fn slack(self, total: i64, most: usize, values: Option<&[i64]>) -> i64 {
        if !self.is_rounded {
            return 0;
        }
        let terms = values.filter(|values| values.iter().all(|&value| value >= 0)).map(|values| {
            values.iter().filter(|&&value| value < LARGE_TERM).count() as i64 + total.max(0) / LARGE_TERM + 1
        });
        terms.unwrap_or(i64::MAX).min(most as i64)
    }
}

/// The size of the small values, down to a power of two. That is the smallest, but below 1 a few may be mere noise: there it is one
/// with as many below it as a solution might take, the square root of their number.
fn small_size(by_exponent: &[u64]) -> f64 {
    let size_at = |rank| {
        let mut seen = 0;
        let exponent = by_exponent.iter().position(|own| {
            seen += own;
            seen > rank
        });
        f64::from_bits((exponent.unwrap_or(0) as u64) << 52)
    };
    let count: u64 = by_exponent.iter().sum();
    size_at(0).max(1.0).min(size_at(count.isqrt().min(count.saturating_sub(1) / 2)))
}

fn saturated(units: i128) -> i64 {
    units.clamp(i64::MIN.into(), i64::MAX.into()) as i64
}

/// A column of numbers.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Amounts {
    pub units: Vec<i64>,
    pub scale: Scale,
}

impl Amounts {
    /// Brings numbers to one unit. Those beyond the end of `places` are whole.
    pub fn in_one_unit(mut units: Vec<i64>, places: &[u8], source: &str) -> Result<Self, InputError> {
        if places.is_empty() {
            return Ok(Self { units, scale: Scale::default() });
        }
        let places = || places.iter().copied().chain(iter::repeat(0));
        let values = units.iter().zip(places()).map(|(&units, places)| Decimal { units, places });
        let scale = Scale::fitting(values, source)?;
        for (units, places) in units.iter_mut().zip(places()) {
            *units = scale.round(Decimal { units: *units, places });
        }
        Ok(Self { units, scale })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn decimal(text: &str) -> Decimal {
        text.parse().unwrap()
    }

    #[test]
    fn a_decimal_is_printed_as_briefly_as_is_exact() {
        for (text, shown) in [("2,50", "2.5"), ("-.05", "-0.05"), ("1e3", "1000"), ("1.5E-7", "0.00000015")] {
            assert_eq!(decimal(text).to_string(), shown);
            assert_eq!(serde_json::to_string(&decimal(text)).unwrap(), shown);
        }
        assert_eq!(Scale { places: 2, is_rounded: false }.show(-300).to_string(), "-3");
    }

    #[test]
    fn limits_are_rounded_inwards() {
        let tenths = Scale { places: 1, is_rounded: false };
        let units = |text| [Scale::floor, Scale::round, Scale::ceil].map(|way| way(tenths, decimal(text)));
        assert_eq!(
            ["0.3", "0.26", "-0.26", "1e-99"].map(units),
            [[3; 3], [2, 3, 3], [-3, -3, -2], [0, 0, 1]]
        );
        assert_eq!(units("0.30000000000000000000000001"), [3, 3, 4]);
        assert_eq!(units("9e18"), [i64::MAX; 3]);
    }

    #[test]
    fn a_scale_keeps_the_digits_that_there_is_room_for() {
        let fitting = |texts: &[&str]| Scale::fitting(texts.iter().copied().map(decimal), "f");
        let rounded = |places| Ok(Scale { places, is_rounded: true });
        assert_eq!(fitting(&["7.0", "4e18"]), Ok(Scale::default()));
        assert_eq!(fitting(&["0.1", "2.250"]), Ok(Scale { places: 2, is_rounded: false }));
        assert_eq!(fitting(&["16.028005848263632", "1209.8"]), rounded(7));
        assert_eq!(fitting(&["0.1234567890123", "0.2", "0.3", "1e8"]), rounded(7));
        assert_eq!(fitting(&["1.4", "2.6", "1e15"]), Ok(Scale { places: 1, is_rounded: false }));
        assert_eq!(fitting(&["1e-200", "1e-100", "0.5"]), rounded(17));
        assert_eq!(fitting(&["4e18", "0.5"]), Err(InputError::new("f", TOO_WIDE)));
    }
}
