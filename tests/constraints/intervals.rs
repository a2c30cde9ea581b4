//! `alldifferent` on bounds, as a propagator and as a plain function, against Puget's simple algorithm.

use std::mem::MaybeUninit;

use secateur::{
    Consistency, Effort, Fact, Integer, Outcome, Overfull, Solver, alldifferent_bounds, buffer_size,
};

use crate::harness::{Dice, seeds, solver};

pub type Interval = (i64, i64);

/// The simple algorithm's pass over the lower ends. Returns false if the values cannot all differ.
fn raise_lower_ends(intervals: &mut [(i128, i128)]) -> bool {
    let mut order = Vec::from_iter(0..intervals.len());
    order.sort_by_key(|&index| intervals[index].1);
    let (mut low, high): (Vec<_>, Vec<_>) = order.iter().map(|&index| intervals[index]).unzip();
    let mut reach = vec![0; low.len()];
    for i in 0..low.len() {
        reach[i] = low[i];
        for j in 0..=i {
            if j < i {
                reach[if low[j] < low[i] { j } else { i }] += 1;
            }
            if j == i || low[j] < low[i] {
                if reach[j] > high[i] {
                    return false;
                }
                if reach[j] == high[i] {
                    let full = low[j]..=high[i];
                    low[i + 1..]
                        .iter_mut()
                        .filter(|low| full.contains(low))
                        .for_each(|low| *low = high[i] + 1);
                }
            }
        }
    }
    order.iter().zip(low).for_each(|(&index, low)| intervals[index].0 = low);
    true
}

fn simply_narrowed(intervals: &[Interval]) -> Option<Vec<Interval>> {
    let mut wide = Vec::from_iter(intervals.iter().map(|&(min, max)| (i128::from(min), i128::from(max))));
    for _ in 0..2 {
        raise_lower_ends(&mut wide).then_some(())?;
        wide.iter_mut().for_each(|ends| *ends = (-ends.1, -ends.0));
    }
    Some(wide.into_iter().map(|(min, max)| (min as i64, max as i64)).collect())
}

/// Runs the plain function, and checks what it says of a failure.
pub fn narrowed(intervals: &[Interval]) -> Option<Vec<Interval>> {
    let size = buffer_size([("alldifferent_bounds.intervals", intervals.len() as u64)]).unwrap();
    let (mut min, mut max): (Vec<_>, Vec<_>) = intervals.iter().copied().unzip();
    let overfull = alldifferent_bounds(&mut vec![MaybeUninit::new(0xA5); size + 1][1..], &mut min, &mut max);
    let after = Vec::from_iter(min.into_iter().zip(max));
    let Err(Overfull { min: low, max: high, .. }) = overfull.unwrap() else { return Some(after) };
    let within = intervals.iter().filter(|&&(min, max)| low <= min && max <= high).count();
    assert!(
        low <= high && within as u128 > u128::from(high.abs_diff(low)) + 1,
        "{low}..{high} in {intervals:?}"
    );
    assert_eq!(after, intervals);
    None
}

pub fn posted(intervals: &[Interval]) -> (Solver<'static>, Vec<Integer>) {
    let mut solver = solver();
    let integers = Vec::from_iter(intervals.iter().map(|&(min, max)| solver.integer(min, max).unwrap()));
    solver.alldifferent(integers.iter().copied(), Consistency::Bounds).unwrap();
    solver.seal().unwrap();
    (solver, integers)
}

pub fn filtered(solver: &mut Solver, integers: &[Integer]) -> Option<Vec<Interval>> {
    let is_consistent = solver.propagate(Effort::Full).unwrap() == Outcome::Consistent;
    is_consistent.then(|| integers.iter().map(|&integer| solver.bounds(integer).unwrap()).collect())
}

/// Intervals round different values, with a few anywhere. They lie at 0, at either end of the 64-bit range, or at both.
fn random_intervals(dice: &mut Dice) -> Vec<Interval> {
    let most = [8, 8, 40, 300][dice.below(4)];
    let count = dice.below(most);
    let (span, width, place) =
        (count + 1 + dice.below(2) * dice.below(count + 1) / 2, 2 + dice.below(6), dice.below(4));
    let mut values = Vec::from_iter(0..span);
    dice.shuffle(&mut values);
    let shifted = |value: usize| match place {
        0 => value as i64 - 3,
        _ if place == 1 || place == 3 && value < span / 2 => i64::MIN + value as i64,
        _ => i64::MAX - (span - 1 - value) as i64,
    };
    let interval = |&value: &usize| {
        let value = if dice.below(count) == 0 { dice.below(span) } else { value };
        let [down, up] = [0; 2].map(|_| if dice.below(12) == 0 { span } else { dice.below(width) });
        (shifted(value.saturating_sub(down)), shifted((value + up).min(span - 1)))
    };
    values[..count].iter().map(interval).collect()
}

