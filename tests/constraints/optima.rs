//! Costs on graphs too large to enumerate, against the list of their cheapest solutions.
//!
//! Most have more than 7 edges a port, so that the bound works on a part of them and prices the others.

use secateur::{Degree, Effort, Error, Fact, Integer, Literal, Outcome, Solver, Visit};

use crate::circuits::Shape;
use crate::costs::{ANY, Costed, Form, around, dot};
use crate::degrees::Degrees;
use crate::graphs::Plain;
use crate::harness::{Dice, seeds, solver};
use crate::ranking::cheapest;

/// Distances among clusters, with tolls at the nodes and noise. Some are negative, and some sets are huge.
fn distances(dice: &mut Dice, graph: &Plain) -> Vec<i64> {
    let (cluster, toll, noise) =
        ([1, 3][dice.below(2)], [1, 400][dice.below(2)], [20, 60, 500][dice.below(3)]);
    let point = |_| [150 * dice.below(cluster) + dice.below(150), dice.below(150), dice.below(toll)];
    let (points, offset) = (Vec::from_iter((0..graph.nodes).map(point)), [0, 0, 150, 700][dice.below(4)]);
    let distance = |&(tail, head): &(u32, u32)| {
        let [a, b] = [tail, head].map(|node| points[node as usize]);
        let straight = (a[0].abs_diff(b[0]).pow(2) + a[1].abs_diff(b[1]).pow(2)).isqrt();
        (straight + a[2] + b[2] + dice.below(noise)) as i64 - offset
    };
    let weights = Vec::from_iter(graph.arcs.iter().map(distance));
    let most = ((1 << 62) - 1) / weights.iter().map(|weight| weight.abs() + 1).sum::<i64>();
    let scale = [1, 1, most][dice.below(3)];
    weights.iter().map(|weight| weight * scale + dice.below(scale.min(9) as usize) as i64).collect()
}

/// The free values of those of some sets of arcs that are solutions.
fn solutions<'s>(model: &Costed, sets: impl IntoIterator<Item = &'s Vec<usize>>) -> Vec<Vec<i64>> {
    let others =
        &[[1, 0], [1, 1], [1, -1], [0, 0], [0, 1], [0, -1]][..if model.sums.is_empty() { 1 } else { 6 }];
    let all = sets.into_iter().flat_map(|set| {
        let arcs = (0..model.graph.arcs.len()).map(|arc| set.iter().filter(|&&it| it == arc).count() as i64);
        let arcs = Vec::from_iter(arcs);
        others.iter().map(move |others| [&arcs[..], &[0], others].concat())
    });
    all.filter(|free| {
        free[..free.len() - 3].iter().all(|&uses| uses < 2) && model.holds_unoriented(free).is_some()
    })
    .collect()
}

/// A search is given up after this much work, and only its bounds are checked.
const MOST_WORK: u64 = 1 << 23;

/// A solver that runs one search after another.
struct Runs {
    solver: Solver<'static>,
    arcs: Vec<Literal>,
    totals: Vec<Integer>,
    /// The decisions and failures of each search, unless it was given up.
    counts: Vec<Option<[u64; 2]>>,
}

impl Runs {
    fn new(model: &Costed, dice: &mut Dice, budget: u64) -> Self {
        let mut solver = solver();
        let (graph, totals, _) = model.post_on(&mut solver).unwrap();
        solver.seal().unwrap();
        solver.set_option("seed", dice.below(99) as u64).unwrap();
        solver.set_option("search.proposals", dice.below(4).min(1) as u64).unwrap();
        solver.set_option("budget.work", budget).unwrap();
        let arcs = (0..model.graph.arcs.len() as u32).map(|arc| solver.arc(graph, arc).unwrap()).collect();
        Self { solver, arcs, totals, counts: Vec::new() }
    }

    /// Returns whether it has ended, and then as expected.
    fn run(&mut self, expected: Outcome, call: impl FnOnce(&mut Solver) -> Result<Outcome, Error>) -> bool {
        let solver = &mut self.solver;
        let last = solver.statistic("work").unwrap() + MOST_WORK;
        let mut outcome = call(solver).unwrap();
        while outcome == Outcome::Stopped && solver.statistic("work").unwrap() < last {
            let bound = solver.lower_bound();
            outcome = solver.resume().unwrap();
            assert!(bound <= solver.lower_bound());
        }
        assert!(outcome == expected || outcome == Outcome::Stopped, "{outcome:?} and not {expected:?}");
        let counts = ["decisions", "failures"].map(|key| solver.statistic(key).unwrap());
        self.counts.push((outcome == expected).then_some(counts));
        outcome == expected
    }

