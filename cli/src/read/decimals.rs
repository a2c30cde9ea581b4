//! A column of decimals that is read one by one, and takes no more time or room than whole numbers if it has no others.

use super::{Amounts, Decimal, InputError};

#[derive(Default)]
pub struct Decimals {
    units: Vec<i64>,
    /// Of each number, up to the last that has decimals.
    places: Vec<u8>,
}

impl Decimals {
    /// Takes over the room of an empty list.
    pub fn within(units: Vec<i64>) -> Self {
        Self { units, places: Vec::new() }
    }

    pub fn len(&self) -> usize {
        self.units.len()
    }

    pub fn get(&self, index: usize) -> Decimal {
        Decimal { units: self.units[index], places: self.places.get(index).copied().unwrap_or(0) }
    }

    #[inline]
    pub fn push(&mut self, Decimal { units, places }: Decimal) {
        if places > 0 {
            self.places.resize(self.units.len(), 0);
            self.places.push(places);
        }
        self.units.push(units);
    }

    pub fn finish(self, source: &str) -> Result<Amounts, InputError> {
        Amounts::in_one_unit(self.units, &self.places, source)
    }
}
