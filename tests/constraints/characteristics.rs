//! The characteristics of a graph, tied to integers, against their definitions.

use std::collections::BTreeSet;

use Characteristic::{Arcs, Components, Nodes, Sinks, Sources, StrongComponents};
use proptest::prelude::*;
use secateur::{Characteristic, Error, Relation, Solver};

use crate::domains::{RELATIONS, Values, relates};
use crate::graphs::{Plain, graphs};
use crate::harness::{Case, Dice, Variables, check, check_deeply, check_one};

/// The first three need no direction.
pub const ALL: [Characteristic; 6] = [Arcs, Nodes, Components, StrongComponents, Sinks, Sources];

pub fn allowed(graph: &Plain) -> &'static [Characteristic] {
    &ALL[..if graph.directed { 6 } else { 3 }]
}

/// A characteristic, and its relation to the integer at some place.
type Tie = (Characteristic, Relation, usize);

/// Characteristics that are tied to integers. One without holes that equals a characteristic is derived, and any other
/// is free.
#[derive(Debug)]
struct Tied {
    graph: Plain,
    integers: Vec<Values>,
    ties: Vec<Tie>,
}

impl Tied {
    /// The integers lie around the counts of some subgraph.
    fn new(mut graph: Plain, dice: &mut Dice, ties: Vec<Tie>) -> Self {
        if dice.below(2) == 0 {
            let (directed, mut seen) = (graph.directed, BTreeSet::new());
            graph.arcs.retain(|&(a, b)| seen.insert(if directed || a < b { (a, b) } else { (b, a) }));
        }
        let target = graph.chosen(&Vec::from_iter(graph.arcs.iter().map(|_| dice.below(2) as i64)));
        let (counts, mut tied) = (target.characteristics(), Self { graph, integers: Vec::new(), ties });
        for place in 0..=tied.ties.iter().map(|tie| tie.2).max().unwrap() {
            let &(characteristic, relation, _) = tied.ties.iter().find(|tie| tie.2 == place).unwrap();
            let count = counts[characteristic as usize];
            let near = (count - 1..=count + 1).filter(|&value| relates(count, relation, value));
            let value = near.min_by_key(|value| value.abs_diff(count)).unwrap();
            let (is_equal, is_crowded) = (tied.equal(place).is_some(), tied.ties.len() > 2);
            tied.integers.push(match dice.below(6) {
                _ if is_crowded && !is_equal => Values::Between(value, value),
                0..2 if is_equal => Values::Between(i64::MIN, i64::MAX),
                0 => Values::Between(value, value),
                1 | 2 if !is_crowded || place == 0 => {
                    Values::Among(vec![value, value + [-2, 2][dice.below(2)]])
                }
                3 if !is_crowded => Values::some(dice, value - 1, 3, true),
                _ => Values::Between(value - dice.below(2) as i64, value + dice.below(2) as i64),
            });
        }
        tied
    }

    fn equal(&self, place: usize) -> Option<Characteristic> {
        self.ties.iter().find(|tie| (tie.1, tie.2) == (Relation::Equal, place)).map(|tie| tie.0)
    }

    fn derived(&self, place: usize) -> Option<Characteristic> {
        self.equal(place).filter(|_| matches!(self.integers[place], Values::Between(..)))
    }
}

impl Case for Tied {
    fn post(&self, solver: &mut Solver) -> Result<Variables, Error> {
        let graph = self.graph.post(solver)?;
        let integers =
            self.integers.iter().map(|values| values.post(solver)).collect::<Result<Vec<_>, _>>()?;
        for &(characteristic, relation, place) in &self.ties {
            solver.characteristic(graph, characteristic, relation, integers[place])?;
        }
        let (mut free, mut derived) =
            (self.graph.arc_variables(solver, graph), self.graph.node_variables(solver, graph));
        for (place, &integer) in integers.iter().enumerate() {
            if self.derived(place).is_some() { &mut derived } else { &mut free }.push(integer.into());
        }
        Ok(Variables { free, derived })
    }

    fn holds(&self, free: &[i64]) -> Option<Vec<i64>> {
        let chosen = self.graph.chosen(free);
        let (counts, mut derived) = (chosen.characteristics(), chosen.ends());
        let (mut rest, mut values) = (free[self.graph.arcs.len()..].iter(), Vec::new());
        for (place, domain) in self.integers.iter().enumerate() {
            let count = self.derived(place).map(|characteristic| counts[characteristic as usize]);
            derived.extend(count);
            values.push(count.or_else(|| rest.next().copied()).filter(|&value| domain.contains(value))?);
        }
        let mut ties = self.ties.iter();
        ties.all(|&(count, relation, place)| relates(counts[count as usize], relation, values[place]))
            .then_some(derived)
    }

    fn is_exact(&self) -> bool {
        false
    }
}

fn some_relation(dice: &mut Dice) -> Relation {
    RELATIONS[dice.below(9).saturating_sub(3)]
}

/// Three graphs in four are directed.
fn check_ties(count: u32, ties: fn(&mut Dice, &[Characteristic]) -> Vec<Tie>) {
    let cases = (graphs(5, 6, 2), any::<u64>()).prop_map(move |(mut graph, seed)| {
        let dice = &mut Dice(seed);
        graph.directed |= dice.below(2) == 0;
        let ties = ties(dice, allowed(&graph));
        Tied::new(graph, dice, ties)
    });
    check(count, cases);
}

#[test]
fn each_characteristic_keeps_each_relation() {
    check_ties(400, |dice, all| vec![(all[dice.below(all.len())], RELATIONS[dice.below(6)], 0)]);
}

/// The two may be the same, and may share their integer.
#[test]
fn two_characteristics_hold_together() {
    check_ties(400, |dice, all| {
        [0, dice.below(3).min(1)].map(|place| (all[dice.below(all.len())], some_relation(dice), place)).into()
    });
}

#[test]
fn all_characteristics_hold_together() {
    check_ties(200, |dice, all| {
        let mut ties =
            Vec::from_iter(all.iter().zip(0..).map(|(&it, place)| (it, some_relation(dice), place)));
        dice.shuffle(&mut ties);
        ties
    });
}

/// On a sparse graph, chosen nodes lie apart and each needs a neighbour of its own.
#[test]
fn the_neighbours_that_nodes_need_are_explained() {
    let fallbacks = check_deeply(40, |dice| {
        let characteristic = [Nodes, Nodes, StrongComponents, Arcs, Components][dice.below(5)];
        let graph = Plain::chorded(dice, true, 6, 3);
        let (integers, ties) = (vec![Values::Between(0, 9)], vec![(characteristic, Relation::Equal, 0)]);
        (Tied { graph, integers, ties }, vec![Vec::new()])
    });
    assert_eq!(fallbacks, 0);
}

#[test]
fn integers_at_the_ends_of_the_range_can_be_counts() {
    for (min, max, solutions) in
        [(i64::MIN, i64::MAX, 8), (i64::MAX - 1, i64::MAX, 0), (i64::MIN, i64::MIN + 1, 0)]
    {
        for (characteristic, seed) in ALL.into_iter().flat_map(|it| (0..20).map(move |seed| (it, seed))) {
            let (integers, ties) =
                (vec![Values::Between(min, max)], vec![(characteristic, Relation::Equal, 0)]);
            assert_eq!(
                check_one(&Tied { graph: Plain::from_successors("12 1"), integers, ties }, seed),
                solutions
            );
        }
    }
}
