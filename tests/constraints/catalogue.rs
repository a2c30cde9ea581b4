//! The catalogue's constraints against their plain definitions: as described by hand, and as called by name.

use std::collections::BTreeSet;

use secateur::Characteristic::{self, Arcs, Components, Nodes, Sinks, Sources, StrongComponents};
use secateur::Relation::{self, AtLeast, AtMost, Equal};
use secateur::{Direction, Effort, Error, Fact, Generator, Graph, Integer, Literal, Outcome, Solver};

use crate::domains::{RELATIONS, Values, relates};
use crate::harness::{Case, Dice, Variables, check_one, seeds, solver};

#[derive(Clone, Copy, Debug, PartialEq)]
enum Name {
    Nvalue,
    NotAllEqual,
    SoftVar,
    SoftCtr,
    Change,
    Common,
    Disjoint,
    Inverse,
    Element,
    Group,
    Cutset,
    Cycle,
    Tree,
}
use Name::*;

const NAMED: [Name; 12] =
    [Nvalue, NotAllEqual, SoftVar, SoftCtr, Change, Common, Disjoint, Inverse, Element, Group, Cutset, Cycle];

/// A position is a member of a group, or a kept node, when it has this value.
const MEMBER: i64 = 1;

/// Most of the values from `low` to `high`, and now and then one beyond.
fn some_domain(dice: &mut Dice, low: i64, high: i64) -> Values {
    let [low, high] = [low - i64::from(dice.below(6) == 0), high.max(low) + i64::from(dice.below(6) == 0)];
    let mut values: Vec<_> = (low..=high).filter(|_| dice.below(4) > 0).collect();
    values.extend(values.is_empty().then_some(low));
    Values::over(values, dice.below(2) == 0)
}

#[derive(Clone, Debug)]
struct Instance {
    name: Name,
    is_by_hand: bool,
    domains: Vec<Values>,
    /// Places in `domains`: the first list, the second, and the integers that stand alone.
    lists: [Vec<usize>; 3],
    relation: Relation,
    arcs: Vec<[u32; 2]>,
}

impl Instance {
    /// With `repeats`, an integer may stand in several places.
    fn roll(name: Name, is_by_hand: bool, repeats: bool, dice: &mut Dice) -> Self {
        let most = match name {
            Group | Cutset => 5,
            Common | Disjoint | Inverse | Element => 3,
            _ => 4,
        };
        let n = if dice.below(4) == 0 { dice.below(most) } else { most - dice.below(2) };
        let last = n as i64 - 1;
        let lengths = match name {
            NotAllEqual => [n, 0, 0],
            Common => [n, dice.below(3), 2],
            Disjoint => [n, dice.below(4), 0],
            Inverse => [n, n, 0],
            Element | Group => [n, 0, 2],
            _ => [n, 0, 1],
        };
        let mut domains = Vec::new();
        let lists = [0, 1, 2].map(|list| {
            let mut place = |position| {
                let high = match (name, list, position) {
                    (Element, 2, 0) | (Inverse | Cycle | Tree, 0 | 1, _) => last,
                    (Element, ..) => 3,
                    (_, 2, _) => last + 1,
                    (Group | Cutset, ..) => 1,
                    _ => 2,
                };
                if repeats && !domains.is_empty() && dice.below(12) == 0 {
                    return dice.below(domains.len());
                }
                domains.push(some_domain(dice, 0, high));
                domains.len() - 1
            };
            (0..lengths[list]).map(&mut place).collect()
        });
        let relation = RELATIONS[dice.below(6)];
        let arcs = (0..dice.below(2 * n + 1)).map(|_| [0; 2].map(|_| dice.below(n) as u32)).collect();
        Self { name, is_by_hand, domains, lists, relation, arcs }
    }

    fn pick<T: Copy>(&self, items: &[T]) -> [Vec<T>; 3] {
        self.lists.each_ref().map(|list| list.iter().map(|&place| items[place]).collect())
    }

