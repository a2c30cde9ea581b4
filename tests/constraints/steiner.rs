//! The weight of nodes that must hang together: against enumeration, and against exact methods on larger graphs.

use proptest::prelude::*;
use secateur::{Degree, Effort, Fact, Literal, Outcome};

use crate::connectivity::{Joined, Span};
use crate::costs::{ANY, around, dot, numbers};
use crate::degrees::degrees;
use crate::graphs::{Plain, grid, planted, round_graphs};
use crate::harness::{Case, Dice, Variable, check, seeds, solver};

/// Adds terminals, weights and sums, with limits around some solution if there is one.
fn with_costs(mut model: Joined, dice: &mut Dice) -> Joined {
    let (arcs, share) = (model.graph.arcs.len(), dice.below(4));
    model.terminals = (0..model.graph.nodes).filter(|_| dice.below(4) < share).collect();
    let bits = arcs + model.graph.nodes as usize;
    let (first, huge) = (dice.below(1 << bits), dice.below(2) == 0);
    let values = |code: usize| Vec::from_iter((0..bits).map(|bit| (code >> bit & 1) as i64));
    let mut all = (0..1 << bits).map(|step| values(first + 1021 * step));
    let target = all.find(|free| model.holds(free).is_some()).unwrap_or(values(0));
    if dice.below(4) == 0 {
        let factors = numbers(dice, bits, huge);
        model.sums.push((factors.clone(), around(dice, dot(&factors, &target))));
    }
    for _ in 0..[1, 1, 2][dice.below(3)] {
        let (mut weights, zeros) = (numbers(dice, arcs, huge), [0, 0, 0, 1, 2, 4][dice.below(6)]);
        weights.iter_mut().filter(|_| dice.below(4) < zeros).for_each(|weight| *weight = 0);
        let range = if dice.below(3) == 0 { ANY } else { around(dice, dot(&weights, &target)) };
        model.weights.push((weights, range));
    }
    model
}

fn check_with_costs(count: u32, span: fn(u32) -> Span) {
    let models = round_graphs(5, 7).prop_flat_map(|graph| (degrees(graph.nodes), Just(graph), any::<u64>()));
    let cases = models.prop_map(move |(mut degrees, graph, seed)| {
        let dice = &mut Dice(seed);
        let span = span(dice.below(graph.nodes as usize) as u32);
        if degrees.degree == Degree::Children {
            degrees.degree = Degree::Total;
        }
        degrees.ranges.iter_mut().filter(|_| dice.below(2) == 0).for_each(|range| *range = (0, 9));
        let degrees = (dice.below(4) == 0).then_some(degrees);
        with_costs(Joined { degrees, ..Joined::bare(graph, span) }, dice)
    });
    check(count, cases);
}

#[test]
fn the_bound_of_a_steiner_tree_is_sound() {
    check_with_costs(500, |_| Span::Tree);
}

#[test]
fn the_bound_of_a_connected_graph_is_sound() {
    check_with_costs(200, |_| Span::Connected);
    check_with_costs(60, |_| Span::OneComponent);
}

#[test]
fn the_bound_of_a_strongly_connected_graph_is_sound() {
    check_with_costs(200, |_| Span::Strong);
    check_with_costs(60, |_| Span::OneStrongComponent);
}

#[test]
fn the_bound_of_reachable_nodes_is_sound() {
    check_with_costs(300, Span::From);
}

#[test]
fn the_weight_of_an_acyclic_graph_is_sound() {
    check_with_costs(30, |_| Span::Acyclic);
}

/// The least weight of arcs that lead from the first terminal to the others (Dreyfus and Wagner 1971).
/// No weight is negative.
fn dreyfus_wagner(graph: &Plain, weights: &[i64], terminals: &[u32]) -> Option<i64> {
    const FAR: i128 = 1 << 100;
    let (nodes, others) = (graph.nodes as usize, &terminals[1..]);
    // By set of terminals, and by the node from which it is reached.
    let mut best = vec![vec![FAR; nodes]; 1 << others.len()];
    for set in 1..best.len() {
        let mut row = vec![FAR; nodes];
        if set.is_power_of_two() {
            row[others[set.trailing_zeros() as usize] as usize] = 0;
        }
        for part in (1..set).filter(|part| part & !set == 0) {
            (0..nodes).for_each(|node| row[node] = row[node].min(best[part][node] + best[set ^ part][node]));
        }
        while best[set] != row {
            best[set].clone_from(&row);
            for (&(tail, head), &weight) in graph.arcs.iter().zip(weights) {
                for (from, to) in [(tail, head)].into_iter().chain((!graph.directed).then_some((head, tail)))
                {
                    row[from as usize] = row[from as usize].min(row[to as usize] + i128::from(weight));
                }
            }
        }
    }
    best[best.len() - 1][terminals[0] as usize].try_into().ok()
}

