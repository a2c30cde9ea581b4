//! Generated graphs, and arcs that follow from other variables.

use proptest::prelude::*;
use secateur::{Characteristic, Effort, Error, ErrorKind, Fact, Generator, Outcome, Relation, Solver};

use crate::characteristics::ALL;
use crate::domains::{RELATIONS, Values, relates};
use crate::graphs::{Plain, graphs};
use crate::harness::{Case, Dice, Variable, Variables, check, seeds, solver};

fn generators(nodes: u32) -> Vec<Generator> {
    let plain = [Generator::Clique, Generator::Pairs, Generator::Path, Generator::PathWithLoops];
    plain.into_iter().chain((0..=nodes).map(Generator::Product)).collect()
}

fn generated(generator: Generator, nodes: u32) -> Plain {
    let has = |&(tail, head): &(u32, u32)| match generator {
        Generator::Clique => true,
        Generator::Pairs => tail < head,
        Generator::Path => tail + 1 == head,
        Generator::PathWithLoops => tail + 1 == head || tail == head,
        Generator::Product(first) => tail < first && first <= head,
        _ => unreachable!(),
    };
    let mut graph = Plain::with_all_pairs(true, nodes, 1);
    graph.arcs.retain(has);
    graph
}

/// The start of four values in a row: near 0, or at either end of the range.
fn some_low(dice: &mut Dice) -> i64 {
    [-1, -1, i64::MIN, i64::MAX - 3][dice.below(4)]
}

/// `compare_ends`. Without characteristics all nodes are chosen.
#[derive(Debug)]
pub struct Compared {
    pub graph: Plain,
    pub generator: Option<Generator>,
    pub integers: Vec<Values>,
    /// The place of each node's integer.
    pub places: Vec<usize>,
    pub relation: Relation,
    pub characteristics: Vec<Characteristic>,
    pub is_exact: bool,
}

impl Compared {
    pub fn some(dice: &mut Dice, generator: Generator, nodes: u32) -> Self {
        Self { generator: Some(generator), ..Self::on(dice, generated(generator, nodes)) }
    }

    fn on(dice: &mut Dice, graph: Plain) -> Self {
        let (nodes, low, repeats) = (graph.nodes as usize, some_low(dice), dice.below(3) == 0);
        let integers = Vec::from_iter((0..nodes).map(|_| {
            let (low, has_holes) =
                (if dice.below(8) == 0 { some_low(dice) } else { low }, dice.below(2) == 0);
            Values::some(dice, low, 3, has_holes)
        }));
        let places = (0..nodes).map(|node| if repeats { dice.below(nodes) } else { node }).collect();
        let (relation, characteristics) = (RELATIONS[dice.below(6)], Vec::new());
        Self { graph, generator: None, integers, places, relation, characteristics, is_exact: false }
    }
}

impl Case for Compared {
    fn post(&self, solver: &mut Solver) -> Result<Variables, Error> {
        let graph = match self.generator {
            Some(generator) => solver.generate(generator, self.graph.nodes)?,
            None => self.graph.post(solver)?,
        };
        let integers =
            self.integers.iter().map(|values| values.post(solver)).collect::<Result<Vec<_>, _>>()?;
        solver.compare_ends(graph, self.places.iter().map(|&place| integers[place]), self.relation)?;
        let mut derived = self.graph.arc_variables(solver, graph);
        for node in (0..self.graph.nodes).filter(|_| self.characteristics.is_empty()) {
            solver.clause([solver.node(graph, node)?.into()])?;
        }
        for &characteristic in &self.characteristics {
            let count = solver.integer(0, 16)?;
            solver.characteristic(graph, characteristic, Relation::Equal, count)?;
            derived.push(count.into());
        }
        Ok(Variables { free: integers.into_iter().map(Variable::from).collect(), derived })
    }

    fn holds(&self, free: &[i64]) -> Option<Vec<i64>> {
        self.integers.iter().zip(free).all(|(values, &value)| values.contains(value)).then_some(())?;
        let of = |node: u32| free[self.places[node as usize]];
        let arcs = self.graph.arcs.iter().map(|&(tail, head)| relates(of(tail), self.relation, of(head)));
        let mut derived = Vec::from_iter(arcs.map(i64::from));
        let counts = self.graph.chosen(&derived).characteristics();
        derived.extend(self.characteristics.iter().map(|&characteristic| counts[characteristic as usize]));
        Some(derived)
    }

    fn is_exact(&self) -> bool {
        self.is_exact
    }
}

