//! A RANGE for the total of a column. Its ends may have decimals, so it becomes integers only in the column's units.

use std::fmt;
use std::str::FromStr;

use crate::range::Range;
use crate::read::{Decimal, GraphFile, Scale, may_be_grouped};

/// An end that is left out is `None`.
type Interval = [Option<Decimal>; 2];

#[derive(Clone)]
pub struct Total {
    typed: String,
    /// With its commas between intervals, and with them as decimal marks. One at least makes sense.
    union: Result<Vec<Interval>, String>,
    single: Option<Interval>,
}

impl FromStr for Total {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let is_grouped = |end: &&str| {
            let parts: Vec<_> = end.split(',').collect();
            parts.windows(2).any(|pair| may_be_grouped(&pair.join(","), ','))
        };
        // Between two `..`, a comma can only join ranges.
        if let Some(end) =
            text.split("..").map(str::trim).find(is_grouped).filter(|_| text.matches("..").count() < 2)
        {
            return Err(format!(
                "the comma of `{end}` could set off thousands or decimals, or join two ranges; write `{}`, `{}` or `{}`",
                end.replace(',', ""),
                end.replace(',', "."),
                end.replace(',', ", ")
            ));
        }
        let union = text.split(',').map(interval).collect::<Result<Vec<_>, _>>();
        let has_marks = text.contains(',') && !text.ends_with(',') && !text.contains(",.");
        match (union, interval(text).ok().filter(|_| has_marks)) {
            (Err(cause), None) => Err(cause),
            (union, single) => Ok(Self { typed: text.trim().into(), union, single }),
        }
    }
}

impl fmt::Display for Total {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        self.typed.fmt(f)
    }
}

fn interval(text: &str) -> Result<Interval, String> {
    let number = |end: &str| {
        let number = end.parse().ok().filter(|_| !text.contains("..."));
        number
            .ok_or_else(|| format!("`{end}` is not a number; write a range as 3, 1..4, ..4.5, 2.. or 1,3..5"))
    };
    let end = |end: &str| (!end.trim().is_empty()).then(|| number(end)).transpose();
    match text.split_once("..").map(|(low, high)| [low, high].map(end)) {
        None => Ok([Some(number(text)?); 2]),
        Some([Ok(Some(low)), Ok(Some(high))]) if low > high => {
            Err(format!("the range {text} is reversed; write {high}..{low}"))
        }
        Some([low, high]) => Ok([low?, high?]),
    }
}

impl Total {
    pub fn at_most(most: Decimal) -> Self {
        Self { typed: most.to_string(), union: Ok(vec![[None, Some(most)]]), single: None }
    }

    /// Whether any smaller total of the weights is allowed too.
    pub fn is_upper_limit(&self, file: &GraphFile) -> bool {
        // Where its comma is in doubt, `units` will say so.
        matches!(self.intervals(file.scale, file), Ok([[None, _]]) | Err(_))
    }

    /// Its commas are read as suits a column of `file` in the units of `scale`.
    fn intervals(&self, scale: Scale, file: &GraphFile) -> Result<&[Interval], String> {
        Ok(match (&self.union, &self.single) {
            (Ok(union), None) => &union[..],
            (Ok(union), _) if scale.places == 0 && !file.has_decimal_commas => union,
            // Nobody means `..2,5` as "up to 2, or exactly 5" of a column with decimals. But `0,2..3` is usual.
            (Ok(_), _)
                if !file.has_decimal_commas
                    && !self.typed.split("..").skip(1).any(|high| high.contains(',')) =>
            {
                return Err(format!(
                    "the comma of `{self}` could be a decimal mark or join two ranges; write `{}` or `{}`",
                    self.typed.replace(',', "."),
                    self.typed.replace(',', ", ")
                ));
            }
            (_, single) => single.as_slice(),
        })
    }

    /// The totals that are allowed, for a column of `file` in the units of `scale`. An error is the cause for a message.
    ///
    /// Where values were rounded, each end gives way by a unit a term, lest rounding shut out a total that is just inside. The terms
    /// are among `values`, if that is given.
    pub fn units(&self, scale: Scale, values: Option<&[i64]>, file: &GraphFile) -> Result<Range, String> {
        let slack = |end| scale.slack(end, file.nodes.len(), values);
        let units = |&[low, high]: &Interval| {
            let low = low.map(|low| scale.ceil(low)).map_or(i64::MIN, |low| low.saturating_sub(slack(low)));
            (
                low,
                high.map(|high| scale.floor(high)).map_or(i64::MAX, |high| high.saturating_add(slack(high))),
            )
        };
        Ok(Range::union(self.intervals(scale, file)?.iter().map(units).collect()))
    }
}
