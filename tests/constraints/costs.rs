//! Any shape with weights and linear sums on its arcs. No bound may pass the optimum.

use proptest::prelude::*;
use secateur::{Effort, Error, Fact, Graph, Integer, Outcome, Solver, Visit};

use crate::circuits::{Cycles, Shape, circuits, paths, routes};
use crate::degrees::{Degrees, degrees};
use crate::graphs::{Plain, round_graphs};
use crate::harness::{Case, Dice, Variable, Variables, check, check_deeply, check_one, outlines, solver};

#[derive(Clone, Debug)]
pub enum Form {
    Spanning,
    /// With the most trees.
    Tree(i64),
    Cycles(Shape, Visit),
}

/// A linear sum. Its literals are the arcs, their negations, the first or last node and a further Boolean. It
/// ends with a further integer from -1 to 1.
#[derive(Clone, Debug)]
pub struct Sum {
    pub factors: Vec<i64>,
    pub range: (i64, i64),
}

/// Its free variables are the arcs, a path's start, and with sums their Boolean and their integer.
#[derive(Clone, Debug)]
pub struct Costed {
    pub graph: Plain,
    pub form: Form,
    /// Whether it has an orientation of its own, whose arcs are then the free ones.
    pub oriented: bool,
    pub required: Vec<u32>,
    pub precedences: Vec<(u32, u32)>,
    pub degrees: Vec<Degrees>,
    /// Each with the range of its total.
    pub weights: Vec<(Vec<i64>, (i64, i64))>,
    pub sums: Vec<Sum>,
    pub method: u64,
}

pub const ANY: (i64, i64) = (i64::MIN, i64::MAX);

pub fn dot(factors: &[i64], values: &[i64]) -> i64 {
    factors.iter().zip(values).map(|(factor, value)| factor * value).sum()
}

/// Numbers of one sign or both. With `huge`, one, some or all are as large as the interface allows.
pub fn numbers(dice: &mut Dice, count: usize, huge: bool) -> Vec<i64> {
    let (signs, kind) = ([[1, 1], [1, -1], [1, -1], [-1, -1]][dice.below(4)], dice.below(4));
    let (mut sizes, odd_one) = (Vec::from_iter((0..count).map(|_| dice.below(10) as i64)), dice.below(count));
    let is_large = |&place: &usize| kind > 1 || place == odd_one || kind == 1 && dice.below(2) == 0;
    let large = Vec::from_iter((0..count).filter(|_| huge).filter(is_large));
    let shares = Vec::from_iter(large.iter().map(|&place| if kind == 3 { 1 } else { 1 + sizes[place] }));
    let unit = ((1 << 62) - 1 - sizes.iter().sum::<i64>()) / shares.iter().sum::<i64>().max(1);
    large.iter().zip(shares).for_each(|(&place, share)| sizes[place] += share * unit);
    sizes.iter().map(|size| size * signs[dice.below(2)]).collect()
}

/// A range that holds `value`, and most often ends there or nearly.
pub fn around(dice: &mut Dice, value: i64) -> (i64, i64) {
    let mut end = |far| [0, 1, 3, value.abs() / 4].get(dice.below(far)).copied();
    (end(10).map_or(i64::MIN, |gap| value - gap), end(5).map_or(i64::MAX, |gap| value + gap))
}

impl Costed {
    pub fn bare(graph: Plain, form: Form) -> Self {
        let (required, precedences, degrees, weights, sums) = Default::default();
        Self { graph, form, oriented: false, required, precedences, degrees, weights, sums, method: 0 }
    }

