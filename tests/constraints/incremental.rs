//! A pass that follows changes deduces what its whole run does, for work that does not grow with the model.
//!
//! The oracle is a fresh solver without levels, which makes whole runs alone.

use secateur::{Characteristic, Consistency, Effort, Error, Fact, Outcome, Relation, Solver, Visit};

use crate::graphs::{Plain, board};
use crate::harness::{Dice, Variable, assume, fact, seeds, solver};

#[derive(Clone, Copy, Debug, PartialEq)]
enum Shape {
    Connected,
    Components,
    SteinerTree,
    Reachable,
    Acyclic,
    Tree,
    Forest,
    SpanningTree,
    WeightedTree,
    Path,
    Circuit(Visit),
    Routes,
    AllDifferent,
}

struct Model {
    shape: Shape,
    plain: Plain,
    /// Weights, or ends of a path, or bounds, or the range of a count.
    numbers: Vec<i64>,
    is_switched: bool,
}

fn triangulated_grid(directed: bool, side: u32) -> Plain {
    board(directed, side, &[(0, 1), (1, 0), (1, 1)])
}

impl Model {
    fn random(shape: Shape, dice: &mut Dice) -> Self {
        let directed = match shape {
            Shape::Reachable | Shape::Acyclic | Shape::Tree | Shape::Forest => true,
            Shape::SteinerTree | Shape::SpanningTree | Shape::WeightedTree => false,
            _ => dice.below(2) == 0,
        };
        let side = [4, 7, 10, 15][dice.below(4)];
        let nodes = side * side;
        let mut plain = if dice.below(2) == 0 {
            triangulated_grid(directed, side as u32)
        } else {
            let arcs = (2 + dice.below(3)) * nodes;
            Plain::random(dice, directed, nodes, arcs).with_cycle()
        };
        if matches!(shape, Shape::Tree | Shape::Forest) {
            let roots = if shape == Shape::Tree { 1 } else { 2 + dice.below(nodes - 1) };
            plain.arcs.retain(|arc| arc.0 != arc.1);
            let (first, period) = (dice.below(nodes), if dice.below(8) == 0 { 3 } else { nodes });
            let root = |index| ((first + 11 * (index % period)) % nodes) as u32;
            plain.arcs.extend((0..roots).map(|index| (root(index), root(index))));
        }
        let (width, widest) = (1 + dice.below(8), [3, 30, 1000][dice.below(3)]);
        let numbers = match shape {
            Shape::WeightedTree => plain.arcs.iter().map(|_| dice.below(widest) as i64 - 1).collect(),
            Shape::Path => (0..2 * [1, 2, nodes][dice.below(3)]).map(|_| dice.below(nodes) as i64).collect(),
            Shape::AllDifferent => {
                let (mut value, gaps) = (-9, [1, 10, 50][dice.below(3)]);
                let bounds = |_| {
                    value += 1 + i64::from(dice.below(gaps) == 1);
                    [value - dice.below(width) as i64, value + dice.below(width + widest / 30) as i64]
                };
                (0..nodes).flat_map(bounds).collect()
            }
            Shape::Tree => vec![1, 1],
            _ => vec![dice.below(2) as i64, [1, 2, 5, 40][dice.below(4)]],
        };
        Self { shape, plain, numbers, is_switched: dice.below(6) == 0 }
    }