/// The bound, the least weight, and the limits on either side of it must all agree with `optimum`.
fn check_optimum(model: &Joined, optimum: Option<i64>, seed: u64) {
    let mut solver = solver();
    let variables = model.post(&mut solver).unwrap();
    let [Variable::Integer(total)] = variables.derived[..] else { unreachable!() };
    solver.set_option("seed", seed).unwrap();
    solver.set_option("budget.failures", 20_000).unwrap();
    solver.seal().unwrap();
    let is_consistent = solver.propagate(Effort::Full) == Ok(Outcome::Consistent);
    assert_eq!(is_consistent, optimum.is_some(), "seed {seed}");
    let Some(optimum) = optimum else { return };
    assert!(solver.bounds(total).unwrap().0 <= optimum, "seed {seed}");
    assert_eq!(
        (solver.minimize(total, []), solver.value(total)),
        (Ok(Outcome::Optimal), Ok(optimum)),
        "seed {seed}"
    );
    let value =
        |variable: &Variable| matches!(*variable, Variable::Boolean(it) if solver.is_true(it).unwrap());
    let values = Vec::from_iter(variables.free.iter().map(value).map(i64::from));
    assert_eq!(model.holds(&values), Some(vec![optimum]), "seed {seed}");
    for (most, outcome) in [(optimum, Outcome::Feasible), (optimum - 1, Outcome::Infeasible)] {
        assert_eq!(solver.solve([Fact::AtMost(total, most)]), Ok(outcome), "seed {seed}");
    }
}

/// A graph with a path through all nodes, and `count` terminals, of which the first is the root if there is one.
fn some_model(dice: &mut Dice, directed: bool, nodes: usize, count: usize, spans: &[Span]) -> Joined {
    let graph = planted(directed, nodes as u32, 2 + usize::from(directed) + dice.below(3), dice.0);
    let mut terminals = Vec::from_iter(0..nodes as u32);
    dice.shuffle(&mut terminals);
    let span = match spans[dice.below(spans.len())] {
        Span::From(_) => Span::From(terminals[0]),
        span => span,
    };
    terminals.truncate(count.max(matches!(span, Span::From(_)).into()));
    Joined { terminals, ..Joined::bare(graph, span) }
}

fn check_against_dreyfus_wagner(directed: bool, spans: &[Span]) {
    for seed in seeds(150) {
        let dice = &mut Dice(seed);
        let (nodes, terminals) = (20 + dice.below(21), 2 + dice.below(8).max(dice.below(8)));
        let model = some_model(dice, directed, nodes, terminals, spans);
        let (least, width, unit) =
            [(0, 4, 1), (1, 1, 1), (1, 100, 1), (100, 10, 1), (1, 100, 1 << 44)][dice.below(5)];
        // Dear arcs at the terminals leave the bound short of the optimum.
        let toll = [0, 1, 2][dice.below(3)] * (least + width as i64 / 2);
        let tolls = |arc: &(u32, u32)| {
            model.terminals.iter().filter(|&&it| it == arc.0 || it == arc.1).count() as i64
        };
        let weights = model
            .graph
            .arcs
            .iter()
            .map(|arc| (least + dice.below(width) as i64 + toll * tolls(arc).pow(2)) * unit);
        let weights = Vec::from_iter(weights);
        let optimum = dreyfus_wagner(&model.graph, &weights, &model.terminals);
        check_optimum(&Joined { weights: vec![(weights, ANY)], ..model }, optimum, seed);
    }
}

#[test]
fn steiner_trees_are_the_cheapest() {
    check_against_dreyfus_wagner(
        false,
        &[Span::Tree, Span::Tree, Span::Connected, Span::From(0), Span::OneComponent],
    );
}

#[test]
fn steiner_arborescences_are_the_cheapest() {
    check_against_dreyfus_wagner(true, &[Span::From(0)]);
}

#[test]
fn with_negative_weights_the_best_set_of_nodes_is_found() {
    for seed in seeds(300) {
        let dice = &mut Dice(seed);
        let (nodes, terminals) = (8 + dice.below(7), dice.below(5));
        let model = some_model(
            dice,
            false,
            nodes,
            terminals,
            &[Span::Tree, Span::Tree, Span::Connected, Span::From(0)],
        );
        let (below, unit) = ([3, 8, 15, 30][dice.below(4)], [1, 1, 1 << 51][dice.below(3)]);
        let weights = Vec::from_iter(model.graph.arcs.iter().map(|_| (dice.below(30) as i64 - below) * unit));
        let has_terminals = |set: usize| model.terminals.iter().all(|node| set >> node & 1 == 1);
        let optimum = best_piece(&model, &[weights.clone(), vec![0; nodes]].concat(), &[], has_terminals);
        check_optimum(&Joined { weights: vec![(weights, ANY)], ..model }, optimum, seed);
    }
}