    /// `among` holds an optimal solution, if any.
    fn minimize(&mut self, model: &Costed, index: usize, facts: &[Fact], among: &[Vec<i64>]) {
        let Some(least) = among.iter().map(|free| dot(&model.weights[index].0, free)).min() else { return };
        let total = self.totals[index];
        if self.run(Outcome::Optimal, |solver| solver.minimize(total, facts.iter().copied())) {
            assert_eq!((self.solver.value(total), self.solver.lower_bound()), (Ok(least), Some(least)));
            let found =
                Vec::from_iter(self.arcs.iter().map(|&arc| i64::from(self.solver.is_true(arc).unwrap())));
            assert!(among.iter().any(|free| free.starts_with(&found)));
        }
        assert!(self.solver.lower_bound() <= Some(least));
    }

    /// `listed` has all solutions whose second weight is within `limit`, and `others` the best for the first.
    fn compare(
        &mut self,
        model: &Costed,
        limit: i64,
        [others, listed]: &[Vec<Vec<i64>>; 2],
        dice: &mut Dice,
    ) {
        let (cost, least) =
            (self.totals[1], listed.iter().map(|free| dot(&model.weights[1].0, free)).min().unwrap());
        let (tight, mut turns) = (Fact::AtMost(cost, limit), [0, 1, 2, 3, 4]);
        dice.shuffle(&mut turns);
        for turn in turns {
            match turn {
                0 => {
                    self.minimize(model, 0, &[tight], listed);
                    self.minimize(model, 1, &[], listed);
                }
                1 => {
                    self.minimize(model, 0, &[], others);
                    let [a, b] = [0; 2].map(|_| &listed[dice.below(listed.len())]);
                    let decided = Vec::from_iter(
                        (0..self.arcs.len()).filter(|&arc| a[arc] != b[arc] && dice.below(2) == 0),
                    );
                    let facts = decided
                        .iter()
                        .map(|&arc| if a[arc] == 1 { self.arcs[arc] } else { !self.arcs[arc] }.into());
                    let among = listed.iter().filter(|free| decided.iter().all(|&arc| free[arc] == a[arc]));
                    self.minimize(model, 1, &Vec::from_iter(facts), &Vec::from_iter(among.cloned()));
                }
                2 => {
                    let has_ended = self.run(Outcome::Feasible, |solver| solver.count([tight]));
                    assert!(!has_ended || self.solver.statistic("solutions") == Ok(listed.len() as u64));
                }
                3 => {
                    self.run(Outcome::Infeasible, |solver| solver.solve([Fact::AtMost(cost, least - 1)]));
                    self.run(Outcome::Feasible, |solver| solver.solve([Fact::AtMost(cost, least)]));
                }
                _ => {
                    let solver = &mut self.solver;
                    solver.push().and_then(|()| solver.assign([tight])).unwrap();
                    let mut outcomes = std::iter::repeat_with(|| solver.propagate(Effort::Full).unwrap());
                    assert_eq!(
                        outcomes.find(|&outcome| outcome != Outcome::Stopped),
                        Some(Outcome::Consistent)
                    );
                    assert!(solver.bounds(cost).unwrap().0 <= least);
                    for (arc, &literal) in self.arcs.iter().enumerate() {
                        let state = solver.state(literal).unwrap();
                        assert!(
                            state.is_none_or(|state| listed.iter().all(|free| free[arc] == state.into()))
                        );
                    }
                    solver.pop_to(0).unwrap();
                }
            }
        }
    }
}

