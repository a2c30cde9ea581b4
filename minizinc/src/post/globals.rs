//! The constraints on integers that are no sums.

use std::collections::BTreeMap;

use anyhow::{Result, bail};
use secateur::{Consistency, Fact, Integer, Literal, Relation};

use super::Poster;
use super::statements::MOST_ROWS;
use crate::model::{Constraint, Operation, Term, Terms};

impl Poster<'_, '_> {
    pub(super) fn global(&mut self, constraint: &Constraint) -> Result<()> {
        match constraint {
            Constraint::Odd(terms) => self.odd(terms)?,
            Constraint::Element { index, table, value } => self.element(*index, table, *value)?,
            &Constraint::Extremum { ref terms, result, is_least } => {
                let (integers, result) = (self.integers(terms)?, self.integer(result)?);
                if is_least {
                    self.solver.minimum(integers, result)
                } else {
                    self.solver.maximum(integers, result)
                }?
            }
            Constraint::Absolute(terms) => {
                let integers = self.integers(terms)?;
                self.solver.absolute(integers[0], integers[1])?;
            }
            &Constraint::Operation(operation, terms) => self.operation(operation, terms)?,
            Constraint::AllDifferent(terms) => self.all_different(terms)?,
            Constraint::Inverse(sides) => self.inverse(sides)?,
            Constraint::Cardinality { terms, counts } => self.cardinality(terms, counts)?,
            Constraint::Nvalue { terms, count } => self.nvalue(terms, *count)?,
            Constraint::Table { terms, cells, .. } => {
                let integers = self.integers(terms)?;
                self.solver.table(integers, cells)?;
            }
            Constraint::Cumulative { tasks, capacity } => {
                let (tasks, capacity) = (self.integers(tasks.as_flattened())?, self.integer(*capacity)?);
                self.solver.cumulative(tasks.as_chunks().0.iter().copied(), capacity)?;
            }
            Constraint::Reified(..)
            | Constraint::ExactSum(_)
            | Constraint::Circuit(_)
            | Constraint::Graph(_) => unreachable!("it is no global on integers"),
        }
        Ok(())
    }

    fn are_listed(&self, terms: &[Term]) -> bool {
        terms.iter().all(|&term| self.values(term).is_some())
    }

    fn odd(&mut self, terms: &[Term]) -> Result<()> {
        let mut parity = !self.truth;
        for &term in terms {
            let (own, next) = (self.literal((term, true))?, self.solver.boolean()?);
            let clauses =
                [[!parity, !own, !next], [parity, own, !next], [!parity, own, next], [parity, !own, next]];
            clauses.into_iter().try_for_each(|clause| self.clause(clause))?;
            parity = next;
        }
        self.clause([parity])
    }

    fn element(&mut self, index: Term, table: &[Term], value: Term) -> Result<()> {
        let Some(places) = self.values(index) else {
            // The solver counts from 0.
            let (index, value) = (self.integer(index)?, self.integer(value)?);
            let table = [vec![value], self.integers(table)?].concat();
            self.clause([Fact::AtLeast(index, 1)])?;
            return Ok(self.solver.element(index, table, value)?);
        };
        let mut entries = Vec::new();
        for &(place, literal) in places.iter() {
            match usize::try_from(place).ok().and_then(|place| table.get(place.checked_sub(1)?)) {
                Some(&entry) => entries.push((entry, literal)),
                None => self.clause([!literal])?,
            }
        }
        let constant = |&(entry, literal): &(Term, Literal)| {
            if let Term::Constant(it) = entry { Some((it, literal)) } else { None }
        };
        if let Some(values) = entries.iter().map(constant).collect::<Option<Vec<_>>>() {
            return self.tie(value, values);
        } else if let Term::Constant(value) = value {
            // The entries then have only one value that counts.
            return entries.into_iter().try_for_each(|(entry, it)| {
                self.equals(entry, value).and_then(|same| self.clause([!it, same]))
            });
        }
        let index = self.solver.integer_with_literals((0..).zip(entries.iter().map(|entry| entry.1)))?;
        let table = entries.iter().map(|entry| self.integer(entry.0)).collect::<Result<Vec<_>>>()?;
        let value = self.integer(value)?;
        Ok(self.solver.element(index, table, value)?)
    }

    fn operation(&mut self, operation: Operation, terms: [Term; 3]) -> Result<()> {
        let switch = (0..2)
            .find(|&place| self.model.bounds(terms[place]) == [0, 1])
            .filter(|_| operation == Operation::Product);
        if let Some(place) = switch {
            return self.switched(terms[place], terms[1 - place], terms[2]);
        }
        let integers = self.integers(&terms)?;
        let [left, right, result] = [0, 1, 2].map(|place| integers[place]);
        match operation {
            Operation::Product => self.solver.product(left, right, result)?,
            Operation::Quotient => self.solver.quotient(left, right, result)?,
            Operation::Remainder => self.solver.remainder(left, right, result)?,
            Operation::Power => self.power(terms, [left, right, result])?,
        }
        Ok(())
    }

