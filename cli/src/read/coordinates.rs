//! Columns of coordinates, in a table of points or of nodes.

use super::headings::{is_in, stem, words};
use super::table::{Numbers, Rows, Table, Top, Writing, is_amount};
use super::{Decimal, InputError, Places, places};

/// The coordinates: latitude and longitude, then east, north and up.
const AXES: [&str; 5] = [
    "lat latitude breite breitengrad latitud",
    "lon lng long longitude länge längengrad longitud",
    "x easting",
    "y northing",
    "z",
];

/// The index in [`AXES`] of a heading such as `Latitude`, `stop_lat` or `XCOORD.`.
pub fn axis(heading: &str) -> Option<usize> {
    let stem = stem(heading);
    let fillers = ["coordinate", "coord", "position", "pos", "point", "gps", "geo", "utm", "centroid"];
    let bare = fillers.iter().find_map(|filler| stem.strip_prefix(filler).or(stem.strip_suffix(filler)));
    let last = words(heading).pop().unwrap_or_default();
    let find = |axes: &[&str], word: &str| axes.iter().position(|words| is_in(word, words));
    find(&AXES, bare.unwrap_or(&stem)).or_else(|| find(&AXES[..2], &last))
}

/// Columns of coordinates, while they are read.
pub struct Coordinates<'a> {
    /// The place of each, and its numbers.
    pub columns: Vec<(usize, Numbers<'a>)>,
    pub is_geographic: bool,
}

impl<'a> Coordinates<'a> {
    /// Those under a header, if it has a pair. Latitudes and longitudes come before others.
    pub fn find(table: &Table<'a>) -> Result<Option<Self>, InputError> {
        let column = |wanted: usize| {
            let name = AXES[wanted].split(' ').next().unwrap_or_default();
            table.only(&table.top.matching(|heading| axis(heading) == Some(wanted)), name)
        };
        Ok(match [column(0)?, column(1)?, column(2)?, column(3)?, column(4)?] {
            [Some(latitude), Some(longitude), ..] => Some(Self::new(table, &[latitude, longitude], true)),
            [.., Some(x), Some(y), Some(z)] => Some(Self::new(table, &[x, y, z], false)),
            [.., Some(x), Some(y), None] => Some(Self::new(table, &[x, y], false)),
            _ => None,
        })
    }

    pub fn new(table: &Table<'a>, places: &[usize], is_geographic: bool) -> Self {
        let writing = if is_geographic { Writing::Degrees } else { Writing::Plain };
        let columns = places.iter().map(|&place| (place, table.numbers("the coordinate", writing))).collect();
        Self { columns, is_geographic }
    }

    /// For a picture alone, so a row without two numbers has no place.
    pub fn places(self) -> Places {
        let mut columns = self.columns.into_iter().map(|(_, numbers)| numbers.optional().unwrap_or_default());
        let [firsts, seconds] = [columns.next(), columns.next()].map(Option::unwrap_or_default);
        let place =
            |(first, second): (Option<Decimal>, Option<Decimal>)| Some([first?.to_f64(), second?.to_f64()]);
        let mut places: Places = firsts.into_iter().zip(seconds).map(place).collect();
        if self.is_geographic {
            places::project(&mut places);
        }
        places
    }
}

pub fn is_header(top: &Top, below: &Rows) -> bool {
    let column = |wanted| top.matching(|heading| axis(heading) == Some(wanted)).first().copied();
    // `x,y` over other words is an arc.
    let is_over_numbers = |pair: [usize; 2]| {
        Top::take(&mut below.clone()).is_none_or(|row| pair.iter().any(|&column| is_amount(row.cell(column))))
    };
    let plane = column(2).zip(column(3)).is_some_and(|pair| is_over_numbers(pair.into()));
    (column(0).zip(column(1)).is_some() || plane) && !top.has_number()
}