/// Gives each model two weights, and perhaps side rows that one of its cheapest solutions keeps.
fn on_models(count: u32, model: impl Fn(&mut Dice) -> Costed) {
    let mut counts = Vec::new();
    for seed in seeds(count) {
        // It is shown if the test fails.
        println!("seed {seed}");
        let dice = &mut Dice(seed);
        let mut model = model(dice);
        let [other, cost] = [0; 2].map(|_| distances(dice, &model.graph));
        let ((_, others), (limit, listed)) = (cheapest(&model, &other, 5), cheapest(&model, &cost, 30));
        let candidates = solutions(&model, &listed);
        let Some(target) = candidates.get(dice.below(candidates.len())) else { continue };
        for _ in 0..[0, 0, 1, 2][dice.below(4)] {
            let huge = dice.below(4) == 0;
            model.add_sum(dice, target, huge);
        }
        let range = if dice.below(3) == 0 { around(dice, dot(&other, target)) } else { ANY };
        model.weights = vec![(other, range), (cost, ANY)];
        let lists = [others, listed].map(|sets| solutions(&model, &sets));
        let run = |budget| {
            let mut runs = Runs::new(&model, &mut Dice(seed), budget);
            runs.compare(&model, limit, &lists, &mut Dice(dice.0));
            runs.counts
        };
        let straight = run(MOST_WORK);
        if seed % 3 == 0 {
            let mut both = straight.iter().zip(run(1)).map_while(|(straight, halting)| straight.zip(halting));
            assert!(both.all(|(straight, halting)| straight == halting), "resuming changes the search");
        }
        counts.extend(straight);
    }
    assert!(2 * counts.iter().flatten().count() > counts.len(), "most searches were given up");
}

/// A graph of about so many nodes, or a smaller one with parallel edges. Some lack a third of their edges.
fn some_graph(dice: &mut Dice, directed: bool, nodes: u32) -> Plain {
    let (nodes, times) = [(nodes, 1), (nodes - 2, 3), (6, 5)][dice.below(3)];
    let (mut graph, is_thin) = (Plain::with_all_pairs(directed, nodes, times), dice.below(4) == 0);
    graph.arcs.retain(|_| !is_thin || dice.below(3) > 0);
    graph
}

fn tree(dice: &mut Dice, form: Form, directed: bool) -> Costed {
    let graph = some_graph(dice, directed, 9);
    limited(dice, graph, form)
}

fn limited(dice: &mut Dice, graph: Plain, form: Form) -> Costed {
    let is_forest = matches!(form, Form::Tree(_));
    let most = |node| [1, 2, 2, 2, 3, 3][dice.below(6).max(node as usize % 2)] - u32::from(is_forest);
    let ranges = (0..graph.nodes).map(most).map(|most| (0, most)).collect();
    let degree = if is_forest { Degree::Children } else { Degree::Total };
    let degrees = vec![Degrees { degree, ranges, as_integers: dice.below(4) == 0 }];
    let oriented = is_forest && !graph.directed && dice.below(3) == 0;
    Costed { degrees, oriented, method: dice.below(4) as u64, ..Costed::bare(graph, form) }
}

fn walk(dice: &mut Dice, graph: Plain, shape: Shape) -> Costed {
    let (visit, last) = ([Visit::All, Visit::Chosen][dice.below(2)], graph.nodes - 1);
    let required = (0..=last).filter(|&node| node % last == 0 || dice.below(3) > 0).collect();
    Costed { required, ..Costed::bare(graph, Form::Cycles(shape, visit)) }
}

#[test]
fn spanning_trees_with_degree_limits() {
    on_models(15, |dice| tree(dice, Form::Spanning, false));
}

#[test]
fn forests_with_limits_on_children() {
    on_models(15, |dice| {
        let (most, directed) = (1 + dice.below(3) as i64, dice.below(2) == 0);
        tree(dice, Form::Tree(most), directed)
    });
}

#[test]
fn circuits() {
    on_models(15, |dice| {
        let directed = dice.below(2) == 0;
        let graph = some_graph(dice, directed, 11);
        walk(dice, graph, Shape::Circuit)
    });
}

#[test]
fn tours_of_sixteen_nodes() {
    on_models(1, |dice| {
        Costed::bare(
            Plain::with_all_pairs(dice.below(2) == 0, 16, 1),
            Form::Cycles(Shape::Circuit, Visit::All),
        )
    });
}

