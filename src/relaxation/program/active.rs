//! Which rows of the store the simplex method has. One comes in when the point breaks it, and rests once it has been slack for a while.

use super::Program;
use super::columns::{ARC, Columns, EDGE, power_of_2};
use crate::arena::{Carver, Stack};
use crate::graph::NONE;
use crate::rows::{Row, RowStore, Spoke};
use crate::store::{Literal, Past, Store};

/// A row must be broken by this part of its typical coefficient.
const LEAST_VIOLATION: f64 = 1e-3;
/// A round adds about so many coefficients a node at most.
const NEW_ENTRIES: usize = 32;
/// No slack is larger.
const FAR: f64 = 1e5;
/// The rows that have rested for longer are looked at only now and then.
const FRESH: u32 = 8;
const RAREST: u32 = 4;

#[derive(Clone, Copy)]
pub struct Active {
    pub row: u32,
    /// What its numbers are multiplied by.
    pub scale: f64,
    /// No variable's coefficients in it add up to more, in absolute value.
    pub norm: f64,
}

/// A row's coefficients, by columns.
pub struct Expression<'a> {
    /// That of a column's variable and that of its twin, and whether it is listed.
    sums: Stack<'a, ([f64; 2], bool)>,
    listed: Stack<'a, u32>,
    inside: Stack<'a, bool>,
}

impl<'a> Expression<'a> {
    pub fn new(carver: &mut Carver<'a>, nodes: usize, columns: usize) -> Self {
        Self { sums: carver.stack(columns), listed: carver.stack(columns), inside: carver.stack(nodes) }
    }

    pub fn reset(&mut self) {
        self.sums.refill(self.sums.len() + self.sums.spare(), ([0.0; 2], false));
        self.inside.refill(self.inside.len() + self.inside.spare(), false);
    }

    #[inline]
    fn entry<'e>(sums: &'e mut [([f64; 2], bool)], listed: &mut Stack<u32>, column: u32) -> &'e mut [f64; 2] {
        let (sum, is_listed) = &mut sums[column as usize];
        listed.extend((!core::mem::replace(is_listed, true)).then_some(column));
        sum
    }

    /// Adds a row's listed terms. Returns the most that its variables without a column can add, and the work.
    fn add_terms(&mut self, (rows, row): (&RowStore, &Row), columns: &Columns, view: &Past) -> (f64, u64) {
        let mut rest = 0.0;
        let mut add = |variable: u32, coefficient: f64| match columns.of[variable as usize] {
            ARC | EDGE => {}
            NONE => {
                rest += coefficient * columns.range(variable, view)[usize::from(coefficient > 0.0)] as f64
            }
            column => {
                let is_twin = columns[column as usize].twin == variable;
                Self::entry(&mut self.sums, &mut self.listed, column)[usize::from(is_twin)] += coefficient;
            }
        };
        let count = rows.terms(row, |variable, coefficient| {
            let mut parts = rows.parts.iter().filter(|_| columns.of[variable as usize] == EDGE);
            match parts.find_map(|part| Some((part, part.edges.index_of(Literal::new(variable, true))?))) {
                Some((part, edge)) => [edge, edge + part.edges.len]
                    .into_iter()
                    .for_each(|arc| add(part.graph.arc(arc).boolean(), coefficient as i64 as f64)),
                None => add(variable, coefficient.clamp(i64::MIN.into(), i64::MAX.into()) as i64 as f64),
            }
        });
        (rest, count as u64)
    }

    /// Twins have the greater of their two.
    fn coefficients<'e>(&'e self, columns: &'e Columns) -> impl Iterator<Item = (u32, f64)> + Clone {
        self.listed.iter().map(|&index| {
            let (column, ([own, twin], _)) = (&columns[index as usize], self.sums[index as usize]);
            (index, column.scale * if column.has_twin() { own.max(twin) } else { own })
        })
    }

    fn clear(&mut self) {
        while let Some(column) = self.listed.pop() {
            self.sums[column as usize] = ([0.0; 2], false);
        }
    }
}

