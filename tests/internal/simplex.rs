//! Each answer of the simplex method is checked by its own certificate, as rows and bounds change.

use std::mem::MaybeUninit;
use std::vec;
use std::vec::Vec;

use super::{Capacity, Simplex, Status};
use crate::arena::{Arena, Carver};
use crate::graph::Random;

/// Its terms and its limits.
type Row = (Vec<(u32, f32)>, [f64; 2]);

struct Program {
    costs: Vec<f64>,
    bounds: Vec<[f64; 2]>,
    rows: Vec<Row>,
}

impl Program {
    /// The least that the costs times `scale` can add up to, by these multipliers.
    fn bound(&self, scale: f64, multiplier: impl Fn(usize) -> f64) -> f64 {
        let least = |weight: f64, [low, high]: [f64; 2]| (weight * low).min(weight * high);
        let (mut reduced, mut total) = (Vec::from_iter(self.costs.iter().map(|cost| cost * scale)), 0.0);
        for (index, (row, limits)) in self.rows.iter().enumerate() {
            total += least(multiplier(index), *limits);
            row.iter()
                .for_each(|&(column, it)| reduced[column as usize] -= multiplier(index) * f64::from(it));
        }
        total + reduced.into_iter().zip(&self.bounds).map(|(weight, &it)| least(weight, it)).sum::<f64>()
    }

    fn check(&self, simplex: &Simplex, status: Status) {
        if status == Status::Infeasible {
            return assert!(self.bound(0.0, |row| simplex.ray(row)) > 1e-9);
        }
        assert!((self.bound(1.0, |row| simplex.dual(row)) - simplex.objective()).abs() < 1e-4);
        if status == Status::Optimal {
            let is_within = |value: f64, [low, high]: [f64; 2]| low - 1e-6 < value && value < high + 1e-6;
            let sum = |row: &[(u32, f32)]| {
                row.iter().map(|it| simplex.value(it.0 as usize) * f64::from(it.1)).sum()
            };
            assert!(self.rows.iter().all(|(row, limits)| is_within(sum(row), *limits)));
            assert!(self.bounds.iter().enumerate().all(|(column, &it)| is_within(simplex.value(column), it)));
            let cost: f64 =
                self.costs.iter().enumerate().map(|(column, it)| it * simplex.value(column)).sum();
            assert!((cost - simplex.objective()).abs() < 1e-5);
        }
    }
}

#[test]
fn every_answer_has_its_certificate() {
    let capacity = Capacity { rows: 120, columns: 200, entries: 20_000 };
    let mut buffer =
        vec![MaybeUninit::uninit(); Carver::measure(|carver| Simplex::new(carver, capacity)) + 64];
    let mut simplex = Arena::over(&mut buffer).carve(|carver| Simplex::new(carver, capacity)).ok().unwrap();
    let mut answers = [0; 2];
    for random in &mut (0..100).map(Random::new) {
        let (mut random, mut program) = (random, Program { costs: vec![], bounds: vec![], rows: vec![] });
        let columns = 1 + random.below(200);
        let planted = Vec::from_iter((0..columns).map(|_| f64::from(random.below(5)) / 4.0));
        simplex.clear();
        for column in 0..columns as usize {
            program.costs.push(f64::from(random.below(9)) - 3.0);
            program.bounds.push([0.0, 1.0]);
            simplex.add_column(program.costs[column]);
            simplex.set_bounds(column, [0.0, 1.0]);
        }
        for _ in 0..12 {
            for _ in 0..random.below(11) {
                let entries = (0..columns)
                    .map(|column| (column, [1.0, 1.0, -1.0, 2.0, 0.25].get(random.below(50) as usize)));
                let row = Vec::from_iter(entries.filter_map(|(column, value)| Some((column, *value?))));
                let least = row.iter().map(|&(column, it)| planted[column as usize] * f64::from(it)).sum();
                let limits = [least, least + [0.0, 100.0][random.below(2) as usize]];
                simplex.add_row(limits);
                simplex.matrix().push(row.iter().copied());
                program.rows.push((row, limits));
            }
            let column = random.below(columns) as usize;
            program.bounds[column] = [f64::from(random.below(2)); 2];
            simplex.set_bounds(column, program.bounds[column]);
            let status = simplex.solve(f64::MAX, 1 << 40);
            program.check(&simplex, status);
            answers[usize::from(status == Status::Optimal)] += 1;

            let is_basic =
                |&column: &usize| status == Status::Optimal && simplex.reduced_cost(column).is_none();
            if let Some(column) = (0..columns as usize).find(is_basic) {
                simplex.save();
                let bounds = std::mem::replace(&mut program.bounds[column], [0.0; 2]);
                let probed = simplex.probe(column, [0.0; 2], f64::MAX, 8);
                assert!(probed == Status::Unfinished || (program.check(&simplex, probed), true).1);
                simplex.restore();
                program.bounds[column] = bounds;
                program.check(&simplex, status);
            }
            let keeps =
                Vec::from_iter((0..simplex.rows()).map(|row| simplex.slack(row).is_none() || row % 3 > 0));
            simplex.retain_rows(|row| keeps[row]);
            let mut keeps = keeps.into_iter();
            program.rows.retain(|_| keeps.next().unwrap());
        }
    }
    assert!(answers[0] > 20 && answers[1] > 500, "{answers:?}");
}
