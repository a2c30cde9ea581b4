//! The general constraints on integers.

use proptest::prelude::*;
use secateur::{Effort, Error, ErrorKind, Fact, Integer, Outcome, Relation, Solver};

use crate::domains::{RELATIONS, Values, relates};
use crate::harness::{Case, Dice, Variable, Variables, check, solver};

/// Each takes all the integers of its case, and the first ones are the arguments that it names.
#[derive(Debug)]
enum Rule {
    Equality(i64),
    Affine(i64, i64),
    Lookup(Vec<i64>),
    Compare(Relation),
    /// With whether it is fully reified.
    CompareIf(Relation, bool),
    /// The first weight is a literal's.
    LinearIf(Vec<i64>, [i64; 2], bool),
    Element,
    Table(Vec<i64>),
    Minimum,
    Maximum,
    Absolute,
    Product,
    Quotient,
    Remainder,
    Cumulative,
}

#[derive(Debug)]
struct Ruled {
    rule: Rule,
    domains: Vec<Values>,
    /// The integer of each argument.
    places: Vec<usize>,
}

impl Ruled {
    /// So many arguments, each with some of a few values from one of the `lows` on. Now and then two are the same integer.
    fn some(dice: &mut Dice, rule: Rule, count: usize, (lows, width): (&[i64], usize)) -> Self {
        let (low, repeats) = (lows[dice.below(lows.len())], dice.below(5) == 0);
        let domains = Vec::from_iter((0..count).map(|_| {
            let low = if dice.below(4) == 0 { lows[dice.below(lows.len())] } else { low };
            let has_holes = dice.below(2) == 0;
            Values::some(dice, low, width, has_holes)
        }));
        let places = (0..count).map(|place| if repeats { dice.below(count) } else { place }).collect();
        Self { rule, domains, places }
    }

    fn booleans(&self) -> usize {
        match self.rule {
            Rule::CompareIf(..) => 1,
            Rule::LinearIf(..) => 2,
            _ => 0,
        }
    }
}

impl Case for Ruled {
    fn post(&self, solver: &mut Solver) -> Result<Variables, Error> {
        let integers = Result::<Vec<_>, _>::from_iter(self.domains.iter().map(|it| it.post(solver)))?;
        let b = Result::<Vec<_>, _>::from_iter((0..self.booleans()).map(|_| solver.boolean()))?;
        let x = Vec::from_iter(self.places.iter().map(|&place| integers[place]));
        let (rest, mut derived) = (|first: usize| x[first..].iter().copied(), Vec::new());
        match &self.rule {
            &Rule::Equality(value) => derived.push(solver.equality(x[0], value)?.into()),
            &Rule::Affine(factor, offset) => derived.push(solver.affine(x[0], factor, offset)?.into()),
            Rule::Lookup(table) => {
                let literal = |(place, &entry)| Some((entry, solver.equals(x[0], place).ok()?));
                let values = Vec::from_iter((0..).zip(table).filter_map(literal));
                derived.push(solver.integer_with_literals(values)?.into());
            }
            &Rule::Compare(relation) => solver.compare(x[0], relation, x[1])?,
            &Rule::CompareIf(relation, false) => solver.compare_if(b[0], x[0], relation, x[1])?,
            &Rule::CompareIf(relation, true) => solver.compare_iff(b[0], x[0], relation, x[1])?,
            &Rule::LinearIf(ref weights, [min, max], is_full) => {
                let (literals, terms) = ([(b[1], weights[0])], rest(0).zip(weights[1..].iter().copied()));
                match is_full {
                    true => solver.linear_iff(b[0], literals, terms, min, max)?,
                    false => solver.linear_if(b[0], literals, terms, min, max)?,
                }
            }
            Rule::Element => solver.element(x[0], rest(2), x[1])?,
            Rule::Table(cells) => solver.table(rest(0), cells)?,
            Rule::Minimum => solver.minimum(rest(1), x[0])?,
            Rule::Maximum => solver.maximum(rest(1), x[0])?,
            Rule::Absolute => solver.absolute(x[0], x[1])?,
            Rule::Product => solver.product(x[0], x[1], x[2])?,
            Rule::Quotient => solver.quotient(x[0], x[1], x[2])?,
            Rule::Remainder => solver.remainder(x[0], x[1], x[2])?,
            Rule::Cumulative => solver.cumulative(x[1..].as_chunks().0.iter().copied(), x[0])?,
        }
        let free = integers.into_iter().map(Variable::from).chain(b.into_iter().map(Variable::from));
        Ok(Variables { free: free.collect(), derived })
    }

