//! `spanning_tree`, alone and with weights, degrees and sums.

use proptest::prelude::*;
use secateur::{Effort, Error, Fact, Outcome, Solver};

use crate::costs::{ANY, Costed, Form, dot, numbers, with_degrees};
use crate::graphs::{Plain, round_graphs};
use crate::harness::{Case, Dice, Variables, check, seeds, solver};

fn bare(most_nodes: u32, most_edges: usize) -> impl Strategy<Value = Costed> {
    round_graphs(most_nodes, most_edges)
        .prop_map(|graph| Costed::bare(Plain { directed: false, ..graph }, Form::Spanning))
}

#[derive(Debug)]
struct Exact(Costed);

impl Case for Exact {
    fn post(&self, solver: &mut Solver) -> Result<Variables, Error> {
        self.0.post(solver)
    }

    fn holds(&self, free: &[i64]) -> Option<Vec<i64>> {
        self.0.holds(free)
    }

    fn is_exact(&self) -> bool {
        true
    }
}

#[test]
fn a_spanning_tree_is_arc_consistent() {
    check(500, bare(6, 10).prop_map(Exact));
}

#[test]
fn with_an_upper_limit_on_one_weight_it_is_arc_consistent_and_the_lower_bound_is_exact() {
    for seed in seeds(600) {
        let dice = &mut Dice(seed);
        let (nodes, count, huge) = (1 + dice.below(6), 4 + dice.below(7), dice.below(2) == 0);
        let mut model = Costed::bare(Plain::random(dice, false, nodes, count).with_cycle(), Form::Spanning);
        let weights = numbers(dice, count, huge);
        (model.weights, model.method) = (vec![(weights.clone(), ANY)], [0, 2, 3][dice.below(3)]);
        let all = (0..1 << count).map(|code| Vec::from_iter((0..count).map(|edge| code >> edge & 1)));
        let all = Vec::from_iter(all.filter(|free| model.holds(free).is_some()));
        let mut solver = solver();
        let (graph, totals, variables) = model.post_on(&mut solver).unwrap();
        solver.seal().unwrap();
        for _ in 0..4 {
            let mut trees = all.clone();
            solver.pop_to(0).unwrap();
            for step in 0..6 {
                solver.push().unwrap();
                if dice.below(2) == 0 && !trees.is_empty() {
                    let most = dot(&weights, &trees[dice.below(trees.len())]) - dice.below(2) as i64;
                    solver.assign([Fact::AtMost(totals[0], most)]).unwrap();
                    trees.retain(|tree| dot(&weights, tree) <= most);
                } else if step > 0 {
                    let (edge, value) = (dice.below(count), dice.below(2) as i64);
                    let literal = solver.arc(graph, edge as u32).unwrap();
                    solver.assign([if value == 1 { literal } else { !literal }.into()]).unwrap();
                    trees.retain(|tree| tree[edge] == value);
                }
                let is_consistent = solver.propagate(Effort::Full) == Ok(Outcome::Consistent);
                let least = is_consistent.then(|| solver.bounds(totals[0]).unwrap().0);
                assert_eq!(least, trees.iter().map(|tree| dot(&weights, tree)).min(), "seed {seed}");
                for (edge, variable) in variables.free.iter().enumerate().filter(|_| is_consistent) {
                    let values = trees.iter().map(|tree| tree[edge]);
                    assert_eq!(
                        variable.domain(&solver).ok(),
                        values.clone().min().zip(values.max()),
                        "seed {seed}"
                    );
                }
            }
        }
    }
}

#[test]
fn with_rows_each_method_is_sound() {
    let cases = (with_degrees(bare(5, 8)), 0..4u64, any::<bool>(), any::<u64>())
        .prop_map(|(model, method, huge, seed)| Costed { method, ..model }.with_costs(&mut Dice(seed), huge));
    check(800, cases);
}

#[test]
fn with_degrees_and_no_weight_each_method_is_sound() {
    check(400, (with_degrees(bare(6, 10)), 0..4u64).prop_map(|(model, method)| Costed { method, ..model }));
}
