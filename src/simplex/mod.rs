//! The dual simplex method, for a linear program whose rows, columns and bounds keep changing.
//!
//! It minimises. Each row has a *slack* variable, which equals its sum and has its limits. Every variable has two finite bounds,
//! so any basis is dual feasible once each of the others is at its better one. The caller scales its numbers to about 1.
//!
//! It counts in `f64`, by operations that give the same bits on every target, and nothing that it says is taken on trust.

mod basis;
mod elimination;
mod factor;
mod matrix;
mod pivot;
#[cfg(test)]
#[path = "../../tests/internal/simplex.rs"]
mod tests;

use crate::arena::{Carver, Stack};
use crate::graph::NONE;
use elimination::Elimination;
use factor::{Factor, MOST_UPDATES};
use matrix::Matrix;
use pivot::Breakpoint;

/// By so much a bound may be passed, and a reduced cost may have the wrong sign.
const PRIMAL_TOLERANCE: f64 = 1e-7;
const DUAL_TOLERANCE: f64 = 1e-9;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Status {
    Optimal,
    /// The objective has passed its limit.
    Beyond,
    /// [`Simplex::ray`] shows why.
    Infeasible,
    Unfinished,
}

/// The most rows, columns and coefficients.
#[derive(Clone, Copy)]
pub struct Capacity {
    pub rows: usize,
    pub columns: usize,
    pub entries: usize,
}

#[derive(Clone, Copy, Default)]
struct Variable {
    bounds: [f64; 2],
    cost: f64,
    reduced: f64,
    /// Its place in the basis, or [`NONE`].
    place: u32,
    is_at_upper: bool,
}

impl Variable {
    fn is_basic(&self) -> bool {
        self.place != NONE
    }

    fn bound(&self) -> f64 {
        self.bounds[usize::from(self.is_at_upper)]
    }

    fn width(&self) -> f64 {
        self.bounds[1] - self.bounds[0]
    }
}

#[derive(Clone, Copy)]
struct Basic {
    variable: u32,
    value: f64,
    bounds: [f64; 2],
    /// About the squared length of its row of the inverse (Forrest and Goldfarb 1992), or 0 if that is not known.
    weight: f64,
}

/// What must be worked out anew before the next pivot.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Stale {
    Nothing,
    Values,
    Factor,
    Matrix,
}

/// All that a pivot changes, but for the factors.
struct Vertex<'a> {
    /// The slacks of as many rows as there is room for, and then the columns.
    variables: Stack<'a, Variable>,
    basis: Stack<'a, Basic>,
    objective: f64,
}

pub struct Simplex<'a> {
    matrix: Matrix<'a>,
    first_column: usize,
    vertex: Vertex<'a>,
    /// The vertex that probes start from, and the updates of its factors.
    saved: Vertex<'a>,
    saved_updates: usize,
    factor: Factor<'a>,
    elimination: Elimination<'a>,
    stale: Stale,
    /// The work of the last factoring, with the weight of a solve then, and the work that updates have added since.
    factor_work: u64,
    fresh_weight: u64,
    surplus: u64,
    /// By slots: a row of the inverse, and a vector that is 0 between its uses.
    inverse: Stack<'a, f64>,
    slots: Stack<'a, f64>,
    /// By places.
    column: Stack<'a, f64>,
    products: Stack<'a, f64>,
    /// The pivot's row, for each column and as a list for the variables that can move.
    sums: Stack<'a, f64>,
    row: Stack<'a, (u32, f64)>,
    breakpoints: Stack<'a, Breakpoint>,
    pub pivots: u64,
    /// Counted as the store's is.
    pub work: u64,
}

impl<'a> Simplex<'a> {
    pub fn new(carver: &mut Carver<'a>, Capacity { rows, columns, entries }: Capacity) -> Self {
        let (variables, slots) = (rows + columns, rows + MOST_UPDATES);
        let mut vertex =
            || Vertex { variables: carver.stack(variables), basis: carver.stack(rows), objective: 0.0 };
        Self {
            vertex: vertex(),
            saved: vertex(),
            saved_updates: 0,
            matrix: Matrix::new(carver, rows, columns, entries),
            first_column: rows,
            factor: Factor::new(carver, rows, entries / 2 + 4 * slots),
            elimination: Elimination::new(carver, rows, entries / 3 + rows),
            stale: Stale::Matrix,
            factor_work: 0,
            fresh_weight: 0,
            surplus: 0,
            inverse: carver.stack(slots),
            slots: carver.stack(slots),
            column: carver.stack(rows),
            products: carver.stack(rows),
            sums: carver.stack(columns),
            row: carver.stack(variables + 1),
            breakpoints: carver.stack(variables + 1),
            pivots: 0,
            work: 0,
        }
    }

    /// Empties the program. It comes first.
    pub fn clear(&mut self) {
        self.matrix.clear();
        self.vertex.variables.refill(self.first_column, Variable::default());
        self.vertex.basis.clear();
        self.stale = Stale::Matrix;
    }

    pub fn rows(&self) -> usize {
        self.vertex.basis.len()
    }

    pub fn columns(&self) -> usize {
        self.vertex.variables.len() - self.first_column
    }

