//! Factors the basis, and works the values and the reduced costs out from scratch.

use super::factor::MOST_UPDATES;
use super::{Basic, DUAL_TOLERANCE, Simplex, Stale, Vertex};
use crate::graph::NONE;

/// A reduced cost that is so far on the wrong side moves its variable to the other bound.
const WRONG: f64 = 100.0 * DUAL_TOLERANCE;

impl Simplex<'_> {
    /// Adds a multiple of a variable's column to the slots.
    #[inline]
    pub(super) fn scatter(&mut self, variable: usize, times: f64) {
        match variable.checked_sub(self.first_column) {
            Some(column) => {
                let entries = self.matrix.column(column);
                entries.iter().for_each(|&(row, value)| self.slots[row as usize] += times * f64::from(value));
                self.work += 1 + entries.len() as u64 / 4;
            }
            None => self.slots[variable] -= times,
        }
    }

    #[inline]
    pub(super) fn dot_column(&self, column: usize, rows: &[f64]) -> f64 {
        self.matrix
            .column(column)
            .iter()
            .fold(0.0, |sum, &(row, value)| sum + rows[row as usize] * f64::from(value))
    }

    fn eliminate(&mut self) -> Option<()> {
        self.factor.begin(self.rows());
        self.elimination.begin(self.rows());
        for (place, basic) in (0..).zip(self.vertex.basis.iter()) {
            match (basic.variable as usize).checked_sub(self.first_column) {
                Some(column) => (self.matrix.column(column).iter())
                    .try_for_each(|&(row, value)| self.elimination.insert(row, place, value.into()))?,
                None => self.elimination.insert(basic.variable, place, -1.0)?,
            }
        }
        self.elimination.run(&mut self.factor).filter(|()| self.factor.can_update())
    }

    /// Where the basis is singular, slacks take over. If its factors do not fit, they take all of it.
    fn factorise(&mut self) {
        for attempt in 0.. {
            let fits = self.eliminate().is_some();
            let Vertex { variables, basis, .. } = &mut self.vertex;
            if fits && self.elimination.singular().next().is_none() {
                break;
            }
            basis.iter().for_each(|basic| variables[basic.variable as usize].place = NONE);
            let mut take = |(place, row): (usize, usize)| {
                basis[place] = Basic { variable: row as u32, weight: 0.0, ..basis[place] }
            };
            if fits && attempt < 2 {
                self.elimination.singular().for_each(take);
            } else {
                (0..self.inverse.len() - MOST_UPDATES).for_each(|row| take((row, row)));
            }
            (0..)
                .zip(basis.iter())
                .for_each(|(place, basic)| variables[basic.variable as usize].place = place);
        }
        let work = core::mem::take(&mut self.elimination.work) + 8 * self.rows() as u64;
        self.factor_work = work + self.matrix.len() as u64;
        (self.fresh_weight, self.surplus) = (self.factor.weight(), 0);
        self.work += work;
    }

    fn find_reduced_costs(&mut self) {
        let Vertex { variables, basis, .. } = &self.vertex;
        self.factor
            .solve_row(|place| variables[basis[place as usize].variable as usize].cost, &mut self.inverse);
        for index in (0..self.rows()).chain(self.first_column..self.vertex.variables.len()) {
            let variable = self.vertex.variables[index];
            let reduced = match index.checked_sub(self.first_column) {
                _ if variable.is_basic() => 0.0,
                Some(column) => variable.cost - self.dot_column(column, &self.inverse),
                None => self.inverse[index],
            };
            let variable = &mut self.vertex.variables[index];
            variable.reduced = reduced;
            variable.is_at_upper = if reduced.abs() > WRONG { reduced < 0.0 } else { variable.is_at_upper };
        }
    }

    fn find_values(&mut self) {
        let mut objective = 0.0;
        for index in (0..self.rows()).chain(self.first_column..self.vertex.variables.len()) {
            let variable = self.vertex.variables[index];
            if !variable.is_basic() && variable.bound() != 0.0 {
                self.scatter(index, -variable.bound());
                objective += variable.reduced * variable.bound();
            }
        }
        self.factor.solve_column(&mut self.slots, &mut self.column, false);
        for (basic, &value) in self.vertex.basis.iter_mut().zip(self.column.iter()) {
            (basic.value, basic.bounds) = (value, self.vertex.variables[basic.variable as usize].bounds);
        }
        self.vertex.objective = objective;
    }

    pub(super) fn refresh(&mut self) {
        let (stale, rows) = (core::mem::replace(&mut self.stale, Stale::Nothing), self.rows());
        if stale >= Stale::Matrix {
            self.matrix.transpose(self.columns());
            self.work += self.matrix.len() as u64;
            [&mut self.inverse, &mut self.slots]
                .into_iter()
                .for_each(|it| it.refill(rows + MOST_UPDATES, 0.0));
            [&mut self.column, &mut self.products].into_iter().for_each(|it| it.refill(rows, 0.0));
            self.sums.refill(self.columns(), 0.0);
        }
        if stale >= Stale::Factor {
            self.factorise();
        }
        if stale >= Stale::Values {
            self.find_reduced_costs();
            self.find_values();
            self.work +=
                (self.matrix.len() as u64 + self.factor.weight()) / 3 + 3 * (rows + self.columns()) as u64;
        }
    }
}