    /// Returns the variables: the switch, then any integers, and then any arcs and nodes.
    fn post(&self, solver: &mut Solver) -> Result<Vec<Variable>, Error> {
        let (graph, switch, numbers) = (self.plain.post(solver)?, solver.boolean()?, &self.numbers);
        let integers = match self.shape {
            Shape::WeightedTree if self.is_switched => vec![],
            Shape::WeightedTree => vec![solver.weight(graph, numbers)?],
            Shape::AllDifferent => {
                numbers.chunks(2).map(|it| solver.integer(it[0], it[1])).collect::<Result<_, _>>()?
            }
            Shape::Components | Shape::Tree | Shape::Forest | Shape::Routes => {
                vec![solver.integer(numbers[0], numbers[1])?]
            }
            _ => vec![],
        };
        solver.only_if(self.is_switched.then_some(switch))?;
        match self.shape {
            Shape::Connected => solver.connected(graph)?,
            Shape::Components => {
                solver.characteristic(graph, Characteristic::Components, Relation::Equal, integers[0])?
            }
            Shape::SteinerTree => solver.steiner_tree(graph)?,
            Shape::Reachable => solver.reachable(graph, 0)?,
            Shape::Acyclic => solver.acyclic(graph)?,
            Shape::Tree | Shape::Forest => solver.tree(graph, integers[0])?,
            Shape::SpanningTree | Shape::WeightedTree => solver.spanning_tree(graph)?,
            Shape::Path => {
                let ends = Vec::from_iter(numbers.iter().map(|&node| node as u32));
                let (starts, ends) = ends.split_at(ends.len() / 2);
                solver.path(graph, Visit::Chosen, starts, ends).map(drop)?
            }
            Shape::Circuit(visit) => solver.circuit(graph, visit)?,
            Shape::Routes => solver.routes(graph, Visit::Chosen, 0, integers[0])?,
            Shape::AllDifferent => solver.alldifferent(integers.iter().copied(), Consistency::Bounds)?,
        }
        solver.only_if(None)?;
        solver.seal()?;
        let literals =
            if self.shape == Shape::AllDifferent { vec![] } else { self.plain.literals(solver, graph) };
        let others = integers.into_iter().map(Variable::from).chain(literals.into_iter().map(Variable::from));
        Ok([switch.into()].into_iter().chain(others).collect())
    }

    /// The domains that whole runs leave, unless they fail.
    fn oracle(&self, facts: &[Fact]) -> Option<Vec<Fact>> {
        let mut solver = solver();
        // At the root a weight is bounded from above too. So that takes a level, at which it makes its first run.
        let is_weighted = self.shape == Shape::WeightedTree;
        solver.set_option("reserve.levels", is_weighted.into()).unwrap();
        let variables = self.post(&mut solver).unwrap();
        is_weighted.then(|| solver.push().unwrap());
        solver.assign(facts.iter().copied()).unwrap();
        (solver.propagate(Effort::Full).unwrap() == Outcome::Consistent).then(|| state(&solver, &variables))
    }

    /// Whether a reason is refuted with the opposite of its deduction. Where that is hard, a search must at least find no solution.
    fn check_reason(&self, solver: &mut Solver, root: &[Fact], deduction: Option<Fact>) -> bool {
        let mut reason = root.to_vec();
        match deduction {
            Some(fact) => solver.explain(fact, |premise| reason.push(premise)).unwrap(),
            None => solver.explain_conflict(|premise| reason.push(premise)).unwrap(),
        }
        reason.extend(deduction.and_then(Fact::negated));
        self.oracle(&reason).is_none() || {
            let mut prover = crate::harness::solver();
            self.post(&mut prover).unwrap();
            prover.set_option("budget.work", 50_000_000).unwrap();
            prover.solve(reason).unwrap() != Outcome::Feasible
        }
    }
}

fn state(solver: &Solver, variables: &[Variable]) -> Vec<Fact> {
    let facts = |&variable: &Variable| match (variable, variable.domain(solver).unwrap()) {
        (Variable::Boolean(literal), (min, max)) => [(min == max).then(|| fact(literal, min == 1)), None],
        (Variable::Integer(it), (min, max)) => [Some(Fact::AtLeast(it, min)), Some(Fact::AtMost(it, max))],
    };
    variables.iter().flat_map(facts).flatten().collect()
}

/// Narrows some open variable. A literal is made true so many times in 16.
fn decide(solver: &Solver, variables: &[Variable], dice: &mut Dice, odds: usize) -> Option<Fact> {
    (0..100).find_map(|_| {
        let variable = variables[dice.below(variables.len())];
        let (min, max) = Some(variable.domain(solver).unwrap()).filter(|(min, max)| min < max)?;
        let step = dice.below((max - min).min(40) as usize) as i64;
        Some(match variable {
            Variable::Boolean(literal) => fact(literal, dice.below(16) < odds),
            Variable::Integer(integer) if dice.below(2) == 0 => Fact::AtMost(integer, min + step),
            Variable::Integer(integer) => Fact::AtLeast(integer, min + 1 + step),
        })
    })
}

