//! Each shape against the list of all its solutions, on random multigraphs.

use std::mem::MaybeUninit;
use std::vec::Vec;

use super::{Arborescence, Cheapest, Cover, NEVER, Role, Spanning, WEIGHT_ROOM};
use crate::arena::{Arena, Carver};
use crate::graph::Random;
use crate::graph::stop::Stop;

const MOST_EDGES: usize = 10;

/// Runs `test` with a number of nodes, and room to carve from.
fn on_seeds(test: impl Fn(&mut Carver, &mut Random, u32)) {
    for seed in 0..1000 {
        let mut buffer = [MaybeUninit::uninit(); 1 << 15];
        let mut arena = Arena::over(&mut buffer);
        test(&mut arena.take(1 << 14).unwrap(), &mut Random::new(seed), 1 + seed as u32 % 6);
    }
}

/// Weights with many ties, with few, with one of about `most`, or with all that large.
fn some_weights(random: &mut Random, count: usize, most: i64) -> Vec<i64> {
    let (kind, odd_one) = (random.below(4), random.below(count as u32) as usize);
    let weight = |edge| {
        let small = i64::from(random.below(if kind == 0 { 3 } else { 100 })) - 1;
        let is_large = kind == 3 || kind == 2 && edge == odd_one;
        if is_large { (most - 1 - small.abs()) / [1, -1, 2, -3][random.below(4) as usize] } else { small - 9 }
    };
    (0..count).map(weight).collect()
}

/// Loads a few graphs, and solves each under several weights. Of a graph's edges the first are open, the next
/// are not loaded, and the last are fixed.
fn compare(
    shape: &mut dyn Cheapest,
    (carver, random, nodes): (&mut Carver, &mut Random, u32),
    (most, is_exact): (i64, bool),
    is_solution: impl Fn(&[[u32; 2]]) -> bool,
) {
    let (mut taken, mut needed) = (carver.stack(2 * MOST_EDGES), carver.stack(MOST_EDGES));
    for _ in 0..3 {
        let open = MOST_EDGES - random.below(4).pow(2) as usize;
        let (free, fixed) = (open + random.below(3) as usize, random.below(3) as usize);
        let mut edges = Vec::from_iter((0..free + fixed).map(|_| [0; 2].map(|_| random.below(nodes))));
        (0..nodes - random.below(2))
            .zip(&mut edges)
            .for_each(|(node, edge)| *edge = [node, (node + 1) % nodes]);
        let members = |set: u32| (0..free).filter(move |edge| set >> edge & 1 == 1);
        let solutions = Vec::from_iter((0..1 << free).filter(|&set| {
            is_solution(&Vec::from_iter(members(set).chain(free..free + fixed).map(|edge| edges[edge])))
        }));
        let is_loaded = shape.load(&edges[free..], &edges[..open]);
        assert!(is_loaded || solutions.is_empty());
        for _ in 0..if is_loaded { 5 } else { 0 } {
            let all = some_weights(random, free, most);
            let (weights, cost) = (&all[..open], |set| members(set).map(|edge| all[edge]).sum::<i64>());
            let least = |with: u32, without: u32| {
                solutions
                    .iter()
                    .filter(|&set| set & with == with && set & without == 0)
                    .map(|&set| cost(set))
                    .min()
            };
            let unloaded = u32::MAX << open;
            taken.clear();
            let found = shape
                .solve(weights, &mut taken, &Stop::new(None))
                .unwrap()
                .then(|| taken.iter().map(|edge| 1 << edge).sum());
            assert_eq!(found.map(cost), least(0, unloaded));
            let Some(found) = found else { continue };
            assert!(solutions.contains(&found) && found.count_ones() as usize == taken.len());

            shape.certify(weights, &taken);
            let (best, reduced) = (cost(found), |edge: usize| shape.reduced_cost(edges[edge], all[edge]));
            for edge in members(!found).filter(|&edge| reduced(edge) < NEVER) {
                let [tail, head] = [0, 1].map(|side| shape.relief(edges[edge][side], side == 1));
                let relief = [tail.own, head.own, tail.shared.max(head.shared)].map(i128::from);
                assert!(i128::from(all[edge]) - relief.iter().sum::<i128>() <= reduced(edge).into());
            }
            let is_cheapest = (open..free).all(|edge| reduced(edge) >= 0);
            assert!(!is_cheapest || least(0, 0) == Some(best));
            for edge in members(!found).filter(|&edge| is_cheapest || edge < open) {
                let truth =
                    least(1 << edge, if is_cheapest { 0 } else { unloaded }).map_or(NEVER, |it| it - best);
                assert!(reduced(edge) == truth || !is_exact && (0..truth).contains(&reduced(edge)));
            }

            let losses =
                members(found).map(|edge| least(0, unloaded | 1 << edge).map_or(NEVER, |it| it - best));
            for slack in losses.clone().flat_map(|loss| [(loss - 1).max(0), loss.min(NEVER - 1)]) {
                needed.clear();
                shape.indispensable(weights, &taken, slack, &mut needed, &Stop::new(None)).unwrap();
                let listed: u32 = needed.iter().map(|edge| 1 << edge).sum();
                let truth =
                    members(found).zip(losses.clone()).map(|(edge, loss)| u32::from(loss > slack) << edge);
                assert!(if is_exact { listed == truth.sum() } else { listed & !truth.sum::<u32>() == 0 });
            }
        }
    }
}