impl Program<'_> {
    /// Leaves a whole row in the expression. Returns what its columns must add up to.
    fn express(&mut self, row: usize, view: &Past) -> f64 {
        let (row, Expression { sums, listed, inside }) = (&self.rows.all[row], &mut self.expression);
        for set in self.rows.sets(row) {
            let mut add =
                |column| Expression::entry(sums, listed, column).iter_mut().for_each(|sum| *sum += 1.0);
            self.work += self.core.cut(set, inside, |spoke| add(spoke.column)) as u64 / 2;
        }
        let (rest, work) = self.expression.add_terms((&self.rows, row), &self.columns, view);
        self.work += work + 2 * self.expression.listed.len() as u64;
        row.least as f64 - rest
    }

    fn write(&mut self, scale: f64) {
        let coefficients = self.expression.coefficients(&self.columns).filter(|entry| entry.1 != 0.0);
        self.simplex.matrix().push(coefficients.map(|(column, value)| (column, (value * scale) as f32)));
        self.expression.clear();
    }

    /// Writes the matrix anew, for other columns.
    pub(super) fn rewrite(&mut self, store: &Store) {
        self.core.fill(self.nodes, self.columns.spokes(&self.rows.parts, |_| Some(0.0)));
        self.work += 8 * self.columns.len() as u64;
        self.simplex.matrix().clear();
        for place in 0..self.active.len() {
            self.express(self.active[place].row as usize, &self.view(store));
            self.write(self.active[place].scale);
        }
    }

    /// Gives columns to a row's variables. The other rows have none of those, or they would have had columns.
    fn add_variables(&mut self, row: usize, store: &Store) -> f64 {
        let (view, row) = (self.view(store), &self.rows.all[row]);
        let mut norm = 4.0 * self.rows.sets(row).count() as f64;
        self.work += self.rows.terms(row, |variable, coefficient| {
            norm += coefficient.unsigned_abs() as u64 as f64;
            if let Some(column) = self.columns.wanted_for(variable, &view) {
                let cost = self.costs.map_or(0, |costs| costs.of(variable));
                self.columns.push(column, cost, store, &mut self.simplex, &mut self.random);
            }
        }) as u64;
        norm
    }

    /// Returns whether there was room.
    pub(super) fn activate(&mut self, row: usize, store: &Store) -> bool {
        let norm = self.add_variables(row, store);
        let least = self.express(row, &self.view(store));
        let matrix = self.simplex.matrix();
        if self.active.spare() == 0 || matrix.spare() < self.expression.listed.len() + matrix.len() / 4 {
            self.expression.clear();
            return false;
        }
        let sizes = self.expression.coefficients(&self.columns).map(|entry| entry.1.abs());
        let (count, sum) = sizes.fold((0.0, 0.0), |(count, sum), size| (count + 1.0, sum + size));
        let scale = if sum > 0.0 { 1.0 / power_of_2(sum / count) } else { 1.0 };
        let stored = &mut self.rows.all[row];
        (stored.place, stored.age) = (self.active.len() as u32, 0);
        self.simplex.add_row([least * scale, least * scale + if stored.is_equation { 0.0 } else { FAR }]);
        self.active.push(Active { row: row as u32, scale, norm });
        self.write(scale);
        true
    }

    /// The square of the distance from the point to a row that it breaks, roughly.
    fn distance(&mut self, row: usize, view: &Past) -> Option<f32> {
        let (row, mut sum, mut squares) = (&self.rows.all[row], 0.0, 0.0);
        for set in self.rows.sets(row) {
            let add = |spoke: &Spoke| (sum, squares) = (sum + f64::from(spoke.value), squares + 1.0);
            self.work += self.support.cut(set, &mut self.expression.inside, add) as u64 / 2;
        }
        let (rest, work) = self.expression.add_terms((&self.rows, row), &self.columns, view);
        let (mut count, mut sizes) = (squares, squares);
        for (column, coefficient) in self.expression.coefficients(&self.columns) {
            let value = self.simplex.value(column as usize);
            (sum, count, sizes) = (sum + coefficient * value, count + 1.0, sizes + coefficient.abs());
            squares += if value != 0.0 { coefficient * coefficient } else { 0.0 };
        }
        self.work += 4 + work / 2 + 2 * self.expression.listed.len() as u64;
        self.expression.clear();
        let (violation, typical) = (row.least as f64 - rest - sum, sizes / f64::max(count, 1.0));
        (violation > LEAST_VIOLATION * typical)
            .then(|| (violation * violation / (squares + typical * typical + 1.0)) as f32)
    }

    /// Lists the rows from `first` on that rest and that the point breaks.
    pub(super) fn find_broken(&mut self, first: usize, store: &Store) {
        for index in first..self.rows.all.len() {
            let row = &mut self.rows.all[index];
            if row.place == NONE {
                row.age += 1;
                let (age, is_sum) = (row.age, self.rows.sum_of(&self.rows.all[index]).is_some());
                let is_due = is_sum || age <= FRESH || age % (age / FRESH).min(RAREST) == 0;
                let distance = is_due.then(|| self.distance(index, &self.view(store))).flatten();
                self.broken.extend(distance.map(|distance| (distance, index as u32)));
            }
        }
    }

    /// Takes in so many of those at most, the most broken first.
    pub(super) fn activate_broken(&mut self, most: usize, store: &Store) {
        self.broken.sort_unstable_by_key(|&(distance, row)| (!distance.to_bits(), row));
        let entries = self.simplex.matrix().len() + NEW_ENTRIES * self.nodes;
        for place in 0..most.min(self.broken.len()) {
            if self.simplex.matrix().len() < entries {
                self.activate(self.broken[place].1 as usize, store);
            }
        }
        self.broken.clear();
    }

    /// Counts for how long each row has been slack.
    pub(super) fn age_rows(&mut self) {
        for (place, active) in self.active.iter().enumerate() {
            let row = &mut self.rows.all[active.row as usize];
            row.age = if self.simplex.slack(place).is_some() && !row.is_equation { row.age + 1 } else { 0 };
        }
    }

    /// Lets the rows rest that have been slack for so many rounds.
    pub(super) fn retire(&mut self, age: u32) {
        let Self { rows, active, simplex, .. } = self;
        let age = if active.spare() < active.len() / 4 || simplex.matrix().spare() < simplex.matrix().len() {
            1
        } else {
            age
        };
        let keeps = |active: &Active| rows.all[active.row as usize].age < age;
        simplex.retain_rows(|place| keeps(&active[place]));
        let mut kept = 0;
        for &Active { row, .. } in active.iter() {
            let row = &mut rows.all[row as usize];
            (row.place, kept) = if row.age < age { (kept, kept + 1) } else { (NONE, kept) };
        }
        active.retain(|active| rows.all[active.row as usize].place != NONE);
    }

    /// Where the store is crowded, forgets the rows that have rested for longer than most.
    pub(super) fn forget(&mut self) {
        if self.rows.is_crowded() {
            let ages = self.rows.all.iter().filter(|row| row.place == NONE).map(|row| u64::from(row.age));
            let mean = ages.clone().sum::<u64>() / ages.count().max(1) as u64;
            self.rows.retain(|row| row.place != NONE || u64::from(row.age) < mean);
            for (index, row) in (0..).zip(self.rows.all.iter()) {
                self.active.get_mut(row.place as usize).into_iter().for_each(|active| active.row = index);
            }
            self.work += 4 * self.rows.all.len() as u64;
        }
    }
}
