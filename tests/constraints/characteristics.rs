//! The characteristics of a graph: their definitions, their bounds, the rules at a tight bound, and the invariants.

use std::collections::BTreeSet;
use std::mem::MaybeUninit;

use Characteristic::{Arcs, Components, Nodes, Sinks, Sources, StrongComponents};
use proptest::prelude::*;
use secateur::{
    Characteristic, Effort, Error, Fact, Generator, Integer, Literal, Outcome, Relation, Solver,
    characteristic_bounds,
};

use crate::comparisons::{RELATIONS, Values, generated, relates};
use crate::graphs::{Plain, graphs};
use crate::harness::{Case, Dice, Variables, check, check_deeply, check_one, seeds, solver};

/// The first three need no direction.
pub const ALL: [Characteristic; 6] = [Arcs, Nodes, Components, StrongComponents, Sinks, Sources];

fn allowed(graph: &Plain) -> &'static [Characteristic] {
    &ALL[..if graph.directed { 6 } else { 3 }]
}

/// The state of each arc, and then of each node.
pub type States = Vec<Option<bool>>;

pub fn states(solver: &Solver, literals: &[Literal]) -> States {
    literals.iter().map(|&literal| solver.state(literal).unwrap()).collect()
}

pub fn fact(literal: Literal, holds: bool) -> Fact {
    if holds { literal } else { !literal }.into()
}

/// Assigns facts on a new level, and tells whether they are consistent.
pub fn assume(solver: &mut Solver, facts: &[Fact], effort: Effort) -> bool {
    solver.push().unwrap();
    solver.assign(facts.iter().copied()).unwrap();
    solver.propagate(effort).unwrap() == Outcome::Consistent
}

pub fn bounds(graph: &Plain, states: &[Option<bool>], characteristic: Characteristic) -> Option<(i64, i64)> {
    let (tails, heads): (Vec<_>, Vec<_>) = graph.arcs.iter().copied().unzip();
    let ((arcs, nodes), workspace) = (states.split_at(tails.len()), &mut [MaybeUninit::uninit(); 1 << 15]);
    characteristic_bounds(workspace, characteristic, graph.direction(), nodes, &tails, &heads, arcs).unwrap()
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

/// A graph of chosen arcs: a bit for each arc and then for each node, and one of its characteristics.
type Subgraph = (u32, i64);

fn subgraphs(graph: &Plain, characteristic: Characteristic) -> Vec<Subgraph> {
    let subgraph = |code: u32| {
        let chosen =
            graph.chosen(&Vec::from_iter((0..graph.arcs.len()).map(|arc| i64::from(code >> arc & 1))));
        let nodes = (graph.arcs.len()..).zip(chosen.ends()).map(|(bit, mark)| (mark as u32) << bit);
        (code + nodes.sum::<u32>(), chosen.characteristics()[characteristic as usize])
    };
    (0..1 << graph.arcs.len()).map(subgraph).collect()
}

/// What all of some subgraphs agree on, if there are any.
fn hull<'s>(subgraphs: impl Iterator<Item = &'s Subgraph>, bits: usize) -> Option<States> {
    let (all, any) = subgraphs.map(|&(code, _)| (code, code)).reduce(|a, b| (a.0 & b.0, a.1 | b.1))?;
    Some((0..bits).map(|bit| ((all ^ any) >> bit & 1 == 0).then_some(all >> bit & 1 == 1)).collect())
}

/// The larger of the packing and the degree estimate of a smallest hitting set. Sets are bits.
fn hitting_estimate(mut sets: Vec<u64>) -> usize {
    sets.sort_by_key(|set| set.count_ones());
    let disjoint = |(used, count): (u64, usize), &set: &u64| {
        if used & set == 0 { (used | set, count + 1) } else { (used, count) }
    };
    let mut degrees =
        Vec::from_iter((0..16).map(|bit| sets.iter().filter(|&set| set >> bit & 1 == 1).count()));
    degrees.sort_by(|a, b| b.cmp(a));
    let frequent = (0..).find(|&count| degrees[..count].iter().sum::<usize>() >= sets.len()).unwrap();
    frequent.max(sets.iter().fold((0, 0), disjoint).1)
}

