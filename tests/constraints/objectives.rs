//! An objective that is a sum of weights and literals gets its bound however it was written.

use proptest::prelude::*;
use secateur::{Degree, Error, Fact, Graph, Integer, Literal, Outcome, Solver, Visit};

use crate::circuits::{circuits, paths, routes};
use crate::connectivity::Span;
use crate::costs::{ANY, Costed, Form, dot, numbers, of_cycles, with_degrees};
use crate::graphs::{Plain, round_graphs};
use crate::harness::{Case, Dice, Variable, Variables, check, seeds, solver};

/// Two more integers on a model: a sum of its last weight and its literals, and a multiple of that.
#[derive(Debug)]
struct Restated<C> {
    model: C,
    seed: u64,
}

/// Each sum has a factor for each variable that it may use, and then a constant.
fn factors(dice: &mut Dice, count: usize) -> Vec<i64> {
    let (all, kept) = (numbers(dice, count + 1, false), 1 + dice.below(3));
    all.iter().map(|&factor| if dice.below(kept) == 0 { factor } else { 0 }).collect()
}

impl<C> Restated<C> {
    /// The free variables are all used, or the derived ones, or both.
    fn sums(&self, [free, derived]: [usize; 2]) -> (Vec<i64>, i64) {
        let dice = &mut Dice(self.seed);
        let mut first = factors(dice, free + derived);
        first[[0..0, 0..free, free..free + derived][dice.below(3)].clone()].fill(0);
        (first, [1, -1, 3][dice.below(3)])
    }
}

impl<C: Case> Case for Restated<C> {
    fn post(&self, solver: &mut Solver) -> Result<Variables, Error> {
        let mut variables = self.model.post(solver)?;
        let (first, multiple) = self.sums([variables.free.len(), variables.derived.len()]);
        let (sum, objective) = (solver.integer(ANY.0, ANY.1)?, solver.integer(ANY.0, ANY.1)?);
        let (mut literals, mut integers, mut constant) =
            (Vec::new(), vec![(sum, -1)], first[first.len() - 1]);
        for (place, (&variable, &factor)) in
            variables.free.iter().chain(&variables.derived).zip(&first).enumerate()
        {
            match variable {
                _ if factor == 0 => {}
                Variable::Integer(integer) => integers.push((integer, factor)),
                Variable::Boolean(literal) if place % 3 > 0 => literals.push((literal, factor)),
                Variable::Boolean(literal) => {
                    literals.push((!literal, -factor));
                    constant += factor;
                }
            }
        }
        // It is posted before the sum that it rests on.
        solver.linear([], [(objective, 1), (sum, -multiple)], 7, 7)?;
        solver.linear(literals, integers, -constant, -constant)?;
        variables.derived.extend([sum, objective].map(Variable::from));
        Ok(variables)
    }

    fn holds(&self, free: &[i64]) -> Option<Vec<i64>> {
        let mut derived = self.model.holds(free)?;
        let (first, multiple) = self.sums([free.len(), derived.len()]);
        let sum = dot(&first, &[free, &derived, &[1]].concat());
        derived.extend([sum, multiple * sum + 7]);
        Some(derived)
    }

    fn is_exact(&self) -> bool {
        false
    }
}

fn check_restated(count: u32, models: impl Strategy<Value = Costed> + 'static) {
    let cases = (models, any::<u64>()).prop_map(|(mut model, seed)| {
        let dice = &mut Dice(!seed);
        model.oriented = !model.graph.directed && !matches!(model.form, Form::Spanning) && dice.below(3) == 0;
        model.graph.arcs.truncate(if model.oriented { 5 } else { usize::MAX });
        let mut model = model.with_costs(dice, false);
        model.weights.truncate(dice.below(3));
        model.sums.truncate(usize::from(dice.below(4) == 0));
        Restated { model, seed }
    });
    check(count, cases);
}

#[test]
fn a_restated_objective_of_a_tree_keeps_its_optima() {
    let trees = (round_graphs(4, 8), 0..3i64).prop_map(|(mut graph, most)| {
        graph.arcs.insert(0, (0, 0));
        graph.directed &= most > 0;
        Costed::bare(graph, if most == 0 { Form::Spanning } else { Form::Tree(most) })
    });
    check_restated(300, with_degrees(trees));
}