/// The least total of `weights`, on the arcs and then the nodes, without the arcs that are `barred`, and over the sets of nodes
/// that are `allowed`. Each set is reached from a smaller one by its cheapest arc.
pub fn best_piece(
    model: &Joined,
    weights: &[i64],
    barred: &[usize],
    allowed: impl Fn(usize) -> bool,
) -> Option<i64> {
    let (Plain { nodes, arcs, directed }, is_tree) = (&model.graph, model.span == Span::Tree);
    let root = if let Span::From(root) = model.span { Some(root) } else { None };
    let mut trees = vec![None; 1 << nodes];
    (0..*nodes)
        .filter(|&node| root.is_none_or(|root| root == node))
        .for_each(|node| trees[1 << node] = Some(0));
    let mut best = (root.is_none() && allowed(0)).then_some(0);
    for set in 1..trees.len() {
        let (Some(tree), has) = (trees[set], |node: u32| set >> node & 1 == 1) else { continue };
        let own = (0..*nodes).filter(|&node| has(node)).map(|node| weights[arcs.len() + node as usize]);
        let mut total = tree + own.sum::<i64>();
        for (arc, &(tail, head)) in arcs.iter().enumerate().filter(|it| !barred.contains(&it.0)) {
            let gain = if is_tree { 0 } else { weights[arc].min(0) };
            if has(tail) && has(head) {
                total += gain;
            } else if has(tail) || has(head) && !(*directed && root.is_some()) {
                let (larger, weight) = (&mut trees[set | 1 << tail | 1 << head], tree + weights[arc] - gain);
                *larger = Some(larger.map_or(weight, |known: i64| known.min(weight)));
            }
        }
        best = best.into_iter().chain(allowed(set).then_some(total)).min();
    }
    best
}

/// What one search has learnt from the bound's reasons must hold in the later ones.
#[test]
fn with_weights_on_nodes_the_best_piece_is_found() {
    for seed in seeds(400) {
        let dice = &mut Dice(seed);
        let (span, nodes, directed) = (
            [Span::Tree, Span::Connected, Span::From(0)][dice.below(3)],
            7 + dice.below(5),
            dice.below(3) > 0,
        );
        let arcs = 2 * nodes + dice.below(nodes);
        let model = Joined::bare(Plain::random(dice, directed, nodes, arcs), span);
        let (unit, [below, width]) =
            ([1, 1, 1 << 50][dice.below(3)], [[0, 1], [0, 12], [0, 12], [3, 15]][dice.below(4)]);
        let mut weights = Vec::from_iter((0..arcs).map(|_| (dice.below(width) as i64 - below as i64) * unit));
        weights.extend((0..nodes).map(|_| (dice.below(30) as i64 - 15) * unit));

        let mut solver = solver();
        let graph = model.graph.post(&mut solver).unwrap();
        span.post(&mut solver, graph).unwrap();
        let literals = model.graph.literals(&solver, graph);
        let total = solver.integer(i64::MIN, i64::MAX).unwrap();
        solver.linear(literals.iter().copied().zip(weights.iter().copied()), [(total, -1)], 0, 0).unwrap();
        solver.set_option("search.learning", 2 * u64::from(seed % 4 > 0)).unwrap();
        solver.set_option("search.proposals", u64::from(seed % 3 == 0)).unwrap();
        solver.seal().unwrap();
        for round in 0..8 {
            let barred = Vec::from_iter((0..round % 3).map(|_| dice.below(arcs)));
            let decided = Vec::from_iter((0..round % 4).map(|_| (dice.below(nodes), dice.below(2) == 0)));
            let allowed = |set: usize| decided.iter().all(|&(node, is_in)| (set >> node & 1 == 1) == is_in);
            let on_nodes = decided
                .iter()
                .map(|&(node, is_in)| if is_in { literals[arcs + node] } else { !literals[arcs + node] });
            let assumed: Vec<Literal> = barred.iter().map(|&arc| !literals[arc]).chain(on_nodes).collect();
            let outcome = solver.minimize(total, assumed.into_iter().map(Fact::from)).unwrap();
            let found = (outcome == Outcome::Optimal).then(|| solver.value(total).unwrap());
            assert_eq!(found, best_piece(&model, &weights, &barred, allowed), "seed {seed}, round {round}");
        }
    }
}