    fn call(&self, solver: &mut Solver, [x, y, k]: [Vec<Integer>; 3]) -> Result<(), Error> {
        let members = |solver: &mut Solver| -> Result<Vec<_>, Error> {
            x.iter().map(|&integer| literal_for(solver, integer, MEMBER)).collect()
        };
        match self.name {
            Nvalue => solver.nvalue(x, k[0]),
            NotAllEqual => solver.not_all_equal(x),
            SoftVar => solver.soft_alldifferent_var(x, k[0]),
            SoftCtr => solver.soft_alldifferent_ctr(x, k[0]),
            Change => solver.change(x, self.relation, k[0]),
            Common => solver.common(x, y, k[0], k[1]),
            Disjoint => solver.disjoint(x, y),
            Inverse => solver.inverse(x, y),
            Element => solver.element(k[0], x, k[1]),
            Group => members(solver).and_then(|members| solver.group(members, k[0], k[1])),
            Cutset => {
                let (tails, heads): (Vec<_>, Vec<_>) = self.arcs.iter().map(|arc| (arc[0], arc[1])).unzip();
                members(solver).and_then(|kept| solver.cutset(kept, &tails, &heads, k[0]))
            }
            Cycle => solver.cycle(x, k[0]),
            Tree => unreachable!("a tree is posted on a graph"),
        }
    }

    /// The initial graph, the condition on its arcs and the property, through the public calls.
    fn describe(&self, solver: &mut Solver, [x, y, k]: [Vec<Integer>; 3]) -> Result<(), Error> {
        let (n, both) = (x.len() as u32, [x.clone(), y.clone()].concat());
        let graph = match self.name {
            Nvalue | NotAllEqual | SoftVar => compared(solver, Generator::Clique, &x, Equal)?,
            SoftCtr => compared(solver, Generator::Pairs, &x, Equal)?,
            Change => compared(solver, Generator::Path, &x, self.relation)?,
            Common | Disjoint => compared(solver, Generator::Product(n), &both, Equal)?,
            Inverse | Cycle | Tree => {
                for &integer in &both {
                    solver.clause([Fact::AtLeast(integer, 0)])?;
                    solver.clause([Fact::AtMost(integer, i64::from(n) - 1)])?;
                }
                let graph = solver.generate(Generator::Clique, n)?;
                conditioned(solver, graph, |solver, [i, j]| {
                    let back = y.get(j).map_or(Vec::new(), |&predecessor| is(solver, predecessor, i as i64));
                    [is(solver, x[i], j as i64), back].concat()
                })?
            }
            Element => {
                // The arcs of another graph are the facts that the value equals each entry.
                let equal = compared(solver, Generator::Product(1), &[&k[1..], &x].concat(), Equal)?;
                (0..=n).try_for_each(|node| solver.clause([solver.node(equal, node)?.into()]))?;
                let graph = solver.generate(Generator::Product(1), n + 1)?;
                conditioned(solver, graph, |solver, [_, j]| {
                    let matches = solver.arc(equal, j as u32 - 1).unwrap().into();
                    [is(solver, k[0], j as i64 - 1), vec![matches]].concat()
                })?
            }
            Group => {
                let graph = solver.generate(Generator::PathWithLoops, n)?;
                among_members(solver, graph, &x)?
            }
            Cutset => {
                let (loops, mut arcs): (Vec<[u32; 2]>, _) =
                    self.arcs.iter().partition(|arc| arc[0] == arc[1]);
                for [node, _] in loops {
                    solver
                        .clause(is(solver, x[node as usize], MEMBER).into_iter().filter_map(Fact::negated))?;
                }
                arcs.extend((0..n).map(|node| [node; 2]));
                let graph = listed(solver, n, &arcs)?;
                among_members(solver, graph, &x)?
            }
        };
        let n = i64::from(n);
        let mut constant = |value| solver.integer(value, value);
        let properties = match self.name {
            Nvalue => vec![(StrongComponents, Equal, k[0])],
            NotAllEqual => vec![(StrongComponents, AtLeast, constant(2)?)],
            SoftVar => vec![(StrongComponents, AtLeast, rest(solver, n, k[0])?)],
            SoftCtr => vec![(Arcs, AtMost, k[0])],
            Change => vec![(Arcs, Equal, k[0])],
            Common => vec![(Sources, Equal, k[0]), (Sinks, Equal, k[1])],
            Disjoint => vec![(Arcs, Equal, constant(0)?)],
            Inverse => vec![(Arcs, Equal, constant(n)?)],
            Element => vec![(Arcs, Equal, constant(1)?)],
            Group => vec![(Components, Equal, k[0]), (Nodes, Equal, k[1])],
            Cutset => rest(solver, n, k[0])
                .map(|kept| vec![(StrongComponents, Equal, kept), (Nodes, Equal, kept)])?,
            Cycle => vec![(Components, Equal, k[0]), (Sources, Equal, constant(0)?)],
            Tree => vec![(Components, Equal, k[0]), (StrongComponents, Equal, constant(n)?)],
        };
        properties
            .into_iter()
            .try_for_each(|(what, relation, to)| solver.characteristic(graph, what, relation, to))
    }