#[test]
fn generators_number_their_arcs_by_tail_and_then_by_head() {
    for (nodes, generator) in
        (0..6).flat_map(|nodes| generators(nodes).into_iter().map(move |it| (nodes, it)))
    {
        let mut solver = solver();
        let graph = solver.generate(generator, nodes).unwrap();
        assert_eq!(solver.node_count(graph), Ok(nodes));
        let count = solver.arc_count(graph).unwrap();
        let arcs = Vec::from_iter((0..count).map(|arc| solver.arc_ends(graph, arc).unwrap().into()));
        assert_eq!(generated(generator, nodes).arcs, arcs, "{generator:?} on {nodes} nodes");
        assert_eq!(solver.arc_ends(graph, count).map_err(|error| error.kind()), Err(ErrorKind::BadHandle));
    }
}

#[test]
fn compared_ends_are_sound_on_each_generator() {
    let cases = any::<u64>().prop_map(|seed| {
        let dice = &mut Dice(seed);
        let nodes = dice.below(5).max(dice.below(5)) as u32;
        let generator = generators(nodes)[dice.below(5 + nodes as usize)];
        let mut case = Compared::some(dice, generator, nodes);
        let is_measured = dice.below(2) == 0;
        case.characteristics = ALL.into_iter().filter(|_| is_measured && dice.below(3) == 0).collect();
        case
    });
    check(300, cases);
}

#[test]
fn compared_ends_are_sound_on_any_graph() {
    check(
        150,
        (graphs(4, 6, 1), any::<u64>()).prop_map(|(graph, seed)| Compared::on(&mut Dice(seed), graph)),
    );
}

/// Consistent arcs make a consistent path, unless an integer lacks the holes that its neighbours leave.
#[test]
fn each_arc_is_consistent_with_its_integers() {
    let cases = any::<u64>().prop_map(|seed| {
        let dice = &mut Dice(seed);
        let (generator, nodes) =
            ([Generator::Path, Generator::PathWithLoops][dice.below(2)], 2 + dice.below(2));
        let mut case = Compared::some(dice, generator, nodes as u32);
        if nodes > 2 {
            let low = some_low(dice);
            (case.places, case.integers[1]) = (vec![0, 1, 2], Values::some(dice, low, 3, true));
        }
        Compared { is_exact: true, ..case }
    });
    check(500, cases);
}

#[test]
fn values_far_apart_are_compared_exactly() {
    const VALUES: [i64; 6] = [i64::MIN, i64::MIN + 1, -1, 0, i64::MAX - 1, i64::MAX];
    for seed in seeds(300) {
        let (dice, mut solver) = (&mut Dice(seed), solver());
        let (relation, is_chosen) = (RELATIONS[dice.below(6)], dice.below(2) == 0);
        let domains = [0; 2].map(|_| Vec::from_iter((0..1 + dice.below(4)).map(|_| VALUES[dice.below(6)])));
        let integers = domains.each_ref().map(|values| solver.integer_with_values(values).unwrap());
        let graph = solver.generate(Generator::Path, 2).unwrap();
        solver.compare_ends(graph, integers, relation).unwrap();
        let arc = solver.arc(graph, 0).unwrap();
        solver.clause([if is_chosen { arc } else { !arc }.into()]).unwrap();
        solver.seal().unwrap();
        let pairs = domains[0].iter().flat_map(|&left| domains[1].iter().map(move |&right| [left, right]));
        let pairs =
            Vec::from_iter(pairs.filter(|&[left, right]| relates(left, relation, right) == is_chosen));
        assert_eq!(
            solver.propagate(Effort::Cheap) == Ok(Outcome::Infeasible),
            pairs.is_empty(),
            "seed {seed}"
        );
        for side in (0..2).filter(|_| !pairs.is_empty()) {
            for &value in &domains[side] {
                let state = solver.state(solver.equals(integers[side], value).unwrap()).unwrap();
                assert_eq!(state != Some(false), pairs.iter().any(|pair| pair[side] == value), "seed {seed}");
            }
        }
    }
}

#[test]
fn integers_of_the_whole_range_lose_only_their_ends() {
    let (whole, low, high) = ((i64::MIN, i64::MAX), (i64::MIN, i64::MAX - 1), (i64::MIN + 1, i64::MAX));
    let when_chosen = [[whole; 2], [whole; 2], [whole; 2], [whole; 2], [low, high], [high, low]];
    for (relation, expected) in RELATIONS.into_iter().zip(when_chosen) {
        let mut solver = solver();
        let integers = [0; 2].map(|_| solver.integer(i64::MIN, i64::MAX).unwrap());
        let graph = solver.generate(Generator::Path, 2).unwrap();
        solver.compare_ends(graph, integers, relation).unwrap();
        solver.clause([solver.arc(graph, 0).unwrap().into()]).unwrap();
        solver.seal().unwrap();
        assert_eq!(solver.propagate(Effort::Full), Ok(Outcome::Consistent));
        assert_eq!(integers.map(|integer| solver.bounds(integer).unwrap()), expected, "{relation:?}");
        assert_eq!(solver.solve([]), Ok(Outcome::Feasible));
        let [left, right] = integers.map(|integer| solver.value(integer).unwrap());
        assert!(relates(left, relation, right), "{left} {relation:?} {right}");
    }
}

