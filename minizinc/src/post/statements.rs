//! Sums, clauses and sets, each in the cheapest form that its variables allow.

use anyhow::Result;
use secateur::{Fact, Integer, Literal, Relation};

use super::Poster;
use crate::functions::solutions_of;
use crate::model::{Reification, Statement, Sum, Term};
use crate::set::Set;

/// The most rows of a table that stands for an equation or a power.
pub const MOST_ROWS: usize = 1 << 14;

/// The terms of a sum as the solver takes them, and what they add besides.
#[derive(Default)]
pub struct Parts {
    pub literals: Vec<(Literal, i64)>,
    pub integers: Vec<(Integer, i64)>,
    pub constant: i128,
}

impl Poster<'_, '_> {
    pub(super) fn statement(&mut self, statement: &Statement, reification: Reification) -> Result<()> {
        let (literal, ways) = (self.literal(reification.literal)?, reification.ways);
        match statement {
            Statement::Clause(literals) => {
                let facts = literals
                    .iter()
                    .map(|&it| self.literal(it).map(Fact::from))
                    .collect::<Result<Vec<_>>>()?;
                self.reify_clause(literal, &facts, ways)
            }
            Statement::Member(variable, set) => {
                self.member(*variable, set).and_then(|it| self.equate(literal, it, ways))
            }
            Statement::Sum(sum) => self.sum(sum, literal, ways),
        }
    }

    fn sum(&mut self, sum: &Sum, literal: Literal, ways: [bool; 2]) -> Result<()> {
        let (a, b) = match sum.terms[..] {
            [] => {
                return self.equate(literal, if sum.holds([0; 2]) { self.truth } else { !self.truth }, ways);
            }
            [(variable, _)] => {
                return self
                    .member(variable, &solutions_of(sum))
                    .and_then(|it| self.equate(literal, it, ways));
            }
            [(a, _), (b, _)] => (a, b),
            _ => return self.linear(sum, literal, ways),
        };
        let Some((own, other)) = self.values(Term::Variable(a)).zip(self.values(Term::Variable(b))) else {
            return self.linear(sum, literal, ways);
        };
        if own.len().max(other.len()) <= 2 {
            for (x, y) in own.iter().flat_map(|x| other.iter().map(move |y| (x, y))) {
                let holds = sum.holds([x.0, y.0]);
                if ways[usize::from(holds)] {
                    self.clause([!x.1, !y.1, if holds { literal } else { !literal }])?;
                }
            }
            return Ok(());
        } else if sum.limits[0] != sum.limits[1] {
            return self.linear(sum, literal, ways);
        }
        let images = Vec::from_iter(own.iter().map(|&(value, it)| (sum.solve(&[(a, value)]), it)));
        // Any value that the other lacks will do for those without an image.
        let lacking = (other[0].0.checked_sub(1)).or(other[other.len() - 1].0.checked_add(1));
        let Some(lacking) = lacking else { return self.linear(sum, literal, ways) };
        let is_same = images.iter().zip(own.iter()).all(|(image, value)| image.0 == Some(value.0));
        let images = Vec::from_iter(images.into_iter().map(|(image, it)| (image.unwrap_or(lacking), it)));
        if literal == self.truth && ways[0] {
            return self.tie(Term::Variable(b), images);
        } else if literal == !self.truth && ways[1] {
            return images.into_iter().try_for_each(|(image, it)| {
                self.equals(Term::Variable(b), image).and_then(|same| self.clause([!it, !same]))
            });
        }
        let left = if is_same {
            self.integer(Term::Variable(a))?
        } else {
            self.solver.integer_with_literals(images)?
        };
        let right = self.integer(Term::Variable(b))?;
        Ok(match ways {
            [true, true] => self.solver.compare_iff(literal, left, Relation::Equal, right),
            [true, false] => self.solver.compare_if(literal, left, Relation::Equal, right),
            [false, _] => self.solver.compare_if(!literal, left, Relation::NotEqual, right),
        }?)
    }

    /// A variable of one or two values is a literal, unless its weight would then be huge.
    pub(super) fn add_term(&mut self, (variable, weight): (usize, i64), parts: &mut Parts) -> Result<()> {
        let scaled = |value: i64| {
            i32::try_from(value).ok().map(i64::from)?.checked_mul(weight).filter(|it| it.abs() < 1 << 40)
        };
        let values = self.values(Term::Variable(variable)).filter(|values| values.len() <= 2);
        let terms =
            values.and_then(|it| it.iter().map(|it| Some((scaled(it.0)?, it.1))).collect::<Option<Vec<_>>>());
        match terms.as_deref() {
            Some(&[(low, _), ref high @ ..]) => {
                parts.constant += i128::from(low);
                parts.literals.extend(high.iter().map(|&(high, literal)| (literal, high - low)));
            }
            _ => parts.integers.push((self.integer(Term::Variable(variable))?, weight)),
        }
        Ok(())
    }

    pub(super) fn linear(&mut self, sum: &Sum, literal: Literal, ways: [bool; 2]) -> Result<()> {
        let (mut parts, is_required) = (Parts::default(), literal == self.truth && ways[0]);
        let terms = if is_required { self.weigh_tours(&sum.terms, &mut parts)? } else { sum.terms.clone() };
        terms.into_iter().try_for_each(|term| self.add_term(term, &mut parts))?;
        let Parts { literals, integers, constant } = parts;
        let limit = |end: usize| match sum.limits[end] {
            none if none == Set::ALL[end] => Ok(none),
            limit => i64::try_from(i128::from(limit) - constant),
        };
        let (min, max) = (limit(0)?, limit(1)?);
        match ways {
            _ if is_required => self.solver.linear(literals, integers, min, max)?,
            [true, true] => self.solver.linear_iff(literal, literals, integers, min, max)?,
            [true, false] => self.solver.linear_if(literal, literals, integers, min, max)?,
            [false, _] => {
                let holds = self.solver.boolean()?;
                self.solver.linear_iff(holds, literals, integers, min, max)?;
                self.equate(literal, holds, ways)?;
            }
        }
        Ok(())
    }

    /// A table, if two of the variables have few enough pairs of values. MiniZinc asks for that where it indexes a matrix.
    pub(super) fn exact_sum(&mut self, sum: &Sum) -> Result<()> {
        let mut terms = sum.variables();
        terms.sort_by_key(|&term| self.model.domain(term).size());
        let [first, second, last] = [0, 1, 2].map(|place| self.model.domain(terms[place]));
        if first.size().saturating_mul(second.size()) > MOST_ROWS as u64
            || terms.iter().any(|&it| self.values(it).is_none())
        {
            return self.linear(sum, self.truth, [true; 2]);
        }
        let [a, b] = [0, 1].map(|place| terms[place].variable().expect("a sum has variables"));
        let pairs = first.values().flat_map(|x| second.values().map(move |y| (x, y)));
        let rows = pairs
            .filter_map(|(x, y)| Some([x, y, sum.solve(&[(a, x), (b, y)]).filter(|&z| last.contains(z))?]));
        let (cells, integers) = (Vec::from_iter(rows.flatten()), self.integers(&terms)?);
        Ok(self.solver.table(integers, &cells)?)
    }
}
