//! What an integer of the solver means to the user.

use secateur::{Integer, Literal, Solver};

use crate::range::Range;
use crate::read::{Decimal, Scale};

#[derive(Clone, Copy, Default)]
pub struct Measure {
    pub scale: Scale,
    /// The solver's bounds are lower ones, so the greatest is sought as the least of the negative.
    pub is_negated: bool,
    /// The part that every solution has, and the integer leaves out.
    pub offset: i64,
}

impl Measure {
    pub fn show(self, value: i64) -> Decimal {
        self.scale.show(self.offset + if self.is_negated { -value } else { value })
    }

    pub fn bounds(self, solver: &Solver, integer: Integer) -> Result<(Decimal, Decimal), secateur::Error> {
        let (min, max) = solver.bounds(integer)?;
        Ok(if self.is_negated { (self.show(max), self.show(min)) } else { (self.show(min), self.show(max)) })
    }

    /// Keeps what the integer stands for in a range of units, while `switch` is true if there is one.
    pub fn impose(
        self,
        solver: &mut Solver,
        integer: Integer,
        range: &Range,
        switch: Option<Literal>,
    ) -> Result<(), secateur::Error> {
        let value = |units: i64| {
            if self.is_negated {
                self.offset.saturating_sub(units)
            } else {
                units.saturating_sub(self.offset)
            }
        };
        range.map(value).impose_if(solver, integer, switch)
    }
}