    /// Returns the totals of the weights too.
    pub fn post_on(&self, solver: &mut Solver) -> Result<(Graph, Vec<Integer>, Variables), Error> {
        solver.set_option("spanning.method", self.method)?;
        let (graph, mut variables) = if let Form::Cycles(shape, visit) = self.form.clone() {
            Cycles { graph: self.graph.clone(), shape, visit, weights: Vec::new() }.post_on(solver)?
        } else {
            let graph = self.graph.post(solver)?;
            let (free, derived) =
                (self.graph.arc_variables(solver, graph), self.graph.node_variables(solver, graph));
            (graph, Variables { free, derived })
        };
        match self.form {
            Form::Spanning => solver.spanning_tree(graph)?,
            Form::Tree(most) => solver.integer(1, most).and_then(|trees| solver.tree(graph, trees))?,
            Form::Cycles(..) => variables.derived.truncate(self.graph.nodes as usize),
        }
        if self.oriented {
            let orientation = solver.orientation(graph)?;
            variables
                .free
                .splice(..self.graph.arcs.len(), self.graph.oriented().arc_variables(solver, orientation));
        }
        for &node in &self.required {
            solver.clause([solver.node(graph, node)?.into()])?;
        }
        if !self.precedences.is_empty() {
            solver.precedences(graph, self.precedences.iter().copied())?;
        }
        for degrees in &self.degrees {
            variables.derived.extend(degrees.post(solver, graph)?);
        }
        if !self.sums.is_empty() {
            let (flag, amount) = (solver.boolean()?, solver.integer(-1, 1)?);
            variables.free.extend([flag.into(), Variable::from(amount)]);
            let arcs = (0..self.graph.arcs.len() as u32).map(|arc| solver.arc(graph, arc).unwrap());
            let others = [solver.node(graph, self.summed_node())?, flag];
            let literals = Vec::from_iter(arcs.clone().chain(arcs.map(|arc| !arc)).chain(others));
            for Sum { factors, range } in &self.sums {
                let terms = literals.iter().copied().zip(factors.iter().copied()).filter(|term| term.1 != 0);
                solver.linear(terms, [(amount, factors[literals.len()])], range.0, range.1)?;
            }
        }
        let mut totals = Vec::new();
        for (weights, (min, max)) in &self.weights {
            let total = solver.weight(graph, weights)?;
            solver.clause([Fact::AtLeast(total, *min)])?;
            solver.clause([Fact::AtMost(total, *max)])?;
            variables.derived.push(total.into());
            totals.push(total);
        }
        Ok((graph, totals, variables))
    }

    /// For each node whether it is chosen, if the values make the shape on that graph.
    fn nodes(&self, graph: &Plain, free: &[i64]) -> Option<Vec<i64>> {
        let (mut chosen, all) = (graph.chosen(free), vec![1; graph.nodes as usize]);
        match &self.form {
            Form::Spanning => {
                chosen.arcs.push((0, 0));
                (chosen.loops().count() == 1 && chosen.is_forest()).then_some(all)
            }
            Form::Tree(most) => (chosen.loops().count() as i64 <= *most && chosen.is_forest()).then_some(all),
            Form::Cycles(shape, visit) => {
                let cycles =
                    Cycles { graph: graph.clone(), shape: shape.clone(), visit: *visit, weights: Vec::new() };
                let nodes = cycles.holds(free)?[..all.len()].to_vec();
                let place =
                    |node| chosen.as_path(free[graph.arcs.len()] as u32)?.iter().position(|&it| it == node);
                let is_kept = |&(a, b): &(u32, u32)| place(a).zip(place(b)).is_none_or(|(a, b)| a < b);
                self.precedences.iter().all(is_kept).then_some(nodes)
            }
        }
    }

    /// The node in the sums.
    fn summed_node(&self) -> u32 {
        if self.graph.arcs.len().is_multiple_of(2) { 0 } else { self.graph.nodes - 1 }
    }

    fn terms(&self, free: &[i64], nodes: &[i64]) -> Vec<i64> {
        let arcs = &free[..self.graph.arcs.len()];
        let negations = Vec::from_iter(arcs.iter().map(|arc| 1 - arc));
        [arcs, &negations, &[nodes[self.summed_node() as usize]], &free[free.len() - 2..]].concat()
    }

