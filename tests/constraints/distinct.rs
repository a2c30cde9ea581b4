//! `alldifferent` and `cardinality` against enumeration, and in puzzles.

use proptest::collection::{btree_map, btree_set, vec};
use proptest::prelude::*;
use secateur::{Consistency, Direction, Effort, Error, Fact, Integer, Outcome, Solver};

use crate::domains::Values;
use crate::harness::{Case, Dice, Variables, check, check_one, seeds, solution_count, solver};

fn ranges() -> impl Strategy<Value = Values> + Clone {
    (-1..4i64, 0..4i64).prop_map(|(min, more)| Values::Between(min, (min + more).min(4)))
}

fn holes(end: i64) -> impl Strategy<Value = Values> + Clone {
    btree_set(-1..end, 1..4).prop_map(|values| Values::Among(values.into_iter().collect()))
}

#[derive(Clone, Debug)]
enum Rule {
    Different(Consistency),
    Counted(Vec<(i64, Values)>),
}

impl Rule {
    /// Returns the counts.
    fn post(&self, solver: &mut Solver, integers: Vec<Integer>) -> Result<Vec<Integer>, Error> {
        match self {
            Self::Different(consistency) => solver.alldifferent(integers, *consistency).map(|()| Vec::new()),
            Self::Counted(rows) => {
                let counts =
                    rows.iter().map(|(_, count)| count.post(solver)).collect::<Result<Vec<_>, _>>()?;
                solver
                    .cardinality(integers, rows.iter().map(|row| row.0).zip(counts.clone()))
                    .map(|()| counts)
            }
        }
    }

    fn holds(&self, values: &[i64]) -> Option<Vec<i64>> {
        let times = |value: i64| values.iter().filter(|&&other| other == value).count() as i64;
        match self {
            Self::Different(_) => values.iter().all(|&value| times(value) == 1).then(Vec::new),
            Self::Counted(rows) => rows
                .iter()
                .map(|(value, count)| Some(times(*value)).filter(|&times| count.contains(times)))
                .collect(),
        }
    }

    /// Whether it is arc consistent in all its variables, which open counts are not.
    fn is_exact(&self) -> bool {
        match self {
            Self::Different(consistency) => *consistency == Consistency::Domain,
            Self::Counted(rows) => {
                rows.iter().all(|(_, count)| matches!(count, Values::Between(min, max) if min == max))
            }
        }
    }
}

/// The values go beyond those of the integers.
fn counted(count: impl Strategy<Value = Values> + Clone + 'static) -> impl Strategy<Value = Rule> + Clone {
    btree_map(-1..4i64, count, 0..4).prop_map(|rows| Rule::Counted(rows.into_iter().rev().collect()))
}

fn fixed_counts() -> impl Strategy<Value = Rule> + Clone {
    counted((0..5i64).prop_map(|count| Values::Between((count + 1) / 2, (count + 1) / 2)))
}

fn open_counts() -> impl Strategy<Value = Rule> + Clone {
    counted(prop_oneof![
        (-1..2i64, 0..4i64).prop_map(|(min, more)| Values::Between(min, min + more)),
        holes(4)
    ])
}

#[derive(Debug)]
struct Listed {
    domains: Vec<Values>,
    /// Whether the first integer is listed again.
    repeats: bool,
    rule: Rule,
}

impl Listed {
    fn list<T: Copy>(&self, items: &[T]) -> Vec<T> {
        items.iter().chain(items.first().filter(|_| self.repeats)).copied().collect()
    }
}

impl Case for Listed {
    fn post(&self, solver: &mut Solver) -> Result<Variables, Error> {
        let integers =
            self.domains.iter().map(|domain| domain.post(solver)).collect::<Result<Vec<_>, _>>()?;
        let counts = self.rule.post(solver, self.list(&integers))?;
        let [free, derived] = [integers, counts].map(|list| list.into_iter().map(Into::into).collect());
        Ok(Variables { free, derived })
    }

    fn holds(&self, free: &[i64]) -> Option<Vec<i64>> {
        self.domains.iter().zip(free).all(|(domain, &value)| domain.contains(value)).then_some(())?;
        self.rule.holds(&self.list(free))
    }

    fn is_exact(&self) -> bool {
        match self.rule {
            Rule::Different(_) if self.domains.iter().all(|domain| matches!(domain, Values::Between(..))) => {
                true
            }
            Rule::Different(_) => self.repeats || self.rule.is_exact(),
            Rule::Counted(_) => !self.repeats && self.rule.is_exact(),
        }
    }
}

fn lists(
    domain: impl Strategy<Value = Values> + 'static,
    rule: impl Strategy<Value = Rule> + 'static,
) -> impl Strategy<Value = Listed> {
    (vec(domain, 0..6), 0..10, rule).prop_map(|(domains, kind, rule)| Listed {
        domains,
        repeats: kind == 0,
        rule,
    })
}

