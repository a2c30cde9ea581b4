//! One pivot: the row that leaves by steepest edge, and the column that enters by a ratio test that flips bounds on its way
//! and has the tolerance of Harris (1973).

use super::factor::TINY;
use super::{Basic, DUAL_TOLERANCE, PRIMAL_TOLERANCE, Simplex, Stale, Status};
use crate::graph::NONE;

/// A smaller entry is never a pivot, and one below the second only for want of an earlier one.
const LEAST_PIVOT: f64 = 1e-7;
const SOUND_PIVOT: f64 = 1e-4;
/// A pivot's row and its column may disagree by this part, or else the factors are worn.
const DISAGREEMENT: f64 = 1e-7;
const UNSORTED_TURNS: u32 = 6;
const LEAST_WEIGHT: f64 = 1e-4;

/// Where a variable's reduced cost changes its sign, as the dual moves.
#[derive(Clone, Copy)]
pub struct Breakpoint {
    variable: u32,
    /// The absolute values of its entry and of its reduced cost.
    rate: f64,
    room: f64,
}

impl Basic {
    /// By how much it is above its upper bound, or else below its lower one, which is negative.
    #[inline]
    fn excess(&self) -> f64 {
        let within = |value: f64| if value > 0.0 { value } else { 0.0 };
        within(self.value - self.bounds[1]) - within(self.bounds[0] - self.value)
    }
}