    fn is_solution(&self, values: &[i64]) -> bool {
        let [x, y, k] = self.pick(values);
        let (n, places) = (x.len() as i64, || 0..x.len());
        let distinct = BTreeSet::from_iter(&x).len() as i64;
        let shared = |these: &[i64], those: &[i64]| count(these.iter().filter(|value| those.contains(value)));
        let are_nodes = x.iter().all(|value| (0..n).contains(value));
        let orbit =
            |start| std::iter::successors(Some(start), |&node: &usize| Some(x[node] as usize)).take(x.len());
        let members = count(x.iter().filter(|&&value| value == MEMBER));
        match self.name {
            Nvalue => distinct == k[0],
            NotAllEqual => distinct > 1,
            SoftVar => n - distinct <= k[0],
            SoftCtr => places().map(|i| shared(&x[..i], &x[i..=i])).sum::<i64>() <= k[0],
            Change => count(x.windows(2).filter(|pair| relates(pair[0], self.relation, pair[1]))) == k[0],
            Common => [shared(&x, &y), shared(&y, &x)] == k[..],
            Disjoint => shared(&x, &y) == 0,
            Inverse => are_nodes && places().all(|i| y[x[i] as usize] == i as i64),
            Element => (0..n).contains(&k[0]) && x[k[0] as usize] == k[1],
            Group => {
                [count(x.split(|&value| value != MEMBER).filter(|run| !run.is_empty())), members] == k[..]
            }
            Cutset => {
                // Only a cycle keeps arcs from being peeled off at nodes that none enters.
                let mut arcs = self.arcs.clone();
                arcs.retain(|arc| arc.iter().all(|&end| x[end as usize] == MEMBER));
                for _ in places() {
                    let heads: Vec<_> = arcs.iter().map(|arc| arc[1]).collect();
                    arcs.retain(|arc| heads.contains(&arc[0]));
                }
                arcs.is_empty() && n - members == k[0]
            }
            Cycle => {
                are_nodes && distinct == n && count(places().filter(|&i| orbit(i).all(|j| j >= i))) == k[0]
            }
            Tree => {
                let is_root = |node: usize| x[node] == node as i64;
                are_nodes
                    && places().all(|i| orbit(i).any(is_root))
                    && count(places().filter(|&i| is_root(i))) == k[0]
            }
        }
    }

    fn integers(&self, solver: &mut Solver) -> Result<Vec<Integer>, Error> {
        let integers: Vec<_> =
            self.domains.iter().map(|domain| domain.post(solver)).collect::<Result<_, _>>()?;
        let post = if self.is_by_hand { Self::describe } else { Self::call };
        post(self, solver, self.pick(&integers)).map(|()| integers)
    }
}

impl Case for Instance {
    fn post(&self, solver: &mut Solver) -> Result<Variables, Error> {
        Ok(Variables {
            free: self.integers(solver)?.into_iter().map(Into::into).collect(),
            derived: Vec::new(),
        })
    }

    fn holds(&self, free: &[i64]) -> Option<Vec<i64>> {
        let are_allowed = self.domains.iter().zip(free).all(|(domain, &value)| domain.contains(value));
        (are_allowed && self.is_solution(free)).then(Vec::new)
    }

    fn is_exact(&self) -> bool {
        self.name == Inverse && !self.is_by_hand && self.domains.len() == 2 * self.lists[0].len()
    }
}

fn count(items: impl Iterator) -> i64 {
    items.count() as i64
}

/// The facts that together say an integer has a value.
fn is(solver: &Solver, integer: Integer, value: i64) -> Vec<Fact> {
    let bounds = vec![Fact::AtLeast(integer, value), Fact::AtMost(integer, value)];
    solver.equals(integer, value).map_or(bounds, |literal| vec![literal.into()])
}

fn literal_for(solver: &mut Solver, integer: Integer, value: i64) -> Result<Literal, Error> {
    solver.equals(integer, value).or_else(|_| {
        let (literal, facts) = (solver.boolean()?, is(solver, integer, value));
        facts.iter().try_for_each(|&fact| solver.clause([(!literal).into(), fact]))?;
        solver.clause(facts.into_iter().filter_map(Fact::negated).chain([literal.into()])).map(|()| literal)
    })
}