    fn holds(&self, free: &[i64]) -> Option<Vec<i64>> {
        self.domains.iter().zip(free).all(|(values, &value)| values.contains(value)).then_some(())?;
        let (x, b) =
            (Vec::from_iter(self.places.iter().map(|&place| free[place])), &free[self.domains.len()..]);
        let reified = |holds: bool, is_full: bool| if b[0] == 1 { holds } else { !(is_full && holds) };
        let wide = |place: usize| i128::from(x[place]);
        let holds = match &self.rule {
            Rule::Equality(value) => return Some(vec![(x[0] == *value).into()]),
            Rule::Affine(factor, offset) => return Some(vec![factor * x[0] + offset]),
            Rule::Lookup(table) => return Some(vec![table[x[0] as usize]]),
            &Rule::Compare(relation) => relates(x[0], relation, x[1]),
            &Rule::CompareIf(relation, is_full) => reified(relates(x[0], relation, x[1]), is_full),
            &Rule::LinearIf(ref weights, [min, max], is_full) => {
                let terms = [b[1]].into_iter().chain(x.clone()).zip(weights);
                let sum: i128 = terms.map(|(value, &weight)| i128::from(value) * i128::from(weight)).sum();
                reified(
                    (min == i64::MIN || sum >= min.into()) && (max == i64::MAX || sum <= max.into()),
                    is_full,
                )
            }
            Rule::Element => usize::try_from(x[0]).is_ok_and(|index| x[2..].get(index) == Some(&x[1])),
            Rule::Table(cells) => cells.chunks(x.len()).any(|row| row == x),
            Rule::Minimum => x[1..].iter().min() == Some(&x[0]),
            Rule::Maximum => x[1..].iter().max() == Some(&x[0]),
            Rule::Absolute => wide(0).abs() == wide(1),
            Rule::Product => wide(0) * wide(1) == wide(2),
            Rule::Quotient => wide(0).checked_div(wide(1)) == Some(wide(2)),
            Rule::Remainder => wide(0).checked_rem(wide(1)) == Some(wide(2)),
            Rule::Cumulative => {
                let tasks = || x[1..].as_chunks().0.iter().map(|task: &[i64; 3]| task.map(i128::from));
                let load =
                    |time| tasks().filter(|it| (it[0]..it[0] + it[1]).contains(&time)).map(|it| it[2]).sum();
                x[0] >= 0 && tasks().all(|it| it[1] >= 0 && it[2] >= 0 && wide(0) >= load(it[0]))
            }
        };
        holds.then(Vec::new)
    }

    fn is_exact(&self) -> bool {
        let are_distinct = self.places.iter().copied().eq(0..self.places.len());
        let are_ranges = self.domains.iter().all(|it| matches!(it, Values::Between(..)));
        are_distinct
            && match self.rule {
                Rule::Equality(_)
                | Rule::Compare(_)
                | Rule::CompareIf(..)
                | Rule::Element
                | Rule::Table(_) => true,
                Rule::Affine(..) | Rule::Lookup(_) => true,
                Rule::Minimum | Rule::Maximum | Rule::Absolute => are_ranges,
                _ => false,
            }
    }
}

const SMALL: (&[i64], usize) = (&[-2, -1, 0], 3);
const ANYWHERE: (&[i64], usize) = (&[-2, -1, -1, 0, i64::MIN, i64::MAX - 3], 3);

fn check_cases(count: u32, case: fn(&mut Dice) -> Ruled) {
    check(count, any::<u64>().prop_map(move |seed| case(&mut Dice(seed))));
}

fn small(dice: &mut Dice) -> i64 {
    dice.below(5) as i64 - 2
}

#[test]
fn views_and_equalities_are_arc_consistent() {
    check_cases(200, |dice| match (dice.below(3), small(dice), small(dice)) {
        (0, value, _) => Ruled::some(dice, Rule::Equality(value), 1, ANYWHERE),
        (1, factor, offset) => Ruled::some(dice, Rule::Affine(factor, offset), 1, SMALL),
        _ => {
            let (table, index) = ((0..5).map(|_| small(dice)).collect(), Values::some(dice, 0, 4, true));
            Ruled { rule: Rule::Lookup(table), domains: vec![index], places: vec![0] }
        }
    });
}

#[test]
fn reified_comparisons_are_arc_consistent() {
    check_cases(400, |dice| {
        let (relation, kind) = (RELATIONS[dice.below(6)], dice.below(4));
        let rule = if kind == 0 { Rule::Compare(relation) } else { Rule::CompareIf(relation, kind > 1) };
        Ruled::some(dice, rule, 2, ANYWHERE)
    });
}

#[test]
fn reified_sums_are_sound() {
    check_cases(300, |dice| {
        let (count, low, is_full) = (dice.below(4), small(dice), dice.below(3) > 0);
        let weights = (0..=count).map(|_| small(dice)).collect();
        let limits = [[i64::MIN, low, low][dice.below(3)], [low, low, low + 2, i64::MAX][dice.below(4)]];
        Ruled::some(dice, Rule::LinearIf(weights, limits, is_full), count, ANYWHERE)
    });
}

