//! A pass that skips its work deduces what a whole run does.

use secateur::{Characteristic, Effort, Fact, Integer, Literal, Outcome, Relation, Solver};

use crate::characteristics::{assume, fact, states};
use crate::graphs::Plain;
use crate::harness::{Dice, seeds, solver};

/// `connected`, the same under a switch, or a count of components. The switch is the last literal.
fn model(plain: &Plain, kind: u64) -> (Solver<'static>, Vec<Literal>, Integer) {
    let mut solver = solver();
    let (graph, switch) = (plain.post(&mut solver).unwrap(), solver.boolean().unwrap());
    let count = solver.integer(0, 3).unwrap();
    solver.only_if((kind == 1).then_some(switch)).unwrap();
    if kind == 2 {
        solver.characteristic(graph, Characteristic::Components, Relation::Equal, count).unwrap();
    } else {
        solver.connected(graph).unwrap();
    }
    solver.only_if(None).unwrap();
    solver.seal().unwrap();
    let literals = [plain.literals(&solver, graph), vec![switch]].concat();
    (solver, literals, count)
}

#[test]
fn along_dives_with_pops_connected_deduces_what_a_fresh_solver_does() {
    for seed in seeds(36) {
        let dice = &mut Dice(seed);
        let nodes = [12, 40, 200][dice.below(3)];
        let (directed, arcs) = (dice.below(2) == 0, nodes + dice.below(2 * nodes));
        let plain = Plain::random(dice, directed, nodes, arcs);
        let ((mut diver, literals, count), mut given) = (model(&plain, seed % 3), Vec::new());
        for _ in 0..120 {
            let index = dice.below(literals.len() - 1);
            given.push(match dice.below(16) {
                0 => literals[literals.len() - 1].into(),
                1 => Fact::AtMost(count, 1 + dice.below(2) as i64),
                odds => fact(literals[index], odds < if index < arcs { 4 } else { 12 }),
            });
            // At the cheap effort changes pile up, and a pop may come between a pass and what it has read.
            let effort = if dice.below(4) == 0 { Effort::Cheap } else { Effort::Full };
            let is_consistent = assume(&mut diver, &given[given.len() - 1..], effort);
            if effort == Effort::Full {
                let mut fresh = model(&plain, seed % 3).0;
                assert_eq!(is_consistent, assume(&mut fresh, &given, effort), "seed {seed}");
                let domains = |solver| (states(solver, &literals), solver.bounds(count));
                assert!(!is_consistent || domains(&diver) == domains(&fresh), "seed {seed}");
            }
            if !is_consistent || dice.below(10) == 0 {
                given.truncate(given.len().saturating_sub(1 + dice.below(3)));
                diver.pop_to(given.len() as u32).unwrap();
            }
        }
    }
}

#[test]
fn most_removals_from_a_dense_connected_graph_take_no_whole_pass() {
    let plain = Plain::chorded(&mut Dice(1), false, 200, 4000);
    let (mut solver, literals, _) = model(&plain, 0);
    assert!(assume(&mut solver, &[literals[plain.arcs.len()].into()], Effort::Full));
    let whole = solver.statistic("work").unwrap();
    solver.push().unwrap();
    for &arc in &literals[200..400] {
        solver.assign([Fact::from(!arc)]).unwrap();
        assert_eq!(solver.propagate(Effort::Full), Ok(Outcome::Consistent));
    }
    assert!(solver.statistic("work").unwrap() < 20 * whole);
}