    /// The definition, with the graph's own arcs as the free ones.
    pub fn holds_unoriented(&self, free: &[i64]) -> Option<Vec<i64>> {
        let (nodes, chosen) = (self.nodes(&self.graph, free)?, self.graph.chosen(free));
        let within = |value, (min, max): (i64, i64)| (min..=max).contains(&value).then_some(value);
        self.required.iter().all(|&node| nodes[node as usize] == 1).then_some(())?;
        let mut derived = nodes.clone();
        for degrees in &self.degrees {
            derived.extend(degrees.hold(&chosen, |node| nodes[node] == 1)?);
        }
        for sum in &self.sums {
            within(dot(&sum.factors, &self.terms(free, &nodes)), sum.range)?;
        }
        for (weights, range) in &self.weights {
            derived.push(within(dot(weights, free), *range)?);
        }
        Some(derived)
    }

    /// Adds a sum that `target` keeps. That has the free values of a solution, and those for the sums.
    pub fn add_sum(&mut self, dice: &mut Dice, target: &[i64], huge: bool) {
        let (arcs, sparseness) = (self.graph.arcs.len(), 1 + dice.below(3));
        let is_used =
            |&place: &usize| dice.below(if (arcs..2 * arcs).contains(&place) { 5 } else { sparseness }) == 0;
        let (used, mut factors) = (Vec::from_iter((0..2 * arcs + 3).filter(is_used)), vec![0; 2 * arcs + 3]);
        used.iter().zip(numbers(dice, used.len(), huge)).for_each(|(&place, factor)| factors[place] = factor);
        let nodes = self.nodes(&self.graph, target).unwrap_or(vec![1; self.graph.nodes as usize]);
        let range = around(dice, dot(&factors, &self.terms(target, &nodes)));
        self.sums.push(Sum { factors, range });
    }

    /// Adds weights and sums, with limits around some solution if there is one.
    pub fn with_costs(mut self, dice: &mut Dice, huge: bool) -> Self {
        let arcs = self.graph.arcs.len();
        let starts = if let Form::Cycles(Shape::Path { .. }, _) = self.form { self.graph.nodes } else { 1 };
        let values =
            |code: i64| Vec::from_iter((0..arcs).map(|arc| code >> arc & 1).chain([code >> arcs, 1, 0]));
        let (count, first) = (i64::from(starts) << arcs, dice.below((starts as usize) << arcs) as i64);
        let mut all = (0..count).map(|code| values((first + 1021 * code) % count));
        let target = all.find(|free| self.holds_unoriented(free).is_some()).unwrap_or(values(0));
        for _ in 0..[0, 0, 1, 2][dice.below(4)] {
            let huge = huge && dice.below(3) > 0;
            self.add_sum(dice, &target, huge);
        }
        for _ in 0..[1, 1, 2, 3][dice.below(4)] {
            let huge = huge && dice.below(4) > 0;
            let weights = numbers(dice, arcs, huge);
            let range = if dice.below(3) == 0 { ANY } else { around(dice, dot(&weights, &target)) };
            self.weights.push((weights, range));
        }
        self
    }
}

impl Case for Costed {
    fn post(&self, solver: &mut Solver) -> Result<Variables, Error> {
        self.post_on(solver).map(|(_, _, variables)| variables)
    }

    fn holds(&self, free: &[i64]) -> Option<Vec<i64>> {
        if !self.oriented {
            return self.holds_unoriented(free);
        }
        let arcs = &self.graph.arcs;
        let (forth, back) = (&free[..arcs.len()], &free[arcs.len()..]);
        // A loop has no way back.
        let is_once = |arc: usize| back[arc] == 0 || forth[arc] == 0 && arcs[arc].0 != arcs[arc].1;
        (0..arcs.len()).all(is_once).then(|| self.nodes(&self.graph.oriented(), free))??;
        let edges = forth.iter().zip(back).map(|(forth, back)| forth + back);
        self.holds_unoriented(&Vec::from_iter(edges.chain(back[arcs.len()..].iter().copied())))
    }

    fn is_exact(&self) -> bool {
        false
    }
}