#[test]
fn the_plain_function_equals_the_simple_algorithm() {
    let mut seen = [0; 2];
    for seed in seeds(700) {
        let intervals = random_intervals(&mut Dice(seed));
        let expected = simply_narrowed(&intervals);
        assert_eq!(narrowed(&intervals), expected, "seed {seed}");
        seen[usize::from(expected.is_some())] += usize::from(expected != Some(intervals));
    }
    assert!(seen.iter().all(|&count| count > 25), "{seen:?} fail and are narrowed");
}

#[test]
fn the_propagator_equals_the_simple_algorithm_across_levels() {
    for seed in seeds(120) {
        let mut dice = Dice(seed);
        let given = random_intervals(&mut dice);
        let (mut solver, integers) = posted(&given);
        let root = filtered(&mut solver, &integers);
        assert_eq!(root, simply_narrowed(&given), "seed {seed}");
        let Some(root) = root.filter(|root| !root.is_empty()) else { continue };
        let mut levels = vec![root];
        for _ in 0..12 {
            let mut now = levels.last().unwrap().clone();
            solver.push().unwrap();
            // Moving many ends at once leaves the propagator's orders far from sorted.
            for _ in 0..[1, 1, 3, now.len()][dice.below(4)] {
                let index = dice.below(now.len());
                let ((min, max), step) = (&mut now[index], dice.below(4) as i64);
                match dice.below(6) {
                    0 => *min = *max,
                    1 => *max = *min,
                    2 | 3 => *min = min.saturating_add(step).min(*max),
                    _ => *max = max.saturating_sub(step).max(*min),
                }
                solver
                    .assign([Fact::AtLeast(integers[index], *min), Fact::AtMost(integers[index], *max)])
                    .unwrap();
            }
            let found = filtered(&mut solver, &integers);
            assert_eq!(found, simply_narrowed(&now), "seed {seed}");
            levels.extend(found);
            levels.truncate(if dice.below(4) == 0 { 1 + dice.below(levels.len()) } else { levels.len() });
            solver.pop_to(levels.len() as u32 - 1).unwrap();
        }
    }
}

#[track_caller]
fn assert_narrows(given: &[Interval], expected: Option<&[Interval]>) {
    let (mut solver, integers) = posted(given);
    for found in [simply_narrowed(given), narrowed(given), filtered(&mut solver, &integers)] {
        assert_eq!(found.as_deref(), expected);
    }
}

#[test]
fn the_six_speakers_have_two_schedules() {
    for greg in [(2, 5), (3, 5)] {
        let given = [(3, 6), (3, 4), greg, (2, 4), (3, 4), (1, 6)];
        assert_narrows(&given, Some(&[(6, 6), (3, 4), (5, 5), (2, 2), (3, 4), (1, 1)]));
        let mut lower = given.map(|(min, max)| (min.into(), max.into()));
        assert!(raise_lower_ends(&mut lower) && lower == [(6, 6), (3, 4), (5, 5), (2, 4), (3, 4), (1, 6)]);

        let ((mut solver, integers), mut found) = (posted(&given), Vec::new());
        let mut outcome = solver.solve([]).unwrap();
        while outcome == Outcome::Feasible {
            found.push(Vec::from_iter(integers.iter().map(|&integer| solver.value(integer).unwrap())));
            outcome = solver.next_solution().unwrap();
        }
        found.sort();
        assert_eq!(found, [[6, 3, 5, 2, 4, 1], [6, 4, 5, 2, 3, 1]]);
    }
}

#[test]
fn a_full_interval_never_lowers_a_bound_beyond_it() {
    assert_narrows(&[(1, 1), (3, 3)], Some(&[(1, 1), (3, 3)]));
    assert_narrows(&[(1, 1), (3, 3), (3, 3)], None);
}

#[test]
fn a_full_interval_ends_at_the_latest_upper_end() {
    assert_narrows(
        &[(1, 3), (1, 3), (2, 4), (2, 4), (4, 5)],
        Some(&[(1, 3), (1, 3), (2, 4), (2, 4), (5, 5)]),
    );
}

#[test]
fn the_ends_of_the_range_do_not_wrap() {
    let [least, most, all] = [(i64::MIN, i64::MIN), (i64::MAX, i64::MAX), (i64::MIN, i64::MAX)];
    assert_narrows(&[], Some(&[]));
    assert_narrows(&[all], Some(&[all]));
    assert_narrows(&[most, all, least], Some(&[most, (i64::MIN + 1, i64::MAX - 1), least]));
    assert_narrows(&[all, most, most], None);
    assert_narrows(&[least, all, least], None);
}