#[test]
fn paths_with_precedences() {
    on_models(15, |dice| {
        let directed = dice.below(2) == 0;
        let graph = some_graph(dice, directed, 11);
        let last = graph.nodes - 1;
        let pairs = (0..5 * dice.below(3))
            .map(|_| (dice.below(last as usize) as u32, dice.below(last as usize) as u32));
        let precedences = pairs.filter(|(a, b)| a < b).collect();
        Costed { precedences, ..walk(dice, graph, Shape::Path { starts: vec![0], ends: vec![last] }) }
    });
}

#[test]
fn directed_routes() {
    on_models(9, |dice| {
        let (graph, most) = (some_graph(dice, true, 9), 1 + dice.below(3) as i64);
        let counts = (1 + dice.below(most as usize) as i64 / 2, most);
        walk(dice, graph, Shape::Routes { depot: 0, counts })
    });
}

/// No list is at hand here, but the bound of one search must not pass the solution of another.
#[test]
fn on_more_nodes_searches_agree() {
    for seed in seeds(6) {
        println!("seed {seed}");
        let dice = &mut Dice(seed);
        let (nodes, directed) = (17 + dice.below(55) as u32, seed % 6 > 3 || dice.below(2) == 0);
        let graph = Plain::with_all_pairs(directed && seed % 6 > 0, nodes, 1);
        let mut model = match seed % 6 {
            0 => limited(dice, graph, Form::Spanning),
            1 => limited(dice, graph, Form::Tree(3)),
            2 => walk(dice, graph, Shape::Circuit),
            5 => walk(dice, graph, Shape::Routes { depot: 0, counts: (2, 3) }),
            _ => walk(dice, graph, Shape::Path { starts: vec![0], ends: vec![nodes - 1] }),
        };
        let pairs = (0..nodes).map(|_| [0; 2].map(|_| dice.below(nodes as usize) as u32).into());
        model.precedences = pairs.filter(|(a, b)| seed % 6 == 4 && a < b).collect();
        model.weights = vec![(distances(dice, &model.graph), ANY)];
        let results = [0; 2].map(|_| {
            let mut runs = Runs::new(&model, dice, MOST_WORK);
            let total = runs.totals[0];
            runs.run(Outcome::Optimal, |solver| solver.minimize(total, []));
            if let Ok(found) =
                Result::<Vec<_>, _>::from_iter(runs.arcs.iter().map(|&arc| runs.solver.is_true(arc)))
            {
                let free = Vec::from_iter(found.into_iter().map(i64::from).chain([0]));
                assert_eq!(
                    model.holds_unoriented(&free).unwrap().last().copied(),
                    runs.solver.value(total).ok()
                );
            }
            model.graph.arcs.reverse();
            model.weights[0].0.reverse();
            (runs.solver.lower_bound(), runs.solver.value(total).unwrap_or(i64::MAX))
        });
        assert!(results[0].0.max(results[1].0) <= Some(results[0].1.min(results[1].1)));
    }
}

/// The relaxation gives a leaf no multiplier, so a heuristic that went by those alone would make it a hub.
#[test]
fn the_first_tree_with_many_leaves_is_near_the_bound() {
    for seed in 0..3 {
        let dice = &mut Dice(seed);
        let graph = Plain::with_all_pairs(false, 90, 1);
        let ranges = (0..graph.nodes).map(|node| (0, [1, 2, 3, 3, 1, 2, 3][node as usize % 7])).collect();
        let mut model = Costed::bare(graph, Form::Spanning);
        model.degrees = vec![Degrees { degree: Degree::Total, ranges, as_integers: false }];
        model.weights = vec![(model.graph.arcs.iter().map(|_| 1 + dice.below(1000) as i64).collect(), ANY)];
        let mut solver = solver();
        let total = model.post_on(&mut solver).unwrap().1[0];
        solver.seal().unwrap();
        solver.set_option("budget.decisions", 1).unwrap();
        solver.minimize(total, []).unwrap();
        let (first, bound) = (solver.value(total).unwrap(), solver.lower_bound().unwrap());
        assert!(first <= bound + bound / 50, "{first} against {bound}");
    }
}