/// The models, half of them with limits on degrees.
pub fn with_degrees(models: impl Strategy<Value = Costed> + 'static) -> BoxedStrategy<Costed> {
    models
        .prop_flat_map(|model| {
            (proptest::collection::vec(degrees(model.graph.nodes), 0..=1), any::<u32>()).prop_map(
                move |(mut degrees, loose)| {
                    let ranges = degrees.iter_mut().flat_map(|degrees| &mut degrees.ranges);
                    ranges
                        .zip(0..)
                        .filter(|(_, node)| loose >> node & 1 == 1)
                        .for_each(|(range, _)| *range = (0, 3));
                    Costed { degrees, ..model.clone() }
                },
            )
        })
        .boxed()
}

/// Checks the models with costs, of which most are huge. Some small undirected ones get an orientation.
fn check_with_costs(count: u32, models: impl Strategy<Value = Costed> + 'static) {
    let cases = (models, any::<u64>()).prop_map(|(mut model, seed)| {
        let (dice, is_path) = (&mut Dice(seed), matches!(model.form, Form::Cycles(Shape::Path { .. }, _)));
        let nodes = model.graph.nodes as usize;
        model.oriented = !model.graph.directed && dice.below(3) == 0;
        model.graph.arcs.truncate(if model.oriented { 5 } else { usize::MAX });
        if is_path && (model.oriented || model.graph.directed) {
            let pairs = (0..dice.below(3)).map(|_| (dice.below(nodes) as u32, dice.below(nodes) as u32));
            model.precedences = pairs.filter(|(a, b)| a != b).collect();
        }
        model.required = (0..nodes as u32).filter(|_| dice.below(4) == 0).collect();
        let huge = dice.below(3) > 0;
        model.with_costs(dice, huge)
    });
    check(count, cases);
}

pub fn of_cycles(cycles: Cycles) -> Costed {
    Costed::bare(cycles.graph, Form::Cycles(cycles.shape, cycles.visit))
}

#[test]
fn the_bound_of_a_tree_is_sound() {
    let trees = (round_graphs(4, 8), 1..4i64).prop_map(|(mut graph, most)| {
        graph.arcs.insert(0, (0, 0));
        Costed::bare(graph, Form::Tree(most))
    });
    check_with_costs(400, with_degrees(trees));
}

#[test]
fn the_bound_of_a_circuit_is_sound() {
    check_with_costs(400, circuits(round_graphs(5, 10)).prop_map(of_cycles));
}

#[test]
fn the_bound_of_a_path_is_sound() {
    check_with_costs(400, paths(round_graphs(5, 9)).prop_map(of_cycles));
}

#[test]
fn the_bound_of_routes_is_sound() {
    check_with_costs(400, routes(round_graphs(4, 10)).prop_map(of_cycles));
}

/// Checks shapes with up to so many sums, and with weights whose limits are left to the host.
fn check_costs_deeply(count: u32, sums: usize, bare: fn(&mut Dice) -> Costed) {
    let fallbacks = check_deeply(count, |dice| {
        let mut model = bare(dice);
        let (outlines, arcs) = (outlines(&model), model.graph.arcs.len());
        let target = [&outlines[dice.below(outlines.len())][..], &[1, 0]].concat();
        (0..dice.below(sums + 1)).for_each(|_| model.add_sum(dice, &target, false));
        model.weights =
            (0..2 - dice.below(sums + 1) / 2).map(|_| (numbers(dice, arcs, false), ANY)).collect();
        (model, outlines)
    });
    assert!(fallbacks <= 10, "{fallbacks} in a thousand");
}

#[test]
fn the_distances_of_a_path_explain_deep_deductions() {
    check_costs_deeply(40, 0, |dice| {
        let path = Form::Cycles(Shape::Path { starts: vec![0], ends: vec![4] }, Visit::Chosen);
        let directed = dice.below(3) == 0;
        Costed::bare(Plain::chorded(dice, directed, 8, if directed { 16 } else { 8 }), path)
    });
}