/// The bounds that need not be reached, by their formulas on a normalised state.
fn formulas(graph: &Plain, states: &States, characteristic: Characteristic) -> [Option<i64>; 2] {
    let graph = if characteristic == Sources { graph.turned() } else { graph.clone() };
    let [possible, sure] = [true, false]
        .map(|open| graph.chosen(&Vec::from_iter(states.iter().map(|state| state.unwrap_or(open).into()))));
    let chosen = (0..graph.nodes).filter(|&node| states[graph.arcs.len() + node as usize] == Some(true));
    let has_exit = |graph: &Plain, node| graph.arcs.iter().any(|arc| arc.0 == node);
    // A group of nodes goes by the bit of its first.
    let fewest = |group: &dyn Fn(u32) -> u64| {
        let held = chosen.clone().fold(0, |held, node| held | group(node));
        let around = |node| {
            let arcs = possible.arcs.iter().filter(|&&(tail, head)| tail == node || head == node);
            arcs.fold(0, |set, &(tail, head)| set | group(tail + head - node))
        };
        let sets = chosen.clone().map(around).filter(|set| set & held == 0);
        held.count_ones() as usize + hitting_estimate(sets.collect())
    };
    let formulas = match characteristic {
        Nodes => [Some(fewest(&|node| 1 << node)), None],
        StrongComponents => {
            let components = possible.components(true);
            [Some(fewest(&|node| 1 << components[node as usize].trailing_zeros())), None]
        }
        Sinks | Sources => {
            let has_entry = |node| possible.arcs.iter().any(|&(tail, head)| head == node && tail != node);
            let candidates = (0..graph.nodes).filter(|&node| has_entry(node) && !has_exit(&sure, node));
            [
                Some(chosen.clone().filter(|&node| !has_exit(&possible, node)).count()),
                Some(candidates.count()),
            ]
        }
        _ => [None; 2],
    };
    formulas.map(|formula| formula.map(|count| count as i64))
}

/// A solver with one characteristic, which lies between two integers or equals one.
struct Walk {
    graph: Plain,
    characteristic: Characteristic,
    solver: Solver<'static>,
    literals: Vec<Literal>,
    above: Integer,
    below: Integer,
    seed: u64,
}

impl Walk {
    fn new(graph: Plain, characteristic: Characteristic, seed: u64) -> Self {
        let mut solver = solver();
        let posted = graph.post(&mut solver).unwrap();
        let [above, other] = [0; 2].map(|_| solver.integer(-1, 99).unwrap());
        let ties: &[_] = match seed % 2 {
            0 => &[(Relation::Equal, above)],
            _ => &[(Relation::AtMost, above), (Relation::AtLeast, other)],
        };
        for &(relation, integer) in ties {
            solver.characteristic(posted, characteristic, relation, integer).unwrap();
        }
        solver.seal().unwrap();
        let (literals, below) = (graph.literals(&solver, posted), ties[ties.len() - 1].1);
        Self { graph, characteristic, solver, literals, above, below, seed }
    }

    /// Assigns facts on a new level, and gives the states unless they fail.
    fn after(&mut self, facts: &[Fact], effort: Effort) -> Option<States> {
        assume(&mut self.solver, facts, effort).then(|| states(&self.solver, &self.literals))
    }

    fn pop(&mut self) {
        self.solver.pop_to(self.solver.level() - 1).unwrap();
    }