#[test]
fn a_restated_objective_of_a_walk_keeps_its_optima() {
    check_restated(200, circuits(round_graphs(5, 10)).prop_map(of_cycles));
    check_restated(200, paths(round_graphs(5, 9)).prop_map(of_cycles));
    check_restated(200, routes(round_graphs(4, 10)).prop_map(of_cycles));
}

/// Connected nodes, with a weight.
#[derive(Debug)]
struct Piece(Plain, Span, Vec<i64>);

impl Case for Piece {
    fn post(&self, solver: &mut Solver) -> Result<Variables, Error> {
        let graph = self.0.post(solver)?;
        self.1.post(solver, graph)?;
        let free = self.0.literals(solver, graph).into_iter().map(Variable::from).collect();
        Ok(Variables { free, derived: vec![solver.weight(graph, &self.2)?.into()] })
    }

    fn holds(&self, free: &[i64]) -> Option<Vec<i64>> {
        self.1.holds(&self.0, free).then(|| vec![dot(&self.2, free)])
    }

    fn is_exact(&self) -> bool {
        false
    }
}

#[test]
fn a_restated_objective_of_connected_nodes_keeps_its_optima() {
    let cases = (round_graphs(5, 6), any::<u64>()).prop_map(|(graph, seed)| {
        let dice = &mut Dice(!seed);
        let span = [Span::Tree, Span::Connected, Span::From(0), Span::Strong][dice.below(4)];
        let weights = numbers(dice, graph.arcs.len(), false);
        Restated { model: Piece(span.fit(graph), span, weights), seed }
    });
    check(400, cases);
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Wording {
    Weight,
    Shifted,
    TwoWeights,
    Literals,
    /// Each node has a weight, which `Weight` puts on the arcs into it.
    Nodes,
    AtLeast,
    Maximised,
}

type Shape = fn(&mut Solver, Graph);

/// Returns the least total of the arcs' weights and their heads', and the work that its proof took.
fn optimum(plain: &Plain, shape: Shape, [of_arc, of_node]: [&[i64]; 2], wording: Wording) -> (i64, u64) {
    let mut solver = solver();
    let (graph, total) = (plain.post(&mut solver).unwrap(), solver.integer(ANY.0, ANY.1).unwrap());
    shape(&mut solver, graph);
    let whole =
        Vec::from_iter(plain.arcs.iter().zip(of_arc).map(|(arc, weight)| weight + of_node[arc.1 as usize]));
    let all = plain.literals(&solver, graph);
    let mut weight = |weights: &[i64], factor| (solver.weight(graph, weights).unwrap(), factor);
    let terms = |literals: &[Literal], weights: &[i64]| {
        Vec::from_iter(literals.iter().copied().zip(weights.iter().copied()))
    };
    let (literals, integers, range): (_, Vec<(Integer, i64)>, _) = match wording {
        Wording::Weight => (vec![], vec![weight(&whole, 1)], (0, 0)),
        Wording::Shifted => (vec![], vec![weight(&whole, 1)], (-1000, -1000)),
        Wording::TwoWeights => {
            let [halves, odd] = [|it| it >> 1, |it| it & 1]
                .map(|part: fn(i64) -> i64| Vec::from_iter(whole.iter().copied().map(part)));
            (vec![], vec![weight(&halves, 2), weight(&odd, 1)], (0, 0))
        }
        Wording::Literals => (terms(&all, &whole), vec![], (0, 0)),
        Wording::Nodes => (terms(&all[of_arc.len()..], of_node), vec![weight(of_arc, 1)], (0, 0)),
        Wording::AtLeast => (vec![], vec![weight(&whole, 1)], (i64::MIN, 0)),
        Wording::Maximised => (vec![], vec![weight(&whole, -1)], (0, i64::MAX)),
    };
    let objective = if wording == Wording::Weight { integers[0].0 } else { total };
    solver.linear(literals, integers.into_iter().chain([(total, -1)]), range.0, range.1).unwrap();
    solver.seal().unwrap();
    solver.set_option("budget.work", 1 << 28).unwrap();
    let (outcome, sign) = match wording {
        Wording::Maximised => (solver.maximize(objective, []), -1),
        _ => (solver.minimize(objective, []), 1),
    };
    assert_eq!(outcome, Ok(Outcome::Optimal), "{wording:?}");
    let value = sign * solver.value(objective).unwrap() - if wording == Wording::Shifted { 1000 } else { 0 };
    (value, solver.statistic("work").unwrap())
}

#[test]
fn an_optimum_takes_about_the_same_work_however_its_objective_is_written() {
    let degree_tree = |solver: &mut Solver, graph| {
        solver.spanning_tree(graph).unwrap();
        solver.degree_limits(graph, Degree::Total, &[0], &[3]).unwrap();
    };
    let steiner = |solver: &mut Solver, graph| {
        solver.steiner_tree(graph).unwrap();
        (0..8).for_each(|node| solver.clause([Fact::from(solver.node(graph, node).unwrap())]).unwrap());
    };
    let tour = |solver: &mut Solver, graph| solver.circuit(graph, Visit::All).unwrap();
    let round_trip = |solver: &mut Solver, graph| solver.circuit(graph, Visit::Chosen).unwrap();
    let shapes: [(Shape, _); 4] = [(degree_tree, false), (steiner, false), (tour, false), (round_trip, true)];
    for (seed, (shape, has_prizes)) in seeds(2).flat_map(|seed| shapes.map(|shape| (seed, shape))) {
        let (dice, plain) = (&mut Dice(seed), Plain::complete(has_prizes, 30));
        let of_arc = Vec::from_iter(plain.arcs.iter().map(|_| 1 + dice.below(1000) as i64));
        let of_node =
            Vec::from_iter((0..plain.nodes).map(|_| -(dice.below(150) as i64) * i64::from(has_prizes)));
        let (least, work) = optimum(&plain, shape, [&of_arc, &of_node], Wording::Weight);
        use Wording::*;
        for wording in [Shifted, TwoWeights, Literals, Nodes, AtLeast, Maximised] {
            let (value, own) = optimum(&plain, shape, [&of_arc, &of_node], wording);
            assert!(
                value == least && own < 8 * work,
                "seed {seed}, {wording:?}: {value} by {own}, not {least} by {work}"
            );
        }
    }
}

#[test]
fn a_bound_refutes_a_tree_whose_objective_has_no_upper_limit() {
    // No path alternates between 9 nodes and 12.
    let arcs = Vec::from_iter((0..9).flat_map(|a| (9..21).map(move |b| (a, b))));
    let (weights, mut solver) = (Vec::from_iter((0..arcs.len() as i64).map(|arc| arc * arc % 37)), solver());
    let graph = Plain { directed: false, nodes: 21, arcs }.post(&mut solver).unwrap();
    solver.spanning_tree(graph).unwrap();
    solver.degree_limits(graph, Degree::Total, &[0], &[2]).unwrap();
    let (weight, above) = (solver.weight(graph, &weights).unwrap(), solver.integer(ANY.0, ANY.1).unwrap());
    solver.linear([], [(weight, 1), (above, -1)], i64::MIN, 0).unwrap();
    solver.seal().unwrap();
    solver.set_option("budget.work", 1 << 20).unwrap();
    assert_eq!(solver.minimize(above, []), Ok(Outcome::Infeasible));
}

#[test]
fn a_candidate_that_fails_below_it_does_not_come_for_ever() {
    let mut solver = solver();
    let graph = Plain::ring(false, 3).post(&mut solver).unwrap();
    solver.spanning_tree(graph).unwrap();
    let (weight, [a, b]) =
        (solver.weight(graph, &[1, 2, 3]).unwrap(), [(); 2].map(|()| solver.boolean().unwrap()));
    for clause in [[a, b], [a, !b], [!a, b], [!a, !b]] {
        solver.clause(clause.map(Fact::from)).unwrap();
    }
    solver.seal().unwrap();
    solver.set_option("budget.decisions", 1000).unwrap();
    assert_eq!(solver.minimize(weight, []), Ok(Outcome::Infeasible));
}