#[test]
fn priced_bounds_explain_deep_and_old_deductions() {
    check_costs_deeply(50, 2, |dice| {
        let routes = Shape::Routes { depot: 0, counts: (1, 3) };
        let (directed, chords, form) = match dice.below(5) {
            0 => (false, 4, Form::Spanning),
            1 => (false, 8, Form::Cycles(Shape::Circuit, Visit::Chosen)),
            2 => (true, 14, Form::Cycles(Shape::Circuit, Visit::Chosen)),
            3 => (true, 20, Form::Cycles(Shape::Circuit, Visit::All)),
            _ => (true, 16, Form::Cycles(routes, Visit::All)),
        };
        Costed::bare(Plain::chorded(dice, directed, 6, chords), form)
    });
}

/// The cheapest circuits leave that node out, and only just keep the sum.
#[test]
fn the_first_node_counts_once_in_a_sum() {
    let model = Costed::bare(Plain::complete(true, 4), Form::Cycles(Shape::Circuit, Visit::Chosen));
    let weights = Vec::from_iter(model.graph.arcs.iter().map(|&(a, b)| if a.min(b) == 0 { 9 } else { -5 }));
    for (factor, most) in [(-2, 3), (2, 3), (-3, 2)] {
        let sums =
            vec![Sum { factors: [&[1; 12][..], &[0; 12], &[factor, 0, 0]].concat(), range: (-9, most) }];
        assert!(check_one(&Costed { sums, weights: vec![(weights.clone(), ANY)], ..model.clone() }, 1) > 0);
    }
}

#[test]
fn a_circuit_of_one_node_takes_one_of_its_loops() {
    let graph = Plain::from_successors("11");
    let model = Costed::bare(graph, Form::Cycles(Shape::Circuit, Visit::All));
    let model = Costed { weights: vec![(vec![12 - (1 << 62), -5], ANY), (vec![-9, -4], ANY)], ..model };
    (0..8).for_each(|seed| assert_eq!(check_one(&model, seed), 2));
}

#[test]
fn routes_take_one_of_many_negative_arcs_to_a_node() {
    let routes = Form::Cycles(Shape::Routes { depot: 0, counts: (1, 1) }, Visit::All);
    let model = Costed::bare(Plain::from_successors("22222222 11"), routes);
    assert_eq!(check_one(&Costed { weights: vec![(Vec::from_iter(-10..0), ANY)], ..model }, 0), 16);
}

#[test]
fn a_graph_without_nodes_weighs_nothing() {
    for (directed, is_tree) in [(false, false), (false, true), (true, false), (true, true)] {
        let mut solver = solver();
        let graph = Plain { directed, nodes: 0, arcs: Vec::new() }.post(&mut solver).unwrap();
        let (trees, total) = (solver.integer(0, 1).unwrap(), solver.weight(graph, &[]).unwrap());
        if is_tree { solver.tree(graph, trees) } else { solver.circuit(graph, Visit::All) }.unwrap();
        solver.seal().unwrap();
        assert_eq!(solver.propagate(Effort::Full), Ok(Outcome::Consistent));
        assert_eq!((solver.minimize(total, []), solver.value(total)), (Ok(Outcome::Optimal), Ok(0)));
    }
}

#[test]
fn a_narrow_limit_on_huge_weights_does_not_overflow_the_mix() {
    let path = Form::Cycles(Shape::Path { starts: vec![0], ends: vec![4] }, Visit::Chosen);
    let model = Costed::bare(Plain::from_successors("2345 345 245 235 1"), path);
    for seed in 0..40 {
        let mut dice = Dice(seed);
        let huge = Vec::from_iter((0..14).map(|_| [-1 << 40, 1 << 40, 0, 1][dice.below(4)]));
        let costs = Vec::from_iter((0..14).map(|_| dice.below(10) as i64));
        check_one(&Costed { weights: vec![(huge, (1, 1)), (costs, ANY)], ..model.clone() }, seed);
    }
}
