//! A whole solution, which one copy of a model hands to another as its hint.

use secateur::{Error, Fact, Integer, Literal, Solver};

pub struct Assignment {
    pub cost: i64,
    booleans: Vec<bool>,
    integers: Vec<i64>,
}

fn literal(index: u32, value: bool) -> Literal {
    let literal = Literal::from_dimacs(index as i32 + 1).expect("a Boolean of the model");
    if value { literal } else { !literal }
}

impl Assignment {
    pub fn read(solver: &Solver, objective: Integer) -> Result<Self, Error> {
        let (booleans, integers) =
            (solver.statistic("booleans")? as u32, solver.statistic("integers")? as u32);
        Ok(Self {
            cost: solver.value(objective)?,
            booleans: (0..booleans)
                .map(|index| solver.is_true(literal(index, true)))
                .collect::<Result<_, _>>()?,
            integers: (0..integers)
                .map(|index| solver.value(Integer::from_index(index)))
                .collect::<Result<_, _>>()?,
        })
    }

    pub fn variables(&self) -> u64 {
        (self.booleans.len() + self.integers.len()) as u64
    }

    pub fn facts(&self) -> impl Iterator<Item = Fact> + Clone {
        let literals = (0..).zip(&self.booleans).map(|(index, &value)| literal(index, value).into());
        let integers = (0..).map(Integer::from_index).zip(&self.integers);
        literals.chain(
            integers
                .flat_map(|(integer, &value)| [Fact::AtLeast(integer, value), Fact::AtMost(integer, value)]),
        )
    }
}