/// An integer that is `whole` less `part`.
fn rest(solver: &mut Solver, whole: i64, part: Integer) -> Result<Integer, Error> {
    let rest = solver.integer(-9, 9)?;
    solver.linear([], [(rest, 1), (part, 1)], whole, whole).map(|()| rest)
}

fn listed(solver: &mut Solver, nodes: u32, arcs: &[[u32; 2]]) -> Result<Graph, Error> {
    let (tails, heads): (Vec<_>, Vec<_>) = arcs.iter().map(|arc| (arc[0], arc[1])).unzip();
    solver.graph(Direction::Directed, nodes, &tails, &heads)
}

fn compared(
    solver: &mut Solver,
    generator: Generator,
    x: &[Integer],
    relation: Relation,
) -> Result<Graph, Error> {
    let graph = solver.generate(generator, x.len() as u32)?;
    solver.compare_ends(graph, x.iter().copied(), relation).map(|()| graph)
}

fn conditioned(
    solver: &mut Solver,
    graph: Graph,
    facts: impl Fn(&Solver, [usize; 2]) -> Vec<Fact>,
) -> Result<Graph, Error> {
    for arc in 0..solver.arc_count(graph)? {
        solver.condition(graph, arc, facts(solver, solver.arc_ends(graph, arc)?.map(|end| end as usize)))?;
    }
    Ok(graph)
}

fn among_members(solver: &mut Solver, graph: Graph, x: &[Integer]) -> Result<Graph, Error> {
    conditioned(solver, graph, |solver, ends| ends.map(|end| is(solver, x[end], MEMBER)).concat())
}

fn check_rolled(name: Name, is_by_hand: bool) {
    let solutions = seeds(30).map(|seed| {
        let instance = Instance::roll(name, is_by_hand, true, &mut Dice(seed));
        std::panic::catch_unwind(|| check_one(&instance, seed))
            .unwrap_or_else(|_| panic!("seed {seed}: {instance:?}"))
    });
    assert!(solutions.filter(|&solutions| solutions > 0).count() >= 5, "{name:?} seldom has a solution");
}

#[test]
fn each_description_has_the_solutions_of_its_definition() {
    NAMED.into_iter().chain([Tree]).for_each(|name| check_rolled(name, true));
}

#[test]
fn each_named_constraint_has_the_solutions_of_its_definition() {
    NAMED.into_iter().for_each(|name| check_rolled(name, false));
}

#[test]
fn three_named_constraints_keep_only_the_values_of_solutions() {
    for (name, seed) in
        [NotAllEqual, Inverse, Element].into_iter().flat_map(|name| seeds(300).map(move |seed| (name, seed)))
    {
        let dice = &mut Dice(seed);
        let mut instance = Instance::roll(name, false, false, dice);
        for domain in &mut instance.domains {
            let start = dice.below(2) * dice.below(domain.list().len());
            let kept = domain.list().into_iter().skip(start).take(1 + dice.below(4)).collect();
            *domain = Values::over(kept, matches!(domain, Values::Among(_)));
        }
        let mut solutions = instance.domains.iter().fold(vec![Vec::new()], |starts, domain| {
            let longer = |start: &Vec<i64>| {
                Vec::from_iter(domain.list().into_iter().map(|value| [start, &[value][..]].concat()))
            };
            starts.iter().flat_map(longer).collect()
        });
        solutions.retain(|values| instance.is_solution(values));

        let mut solver = solver();
        let integers = instance.integers(&mut solver).unwrap();
        solver.seal().unwrap();
        assert_eq!(
            solver.propagate(Effort::Full) == Ok(Outcome::Infeasible),
            solutions.is_empty(),
            "{instance:?}"
        );
        for (place, &integer) in integers.iter().enumerate().filter(|_| !solutions.is_empty()) {
            let used = BTreeSet::from_iter(solutions.iter().map(|values| values[place]));
            assert_eq!(
                solver.bounds(integer).ok(),
                used.first().copied().zip(used.last().copied()),
                "{instance:?}"
            );
            for value in instance.domains[place].list() {
                let Ok(literal) = solver.equals(integer, value) else { continue };
                assert_eq!(solver.state(literal) != Ok(Some(false)), used.contains(&value), "{instance:?}");
            }
        }
    }
}