fn dive(shape: Shape, seed: u64) {
    let dice = &mut Dice(seed);
    let (model, mut diver) = (Model::random(shape, dice), solver());
    let variables = model.post(&mut diver).unwrap();
    if diver.propagate(Effort::Full).unwrap() != Outcome::Consistent {
        return;
    }
    // For each level, what holds there or is still to be propagated.
    let (mut levels, odds) = (vec![state(&diver, &variables)], [1, 4, 8][dice.below(3)]);
    let mut floors: Vec<Fact> = Vec::new();
    for step in 0..200 {
        let count = if dice.below(4) == 0 { dice.below(5) } else { 1 };
        let mut given =
            Vec::from_iter((0..count).filter_map(|_| decide(&diver, &variables[1..], dice, odds)));
        match (variables[0], variables[1]) {
            (Variable::Boolean(switch), _) if dice.below(8) == 0 => given.push(switch.into()),
            (_, Variable::Integer(total)) if shape == Shape::WeightedTree && dice.below(40) == 0 => {
                let slack = [1, 10, 100, 5000][dice.below(4)];
                given.push(Fact::AtMost(total, diver.bounds(total).unwrap().0 + dice.below(slack) as i64))
            }
            _ => {}
        }
        // At the cheap effort changes pile up, and a pop may come between a pass and what it has read.
        let effort = if dice.below(12) == 0 { Effort::Cheap } else { Effort::Full };
        diver.deductions().unwrap().for_each(drop);
        let is_consistent = assume(&mut diver, &given, effort);
        let now = is_consistent.then(|| state(&diver, &variables));
        // A run that bounds a weight from both sides stops short of its fixpoint, so the oracle would go further.
        floors.extend(
            given.iter().filter(|it| shape == Shape::WeightedTree && matches!(it, Fact::AtLeast(..))),
        );
        let is_pressed = levels.last().into_iter().chain([&given]).flatten().any(|it| floors.contains(it));
        if effort == Effort::Full && !is_pressed {
            let expected = model.oracle(&[levels[levels.len() - 1].as_slice(), &given].concat());
            let lacks = |a: &Option<Vec<Fact>>, b: &Option<Vec<Fact>>| {
                Some(Vec::from_iter(
                    b.clone()?.into_iter().filter(|it| a.as_ref().is_some_and(|a| !a.contains(it))),
                ))
            };
            let differences = || (lacks(&now, &expected), lacks(&expected, &now));
            assert!(
                now == expected,
                "seed {seed}, step {step}, {given:?}: missed and extra are {:?}",
                differences()
            );
        }
        let deductions = Vec::from_iter(diver.deductions().unwrap());
        if dice.below(4) == 0 && !(is_consistent && deductions.is_empty()) {
            let deduction = is_consistent.then(|| deductions[dice.below(deductions.len())]);
            assert!(
                model.check_reason(&mut diver, &levels[0], deduction),
                "seed {seed}, step {step}, {deduction:?}"
            );
        }
        levels.push(now.unwrap_or_default());
        let is_full = count > 0 && given.is_empty();
        if !is_consistent || is_full || dice.below(20) == 0 {
            let popped =
                if is_full || dice.below(12) == 0 { dice.below(levels.len()) } else { dice.below(2) };
            levels.truncate(levels.len().saturating_sub(1 + popped).max(1));
            diver.pop_to(levels.len() as u32 - 1).unwrap();
        }
    }
}

macro_rules! dives {
    ($($name:ident: $shape:expr,)*) => {$(
        #[test]
        fn $name() {
            seeds(8).for_each(|seed| dive($shape, seed));
        }
    )*};
}