/// The bounds and heuristics serve both directions, so the dearest is proved with about the work of the cheapest.
#[test]
fn maximising_is_minimising_the_negation() {
    type Post = fn(&mut Solver, secateur::Graph) -> Result<(), Error>;
    let shapes: [(bool, Post); 6] = [
        (false, |solver, graph| solver.circuit(graph, Visit::All)),
        (true, |solver, graph| solver.circuit(graph, Visit::All)),
        (false, |solver, graph| solver.path(graph, Visit::All, &[0], &[1]).map(drop)),
        (true, |solver, graph| solver.integer(1, 1).and_then(|one| solver.tree(graph, one))),
        (false, |solver, graph| {
            solver.spanning_tree(graph).and_then(|()| solver.degree_limits(graph, Degree::Total, &[0], &[3]))
        }),
        (false, |solver, graph| {
            (0..6).try_for_each(|terminal| solver.clause([solver.node(graph, terminal)?.into()]))?;
            solver.steiner_tree(graph)
        }),
    ];
    for (seed, (directed, post)) in seeds(12).zip(shapes.into_iter().cycle()) {
        let (mut dice, plain) = (Dice(seed), Plain::with_all_pairs(directed, 24, 1));
        let costs = Vec::from_iter(plain.arcs.iter().map(|_| 1 + dice.below(1000) as i64));
        let [least, greatest] = [1, -1].map(|sign| {
            let mut solver = solver();
            let graph = plain.post(&mut solver).unwrap();
            post(&mut solver, graph).unwrap();
            let total = solver.weight(graph, &Vec::from_iter(costs.iter().map(|cost| sign * cost))).unwrap();
            solver.seal().and_then(|()| solver.set_option("budget.work", 4 * MOST_WORK)).unwrap();
            let outcome = if sign > 0 { solver.minimize(total, []) } else { solver.maximize(total, []) };
            assert_eq!(outcome, Ok(Outcome::Optimal), "seed {seed}, sign {sign}");
            (sign * solver.value(total).unwrap(), solver.statistic("work").unwrap())
        });
        assert!(least.0 == greatest.0 && greatest.1 < 4 * least.1, "seed {seed}: {least:?}, {greatest:?}");
    }
}

/// A spanning tree of at most three edges a node, where a few nodes are cheap to join. Gives its optimum, if that is soon proved.
fn tree_with_hubs(seed: u64, cuts: u64, has_loads: bool) -> Result<Option<i64>, Error> {
    let (mut solver, mut dice, mut graph) = (solver(), Dice(seed), Plain::with_all_pairs(false, 24, 1));
    let tolls = Vec::from_iter((0..graph.nodes).map(|_| [0, 400, 400, 400, 400][dice.below(5)]));
    graph.arcs.retain(|&(a, b)| a != b || a == 0);
    let weights =
        graph.arcs.iter().map(|&(a, b)| dice.below(1000) as i64 + tolls[a as usize] + tolls[b as usize]);
    let (weights, tree, one) = (Vec::from_iter(weights), graph.post(&mut solver)?, solver.integer(1, 1)?);
    if has_loads {
        solver.tree(tree, one)?;
        let loads = Result::<Vec<_>, _>::from_iter((0..graph.nodes).map(|_| solver.integer(0, 24)))?;
        solver.subtree_loads(tree, &[1], loads)?;
    } else {
        // These make a linear program, which does not know the tree.
        solver.spanning_tree(tree)?;
        solver.connected(tree)?;
        let other = Plain::with_all_pairs(true, 2, 1).post(&mut solver)?;
        solver.routes(other, Visit::All, 0, one)?;
        solver.weight(other, &[1])?;
    }
    solver.degree_limits(tree, Degree::Total, &[0], &[3])?;
    let cost = solver.weight(tree, &weights)?;
    solver.set_option("search.cuts", cuts)?;
    solver.set_option("budget.work", 20_000_000)?;
    solver.seal()?;
    (solver.minimize(cost, [])? == Outcome::Optimal).then(|| solver.value(cost)).transpose()
}

#[test]
fn the_linear_program_does_not_cost_a_tree_its_degrees() {
    for (seed, has_loads) in (0..4).flat_map(|seed| [(seed, false), (seed, true)]) {
        let [without, with] = [0, 1].map(|cuts| tree_with_hubs(seed, cuts, has_loads).unwrap());
        assert!(with.is_some() && with == without, "{seed}, {has_loads}: {with:?} against {without:?}");
    }
}