    /// A product with a Boolean is a choice between 0 and the other factor.
    fn switched(&mut self, switch: Term, factor: Term, result: Term) -> Result<()> {
        if [factor, result].iter().all(|&term| self.model.bounds(term) == [0, 1]) {
            let is_zero = [self.equals(switch, 0)?, self.equals(factor, 0)?, self.equals(result, 0)?];
            return self.reify_clause(is_zero[2], &[is_zero[0].into(), is_zero[1].into()], [true; 2]);
        }
        let integers = self.integers(&[switch, Term::Constant(0), factor, result])?;
        Ok(self.solver.element(integers[0], [integers[1], integers[2]], integers[3])?)
    }

    /// A table if the operands have few values, and else a chain of products.
    fn power(&mut self, terms: [Term; 3], integers @ [base, _, result]: [Integer; 3]) -> Result<()> {
        let [bases, exponents] = [0, 1].map(|place| self.model.domain(terms[place]));
        if bases.size().saturating_mul(exponents.size()) <= MOST_ROWS as u64 {
            let pairs =
                bases.values().flat_map(|base| exponents.values().map(move |exponent| (base, exponent)));
            let rows = pairs.filter_map(|(base, exponent)| {
                Some([base, exponent, Operation::Power.apply(base, exponent)?])
            });
            return Ok(self.solver.table(integers, &Vec::from_iter(rows.flatten()))?);
        }
        let Term::Constant(exponent @ 0..64) = terms[1] else {
            bail!(
                "a power needs a constant exponent from 0 to 63, or at most {MOST_ROWS} pairs of a base and an exponent"
            )
        };
        let mut power = self.integer(Term::Constant(1))?;
        for _ in 0..exponent {
            let next = self.solver.integer(i64::MIN, i64::MAX)?;
            self.solver.product(std::mem::replace(&mut power, next), base, next)?;
        }
        Ok(self.solver.compare(power, Relation::Equal, result)?)
    }

    fn all_different(&mut self, terms: &[Term]) -> Result<()> {
        let consistency = if self.are_listed(terms) { Consistency::Domain } else { Consistency::Bounds };
        let integers = self.integers(terms)?;
        Ok(self.solver.alldifferent(integers, consistency)?)
    }

    fn inverse(&mut self, [(f, first_of_f), (g, first_of_g)]: &[(Terms, i64); 2]) -> Result<()> {
        for ((own, first), (other, other_first)) in
            [((f, first_of_f), (g, first_of_g)), ((g, first_of_g), (f, first_of_f))]
        {
            let places = [*other_first, other_first + other.len() as i64 - 1];
            for (place, &term) in (*first..).zip(own.iter()) {
                let mut options = Vec::new();
                for value in self.model.domain(term).within(places).values() {
                    let (there, back) = (
                        self.equals(term, value)?,
                        self.equals(other[(value - other_first) as usize], place)?,
                    );
                    self.clause([!there, back])?;
                    options.push(there);
                }
                self.clause(options)?;
            }
        }
        self.all_different(f)
    }

    /// Requires that so many of some literals are true.
    fn count(&mut self, literals: Vec<Literal>, count: Term) -> Result<()> {
        let count = self.integer(count)?;
        Ok(self.solver.linear(literals.into_iter().map(|it| (it, 1)), [(count, -1)], 0, 0)?)
    }

    fn cardinality(&mut self, terms: &[Term], counts: &[(i64, Term)]) -> Result<()> {
        let mut known = BTreeMap::new();
        for &(value, count) in counts {
            if self.are_listed(terms) && !known.contains_key(&value) {
                known.insert(value, self.integer(count)?);
            } else {
                let literals = terms.iter().map(|&term| self.equals(term, value)).collect::<Result<_>>()?;
                self.count(literals, count)?;
            }
        }
        if !known.is_empty() {
            let integers = self.integers(terms)?;
            self.solver.cardinality(integers, Vec::from_iter(known))?;
        }
        Ok(())
    }

    fn nvalue(&mut self, terms: &[Term], count: Term) -> Result<()> {
        if !self.are_listed(terms) {
            let (integers, count) = (self.integers(terms)?, self.integer(count)?);
            return Ok(self.solver.nvalue(integers, count)?);
        }
        let mut takers = BTreeMap::<_, Vec<Fact>>::new();
        for values in terms.iter().filter_map(|&term| self.values(term)) {
            values.iter().for_each(|&(value, literal)| takers.entry(value).or_default().push(literal.into()));
        }
        let literals = takers.values().map(|takers| self.any(takers)).collect::<Result<_>>()?;
        let most = self.integer(count)?;
        self.clause([Fact::AtMost(most, terms.len() as i64)])?;
        self.count(literals, count)
    }
}
