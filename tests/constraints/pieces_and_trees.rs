//! The local search on connected pieces and on trees with loads: planted solutions, and odd models.

use secateur::{Degree, Error, Fact, Graph, Growth, Integer, Literal, Outcome, Solver};

use crate::connectivity::Span;
use crate::graphs::{Plain, grid};
use crate::harness::{Dice, seeds, solver};

/// An objective, and the cost of the planted solution.
type Planted = Result<(Integer, i64), Error>;

/// By how much the search is above the planted cost after so much `work`.
fn excess(work: u64, proposals: u64, build: impl Fn(&mut Solver, &mut Dice) -> Planted) -> i64 {
    let mut solver = solver();
    let (cost, planted) = build(&mut solver, &mut Dice(1)).unwrap();
    solver.set_option("search.proposals", proposals).unwrap();
    solver.set_option("search.cuts", proposals).unwrap();
    solver.set_option("budget.work", work).unwrap();
    solver.seal().unwrap();
    solver.minimize(cost, []).unwrap();
    solver.value(cost).map_or(i64::MAX, |cost| cost - planted)
}

/// The search must reach the planted cost, and must need its heuristics for that.
fn check_planted(work: u64, build: impl Fn(&mut Solver, &mut Dice) -> Planted) {
    let [with, without] = [1, 0].map(|proposals| excess(work, proposals, &build));
    assert!(with <= 0 && without > 0, "{with} above it with heuristics, and {without} without");
}

fn on_nodes(solver: &Solver, graph: Graph, weights: &[i64]) -> Vec<(Literal, i64)> {
    (0..).zip(weights).map(|(node, &weight)| (solver.node(graph, node).unwrap(), weight)).collect()
}

fn sum(solver: &mut Solver, terms: Vec<(Literal, i64)>) -> Result<Integer, Error> {
    let total = solver.integer(i64::MIN, i64::MAX)?;
    solver.linear(terms, [(total, -1)], 0, 0).map(|()| total)
}

/// A comb of nodes gains 3 for each unit of its price, which is the budget. So do some other nodes, and none gains more.
#[test]
fn the_best_piece_within_a_budget_is_found() {
    for span in [Span::Connected, Span::Tree, Span::From(0)] {
        check_planted(1 << 24, |solver, dice| {
            let graph = grid(span == Span::From(0), 18).post(solver)?;
            let is_planted = |node: usize| node < 18 || (node % 18).is_multiple_of(4) && node < 252;
            let prices = Vec::from_iter((0..324).map(|_| 1 + dice.below(9) as i64));
            let mut rate =
                |node| if is_planted(node) || dice.below(8) == 0 { 3 } else { dice.below(3) as i64 };
            let costs = Vec::from_iter((0..324).map(|node| -prices[node] * rate(node)));
            let budget = (0..324).filter(|&node| is_planted(node)).map(|node| prices[node]).sum();
            span.post(solver, graph)?;
            solver.linear(on_nodes(solver, graph, &prices), [], 0, budget)?;
            Ok((sum(solver, on_nodes(solver, graph, &costs))?, -3 * budget))
        });
    }
}

/// The planted districts are strips. A node is cheap in its own, and at times in another.
#[test]
fn connected_graphs_share_out_the_nodes() {
    check_planted(1 << 26, |solver, dice| {
        let (people, mut terms) = (Vec::from_iter((0..400).map(|_| 1 + dice.below(20) as i64)), Vec::new());
        let graphs = (0..4).map(|_| grid(false, 20).post(solver)).collect::<Result<Vec<_>, _>>()?;
        for (district, &graph) in graphs.iter().enumerate() {
            let size: i64 = people[100 * district..][..100].iter().sum();
            let costs = (0..400).map(|node| if node / 100 == district { 0 } else { dice.below(4) as i64 });
            terms.extend(on_nodes(solver, graph, &Vec::from_iter(costs)));
            solver.connected(graph)?;
            solver.linear(on_nodes(solver, graph, &people), [], size - 20, size + 20)?;
        }
        for node in 0..400 {
            solver.linear(
                Vec::from_iter(graphs.iter().map(|&it| (solver.node(it, node).unwrap(), 1))),
                [],
                1,
                1,
            )?;
        }
        Ok((sum(solver, terms)?, 0))
    });
}