dives! {
    connected_follows_as_it_runs: Shape::Connected,
    a_count_of_components_follows_as_it_runs: Shape::Components,
    steiner_tree_follows_as_it_runs: Shape::SteinerTree,
    reachable_follows_as_it_runs: Shape::Reachable,
    acyclic_follows_as_it_runs: Shape::Acyclic,
    tree_follows_as_it_runs: Shape::Tree,
    a_forest_follows_as_it_runs: Shape::Forest,
    spanning_tree_follows_as_it_runs: Shape::SpanningTree,
    a_weighted_tree_follows_as_it_runs: Shape::WeightedTree,
    path_follows_as_it_runs: Shape::Path,
    circuit_follows_as_it_runs: Shape::Circuit(Visit::All),
    a_circuit_through_some_nodes_follows_as_it_runs: Shape::Circuit(Visit::Chosen),
    routes_follow_as_they_run: Shape::Routes,
    alldifferent_follows_as_it_runs: Shape::AllDifferent,
}

#[test]
fn what_a_pass_found_at_an_empty_level_is_found_again_after_its_pop() {
    for shape in [Shape::Connected, Shape::AllDifferent] {
        let plain = Plain::ring(false, 4);
        let (model, mut solver) =
            (Model { shape, plain, numbers: [0, 2].repeat(3), is_switched: false }, solver());
        let narrowed = |(place, &variable): (usize, &Variable)| match variable {
            Variable::Boolean(literal) => fact(literal, place >= 4),
            Variable::Integer(integer) => Fact::AtMost(integer, 1),
        };
        let facts = Vec::from_iter(model.post(&mut solver).unwrap()[1..].iter().enumerate().map(narrowed));
        // The nodes are chosen first, and the edges go last. The integers have too few values from the start.
        let (last, first) = facts.split_at(if shape == Shape::Connected { 4 } else { 0 });
        assert_eq!(solver.propagate(Effort::Full), Ok(Outcome::Consistent));
        assert!(assume(&mut solver, first, Effort::Cheap));
        assert_eq!(assume(&mut solver, &[], Effort::Full), shape == Shape::Connected);
        solver.push().unwrap();
        solver.pop_to(1).unwrap();
        assert!(!assume(&mut solver, last, Effort::Full), "{shape:?}");
    }
}

/// The mean work of a decision, in dives that decide one variable for each 20 nodes.
fn work(shape: Shape, directed: bool, side: u32) -> u64 {
    let (mut plain, dice, nodes) = (triangulated_grid(directed, side), &mut Dice(1), i64::from(side * side));
    plain.arcs.extend((shape == Shape::Tree).then_some((0, 0)));
    let numbers = match shape {
        Shape::WeightedTree => plain.arcs.iter().map(|_| dice.below(100) as i64).collect(),
        Shape::Path => vec![0, nodes - 1],
        Shape::AllDifferent => {
            (0..nodes).flat_map(|place| [0.max(place - 5), (place + 5).min(nodes - 1)]).collect()
        }
        _ => vec![1, 1],
    };
    let mut solver = solver();
    let variables = Model { shape, plain, numbers, is_switched: false }.post(&mut solver).unwrap();
    let variables = &variables
        [2..if shape == Shape::AllDifferent { variables.len() } else { variables.len() - nodes as usize }];
    assert_eq!(solver.propagate(Effort::Full), Ok(Outcome::Consistent));
    let (start, mut level) = (solver.statistic("work").unwrap(), 0);
    for _ in 0..1000 {
        let decision = decide(&solver, variables, dice, 4).unwrap();
        level = (level + u32::from(assume(&mut solver, &[decision], Effort::Full))) % (side * side / 20);
        solver.pop_to(level).unwrap();
    }
    (solver.statistic("work").unwrap() - start) / 1000
}

#[test]
fn on_25_times_the_nodes_a_decision_takes_less_than_5_times_the_work() {
    let undirected = [
        Shape::Connected,
        Shape::SpanningTree,
        Shape::WeightedTree,
        Shape::Circuit(Visit::All),
        Shape::AllDifferent,
    ];
    let directed = [Shape::Reachable, Shape::Acyclic, Shape::Tree, Shape::Path];
    for shape in undirected.into_iter().chain(directed) {
        let [small, large] = [20, 100].map(|side| work(shape, directed.contains(&shape), side));
        assert!(large < 5 * small, "{shape:?}: {small} and {large}");
    }
}
