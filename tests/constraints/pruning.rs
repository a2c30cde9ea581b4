//! What the constraints that are only sound still have to deduce, and what they must leave.

use secateur::{
    Characteristic, Degree, Effort, Fact, Graph, Growth, Integer, Outcome, Relation, Solver, Visit,
};

use crate::circuits::Shape;
use crate::connectivity::{Joined, Span};
use crate::costs::{ANY, Costed, Form};
use crate::degrees::Degrees;
use crate::graphs::{Plain, pairs};
use crate::harness::{Case, Dice, Variable, assume, fact, seeds, solver, states};

/// The arcs that are left, and those that are chosen.
fn left_and_chosen(graph: &Plain, states: &[Option<bool>]) -> [Plain; 2] {
    [true, false].map(|open| graph.chosen(&Vec::from_iter(states.iter().map(|it| it.unwrap_or(open).into()))))
}

/// Whether the nodes from `node` on can each take one of the arcs, to a head that is not in `used`.
fn has_cover(arcs: &[(u32, u32)], nodes: u32, node: u32, used: u32) -> bool {
    let mut heads = arcs.iter().filter(|arc| arc.0 == node && used >> arc.1 & 1 == 0);
    node == nodes || heads.any(|arc| has_cover(arcs, nodes, node + 1, used | 1 << arc.1))
}

/// Shows `check` what is left of directed circuits, as more and more is decided.
fn on_circuits(effort: Effort, check: fn([Plain; 2], &[Option<bool>])) {
    for seed in seeds(300) {
        println!("seed {seed}");
        let (dice, mut solver) = (&mut Dice(seed), solver());
        let mut plain = Plain::chorded(dice, true, 8, 6 + seed as usize % 12);
        plain.arcs.push((0, 0));
        let graph = plain.post(&mut solver).unwrap();
        solver.circuit(graph, if seed % 4 == 0 { Visit::All } else { Visit::Chosen }).unwrap();
        let mut literals = plain.literals(&solver, graph);
        let all = literals.clone();
        solver.seal().unwrap();
        dice.shuffle(&mut literals);
        for literal in literals {
            if solver.state(literal) != Ok(None) {
                continue;
            }
            if !assume(&mut solver, &[fact(literal, dice.below(3) > 0)], effort) {
                break;
            }
            let states = states(&solver, &all);
            check(left_and_chosen(&plain, &states), &states[plain.arcs.len()..]);
        }
    }
}

#[test]
fn no_arc_can_close_a_chain_that_misses_a_chosen_node() {
    on_circuits(Effort::Cheap, |[left, chosen], nodes| {
        for &(tail, head) in &left.arcs {
            let chain = chosen.reached(head);
            let is_whole = nodes.iter().zip(&chain).all(|(&node, &is_in)| is_in || node != Some(true));
            let is_lone_loop = tail == head && nodes.iter().filter(|&&it| it == Some(true)).count() < 2;
            assert!(!chain[tail as usize] || is_whole || is_lone_loop, "{tail}>{head} is left");
        }
    });
}

#[test]
fn a_node_on_every_way_between_chosen_ones_is_chosen() {
    on_circuits(Effort::Full, |[left, _], nodes| {
        let with = |state| (0..left.nodes).filter(move |&node| nodes[node as usize] == state);
        for open in with(None) {
            let mut others = left.clone();
            others.arcs.retain(|arc| arc.0 != open && arc.1 != open);
            for node in with(Some(true)) {
                let reached = others.reached(node);
                let returns = others.arcs.iter().any(|arc| reached[arc.0 as usize] && arc.1 == node);
                assert!(returns && with(Some(true)).all(|other| reached[other as usize]), "{open} is open");
            }
        }
    });
}

#[test]
fn each_arc_that_is_left_belongs_to_a_matching_of_successors() {
    on_circuits(Effort::Full, |[left, _], nodes| {
        let skips =
            (0..left.nodes).filter(|&node| nodes[node as usize] != Some(true)).map(|node| (node, node));
        for &arc in &left.arcs {
            let mut arcs = Vec::from_iter(left.arcs.iter().copied().chain(skips.clone()));
            arcs.retain(|&other| other == arc || other.0 != arc.0 && other.1 != arc.1);
            assert!(has_cover(&arcs, left.nodes, 0, 0), "{arc:?} is left");
        }
    });
}