#[test]
fn alldifferent_is_bounds_consistent_on_ranges_and_sound_on_holes() {
    check(250, lists(ranges(), Just(Rule::Different(Consistency::Bounds))));
    check(150, lists(prop_oneof![ranges(), holes(5)], Just(Rule::Different(Consistency::Bounds))));
}

#[test]
fn alldifferent_on_domains_is_arc_consistent() {
    check(250, lists(holes(5), Just(Rule::Different(Consistency::Domain))));
}

/// With no value to spare and few choices each, Hall sets arise below the root and need their reasons.
#[test]
fn a_tight_alldifferent_explains_its_hall_sets() {
    let domain = btree_set(0..6i64, 3).prop_map(|values| Values::Among(values.into_iter().collect()));
    let rule = Rule::Different(Consistency::Domain);
    check(30, vec(domain, 6).prop_map(move |domains| Listed { domains, repeats: false, rule: rule.clone() }));
}

#[test]
fn cardinality_is_arc_consistent_with_fixed_counts_and_sound_with_any() {
    check(250, lists(holes(3), fixed_counts()));
    check(250, lists(holes(3), open_counts()));
}

/// A rule on the successors of all nodes. Unless nodes are optional, all are chosen.
#[derive(Debug)]
struct Successors {
    heads: Vec<Vec<u32>>,
    is_optional: bool,
    rule: Rule,
}

impl Case for Successors {
    fn post(&self, solver: &mut Solver) -> Result<Variables, Error> {
        let arcs =
            (0..).zip(&self.heads).flat_map(|(tail, heads)| heads.iter().map(move |&head| (tail, head)));
        let ((tails, heads), nodes): ((Vec<u32>, Vec<u32>), _) = (arcs.unzip(), self.heads.len() as u32);
        let graph = solver.graph(Direction::Directed, nodes, &tails, &heads)?;
        let (mut free, mut integers) = (Vec::new(), Vec::new());
        for node in 0..nodes {
            if self.is_optional {
                free.push(solver.node(graph, node)?.into());
                integers.push(solver.successor_or_self(graph, node)?);
            } else {
                solver.clause([solver.node(graph, node)?.into()])?;
                integers.push(solver.successor(graph, node)?);
            }
        }
        (0..tails.len() as u32).for_each(|arc| free.push(solver.arc(graph, arc).unwrap().into()));
        let counts = self.rule.post(solver, integers.clone())?;
        Ok(Variables { free, derived: integers.into_iter().chain(counts).map(Into::into).collect() })
    }

    fn holds(&self, free: &[i64]) -> Option<Vec<i64>> {
        let (nodes, arcs) = free.split_at(if self.is_optional { self.heads.len() } else { 0 });
        let (is_chosen, mut arcs) = (|node: u32| nodes.get(node as usize) != Some(&0), arcs.iter());
        let successor = |(node, heads): (u32, &Vec<u32>)| match Vec::from_iter(
            heads.iter().filter(|_| arcs.next() == Some(&1)),
        )[..]
        {
            [] if !is_chosen(node) => Some(node.into()),
            [&head] if is_chosen(node) && is_chosen(head) => Some(head.into()),
            _ => None,
        };
        let values: Vec<i64> = (0..).zip(&self.heads).map(successor).collect::<Option<_>>()?;
        self.rule.holds(&values).map(|counts| [values, counts].concat())
    }

    fn is_exact(&self) -> bool {
        !self.is_optional && self.rule.is_exact()
    }
}

#[test]
fn successors_with_parallel_arcs_are_arc_consistent() {
    let rules = prop_oneof![Just(Rule::Different(Consistency::Domain)), fixed_counts(), open_counts()];
    let cases = (vec(vec(0..3u32, 1..4), 3), 0..4, rules);
    check(250, cases.prop_map(|(heads, kind, rule)| Successors { heads, is_optional: kind == 0, rule }));
}

#[test]
fn a_successor_without_arcs_is_no_misuse_but_has_no_solution() {
    for rule in [Rule::Different(Consistency::Domain), Rule::Counted(vec![(0, Values::Between(0, 2))])] {
        for heads in [vec![vec![0, 1], vec![]], vec![vec![]]] {
            assert_eq!(check_one(&Successors { heads, is_optional: false, rule: rule.clone() }, 1), 0);
        }
    }
}