impl Simplex<'_> {
    /// Leaves that place's row of the inverse.
    fn choose_leaving(&mut self) -> Option<usize> {
        loop {
            let (mut best, mut leaving) = (0.0, None);
            for (place, basic) in self.vertex.basis.iter().enumerate() {
                let excess = basic.excess();
                if excess * excess > best * basic.weight + PRIMAL_TOLERANCE * PRIMAL_TOLERANCE {
                    (best, leaving) = (excess * excess / basic.weight.max(TINY), Some(place));
                }
            }
            let (place, rows) = (leaving?, self.rows());
            self.factor.invert_row(place as u32, &mut self.inverse);
            self.work += rows as u64 / 2 + self.factor.weight() / 3;
            let weight =
                self.inverse[..rows].iter().map(|value| value * value).sum::<f64>().max(LEAST_WEIGHT);
            if core::mem::replace(&mut self.vertex.basis[place].weight, weight) > 0.0 {
                return leaving;
            }
        }
    }

    /// Lists the pivot's row, from the rows of the matrix that have a part in it, or if those are many from its columns.
    fn find_row(&mut self) {
        let (rows, mut by_rows) = (self.rows(), 0);
        self.row.clear();
        for (row, &value) in self.inverse[..rows].iter().enumerate().filter(|it| it.1.abs() > TINY) {
            self.row.push_if(!self.vertex.variables[row].is_basic(), (row as u32, -value));
            by_rows += self.matrix.row(row).len();
        }
        let is_dense = 2 * by_rows > self.matrix.len();
        for (row, &times) in self.inverse[..if is_dense { 0 } else { rows }].iter().enumerate() {
            if times.abs() > TINY {
                let sums = &mut *self.sums;
                self.matrix
                    .row(row)
                    .iter()
                    .for_each(|&(column, it)| sums[column as usize] += times * f64::from(it));
            }
        }
        for (column, variable) in self.vertex.variables[self.first_column..].iter().enumerate() {
            let mut sum = core::mem::take(&mut self.sums[column]);
            let can_move = !variable.is_basic() & (variable.width() > 0.0);
            if is_dense && can_move {
                sum = self.dot_column(column, &self.inverse);
            }
            self.row.push_if(can_move & (sum.abs() > TINY), ((self.first_column + column) as u32, sum));
        }
        self.work += (by_rows.min(self.matrix.len() / 2) / 3
            + (rows + self.columns()) / 2
            + 2 * self.row.len()) as u64;
    }

    /// Returns the variable that enters, and leaves those that flip as the breakpoints.
    fn choose_entering(&mut self, mut slope: f64) -> Option<Breakpoint> {
        let (variables, points) = (&*self.vertex.variables, &mut self.breakpoints);
        points.clear();
        for &(index, entry) in self.row.iter() {
            let variable = &variables[index as usize];
            let sign = if variable.is_at_upper { -1.0 } else { 1.0 };
            let point = Breakpoint { variable: index, rate: sign * entry, room: sign * variable.reduced };
            points.push_if((point.rate > LEAST_PIVOT) & (variable.width() > 0.0), point);
        }
        // Each turn moves the next group of about equal ratios to the front. If there are many turns, the rest is sorted.
        let (mut passed, mut choice, ratio) = (0, None, |point: &Breakpoint| point.room / point.rate);
        for turn in 0.. {
            if passed == points.len() || slope <= PRIMAL_TOLERANCE / 2.0 {
                break;
            }
            if turn == UNSORTED_TURNS {
                points[passed..]
                    .sort_unstable_by(|a, b| ratio(a).total_cmp(&ratio(b)).then(a.variable.cmp(&b.variable)));
                self.work += 8 * (points.len() - passed) as u64;
            }
            let (mut reach, mut end, start, mut best) = (f64::MAX, passed, passed, passed);
            while let Some(point) =
                points.get(end).filter(|point| turn < UNSORTED_TURNS || ratio(point) <= reach)
            {
                (reach, end) = (reach.min((point.room.max(0.0) + DUAL_TOLERANCE) / point.rate), end + 1);
            }
            self.work += (end - start) as u64;
            for place in start..end {
                let point = points[place];
                if ratio(&point) <= reach {
                    points.swap(place, passed);
                    best = if point.rate > points[best].rate { passed } else { best };
                    slope -= point.rate * variables[point.variable as usize].width();
                    passed += 1;
                }
            }
            (passed > start).then_some(())?;
            if points[best].rate > SOUND_PIVOT
                || choice.is_none_or(|(it, _): (Breakpoint, _)| it.rate < points[best].rate)
            {
                choice = Some((points[best], start));
            }
        }
        let (entering, flips) = choice.filter(|_| slope <= PRIMAL_TOLERANCE / 2.0)?;
        points.truncate(flips);
        Some(entering)
    }

    /// Moves the duals by a step, which takes the breakpoints' variables to their other bounds.
    fn flip(&mut self, step: f64) {
        self.row
            .iter()
            .for_each(|&(index, entry)| self.vertex.variables[index as usize].reduced -= step * entry);
        for place in 0..self.breakpoints.len() {
            let Breakpoint { variable: index, rate, room } = self.breakpoints[place];
            let variable = &mut self.vertex.variables[index as usize];
            variable.is_at_upper ^= true;
            self.vertex.objective -= (step * rate - room) * variable.width();
            let change = if variable.is_at_upper { variable.width() } else { -variable.width() };
            self.scatter(index as usize, change);
        }
        if !self.breakpoints.is_empty() {
            self.factor.solve_column(&mut self.slots, &mut self.products, false);
            self.vertex.basis.iter_mut().zip(self.products.iter()).for_each(|(basic, it)| basic.value -= it);
            self.work += self.factor.weight() / 4;
        }
    }

    /// Moves the basic values and their weights, as a variable takes a place.
    fn exchange(&mut self, place: usize, entering: usize, is_above: bool) {
        let (rows, pivot) = (self.rows(), self.column[place]);
        self.slots[..rows].copy_from_slice(&self.inverse[..rows]);
        self.factor.solve_column(&mut self.slots, &mut self.products, false);
        let Basic { variable: leaving, value, bounds, weight } = self.vertex.basis[place];
        let (step, inverse) = ((value - bounds[usize::from(is_above)]) / pivot, 1.0 / pivot);
        // The sign is that by which the row of the inverse was turned.
        let twice = if is_above { 2.0 } else { -2.0 };
        for ((basic, &entry), &product) in
            self.vertex.basis.iter_mut().zip(&*self.column).zip(&*self.products)
        {
            if entry != 0.0 {
                let ratio = entry * inverse;
                basic.value -= step * entry;
                if basic.weight > 0.0 {
                    basic.weight =
                        (basic.weight + ratio * (ratio * weight - twice * product)).max(LEAST_WEIGHT);
                }
            }
        }
        let variable = &mut self.vertex.variables[entering];
        (variable.place, variable.reduced) = (place as u32, 0.0);
        let (value, weight) = (variable.bound() + step, (weight * inverse * inverse).max(LEAST_WEIGHT));
        self.vertex.basis[place] =
            Basic { variable: entering as u32, value, bounds: variable.bounds, weight };
        let variable = &mut self.vertex.variables[leaving as usize];
        (variable.place, variable.is_at_upper) = (NONE, is_above);
        self.factor.update(place as u32, pivot);
    }

    pub(super) fn pivot(&mut self, limit: f64) -> Status {
        if self.vertex.objective > limit {
            return Status::Beyond;
        }
        let Some(place) = self.choose_leaving() else { return Status::Optimal };
        let (excess, rows) = (self.vertex.basis[place].excess(), self.rows());
        let sign = if excess > 0.0 { 1.0 } else { -1.0 };
        self.inverse[..rows].iter_mut().for_each(|value| *value *= sign);
        self.find_row();
        let Some(Breakpoint { variable, rate, room }) = self.choose_entering(excess.abs()) else {
            return Status::Infeasible;
        };
        self.scatter(variable as usize, 1.0);
        self.factor.solve_column(&mut self.slots, &mut self.column, true);
        self.pivots += 1;
        if (self.column[place].abs() - rate).abs() > DISAGREEMENT * rate.max(1.0)
            || self.column[place].abs() < TINY
        {
            self.stale = Stale::Factor;
            if self.factor.updates() > 0 || self.column[place].abs() < TINY {
                return Status::Unfinished;
            }
        }
        let step = room.max(0.0) / rate;
        self.vertex.objective += step * excess.abs();
        self.vertex.variables[self.vertex.basis[place].variable as usize].reduced = -sign * step;
        self.flip(step);
        self.exchange(place, variable as usize, excess > 0.0);
        self.work += self.factor.weight() / 2 + 2 * rows as u64;
        self.surplus += self.factor.weight().saturating_sub(self.fresh_weight) * 3 / 4;
        Status::Unfinished
    }
}