/// For each node, the least weight of a walk to it. No cycle is negative.
fn distances(graph: &Plain, weights: &[i64], start: u32) -> Vec<i64> {
    let mut least = vec![1 << 40; graph.nodes as usize];
    least[start as usize] = 0;
    for (&(tail, head), weight) in (0..graph.nodes).flat_map(|_| graph.arcs.iter().zip(weights)) {
        for (from, to) in [(tail, head)].into_iter().chain((!graph.directed).then_some((head, tail))) {
            least[to as usize] = least[to as usize].min(least[from as usize] + weight);
        }
    }
    least
}

#[test]
fn an_edge_goes_when_the_shortest_walk_along_it_passes_the_limit() {
    for seed in seeds(50) {
        let (dice, mut solver) = (&mut Dice(seed), solver());
        let plain = Plain::chorded(dice, false, 12, 18);
        let weights = Vec::from_iter(plain.arcs.iter().map(|_| 1 + dice.below(20) as i64));
        let [from, to] = [0, 6].map(|end| distances(&plain, &weights, end));
        let (graph, limit) = (plain.post(&mut solver).unwrap(), from[6] + dice.below(20) as i64);
        solver.path(graph, Visit::Chosen, &[0], &[6]).unwrap();
        let total = solver.weight(graph, &weights).unwrap();
        solver.seal().unwrap();
        assert!(assume(&mut solver, &[Fact::AtMost(total, limit)], Effort::Full));
        assert_eq!(solver.bounds(total).unwrap().0, from[6]);
        // A chosen node pays for its cheapest edge only once, though a walk may pass it twice.
        let left = states(&solver, &plain.literals(&solver, graph));
        let cheapest = |node: u32| {
            let edges = plain.arcs.iter().zip(&weights).zip(&left);
            let own =
                edges.filter(|((arc, _), state)| (arc.0 == node || arc.1 == node) && **state != Some(false));
            own.map(|((_, &weight), _)| weight).min().unwrap()
        };
        let chosen = (0..plain.nodes).filter(|&node| left[plain.arcs.len() + node as usize] == Some(true));
        let most = limit + chosen.map(cheapest).sum::<i64>();
        for ((&(a, b), weight), literal) in plain.arcs.iter().zip(weights).zip(plain.literals(&solver, graph))
        {
            let shortest =
                weight + (from[a as usize] + to[b as usize]).min(from[b as usize] + to[a as usize]);
            assert!(shortest <= most || solver.state(literal) == Ok(Some(false)), "seed {seed}");
        }
    }
}

/// The degree limits have rows but never bind, so the edges outside the core are priced exactly.
#[test]
fn an_edge_that_just_keeps_the_limit_stays_in_a_dense_graph() {
    const NODES: u32 = 24;
    for seed in seeds(12) {
        let (dice, mut solver) = (&mut Dice(seed), solver());
        let arcs = Vec::from_iter(pairs(NODES).map(|(head, tail)| (tail, head)));
        // The cheapest tree is the path along the nodes. Every other time, its edges are all alike.
        let steps = Vec::from_iter((1..NODES).map(|_| 1 + dice.below(1 + seed as usize % 2 * 2) as i64));
        let weigh =
            |&(a, b): &(u32, u32)| if a + 1 == b { steps[a as usize] } else { 4 + dice.below(6) as i64 };
        let (weights, slack) = (Vec::from_iter(arcs.iter().map(weigh)), 3 + dice.below(5) as i64);
        let mut model = Costed::bare(Plain { directed: false, nodes: NODES, arcs }, Form::Spanning);
        let ranges = vec![(0, 4); NODES as usize];
        model.degrees = vec![Degrees { degree: Degree::Total, ranges, as_integers: false }];
        model.weights = vec![(weights.clone(), ANY)];
        let (graph, totals, _) = model.post_on(&mut solver).unwrap();
        solver.seal().unwrap();
        solver.clause([Fact::AtMost(totals[0], steps.iter().sum::<i64>() + slack)]).unwrap();
        assert_eq!(solver.propagate(Effort::Full), Ok(Outcome::Consistent));
        let states = states(&solver, &model.graph.literals(&solver, graph));
        for ((&(a, b), weight), state) in model.graph.arcs.iter().zip(weights).zip(states) {
            let reduced_cost = weight - steps[a as usize..b as usize].iter().max().unwrap();
            assert!(reduced_cost > slack || state != Some(false), "seed {seed}: {a}-{b} is lost");
        }
    }
}