    /// The caller gives it a row for each of its own, before the next solve.
    pub fn matrix(&mut self) -> &mut Matrix<'a> {
        self.stale = Stale::Matrix;
        &mut self.matrix
    }

    pub fn add_row(&mut self, bounds: [f64; 2]) {
        let place = self.rows() as u32;
        self.vertex.variables[place as usize] = Variable { bounds, place, ..Variable::default() };
        self.vertex.basis.push(Basic { variable: place, value: 0.0, bounds, weight: 0.0 });
        self.stale = Stale::Matrix;
    }

    pub fn add_column(&mut self, cost: f64) {
        self.vertex.variables.push(Variable { cost, place: NONE, ..Variable::default() });
        self.stale = Stale::Matrix;
    }

    /// Drops rows whose slacks are basic, from the matrix too.
    pub fn retain_rows(&mut self, keeps: impl Fn(usize) -> bool) {
        self.matrix.retain(&keeps);
        self.compact(0..self.rows(), keeps);
        let Vertex { variables, basis, .. } = &mut self.vertex;
        basis.retain(|basic| basic.variable != NONE);
        (0..).zip(basis.iter()).for_each(|(place, basic)| variables[basic.variable as usize].place = place);
    }

    /// Drops columns that are not basic. The matrix must then be written anew.
    pub fn retain_columns(&mut self, keeps: impl Fn(usize) -> bool) {
        let end = self.compact(self.first_column..self.vertex.variables.len(), keeps);
        self.vertex.variables.truncate(end);
    }

    fn compact(&mut self, among: core::ops::Range<usize>, keeps: impl Fn(usize) -> bool) -> usize {
        let (Vertex { variables, basis, .. }, mut end) = (&mut self.vertex, among.start);
        for (index, old) in among.enumerate() {
            let (variable, keeps) = (variables[old], keeps(index));
            if let Some(basic) = basis.get_mut(variable.place as usize) {
                basic.variable = if keeps { end as u32 } else { NONE };
            }
            (variables[end], end) = (variable, end + usize::from(keeps));
        }
        self.stale = Stale::Matrix;
        end
    }

    fn of_column(&self, column: usize) -> &Variable {
        &self.vertex.variables[self.first_column + column]
    }

    pub fn bounds(&self, column: usize) -> [f64; 2] {
        self.of_column(column).bounds
    }

    /// Returns whether the latest solution is still within them.
    pub fn set_bounds(&mut self, column: usize, bounds @ [low, high]: [f64; 2]) -> bool {
        let value = self.value(column);
        let variable = &mut self.vertex.variables[self.first_column + column];
        if core::mem::replace(&mut variable.bounds, bounds) != bounds {
            variable.is_at_upper = value > low + (high - low) / 2.0;
            self.stale = self.stale.max(Stale::Values);
        }
        low - PRIMAL_TOLERANCE <= value && value <= high + PRIMAL_TOLERANCE
    }

    pub fn value(&self, column: usize) -> f64 {
        let variable = self.of_column(column);
        self.vertex.basis.get(variable.place as usize).map_or(variable.bound(), |basic| basic.value)
    }

    /// That of a column that is not basic.
    pub fn reduced_cost(&self, column: usize) -> Option<f64> {
        Some(self.of_column(column)).filter(|it| !it.is_basic()).map(|it| it.reduced)
    }

    pub fn objective(&self) -> f64 {
        self.vertex.objective
    }

    /// By how much a row is above its lower limit, if its slack is basic.
    pub fn slack(&self, row: usize) -> Option<f64> {
        let variable = &self.vertex.variables[row];
        self.vertex.basis.get(variable.place as usize).map(|basic| basic.value - variable.bounds[0])
    }

    pub fn dual(&self, row: usize) -> f64 {
        self.vertex.variables[row].reduced
    }

    /// After [`Status::Infeasible`]: multipliers by which the rows add up to one that the bounds cannot keep.
    pub fn ray(&self, row: usize) -> f64 {
        self.inverse[row]
    }

    /// Pivots until the objective passes the `limit`, or for about the `budget` of work.
    pub fn solve(&mut self, limit: f64, budget: u64) -> Status {
        let deadline = self.work + budget;
        loop {
            if self.surplus > self.factor_work || !self.factor.can_update() {
                self.stale = self.stale.max(Stale::Factor);
            }
            self.refresh();
            match self.pivot(limit) {
                Status::Unfinished if self.work < deadline => {}
                status => return status,
            }
        }
    }

    /// Keeps this vertex for the probes that follow.
    pub fn save(&mut self) {
        if self.factor.updates() > MOST_UPDATES / 8 {
            self.stale = self.stale.max(Stale::Factor);
        }
        self.refresh();
        self.saved.variables.replace(&self.vertex.variables);
        self.saved.basis.replace(&self.vertex.basis);
        (self.saved.objective, self.saved_updates) = (self.vertex.objective, self.factor.updates());
    }

    /// Gives a basic column other bounds, and makes so many pivots at most. [`restore`](Self::restore) must follow.
    pub fn probe(&mut self, column: usize, bounds: [f64; 2], limit: f64, pivots: usize) -> Status {
        let variable = &mut self.vertex.variables[self.first_column + column];
        self.vertex.basis.get_mut(variable.place as usize).into_iter().for_each(|it| it.bounds = bounds);
        variable.bounds = bounds;
        let mut status = Status::Unfinished;
        for _ in 0..pivots {
            if status == Status::Unfinished && self.stale == Stale::Nothing && self.factor.can_update() {
                status = self.pivot(limit);
            }
        }
        status
    }

    pub fn restore(&mut self) {
        let Self { vertex, saved, first_column, .. } = self;
        for part in [0..vertex.basis.len(), *first_column..vertex.variables.len()] {
            vertex.variables[part.clone()].copy_from_slice(&saved.variables[part]);
        }
        vertex.basis.copy_from_slice(&saved.basis);
        vertex.objective = saved.objective;
        self.factor.take_back(self.saved_updates);
        (self.stale, self.surplus) = (Stale::Nothing, 0);
        self.work += (2 * self.rows() + self.columns()) as u64 / 2;
    }
}
