//! The bounds on each characteristic and its rules at a tight bound, against all subgraphs of a partial state.

use std::mem::MaybeUninit;

use Characteristic::{Arcs, Components, Nodes, Sinks, Sources, StrongComponents};
use secateur::{
    Characteristic, Effort, Fact, Integer, Literal, Outcome, Relation, Solver, characteristic_bounds,
};

use crate::graphs::Plain;
use crate::harness::{Dice, States, assume, fact, seeds, solver, states};

pub fn bounds(graph: &Plain, states: &[Option<bool>], characteristic: Characteristic) -> Option<(i64, i64)> {
    let (tails, heads): (Vec<_>, Vec<_>) = graph.arcs.iter().copied().unzip();
    let ((arcs, nodes), workspace) = (states.split_at(tails.len()), &mut [MaybeUninit::uninit(); 1 << 15]);
    characteristic_bounds(workspace, characteristic, graph.direction(), nodes, &tails, &heads, arcs).unwrap()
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