/// The lower bound after full propagation, with each arc weighed by its ends.
fn bound(mut model: Costed, weigh: impl Fn(u32, u32) -> i64) -> i64 {
    let mut solver = solver();
    model.weights = vec![(model.graph.arcs.iter().map(|&(tail, head)| weigh(tail, head)).collect(), ANY)];
    let total = model.post_on(&mut solver).unwrap().1[0];
    solver.seal().unwrap();
    assert_eq!(solver.propagate(Effort::Full), Ok(Outcome::Consistent));
    solver.bounds(total).unwrap().0
}

#[test]
fn subtours_are_priced_in() {
    // A cover by two triangles is free, and a circuit crosses twice.
    let circuit = Costed::bare(Plain::complete(true, 6), Form::Cycles(Shape::Circuit, Visit::All));
    let least = bound(circuit, |tail, head| if tail / 3 == head / 3 { 0 } else { 1000 });
    assert!((1001..=2000).contains(&least), "{least}");
}

/// Two triangles are joined by three free edges. Those and half of each side make 3000, and a circuit takes 4000.
#[test]
fn blossoms_are_priced_in() {
    let weigh = |a: u32, b: u32| match (a / 3 == b / 3, a % 3 == b % 3) {
        (true, false) => 1000,
        (false, true) => 0,
        _ => 3000,
    };
    let circuit = Costed::bare(Plain::complete(false, 6), Form::Cycles(Shape::Circuit, Visit::All));
    // The same as a path between the ends of a free edge.
    let ranges = (0..6).map(|node| (0, if node % 3 == 0 { 1 } else { 2 })).collect();
    let degrees = vec![Degrees { degree: Degree::Total, ranges, as_integers: false }];
    let tree = Costed { degrees, ..Costed::bare(Plain::complete(false, 6), Form::Spanning) };
    let least = [circuit, tree].map(|model| bound(model, weigh));
    assert!(least.iter().all(|least| (3001..=4000).contains(least)), "{least:?}");
}

/// Two terminals lie on a ring of five edges. Each edge is within the limit, but only the short way is.
#[test]
fn the_reduced_costs_of_a_steiner_tree_remove_the_long_way() {
    let mut solver = solver();
    let graph = Plain::ring(false, 5).post(&mut solver).unwrap();
    solver.steiner_tree(graph).unwrap();
    let total = solver.weight(graph, &[2]).unwrap();
    solver.seal().unwrap();
    let [first, second] = [0, 2].map(|node| solver.node(graph, node).unwrap().into());
    solver.assign([first, second, Fact::AtMost(total, 5)]).unwrap();
    assert_eq!(solver.propagate(Effort::Full), Ok(Outcome::Consistent));
    assert!((2..5).all(|arc| solver.state(solver.arc(graph, arc).unwrap()) == Ok(Some(false))));
}

/// The lower bounds of a total within a limit, before and after a fact that decides no arc.
fn bounds_around(mut solver: Solver, total: Integer, limit: i64, fact: Fact) -> [i64; 2] {
    solver.seal().unwrap();
    [Fact::AtMost(total, limit), fact].map(|fact| {
        assert!(assume(&mut solver, &[fact], Effort::Full));
        solver.bounds(total).unwrap().0
    })
}

#[test]
fn a_bound_follows_the_other_terms_of_a_sum() {
    let (mut solver, plain) = (solver(), Plain::complete(true, 6));
    let (graph, flag) = (plain.post(&mut solver).unwrap(), solver.boolean().unwrap());
    solver.circuit(graph, Visit::All).unwrap();
    // The first six arcs are a free circuit, of which the sum allows four arcs, or two.
    let total = solver.weight(graph, &[&[0; 6][..], &[1000; 24]].concat()).unwrap();
    let free = plain.literals(&solver, graph).into_iter().take(6).map(|arc| (arc, 1));
    solver.linear(Vec::from_iter(free.chain([(flag, 2)])), [], 0, 4).unwrap();
    let [before, after] = bounds_around(solver, total, 5000, flag.into());
    assert!(before <= 3000 && after > 3000, "{before} and {after}");
}

