//! Constraints under switches, on variables from outside. The harness also puts every other kind of case under one.

use proptest::collection::vec;
use proptest::prelude::*;
use secateur::ErrorKind::{BadArgument, BadHandle, WrongPhase};
use secateur::{
    Consistency, Degree, Direction, Effort, Error, Fact, Graph, Integer, Literal, Outcome, Relation, Solver,
    Visit,
};

use crate::characteristics::ALL;
use crate::costs::dot;
use crate::graphs::{Plain, pairs, round_graphs};
use crate::harness::{Case, Dice, Variables, check_plain, refused, seeds, solver, states};

#[derive(Clone, Copy, Debug)]
enum Rule {
    SpanningTree,
    Tree,
    Circuit,
    /// From the first node to the last, with node 1 before node 2 if both are on it.
    OrderedPath,
    MostDegree(u32),
    /// The arcs and the count add up to at most this.
    Few(i64),
    /// A weight of the section's own is at most this.
    Light(i64),
    Acyclic,
    /// A characteristic is at most the count.
    Measured(usize),
}

/// Rules on one graph and one count. Each holds always, or if a Boolean or an arc has some value.
#[derive(Debug)]
struct Mixed {
    graph: Plain,
    /// A switch is a place among the free variables, counted back from the last Boolean or on from the first arc.
    rules: Vec<(Option<(usize, bool)>, Rule)>,
}

impl Mixed {
    fn weights(&self) -> Vec<i64> {
        (0..self.graph.arcs.len() as i64).map(|arc| arc * 5 % 7 - 1).collect()
    }

    fn place(&self, switch: usize) -> usize {
        let booleans = self.graph.arcs.len() + self.graph.nodes as usize + 2;
        if switch < 2 { booleans - 1 - switch } else { 0 }
    }

    fn post_rule(&self, solver: &mut Solver, graph: Graph, count: Integer, rule: Rule) -> Result<(), Error> {
        let arcs = self.graph.literals(solver, graph).into_iter().take(self.graph.arcs.len());
        match rule {
            Rule::SpanningTree if self.graph.directed => Ok(()),
            Rule::SpanningTree => solver.spanning_tree(graph),
            Rule::Tree => solver.tree(graph, count),
            Rule::Circuit => solver.circuit(graph, Visit::Chosen),
            Rule::OrderedPath => {
                solver.path(graph, Visit::Chosen, &[0], &[self.graph.nodes - 1])?;
                solver.precedences(graph, (self.graph.nodes > 2).then_some((1, 2)))
            }
            Rule::MostDegree(most) => solver.degree_limits(graph, Degree::Total, &[0], &[most]),
            Rule::Few(most) => solver.linear(arcs.map(|arc| (arc, 1)), [(count, 1)], 0, most),
            Rule::Light(most) => {
                let weight = solver.weight(graph, &self.weights())?;
                solver.clause([Fact::AtMost(weight, most)])
            }
            Rule::Acyclic => solver.acyclic(graph),
            Rule::Measured(kind) => solver.characteristic(graph, ALL[kind], Relation::AtMost, count),
        }
    }

    fn weight(&self, free: &[i64]) -> i64 {
        dot(&self.weights(), free)
    }

    fn keeps(&self, rule: Rule, free: &[i64]) -> bool {
        let (chosen, count) = (self.graph.chosen(free), free[free.len() - 1]);
        let nodes = &free[self.graph.arcs.len()..][..self.graph.nodes as usize];
        let is_spanning = nodes.iter().all(|&node| node == 1);
        match rule {
            Rule::SpanningTree => {
                chosen.directed || is_spanning && chosen.is_acyclic() && chosen.arcs.len() + 1 == nodes.len()
            }
            Rule::Tree => is_spanning && chosen.is_forest() && chosen.loops().count() as i64 == count,
            Rule::Circuit => chosen.as_circuit().is_some_and(|met| chosen.marks(&met) == nodes),
            Rule::OrderedPath => chosen.as_path(0).is_some_and(|met| {
                let inner = Vec::from_iter(met.iter().copied().filter(|node| [1, 2].contains(node)));
                met.last() == Some(&(chosen.nodes - 1)) && chosen.marks(&met) == nodes && inner != [2, 1]
            }),
            Rule::MostDegree(most) => chosen.degrees(Degree::Total).iter().all(|&it| it <= most.into()),
            Rule::Few(most) => chosen.arcs.len() as i64 + count <= most,
            Rule::Light(most) => self.weight(free) <= most,
            Rule::Acyclic => chosen.is_acyclic(),
            Rule::Measured(kind) => chosen.ends() == nodes && chosen.characteristics()[kind] <= count,
        }
    }
}

