//! The domains of integers in cases, and what each relation means.

use secateur::{Error, Integer, Relation, Solver};

use crate::harness::Dice;

pub const RELATIONS: [Relation; 6] = {
    use Relation::*;
    [Equal, NotEqual, AtMost, AtLeast, Less, Greater]
};

pub fn relates(left: i64, relation: Relation, right: i64) -> bool {
    match relation {
        Relation::Equal => left == right,
        Relation::NotEqual => left != right,
        Relation::AtMost => left <= right,
        Relation::AtLeast => left >= right,
        Relation::Less => left < right,
        Relation::Greater => left > right,
        _ => unreachable!(),
    }
}

/// The domain of an integer.
#[derive(Clone, Debug)]
pub enum Values {
    Between(i64, i64),
    Among(Vec<i64>),
}

impl Values {
    /// Some of the values from `low` to `low + width`.
    pub fn some(dice: &mut Dice, low: i64, width: usize, has_holes: bool) -> Self {
        let mut value = || low + dice.below(width + 1) as i64;
        let (a, b) = (value(), value());
        if has_holes { Self::Among(vec![a, b, value(), value()]) } else { Self::Between(a.min(b), a.max(b)) }
    }

    /// Those `values`, which rise, or without literals for them all from the first to the last.
    pub fn over(values: Vec<i64>, has_literals: bool) -> Self {
        if has_literals { Self::Among(values) } else { Self::Between(values[0], values[values.len() - 1]) }
    }

    pub fn list(&self) -> Vec<i64> {
        match self {
            Self::Between(min, max) => (*min..=*max).collect(),
            Self::Among(values) => values.clone(),
        }
    }

    pub fn post(&self, solver: &mut Solver) -> Result<Integer, Error> {
        match self {
            Self::Between(min, max) => solver.integer(*min, *max),
            Self::Among(values) => solver.integer_with_values(values),
        }
    }

    pub fn contains(&self, value: i64) -> bool {
        match self {
            Self::Between(min, max) => (*min..=*max).contains(&value),
            Self::Among(values) => values.contains(&value),
        }
    }
}