#[test]
fn the_bound_with_sums_priced_in_is_sound() {
    let cases = (round_graphs(5, 7), any::<u64>()).prop_map(|(graph, seed)| {
        let dice = &mut Dice(seed);
        let (arcs, nodes) = (graph.arcs.len(), graph.nodes as usize);
        let span = [Span::Tree, Span::Connected, Span::From(0), Span::Strong][dice.below(4)];
        let mut model = with_costs(Joined::bare(graph, span), dice);
        model.terminals.truncate(dice.below(3));
        let mut factors = vec![0; arcs];
        factors.extend((0..nodes).map(|_| dice.below(9) as i64 - 2));
        let limit = dice.below(2 * nodes + 1) as i64;
        model.sums.push((factors, if dice.below(3) > 0 { (i64::MIN, limit) } else { (limit, i64::MAX) }));
        model
    });
    check(300, cases);
}

/// One budget is a plain sum, with some literals negated, and the other an integer on which limits are assumed.
#[test]
fn within_budgets_the_best_piece_is_found() {
    for seed in seeds(300) {
        let dice = &mut Dice(seed);
        let (span, nodes) = ([Span::Tree, Span::Connected, Span::From(0)][dice.below(3)], 7 + dice.below(5));
        let (arcs, is_directed) = (nodes + dice.below(2 * nodes), dice.below(3) == 0);
        let model = Joined::bare(Plain::random(dice, is_directed, nodes, arcs), span);
        let [unit, dearness] = [(); 2].map(|()| [1, 1, 1 << 30, 1 << 52][dice.below(4)]);
        let width = [1, 4][dice.below(2)];
        let mut weights = Vec::from_iter((0..arcs).map(|_| dice.below(width) as i64 * unit));
        weights.extend((0..nodes).map(|_| (dice.below(12) as i64 - 9) * unit));
        let prices =
            [(); 2].map(|()| Vec::from_iter((0..nodes).map(|_| (dice.below(10) as i64 - 1) * dearness)));
        let budget = dice.below(4 * nodes) as i64 * dearness;

        let mut solver = solver();
        let graph = model.graph.post(&mut solver).unwrap();
        span.post(&mut solver, graph).unwrap();
        let literals = model.graph.literals(&solver, graph);
        let [total, spent] = [(); 2].map(|()| solver.integer(i64::MIN, i64::MAX).unwrap());
        solver.linear(literals.iter().copied().zip(weights.iter().copied()), [(total, -1)], 0, 0).unwrap();
        let terms = |row: usize| literals[arcs..].iter().copied().zip(prices[row].iter().copied());
        let saved = terms(0).map(|(node, price)| (!node, price));
        solver.linear(saved, [], prices[0].iter().sum::<i64>() - budget, i64::MAX).unwrap();
        solver.linear(terms(1), [(spent, -1)], 0, 0).unwrap();
        solver.set_option("search.learning", 2 * u64::from(seed % 4 > 0)).unwrap();
        solver.set_option("search.proposals", u64::from(seed % 3 == 0)).unwrap();
        solver.seal().unwrap();
        for round in 0..5 {
            let [low, high] =
                [dice.below(2) * dice.below(nodes), dice.below(4 * nodes)].map(|it| it as i64 * dearness);
            let price = |row: usize, set: usize| {
                (0..nodes).map(|node| (set >> node & 1) as i64 * prices[row][node]).sum::<i64>()
            };
            let allowed = |set| price(0, set) <= budget && (low..=high).contains(&price(1, set));
            let outcome =
                solver.minimize(total, [Fact::AtLeast(spent, low), Fact::AtMost(spent, high)]).unwrap();
            let found = (outcome == Outcome::Optimal).then(|| solver.value(total).unwrap());
            assert_eq!(found, best_piece(&model, &weights, &[], allowed), "seed {seed}, round {round}");
        }
    }
}

#[test]
fn the_best_parcels_of_a_grid_within_a_budget_are_proved() {
    for seed in seeds(3) {
        let (plain, mut solver, dice) = (grid(false, 10), solver(), &mut Dice(seed));
        let graph = plain.post(&mut solver).unwrap();
        let parcels = plain.literals(&solver, graph).split_off(plain.arcs.len());
        let [gains, prices] =
            [(); 2].map(|()| Vec::from_iter(parcels.iter().map(|&it| (it, 1 + dice.below(9) as i64))));
        let total = solver.integer(0, 900).unwrap();
        solver.connected(graph).unwrap();
        solver.linear(prices, [], 0, 80).unwrap();
        solver.linear(gains, [(total, -1)], 0, 0).unwrap();
        solver.set_option("budget.work", 1 << 27).unwrap();
        solver.seal().unwrap();
        assert_eq!(solver.maximize(total, []), Ok(Outcome::Optimal), "seed {seed}");
    }
}