fn is_acyclic(nodes: u32, mut edges: impl Iterator<Item = [u32; 2]>) -> bool {
    let mut labels = Vec::from_iter(0..nodes);
    edges.all(|ends| {
        let [a, b] = ends.map(|end| labels[end as usize]);
        labels.iter_mut().filter(|label| **label == a).for_each(|label| *label = b);
        a != b
    })
}

fn count_at(edges: &[[u32; 2]], side: usize, node: u32) -> usize {
    edges.iter().filter(|ends| ends[side] == node).count()
}

#[test]
fn a_spanning_tree_is_the_cheapest_and_its_replacement_costs_are_exact() {
    on_seeds(|carver, random, nodes| {
        let picks = Vec::from_iter((0..nodes).map(|_| [1, 1, 2, 0].get(random.below(16) as usize).copied()));
        let role = |node: u32| picks[node as usize].map_or(Role::Inside, Role::Outside);
        let mut shape = Spanning::new(carver, nodes as usize, MOST_EDGES, role);
        let inside = picks.iter().filter(|picks| picks.is_none()).count();
        compare(&mut shape, (carver, random, nodes), ((1 << 62) / 12, true), |edges| {
            let outside = |ends: &[u32; 2]| ends.iter().filter(|&&end| role(end) != Role::Inside).count();
            let inner = edges.iter().copied().filter(|ends| outside(ends) == 0);
            let degree = |node| (count_at(edges, 0, node) + count_at(edges, 1, node)) as u8;
            inner.clone().count() == inside.saturating_sub(1)
                && edges.iter().all(|ends| outside(ends) < 2)
                && (0..).zip(&picks).all(|(node, picks)| picks.is_none_or(|picks| degree(node) == picks))
                && is_acyclic(nodes, inner)
        });
    });
}

#[test]
fn an_arborescence_is_the_cheapest_and_no_reduced_cost_is_too_large() {
    on_seeds(|carver, random, nodes| {
        let root = random.below(nodes);
        let mut shape = Arborescence::new(carver, nodes as usize, MOST_EDGES, root);
        compare(&mut shape, (carver, random, nodes), (WEIGHT_ROOM / i64::from(nodes), false), |arcs| {
            let upwards = arcs.iter().filter(|ends| ends[0] != root);
            (0..nodes).all(|node| node == root || count_at(arcs, 0, node) == 1)
                && is_acyclic(
                    nodes,
                    upwards.map(|&[tail, head]| [tail, if tail == head { root } else { head }]),
                )
        });
    });
}

#[test]
fn a_cover_is_the_cheapest_and_no_reduced_cost_is_too_large() {
    on_seeds(|carver, random, nodes| {
        let mut shape = Cover::new(carver, nodes as usize, MOST_EDGES);
        compare(&mut shape, (carver, random, nodes), (WEIGHT_ROOM / i64::from(nodes), false), |arcs| {
            (0..nodes).all(|node| [0, 1].map(|side| count_at(arcs, side, node)) == [1, 1])
        });
    });
}

#[test]
fn a_warm_cover_does_not_drift_out_of_range() {
    let mut buffer = [MaybeUninit::uninit(); 1 << 15];
    let mut arena = Arena::over(&mut buffer);
    let (carver, random) = (&mut arena.take(1 << 14).unwrap(), &mut Random::new(0));
    let arcs = Vec::from_iter((0..9).map(|arc| [arc / 3, arc % 3]));
    let (mut shape, mut taken) = (Cover::new(carver, 3, 9), carver.stack(3));
    assert!(shape.load(&[], &arcs));
    for _ in 0..20_000 {
        let weights = some_weights(random, 9, WEIGHT_ROOM / 3);
        let orders = [[0, 1, 2], [0, 2, 1], [1, 0, 2], [1, 2, 0], [2, 0, 1], [2, 1, 0]];
        let least = orders.map(|[a, b, c]| weights[a] + weights[3 + b] + weights[6 + c]).into_iter().min();
        taken.clear();
        assert!(shape.solve(&weights, &mut taken, &Stop::new(None)).unwrap());
        assert_eq!(Some(taken.iter().map(|&arc| weights[arc as usize]).sum()), least);
    }
}