/// The successors of the first two nodes of a graph are compared. Parallel arcs give a value several literals.
#[derive(Debug)]
struct Successors(Plain, Relation);

impl Case for Successors {
    fn post(&self, solver: &mut Solver) -> Result<Variables, Error> {
        let (graph, pair) = (self.0.post(solver)?, solver.generate(Generator::Path, 2)?);
        let successors = [solver.successor(graph, 0)?, solver.successor(graph, 1)?];
        solver.compare_ends(pair, successors, self.1)?;
        for (graph, node) in (0..self.0.nodes).map(|node| (graph, node)).chain([(pair, 0), (pair, 1)]) {
            solver.clause([solver.node(graph, node)?.into()])?;
        }
        Ok(Variables {
            free: self.0.arc_variables(solver, graph),
            derived: vec![solver.arc(pair, 0)?.into()],
        })
    }

    fn holds(&self, free: &[i64]) -> Option<Vec<i64>> {
        let [(0, left), (1, right)] = self.0.chosen(free).arcs[..] else { return None };
        Some(vec![relates(left.into(), self.1, right.into()).into()])
    }

    fn is_exact(&self) -> bool {
        true
    }
}

#[test]
fn successors_are_compared_by_their_arcs() {
    let cases =
        (proptest::collection::vec(0..3u32, 7), 1..7, 0..6usize).prop_map(|(heads, first, relation)| {
            let arcs = (0..).zip(heads).map(|(arc, head)| (u32::from(arc >= first), head)).collect();
            Successors(Plain { directed: true, nodes: 3, arcs }, RELATIONS[relation])
        });
    check(150, cases);
}

/// Each arc of a path has a condition on a Boolean and two integers, and the chosen arcs are counted.
#[derive(Debug)]
struct Conditions {
    low: i64,
    /// Each fact is a variable's place, whether it is a lower bound, and the bound.
    arcs: Vec<Vec<(usize, bool, i64)>>,
}

impl Case for Conditions {
    fn post(&self, solver: &mut Solver) -> Result<Variables, Error> {
        let (flag, low) = (solver.boolean()?, self.low);
        let integers = [solver.integer(low, low + 3)?, solver.integer_with_values(&[low, low + 1, low + 3])?];
        let graph = solver.generate(Generator::Path, self.arcs.len() as u32 + 1)?;
        for (arc, facts) in (0..).zip(&self.arcs) {
            let facts = facts.iter().map(|&(place, is_lower, bound)| match (integers.get(place), is_lower) {
                (Some(&integer), true) => Fact::AtLeast(integer, bound),
                (Some(&integer), false) => Fact::AtMost(integer, bound),
                (None, _) => if is_lower { flag } else { !flag }.into(),
            });
            solver.condition(graph, arc, facts)?;
        }
        let count = solver.integer(0, 3)?;
        solver.characteristic(graph, Characteristic::Arcs, Relation::Equal, count)?;
        let arcs = (0..self.arcs.len() as u32).map(|arc| solver.arc(graph, arc).unwrap().into());
        let free = vec![integers[0].into(), integers[1].into(), flag.into()];
        Ok(Variables { free, derived: arcs.chain([count.into()]).collect() })
    }

    fn holds(&self, free: &[i64]) -> Option<Vec<i64>> {
        let holds = |&(place, is_lower, bound): &(usize, bool, i64)| match is_lower {
            _ if place == 2 => free[place] == i64::from(is_lower),
            true => free[place] >= bound,
            false => free[place] <= bound,
        };
        let mut derived = Vec::from_iter(self.arcs.iter().map(|facts| i64::from(facts.iter().all(holds))));
        derived.push(derived.iter().sum());
        (free[1] != self.low + 2).then_some(derived)
    }

    fn is_exact(&self) -> bool {
        false
    }
}

#[test]
fn an_arc_is_chosen_exactly_when_its_condition_holds() {
    let cases = any::<u64>().prop_map(|seed| {
        let dice = &mut Dice(seed);
        let low = some_low(dice);
        let arcs = (0..1 + dice.below(3)).map(|_| {
            let facts = (0..dice.below(4))
                .map(|_| (dice.below(3), dice.below(2) == 0, low.saturating_add(dice.below(6) as i64 - 1)));
            facts.collect()
        });
        Conditions { low, arcs: arcs.collect() }
    });
    check(150, cases);
}