impl Case for Mixed {
    fn post(&self, solver: &mut Solver) -> Result<Variables, Error> {
        let (graph, count) = (self.graph.post(solver)?, solver.integer(1, 2)?);
        let mut literals = self.graph.literals(solver, graph);
        literals.extend([solver.boolean()?, solver.boolean()?]);
        for &(switch, rule) in &self.rules {
            let literal = |(switch, value): (usize, bool)| {
                if value { literals[self.place(switch)] } else { !literals[self.place(switch)] }
            };
            solver.only_if(switch.map(literal))?;
            self.post_rule(solver, graph, count, rule)?;
        }
        solver.only_if(None)?;
        let free = literals.into_iter().map(Into::into).chain([count.into()]).collect();
        Ok(Variables { free, derived: vec![solver.weight(graph, &self.weights())?.into()] })
    }

    fn holds(&self, free: &[i64]) -> Option<Vec<i64>> {
        let nodes = &free[self.graph.arcs.len()..];
        let has_ends = self.graph.chosen(free).ends().iter().zip(nodes).all(|(end, node)| end <= node);
        let is_on = |(switch, value): (usize, bool)| free[self.place(switch)] == value.into();
        let mut in_force = self.rules.iter().filter(|rule| rule.0.is_none_or(is_on));
        (has_ends && in_force.all(|rule| self.keeps(rule.1, free))).then(|| vec![self.weight(free)])
    }

    fn is_exact(&self) -> bool {
        false
    }
}

#[test]
fn each_rule_holds_when_its_switch_does_and_binds_nothing_otherwise() {
    let rule = prop_oneof![
        Just(Rule::SpanningTree),
        Just(Rule::Tree),
        Just(Rule::Circuit),
        Just(Rule::OrderedPath),
        (1..3u32).prop_map(Rule::MostDegree),
        (2..6i64).prop_map(Rule::Few),
        (0..8i64).prop_map(Rule::Light),
        Just(Rule::Acyclic),
        (0..3usize).prop_map(Rule::Measured),
    ];
    let rules = vec((proptest::option::weighted(0.65, (0..3usize, any::<bool>())), rule), 2..6);
    check_plain(120, (round_graphs(4, 5), rules).prop_map(|(graph, rules)| Mixed { graph, rules }));
}

#[test]
fn a_circuit_catches_up_with_loops_that_its_degrees_would_have_refused() -> Result<(), Error> {
    let mut solver = solver();
    let (graph, switch) =
        (solver.graph(Direction::Undirected, 3, &[0, 0, 2, 1], &[1, 0, 1, 1])?, solver.boolean()?);
    solver.only_if(Some(switch))?;
    solver.circuit(graph, Visit::All)?;
    solver.only_if(None)?;
    solver.seal()?;
    (0..4).try_for_each(|arc| solver.assign([solver.arc(graph, arc)?.into()]))?;
    assert_eq!(solver.solve([switch.into()])?, Outcome::Infeasible);
    assert_eq!(solver.solve([])?, Outcome::Feasible);
    Ok(())
}

/// Degrees that add up to a total. They set bounds while they catch up, and the root has no room to spare for that.
fn summed_degrees(
    graph: &Plain,
    is_switched: bool,
) -> Result<(Solver<'static>, Literal, Vec<Integer>), Error> {
    let mut solver = solver();
    solver.set_option("reserve.bound_changes", 0)?;
    let (switch, graph, nodes) = (solver.boolean()?, graph.post(&mut solver)?, graph.nodes as usize);
    let integers = (0..=nodes).map(|_| solver.integer(-40, 90)).collect::<Result<Vec<_>, _>>()?;
    solver.only_if(is_switched.then_some(switch))?;
    solver.degrees(graph, Degree::Total, integers[1..].iter().copied())?;
    solver.linear([], integers.iter().copied().zip([-1].into_iter().chain([1; 8])), 0, 0)?;
    solver.only_if(None)?;
    solver.seal().map(|()| (solver, switch, integers))
}