#[test]
fn element_is_arc_consistent() {
    check_cases(200, |dice| {
        let count = 2 + dice.below(4);
        Ruled::some(dice, Rule::Element, count, (&[-1, 0, 0], 3))
    });
}

#[test]
fn a_table_is_arc_consistent() {
    check_cases(200, |dice| {
        let (width, rows) = (1 + dice.below(3), dice.below(12));
        let cells = (0..width * rows).map(|_| small(dice).min(1)).collect();
        Ruled::some(dice, Rule::Table(cells), width, SMALL)
    });
}

#[test]
fn a_long_table_is_arc_consistent() {
    check_cases(12, |dice| {
        let cells = (0..4 * 200).map(|_| dice.below(5) as i64 - 2).collect();
        Ruled::some(dice, Rule::Table(cells), 4, (&[-2], 4))
    });
}

#[test]
fn long_reified_sums_are_sound() {
    check_cases(40, |dice| {
        let (low, is_full) = (small(dice), dice.below(3) > 0);
        let weights = (0..8).map(|_| small(dice)).collect();
        let limits = [[i64::MIN, low][dice.below(2)], [low, low + 2, i64::MAX][dice.below(3)]];
        Ruled::some(dice, Rule::LinearIf(weights, limits, is_full), 7, (&[-1, 0], 1))
    });
}

#[test]
fn extrema_are_bounds_consistent() {
    check_cases(300, |dice| {
        let (rule, count) =
            (if dice.below(2) == 0 { Rule::Minimum } else { Rule::Maximum }, 1 + dice.below(4));
        Ruled::some(dice, rule, count, ANYWHERE)
    });
}

#[test]
fn arithmetic_is_sound_for_any_numbers() {
    check_cases(600, |dice| {
        let rules = [(Rule::Absolute, 2), (Rule::Product, 3), (Rule::Quotient, 3), (Rule::Remainder, 3)];
        let (rule, count) = rules.into_iter().nth(dice.below(4)).unwrap();
        Ruled::some(dice, rule, count, (&[-7, -4, -3, -2, -1, 0, 2, i64::MIN, i64::MAX - 6], 6))
    });
}

#[test]
fn cumulative_is_sound() {
    check_cases(300, |dice| {
        let (tasks, origin) = (dice.below(5), [0, 0, 0, i64::MIN, i64::MAX - 4][dice.below(5)]);
        let amount = |dice: &mut Dice, most: usize| {
            let high = dice.below(most + 1).max(dice.below(most + 1)) as i64;
            Values::Between(high - i64::from(dice.below(6) == 0), high)
        };
        let mut domains = vec![amount(dice, 4)];
        for _ in 0..tasks {
            let has_holes = dice.below(4) == 0;
            domains.extend([Values::some(dice, origin, 4, has_holes), amount(dice, 3), amount(dice, 3)]);
        }
        Ruled { rule: Rule::Cumulative, places: (0..domains.len()).collect(), domains }
    });
}

/// No task is sure to run at any one time, so at first only their energy can show that they do not fit.
#[test]
fn cumulative_is_sound_on_short_tasks_that_crowd_their_windows() {
    check_cases(60, |dice| {
        let fixed = |value: usize| Values::Between(value as i64, value as i64);
        let capacity = 1 + dice.below(2);
        let mut domains = vec![fixed(capacity)];
        for _ in 0..4 + dice.below(2) {
            let (first, duration) = (dice.below(3) as i64, 1 + dice.below(2));
            let starts = Values::Between(first, first + 2 + dice.below(2) as i64);
            domains.extend([starts, fixed(duration), fixed(1 + dice.below(capacity))]);
        }
        Ruled { rule: Rule::Cumulative, places: (0..domains.len()).collect(), domains }
    });
}

fn bounds_at_root(mut solver: Solver, integer: Integer) -> Result<(i64, i64), Error> {
    solver.seal()?;
    assert_eq!(solver.propagate(Effort::Full)?, Outcome::Consistent);
    solver.bounds(integer)
}

#[test]
fn a_short_task_jumps_a_long_one_at_once() -> Result<(), Error> {
    let mut solver = solver();
    let [zero, one, long] = [0, 1, 1 << 50].map(|value| solver.integer(value, value).unwrap());
    let start = solver.integer(0, 1 << 60)?;
    solver.cumulative([[zero, long, one], [start, one, one]], one)?;
    assert_eq!(bounds_at_root(solver, start)?, (1 << 50, 1 << 60));
    Ok(())
}