/// The middle row of a grid meets each group. The groups are sums in a section, whose switch is true.
#[test]
fn a_steiner_tree_meets_each_group() {
    let above = excess(1 << 26, 1, |solver, dice| {
        let (plain, switch) = (grid(false, 20), solver.boolean()?);
        let (graph, weights) =
            (plain.post(solver)?, Vec::from_iter(plain.arcs.iter().map(|_| 5 + dice.below(10) as i64)));
        solver.steiner_tree(graph)?;
        solver.clause([switch.into()])?;
        solver.only_if(Some(switch))?;
        for planted in 200..220 {
            let group = [planted, dice.below(400), dice.below(400), dice.below(400)];
            solver.linear(group.map(|node| (solver.node(graph, node as u32).unwrap(), 1)), [], 1, 4)?;
        }
        solver.only_if(None)?;
        let row = plain.arcs.iter().zip(&weights).filter(|((a, b), _)| [a / 20, b / 20] == [10; 2]);
        Ok((solver.weight(graph, &weights)?, row.map(|it| it.1).sum::<i64>() + 10))
    });
    assert!(above <= 0, "{above}");
}

/// The planted branches are full chains. Many other arcs are cheaper than their ways to the hub.
#[test]
fn a_tree_with_full_branches_is_found() {
    for (directed, has_depths) in [(true, false), (false, false), (true, true)] {
        check_planted(1 << 24, |solver, dice| {
            let mut plain = Plain::complete(directed, 31);
            plain.arcs.push((0, 0));
            let weights = plain.arcs.iter().map(|&(a, b)| match [a.min(b), a.max(b)] {
                [0, 0] => 0,
                [0, site] => 100 + 20 * i64::from(site % 5 != 1),
                [a, b] if b == a + 1 && a % 5 > 0 => 10,
                _ => 11 + dice.below(100) as i64,
            });
            let (weights, graph, one) = (Vec::from_iter(weights), plain.post(solver)?, solver.integer(1, 1)?);
            let mut integers = |hub| {
                (0..31)
                    .map(|it| solver.integer(0, if it == 0 { hub } else { 5 }))
                    .collect::<Result<Vec<_>, _>>()
            };
            let (loads, depths) = (integers(31)?, integers(0)?);
            solver.tree(graph, one)?;
            solver.subtree_loads(graph, &[1], loads)?;
            if has_depths {
                solver.accumulate(graph, Growth::Exact, &[1], depths)?;
                solver.degree_limits(
                    graph,
                    Degree::Children,
                    &[0],
                    &Vec::from_iter((0..31).map(|it| if it == 0 { 6 } else { 2 })),
                )?;
            }
            Ok((solver.weight(graph, &weights)?, 6 * 100 + 24 * 10))
        });
    }
}

/// Adds costs of any sign and size, a budget, clauses and perhaps degree limits. Returns the objective.
fn add_oddities(
    solver: &mut Solver,
    graph: Graph,
    literals: &[Literal],
    dice: &mut Dice,
) -> Result<Integer, Error> {
    let (unit, below) = ([1, 1, 0, 1 << 50][dice.below(4)], [0, 5, 15][dice.below(3)]);
    let costs = Vec::from_iter(literals.iter().map(|&it| (it, (dice.below(20) as i64 - below) * unit)));
    let prices = Vec::from_iter(literals.iter().map(|&it| (it, dice.below(10) as i64)));
    let [low, high] = [[0, 0], [0, 60], [100, 130], [0, 200], [120, 120]][dice.below(5)];
    if dice.below(4) > 0 {
        solver.linear(prices, [], low, high)?;
    }
    for _ in 0..dice.below(8) {
        let [a, b] = [(); 2].map(|()| literals[dice.below(literals.len())]);
        solver.clause([!a, b].map(Fact::from))?;
    }
    if dice.below(3) == 0 {
        solver.degree_limits(graph, [Degree::Total, Degree::In, Degree::Out][dice.below(3)], &[0], &[3])?;
    }
    sum(solver, costs)
}

