//! The invariants between the characteristics of one graph: each prunes, and none loses a graph.

use std::collections::BTreeSet;

use secateur::{Effort, Fact, Generator, Integer, Outcome, Relation, Solver};

use crate::characteristics::allowed;
use crate::graphs::Plain;
use crate::harness::{Dice, assume, seeds, solver};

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
    let [clique, edges] = [true, false].map(|directed| Plain::with_all_pairs(directed, nodes, 1));
    [
        (0, clique.undirected()),
        (SIMPLE, edges),
        (DIRECTED, Plain::with_all_pairs(true, nodes, 2)),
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