    /// Opens a level with the `given` states, which just the subgraphs that are `left` have.
    fn check(&mut self, given: &States, left: &[Subgraph]) {
        let (characteristic, normal) = (self.characteristic, hull(left.iter(), given.len()));
        let place = format!("seed {}, {:?}, {given:?}", self.seed, self.graph);
        let facts =
            self.literals.iter().zip(given).filter_map(|(&literal, &state)| Some(fact(literal, state?)));
        assert_eq!(self.after(&Vec::from_iter(facts), Effort::Cheap), normal, "normalisation, {place}");
        let alone = bounds(&self.graph, given, characteristic);
        let Some(normal) = normal else { return assert_eq!(alone, None, "{place}") };
        assert_eq!(self.solver.propagate(Effort::Full), Ok(Outcome::Consistent), "{place}");
        let (low, high) =
            (self.solver.bounds(self.above).unwrap().0, self.solver.bounds(self.below).unwrap().1);
        assert_eq!(alone, Some((low, high)), "{place}");

        let counts = left.iter().map(|subgraph| subgraph.1);
        let (least, most) = (counts.clone().min().unwrap(), counts.max().unwrap());
        let [lower, upper] = formulas(&self.graph, &normal, characteristic);
        assert!((lower.unwrap_or(least)..=least).contains(&low), "from {low}, {place}");
        assert!((most..=upper.unwrap_or(most)).contains(&high), "up to {high}, {place}");

        let lower = (low, Fact::AtMost(self.above, low), matches!(characteristic, Arcs | Components));
        for (bound, limit, is_exact) in [lower, (high, Fact::AtLeast(self.below, high), true)] {
            let expected = hull(left.iter().filter(|subgraph| subgraph.1 == bound), given.len());
            let found = self.after(&[limit], Effort::Full);
            if is_exact {
                assert_eq!(found, expected, "at {bound}, {place}");
            } else if let Some(expected) = expected {
                let keeps = |found: States| found.iter().zip(expected).all(|(&a, b)| a.is_none() || a == b);
                assert!(found.is_some_and(keeps), "a loss at {bound}, {place}");
            }
            self.pop();
        }
    }
}

/// Walks up and down the partial states of random graphs.
fn check_bounds_and_rules(characteristic: Characteristic) {
    for seed in seeds(150) {
        let dice = &mut Dice(seed);
        let (nodes, directed) = (1 + dice.below(8).max(dice.below(8)), characteristic as usize > 2);
        let (arcs, directed) = (dice.below(11).max(dice.below(11)), directed || dice.below(2) == 0);
        let mut graph = Plain::random(dice, directed, nodes, arcs);
        graph.arcs.retain(|(tail, head)| tail != head || seed % 3 == 0);
        let (arcs, all) = (graph.arcs.len(), subgraphs(&graph, characteristic));
        let mut levels = vec![vec![None; arcs + nodes]];
        let mut walk = Walk::new(graph, characteristic, seed);
        for step in 0..20 {
            let mut given = levels[levels.len() - 1].clone();
            for _ in 0..step.min(1 + dice.below(4)) {
                let (place, is_chosen) = match dice.below(3) {
                    0 => (dice.below(arcs + nodes), dice.below(3) == 0),
                    _ => (arcs + dice.below(nodes), true),
                };
                given[place].get_or_insert(is_chosen);
            }
            let has = |code: u32| (0..).zip(&given).all(|(bit, &state)| state != Some(code >> bit & 1 == 0));
            let left = Vec::from_iter(all.iter().copied().filter(|subgraph| has(subgraph.0)));
            walk.check(&given, &left);
            if left.len() > 1 && dice.below(4) > 0 {
                levels.push(given);
            } else {
                levels.truncate(1 + dice.below(levels.len()));
                walk.solver.pop_to(levels.len() as u32 - 1).unwrap();
            }
        }
    }
}

#[test]
fn the_bounds_on_arcs_are_sharp_and_their_rules_arc_consistent() {
    check_bounds_and_rules(Arcs);
}

#[test]
fn the_bounds_on_components_are_sharp_and_their_rules_arc_consistent() {
    check_bounds_and_rules(Components);
}

#[test]
fn nodes_are_bounded_exactly_from_above_and_by_a_hitting_set_from_below() {
    check_bounds_and_rules(Nodes);
}