#[test]
fn a_switch_that_comes_late_at_the_root_deduces_all_that_it_has_missed() {
    for mut dice in seeds(200).map(Dice) {
        let graph = Plain::random(&mut dice, false, 3, 30);
        let mut facts = Vec::new();
        for step in 0..30 {
            let (integer, arc) = (Integer::from_index(dice.below(4) as u32), 5 + step as i32);
            facts.push([Fact::AtLeast(integer, step - 30), Fact::AtMost(integer, 80 - step)][dice.below(2)]);
            facts.push(Literal::from_dimacs([arc, -arc][dice.below(2)]).unwrap().into());
        }
        facts.truncate(30 + dice.below(30));
        let (moment, batch) = (dice.below(facts.len()), 1 + dice.below(20));
        let [plain, switched] = [false, true].map(|is_switched| {
            let (mut solver, switch, integers) = summed_degrees(&graph, is_switched).unwrap();
            let mut facts = facts.clone();
            facts.insert(moment, switch.into());
            for chunk in facts.chunks(batch) {
                solver.assign(chunk.iter().copied()).unwrap();
                assert_eq!(solver.propagate(Effort::Full), Ok(Outcome::Consistent));
            }
            Vec::from_iter(integers.iter().map(|&integer| solver.bounds(integer).unwrap()))
        });
        assert_eq!(plain, switched);
    }
}

/// The cheapest tour of a complete graph, and the work that it took.
fn cheapest_tour(seed: u64, is_switched: bool) -> Result<(i64, u64), Error> {
    let (mut solver, mut dice) = (solver(), Dice(seed));
    let weights = Vec::from_iter(pairs(30).map(|_| dice.below(1000) as i64));
    let (graph, switch) = (Plain::clique(30).post(&mut solver)?, solver.boolean()?);
    solver.only_if(is_switched.then_some(switch))?;
    solver.circuit(graph, Visit::All)?;
    solver.only_if(None)?;
    let cost = solver.weight(graph, &weights)?;
    solver.seal()?;
    solver.set_option("budget.work", 100_000_000)?;
    assert_eq!(solver.minimize(cost, [switch.into()])?, Outcome::Optimal);
    let found = (solver.value(cost)?, solver.statistic("work")?);
    assert_eq!(solver.minimize(cost, [(!switch).into()])?, Outcome::Optimal);
    assert_eq!(solver.value(cost)?, if is_switched { 0 } else { found.0 });
    Ok(found)
}

#[test]
fn an_assumed_switch_gets_the_bound_on_a_weight_from_outside() {
    for seed in 0..4 {
        let [plain, switched] = [false, true].map(|is_switched| cheapest_tour(seed, is_switched).unwrap());
        assert!(switched.0 == plain.0 && switched.1 < 3 * plain.1, "{switched:?} against {plain:?}");
    }
}

#[test]
fn the_search_decides_switches_before_older_variables() -> Result<(), Error> {
    let mut solver = solver();
    let (graph, switch) = (Plain::ring(true, 60).post(&mut solver)?, solver.boolean()?);
    for side in [switch, !switch] {
        solver.only_if(Some(side))?;
        solver.circuit(graph, Visit::All)?;
    }
    solver.only_if(None)?;
    solver.seal()?;
    solver.count([])?;
    assert_eq!((solver.statistic("solutions")?, solver.statistic("decisions")?), (2, 1));
    Ok(())
}