fn with_values(solver: &mut Solver, domains: &[&[i64]]) -> Vec<Integer> {
    domains.iter().map(|values| solver.integer_with_values(values).unwrap()).collect()
}

/// Posts a characteristic with no limit.
fn measured(solver: &mut Solver, graph: Graph, characteristic: Characteristic) -> Integer {
    let count = solver.integer(0, 99).unwrap();
    solver.characteristic(graph, characteristic, Equal, count).unwrap();
    count
}

fn propagated<const N: usize>(solver: &mut Solver, integers: [Integer; N]) -> [(i64, i64); N] {
    solver.seal().unwrap();
    assert_eq!(solver.propagate(Effort::Full), Ok(Outcome::Consistent));
    integers.map(|integer| solver.bounds(integer).unwrap())
}

#[test]
fn strong_components_alone_are_only_sound_for_nvalue_and_turan_does_better() {
    let mut solver = solver();
    let x = with_values(&mut solver, &[&[1], &[1, 2], &[2]]);
    let graph = compared(&mut solver, Generator::Clique, &x, Equal).unwrap();
    let (by_hand, by_name) = (measured(&mut solver, graph, StrongComponents), solver.integer(0, 99).unwrap());
    solver.nvalue(x, by_name).unwrap();
    assert_eq!(propagated(&mut solver, [by_hand, by_name]).map(|bounds| bounds.0), [1, 2]);
    assert_eq!((solver.minimize(by_hand, []), solver.value(by_hand)), (Ok(Outcome::Optimal), Ok(2)));
}

#[test]
fn without_loops_a_lone_member_is_lost() {
    let mut solver = solver();
    let x = with_values(&mut solver, &[&[1], &[0], &[1], &[1]]);
    let ring = [[0, 1], [1, 2], [2, 3], [3, 1]];
    let graphs = [
        solver.generate(Generator::Path, 4),
        solver.generate(Generator::PathWithLoops, 4),
        listed(&mut solver, 4, &ring),
        listed(&mut solver, 4, &[ring, [0, 1, 2, 3].map(|node| [node; 2])].concat()),
    ];
    let [path, looped_path, ring, looped_ring] =
        graphs.map(|graph| among_members(&mut solver, graph.unwrap(), &x).unwrap());
    let counts = [
        (path, Components),
        (path, Nodes),
        (ring, StrongComponents),
        (looped_path, Components),
        (looped_path, Nodes),
        (looped_ring, StrongComponents),
    ];
    let counts = counts.map(|(graph, characteristic)| measured(&mut solver, graph, characteristic));
    assert_eq!(propagated(&mut solver, counts), [1, 2, 2, 2, 3, 3].map(|count| (count, count)));
}

#[test]
fn sources_and_sinks_alone_accept_lists_that_are_not_the_same() {
    let mut solver = solver();
    let both = with_values(&mut solver, &[&[0], &[0], &[1], &[0], &[1], &[1]]);
    let graph = compared(&mut solver, Generator::Product(3), &both, Equal).unwrap();
    let counts = [Sources, Sinks].map(|characteristic| measured(&mut solver, graph, characteristic));
    assert_eq!(propagated(&mut solver, counts), [(3, 3); 2]);
}

#[test]
fn a_cost_may_be_any_number() {
    for post in [Solver::soft_alldifferent_var, Solver::soft_alldifferent_ctr] {
        let mut solver = solver();
        let (x, cost) =
            (with_values(&mut solver, &[&[1], &[1], &[2]]), solver.integer(i64::MIN, i64::MAX).unwrap());
        post(&mut solver, x, cost).unwrap();
        assert_eq!(propagated(&mut solver, [cost]), [(1, i64::MAX)]);
    }
}

#[test]
fn permutations_of_forty_are_found_with_few_failures() {
    for cycles in [1, 7, 40] {
        let mut solver = solver();
        let [next, previous] = [(); 2].map(|()| [(); 40].map(|()| solver.integer(-5, 99).unwrap()));
        let count = solver.integer(cycles, cycles).unwrap();
        solver.cycle(next, count).unwrap();
        solver.inverse(next, previous).unwrap();
        solver.set_option("budget.failures", 400).unwrap();
        solver.seal().unwrap();
        assert_eq!(solver.solve([]), Ok(Outcome::Feasible), "{cycles} cycles");
        let [next, previous] =
            [next, previous].map(|list| list.map(|integer| solver.value(integer).unwrap()));
        assert!((0..40).all(|node| previous[next[node] as usize] == node as i64));
    }
}