#[test]
fn strong_components_are_bounded_exactly_from_above_and_by_a_hitting_set_from_below() {
    check_bounds_and_rules(StrongComponents);
}

#[test]
fn sinks_and_sources_keep_their_formulas_and_are_arc_consistent_at_the_upper_one() {
    check_bounds_and_rules(Sinks);
    check_bounds_and_rules(Sources);
}

/// A solver in which each characteristic equals an integer. With `is_equivalence` the graph is a clique.
fn with_all(plain: &Plain, is_equivalence: bool) -> (Solver<'static>, Vec<Integer>) {
    let mut solver = solver();
    let graph = if is_equivalence {
        let graph = solver.generate(Generator::Clique, plain.nodes).unwrap();
        let integers = Vec::from_iter((0..plain.nodes).map(|_| solver.integer(0, 9).unwrap()));
        solver.compare_ends(graph, integers, Relation::Equal).map(|()| graph)
    } else {
        plain.post(&mut solver)
    };
    let tie = |&characteristic| {
        let count = solver.integer(0, 999).unwrap();
        solver.characteristic(graph.unwrap(), characteristic, Relation::Equal, count).map(|()| count).unwrap()
    };
    let counts = allowed(plain).iter().map(tie).collect();
    solver.seal().unwrap();
    assert_eq!(solver.propagate(Effort::Cheap), Ok(Outcome::Consistent));
    (solver, counts)
}

/// What a graph must be for an invariant to hold, as bits.
const DIRECTED: u8 = 1;
const SIMPLE: u8 = 2;
const EQUIVALENCE: u8 = 4;

type Invariant = fn([i64; 6]) -> bool;

const INVARIANTS: [(u8, Invariant); 17] = [
    (0, |[_, nodes, weak, ..]| weak <= nodes),
    (0, |[arcs, _, weak, ..]| weak <= arcs),
    (0, |[arcs, nodes, weak, ..]| nodes - weak <= arcs),
    (0, |[arcs, nodes, ..]| nodes <= 2 * arcs),
    (DIRECTED, |[_, _, weak, strong, ..]| weak <= strong),
    (DIRECTED, |[_, nodes, _, strong, ..]| strong <= nodes),
    (DIRECTED, |[.., strong, sinks, sources]| sinks + sources <= strong),
    (DIRECTED, |[_, nodes, weak, _, sinks, _]| sinks + weak <= nodes),
    (DIRECTED, |[_, nodes, weak, .., sources]| sources + weak <= nodes),
    (DIRECTED, |[arcs, nodes, .., sinks, _]| nodes - sinks <= arcs),
    (DIRECTED, |[arcs, nodes, .., sources]| nodes - sources <= arcs),
    (SIMPLE, |[arcs, nodes, weak, ..]| weak <= nodes && arcs < (nodes - weak + 1).pow(2) + weak),
    (SIMPLE | DIRECTED, |[arcs, nodes, .., sinks, sources]| {
        sinks.max(sources) <= nodes && arcs <= (nodes - sinks) * (nodes - sources)
    }),
    (SIMPLE | DIRECTED, |[arcs, nodes, _, strong, ..]| {
        strong <= nodes && 2 * arcs <= 2 * nodes * (nodes - strong + 1) + strong * (strong - 1)
    }),
    (EQUIVALENCE, |[_, _, weak, strong, ..]| strong <= weak),
    (EQUIVALENCE, |[arcs, nodes, _, strong, ..]| nodes * nodes <= strong * arcs),
    (EQUIVALENCE, |[.., sinks, sources]| sinks + sources == 0),
];

/// Complete graphs of each kind.
fn complete_graphs(nodes: u32) -> [(u8, Plain); 5] {
    let (clique, mut edges) =
        (generated(Generator::Clique, nodes), generated(Generator::Clique, nodes).undirected());
    edges.arcs.retain(|(a, b)| a <= b);
    [
        (0, clique.undirected()),
        (SIMPLE, edges),
        (DIRECTED, Plain { arcs: clique.arcs.repeat(2), ..clique }),
        (SIMPLE | DIRECTED, clique.clone()),
        (SIMPLE | DIRECTED | EQUIVALENCE, clique),
    ]
}