#[test]
fn nothing_outside_a_section_builds_on_it() -> Result<(), Error> {
    let mut solver = solver();
    let (graph, switch) =
        (solver.graph(Direction::Undirected, 3, &[0, 1, 2], &[1, 2, 0])?, solver.boolean()?);
    refused(solver.only_if(Literal::from_dimacs(99)), BadHandle, "no such literal: 99");
    solver.only_if(Some(switch))?;
    let (start, _) = solver.path(graph, Visit::All, &[0, 1], &[2])?;
    solver.equals(start, 1)?;
    refused(solver.seal(), WrongPhase, "still set");
    refused(solver.copy_into(&mut Solver::with_buffer(&mut [])), WrongPhase, "still set");
    solver.only_if(None)?;
    refused(solver.precedences(graph, [(0, 1)]), BadArgument, "needs a path");
    refused(solver.equals(start, 1), BadArgument, "no one literal");
    refused(solver.alldifferent([start], Consistency::Domain), BadArgument, "a literal for each value");

    solver.circuit(graph, Visit::All)?;
    solver.only_if(Some(!switch))?;
    refused(solver.orientation(graph), BadArgument, "made outside");
    solver.only_if(None)?;
    let oriented = solver.orientation(graph)?;
    solver.only_if(Some(!switch))?;
    assert_eq!(solver.orientation(graph), Ok(oriented));
    solver.only_if(None)?;
    solver.seal()?;
    refused(solver.only_if(Some(switch)), WrongPhase, "sealed");
    solver.count([])?;
    assert_eq!((solver.statistic("solutions")?, solver.bounds(start)?), (2, (0, 1)));
    Ok(())
}

/// Two paths across a square with a diagonal, which may or may not share an edge.
fn crossing(is_switched: bool) -> Result<(Solver<'static>, Literal), Error> {
    let mut solver = solver();
    let network = solver.graph(Direction::Undirected, 4, &[0, 1, 2, 3, 0], &[1, 2, 3, 0, 2])?;
    let switch = solver.boolean()?;
    solver.only_if(is_switched.then_some(switch))?;
    solver.paths(network, &[0, 1], &[2, 3], &[1, 2, 1, 2, 1]).map(drop)?;
    solver.only_if(None)?;
    Ok((solver, switch))
}

#[test]
fn a_network_catches_up_with_each_of_its_paths() -> Result<(), Error> {
    let [(mut plain, switch), (mut switched, _)] = [crossing(false)?, crossing(true)?];
    plain.seal().and_then(|()| switched.seal())?;
    for number in 1..=plain.statistic("booleans")? as i32 {
        let fact = Literal::from_dimacs(number).unwrap();
        for fact in [fact, !fact] {
            let counts = [&mut plain, &mut switched].map(|solver| {
                solver.count([fact, switch].map(Fact::from)).and_then(|_| solver.statistic("solutions"))
            });
            assert_eq!(counts[0], counts[1], "{fact:?}");
        }
    }
    Ok(())
}

#[test]
fn a_section_may_be_sealed_without_proposals_or_levels() -> Result<(), Error> {
    for key in ["search.proposals", "reserve.levels"] {
        let (mut solver, switch) = crossing(true)?;
        let ring = Plain::ring(true, 5).post(&mut solver)?;
        solver.only_if(Some(switch))?;
        solver.circuit(ring, Visit::All)?;
        solver.only_if(None)?;
        solver.set_option(key, 0)?;
        solver.seal()?;
        solver.assign([switch.into()])?;
        assert_eq!(solver.propagate(Effort::Full)?, Outcome::Consistent);
        let needed = [solver.node(Graph::from_index(0), 0)?, solver.arc(ring, 0)?];
        assert_eq!(states(&solver, &needed), [Some(true); 2], "{key}");
    }
    Ok(())
}

/// The manual's sample. A triangle has one ring and three trees.
#[test]
fn a_switch_chooses_between_two_shapes() -> Result<(), Error> {
    let mut solver = solver();
    let graph = solver.graph(Direction::Undirected, 3, &[0, 1, 2], &[1, 2, 0])?;
    let is_ring = solver.boolean()?;
    solver.only_if(Some(is_ring))?;
    solver.circuit(graph, Visit::All)?;
    solver.only_if(Some(!is_ring))?;
    solver.spanning_tree(graph)?;
    solver.only_if(None)?;
    solver.seal()?;
    for (side, solutions) in [(is_ring, 1), (!is_ring, 3)] {
        solver.count([side.into()])?;
        assert_eq!(solver.statistic("solutions")?, solutions);
    }
    Ok(())
}
