//! The forms that a variable can be asked for in.

use anyhow::Result;
use secateur::{Fact, Integer, Literal, Relation};

use super::{Poster, Values, within};
use crate::model::{Signed, Term};
use crate::set::Set;

impl Poster<'_, '_> {
    /// Makes a variable of its own, with a literal for each value if it `is_listed`.
    pub(super) fn make(&mut self, variable: usize, is_listed: bool) -> Result<()> {
        let domain = &self.model.variables[variable].domain;
        let Some([min, max]) = domain.bounds() else { return self.set_values(variable, Vec::new()) };
        if domain.size() <= 2 {
            let is_high = if min == max { self.truth } else { self.solver.boolean()? };
            return self.set_values(variable, vec![(min, !is_high), (max, is_high)]);
        }
        let values = Vec::from_iter(is_listed.then(|| domain.values()).into_iter().flatten());
        let integer = if is_listed {
            self.solver.integer_with_values(&values)?
        } else {
            self.solver.integer(min, max)?
        };
        self.slots[variable].integer = Some(integer);
        if is_listed {
            let literals = values.into_iter().map(|value| Ok((value, self.solver.equals(integer, value)?)));
            let values = literals.collect::<Result<_>>()?;
            return self.set_values(variable, values);
        }
        let mut gaps = domain.ranges().windows(2);
        gaps.try_for_each(|pair| {
            self.clause([Fact::AtMost(integer, pair[0][1]), Fact::AtLeast(integer, pair[1][0])])
        })
    }

    /// Gives a variable the literals of its values, of which exactly one is true. Those outside its domain become false.
    pub(super) fn set_values(&mut self, variable: usize, mut values: Vec<(i64, Literal)>) -> Result<()> {
        let domain = &self.model.variables[variable].domain;
        values
            .extract_if(.., |value| !domain.contains(value.0))
            .try_for_each(|value| self.clause([!value.1]))?;
        values.retain(|value| value.1 != !self.truth);
        values.sort_unstable();
        match values[..] {
            [] => {
                self.clause([!self.truth])?;
                values.push((0, self.truth));
            }
            [(low, _), .., (high, _)] if low == high => values = vec![(low, self.truth)],
            [(value, _)] => values = vec![(value, self.truth)],
            [(low, _), .., (high, _)] if domain.size() == 2 => {
                let is_high = self.literal_of(&values, |value| value == high)?;
                values = vec![(low, !is_high), (high, is_high)];
            }
            _ => {}
        }
        self.slots[variable].values = Some(values.into());
        Ok(())
    }

    pub fn values(&self, term: Term) -> Option<Values> {
        match term {
            Term::Constant(value) => Some([(value, self.truth)].into()),
            Term::Variable(variable) => self.slots[variable].values.clone(),
        }
    }

    pub fn integer(&mut self, term: Term) -> Result<Integer> {
        match term {
            Term::Constant(value) => self.constants.get(&value).copied(),
            Term::Variable(variable) => self.slots[variable].integer,
        }
        .map_or_else(|| self.new_integer(term), Ok)
    }

    fn new_integer(&mut self, term: Term) -> Result<Integer> {
        let values = self.values(term).expect("a variable without an integer has literals");
        let integer = self.solver.integer_with_literals(values.iter().copied())?;
        match term {
            Term::Constant(value) => _ = self.constants.insert(value, integer),
            Term::Variable(variable) => self.slots[variable].integer = Some(integer),
        }
        Ok(integer)
    }

    /// The literal that says a listed value passes a test.
    pub(super) fn literal_of(
        &mut self,
        values: &[(i64, Literal)],
        test: impl Fn(i64) -> bool,
    ) -> Result<Literal> {
        let side = |passes| {
            Vec::from_iter(values.iter().filter(|it| test(it.0) == passes).map(|it| Fact::from(it.1)))
        };
        let (inside, outside) = (side(true), side(false));
        if inside.len() <= 1 || outside.len() <= 1 {
            return if inside.len() <= outside.len() { self.any(&inside) } else { Ok(!self.any(&outside)?) };
        }
        let new = self.any(&inside)?;
        self.reify_clause(!new, &outside, [true; 2]).map(|()| new)
    }

    pub(super) fn literal(&mut self, (term, sign): Signed) -> Result<Literal> {
        self.equals(term, sign.into())
    }

    pub fn equals(&mut self, term: Term, value: i64) -> Result<Literal> {
        let variable = match term {
            Term::Constant(own) => return Ok(if own == value { self.truth } else { !self.truth }),
            Term::Variable(variable) => variable,
        };
        if let Some(values) = &self.slots[variable].values {
            match *within(values, [value; 2]) {
                [] => return Ok(!self.truth),
                [(_, literal)] => return Ok(literal),
                _ => {}
            }
        }
        self.member(variable, &Set::of([[value; 2]]))
    }

    /// The literal that says a variable is in a set.
    pub(super) fn member(&mut self, variable: usize, set: &Set) -> Result<Literal> {
        let bounds @ [min, _] = self.model.variables[variable].domain.bounds().unwrap_or_default();
        // A set and its complement share a literal.
        let is_negated = set.contains(min);
        let key = (variable, if is_negated { set.complement().within(bounds) } else { set.within(bounds) });
        let literal = match self.members.get(&key) {
            Some(&known) => known,
            None => self.new_member(variable, &key.1, bounds[1])?,
        };
        self.members.insert(key, literal);
        Ok(if is_negated { !literal } else { literal })
    }

    /// The set lies above the least value, and up to the greatest.
    fn new_member(&mut self, variable: usize, set: &Set, max: i64) -> Result<Literal> {
        let term = Term::Variable(variable);
        let is_bound = |values: &Values| {
            let inside = values.iter().filter(|it| set.contains(it.0)).count();
            matches!(set.ranges(), &[[_, high]] if high == max) && inside.min(values.len() - inside) > 1
        };
        if let Some(values) = self.values(term).filter(|values| !is_bound(values)) {
            return self.literal_of(&values, |value| set.contains(value));
        }
        let (integer, mut ranges) = (self.integer(term)?, Vec::new());
        for &[low, high] in set.ranges() {
            let outside = [Fact::AtMost(integer, low - 1)]
                .into_iter()
                .chain((high < max).then(|| Fact::AtLeast(integer, high + 1)));
            ranges.push(Fact::from(!self.any(&Vec::from_iter(outside))?));
        }
        self.any(&ranges)
    }

    /// Requires that a term takes the values of a list, of whose literals exactly one is true.
    pub(super) fn tie(&mut self, term: Term, mut values: Vec<(i64, Literal)>) -> Result<()> {
        if let Some(variable) = term.variable().filter(|&it| !self.slots[it].is_made()) {
            return self.set_values(variable, values);
        }
        let Some(own) = self.values(term) else {
            let (new, own) = (self.solver.integer_with_literals(values)?, self.integer(term)?);
            return Ok(self.solver.compare(new, Relation::Equal, own)?);
        };
        values.sort_unstable();
        for (from, to) in [(&values[..], &own[..]), (&own, &values)] {
            for &(value, literal) in from {
                self.clause(within(to, [value; 2]).iter().map(|it| it.1).chain([!literal]))?;
            }
        }
        Ok(())
    }
}