#[test]
fn a_bound_follows_the_number_of_routes() {
    let (mut solver, plain) = (solver(), Plain::complete(true, 6));
    let (graph, count) = (plain.post(&mut solver).unwrap(), solver.integer(2, 4).unwrap());
    solver.routes(graph, Visit::All, 0, count).unwrap();
    let weights = Vec::from_iter(plain.arcs.iter().map(|arc| if arc.1 == 0 { 1000 } else { 0 }));
    let total = solver.weight(graph, &weights).unwrap();
    let [before, after] = bounds_around(solver, total, 4000, Fact::AtLeast(count, 3));
    assert!(before <= 2000 && after > 2000, "{before} and {after}");
}

/// Each of four diamonds adds 10 to one weight or to the other. Its reasons take no room that a pop does not free.
#[test]
fn two_limits_on_a_path_fail_together_time_after_time() {
    let diamond = |first: u32| [(0, 1), (0, 2), (1, 3), (2, 3)].map(|(a, b)| (first + a, first + b));
    let arcs = [0, 3, 6, 9].into_iter().flat_map(diamond).collect();
    let mut solver = solver();
    let graph = Plain { directed: false, nodes: 13, arcs }.post(&mut solver).unwrap();
    solver.path(graph, Visit::Chosen, &[0], &[12]).unwrap();
    let totals =
        [[10, 0, 0, 0], [0, 10, 0, 0]].map(|weights| solver.weight(graph, &weights.repeat(4)).unwrap());
    solver.seal().unwrap();
    assert_eq!(solver.propagate(Effort::Full), Ok(Outcome::Consistent));
    for _ in 0..100 {
        assert!(!assume(&mut solver, &totals.map(|total| Fact::AtMost(total, 15)), Effort::Full));
        solver.pop_to(0).unwrap();
    }
}

#[test]
fn a_connected_graph_is_weighed_once_its_nodes_are_chosen() {
    let (mut solver, ring) = (solver(), Plain::ring(false, 6));
    let model = Joined { weights: vec![(vec![1; 6], ANY)], ..Joined::bare(ring, Span::Connected) };
    let variables = model.post(&mut solver).unwrap();
    solver.seal().unwrap();
    assert_eq!(solver.propagate(Effort::Full), Ok(Outcome::Consistent));
    let [Variable::Boolean(a), _, _, Variable::Boolean(b), ..] = variables.free[6..] else { unreachable!() };
    assert!(assume(&mut solver, &[a.into(), b.into()], Effort::Full));
    assert_eq!(variables.derived[0].domain(&solver), Ok((3, 6)));
}

/// Posts on a graph given by its successors, and then chooses some arcs and nodes at once. Returns those that go, or
/// else `fails`, once the search has confirmed the reason for that.
fn removed(successors: &str, chosen: &[&str], post: impl Fn(&mut Solver, Graph)) -> String {
    let (mut solver, plain) = (solver(), Plain::from_successors(successors));
    let graph = plain.post(&mut solver).unwrap();
    post(&mut solver, graph);
    solver.seal().unwrap();
    assert_eq!(solver.propagate(Effort::Full), Ok(Outcome::Consistent));
    let arcs = plain.arcs.iter().map(|(tail, head)| format!("{}>{}", tail + 1, head + 1));
    let names = arcs.chain((1..=plain.nodes).map(|node| node.to_string()));
    let named = Vec::from_iter(names.zip(plain.literals(&solver, graph)));
    let facts = named.iter().filter(|(name, _)| chosen.contains(&&name[..])).map(|it| it.1.into());
    if !assume(&mut solver, &Vec::from_iter(facts), Effort::Full) {
        let mut premises = Vec::new();
        solver.explain_conflict(|premise| premises.push(premise)).unwrap();
        solver.pop_to(0).unwrap();
        assert_eq!(solver.solve(premises.iter().copied()), Ok(Outcome::Infeasible), "{premises:?}");
        return "fails".into();
    }
    let gone = named.iter().filter(|it| solver.state(it.1) == Ok(Some(false)));
    Vec::from_iter(gone.map(|it| &it.0[..])).join(" ")
}