#[test]
fn cardinality_is_arc_consistent_with_the_bounds_of_open_counts() {
    const VALUES: usize = 4;
    let mut fixpoints = 0;
    for seed in seeds(400) {
        let (mut dice, mut solver) = (Dice(seed), solver());
        let integers =
            [0; 5].map(|_| solver.integer_with_values(&[0; 4].map(|_| dice.below(VALUES) as i64)).unwrap());
        // The last value has no count.
        let counts = [0; VALUES - 1]
            .map(|_| solver.integer_with_values(&[0; 3].map(|_| dice.below(4) as i64)).unwrap());
        solver.cardinality(integers, (0..).zip(counts)).unwrap();
        solver.seal().unwrap();
        for _ in 0..4 {
            if solver.propagate(Effort::Full) == Ok(Outcome::Infeasible) {
                break;
            }
            let state = |integer, value| {
                solver.equals(integer, value).map_or(Some(false), |is| solver.state(is).unwrap())
            };
            let states = integers.map(|integer| [0, 1, 2, 3].map(|value| state(integer, value)));
            let limits = counts.map(|count| solver.bounds(count).unwrap());
            let mut supported = [[false; VALUES]; 5];
            for code in 0..VALUES.pow(5) {
                let values = [0, 1, 2, 3, 4].map(|place| code / VALUES.pow(place) % VALUES);
                let fits = |(value, &(min, max)): (usize, &(i64, i64))| {
                    (min..=max).contains(&(values.iter().filter(|&&other| other == value).count() as i64))
                };
                if states.iter().zip(values).all(|(row, value)| row[value] != Some(false))
                    && limits.iter().enumerate().all(fits)
                {
                    supported.iter_mut().zip(values).for_each(|(row, value)| row[value] = true);
                }
            }
            assert_eq!(states.map(|row| row.map(|state| state != Some(false))), supported, "seed {seed}");
            for (value, (min, max)) in limits.into_iter().enumerate() {
                let with = |state| states.iter().filter(|row| row[value] == state).count() as i64;
                assert!(with(Some(true)) <= min && max <= with(Some(true)) + with(None), "seed {seed}");
            }
            fixpoints += 1;
            let (integer, value) =
                ([integers[dice.below(5)], counts[dice.below(3)]][dice.below(2)], dice.below(2) as i64);
            solver
                .assign(
                    [[Fact::AtLeast(integer, value + 1), Fact::AtMost(integer, value + 1)][dice.below(2)]],
                )
                .unwrap();
        }
    }
    assert!(fixpoints > 300, "{fixpoints}");
}

#[test]
fn an_integer_may_count_its_own_list() {
    let mut solver = solver();
    let series = [0; 7].map(|_| solver.integer_with_values(&[0, 1, 2, 3, 4, 5, 6]).unwrap());
    solver.cardinality(series, (0..).zip(series)).unwrap();
    solver.seal().unwrap();
    assert_eq!(solver.solve([]), Ok(Outcome::Feasible));
    assert_eq!(series.map(|integer| solver.value(integer).unwrap()), [3, 2, 1, 1, 0, 0, 0]);
    assert_eq!(solver.next_solution(), Ok(Outcome::Infeasible));
}

/// The three ways to say that so many integers take each of the values from 1 once.
fn permutations(side: i64) -> [Rule; 3] {
    let once = Rule::Counted((1..=side).map(|value| (value, Values::Between(1, 1))).collect());
    [Rule::Different(Consistency::Bounds), Rule::Different(Consistency::Domain), once]
}

/// A square of cells, with the rule on each group that one of `groups` gives the same number.
fn square(side: usize, rule: &Rule, groups: &[&dyn Fn(usize) -> usize]) -> (Solver<'static>, Vec<Integer>) {
    let (mut solver, values) = (solver(), Vec::from_iter(1..=side as i64));
    let cells = Vec::from_iter((0..side * side).map(|_| solver.integer_with_values(&values).unwrap()));
    for (group_of, group) in groups.iter().flat_map(|group_of| (0..side).map(move |group| (group_of, group)))
    {
        let members = (0..side * side).filter(|&cell| group_of(cell) == group).map(|cell| cells[cell]);
        rule.post(&mut solver, members.collect()).unwrap();
    }
    solver.seal().unwrap();
    (solver, cells)
}

#[test]
fn there_are_576_latin_squares_of_order_4() {
    for rule in permutations(4) {
        let (mut solver, _) = square(4, &rule, &[&|cell| cell / 4, &|cell| cell % 4]);
        assert_eq!(solution_count(&mut solver), 576);
    }
}

#[test]
fn a_hard_sudoku_has_one_solution() {
    let given = "8..........36......7..9.2...5...7.......457.....1...3...1....68..85...1..9....4..";
    let solved = "812753649943682175675491283154237896369845721287169534521974368438526917796318452";
    for rule in permutations(9) {
        let (mut solver, cells) =
            square(9, &rule, &[&|cell| cell / 9, &|cell| cell % 9, &|cell| cell / 27 * 3 + cell % 9 / 3]);
        let clue = |(&cell, digit): (&Integer, char)| {
            Some(solver.equals(cell, digit.to_digit(10)?.into()).unwrap().into())
        };
        let clues: Vec<Fact> = cells.iter().zip(given.chars()).filter_map(clue).collect();
        solver.set_option("budget.failures", 30_000).unwrap();
        assert_eq!(solver.solve(clues), Ok(Outcome::Feasible));
        assert_eq!(
            String::from_iter(cells.iter().map(|&cell| solver.value(cell).unwrap().to_string())),
            solved
        );
        assert_eq!(solver.next_solution(), Ok(Outcome::Infeasible));
    }
}