/// The searches with and without heuristics must not contradict each other, whatever is assumed.
fn check_odd(count: u32, post: impl Fn(&mut Solver, &mut Dice) -> Result<(Plain, Graph), Error>) {
    let mut solved = 0;
    for seed in seeds(count) {
        let [with, without] = [1, 0].map(|proposals| {
            let (mut solver, dice) = (solver(), &mut Dice(seed));
            let (plain, graph) = post(&mut solver, dice).unwrap();
            let literals = plain.literals(&solver, graph);
            let cost = add_oddities(&mut solver, graph, &literals, dice).unwrap();
            solver.set_option("search.proposals", proposals).unwrap();
            solver.set_option("budget.work", 1 << (16 + 3 * proposals)).unwrap();
            solver.seal().unwrap();
            [0, 3].map(|assumptions| {
                let mut assume = |place| {
                    Some(literals[dice.below(literals.len())]).map(|it| if place > 0 { it } else { !it })
                };
                let assumed = Vec::from_iter((0..assumptions).filter_map(&mut assume).map(Fact::from));
                let is_refuted = solver.minimize(cost, assumed).unwrap() == Outcome::Infeasible;
                let bound = if is_refuted { i64::MAX } else { solver.lower_bound().unwrap_or(i64::MIN) };
                (bound, solver.value(cost).unwrap_or(i64::MAX))
            })
        });
        for (with, without) in with.into_iter().zip(without) {
            assert!(with.0 <= without.1 && without.0 <= with.1, "seed {seed}: {with:?} and {without:?}");
            solved += u32::from(with.1 < i64::MAX);
        }
    }
    assert!(solved > count / 2, "only {solved} have a solution");
}

#[test]
fn odd_pieces_keep_their_optima() {
    check_odd(100, |solver, dice| {
        let (span, directed) =
            ([Span::Connected, Span::Tree, Span::From(0)][dice.below(3)], dice.below(2) == 0);
        let plain = span.fit(Plain::random(dice, directed, 20, 50));
        let graph = plain.post(solver)?;
        span.post(solver, graph).map(|()| (plain, graph))
    });
}

#[test]
fn odd_trees_keep_their_optima() {
    check_odd(100, |solver, dice| {
        let directed = dice.below(2) == 0;
        let mut plain = Plain::random(dice, directed, 14, 50).with_cycle();
        plain.arcs.extend([0, 0, 5, 9].map(|node| (node, node)));
        let (graph, trees) = (plain.post(solver)?, solver.integer(1 + dice.below(2) as i64, 4)?);
        let (unit, kinds) = ([1, 1 << 56][dice.below(2)], 1 + dice.below(3));
        let mut integers = |least| {
            (0..14)
                .map(|_| solver.integer(least, (10 + dice.below(10) as i64) * unit))
                .collect::<Result<Vec<_>, _>>()
        };
        let (loads, depths) = (integers(0)?, integers(-unit)?);
        solver.tree(graph, trees)?;
        if kinds & 1 > 0 {
            solver.subtree_loads(
                graph,
                &Vec::from_iter((0..14).map(|_| dice.below(5) as i64 * unit)),
                loads,
            )?;
        }
        if kinds & 2 > 0 {
            let amounts = Vec::from_iter(plain.arcs.iter().map(|_| (dice.below(9) as i64 - 1) * unit));
            solver.accumulate(graph, [Growth::Exact, Growth::AtLeast][dice.below(2)], &amounts, depths)?;
        }
        Ok((plain, graph))
    });
}