/// Nodes 3 and 4 wait for 5. The only other way there is through 6, which is tied to the end.
#[test]
fn a_dead_end_rests_on_the_chain_to_the_end() {
    let post = |solver: &mut Solver, graph| {
        solver.path(graph, Visit::Chosen, &[0], &[6]).unwrap();
        solver.precedences(graph, [(4, 2), (4, 3)]).unwrap();
    };
    assert_eq!(removed("234 346 567 56 23467 57 ", &["5", "6>7"], post), "fails");
}

/// Two of the nodes fit within the limit, each with a neighbour, and the third passes it by two.
#[test]
fn too_many_nodes_rest_on_each_that_needs_a_neighbour() {
    let post = |solver: &mut Solver, graph| {
        let most = solver.integer(4, 4).unwrap();
        solver.characteristic(graph, Characteristic::Nodes, Relation::AtMost, most).unwrap();
    };
    assert_eq!(removed("45 67 89      ", &["1", "2", "3"], post), "fails");
}

#[test]
fn a_lone_route_fails_when_its_last_node_cannot_hold_all() {
    let post = |solver: &mut Solver, graph| {
        let loads = [0, 3, 3, 3, 3].map(|most| solver.integer(0, most).unwrap());
        solver.integer(1, 1).and_then(|count| solver.routes(graph, Visit::Chosen, 0, count)).unwrap();
        solver.accumulate(graph, Growth::AtLeast, &[1; 20], loads).unwrap();
    };
    assert_eq!(removed("2345 1345 1245 1235 1234", &["2", "3", "4", "5>1"], post), "fails");
}

#[test]
fn precedences_remove_what_would_come_too_early_or_too_late() {
    let post = |solver: &mut Solver, graph| {
        solver.path(graph, Visit::Chosen, &[0], &[4]).unwrap();
        solver.precedences(graph, [(1, 2)]).unwrap();
    };
    assert_eq!(removed("234 345 245 235 ", &["2", "3"], post), "1>3 2>5 3>2");
    assert_eq!(removed("234 345 245 235 ", &["1>3"], post), "1>2 1>4 2>3 2>4 2>5 3>2 4>2 4>3 2");
}

#[test]
fn the_way_up_to_an_ancestor_keeps_only_arcs_that_lead_there() {
    let post = |solver: &mut Solver, graph| {
        let trees = solver.integer(1, 4).unwrap();
        solver.tree(graph, trees).and_then(|()| solver.ancestor(graph, 0, 1)).unwrap();
    };
    assert_eq!(removed("1 1234 13 4", &[], post), "2>2 2>4");
}

#[test]
fn a_child_that_would_overload_its_parent_goes_elsewhere() {
    let post = |solver: &mut Solver, graph| {
        let [trees, small, large, child] = [3, 2, 3, 3].map(|most| solver.integer(1, most).unwrap());
        solver.tree(graph, trees).unwrap();
        solver.subtree_loads(graph, &[1, 1, 2], [small, large, child]).unwrap();
    };
    assert_eq!(removed("1 2 123", &[], post), "3>1");
}

#[test]
fn a_quantity_is_bounded_by_every_way_to_it_and_by_what_follows_it() {
    let (mut solver, plain) = (solver(), Plain::from_successors("23 4 4 5 "));
    let graph = plain.post(&mut solver).unwrap();
    let times = [0, 99, 99, 99, 99].map(|most| solver.integer(0, most).unwrap());
    solver.path(graph, Visit::Chosen, &[0], &[4]).unwrap();
    solver.accumulate(graph, Growth::Exact, &[1, 2, 3, 4, 5], times).unwrap();
    solver.seal().unwrap();
    assert!(assume(&mut solver, &[], Effort::Full));
    assert_eq!(solver.bounds(times[3]).unwrap().0, 4);
    assert!(assume(&mut solver, &[Fact::AtLeast(times[4], 11)], Effort::Full));
    assert_eq!(solver.bounds(times[3]).unwrap().0, 6);
}