#[test]
fn a_task_shrinks_to_the_room_that_is_left() -> Result<(), Error> {
    for (start, rival, expected) in [(2, 3, [(1, 3), (1, 3)]), (5, 2, [(1, 9), (1, 1)])] {
        let mut solver = solver();
        let [five, rival, three, start] =
            [5, rival, 3, start].map(|value| solver.integer(value, value).unwrap());
        let (duration, demand) = (solver.integer(1, 9)?, solver.integer(1, 9)?);
        solver.cumulative([[five, five, rival], [start, duration, demand]], three)?;
        solver.seal()?;
        solver.propagate(Effort::Full)?;
        assert_eq!([solver.bounds(duration)?, solver.bounds(demand)?], expected);
    }
    Ok(())
}

#[test]
fn tasks_with_more_energy_than_their_window_fail_at_once() -> Result<(), Error> {
    for (count, expected) in [(20, Outcome::Consistent), (21, Outcome::Infeasible)] {
        let mut solver = solver();
        let [one, two, three] = [1, 2, 3].map(|value| solver.integer(value, value).unwrap());
        let tasks = Vec::from_iter((0..count).map(|_| [solver.integer(0, 27).unwrap(), three, one]));
        solver.cumulative(tasks, two)?;
        solver.seal()?;
        assert_eq!(solver.propagate(Effort::Full)?, expected);
    }
    Ok(())
}

#[test]
fn a_product_narrows_its_factors() -> Result<(), Error> {
    let mut solver = solver();
    let [x, y, z] =
        [(i64::MIN, i64::MAX), (3, 7), (-20, 100)].map(|(min, max)| solver.integer(min, max).unwrap());
    solver.product(x, y, z)?;
    assert_eq!(bounds_at_root(solver, x)?, (-6, 33));
    Ok(())
}

#[test]
fn a_sum_decides_its_condition() -> Result<(), Error> {
    for (limits, expected) in [([0, 18], Some(true)), ([19, 30], Some(false)), ([5, 5], None)] {
        let mut solver = solver();
        let (condition, x) = (solver.boolean()?, solver.integer(0, 9)?);
        solver.linear_iff(condition, [], [(x, 2)], limits[0], limits[1])?;
        solver.seal()?;
        solver.propagate(Effort::Cheap)?;
        assert_eq!(solver.state(condition)?, expected);
    }
    Ok(())
}

#[test]
fn reified_cycles_of_wide_integers_end_at_once() -> Result<(), Error> {
    let mut solver = solver();
    let ([x, y, z], on) = ([(); 3].map(|()| solver.integer(0, 1 << 60).unwrap()), solver.boolean()?);
    solver.compare_if(on, x, Relation::Less, y)?;
    solver.linear_iff(!on, [], [(y, 1), (z, -1)], 1, i64::MAX)?;
    solver.maximum([z], x)?;
    solver.set_option("budget.work", 100_000)?;
    solver.seal()?;
    assert_eq!(solver.solve([Fact::from(on)])?, Outcome::Infeasible);
    Ok(())
}

#[test]
fn bad_arguments_are_refused_and_leave_nothing() -> Result<(), Error> {
    let mut solver = solver();
    let (wide, index) = (solver.integer(0, i64::MAX)?, solver.integer_with_values(&[0, 2])?);
    let (before, none) = (format!("{solver:?}"), Integer::from_index(9));
    for (result, kind) in [
        (solver.affine(wide, 2, 0).map(drop), ErrorKind::TooLarge),
        (solver.affine(index, 1 << 62, 0).map(drop), ErrorKind::TooLarge),
        (solver.table([], &[]), ErrorKind::BadArgument),
        (solver.table([wide, index], &[1, 2, 3]), ErrorKind::BadArgument),
        (solver.table([wide, none], &[1, 2]), ErrorKind::BadHandle),
        (solver.equality(none, 0).map(drop), ErrorKind::BadHandle),
        (solver.cumulative([[none, wide, wide]], wide), ErrorKind::BadHandle),
        (solver.minimum([none], wide), ErrorKind::BadHandle),
    ] {
        assert_eq!(result.map_err(|error| error.kind()), Err(kind));
    }
    assert_eq!(format!("{solver:?}"), before);
    Ok(())
}

#[test]
fn an_integer_without_limits_is_tried_near_0() -> Result<(), Error> {
    let mut solver = solver();
    let integers = [(); 3].map(|()| solver.integer(i64::MIN, i64::MAX).unwrap());
    solver.clause([Fact::AtMost(integers[1], -7)])?;
    solver.clause([Fact::AtLeast(integers[2], 7)])?;
    solver.seal()?;
    assert_eq!(solver.solve([])?, Outcome::Feasible);
    assert_eq!(integers.map(|integer| solver.value(integer)), [0, -7, 7].map(Ok));
    Ok(())
}