/// Whether each end of each range belongs to a corner at which the invariant holds.
fn supports_all_ends(invariant: Invariant, ranges: [(i64, i64); 6]) -> bool {
    let corner =
        |code: u32| std::array::from_fn(|at| if code >> at & 1 == 1 { ranges[at].1 } else { ranges[at].0 });
    let good = (0..64).filter(|&code| invariant(corner(code)));
    good.fold((0, 0), |(highs, lows), code| (highs | code, lows | code ^ 63)) == (63, 63)
}

#[test]
fn each_invariant_narrows_the_counts_until_their_ends_keep_it() {
    let mut idle = BTreeSet::from_iter(0..INVARIANTS.len());
    for (kind, plain) in complete_graphs(8) {
        let (mut solver, counts) = with_all(&plain, kind & EQUIVALENCE > 0);
        let invariants = INVARIANTS.iter().enumerate().filter(|(_, (needs, _))| needs & !kind == 0);

        for seed in seeds(600) {
            let (dice, mut before, mut facts) = (&mut Dice(seed), [(0, 8); 6], Vec::new());
            before[0].1 = plain.arcs.len() as i64;
            for _ in 0..1 + dice.below(4) {
                let place = dice.below(counts.len());
                let (low, high) = &mut before[place];
                let width = dice.below((*high - *low + 1) as usize) + 1 + dice.below(2);
                let value = (*low + dice.below(width) as i64).min(*high);
                *if dice.below(2) == 0 { &mut *low } else { &mut *high } = value;
                facts.extend([Fact::AtLeast(counts[place], *low), Fact::AtMost(counts[place], *high)]);
            }
            if assume(&mut solver, &facts, Effort::Cheap) {
                let after =
                    std::array::from_fn(|at| counts.get(at).map_or((0, 0), |&it| solver.bounds(it).unwrap()));
                for (number, &(_, invariant)) in invariants.clone() {
                    assert!(supports_all_ends(invariant, after), "{number} leaves {after:?} of {before:?}");
                    if idle.contains(&number) && !supports_all_ends(invariant, before) {
                        idle.remove(&number);
                    }
                }
            }
            solver.pop_to(0).unwrap();
        }
    }
    assert!(idle.is_empty(), "{idle:?} have nothing to do");
}

#[test]
fn the_invariants_allow_the_counts_of_every_graph() {
    for (kind, plain) in (1..=6).flat_map(complete_graphs) {
        let (mut solver, counts) = with_all(&plain, kind & EQUIVALENCE > 0);
        for seed in seeds(150) {
            // The invariants are tight on unions of cliques, on transitive graphs and on sparse ones.
            let dice = &mut Dice(seed);
            let (groups, shape, share) = (1 + dice.below(6), dice.below(5), 1 + dice.below(12));
            let group = Vec::from_iter((0..plain.nodes).map(|_| dice.below(groups)));
            let is_chosen = |&(tail, head): &(u32, u32)| match (group[tail as usize], group[head as usize]) {
                (tail, head) if kind & EQUIVALENCE > 0 || shape == 0 => tail == head,
                (tail, head) if shape == 1 => tail <= head,
                (tail, head) if shape == 2 => tail < head,
                _ => dice.below(share) == 0,
            };
            let chosen = Plain { arcs: plain.arcs.iter().copied().filter(is_chosen).collect(), ..plain };
            let facts = counts.iter().zip(chosen.characteristics());
            let facts =
                facts.flat_map(|(&count, value)| [Fact::AtLeast(count, value), Fact::AtMost(count, value)]);
            assert!(
                assume(&mut solver, &Vec::from_iter(facts), Effort::Full),
                "kind {kind} loses {chosen:?}"
            );
            solver.pop_to(0).unwrap();
        }
    }
}
