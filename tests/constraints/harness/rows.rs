//! What a host takes over holds in every solution: the rules, as rows and as clauses, and the cuts at random points.

use secateur::{Literal, Outcome, Row, Solver};

use super::{Case, Dice, Truth, solver};

/// A row, with each literal as the place of its Boolean.
#[derive(Debug)]
pub struct Kept {
    pub terms: Vec<(usize, i64)>,
    pub limits: [i64; 2],
}

impl Kept {
    pub fn of(row: Row) -> Self {
        let mut terms = Vec::new();
        row.terms(|literal, weight| terms.push((usize::try_from(literal.to_dimacs() - 1).unwrap(), weight)));
        terms.sort();
        assert!(terms.is_sorted_by(|a, b| a.0 < b.0) && terms.iter().all(|term| term.1 != 0), "{terms:?}");
        Self { terms, limits: [row.min, row.max] }
    }

    pub fn holds(&self, values: &[i64]) -> bool {
        let sum = self.terms.iter().map(|&(place, weight)| weight * values[place]).sum();
        (self.limits[0]..=self.limits[1]).contains(&sum)
    }
}

pub fn literal(place: usize) -> Literal {
    Literal::from_dimacs(place as i32 + 1).unwrap()
}

/// The rows that a point breaks, each of which is on the point's own Booleans.
pub fn cuts(solver: &mut Solver, point: &[Option<f64>], most: usize) -> Vec<Kept> {
    // Every other one is given by its negation.
    let signed =
        |place, value| if place % 2 == 0 { (literal(place), value) } else { (!literal(place), 1.0 - value) };
    let values = point.iter().enumerate().filter_map(|(place, value)| Some(signed(place, (*value)?)));
    let mut rows = Vec::new();
    assert_eq!(solver.separate(values, most, |row| rows.push(Kept::of(row))), Ok(Outcome::Consistent));
    for row in &rows {
        let sum: f64 = row.terms.iter().map(|&(place, weight)| weight as f64 * point[place].unwrap()).sum();
        assert!(sum < row.limits[0] as f64 && row.limits[1] == i64::MAX, "{point:?} keeps {row:?}");
    }
    assert!(rows.len() <= most && solver.level() == 0);
    rows
}

fn compare_rules(solver: &mut Solver, truth: &Truth, dice: &mut Dice) {
    let (mut rows, mut items) = (Vec::new(), Vec::new());
    solver.rules(|row| rows.push(Kept::of(row))).unwrap();
    solver.rule_clauses(1 << 10, |item| items.push(item)).unwrap();
    let clauses = Vec::from_iter(items.split_inclusive(Option::is_none));
    let keeps_clauses = |values: &[i64]| {
        clauses.iter().all(|clause| clause.iter().flatten().any(|&it| truth.satisfies(values, it.into())))
    };
    for solution in truth.solutions.iter().step_by(1 + truth.solutions.len() / 256) {
        assert!(
            rows.iter().all(|row| row.holds(solution)) && keeps_clauses(solution),
            "{rows:?} lose {solution:?}"
        );
    }
    // No limit on so few literals is left out, so both forms say the same.
    if rows.iter().all(|row| row.terms.len() <= 12) && truth.booleans > 0 {
        for solution in truth.solutions.iter().take(8) {
            let mut values = solution.clone();
            (0..1 + dice.below(2)).for_each(|_| values[dice.below(truth.booleans)] ^= 1);
            assert_eq!(
                rows.iter().all(|row| row.holds(&values)),
                keeps_clauses(&values),
                "{rows:?}, {values:?}"
            );
        }
    }
}

pub(super) fn compare(case: &dyn Case, truth: &Truth, dice: &mut Dice) {
    let mut solver = solver();
    solver.set_option("reserve.separation", 1).unwrap();
    case.post(&mut solver).unwrap();
    solver.seal().unwrap();
    compare_rules(&mut solver, truth, dice);
    for turn in 0..6 {
        let near = truth.solutions.get(dice.below(truth.solutions.len()));
        let (is_whole, known) =
            (turn % 2 == 0, if turn < 4 { truth.booleans } else { dice.below(truth.booleans + 1) });
        let point = Vec::from_iter((0..truth.booleans).map(|place| {
            let any = if is_whole { dice.below(2) as f64 } else { [0.0, 0.0, 0.25, 0.5, 1.0][dice.below(5)] };
            (place < known).then_some(near.filter(|_| dice.below(3) > 0).map_or(any, |it| it[place] as f64))
        }));
        let rows = cuts(&mut solver, &point, [1, 50][dice.below(2)]);
        for row in &rows {
            assert!(truth.solutions.iter().all(|solution| row.holds(solution)), "{row:?} loses a solution");
        }
        let agrees =
            |solution: &Vec<i64>| (0..known).all(|place| point[place] == Some(solution[place] as f64));
        assert!(!is_whole || !rows.is_empty() || truth.solutions.iter().any(agrees), "no row for {point:?}");
    }
}
